#include <congest/experiments/plots/drawing/panel_painter.hpp>

#include <fmt/ranges.h>

#include <set>

#include <congest/experiments/plots/kinds/kind.hpp>
#include <congest/experiments/statistics/text.hpp>

namespace congest::detail::analysis {
namespace {

std::pair<long, long> spot_of(Point place) {
  return {std::lround(2 * place.x), std::lround(2 * place.y)};
}

}  // namespace

std::vector<Point> places_of(const std::vector<Mark>& marks) {
  return transformed(marks, [](const Mark& mark) { return Point{mark.x, mark.value}; });
}

void PanelPainter::paint(bool labels_y) {
  canvas_.frame(box_);
  set_axes(labels_y);
  const Request& request = figure.request;
  if (!request.baseline.empty() && request.measured == request.y) {
    level(request.subtracts ? 0 : 1, Look::neutral().line_style(0.9));
  }
  request.kind->paint(*this);
  // gnuplot draws the axes only with something to plot.
  if (layers_.empty()) layers_.emplace_back("NaN");
  canvas_.command("plot {}", fmt::join(layers_, ", \\\n  "));
  canvas_.command("unset label; unset arrow; unset object");
}

// gnuplot's integers overflow, so {:#} writes every number as a real.
void PanelPainter::set_axis(char axis, const Scale& scale, const std::vector<Tick>& ticks,
                            std::string_view options) {
  const Texts entries = transformed(ticks, [](const Tick& tick) {
    // gnuplot reads a tick's label as a printf format.
    return fmt::format("{} {:#} {:d}", quoted_text(replaced(tick.label, "%", "%%")), tick.value,
                       tick.label.empty());
  });
  canvas_.command("unset logscale {0}; set {0}range [{1:#}:{2:#}]", axis, scale.low, scale.high);
  if (scale.logarithmic) canvas_.command("set logscale {}", axis);
  canvas_.command("set {}tics {} ({})", axis, options, fmt::join(entries, ", "));
}

// Categories and words are the user's text, which must not be read as markup.
void PanelPainter::set_axes(bool labels_y) {
  std::vector<Tick> ticks = y_ticks(box_.height);
  for (Tick& tick : ticks) {
    if (!labels_y && !tick.label.empty()) tick.label = " ";
  }
  const bool has_rows = !panel.y_categories.empty();
  set_axis('y', y_scale, ticks, has_rows ? "noenhanced offset 0.6,0" : "offset 0.6,0");
  const bool is_text = !panel.x_categories.empty() || !figure.words.empty();
  set_axis('x', x_scale, x_ticks(box_.width),
           !slanted_ticks(box_.width).empty()
               ? fmt::format("noenhanced rotate by {} right offset 0.4,0.2", kSlant)
           : is_text ? "noenhanced norotate center offset 0,0.4"
                     : "offset 0,0.4");
  canvas_.command("set grid {}xtics {}ytics", panel.x_categories.empty() ? "" : "no",
                  has_rows ? "no" : "");
  if (const double share = x_scale.share(figure.words_from); share > 0 && share < 1) {
    const double left = box_.left + share * box_.width;
    canvas_.line({left, box_.top}, {left, box_.top + box_.height},
                 Look::neutral().line_style(0.7, kFitDashes));
  }
}

double PanelPainter::moved(double x, double distance) const {
  return x_scale.at(x_scale.share(x) + distance / box_.width);
}

Point PanelPainter::category_size() const {
  return {box_.width / (x_scale.high - x_scale.low), box_.height / (y_scale.high - y_scale.low)};
}

bool PanelPainter::joins(const Series& series, const Mark& mark) const {
  return panel.joined && mark.x <= figure.words_from && series.marks.size() >= 2 &&
         series.marks[1].x <= figure.words_from;
}

std::pair<std::vector<Mark>, double> PanelPainter::side_by_side(const Series& series) const {
  const bool is_alone = figure.request.x == figure.request.by;
  const double count = is_alone ? 1 : static_cast<double>(panel.series.size());
  const double width = 0.84 / count;
  std::vector<Mark> marks = series.marks;
  for (Mark& mark : marks) mark.x += is_alone ? 0 : width * (index_of(series) - (count - 1) / 2);
  return {std::move(marks), width};
}

double PanelPainter::showable(double y) const {
  return y_scale.logarithmic && y <= 0 ? y_scale.low : y;
}

Point PanelPainter::on_canvas(Point place) const {
  return {box_.left + x_scale.share(place.x) * box_.width,
          box_.top + (1 - y_scale.share(showable(place.y))) * box_.height};
}

void PanelPainter::add_layer(const std::vector<std::vector<double>>& rows,
                             const std::string& style) {
  std::string data;
  for (const std::vector<double>& row : rows) {
    if (std::ranges::any_of(row, [](double value) { return std::isnan(value); })) continue;
    data += fmt::format("{}\n", fmt::join(row, " "));
  }
  if (data.empty()) return;
  canvas_.command("$layer{} << END\n{}END", layers_.size(), data);
  layers_.push_back(fmt::format("$layer{} {}", layers_.size(), style));
}

// Within one column of pixels, the first, last, lowest and highest points are enough to draw the
// line.
void PanelPainter::line(const std::vector<Point>& points, const std::string& style) {
  std::vector<std::vector<double>> rows;
  for (auto first = points.begin(); first != points.end();) {
    const auto column = [&](Point point) {
      return spot_of(on_canvas({point.x, y_scale.high})).first;
    };
    const auto end = std::find_if(first, points.end(),
                                  [&](Point point) { return column(point) != column(*first); });
    const auto [lowest, highest] = std::ranges::minmax_element(first, end, {}, &Point::y);
    for (const auto kept : std::set{first, lowest, highest, end - 1})
      rows.push_back({kept->x, showable(kept->y)});
    first = end;
  }
  add_layer(rows, "with lines " + style);
}

// The markers lie before the last step, and at different x in each series, so that all are visible.
void PanelPainter::curve(const std::vector<Point>& points, const Series& series, double width) {
  constexpr int kMarkersOnCurve = 4;
  if (points.size() < 2) return;
  line(points, series.look.line_style(width));
  std::vector<Point> markers;
  const double shift = (index_of(series) + 0.5) / static_cast<double>(panel.series.size());
  for (int i = 0; i < kMarkersOnCurve; ++i) {
    const double first = std::max(0.0, x_scale.share(points.front().x));
    const double last =
        std::clamp(x_scale.share(points[points.size() - 2].x), std::min(first + 0.25, 1.0), 1.0);
    const double x = x_scale.at(std::lerp(first, last, (i + shift) / kMarkersOnCurve));
    const auto after = std::ranges::upper_bound(points, x, {}, &Point::x);
    if (after != points.begin() && after != points.end() && after->y > 0)
      markers.push_back({x, after->y});
  }
  this->points(markers, series.look);
}

void PanelPainter::level(double y, const std::string& style) {
  add_layer({{x_scale.low, y}, {x_scale.high, y}}, "with lines " + style);
}

// Points on the same pixel are drawn once, which limits the file size of a scatter plot.
void PanelPainter::points(const std::vector<Point>& points, const Look& look) {
  std::set<std::pair<long, long>> spots;
  std::vector<std::vector<double>> rows;
  for (const Point& point : points) {
    const Point place = on_canvas(point);
    if (spots.emplace(std::lround(place.x), std::lround(place.y)).second)
      rows.push_back({point.x, point.y});
  }
  add_layer(rows, "with points " + look.point_style());
}

void PanelPainter::segments(const std::vector<std::pair<Point, Point>>& segments,
                            const std::string& style) {
  std::set<std::array<std::pair<long, long>, 2>> spots;
  std::vector<std::vector<double>> rows;
  for (const auto& [from, to] : segments) {
    if (from == to || std::isnan(from.y + to.y)) continue;
    if (!spots.insert({spot_of(on_canvas(from)), spot_of(on_canvas(to))}).second) continue;
    rows.push_back({from.x, showable(from.y), to.x - from.x, showable(to.y) - showable(from.y)});
  }
  add_layer(rows, "with vectors nohead " + style);
}

void PanelPainter::rectangles(const std::vector<Rectangle>& rectangles, Rgb border) {
  const auto within = [&](double y) { return std::clamp(y, y_scale.low, y_scale.high); };
  const auto rows = transformed(rectangles, [&](const Rectangle& one) {
    const auto& [a, b, colour] = one;
    return std::vector{a.x, b.x, within(a.y), within(b.y), static_cast<double>(colour)};
  });
  add_layer(rows, "using 1:3:1:2:3:4:5 with boxxyerror fs solid 1 noborder lc rgb variable");
  add_layer(rows, "using 1:3:1:2:3:4 with boxxyerror fs empty " + Look{border}.line_style(0.6));
}

void PanelPainter::band(const std::vector<Mark>& marks, const Look& look) {
  if (std::ranges::none_of(marks, [](const Mark& mark) { return mark.low < mark.high; })) return;
  const auto row = [&](const Mark& mark) {
    return std::vector{mark.x, showable(mark.low), showable(mark.high)};
  };
  constexpr const char* kFill =
      "with filledcurves fc rgb '#{:06X}' fs transparent solid 0.16 noborder";
  add_layer(transformed(marks, row), "using 1:2:3 " + fmt::format(kFill, look.colour));
}

void PanelPainter::whiskers(const std::vector<Mark>& marks, const Look& look, double width) {
  const auto ends = [](const Mark& m) { return std::pair(Point{m.x, m.low}, Point{m.x, m.high}); };
  segments(transformed(marks, ends), look.line_style(width));
}

void PanelPainter::ranges(const std::vector<Mark>& marks, const Look& look) {
  const auto ends = [](const Mark& m) {
    return std::pair(Point{m.x, m.floor}, Point{m.x, m.value});
  };
  segments(transformed(marks, ends), look.range_style());
}

void PanelPainter::marks(const std::vector<Mark>& marks, const Series& series) {
  ranges(marks, series.look);
  points(places_of(marks), series.look);
  for (const Mark& mark : series.levels) {
    band({{mark, x_scale.low}, {mark, x_scale.high}}, series.look);
    level(mark.value, series.look.line_style(1.4));
  }
}

void PanelPainter::sign(Point place, const std::string& text, const Look& look) {
  const Point at = on_canvas(place);
  const bool is_inside = at.x >= box_.left - 1 && at.x <= box_.left + box_.width + 1 &&
                         at.y >= box_.top - 1 && at.y <= box_.top + box_.height + 1;
  if (text.empty() || !is_inside) return;
  const double width = text_width(text, kSignFontSize);
  Box spot{std::min(at.x + 4, box_.left + box_.width + 8 - width), at.y + 6, width,
           kSignFontSize + 1};
  // Signs go above bars and boxes, and above a point near the lower edge.
  const bool goes_up =
      at.y > box_.top + 0.85 * box_.height || (!panel.x_categories.empty() && at.y > box_.top + 8);
  if (goes_up) spot.top -= 13;
  if (goes_up && !panel.x_categories.empty()) spot.left = at.x - width / 2;
  const auto overlaps = [&](const Box& other) {
    return spot.left < other.left + other.width + 2 && other.left < spot.left + width + 2 &&
           std::abs(spot.top - other.top) < spot.height - 0.01;
  };
  const auto is_taken = [&] { return std::ranges::any_of(signs_, overlaps); };
  // Where points are crowded, one † is enough.
  if (text == kEstimateSign && is_taken()) return;
  // Signs are stacked up to the panel's edge, and then a new stack starts next to them.
  const double first_top = spot.top;
  const double sideways = (at.x > box_.left + box_.width / 2 ? -1 : 1) * (width + 3);
  while (is_taken()) {
    spot.top += goes_up ? -spot.height : spot.height;
    if (spot.top >= box_.top && spot.top <= box_.top + box_.height - spot.height / 2) continue;
    spot.top = first_top;
    spot.left += sideways;
  }
  signs_.push_back(spot);
  canvas_.text({spot.left, spot.top}, text, kSignFontSize,
               fmt::format("left textcolor rgb '#{:06X}'", look.colour));
}

void PanelPainter::signs(const std::vector<Mark>& marks, const Series& series) {
  const auto add = [&](Point place, const Mark& mark) {
    std::string text = mark.share_text();
    if (figure.request.fit && mark.runs > 0 && !mark.is_fitted) text = "(" + text + ")";
    sign(place, mark.estimated ? text.append(kEstimateSign) : text, series.look);
  };
  for (const Mark& mark : marks) {
    add({mark.x,
         panel.x_categories.empty() || !(mark.high <= y_scale.high) ? mark.value : mark.high},
        mark);
  }
  for (const Mark& mark : series.levels) add({x_scale.high, mark.value}, mark);
  for (const Mark& mark : series.absent)
    add({std::max(moved(mark.x, -12), x_scale.low), y_scale.high}, mark);
}

void PanelPainter::centred(Point place, const std::vector<std::string>& lines, Rgb colour) {
  Point at = on_canvas(place);
  at.y -= (kSignFontSize + 1) * (static_cast<double>(lines.size()) - 1) / 2;
  canvas_.lines(at, lines, kSignFontSize, fmt::format("center textcolor rgb '#{:06X}'", colour),
                kSignFontSize + 1);
}

}  // namespace congest::detail::analysis
