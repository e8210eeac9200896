#include <congest/oracles/planar/plane.hpp>

#include <utility>

namespace congest::detail::planar {

Faces faces_of(const Plane& plane) {
  Faces faces{std::vector(plane.next.size(), kNone)};
  for (Dart first = 0; first < plane.next.size(); ++first) {
    if (faces.of_dart[first] != kNone) continue;
    for (Dart dart = first; faces.of_dart[dart] == kNone; dart = plane.along_face(dart)) {
      faces.of_dart[dart] = faces.count;
    }
    ++faces.count;
  }
  return faces;
}

Subplane::Subplane(const Plane& whole, Edges chosen) : edges(std::move(chosen)) {
  sort_distinct(edges);
  nodes = end_nodes(whole.graph, edges);
  sort_distinct(nodes);
  std::vector<Edge> own;
  for (const EdgeIndex e : edges) {
    const Edge& edge = whole.graph.edge(e);
    own.push_back({own_node(edge.from), own_node(edge.to), edge.weight});
    for (Dart dart : {2 * e, 2 * e + 1}) {
      EdgeIndex following = kNone;
      while (following == kNone) {
        dart = whole.next[dart];
        following = own_edge(dart / 2);
      }
      plane.next.push_back(2 * following + dart % 2);
    }
  }
  plane.graph = Graph(static_cast<NodeIndex>(nodes.size()), std::move(own));
}

std::vector<Disc> cut_open(const Plane& plane, std::span<const EdgeIndex> cut) {
  const std::vector<bool> is_cut = marks_of(cut, plane.graph.edge_count());
  std::vector<NodeIndex> copy(plane.next.size(),
                              kNone);  // Of each dart's tail, in the dart's disc.
  std::vector<Disc> discs;
  const auto add_disc_beside = [&](Dart first) {
    std::vector<Edge> edges;
    Edges origin;
    std::vector<Dart> inside;
    NodeIndex nodes = 0;
    const auto enter = [&](Dart dart) { copy[inside.emplace_back(dart)] = nodes; };
    // All darts between two cut darts use the same copy of their tail as the second cut dart.
    Dart dart = first;
    do {
      for (dart = plane.along_face(dart); !is_cut[dart / 2]; dart = plane.next[dart]) enter(dart);
      copy[dart] = nodes;
      edges.push_back({nodes, nodes + 1, plane.graph.weight(dart / 2)});
      origin.push_back(dart / 2);
      ++nodes;
    } while (dart != first);
    if (inside.empty()) return;
    edges.back().to = 0;
    const NodeIndex rim = nodes;

    for (std::size_t done = 0; done < inside.size();) {
      const Dart out = inside[done++];
      if (copy[out ^ 1] == kNone) {
        for (dart = out ^ 1; copy[dart] == kNone; dart = plane.next[dart]) enter(dart);
        ++nodes;
      }
      if (out % 2 == 1) continue;
      edges.push_back({copy[out], copy[out ^ 1], plane.graph.weight(out / 2)});
      origin.push_back(out / 2);
    }
    discs.push_back({Graph(nodes, std::move(edges)), rim, std::move(origin)});
  };
  for (const EdgeIndex e : cut) {
    for (const Dart dart : {2 * e, 2 * e + 1}) {
      if (copy[dart] == kNone) add_disc_beside(dart);
    }
  }
  return discs;
}

}  // namespace congest::detail::planar
