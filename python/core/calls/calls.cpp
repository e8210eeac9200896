// Below, `request` is an _options.Request, `options` is as for given_options(), and `entry` is a
// _protocols.Entry, or None for a bundled algorithm.

#include "python/core/calls/module.hpp"

#include <fmt/format.h>

#include <memory>

#include <congest/experiments/artifacts/repeat.hpp>
#include <congest/experiments/commands/operations.hpp>
#include <congest/experiments/commands/result_text.hpp>
#include <congest/experiments/pages/replay.hpp>
#include <congest/experiments/runs/make_record.hpp>
#include <congest/experiments/runs/output/output_guard.hpp>
#include <congest/experiments/runs/single_run.hpp>
#include <congest/experiments/search/search.hpp>
#include <congest/support/output_file.hpp>
#include "python/core/calls/background.hpp"
#include "python/core/calls/entries.hpp"
#include "python/core/calls/graphs.hpp"
#include "python/core/calls/options.hpp"
#include "python/core/nodes/simulator.hpp"

namespace congest::python {
namespace {

using namespace detail::experiments;
using detail::Notes;
using namespace py::literals;

const Catalog& bundled_catalog() {
  // Never destroyed, since an abandoned run may still use it when the interpreter exits.
  static const Catalog& catalog = *new Catalog(Catalog::bundled());
  return catalog;
}

py::list texts_of(const std::vector<std::string>& lines) {
  py::list texts;
  for (const std::string& line : lines) texts.append(text_of(line));
  return texts;
}

py::object error_of(const Ending& ending) {
  return ending.ok() ? py::none() : exception_for(*ending.kind, ending.error);
}

py::object labelled_instance(const Instance& instance, py::handle request) {
  return instance_object(instance, labelled_nodes(instance, request.attr("labels")));
}

// What a call shares with the thread that works on it. After Ctrl-C, that thread may outlive the
// call.
struct Call {
  // `look_up` finds a bundled algorithm of the kind that the call takes.
  const Algorithm& algorithm(py::handle request, py::handle entry,
                             const Algorithm& (Catalog::*look_up)(std::string_view) const) {
    if (entry.is_none())
      return (bundled_catalog().*look_up)(request.attr("algorithm").cast<std::string>());
    add_entry(own, entry);
    return own.entries().front();
  }

  // Empty if the request has no graph. A graph in memory is read here, with the named attributes.
  std::optional<detail::Source> source(py::handle request, const Input& input,
                                       const std::set<std::string>& attributes) {
    const py::object given = request.attr("given");
    const py::object graph = request.attr("graph");
    if (!given.is_none()) return source_from(given, input.options, attributes, notes);
    if (graph.is_none()) return std::nullopt;
    return named_source(graph.cast<std::string>(), own);
  }

  std::optional<detail::Source> source(py::handle request, const Request& checked) {
    return source(request, checked.input, attributes_of(checked.run));
  }

