// Walks through a search's space, and keeps the instance on which the algorithm does worst.

#pragma once

#include <congest/experiments/search/score.hpp>

namespace congest::detail::experiments {

struct Candidate {
  Instance instance{};
  Trial trial{};
};

// Why a search ended.
struct SearchEnd {
  const char* name;  // In the record.
  const char* text;  // A sentence that the number of runs completes.
};

struct Exploration {
  Candidate worst;
  SearchEnd end;
  std::uint64_t steps;
  bool stalled;      // The last run was stopped after taking far longer than the others.
  bool interrupted;  // Ctrl-C was pressed, perhaps during the shrinking.
};

// Searches until a limit is reached or a run fails. A failing instance is then shrunk. Throws if
// the first instance cannot be run, or if no run has a value for the aim.
Exploration explore(const SearchRequest& asked, bool shows_progress);

}  // namespace congest::detail::experiments
