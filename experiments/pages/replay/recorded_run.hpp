// A run with its outcome, from which its scene is made.

#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include <congest/experiments/pages/replay/recording.hpp>
#include <congest/experiments/runs/judging/judgement.hpp>
#include <congest/experiments/runs/request.hpp>

namespace congest::detail::analysis::pages {

struct RecordedRun {
  const Algorithm& protocol;  // Or a solver, whose outcome has only edges and values.
  Instance instance;
  Parameters parameters{};
  Recording recording{instance.graph};
  std::vector<std::string> facts{};  // The graph, the seed, and the parameters that were set.
  std::optional<Outcome> outcome{};
  experiments::Judgement judgement{};
  std::string error{};
  bool met_limit = false;
  bool is_optimal = false;  // A solver has proven its answer optimal.
  // Another solver's answer on the same graph, with a title such as "steiner-exact: cost 17".
  std::string oracle_title{};
  std::vector<Edge> oracle_edges{};
  ProblemSpec::Legend legend = protocol.problem->legend;  // The terms for the key.
  // If a solver's moves are shown as rounds: a caption for each round from 0.
  std::vector<std::string> captions{};

  [[nodiscard]] Round last_round() const {
    return std::max(recording.rounds.empty() ? 0 : recording.rounds.back(),
                    outcome ? outcome->rounds : 0);
  }

  // The edges of the answer. Empty if the run has no outcome.
  [[nodiscard]] std::vector<Edge> answer() const;
  // The error, or why the answer is wrong under faults. Empty if the run succeeded.
  [[nodiscard]] const std::string& trouble() const {
    return error.empty() ? judgement.fault : error;
  }
  // Such as "Problem: mst". Empty unless the algorithm has a problem with a name of its own.
  [[nodiscard]] std::string problem_text() const;
  // Such as "Verified" or "Wrong under faults". Empty for a run that has no outcome.
  [[nodiscard]] std::string verdict() const;
  // Such as "cost 17, optimal". Empty unless the answer was accepted, and has a cost.
  [[nodiscard]] std::string cost() const;
};

// Runs the protocol or solver, and judges its answer. Throws only InputError and ReplayTooLarge.
RecordedRun record_run(const Algorithm& algorithm, Instance instance, SimulationOptions options,
                       const std::string& topology);

// Adds the verified answer of the request's oracle on the instance as it was loaded.
void ask_oracle(RecordedRun& run, const experiments::Request& request, const Instance& loaded);

// Records the moves of a solution of `scss` or `dsn` as rounds.
void play_moves(RecordedRun& run, const Solution& solution);

}  // namespace congest::detail::analysis::pages
