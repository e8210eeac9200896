#include <congest/experiments/runs/single_run.hpp>

#include <congest/experiments/runs/judging/oracle_choice.hpp>
#include <congest/experiments/runs/output/output_guard.hpp>

namespace congest::detail::experiments {

SingleRun::SingleRun(const Algorithm& algorithm, const RunRequest& asked, const Catalog& catalog)
    : checked_(check_request(algorithm, asked,
                             algorithm.is_protocol() ? simulate_options() : solve_options(),
                             catalog)),
      oracle_may_outlast_limit_(request().oracle && !asks_function(request()) &&
                                asked.options.contains("time_limit") &&
                                asked.oracle_parameters.empty()) {}

void SingleRun::start(Source source, bool for_record) {
  Request& run = checked_.request;
  set_source(run, std::move(source));
  const Source& graph = run.input.source;
  const bool traced = checked_.options.has("trace");
  if (traced) refuse_replacing(checked_.options.text("trace"), graph.file);
  run.solution = for_record;
  if (for_record && !graph.given) run.input.content = hash_file(graph.file);
  runner_.emplace(run.input).expect(run.run);
  bracket_ = runner_->consult(run.oracle, run.run.algorithm->problem);
  runner_->expect_no_other_run();
  if (!traced) return;
  trace_.emplace(checked_.options.text("trace"), runner_->prepared(run.run), run.run);
}

void SingleRun::load_early() {
  // A pipe can be read only once, so its errors must wait for finish(), which reports them.
  const Input& input = request().input;
  if (input.content != 0 || input.source.file.empty() || input.source.given) {
    runner_->preload(request());
  }
}

const Result& SingleRun::finish(
    Notes& notes, std::function<void(const SimulationOptions::Progress&)> on_progress) {
  SimulationOptions options{.observer = trace_ ? &*trace_ : nullptr,
                            .on_progress = std::move(on_progress)};
  if (request().run.algorithm->is_protocol()) {
    options.threads = static_cast<unsigned>(checked_.options.integer("threads"));
    options.deadline = Deadline::after(time_limit_in(checked_.options));
  }
  result_ = runner_->perform(request(), bracket_, std::move(options));
  if (trace_) trace_->commit();
  std::ranges::move(runner_->take_notes(), std::back_inserter(notes));
  if (oracle_may_outlast_limit_) {
    notes.emplace_back("the time limit does not apply to the oracle, which has its own time_limit");
  }
  if (bracket_ && bracket_->ending.at_limit())
    notes.push_back("no ratio: " + bracket_->ending.error);
  return result_;
}

}  // namespace congest::detail::experiments
