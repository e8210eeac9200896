// An edge list below the numbers of its nodes and edges, as textbooks and contests write it. The
// counts are "n m", "n m k", "n n m", "n" alone, or n and m on a line each.

#include <congest/topologies/formats/tables/table_reader.hpp>

namespace congest::detail::formats {
namespace {

struct Counts {
  std::size_t lines = 1;  // How many lines hold the counts.
  std::int64_t nodes = 0;
  std::optional<std::int64_t> edges{};

  // What the rows below the counts are like.
  std::int64_t rows = 0;
  std::size_t narrowest = SIZE_MAX;
  std::int64_t lowest = INT64_MAX, highest = 0;  // Of the nodes' numbers.
  EdgeBalance balance{};
  bool is_tour = true;  // Each row begins where the row above ends, and the last ends at n.

  [[nodiscard]] bool add_up() const {
    return !edges || rows == edges || (rows % 2 == 0 && rows / 2 == edges && balance.is_even());
  }
};

// If `stops_early`, this gives up once a row shows that the first line is an ordinary edge.
std::optional<Counts> find_counts(const Table& table, bool stops_early) {
  const std::span<const Row> body = table.body;
  if (body.size() < 2 || body[0].size() > 4) return std::nullopt;
  Counts counts{.lines = body[0].size() == 1 && body[1].size() == 1 ? 2U : 1U};
  std::vector<std::int64_t> numbers;
  for (const Row& row : body.first(counts.lines)) {
    for (const std::string_view cell : row.cells)
      numbers.push_back(parse_integer(cell).value_or(-1));
  }
  if (body.size() == counts.lines || numbers[0] < 1 || std::ranges::min(numbers) < 0)
    return std::nullopt;
  counts.nodes = numbers[0];
  if (numbers.size() > 1)
    counts.edges = numbers[numbers.size() == 3 && numbers[0] == numbers[1] ? 2 : 1];

  stops_early = stops_early && body[0].size() >= body[counts.lines].size();
  auto last_end = counts.edges;
  const bool fits = table.all_from(body[counts.lines], [&](const Row& row) {
    const std::int64_t from = parse_integer(row.cell(0)).value_or(1);
    const std::int64_t to = parse_integer(row.cell(1)).value_or(1);
    ++counts.rows;
    counts.narrowest = std::min(counts.narrowest, row.size());
    counts.lowest = std::min({counts.lowest, from, to});
    counts.highest = std::max({counts.highest, from, to});
    counts.balance.add(std::hash<std::string_view>()(row.cell(0)),
                       std::hash<std::string_view>()(row.cell(1)));
    counts.is_tour &= std::exchange(last_end, to) == from;
    return row.size() > 1 &&
           (!stops_early || (counts.highest <= counts.nodes && counts.rows / 2 <= counts.edges));
  });
  counts.is_tour &= last_end == counts.nodes;
  return fits ? std::optional(counts) : std::nullopt;
}

Evidence::Fit fit_of_counts(const Counts& counts, const Table& table) {
  using enum Evidence::Fit;
  const std::int64_t n = counts.nodes;
  const std::size_t width = table.body[0].size();
  if (width < counts.narrowest) {  // The first line is narrower than an edge.
    if (!counts.add_up()) return counts.highest <= n ? damaged : none;
    const bool may_be_matrix = counts.rows == n && std::cmp_equal(counts.narrowest, n);
    return !counts.edges && may_be_matrix ? ambiguous : sure;
  }
  if (!counts.add_up() || counts.highest > n) return none;
  // As an edge, the line would have numbers above names, or a node far above all others.
  if (!table.is_numeric(0) || !table.is_numeric(1) || (width == 2 && *counts.edges - 1 > n))
    return sure;
  // The nodes are numbered from 0 or from 1. A cycle that is listed in order is an edge list, but
  // a triangle shows no order, because any two of its edges meet.
  const bool is_numbered = counts.lowest > 0 || (counts.lowest == 0 && counts.highest < n);
  const bool is_cycle = counts.is_tour && counts.rows + 1 == n && n > 3;
  return is_numbered && !is_cycle ? ambiguous : none;
}

Evidence fits_counted_edge_list(const Table& table) {
  const auto counts = table.has_header() ? std::nullopt : find_counts(table, true);
  if (!counts) return {};
  return {fit_of_counts(*counts, table), table.body[0].line,
          "the first row may count the nodes and edges", "give --format counted"};
}

void read_counted_edge_list(GraphBuilder& builder) {
  TableReader reader(builder);
  const auto counts = find_counts(reader.table, false);
  const std::size_t line = reader.table.body.empty() ? 0 : reader.table.body[0].line;
  if (!counts)
    builder.refuse_at(line, "this line does not count the rows below it", "begin with NODES EDGES");
  if (!counts->add_up())
    builder.expect_count({static_cast<std::uint64_t>(*counts->edges), line}, counts->rows, "edge");
  builder.note(fmt::format("line {} counts the nodes{}", line, counts->edges ? " and edges" : ""));
  reader.table.body = reader.table.body.subspan(counts->lines);
  reader.read_edges();
  const bool may_count_edges = !counts->edges && counts->nodes == counts->rows;
  if (may_count_edges && reader.names().size() < counts->nodes &&
      !builder.options().has("format")) {
    builder.refuse_at(line, "this line may count the edges, or the nodes if some have no edge",
                      "remove the line, or give --format counted if it counts the nodes");
  }
  const StatedCount nodes{static_cast<std::uint64_t>(counts->nodes), line};
  reader.add_isolated_nodes(nodes);
  if (!may_count_edges) builder.expect_count(nodes, reader.names().size(), "node");
  reader.finish();
}

}  // namespace

const Format kCountedEdgeList{
    "counted", read_counted_edge_list, nullptr, fits_counted_edge_list, {"directed", "decimal"}};

}  // namespace congest::detail::formats
