// The share of runs up to each value: an empirical distribution function, and the performance
// profile of Dolan and Moré, "Benchmarking optimization software with performance profiles".

#include <fmt/format.h>

#include <congest/experiments/plots/drawing/panel_painter.hpp>
#include <congest/experiments/plots/figure_builder.hpp>
#include <congest/experiments/plots/kinds/kind.hpp>
#include <congest/support/error.hpp>

namespace congest::detail::analysis {
namespace {

// The weights of the runs that have a value. A ratio whose optimum is unknown has two ends.
struct StepHeights {
  long double of_lower_ends = 0;
  long double of_upper_ends = 0;
};

// If some runs do not count, the curve ends below 100%.
void add_steps(Series& series, std::map<double, StepHeights> steps, long double total) {
  steps.erase(HUGE_VAL);
  const bool has_ranges = std::ranges::any_of(steps, [](const auto& step) {
    return step.second.of_lower_ends != step.second.of_upper_ends;
  });
  StepHeights sum;
  for (const auto& [x, step] : steps) {
    sum = {sum.of_lower_ends + step.of_lower_ends, sum.of_upper_ends + step.of_upper_ends};
    Mark& mark = series.marks.emplace_back(Mark{series.counts, x});
    mark.floor = mark.value = static_cast<double>(sum.of_upper_ends / total);
    if (!has_ranges) continue;
    mark.low = mark.value;
    mark.high = static_cast<double>(sum.of_lower_ends / total);
  }
  if (steps.empty()) series.absent.push_back({series.counts});
}

// The smallest value that any series of the panel has on each instance and seed.
using BestValues = std::map<RunTable::InstanceKey, double>;
BestValues best_values(FigureBuilder& builder, const Panel& panel, const Quantity& quantity) {
  BestValues least;
  for (const Series& series : panel.series) {
    for (const Cell& cell : series.cells) {
      for (const RunIndex run : cell.runs) {
        double& best = least.try_emplace(builder.table.instance_key(run), NAN).first->second;
        best = std::fmin(best, builder.aggregator.value(run, quantity));
        if (!(best < 0)) continue;
        throw InputError(
            fmt::format("{} has the value {}, but a profile needs values of at least 0",
                        quantity.field, best),
            "give a field that is never negative, and in which less is better");
      }
    }
  }
  return least;
}

// A profile divides each run's value by the best one on its instance.
void measure_steps(FigureBuilder& builder) {
  const Quantity quantity{builder.request.x, {}, !builder.request.baseline.empty()};
  const bool is_profile = builder.request.kind == &kProfileKind;
  builder.figure.y_is_share = true;
  // The scale "log" applies only to x here. "log-y" asks for a logarithmic y.
  builder.request.log_y = builder.request.options.is("scale", "log-y");
  for (Panel& panel : builder.draft_panels(true)) {
    const auto least = is_profile ? best_values(builder, panel, quantity) : BestValues();
    for (Series& series : panel.series) {
      builder.count_all(series, quantity);
      const RunWeights weights = builder.aggregator.weights(series.cells[0].runs, quantity);
      std::map<double, StepHeights> steps;
      for (const auto& [run, weight] : weights.of_runs) {
        double upper = builder.aggregator.value(run, quantity);
        if (std::isnan(upper)) continue;
        const double best = is_profile ? least.at(builder.table.instance_key(run)) : 1;
        upper = upper == best ? 1 : best == 0 ? HUGE_VAL : upper / best;
        const double lower =
            quantity.field == "ratio" ? builder.table.number(run, "ratio_low") : upper;
        steps[upper].of_upper_ends += weight;
        steps[std::fmin(lower, upper)].of_lower_ends += weight;
      }
      add_steps(series, std::move(steps), weights.total);
    }
    panel.y_includes = {0, 1};
    builder.add_panel(std::move(panel), Sample::line);
  }
  if (builder.figure.any_mark([](const Mark& mark) { return mark.low < mark.high; })) {
    builder.explain({Sample::band, "range of the true share"});
  }
}

void measure_ecdf(FigureBuilder& builder) {
  builder.figure.x_label = builder.selection.quantity_text(builder.request.x);
  measure_steps(builder);
  builder.figure.y_label =
      builder.aggregator.has_weighted() ? "Weighted share of runs" : "Share of runs";
}

void measure_profile(FigureBuilder& builder) {
  if (builder.request.x == "ratio") {
    throw InputError("ratio is a range, so a profile cannot compare it with the best",
                     "give cost for x, or ecdf for 'style'");
  }
  builder.figure.x_label += " / best on the instance";
  builder.figure.y_label = "Share of instances";
  double& low = builder.request.appearance.x_range.low;
  if (std::isnan(low)) low = 1;
  measure_steps(builder);
}

void paint_steps(PanelPainter& painter) {
  for (const Series& series : painter.panel.series) {
    if (series.marks.empty()) continue;
    std::vector<Mark> corners;
    Mark before{{.value = 0, .low = 0, .high = 0}};
    for (Mark mark : series.marks) {
      before.x = mark.x = std::max(mark.x, painter.x_scale.low);
      if (mark.x > painter.x_scale.low) corners.push_back(before);
      corners.push_back(mark);
      before = mark;
    }
    before.x = std::max(before.x, painter.x_scale.high);
    corners.push_back(before);
    painter.band(corners, series.look);
    painter.curve(places_of(corners), series);
  }
}

}  // namespace

const FigureKind kEcdfKind{"ecdf",         {"x"},        {"baseline", "compare"},
                           "rounds for x", measure_ecdf, paint_steps};
const FigureKind kProfileKind{"profile", {"x"}, {}, "cost for x", measure_profile, paint_steps};

}  // namespace congest::detail::analysis
