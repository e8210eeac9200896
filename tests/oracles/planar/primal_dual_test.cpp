#include <congest/oracles/planar/spanner/primal_dual.hpp>

#include <algorithm>

#include <congest/oracles/common/forests.hpp>
#include <congest/oracles/planar/spanner/bicategories.hpp>
#include <congest/support/error.hpp>
#include <congest/support/random.hpp>
#include "tests/oracles/planar/instances.hpp"
#include "tests/testing/property.hpp"

namespace congest::detail::planar {
namespace {

using namespace congest::testing;

// Contracts the graph while vertices die at random, beside a plain table of the edges' costs.
// Returns the limit on out-degrees that this took.
std::uint32_t follow_costs(const Graph& graph, Random random) {
  std::vector<bool> active(graph.node_count());
  for (NodeIndex v = 0; v < graph.node_count(); ++v) active[v] = random.below(3) > 0;
  Bicategories moats(graph, active);
  std::vector<Weight> cost;
  for (const Edge& edge : graph.edges()) cost.push_back(2 * edge.weight);
  for (;;) {
    const auto event = moats.next_tight();
    for (EdgeIndex e = 0; e < graph.edge_count(); ++e) {
      const NodeIndex a = moats.vertex_of(graph.edge(e).from);
      const NodeIndex b = moats.vertex_of(graph.edge(e).to);
      const int speed = a == b ? 0 : int{moats.active(a)} + int{moats.active(b)};
      PROPERTY(event || speed == 0);
      if (event) cost[e] -= speed * (event->time - moats.now());
      PROPERTY(cost[e] >= 0 && moats.out_degree(a) <= moats.out_degree_limit());
    }
    if (!event) return moats.out_degree_limit();
    PROPERTY(cost[event->edge] == 0 && event->time >= moats.now());
    moats.advance_to(event->time);
    moats.contract(event->edge, random.below(8) > 0);
    if (random.below(4) == 0) {
      const auto node = static_cast<NodeIndex>(random.below(graph.node_count()));
      moats.deactivate(moats.vertex_of(node));
    }
  }
}

TEST_CASE("bicategories find each tight edge of a planar graph with 8 outgoing edges a vertex") {
  for_all(60, [] { PROPERTY(follow_costs(draw_planar(80, 1).graph, Random(draw(0, 999))) == 8); });
}

TEST_CASE("bicategories raise their limit for a dense graph") {
  Random random(1);
  std::vector<Edge> edges;
  for (NodeIndex a = 0; a < 50; ++a) {
    for (NodeIndex b = 0; b < a; ++b) edges.push_back({a, b, random.between(0, 1000)});
  }
  CHECK(follow_costs(Graph(50, edges), random) >= 25);
}

TEST_CASE("the two reference solvers of these tests agree") {
  for_all(30, [] {
    const Instance instance = draw_planar(5, 3);
    PROPERTY(optimal_forest(instance.graph, instance.pairs) ==
             brute_force_forest(instance.graph, instance.pairs));
  });
}

TEST_CASE("the primal-dual forest is minimal and at most twice a true lower bound") {
  for_all(150, [] {
    const Instance instance = draw_planar(25, 3);
    const PrimalDual found = primal_dual(instance.graph, instance.pairs, {});
    PROPERTY(joins_pairs(instance.graph, found.forest, instance.pairs));
    PROPERTY(weight_of(instance.graph, found.forest) <= found.twice_dual);
    PROPERTY(found.lower_bound() <= optimal_forest(instance.graph, instance.pairs));
    for (const EdgeIndex e : found.forest) {
      Edges fewer = found.forest;
      std::erase(fewer, e);
      PROPERTY(!joins_pairs(instance.graph, fewer, instance.pairs));
    }
  });
}

TEST_CASE("forest-gw brackets the optimal tree of any graph") {
  for_all(100, [] {
    Instance instance = draw_instance(10);
    for (const NodeIndex v : instance.terminals)
      instance.pairs.push_back({instance.terminals[0], v});
    const Solution solution = solve_forest_gw(instance, {});
    PROPERTY(joins_pairs(instance.graph, solution.edges, instance.pairs));
    PROPERTY(solution.lower_bound <= brute_force_steiner_tree(instance));
    PROPERTY(weight_of(instance.graph, solution.edges) <= 2 * solution.lower_bound);
  });
}

TEST_CASE("forest-gw stops at the time limit") {
  CHECK_THROWS_AS(solve_forest_gw(grid_with_pairs(100, 9, 50, 1), {.deadline = Deadline::after(0)}),
                  TimeoutError);
}

}  // namespace
}  // namespace congest::detail::planar
