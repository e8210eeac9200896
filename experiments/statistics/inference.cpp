#include <congest/experiments/statistics/inference.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <boost/math/distributions/normal.hpp>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>
#include <numeric>

#include <congest/experiments/statistics/lists.hpp>
#include <congest/experiments/statistics/samples.hpp>

namespace congest::detail::analysis {
namespace {

using InDoubles = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
using Normal = boost::math::normal_distribution<double, InDoubles>;
using Student = boost::math::students_t_distribution<double, InDoubles>;

constexpr std::size_t kMostExactRanks = 200;

Estimate estimate_mean(const std::vector<double>& values, const Averaging& averaging) {
  const auto count = static_cast<double>(values.size());
  const double centre = std::accumulate(values.begin(), values.end(), 0.0) / count;
  if (values.size() < 2) return {centre};
  double squares = 0;
  for (const double value : values) squares += (value - centre) * (value - centre);
  double reach = std::sqrt(squares / (count - 1));
  if (averaging.spread == Spread::ci) {
    reach *= quantile(Student(count - 1), (1 + averaging.confidence) / 2) / std::sqrt(count);
  }
  return {centre, centre - reach, centre + reach};
}

Estimate estimate_geomean(std::vector<double> values, const Averaging& averaging) {
  if (values.front() <= 0) return {};
  for (double& value : values) value = std::log(value);
  const auto [centre, low, high] = estimate_mean(values, averaging);
  return {std::exp(centre), std::exp(low), std::exp(high)};
}

Estimate estimate_rate(const std::vector<double>& values, double confidence) {
  const auto count = static_cast<double>(values.size());
  const double rate = std::accumulate(values.begin(), values.end(), 0.0) / count;
  const double z = quantile(Normal(), (1 + confidence) / 2);
  const double centre = rate * count + z * z / 2;
  const double reach = z * std::sqrt(count * rate * (1 - rate) + z * z / 4);
  return {rate, rate == 0 ? 0 : (centre - reach) / (count + z * z),
          rate == 1 ? 1 : (centre + reach) / (count + z * z)};
}

// The median lies below the value of index i if at most i of n fair coins show heads.
Estimate estimate_median(const std::vector<double>& sorted, double confidence) {
  const auto n = static_cast<double>(sorted.size());
  Estimate found{median(sorted)};
  double log_chance = -n * std::log(2);
  double tail = 0;
  for (std::size_t i = 0; 2 * i < sorted.size(); ++i) {
    tail += std::exp(log_chance);
    if (2 * tail > 1 - confidence) break;
    found.low = sorted[i];
    found.high = sorted[sorted.size() - 1 - i];
    log_chance += std::log((n - static_cast<double>(i)) / static_cast<double>(i + 1));
  }
  return found;
}

// The probability that, with random signs, the positive ranks add up to at most `most`.
double exact_tail(const std::vector<std::size_t>& ranks, std::size_t most) {
  std::vector<double> chances(most + 1, 0);
  chances[0] = 1;
  for (const std::size_t rank : ranks) {
    for (std::size_t sum = most + 1; sum-- > 0;) {
      chances[sum] = (chances[sum] + (sum >= rank ? chances[sum - rank] : 0)) / 2;
    }
  }
  return std::reduce(chances.begin(), chances.end());
}

double normal_tail(const std::vector<std::size_t>& ranks, std::size_t most) {
  double centre = 0;
  double variance = 0;
  for (const std::size_t rank : ranks) {
    centre += static_cast<double>(rank) / 2;
    variance += static_cast<double>(rank * rank) / 4;
  }
  return cdf(Normal(centre, std::sqrt(variance)), static_cast<double>(most));
}

}  // namespace

std::string Averaging::statistic_name() const {
  constexpr std::array kNames{"median",  "mean", "geometric mean", "proportion", "minimum",
                              "maximum", "sum"};
  return kNames.at(static_cast<std::size_t>(statistic));
}

std::string Averaging::spread_name() const {
  if (spread == Spread::none) return "";
  if (spread == Spread::range) return "min to max";
  if (spread == Spread::quartiles) return "quartiles";
  if (spread == Spread::sd) return "standard deviation";
  return fmt::format("{:g}% {} interval", 100 * confidence,
                     statistic == Statistic::rate ? "Wilson" : "confidence");
}

Estimate estimate(std::vector<double> values, const Averaging& averaging) {
  std::erase_if(values, [](double value) { return std::isnan(value); });
  if (values.empty()) return {};
  const Statistic statistic = averaging.statistic;
  if (statistic == Statistic::min) return {std::ranges::min(values)};
  if (statistic == Statistic::max) return {std::ranges::max(values)};
  if (statistic == Statistic::median && averaging.spread == Spread::none) {
    return {median(std::move(values))};
  }
  // Sorting makes sums independent of the order of the records.
  if (!std::ranges::is_sorted(values)) std::ranges::sort(values);
  if (statistic == Statistic::sum) return {std::accumulate(values.begin(), values.end(), 0.0)};
  const auto [centre, low, high] =
      statistic == Statistic::median    ? estimate_median(values, averaging.confidence)
      : statistic == Statistic::mean    ? estimate_mean(values, averaging)
      : statistic == Statistic::geomean ? estimate_geomean(values, averaging)
                                        : estimate_rate(values, averaging.confidence);
  if (averaging.spread == Spread::none) return {centre};
  if (averaging.spread == Spread::range) return {centre, values.front(), values.back()};
  if (averaging.spread == Spread::quartiles) {
    return {centre, quantile(values, 0.25), quantile(values, 0.75)};
  }
  return {centre, low, high};
}

PairedTest signed_rank_test(std::vector<double> differences) {
  PairedTest test;
  test.equal = std::erase(differences, 0.0);
  std::erase_if(differences, [](double value) { return std::isnan(value); });
  const auto size = [](double value) { return std::abs(value); };
  std::ranges::sort(differences, {}, size);
  // Doubled, so that the mean rank of ties is whole.
  std::vector<std::size_t> ranks;
  std::size_t below = 0;
  std::size_t above = 0;
  for (const double difference : differences) {
    const auto ties = std::ranges::equal_range(differences, size(difference), {}, size);
    ranks.push_back(2 * static_cast<std::size_t>(ties.begin() - differences.begin()) + ties.size() +
                    1);
    (difference < 0 ? below : above) += ranks.back();
    ++(difference < 0 ? test.lower : test.higher);
  }
  const auto tail = ranks.size() <= kMostExactRanks ? exact_tail : normal_tail;
  test.p_value = std::min(1.0, 2 * tail(ranks, std::min(below, above)));
  return test;
}

std::vector<double> holm_corrected(std::vector<double> p_values) {
  std::vector<double*> rising = transformed(p_values, [](double& p) { return &p; });
  std::ranges::sort(rising, {}, [](const double* p) { return *p; });
  double highest = 0;
  for (std::size_t i = 0; i < rising.size(); ++i) {
    highest = std::clamp(static_cast<double>(rising.size() - i) * *rising[i], highest, 1.0);
    *rising[i] = highest;
  }
  return p_values;
}

}  // namespace congest::detail::analysis
