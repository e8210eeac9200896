// Adjacency matrices as pandas, numpy, R, Gephi and spreadsheets write them: with or without a
// header, and with or without a label before each row.

#include <congest/support/system/memory.hpp>
#include <congest/topologies/formats/tables/table_reader.hpp>

namespace congest::detail::formats {
namespace {

bool marks_no_edge(std::string_view cell) {
  return is_one_of(cell, {"", "-", "na", "nan", "inf", "infinity", "∞", "false"});
}

bool is_zero(std::string_view cell) {
  if (cell == "0" || marks_no_edge(cell)) return true;
  const auto number = parse_decimal(cell);
  return number ? number->digits == 0 : cell.find_first_not_of("0,") == cell.npos;
}

// One way to see a square of numbers in the rows.
struct Square {
  std::span<const Row> titles;
  const Row* header;
  std::span<const Row> rows;
  bool has_labels;
  std::vector<std::size_t> column_of{};  // For each node, if the header has the labels of the rows.
  Evidence::Fit fit = Evidence::Fit::none;

  [[nodiscard]] std::size_t size() const { return rows.size(); }
  [[nodiscard]] std::string_view at(std::size_t from, std::size_t to) const {
    return rows[from].cell((column_of.empty() ? to : column_of[to]) + (has_labels ? 1 : 0));
  }
  [[nodiscard]] bool has_corner() const { return has_labels && header->size() == size() + 1; }
  [[nodiscard]] Cells headings() const { return Cells(header->cells).last(size()); }
  [[nodiscard]] bool all(auto test) const {
    for (std::size_t from = 0; from < size(); ++from) {
      for (std::size_t to = 0; to < size(); ++to) {
        if (!test(from, to)) return false;
      }
    }
    return true;
  }
  [[nodiscard]] bool is_symmetric() const {
    return all([&](std::size_t i, std::size_t j) {
      return at(i, j) == at(j, i) || (is_zero(at(i, j)) && is_zero(at(j, i))) ||
             (parse_real(at(i, j)) && parse_real(at(i, j)) == parse_real(at(j, i)));
    });
  }
};

// Whether the cells fill the square with numbers. This also matches the header with the labels.
bool is_filled(Square& square, char delimiter) {
  const std::size_t n = square.size();
  if (square.header != nullptr &&
      (square.has_corner() ? square.header->is_numeric(0) : square.header->size() != n))
    return false;
  NameTable labels;
  for (std::size_t v = 0; square.has_labels && v < n; ++v) {
    if (labels.find_or_add(square.rows[v].cell(0)) != v) return false;
  }
  if (square.header != nullptr && square.has_labels) {
    square.column_of.assign(n, n);
    for (std::size_t column = 0; column < n; ++column) {
      if (const NodeIndex v = labels.find(square.headings()[column]); v < n)
        square.column_of[v] = column;
    }
    if (std::ranges::count(square.column_of, n) > 0) square.column_of.clear();
  }
  // Spreadsheets leave a cell empty if there is no edge, so their rows may be short.
  const auto [narrowest, widest] = std::ranges::minmax_element(square.rows, {}, &Row::size);
  const bool may_be_short = delimiter != kBlanks && !square.column_of.empty() &&
                            square.has_corner() && widest->size() > 1;
  const std::size_t width = n + (square.has_labels ? 1 : 0);
  return widest->size() <= width && (may_be_short || narrowest->size() == width) &&
         square.all([&](std::size_t i, std::size_t j) {
           const std::string_view cell = square.at(i, j);
           return looks_numeric(cell) || marks_no_edge(cell) || same_word(cell, "true");
         });
}

// Read as edges, most matrices give a loop, the same edge twice, or a fraction as a node.
bool is_odd_as_edges(std::span<const Row> rows) {
  std::set<std::set<std::string_view>> edges;
  return std::ranges::any_of(rows, [&](const Row& row) {
    return row.cell(0) == row.cell(1) || !edges.insert({row.cell(0), row.cell(1)}).second ||
           (row.is_numeric(0) && !parse_integer(row.cell(0)));
  });
}

// A small edge list fills a square too, so a matrix needs a pattern that is unlikely by chance.
Evidence::Fit fit_of_square(const Square& square) {
  using enum Evidence::Fit;
  const std::size_t n = square.size();
  const bool has_header = square.header != nullptr;
  const bool has_text_labels = square.has_labels && !square.rows[0].is_numeric(0);
  const bool has_names = has_text_labels || (has_header && !square.header->is_numeric(0));
  const bool is_numbered = (has_header || square.has_labels) && !has_names;
  const bool symmetric = square.is_symmetric();
  const auto diagonal_is = [&](auto test) {
    return square.all([&](auto i, auto j) { return i != j || test(square.at(i, j)); });
  };
  const bool zero_diagonal = diagonal_is(is_zero);
  const bool even_diagonal = diagonal_is([&](auto cell) { return cell == square.at(0, 0); });
  const bool only_bits = square.all(
      [&](auto i, auto j) { return is_zero(square.at(i, j)) || parse_real(square.at(i, j)) == 1; });
  const bool is_odd = n > 2 && is_odd_as_edges(square.rows);
  const bool has_pattern =
      n > 2
          ? zero_diagonal || (only_bits && !is_numbered) || (symmetric && (n > 4 || even_diagonal))
          : zero_diagonal && symmetric && !is_numbered && (has_names || !only_bits);
  if (!square.column_of.empty()) {  // The headings are the labels of the rows.
    if (has_text_labels || has_pattern || n > 3) return sure;
    return n > 2 ? ambiguous : none;
  }
  // Labels that differ from the headings may belong to the two sides of a bipartite graph, and
  // headings that are numbers in no order may be one more row of a matrix that is not square.
  const bool may_be_other_matrix =
      has_header && (square.has_labels ? !(symmetric && zero_diagonal)
                                       : !symmetric && parse_integer(square.headings()[0]) > 1);
  if (has_pattern) return !may_be_other_matrix && (n > 3 || has_names || is_odd) ? sure : ambiguous;
  return n > 5 || (n > 3 && (symmetric || only_bits)) || (is_odd && !is_numbered) ? ambiguous
                                                                                  : none;
}

// Returns the square that fits best. It refers to `rows`, which this function fills.
std::optional<Square> find_square(const Table& table, std::vector<Row>& rows) {
  std::size_t widest = 0;
  const bool is_wide_enough = table.all_from(table.top[0], [&](const Row& row) {
    widest = std::max(widest, row.size());
    const std::size_t cells = std::min(widest * widest, table.file.text.size());
    if (rows.size() == 100) require_memory(cells * sizeof(std::string_view), "reading a matrix");
    rows.push_back(row);
    return rows.size() <= widest + kMostTitleLines + 1;
  });
  // The table may have taken a header or a labelled row for a title, but not a row of numbers.
  const std::size_t head = table.top.size() - table.body.size();
  const bool has_count = !table.body.empty() && table.body[0].size() == 1;
  const std::size_t last_start = head + (has_count || table.first_row_may_be_title ? 1 : 0);
  std::optional<Square> best;
  for (std::size_t start = 0;
       is_wide_enough && widest > 1 && start <= last_start && start + 2 <= rows.size(); ++start) {
    for (const auto& [has_header, has_labels] :
         {std::pair(1, true), {1, false}, {0, true}, {0, false}}) {
      Square square{std::span(rows).first(start), has_header == 1 ? &rows[start] : nullptr,
                    std::span(rows).subspan(start + has_header), has_labels};
      if (square.size() < 2 || !is_filled(square, table.delimiter)) continue;
      if (has_count && start > head && parse_integer(rows[head].cell(0)) != square.size()) continue;
      // A title, or headings such as source and target, name nodes only if they also label rows.
      const bool names_no_nodes =
          table.has_named_ends() || (has_header == 1 && table.looks_like_title(start));
      if (!names_no_nodes || !square.column_of.empty()) square.fit = fit_of_square(square);
      if (!best || square.fit > best->fit) best = std::move(square);
    }
    if (best && best->fit != Evidence::Fit::none) break;
  }
  return best;
}

Evidence fits_matrix(const Table& table) {
  std::vector<Row> rows;
  const auto square = find_square(table, rows);
  if (!square) return {};
  return {square->fit, square->rows[0].line, "this may be an adjacency matrix",
          "give --format matrix"};
}

void read_matrix(GraphBuilder& builder) {
  TableReader reader(builder);
  std::vector<Row> rows;
  const auto square = find_square(reader.table, rows);
  if (!square)
    builder.refuse("this is not a square matrix of numbers", "give each node a row and a column");
  reader.note_titles(square->titles);
  builder.line = rows[square->titles.size()].line;
  for (std::size_t v = 0; v < square->size(); ++v) {
    const std::string number = std::to_string(v + 1);
    const std::string_view name = square->has_labels          ? square->rows[v].cell(0)
                                  : square->header != nullptr ? square->headings()[v]
                                                              : number;
    if (reader.add_node(name) != v)
      builder.refuse("duplicate column " + shown(name), "rename one of the two");
  }
  const bool symmetric = square->is_symmetric();
  if (!symmetric) builder.direction = Direction::directed;
  reader.finish();
  builder.note(fmt::format("read {} adjacency matrix, in which 0 means no edge",
                           symmetric ? "a symmetric" : "an asymmetric"));
  reader.weights_begin = square->has_labels ? 1 : 0;
  const bool reads_one_half = symmetric && builder.direction == Direction::undirected;
  for (NodeIndex from = 0; from < square->size(); ++from) {
    builder.line = square->rows[from].line;
    for (NodeIndex to = reads_one_half ? from : 0; to < square->size(); ++to) {
      const std::string_view cell =
          same_word(square->at(from, to), "true") ? "1" : square->at(from, to);
      if (is_zero(cell)) continue;
      if (from != to && cell.starts_with('-') && !builder.chosen_weight()) {
        builder.refuse("the weight " + shown(cell) + " is negative",
                       "if it marks a missing edge, write 0 in its place");
      }
      builder.add_edge(from, to,
                       from == to ? std::nullopt : builder.own_weight(reader.plain_weight(cell)));
    }
  }
}

}  // namespace

const Format kMatrix{"matrix", read_matrix, nullptr, fits_matrix, {"directed", "decimal"}};

}  // namespace congest::detail::formats
