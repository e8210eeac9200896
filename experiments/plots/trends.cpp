#include <congest/experiments/plots/trends.hpp>

#include <fmt/format.h>

#include <congest/support/words.hpp>

namespace congest::detail::analysis {
namespace {

// A legend with more formulas than this would take the room of the data.
constexpr std::size_t kMostFormulas = 3;

std::optional<Fit> fit_marks(const Series& series, double last_x, bool of_bound) {
  std::vector<Point> points;
  bool estimated = false;
  for (const Mark& mark : series.marks) {
    const double y = of_bound ? mark.bound : mark.value;
    if (!mark.is_fitted || !(mark.x > 0 && mark.x <= last_x && y > 0)) continue;
    points.push_back({mark.x, y});
    estimated |= of_bound ? mark.bound_estimated : mark.estimated;
  }
  // Over a narrower range of x, an exponent is mostly noise.
  if (points.empty() || points.back().x < 1.5 * points.front().x) return std::nullopt;
  return Fit{fit_power_law(points).value(), points.size(), estimated};
}

// An exponent describes x alone only if the other sizes are constant, which here means within 10%.
void describe_other_sizes(const Request& request, const Series& series, double last_x, Fit& fit) {
  const std::vector<const FieldSpec*>& sizes = request.other_sizes;
  std::vector<std::string> moved;
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    std::vector<Aggregate> values;
    for (const Mark& mark : series.marks) {
      if (!mark.is_fitted || !(mark.x <= last_x) || mark.sizes.empty()) continue;
      if (!std::isnan(mark.sizes[i].value)) values.push_back(mark.sizes[i]);
    }
    if (values.empty()) continue;
    const auto [least, most] = std::ranges::minmax_element(values, {}, &Aggregate::value);
    if (most->value <= 1.1 * least->value) continue;
    fit.moved_estimated |= least->estimated || most->estimated;
    const auto text = [](auto at) {
      return grouped_digits(std::llround(at->value)).append(at->estimated ? kEstimateSign : "");
    };
    moved.push_back(fmt::format("{} {} to {}", sizes[i]->traits.symbol, text(std::min(least, most)),
                                text(std::max(least, most))));
  }
  fit.also_moved = join_nonempty(moved);
}

// The series of a panel usually share their instances, so equal texts are listed once.
void note_other_sizes(Figure& figure) {
  std::vector<std::string> notes;
  for (const Panel& panel : figure.panels) {
    for (const Series& series : panel.series) {
      if (!series.fit || series.fit->also_moved.empty()) continue;
      const auto agrees = [&](const Series& other) {
        return !other.fit || other.fit->also_moved == series.fit->also_moved;
      };
      const std::string owner =
          join_nonempty({figure.panels.size() > 1 ? panel.title : "",
                         std::ranges::all_of(panel.series, agrees) ? "" : series.name});
      std::string note = series.fit->also_moved + (owner.empty() ? "" : " (" + owner + ")");
      if (!is_among(note, notes)) notes.push_back(std::move(note));
    }
  }
  if (notes.empty()) return;
  figure.footnotes.push_back(
      fmt::format("Other sizes also change along the x axis: {}.", join_nonempty(notes, "; ")));
}

// Such as "n^{1.02}, bound n^{1.00} (57/60)".
std::string exponents_text(const Request& request, const Series& series) {
  const std::string_view symbol = size_with_symbol(request.x) != nullptr
                                      ? std::string_view(request.x)
                                      : traits_of(request.x).symbol;
  const auto power = [&](const Fit& fit) {
    return fmt::format("{}^{{{:.2f}}}{}", symbol.empty() ? "x" : symbol,
                       std::round(fit.exponent * 100) / 100 + 0.0,
                       fit.estimated ? kEstimateSign : "");
  };
  std::string text = power(series.fit.value());
  if (!request.bound.empty() && !is_ratio(request.y) && series.bound_fit) {
    text += ", bound " + power(*series.bound_fit);
  }
  return series.counts.with_share(text);
}

// A bound has an unknown constant factor. This is the smallest factor that keeps it above the
// series.
double bound_factor(const Series& series) {
  double factor = NAN;
  for (const Mark& mark : series.marks) {
    if (mark.has_bound()) factor = std::fmax(factor, std::fmax(mark.value, mark.high) / mark.bound);
  }
  return factor;
}

// A guarantee is not scaled. If no line joins the marks, only the weakest guarantee is drawn. A
// guarantee far above the ratios would flatten them, so it is drawn only if the user asked for it.
void choose_guarantees(const Request& request, Panel& panel) {
  double top = 1;
  for (const Series& series : panel.series) {
    for (const Mark& mark : series.marks) top = std::fmax(top, std::fmax(mark.value, mark.high));
  }
  const double ceiling = request.options.has("bound") || top == 1 ? HUGE_VAL : 1 + 5 * (top - 1);
  for (Series& series : panel.series) {
    double weakest = NAN;
    for (const Mark& mark : series.marks) weakest = std::fmax(weakest, mark.bound);
    const bool is_far = weakest > ceiling;
    for (Mark& mark : series.marks) {
      if (is_far || !panel.joined) mark.bound = is_far ? NAN : weakest;
    }
  }
}

void paint_bound(PanelPainter& painter, const Series& series) {
  const Panel& panel = painter.panel;
  const auto same_bounds = [&](const Series& other) {
    return &other != &series &&
           std::ranges::equal(series.marks, other.marks, {}, &Mark::bound, &Mark::bound);
  };
  const Look look = std::ranges::any_of(panel.series, same_bounds) ? Look::neutral() : series.look;
  if (is_ratio(painter.figure.request.y) && !panel.joined) {
    if (!series.marks.empty())
      painter.level(series.marks[0].bound, look.line_style(1, kBoundDashes));
    return;
  }
  std::vector<Point> curve;
  std::vector<std::pair<Point, Point>> dashes;
  for (const Mark& mark : series.marks) {
    if (painter.joins(series, mark)) {
      curve.push_back({mark.x, mark.bound});
    } else {
      dashes.push_back(
          {{painter.moved(mark.x, -4), mark.bound}, {painter.moved(mark.x, 4), mark.bound}});
    }
  }
  painter.line(curve, look.line_style(1, kBoundDashes));
  painter.segments(dashes, look.line_style(1));
}

void paint_fit(PanelPainter& painter, const Series& series, const Fit& fit) {
  const Scale& scale = painter.x_scale;
  const double first = scale.share(series.marks.front().x);
  const double last = scale.share(std::min(series.marks.back().x, painter.figure.words_from));
  std::vector<Point> curve;
  for (int step = 0; step <= 40; ++step) {
    const double x = scale.at(std::lerp(first, last, step / 40.0));
    if (x > 0) curve.push_back({x, fit.factor * std::pow(x, fit.exponent)});
  }
  painter.line(curve, series.look.line_style(1.2, kFitDashes));
}

}  // namespace

