#include <congest/oracles/planar/thinning.hpp>

#include <algorithm>
#include <cstddef>
#include <utility>

#include <congest/oracles/common/breadth_first.hpp>
#include <congest/support/disjoint_sets.hpp>

namespace congest::detail::planar {
namespace {

// The level that each edge leads out of, from a random face; kNone for an edge within a level.
std::vector<std::uint32_t> dual_levels(const Plane& plane, Random& random) {
  const Faces faces = faces_of(plane);
  std::vector<Edge> crossings;
  for (Dart dart = 0; dart < plane.next.size(); dart += 2) {
    crossings.push_back({faces.of_dart[dart], faces.of_dart[dart + 1], 1});
  }
  const Graph dual(faces.count, std::move(crossings));
  const Indices depth = hops_from(dual, draw_roots(dual, random));
  return transformed(dual.edges(), [&](const Edge& edge) {
    const auto [near, far] = std::minmax(depth[edge.from], depth[edge.to]);
    return near == far ? kNone : near;
  });
}

struct LevelClass {
  std::uint32_t classes;
  std::uint32_t first_level;
  Weight length;
};

LevelClass lightest_class(const std::vector<Weight>& level_lengths, std::uint32_t classes) {
  std::vector<Weight> lengths(std::min<std::size_t>(classes, level_lengths.size() + 1));
  for (std::size_t i = 0; i < level_lengths.size(); ++i) lengths[i % classes] += level_lengths[i];
  const auto lightest = std::ranges::min_element(lengths);
  return {classes, static_cast<std::uint32_t>(lightest - lengths.begin()), *lightest};
}

Thinned contract_class(const Skeleton& skeleton, const Edges& contracted, std::uint32_t classes) {
  const Plane& plane = skeleton.plane;
  const Graph& graph = plane.graph;
  DisjointSets sets(graph.node_count());
  const auto vanished = marks_of(contract_edges(graph, contracted, sets), graph.edge_count());
  Thinned thinned;
  thinned.classes = classes;
  thinned.contracted = concatenated(skeleton.paths, contracted);
  std::vector<Edge> edges;
  Edges origin;
  Edges place(graph.edge_count(), kNoEdge);
  for (const bool loops : {false, true}) {
    for (EdgeIndex e = 0; e < graph.edge_count(); ++e) {
      const Edge edge{sets.find(graph.edge(e).from), sets.find(graph.edge(e).to), graph.weight(e)};
      if (vanished[e] || (edge.from == edge.to) != loops) continue;
      place[e] = static_cast<EdgeIndex>(edges.size());
      edges.push_back(edge);
      origin.push_back(e);
      if (!loops) thinned.paths.push_back(skeleton.paths[e]);
    }
    (loops ? thinned.with_loops.graph : thinned.graph) = Graph(graph.node_count(), edges);
  }
  for (const EdgeIndex e : origin) {
    for (Dart dart : {plane.next[2 * std::size_t{e}], plane.next[2 * std::size_t{e} + 1]}) {
      while (vanished[dart / 2]) dart = plane.along_face(dart);
      thinned.with_loops.next.push_back(2 * place[dart / 2] + dart % 2);
    }
  }
  for (const auto [source, target] : skeleton.pairs) {
    thinned.pairs.push_back({sets.find(source), sets.find(target)});
  }
  return thinned;
}

}  // namespace

Thinned thin(const Skeleton& skeleton, std::optional<std::uint32_t> classes, Weight allowance,
             Random& random) {
  const Plane& plane = skeleton.plane;
  const std::vector<std::uint32_t> levels = dual_levels(plane, random);
  std::vector<Weight> level_lengths;
  for (EdgeIndex e = 0; e < levels.size(); ++e) {
    if (levels[e] == kNone) continue;
    if (levels[e] >= level_lengths.size()) level_lengths.resize(levels[e] + 1);
    level_lengths[levels[e]] += plane.graph.weight(e);
  }
  LevelClass chosen = lightest_class(level_lengths, classes.value_or(1));
  while (!classes && chosen.length > allowance) {
    chosen = lightest_class(level_lengths, chosen.classes + 1);
  }

  const Edges contracted = indices_where(levels.size(), [&](EdgeIndex e) {
    const bool in_class = levels[e] != kNone && levels[e] % chosen.classes == chosen.first_level;
    return in_class || plane.graph.weight(e) == 0;
  });
  return contract_class(skeleton, contracted, chosen.classes);
}

}  // namespace congest::detail::planar
