#include <congest/experiments/specs/plan.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <filesystem>
#include <map>
#include <numeric>

#include <congest/support/random.hpp>
#include <congest/support/words.hpp>

namespace congest::detail::experiments {
namespace {

// Seeds stay exact in JavaScript and in spreadsheets, and are still too many to repeat by chance.
constexpr int kSeedBits = 48;

// The seed ignores instance options, so that an axis such as `terminals` varies on one graph. It
// also ignores defaults, so that a new generator parameter does not change existing graphs.
std::uint64_t seed_for(const Source& source, std::uint64_t spec_seed) {
  if (!source.file.empty()) {
    return derive_seed(spec_seed, std::filesystem::path(source.file).filename().string());
  }
  return hash_of(changed_values(source.parameters, generator_of(source).parameters),
                 derive_seed(spec_seed, source.generator));
}

Parameters::Values all_values(const Input& input) {
  Parameters::Values values = input.source.parameters.values();
  values.insert(input.options.values().begin(), input.options.values().end());
  return values;
}

// The keys that are lists, and those that differ between entries of one family.
std::set<std::string> find_axis_names(const std::vector<Topology>& topologies) {
  std::set<std::string> names;
  std::map<std::string, Parameters::Values> first_of_family;
  for (const Topology& topology : topologies) {
    for (const auto* axes : {&topology.parameters, &topology.options}) {
      for (const Axis& axis : *axes) {
        if (axis.listed) names.insert(axis.name);
      }
    }
    const Parameters::Values own = all_values(topology.setting(0));
    const Parameters::Values& first = first_of_family.emplace(topology.family, own).first->second;
    std::vector<std::pair<std::string, ParameterValue>> differing;
    std::ranges::set_symmetric_difference(own, first, std::back_inserter(differing));
    for (const auto& [name, value] : differing) names.insert(name);
  }
  return names;
}

}  // namespace

Shard Shard::parse(std::string_view text) {
  const std::size_t slash = text.find('/');
  const auto index = parse_count(text.substr(0, slash));
  const auto count = slash == text.npos ? std::nullopt : parse_count(text.substr(slash + 1));
  if (!index || !count || *index < 0 || *index >= *count || !std::in_range<std::uint32_t>(*count)) {
    throw InputError(fmt::format("the shard cannot be '{}'", text),
                     "give I/N with I from 0 to N - 1, such as 0/4");
  }
  return {static_cast<std::uint32_t>(*index), static_cast<std::uint32_t>(*count)};
}

std::string Shard::text() const { return fmt::format("{}/{}", index, count); }

RunIndex::RunIndex(std::vector<std::uint64_t> ids)
    : ids_(std::move(ids)), slots_(std::bit_ceil(2 * ids_.size())) {
  for (auto end = static_cast<RunNumber>(ids_.size()); end > 0; --end) {
    slots_[slot_of(ids_[end - 1])] = end;
  }
}

std::size_t RunIndex::slot_of(std::uint64_t id) const {
  std::size_t slot = mix(id);
  while (slots_[slot &= slots_.size() - 1] != 0 && ids_[slots_[slot] - 1] != id) ++slot;
  return slot;
}

std::optional<RunNumber> RunIndex::find(std::optional<std::uint64_t> id) const {
  const RunNumber end = id ? slots_[slot_of(*id)] : 0;
  return end == 0 ? std::nullopt : std::optional(end - 1);
}

Plan::Plan(Spec spec) : spec_(std::move(spec)), axis_names_(find_axis_names(spec_.topologies)) {
  list_settings();
  list_runs();
}

void Plan::list_settings() {
  std::map<std::uint64_t, std::string_view> first_families;
  for (std::uint32_t t = 0; t < spec_.topologies.size(); ++t) {
    const Topology& topology = spec_.topologies[t];
    for (std::uint32_t i = 0; i < topology.setting_count(); ++i) {
      const Input input = topology.setting(i);
      placed_at(topology.where, [&] { check_source(input.source); });
      const std::uint64_t hash = hash_without_seed(input);
      const std::string_view first =
          first_families.try_emplace(hash, topology.family).first->second;
      settings_.push_back({t, i, hash, seed_for(input.source, spec_.scalars.integer("seed")),
                           first != topology.family});
    }
  }
}

void Plan::list_runs() {
  std::vector<std::pair<std::uint64_t, std::uint64_t>> algorithms;  // With their oracles.
  algorithms.reserve(runs_per_instance());
  for (const SweptAlgorithm& swept : spec_.algorithms) {
    algorithms.emplace_back(hash_of(swept.configured), swept.oracle ? hash_of(*swept.oracle) : 0);
  }
  std::vector<std::uint64_t> ids(spec_.repetitions() * runs_per_repetition());
  for (RunNumber run = 0; run < ids.size(); ++run) {
    const auto [own, of_oracle] = algorithms[run % runs_per_instance()];
    ids[run] = id_with(run, own, of_oracle);
    hash_ = derive_seed(hash_, ids[run]);
  }
  index_ = RunIndex(std::move(ids));
  for (RunNumber run = 0; run < size(); ++run) distinct_ += index_.find(id(run)) == run ? 1 : 0;
  if (distinct_ == size()) return;
  spec_.notes.push_back(fmt::format("the spec asks for {} a second time, and each is done once",
                                    counted(size() - distinct_, "run")));
}

std::uint64_t Plan::id_with(RunNumber run, std::uint64_t algorithm, std::uint64_t oracle) const {
  const std::uint64_t id = run_id(setting_of(run).hash, seed_of(run), algorithm, oracle);
  return setting_of(run).in_earlier_family ? derive_seed(id, topology(run).family) : id;
}

std::uint64_t Plan::seed_of(RunNumber run) const {
  return derive_seed(setting_of(run).seed, run / runs_per_repetition()) >> (64 - kSeedBits);
}

Request Plan::request(RunNumber run) const {
  const Setting& setting = setting_of(run);
  Request request{.run = configured(run),
                  .input = topology(run).setting(setting.combination),
                  .oracle = oracle(run),
                  .exact_diameters = spec_.scalars.flag("exact_diameters"),
                  .solution = spec_.scalars.flag("solutions"),
                  .repetition = run / runs_per_repetition(),
                  .family = topology(run).family,
                  .base = spec_.path.substr(0, spec_.path.rfind('/') + 1),
                  .id = id(run),
                  .time_limit = spec_.time_limit()};
  request.input.seed = seed_of(run);
  for (const auto& [name, value] : all_values(request.input)) {
    if (axis_names_.contains(name)) request.axes[name] = value;
  }
  for (const auto& [name, value] : swept(run).axes) {
    request.axes[axis_names_.contains(name) ? "algorithm_" + name : name] = value;
  }
  return request;
}

std::uint64_t Plan::oracle_key(RunNumber run) const {
  const std::uint64_t problem = derive_seed(0, configured(run).algorithm->problem->name);
  return run_id(setting_of(run).hash, seed_of(run), problem,
                oracle(run) ? hash_of(*oracle(run)) : 0);
}

bool Plan::wanted(RunNumber run, const Shard& shard) const {
  // With a stride coprime to the shard count, each setting's repetitions visit all shards in turn.
  std::uint64_t stride = settings_.size();
  while (std::gcd(stride, std::uint64_t{shard.count}) != 1) ++stride;
  const std::uint64_t setting = run / runs_per_instance() % settings_.size();
  return (run / runs_per_repetition() * stride + setting) % shard.count == shard.index &&
         index_.find(id(run)) == run;
}

}  // namespace congest::detail::experiments
