// Keeps those edges of a forest that lie between two nodes of one group.
// O(H + f + k + D) rounds, for clusters of height H, f bridges between them, and k groups.
//
// Each tree's nodes are numbered so that every subtree is an interval. An edge is needed if a group
// with a node below the edge has its smallest or largest number outside that interval. This is how
// Tarjan finds bridges, in "A note on finding the bridges of a graph". A tree may be too deep to
// traverse, so its clusters work in parallel, and the root handles the bridges between them.

#pragma once

#include <congest/protocols/primitives/links.hpp>

namespace congest::detail {

// A link between two clusters, from the node at `address`. Bridges are numbered from 0.
struct Bridge {
  Address address;
  NodeId neighbour;
  std::uint32_t number;
};

// The forest consists of the clusters, and of the `bridges` that the root passes. Each group must
// be inside one tree. At least one end of each kept edge returns it. All nodes return in the same
// round.
Task<PortSet> prune_to_groups(Node& node, const Tree& bfs, const Links& links,
                              const TreeLinks& cluster, NodeVector<Bridge> bridges);

}  // namespace congest::detail
