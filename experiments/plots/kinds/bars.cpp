// Bars of averages, side by side for the series, or stacked by phase.

#include <fmt/format.h>

#include <congest/experiments/plots/drawing/panel_painter.hpp>
#include <congest/experiments/plots/figure_builder.hpp>
#include <congest/experiments/plots/kinds/kind.hpp>
#include <congest/support/error.hpp>

namespace congest::detail::analysis {
namespace {

// Stacking needs means, since medians do not add up, and counts that belong to exactly one phase.
void check_stackable(const Request& request) {
  if (request.y != "rounds" && request.y != "messages") {
    throw InputError(fmt::format("{} cannot be split into phases", request.y),
                     "give rounds or messages for y");
  }
  if (request.statistic.value_or(Statistic::mean) != Statistic::mean ||
      request.spread.value_or(Spread::none) != Spread::none || request.log_y) {
    throw InputError("stacked phases can only show means, on a linear scale and without a spread",
                     "remove 'statistic', 'spread', 'confidence' and 'scale'");
  }
}

// A stack has many colours and no markers. After six colours of the usual palette, each is the
// moderately saturated colour that is farthest from all earlier ones in the Oklab colour space.
constexpr auto kPhaseColours = std::to_array<Rgb>(
    {0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x550022, 0x88FFAA,
     0x004400, 0x221177, 0xEEDDEE, 0x883388, 0x776655, 0x992211, 0xAAAA99, 0x8877DD,
     0x334455, 0xFFDD88, 0xCCAAFF, 0x77EEFF, 0x88BB44, 0xFFAA99, 0x227700, 0x998822});

// A phase has one colour in all figures of the same results.
std::map<std::string_view, Series> series_of_phases(const FigureBuilder& builder) {
  std::map<std::string_view, Series> all;
  for (const Configuration* configuration : builder.table.configurations()) {
    for (const RunIndex run : configuration->runs) {
      for (const PhaseCounts& phase : builder.table.phases(run)) {
        if (all.contains(phase.name)) continue;
        const Look look{all.size() < kPhaseColours.size() ? kPhaseColours.at(all.size())
                                                          : distinct_colour(all.size())};
        all.emplace(phase.name, Series{builder.selection.shown_name(phase.name), look, all.size()});
      }
    }
  }
  return all;
}

// Adds one bar to the series of its phases, in the order in which they began. `more` has each
// part's bottom and top.
void stack(FigureBuilder& builder, const Cell& cell, std::map<std::string_view, Series>& phases) {
  const Quantity whole{builder.request.y};
  const auto [counted, counts] = builder.aggregator.count(cell.runs, whole);
  double bottom = 0;
  for (const PhaseCounts& phase : builder.aggregator.mean_phases(counted, whole)) {
    Mark mark{counts, cell.place[0]};
    mark.floor = mark.value = whole.field == "rounds" ? phase.own_rounds : phase.messages;
    if (std::isnan(mark.value)) {
      throw InputError(
          "these records are from an earlier release, which did not record the phases' own rounds",
          "run the sweep again with --fresh, or give messages for y");
    }
    mark.more = {bottom, bottom + mark.value};
    bottom += mark.value;
    phases.at(phase.name).add(std::move(mark));
  }
  if (counted.empty() && !phases.empty()) phases.begin()->second.add(Mark{counts, cell.place[0]});
}

void measure_stacks(FigureBuilder& builder) {
  check_stackable(builder.request);
  builder.figure.y_label = builder.request.field_label(builder.request.y);
  builder.figure.more_columns = {"bottom", "top"};
  const auto blank = series_of_phases(builder);
  for (const Panel& draft : builder.draft_panels()) {
    std::map<std::string_view, Series> phases = blank;
    for (const Cell& cell : builder.merged(draft.series.at(0).cells)) stack(builder, cell, phases);
    Panel panel{draft.title};
    for (auto& [name, series] : phases) {
      for (const Mark& mark : series.marks) panel.y_includes.push_back(mark.more[1]);
      panel.series.push_back(std::move(series));
    }
    std::ranges::sort(panel.series, {}, &Series::order);
    builder.add_panel(std::move(panel), Sample::swatch);
  }
  builder.explain({Sample::none, "(mean)"});
}

void measure_bars(FigureBuilder& builder) {
  builder.place_runs(true);
  // A user's own parameter with that name takes precedence.
  if (builder.request.by == "phase" && !builder.table.is_setting("phase")) {
    measure_stacks(builder);
  } else {
    const Quantity y = builder.choose_quantity();
    for (Panel& panel : builder.draft_panels()) {
      for (Series& series : panel.series) {
        for (const Cell& cell : builder.merged(series.cells))
          series.add(builder.mark(cell.runs, y, cell.place[0]));
      }
      panel.y_includes = {0};
      builder.add_panel(std::move(panel), Sample::swatch);
    }
    builder.explain_averages(Sample::whisker);
  }
  double& low = builder.request.appearance.y_range.low;
  const auto is_negative = [](const Mark& mark) { return mark.floor < 0; };
  if (std::isnan(low) && !builder.request.log_y && !builder.figure.any_mark(is_negative)) low = 0;
}

void paint_stacks(PanelPainter& painter) {
  std::map<double, Mark> tops;
  for (const Series& series : painter.panel.series) {
    std::vector<Rectangle> parts;
    for (const Mark& mark : series.marks) {
      parts.push_back(
          {{mark.x - 0.36, mark.more[0]}, {mark.x + 0.36, mark.more[1]}, series.look.colour});
      Mark& top = tops.try_emplace(mark.x, mark).first->second;
      top.value = std::max(top.value, mark.more[1]);
    }
    painter.rectangles(parts, kWhite);
    painter.signs({}, {.name = "", .look = Look::neutral(), .order = 0, .absent = series.absent});
  }
  for (const auto& [x, top] : tops) painter.signs({top}, {"", Look::neutral(), 0});
}

void paint_bars(PanelPainter& painter) {
  if (!painter.figure.more_columns.empty()) return paint_stacks(painter);
  for (const Series& series : painter.panel.series) {
    const auto [marks, width] = painter.side_by_side(series);
    const auto bar = [&, half = 0.46 * width](const Mark& mark) {
      return Rectangle{{mark.x - half, 0}, {mark.x + half, mark.value}, series.look.colour};
    };
    painter.rectangles(transformed(marks, bar), series.look.colour);
    // A white outline makes a whisker visible on a dark bar.
    painter.whiskers(marks, {kWhite}, 2.4);
    painter.ranges(marks, Look::neutral());
    painter.whiskers(marks, Look::neutral());
    painter.signs(marks, series);
  }
}

}  // namespace

const FigureKind kBarsKind{"bars",
                           {"x", "y"},
                           {"statistic", "spread", "confidence", "baseline", "compare", "along"},
                           "algorithm for x and rounds for y",
                           measure_bars,
                           paint_bars,
                           "phases"};

}  // namespace congest::detail::analysis
