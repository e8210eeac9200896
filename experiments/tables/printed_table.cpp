#include <congest/experiments/tables/printed_table.hpp>

#include <fmt/format.h>

#include <span>

#include <congest/experiments/statistics/samples.hpp>
#include <congest/experiments/statistics/text.hpp>
#include <congest/support/words.hpp>

namespace congest::detail::analysis {
namespace {

using TableCells = std::vector<const TableCell*>;  // Null where a series did not run.
using PrintedColumns = std::vector<PrintedColumn>;

// How the cells of one quantity are rounded.
class CellFormat {
 public:
  CellFormat(const TableQuantity& quantity, const TableCells& cells, std::optional<int> decimals,
             bool subtracts = false)
      : averaging_(quantity.averaging),
        is_rate_(averaging_.statistic == Statistic::rate),
        decimals_(quantity.counts_instances
                      ? 0
                      : decimals.value_or(is_rate_ ? 1 : usual_decimals(cells))),
        is_fixed_(decimals.has_value()),
        keeps_zeros_(is_fixed_ || is_ratio(quantity.field) || (quantity.relative && !subtracts)) {}

  [[nodiscard]] std::string text(const TableCell& cell) const {
    std::string text = std::isnan(cell.value) ? "–" : number(cell.value) + (is_rate_ ? "%" : "");
    if (cell.is_range()) {
      const auto [low, high] = rounded_outwards(cell.floor, cell.value, decimals_);
      text = number(low) + "–" + number(high);
    }
    if (cell.estimated) text += kEstimateSign;
    const bool symmetric = averaging_.statistic == Statistic::mean && !cell.is_range() &&
                           (averaging_.spread == Spread::ci || averaging_.spread == Spread::sd);
    if (!std::isnan(cell.low)) {
      text += symmetric ? " ± " + number(noticeable(cell.high - cell.value, cell.value))
                        : fmt::format(" [{}, {}]", number(cell.low), number(cell.high));
    }
    return cell.with_share(text);
  }

 private:
  // All cells of a quantity get the same decimals, so that their decimal points line up.
  static int usual_decimals(const TableCells& cells) {
    std::vector<double> sizes;
    bool halves = true;
    bool whole = true;
    for (const TableCell* cell : cells) {
      for (const double value : {cell->value, cell->floor, cell->low, cell->high}) {
        whole = whole && (std::isnan(value) || value == std::round(value));
        halves = halves && (std::isnan(value) || 2 * value == std::round(2 * value));
      }
      if (cell->value != 0) sizes.push_back(std::abs(cell->value));
    }
    if (whole || (halves && median(sizes) >= 10)) return whole || median(sizes) >= 1000 ? 0 : 1;
    const double typical = std::fmax(median(sizes), 0);
    if (typical == 0) return 3;
    // Ratios get three decimals, whether they are above or below 1.
    const double power = std::floor(std::log10(typical < 1 ? 10 * typical : typical));
    return static_cast<int>(std::clamp(3 - power, 0.0, 9.0));
  }

  // Equal values may have a tiny spread that is only a rounding error.
  static double noticeable(double spread, double value) {
    return spread < 1e-12 * std::abs(value) ? 0 : spread;
  }

  [[nodiscard]] std::string number(double value) const {
    const bool is_whole = value == std::round(value);
    if (is_rate_) return percent_text(value, is_whole && !is_fixed_ ? 0 : decimals_);
    if (is_whole && (!keeps_zeros_ || value == 0)) return fmt::format("{:.0f}", value + 0.0);
    const double unit = std::pow(10, decimals_);
    const double rounded = std::round(value * unit) / unit;
    if (rounded != 0) return fmt::format("{:.{}f}", rounded, decimals_);
    // A value that is not 0 keeps at least one significant digit.
    if (std::abs(value) < 1e-6) return fmt::format("{:.0e}", value);
    return fmt::format("{:.{}f}", value, static_cast<int>(std::ceil(-std::log10(std::abs(value)))));
  }

