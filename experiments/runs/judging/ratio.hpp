// The ratios that follow from bounds on the optimum.

#pragma once

#include <string>

#include <congest/experiments/runs/result.hpp>

namespace congest::detail::experiments {

// Throws InputError with this remedy unless the algorithm's problem has a ratio.
void require_ratio(const Algorithm& algorithm, const std::string& remedy);

// Converts the result of a problem's optimum function. Throws RunError if no cost fits the bounds.
Bracket bracket_from(const OptimumBounds& bounds, const Instance& instance);

// Gives an accepted and measured result its guarantee, and its ratios if it has a bracket. Throws
// RunError if its cost is below a proven lower bound or above the guarantee.
void rate(const Algorithm& algorithm, Result& result);

}  // namespace congest::detail::experiments
