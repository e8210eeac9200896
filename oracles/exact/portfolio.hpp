// Divides the work among reductions, heuristics, bounds and the exact searches.

#pragma once

#include <cstdint>

#include <congest/oracles/exact/bracket.hpp>

namespace congest::detail::exact {

struct Statistics {
  // The size after the last reduction.
  std::uint64_t nodes = 0;
  std::uint64_t edges = 0;
  std::uint64_t terminals = 0;

  std::uint64_t labels = 0;
  std::uint64_t branches = 0;
};

// Improves the tree and the bound until they meet, or else returns the limit that stopped it. It
// needs a first tree.
std::optional<StopReason> close_bracket(Bracket& bracket, Budget& budget, Statistics& statistics);

}  // namespace congest::detail::exact
