// congest simulate, solve and repeat.

#include <congest/experiments/runs/single_run.hpp>

#include <fmt/format.h>

#include <congest/experiments/artifacts/repeat.hpp>
#include <congest/experiments/commands/command.hpp>
#include <congest/experiments/commands/result_text.hpp>
#include <congest/experiments/runs/make_record.hpp>
#include <congest/support/words.hpp>

namespace congest::detail::experiments {
namespace {

const Result& finish_with_status(SingleRun& run, Notes& notes) {
  StatusLine status;  // So that a livelock does not look like a hang.
  return run.finish(notes, [&](const auto& state) {
    if (!status.is_due()) return;
    status.show(fmt::format("round {}: {} sent, {} running", grouped_digits(state.round),
                            counted(state.messages, "message"), counted(state.running, "node")));
  });
}

// Returns the exit status.
int print_run(const RunRecord& record, const SingleRun& run, const Result& result, bool as_json) {
  if (as_json) {
    fmt::print("{}\n", record.to_json());
  } else if (result.ending.ok() || !result.fault.empty()) {
    fmt::print("{}", result_text(record, *run.request().run.algorithm, result));
  }
  std::fflush(stdout);
  if (!result.ending.ok()) tell("congest: " + result.ending.error);
  return exit_status(result.ending);
}

int run_and_print(const Algorithm& algorithm, const Arguments& arguments) {
  const bool as_json = arguments.flags.flag("json");
  SingleRun run(algorithm, arguments.run_request(), arguments.catalog);
  run.start(*arguments.graph(), as_json);
  Notes notes;
  const Result& result = finish_with_status(run, notes);
  tell_notes(notes);
  return print_run(make_record(run.request(), result), run, result, as_json);
}

}  // namespace

int perform_simulate(const Arguments& arguments) {
  return run_and_print(arguments.catalog.protocol(arguments.word("PROTOCOL")), arguments);
}

int perform_solve(const Arguments& arguments) {
  return run_and_print(arguments.catalog.solver(arguments.word("SOLVER")), arguments);
}

int perform_repeat(const Arguments& arguments) {
  RepeatedRun repeated({arguments.word("RESULTS"), arguments.word("RUN_ID"), arguments.options},
                       arguments.catalog);
  Notes notes;
  SingleRun& run = repeated.start(notes);
  const Result& result = finish_with_status(run, notes);
  const RunRecord record = repeated.record_of(result, notes);
  tell_notes(notes);
  const int status = print_run(record, run, result, arguments.flags.flag("json"));
  return status == 0 && repeated.differs() ? 1 : status;
}

}  // namespace congest::detail::experiments
