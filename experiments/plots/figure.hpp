// What a figure shows, as numbers.

#pragma once

#include <array>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <congest/experiments/plots/drawing/gnuplot.hpp>
#include <congest/experiments/plots/drawing/look.hpp>
#include <congest/experiments/plots/drawing/scale.hpp>
#include <congest/experiments/plots/request.hpp>
#include <congest/experiments/statistics/aggregator.hpp>
#include <congest/experiments/statistics/samples.hpp>

namespace congest::detail::analysis {

// A point, a bar, a box or a step of a curve. The aggregate's `value` is its y.
struct Mark : Aggregate {
  double x = NAN;
  double bound = NAN;  // As drawn.
  bool bound_estimated = false;
  // False if at least half of the runs are excluded. A limit removes the longest runs, so the point
  // would be too low.
  bool is_fitted = true;
  std::vector<double> more{};      // One for each of Figure::more_columns.
  std::vector<Aggregate> sizes{};  // For a fit: the median of each of Request::other_sizes.

  [[nodiscard]] bool has_bound() const { return bound > 0; }
  [[nodiscard]] bool has_estimated_bound() const { return bound_estimated && has_bound(); }
};

struct Fit : PowerLaw {
  std::size_t points;
  bool estimated;
  std::string also_moved{};      // The other sizes that changed with x, such as "D 2 to 13".
  bool moved_estimated = false;  // One of those numbers is only a lower bound.
};

// The runs of one group that are drawn at the same position.
struct Cell {
  const Group* group;
  Runs runs;
  // The position in x and y: that of a category, or the runs' median. NaN if the runs do not have
  // the field, or if the kind of figure does not place runs by it.
  std::array<double, 2> place;
};

struct Series {
  std::string name;
  Look look;
  std::size_t order;           // In the legend.
  std::vector<Mark> marks{};   // By rising x.
  std::vector<Mark> levels{};  // Of runs that do not have x as a parameter.
  // Marks in which no run counts. They have no y, and no x if that depends on the answer.
  std::vector<Mark> absent{};
  Aggregate counts{};     // Of the whole series. It has no value.
  std::string formula{};  // Of the bound, if all runs state the same.
  std::optional<Fit> fit{};
  std::optional<Fit> bound_fit{};
  std::string remark{};       // It is printed above the panel, typeset as a formula.
  std::vector<Cell> cells{};  // Its runs, until the FigureBuilder has taken its panel.

  // Adds the mark, if there is one, to `marks`, `levels` or `absent`, depending on its x and y.
  void add(std::optional<Mark> mark);
};

struct Panel {
  std::string title;
  bool joined = false;  // Lines join each series' marks.
  std::vector<Series> series{};
  // The values of an axis that shows text. They are drawn at 0, 1, 2 and so on.
  std::vector<std::string> x_categories{};
  std::vector<std::string> y_categories{};
  std::vector<double> y_includes{};  // Values that the y axis must include.
  bool follows_one_axis = false;  // Each series follows one axis of the sweep, so it can be a line.
};

// What a legend draws beside a text. `blank` leaves room for a sample that the caller draws.
enum class Sample {
  marker,
  line,
  swatch,
  band,
  whisker,
  range,
  dashed,
  dotted,
  level,
  ring,
  blank,
  none
};

struct LegendEntry {
  Sample sample;
  std::string text;
  Look look = Look::neutral();
  bool is_formula = false;  // Its powers and roots are typeset.
};

struct Figure {
  Request request;
  std::string x_label{};
  std::string y_label{};
  Averaging averaging{};
  std::vector<Panel> panels{};
  bool y_is_share = false;
  bool ticks_at_data = false;  // The user chose the values of x, so they get the ticks.
  // Words among the numbers of x, such as "unlimited", with their positions to the right of
  // `words_from`.
  std::vector<Tick> words{};
  double words_from = HUGE_VAL;
  std::vector<std::string> more_columns{};  // The further numbers that this kind's marks have.
  std::vector<LegendEntry> legend{};
  Texts footnotes{};
  std::string shortfall{};  // As RunTable gives it.

  // Whether the test holds for some series, or for some mark or level.
  [[nodiscard]] bool any_series(const std::function<bool(const Series&)>& test) const;
  [[nodiscard]] bool any_mark(const std::function<bool(const Mark&)>& test) const;
};

// `table` must hold request.fields(). Throws InputError if no run can be drawn.
Figure make_figure(const RunTable& table, const Request& request);

// The numbers that are drawn, with a line for each mark.
std::string figure_csv(const Figure& figure);
// The content of the figure's file. A script includes its data, and writes a PDF to standard
// output. Throws like Canvas::finish(), and throws InputError if the figure is too crowded to read.
std::string figure_file(const Figure& figure, Format format);

}  // namespace congest::detail::analysis
