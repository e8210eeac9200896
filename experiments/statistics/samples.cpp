#include <congest/experiments/statistics/samples.hpp>

#include <algorithm>
#include <cmath>

namespace congest::detail::analysis {

double quantile(std::vector<double> values, double share) {
  std::erase_if(values, [](double value) { return std::isnan(value); });
  if (values.empty()) return NAN;
  const double place = share * static_cast<double>(values.size() - 1);
  const auto below = values.begin() + static_cast<std::ptrdiff_t>(place);
  std::ranges::nth_element(values, below);
  if (place == std::floor(place)) return *below;
  return std::lerp(*below, *std::min_element(below + 1, values.end()), place - std::floor(place));
}

double median(std::vector<double> values) { return quantile(std::move(values), 0.5); }

std::optional<PowerLaw> fit_power_law(std::span<const Point> points) {
  std::vector<Point> logs;
  for (const Point& point : points) {
    if (point.x > 0 && point.y > 0) logs.push_back({std::log(point.x), std::log(point.y)});
  }
  if (std::ranges::all_of(logs, [&](const Point& point) { return point.x == logs[0].x; })) {
    return std::nullopt;
  }
  const auto count = static_cast<double>(logs.size());
  Point centre{0, 0};
  for (const Point& point : logs) centre = {centre.x + point.x / count, centre.y + point.y / count};
  double xx = 0;
  double xy = 0;
  double yy = 0;
  for (const Point& point : logs) {
    xx += (point.x - centre.x) * (point.x - centre.x);
    xy += (point.x - centre.x) * (point.y - centre.y);
    yy += (point.y - centre.y) * (point.y - centre.y);
  }
  const double exponent = xy / xx;
  PowerLaw law{std::exp(centre.y - exponent * centre.x), exponent, std::nullopt};
  if (count > 2) {
    law.standard_error = std::sqrt(std::max(0.0, yy - exponent * xy) / (count - 2) / xx);
  }
  return law;
}

}  // namespace congest::detail::analysis
