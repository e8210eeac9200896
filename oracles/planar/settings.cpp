#include <congest/oracles/planar/settings.hpp>

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

namespace congest::detail::planar {
namespace {

constexpr double kMostCount = 1e9;

ParameterSpec automatic_count(std::string name, std::string help, double minimum = 1,
                              double maximum = kMostCount) {
  return {std::move(name), ParameterKind::integer, "auto", std::move(help), minimum, maximum,
          {"auto"}};
}

std::optional<std::uint32_t> given_count(const Parameters& parameters, const char* name) {
  if (parameters.is(name, "auto")) return std::nullopt;
  if (parameters.is(name, "none")) return kNoTableLimit;
  return static_cast<std::uint32_t>(parameters.integer(name));
}

std::uint32_t nearest_count(double value) {
  return static_cast<std::uint32_t>(std::clamp(std::round(value), 1.0, kMostCount));
}

// The least k with 2^-k at most `fraction`.
int halvings_to(double fraction) {
  int halvings = 0;
  while (std::ldexp(1.0, -halvings) > fraction) ++halvings;
  return halvings;
}

}  // namespace

const std::vector<ParameterSpec>& scheme_parameters() {
  static const std::vector<ParameterSpec> specs{
      {"epsilon", ParameterKind::real, "0.1",
       "target error, which is not guaranteed; it determines the auto values", 0.001, 1},
      {"work", ParameterKind::integer, "1000000000",
       "no pass starts after this many steps; a step tries one pair of configurations", 1, 1e18},
      automatic_count(
          "passes",
          "most passes of the scheme; auto also stops when passes no longer lower the cost"),
      automatic_count("column_classes", "the mortar graph keeps one in this many columns (kappa)"),
      automatic_count("portals", "portals per brick (theta); each extra portal doubles the time", 2,
                      16),
      automatic_count("thinning_classes", "thinning contracts one of this many edge classes (p)"),
      automatic_count("alpha", "a ball is contracted if its length is this many times its radius"),
      {"beta",
       ParameterKind::real,
       "auto",
       "a region's diameter divided by its scale, rounded down to a power of two",
       1e-18,
       1,
       {"auto"}},
      automatic_count("gamma", "the scales of regions span a factor of 2 gamma"),
      {"table_limit",
       ParameterKind::integer,
       "auto",
       "configurations to keep for each branch; with none, thinning and simple configurations "
       "bound the work",
       1,
       kMostCount,
       {"auto", "none"}},
  };
  return specs;
}

Settings::Settings(const Parameters& parameters)
    : epsilon(parameters.real("epsilon")),
      work(static_cast<std::uint64_t>(parameters.integer("work"))),
      clustering_epsilon(epsilon / 2),
      thinning_classes(given_count(parameters, "thinning_classes")),
      gamma(given_count(parameters, "gamma")),
      table_limit(given_count(parameters, "table_limit")) {
  const auto count = [&](const char* name, double automatic) {
    return given_count(parameters, name).value_or(nearest_count(automatic));
  };
  most_passes = count("passes", 4 / epsilon);
  most_idle_passes = count("passes", 0.6 / epsilon);
  spanner = {.epsilon = epsilon,
             .column_classes = count("column_classes", 2 / epsilon),
             .portals = count("portals", std::min(2 + halvings_to(epsilon), 10))};
  alpha = count("alpha", 2 / epsilon);
  fineness = halvings_to(parameters.is("beta", "auto") ? 2.5 * epsilon : parameters.real("beta"));
}

ProgramSettings Settings::program(const Decomposition& decomposition) const {
  // A pass joins two tables at each edge, and must fit the budget even if all are full.
  const double affordable = std::sqrt(static_cast<double>(work) / (decomposition.leaves() + 1));
  return {.alpha = alpha,
          .fineness = fineness,
          .gamma = gamma.value_or(nearest_count(decomposition.height())),
          .table_limit = table_limit.value_or(nearest_count(std::min(20 / epsilon, affordable)))};
}

}  // namespace congest::detail::planar
