#pragma once

#include <compare>

#include <congest/protocols/primitives/links.hpp>

namespace congest::detail {

// An edge between two fragments on its way to the root. Six words.
struct Candidate {
  EdgeKey key;
  NodeId from;
  NodeId to;
  Address address;  // The node that waits for the root's answer.

  auto operator<=>(const Candidate&) const = default;
};

// The node's open links into other fragments. Only the end with the lower ID reports an edge.
NodeVector<Candidate> own_candidates(const Node& node, const Tree& bfs, const Links& links,
                                     NodeId fragment);

}  // namespace congest::detail
