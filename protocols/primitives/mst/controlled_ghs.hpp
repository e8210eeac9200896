// Controlled GHS: MST fragments of more than k / 2 nodes each (or whole components) and depth
// O(k), in O(k log* n) rounds and O(m log k + n log k log* n) messages.
// Kutten and Peleg, "Fast distributed construction of small k-dominating sets and applications";
// in this form, Elkin, "A simple deterministic distributed MST algorithm, with near-optimal time
// and message complexities".

#pragma once

#include <cstdint>

#include <congest/protocols/primitives/links.hpp>

namespace congest {

// A subtree of the MST, as one of its nodes sees it. Its root is its leader.
struct Fragment {
  NodeId id = kNoId;
  TreeLinks tree{};
};

// Grows the fragments from single nodes. All nodes return in the same round, and the `fragment` of
// every open link is then up to date.
Task<Fragment> controlled_ghs(Node& node, Links& links, std::uint32_t k);

// No node is further than this from its fragment's leader.
Round fragment_depth_bound(std::uint32_t k);

namespace detail {

// controlled_ghs() on a view of the links.
Task<Fragment> grow_fragments(Node& node, LinksView links, std::uint32_t k);

// Sends the node's new fragment ID on all open links. The neighbour at port `joined`, which may be
// kNoPort, also learns that this link is now in the MST.
void tell_neighbours(Node& node, LinksView links, NodeId fragment, Port joined);

// Returns k, but at most n. For kAutomaticSize, returns the larger of sqrt(n) and `at_least`.
std::uint32_t fragment_size(const Node& node, std::uint32_t k, std::uint32_t at_least = 1);

}  // namespace detail
}  // namespace congest
