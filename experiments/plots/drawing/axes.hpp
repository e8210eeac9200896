// The ranges and the ticks of a figure's axes.

#pragma once

#include <vector>

#include <congest/experiments/plots/drawing/scale.hpp>
#include <congest/experiments/plots/figure.hpp>

namespace congest::detail::analysis {

// The angle of category labels that do not fit side by side, in degrees.
inline constexpr int kSlant = 40;

struct PanelAxes {
  Scale x;
  Scale y;
};

// One for each panel. Throws InputError if a range that the user gave holds no point.
std::vector<PanelAxes> choose_axes(const Figure& figure);

// For a panel of this width or height.
std::vector<Tick> x_ticks(const Figure& figure, const Panel& panel, const Scale& scale,
                          double width);
std::vector<Tick> y_ticks(const Figure& figure, const Panel& panel, const Scale& scale,
                          double height);
// Whether the labels of x are too wide to stand side by side.
bool slants_categories(const Panel& panel, double width);

}  // namespace congest::detail::analysis
