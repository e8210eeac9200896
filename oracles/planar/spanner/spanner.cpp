#include <congest/oracles/planar/spanner/spanner.hpp>

#include <utility>

#include <congest/oracles/planar/spanner/bricks.hpp>
#include <congest/oracles/planar/spanner/mortar.hpp>

namespace congest::detail::planar {
namespace {

void span_cluster(const Plane& whole, const Cluster& cluster, const SpannerSettings& settings,
                  Random& random, const Budget& budget, Spanner& spanner) {
  const Subplane part(whole, cluster.subgraph);
  Edges mortar = transformed(cluster.tree, [&](EdgeIndex e) { return part.own_edge(e); });
  // A tree has one face, so there is one disc, unless the subgraph is only the tree.
  for (const Disc& disc : cut_open(part.plane, mortar)) {
    const auto start = static_cast<NodeIndex>(random.below(disc.rim));
    const std::vector<Strip> strips = peel_strips(disc, start, settings.epsilon, budget);
    const std::vector<Edges> columns =
        supercolumns(disc, strips, settings.epsilon, settings.column_classes, budget);
    for (const Strip& strip : strips) append(mortar, looked_up(disc.origin, strip.north));
    for (const Edges& column : columns) append(mortar, looked_up(disc.origin, column));
    spanner.strips += static_cast<std::uint32_t>(strips.size());
    spanner.supercolumns += static_cast<std::uint32_t>(columns.size());
  }

  Edges edges = mortar;
  for (const Disc& brick : cut_open(part.plane, mortar)) {
    const Portals portals = place_portals(brick, settings.portals, random.real());
    append(edges, looked_up(brick.origin, portal_trees(brick, portals.nodes, budget)));
    spanner.lossless = spanner.lossless && portals.complete;
    ++spanner.bricks;
  }
  append(spanner.mortar, looked_up(part.edges, mortar));
  append(spanner.edges, looked_up(part.edges, edges));
}

}  // namespace

Spanner build_spanner(const Plane& plane, std::span<const Cluster> clusters,
                      const SpannerSettings& settings, Random& random, const Budget& budget) {
  Spanner spanner;
  for (const Cluster& cluster : clusters) {
    span_cluster(plane, cluster, settings, random, budget, spanner);
  }
  sort_distinct(spanner.edges);
  sort_distinct(spanner.mortar);
  return spanner;
}

Skeleton skeleton_of(const Plane& plane, Edges edges, std::span<const Pair> pairs) {
  std::vector<NodeIndex> terminals = end_nodes(pairs);
  const Subplane part(plane, prune_leaves(plane.graph, std::move(edges), terminals));
  for (NodeIndex& v : terminals) v = part.own_node(v);
  const std::vector<Chain> chains = chains_of(part.plane.graph, terminals);

  Skeleton skeleton;
  Numbering node_of(part.nodes.size());
  std::vector<Edge> spliced;
  std::vector<Dart> first_dart;
  std::vector<Dart> dart_of(part.plane.next.size());
  for (const auto& [from, to, path] : chains) {
    for (const auto& [end, e] : {std::pair(from, path.front()), std::pair(to, path.back())}) {
      dart_of[part.plane.leaving(end, e)] = static_cast<Dart>(first_dart.size());
      first_dart.push_back(part.plane.leaving(end, e));
    }
    spliced.push_back({node_of.add(from), node_of.add(to), weight_of(part.plane.graph, path)});
    skeleton.paths.push_back(looked_up(part.edges, path));
  }
  skeleton.plane.graph = Graph(node_of.size(), std::move(spliced));
  for (const Dart dart : first_dart) skeleton.plane.next.push_back(dart_of[part.plane.next[dart]]);
  for (std::size_t i = 0; i < terminals.size(); i += 2) {
    skeleton.pairs.push_back({node_of[terminals[i]], node_of[terminals[i + 1]]});
  }
  return skeleton;
}

}  // namespace congest::detail::planar
