// The messages of each round, as a mean over the runs.

#include <congest/experiments/plots/drawing/panel_painter.hpp>
#include <congest/experiments/plots/figure_builder.hpp>
#include <congest/experiments/plots/kinds/kind.hpp>
#include <congest/support/error.hpp>

namespace congest::detail::analysis {
namespace {

// A run that has ended sends nothing, so the area below a curve is the mean of `messages`.
void add_timeline(FigureBuilder& builder, Series& series) {
  const Runs counted = builder.count_all(series, {"messages"}).kept;
  const RunWeights weights = builder.aggregator.weights(counted, {"messages"});
  std::map<std::uint64_t, long double> sums;
  for (const auto& [run, weight] : weights.of_runs) {
    if (builder.table.timeline(run).empty() && builder.table.number(run, "messages") > 0) {
      throw InputError("these runs have no timeline", "run the sweep with 'timeline: true'");
    }
    for (const auto& [round, messages] : builder.table.timeline(run))
      sums[round] += weight * static_cast<long double>(messages);
  }
  for (const auto& [round, sum] : sums) {
    Mark& mark = series.marks.emplace_back(Mark{series.counts, static_cast<double>(round)});
    mark.floor = mark.value = static_cast<double>(sum / weights.total);
  }
  if (counted.empty()) series.absent.push_back({series.counts});
}

void measure_timeline(FigureBuilder& builder) {
  Figure& figure = builder.figure;
  figure.x_label = "Round";
  figure.y_label = "Messages in the round";
  double& low = figure.request.appearance.y_range.low;
  if (std::isnan(low) && !figure.request.log_y) low = 0;
  for (Panel& panel : builder.draft_panels()) {
    for (Series& series : panel.series) add_timeline(builder, series);
    builder.add_panel(std::move(panel), Sample::line);
  }
  if (figure.any_mark([](const Mark& mark) { return mark.runs > 1; })) {
    builder.explain({Sample::none, "(mean)"});
  }
}

void paint_timeline(PanelPainter& painter) {
  for (const Series& series : painter.panel.series) {
    std::vector<Point> corners;
    for (const Mark& mark : series.marks) {
      // The curve drops to 0 only in rounds without messages.
      if (!corners.empty() && corners.back().x == mark.x - 0.5) {
        corners.pop_back();
      } else {
        corners.push_back({mark.x - 0.5, 0});
      }
      corners.insert(corners.end(),
                     {{mark.x - 0.5, mark.value}, {mark.x + 0.5, mark.value}, {mark.x + 0.5, 0}});
    }
    painter.curve(corners, series, 0.9);
  }
}

}  // namespace

const FigureKind kTimelineKind{"timeline",     {},        {}, "", measure_timeline,
                               paint_timeline, "timeline"};

}  // namespace congest::detail::analysis
