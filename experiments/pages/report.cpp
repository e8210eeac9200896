#include <congest/experiments/pages/report.hpp>

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include <congest/experiments/pages/overview.hpp>
#include <congest/experiments/pages/page.hpp>
#include <congest/experiments/pages/replay.hpp>
#include <congest/experiments/plots/figure.hpp>
#include <congest/experiments/runs/request.hpp>
#include <congest/experiments/statistics/text.hpp>
#include <congest/experiments/store/files.hpp>
#include <congest/experiments/tables/formats.hpp>
#include <congest/support/error.hpp>
#include <congest/support/paths.hpp>
#include <congest/support/random.hpp>
#include <congest/support/words.hpp>

namespace congest::detail {
namespace analysis::pages {
namespace {

using nlohmann::json;
using Path = std::filesystem::path;

constexpr const char* kReportFile = "report.html";
constexpr std::size_t kMostReportFailures = 200;

json data_of_report(const Path& file) {
  return json::parse(data_of_page(experiments::file_bytes(file)), nullptr, false);
}

std::string content_hash(std::string_view bytes) { return hash_text(derive_seed(0, bytes)); }

// The files that the folder's report lists, and that have not changed since.
std::set<Path> files_of_report(const Path& folder) {
  const json data = data_of_report(folder / kReportFile);
  std::set<Path> files;
  for (const char* list : {"figures", "tables", "replays"}) {
    for (const json& entry : data.contains(list) ? data[list] : json::array()) {
      const auto text = [&](const char* key) {
        return entry.contains(key) && entry[key].is_string() ? entry[key].get<std::string>() : "";
      };
      const Path file = text("file");
      if (!is_one_of(file.parent_path().string(), {"plots", "tables", "replays"})) continue;
      const std::string content = experiments::file_bytes(folder / file);
      // Reports of releases 1 and 2 have the SVG itself, and no hash.
      if (!content.empty() && (content_hash(content) == text("hash") || content == text("svg"))) {
        files.insert(folder / file);
      }
    }
  }
  return files;
}

std::string sweep_name(const Path& folder) {
  const json resolved =
      json::parse(experiments::file_bytes(folder / "resolved.json"), nullptr, false);
  if (resolved.contains("name") && resolved["name"].is_string()) return resolved["name"];
  return weakly_canonical(folder).filename().string();
}

// A path that stays in its folder, and differs from all in `taken` even where case is ignored.
Path safe_file_name(const Path& folder, std::string_view wish, std::set<std::string>& taken) {
  const std::string extension = Path(wish).extension().string();
  wish.remove_suffix(extension.size());
  std::string stem;
  for (const char c : wish.substr(0, 100)) {
    const bool plain = std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_';
    if (plain || (!stem.empty() && stem.back() != '-')) stem += plain ? c : '-';
  }
  if (stem.ends_with('-')) stem.pop_back();
  if (stem.empty()) stem = "figure";
  for (int number = 1;; ++number) {
    Path file = folder / ((number == 1 ? stem : fmt::format("{}-{}", stem, number)) + extension);
    if (taken.insert(lower_case(file.string())).second) return file;
  }
}

// The command that makes the same file in the results folder, but outside plots/ and tables/.
std::string command_for_file(std::string_view verb, const Parameters& options,
                             const std::vector<ParameterSpec>& declared, const Path& file) {
  Parameters::Values values = experiments::changed_values(options, declared);
  values.erase("name");
  return fmt::format("{} {} .{} -o {}", experiments::program_command(), verb,
                     experiments::flag_words(values),
                     experiments::path_word(file.filename().string()));
}

std::vector<PageCell> exponent_row(const Figure& figure, const Panel& panel, const Series& series,
                                   bool has_bound) {
  const auto exponent = [](const char* title, double value, bool estimated = false) -> PageCell {
    if (std::isnan(value)) return {title};
    return {title, value, fmt::format("{:.2f}{}", value, estimated ? kEstimateSign : "")};
  };
  const Request& plot = figure.request;
  const Fit& fit = series.fit.value();
  const std::string statistic = figure.averaging.statistic_name();
  const std::size_t unfitted = series.marks.size() + series.absent.size() - fit.points;
  const Fit* bound = has_bound && series.bound_fit ? &*series.bound_fit : nullptr;
  return {{"Growth of", NAN,
           fmt::format("{}{} in {}", statistic == "median" ? "" : statistic + " of ",
                       plot.baseline.empty() ? plot.y : figure.y_label, plot.x)},
          {"Panel", NAN, panel.title},
          {"Series", NAN, series.name},
          {"Points", static_cast<double>(fit.points), grouped_digits(fit.points)},
          {"Runs", NAN, series.counts.share_text(), "The runs that are included, out of all runs"},
          {"Not fitted", unfitted == 0 ? NAN : static_cast<double>(unfitted), "",
           "Points that are not positive, or of which at least half of the runs are excluded"},
          exponent("Exponent", fit.exponent, fit.estimated),
          exponent("Standard error", fit.standard_error.value_or(NAN)),
          exponent("Bound's exponent", bound ? bound->exponent : NAN, bound && bound->estimated),
          {"Also changes", NAN, fit.also_moved,
           "The other sizes that change with x, and therefore affect the exponent"}};
}

// The figures of every report, whether or not the spec asks for them.
std::vector<PlotSpec> standard_plots() {
  const auto plot = [](const GivenOptions& given) {
    return PlotSpec{checked_options(given, plot_options())};
  };
  return {plot({{"x", "nodes"}, {"y", "rounds"}, {"scale", "log"}, {"fit", true}}),
          plot({{"x", "nodes"}, {"y", "messages"}, {"scale", "log"}, {"fit", true}}),
          plot({{"x", "loss"}, {"y", "correct"}}), plot({{"x", "crashes"}, {"y", "correct"}})};
}

std::set<std::string> fields_of_report(std::vector<PlotSpec> plots,
                                       const std::vector<TableSpec>& tables) {
  std::set<std::string> fields = overview_fields();
  append_all(plots, standard_plots());
  for (const PlotSpec& plot : plots) fields.merge(Request(plot).fields());
  for (const TableSpec& table : tables)
    fields.merge(TableRequest(in_sweep(table).options).fields());
  return fields;
}

// Writes the files one by one, and collects their entries for the page.
struct ReportWriter {
  const Path& folder;
  const RunTable& runs;
  Notes& notes;
  std::set<Path> earlier_files = files_of_report(folder);  // Those not yet written again.
  json data{{"figures", json::array()}, {"tables", json::array()}, {"replays", json::array()}};
  std::set<std::string> names{};
  std::set<Texts> fits{};  // The rows of the table of exponents.
  Report::Written written{};

