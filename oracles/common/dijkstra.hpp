// Dijkstra's algorithm, for many small searches: the time of a search depends only on the nodes
// that it reaches. To use other lengths, call next() and then offer() each neighbour.

#pragma once

#include <type_traits>
#include <utility>
#include <vector>

#include <congest/oracles/common/heap.hpp>

namespace congest::detail {

// Which of two equally near nodes goes first. Either rule gives the same result on every run.
enum class Ties { any, lower_node };

template <Ties kTies, class Distance = Weight>
class BasicDijkstra {
 public:
  explicit BasicDijkstra(NodeIndex node_count, Distance unreached = kUnreachable)
      : unreached_(unreached), distance_(node_count, unreached), parent_(node_count, kNoEdge) {}

  // Runs a complete search from the sources.
  BasicDijkstra(const Graph& graph, std::span<const NodeIndex> sources)
      : BasicDijkstra(graph.node_count()) {
    for (const NodeIndex v : sources) offer(v, 0);
    settle(graph, kUnreachable);
  }

  [[nodiscard]] Distance distance(NodeIndex v) const { return distance_[v]; }
  [[nodiscard]] const std::vector<Distance>& distances() const { return distance_; }
  // The edge by which a node was last queued.
  [[nodiscard]] EdgeIndex parent(NodeIndex v) const { return parent_[v]; }
  [[nodiscard]] const std::vector<EdgeIndex>& parents() const { return parent_; }
  [[nodiscard]] const std::vector<NodeIndex>& reached() const { return reached_; }
  // No queued node is nearer than this.
  [[nodiscard]] Distance radius() const {
    return queue_.empty() ? unreached_ : unpack(queue_.top()).first;
  }

  // Queues v if `distance` improves on its current distance, even if v was scanned before.
  bool offer(NodeIndex v, Distance distance, EdgeIndex parent = kNoEdge) {
    if (distance >= distance_[v]) return false;
    enqueue(v, distance, parent);
    return true;
  }

  // Makes v a source, even if its distance is 0 already.
  void restart_from(NodeIndex v) { enqueue(v, Distance{}, kNoEdge); }

  // Lowers v's distance without queuing it.
  void set_distance(NodeIndex v, Distance distance) {
    if (distance_[v] == unreached_) reached_.push_back(v);
    distance_[v] = distance;
  }

  // Removes and returns the nearest queued node, or kNoNode.
  NodeIndex next() {
    while (!queue_.empty()) {
      const auto [distance, v] = unpack(queue_.pop());
      if (distance == distance_[v]) return v;
    }
    return kNoNode;
  }

  // Forgets the last search, and starts a new one.
  void start_at(NodeIndex source) {
    clear();
    offer(source, Distance{});
  }

  void clear() {
    for (const NodeIndex v : reached_) distance_[v] = unreached_;
    reached_.clear();
    queue_.clear();
  }

  // Offers v's neighbours, using the graph's weights.
  void scan(const Graph& graph, NodeIndex v) {
    for (const auto [to, e] : graph.arcs(v)) offer(to, distance_[v] + graph.weight(e), e);
  }

  // Scans until the distances up to `limit` are final, or the distance of `goal` is final.
  void settle(const Graph& graph, Distance limit, NodeIndex goal = kNoNode) {
    while (radius() < std::min(limit, goal == kNoNode ? unreached_ : distance_[goal])) {
      const auto [distance, v] = unpack(queue_.pop());
      if (distance == distance_[v]) scan(graph, v);
    }
  }

  // Makes sources of v and the nodes on its path, as the shortest-path heuristics do when they add
  // the path to a tree. Calls visit(node, its parent edge) for each that was not at distance 0.
  template <class Visit>
  void add_path_to_sources(const Graph& graph, NodeIndex v, const Visit& visit) {
    while (distance_[v] > 0) {
      const EdgeIndex e = parent_[v];
      visit(v, e);
      restart_from(std::exchange(v, graph.edge(e).other(v)));
    }
  }

  // The edges from a queued node back to its source.
  [[nodiscard]] std::vector<EdgeIndex> path_from(const Graph& graph, NodeIndex v) const {
    std::vector<EdgeIndex> path;
    while (parent_[v] != kNoEdge) v = graph.edge(path.emplace_back(parent_[v])).other(v);
    return path;
  }

 private:
  using Queued = std::pair<Distance, NodeIndex>;
  using Queue =
      std::conditional_t<kTies == Ties::any, MinHeap<NodeIndex, Distance>, KeyHeap<Queued>>;

  static Queued unpack(const typename Queue::Entry& entry) {
    if constexpr (kTies == Ties::any) {
      return {entry.key, entry.item};
    } else {
      return entry.key;
    }
  }

  // Kept out of line so that offer(), which usually returns false, can be inlined.
  [[gnu::noinline]] void enqueue(NodeIndex v, Distance distance, EdgeIndex parent) {
    set_distance(v, distance);
    parent_[v] = parent;
    if constexpr (kTies == Ties::any) {
      queue_.push(distance, v);
    } else {
      queue_.push({distance, v});
    }
  }

  Distance unreached_;
  std::vector<Distance> distance_;
  std::vector<EdgeIndex> parent_;
  std::vector<NodeIndex> reached_;
  Queue queue_;
};

using Dijkstra = BasicDijkstra<Ties::any>;
using OrderedDijkstra = BasicDijkstra<Ties::lower_node>;

}  // namespace congest::detail
