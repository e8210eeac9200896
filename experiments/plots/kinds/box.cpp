// Box plots: the quartiles, the median and the extremes of y, at each value of x.

#include <congest/experiments/plots/drawing/panel_painter.hpp>
#include <congest/experiments/plots/figure_builder.hpp>
#include <congest/experiments/plots/kinds/kind.hpp>
#include <congest/support/error.hpp>

namespace congest::detail::analysis {
namespace {

// A mark's spread runs from the minimum to the maximum, and `more` has the quartiles.
void measure_boxes(FigureBuilder& builder) {
  builder.place_runs(true);
  const Quantity extremes = builder.choose_quantity();
  if (extremes.averaging.statistic != Statistic::median) {
    throw InputError(extremes.field + " is true or false, so it has no quartiles",
                     "give bars for 'style'");
  }
  Quantity quartiles = extremes;
  quartiles.averaging.spread = Spread::quartiles;
  builder.figure.more_columns = {"lower_quartile", "upper_quartile"};
  for (Panel& panel : builder.draft_panels()) {
    for (Series& series : panel.series) {
      for (const Cell& cell : builder.merged(series.cells)) {
        std::optional<Mark> mark = builder.mark(cell.runs, extremes, cell.place[0]);
        if (!mark) continue;
        const Aggregate box = builder.aggregator.aggregate(cell.runs, quartiles);
        mark->more = {box.low, box.high};
        series.add(std::move(mark));
      }
    }
    builder.add_panel(std::move(panel), Sample::swatch);
  }
  builder.explain({Sample::none, "(median, quartiles, min and max)"});
  builder.explain_ranges("range of the true median");
}

void paint_boxes(PanelPainter& painter) {
  for (const Series& series : painter.panel.series) {
    const auto [marks, width] = painter.side_by_side(series);
    std::vector<Rectangle> boxes;
    std::vector<std::pair<Point, Point>> medians;
    for (const Mark& mark : marks) {
      const double left = mark.x - 0.4 * width;
      const double right = mark.x + 0.4 * width;
      boxes.push_back(
          {{left, mark.more[0]}, {right, mark.more[1]}, blend(series.look.colour, kWhite, 0.6)});
      medians.push_back({{left, mark.value}, {right, mark.value}});
    }
    painter.whiskers(marks, series.look);
    painter.rectangles(boxes, series.look.colour);
    painter.ranges(marks, series.look);
    painter.segments(medians, series.look.line_style(2));
    painter.signs(marks, series);
  }
}

}  // namespace

const FigureKind kBoxKind{
    "box",         {"x", "y"}, {"baseline", "compare", "along"}, "algorithm for x and ratio for y",
    measure_boxes, paint_boxes};

}  // namespace congest::detail::analysis
