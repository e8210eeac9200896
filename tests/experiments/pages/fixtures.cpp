#include "tests/experiments/pages/fixtures.hpp"

#include <fmt/format.h>

#include <cstdlib>
#include <fstream>
#include <sstream>

#include <congest/experiments/pages/replay.hpp>

namespace congest::detail::analysis {

PlotSpec plot_of(Options options) {
  PlotSpec plot;
  for (const auto& [name, text] : options) plot.options.parse(plot_options(), name, text);
  return plot;
}

TableSpec table_spec_of(Options options) {
  TableSpec spec;
  for (const auto& [name, text] : options) spec.options.parse(table_options(), name, text);
  return spec;
}

nlohmann::json record_of(const std::string& algorithm, int n, const nlohmann::json& more,
                         const std::string& family) {
  nlohmann::json record{{"format", 1},
                        {"version", "1.2.3"},
                        {"status", "ok"},
                        {"verified", true},
                        {"algorithm", algorithm},
                        {"family", family},
                        {"topology", fmt::format("{}:n={}", family, n)},
                        {"axes", {{"n", n}}},
                        {"nodes", n}};
  record.merge_patch(more);
  return record;
}

Notes write_replay(const Algorithm& algorithm, const Instance& instance,
                   const SimulationOptions& options, const std::string& topology,
                   const std::filesystem::path& output, const Parameters& showing) {
  Notes notes;
  check_replay(algorithm, showing, output);
  save_replay(pages::record_run(algorithm, instance, options, topology), output, showing, notes);
  return notes;
}

std::string text_of(const std::filesystem::path& file) {
  std::ostringstream text;
  text << std::ifstream(file, std::ios::binary).rdbuf();
  return text.str();
}

Results::Results() {
  std::string pattern = std::filesystem::temp_directory_path() / "congest-pages-XXXXXX";
  if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot make " + pattern);
  folder = pattern;
}

Results::~Results() {
  std::error_code ignored;
  remove_all(folder, ignored);
}

void Results::append(const std::string& text) const {
  std::ofstream(folder / "results.jsonl", std::ios::app) << text;
}

std::string Results::drawn(const std::string& name, Options options) const {
  Notes notes;
  draw_plot(folder, plot_of(options), folder / name, notes);
  return text_of(folder / name);
}

std::string Results::table(Options options) const {
  Notes notes;
  return make_table(folder, table_spec_of(options), notes);
}

std::string Results::summary() const {
  Notes notes;
  Report report(folder, {});
  read_records(folder / "results.jsonl", notes, std::bind_front(&Report::add, &report));
  return report.summary();
}

Report::Written Results::report(const std::vector<PlotSpec>& plots,
                                const std::vector<TableSpec>& tables) const {
  Notes notes;
  Report report(folder, plots, tables);
  read_records(folder / "results.jsonl", notes, std::bind_front(&Report::add, &report));
  return report.write(notes);
}

Figure Results::figure(Options options) const {
  const Request request(plot_of(options));
  Notes notes;
  return make_figure(RunTable(folder / "results.jsonl", request.fields(), notes), request);
}

}  // namespace congest::detail::analysis
