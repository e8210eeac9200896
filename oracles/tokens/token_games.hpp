// Exact solvers for directed graphs with weights on arcs and nodes, in polynomial time for any
// constant number of terminals.
// Feldman and Ruhl, "The directed Steiner network problem is tractable for a constant number of
// terminals".

#pragma once

#include <vector>

#include <congest/oracles/solver.hpp>

namespace congest::detail::tokens {

// The parameters of both solvers.
std::vector<ParameterSpec> game_parameters();

// Both take a prepared instance, in which every path that they need exists.

// A cheapest subgraph in which every terminal reaches every other.
Solution scss(const Instance& instance, const SolverOptions& options);
// A cheapest subgraph in which each pair's source reaches its target.
Solution dsn(const Instance& instance, const SolverOptions& options);

}  // namespace congest::detail::tokens
