// Combines the files in web/ into pages that need no other file and no network.

#pragma once

#include <cmath>
#include <nlohmann/json_fwd.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace congest::detail::analysis::pages {

// The arguments are JSON. The scripts show their strings only as text, never as HTML. A report's
// long list of single runs is separate, so that data_of_page() stays small.
std::string report_page(std::string_view data, std::string_view singles);
std::string replay_page(std::string_view data);

// The data that a page was made with; empty if it has none.
std::string data_of_page(std::string_view page);

// A cell of one of the report's sortable tables, which web/table.js shows.
struct PageCell {
  std::string title;    // Of its column.
  double number = NAN;  // The column is sorted by it, or else by the text.
  std::string text{};   // If it is empty, the page shows the number.
  std::string help{};   // For its column.
  std::string field{};  // The filter accepts it as another name of the column.
};

// All rows of a table must have the same columns. The page omits those that stay empty.
void add_page_row(nlohmann::json& table, const std::vector<PageCell>& cells);

// Bytes that are not UTF-8 become replacement characters.
std::string json_text(const nlohmann::json& value);

}  // namespace congest::detail::analysis::pages
