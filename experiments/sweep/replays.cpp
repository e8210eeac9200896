#include <congest/experiments/sweep/replays.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include <congest/experiments/pages/replay.hpp>
#include <congest/experiments/runs/judging/oracle_choice.hpp>
#include <congest/experiments/runs/make_record.hpp>
#include <congest/experiments/statistics/fields.hpp>
#include <congest/experiments/statistics/query.hpp>
#include <congest/support/options.hpp>
#include <congest/support/paths.hpp>
#include <congest/support/words.hpp>

namespace congest::detail::experiments {
namespace {

// A file may be given without its folders.
bool meets_condition(const analysis::Settings& settings, const analysis::Condition& condition) {
  const auto setting = settings.find(condition.field);
  if (setting == settings.end()) return false;
  const std::string& text = setting->second;
  const bool is_short = condition.field == "file" && text.ends_with("/" + condition.value);
  return condition.holds_for(is_short ? condition.value : text, parse_real(text).value_or(NAN));
}

[[noreturn]] void refuse_several_runs(const analysis::Settings& one,
                                      const analysis::Settings& other) {
  const auto differs = [&](const auto& setting) {
    return !other.contains(setting.first) || other.at(setting.first) != setting.second;
  };
  const auto setting = std::ranges::find_if(one, differs);
  throw InputError(
      "a replay shows one run, but several runs match this entry",
      setting == one.end()
          ? "give each topology its own family, and pick one with 'only'"
          : fmt::format("pick one with 'only', as in {}={}", setting->first, setting->second));
}

Request picked_run(const Plan& plan, const Parameters& options) {
  const auto repetition = static_cast<std::uint64_t>(options.integer("repetition"));
  if (repetition >= plan.spec().repetitions()) {
    throw InputError(fmt::format("the sweep has no repetition {}", repetition),
                     fmt::format("give one from 0 to {}", plan.spec().repetitions() - 1));
  }
  auto conditions = options.parsed<std::vector<analysis::Condition>>("only");
  for (auto& [field, relation, value] : conditions) {
    if (is_one_of(field, {"file", "family"}) &&
        (value.starts_with('/') || value.starts_with("~/"))) {
      value = portable_path(expand_home(value), plan.spec().folder());
    }
  }
  if (options.has("algorithm")) conditions.push_back({"algorithm", "=", options.text("algorithm")});
  std::optional<std::pair<Request, analysis::Settings>> picked;
  const RunNumber first = static_cast<RunNumber>(repetition) * plan.runs_per_repetition();
  for (RunNumber run = first; run < first + plan.runs_per_repetition(); ++run) {
    Request request = plan.request(run);
    analysis::Settings settings = analysis::settings_of(make_record(request, Result{}));
    const auto is_met = [&](const auto& condition) { return meets_condition(settings, condition); };
    if (!plan.wanted(run, {}) || !std::ranges::all_of(conditions, is_met)) continue;
    if (picked) refuse_several_runs(picked->second, settings);
    picked.emplace(std::move(request), std::move(settings));
  }
  if (picked) return picked->first;
  throw InputError(
      "no run of the sweep matches this replay",
      "give an 'algorithm' of the spec, and in 'only' its family, file, axes or parameters");
}

AskedReplay asked_replay(const Plan& plan, const Parameters& options, const Catalog& catalog) {
  Request request = picked_run(plan, options);
  const Algorithm& algorithm = *request.run.algorithm;
  Parameters showing;
  for (const auto& [name, value] : options.values()) {
    if (find_spec(replay_options(), name) != nullptr) showing.set(name, value);
  }
  std::string name = analysis::option_text(options, "name", algorithm.name);
  if (!is_replay_picture(name) && !name.ends_with(".html")) name += ".svg";
  check_replay(algorithm, showing, name);
  // The sweep's own oracle keeps its parameters.
  std::optional<Configured> oracle;
  if (showing.has("oracle")) oracle = required_oracle(algorithm, showing.text("oracle"), catalog);
  if (!oracle || !request.oracle || request.oracle->algorithm != oracle->algorithm)
    request.oracle = oracle;
  check_replay_oracle(request);
  request.input.known.reset();
  request.exact_diameters = false;
  return {std::move(request), std::move(showing), std::move(name), plan.spec().time_limit()};
}

}  // namespace

std::vector<AskedReplay> replays_of(const Plan& plan, const Catalog& catalog) {
  std::vector<AskedReplay> replays;
  for (const ReplaySpec& replay : plan.spec().report.replays) {
    placed_at(replay.where,
              [&] { replays.push_back(asked_replay(plan, replay.options, catalog)); });
  }
  return replays;
}

}  // namespace congest::detail::experiments
