// Averages against x, as points or joined by lines, and the Pareto front of a trade-off.

#include <congest/experiments/plots/kinds/kind.hpp>
#include <congest/experiments/plots/trends.hpp>

namespace congest::detail::analysis {
namespace {

// Ratios get whiskers, since their bands would overlap. Confidence intervals and standard
// deviations do too, since each holds only at its own point.
bool has_bands(const Figure& figure, const Panel& panel) {
  return panel.joined && !is_ratio(figure.request.y) && figure.averaging.spread != Spread::ci &&
         figure.averaging.spread != Spread::sd;
}

// By default, the front is marked if runs are pooled, and if it is known which direction is better
// in both x and y.
bool wants_front(const FigureBuilder& builder) {
  const Request& request = builder.request;
  if (request.options.has("pareto")) return request.options.flag("pareto");
  const auto is_cost = [&](const std::string& field) {
    return find_field(ceiling_of(field)) != nullptr &&
           builder.table.column_of(ceiling_of(field)).needs_answer;
  };
  return (request.over_all || !request.over.empty()) && is_cost(request.x) &&
         (is_cost(request.y) || request.y == "correct") && !builder.placing().has_categories();
}

// A point with excluded runs cannot be on the front, since those may be the hard runs. Neither can
// trees that exceed a degree bound.
void mark_front(Panel& panel, bool higher_y_is_better) {
  std::vector<Mark*> candidates;
  for (Series& series : panel.series) {
    for (Mark& mark : series.marks) {
      mark.more = {0};
      if (mark.missing == 0 && !mark.breaks_bounds) candidates.push_back(&mark);
    }
  }
  const auto place = [&](const Mark* mark) {
    return std::pair(mark->x, higher_y_is_better ? -mark->value : mark->value);
  };
  std::ranges::sort(candidates, {}, place);
  const Mark* best = nullptr;
  for (Mark* mark : candidates) {
    if (best != nullptr && place(mark) != place(best) && place(mark).second >= place(best).second)
      continue;
    mark->more = {1};
    best = mark;
  }
}

void explain_front(FigureBuilder& builder) {
  Figure& figure = builder.figure;
  builder.explain({Sample::ring, "Pareto front"});
  if (figure.any_mark([](const Mark& mark) { return mark.missing > 0; })) {
    figure.footnotes.emplace_back(
        "A point with excluded runs (k/n) is never on the Pareto front, since those may be the "
        "hard runs.");
  }
  if (figure.any_mark(&Mark::breaks_bounds)) {
    figure.footnotes.emplace_back(
        "Trees that exceed a degree bound are never on the Pareto front.");
  }
}

// If x is a result, it is averaged like y. If it is a size of the instance, its median is used.
void add_point(FigureBuilder& builder, const Cell& cell, const Quantity& y, Series& series) {
  const std::string& field = builder.request.x;
  const Runs counted = builder.aggregator.count(cell.runs, y).kept;
  Aggregate x{cell.place[0]};
  if (!y.paired.empty() && !counted.empty()) {
    const bool follows_y =
        builder.table.column_of(field).needs_answer && y.averaging.statistic != Statistic::rate;
    x = builder.aggregator.aggregate(
        counted, {field, {follows_y ? y.averaging.statistic : Statistic::median, Spread::range}});
    builder.figure.ticks_at_data &= !(x.low < x.high);
  }
  std::optional<Mark> mark = builder.mark(cell.runs, y, x.value);
  if (!mark) return;
  mark->estimated |= x.estimated;
  mark->is_fitted = mark->missing < mark->runs;
  measure_bound(builder, counted, series, *mark);
  series.add(std::move(mark));
}

void measure_curves(FigureBuilder& builder) {
  Figure& figure = builder.figure;
  Request& request = builder.request;
  builder.place_runs(false);
  const bool has_front = wants_front(builder);
  if (has_front) builder.choose_variants(true);
  Quantity y = builder.choose_quantity();
  // The spread over different instances would hide the differences between the pooled points.
  if (has_front && !request.spread) figure.averaging.spread = y.averaging.spread = Spread::none;
  figure.ticks_at_data = true;
  if (has_front) figure.more_columns = {"pareto"};
  if (has_front && !request.options.has("bound")) request.bound.clear();
  for (Panel& panel : builder.draft_panels()) {
    const auto has_several = [](const Series& series) { return series.cells.size() > 1; };
    panel.joined =
        request.kind == &kLinesKind ||
        (request.kind == &kAutoKind && panel.follows_one_axis &&
         !builder.placing().has_categories() && std::ranges::any_of(panel.series, has_several));
    for (Series& series : panel.series) {
      for (const Cell& cell : series.cells) add_point(builder, cell, y, series);
    }
    measure_trends(builder, panel);
    if (has_front) mark_front(panel, figure.y_is_share);
    const Sample sample = panel.joined ? Sample::line : Sample::marker;
    builder.add_panel(std::move(panel), sample);
  }
  const auto banded = [&](const Panel& panel) { return has_bands(figure, panel); };
  builder.explain_averages(std::ranges::any_of(figure.panels, banded) ? Sample::band
                                                                      : Sample::whisker);
  if (has_front) explain_front(builder);
  explain_trends(builder);
}

// The staircase that bounds the region which the algorithms achieve.
void paint_front(PanelPainter& painter) {
  std::vector<Point> front;
  for (const Series& series : painter.panel.series) {
    for (const Mark& mark : series.marks) {
      if (mark.more == std::vector{1.0}) front.push_back({mark.x, mark.value});
    }
  }
  std::ranges::sort(front, {}, &Point::x);
  std::vector<Point> corners;
  for (const Point& point : front) {
    if (!corners.empty()) corners.push_back({point.x, corners.back().y});
    corners.push_back(point);
  }
  painter.line(corners, Look::neutral().line_style(0.9, kFitDashes));
  painter.points(front, Look::ring());
}

// The marks of the series at the places where they are drawn. Series with whiskers are moved a
// little apart, so that whiskers at the same x do not hide each other.
std::vector<Mark> drawn_marks(const PanelPainter& painter, const Series& series) {
  const Panel& panel = painter.panel;
  const Request& request = painter.figure.request;
  std::vector<Mark> marks = series.marks;
  const bool has_categories = !panel.x_categories.empty();
  const auto is_spread = [](const Mark& mark) { return mark.low < mark.high || mark.is_range(); };
  const bool has_whiskers = !has_bands(painter.figure, panel) && painter.figure.any_mark(is_spread);
  if (has_categories ? request.x == request.by : !panel.joined || !has_whiskers) return marks;
  const auto count = static_cast<double>(panel.series.size());
  double room = has_categories ? 0.7 / static_cast<double>(panel.x_categories.size()) : 0.08;
  for (std::size_t i = 1; !has_categories && i < marks.size(); ++i) {
    room = std::min(
        room, (painter.x_scale.share(marks[i].x) - painter.x_scale.share(marks[i - 1].x)) / 2);
  }
  const double step = std::min(has_categories ? 0.05 : 0.018, room / count);
  for (Mark& mark : marks) {
    const double share = painter.x_scale.share(mark.x);
    if (share < 0 || share > 1) continue;
    // No shift may suggest a negative value, such as a loss below 0.
    const double centre = mark.x == 0 && !has_categories ? 0 : (count - 1) / 2;
    mark.x = painter.x_scale.at(
        std::clamp(share + step * (painter.index_of(series) - centre), 0.0, 1.0));
  }
  return marks;
}

void paint_curves(PanelPainter& painter) {
  const bool banded = has_bands(painter.figure, painter.panel);
  paint_trends(painter);
  paint_front(painter);
  for (const bool spreads : {true, false}) {
    for (const Series& series : painter.panel.series) {
      const std::vector<Mark> marks = drawn_marks(painter, series);
      const auto split =
          std::ranges::find_if_not(marks, [&](auto& mark) { return painter.joins(series, mark); });
      const std::vector<Mark> joined(marks.begin(), split);
      if (spreads) {
        if (banded) painter.band(joined, series.look);
        painter.whiskers({banded ? split : marks.begin(), marks.end()}, series.look);
        continue;
      }
      painter.line(places_of(joined), series.look.line_style(1.4));
      painter.marks(marks, series);
      painter.signs(marks, series);
    }
  }
}

FigureKind curve_kind(std::string_view name) {
  return {name,
          {"x", "y"},
          {"statistic", "spread", "confidence", "baseline", "compare", "fit", "bound", "pareto",
           "along"},
          "nodes for x and rounds for y",
          measure_curves,
          paint_curves};
}

}  // namespace

const FigureKind kAutoKind = curve_kind("auto");
const FigureKind kLinesKind = curve_kind("lines");
const FigureKind kPointsKind = curve_kind("points");

}  // namespace congest::detail::analysis
