// A plain shortest-path search, as an independent answer for tests.

#pragma once

#include <functional>
#include <queue>
#include <span>
#include <utility>
#include <vector>

#include <congest/topologies/graph.hpp>

namespace congest::detail {

// Lightest paths from the nearest of some sources, one entry per node.
struct ShortestPaths {
  std::vector<Weight> distance;        // kUnreachable if there is no path.
  std::vector<EdgeIndex> parent_edge;  // kNoEdge at sources and unreached nodes.
  std::vector<NodeIndex> source;       // kNoNode at unreached nodes.
};

// Dijkstra's algorithm along edge directions. Node weights play no part.
inline ShortestPaths shortest_paths(const Graph& graph, std::span<const NodeIndex> sources) {
  const NodeIndex n = graph.node_count();
  ShortestPaths paths{std::vector(n, kUnreachable), std::vector(n, kNoEdge),
                      std::vector(n, kNoNode)};
  using Queued = std::pair<Weight, NodeIndex>;
  std::priority_queue<Queued, std::vector<Queued>, std::greater<>> queue;
  for (const NodeIndex source : sources) {
    paths.distance[source] = 0;
    paths.source[source] = source;
    queue.emplace(0, source);
  }
  while (!queue.empty()) {
    const auto [distance, v] = queue.top();
    queue.pop();
    if (distance > paths.distance[v]) continue;
    for (const auto [next, edge] : graph.arcs(v)) {
      const Weight through_v = distance + graph.weight(edge);
      if (through_v >= paths.distance[next]) continue;
      paths.distance[next] = through_v;
      paths.parent_edge[next] = edge;
      paths.source[next] = paths.source[v];
      queue.emplace(through_v, next);
    }
  }
  return paths;
}

}  // namespace congest::detail
