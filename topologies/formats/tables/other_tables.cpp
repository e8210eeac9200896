// Almost any text splits into rows and columns. These are the readings of a table under which its
// first two columns are not edges, and which no format reads.

#include <congest/topologies/formats/building/name_table.hpp>
#include <congest/topologies/formats/tables/table.hpp>

namespace congest::detail::formats {
namespace {

// Whether some name occurs in both columns, as nodes do.
bool share_a_name(const NameTable& one, const NameTable& other) {
  return std::ranges::any_of(one.names, [&](auto& name) { return other.has(std::get<1>(name)); });
}

bool has_third_word(const Row& row) {
  return row.size() > 2 && !row.is_numeric(2) && !row.cell(2).starts_with('{');
}

// Rows that declare each node once, and then rows that join only these nodes.
bool lists_nodes_first(const Table& table) {
  const Row& first = table.body[0];
  const bool has_counts =
      first.size() == 2 && first.is_numeric(1) && table.body.size() > 2 && table.body[1].size() > 2;
  NameTable declared;
  bool are_labelled_numbers = true;
  std::size_t last_node_line = 0, first_edge_line = 0;
  const bool fits = table.all_from(table.body[has_counts ? 1 : 0], [&](const Row& row) {
    if (first_edge_line == 0 && declared.has(row.cell(0))) first_edge_line = row.line;
    if (first_edge_line > 0) return declared.has(row.cell(0)) && declared.has(row.cell(1));
    declared.find_or_add(row.cell(0));
    are_labelled_numbers &= parse_integer(row.cell(0)) && !parse_integer(row.cell(1));
    last_node_line = row.line;
    return has_counts || are_labelled_numbers || !declared.has(row.cell(1));
  });
  if (!fits || first_edge_line == 0 || declared.size() < 2) return false;
  const bool are_set_apart =
      first_edge_line > last_node_line + 1 && last_node_line < first.line + declared.size();
  return are_labelled_numbers || (has_counts && parse_integer(first.cell(0)) == declared.size()) ||
         (are_set_apart && !declared.has(first.cell(1)) && !table.recurs(first.cell(1), first));
}

// Rows "x y", "x y z" or "name x y". Coordinates seldom recur, unlike the names of nodes.
bool holds_positions(const Table& table) {
  const auto is_fraction = [](std::string_view cell) {
    const auto number = parse_decimal(with_decimal_point(cell, ',').value_or(std::string(cell)));
    return number && (number->exponent < 0 || parse_decimal(cell).value_or(Decimal{}).exponent < 0);
  };
  const auto has_fraction = [&](const Row& row) {
    return is_fraction(row.cell(0)) || is_fraction(row.cell(1));
  };
  NameTable names;
  std::size_t rows = 0;
  bool has_loop = false;
  const auto has_number = [&](const Row& row) {
    ++rows;
    has_loop |= names.find_or_add(row.cell(0)) == names.find_or_add(row.cell(1));
    return row.is_numeric(1);
  };
  return holds_for_most(table.body, has_fraction) && table.all_from(table.body[0], has_number) &&
         rows > 1 && (has_loop || 2 * std::size_t{names.size()} >= 3 * rows);
}

// Rows of bits, very wide rows of numbers, or rows of numbers after labels that do not repeat.
bool holds_other_matrix(const Table& table) {
  const Row& first = table.body[0];
  const std::size_t start = first.is_numeric(0) ? 0 : 1;
  const bool takes_any_number = start == 1 || (first.size() > 6 && !table.has_header());
  const auto is_entry = [&](std::string_view cell) {
    return takes_any_number ? looks_numeric(cell) : parse_real(cell) == 0 || parse_real(cell) == 1;
  };
  std::set<std::string_view> labels;
  return first.size() >= start + 3 && table.body.size() >= 3 &&
         table.all_from(first, [&](const Row& row) {
           return row.size() == first.size() && (start == 0 || labels.insert(row.cell(0)).second) &&
                  std::ranges::all_of(Cells(row.cells).subspan(start), is_entry);
         });
}

// Row i lists the neighbours of node i, counted from `First`, and the rows of these list node i.
template <std::int64_t First>
bool holds_bare_neighbours(const Table& table) {
  std::set<std::pair<std::int64_t, std::int64_t>> expected;  // A later row, and a cell of it.
  std::int64_t node = First - 1;
  const auto is_neighbour = [&](std::string_view cell) {
    const std::int64_t other = parse_integer(cell).value_or(node);
    if (other > std::ssize(table.file.text) / 2 ||
        (!expected.empty() && expected.begin()->first < node))
      return false;
    return other > node ? expected.emplace(other, node).second : expected.erase({node, other}) > 0;
  };
  const auto lists_neighbours = [&](const Row& row) {
    ++node;
    return std::ranges::all_of(row.cells, is_neighbour);
  };
  return std::ranges::max_element(table.body, {}, &Row::size)->size() > 2 &&
         table.all_from(table.body[0], lists_neighbours) && expected.empty();
}

// The first ends of a tree's edges may all differ too, so that alone is not enough.
bool begins_with_row_numbers(const Table& table) {
  const Row& first = table.body[0];
  const std::string_view third = table.header.cell(2);
  const bool third_may_name_nodes = !third.empty() && !is_digit(third.back()) &&
                                    !names_a_weight(third) &&
                                    !are_paired(table.header.cell(0), table.header.cell(1));
  const auto is_loop = [](const Row& row) { return row.cell(0) == row.cell(1); };
  const bool is_odd_as_edges =
      std::ranges::any_of(table.body, is_loop) || (third.empty() && first.size() > 3);
  std::array<NameTable, 3> columns;
  const auto has_new_number = [&, last = std::int64_t{-1}](const Row& row) mutable {
    const std::int64_t number = parse_integer(row.cell(0)).value_or(-1);
    const bool rises = std::exchange(last, number) < number;
    if (number < 0 || columns[0].has(row.cell(0)) || !(rises || is_odd_as_edges)) return false;
    for (std::size_t at = 0; at < 3; ++at) columns[at].find_or_add(row.cell(at));
    return true;
  };
  return first.size() > 2 && table.body.size() > 1 && (is_odd_as_edges || third_may_name_nodes) &&
         table.all_from(first, has_new_number) &&
         (is_loop(first) || share_a_name(columns[1], columns[2]));
}

bool is_relation(std::string_view word) {
  return word.find_first_not_of("-<>=~:|") == word.npos ||
         is_one_of(word, {"to", "pp", "pd", "link", "edge", "→", "↔", "—", "–"});
}

// The distinct words in the first three columns of a table.
struct ColumnWords {
  const Table& table;
  std::array<NameTable, 3> words{};
  std::array<NameTable, 2> pairs{};  // Of each column and the next.
  std::size_t rows = 0;

