// Returns an optimal Steiner tree or, at a limit, the best tree found and a proven lower bound.

#pragma once

#include <congest/oracles/solver.hpp>

namespace congest::detail {

// Takes an instance of Problem::steiner_tree.
Solution steiner_exact(const Instance& instance, const SolverOptions& options);

}  // namespace congest::detail
