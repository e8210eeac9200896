// Grows moats around the active vertices of a graph whose edges are contracted as they get tight.
//
// A vertex's category is active or inactive. Each edge is oriented, and lies in its head's heap for
// the category of its tail. A vertex that changes category moves its two heaps whole and its
// outgoing edges one by one. Brodal and Fagerberg's rule keeps the outgoing edges few: a vertex
// with too many reverses them all. So a planar graph takes O(n log n) heap operations in all. On
// other graphs the limit rises as needed.
// Eisenstat, Klein and Mathieu, "An efficient polynomial-time approximation scheme for Steiner
// forest in planar graphs", section 3.4.

#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include <congest/oracles/common/heap.hpp>
#include <congest/oracles/planar/spanner/mergeable_heaps.hpp>
#include <congest/topologies/graph.hpp>

namespace congest::detail::planar {

// The unit of time is half a unit of weight. If vertices become active only at time 0 or by being
// contracted with an active one, every edge gets tight at a whole time.
class Bicategories {
 public:
  struct Event {
    Weight time;
    EdgeIndex edge;
  };

  Bicategories(const Graph& graph, const std::vector<bool>& active);

  // The vertex that now contains a node; vertices are named by one of their nodes.
  NodeIndex vertex_of(NodeIndex node);
  [[nodiscard]] bool active(NodeIndex vertex) const { return vertices_[vertex].active; }
  [[nodiscard]] Weight now() const { return now_; }
  [[nodiscard]] std::uint32_t out_degree_limit() const { return limit_; }
  [[nodiscard]] std::uint32_t out_degree(NodeIndex vertex) const {
    return vertices_[vertex].out_degree;
  }

  // FindMin, over the bicategories with an active end: the next edge to get tight.
  [[nodiscard]] std::optional<Event> next_tight() const;
  // DecreaseCost, for all bicategories at once. `time` must not be after next_tight().
  void advance_to(Weight time) { now_ = time; }
  void deactivate(NodeIndex vertex);
  // Returns the new vertex, which keeps the name of one of the two.
  NodeIndex contract(EdgeIndex edge, bool active);

 private:
  // An edge's slot in `links_` and `heaps_`. An edge gets a slot when a moat reaches one of its
  // ends, and loses it when it becomes a loop or a costlier parallel edge. Reusing slots keeps them
  // in the cache.
  using Link = std::uint32_t;

  struct Vertex {
    // The sum of `load` from a node up to its root, plus the time if the root is active, is the
    // total width of the moats around the node.
    Weight load = 0;
    NodeIndex parent = kNoNode;
    std::array<Link, 2> incoming{kNone, kNone};  // Heaps, by the category of the tail.
    Link first_out = kNone;
    std::uint32_t out_degree = 0;
    std::uint8_t rank = 0;
    bool active = false;
    bool reached = false;
  };
  struct Oriented {
    Weight length;
    NodeIndex tail;
    NodeIndex head;
    EdgeIndex edge;
    Link next_out = kNone;
  };
  struct Outgoing {
    NodeIndex head;
    Weight cost;
    Link link;

    auto operator<=>(const Outgoing&) const = default;
  };

  // How fast the costs of a bicategory fall. A key is a cost plus this times the time.
  static int rate(bool head_active, bool tail_active) {
    return int{head_active} + int{tail_active};
  }

  Weight load(NodeIndex node);
  Weight cost(Link link);
  void reach(NodeIndex node);
  void recategorize(NodeIndex vertex, bool active, NodeIndex partner);
  void insert_edge(Link link, NodeIndex head, bool tail_active);
  void remove_edge(Link link, NodeIndex head, bool tail_active);
  void update_key(NodeIndex vertex, bool tail_active);
  void withdraw(NodeIndex vertex);
  void link_out(NodeIndex vertex, Link link);
  void take_outgoing(NodeIndex vertex);
  void keep_simple(NodeIndex vertex);
  void reorient();

  const Graph& graph_;
  std::vector<Vertex> vertices_;
  std::vector<Oriented> links_;
  std::vector<Link> free_links_;
  MergeableHeaps heaps_;
  // The incoming heaps with one active end, and those with two.
  std::array<AddressableHeap, 2> by_rate_;
  Weight now_ = 0;

  std::uint32_t limit_ = 8;
  std::uint64_t reversals_ = 0;  // Edge reversals since the limit last rose.
  std::vector<NodeIndex> overfull_;
  std::vector<Outgoing> taken_;
};

}  // namespace congest::detail::planar
