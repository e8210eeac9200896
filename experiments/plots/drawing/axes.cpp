#include <congest/experiments/plots/drawing/axes.hpp>

#include <fmt/format.h>

#include <span>

#include <congest/experiments/plots/drawing/canvas.hpp>
#include <congest/experiments/statistics/text.hpp>
#include <congest/support/error.hpp>

namespace congest::detail::analysis {
namespace {

constexpr std::size_t kLongestCategory = 20;

bool is_outside(double value, const Limits& limits) {
  return value < limits.low || value > limits.high;
}

Scale limited(std::vector<double> values, bool logarithmic, const Limits& limits,
              std::string_view field) {
  std::erase_if(values, [&](double value) {
    return std::isnan(value) || (logarithmic && value <= 0) || is_outside(value, limits);
  });
  for (const double end : {limits.low, limits.high}) {
    if (!std::isnan(end)) values.push_back(end);
  }
  // This happens only if all of the panel's points lie outside the range of the other axis.
  if (values.empty()) values.push_back(1);
  Scale scale = Scale::around(values, logarithmic, !is_ratio(field));
  if (!std::isnan(limits.low)) scale.low = limits.low;
  if (!std::isnan(limits.high)) scale.high = limits.high;
  return scale;
}

// The x of every mark, even if none of its runs counts.
std::vector<double> xs_of(std::span<const Panel> panels) {
  std::vector<double> xs;
  for (const Panel& panel : panels) {
    for (const Series& series : panel.series) {
      append_all(xs, transformed(series.marks, &Mark::x));
      append_all(xs, transformed(series.absent, &Mark::x));
    }
  }
  return xs;
}

Scale scale_of_x(const Figure& figure, std::span<const Panel> panels) {
  std::vector<double> xs = xs_of(panels);
  if (!figure.words.empty()) xs.push_back(figure.words.back().value);
  Scale scale =
      limited(xs, figure.request.log_x, figure.request.appearance.x_range, figure.request.x);
  // A word's label is wider than a number's.
  if (!figure.words.empty() && std::isnan(figure.request.appearance.x_range.high)) {
    scale.high = scale.at(1.05);
  }
  return scale;
}

Scale scale_of_y(const Figure& figure, std::span<const Panel> panels) {
  const Request& request = figure.request;
  std::vector<double> ys;
  const auto add = [&](const Mark& mark) {
    if (is_outside(mark.x, request.appearance.x_range)) return;
    ys.insert(ys.end(), {mark.value, mark.floor, mark.low, mark.high, mark.bound});
  };
  for (const Panel& panel : panels) {
    ys.insert(ys.end(), panel.y_includes.begin(), panel.y_includes.end());
    for (const Series& series : panel.series) {
      std::ranges::for_each(series.marks, add);
      std::ranges::for_each(series.levels, add);
    }
  }
  return limited(ys, request.log_y, request.appearance.y_range, request.y);
}

Scale category_scale(const Texts& categories) {
  return {-0.5, static_cast<double>(categories.size()) - 0.5, false};
}

// Only as many categories get a label as fit in `length`.
std::vector<Tick> category_ticks(const Texts& categories, double length) {
  const auto stride =
      static_cast<std::size_t>(std::ceil(13 * static_cast<double>(categories.size()) / length));
  std::vector<Tick> ticks(categories.size());
  for (std::size_t i = 0; i < ticks.size(); ++i) {
    ticks[i] = {static_cast<double>(i),
                i % stride == 0 ? shortened(categories[i], kLongestCategory) : ""};
  }
  return ticks;
}

}  // namespace

std::vector<PanelAxes> choose_axes(const Figure& figure) {
  const Appearance& appearance = figure.request.appearance;
  const auto is_seen = [&](const Mark& mark) {
    return mark.runs > 0 && !is_outside(mark.x, appearance.x_range) &&
           !is_outside(mark.value, appearance.y_range);
  };
  if (!figure.any_mark(is_seen)) {
    throw InputError(
        "no point lies within the ranges of the axes",
        "widen x_range or y_range, and write a proportion from 0 to 1, not in percent");
  }
  std::vector<PanelAxes> all;
  for (const Panel& panel : figure.panels) {
    const auto sharing = [&](bool shared) {
      return shared ? std::span(figure.panels) : std::span(&panel, 1);
    };
    all.push_back({figure, panel,
                   panel.x_categories.empty() ? scale_of_x(figure, sharing(appearance.share_x))
                                              : category_scale(panel.x_categories),
                   panel.y_categories.empty() ? scale_of_y(figure, sharing(appearance.share_y))
                                              : category_scale(panel.y_categories)});
  }
  return all;
}

std::vector<Tick> PanelAxes::x_ticks(double width) const {
  if (!panel.x_categories.empty()) return category_ticks(panel.x_categories, width);
  const std::vector<double> xs = filtered(xs_of({&panel, 1}), [&](double x) {
    return x >= x_scale.low && x <= std::min(x_scale.high, figure.words_from);
  });
  const bool at_data = figure.ticks_at_data && panel.joined && !figure.request.appearance.share_x;
  std::vector<Tick> ticks =
      at_data && !xs.empty() ? x_scale.ticks_at(xs, width) : x_scale.round_ticks(width / 38);
  if (figure.words.empty()) return ticks;
  std::erase_if(ticks, [&](const Tick& tick) { return tick.value > figure.words_from; });
  // An axis with words is drawn without markup, so it cannot show powers of ten.
  for (Tick& tick : ticks) {
    if (!tick.label.empty() && x_scale.logarithmic) tick.label = fmt::format("{:g}", tick.value);
  }
  append_all(ticks, figure.words);
  return ticks;
}

std::vector<Tick> PanelAxes::y_ticks(double height) const {
  if (!panel.y_categories.empty()) return category_ticks(panel.y_categories, height);
  // If all of a panel's runs are excluded, its own y axis has no meaningful numbers.
  const auto is_empty = [](const Series& series) {
    return series.marks.empty() && series.levels.empty();
  };
  if (!figure.request.appearance.share_y && std::ranges::all_of(panel.series, is_empty)) {
    return {{y_scale.low, ""}};
  }
  std::vector<Tick> ticks = y_scale.round_ticks(height / 22);
  for (Tick& tick : ticks) {
    if (figure.y_is_share && !tick.label.empty())
      tick.label = fmt::format("{:.9g}%", 100 * tick.value + 0.0);
  }
  return ticks;
}

std::vector<Tick> PanelAxes::slanted_ticks(double width) const {
  const auto is_wide = [&](const std::string& category) {
    return text_width(category, kSmallFontSize) >
           width / static_cast<double>(panel.x_categories.size()) - 3;
  };
  return std::ranges::any_of(panel.x_categories, is_wide) ? x_ticks(width) : std::vector<Tick>();
}

}  // namespace congest::detail::analysis
