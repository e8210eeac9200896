// Writes the parts of a results folder that people read: report.html, plots/, tables/ and replays/.

#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include <congest/experiments/plots/plot.hpp>
#include <congest/experiments/runs/judging/oracle_choice.hpp>
#include <congest/experiments/runs/request.hpp>
#include <congest/experiments/statistics/run_table.hpp>
#include <congest/experiments/tables/table.hpp>

namespace congest::detail {

// A run of the sweep that is performed again for a replay.
struct AskedReplay {
  experiments::Request request;
  Parameters showing;  // Values for replay_options().
  std::string name;    // With its extension.
  double time_limit;
};

class Report {
 public:
  struct Written {
    std::vector<std::filesystem::path> files;  // report.html is the last.
    std::vector<std::string> failures;  // Why a figure or table that was asked for is missing.
    std::size_t replays = 0;
  };

  Report(std::filesystem::path folder, const std::vector<PlotSpec>& plots,
         const std::vector<TableSpec>& tables = {});

  // Call it once for each of the folder's records, in any order, before any other call.
  void add(const RunRecord& record);

  // The table that is printed after a sweep.
  std::string summary();

  // Writes the plots, the tables and report.html, and removes those of the earlier report. It never
  // replaces a file that congest did not write, or that was edited since. In an unfinished sweep, a
  // figure without enough runs gives a note instead of a failure. Throws if report.html cannot be
  // written. Without `replays`, the earlier report's replays are kept.
  Written write(Notes& notes, const std::optional<std::vector<AskedReplay>>& replays = {});

 private:
  const analysis::RunTable& finished_runs();

  std::filesystem::path folder_;
  std::vector<PlotSpec> plots_;
  std::vector<TableSpec> tables_;
  analysis::RunTable runs_;
  bool is_finished_ = false;
  // The parts of the records that a table of runs does not have.
  std::map<std::string, std::size_t> statuses_;
  std::size_t verified_ = 0;
  std::size_t wrong_ = 0;  // Wrong answers under faults, which are results and not failures.
  std::set<std::string> versions_;
  std::vector<std::map<std::string, std::string>> failures_;
  experiments::WideRanges wide_;
};

// Whether congest wrote this page.
bool is_report(const std::filesystem::path& file);

// Removes report.html and its figures, tables and replays, when they no longer match the results.
void withdraw_report(const std::filesystem::path& folder);

}  // namespace congest::detail
