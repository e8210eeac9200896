// The shortest forest whose configuration is simple in every branch of a decomposition.
//
// A branch's table comes from the demand-consistent pairs of its children's entries. An entry that
// is not simple is replaced by its finest simple coarsenings, which require the outside to connect
// more. By Theorem 4.1 that costs little if alpha, beta and gamma are the paper's. A table that
// exceeds its limit is cut, and then the result is only known to be no longer than the guide, which
// is a known feasible forest.
// Eisenstat, Klein and Mathieu, sections 4.2 and 4.5.

#pragma once

#include <cstdint>
#include <span>

#include <congest/oracles/common/budget.hpp>
#include <congest/oracles/planar/branches/decomposition.hpp>

namespace congest::detail::planar {

inline constexpr std::uint32_t kNoTableLimit = kNone;

struct ProgramSettings {
  Weight alpha;
  int fineness;  // beta is 2^-fineness.
  std::uint32_t gamma;
  std::uint32_t table_limit;
};

struct ProgramResult {
  Edges forest;
  std::uint32_t largest_table = 0;
  std::uint32_t tables_cut = 0;
  std::uint64_t pairs_tried = 0;
  std::uint32_t balls_contracted = 0;
  std::uint32_t region_covers = 0;
  std::uint64_t coarsened = 0;  // Configurations that were not simple.
};

// Lengths are positive. `guide` is a minimal forest that connects the pairs.
ProgramResult run_dynamic_program(const Graph& graph, std::span<const Pair> pairs,
                                  const Decomposition& decomposition, const Edges& guide,
                                  const ProgramSettings& settings, const Budget& budget = {});

}  // namespace congest::detail::planar
