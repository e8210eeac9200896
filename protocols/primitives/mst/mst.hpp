// Minimum spanning forests of the open links. Each block returns the node's ports in the forest,
// and all nodes return in the same round. The blocks close links that they no longer need.

#pragma once

#include <cstdint>
#include <vector>

#include <congest/protocols/primitives/links.hpp>

namespace congest {

// Pass this as k to let the block choose the size of the fragments.
inline constexpr std::uint32_t kAutomaticSize = 0;

// Controlled GHS up to fragments of k nodes, by default sqrt(n), and then the pipeline.
// O(D + sqrt(n) log* n) rounds, O(m log n + n^1.5) messages.
// Kutten and Peleg, "Fast distributed construction of small k-dominating sets and applications",
// which improves the O(D + n^0.614) rounds of Garay, Kutten and Peleg, "A sublinear time
// distributed algorithm for minimum-weight spanning trees".
Task<PortSet> gkp_mst(Node& node, const Tree& bfs, Links& links, std::uint32_t k = kAutomaticSize);

// Only the pipeline of gkp_mst, starting from single nodes. O(D + n) rounds, O(m + n^2) messages.
inline Task<PortSet> pipeline_mst(Node& node, const Tree& bfs, Links& links) {
  return gkp_mst(node, bfs, links, 1);
}

// The pipeline on f given fragments, in O(D + f) rounds. `tree` holds the node's links that are
// known to be in the forest. These links must connect all nodes with the same `fragment`, and every
// open link must hold the fragment of its far end.
Task<PortSet> complete_mst(Node& node, const Tree& bfs, const Links& links, NodeId fragment,
                           PortSet tree);

// Controlled GHS, by default up to the larger of sqrt(n) and the height, and then Boruvka phases.
// O((D + sqrt(n)) log n) rounds, O(m log n + n log n log* n) messages.
// Elkin, "A simple deterministic distributed MST algorithm, with near-optimal time and message
// complexities".
Task<PortSet> elkin_mst(Node& node, const Tree& bfs, Links& links,
                        std::uint32_t k = kAutomaticSize);

// Merges fragments of any diameter. O(n log n) rounds, O(m + n log n) messages.
// Gallager, Humblet and Spira, "A distributed algorithm for minimum-weight spanning trees".
Task<PortSet> ghs_mst(Node& node, const Tree& bfs, Links& links);

// What complete_mst starts from.
struct PartialMst {
  NodeId fragment;
  PortSet tree;
};

// Runs GHS until round `end`, and returns two rounds later. If a fragment's new ID has reached only
// some of its nodes by then, it counts as several fragments.
Task<PartialMst> ghs_until(Node& node, Links& links, Round end);

// The minimum spanning forest in the Congested Clique. O(log log n) rounds, O(n^2 log log n)
// messages. Lotker, Patt-Shamir, Pavlov and Peleg, "Minimum-weight spanning tree construction in
// O(log log n) communication rounds".
// Takes the node's own edges, on which both ends must agree. Every node gets the whole forest, and
// all nodes return in the same round.
Task<std::vector<EdgeKey>> clique_mst(Node& node, std::vector<EdgeKey> own);

namespace detail {

// GHS as in its paper, on the input's weights. Levels synchronize the fragments where they meet, so
// the protocol needs neither rounds nor a root.
Task<PortSet> asynchronous_ghs(Node& node);

}  // namespace detail
}  // namespace congest
