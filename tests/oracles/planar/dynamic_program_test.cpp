#include <congest/oracles/planar/branches/dynamic_program.hpp>

#include <algorithm>
#include <numeric>

#include <congest/oracles/common/forests.hpp>
#include <congest/oracles/planar/branches/balancing.hpp>
#include <congest/oracles/planar/branches/simple_configurations.hpp>
#include "tests/oracles/planar/instances.hpp"
#include "tests/testing/property.hpp"

namespace congest::detail::planar {
namespace {

using namespace congest::testing;

// With these, no ball is dense and no region holds two nodes.
constexpr ProgramSettings kExact{Weight{1} << 40, 62, 1, 1U << 30};

struct Solved {
  Weight cost;
  Weight guide_cost;
  ProgramResult program;
};

// The guide is a random forest, so that it gives no hint.
Solved solve_by_program(const Instance& instance, const ProgramSettings& settings) {
  const Graph& graph = instance.graph;
  Random random(draw(0, 999));
  std::vector<Edge> shuffled = graph.edges();
  for (Edge& edge : shuffled) edge.weight = random.between(1, 1000);
  Edges all(graph.edge_count());
  std::iota(all.begin(), all.end(), 0U);
  const Edges guide = needed_forest(Graph(graph.node_count(), shuffled), all, instance.pairs);
  Decomposition tree = decompose_by_elimination(graph, random);
  if (draw(0, 1) == 1) tree = balance(tree);
  const ProgramResult program = run_dynamic_program(graph, instance.pairs, tree, guide, settings);
  PROPERTY(joins_pairs(graph, program.forest, instance.pairs));
  return {weight_of(graph, program.forest), weight_of(graph, guide), program};
}

TEST_CASE("the dynamic program matches brute force") {
  for_all(60, [] {
    const Instance instance =
        draw(0, 1) == 0 ? draw_planar(6, 5, 1) : grid_with_pairs(3, draw(1, 9), 4, draw(0, 999));
    PROPERTY(solve_by_program(instance, kExact).cost ==
             brute_force_forest(instance.graph, instance.pairs));
  });
}

TEST_CASE("the dynamic program finds optimal forests and trees in larger graphs") {
  for_all(150, [] {
    Instance instance = draw_planar(25, 3, 1);
    if (draw(0, 3) == 0) {
      instance = grid_with_pairs(5, 9, 3, draw(0, 999));
      for (Pair& pair : instance.pairs) pair.source = instance.pairs[0].source;
    }
    PROPERTY(solve_by_program(instance, kExact).cost ==
             optimal_forest(instance.graph, instance.pairs));
  });
}

TEST_CASE("coarse regions bind the dynamic program, and it stays within Theorem 4.1") {
  int costlier = 0;
  for_all(50, [&] {
    // Pairs across single edges are best left apart, and so lose by being bound together.
    Instance instance = grid_with_pairs(5, 9, 0, draw(0, 999));
    for (int i = 0; i < 5; ++i) {
      const auto v = static_cast<NodeIndex>(draw(0, 19));
      instance.pairs.push_back({v, v + 5});
    }
    const Solved exact = solve_by_program(instance, kExact);
    const Solved coarse = solve_by_program(instance, {1, 0, 1, kExact.table_limit});
    PROPERTY(exact.program.coarsened == 0 && exact.cost <= coarse.cost);
    PROPERTY(coarse.cost == exact.cost || coarse.program.coarsened > 0);
    costlier += coarse.cost > exact.cost ? 1 : 0;

    // For width 16 at most, the theorem allows 1/8 of the optimum and 1/32 of the graph.
    const Solved fine = solve_by_program(instance, {1024, 10, 32, kExact.table_limit});
    PROPERTY(32 * (fine.cost - exact.cost) <= 4 * exact.cost + instance.graph.total_weight());
  });
  CHECK(costlier > 0);
}

TEST_CASE("tables keep to their limit, and the result is no longer than the guide") {
  for_all(30, [] {
    const auto limit = static_cast<std::uint32_t>(draw(1, 12));
    const Solved solved =
        solve_by_program(grid_with_pairs(9, 9, 6, draw(0, 999)), {6, 1, 8, limit});
    PROPERTY(solved.program.largest_table <= limit && solved.program.tables_cut > 0);
    PROPERTY(solved.cost <= solved.guide_cost);
  });
}

TEST_CASE("a class may take a region before a deeper one, but two of one scale must merge") {
  // A path from the boundary with nodes at depths 1, 2, 50 and 51. Regions are half a scale long.
  const Piece piece{Graph(5, {{0, 1, 1}, {1, 2, 1}, {2, 3, 48}, {3, 4, 1}}), {0, 1, 2, 3, 4}, {0}};
  const RegionCover cover(piece, 1);
  const std::vector<Label> apart{1, 2};
  const std::vector<ActiveTerminal> nested{{1, 0}, {2, 1}, {3, 1}};
  CHECK(SimpleConfigurations(cover, nested, 2, 64).merges(apart).empty());
  // With gamma 1 the scales end at 32, where depths 1 and 2 share a region.
  CHECK(SimpleConfigurations(cover, nested, 2, 1).merges(apart).size() == 2);

  const SimpleConfigurations deep(cover, {{3, 0}, {4, 1}}, 2, 64);
  CHECK(deep.merges(apart) == std::vector<std::vector<Label>>{{2, 1}, {1, 2}});
  CHECK(deep.merges(std::vector<Label>{1, 1}).empty());
}

}  // namespace
}  // namespace congest::detail::planar
