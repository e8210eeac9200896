// Statistical inference: an average with its spread or confidence interval, and a paired test.

#pragma once

#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

namespace congest::detail::analysis {

// A rate is the mean of zeros and ones.
enum class Statistic { median, mean, geomean, rate, min, max, sum };
enum class Spread { none, range, quartiles, sd, ci };

struct Averaging {
  Statistic statistic = Statistic::median;
  Spread spread = Spread::none;
  double confidence = 0.95;

  // False for the minimum, the maximum and the sum.
  [[nodiscard]] bool is_average() const { return statistic <= Statistic::rate; }
  // Such as "mean" and "95% confidence interval".
  [[nodiscard]] std::string statistic_name() const;
  [[nodiscard]] std::string spread_name() const;
};

struct Estimate {
  double value = NAN;
  // The ends of the spread. NaN if none is asked for, or if the sample is too small to give it.
  double low = NAN;
  double high = NAN;
};

// Skips NaN. The confidence interval is Student's for a mean, Student's on the logarithms for a
// geometric mean, and Wilson's for a rate. For a median, it is the narrowest pair of order
// statistics that reaches the confidence level for any distribution.
Estimate estimate(std::vector<double> values, const Averaging& averaging);

struct PairedTest {
  std::size_t lower = 0;
  std::size_t equal = 0;
  std::size_t higher = 0;
  double p_value = 1;
};

// Wilcoxon's two-sided signed-rank test that the differences are symmetric about 0. Zeros and NaN
// are dropped, and ties share their mean rank. Exact up to 200 differences, and normal beyond.
PairedTest signed_rank_test(std::vector<double> differences);

// The p-values of several tests after Holm's step-down correction, in the same order.
std::vector<double> holm_corrected(std::vector<double> p_values);

}  // namespace congest::detail::analysis
