#include <algorithm>
#include <array>
#include <numeric>

#include <congest/oracles/common/forests.hpp>
#include <congest/oracles/steiner/heuristics.hpp>
#include <congest/oracles/verify.hpp>
#include <congest/support/error.hpp>
#include "tests/testing/property.hpp"
#include "tests/testing/shortest_paths.hpp"

namespace congest::detail {
namespace {

constexpr std::array kHeuristics{steiner_kmb, steiner_www};

Weight tree_cost(const Instance& instance, const Solution& solution) {
  return verify(Problem::steiner_tree, instance, {solution.edges}).cost;
}

// By Kruskal's algorithm on the whole distance graph.
Weight distance_mst(const Instance& instance) {
  std::vector<Edge> links;
  for (const NodeIndex from : instance.terminals) {
    const ShortestPaths paths = shortest_paths(instance.graph, std::array{from});
    for (const NodeIndex to : instance.terminals) links.push_back({from, to, paths.distance[to]});
  }
  std::vector<EdgeIndex> all(links.size());
  std::iota(all.begin(), all.end(), 0U);
  const Graph distances(instance.graph.node_count(), links);
  return weight_of(distances, lightest_forest(distances, all));
}

}  // namespace

TEST_CASE("the heuristics follow the distance graph's minimum spanning tree") {
  testing::for_all(300, [] {
    const Instance instance = testing::draw_instance(60, 15);
    const Weight expected = distance_mst(instance);
    for (const auto heuristic : kHeuristics) {
      const Solution solution = heuristic(instance, {});
      PROPERTY(tree_cost(instance, solution) <= expected);
      PROPERTY(std::get<Detail::Length>(solution.details.at(0).second.value).weight ==
               static_cast<double>(expected));
    }
  });
}

TEST_CASE("the heuristics' bounds and guarantees hold against brute force") {
  testing::for_all(300, [] {
    const Instance instance = testing::draw_instance(11);
    const Weight optimum = testing::brute_force_steiner_tree(instance);
    for (const auto heuristic : kHeuristics) {
      const Solution solution = heuristic(instance, {});
      const Weight cost = tree_cost(instance, solution);
      PROPERTY(solution.lower_bound <= optimum);
      PROPERTY(cost <= 2 * solution.lower_bound);
      PROPERTY(instance.terminals.size() > 2 || cost == solution.lower_bound);
      PROPERTY(static_cast<double>(cost) <=
               solution.guarantee.value() * static_cast<double>(optimum) * (1 + 1e-12));
    }
  });
}

TEST_CASE("the heuristics miss a hub that no shortest path uses") {
  const Instance instance{
      .graph = Graph(4, {{0, 1, 19}, {1, 2, 19}, {2, 0, 19}, {0, 3, 10}, {1, 3, 10}, {2, 3, 10}}),
      .terminals = {0, 1, 2}};
  for (const auto heuristic : kHeuristics) {
    const Solution solution = heuristic(instance, {});
    CHECK(tree_cost(instance, solution) == 38);
    CHECK(solution.lower_bound == 29);
    CHECK(solution.guarantee.value() == doctest::Approx(4.0 / 3));
  }
}

TEST_CASE("the heuristics stop at the memory limit") {
  const Instance instance{.graph = Graph(100'000, {{0, 1, 1}}), .terminals = {0, 1}};
  for (const auto heuristic : kHeuristics) {
    CHECK_THROWS_WITH_AS(heuristic(instance, {.memory_limit = 1000}),
                         doctest::Contains("memory limit"), LimitError);
  }
}

TEST_CASE("the heuristics stop at the deadline") {
  const Instance instance{.graph = Graph(2, {{0, 1, 1}}), .terminals = {0, 1}};
  for (const auto heuristic : kHeuristics) {
    CHECK_THROWS_AS(heuristic(instance, {.deadline = Deadline::after(-1)}), TimeoutError);
  }
}

}  // namespace congest::detail