  Catalog own;  // Holds the Python protocol, so its name may be that of a bundled one.
  std::optional<SingleRun> run;
  std::optional<RepeatedRun> repeated;
  const Result* result = nullptr;
  Instance instance;
  std::string text;
  Notes notes;
};

// Python code runs on the caller's thread, where debuggers and Ctrl-C expect it.
void perform_work(bool calls_python, std::function<void()> work) {
  calls_python ? work() : in_background(std::move(work));
}

// Loads the call's instance, and returns its input.
Input load_into(const std::shared_ptr<Call>& call, py::handle request, const Parameters& options,
                const std::set<std::string>& attributes) {
  Input input = input_from(options);
  input.source = call->source(request, input, attributes).value();
  in_background([call, input, attributes] {
    call->instance =
        load_instance(input.source, input.options, input.seed, call->notes, attributes);
  });
  return input;
}

// The record, and the other data of a Run. A run that has failed gets a reply too.
py::dict run_reply(const SingleRun& run, const Result& result, const RunRecord& record,
                   const Notes& notes, const py::dict& labels) {
  py::dict reply("error"_a = error_of(result.ending), "record"_a = text_of(record.to_json()),
                 "notes"_a = texts_of(notes));
  if (!result.ending.ok() && result.fault.empty()) return reply;
  const Instance& instance = *result.instance;
  py::list weights;
  for (const EdgeIndex e : result.edges())
    weights.append(weight_object(instance, instance.graph.weight(e)));
  if (const auto& outcome = result.outcome) {
    // Tables may have n^2 entries, so they do not pass through the record's text.
    reply["answer"] = answer_object({.edges = {}, .ids = outcome->ids, .tables = outcome->tables},
                                    instance, labelled_nodes(instance, labels));
  }
  return py::dict(**reply,
                  "text"_a = text_of(result_text(record, *run.request().run.algorithm, result)),
                  "weights"_a = weights, "directed"_a = instance.graph.directed());
}

py::dict call_run(bool is_protocol, py::handle request, py::handle entry) {
  const auto call = std::make_shared<Call>();
  const Algorithm& algorithm =
      call->algorithm(request, entry, is_protocol ? &Catalog::protocol : &Catalog::solver);
  const OptionList& declared = is_protocol ? simulate_options() : solve_options();
  SingleRun& run =
      call->run.emplace(algorithm, run_request(request, algorithm, declared), bundled_catalog());
  in_background([call, source = call->source(request, run.request()).value()] {
    call->run->start(source, true);
    call->run->load_early();
  });
  perform_work(!entry.is_none(), [call] { call->result = &call->run->finish(call->notes); });
  const RunRecord record =
      make_record(run.request(), *call->result,
                  call->result->ending.ok() ? RecordParts::without_tables : RecordParts::all);
  return run_reply(run, *call->result, record, call->notes, request.attr("labels"));
}

py::dict call_repeat(const std::string& results, const std::string& run_id, py::handle options,
                     const py::list& entries) {
  const auto call = std::make_shared<Call>();
  call->own = catalog_with(entries);
  call->repeated.emplace(RepeatRequest{results, run_id, given_options(options)}, call->own);
  perform_work(!entries.empty(),
               [call] { call->result = &call->repeated->start(call->notes).finish(call->notes); });
  const RunRecord record = call->repeated->record_of(*call->result, call->notes);
  return run_reply(call->repeated->run(), *call->result, record, call->notes, py::dict());
}

CheckedRequest checked_request(py::handle request, const Algorithm& algorithm,
                               const OptionList& declared) {
  return check_request(algorithm, run_request(request, algorithm, declared), declared,
                       bundled_catalog());
}

py::list call_replay(py::handle request, const std::string& output, py::handle entry) {
  const auto call = std::make_shared<Call>();
  CheckedRequest checked = checked_request(
      request, call->algorithm(request, entry, &Catalog::algorithm), options_of("replay"));
  Request& run = checked.request;
  set_source(run, call->source(request, run.input, detail::replay_attributes(run.run)).value());
  perform_work(!entry.is_none(),
               [call, checked, output] { replay_run(checked, output, call->notes); });
  return texts_of(call->notes);
}

// `output` is empty if no file is to be written.
py::dict call_search(py::handle request, py::handle entry, const std::string& output,
                     bool shows_progress, bool on_main_thread) {
  Call call;
  const Algorithm& algorithm = call.algorithm(request, entry, &Catalog::algorithm);
  SearchRequest asked(algorithm, run_request(request, algorithm, search_options()),
                      bundled_catalog());
  asked.load(call.source(request, asked.request), output, call.notes);
  const SearchOutcome outcome = [&] {
    std::optional<py::gil_scoped_release> others;
    if (entry.is_none()) others.emplace();
    return search_worst(asked, {output, shows_progress, on_main_thread}, call.notes);
  }();
  return py::dict(
      "error"_a = error_of(outcome.ending), "record"_a = text_of(outcome.json),
      "text"_a = text_of(outcome.text + outcome.ending.error), "notes"_a = texts_of(call.notes),
      "instance"_a = outcome.instance ? labelled_instance(*outcome.instance, request) : py::none());
}

py::tuple call_info(py::handle request) {
  const auto call = std::make_shared<Call>();
  const Parameters options =
      detail::checked_options(given_options(request.attr("keywords")), options_of("info"));
  in_background([call, options, input = load_into(call, request, options, {})] {
    call->text = info_record(call->instance, input, options.flag("exact_diameters"));
  });
  return py::make_tuple(text_of(call->text), texts_of(call->notes));
}

py::tuple call_load(py::handle request) {
  const auto call = std::make_shared<Call>();
  load_into(call, request,
            detail::checked_options(given_options(request.attr("keywords")), input_options()),
            {detail::kAllAttributes});
  // An Instance shows its weights and demands to the user, so they must not be placeholders.
  if (call->instance.weight_fault) throw InputError(*call->instance.weight_fault);
  if (call->instance.demand_fault) throw InputError(*call->instance.demand_fault);
  return py::make_tuple(labelled_instance(call->instance, request), texts_of(call->notes));
}

py::list call_plot(const std::string& results, py::handle options, const std::string& output) {
  const auto notes = std::make_shared<Notes>();
  in_background([notes, results, output, given = given_options(options)] {
    plot_results(results, given, output, *notes);
  });
  return texts_of(*notes);
}

// The table's text, which is empty if it was written to `output`, and the notes.
py::tuple call_table(const std::string& results, py::handle options,
                     const std::optional<std::string>& output) {
  const auto call = std::make_shared<Call>();
  in_background([call, results, output, given = given_options(options)] {
    call->text = tabulate_results(results, given, output, call->notes);
  });
  return py::make_tuple(text_of(call->text), texts_of(call->notes));
}

// Refuses to replace the file `input` or a sweep's results.
void save_output(const std::string& output, const std::string& bytes, const std::string& input) {
  refuse_replacing(output, input);
  detail::write_file(output, bytes);
}

// Each name with its summary, by kind.
auto list_catalog() {
  std::map<std::string, py::dict> all;
  for (const Algorithm& entry : bundled_catalog().entries()) {
    all[entry.is_protocol() ? "protocols" : "solvers"][text_of(entry.name)] = entry.summary;
  }
  for (const auto& entry : detail::generators())
    all["generators"][text_of(entry.name)] = entry.summary;
  return all;
}

// This forks, so the process must have no other thread. `known` holds Python's own findings.
py::tuple call_audit(py::handle request, py::handle entry, const std::vector<std::string>& known) {
  Call call;
  const Algorithm& protocol = call.algorithm(request, entry, &Catalog::protocol);
  const CheckedRequest asked = checked_request(request, protocol, options_of("audit"));
  AuditResult all = audit_protocol(asked, call.source(request, asked.request), call.notes,
                                   [&](const std::string& text) { call.text += text; });
  for (const std::string& finding : known) {
    call.text += fmt::format("FAILED: {}\n", all.findings.emplace_back(finding));
  }
  return py::make_tuple(texts_of(all.findings), text_of(call.text + all.conclusion(protocol.name)),
                        texts_of(all.relies_on), texts_of(call.notes));
}

// The whole command line, which may fork too. Returns the exit status.
int call_command(const std::vector<std::string>& words, const py::list& entries) {
  return run_command(words, catalog_with(entries));
}

}  // namespace

void define_calls(py::module_& module) {
  module.def("run", call_run);
  module.def("repeat", call_repeat);
  module.def("replay", call_replay);
  module.def("search", call_search);
  module.def("info", call_info);
  module.def("load", call_load);
  module.def("plot", call_plot);
  module.def("table", call_table);
  module.def("save", save_output);
  module.def("catalog", list_catalog);
  module.def("audit", call_audit);
  module.def("command", call_command);
}

}  // namespace congest::python
