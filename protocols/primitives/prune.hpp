#pragma once

#include <concepts>
#include <utility>

#include <congest/protocols/primitives/tree.hpp>

namespace congest {

// Removes leaves for which `stays` is false, until none is left or round `give_up` has passed. Both
// ends of a link must have it in `tree`. All nodes return in the same round.
// Rounds: the longest removed path, plus O(D). O(n) messages.
Task<PortSet> prune(Node& node, const Tree& bfs, PortSet tree, bool stays, Round give_up = kNever);

// Removes leaves that are not terminals, until none is left.
inline Task<PortSet> prune(Node& node, const Tree& bfs, PortSet tree) {
  return prune(node, bfs, std::move(tree), node.is_terminal());
}

// Gives the same result as prune(), in O(sqrt(n) log* n + D) rounds however long the removed paths
// are. `tree` must have no cycle. O(n log n log* n + D sqrt(n)) messages. Needs 4 words.
Task<PortSet> prune_by_fragments(Node& node, const Tree& bfs, PortSet tree, bool stays);

namespace detail {
Task<TreeLinks> prune_by_parents(Node& node, const Tree& bfs, Port parent, bool stays);
}

// Prunes a forest in which each node knows only the port to its parent, or kNoPort. It keeps the
// path from each node that stays up to its root, and returns the node's links on those paths.
// Rounds: the longest kept path, plus O(D). O(n) messages.
// This overload is a template so that the argument {} still means the empty PortSet.
Task<TreeLinks> prune(Node& node, const Tree& bfs, std::same_as<Port> auto parent, bool stays) {
  return detail::prune_by_parents(node, bfs, parent, stays);
}

}  // namespace congest
