// A table of known optima, such as those that SteinLib and PACE publish.

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <congest/experiments/runs/request.hpp>
#include <congest/experiments/specs/spec_values.hpp>
#include <congest/support/words.hpp>
#include <congest/topologies/formats/building/lines.hpp>
#include <congest/topologies/formats/files.hpp>
#include <congest/topologies/formats/tables/rows.hpp>

namespace congest::detail::experiments {
namespace {

using Cells = std::vector<std::string>;

struct TableLayout {
  char separator;
  std::size_t name = 0;
  std::size_t lower = 1;
  std::size_t upper = 1;
  std::optional<std::size_t> weight{};
};

char separator_of(std::string_view line) {
  for (const char separator : {'\t', ';', ',', '|'}) {
    if (line.find(separator) != line.npos) return separator;
  }
  return ' ';
}

Cells split_cells(std::string_view line, char separator) {
  formats::Rows row(line, separator);
  row.next();
  return {row.cells.begin(), row.cells.end()};
}

std::optional<TableLayout> layout_of_header(std::string_view line) {
  const char separator = separator_of(line);
  const Cells cells = split_cells(line, separator);
  const auto column = [&](std::initializer_list<std::string_view> names) -> std::size_t {
    return std::ranges::find_if(cells, [&](const auto& cell) { return is_one_of(cell, names); }) -
           cells.begin();
  };
  const std::size_t name = column({"file", "instance", "name", "pacename"});
  const std::size_t optimum = column({"optimum", "opt"});
  const bool ranges = optimum == cells.size();
  TableLayout layout{separator, name == cells.size() ? 0 : name,
                     ranges ? column({"lower"}) : optimum, ranges ? column({"upper"}) : optimum};
  if (const std::size_t at = column({"weighted_by"}); at < cells.size()) layout.weight = at;
  const bool complete = std::max(layout.lower, layout.upper) < cells.size();
  return complete && layout.name != layout.lower ? std::optional(layout) : std::nullopt;
}

double cost_in(const std::string& cell, char separator, const Location& where) {
  const std::size_t mark = cell.find_first_of(separator == ';' ? ".," : ",");
  if (mark != cell.npos && cell.size() == mark + 4) {
    throw InputError(where, shown(cell) + " may be a decimal or have a thousands separator",
                     "leave out the separator, or add a zero to the decimal");
  }
  std::string digits = cell;
  std::ranges::replace(digits, ',', '.');
  const std::optional<double> cost = parse_real(digits);
  if (cost && *cost >= 0) return *cost;
  throw InputError(where, shown(cell) + " is not a cost",
                   "give columns 'file' and 'optimum', or 'file', 'lower' and 'upper'");
}

std::string_view last_part(std::string_view path) { return path.substr(path.rfind('/') + 1); }

// The table's optima are for the file's own demands. Only the Steiner tree and forest problems
// do not depend on the root.
bool has_other_demands(const Topology& topology, const Spec& spec) {
  const bool rooted = std::ranges::any_of(spec.algorithms, [](const SweptAlgorithm& swept) {
    const AnyProblem& problem = swept.configured.algorithm->problem;
    return problem->has_ratio && problem != Problem::steiner_tree &&
           problem != Problem::steiner_forest;
  });
  return std::ranges::any_of(topology.options, [&](const Axis& axis) {
    return is_one_of(axis.name,
                     {"terminals", "terminal_nodes", "pairs", "pair_nodes", "directed"}) ||
           (rooted && axis.name == "root");
  });
}

std::vector<ParameterValue> weights_of(const Topology& topology) {
  const auto axis = std::ranges::find(topology.options, "weight", &Axis::name);
  return axis == topology.options.end() ? std::vector<ParameterValue>{""} : axis->values;
}

struct OptimumRow {
  std::string name;  // In lower case.
  std::string written;
  std::string weight;  // The option `weight` for which the optimum holds, if any.
  KnownOptimum optimum;
  std::size_t line;

