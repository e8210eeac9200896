// The steps that several Steiner protocols share. In each, all nodes return in the same round.

#pragma once

#include <array>

#include <congest/protocols/primitives/links.hpp>
#include <congest/protocols/primitives/paths/spf.hpp>

namespace congest::detail {

// A tree whose leaves are sources, and which costs no more than the MST of their distance graph.
// O(S + min(sources, sqrt(n) log* n)) rounds.
Task<PortSet> join_sources(Node& node, const Tree& bfs, bool is_source);

// The MST of the links among the members, pruned to the terminals. It costs no more than any other
// tree on the members. O(D + sqrt(n) log* n) rounds.
Task<PortSet> pruned_mst_of_members(Node& node, const Tree& bfs, bool is_member);

// The two steps of an attempt to refine a tree.
struct TreeMethod {
  // A tree that holds the sources, and may have other leaves.
  Task<PortSet> (*span_sources)(Node& node, const Tree& bfs, bool is_source);
  // The MST of the links whose ends are both members.
  Task<PortSet> (*span_members)(Node& node, const Tree& bfs, bool is_member);
};

// Opens the links whose ends are both members. 1 round.
Task<Links> meet_members(Node& node, bool is_member);

// Makes up to `refinements` attempts to find a cheaper Steiner tree. Returns the cheapest tree.
Task<PortSet> refine(Node& node, const Tree& bfs, PortSet best, const TreeMethod& method);

// Up to two paths, as one node sees them.
struct JoiningPaths {
  std::array<Port, 2> onward;  // The next port of each path from this node, or kNoPort at its end.
  unsigned here;  // A bit for each path that has reached this node and is not yet forwarded.
};

// Adds the paths to their fragments. A node on a path joins the fragment of the path's first node,
// and its `way` becomes 0 hops long. Any other node updates its `way` if a path is nearer, by
// a Bellman-Ford that goes on from the paths' nodes at the same time. O(S) rounds.
Task<> grow_fragments(Node& node, const Tree& bfs, Region& way, JoiningPaths paths);

}  // namespace congest::detail
