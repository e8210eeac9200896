#include <congest/experiments/plots/figure.hpp>

#include <congest/experiments/plots/figure_builder.hpp>
#include <congest/experiments/plots/kinds/kind.hpp>
#include <congest/experiments/statistics/csv_text.hpp>

namespace congest::detail::analysis {
namespace {

void add_line(CsvText& csv, const Figure& figure, const Panel& panel, const Series& series,
              const Mark& mark) {
  csv.add("panel", panel.title);
  csv.add("series", series.name);
  const auto add_place = [&](const char* column, double place, const Texts& categories) {
    if (categories.empty() || std::isnan(place)) return csv.add(column, place);
    csv.add(column, categories.at(static_cast<std::size_t>(place)));
  };
  const auto word = std::ranges::find(figure.words, mark.x, &Tick::value);
  if (word == figure.words.end()) {
    add_place("x", mark.x, panel.x_categories);
  } else {
    csv.add("x", word->label);
  }
  add_place("y", mark.value, panel.y_categories);
  if (panel.y_categories.empty()) {
    csv.add("y_floor", mark.floor);
    csv.add("low", mark.low);
    csv.add("high", mark.high);
  }
  for (std::size_t i = 0; i < figure.more_columns.size(); ++i) {
    csv.add(figure.more_columns[i], i < mark.more.size() ? mark.more[i] : NAN);
  }
  if (!figure.request.bound.empty()) csv.add("bound", mark.bound);
  if (figure.request.fit) {
    csv.add("exponent", series.fit ? series.fit->exponent : NAN);
    csv.add("also_moved", series.fit ? series.fit->also_moved : std::string());
  }
  csv.add("runs", mark.runs);
  csv.add("missing", mark.missing);
  csv.add("estimated", mark.estimated || mark.has_estimated_bound());
  if (!figure.shortfall.empty()) csv.add("incomplete", figure.shortfall);
  csv.end_line();
}

}  // namespace

void Series::add(std::optional<Mark> mark) {
  if (!mark) return;
  counts.runs += mark->runs;
  counts.missing += mark->missing;
  (mark->runs == 0 ? absent : std::isnan(mark->x) ? levels : marks).push_back(std::move(*mark));
}

bool Figure::any_series(const std::function<bool(const Series&)>& test) const {
  return std::ranges::any_of(panels,
                             [&](auto& panel) { return std::ranges::any_of(panel.series, test); });
}

bool Figure::any_mark(const std::function<bool(const Mark&)>& test) const {
  return any_series([&](const Series& series) {
    return std::ranges::any_of(series.marks, test) || std::ranges::any_of(series.levels, test);
  });
}

Figure make_figure(const RunTable& table, const Request& request) {
  request.check_fields({table.names().begin(), table.names().end()});
  FigureBuilder builder(table, request);
  request.kind->measure(builder);
  return builder.finish();
}

std::string figure_csv(const Figure& figure) {
  CsvText csv;
  for (const Panel& panel : figure.panels) {
    for (const Series& series : panel.series) {
      for (const auto* marks : {&series.marks, &series.levels, &series.absent}) {
        for (const Mark& mark : *marks) add_line(csv, figure, panel, series, mark);
      }
    }
  }
  return csv.text();
}

}  // namespace congest::detail::analysis
