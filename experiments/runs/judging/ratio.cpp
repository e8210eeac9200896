#include <congest/experiments/runs/judging/ratio.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include <congest/experiments/runs/output/units.hpp>
#include <congest/oracles/problems/preparation.hpp>
#include <congest/support/error.hpp>

namespace congest::detail::experiments {
namespace {

// Guarantees such as 2 - 2/3 are rounded, and can be met exactly.
constexpr double kGuaranteeSlack = 1 + 1e-12;

std::optional<double> guarantee_for(const Algorithm& algorithm, const Result& result) {
  if (algorithm.guarantee_of_instance) return algorithm.guarantee_of_instance(*result.instance);
  std::optional<double> best = result.solution ? result.solution->guarantee : std::nullopt;
  if (!(algorithm.guarantee || algorithm.guarantee_of_parameters) ||
      (has_node_weights(*result.instance) && !algorithm.problem->cost) ||
      (algorithm.problem->rules.bounds_children && has_child_bounds(*result.instance))) {
    return best;
  }
  const std::size_t known = result.bracket ? result.bracket->leaves : 0;
  const std::size_t leaves =
      known != 0 ? known : static_cast<std::size_t>(result.measures->terminals);
  double stated = std::numeric_limits<double>::infinity();
  if (algorithm.guarantee) stated = algorithm.guarantee(std::max<std::size_t>(leaves, 2));
  if (algorithm.guarantee_of_parameters) {
    stated = std::min(stated, algorithm.guarantee_of_parameters(result.measures->parameters));
  }
  return std::min(stated, best.value_or(stated));
}

std::optional<double> quotient(Weight cost, Weight optimum) {
  if (cost == optimum) return 1;
  if (optimum <= 0) return std::nullopt;
  return static_cast<double>(cost) / static_cast<double>(optimum);
}

void check_against(const Bracket& bracket, const Result& result) {
  const auto text = [&](Weight cost) { return weight_text(cost, result.instance->weight_scale); };
  const Weight cost = result.verdict->cost;
  const char* whose = bracket.supplied ? "the supplied" : "the oracle's";
  if (result.within_degree_bounds() && cost < bracket.lower) {
    throw RunError(fmt::format("the verified cost {} is below {} lower bound {}", text(cost), whose,
                               text(bracket.lower)));
  }
  if (!bracket.upper) return;
  if (result.solution && result.solution->lower_bound > *bracket.upper) {
    throw RunError(fmt::format("the lower bound {} is above {} upper bound {}",
                               text(result.solution->lower_bound), whose, text(*bracket.upper)));
  }
  const auto upper = static_cast<double>(*bracket.upper);
  if (result.guarantee && static_cast<double>(cost) > *result.guarantee * upper * kGuaranteeSlack) {
    throw RunError(
        fmt::format("the cost {} breaks the guarantee of {:.6g} times the optimum, "
                    "given {} upper bound {}",
                    text(cost), *result.guarantee, whose, text(*bracket.upper)));
  }
}

}  // namespace

void require_ratio(const Algorithm& algorithm, const std::string& remedy) {
  if (algorithm.problem->has_ratio) return;
  throw InputError(fmt::format("{} solves {}, which has no approximation ratio", algorithm.name,
                               algorithm.problem->name),
                   remedy);
}

Bracket bracket_from(const OptimumBounds& bounds, const Instance& instance) {
  // Every cost is a whole number of units, so each bound may move inwards to the next one.
  const auto in_units = [&](double bound, double (*inwards)(double)) {
    const double units =
        std::clamp(bound * static_cast<double>(instance.weight_scale), 0.0, 0x1p60);
    const bool is_whole = std::abs(units - std::round(units)) <= 1e-9 * (1 + units);
    return static_cast<Weight>(is_whole ? std::round(units) : inwards(units));
  };
  const double upper = bounds.upper.value_or(HUGE_VAL);
  Bracket bracket;
  if (bounds.lower < HUGE_VAL && upper >= 0) {
    bracket.lower = in_units(bounds.lower, [](double units) { return std::ceil(units); });
    if (upper < HUGE_VAL)
      bracket.upper = in_units(upper, [](double units) { return std::floor(units); });
    if (bracket.lower <= bracket.upper.value_or(bracket.lower)) return bracket;
  }
  throw RunError(fmt::format(
      "the problem's optimum function gives the bounds {} and {}, but no cost lies between them",
      bounds.lower, upper));
}

void rate(const Algorithm& algorithm, Result& result) {
  // Faults void the guarantee, and crashes change the optimum.
  const bool faulty = result.outcome && result.outcome->faults;
  if (faulty && !result.outcome->faults->crashed.empty()) return;
  if (!faulty) result.guarantee = guarantee_for(algorithm, result);
  if (!result.bracket || !result.bracket->ending.ok()) return;
  const Bracket& bracket = *result.bracket;
  check_against(bracket, result);
  // A run within the degree bounds is itself an upper bound on the optimum.
  const Weight cost = result.verdict->cost;
  std::optional<Weight> upper = bracket.upper;
  if (result.within_degree_bounds()) upper = std::min(cost, upper.value_or(cost));
  if (upper) result.ratio_low = quotient(cost, *upper);
  result.ratio_high = quotient(cost, bracket.lower);
}

}  // namespace congest::detail::experiments