  // Saves what `make` returns, and records the file or the error in the entry.
  void save(const Path& file, json& entry, const std::function<std::string()>& make) {
    const auto fail = [&](std::vector<std::string>& list, const std::exception& error) {
      entry["caveats"].push_back(abbreviate_home(error.what()));
      list.push_back(fmt::format("{}: {}", file.string(), error.what()));
    };
    try {
      const std::string content = make();
      const Path target = folder / file;
      if (std::error_code unknown; exists(target, unknown) && !earlier_files.contains(target) &&
                                   experiments::file_bytes(target) != content) {
        throw RunError(
            "this file exists, and either congest did not write it or it was edited; move it away, "
            "or give another 'name'");
      }
      save_file(target, content);
      earlier_files.erase(target);
      entry.update({{"file", file.string()}, {"hash", content_hash(content)}});
      written.files.push_back(target);
    } catch (const InputError& error) {
      fail(runs.shortfall().empty() ? written.failures : notes, error);
    } catch (const LimitError& error) {
      fail(written.failures, error);
    } catch (const RunError& error) {
      fail(written.failures, error);
    }
  }

  json& add_entry(const char* list, const std::string& caption, const std::string& command) {
    return data[list].emplace_back(json{{"caption", caption},
                                        {"command", command},
                                        {"svg", ""},
                                        {"file", ""},
                                        {"caveats", json::array()}});
  }

  json& add_entry(const Request& plot, const Path& file) {
    return add_entry("figures", plot.caption(),
                     command_for_file("plot", plot.options, plot_options(), file));
  }

