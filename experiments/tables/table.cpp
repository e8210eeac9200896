#include <congest/experiments/tables/table.hpp>

#include <congest/experiments/statistics/text.hpp>
#include <congest/experiments/tables/formats.hpp>
#include <congest/support/error.hpp>

namespace congest::detail {

const std::vector<ParameterSpec>& table_options() {
  using namespace analysis;
  static const std::vector<ParameterSpec> specs = joined(
      {{list_option("y",
                    "the fields or formulas to show, such as 'rounds, messages / edges, ratio:max, "
                    "instances, optima'"),
        list_option("x",
                    "fields that describe each row's instances, or parameters whose values get "
                    "their own rows, such as 'edges, loss'"),
        text_option("format", "the format (default: by the output's extension, or markdown)",
                    {"markdown", "latex", "csv"}),
        {.name = "decimals",
         .help = "digits after the point (default: four significant digits)",
         .maximum = 12},
        flag_option("transpose", "give each series a row, and each instance a column"),
        text_option("bold", "which value is printed in bold, for each instance and y",
                    {"best", "lowest", "highest"}),
        flag_option("total", "add a last row for all runs together"),
        text_option("correction", "correct the p-values for multiple tests (default: none)",
                    {"none", "holm"}),
        {.name = "runs",
         .help = "list this many single runs (or all) with their commands, sorted by the first y",
         .minimum = 1,
         .choices = {"all"}},
        text_option("sort", "which of the single runs come first (default: highest)",
                    {"highest", "lowest"}),
        text_option("width", "the largest width of a LaTeX table, such as 8.5cm (default: 345pt)"),
        text_option("name", "the file's name in a sweep's tables folder; by default, Y.tex")},
       query_options()});
  return specs;
}

void check_table(const TableSpec& spec, const std::vector<std::string>& settings) {
  analysis::TableRequest(analysis::in_sweep(spec).options).check_fields(settings);
}

std::string make_table(const std::filesystem::path& results, const TableSpec& spec, Notes& notes) {
  const analysis::TableRequest request(spec.options);
  const analysis::RunTable runs(results, request.fields(), notes);
  const analysis::Tabulation table = analysis::tabulate(runs, request);
  // The other formats include the footnotes in their text.
  if (request.format == "csv") analysis::append_all(notes, table.footnotes);
  return analysis::table_text(table);
}

void write_table(const std::filesystem::path& results, TableSpec spec,
                 const std::filesystem::path& output, Notes& notes) {
  if (!spec.options.has("format")) {
    const std::string format = analysis::table_format_of(output);
    if (format.empty()) {
      throw InputError({output.string()},
                       "the name does not say which format the table should have",
                       "end the name in .md, .tex or .csv, or give a 'format'");
    }
    spec.options.set("format", format);
  }
  analysis::save_file(output, make_table(results, spec, notes));
}

}  // namespace congest::detail
