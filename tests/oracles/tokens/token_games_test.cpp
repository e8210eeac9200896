#include <congest/oracles/tokens/token_games.hpp>

#include <algorithm>
#include <map>
#include <string>

#include <congest/oracles/tokens/games.hpp>
#include <congest/oracles/tokens/volume_algorithm.hpp>
#include <congest/oracles/verify.hpp>
#include <congest/support/error.hpp>
#include "tests/oracles/tokens/brute_force.hpp"
#include "tests/oracles/tokens/digraphs.hpp"
#include "tests/oracles/tokens/referee.hpp"
#include "tests/testing/property.hpp"

namespace congest::detail::tokens {
namespace {

using testing::draw;
using testing::field;
using testing::Referee;

std::vector<Pair> ring_of(const std::vector<NodeIndex>& terminals) {
  std::vector<Pair> ring;
  ring.reserve(terminals.size());
  for (std::size_t i = 0; i < terminals.size(); ++i) {
    ring.push_back({terminals[i], terminals[(i + 1) % terminals.size()]});
  }
  return ring;
}

// Weights on arcs, on nodes, on both, huge ones, or mostly none.
void reweigh(Instance& instance, Random& random) {
  const std::int64_t style = draw(0, 4);
  std::vector<Edge> arcs = instance.graph.edges();
  for (Edge& arc : arcs) {
    if (style == 2) arc.weight = 0;
    if (style == 3) arc.weight = arc.weight * 1'000'000'000'000 + random.between(0, 3);
    if (style == 4) arc.weight = random.between(0, 3) / 3;
  }
  instance.graph = Graph(instance.graph.node_count(), arcs, Direction::directed);
  for (NodeIndex v = 0; (style == 1 || style == 2) && v < instance.graph.node_count(); ++v) {
    instance.node_weights.push_back(random.between(0, 9));
  }
}

Solution solve_either(const Instance& instance, const SolverOptions& options) {
  return instance.pairs.empty() ? scss(instance, options) : dsn(instance, options);
}

Weight cost_of(const Instance& instance, const Solution& solution) {
  const Problem problem =
      instance.pairs.empty() ? Problem::strongly_connected : Problem::directed_network;
  return verify(problem, instance, {solution.edges}).cost;
}

// Good shares make the estimate tight, and with no allowance to spare, the least overshoot loses
// the optimum: in the estimate, in the arcs dropped, or in a move's optimistic price.
void expect_win_without_slack(const Instance& instance, Weight optimum) {
  Network network = network_of(instance);
  optimum -=
      network.set_pairs(instance.pairs.empty() ? round_trips(instance.terminals) : instance.pairs);
  GameBudget budget;
  VolumeAlgorithm volume(network);
  for (std::int64_t steps = draw(5, 60); steps > 0; --steps)
    volume.step(network, optimum + 1, budget);
  PROPERTY(volume.bound() <= optimum);
  const Board board = shrink(network, affordable_arcs(network, volume.shares(), optimum, budget));
  const Shares shares(volume.shares(), board);
  std::vector<Rules> games{instance.pairs.empty() ? flip_game : group_game};
  if (instance.pairs.size() == 2) games.push_back(flip_game);
  for (const Rules rules : games) {
    const auto game = rules(board.network, shares, budget);
    Weight bound = 0;
    PROPERTY(AStar(*game, optimum, ~std::uint64_t{0}, budget).run(bound));
    PROPERTY(bound == optimum);
  }
}

using Tally = std::map<std::string, int>;

// With presolving and, where that is quick, without. Counts the kinds of move that the plays use.
void expect_optimal_plays(const Instance& instance, Tally& tally) {
  const Weight optimum =
      testing::BruteForceNetwork(
          instance, instance.pairs.empty() ? ring_of(instance.terminals) : instance.pairs)
          .optimum();
  expect_win_without_slack(instance, optimum);
  for (const bool presolve : {true, false}) {
    if (!presolve && instance.terminals.size() > 3) continue;
    SolverOptions options;
    options.parameters.set("presolve", presolve);
    const Solution solution = solve_either(instance, options);
    PROPERTY(cost_of(instance, solution) == optimum);
    PROPERTY(solution.lower_bound == optimum && solution.guarantee == 1);
    const Referee referee(instance, solution);
    PROPERTY(referee.total() == optimum);
    for (const std::string& kind : referee.kinds()) ++tally[kind];
  }
}

Instance large_instance() {
  Random random(1);
  return {.graph = testing::strong_digraph(300, 900, 20, random), .terminals = {0, 1, 2, 3, 4, 5}};
}

}  // namespace

TEST_CASE("a round trip that crosses one arc twice needs a flip") {
  const Instance instance{
      .graph = {4, {{0, 2, 1}, {1, 2, 1}, {2, 3, 10}, {3, 0, 1}, {3, 1, 1}}, Direction::directed},
      .terminals = {0, 1}};
  const Referee referee(instance, scss(instance, {}));
  CHECK(referee.total() == 14);
  CHECK(referee.kinds().contains("flip"));
}

TEST_CASE("pairs that cross two arcs in opposite orders need a group move") {
  const std::vector<Edge> arcs{{4, 5, 10}, {6, 7, 10}, {5, 6, 1}, {7, 4, 1},
                               {0, 4, 1},  {7, 1, 1},  {2, 6, 1}, {5, 3, 1}};
  const Instance instance{.graph = {8, arcs, Direction::directed},
                          .pairs = {{0, 1}, {2, 3}, {0, 3}}};
  const Referee referee(instance, dsn(instance, {}));
  CHECK(referee.total() == 26);
  CHECK(referee.kinds().contains("group"));
}

TEST_CASE("scss matches brute force on tangled digraphs, by legal moves") {
  Tally tally;
  testing::for_all(200, [&] {
    Random random(draw(0, 1'000'000));
    const auto ends = static_cast<NodeIndex>(draw(2, 3));
    Instance instance;
    instance.terminals = testing::shuffled_nodes(ends, random);
    const auto heavy_arcs = static_cast<NodeIndex>(draw(2, 4));
    instance.graph =
        testing::tangled_digraph(ends, ring_of(instance.terminals), heavy_arcs, draw(0, 4), random);
    for (const NodeIndex v : testing::shuffled_nodes(2 * heavy_arcs, random)) {
      if (instance.terminals.size() < 5 && random.below(5) == 0)
        instance.terminals.push_back(ends + v);
    }
    random.shuffle(instance.terminals);
    reweigh(instance, random);
    expect_optimal_plays(instance, tally);
  });
  CHECK(tally["flip"] > 50);
  CHECK(tally["collecting flip"] > 10);
}

TEST_CASE("dsn matches brute force on tangled digraphs, by legal moves") {
  Tally tally;
  testing::for_all(120, [&] {
    Random random(draw(0, 1'000'000));
    const auto count = static_cast<NodeIndex>(draw(2, 3));
    Instance instance;
    for (NodeIndex k = 0; k < count; ++k) instance.pairs.push_back({k, count + k});
    const auto heavy_arcs = static_cast<NodeIndex>(draw(2, 3));
    instance.graph =
        testing::tangled_digraph(2 * count, instance.pairs, heavy_arcs, draw(0, 4), random);
    reweigh(instance, random);
    expect_optimal_plays(instance, tally);
  });
  CHECK(tally["flip"] > 20);
  CHECK(tally["group"] > 20);
}

TEST_CASE("both games match brute force on random digraphs, whose pairs may coincide") {
  Tally tally;
  testing::for_all(200, [&] {
    Random random(draw(0, 1'000'000));
    const auto n = static_cast<NodeIndex>(draw(4, 8));
    Instance instance{.graph = testing::strong_digraph(n, n + draw(0, n + 2), 9, random)};
    reweigh(instance, random);
    instance.terminals = testing::shuffled_nodes(n, random);
    instance.terminals.resize(draw(1, 4));
    expect_optimal_plays(instance, tally);
    instance.terminals.clear();
    instance.pairs.resize(draw(1, 4));
    for (auto& [source, target] : instance.pairs) {
      source = static_cast<NodeIndex>(random.below(n));
      target = static_cast<NodeIndex>(random.below(n));
    }
    expect_optimal_plays(instance, tally);
  });
  CHECK(tally["group"] > 0);
}

TEST_CASE("dsn finds Steiner trees when given both arc directions") {
  testing::for_all(100, [] {
    const Instance tree = testing::draw_instance(12, 7);
    std::vector<Edge> arcs = tree.graph.edges();
    for (const Edge& edge : tree.graph.edges()) arcs.push_back({edge.to, edge.from, edge.weight});
    Instance instance{.graph = {tree.graph.node_count(), arcs, Direction::directed}};
    for (const NodeIndex v : tree.terminals) instance.pairs.push_back({tree.terminals[0], v});
    const Solution solution = dsn(instance, {});
    PROPERTY(solution.lower_bound == testing::brute_force_steiner_tree(tree));
    PROPERTY(Referee(instance, solution).total() == solution.lower_bound);
  });
}

TEST_CASE("a lone terminal costs its weight") {
  const Instance instance{
      .graph = {2, {{0, 1, 1}}, Direction::directed}, .terminals = {1}, .node_weights = {3, 5}};
  const Solution solution = dsn(instance, {});
  CHECK(solution.lower_bound == 5);
  CHECK(verify(Problem::directed_network, instance, {solution.edges}).cost == 5);
}

TEST_CASE("a target that cannot be reached is refused by name") {
  const Instance instance{.graph = {3, {{0, 1, 1}, {1, 2, 1}}, Direction::directed},
                          .terminals = {0, 1},
                          .pairs = {{0, 2}, {2, 1}},
                          .names = {"a", "b", "c"}};
  std::vector<std::string> notes;
  CHECK_THROWS_WITH_AS(prepare_instance(instance, Problem::strongly_connected, notes),
                       doctest::Contains("from 'b' to 'a'"), InputError);
  CHECK_THROWS_WITH_AS(prepare_instance(instance, Problem::directed_network, notes),
                       doctest::Contains("from 'c' to 'b'"), InputError);
}

TEST_CASE("at its memory limit a game gives a solution and a true bound") {
  const Instance instance = large_instance();
  const Weight optimum = scss(instance, {}).lower_bound;
  Weight weaker_bound = 0;
  for (const std::uint64_t limit : {0, 3'000'000}) {
    SolverOptions options{.memory_limit = limit};
    options.parameters.set("presolve", false);
    const Solution solution = scss(instance, options);
    CHECK(field<std::string>(solution.details, "stopped_by") == "memory_limit");
    CHECK(cost_of(instance, solution) >= optimum);
    CHECK(solution.lower_bound < optimum);
    CHECK(solution.lower_bound > std::exchange(weaker_bound, solution.lower_bound));
    CHECK_FALSE(solution.guarantee.has_value());
  }
}

TEST_CASE("at its deadline a game gives a solution if it has one") {
  Instance instance = large_instance();
  const SolverOptions late{.deadline = Deadline::after(-1)};
  instance.terminals.resize(3);
  const Solution solution = scss(instance, late);
  CHECK(field<std::string>(solution.details, "stopped_by") == "time_limit");
  CHECK(solution.lower_bound < cost_of(instance, solution));
  instance.terminals.resize(100);
  std::iota(instance.terminals.begin(), instance.terminals.end(), 0U);
  CHECK_THROWS_AS(scss(instance, late), TimeoutError);
}

}  // namespace congest::detail::tokens
