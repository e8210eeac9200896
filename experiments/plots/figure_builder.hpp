// What every kind of figure needs in order to turn runs into marks.

#pragma once

#include <map>
#include <string>
#include <vector>

#include <congest/experiments/plots/figure.hpp>
#include <congest/experiments/plots/placing.hpp>

namespace congest::detail::analysis {

class FigureBuilder {
 public:
  FigureBuilder(const RunTable& runs, const Request& asked);

  const RunTable& table;
  Figure figure;
  Request& request = figure.request;  // A kind may adjust it, for example the range of an axis.
  const Selection selection;
  Aggregator aggregator{selection};

  // Call it before draft_panels() if the figure marks a Pareto front.
  void choose_variants(bool has_front);
  // The field's label. That of the algorithm also names the parameters of its variants.
  [[nodiscard]] std::string axis_label(const std::string& field) const;
  // Places the runs by x, and by y too if the figure has a z.
  void place_runs(bool as_categories);
  [[nodiscard]] const Placing& placing() const { return placings_.front(); }
  // The request's y or z, with its statistic and spread. It also labels the y axis, and extends
  // that axis to the reference value, such as a ratio of 1. Call it after place_runs(). Throws
  // InputError if an option has no effect.
  Quantity choose_quantity();
  // Panels that have titles, and series with their cells, but no marks yet. There is one for each
  // family, and for each value of every axis of the sweep that is shown neither by the cells'
  // positions nor by the series. An algorithm that does not have such an axis appears in all of
  // that axis's panels.
  [[nodiscard]] std::vector<Panel> draft_panels(bool pools_files = false) const;

  // Joins the cells that have equal positions, and sorts them by position. Throws InputError if
  // that would average over a parameter which `over` does not name.
  [[nodiscard]] std::vector<Cell> merged(const std::vector<Cell>& cells) const;

  // The mark for the runs. It has no y if no run counts. Empty if a log scale cannot show it.
  std::optional<Mark> mark(const Runs& runs, const Quantity& quantity, double x);
  // Counts all runs of a series that is drawn as one curve, and notes above the panel if some are
  // excluded or estimated.
  CountedRuns count_all(Series& series, const Quantity& quantity);
  // Takes a finished panel, unless it is empty. Its series get `sample` in the legend.
  void add_panel(Panel panel, Sample sample);
  // Adds an entry to the legend, after those of the series.
  void explain(LegendEntry entry) { figure.legend.push_back(std::move(entry)); }
  // Adds the entry if some mark spans the range of a ratio whose optimum is unknown.
  void explain_ranges(const char* text = "range of the true ratio");
  // Explains the spread around the averages, and the ranges of ratios, if any is drawn.
  void explain_averages(Sample spread);

  // Throws InputError if there is nothing to draw.
  Figure finish();

 private:
  struct PanelSplitter;

  [[nodiscard]] std::vector<Cell> placed_cells() const;
  void choose_looks();
  void number_categories(Panel& panel) const;

  std::vector<Placing> placings_;  // Of x, and in a figure with z, of y.
  Variants variants_;
  bool has_front_ = false;
  std::map<Texts, Series> blank_series_;  // By Selection::series_of().
  std::vector<double> y_includes_;
  std::map<std::size_t, LegendEntry> series_entries_;  // By their order.
};

}  // namespace congest::detail::analysis
