// Contracts a light set of edges, so that what is left has branchwidth O(p).
//
// The edges between two levels of a breadth-first search of the dual form cycles. Every p-th level
// is a class, and contracting a class leaves pieces of depth p that meet at single nodes.
// Klein, "A linear-time approximation scheme for planar weighted TSP".

#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include <congest/oracles/planar/spanner/spanner.hpp>
#include <congest/support/random.hpp>

namespace congest::detail::planar {

struct Thinned {
  // Nodes keep their indices, and a contracted set is named by one of its nodes. Lengths are
  // positive.
  Graph graph;
  std::vector<Pair> pairs;
  // These two list edges of the graph that the skeleton was made from.
  std::vector<Edges> paths;  // For each edge of `graph`.
  Edges contracted;          // The class, and all edges of length 0.
  Plane with_loops;  // The edges of `graph`, and then the loops, which keep the pieces apart.
  std::uint32_t classes = 0;
};

// Contracts the lightest of `classes` classes. If their number is not given, it is the least for
// which that class weighs at most `allowance`.
Thinned thin(const Skeleton& skeleton, std::optional<std::uint32_t> classes, Weight allowance,
             Random& random);

}  // namespace congest::detail::planar
