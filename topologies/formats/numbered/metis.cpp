// METIS graphs: a header "n m [fmt [ncon]]", and then each node's neighbours on a line of its own.

#include <congest/topologies/formats/numbered/line_reader.hpp>
#include <congest/topologies/formats/tables/table.hpp>

namespace congest::detail::formats {
namespace {

constexpr std::string_view kMetisComments = "%#";

struct MetisLayout {
  bool has_edge_weights;
  bool has_node_size;
  std::int64_t node_weights;
};

// Reads the rest of the header.
std::optional<MetisLayout> metis_layout(Lines header) {
  const std::string_view flags = header.word();
  const auto count = header.text().empty() ? 1 : parse_integer(header.word());
  if (flags.size() > 3 || flags.find_first_not_of("01") != flags.npos || count < 0 ||
      count > 1000 || !header.text().empty())
    return std::nullopt;
  const std::string digits = fmt::format("{:0>3}", flags);
  return MetisLayout{digits[2] == '1', digits[0] == '1', digits[1] == '1' ? *count : 0};
}

// Moves `lines` to each node's line and calls `visit`, as long as that returns true. A blank line
// is a node without neighbours, unless the other lines are enough for all nodes.
bool all_node_lines(Lines& lines, std::uint64_t nodes, auto visit) {
  std::uint64_t filled = 0;
  for (Lines ahead = lines; filled < nodes && ahead.next_content(kMetisComments);) ++filled;
  for (NodeIndex v = 0; lines.next();) {
    const bool is_skipped = lines.text().empty() ? filled == nodes || v >= nodes
                                                 : lines.text()[0] == '%' || lines.text()[0] == '#';
    if (!is_skipped && !visit(v++)) return false;
  }
  return true;
}

void read_metis(GraphBuilder& builder) {
  LineReader lines(builder, kMetisComments);
  const StatedCount stated = lines.read_sizes();
  const NodeIndex n = builder.node_count();
  const auto layout = metis_layout(lines);
  if (!layout) builder.refuse("the header is not NODES EDGES [FMT [NCON]]", "correct it");
  if (layout->node_weights > 1)
    builder.doubt_node_weights("each node has several weights",
                               "keep one, because this run uses node weights");

  // An edge's hash cancels at both ends, if both list it with the same weight.
  std::vector<std::uint64_t> unmatched(n);
  std::uint64_t ends = 0, upward = 0;
  std::vector<std::size_t> line_of;
  all_node_lines(lines, n, [&](NodeIndex v) {
    builder.line = line_of.emplace_back(lines.number());
    if (v == n) builder.refuse("there are more lines than nodes", "correct the header");
    if (layout->has_node_size) lines.word();
    if (layout->node_weights == 1) builder.set_node_weight(v, lines.word());
    for (int i = 0; layout->node_weights > 1 && i < layout->node_weights; ++i) lines.word();
    while (!lines.text().empty()) {
      const NodeIndex other = lines.node();
      const auto weight =
          layout->has_edge_weights ? builder.own_weight(lines.word()) : std::nullopt;
      if (other >= v) builder.add_edge(v, other, weight);
      const auto [digits, exponent] = weight.value_or(Decimal{});
      const std::uint64_t hash = derive_seed(derive_seed(v ^ other, digits), exponent);
      unmatched[v] += hash;
      unmatched[other] -= hash;
      ends += other != v ? 1 : 0;
      upward += other > v ? 1 : 0;
    }
    return true;
  });

  const std::uint64_t loops = builder.edges().size() - upward;
  if (upward == ends && ends > 0 && ends + loops == stated.value)
    return builder.note("the file lists each edge only at its first end");
  const bool adds_up = ends + 2 * loops == 2 * stated.value || ends + loops == 2 * stated.value;
  if (!adds_up) builder.expect_count({n, stated.line}, line_of.size(), "node");
  for (NodeIndex v = 0; v < n; ++v) {
    if (unmatched[v] == 0) continue;
    builder.refuse_at(
        v < line_of.size() ? line_of[v] : 0,
        fmt::format("node {} and a neighbour do not list each other with the same weight", v + 1),
        "list each edge at both of its ends");
  }
  if (!adds_up) builder.expect_count(stated, ends / 2 + loops, "edge");
}

// Whether each node has a line, and the lines list the stated edges, each at both of its ends.
bool lists_its_edges(Lines lines, std::int64_t nodes, std::int64_t edges, MetisLayout layout) {
  std::int64_t listed = 0, ends = 0;
  EdgeBalance balance;
  const bool fits = all_node_lines(lines, nodes, [&](NodeIndex /*v*/) {
    if (++listed > nodes || (edges == 0 && !lines.text().empty())) return false;
    for (auto skip = layout.node_weights + (layout.has_node_size ? 1 : 0); skip > 0; --skip)
      lines.word();
    for (; !lines.text().empty(); ++ends) {
      const std::int64_t other = parse_integer(lines.word()).value_or(0);
      if (other == 0 || other == listed || (layout.has_edge_weights && lines.word().empty()))
        return false;
      balance.add(listed, other);
    }
    return true;
  });
  return fits && listed == nodes && ends == 2 * edges && balance.is_even();
}

Evidence fits_metis(const Table& table) {
  using enum Evidence::Fit;
  Lines lines(table.file.text);
  const bool has_title = !lines.skip_titles(kMetisComments).empty();
  const auto count_words = [](Lines line) {
    std::size_t words = 0;
    while (!line.word().empty()) ++words;
    return words;
  };
  const std::size_t widest_edge = std::max<std::size_t>(3, count_words(lines));
  const auto n = parse_integer(lines.word());
  const auto m = parse_integer(lines.word());
  const auto layout = metis_layout(lines);
  if (n < 1 || n > kNoNode || m < 0 || m > kNoEdge || !layout) return {};
  if (lists_its_edges(lines, *n, *m, *layout))
    return {sure, lines.number(), "this may be a METIS graph", "give --format metis"};
  bool can_be_edge_list = true;
  for (std::int64_t rows = 1; lines.next_content(kMetisComments); ++rows) {
    if (rows > n || !is_digit(lines.text().front())) return {};
    const std::size_t words = count_words(lines);
    can_be_edge_list &= words >= 2 && words <= widest_edge;
  }
  const bool is_damaged = is_one_of(table.file.ending, {".graph", ".metis"}) ||
                          !(can_be_edge_list || has_title || 2 * *m / *n > *n + 1);
  return {is_damaged ? damaged : none};
}

}  // namespace

const Format kMetis{.name = "metis", .read = read_metis, .fits = fits_metis};

}  // namespace congest::detail::formats
