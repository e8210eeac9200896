#include <congest/oracles/planar/branches/contraction.hpp>

#include <algorithm>
#include <cstddef>
#include <utility>

#include <congest/oracles/common/dijkstra.hpp>

namespace congest::detail::planar {
namespace {

// The greatest radius whose ball has a total length of at least alpha times the radius. The ball's
// length is linear between the radii at which it enters an edge or has covered it completely.
Weight dense_radius(const Graph& graph, const std::vector<Weight>& distance, Weight alpha) {
  std::vector<std::pair<Weight, int>> bends;
  for (const auto& [from, to, length] : graph.edges()) {
    if (length == 0 || distance[from] == kUnreachable) continue;
    const Weight twice_meeting = distance[from] + distance[to] + length;
    bends.insert(bends.end(), {{distance[from], 1},
                               {distance[to], 1},
                               {twice_meeting / 2, -1},
                               {(twice_meeting + 1) / 2, -1}});
  }
  std::ranges::sort(bends);
  bends.emplace_back(kUnreachable, 0);

  Weight best = 0;
  Weight radius = 0;
  Weight ball = 0;
  Weight slope = 0;
  for (const auto& [next, change] : bends) {
    if (ball / alpha >= radius) {
      best = slope >= alpha ? next
                            : std::min(next, radius + (ball - alpha * radius) / (alpha - slope));
    }
    ball += slope * (next - radius);
    slope += change;
    radius = next;
  }
  return best;
}

}  // namespace

Contraction::Contraction(const Graph& graph, const Decomposition& decomposition, Weight alpha)
    : graph_(graph),
      decomposition_(decomposition),
      alpha_(alpha),
      remaining_(transformed(graph.edges(), &Edge::weight)),
      own_nodes_(graph.node_count()) {}

Piece Contraction::contract(Branch branch, const Portions& boundary) {
  Piece piece;
  for (const Portion& portion : boundary) piece.boundary.push_back(own_nodes_.add(portion.item));
  Edges members = decomposition_.edges_of({branch});
  std::ranges::reverse(members);
  std::vector<Edge> edges;
  for (const EdgeIndex e : members) {
    const Edge& edge = graph_.edge(e);
    edges.push_back({own_nodes_.add(edge.from), own_nodes_.add(edge.to), remaining_[e]});
  }
  piece.nodes = own_nodes_.items();
  own_nodes_.clear();
  const auto node_count = static_cast<NodeIndex>(piece.nodes.size());
  piece.graph = Graph(node_count, edges);
  // A ball grows by at most 2 along each edge.
  if (2 * static_cast<Weight>(edges.size()) < alpha_) return piece;

  const std::vector<Weight> distance = Dijkstra(piece.graph, piece.boundary).distances();
  piece.radius = dense_radius(piece.graph, distance, alpha_);
  if (piece.radius == 0) return piece;
  const auto covered = [&](NodeIndex end) {
    return std::max<Weight>(0, piece.radius - distance[end]);
  };
  for (std::size_t i = 0; i < edges.size(); ++i) {
    Edge& edge = edges[i];
    edge.weight = std::max<Weight>(0, edge.weight - covered(edge.from) - covered(edge.to));
    remaining_[members[i]] = edge.weight;
  }
  piece.graph = Graph(node_count, std::move(edges));
  return piece;
}

}  // namespace congest::detail::planar
