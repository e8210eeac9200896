#include <congest/experiments/store/limit_matcher.hpp>

#include <algorithm>

#include <congest/experiments/runs/make_record.hpp>
#include <congest/support/random.hpp>
#include <congest/support/words.hpp>

namespace congest::detail::experiments {
namespace {

// A solver counts as unaffected by a limit if it took less than this share of the time, and too
// little time to fill the memory.
constexpr double kShareOfTime = 0.1;
constexpr double kBytesFilledPerSecond = 0x1p32;

std::uint64_t key_without_limits(const RunRecord& record) {
  std::uint64_t key = derive_seed(record.get<"seed">().value_or(0), record.get<"algorithm">());
  for (const auto& [name, value] : record.get<"params">()) {
    if (is_one_of(name, {"time_limit", "memory_limit", "round_limit"})) continue;
    key += derive_seed(derive_seed(0, name), value.to_text());
  }
  return key;
}

// Limits that are axes of the sweep are not replaced, since the sweep measures their effect.
Configured with_limits_of(const FieldValue& stored, Configured configured,
                          const Parameters::Values& axes = {}) {
  for (const ParameterSpec& spec : parameters_of(*configured.algorithm)) {
    const bool is_limit = configured.algorithm->is_protocol()
                              ? spec.name == "round_limit"
                              : is_one_of(spec.name, {"time_limit", "memory_limit"});
    if (!is_limit || axes.contains(spec.name) || stored[spec.name].is_null()) continue;
    configured.parameters.set(spec.name, spec.parse(stored[spec.name].to_text()));
  }
  return configured;
}

bool solver_is_unaffected(const Parameters& then, const Parameters& now, bool proved_optimum,
                          std::string_view stopped_by, double seconds) {
  if (then == now) return true;
  if (!proved_optimum && is_one_of(stopped_by, {"time_limit", "memory_limit"})) return false;
  const auto memory = [](const Parameters& limits) {
    return static_cast<double>(memory_limit_in(limits));
  };
  const auto fits = [&](double earlier, double current, double seconds_per_unit) {
    return earlier == current || (proved_optimum && earlier < current) ||
           seconds < std::min(earlier, current) * seconds_per_unit;
  };
  return fits(time_limit_in(then), time_limit_in(now), kShareOfTime) &&
         fits(memory(then), memory(now), 1 / kBytesFilledPerSecond);
}

bool answers(const RunRecord& record, const Plan& plan, RunNumber run) {
  const Configured& now = plan.configured(run);
  const Configured then = with_limits_of(record["params"], now, plan.swept(run).axes);
  std::optional<Configured> oracle = plan.oracle(run);
  if (oracle) oracle = with_limits_of(record["oracle_params"], *oracle);
  // The key does not cover the instance, but the ID does.
  if (record.get<"run_id">() != plan.id_with(run, hash_of(then), oracle ? hash_of(*oracle) : 0)) {
    return false;
  }
  if (oracle && !solver_is_unaffected(oracle->parameters, plan.oracle(run)->parameters,
                                      record["oracle_lower"] == record["oracle_upper"],
                                      record.get<"oracle_limit">(),
                                      record.get<"oracle_seconds">().value_or(0))) {
    return false;
  }
  if (!now.algorithm->is_protocol()) {
    return solver_is_unaffected(then.parameters, now.parameters, record.get<"optimal">() == true,
                                record.get<"stopped_by">(), record.get<"seconds">().value_or(0));
  }
  // Under faults, round_limit also applies to the fault-free run that sets `patience`.
  return then.parameters == now.parameters ||
         (!record.get<"lost_messages">() &&
          then.parameters.integer("round_limit") < now.parameters.integer("round_limit"));
}

}  // namespace

std::optional<RunNumber> LimitMatcher::run_answered_by(const RunRecord& record) {
  if (!record.ok() || !record.get<"oracle_error">().empty()) return std::nullopt;
  if (runs_.empty()) {
    for (RunNumber run = 0; run < plan_.size(); ++run) {
      runs_.emplace(key_without_limits(make_record(plan_.request(run), {})), run);
    }
  }
  for (auto [entry, end] = runs_.equal_range(key_without_limits(record)); entry != end; ++entry) {
    if (answers(record, plan_, entry->second)) return entry->second;
  }
  return std::nullopt;
}

}  // namespace congest::detail::experiments
