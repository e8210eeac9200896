// What a table shows, as numbers: a row for each instance, and a cell for each quantity and series.

#pragma once

#include <map>
#include <string>
#include <vector>

#include <congest/experiments/statistics/aggregator.hpp>
#include <congest/experiments/tables/request.hpp>

namespace congest::detail::analysis {

struct TableCell : Aggregate {
  PairedTest test{};  // With a baseline. Its p-value is corrected if the request says so.
  bool bold = false;
};

// An entry of x or y.
struct TableQuantity : Quantity {
  std::string label{};
  bool counts_instances = false;   // It is `instances` or `optima`, which are not averages.
  bool has_own_statistic = false;  // As in "ratio:max". Its heading then names the statistic.
};

struct TableRow {
  std::vector<std::string> keys;  // One for each of Tabulation::key_names, as they are shown.
  std::string instance{};         // The first key for CSV, in which a file keeps its relative path.
  std::vector<TableCell> facts{};  // One for each of Tabulation::facts.
  std::map<std::pair<std::size_t, std::size_t>, TableCell> cells{};  // By quantity and series.
  std::string command{};                                             // In a list of single runs.
};

struct Tabulation {
  const TableRequest& request;
  std::vector<std::string> key_names{};   // "instance", and the settings that differ between rows.
  std::vector<std::string> key_labels{};  // The same, as they are shown.
  std::vector<TableQuantity> facts{};     // The entries of x that are not keys.
  std::vector<TableQuantity> quantities{};
  std::vector<std::string> series{};
  std::vector<TableRow> rows{};
  std::string baseline{};                // As it is shown.
  std::vector<std::string> remarks{};    // For the caption.
  std::vector<std::string> footnotes{};  // They are printed with the table.
  std::string shortfall{};               // As RunTable gives it.

  // The cells of the quantity in which some run counts.
  [[nodiscard]] std::vector<const TableCell*> cells_of(std::size_t quantity) const;
};

// `runs` must hold request.fields(). The request must outlive the result. Throws InputError if no
// run has a value for some y.
Tabulation tabulate(const RunTable& runs, const TableRequest& request);

}  // namespace congest::detail::analysis
