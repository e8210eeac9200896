// Which oracle can judge which problem. An oracle is only ever asked for the optimum of the judged
// algorithm's problem, or of a special case that has the same optimum on this instance.

#pragma once

#include <congest/experiments/runs/request.hpp>

namespace congest::detail::experiments {

// Whether a solver for `wider` also solves every instance of `problem`.
bool generalizes(const AnyProblem& wider, const AnyProblem& problem);

// Whether the oracle can judge `problem` on every instance.
bool fits_every_instance(const AnyProblem& problem, const Algorithm& oracle);

// Throws InputError unless the oracle can judge `problem` on at least some instances.
void check_oracle_fits(const AnyProblem& problem, const Algorithm& oracle);

// The problem that the oracle must solve to get the optimum of `problem` on the loaded instance.
// Throws InputError if there is none.
AnyProblem question_for(const Instance& loaded, const AnyProblem& problem, const Algorithm& oracle);

// Prepares the loaded instance for `question`, in the form that the oracle's own problem needs.
Instance prepare_question(const Instance& loaded, const AnyProblem& question,
                          const Algorithm& oracle, Notes& notes);

// Whether the input has a published optimum that applies to `problem` on the loaded instance.
bool known_optimum_holds(const Input& input, const Instance& loaded, const AnyProblem& problem);

}  // namespace congest::detail::experiments
