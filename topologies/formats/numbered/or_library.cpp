// The Steiner files of Beasley's OR-Library: "n m", a line "u v w" for each edge, the number of
// terminals, and the terminals.

#include <congest/topologies/formats/numbered/line_reader.hpp>
#include <congest/topologies/formats/tables/table.hpp>

namespace congest::detail::formats {
namespace {

Evidence fits_or_library(const Table& table) {
  if (table.body.size() < 3 || table.body[0].size() != 2) return {};
  // A METIS file with as many rows of three numbers would state more edges.
  std::int64_t edges_left = parse_integer(table.body[0].cell(1)).value_or(0);
  const auto is_edge = [&](const Row& row) {
    const bool has_numbers = std::ranges::all_of(row.cells, looks_numeric);
    if (!has_numbers || row.size() != (edges_left > 0 ? 3 : 1)) return false;
    return edges_left-- > 0;
  };
  if (edges_left < 1 || table.all_from(table.body[1], is_edge) || edges_left >= 0) return {};
  return {Evidence::Fit::sure, table.body[0].line, "this may be a Steiner file of the OR-Library",
          "give --format orlib"};
}

void read_or_library(GraphBuilder& builder) {
  LineReader lines(builder, "#");
  const StatedCount edges = lines.read_sizes();
  for (lines.expect_line_end(); builder.edges().size() < edges.value && lines.next_line();) {
    lines.edge(Way::like_graph, true);
    lines.expect_line_end();
  }
  builder.expect_count(edges, builder.edges().size(), "edge");
  if (!lines.next_line()) builder.refuse_incomplete("the file ends before its terminals");
  const StatedCount stated = lines.count("terminal count", kMostNodes);
  std::vector<NodeIndex>& terminals = builder.loaded.instance.terminals;
  for (lines.expect_line_end(); lines.next_line();) {
    while (!lines.at_line_end()) terminals.push_back(lines.node("terminal"));
  }
  builder.expect_count(stated, terminals.size(), "terminal");
}

}  // namespace

const Format kOrLibrary{.name = "orlib", .read = read_or_library, .fits = fits_or_library};

}  // namespace congest::detail::formats
