#include <congest/experiments/tables/printed_table.hpp>

#include <fmt/format.h>

#include <span>

#include <congest/experiments/statistics/samples.hpp>
#include <congest/experiments/statistics/text.hpp>
#include <congest/support/words.hpp>

namespace congest::detail::analysis {
namespace {

using TableCells = std::vector<const TableCell*>;  // Null where a series did not run.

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
    if (is_rate_) {
      return !is_fixed_ && (value == 0 || value == 1) ? percent_text(value, 0)
                                                      : percent_text(value, decimals_);
    }
    if (value == std::round(value) && (!keeps_zeros_ || value == 0)) {
      return fmt::format("{:.0f}", value + 0.0);
    }
    const double unit = std::pow(10, decimals_);
    const double rounded = std::round(value * unit) / unit;
    // A value that is not 0 keeps at least one significant digit.
    if (rounded == 0 && std::abs(value) < 1e-6) return fmt::format("{:.0e}", value);
    if (rounded == 0) {
      return fmt::format("{:.{}f}", value,
                         static_cast<int>(std::ceil(-std::log10(std::abs(value)))));
    }
    return fmt::format("{:.{}f}", rounded, decimals_);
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

class TablePrinter {
 public:
  explicit TablePrinter(const Tabulation& table) : table_(table), request_(table.request) {}

  PrintedTable print() {
    for (std::size_t y = 0; y < table_.quantities.size(); ++y) {
      const TableCells cells = table_.cells_of(y);
      formats_.emplace_back(table_.quantities[y], cells, request_.decimals, request_.subtracts);
      describe(table_.quantities[y], cells);
    }
    if (request_.transpose) {
      add_columns_of_instances();
    } else {
      add_columns_of_series();
    }
    add_remarks();
    return std::move(printed_);
  }

 private:
  static const TableCell* cell_of(const TableRow& row, std::size_t y, std::size_t series) {
    const auto found = row.cells.find({y, series});
    return found == row.cells.end() ? nullptr : &found->second;
  }

  [[nodiscard]] CellFormat fact_format(std::size_t x) const {
    const auto fact = [&](const TableRow& row) { return &row.facts[x]; };
    return {table_.facts[x], transformed(table_.rows, fact), std::nullopt};
  }

  // Adds a column for the quantity, and the columns of its tests. The cells `above` come first.
  void add_quantity(std::size_t y, const std::string& heading, const TableCells& cells,
                    const std::vector<PrintedCell>& above = {}) {
    if (std::ranges::count(cells, nullptr) == std::ssize(cells)) return;
    const TableQuantity& quantity = table_.quantities[y];
    const std::string label =
        quantity.label +
        (quantity.has_own_statistic ? ", " + quantity.averaging.statistic_name() : "");
    const auto add = [&](const std::string& title, bool continues, auto text) {
      PrintedColumn column{heading.empty() ? "" : label, title.empty() ? label : title,
                           continues ? std::vector<PrintedCell>(above.size()) : above, false,
                           continues};
      for (const TableCell* cell : cells) {
        const bool is_blank = cell == nullptr || (continues && cell->runs == 0);
        column.cells.push_back(is_blank ? PrintedCell{}
                                        : PrintedCell{text(*cell), cell->bold && !continues});
      }
      printed_.columns.push_back(std::move(column));
    };
    add(heading, false, [&](const TableCell& cell) { return formats_[y].text(cell); });
    if (!quantity.relative || request_.single_runs > 0) return;
    add("lower/equal/higher", true, [](const TableCell& cell) {
      return fmt::format("{}/{}/{}", cell.test.lower, cell.test.equal, cell.test.higher);
    });
    add("p", true, [](const TableCell& cell) {
      return cell.test.p_value < 0.001 ? "<0.001" : fmt::format("{:.3f}", cell.test.p_value);
    });
  }

  void add_columns_of_series() {
    const auto add = [&](const std::string& heading, bool is_text, auto text) {
      PrintedColumn& column =
          printed_.columns.emplace_back(PrintedColumn{"", heading, {}, is_text});
      for (const TableRow& row : table_.rows) column.cells.push_back({text(row)});
    };
    for (std::size_t i = 0; i < table_.key_labels.size(); ++i) {
      add(table_.key_labels[i], true, [&](const TableRow& row) { return row.keys[i]; });
    }
    for (std::size_t x = 0; x < table_.facts.size(); ++x) {
      const CellFormat format = fact_format(x);
      add(table_.facts[x].label, false,
          [&](const TableRow& row) { return format.text(row.facts[x]); });
    }
    for (std::size_t y = 0; y < table_.quantities.size(); ++y) {
      for (std::size_t series = 0; series < table_.series.size(); ++series) {
        const auto cell = [&](const TableRow& row) { return cell_of(row, y, series); };
        add_quantity(y, table_.series[series], transformed(table_.rows, cell));
      }
    }
    printed_.has_total = request_.total;
    if (request_.single_runs > 0) printed_.commands = transformed(table_.rows, &TableRow::command);
  }

