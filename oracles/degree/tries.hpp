// What the two rounding algorithms share: the best of several seeded tries.

#pragma once

#include <cstdint>
#include <optional>
#include <utility>

#include <congest/oracles/degree/rooted_digraph.hpp>
#include <congest/oracles/solver.hpp>
#include <congest/support/random.hpp>

namespace congest::detail::degree {

// A rounding reaches each demand with probability Omega(1 / log n), so only a broken LP solution
// can need this many.
inline constexpr int kMostRoundings = 100'000;

struct Try {
  PricedTree tree{};
  int roundings = 0;  // The number of roundings in the union.
};

// The declaration of the parameter `tries`.
inline ParameterSpec tries_parameter() {
  return {
      .name = "tries",
      .fallback = "32",
      .help =
          "number of random attempts; keeps the least degree violation, and then the least cost",
      .minimum = 1,
      .maximum = 1e6};
}

// Makes at least one try. Adds the number made, and the best one's roundings, to the details.
template <class MakeTry>
PricedTree best_of_tries(const SolverOptions& options, const Budget& budget, Solution& solution,
                         const MakeTry& make_try) {
  Try best;
  std::int64_t made = 0;
  do {
    Random random(derive_seed(options.seed, static_cast<std::uint64_t>(made)));
    Try next = make_try(random);
    if (next.tree.better_than(best.tree)) best = std::move(next);
  } while (++made < options.parameters.integer("tries") && !budget.deadline().passed());
  if (made < options.parameters.integer("tries") && !solution.stopped_by)
    note_stop(solution, StopReason::time_limit);
  solution.details.emplace_back("tries", Detail::count(made));
  solution.details.emplace_back("roundings", Detail::count(best.roundings));
  return std::move(best.tree);
}

}  // namespace congest::detail::degree