  // Returns false if the first two columns share a name, or the third is plainly a weight.
  bool collect() {
    const Row& first = table.body[0];
    const bool has_two_names =
        !table.is_numeric(0) && !table.is_numeric(1) && !is_relation(first.cell(1));
    if ((table.is_numeric(0) && table.is_numeric(1)) || (has_two_names && table.is_numeric(2)) ||
        first.cell(2).starts_with('{') || names_a_weight(table.header.cell(2)))
      return false;
    return table.all_from(first, [&](const Row& row) {
      ++rows;
      for (std::size_t at = 0; at < 3; ++at) words[at].find_or_add(row.cell(at));
      for (std::size_t at = 0; at < 2; ++at)
        pairs[at].find_or_add(std::string(row.cell(at)).append(" ").append(row.cell(at + 1)));
      return row.size() > 2 && !words[0].has(row.cell(1)) && !words[1].has(row.cell(0));
    });
  }

  [[nodiscard]] bool hold_nodes(std::size_t one, std::size_t other) const {
    return table.is_numeric(one) == table.is_numeric(other) &&
           share_a_name(words[one], words[other]);
  }

  // As in "A binds B" and "Router 1 Router 2".
  [[nodiscard]] bool have_relation() const {
    const bool repeats_one_edge = rows > 2 && pairs[0].size() == 1 && words[2].size() > 1;
    return is_relation(table.body[0].cell(1)) || repeats_one_edge || hold_nodes(0, 2);
  }

  // As in "e 1 2", "L1,A,B" and "7,A,B".
  [[nodiscard]] bool have_keyword_or_edge_names() const {
    const Row& first = table.body[0];
    const bool is_constant = words[0].size() == 1;
    if (is_constant && is_one_of(first.cell(0), {"e", "a", "edge", "arc", "link", "add_edge"}))
      return table.is_numeric(1) == table.is_numeric(2);
    if (words[0].size() == rows && table.is_numeric(0) && !table.is_numeric(2)) return true;
    return (words[0].size() == rows || !table.is_numeric(1) || (is_constant && first.size() > 3)) &&
           hold_nodes(1, 2);
  }

