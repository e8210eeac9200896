// One run outside a sweep. The command line, Python and run_protocol() all go through this.

#pragma once

#include <functional>
#include <optional>

#include <congest/experiments/runs/instance_runner.hpp>
#include <congest/experiments/runs/output/trace.hpp>
#include <congest/experiments/runs/run_options.hpp>

namespace congest::detail::experiments {

// Call start(), then finish(). They are separate so that Python can choose a thread for each.
class SingleRun {
 public:
  // Checks the request, and finds its oracle in `catalog`. Throws InputError.
  SingleRun(const Algorithm& algorithm, const RunRequest& asked, const Catalog& catalog);

  // Runs the oracle and opens the trace. With `for_record`, it also asks for what only a record
  // needs: the file's hash and the answer. Throws InputError.
  void start(Source source, bool for_record);
  // Loads and measures the graph now, which finish() would do otherwise.
  void load_early();
  // Runs and verifies the algorithm. A failure is kept in the result, which lives as long as this.
  // It adds the notes of all steps to `notes`.
  const Result& finish(Notes& notes,
                       std::function<void(const SimulationOptions::Progress&)> on_progress = {});

  // The checked request. start() sets its source.
  [[nodiscard]] const Request& request() const { return checked_.request; }

 private:
  CheckedRequest checked_;
  bool oracle_may_outlast_limit_;  // The user has set a time limit, but none for the oracle.
  std::optional<InstanceRunner> runner_;
  std::optional<Bracket> bracket_;
  std::optional<TraceWriter> trace_;
  Result result_;
};

}  // namespace congest::detail::experiments
