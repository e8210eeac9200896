#include <congest/experiments/runs/judging/oracle_choice.hpp>

#include <fmt/format.h>

#include <congest/experiments/runs/judging/oracle_fit.hpp>
#include <congest/experiments/runs/judging/ratio.hpp>
#include <congest/support/bundled_names.hpp>
#include <congest/support/words.hpp>

namespace congest::detail::experiments {
namespace {

// Whether the upper end is missing, or over 5% above the lower.
bool is_wide_range(std::optional<double> ratio_low, std::optional<double> ratio_high) {
  if (!ratio_low || !ratio_high) return ratio_low || ratio_high;
  return *ratio_high > 1.05 * *ratio_low;
}

}  // namespace

const Algorithm& automatic_oracle() {
  static const Algorithm entry{.name = "auto", .summary = "The strongest oracle for each problem"};
  return entry;
}

const Algorithm& oracle_named(std::string_view name, const Catalog& catalog) {
  const Algorithm* own = catalog.find(name);
  const bool is_solver = own != nullptr && !own->is_protocol();
  if (!is_solver && plain_name(name) == automatic_oracle().name) return automatic_oracle();
  return catalog.solver(name);
}

std::optional<Configured> oracle_for(const Algorithm& algorithm, const Configured& asked,
                                     const Catalog& catalog, Notes& notes) {
  if (!algorithm.problem->has_ratio) return std::nullopt;
  if (asked.algorithm != &automatic_oracle()) {
    check_oracle_fits(algorithm.problem, *asked.algorithm);
    return asked;
  }
  const auto limits = changed_values(asked.parameters, parameters_of(automatic_oracle()));
  if (algorithm.problem->optimum) {
    if (!limits.empty()) {
      notes.push_back(
          fmt::format("the optimum function of {} runs within the run's limits, so the oracle's "
                      "limits do not apply",
                      algorithm.name));
    }
    return Configured(automatic_oracle());
  }
  if (algorithm.problem->oracles.empty()) {
    notes.push_back(fmt::format(
        "{} gets no ratio, because its problem lists no oracles; name a solver as the oracle",
        algorithm.name));
    return std::nullopt;
  }
  // A bundled problem lists bundled solvers, even if a user's solver has taken the name.
  const std::string& name = algorithm.problem->oracles.front();
  Configured chosen(
      catalog.solver(algorithm.problem == Problem::custom ? name : bundled_name(name)));
  check_oracle_fits(algorithm.problem, *chosen.algorithm);
  for (const auto& [limit, value] : limits) chosen.parameters.set(limit, value);
  return chosen;
}

Configured required_oracle(const Algorithm& algorithm, std::string_view name,
                           const Catalog& catalog) {
  const Configured asked(oracle_named(name, catalog));
  require_ratio(algorithm, "leave out the oracle");
  Notes unused;
  if (auto oracle = oracle_for(algorithm, asked, catalog, unused)) return *std::move(oracle);
  throw InputError(fmt::format("the problem of {} lists no oracles", algorithm.name),
                   "give the problem oracles or an optimum function, or name one of its solvers");
}

bool asks_function(const Request& request) {
  return request.oracle && request.oracle->algorithm == &automatic_oracle();
}

std::string stronger_oracle(const Request& request, const Result& result) {
  if (!is_wide_range(result.ratio_low, result.ratio_high) || asks_function(request)) return "";
  AnyProblem problem = request.run.algorithm->problem;
  const Algorithm* used = result.bracket->supplied ? nullptr : request.oracle->algorithm;
  if (used != nullptr && !generalizes(used->problem, problem)) {
    // The oracle solved a special case. So take the oracles of the most general case that it
    // solves.
    for (const SpecialCase& special : request.run.algorithm->problem->rules.special_cases) {
      if (generalizes(used->problem, special.problem)) problem = special.problem;
    }
  }
  if (problem->oracles.empty()) return "";
  const std::string& strongest = problem->oracles.front();
  return used != nullptr && plain_name(used->name) == strongest ? "" : strongest;
}

std::string advice_on_range(const RunRecord& record) {
  if (!is_wide_range(record.get<"ratio_low">(), record.get<"ratio_high">())) return "";
  const std::string_view oracle = record.get<"oracle">();
  const std::string_view limit = record.get<"oracle_limit">();
  const std::string_view stronger = record.get<"stronger_oracle">();
  if (oracle == "function") return "the bounds of the problem's optimum function are far apart";
  const bool supplied = oracle == "supplied";
  std::string cause = supplied ? "the supplied bounds are far apart"
                               : fmt::format("the bounds of {} are far apart", oracle);
  if (!limit.empty()) cause += fmt::format(", and it reached the limit set by {}", limit);
  if (stronger.empty()) return cause + (limit.empty() ? "" : "; a higher limit may narrow them");
  return fmt::format("{}; try the oracle {}{}", cause, stronger, supplied ? " instead" : "");
}

std::vector<std::string> WideRanges::warnings() const {
  std::vector<std::string> sentences;
  sentences.reserve(runs_.size());
  for (const auto& [advice, runs] : runs_) {
    sentences.push_back(
        fmt::format("The ratio is a wide range in {}: {}.", counted(runs, "run"), advice));
  }
  return sentences;
}

}  // namespace congest::detail::experiments
