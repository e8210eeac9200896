// The result of one run.

#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include <congest/experiments/catalog.hpp>
#include <congest/experiments/runs/judging/judgement.hpp>
#include <congest/support/error.hpp>

namespace congest::detail::experiments {

// How a piece of work ended.
struct Ending {
  std::optional<ErrorKind> kind{};  // Empty if the work succeeded.
  std::string error{};

  [[nodiscard]] bool ok() const { return !kind; }
  // Whether a limit on time, memory or something else stopped the work.
  [[nodiscard]] bool at_limit() const {
    using enum ErrorKind;
    return kind == time_limit || kind == memory_limit || kind == other_limit;
  }
  // Throws an exception of this kind, unless the work succeeded.
  void throw_if_failed() const;
};

// The ending that corresponds to the current exception. Call this in a catch block.
Ending ending_of_exception();
// The program's exit status: 0 if ok, 2 if the input was refused, 3 at a limit, and else 1.
int exit_status(const Ending& ending);

// The sizes of an instance. The ends of pairs count as terminals. In a Result, the parameters are
// those of the run, with their formulas in n evaluated.
struct Measures : Sizes {
  bool diameters_exact = true;
  bool weights_known = true;  // If false, S comes from placeholder weights and must not be shown.
};

// Proven bounds on an instance's optimum.
struct Bracket {
  Ending ending{};
  bool supplied = false;  // The user gave the bounds, so no solver ran.
  Weight lower = 0;
  std::optional<Weight> upper{};      // The cost of a verified solution within all degree bounds.
  std::uint32_t leaves = 0;           // Of an optimal tree; 0 if none is known.
  std::optional<StopReason> limit{};  // The limit that stopped the oracle, if any.
  double seconds = 0;
};

// Everything that one run produced. A part is empty if the run did not get that far.
struct Result : Judgement {
  Ending ending{};
  const Instance* instance = nullptr;  // As prepared for the problem.
  std::optional<Measures> measures{};
  std::optional<Outcome> outcome{};    // A protocol's.
  std::optional<Solution> solution{};  // A solver's.
  std::vector<bool> side_of_cut{};     // For each node; empty unless a cut is measured.
  std::optional<double> seconds{};
  std::optional<double> setup_seconds{};

  std::optional<Bracket> bracket{};
  std::optional<double> ratio_low{};
  std::optional<double> ratio_high{};
  std::optional<double> guarantee{};

  // Whether there is an answer to show, right or wrong.
  [[nodiscard]] bool has_answer() const { return verdict || !fault.empty(); }
  // The answer's edges, without any that are not in the graph.
  [[nodiscard]] std::vector<EdgeIndex> edges() const;
  // False if the answer was not accepted.
  [[nodiscard]] bool within_degree_bounds() const {
    return verdict && verdict->degree_violation <= 1;
  }
  // Whether a solver's answer meets its own lower bound, on the weights as given.
  [[nodiscard]] bool optimal() const {
    return solution && within_degree_bounds() && verdict->cost <= solution->lower_bound &&
           !instance->changes.rounded();
  }
};

}  // namespace congest::detail::experiments
