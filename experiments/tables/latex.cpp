// Lays a table out as a LaTeX tabular that fits a given width.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <numeric>
#include <span>

#include <congest/experiments/statistics/text.hpp>
#include <congest/experiments/tables/formats.hpp>
#include <congest/support/unicode.hpp>
#include <congest/support/words.hpp>

namespace congest::detail::analysis {
namespace {

using Block = std::vector<const PrintedColumn*>;

// A table with more lines than a page is split into parts, which leave room for the footnotes.
constexpr std::size_t kLinesOnPage = 44;
constexpr std::size_t kLinesInPart = 32;

// Lengths are in points, at the normal font size.
struct Density {
  bool breaks_headings;
  const char* size;  // A LaTeX command.
  double scale;      // The width of that size's letters, relative to the normal size.
  double column_gap;
};
constexpr auto kDensities =
    std::to_array<Density>({{false, "", 1, 8}, {true, "", 1, 8}, {true, "\\small", 0.93, 6.5}});

// In Computer Modern at 10 points. Each letter is rounded up to one of a few widths.
double printed_width(std::string_view text, bool bold = false) {
  double width = 0;
  for (const char32_t code : code_points(text)) {
    const auto is_in = [&](std::u32string_view letters) {
      return letters.find(code) != letters.npos;
    };
    width += is_in(U"il.,:;'![]|")                         ? 2.8
             : is_in(U" -fj")                              ? 3.4
             : is_in(U"rst()I_")                           ? 4
             : is_in(U"cez†")                              ? 4.5
             : is_in(U"0123456789/ago–*$")                 ? 5
             : is_in(U"mw%")                               ? 8.4
             : is_in(U"MW—…")                              ? 11.7
             : code >= 'a' && code <= 'z'                  ? 5.6
             : latex_text(utf8_of({&code, 1})).size() > 30 ? 45  // It is printed as (U+XXXX).
                                                           : 8;
  }
  return bold ? 1.16 * width : width;
}

// Breaks the text at spaces and after hyphens and slashes, into lines of at most `width` if
// possible.
Texts broken(std::string_view text, double width) {
  Texts lines(1);
  while (!text.empty()) {
    const std::size_t end = std::min(text.find_first_of(" -/", 1), text.size() - 1) + 1;
    const std::string word(text.substr(0, end));
    text.remove_prefix(end);
    if (!lines.back().empty() &&
        printed_width(lines.back() + word) > width + (word.ends_with(' ') ? 3.4 : 0)) {
      lines.emplace_back();
    }
    lines.back() += word;
  }
  for (std::string& line : lines) line.erase(line.find_last_not_of(' ') + 1);
  return lines;
}

double widest_line(std::string_view text, double width) {
  return std::ranges::max(
      transformed(broken(text, width), [](auto& line) { return printed_width(line); }));
}

std::string stacked(std::string_view text, double width, char alignment) {
  const Texts lines = transformed(broken(text, width + 0.01), latex_text);
  if (lines.size() == 1) return lines[0];
  return fmt::format("\\begin{{tabular}}[b]{{@{{}}{}@{{}}}}{}\\end{{tabular}}", alignment,
                     fmt::join(lines, "\\\\"));
}

// A hyphen is too short for a minus, and a bracket among numbers needs no braces.
std::string latex_numbers(const PrintedCell& cell) {
  std::string escaped;
  for (const std::string& word : split_list(cell.text, ' ')) {
    std::string_view rest = word;
    if (!escaped.empty()) escaped += ' ';
    for (; rest.starts_with('[') || rest.starts_with('-'); rest.remove_prefix(1)) {
      escaped += rest[0] == '[' ? "[" : "$-$";
    }
    escaped += latex_text(rest);
  }
  return cell.bold ? "\\textbf{" + escaped + "}" : escaped;
}

class LatexTable {
 public:
  // Takes the first layout that fits. It tries denser layouts first, and then more blocks.
  LatexTable(const PrintedTable& table, double room) : table_(table) {
    std::vector<Block> units;  // Columns that stay together.
    for (const PrintedColumn& column : table.columns) {
      double& width = cell_widths_[&column];
      for (const auto& [text, bold] : column.cells)
        width = std::max(width, printed_width(text, bold));
      if (!column.is_text && !column.continues) units.emplace_back();
      (column.is_text ? keys_ : units.back()).push_back(&column);
    }
    for (std::size_t blocks = 1; blocks <= units.size(); ++blocks) {
      split_into_blocks(units, blocks);
      for (const Density& density : kDensities) {
        density_ = density;
        measure();
        if (width() <= room) return;
      }
    }
    // The row names alone are too wide, so more blocks would not help.
    split_into_blocks(units, 1);
    measure();
  }