  void add_figure(const Request& plot) {
    using enum Format;
    const std::optional<Format> format = format_of(plot.name);
    const Path file = safe_file_name("plots", format ? plot.name : plot.name + ".svg", names);
    json& entry = add_entry(plot, file);
    save(file, entry, [&] {
      const Figure figure = make_figure(runs, plot);
      add_fits(figure);
      entry["svg"] = figure_file(figure, svg);
      return format.value_or(svg) == svg ? entry["svg"].get<std::string>()
                                         : figure_file(figure, *format);
    });
  }

  void add_table(const TableSpec& spec) {
    const TableRequest request(spec.options);
    const Path file = safe_file_name("tables", spec.options.text("name"), names);
    json& entry = add_entry("tables", spec.options.text("y"),
                            command_for_file("table", spec.options, table_options(), file));
    save(file, entry, [&] {
      const Tabulation table = tabulate(runs, request);
      const PrintedTable printed = print_table(table);
      for (const PrintedColumn& column : printed.columns) {
        const auto cell = [](auto& one) { return json{{"text", one.text}, {"bold", one.bold}}; };
        entry["columns"].push_back({{"heading", column.full_heading()},
                                    {"isText", column.is_text},
                                    {"cells", transformed(column.cells, cell)}});
      }
      entry["notes"] = printed.description;
      for (const std::string& note : printed.footnotes) entry["notes"].push_back(note);
      return table_text(table);
    });
  }

  void add_replay(const AskedReplay& asked) {
    const Path file = safe_file_name("replays", asked.name, names);
    Parameters::Values flags = asked.showing.values();
    flags.erase("oracle");
    const std::string& algorithm = asked.request.run.algorithm->name;
    json& entry = add_entry(
        "replays", fmt::format("{} on {}", algorithm, experiments::stored_topology(asked.request)),
        fmt::format("{}{} -o {}", experiments::command_for(asked.request, "replay"),
                    experiments::flag_words(flags),
                    experiments::path_word(file.filename().string())));
    save(file, entry, [&] {
      Notes duplicates;  // The sweep has already printed the notes on loading the graph.
      const RecordedRun replay =
          record_replay(asked.request, duplicates, Deadline::after(asked.time_limit));
      if (is_replay_picture(file))
        entry["svg"] = replay_file(replay, "shown.svg", asked.showing, duplicates);
      Notes own;
      std::string content = replay_file(replay, file, asked.showing, own);
      for (const std::string& note : own)
        notes.push_back(fmt::format("{}: {}", file.string(), note));
      return content;
    });
  }

  void keep_replays(const json& earlier) {
    for (const json& entry : earlier.contains("replays") ? earlier["replays"] : json::array()) {
      if (earlier_files.erase(folder / entry.value("file", "")) > 0)
        data["replays"].push_back(entry);
    }
  }

  // The figure's exponents are listed even if it is not drawn.
  void add_standard_figure(const Request& plot, bool is_drawn) {
    if (plot.y == "correct" && !varying_settings(runs.configurations()).contains(plot.x)) return;
    try {
      const Figure figure = make_figure(runs, plot);
      add_fits(figure);
      if (!is_drawn) return;
      std::string svg = figure_file(figure, Format::svg);
      add_entry(plot, plot.name + ".svg")["svg"] = std::move(svg);
    } catch (const InputError&) {
      return;  // The user did not ask for it, and not every sweep has the data for it.
    } catch (const RunError& error) {
      add_entry(plot, plot.name + ".svg")["caveats"].push_back(error.what());
    }
  }

