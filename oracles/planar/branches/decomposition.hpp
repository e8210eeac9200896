// Branch decompositions: binary trees whose leaves are a graph's edges. The paper calls the edges
// under a tree node a cluster; here they are a branch, since PC-clustering has clusters too.

#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include <congest/oracles/common/edge_sets.hpp>
#include <congest/oracles/planar/plane.hpp>
#include <congest/support/random.hpp>

namespace congest::detail::planar {

// Branch e is edge e alone. Later branches each join two earlier ones, and the last is the root.
using Branch = std::uint32_t;

class Decomposition : public EdgeSets {
 public:
  using EdgeSets::EdgeSets;

  // The number of edges in each branch.
  [[nodiscard]] std::vector<std::uint32_t> edge_counts() const;
  // The most branches that contain one edge.
  [[nodiscard]] std::uint32_t height() const;
  // The most nodes that have edges both in a branch and outside it.
  [[nodiscard]] std::uint32_t width(const Graph& graph) const;
};

// An item that is partly inside a branch: a node with some of its edges, or a group with some of
// its terminals. Lists of portions are sorted by item.
struct Portion {
  std::uint32_t item;
  std::uint32_t inside;
  std::uint32_t total;
};
using Portions = std::vector<Portion>;

// kNone if the item is not listed.
inline std::uint32_t index_of(const Portions& portions, std::uint32_t item) {
  return place_in(portions, item, &Portion::item);
}
// Merges the lists, and drops the items that are completely inside the two branches together.
Portions unfinished(const Portions& a, const Portions& b);
Portions ends_of(const Graph& graph, EdgeIndex edge);

// Has width O(p) after thinning. It builds a breadth-first tree on the nodes and faces, whose edges
// are the corners. The unused corners join the graph's edges in a second tree, the cotree. Paths of
// the first tree enclose each subtree of the cotree. The plane's edges from index `leaves` on are
// loops, and are left out.
Decomposition decompose_by_cotree(const Plane& plane, EdgeIndex leaves, Random& random);

// Has no guarantee, but is usually narrower. It repeatedly joins all branches at one node, and
// chooses the node that gives the smallest boundary.
Decomposition decompose_by_elimination(const Graph& graph, Random& random);

}  // namespace congest::detail::planar
