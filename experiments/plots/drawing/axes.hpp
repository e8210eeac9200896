// The ranges and the ticks of a figure's axes.

#pragma once

#include <vector>

#include <congest/experiments/plots/drawing/scale.hpp>
#include <congest/experiments/plots/figure.hpp>

namespace congest::detail::analysis {

// The angle of category labels that do not fit side by side, in degrees.
inline constexpr int kSlant = 40;

struct PanelAxes {
  const Figure& figure;
  const Panel& panel;
  Scale x_scale;
  Scale y_scale;

  // For a panel of this width or height.
  [[nodiscard]] std::vector<Tick> x_ticks(double width) const;
  [[nodiscard]] std::vector<Tick> y_ticks(double height) const;
  // The ticks of x if their labels are too wide to stand side by side. Else empty.
  [[nodiscard]] std::vector<Tick> slanted_ticks(double width) const;
};

// One for each panel. Throws InputError if a range that the user gave holds no point.
std::vector<PanelAxes> choose_axes(const Figure& figure);

}  // namespace congest::detail::analysis
