#include <congest/experiments/plots/plot.hpp>

#include <congest/experiments/plots/figure.hpp>
#include <congest/experiments/plots/kinds/kind.hpp>
#include <congest/experiments/statistics/text.hpp>
#include <congest/support/error.hpp>

namespace congest::detail {

const std::vector<ParameterSpec>& plot_options() {
  using namespace analysis;
  static const Texts styles =
      transformed(kFigureKinds, [](auto* kind) { return std::string(kind->name); });
  static const std::vector<ParameterSpec> specs = joined(
      {{text_option("x", "a record's field, a parameter, metrics.NAME, or a formula of them"),
        text_option("y", "a field or formula, or 'ratio' for the range of cost / optimum"),
        text_option("z", "the field or formula that gives a heat map its colours"),
        text_option("style", "the kind of figure (default: auto, for lines or points)", styles),
        text_option("scale", "which axes are logarithmic (default: linear)",
                    {"linear", "log", "log-x", "log-y"}),
        flag_option("bound",
                    "draw the paper's bound, scaled to the data, or a ratio's guarantee (default "
                    "for ratios)"),
        flag_option("fit", "fit a power law to each series, and show its exponent"),
        flag_option("pareto", "mark the points that no other point beats in both x and y"),
        list_option("along", "the sweep's axes that vary within a panel (default: the axis of x)"),
        list_option("colours", "the series that get the first colours and markers, in this order"),
        text_option("title", "a heading above the figure"),
        text_option("x_label", "replaces the label of x"),
        text_option("y_label", "replaces the label of y"),
        text_option("name", "the file's name in a sweep's plots folder; by default, Y-vs-X.svg")},
       query_options(),
       appearance_options()});
  return specs;
}

void check_plot(const PlotSpec& plot, const std::vector<std::string>& settings) {
  analysis::Request(plot).check_fields(settings);
}

void draw_plot(const std::filesystem::path& results, const PlotSpec& plot,
               const std::filesystem::path& output, Notes& notes) {
  const std::optional<analysis::Format> format = analysis::format_of(output);
  if (!format) {
    throw InputError({output.string()}, "the name does not say which format the figure should have",
                     "end the name in .svg, .pdf or .png; in .csv for its numbers; or in .gp for "
                     "the gnuplot script");
  }
  const analysis::Request request(plot);
  const analysis::Figure figure =
      analysis::make_figure(analysis::RunTable(results, request.fields(), notes), request);
  analysis::append_all(notes, figure.footnotes);
  analysis::save_file(output, analysis::figure_file(figure, *format));
}

}  // namespace congest::detail
