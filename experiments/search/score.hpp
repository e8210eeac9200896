// Scores the runs of a search.

#pragma once

#include <cmath>
#include <cstdint>
#include <optional>

#include <congest/experiments/runs/result.hpp>
#include <congest/experiments/search/search_request.hpp>

namespace congest::detail::experiments {

struct Trial {
  double value = NAN;  // Of the aim. NaN if the run does not count.
  Ending ending{};
  std::optional<ErrorKind> failure{};  // Set if the algorithm is at fault.
  std::optional<Bracket> bracket{};
  std::uint64_t outcome = 0;  // Equal for runs with the same messages and cost.
};

// What the search learns from one run.
Trial score_run(const SearchRequest& asked, const Result& result);

}  // namespace congest::detail::experiments
