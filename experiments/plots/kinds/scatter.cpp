// A point for each run.

#include <congest/experiments/plots/kinds/kind.hpp>
#include <congest/experiments/plots/trends.hpp>

namespace congest::detail::analysis {
namespace {

// Each mark's `runs` and `missing` are those of its cell. They are shown once, above the panel.
void add_runs(FigureBuilder& builder, const Cell& cell, const Quantity& y, Series& series) {
  const auto [counted, counts] = builder.aggregator.count(cell.runs, y);
  // An algorithm without the parameter x is drawn as a horizontal line at its average.
  if (counted.empty() || std::isnan(cell.place[0]))
    return series.add(builder.mark(cell.runs, y, NAN));
  series.counts.missing += counts.missing;
  for (const RunIndex run : counted) {
    std::optional<Mark> mark = builder.mark({run}, y, builder.placing().place_of(run));
    ++(mark ? series.counts.runs : series.counts.missing);
    if (!mark) continue;
    mark->estimated |= builder.table.column_of(builder.request.x).is_estimated(run);
    if (mark->estimated) builder.aggregator.note_estimate();
    mark->runs = counts.runs;
    mark->missing = counts.missing;
    mark->is_fitted = counts.missing < counts.runs;
    measure_bound(builder, {run}, series, *mark);
    series.marks.push_back(std::move(*mark));
  }
}

void measure_scatter(FigureBuilder& builder) {
  builder.place_runs(false);
  Quantity y = builder.choose_quantity();
  y.averaging.spread = Spread::none;
  for (Panel& panel : builder.draft_panels()) {
    for (Series& series : panel.series) {
      for (const Cell& cell : series.cells) add_runs(builder, cell, y, series);
      series.remark = series.counts.share_text();
    }
    measure_trends(builder, panel);
    builder.add_panel(std::move(panel), Sample::marker);
  }
  builder.explain_ranges();
  explain_trends(builder);
}

void paint_scatter(PanelPainter& painter) {
  paint_trends(painter);
  for (const Series& series : painter.panel.series) {
    painter.marks(series.marks, series);
    for (const Mark& mark : series.marks) {
      if (mark.estimated)
        painter.sign({mark.x, mark.value}, std::string(kEstimateSign), series.look);
    }
  }
}

}  // namespace

const FigureKind kScatterKind{"scatter",
                              {"x", "y"},
                              {"baseline", "compare", "fit", "bound", "along"},
                              "rounds for x and ratio for y",
                              measure_scatter,
                              paint_scatter};

}  // namespace congest::detail::analysis
