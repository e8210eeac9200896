// Edge lists and CSV, one edge in each row: SNAP, KONECT, Rocketfuel, networkx and spreadsheets.

#include <congest/topologies/formats/tables/table_reader.hpp>

namespace congest::detail::formats {
namespace {

// Unix times of 1995 to 2049, in seconds or milliseconds, in the order of a log.
bool holds_times(std::span<const Row> rows, std::size_t column) {
  double last = 8e8;
  return rows.size() >= 10 && rows.front().cell(column) != rows.back().cell(column) &&
         std::ranges::all_of(rows, [&](const Row& row) {
           double time = parse_real(row.cell(column)).value_or(0);
           if (time > 1e11) time /= 1000;
           return time >= std::exchange(last, time) && time < 2.5e9;
         });
}

// networkx writes an edge's attributes as a Python dictionary: {'weight': 3, 'colour': 'red'}.
void read_dictionary(std::string_view items, GraphBuilder& builder) {
  if (!items.ends_with('}')) builder.refuse_incomplete("the { is never closed");
  const auto is_quoted = [](std::string_view text) {
    return text.size() > 1 && (text[0] == '\'' || text[0] == '"');
  };
  const auto unquoted = [&](auto text) {
    return is_quoted(text) ? text.substr(1, text.size() - 2) : text;
  };
  std::size_t start = 1, colon = 0, depth = 0;
  for (std::size_t at = 1; at < items.size(); ++at) {
    const char letter = items[at];
    if (letter == '\'' || letter == '"') {
      for (++at; at < items.size() && items[at] != letter;) at += items[at] == '\\' ? 2 : 1;
    } else if (depth == 0 && letter == ':') {
      colon = at;
    } else if (depth == 0 && (letter == ',' || letter == '}') && colon > start) {
      Column& column = builder.edge_column(unquoted(trimmed(items.substr(start, colon - start))));
      const auto value = without_numpy_type(trimmed(items.substr(colon + 1, at - colon - 1)));
      start = at + 1;
      if (value == "None") continue;
      builder.offer_weight(column, value);
      if (!column.is_wanted) continue;
      column.values.emplace_back(builder.edges().size(),
                                 column.parse(unquoted(value), is_quoted(value), builder));
    } else if (letter == '(' || letter == '[' || letter == '{') {
      ++depth;
    } else if (letter == ')' || letter == ']' || letter == '}') {
      --depth;
    }
  }
}

class EdgeListReader {
 public:
  explicit EdgeListReader(TableReader& reader) : reader_(reader) {}

  void read() {
    reader_.note_titles(table_.titles);
    find_ends();
    find_columns();
    builder_.reserve_edge_for_each('\n', 4);
    const std::size_t above = table_.top.size() - table_.body.size();
    const std::size_t last_head_line = above > 0 ? table_.top[above - 1].line : 0;
    while (row_.next()) {
      if (row_.line > std::max(last_head_line, header_.line) &&
          (!row_.is_marked || marked_row_is_edge())) {
        read_edge();
      } else if (row_.is_marked && builder_.edges().empty()) {
        read_comment();
      }
    }
    check_marked_rows();
    if (builder_.edges().size() + edge_like_comments_.size() < stated_edges_.value)
      builder_.expect_count(stated_edges_, builder_.edges().size(), "edge");
    // This also looks up the last ends, whose text lasts only as long as `row_`.
    reader_.add_isolated_nodes(stated_nodes_);
  }

 private:
  void find_ends() {
    const Row& first = table_.has_header() ? header_ : table_.body[0];
    builder_.line = first.line;
    width_ = std::max<std::size_t>(first.size(), table_.has_header() ? 0 : 3);
    if (width_ > kMostColumns) {
      builder_.refuse(fmt::format("the columns exceed the limit of {}", kMostColumns),
                      "list one edge in each row");
    }
    ends_ = placed_at(builder_.place(), [&] {
      return choose_end_columns(header_.cells, table_.chosen_ends, width_);
    });
    has_numbered_nodes_ = table_.is_numeric(ends_.source) && table_.is_numeric(ends_.target);
    if (!table_.chosen_ends.empty() || first.is_marked) return;
    if (table_.has_header() && !same_word(first.cell(ends_.source), "source")) {
      builder_.note(fmt::format("line {} is a header, and edges join its columns {} and {}",
                                first.line, shown(first.cell(ends_.source)),
                                shown(first.cell(ends_.target))));
    } else if (is_one_of(trimmed(first.source), {"0,1", "0,1,2"})) {
      builder_.note("read the first row as an edge; if it is pandas' header, give --ends 0,1");
    }
  }

