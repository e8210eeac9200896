// Adjacency lists: each row is a node and its neighbours, as "a b c" or "a: b, c".

#include <ranges>

#include <congest/topologies/formats/tables/table_reader.hpp>

namespace congest::detail::formats {
namespace {

// The "a" of a row such as "a: b, c". Empty for other rows. The colons of fe80:: do not count.
std::string_view before_colon(const Row& row) {
  const std::string_view text = row.source;
  for (std::size_t at = 0; (at = text.find(':', at + 1)) != text.npos;) {
    if (text[at - 1] == ':' || text.substr(at + 1, 1).find_first_not_of(" \t\n,;|") == 0) continue;
    const std::string_view node = trimmed(text.substr(0, at));
    return node.find_first_of("\t,;|{#\"") == text.npos ? node : "";
  }
  return "";
}

bool has_blank(std::string_view name) { return name.find(' ') != name.npos; }

// After a colon, blanks separate the names only if nothing else does, and no node has one.
bool splits_at_blanks(std::span<const Row> rows) {
  return std::ranges::none_of(rows, [](const Row& row) {
    return has_blank(before_colon(row)) || row.source.find_first_of(",;|\"") != row.source.npos;
  });
}

// The node and its neighbours, without the punctuation of "a: [b, c]".
std::vector<std::string_view> listed_names(const Row& row, bool at_blanks) {
  const std::string_view node = before_colon(row);
  if (node.empty()) return row.cells;
  std::vector<std::string_view> names;
  names.reserve(row.size() + 1);
  names.push_back(node);
  std::string_view rest = row.source.substr(0, row.source.find(" #"));
  rest.remove_prefix(rest.find(':', node.end() - rest.begin()) + 1);
  const auto ends_name = [at_blanks](char c) {
    return c == ',' || c == ';' || c == '|' || c == '"' || c == '\t' || c == '[' || c == ']' ||
           (c == ' ' && at_blanks);
  };
  for (const auto* start = rest.begin(); start != rest.end();) {
    const auto* end = std::find_if(start, rest.end(), ends_name);
    if (const auto name = trimmed({start, end}); !name.empty()) names.push_back(name);
    start = end == rest.end() ? end : end + 1;
  }
  return names;
}

// Whether the name is a node and a weight, such as "7(2.5)".
bool carries_weight(std::string_view name, const NameTable& nodes) {
  const std::size_t open = name.ends_with(')') ? name.rfind('(') : name.npos;
  return open != name.npos && looks_numeric(name.substr(open + 1, name.size() - open - 2)) &&
         (is_digit(name[0]) || nodes.has(name.substr(0, open)));
}

// What the rows are like, if each begins with a node of its own and names no node twice.
struct Lists {
  struct Node {
    std::uint32_t last_row = 0;
    NodeIndex follows = kNoNode;          // The name before it, if that is always the same.
    std::array<std::uint32_t, 3> uses{};  // In the first column, the second, and later ones.
  };

  NameTable names{};
  std::vector<Node> nodes{};
  std::uint32_t rows = 0;
  std::size_t colons = 0, lone_rows = 0, narrowest = SIZE_MAX, widest = 0;
  bool has_text = false;  // After the second column.
  EdgeBalance balance{};

  // Returns false if the row cannot belong to an adjacency list.
  bool add(Cells listed, bool has_colon) {
    ++rows;
    colons += has_colon ? 1 : 0;
    lone_rows += listed.size() == 1 ? 1 : 0;
    narrowest = std::min(narrowest, listed.size());
    widest = std::max(widest, listed.size());
    for (NodeIndex at = 0, head = 0, before = kNoNode; at < listed.size(); ++at) {
      const std::string_view name = listed[at];
      const std::int64_t number = short_number(name);
      const NodeIndex v = number < 0 ? names.find_or_add(name) : names.find_or_add(number);
      Node& node = v < nodes.size() ? nodes[v] : nodes.emplace_back(Node{.follows = before});
      if (node.follows != std::exchange(before, v)) node.follows = kNoNode;
      ++node.uses[std::min(at, 2U)];
      if (name.empty() || node.uses[0] > 1 || std::exchange(node.last_row, rows) == rows)
        return false;
      const bool is_text = at > 1 && number < 0 && !parse_integer(name);
      if (is_text && (looks_numeric(name) || name.starts_with('{'))) return false;
      has_text |= is_text;
      if (at == 0) head = v;
      balance.add(head, v);
    }
    return true;
  }

  [[nodiscard]] bool is_complete() const { return rows == nodes.size(); }

  [[nodiscard]] Evidence::Fit fit() const {
    using enum Evidence::Fit;
    const bool is_symmetric = is_complete() && balance.is_even();
    if (colons == rows) return is_complete() ? sure : ambiguous;
    // No edge list has a row of one cell, or rows of such different widths.
    if (is_complete() && rows > 1 && (narrowest == 1 || narrowest + 1 < widest)) return sure;
    if (widest < 3) return none;
    if (is_symmetric) return widest > 3 || narrowest == 2 || has_text ? sure : ambiguous;
    std::size_t late = 0, late_nodes = 0, seconds = 0;
    for (const Node& node : nodes) {
      late += node.uses[2];
      late_nodes += node.uses[0] + node.uses[1] > 0 ? node.uses[2] : 0;
      seconds += node.uses[1] > 0 ? 1 : 0;
    }
    if (has_text) return 2 * late_nodes > late ? ambiguous : none;
    if (narrowest < widest) return narrowest + 1 < widest || late_nodes == late ? ambiguous : none;
    // If the first two columns form cycles, the third holds their weights.
    return is_complete() && (widest > 3 || seconds < rows) ? ambiguous : none;
  }