  [[nodiscard]] std::string text() const {
    std::string text = "% Needs \\usepackage{booktabs}.\n";
    if (is_tall()) text += "% It is taller than a page, so input it outside a table environment.\n";
    for (const std::string& line : table_.description) text += "% " + latex_text(line) + '\n';
    text += fmt::format("{{{}\\setlength{{\\tabcolsep}}{{{:.0f}pt}}%\n{}", density_.size,
                        density_.scale * density_.column_gap / 2, beginning());
    const Texts parts = transformed(blocks_, [&](const Block& block) { return block_text(block); });
    text += join_nonempty(parts, separator()) + "\\bottomrule\n";
    for (const std::string& note : table_.footnotes)
      text += paragraph("\\footnotesize " + latex_text(note));
    return text + "\\end{tabular}}%\n";
  }

 private:
  // The blocks get about equal numbers of columns. A group is split only if it is longer than a
  // block.
  void split_into_blocks(const std::vector<Block>& units, std::size_t count) {
    const std::size_t most = (units.size() + count - 1) / count;
    blocks_.clear();
    std::size_t taken = most;
    for (auto unit = units.begin(); unit != units.end(); ++unit, ++taken) {
      const auto in_group = [&](const Block& other) {
        return other[0]->group == (*unit)[0]->group;
      };
      const auto rest =
          static_cast<std::size_t>(std::find_if_not(unit, units.end(), in_group) - unit);
      const bool starts_group =
          unit != units.begin() && !unit[-1][0]->group.empty() && !in_group(unit[-1]);
      if (taken == most || (starts_group && taken + rest > most)) {
        blocks_.push_back(keys_);
        taken = 0;
      }
      blocks_.back().insert(blocks_.back().end(), unit->begin(), unit->end());
    }
  }

  // Calls `visit` with the name, the first column and the end of each group.
  template <class Visit>
  static void for_each_group(const Block& block, Visit visit) {
    for (std::size_t first = 0, end = 1; first < block.size(); first = end++) {
      const std::string& group = block[first]->group;
      while (!group.empty() && end < block.size() && block[end]->group == group) ++end;
      visit(group, first, end);
    }
  }

  [[nodiscard]] double span(std::size_t first, std::size_t end) const {
    const auto columns = std::span(widths_).subspan(first, end - first);
    return std::accumulate(columns.begin(), columns.end(),
                           density_.column_gap * static_cast<double>(end - first - 1));
  }
  [[nodiscard]] double width() const { return density_.scale * span(0, widths_.size()); }

  void measure() {
    const bool breaks = density_.breaks_headings;
    const auto needed = [&](std::string_view heading, double given) {
      return std::max(
          given, breaks ? widest_line(heading, std::max(given, 30.0)) : printed_width(heading));
    };
    widths_.clear();
    for (const Block& block : blocks_) {
      widths_.resize(std::max(widths_.size(), block.size()));
      for (std::size_t i = 0; i < block.size(); ++i) {
        widths_[i] = std::max(widths_[i], needed(block[i]->heading, cell_widths_.at(block[i])));
      }
      for_each_group(block, [&](const std::string& group, std::size_t first, std::size_t end) {
        widths_[end - 1] += needed(group, span(first, end)) - span(first, end);
      });
    }
  }

