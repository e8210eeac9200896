// Text that announces no format, seen as a table with a delimiter, titles, a header and a body.
// What the body means is left to the readings, each of which fits all of it or does not.

#pragma once

#include <congest/topologies/formats/format.hpp>
#include <congest/topologies/formats/tables/column_names.hpp>

namespace congest::detail::formats {

template <class Test>
bool holds_for_most(std::span<const Row> rows, Test test) {
  return !rows.empty() && 2 * std::ranges::count_if(rows, test) >= std::ssize(rows);
}

class Table {
 public:
  explicit Table(const GraphBuilder& builder);

  const FileText& file;
  char delimiter = kBlanks;
  std::vector<std::string_view> chosen_ends;  // The words of the option `ends`.
  std::vector<Row> top;                       // The first rows of the file, without comments.
  std::span<const Row> titles;
  Row header;                 // Has no cells if there is no header.
  std::span<const Row> body;  // The rest of `top`.
  bool first_row_may_be_title = false;

  [[nodiscard]] bool has_header() const { return header.size() > 0; }
  [[nodiscard]] bool has_named_ends() const { return usual_end_columns(header.cells).has_value(); }
  // Whether most rows of the body have a number in this column.
  [[nodiscard]] bool is_numeric(std::size_t column) const;
  // Whether a cell below `row` is `name`.
  [[nodiscard]] bool recurs(std::string_view name, const Row& row) const;
  [[nodiscard]] bool looks_like_title(std::size_t index) const;
  // Splits the file from `first` on. The cells last as long as the table.
  [[nodiscard]] Rows& rows_from(const Row& first) const;

  // Whether `test` holds for every row from `first` to the end of the file, comments excepted.
  template <class Test>
  [[nodiscard]] bool all_from(const Row& first, Test test) const {
    for (Rows& row = rows_from(first); row.next();) {
      if (!row.is_marked && (row.is_broken || !test(row))) return false;
    }
    return true;
  }

 private:
  enum class Role { body, head, unsure };

  std::vector<Row> first_rows(std::string_view text, char separator);
  void find_delimiter();
  [[nodiscard]] bool names_the_ends(std::size_t index) const;
  [[nodiscard]] bool is_pandas_header(std::size_t index) const;
  [[nodiscard]] Role role_of(std::size_t index) const;
  [[nodiscard]] bool fits_as_header(const Row& row) const;
  void find_header();
  void find_header_in_comment();
  void add_heading_for_row_names();

  mutable std::list<Rows> splitters_;  // They own the text of the cells.
};

// Whether the cells are 0, 1 and so on, as in the header that pandas writes by default.
bool counts_from_zero(Cells cells);
// Whether a bracket or a quote in the cell is not closed, as when a delimiter splits a name.
bool is_cut_open(std::string_view cell);

}  // namespace congest::detail::formats
