// Writes the parts of a results folder that people read: report.html, plots/, tables/ and replays/.

#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include <congest/experiments/pages/overview.hpp>
#include <congest/experiments/plots/plot.hpp>
#include <congest/experiments/runs/request.hpp>
#include <congest/experiments/tables/table.hpp>

namespace congest::detail {

// A run of the sweep that is performed again for a replay.
struct AskedReplay {
  experiments::Request request;
  Parameters showing;  // Values for replay_options().
  std::string name;    // With its extension.
  double time_limit;
};

class Report : public analysis::pages::Overview {
 public:
  struct Written {
    std::vector<std::filesystem::path> files;  // report.html is the last.
    std::vector<std::string> failures;  // Why a figure or table that was asked for is missing.
    std::size_t replays = 0;
  };

  Report(const std::filesystem::path& folder, const std::vector<PlotSpec>& plots,
         const std::vector<TableSpec>& tables = {});

  // Writes the plots, the tables and report.html, and removes those of the earlier report. It never
  // replaces a file that congest did not write, or that was edited since. In an unfinished sweep, a
  // figure without enough runs gives a note instead of a failure. Throws if report.html cannot be
  // written. Without `replays`, the earlier report's replays are kept.
  Written write(Notes& notes, const std::optional<std::vector<AskedReplay>>& replays = {});

 private:
  std::vector<PlotSpec> plots_;
  std::vector<TableSpec> tables_;
};

// Whether congest wrote this page.
bool is_report(const std::filesystem::path& file);

// Removes report.html and its figures, tables and replays, when they no longer match the results.
void withdraw_report(const std::filesystem::path& folder);

}  // namespace congest::detail
