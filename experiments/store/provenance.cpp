#include <congest/experiments/store/provenance.hpp>

#include <congest/experiments/records/upgrade.hpp>
#include <congest/experiments/runs/make_record.hpp>
#include <congest/support/random.hpp>
#include <congest/support/system/linux.hpp>
#include <congest/topologies/loading/own_generator.hpp>

namespace congest::detail::experiments {
namespace {

// Raise this whenever the same file may be read as another instance, or be refused. Run IDs do not
// show such a change, since they hash only the file's bytes.
constexpr std::uint64_t kInputRevision = 2;

void set_code_versions(RunRecord& record, const Plan& plan, RunNumber run) {
  if (const auto code = code_hash(plan.swept(run))) record.set<"code_hash">(*code);
  if (const auto code = generator_hash(plan, run)) record.set<"generator_hash">(*code);
  record.set<"input_revision">(kInputRevision);
}

}  // namespace

std::uint64_t program_hash() {
  static const std::uint64_t hash = executable_hash();
  return hash;
}

std::optional<std::uint64_t> code_hash(const SweptAlgorithm& swept) {
  const Algorithm* const problem_owner = swept.configured.chosen.owner;
  if (swept.bundled && swept.oracle_is_bundled && problem_owner == nullptr) return std::nullopt;
  const std::uint64_t hash = derive_seed(program_hash(), swept.configured.algorithm->source_hash);
  return problem_owner == nullptr ? hash : derive_seed(hash, problem_owner->source_hash);
}

std::optional<std::uint64_t> generator_hash(const Plan& plan, RunNumber run) {
  const auto& own = plan.topology(run).input.source.own;
  if (!own) return std::nullopt;
  return derive_seed(program_hash(), own->source_hash);
}

std::uint64_t input_revision_of(const RunRecord& record) {
  if (const auto revision = record.get<"input_revision">()) return *revision;
  // Releases 1 and 2 read SteinLib and PACE files as revision 2 does, but guessed weights in other
  // formats.
  const std::string_view topology = record.get<"topology">();
  const bool guessed = !topology.ends_with(".stp") && !topology.ends_with(".gr") &&
                       record.get<"nodes">() && record.get<"generator">().empty();
  return guessed || !record.get<"input_changes">().empty() ? 1 : 2;
}

std::string_view changed_code(const RunRecord& record, const Plan& plan, RunNumber run) {
  if (record.get<"generator_hash">() != generator_hash(plan, run)) {
    return plan.topology(run).input.source.generator;
  }
  if (record.get<"code_hash">() != code_hash(plan.swept(run))) return record.get<"algorithm">();
  return input_revision_of(record) != kInputRevision ? "the input readers" : "";
}

RunRecord make_stored_record(const Plan& plan, const Request& request, RunNumber run,
                             const Result& result) {
  RunRecord record = make_record(request, result);
  record.set<"program">(program_hash());
  set_code_versions(record, plan, run);
  return record;
}

bool update_stored_record(RunRecord& record, const Plan& plan, RunNumber run,
                          FieldValue::List& labels) {
  const bool is_file = !plan.topology(run).input.source.file.empty();
  if (labels.empty()) {
    const Request request = plan.request(run);
    labels = {request.family, FieldValue::map_of(request.axes), stored_topology(request)};
  }
  const bool same_id = record.get<"run_id">() == plan.id(run);
  const bool same_code = changed_code(record, plan, run).empty();
  if (same_id && same_code && record["family"] == labels[0] && record["axes"] == labels[1] &&
      (!is_file || record["topology"] == labels[2])) {
    return false;
  }
  const Request request = plan.request(run);
  if (!same_code) set_code_versions(record, plan, run);
  record.set<"run_id">(plan.id(run));
  record.set<"family">(labels[0]);
  record.set<"axes">(labels[1]);
  if (is_file) record.set<"topology">(labels[2]);
  if (!same_id) record.set<"params">(make_record(request, {})["params"]);
  if (!same_id && !record["oracle_params"].is_null()) {
    record.set<"oracle_params">(FieldValue::map_of(request.oracle.value().parameters.values()));
  }
  add_command(record, request, record.get<"audited">() == false);
  return true;
}

// A merge or an artifact does not have the run's code, so it cannot make the run's request.
void rename_files(RunRecord& record, const std::string& topology,
                  const std::map<std::string, std::string>& plugins) {
  if (plugins.empty() && record.get<"topology">() == topology) return;
  record.set<"topology">(topology);
  std::optional<RunCommand> command = stored_command(record);
  if (!command) return;
  command->graph = topology;
  for (auto& [option, value] : command->flags) {
    if (option != "plugin") continue;
    const std::string path = to_text(value);
    const auto moved = plugins.find(path.starts_with("./-") ? path.substr(2) : path);
    if (moved != plugins.end()) value = moved->second;
  }
  record.set<"command">(command->text());
}

}  // namespace congest::detail::experiments
