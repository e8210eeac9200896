#include <congest/experiments/search/search.hpp>

#include <fmt/format.h>

#include <atomic>
#include <csignal>
#include <utility>

#include <congest/experiments/commands/result_text.hpp>
#include <congest/experiments/runs/instance_runner.hpp>
#include <congest/experiments/runs/make_record.hpp>
#include <congest/experiments/search/explore.hpp>
#include <congest/support/words.hpp>
#include <congest/topologies/formats/write.hpp>
#include <congest/topologies/loading/demands.hpp>

namespace congest::detail::experiments {
namespace {

// While this object exists, the first Ctrl-C ends every deadline. A second one has its usual
// effect.
class InterruptCatcher {
 public:
  InterruptCatcher() {
    end_deadlines_when(caught);
    struct sigaction action{};
    action.sa_flags = SA_RESTART;
    action.sa_handler = [](int /*signal*/) {
      caught = true;
      sigaction(SIGINT, &before, nullptr);
    };
    sigaction(SIGINT, &action, &before);
  }
  InterruptCatcher(const InterruptCatcher&) = delete;
  InterruptCatcher& operator=(const InterruptCatcher&) = delete;
  ~InterruptCatcher() {
    sigaction(SIGINT, &before, nullptr);
    caught = false;
  }

 private:
  static inline std::atomic<bool> caught{false};
  static inline struct sigaction before{};
};

// The request that reads the instance back, as a user's later run will.
Request request_to_repeat(Request request, const Instance& instance, const std::string& output,
                          Notes& notes) {
  request.input = {.seed = request.input.seed};
  request.solution = true;
  if (output.empty()) {
    set_source(request, {.file = "search", .given = std::make_shared<Loaded>(Loaded{instance})});
    return request;
  }
  save_instance(instance, output, "", notes);
  set_source(request, {.file = output});
  request.input.content = hash_file(output);
  return request;
}

std::string json_with_search(const RunRecord& record, const SearchRequest& asked,
                             const Exploration& found, double value) {
  FieldValue json = record.fields();
  json.member("search") = FieldValue::Map{{"aim", asked.aim_text},
                                          {"value", asked.aim ? output_value(value) : FieldValue()},
                                          {"steps", found.steps},
                                          {"ended_by", found.end.name}};
  return json.to_json();
}

}  // namespace

SearchOutcome search_worst(const SearchRequest& asked, const SearchControls& controls,
                           Notes& notes) {
  std::optional<InterruptCatcher> catcher;
  if (controls.catches_interrupt) catcher.emplace();
  Exploration found = explore(asked, controls.shows_progress);
  catcher.reset();
  const Trial& worst = found.worst.trial;
  if (found.stalled) {
    const std::string cause =
        "the last run did not finish, and took far longer than the others; give --set "
        "round_limit=N so that such a run counts as a failure";
    if (!asked.aim && !worst.failure) throw TimeoutError(cause);
    notes.push_back(cause);
  }
  SearchOutcome outcome{.interrupted = found.interrupted};
  outcome.text = fmt::format("{} {}.", found.end.text, counted(found.steps, "run"));
  if (!asked.aim && !worst.failure) {
    outcome.text += " None failed.\n";
    outcome.json = json_with_search(make_record(Ending{}), asked, found, NAN);
    return outcome;
  }

  const Instance& instance = outcome.instance.emplace(std::move(found.worst.instance));
  const Request request = request_to_repeat(asked.request, instance, controls.output, notes);
  InstanceRunner runner(request.input);
  runner.expect(request.run);
  const Result result =
      runner.perform(request, runner.consult(request.oracle, request.run.algorithm->problem), {});
  const Trial again = score_run(asked, result);
  if (again.outcome != worst.outcome || again.failure != worst.failure) {
    throw RunError(fmt::format(
        "{} ran differently when the instance was tried again; 'congest audit' shows whether it "
        "keeps state between runs",
        request.run.algorithm->name));
  }
  const RunRecord record = make_record(request, result);
  // Under faults, a wrong answer is no error of the run.
  outcome.ending = {again.failure ? again.failure : result.ending.kind, again.ending.error};
  outcome.json = json_with_search(record, asked, found, again.value);
  outcome.text +=
      outcome.ending.ok()
          ? fmt::format(" The greatest value of {} was {:.6g}.\n{}", asked.aim_text, again.value,
                        result_text(record, *request.run.algorithm, result))
          : fmt::format(" It has {} and {}.\n", counted(instance.graph.node_count(), "node"),
                        counted(instance.graph.edge_count(), "edge"));
  if (!controls.output.empty() && !record.get<"command">().empty()) {
    outcome.text += fmt::format("To repeat it: {}\n", record.get<"command">());
  }
  return outcome;
}

}  // namespace congest::detail::experiments
