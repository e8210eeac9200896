// Contracts the dense ball around the boundary of each branch, from the bottom up, so that what is
// left of a branch grows by less than alpha for each unit of distance from its boundary.
//
// The paper cuts edges into pieces of length 1. Here each edge stores its remaining length, and a
// ball subtracts the length that it covers from each end.
// Eisenstat, Klein and Mathieu, section 4.3.

#pragma once

#include <cstdint>
#include <vector>

#include <congest/oracles/planar/branches/decomposition.hpp>

namespace congest::detail::planar {

// The paper's C / B^C. Contracted edges remain, with length 0.
struct Piece {
  Graph graph;
  std::vector<NodeIndex> nodes;     // In the whole graph.
  std::vector<NodeIndex> boundary;  // Indices in the piece. These nodes come first.
  Weight radius = 0;                // rho^C
};

class Contraction {
 public:
  // Keeps references to the graph and the decomposition.
  Contraction(const Graph& graph, const Decomposition& decomposition, Weight alpha);

  // Call it once for each branch, children first.
  Piece contract(Branch branch, const Portions& boundary);

 private:
  const Graph& graph_;
  const Decomposition& decomposition_;
  Weight alpha_;
  std::vector<Weight> remaining_;
  Numbering own_nodes_;  // Empty between uses.
};

}  // namespace congest::detail::planar
