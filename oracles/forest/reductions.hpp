// Shrinks an instance without changing its optimum, and splits it into independent parts.

#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include <congest/oracles/common/budget.hpp>
#include <congest/oracles/common/edge_sets.hpp>
#include <congest/oracles/common/forests.hpp>

namespace congest::detail::forest {

struct Part {
  Graph graph;
  std::vector<Pair> pairs;
  std::vector<std::uint32_t> origins;  // By edge: the path of the input that it replaces.
};

// The biconnected components that some pair must cross, whose pairs are the nodes where those paths
// enter and leave.
std::vector<Part> blocks_of(const Part& whole, Budget& budget);

class Reduction {
 public:
  // `upper` is the weight of some feasible forest.
  Reduction(const Graph& graph, std::span<const Pair> pairs, Weight upper, Budget& budget);

  // Each is biconnected, and has positive weights and at least one pair.
  [[nodiscard]] const std::vector<Part>& parts() const { return parts_; }
  // Edges of the input. Together with optimal forests of all parts, they contain an optimal forest.
  [[nodiscard]] const Edges& fixed() const { return fixed_; }

  // Appends to `into` the input's edges that correspond to a part's edges.
  void expand(const Part& part, const Edges& edges, Edges& into) const {
    append(into, paths_.edges_of(looked_up(part.origins, edges)));
  }

 private:
  Part without_free_edges(const Graph& graph, std::span<const Pair> pairs, Weight upper);
  [[nodiscard]] Part without_long_edges(const Part& part) const;
  Part without_chains(const Part& part);

  Budget& budget_;
  Lease lease_;
  EdgeSets paths_;  // Of the input's edges.
  std::vector<Part> parts_;
  Edges fixed_;
};

}  // namespace congest::detail::forest
