#include <congest/experiments/runs/judging/oracle_fit.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include <congest/oracles/problems/preparation.hpp>
#include <congest/support/bundled_names.hpp>
#include <congest/support/error.hpp>
#include <congest/topologies/loading/random_inputs.hpp>

namespace congest::detail::experiments {
namespace {

[[noreturn]] void refuse_oracle(const Algorithm& oracle, const AnyProblem& problem,
                                std::string_view where) {
  throw InputError(
      fmt::format("the oracle {} solves {}, whose optimum{} is not that of {}", oracle.name,
                  oracle.problem->name, where, problem->name),
      problem == Problem::custom
          ? "if the two optima are the same, list this solver in your problem's oracles"
          : fmt::format("give the oracle auto, which is {}", problem->oracles.at(0)));
}

// Refuses a solver that would clearly see another instance than the user's problem that lists it.
void refuse_other_view(const Instance& loaded, const AnyProblem& problem, const Algorithm& oracle,
                       const Instance& of_oracle) {
  if (loaded.graph.directed() && !problem->directed && of_oracle.graph.directed()) {
    throw InputError(fmt::format("the oracle {} follows arcs, but {} makes this graph undirected",
                                 oracle.name, problem->name),
                     "declare the problem as directed, or give --undirected");
  }
  if (has_node_weights(of_oracle) && !problem->cost && problem->rules.paid_nodes == nullptr) {
    throw InputError(fmt::format("the oracle {} counts node weights, but the cost of {} does not",
                                 oracle.name, problem->name),
                     "give the problem a cost that counts them, or give --ignore node-weights");
  }
}

}  // namespace

bool generalizes(const AnyProblem& wider, const AnyProblem& problem) {
  return wider == problem || std::ranges::count(wider->rules.special_cases, Problem(problem),
                                                &SpecialCase::problem) > 0;
}

bool fits_every_instance(const AnyProblem& problem, const Algorithm& oracle) {
  // By listing a solver, a user's problem says that the two have the same optimum.
  const auto is_oracle = [&](const std::string& name) {
    return name == oracle.name || name == bundled_name(oracle.name);
  };
  return generalizes(oracle.problem, problem) ||
         (problem == Problem::custom && std::ranges::any_of(problem->oracles, is_oracle));
}

void check_oracle_fits(const AnyProblem& problem, const Algorithm& oracle) {
  const auto is_solved = [&](const SpecialCase& special) {
    return generalizes(oracle.problem, special.problem);
  };
  if (!fits_every_instance(problem, oracle) &&
      std::ranges::none_of(problem->rules.special_cases, is_solved)) {
    refuse_oracle(oracle, problem, "");
  }
}

AnyProblem question_for(const Instance& loaded, const AnyProblem& problem,
                        const Algorithm& oracle) {
  for (const auto& [special, holds] : problem->rules.special_cases) {
    if (generalizes(oracle.problem, special) && holds(loaded)) return special;
  }
  if (!fits_every_instance(problem, oracle)) refuse_oracle(oracle, problem, " on this instance");
  return problem;
}

Instance prepare_question(const Instance& loaded, const AnyProblem& question,
                          const Algorithm& oracle, Notes& notes) {
  Instance instance = prepare_instance(loaded, question, notes);
  if (question == oracle.problem) return instance;
  // An arborescence would have to reach its root, which a Steiner tree need not.
  const bool is_own = question == Problem::custom;
  if (is_own ? !loaded.root : question == Problem::steiner_tree && !root_is_terminal(instance)) {
    instance.root.reset();
  }
  Notes of_reduction;
  instance = prepare_instance(std::move(instance), oracle.problem, of_reduction);
  if (is_own) refuse_other_view(loaded, question, oracle, instance);
  return instance;
}

bool known_optimum_holds(const Input& input, const Instance& loaded, const AnyProblem& problem) {
  if (!input.known || differs_from_input(loaded) || redraws_instance(input.options)) return false;
  return problem->rules.is_own_problem == nullptr || problem->rules.is_own_problem(loaded);
}

}  // namespace congest::detail::experiments
