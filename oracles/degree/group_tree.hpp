// A group Steiner instance on a tree, in the form that the paper assumes: groups are disjoint sets
// of leaves. It builds the LP, and the probabilities with which a point of that LP is rounded.

#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include <congest/oracles/common/budget.hpp>
#include <congest/oracles/common/linear_program.hpp>
#include <congest/support/random.hpp>
#include <congest/topologies/instance.hpp>

namespace congest::detail::degree {

struct GroupTree {
  static constexpr std::uint32_t kNoGroup = kNoNode;

  // An added leaf represents its parent in one group. It is free, and does not count as a child.
  struct Node {
    NodeIndex parent = kNoNode;
    EdgeIndex edge = kNoEdge;  // The instance's edge to the parent; none for an added leaf.
    Weight cost = 0;           // Its own weight and that edge's.
    std::uint32_t bound = 0;
    std::uint32_t group = kNoGroup;
    std::vector<NodeIndex> children{};

    [[nodiscard]] bool is_added() const { return parent != kNoNode && edge == kNoEdge; }
  };

  // The graph is an undirected tree. Throws InputError if a group is empty.
  explicit GroupTree(const Instance& instance);

  // Column v is node v's value. Further columns hold the sums of a group's values below a node.
  [[nodiscard]] LinearProgram program(Budget& budget) const;

  // For each node, the probability x'(node) / x'(parent) that it is kept if its parent is.
  [[nodiscard]] std::vector<double> boosted_chances(std::span<const double> point) const;

  // The nodes of one random subtree.
  [[nodiscard]] std::vector<NodeIndex> round(std::span<const double> chances, Random& random) const;

  // The root is first, and parents come before children. Subtrees without a member are left out.
  std::vector<Node> nodes;
  std::uint32_t group_count;
};

}  // namespace congest::detail::degree
