// congest report, plot, table and replay.

#include <fmt/format.h>

#include <congest/experiments/commands/operations.hpp>
#include <congest/experiments/pages/replay.hpp>
#include <congest/experiments/runs/output/output_guard.hpp>
#include <congest/experiments/runs/output/terminal.hpp>
#include <congest/experiments/runs/output/units.hpp>
#include <congest/experiments/tables/table.hpp>

namespace congest::detail::experiments {

void plot_results(const Path& results, const GivenOptions& options, const Path& output,
                  Notes& notes) {
  const PlotSpec plot{checked_options(options, options_of("plot"))};
  refuse_replacing(output, results);
  draw_plot(results, plot, output, notes);
}

std::string tabulate_results(const Path& results, const GivenOptions& options,
                             const std::optional<Path>& output, Notes& notes) {
  const TableSpec table{checked_options(options, options_of("table"))};
  if (!output) return make_table(results, table, notes);
  refuse_replacing(*output, results);
  write_table(results, table, *output, notes);
  return "";
}

void replay_run(const CheckedRequest& checked, const Path& output, Notes& notes) {
  refuse_replacing(output, checked.request.input.source.file);
  check_replay(*checked.request.run.algorithm, checked.options, output);
  check_replay_oracle(checked.request);
  save_replay(record_replay(checked.request, notes), output, checked.options, notes);
}

int perform_report(const Arguments& arguments) {
  report_folder(arguments.word("DIR"), arguments.catalog);
  return 0;
}

int perform_plot(const Arguments& arguments) {
  Notes notes;
  plot_results(arguments.word("RESULTS"), arguments.options, arguments.flags.text("output"), notes);
  tell_notes(notes);
  return 0;
}

int perform_table(const Arguments& arguments) {
  std::optional<Path> output;
  if (arguments.flags.has("output")) output = arguments.flags.text("output");
  Notes notes;
  fmt::print("{}", tabulate_results(arguments.word("RESULTS"), arguments.options, output, notes));
  tell_notes(notes);
  return 0;
}

int perform_replay(const Arguments& arguments) {
  CheckedRequest checked =
      check_request(arguments.catalog.algorithm(arguments.word("ALGORITHM")),
                    arguments.run_request(), options_of("replay"), arguments.catalog);
  set_source(checked.request, *arguments.graph());
  const std::string& output = arguments.flags.text("output");
  Notes notes;
  replay_run(checked, output, notes);
  tell_notes(notes);
  fmt::print("Wrote {}\n", printable(output));
  return 0;
}

}  // namespace congest::detail::experiments
