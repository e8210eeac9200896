// Returns an optimal Steiner forest or, at a limit, the best forest found and a proven lower bound.

#pragma once

#include <span>

#include <congest/oracles/common/budget.hpp>
#include <congest/oracles/common/forests.hpp>
#include <congest/oracles/forest/goal.hpp>
#include <congest/oracles/solver.hpp>

namespace congest::detail::forest {

struct ForestBracket {
  Edges edges{};
  Weight lower = 0;
  Statistics statistics{};
};

// Takes a forest that joins the pairs, and a bound. Improves both until the goal is met, or else
// returns the limit that stopped it.
std::optional<StopReason> narrow_forest(const Graph& graph, std::span<const Pair> pairs, Goal goal,
                                        ForestBracket& bracket, Budget& budget);

// Takes an instance of Problem::steiner_forest.
Solution solve_forest_exact(const Instance& instance, const SolverOptions& options);

}  // namespace congest::detail::forest
