// The checks that verifiers share. Each tests a certificate in the answer instead of solving the
// problem again, and shares no code with the protocols.

#pragma once

#include <fmt/format.h>

#include <cstdint>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <congest/oracles/common/breadth_first.hpp>
#include <congest/oracles/problems/problem.hpp>
#include <congest/support/disjoint_sets.hpp>
#include <congest/support/error.hpp>

namespace congest::detail {

// Throws WrongAnswer. Write reject({.nodes = {v}}, "node {} has no colour", instance.label(v)).
template <class... Values>
[[noreturn]] void reject(AtFault at_fault, fmt::format_string<Values...> fault,
                         Values&&... values) {
  throw WrongAnswer("wrong answer: " + fmt::format(fault, std::forward<Values>(values)...),
                    std::move(at_fault));
}

// Throws WrongAnswer without naming a node or an edge.
template <class... Values>
[[noreturn]] void reject(fmt::format_string<Values...> fault, Values&&... values) {
  reject(AtFault{}, fault, std::forward<Values>(values)...);
}

// Such as "a - b", or "a -> b" for an arc.
std::string edge_label(const Instance& instance, EdgeIndex e);

// Each require_ function rejects the answer unless the condition holds.

void require_value_per_node(const Instance& instance, const Answer& answer);
void require_value(const Instance& instance, const Answer& answer, NodeIndex v,
                   std::uint64_t expected);

// Each node's table has the hops to exactly its nearest `most_sources` sources within `most_hops`.
// Ties go to the lower ID. `is_source` is by node.
void require_hop_tables(const Instance& instance, const Answer& answer,
                        const std::vector<bool>& is_source, std::int64_t most_hops = kNone,
                        std::int64_t most_sources = kNone);

// Each node's value is 0 or 1. Returns the number of nodes with 1.
double require_node_set(const Instance& instance, const Answer& answer);

// For a verified shortest-path forest: each node's value is its distance from its terminal.
void require_distances_as_values(const Instance& instance, const Answer& answer);

// The node whose ID all nodes have as their value. Rejects the answer if there is none.
NodeIndex agreed_leader(const Instance& instance, const Answer& answer);
// The instance's root. Rejects the answer if the root has crashed.
NodeIndex surviving_root(const Instance& instance, const Answer& answer);

// The subgraph that an answer claims.
class Claim {
 public:
  enum class Metric { hops, weights };

  // Rejects an edge that is not in the graph, or that is listed twice.
  Claim(const Instance& instance, std::span<const EdgeIndex> edges);

  [[nodiscard]] bool has(EdgeIndex e) const { return chosen_[e]; }
  [[nodiscard]] std::uint32_t degree(NodeIndex v) const { return degree_[v]; }
  // The distances along the claimed forest, which has one source in each tree.
  [[nodiscard]] std::vector<Weight> distances_from(std::span<const NodeIndex> sources,
                                                   Metric metric) const;

  // The edges contain no cycle. Returns their trees.
  [[nodiscard]] DisjointSets require_forest() const;
  // The edges form one tree, which contains these nodes.
  void require_tree_on(std::span<const NodeIndex> nodes) const;
  void require_spanning_tree() const { require_tree_on(indices_below(graph_.node_count())); }
  // The claimed forest, which spans the graph from these sources, consists of shortest paths.
  void require_least_distances(std::span<const NodeIndex> sources, Metric metric) const;
  // A directed path from each source to its target or, against the arcs, back.
  void require_paths(std::vector<Pair> pairs, Way way = Way::along) const;

  [[noreturn]] void reject_apart(NodeIndex u, NodeIndex v) const;

 private:
  const Instance& instance_;
  const Graph& graph_;
  std::span<const EdgeIndex> edges_;
  std::vector<bool> chosen_;
  std::vector<std::uint32_t> degree_;
};

}  // namespace congest::detail