void measure_bound(FigureBuilder& builder, const Runs& runs, Series& series, Mark& mark) {
  const Request& request = builder.request;
  const Aggregator& aggregator = builder.aggregator;
  for (const FieldSpec* size : request.other_sizes) {
    mark.sizes.push_back(aggregator.describe(runs, size->name, Statistic::median));
  }
  const std::string_view bound = request.baseline.empty() ? traits_of(request.y).bound : "";
  if (bound.empty() || runs.empty()) return;
  const Aggregate own = aggregator.describe(
      runs, bound, is_ratio(request.y) ? Statistic::max : builder.figure.averaging.statistic);
  mark.bound = own.value;
  mark.bound_estimated =
      own.estimated || aggregator.describe(runs, request.x, Statistic::max).estimated;
  const std::string formula = builder.table.text(runs[0], traits_of(bound).formula);
  series.formula = series.marks.empty() || series.formula == formula ? formula : "";
}

void measure_trends(FigureBuilder& builder, Panel& panel) {
  const Request& request = builder.request;
  for (Series& series : panel.series) {
    std::ranges::stable_sort(series.marks, {},
                             [](const Mark& mark) { return std::pair(mark.x, mark.value); });
    const double last_x = builder.figure.words_from;
    series.fit = fit_marks(series, last_x, false);
    if (series.fit) describe_other_sizes(request, series, last_x, *series.fit);
    series.bound_fit = fit_marks(series, last_x, true);
    if (request.fit && series.fit) series.remark = exponents_text(request, series);
    const double factor = request.bound.empty() ? NAN
                          : is_ratio(request.y) ? 1
                                                : bound_factor(series);
    for (Mark& mark : series.marks) mark.bound = mark.has_bound() ? mark.bound * factor : NAN;
    for (Mark& level : series.levels) level.bound = NAN;
  }
  if (is_ratio(request.y)) choose_guarantees(request, panel);
}

void explain_trends(FigureBuilder& builder) {
  using enum Sample;
  Figure& figure = builder.figure;
  const Request& request = figure.request;
  std::map<std::string, std::map<std::size_t, Look>> users;  // By formula.
  bool has_fitted_line = false;
  for (const Panel& panel : figure.panels) {
    for (const Series& series : panel.series) {
      if (std::ranges::any_of(series.marks, &Mark::has_bound))
        users[series.formula].emplace(series.order, series.look);
      has_fitted_line |= request.fit && series.fit && !panel.joined;
    }
  }
  if (users.size() > kMostFormulas || users.contains("")) {
    builder.explain({dashed, is_ratio(request.y) ? "guarantee" : "bound (scaled)"});
  } else {
    std::map<std::size_t, LegendEntry> entries;
    for (const auto& [formula, looks] : users) {
      const auto& [order, look] = *looks.begin();
      entries.emplace(order, LegendEntry{dashed, "O(" + formula + ")",
                                         looks.size() == 1 ? look : Look::neutral(), true});
    }
    for (const auto& [order, entry] : entries) builder.explain(entry);
  }
  if (has_fitted_line) builder.explain({dotted, "power-law fit"});
  if (users.empty() && request.options.is_on("bound")) {
    figure.footnotes.emplace_back("No bound is recorded for these algorithms.");
  }
  if (figure.any_mark(&Mark::has_estimated_bound)) builder.aggregator.note_estimate();
  if (!request.fit) return;
  note_other_sizes(figure);
  if (figure.any_series([](const Series& one) { return one.fit && one.fit->moved_estimated; })) {
    builder.aggregator.note_estimate();
  }
  if (figure.any_mark([](const Mark& mark) { return !mark.is_fitted; })) {
    figure.footnotes.emplace_back(
        "(k/n): not used in the fit, because at least half of the runs are excluded.");
  }
  if (!figure.any_series([](const Series& series) { return series.fit.has_value(); })) {
    figure.footnotes.emplace_back(
        "No exponent is fitted, because the x values are too close together.");
  }
}

void paint_trends(PanelPainter& painter) {
  for (const Series& series : painter.panel.series) {
    paint_bound(painter, series);
    if (painter.figure.request.fit && series.fit && !painter.panel.joined)
      paint_fit(painter, series, *series.fit);
    const auto last = std::ranges::find_if(series.marks.rbegin(), series.marks.rend(),
                                           &Mark::has_estimated_bound);
    if (last != series.marks.rend())
      painter.sign({last->x, last->bound}, std::string(kEstimateSign), series.look);
  }
}

}  // namespace congest::detail::analysis
