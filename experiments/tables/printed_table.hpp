// A table's numbers as rounded text, before any format's markup.

#pragma once

#include <string>
#include <vector>

#include <congest/experiments/tables/tabulation.hpp>

namespace congest::detail::analysis {

struct PrintedCell {
  std::string text{};
  bool bold = false;
};

struct PrintedColumn {
  // A heading above `heading`. Neighbouring columns with the same group share it.
  std::string group;
  std::string heading;
  std::vector<PrintedCell> cells{};
  bool is_text = false;    // Its cells are the user's text, and not numbers.
  bool continues = false;  // It belongs with the column before it, as a p-value does.

  // For formats with a single row of headings.
  [[nodiscard]] std::string full_heading() const {
    return join_nonempty({continues ? "" : group, heading}, ": ");
  }
};

struct PrintedTable {
  std::vector<PrintedColumn> columns{};    // Those with text come first.
  std::vector<std::string> commands{};     // For each row, in a list of single runs.
  bool has_total = false;                  // The last row pools the others.
  std::vector<std::string> description{};  // For a caption.
  std::vector<std::string> footnotes{};    // They are printed with the table.
};

// Rounds the numbers, arranges them in columns, and describes them.
PrintedTable print_table(const Tabulation& table);

}  // namespace congest::detail::analysis
