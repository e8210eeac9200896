#include <congest/oracles/verify.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <string>

#include <congest/oracles/common/forests.hpp>
#include <congest/support/error.hpp>
#include <congest/support/random.hpp>
#include "tests/testing/property.hpp"
#include "tests/testing/shortest_paths.hpp"

namespace congest::detail {
namespace {

using Edges = std::vector<EdgeIndex>;
using Values = std::vector<std::optional<std::uint64_t>>;

// Why the answer is rejected, or "" if it is not.
std::string fault(Problem problem, const Instance& instance, const Answer& answer,
                  std::int64_t rounds = 0, unsigned threads = 1) {
  Parameters parameters;
  parameters.set("rounds", rounds);
  try {
    Answer threaded = answer;
    threaded.threads = threads;
    verify(problem, instance, threaded, parameters);
    return "";
  } catch (const RunError& error) {
    return std::string(error.what()).substr(std::string("wrong answer: ").size());
  }
}

// One problem on one instance.
struct Judge {
  Problem problem;
  Instance instance;

  std::string operator()(const Edges& edges) const { return fault(problem, instance, {edges}); }
  [[nodiscard]] Verdict verdict(const Edges& edges) const {
    return verify(problem, instance, {edges});
  }
};

// A square 1 2 3 4 with the diagonal 1 3, and the tail 4 5. Node v weighs 100 * 2^(v - 1).
Instance kite(Direction direction = Direction::undirected) {
  return {.graph = Graph(5, {{0, 1, 1}, {1, 2, 2}, {2, 3, 3}, {3, 0, 9}, {0, 2, 4}, {3, 4, 5}},
                         direction),
          .terminals = {0, 3},
          .node_weights = {100, 200, 400, 800, 1600}};
}

// Kruskal's forest for a random order of the edges, in which the terminals may start as one.
Edges random_forest(const Instance& instance, bool split_at_terminals) {
  std::vector<Edge> edges = instance.graph.edges();
  Random random(testing::draw(0, 1'000'000));
  for (Edge& edge : edges) edge.weight = random.between(1, 1000);
  for (const NodeIndex terminal : instance.terminals) {
    if (split_at_terminals) edges.push_back({instance.terminals[0], terminal, 0});
  }
  Edges all(edges.size());
  std::iota(all.begin(), all.end(), 0U);
  Edges forest = lightest_forest(Graph(instance.graph.node_count(), edges), all);
  std::erase_if(forest, [&](EdgeIndex e) { return e >= instance.graph.edge_count(); });
  return forest;
}

}  // namespace

TEST_CASE("any answer's edges must exist and be distinct") {
  const Judge judge{Problem::custom, kite()};
  CHECK(judge({6}) == "the graph has no edge number 6");
  CHECK(judge({1, 0, 1}) == "edge 2 - 3 is listed twice");
  CHECK(judge.verdict({0, 1, 4}).cost == 707);
  CHECK(judge.verdict({}).cost == 0);
}

TEST_CASE("a BFS tree spans, and has the least depths from the root") {
  Judge judge{Problem::bfs_tree, kite()};
  CHECK(judge.verdict({0, 3, 4, 5}).cost == 19);
  CHECK(judge({0, 3, 4}) == "nodes 1 and 5 are not joined");
  CHECK(judge({0, 1, 3, 4, 5}) == "edge 1 - 3 closes a cycle");
  CHECK(judge({0, 1, 3, 5}) == "node 3 has a shorter path through 1");
  judge.instance.root = 1;
  CHECK(judge({0, 1, 3, 5}).empty());
  CHECK(judge({0, 3, 4, 5}) == "node 3 has a shorter path through 2");
}

TEST_CASE("a shortest-path forest has one tree for each terminal") {
  const Judge judge{Problem::shortest_path_forest, kite()};
  CHECK(judge({0, 1, 5}).empty());
  CHECK(judge({0, 2, 5}).empty());
  CHECK(judge({0, 4, 5}) == "node 3 has a shorter path through 2");
  CHECK(judge({0, 1, 2, 5}) == "terminals 1 and 4 are in one tree");
  CHECK(judge({0, 1}) == "node 5 is joined to no terminal");
  CHECK(judge({0, 1, 4, 5}) == "edge 1 - 3 closes a cycle");
}

TEST_CASE("a forest passes exactly when its distances are Dijkstra's") {
  testing::for_all(300, [] {
    const Judge judge{Problem::shortest_path_forest, testing::draw_instance(8)};
    const Instance& instance = judge.instance;
    const Edges forest = random_forest(instance, true);
    std::vector<Edge> edges;
    for (const EdgeIndex e : forest) edges.push_back(instance.graph.edge(e));
    const Graph trees(instance.graph.node_count(), edges);
    PROPERTY(judge(forest).empty() ==
             (shortest_paths(trees, instance.terminals).distance ==
              shortest_paths(instance.graph, instance.terminals).distance));
  });
}

TEST_CASE("a spanning tree must be minimum") {
  const Judge judge{Problem::spanning_tree, kite()};
  CHECK(judge.verdict({0, 1, 2, 5}).cost == 11);
  CHECK(judge({0, 4, 2, 5}) == "the tree is not minimum: edge 2 - 3 could replace a heavier one");
  CHECK(judge({0, 1, 2}) == "nodes 1 and 5 are not joined");
  CHECK(judge({0, 1, 2, 4}) == "edge 1 - 3 closes a cycle");
}

TEST_CASE("a spanning tree passes exactly when it weighs what Kruskal's does") {
  testing::for_all(300, [] {
    const Judge judge{Problem::spanning_tree, testing::draw_instance(7)};
    const Graph& graph = judge.instance.graph;
    Edges all(graph.edge_count());
    std::iota(all.begin(), all.end(), 0U);
    const Edges tree = random_forest(judge.instance, false);
    PROPERTY(judge(tree).empty() ==
             (weight_of(graph, tree) == weight_of(graph, lightest_forest(graph, all))));
  });
}

TEST_CASE("a Steiner tree joins the terminals and has no other leaf") {
  Judge judge{Problem::steiner_tree, kite()};
  CHECK(judge.verdict({4, 2}).cost == 7);
  CHECK(judge.verdict({4, 2}).leaves == 2);
  CHECK(judge({}) == "nodes 1 and 4 are not joined");
  CHECK(judge({3, 1}) == "nodes 1 and 2 are not joined");
  CHECK(judge({3, 5}) == "leaf 5 is not a terminal");
  CHECK(judge({2, 3, 4}) == "edge 1 - 3 closes a cycle");
  judge.instance.terminals = {1};
  CHECK(judge.verdict({}).cost == 0);
}

TEST_CASE("a Steiner forest joins each pair") {
  Judge judge{Problem::steiner_forest, kite()};
  judge.instance.pairs = {{0, 1}, {4, 3}, {2, 2}};
  CHECK(judge.verdict({0, 5}).cost == 6);
  CHECK(judge({0, 2}) == "nodes 5 and 4 are not joined");
  CHECK(judge({0, 1, 4, 5}) == "edge 1 - 3 closes a cycle");
}

TEST_CASE("directed answers need paths in the right direction") {
  Judge judge{Problem::strongly_connected, kite(Direction::directed)};
  CHECK(judge.verdict({4, 2, 3}).cost == 1316);
  CHECK(judge({3}) == "no path leads from 1 to 4");
  CHECK(judge({4, 2}) == "no path leads from 4 to 1");
  judge.problem = Problem::directed_network;
  judge.instance.pairs = {{2, 4}, {3, 1}, {2, 0}};
  CHECK(judge({0, 2, 3, 5}).empty());
  CHECK(judge({1, 2, 3, 5}) == "no path leads from 4 to 2");
  CHECK(judge({0, 2, 3}) == "no path leads from 3 to 5");
}

TEST_CASE("an arborescence leaves the root, and its degree violation is reported") {
  Judge judge{Problem::degree_bounded_tree, kite(Direction::directed)};
  judge.instance.root = 0;
  judge.instance.terminals = {1, 3};
  judge.instance.child_bounds = {1, 1, 1, 0, 0};
  CHECK(judge.verdict({0, 1, 2}).degree_violation == 1);
  CHECK(judge.verdict({0, 4, 2}).degree_violation == 2);
  CHECK(std::isinf(judge.verdict({0, 1, 2, 5}).degree_violation));
  CHECK(judge({0, 3}) == "arc 4 -> 1 enters the root");
  CHECK(judge({1, 4, 2}) == "node 3 has two parents");
  CHECK(judge({1, 2}) == "nodes 1 and 2 are not joined");
  CHECK(judge({0, 1}) == "nodes 1 and 4 are not joined");
}

TEST_CASE("a group tree holds the root and a node of each group") {
  const Judge judge{Problem::group_tree,
                    {.graph = Graph(5, {{1, 0, 1}, {1, 2, 1}, {3, 1, 1}, {0, 4, 1}}),
                     .root = 0,
                     .groups = {{2}, {3, 4}, {0}},
                     .child_bounds = {2, 1, 0, 0, 0}}};
  CHECK(judge.verdict({0, 1, 3}).degree_violation == 1);
  CHECK(judge.verdict({0, 1, 2}).degree_violation == 2);
  CHECK(judge({0, 1}) == "no node of group 2 is in the tree");
  CHECK(judge({1, 2}) == "nodes 1 and 2 are not joined");
}

TEST_CASE("every node must name the leader") {
  const std::vector<std::uint32_t> ids{7, 3, 9, 4, 8};
  const auto judge = [&](const Values& values) {
    return fault(Problem::leader, kite(), {{}, values, ids});
  };
  CHECK(judge({3, 3, 3, 3, 3}).empty());
  CHECK(judge({4, 4, 3, 4, 4}) == "node 3 gave 3 instead of 4");
  CHECK(judge({5, 5, 5, 5, 5}) == "node 1 names no node as leader");
  CHECK(judge({3, 3, 3, 3, {}}) == "node 5 gave no value instead of 3");
  CHECK(judge({3, 3}) == "2 values and 5 IDs for 5 nodes");
}

TEST_CASE("a BFS tree with an elected root is measured from the leader") {
  const std::vector<std::uint32_t> ids{7, 3, 9, 4, 8};
  const Edges edges{0, 1, 3, 5};
  Parameters electing;
  electing.set("elect_root", true);
  CHECK_NOTHROW(verify(Problem::bfs_tree, kite(), {edges, Values(5, 3), ids}, electing));
  CHECK_THROWS_AS(verify(Problem::bfs_tree, kite(), {edges, Values(5, 7), ids}, electing),
                  RunError);
}

TEST_CASE("gossip passes with the values of a round-by-round flood, and no others") {
  testing::for_all(300, [] {
    const Instance instance = testing::draw_instance(30);
    const std::int64_t rounds = testing::draw(0, 8);
    std::vector<std::uint32_t> ids(instance.graph.node_count());
    std::iota(ids.begin(), ids.end(), 1U);
    Random(testing::draw(0, 1'000'000)).shuffle(ids);
    Values values(ids.begin(), ids.end());
    for (std::int64_t round = 0; round < rounds; ++round) {
      const Values sent = values;
      for (const Edge& edge : instance.graph.edges()) {
        values[edge.from] = std::min(values[edge.from], sent[edge.to]);
        values[edge.to] = std::min(values[edge.to], sent[edge.from]);
      }
    }
    PROPERTY(fault(Problem::gossip, instance, {{}, values, ids}, rounds).empty());
    PROPERTY(!fault(Problem::gossip, instance, {Edges{0}, values, ids}, rounds).empty());
    const std::int64_t liar = testing::draw(0, std::ssize(ids) - 1);
    *values[liar] += 2 * testing::draw(0, 1) - 1;
    PROPERTY(!fault(Problem::gossip, instance, {{}, values, ids}, rounds).empty());
  });
}

TEST_CASE("threads check every node's gossip") {
  constexpr NodeIndex kLength = 25'001;
  std::vector<Edge> edges;
  std::vector<std::uint32_t> ids;
  Values values;
  for (NodeIndex v = 0; v < kLength; ++v) {
    if (v > 0) edges.push_back({v - 1, v, 1});
    ids.push_back(v + 1);
    values.emplace_back(v < 5 ? 1 : v - 4);
  }
  const Instance path{.graph = Graph(kLength, edges)};
  CHECK(fault(Problem::gossip, path, {{}, values, ids}, 5, 3).empty());
  ++*values.back();
  CHECK(!fault(Problem::gossip, path, {{}, values, ids}, 5, 3).empty());
}

TEST_CASE("checking gossip takes no longer for more rounds than the graph needs") {
  const std::vector<std::uint32_t> ids{7, 3, 9, 4, 8};
  CHECK(fault(Problem::gossip, kite(), {{}, Values(5, 3), ids}, std::int64_t{1} << 62).empty());
}

}  // namespace congest::detail
