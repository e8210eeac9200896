// The tables that every sweep gets: those of report.html, and the summary in the terminal.

#pragma once

#include <cstddef>
#include <map>
#include <nlohmann/json_fwd.hpp>
#include <set>
#include <string>
#include <vector>

#include <congest/experiments/runs/judging/oracle_choice.hpp>
#include <congest/experiments/statistics/run_table.hpp>

namespace congest::detail::analysis::pages {

// These limits keep the page small and quick for any sweep. results.csv has every run.
inline constexpr std::size_t kMostReportRows = 2000;
inline constexpr std::size_t kMostReportRuns = 10'000;  // Shared evenly among the rows.
inline constexpr std::size_t kMostReportFailures = 200;

class Overview {
 public:
  // Its table of runs also has the fields `more`.
  Overview(std::filesystem::path folder, std::set<std::string> more);

  // Call it once for each of the folder's records, in any order, before any other call.
  void add(const RunRecord& record);

  // The table printed after a sweep, with a row for each family and algorithm. It shows ranges,
  // since a row's runs differ too much to average.
  std::string summary();

 protected:
  const RunTable& finished_runs();
  // Adds the members of ReportData (web/report.js) that do not come from the spec. Returns JSON
  // with a list of SingleRun (web/runs.js) for each row.
  std::string add_to_page(nlohmann::json& data);

  std::filesystem::path folder_;

 private:
  RunTable runs_;
  bool is_finished_ = false;
  // The parts of the records that a table of runs does not have.
  std::map<std::string, std::size_t> statuses_;
  std::size_t verified_ = 0;
  std::size_t wrong_ = 0;  // Wrong answers under faults, which are results and not failures.
  std::set<std::string> versions_;
  std::vector<std::map<std::string, std::string>> failures_;
  experiments::WideRanges wide_;
};

}  // namespace congest::detail::analysis::pages
