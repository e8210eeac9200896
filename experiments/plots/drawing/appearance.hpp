// The options that change a figure's appearance, but not its numbers.

#pragma once

#include <cmath>
#include <string>
#include <vector>

#include <congest/support/parameters.hpp>

namespace congest::detail::analysis {

// Figures are laid out in units of 1/96 inch, for text of this size, and then scaled as a whole.
inline constexpr double kFontSize = 11;
inline constexpr double kSmallFontSize = 10;
inline constexpr double kSignFontSize = 8;

// size, font, font_size, x_range, y_range, share, legend and columns.
std::vector<ParameterSpec> appearance_options();

// An end that is NaN follows the data.
struct Limits {
  double low = NAN;
  double high = NAN;
};

struct Appearance {
  explicit Appearance(const Parameters& options);

  double zoom = 1;
  // The whole figure's size before the zoom. If it is NaN, the panels get their default size.
  double width = NAN;
  double height = NAN;
  std::string font;
  Limits x_range;
  Limits y_range;
  bool share_x;
  bool share_y;
  std::string legend;
  std::size_t columns = 0;  // 0 picks them by the number of panels.
};

}  // namespace congest::detail::analysis
