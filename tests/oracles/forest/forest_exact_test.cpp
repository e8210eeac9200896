#include <congest/oracles/forest/forest_exact.hpp>

#include <string>
#include <utility>

#include <congest/support/random.hpp>
#include "tests/oracles/forest/instances.hpp"
#include "tests/testing/property.hpp"

namespace congest::detail::forest {
namespace {

struct Solved {
  Instance instance;
  Weight optimum = 0;
};

// Rings of 10 nodes with 4 pairs each. A ring is tied twice to the one before, by edges that cost
// more than spanning it, so no forest gains by them; yet they are too light to be removed at once.
Solved tied_rings(NodeIndex rings, std::uint64_t seed) {
  Random random(seed);
  Solved whole;
  std::vector<Edge> edges;
  for (NodeIndex first = 0; first < 10 * rings; first += 10) {
    std::vector<Edge> ring;
    for (NodeIndex v = 0; v < 10; ++v) {
      for (const NodeIndex step : {1U, 3U})
        ring.push_back({v, (v + step) % 10, random.between(4, 9)});
    }
    const std::vector<Pair> pairs{{0, 5}, {1, 7}, {2, 3}, {4, 8}};
    whole.optimum += testing::cheapest_forest(Graph(10, ring), pairs);
    for (const auto [from, to, weight] : ring) edges.push_back({first + from, first + to, weight});
    for (const auto [s, t] : pairs) whole.instance.pairs.push_back({first + s, first + t});
    if (first == 0) continue;
    edges.push_back({first - 1, first + 6, 85});
    edges.push_back({first - 4, first + 9, 85});
  }
  whole.instance.graph = Graph(10 * rings, std::move(edges));
  return whole;
}

template <class Value>
Value detail_of(const Solution& solution, const std::string& name) {
  const auto found = std::ranges::find(solution.details, name, &Detail::Map::value_type::first);
  return std::get<Value>(found->second.value);
}

void check_bracket(const Solved& known, const Edges& edges, Weight lower) {
  CHECK(testing::is_forest_for(known.instance.graph, edges, known.instance.pairs));
  CHECK(lower <= known.optimum);
  CHECK(weight_of(known.instance.graph, edges) <= 2 * lower);
}

}  // namespace

TEST_CASE("forest-exact finds and proves the optimum") {
  testing::for_all(300, [] {
    const Instance instance = testing::draw_pairs(testing::draw(0, 1));
    const Solution solution = solve_forest_exact(instance, {});
    PROPERTY(testing::is_forest_for(instance.graph, solution.edges, instance.pairs));
    PROPERTY(solution.lower_bound == testing::cheapest_forest(instance.graph, instance.pairs));
    PROPERTY(solution.lower_bound == weight_of(instance.graph, solution.edges));
  });
}

TEST_CASE("with more groups than partitions can take, the relaxation proves it") {
  const Solved known = tied_rings(5, 1);
  const Solution solution = solve_forest_exact(known.instance, {});
  check_bracket(known, solution.edges, solution.lower_bound);
  CHECK(solution.lower_bound == known.optimum);
  CHECK(detail_of<std::int64_t>(solution, "reduced_groups") == 20);
  CHECK(detail_of<std::int64_t>(solution, "layers") >= 16);
  CHECK(solve_forest_exact(known.instance, {.seed = 2}).edges == solution.edges);
}

TEST_CASE("every limit leaves a bracket") {
  const Solved known = tied_rings(5, 2);
  const Solution hurried = solve_forest_exact(known.instance, {.deadline = Deadline::after(0)});
  check_bracket(known, hurried.edges, hurried.lower_bound);
  CHECK(detail_of<std::string>(hurried, "stopped_by") == "time_limit");
  for (const Bytes bytes : {1'000U, 50'000U, 200'000U}) {
    const Solution cramped = solve_forest_exact(known.instance, {.memory_limit = bytes});
    check_bracket(known, cramped.edges, cramped.lower_bound);
    CHECK(detail_of<std::string>(cramped, "stopped_by") == "memory_limit");
  }
  for (Steps steps = 100; steps < 3'000'000; steps *= 3) {
    ForestBracket bracket{.edges = hurried.edges, .lower = hurried.lower_bound};
    Budget budget;
    const StepLimit limit(budget, steps);
    CHECK(narrow_forest(known.instance.graph, known.instance.pairs, {}, bracket, budget) ==
          StopReason::work);
    check_bracket(known, bracket.edges, bracket.lower);
  }
}

TEST_CASE("it stops at the gap asked for") {
  const Solved known = tied_rings(5, 3);
  SolverOptions options;
  options.parameters.set("gap", 0.9);
  const Solution solution = solve_forest_exact(known.instance, options);
  CHECK(detail_of<std::string>(solution, "stopped_by") == "gap");
  CHECK(10 * weight_of(known.instance.graph, solution.edges) <= 19 * solution.lower_bound);
}

}  // namespace congest::detail::forest
