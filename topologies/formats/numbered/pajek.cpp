// Networks of Batagelj and Mrvar's Pajek, as it, networkx, igraph and Gephi write them.

#include <congest/topologies/formats/numbered/line_reader.hpp>

namespace congest::detail::formats {
namespace {

class PajekReader : LineReader {
 public:
  explicit PajekReader(GraphBuilder& builder) : LineReader(builder, "%#") {}

  void read() {
    for_each_line_below([&] { builder_.note_title(number()); });
    while (text().starts_with('*')) read_section(lower_case(word()));
    if (!has_edge_section_) builder_.refuse_incomplete("there is no *Edges, *Arcs or *Matrix");
    // networkx puts nodes without a position at the origin.
    const auto is_at_origin = [](auto& position) { return position.point == Point{0, 0}; };
    if (std::ranges::all_of(builder_.positions, is_at_origin)) builder_.positions.clear();
    if (builder_.options().is("node_names", "label")) builder_.name_nodes_by_label();
  }

 private:
  // Calls `visit` for each line up to the next section.
  void for_each_line_below(auto visit) {
    while (next_line() && !text().starts_with('*')) visit();
  }

  void read_section(const std::string& name) {
    const bool was_skipping = std::exchange(is_skipping_, false);
    const Way way = name.starts_with("*edges") ? Way::both : Way::forward;
    if (is_one_of(name, {"*partition", "*vector", "*permutation", "*cluster", "*hierarchy",
                         "*description"}) ||
        (name == "*vertices" && was_skipping)) {
      if (name != "*vertices") builder_.note("skipped the section " + shown(name));
      is_skipping_ = true;
      return for_each_line_below([] {});
    }
    if (is_one_of(name, {"*network", "*vertices"}) && builder_.node_count() > 0)
      builder_.refuse("a second network begins", "keep one network in a file");
    if (name == "*network") return for_each_line_below([&] { builder_.note_title(number()); });
    if (name == "*vertices") return read_vertices();
    has_edge_section_ = true;
    if (name == "*matrix") return read_matrix();
    if (name == "*edges" || name == "*arcs") return read_edges(way);
    if (name != "*edgeslist" && name != "*arcslist")
      builder_.refuse("unknown section " + shown(name), "use *Vertices, *Edges, *Arcs or *Matrix");
    for_each_line_below([&] {
      for (const NodeIndex from = first_node(); !text().empty();)
        builder_.add_edge(from, node(), std::nullopt, way);
    });
  }

  // A number and a colon may come first, and say which relation the line belongs to.
  NodeIndex first_node() {
    if (Lines(*this).word().ends_with(':')) word();
    return node();
  }

  void read_edges(Way way) {
    const auto stated =
        parse_integer(Lines(*this).word()) ? std::optional(count("edge count")) : std::nullopt;
    const std::size_t before = builder_.edges().size();
    for_each_line_below([&] {
      const Pair ends{first_node(), node()};
      // Words such as "c Blue" may follow the weight, or replace it.
      const std::string_view third = word();
      const bool is_weight =
          looks_numeric(third) || (!third.empty() && (is_digit(third[0]) || text().empty()));
      builder_.add_edge(ends.source, ends.target,
                        is_weight ? builder_.own_weight(third) : std::nullopt, way);
    });
    if (stated) builder_.expect_count(*stated, builder_.edges().size() - before, "edge");
  }

  // In a network with two modes, the rows are the nodes of one mode, and the columns the others.
  void read_matrix() {
    const std::uint64_t columns = builder_.node_count() - first_mode_;
    const StatedCount stated{columns * (first_mode_ > 0 ? first_mode_ : columns), number()};
    std::uint64_t found = 0;
    for_each_line_below([&] {
      for (std::string_view value; !(value = word()).empty(); ++found) {
        if (found >= stated.value || parse_real(value) == 0) continue;
        const auto from = static_cast<NodeIndex>(found / columns);
        const auto to = static_cast<NodeIndex>(first_mode_ + found % columns);
        builder_.add_edge(from, to, from == to ? std::nullopt : builder_.own_weight(value),
                          first_mode_ > 0 ? Way::both : Way::forward);
      }
    });
    builder_.expect_count(stated, found, "value");
  }

  void read_vertices() {
    builder_.claim_nodes(word());
    if (parse_integer(Lines(*this).word()))
      first_mode_ = count("size of the first mode", builder_.node_count()).value;
    std::vector<bool> is_listed(builder_.node_count());
    for_each_line_below([&] {
      const NodeIndex v = node();
      if (is_listed[v]) {
        builder_.refuse(fmt::format("node {} is listed twice", v + 1),
                        "keep one of the lines, or begin the edges with *Edges");
      }
      is_listed[v] = true;
      const std::string& label = builder_.set_label(v, take_label());
      if (Column& column = builder_.node_column("label"); column.is_wanted)
        column.values.emplace_back(v, label);
      const auto x = parse_real(word());
      const auto y = parse_real(word());
      if (x && y) builder_.positions.push_back({v, {*x, *y}, parse_real(word())});
    });
  }

  std::string_view take_label() {
    const std::string_view rest = trimmed(text());
    if (!rest.starts_with('"')) return word();
    const std::size_t close = rest.find('"', 1);
    if (close == rest.npos) builder_.refuse("a quote is never closed", "close the label");
    skip(text().size() - rest.size() + close + 1);
    return rest.substr(1, close - 1);
  }

  std::uint64_t first_mode_ = 0;
  bool is_skipping_ = false;
  bool has_edge_section_ = false;
};

bool announces_pajek(Lines lines) { return is_one_of(lines.word(), {"*vertices", "*network"}); }

}  // namespace

const Format kPajek{"pajek", read_with<PajekReader>, announces_pajek, nullptr, {"node_names"}};

}  // namespace congest::detail::formats
