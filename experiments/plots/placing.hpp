// The positions of a field's values along an axis.

#pragma once

#include <array>
#include <cmath>
#include <map>
#include <string>
#include <vector>

#include <congest/experiments/plots/drawing/scale.hpp>
#include <congest/experiments/statistics/selection.hpp>

namespace congest::detail::analysis {

// A number is placed at its value. Texts become categories at 0, 1, 2 and so on. A word among
// numbers, such as "unlimited", is placed to the right of the numbers.
class Placing {
 public:
  // A value, and a text such as " (alpha)" if it is a variant of an algorithm.
  using Name = std::array<std::string, 2>;

  // With `as_categories`, numbers make categories too. Each variant of an algorithm is a category.
  Placing(const Selection& selection, const Variants& variants, std::string field, bool logarithmic,
          bool as_categories);

  // Whether some of the runs have the field as a parameter.
  [[nodiscard]] bool is_setting() const { return is_setting_; }
  [[nodiscard]] bool has_categories() const { return words_from_ == -HUGE_VAL; }
  // The run's category or word. Empty if its value is a number, or if it has none.
  [[nodiscard]] Name name_of(RunIndex run) const;
  // NaN if the run does not have the field.
  [[nodiscard]] double place_of(RunIndex run) const;
  // The names as they are shown, by rising place.
  [[nodiscard]] const std::vector<Tick>& names() const { return names_; }
  // The place at which the numbers end and the words begin.
  [[nodiscard]] double words_from() const { return words_from_; }

 private:
  [[nodiscard]] Name as_name(RunIndex run) const;

  const Selection* selection_;
  const Variants* variants_;
  std::string field_;
  bool as_categories_;
  bool is_setting_ = false;
  double words_from_ = HUGE_VAL;
  std::map<Name, double> places_;
  std::vector<Tick> names_;
};

}  // namespace congest::detail::analysis