  // A row of running text, which does not widen the table.
  [[nodiscard]] std::string paragraph(std::string_view latex) const {
    return fmt::format(
        "\\multicolumn{{{}}}{{@{{}}l@{{}}}}{{\\parbox[t]{{{:.0f}pt}}{{\\raggedright{}\\strut}}}} "
        "\\\\\n",
        widths_.size(), std::max(0.93 * width(), 70.0), latex);
  }

  [[nodiscard]] std::string groups_text(const Block& block) const {
    Texts cells;
    std::string rules;
    for_each_group(block, [&](const std::string& group, std::size_t first, std::size_t end) {
      cells.emplace_back();
      if (group.empty()) return;
      const bool is_last = end == widths_.size();
      cells.back() = fmt::format("\\multicolumn{{{}}}{{c{}}}{{{}}}", end - first,
                                 is_last ? "@{}" : "", stacked(group, span(first, end), 'c'));
      rules += fmt::format("\\cmidrule({}){{{}-{}}}", is_last ? "l" : "lr", first + 1, end);
    });
    return rules.empty() ? "" : fmt::format("{} \\\\\n{}\n", fmt::join(cells, " & "), rules);
  }

  // A row with its command takes about four lines, and so do a block's headings.
  [[nodiscard]] std::size_t lines_per_row() const { return table_.commands.empty() ? 1 : 4; }
  [[nodiscard]] bool is_tall() const {
    return blocks_.size() * (4 + lines_per_row() * keys_[0]->cells.size()) > kLinesOnPage;
  }
  [[nodiscard]] std::string beginning() const {
    return fmt::format("\\begin{{tabular}}{{@{{}}{}{}@{{}}}}\n\\toprule\n",
                       std::string(keys_.size(), 'l'),
                       std::string(widths_.size() - keys_.size(), 'r'));
  }
  // LaTeX can break a page only between two tabulars.
  [[nodiscard]] std::string separator() const {
    return is_tall() ? "\\bottomrule\n\\end{tabular}\\par\\medskip\\noindent\n" + beginning()
                     : "\\midrule[\\heavyrulewidth]\n";
  }

  // A long word of a command may break after a comma or a slash.
  [[nodiscard]] std::string command_text(std::string_view command) const {
    const std::string latex =
        replaced(replaced(latex_text(command), ",", ",\\allowbreak{}"), "/", "/\\allowbreak{}");
    return paragraph("\\scriptsize\\ttfamily " + latex) + "\\addlinespace[3pt]\n";
  }

  [[nodiscard]] std::string block_text(const Block& block) const {
    Texts headings;
    std::vector<Texts> rows(block[0]->cells.size());
    for (const PrintedColumn* column : block) {
      headings.push_back(
          stacked(column->heading, widths_[headings.size()], column->is_text ? 'l' : 'r'));
      for (std::size_t i = 0; i < rows.size(); ++i) {
        const PrintedCell& cell = column->cells[i];
        rows[i].push_back(column->is_text ? latex_text(cell.text) : latex_numbers(cell));
      }
    }
    line_up(rows, keys_.size());
    const std::string head =
        fmt::format("{}{} \\\\\n\\midrule\n", groups_text(block), fmt::join(headings, " & "));
    std::string text = head;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      if (is_tall() && i > 0 && i * lines_per_row() % kLinesInPart == 0) text += separator() + head;
      if (table_.has_total && i + 1 == rows.size()) text += "\\midrule\n";
      text += fmt::format("{} \\\\\n", fmt::join(rows[i], " & "));
      if (!table_.commands.empty() && &block == &blocks_.back())
        text += command_text(table_.commands[i]);
    }
    return text;
  }

  const PrintedTable& table_;
  Density density_ = kDensities[0];
  std::map<const PrintedColumn*, double> cell_widths_;
  Block keys_;  // Each block starts with them.
  std::vector<Block> blocks_;
  std::vector<double> widths_;  // Of the tabular's columns, which all blocks share.
};

}  // namespace

std::string as_latex(const PrintedTable& table, double width) {
  return LatexTable(table, width).text();
}

}  // namespace congest::detail::analysis
