#include <congest/experiments/pages/replay.hpp>

#include <fmt/format.h>

#include <congest/experiments/pages/page.hpp>
#include <congest/experiments/pages/replay/scene.hpp>
#include <congest/experiments/runs/judging/oracle_choice.hpp>
#include <congest/experiments/runs/judging/oracle_fit.hpp>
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

Instance prepared_for_replay(const experiments::Request& request, const Instance& loaded,
                             Notes& notes) {
  const Algorithm& algorithm = *request.run.algorithm;
  return placed_at({request.input.source.file}, [&] {
    return prepare_instance(loaded, algorithm.problem, notes, algorithm.inputs);
  });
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
  const bool shows_answer =
      !showing.is("view", "load") && (!showing.has("round") || showing.is("round", "result"));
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

Replay::Replay(const Algorithm& algorithm, Instance instance, const SimulationOptions& options,
               const std::string& topology)
    : instance_(std::move(instance)),
      run_(pages::record_run(algorithm, instance_, options, topology)) {}

Replay::Replay(const experiments::Request& request, Notes& notes, Deadline deadline)
    : Replay(request,
             load_instance(request.input.source, request.input.options, request.input.seed, notes,
                           replay_attributes(request.run)),
             notes, deadline) {}

Replay::Replay(const experiments::Request& request, const Instance& loaded, Notes& notes,
               Deadline deadline)
    : Replay(
          *request.run.algorithm, prepared_for_replay(request, loaded, notes),
          {.parameters = request.run.parameters, .seed = request.input.seed, .deadline = deadline},
          experiments::stored_topology(request)) {
  if (!request.oracle) return;
  const Algorithm& solver = *request.oracle->algorithm;
  Notes duplicates;  // Preparing the run's own instance gave the same notes.
  const Instance question = experiments::prepare_question(
      loaded, experiments::question_for(loaded, request.run.algorithm->problem, solver), solver,
      duplicates);
  run_.oracle = pages::ask_oracle(*request.oracle, question, request.input.seed, instance_);
}

std::string Replay::file(const std::filesystem::path& name, const Parameters& showing,
                         Notes& notes) const {
  const bool is_of_a_round =
      is_replay_picture(name) && showing.has("round") && !showing.is("round", "result");
  const pages::Scene scene =
      pages::make_scene(run_, notes, is_of_a_round ? showing.integer("round") : kNever);
  if (run_.error.empty() && !run_.judgement.fault.empty()) {
    notes.push_back("the answer is wrong under these faults: " + run_.judgement.fault);
  }
  if (!is_replay_picture(name)) return pages::replay_page(pages::replay_data(run_, scene, showing));
  return pages::replay_picture(run_, scene, showing,
                               analysis::format_of(lower_case(name.string())).value(), notes);
}

void Replay::save(const std::filesystem::path& output, const Parameters& showing,
                  Notes& notes) const {
  analysis::save_file(output, file(output, showing, notes));
  if (run_.error.empty()) return;
  const std::string message = run_.error + " (the replay shows the run up to this point)";
  if (run_.met_limit) throw LimitError(message);
  throw RunError(message);
}

}  // namespace congest::detail
