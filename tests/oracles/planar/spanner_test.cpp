#include <congest/oracles/planar/spanner/spanner.hpp>

#include <algorithm>
#include <bit>

#include <congest/oracles/common/forests.hpp>
#include <congest/oracles/planar/embedding.hpp>
#include <congest/oracles/planar/spanner/bricks.hpp>
#include <congest/oracles/planar/spanner/mortar.hpp>
#include <congest/oracles/planar/spanner/primal_dual.hpp>
#include <congest/support/disjoint_sets.hpp>
#include "tests/oracles/planar/instances.hpp"
#include "tests/testing/property.hpp"
#include "tests/testing/shortest_paths.hpp"

namespace congest::detail::planar {
namespace {

using namespace congest::testing;

// Euler's formula, for each component that has an edge.
bool is_drawn_in_plane(const Plane& plane) {
  DisjointSets components(plane.graph.node_count());
  std::uint32_t faces = 0;
  for (const Edge& edge : plane.graph.edges())
    faces += components.unite(edge.from, edge.to) ? 0 : 1;
  for (NodeIndex v = 0; v < plane.graph.node_count(); ++v) {
    faces += components.find(v) == v && !plane.graph.arcs(v).empty() ? 1 : 0;
  }
  for (Dart dart = 0; dart < plane.next.size(); ++dart) {
    if (plane.tail(dart) != plane.tail(plane.next[dart])) return false;
  }
  return faces_of(plane).count == faces;
}

// A grid, cut open along the primal-dual tree of a few terminals.
Disc draw_disc(NodeIndex most_side) {
  const auto side = static_cast<NodeIndex>(draw(3, most_side));
  Instance instance =
      grid_with_pairs(side, draw(1, 30), static_cast<int>(draw(1, 5)), draw(0, 999));
  instance.pairs.push_back({0, side + 1});
  for (Pair& pair : instance.pairs) pair.source = 0;
  const Edges tree = primal_dual(instance.graph, instance.pairs, {}).forest;
  const std::vector<Disc> discs = cut_open(plane_of(instance.graph), tree);
  PROPERTY(discs.size() == 1 && discs[0].rim == 2 * tree.size());
  PROPERTY(discs[0].graph.edge_count() == instance.graph.edge_count() + tree.size());
  return discs[0];
}

TEST_CASE("embeddings and their parts obey Euler's formula") {
  for_all(60, [] {
    const Plane plane = plane_of(draw_planar(40, 1).graph);
    PROPERTY(is_drawn_in_plane(plane));
    Edges some;
    for (EdgeIndex e = 0; e < plane.graph.edge_count(); ++e) {
      if (e % 3 > 0) some.push_back(e);
    }
    PROPERTY(is_drawn_in_plane(Subplane(plane, some).plane));
  });
}

TEST_CASE("a graph that is not planar yields exactly a subdivided K5 or K3,3") {
  int refused = 0;
  for_all(100, [&] {
    Instance instance = draw_planar(30, 12);
    std::vector<Edge> edges = instance.graph.edges();
    NodeIndex nodes = instance.graph.node_count();
    for (const auto [source, target] : instance.pairs) {
      if (source == target) continue;
      edges.insert(edges.end(), {{source, nodes, 1}, {nodes, target, 1}});
      ++nodes;
    }
    const Graph graph(nodes, edges);
    const auto embedding = embed(graph);
    if (const auto* plane = std::get_if<Plane>(&embedding))
      return PROPERTY(is_drawn_in_plane(*plane));
    ++refused;
    const auto& [corners, obstacle] = std::get<Kuratowski>(embedding);
    const Graph subdivided = only_edges(graph, obstacle);
    const std::size_t degree = corners.size() == 5 ? 4 : 3;
    PROPERTY(corners.size() == 5 || corners.size() == 6);
    for (const NodeIndex v : corners) PROPERTY(subdivided.arcs(v).size() == degree);
    PROPERTY(2 * chains_of(subdivided, {}).size() == degree * corners.size());
    PROPERTY(std::holds_alternative<Kuratowski>(embed(subdivided)));
  });
  CHECK(refused > 10);
}

TEST_CASE("the planarity test of a star does not start without the 11 MiB that it takes") {
  std::vector<Edge> spokes;
  for (NodeIndex v = 1; v < 10'000; ++v) spokes.push_back({0, v, 1});
  const Graph star(10'000, spokes);
  const auto within = [](Bytes mebibytes) {
    return Budget(SolverOptions{.memory_limit = mebibytes << 20});
  };
  CHECK_THROWS_AS(embed(star, within(11)), OutOfMemory);
  CHECK(is_drawn_in_plane(std::get<Plane>(embed(star, within(14)))));
}

TEST_CASE("strips are cut off by shortest paths, and they and their columns are light") {
  std::uint32_t kept = 0;
  for_all(40, [&] {
    const Disc disc = draw_disc(16);
    const double epsilon = static_cast<double>(draw(1, 10)) / 20;
    const std::vector<Strip> strips =
        peel_strips(disc, static_cast<NodeIndex>(draw(0, disc.rim - 1)), epsilon);
    Weight rim = 0;
    for (EdgeIndex e = 0; e < disc.rim; ++e) rim += disc.graph.weight(e);
    Weight norths = 0;
    Weight souths = 0;
    for (const auto& [start, south, north] : strips) {
      NodeIndex end = start;
      for (const EdgeIndex e : south) end = disc.graph.edge(e).other(end);
      PROPERTY(weight_of(disc.graph, north) ==
               shortest_paths(disc.graph, {&start, 1}).distance[end]);
      norths += weight_of(disc.graph, north);
      souths += weight_of(disc.graph, south);
    }
    PROPERTY(souths - norths == rim);
    PROPERTY(epsilon * static_cast<double>(norths) <= static_cast<double>(rim));

    const auto classes = static_cast<std::uint32_t>(draw(1, 5));
    Weight columns = 0;
    for (const Edges& column : supercolumns(disc, strips, epsilon, classes)) {
      columns += weight_of(disc.graph, column);
      ++kept;
    }
    PROPERTY(epsilon * classes * static_cast<double>(columns) <= static_cast<double>(souths));
  });
  CHECK(kept > 0);
}

TEST_CASE("a brick keeps an optimal tree for each set of its portals") {
  for_all(15, [] {
    const Disc brick = draw_disc(7);
    const std::vector<NodeIndex> portals = place_portals(brick, 4, 0.5).nodes;
    PROPERTY(portals.size() >= 2 && portals.size() <= 4 && std::ranges::is_sorted(portals));
    const Graph kept = only_edges(brick.graph, portal_trees(brick, portals));
    for (unsigned set = 1; set < 1U << portals.size(); ++set) {
      std::vector<Pair> pairs;
      for (unsigned rest = set & (set - 1); rest != 0; rest &= rest - 1) {
        pairs.push_back({portals[std::countr_zero(set)], portals[std::countr_zero(rest)]});
      }
      PROPERTY(optimal_forest(kept, pairs) == optimal_forest(brick.graph, pairs));
    }
  });
}

TEST_CASE("a lossless spanner and its skeleton hold an optimal forest") {
  int thinner = 0;
  for_all(100, [&] {
    Instance instance = draw_planar(24, 3);
    std::erase_if(instance.pairs, [](Pair pair) { return pair.source == pair.target; });
    const Plane plane = plane_of(instance.graph);
    const PrimalDual first = primal_dual(plane.graph, instance.pairs, {});
    const std::vector<Cluster> clusters =
        cluster_pairs(plane.graph, instance.pairs, first.forest, first.lower_bound(), 0.01);
    Random random(1);
    const Spanner spanner = build_spanner(plane, clusters, {0.2, 3, 8}, random);
    const Skeleton skeleton = skeleton_of(plane, spanner.edges, instance.pairs);
    PROPERTY(std::ranges::includes(spanner.edges, first.forest));
    PROPERTY(is_drawn_in_plane(skeleton.plane));
    if (!spanner.lossless || !std::ranges::all_of(clusters, &Cluster::whole_component)) return;
    thinner += spanner.edges.size() < plane.graph.edge_count() ? 1 : 0;
    PROPERTY(optimal_forest(skeleton.plane.graph, skeleton.pairs) ==
             optimal_forest(plane.graph, instance.pairs));
  });
  CHECK(thinner > 10);
}

}  // namespace
}  // namespace congest::detail::planar