  Averaging averaging_;
  bool is_rate_;
  int decimals_;
  bool is_fixed_;     // The user gave the decimals.
  bool keeps_zeros_;  // A whole number keeps its decimals, as a ratio of 1.000 does.
};

// Such as "6 runs" or "4 to 6 runs".
std::string count_range(const TableCells& cells, std::size_t Aggregate::* count,
                        std::string_view noun) {
  const auto [fewest, most] = std::ranges::minmax(cells, {}, count);
  return (fewest->*count == most->*count ? "" : fmt::format("{} to ", fewest->*count)) +
         counted(most->*count, noun);
}

// Whether several of the cell's runs count as one observation.
bool merges_runs(const TableCell* cell) { return cell->observations < cell->runs; }

std::string description_of(const TableQuantity& quantity, const TableCells& cells) {
  if (quantity.counts_instances) {
    return quantity.label +
           (quantity.field == "optima"
                ? ": the number of instances on which every run found an optimal solution."
                : ": the number of input files and randomly generated instances.");
  }
  const Averaging& averaging = quantity.averaging;
  std::string text =
      fmt::format("{}: {} of {}", quantity.label, averaging.statistic_name(),
                  count_range(cells, &Aggregate::runs, quantity.relative ? "pair" : "run"));
  if (std::ranges::any_of(cells, merges_runs)) {
    text += " (" + count_range(cells, &Aggregate::observations, "independent observation") + ")";
  }
  if (averaging.spread == Spread::none) return text + ".";
  const auto spreads =
      std::ranges::count_if(cells, [](auto* cell) { return !std::isnan(cell->low); });
  return fmt::format(
      "{}, {} {}{}.", text, spreads == 0 ? "which is too few for a" : "with",
      averaging.spread_name(),
      spreads == 0 || spreads == std::ssize(cells) ? "" : " where there are enough runs");
}

void add_description(const Tabulation& table, PrintedTable& printed) {
  const TableRequest& request = table.request;
  Texts& lines = printed.description;
  bool has_ranges = false;
  bool has_merged = false;
  for (std::size_t y = 0; y < table.quantities.size(); ++y) {
    const TableCells cells = table.cells_of(y);
    has_ranges |= std::ranges::any_of(cells, &TableCell::is_range);
    if (request.single_runs > 0) continue;
    has_merged |= !table.quantities[y].counts_instances && std::ranges::any_of(cells, merges_runs);
    lines.push_back(description_of(table.quantities[y], cells));
  }
  if (has_merged) {
    lines.emplace_back(
        "Identical repetitions count as one observation. If several files are pooled, each file "
        "counts as one observation.");
  }
  append_all(lines, table.remarks);
  if (!request.bold.empty()) lines.push_back(fmt::format("The {} value is in bold.", request.bold));
  if (!request.baseline.empty() && request.single_runs == 0) {
    lines.push_back(
        fmt::format("The p-values are from the two-sided Wilcoxon signed-rank test, {} for "
                    "multiple comparisons.",
                    request.holm ? "with Holm's correction" : "without correction"));
  }
  printed.footnotes = table.footnotes;
  if (!has_ranges) return;
  printed.footnotes.emplace_back(
      "a–b: the optimum is unknown, and the true value lies between a and b.");
}

// Such as "grid, n = 25". It omits the keys that all rows share, so a single row has no heading.
std::string heading_of(const Tabulation& table, const TableRow& row) {
  const std::span usual(table.rows.data(), table.rows.size() - (table.request.total ? 1 : 0));
  if (table.request.total && &row == &table.rows.back()) return row.keys[0];
  Texts parts;
  for (std::size_t i = 0; i < row.keys.size(); ++i) {
    const auto agrees = [&](const TableRow& other) { return other.keys[i] == row.keys[i]; };
    if (row.keys[i].empty() || std::ranges::all_of(usual, agrees)) continue;
    parts.push_back(i == 0 ? row.keys[i]
                           : fmt::format("{} = {}", table.key_labels[i], row.keys[i]));
  }
  return parts.empty() && table.rows.size() > 1 ? row.keys[0] : join_nonempty(parts);
}

const TableCell* cell_of(const TableRow& row, std::size_t y, std::size_t series) {
  const auto found = row.cells.find({y, series});
  return found == row.cells.end() ? nullptr : &found->second;
}

// Adds the tests of the cells at the end of the last column.
void add_tests(const TableCells& cells, PrintedColumns& columns) {
  const std::vector<PrintedCell> above(columns.back().cells.size() - cells.size());
  PrintedColumn signs{columns.back().group, "lower/equal/higher", above, false, true};
  PrintedColumn p_values{columns.back().group, "p", above, false, true};
  for (const TableCell* cell : cells) {
    signs.cells.emplace_back();
    p_values.cells.emplace_back();
    if (cell == nullptr || cell->runs == 0) continue;
    const auto [lower, equal, higher, p] = cell->test;
    signs.cells.back().text = fmt::format("{}/{}/{}", lower, equal, higher);
    p_values.cells.back().text = p < 0.001 ? "<0.001" : fmt::format("{:.3f}", p);
  }
  append_all(columns, {signs, p_values});
}

// Adds the columns of a quantity: one for each series, or in a transposed table one for each row.
// With a baseline, each is followed by the columns of its tests.
void add_quantity(const Tabulation& table, std::size_t y, const PrintedColumns& facts,
                  PrintedColumns& columns) {
  const TableRequest& request = table.request;
  const TableQuantity& quantity = table.quantities[y];
  const CellFormat format(quantity, table.cells_of(y), request.decimals, request.subtracts);
  const std::string label =
      quantity.label +
      (quantity.has_own_statistic ? ", " + quantity.averaging.statistic_name() : "");
  // The cells `above` come first.
  const auto add = [&](const std::string& heading, const TableCells& cells,
                       const std::vector<PrintedCell>& above) {
    if (std::ranges::count(cells, nullptr) == std::ssize(cells)) return;
    const std::string group = heading.empty() ? "" : label;
    columns.push_back({group, heading.empty() ? label : heading, above});
    for (const TableCell* cell : cells) {
      columns.back().cells.push_back(cell ? PrintedCell{format.text(*cell), cell->bold}
                                          : PrintedCell{});
    }
    if (quantity.relative && request.single_runs == 0) add_tests(cells, columns);
  };
  for (std::size_t i = 0; !request.transpose && i < table.series.size(); ++i) {
    const auto cell = [&](const TableRow& row) { return cell_of(row, y, i); };
    add(table.series[i], transformed(table.rows, cell), {});
  }
  for (std::size_t i = 0; request.transpose && i < table.rows.size(); ++i) {
    TableCells cells(table.series.size());
    for (std::size_t series = 0; series < cells.size(); ++series)
      cells[series] = cell_of(table.rows[i], y, series);
    // The facts of x become the first rows.
    const auto fact = [&](const PrintedColumn& x) { return y == 0 ? x.cells[i] : PrintedCell{}; };
    add(heading_of(table, table.rows[i]), cells, transformed(facts, fact));
  }
}

PrintedColumns fact_columns(const Tabulation& table) {
  PrintedColumns columns(table.facts.size());
  for (std::size_t x = 0; x < columns.size(); ++x) {
    const TableCells cells = transformed(table.rows, [&](auto& row) { return &row.facts[x]; });
    const CellFormat format(table.facts[x], cells, std::nullopt);
    columns[x].heading = table.facts[x].label;
    for (const TableCell* cell : cells) columns[x].cells.push_back({format.text(*cell)});
  }
  return columns;
}

PrintedColumn text_column(const std::string& heading, const Texts& texts) {
  return {"", heading, transformed(texts, [](auto& text) { return PrintedCell{text}; }), true};
}

}  // namespace

PrintedTable print_table(const Tabulation& table) {
  const TableRequest& request = table.request;
  const PrintedColumns facts = fact_columns(table);
  PrintedTable printed{.has_total = request.total && !request.transpose};
  if (request.transpose) {
    Texts names = transformed(facts, &PrintedColumn::heading);
    append_all(names, table.series);
    printed.columns = {text_column(request.field_label(request.by), names)};
  } else {
    for (std::size_t i = 0; i < table.key_labels.size(); ++i) {
      const auto key = [&](const TableRow& row) { return row.keys[i]; };
      printed.columns.push_back(text_column(table.key_labels[i], transformed(table.rows, key)));
    }
    append_all(printed.columns, facts);
  }
  for (std::size_t y = 0; y < table.quantities.size(); ++y)
    add_quantity(table, y, facts, printed.columns);
  if (request.single_runs > 0) printed.commands = transformed(table.rows, &TableRow::command);
  add_description(table, printed);
  return printed;
}

}  // namespace congest::detail::analysis
