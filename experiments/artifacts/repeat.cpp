#include <congest/experiments/artifacts/repeat.hpp>

#include <fmt/format.h>

#include <congest/experiments/artifacts/comparison.hpp>
#include <congest/experiments/pages/replay.hpp>
#include <congest/experiments/runs/make_record.hpp>
#include <congest/experiments/runs/output/output_guard.hpp>
#include <congest/experiments/statistics/text.hpp>
#include <congest/experiments/store/folder.hpp>
#include <congest/support/bundled_names.hpp>
#include <congest/support/words.hpp>

namespace congest::detail::experiments {
namespace {

RunRecord record_with_id(const Path& file, const std::string& id) {
  if (!is_regular_file(file)) {
    throw InputError({file.string()}, "there is no such file",
                     "name a results folder, an artifact, or a file of records");
  }
  std::optional<RunRecord> found;
  for (LineReader lines(file); lines.next();) {
    if (lines.line().find(id) == std::string::npos) continue;  // Saves parsing it.
    const RunRecord* record = lines.record();
    if (record == nullptr || !(*record)["run_id"].text().starts_with(id)) continue;
    if (!found) {
      found = *record;
    } else if ((*found)["run_id"] != (*record)["run_id"]) {
      throw InputError({file.string()},
                       id.empty() ? "this file holds several runs"
                                  : "the IDs of several runs start with " + shown(id),
                       "give the run_id of one, such as " + (*found)["run_id"].to_text());
    }
  }
  if (found) return *std::move(found);
  throw InputError(
      {file.string()},
      id.empty() ? "this file holds no record of a run" : "no run has the ID " + shown(id),
      "give the field run_id of a record, or its first digits");
}

// The current path of the file that a record names as its `topology`.
Path input_file(const ArtifactSource& source, std::string_view topology) {
  const SweepInputs inputs = find_inputs(source.folder, source.spec_folder);
  const auto packed = inputs.new_paths.find(topology);
  if (packed != inputs.new_paths.end() && inputs.files.contains(packed->second)) {
    return inputs.files.at(packed->second);
  }
  throw InputError({source.folder.string()}, shown(topology) + " is not an input of this sweep",
                   "run the sweep again");
}

[[noreturn]] void refuse_without_code(std::string_view name) {
  throw InputError(fmt::format("this run of {} needs code that is not bundled", shown(name)),
                   "load it with --plugin, give it to repeat() among its protocols or generators, "
                   "or use the program that has it");
}

// A bundled algorithm never replaces a user's algorithm of the same name.
const Algorithm& algorithm_of(const RunRecord& record, const Catalog& catalog) {
  catalog.check();
  const auto is_own = [&](std::string_view name) {
    const Algorithm* entry = catalog.find(name);
    return entry != nullptr && !catalog.is_bundled(*entry);
  };
  const std::string_view name = record.get<"algorithm">();
  const Algorithm* entry = catalog.find(name);
  if (entry != nullptr &&
      (!record.get<"code_hash">() || is_own(name) || is_own(record.get<"oracle">()))) {
    return *entry;
  }
  refuse_without_code(name);
}

// Leaves out defaults, since an option that is given may exclude another.
void add_stored_values(const FieldValue::Map& values, const OptionList& specs,
                       GivenOptions& given) {
  for (const auto& [name, value] : values) {
    const ParameterSpec* spec = find_spec(specs, name);
    if (spec != nullptr && !spec->fallback.empty() &&
        spec->parse(value.to_text()) == spec->parse(spec->fallback)) {
      continue;
    }
    given.emplace(name, value.to_text());
  }
}

void add_stored_oracle(const RunRecord& record, const Catalog& catalog, RunRequest& request) {
  const std::string oracle(record.get<"oracle">());
  if (oracle == "supplied") {
    // A supplied optimum includes the fixed cost, and the record's bounds do not.
    const auto bound = [&](std::optional<double> own) {
      return own.value_or(0) + record.get<"fixed_cost">().value_or(0);
    };
    if (!record.get<"oracle_lower">()) return;
    request.options.add("optimum",
                        {bound(record.get<"oracle_lower">()), bound(record.get<"oracle_upper">())});
  } else if (oracle == "function") {
    request.options.emplace("oracle", "auto");
  } else if (!oracle.empty()) {
    request.options.emplace("oracle", oracle);
    add_stored_values(record.get<"oracle_params">(), parameters_of(catalog.solver(oracle)),
                      request.oracle_parameters);
  }
}

// The caller adds the graph.
RunRequest request_of(const RunRecord& record, const Algorithm& algorithm, const Catalog& catalog) {
  RunRequest request;
  add_stored_values(record.get<"params">(), parameters_of(algorithm), request.parameters);
  for (const ParameterSpec& option : instance_options()) {
    const auto displaced = request.parameters.extract(bundled_name(option.name));
    if (displaced) request.options.emplace(option.name, displaced.mapped());
  }
  request.options.emplace("seed", record["seed"].to_text());
  if (record.get<"diameters_exact">() == true) request.options.emplace("exact_diameters", true);
  if (const FieldValue& problem = record["chosen_problem"]; !problem.is_null()) {
    request.options.emplace("problem", problem.to_text());
  }
  add_stored_oracle(record, catalog, request);
  return request;
}

}  // namespace

const OptionList& repeat_options() {
  static const OptionList options{
      *find_spec(simulate_options(), "trace"),
      path_flag("replay", "FILE",
                "write a page that plays the run, or an .svg, .pdf or .png of its result"),
      time_limit_option(),
      path_flag("spec_folder", "DIR", "the folder of the spec, if you have moved files")};
  return options;
}

RepeatedRun::RepeatedRun(const RepeatRequest& asked, const Catalog& catalog)
    : options_(checked_options(asked.options, repeat_options())) {
  ArtifactSource place{.folder = expand_home(asked.results)};
  if (is_one_of(place.folder.extension().string(), {".gz", ".tgz"})) {
    place.folder = extract_artifact(place.folder, unpacked_.emplace().path());
  }
  if (place.folder.filename() == kResultsFile) place.folder = absolute(place.folder).parent_path();
  if (options_.has("spec_folder")) {
    if (exists(place.folder / kManifestFile)) {
      throw InputError("an artifact holds its own inputs", "leave out --spec-folder");
    }
    place.spec_folder = options_.text("spec_folder");
  }
  const bool is_sweep = is_directory(place.folder);
  stored_ = record_with_id(is_sweep ? place.folder / kResultsFile : place.folder, asked.run_id);
  const Algorithm& algorithm = algorithm_of(stored_, catalog);
  const std::string topology(stored_.get<"topology">());
  source_ = named_source(topology, catalog);
  if (stored_.get<"generator_hash">() && !source_.own) refuse_without_code(topology);
  if (!source_.file.empty()) {
    source_.file = is_sweep && exists(place.folder / kResolvedFile)
                       ? input_file(place, topology)
                       : place.spec_folder.value_or("") / source_.file;
  }
  RunRequest request = request_of(stored_, algorithm, catalog);
  for (const char* output : {"trace", "replay"}) {
    if (!options_.has(output)) continue;
    refuse_replacing(options_.text(output), asked.results);
    refuse_replacing(options_.text(output), source_.file);
  }
  if (options_.has("trace") && !algorithm.is_protocol()) {
    throw InputError(algorithm.name + " is a solver, which sends no messages",
                     "leave out the trace");
  }
  if (options_.has("trace")) request.options.emplace("trace", options_.text("trace"));
  if (options_.has("time_limit")) {
    if (!algorithm.is_protocol()) request.parameters.erase("time_limit");
    request.options.emplace("time_limit", options_.values().at("time_limit"));
  }
  run_.emplace(algorithm, request, catalog);
}

SingleRun& RepeatedRun::start(Notes& notes) {
  if (options_.has("replay")) {
    Request request = run_->request();
    request.oracle.reset();
    set_source(request, source_);
    const Path output = options_.text("replay");
    const RecordedRun replay =
        record_replay(request, notes, Deadline::after(time_limit_in(options_)));
    analysis::save_file(output, replay_file(replay, output, {}, notes));
  }
  run_->start(source_, true);
  return *run_;
}

RunRecord RepeatedRun::record_of(const Result& result, Notes& notes) {
  RunRecord record = make_record(run_->request(), result);
  record.set<"topology">(stored_["topology"]);
  record.set<"family">(stored_["family"]);
  record.set<"axes">(stored_["axes"]);
  record.set<"repetition">(stored_["repetition"]);
  stored_["command"].is_null() ? record.erase<"command">()
                               : record.set<"command">(stored_["command"]);
  // The audit is not repeated, and a supplied optimum replaces the oracle.
  stored_.erase<"audited">();
  if (stored_.get<"oracle">() == "supplied") stored_.erase<"oracle_params">();
  Comparison comparison;
  compare_runs(stored_, RunRecord::parse(record.to_json()).value(), comparison);
  differs_ = !comparison.differing.empty();
  for (const auto& difference : differs_ ? comparison.differing : comparison.undecided) {
    notes.push_back("the run differs from its record: " + difference.what);
    if (stored_.error() == record.error() || stored_.ok()) continue;
    notes.push_back(fmt::format("the stored run ended with: {}", stored_.error()));
  }
  return record;
}

}  // namespace congest::detail::experiments
