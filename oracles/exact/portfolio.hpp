// Divides the work among reductions, heuristics, bounds and the exact searches.

#pragma once

#include <congest/oracles/common/budget.hpp>
#include <congest/oracles/common/forests.hpp>

namespace congest::detail::exact {

// The best tree and the best lower bound that a run found.
struct TreeResult {
  Edges edges{};
  Weight lower = 0;
  std::optional<StopReason> stopped_by{};  // Empty if the tree is proven to be optimal.

  // The size after the last reduction.
  std::uint64_t reduced_nodes = 0;
  std::uint64_t reduced_edges = 0;
  std::uint64_t reduced_terminals = 0;

  std::uint64_t labels = 0;
  std::uint64_t branches = 0;
};

// Improves a tree and a bound until they meet, for at most `steps`, or until a limit. The first
// tree is found whatever the limits, so there is always an answer.
TreeResult solve_tree(const Graph& graph, std::span<const NodeIndex> terminals, Steps steps,
                      Budget& budget);

}  // namespace congest::detail::exact
