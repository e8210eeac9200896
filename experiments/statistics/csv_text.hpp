// The CSV text of a figure's or a table's numbers.

#pragma once

#include <concepts>
#include <string>
#include <string_view>

namespace congest::detail::analysis {

// Every line must add the same columns. The header gets their names from the first line.
class CsvText {
 public:
  // Each add() appends a cell to the current line. Text never becomes a formula.
  void add(std::string_view column, std::string_view text);
  // Writes all digits, or an empty cell for NaN.
  void add(std::string_view column, double number);
  void add(std::string_view column, std::size_t count) { append(column, std::to_string(count)); }
  void add(std::string_view column, std::same_as<bool> auto flag) {
    append(column, flag ? "true" : "false");
  }
  void end_line();

  [[nodiscard]] std::string text() const { return header_ + lines_; }

 private:
  void append(std::string_view column, std::string_view cell);

  std::string header_;
  std::string lines_;
};

}  // namespace congest::detail::analysis
