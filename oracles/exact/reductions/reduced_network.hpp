// A Steiner tree instance that reductions shrink, and that can map its edges back to the input.

#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include <congest/oracles/common/budget.hpp>
#include <congest/oracles/common/edge_sets.hpp>
#include <congest/oracles/common/forests.hpp>

namespace congest::detail::exact {

using Tree = std::vector<EdgeIndex>;

// Changes that are applied together. The indices are those before the changes.
struct Edits {
  std::vector<EdgeIndex> removed{};
  std::vector<EdgeIndex> contracted{};  // Added to the solution. The ends become one terminal.
  std::vector<std::array<EdgeIndex, 2>> bypasses{};  // Each path of two edges becomes a new edge.
  std::vector<NodeIndex> required{};                 // New terminals.
};

// Its weights are positive, and it has no loops or parallel edges. Unless decided() is true, it is
// connected.
class ReducedNetwork {
 public:
  // `input` is undirected.
  ReducedNetwork(const Graph& input, std::span<const NodeIndex> terminals, Budget& budget);

  void apply(const Edits& edits, Budget& budget);
  // Removes the sorted edges, but keeps the nodes' indices, so that data about nodes stays valid.
  // Until the next apply(), some nodes may be unreachable from the terminals.
  void thin(std::span<const EdgeIndex> removed, Budget& budget);

  [[nodiscard]] const Graph& graph() const { return graph_; }
  [[nodiscard]] const std::vector<NodeIndex>& terminals() const { return terminals_; }
  [[nodiscard]] bool is_terminal(NodeIndex v) const { return is_terminal_[v] != 0; }
  // A terminal's index in terminals().
  [[nodiscard]] std::uint32_t rank(NodeIndex v) const { return place_in(terminals_, v); }
  [[nodiscard]] bool feasible() const { return feasible_; }
  // Whether reductions have solved the instance, or shown it to be infeasible.
  [[nodiscard]] bool decided() const { return terminals_.size() < 2; }
  // The weight of the contracted edges, which must be added to the weight of a tree.
  [[nodiscard]] Weight fixed_weight() const { return fixed_weight_; }
  // The input's edges for `tree` and the contracted edges. They may repeat or close cycles.
  [[nodiscard]] std::vector<EdgeIndex> expand(std::span<const EdgeIndex> tree) const;

  // The steps of one pass over it, and the memory that it takes.
  [[nodiscard]] Steps size() const { return graph_.node_count() + 2 * Steps{graph_.edge_count()}; }
  [[nodiscard]] Bytes bytes() const {
    return 24 * size() + 8 * (paths_.size() - paths_.leaves() + fixed_.size());
  }

 private:
  struct Link {
    Edge edge;
    std::uint32_t origin;  // In paths_.
  };

  void fix(const Graph& graph, EdgeIndex e);
  void contract(const Graph& graph, const Edges& edges, std::vector<Link> links, Budget& budget);
  void rebuild(std::vector<Link> links, std::span<const NodeIndex> merged_into);
  bool shorten(Budget& budget);
  std::vector<std::uint32_t> peel_leaves(std::vector<bool>& gone);
  std::vector<bool> cut_off_nodes();

  Graph graph_;
  std::vector<NodeIndex> terminals_;
  std::vector<std::uint8_t> is_terminal_;
  EdgeSets paths_;   // Of the input's edges.
  Indices origins_;  // By edge: the path that it replaces.
  Indices fixed_;    // The paths of the contracted edges.
  Weight fixed_weight_ = 0;
  bool feasible_ = true;
  bool thinned_ = false;
};

// Removes the data of the edges that thin() has removed. Each edge has `stride` items.
template <class Item>
void drop_edges(std::vector<Item>& items, std::span<const EdgeIndex> removed,
                std::size_t stride = 1) {
  std::size_t kept = 0;
  for (std::size_t e = 0; e * stride < items.size(); ++e) {
    if (!removed.empty() && removed.front() == e) {
      removed = removed.subspan(1);
      continue;
    }
    for (std::size_t i = 0; i < stride; ++i) items[kept++] = items[e * stride + i];
  }
  items.resize(kept);
}

// The power of two by which the graph's weights can be multiplied to make room for fractions.
Weight finest_scale(const Graph& graph);

}  // namespace congest::detail::exact
