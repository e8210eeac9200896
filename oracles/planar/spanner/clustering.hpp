// Splits the pairs among trees that can be solved separately, each in a subgraph of its own.
//
// Each tree of a first forest gets energy in proportion to its length, and spends it on growing a
// moat. Moats that meet pool their energy. A vertex that has no energy left is a zombie for a
// while, and an edge that reaches it by then is never pruned. So a subgraph is nested in another
// only if it died much sooner, and each edge lies in O(log n) of them.
// Eisenstat, Klein and Mathieu, sections 3.1 to 3.3.

#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include <congest/oracles/common/budget.hpp>
#include <congest/oracles/common/forests.hpp>

namespace congest::detail::planar {

// The paper's delta: a vertex that dies at time t is a zombie until (1 + delta) t.
inline constexpr Weight kZombieShare = 1;

// The outcome of the paper's Figure 2.
struct Moats {
  struct Isolated {       // A dead vertex that no edge of the forest leaves.
    std::uint32_t first;  // Its nodes are order[first .. first + size).
    std::uint32_t size;
  };

  Edges forest;
  std::vector<NodeIndex> order;
  std::vector<Isolated> isolated;
  std::vector<std::uint32_t> owner;  // The smallest isolated vertex that contains each node.
};

// The forest `joined` is contracted first, and is part of the result.
Moats grow_moats(const Graph& graph, std::span<const Weight> energy,
                 std::span<const EdgeIndex> joined, const Budget& budget = {});

struct Cluster {
  std::vector<Pair> pairs;
  Edges tree;
  Edges subgraph;
  bool whole_component = true;
};

// Theorem 2.2: the clusters' optima add up to at most 1 + epsilon times the optimum. `forest`
// connects the pairs, which have distinct ends, and `lower_bound` is at most the optimum.
std::vector<Cluster> cluster_pairs(const Graph& graph, std::span<const Pair> pairs,
                                   std::span<const EdgeIndex> forest, Weight lower_bound,
                                   double epsilon, const Budget& budget = {});

}  // namespace congest::detail::planar
