#include <congest/oracles/planar/branches/decomposition.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <set>

#include <congest/oracles/common/forests.hpp>
#include <congest/oracles/planar/branches/balancing.hpp>
#include <congest/oracles/planar/branches/regions.hpp>
#include <congest/oracles/planar/thinning.hpp>
#include "tests/oracles/planar/instances.hpp"
#include "tests/testing/property.hpp"
#include "tests/testing/shortest_paths.hpp"

namespace congest::detail::planar {
namespace {

using namespace congest::testing;

// Each branch's boundary, from the definition. Checks on the way that the tree is a decomposition.
std::vector<Portions> plain_boundaries(const Graph& graph, const Decomposition& tree) {
  PROPERTY(tree.size() == std::max(2 * graph.edge_count(), 1U) - 1);
  std::vector<std::vector<std::uint32_t>> inside(tree.size(),
                                                 std::vector<std::uint32_t>(graph.node_count()));
  std::vector<Portions> boundaries(tree.size());
  std::set<Branch> joined;
  for (Branch branch = 0; branch < tree.size(); ++branch) {
    if (branch < tree.leaves()) {
      inside[branch][graph.edge(branch).from] = inside[branch][graph.edge(branch).to] = 1;
    } else {
      const auto [a, b] = tree.children(branch);
      PROPERTY(a < branch && b < branch && joined.insert(a).second && joined.insert(b).second);
      std::ranges::transform(inside[a], inside[b], inside[branch].begin(), std::plus<>());
    }
    for (NodeIndex v = 0; v < graph.node_count(); ++v) {
      const std::uint32_t own = inside[branch][v];
      const auto all = static_cast<std::uint32_t>(graph.arcs(v).size());
      if (own > 0 && own < all) boundaries[branch].push_back({v, own, all});
    }
  }
  return boundaries;
}

std::size_t plain_width(const Graph& graph, const Decomposition& tree) {
  std::size_t width = 0;
  for (const Portions& boundary : plain_boundaries(graph, tree))
    width = std::max(width, boundary.size());
  PROPERTY(width == tree.width(graph));
  return width;
}

// The length of the pieces of unit length that lie within `radius` of the boundary.
Weight ball_length(const Piece& piece, const std::vector<Weight>& distance, Weight radius) {
  Weight length = 0;
  for (const auto& [from, to, weight] : piece.graph.edges()) {
    for (Weight i = 0; i < weight; ++i) {
      length += distance[from] + i < radius || distance[to] + weight - 1 - i < radius ? 1 : 0;
    }
  }
  return length;
}

Skeleton edge_by_edge(const Plane& plane) {
  return {plane, {}, tabulated(plane.graph.edge_count(), [](EdgeIndex e) { return Edges{e}; })};
}

TEST_CASE("thinning contracts at most 1/p of the length and leaves width O(p)") {
  const Plane plane = plane_of(grid_with_pairs(60, 9, 0, 1).graph);
  Random random(1);
  CHECK(decompose_by_cotree(plane, plane.graph.edge_count(), random).width(plane.graph) >= 60);
  for (const std::uint32_t classes : {1, 2, 3, 5}) {
    const Thinned thinned = thin(edge_by_edge(plane), classes, 0, random);
    const Graph& graph = thinned.graph;
    CHECK(classes * weight_of(plane.graph, thinned.contracted) <= plane.graph.total_weight());
    CHECK(decompose_by_cotree(thinned.with_loops, graph.edge_count(), random).width(graph) <=
          4 * classes + 4);
  }
  const Weight allowance = plane.graph.total_weight() / 20;
  const Thinned thinned = thin(edge_by_edge(plane), std::nullopt, allowance, random);
  CHECK(weight_of(plane.graph, thinned.contracted) <= allowance);
  CHECK(thinned.classes <= 20);
}

TEST_CASE("Lemma 4.1: balancing at most doubles the width, and leaves height 3 log m + 1") {
  for_all(60, [] {
    Random random(draw(0, 999));
    const Thinned thinned =
        thin(edge_by_edge(plane_of(draw_planar(40, 1).graph)), draw(1, 6), 0, random);
    const Graph& graph = thinned.graph;
    if (graph.edge_count() == 0) return;
    Decomposition path(graph.edge_count());
    for (Branch e = 1, before = 0; e < graph.edge_count(); ++e) before = path.join(before, e);
    for (const Decomposition& tree :
         {path, decompose_by_elimination(graph, random),
          decompose_by_cotree(thinned.with_loops, graph.edge_count(), random)}) {
      const Decomposition low = balance(tree);
      PROPERTY(plain_width(graph, low) <= 2 * plain_width(graph, tree));
      PROPERTY(low.height() <= balanced_height(graph.edge_count()));
      PROPERTY(balanced_height(graph.edge_count()) <= 3 * std::log2(graph.edge_count()) + 1);
    }
  });
}

void check_regions(const Piece& piece, Weight alpha, int fineness) {
  const RegionCover cover(piece, fineness);
  const double beta = std::ldexp(1.0, -fineness);
  std::vector<std::set<Region>> used(7);
  for (NodeIndex v = 0; v < piece.graph.node_count(); ++v) {
    const std::vector<Weight> apart = shortest_paths(piece.graph, {&v, 1}).distance;
    for (int scale = 0; scale < 7; ++scale) {
      if (cover.depth(v) > Weight{1} << scale) continue;
      const Region region = cover.region(v, scale);
      PROPERTY(region.tree < piece.boundary.size());
      used[scale].insert(region);
      for (NodeIndex u = 0; u < piece.graph.node_count(); ++u) {
        PROPERTY(cover.region(u, scale) != region ||
                 static_cast<double>(apart[u]) <= std::ldexp(beta, scale));
      }
    }
  }
  const double most = 2 * static_cast<double>(alpha) * (1 + 2 * beta) / beta;
  for (const std::set<Region>& regions : used) {
    PROPERTY(std::ssize(regions) - std::ssize(piece.boundary) <= static_cast<std::int64_t>(most));
  }
}

TEST_CASE("Lemmas 4.4 to 4.7: contracted branches grow slowly, and few small regions cover them") {
  Weight all_radii = 0;
  for_all(25, [&] {
    const Graph graph =
        grid_with_pairs(static_cast<NodeIndex>(draw(2, 6)), draw(1, 12), 0, draw(0, 999)).graph;
    Random random(draw(0, 999));
    const Decomposition tree = balance(decompose_by_elimination(graph, random));
    const std::vector<Portions> boundaries = plain_boundaries(graph, tree);
    const Weight alpha = draw(1, 12);
    const auto fineness = static_cast<int>(draw(0, 3));
    Contraction contraction(graph, tree, alpha);
    std::vector<Weight> left(tree.size());
    Weight radii = 0;
    for (Branch branch = 0; branch < tree.size(); ++branch) {
      const Piece piece = contraction.contract(branch, boundaries[branch]);
      left[branch] = piece.graph.total_weight();
      const Weight before = branch < tree.leaves() ? graph.weight(branch)
                                                   : left[tree.children(branch).first] +
                                                         left[tree.children(branch).second];
      PROPERTY(before - left[branch] >= alpha * piece.radius);
      radii += piece.radius;
      const std::vector<Weight> distance = shortest_paths(piece.graph, piece.boundary).distance;
      for (Weight radius = 1; alpha * radius <= left[branch]; ++radius) {
        PROPERTY(ball_length(piece, distance, radius) < alpha * radius);
      }
      check_regions(piece, alpha, fineness);
    }
    PROPERTY(alpha * radii <= graph.total_weight());
    all_radii += radii;
  });
  CHECK(all_radii > 0);
}

}  // namespace
}  // namespace congest::detail::planar
