// Merges all moats that have touched, in O~(sigma + D) rounds, where sigma = sqrt(min(St, n)).
//
// Small moats merge locally, by phases of Controlled GHS, until few are left. The pipeline does the
// rest. Both follow the order of EdgeKey, so they choose the links that Kruskal's algorithm would.

#pragma once

#include <cstdint>

#include <congest/protocols/forest/group_pruning.hpp>
#include <congest/protocols/primitives/mst/controlled_ghs.hpp>

namespace congest::detail {

// The chosen edges of a moat form rooted trees, called clusters, and bridges between the clusters.
struct Moat {
  Fragment cluster;  // Its ID is the moat's ID, which is the ID of one of the moat's terminals.
  // A moat with bridges has no single tree to communicate on, so it always counts as large.
  bool has_bridges = false;
  NodeVector<Bridge> bridges{};  // The root holds the bridges of all moats.
};

// The two steps of merging, in order. The open links are those on which moats have touched. All
// nodes must give the same `sigma` and the same bound on the `merges`, and return in the same
// round.
Task<> merge_locally(Node& node, const Tree& bfs, Moat& moat, Links& links, std::uint32_t merges,
                     std::uint32_t sigma);
Task<> merge_at_root(Node& node, const Tree& bfs, Moat& moat, const Links& links);

}  // namespace congest::detail
