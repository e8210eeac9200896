// Quantiles and power laws of plain numbers.

#pragma once

#include <optional>
#include <span>
#include <vector>

#include <congest/topologies/instance.hpp>

namespace congest::detail::analysis {

// Interpolates between neighbours, as pandas and R do. Skips NaN, and is NaN if nothing is left.
double quantile(std::vector<double> values, double share);
double median(std::vector<double> values);

// y = factor * x^exponent.
struct PowerLaw {
  double factor;
  double exponent;
  std::optional<double> standard_error;  // Of the exponent; needs three points.
};

// Least squares on the logarithms of the points that have them. Needs two different x.
std::optional<PowerLaw> fit_power_law(std::span<const Point> points);

}  // namespace congest::detail::analysis