  void add_fits(const Figure& figure) {
    const Request& plot = figure.request;
    const bool is_growth =
        !traits_of(plot.y).bound.empty() && !is_ratio(plot.y) && !traits_of(plot.x).symbol.empty();
    if (!plot.fit && !is_growth) return;
    for (const Panel& panel : figure.panels) {
      for (const Series& series : panel.series) {
        if (!series.fit || fits.size() == kMostReportRows) continue;
        const auto cells = exponent_row(figure, panel, series, is_growth);
        if (!fits.insert(transformed(cells, &PageCell::text)).second) continue;
        add_page_row(data["exponents"], cells);
        if (series.fit->estimated || series.fit->moved_estimated ||
            (is_growth && series.bound_fit && series.bound_fit->estimated)) {
          data["exponents"]["notes"] = {
              fmt::format("{} Set exact_diameters: true to measure them exactly.", kEstimateNote)};
        }
      }
    }
  }
};

}  // namespace
}  // namespace analysis::pages

Report::Report(std::filesystem::path folder, const std::vector<PlotSpec>& plots,
               const std::vector<TableSpec>& tables)
    : folder_(std::move(folder)),
      plots_(plots),
      tables_(tables),
      runs_(analysis::pages::fields_of_report(plots, tables)) {}

void Report::add(const RunRecord& record) {
  runs_.add(record);
  ++statuses_[record["status"].to_text()];
  versions_.emplace(record.get<"version">());
  if (record.ok()) {
    const bool is_wrong = record.get<"correct">() == false;
    wrong_ += is_wrong ? 1 : 0;
    verified_ += !is_wrong && record.get<"verified">() == true ? 1 : 0;
    wide_.add(record);
  } else if (failures_.size() < analysis::pages::kMostReportFailures) {
    auto& failure = failures_.emplace_back();
    for (const char* field : {"status", "algorithm", "topology", "error", "command"}) {
      failure[field] = abbreviate_home(record[field].to_text());
    }
  }
}

const analysis::RunTable& Report::finished_runs() {
  if (!std::exchange(is_finished_, true)) runs_.finish(folder_);
  return runs_;
}

std::string Report::summary() {
  return analysis::pages::summary_text(finished_runs(), wide_.warnings());
}

Report::Written Report::write(Notes& notes,
                              const std::optional<std::vector<AskedReplay>>& replays) {
  using namespace analysis;
  const std::filesystem::path page = folder_ / pages::kReportFile;
  if (exists(page) && !is_report(page)) {
    throw InputError({page.string()}, "this file exists, and congest did not write it",
                     "move or rename it first");
  }
  pages::ReportWriter writer{folder_, finished_runs(), notes};
  nlohmann::json& data = writer.data;
  data["name"] = pages::sweep_name(folder_);
  data["spec"] = abbreviate_home(experiments::file_bytes(folder_ / "spec.yaml"));
  data["configurations"] = runs_.configurations().size();
  data["statuses"] = statuses_;
  data["verified"] = verified_;
  data["wrong"] = wrong_;
  data["shortfall"] = runs_.shortfall();
  data["versions"] = versions_;
  data["wideRanges"] = wide_.warnings();
  data["failures"] = failures_;
  const std::string singles = pages::add_run_table(runs_, data);
  pages::add_ratio_table(runs_, data);
  if (!runs_.shortfall().empty()) notes.push_back(runs_.shortfall());
  for (const PlotSpec& plot : plots_) writer.add_figure(Request(plot));
  for (const TableSpec& table : tables_) writer.add_table(in_sweep(table));
  if (replays) {
    for (const AskedReplay& replay : *replays) writer.add_replay(replay);
  } else {
    writer.keep_replays(pages::data_of_report(page));
  }
  // The standard figures are drawn only if the spec has no plots.
  for (const PlotSpec& plot : pages::standard_plots())
    writer.add_standard_figure(Request(plot), plots_.empty());
  save_file(page, pages::report_page(pages::json_text(data), singles));
  // Remove the figures of earlier results.
  std::error_code ignored;
  for (const std::filesystem::path& file : writer.earlier_files) remove(file, ignored);
  writer.written.files.push_back(page);
  writer.written.replays = data["replays"].size();
  return writer.written;
}

bool is_report(const std::filesystem::path& file) {
  return analysis::pages::data_of_report(file).contains("statuses");
}

void withdraw_report(const std::filesystem::path& folder) {
  if (!is_report(folder / analysis::pages::kReportFile)) return;
  std::error_code ignored;
  for (const std::filesystem::path& file : analysis::pages::files_of_report(folder))
    remove(file, ignored);
  remove(folder / analysis::pages::kReportFile, ignored);
}

}  // namespace congest::detail
