#include <congest/experiments/pages/replay.hpp>

#include <fmt/format.h>

#include <congest/experiments/pages/page.hpp>
#include <congest/experiments/pages/replay/scene.hpp>
#include <congest/experiments/runs/judging/oracle_choice.hpp>
#include <congest/experiments/statistics/query.hpp>
#include <congest/experiments/statistics/text.hpp>
#include <congest/support/suggest.hpp>
#include <congest/support/words.hpp>
#include <congest/topologies/loading/map_data.hpp>

namespace congest::detail {
namespace {

std::vector<std::string> parse_hidden(std::string_view list) {
  const std::vector<std::string> parts{"names", "weights", "title", "key"};
  std::vector<std::string> hidden = split_list(list);
  for (const std::string& part : hidden) {
    if (analysis::is_among(part, parts)) continue;
    throw InputError(fmt::format("'hide' names '{}', which is not a part of a picture", part),
                     suggest(part, parts));
  }
  return hidden;
}

// kNever for the result.
Round asked_round(const Parameters& showing) {
  return !showing.has("round") || showing.is("round", "result")
             ? kNever
             : static_cast<Round>(showing.integer("round"));
}

}  // namespace

const std::vector<ParameterSpec>& replay_options() {
  static const std::vector<ParameterSpec> specs = [] {
    std::vector<ParameterSpec> all{
        {.name = "round",
         .help = "the round that a picture shows or the page starts at, or 'result'",
         .choices = {"result"}},
        analysis::text_option("view", "what the links show (default: state)", {"state", "load"}),
        {.name = "oracle",
         .kind = ParameterKind::text,
         .help = "a solver whose answer is also drawn; auto picks the strongest",
         .placeholder = "SOLVER"},
        analysis::list_option("hide", "the parts that a picture omits: names, weights, title, key",
                              parse_hidden)};
    for (const ParameterSpec& option : analysis::appearance_options()) {
      if (is_one_of(option.name, {"size", "font", "font_size"})) all.push_back(option);
    }
    return all;
  }();
  return specs;
}

bool is_replay_picture(const std::filesystem::path& name) {
  return is_one_of(lower_case(name.extension().string()), {".svg", ".pdf", ".png", ".gp"});
}

void check_replay(const Algorithm& algorithm, const Parameters& showing,
                  const std::filesystem::path& name) {
  for (const char* option : {"size", "font", "font_size", "hide"}) {
    if (is_replay_picture(name) || !showing.has(option)) continue;
    throw InputError(fmt::format("'{}' has no effect on an HTML page", option),
                     "end the output's name in .svg, .pdf or .png for a picture");
  }
  if (showing.is("view", "load") && !algorithm.is_protocol()) {
    throw InputError(fmt::format("{} is a solver and sends no messages, so the links carry no load",
                                 algorithm.name),
                     "remove the option 'view'");
  }
  const bool shows_answer = !showing.is("view", "load") && asked_round(showing) == kNever;
  if (showing.has("oracle") && is_replay_picture(name) && !shows_answer) {
    throw InputError("the oracle's answer can only be drawn together with the result",
                     "remove 'round' and 'view', or remove 'oracle'");
  }
}

void check_replay_oracle(const experiments::Request& request) {
  if (!asks_function(request)) return;
  throw InputError(
      "the problem's optimum function returns only a cost, so there is no solution to draw",
      "name a solver that the problem lists, or remove 'oracle'");
}

std::set<std::string> replay_attributes(const experiments::Configured& run) {
  std::set<std::string> attributes = attributes_of(run);
  attributes.insert(kMapAttribute);
  return attributes;
}

RecordedRun record_replay(const experiments::Request& request, Notes& notes, Deadline deadline) {
  const Algorithm& algorithm = *request.run.algorithm;
  const auto& input = request.input;
  const Instance loaded =
      load_instance(input.source, input.options, input.seed, notes, replay_attributes(request.run));
  const auto prepare = [&] {
    return prepare_instance(loaded, algorithm.problem, notes, algorithm.inputs);
  };
  RecordedRun run = analysis::pages::record_run(
      algorithm, placed_at({input.source.file}, prepare),
      {.parameters = request.run.parameters, .seed = input.seed, .deadline = deadline},
      experiments::stored_topology(request));
  if (request.oracle) ask_oracle(run, request, loaded);
  return run;
}

std::string replay_file(const RecordedRun& run, const std::filesystem::path& name,
                        const Parameters& showing, Notes& notes) {
  const Round round = is_replay_picture(name) ? asked_round(showing) : kNever;
  const auto scene = make_scene(run, notes, round);
  if (run.error.empty() && !run.judgement.fault.empty()) {
    notes.push_back("the answer is wrong under these faults: " + run.judgement.fault);
  }
  if (!is_replay_picture(name))
    return analysis::pages::replay_page(replay_data(run, scene, showing));
  return replay_picture(run, scene, round, showing, analysis::format_of(name).value(), notes);
}

void save_replay(const RecordedRun& run, const std::filesystem::path& output,
                 const Parameters& showing, Notes& notes) {
  analysis::save_file(output, replay_file(run, output, showing, notes));
  if (run.error.empty()) return;
  const std::string message = run.error + " (the replay shows the run up to this point)";
  if (run.met_limit) throw LimitError(message);
  throw RunError(message);
}

}  // namespace congest::detail
