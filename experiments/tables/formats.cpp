#include <congest/experiments/tables/formats.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <congest/experiments/statistics/csv_text.hpp>
#include <congest/experiments/statistics/text.hpp>
#include <congest/support/unicode.hpp>

namespace congest::detail::analysis {
namespace {

std::string markdown_text(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    if (std::string_view("\\`*_[]<>|&~$#").find(c) != std::string_view::npos) escaped += '\\';
    escaped += is_control(c) ? ' ' : c;
  }
  return escaped;
}

std::string as_markdown(const PrintedTable& table) {
  std::set<std::string_view> groups;
  for (const PrintedColumn& column : table.columns) groups.insert(column.group);
  std::vector<Texts> rows(table.columns[0].cells.size() + 1);
  for (const PrintedColumn& column : table.columns) {
    rows[0].push_back(markdown_text(groups.size() > 2 ? column.full_heading() : column.heading));
    for (std::size_t i = 0; i < column.cells.size(); ++i) {
      const auto& [text, bold] = column.cells[i];
      rows[i + 1].push_back(column.is_text ? markdown_text(text)
                            : bold         ? "**" + text + "**"
                                           : text);
    }
  }
  const auto text_columns =
      static_cast<std::size_t>(std::ranges::count_if(table.columns, &PrintedColumn::is_text));
  line_up(rows, text_columns);
  Texts rule;
  for (const std::string& heading : rows[0]) {
    rule.emplace_back(display_width(heading), '-');
    if (rule.size() > text_columns) rule.back().back() = ':';
  }
  rows.insert(rows.begin() + 1, rule);
  std::string text;
  for (const Texts& row : rows) text += fmt::format("| {} |\n", fmt::join(row, " | "));
  text += '\n';
  for (const Texts* lines : {&table.description, &table.footnotes}) {
    for (const std::string& line : *lines) text += markdown_text(line) + '\n';
  }
  if (table.commands.empty()) return text;
  // The commands go into a code block below the table, where they need no escapes.
  return fmt::format("{}\nThese commands repeat the runs, one for each row:\n\n    {}\n", text,
                     replaced(fmt::to_string(fmt::join(table.commands, "\n")), "\n", "\n    "));
}

std::string as_csv(const Tabulation& table) {
  const TableRequest& request = table.request;
  CsvText csv;
  for (const TableRow& row : table.rows) {
    const bool estimated_facts = std::ranges::any_of(row.facts, &TableCell::estimated);
    for (const auto& [place, cell] : row.cells) {
      const TableQuantity& quantity = table.quantities[place.first];
      for (std::size_t i = 0; i < row.keys.size(); ++i) {
        csv.add(table.key_names[i], i == 0 ? row.instance : row.keys[i]);
      }
      for (std::size_t x = 0; x < row.facts.size(); ++x)
        csv.add(table.facts[x].field, row.facts[x].value);
      csv.add("series", request.single_runs > 0 ? row.keys.back() : table.series[place.second]);
      csv.add("field", quantity.field);
      csv.add("statistic",
              quantity.counts_instances ? "count" : quantity.averaging.statistic_name());
      csv.add("value", cell.value);
      csv.add("value_floor", cell.floor);
      csv.add("spread", quantity.averaging.spread_name());
      csv.add("low", cell.low);
      csv.add("high", cell.high);
      csv.add("runs", cell.runs);
      csv.add("missing", cell.missing);
      csv.add("estimated", cell.estimated || estimated_facts);
      csv.add("observations", cell.observations);
      if (!request.baseline.empty()) {
        const bool is_tested = quantity.relative && cell.runs > 0 && request.single_runs == 0;
        csv.add("baseline", table.baseline);
        csv.add("compare", request.subtracts ? "difference" : "ratio");
        csv.add("lower", cell.test.lower);
        csv.add("equal", cell.test.equal);
        csv.add("higher", cell.test.higher);
        csv.add("p_value", is_tested ? cell.test.p_value : NAN);
      }
      if (!request.bold.empty()) csv.add("bold", cell.bold);
      if (request.single_runs > 0) csv.add("command", row.command);
      if (!table.shortfall.empty()) csv.add("incomplete", table.shortfall);
      csv.end_line();
    }
  }
  return csv.text();
}

}  // namespace

void line_up(std::vector<Texts>& rows, std::size_t text_columns) {
  for (std::size_t column = 0; column < rows[0].size(); ++column) {
    std::size_t width = 3;
    for (const Texts& row : rows) width = std::max(width, display_width(row[column]));
    for (Texts& row : rows) {
      std::string& cell = row[column];
      cell.insert(column < text_columns ? cell.size() : 0, width - display_width(cell), ' ');
    }
  }
}

std::string table_text(const Tabulation& table) {
  if (table.request.format == "csv") return as_csv(table);
  if (table.request.format == "latex") return as_latex(print_table(table), table.request.width);
  return as_markdown(print_table(table));
}

}  // namespace congest::detail::analysis
