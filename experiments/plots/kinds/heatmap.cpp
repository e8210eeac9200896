// A grid of x and y, coloured by the average of z. Each series has panels of its own.

#include <fmt/format.h>

#include <congest/experiments/plots/drawing/panel_painter.hpp>
#include <congest/experiments/plots/figure_builder.hpp>
#include <congest/experiments/plots/kinds/kind.hpp>
#include <congest/experiments/statistics/text.hpp>
#include <congest/support/error.hpp>

namespace congest::detail::analysis {
namespace {

// A mark's `value` is its row, and `more` has the upper and the lower end of z.
double z_of(const Mark& mark) { return mark.more.at(0); }

// All panels share it.
Scale colour_scale(const Figure& figure) {
  Scale scale{HUGE_VAL, -HUGE_VAL, figure.request.options.is("scale", "log")};
  for (const Panel& panel : figure.panels) {
    for (const Mark& mark : panel.series.at(0).marks) {
      scale.low = std::min(scale.low, z_of(mark));
      scale.high = std::max(scale.high, z_of(mark));
    }
  }
  return scale;
}

// From light to dark, so that it also works in black and white.
Rgb heat_colour(double share) {
  constexpr std::array<Rgb, 4> kStops{0xFFF7D6, 0x9CD6B8, 0x2B8CBE, 0x0B2559};
  const double place = std::isnan(share) ? 0 : std::clamp(3 * share, 0.0, 2.999);
  const auto below = static_cast<std::size_t>(place);
  return blend(kStops.at(below), kStops.at(below + 1), place - std::floor(place));
}

std::string z_text(const Figure& figure, double z) {
  if (figure.averaging.statistic == Statistic::rate) return percent_text(z, 0) + "%";
  if (std::abs(z) >= 1e4) return short_number(z);
  return std::abs(z) >= 100 ? fmt::format("{:.0f}", z)
                            : fmt::format("{:.{}g}", z, is_ratio(figure.request.z) ? 4 : 3);
}

void measure_heatmap(FigureBuilder& builder) {
  Figure& figure = builder.figure;
  Request& request = builder.request;
  request.refuse({"y_range"}, "on a heat map, whose rows are categories");
  request.refuse({"colours"}, "on a heat map, whose colours show z");
  if (request.options.is("scale", "log-y")) {
    throw InputError("a heat map's rows are categories, which have no log scale",
                     "give log for 'scale' to make the colours logarithmic");
  }
  builder.place_runs(true);
  Quantity z = builder.choose_quantity();
  z.averaging.spread = Spread::none;
  builder.explain(
      {Sample::none, fmt::format("{}, {}:", figure.y_label, z.averaging.statistic_name())});
  figure.y_label = builder.axis_label(request.y);
  figure.more_columns = {"z", "z_floor"};
  const bool on_an_axis = request.by == request.x || request.by == request.y;
  for (const Panel& draft : builder.draft_panels()) {
    std::vector<Cell> cells;
    for (const Series& own : draft.series) {
      append_all(cells, own.cells);
      if (on_an_axis && &own != &draft.series.back()) continue;
      const std::string name = on_an_axis ? "" : own.name;
      Panel panel{join_nonempty({name, draft.title}), false, {{name, own.look, own.order}}};
      for (const Cell& cell : builder.merged(std::exchange(cells, {}))) {
        std::optional<Mark> mark = builder.mark(cell.runs, z, cell.place[0]);
        if (!mark || std::isnan(cell.place[0] + cell.place[1])) continue;
        mark->more = {mark->value, mark->floor};
        mark->floor = mark->value = cell.place[1];
        panel.series[0].add(std::move(mark));
      }
      builder.add_panel(std::move(panel), Sample::none);
    }
  }
  request.log_y = false;
  const Scale colours = colour_scale(figure);
  const bool has_range = colours.high - colours.low > 1e-9 * std::abs(colours.high);
  for (const Tick& tick :
       has_range ? colours.round_ticks(6) : std::vector{Tick{colours.low, "all"}}) {
    if (tick.label.empty()) continue;
    builder.explain({Sample::swatch,
                     z_text(figure, tick.value + 0.0),
                     {heat_colour(colours.share(tick.value))}});
  }
  if (figure.any_mark([](const Mark& mark) { return mark.more[1] < z_of(mark); })) {
    figure.footnotes.emplace_back("≤: the optimum is unknown, so the true ratio may be lower.");
  }
}

// A cell shows its value if there is room, and always shows k/n if runs are excluded.
void paint_heatmap(PanelPainter& painter) {
  const Scale colours = colour_scale(painter.figure);
  const Series& series = painter.panel.series.at(0);
  const Point room = painter.category_size();
  std::vector<Rectangle> cells;
  for (const Mark& mark : series.marks) {
    const double share = colours.share(z_of(mark));
    cells.push_back(
        {{mark.x - 0.5, mark.value - 0.5}, {mark.x + 0.5, mark.value + 0.5}, heat_colour(share)});
    const std::string value =
        fmt::format("{}{}{}", mark.more[1] < z_of(mark) ? "≤" : "",
                    z_text(painter.figure, z_of(mark)), mark.estimated ? kEstimateSign : "");
    std::vector<std::string> lines;
    if (text_width(value, kSignFontSize) < room.x && room.y > (mark.missing > 0 ? 18 : 9))
      lines.push_back(value);
    if (mark.missing > 0) lines.push_back(mark.share_text());
    painter.centred({mark.x, mark.value}, lines, share > 0.55 ? kWhite : 0);
  }
  for (const Mark& mark : series.absent)
    painter.centred({mark.x, mark.value}, {mark.share_text()}, 0);
  painter.rectangles(cells, kWhite);
}

}  // namespace

const FigureKind kHeatmapKind{"heatmap",
                              {"x", "y", "z"},
                              {"statistic", "baseline", "compare", "along"},
                              "nodes for x, terminals for y and rounds for z",
                              measure_heatmap,
                              paint_heatmap};

}  // namespace congest::detail::analysis
