// A table's text in Markdown, LaTeX and CSV.

#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <congest/experiments/tables/printed_table.hpp>

namespace congest::detail::analysis {

// In the request's format. CSV is unrounded, and has a line for each cell.
std::string table_text(const Tabulation& table);

// A tabular that is at most `width` points wide in Computer Modern at 10 points. Columns that do
// not fit go into further blocks below. A table that is taller than a page becomes several
// tabulars.
std::string as_latex(const PrintedTable& table, double width);
// LaTeX that prints the text, and that pdflatex accepts whatever characters it has.
std::string latex_text(std::string_view text);

// Pads every cell to its column's width: the first `text_columns` to the left, others to the right.
void line_up(std::vector<std::vector<std::string>>& rows, std::size_t text_columns);

}  // namespace congest::detail::analysis