  void find_columns() {
    for (std::size_t at = 0; at < width_; ++at) {
      const std::string_view name = header_.cell(at);
      const std::string number = std::to_string(at + 1);
      const bool is_end = at == ends_.source || at == ends_.target;
      const bool is_chosen =
          builder_.chosen_weight() == number && std::ranges::count(header_.cells, number) == 0;
      if (!is_end && (is_chosen || !table_.has_header()))
        add_column(at, builder_.edge_column(number, false));
      if (name.empty()) continue;
      const Column* column = is_end ? nullptr : &add_column(at, builder_.edge_column(name));
      if ((is_end || column->may_be_weight() || column->is_input) &&
          std::ranges::count(header_.cells, name) > 1)
        builder_.refuse("duplicate column " + shown(name), "rename one of the two");
    }
    if (const auto at = reader_.weights_begin;
        best_rank_ == Column::Rank::by_position && holds_times(table_.body, at)) {
      builder_.doubt_weights(fmt::format("column {} may hold times or weights", at + 1),
                             fmt::format("give --weight {} or --weight unit", at + 1));
    }
    if (!builder_.options().has("directed")) arc_marks_ = arc_marks(header_.cells);
  }

  Column& add_column(std::size_t at, Column& column) {
    // The headings that pandas and R invent say nothing about a column.
    if (at == std::max(ends_.source, ends_.target) + 1 && !builder_.chosen_weight() &&
        (!column.is_attribute || is_one_of(column.name, {"2", "v3", "x3"})))
      column.rank = Column::Rank::by_position;
    if (column.may_be_weight() && column.rank > best_rank_) {
      best_rank_ = column.rank;
      reader_.weights_begin = at;
      reader_.weights_end = at + 1;
    }
    if (column.is_wanted || column.rank != Column::Rank::no_weight)
      columns_.emplace_back(at, &column);
    return column;
  }

  // "#general,#random,3" is an edge, but "# a remark" and "#1,2,3" among numbered nodes are not.
  bool marked_row_is_edge() {
    const std::string_view first = row_.cell(0);
    if (first.size() < 2 || is_blank(first[1]) || first[1] == first[0] ||
        row_.size() <= std::max(ends_.source, ends_.target) || row_.size() > width_)
      return false;
    const bool has_weight = row_.is_numeric(reader_.weights_begin);
    if (has_numbered_nodes_ && !row_.is_numeric(ends_.target)) return false;
    if (!has_weight && row_.size() > 2 && !table_.has_header()) return false;
    if (reader_.names().has(first)) return true;
    const bool is_edge = !has_numbered_nodes_ &&
                         (has_weight || (table_.delimiter != kBlanks && table_.has_header()));
    (is_edge ? marked_edges_ : edge_like_comments_).push_back(row_);
    return is_edge;
  }

  // An edge that was commented out names a node after its mark, and an edge from "#a" does not.
  void check_marked_rows() {
    const NameTable& names = reader_.names();
    const auto refuse = [&](const Row& row) {
      builder_.refuse_at(row.line, shown(row.cell(0)) + " may be a node or begin a comment",
                         "put a name in quotes, or put a space after the mark of a comment");
    };
    for (const Row& row : marked_edges_) {
      if (names.has(row.cell(0).substr(1))) refuse(row);
    }
    for (const Row& row : edge_like_comments_) {
      if (names.has(row.cell(0)) || (names.has(row.cell(1)) && !names.has(row.cell(0).substr(1))))
        refuse(row);
    }
    if (marked_edges_.empty()) return;
    builder_.note(fmt::format("read {} on line {} as a node, not as a comment",
                              shown(marked_edges_[0].cell(0)), marked_edges_[0].line));
  }

  // SNAP and KONECT state the direction above the edges, and SNAP also states the sizes.
  void read_comment() {
    std::string_view words = trimmed(row_.source).substr(1);
    const std::string_view first = take_word(words);
    const std::string_view second = take_word(words);
    const auto count_in = [&](std::string_view word) {
      return StatedCount{static_cast<std::uint64_t>(std::max<std::int64_t>(0, short_number(word))),
                         row_.line};
    };
    if (same_word(first, "bip") && row_.cell(0).starts_with('%')) {
      is_bipartite_ = true;
      builder_.note("both sides count from 1, so the nodes are named L1, L2, ... and R1, R2, ...");
    } else if (same_word(first, "asym") ||
               (same_word(first, "directed") && is_one_of(second, {"graph", "graph:", "node"}))) {
      builder_.direction = Direction::directed;
    } else if (same_word(first, "nodes:")) {
      stated_nodes_ = count_in(second);
      stated_edges_ = count_in(same_word(take_word(words), "edges:") ? take_word(words) : "");
    }
  }

