// The tables that every sweep gets: those of report.html, and the summary in the terminal.

#pragma once

#include <nlohmann/json_fwd.hpp>
#include <set>
#include <string>

#include <congest/experiments/statistics/run_table.hpp>

namespace congest::detail::analysis::pages {

// This limit keeps the page small and quick for any sweep. results.csv has every run.
inline constexpr std::size_t kMostReportRows = 2000;

// The fields that a RunTable needs for the calls below.
std::set<std::string> overview_fields();

// The table printed after a sweep, with a row for each family and algorithm, and then the notes.
// It shows ranges, since a row's runs differ too much to average.
std::string summary_text(const RunTable& runs, Texts notes);

// These add members of ReportData (web/report.js). The second returns JSON with a list of SingleRun
// (web/runs.js) for each row.
void add_ratio_table(const RunTable& table, nlohmann::json& data);
std::string add_run_table(const RunTable& table, nlohmann::json& data);

}  // namespace congest::detail::analysis::pages