  // Such as "grid, n = 25". It omits the keys that all rows share, so a single row has no heading.
  [[nodiscard]] std::string heading_of(const TableRow& row) const {
    const std::span usual(table_.rows.data(), table_.rows.size() - (request_.total ? 1 : 0));
    if (request_.total && &row == &table_.rows.back()) return row.keys[0];
    std::string heading;
    for (std::size_t i = 0; i < row.keys.size(); ++i) {
      const auto agrees = [&](const TableRow& other) { return other.keys[i] == row.keys[i]; };
      if (row.keys[i].empty() || std::ranges::all_of(usual, agrees)) continue;
      heading += fmt::format("{}{}{}", heading.empty() ? "" : ", ",
                             i == 0 ? "" : table_.key_labels[i] + " = ", row.keys[i]);
    }
    return heading.empty() && table_.rows.size() > 1 ? row.keys[0] : heading;
  }

  // The facts of x become the first rows.
  void add_columns_of_instances() {
    PrintedColumn names{"", request_.field_label(request_.by), {}, true};
    std::vector<CellFormat> formats;
    for (std::size_t x = 0; x < table_.facts.size(); ++x) {
      names.cells.push_back({table_.facts[x].label});
      formats.push_back(fact_format(x));
    }
    for (const std::string& series : table_.series) names.cells.push_back({series});
    printed_.columns.push_back(std::move(names));
    for (std::size_t y = 0; y < table_.quantities.size(); ++y) {
      for (const TableRow& row : table_.rows) {
        std::vector<PrintedCell> facts(formats.size());
        for (std::size_t x = 0; y == 0 && x < facts.size(); ++x)
          facts[x] = {formats[x].text(row.facts[x])};
        TableCells cells;
        for (std::size_t i = 0; i < table_.series.size(); ++i) cells.push_back(cell_of(row, y, i));
        add_quantity(y, heading_of(row), cells, facts);
      }
    }
  }

  void describe(const TableQuantity& quantity, const TableCells& cells) {
    has_ranges_ |= std::ranges::any_of(cells, &TableCell::is_range);
    if (request_.single_runs > 0) return;
    if (quantity.counts_instances) {
      printed_.description.push_back(
          quantity.label +
          (quantity.field == "optima"
               ? ": the number of instances on which every run found an optimal solution."
               : ": the number of input files and randomly generated instances."));
      return;
    }
    const Averaging& averaging = quantity.averaging;
    std::string text =
        fmt::format("{}: {} of {}", quantity.label, averaging.statistic_name(),
                    count_range(cells, &Aggregate::runs, quantity.relative ? "pair" : "run"));
    if (std::ranges::any_of(cells, [](auto* cell) { return cell->observations < cell->runs; })) {
      text += " (" + count_range(cells, &Aggregate::observations, "independent observation") + ")";
      merges_runs_ = true;
    }
    const auto has_spread = [](const TableCell* cell) { return !std::isnan(cell->low); };
    if (std::ranges::any_of(cells, has_spread)) text += ", with " + averaging.spread_name();
    if (averaging.spread != Spread::none && !std::ranges::all_of(cells, has_spread)) {
      text += std::ranges::any_of(cells, has_spread)
                  ? " where there are enough runs"
                  : ", which is too few for a " + averaging.spread_name();
    }
    printed_.description.push_back(text + ".");
  }

  void add_remarks() {
    std::vector<std::string>& lines = printed_.description;
    if (merges_runs_) {
      lines.emplace_back(
          "Identical repetitions count as one observation. If several files are pooled, each file "
          "counts as one observation.");
    }
    append_all(lines, table_.remarks);
    if (!request_.bold.empty()) {
      lines.push_back(fmt::format("The {} value is in bold.", request_.bold));
    }
    if (!request_.baseline.empty() && request_.single_runs == 0) {
      lines.push_back(
          fmt::format("The p-values are from the two-sided Wilcoxon signed-rank test, {} for "
                      "multiple comparisons.",
                      request_.holm ? "with Holm's correction" : "without correction"));
    }
    printed_.footnotes = table_.footnotes;
    if (has_ranges_) {
      printed_.footnotes.emplace_back(
          "a–b: the optimum is unknown, and the true value lies between a and b.");
    }
  }

  const Tabulation& table_;
  const TableRequest& request_;
  PrintedTable printed_;
  std::vector<CellFormat> formats_;  // For each quantity.
  bool merges_runs_ = false;
  bool has_ranges_ = false;
};

}  // namespace

PrintedTable print_table(const Tabulation& table) { return TablePrinter(table).print(); }

}  // namespace congest::detail::analysis
