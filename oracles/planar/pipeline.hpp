// One pass of the scheme: clustering, spanner, thinning, branch decomposition, dynamic program and
// lifting, with a bound on the error that each stage adds.

#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include <congest/oracles/common/stage_clock.hpp>
#include <congest/oracles/planar/settings.hpp>
#include <congest/oracles/solver.hpp>

namespace congest::detail::planar {

// What the passes so far have found.
struct Progress {
  Edges forest;  // A minimal forest, with sorted edges.
  Weight lower_bound = 0;
  std::string bound_source = "primal_dual";
  // The best ratio that the paper's theorems prove for the parameters of a pass. They prove none if
  // a brick had too few portals, or a table was cut.
  double proven_ratio = std::numeric_limits<double>::infinity();
  std::uint32_t passes = 0;
  std::uint32_t best_pass = 0;
  std::uint64_t work = 0;
  Detail::Map figures{};  // Of the best pass, or of the last pass if none lowered the cost.

  // Takes the bound if it is the best so far.
  void raise_bound(Weight bound, const char* source) {
    if (bound <= lower_bound) return;
    lower_bound = bound;
    bound_source = source;
  }
};

// The pairs have distinct ends, and the lower bound is positive. At a limit it throws, and leaves
// `progress` unchanged.
void run_pass(const Plane& plane, std::span<const Pair> pairs, Progress& progress,
              const Settings& settings, Random& random, const Budget& budget, StageClock& clock);

}  // namespace congest::detail::planar