  // As in "Evelyn Jefferson E1", where the words of two columns come only in fixed pairs.
  [[nodiscard]] bool have_two_word_names(std::size_t at) const {
    const std::size_t fewest = std::min(words[at].size(), words[at + 1].size());
    return table.delimiter == kBlanks && !table.is_numeric(at) && !table.is_numeric(at + 1) &&
           fewest > 1 && 3 * std::size_t{pairs[at].size()} <= std::min(4 * fewest, 2 * rows);
  }
};

// A row with a name that a blank, or a delimiter between brackets, has split in two.
const Row* row_with_split_name(const Table& table) {
  if (table.is_numeric(0) && table.is_numeric(1)) return nullptr;
  const std::size_t width = std::ranges::min_element(table.body, {}, &Row::size)->size();
  const bool has_blanks = table.delimiter == kBlanks;
  const auto is_part = [&](std::string_view name) {
    return is_cut_open(name) || (has_blanks && name.starts_with('\'') && name.rfind('\'') == 0);
  };
  const auto first_cell = [](const Row& row) { return row.cell(0); };
  for (const Row& row : table.body) {
    const bool has_quotes = row.source.find('"') != row.source.npos;
    if (!has_quotes && (is_part(row.cell(0)) || is_part(row.cell(1)))) return &row;
    if (!has_blanks || row.size() < 3) continue;
    if (has_third_word(row) && row.size() > width) return &row;
    // The second name, or networkx's attributes, come later than they should.
    const auto is_late = [&](std::string_view cell) {
      return cell.starts_with('{') ||
             (!looks_numeric(cell) && std::ranges::count(table.body, cell, first_cell) > 0);
    };
    if (std::ranges::any_of(Cells(row.cells).subspan(3), is_late)) return &row;
  }
  return nullptr;
}

// A first row of numbers may be a header if it is unlike the edges below it. pandas' 0,1 is also
// the usual first edge, so it is in doubt only if the numbering of the nodes does not go on from
// it.
bool begins_with_numbered_header(const Table& table) {
  const Row& first = table.body[0];
  const auto rest = table.body.subspan(1);
  const auto is_node = [&](std::string_view name) { return table.recurs(name, first); };
  if (table.has_header() || rest.empty() || !first.is_numeric(0) || !first.is_numeric(1))
    return false;
  if (!table.is_numeric(0) && !table.is_numeric(1))
    return !is_node(first.cell(0)) && !is_node(first.cell(1));
  if (first.source.find_first_of("\t,;|") == first.source.npos || !counts_from_zero(first.cells))
    return false;
  if (first.size() == 2) return !is_node("0") && !is_node("1") && !is_node("2");
  const auto repeats_it = [](const Row& row) { return row.cell(0) == "0" && row.cell(1) == "1"; };
  const auto is_whole = [](const Row& row) { return parse_integer(row.cell(2)).has_value(); };
  return !is_node("0") || std::ranges::any_of(rest, repeats_it) ||
         std::ranges::none_of(rest, is_whole);
}

// As in "1 2 2 3 3 1" and "1-2 2-3", or in a transposed array of edges.
bool has_many_edges_in_a_row(const Table& table) {
  const Row& row = table.body[0];
  const auto is_pair = [](std::string_view name) {
    const std::size_t mark = name.find_first_of("-,>", 1);
    return mark != name.npos && parse_integer(name.substr(0, mark));
  };
  if (table.top.size() <= 3 && !table.has_header() && row.size() > 4) return true;
  return table.top.size() == 1 &&
         (has_third_word(row) || (is_pair(row.cell(0)) && is_pair(row.cell(1))));
}

}  // namespace

Evidence sign_of_other_table(const Table& table) {
  const auto ends = end_columns(table.header.cells);
  if (table.body.empty() || table.has_named_ends() || !ends || ends->source != 0) return {};
  const auto sign = [&](std::string text, std::string remedy, const Row* row = nullptr) {
    const std::size_t line = row != nullptr ? row->line : table.body[0].line;
    return Evidence{Evidence::Fit::ambiguous, line, std::move(text), std::move(remedy)};
  };
  const std::string quote = "put names with blanks or commas in double quotes";
  const std::string later_ends = "pick the columns of the nodes with --ends 2,3";
  if (lists_nodes_first(table))
    return sign("the first rows seem to list nodes, as in TGF or Inet", "keep only the edges");
  if (holds_positions(table))
    return sign("the rows seem to hold positions, not edges", "give a file of edges");
  if (holds_other_matrix(table))
    return sign("this looks like a matrix that is not square", "give an adjacency matrix");
  if (holds_bare_neighbours<0>(table) || holds_bare_neighbours<1>(table))
    return sign("this may be an adjacency list without its nodes", "begin each row with its node");
  if (const Row* row = row_with_split_name(table))
    return sign(shown(trimmed(row->source)) + " does not split into two names", quote, row);
  if (has_many_edges_in_a_row(table))
    return sign("the row seems to hold more than one edge", "put each edge on a line of its own");
  if (begins_with_row_numbers(table))
    return sign("the first column seems to number the rows", later_ends);
  if (ColumnWords words{table}; words.collect()) {
    if (words.have_relation()) {
      return sign("the second column seems to hold relations, as in SIF, or parts of names",
                  "pick the columns of the nodes with --ends 1,3, or " + quote);
    }
    if (words.have_keyword_or_edge_names())
      return sign("the first column seems to hold keywords or the names of edges", later_ends);
    if (words.have_two_word_names(0) || words.have_two_word_names(1))
      return sign("the names seem to be split at their blanks", quote);
  }
  if (table.first_row_may_be_title || begins_with_numbered_header(table)) {
    return sign("this row may be a header or a title",
                counts_from_zero(table.body[0].cells) ? "give --ends 0,1" : "put a # before it");
  }
  return {};
}

}  // namespace congest::detail::formats