  void check_row(std::string_view from, std::string_view to) {
    const bool is_first = builder_.edges().empty();
    if (row_.size() > width_) {
      builder_.refuse(
          fmt::format("the row has {} cells, but the {} has {}", row_.size(),
                      table_.has_header() ? "header" : "table", width_),
          table_.has_header() && is_first && row_.size() == width_ + 1
              ? "if each row begins with its own name, as R writes it, give --ends 2,3; otherwise "
                "name the last column, or put names and decimal commas in quotes"
              : "put names and decimal commas in quotes, or check the file's --format");
    }
    if (row_.size() < narrowest_ && !is_first && !row_.source.ends_with('\n'))
      builder_.refuse("the last row is cut short", "end the line, unless the file is truncated");
    narrowest_ = std::min(narrowest_, row_.size());
    if (from.empty() || to.empty()) {
      builder_.refuse("an edge needs two nodes, but this row is " + shown(trimmed(row_.source)),
                      "complete the row, or check the file's --format and whether it is truncated");
    }
    if (header_.cell(ends_.source).starts_with(from[0]) && row_.cells == header_.cells)
      builder_.refuse("the header is repeated", "keep only the first header");
    const char initial = lower_letter(from[0]);
    if ((initial == 's' || initial == 'f') && !is_first &&
        is_one_of(from, {"source", "from", "src"}) && usual_end_columns(row_.cells) &&
        !builder_.options().has("format") && !reader_.names().has(from) &&
        !table_.recurs(from, row_)) {
      builder_.refuse(
          "a second table seems to begin here",
          "keep only the table of edges, or give --format edgelist if each row is an edge");
    }
  }

  void read_cells() {
    for (const auto& [at, column] : columns_) {
      if (column->may_be_weight() && column->rank == best_rank_) {
        reader_.offer_weight(*column, row_.cell(at));
      } else {
        builder_.offer_weight(*column, row_.cell(at));
      }
    }
    // The weights come first, because they decide the decimal mark.
    for (const auto& [at, column] : columns_) {
      if (!column->is_wanted || row_.cell(at).empty()) continue;
      column->values.emplace_back(
          builder_.edges().size(),
          column->parse(reader_.plain_attribute(row_.cell(at)), false, builder_));
    }
  }

  void read_edge() {
    const std::string_view from = row_.cell(ends_.source);
    const std::string_view to = row_.cell(ends_.target);
    reader_.begin_row(row_);
    check_row(from, to);
    if (row_.cell(2).starts_with('{') && (!table_.has_header() || table_.delimiter == kBlanks)) {
      read_dictionary(row_.cell(2), builder_);
    } else {
      read_cells();
    }
    Way way = Way::like_graph;
    for (const auto& [at, mark] : arc_marks_) {
      if (same_word(row_.cell(at), mark)) way = Way::forward;
    }
    if (!is_bipartite_) return reader_.add_edge(from, to, way);
    const NodeIndex left = reader_.add_node("L" + std::string(from));
    builder_.add_edge(left, reader_.add_node("R" + std::string(to)), std::nullopt, way);
  }

  TableReader& reader_;
  GraphBuilder& builder_ = reader_.builder;
  const Table& table_ = reader_.table;
  const Row& header_ = table_.header;
  Rows row_{table_.file.text, table_.delimiter};

  std::size_t width_ = 0;  // The most cells that a row may have.
  std::size_t narrowest_ = SIZE_MAX;
  EndColumns ends_;
  std::vector<std::pair<std::size_t, Column*>> columns_;
  Column::Rank best_rank_ = Column::Rank::no_weight;
  ArcMarks arc_marks_;
  bool has_numbered_nodes_ = false;
  bool is_bipartite_ = false;
  std::vector<Row> marked_edges_, edge_like_comments_;
  StatedCount stated_nodes_, stated_edges_;
};

void read_edge_list(GraphBuilder& builder) {
  TableReader reader(builder);
  reader.read_edges();
  reader.finish();
}

}  // namespace

void TableReader::read_edges() { EdgeListReader(*this).read(); }

const Format kEdgeList{
    "edgelist", read_edge_list, nullptr, nullptr, {"ends", "directed", "decimal"}};
const Format kCsv{"csv", read_edge_list, nullptr, nullptr, {"ends", "directed", "decimal"}};

}  // namespace congest::detail::formats