  [[nodiscard]] std::string_view file_name() const { return last_part(name); }
};

// The rows are sorted by their file names. Throws InputError, placed in `file`.
std::vector<OptimumRow> optimum_rows(std::string_view text, const std::string& file) {
  std::vector<OptimumRow> rows;
  formats::Lines lines(text);
  std::optional<TableLayout> header;
  while (!header && lines.next_content("#")) header = layout_of_header(lines.text());
  if (!header) lines = formats::Lines(text);
  while (lines.next_content("#")) {
    const Location where{file, lines.number()};
    const TableLayout layout = header.value_or(TableLayout{separator_of(lines.text())});
    Cells cells = split_cells(lines.text(), layout.separator);
    if (!header && cells.size() != 2 &&
        !(cells.size() == 1 && lines.text().ends_with(layout.separator))) {
      throw InputError(where, "without a header, a row must be a file and its optimum",
                       "add a header with the columns 'file' and 'optimum'");
    }
    cells.resize(std::max({cells.size(), layout.name + 1, layout.lower + 1, layout.upper + 1,
                           layout.weight.value_or(0) + 1}));
    if (is_one_of(cells[layout.upper], {"", "-", "?", "na", "n/a"})) continue;
    const KnownOptimum optimum{cost_in(cells[layout.lower], layout.separator, where),
                               cost_in(cells[layout.upper], layout.separator, where)};
    if (optimum.upper < optimum.lower) {
      throw InputError(where, "the upper bound is below the lower", "swap them");
    }
    const std::string name = std::filesystem::path(cells[layout.name]).lexically_normal().string();
    rows.push_back(
        {lower_case(name), name, layout.weight ? cells[*layout.weight] : "", optimum, where.line});
  }
  std::ranges::stable_sort(rows, {}, &OptimumRow::file_name);
  return rows;
}

// The row that names the input's file, with or without its extensions, or null. A row with a folder
// matches the file in that folder, or a copy of it. Throws InputError if rows disagree.
const OptimumRow* find_optimum(const std::vector<OptimumRow>& table, const std::string& file,
                               const Input& input, const std::string& weight) {
  const std::string& path = input.source.file;
  std::filesystem::path name =
      lower_case(std::filesystem::absolute(path).lexically_normal().string());
  for (bool more = true; more; more = name.has_extension(), name.replace_extension()) {
    const auto rows =
        std::ranges::equal_range(table, last_part(name.native()), {}, &OptimumRow::file_name);
    const auto has_folder = [](const OptimumRow& row) {
      return row.name.find('/') != row.name.npos;
    };
    const auto fits = [&](const OptimumRow& row) {
      return row.weight == weight &&
             (name.native().ends_with("/" + row.name) ||
              hash_file((std::filesystem::path(file).parent_path() / row.written).string()) ==
                  input.content);
    };
    const bool folders_decide = std::ranges::any_of(
        rows, [&](const OptimumRow& row) { return has_folder(row) && fits(row); });
    const OptimumRow* found = nullptr;
    for (const OptimumRow& row : rows) {
      if (has_folder(row) != folders_decide || !fits(row)) continue;
      if (found != nullptr && found->optimum != row.optimum) {
        throw InputError(
            {file, row.line},
            fmt::format("this row and line {} give different optima for {}", found->line, path),
            "remove one row, or add the folder to both names");
      }
      found = &row;
    }
    if (found != nullptr) return found;
  }
  return nullptr;
}

}  // namespace

void read_optima(const Yaml& root, Spec& spec) {
  if (!spec.scalars.has("optima")) return;
  const Location& where = root.find("optima")->where;
  const std::string file =
      (std::filesystem::path(spec.path).parent_path() / spec.scalars.text("optima")).string();
  const std::vector<OptimumRow> table = optimum_rows(read_text(file, spec.notes), file);
  std::map<const OptimumRow*, const Input*> users;
  std::vector<std::string> unmatched;
  for (Topology& topology : spec.topologies) {
    const Input& input = topology.input;
    if (input.source.file.empty()) continue;
    for (const ParameterValue& value : weights_of(topology)) {
      const std::string weight = to_text(value);
      const OptimumRow* row =
          has_other_demands(topology, spec) ? nullptr : find_optimum(table, file, input, weight);
      if (row == nullptr) {
        unmatched.push_back(input.source.file + (weight.empty() ? "" : " weighted by " + weight));
        continue;
      }
      if (const Input* other = users.emplace(row, &input).first->second;
          other->content != input.content) {
        throw InputError(
            {file, row->line},
            fmt::format("this row matches both {} and {}", other->source.file, input.source.file),
            "give each file its own row, with its folder in the name");
      }
      topology.optima[weight] = row->optimum;
    }
  }
  if (users.empty()) {
    throw InputError(
        where, fmt::format("{} has no optimum for any of the spec's files", file),
        "name each file with its correct folder or with no folder; an optimum applies only if the "
        "spec keeps the file's terminals; with 'weight', add the column 'weighted_by'");
  }
  if (std::ranges::none_of(spec.algorithms, [](const SweptAlgorithm& swept) {
        return swept.configured.algorithm->problem->has_ratio;
      })) {
    throw InputError(where, "none of the algorithms has an approximation ratio",
                     "leave 'optima' out");
  }
  if (unmatched.empty()) return;
  spec.notes.push_back(fmt::format("{} has no optimum for {}, such as {}", file,
                                   counted(unmatched.size(), "file"), unmatched.front()));
}

}  // namespace congest::detail::experiments