  // The York of "New York" begins no row, and always follows the same word. One use shows this
  // only in a file that gives each node a row.
  [[nodiscard]] bool has_split_name() const {
    return std::ranges::any_of(nodes, [&](const Node& node) {
      return node.follows != kNoNode && (node.uses[1] + node.uses[2] > 1 || lone_rows > 0);
    });
  }
};

// The rows above the first node. The rows differ in width, so the table cannot find these itself.
std::span<const Row> titles_of_lists(const Table& table) {
  constexpr int kMostNamesSought = 8;  // Each search may scan the whole file.
  const std::span<const Row> top = table.top;
  const bool has_colons = !before_colon(top.back()).empty();
  const bool has_numbers = looks_numeric(listed_names(top.back(), true)[0]);
  // If a node without neighbours has a row, then every node has one.
  const bool has_lone_rows = std::ranges::count(top, 1, &Row::size) > 0;
  const auto is_title = [&](std::size_t index) {
    const Row& row = top[index];
    const auto names = listed_names(row, splits_at_blanks({&row, 1}));
    if (has_colons && before_colon(row).empty()) return true;
    const auto recurs = [&](std::string_view name) { return table.recurs(name, row); };
    if (has_numbers) return !looks_numeric(names[0]) && !recurs(names[0]);
    if (std::ranges::any_of(names | std::views::take(kMostNamesSought), recurs)) return false;
    if (has_colons)
      return has_blank(names[0]) &&
             std::ranges::none_of(top.subspan(index + 1), has_blank, before_colon);
    return top[index + 1].line > row.line + 1 || has_blank(names[0]) ||
           (row.size() > 1 && (has_lone_rows || index + table.body.size() < top.size()));
  };
  std::size_t count = 0;
  while (count + 1 < std::min(top.size(), kMostTitleLines) && is_title(count)) ++count;
  return top.first(count);
}

Evidence fits_adjacency_list(const Table& table) {
  using enum Evidence::Fit;
  if (table.has_named_ends() || std::ranges::any_of(table.header.cells, names_a_weight)) return {};
  // Below an empty heading, numbers before names count the rows.
  const bool has_corner = table.has_header() && table.header.cell(0).empty();
  if (has_corner && table.is_numeric(0) && !table.is_numeric(1)) return {};
  const auto rows = std::span(table.top).subspan(titles_of_lists(table).size());
  const Row& first = rows[0];
  Lists lists{.names = NameTable(table.file.text.size() / 4)};
  const auto is_list = [&, at_blanks = splits_at_blanks(rows)](const Row& row) {
    return lists.add(listed_names(row, at_blanks), !before_colon(row).empty());
  };
  if (!table.all_from(first, is_list)) return {};
  Evidence::Fit fit = table.file.ending == ".adjlist" ? sure : lists.fit();
  if (fit != none && table.delimiter == kBlanks && !table.is_numeric(0) && lists.has_split_name()) {
    return {ambiguous, first.line, "this may be an adjacency list whose names contain blanks",
            "put such names in double quotes, or give --format adjlist if each word is a node"};
  }
  // A number alone at the top may count the nodes, and a word may be a title.
  const auto names = listed_names(first, true);
  const bool may_be_title = !looks_numeric(names[0]) && !table.recurs(names[0], first);
  const bool has_only_edges = lists.lone_rows == 1 && lists.widest < 3 && lists.colons < lists.rows;
  if (names.size() == 1 && may_be_title && has_only_edges) return {};
  const std::size_t others = lists.rows - 1;
  const bool is_above_square = parse_integer(first.cell(0)) == others &&
                               std::cmp_equal(std::ranges::count(rows, others, &Row::size), others);
  const bool may_be_count = is_above_square || (first.is_numeric(0) && has_only_edges);
  if (names.size() == 1 && (may_be_title || may_be_count)) fit = std::min(fit, ambiguous);
  if (fit == ambiguous && carries_weight(first.cells.back(), lists.names)) fit = damaged;
  return {fit, first.line, "this may be an adjacency list", "give --format adjlist"};
}

void read_adjacency_list(GraphBuilder& builder) {
  TableReader reader(builder);
  const std::span<const Row> titles = titles_of_lists(reader.table);
  reader.note_titles(titles);
  builder.note("read each row as a node and its neighbours");
  const auto at_blanks = splits_at_blanks(std::span(reader.table.top).subspan(titles.size()));
  for (Rows& row = reader.table.rows_from(reader.table.top[titles.size()]); row.next();) {
    if (row.is_marked) continue;
    reader.begin_row(row);
    NodeIndex head = kNoNode;
    for (const std::string_view name : listed_names(row, at_blanks)) {
      if (name.empty()) builder.refuse("a cell is empty", "name a node in it, or remove it");
      if (carries_weight(name, reader.names())) {
        builder.refuse(shown(name) + " seems to be a neighbour with a weight",
                       "write each edge as a row FROM TO WEIGHT");
      }
      const NodeIndex v = reader.add_node(name);
      if (head != kNoNode) builder.add_edge(head, v, std::nullopt);
      if (head == kNoNode) head = v;
    }
  }
  reader.finish();
}

}  // namespace

const Format kAdjacencyList{
    "adjlist", read_adjacency_list, nullptr, fits_adjacency_list, {"directed"}};

}  // namespace congest::detail::formats
