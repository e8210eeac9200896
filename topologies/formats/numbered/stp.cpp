// SteinLib's STP format, as SteinLib, PACE 2018 and the Steiner Forest Library write it.

#include <congest/topologies/formats/numbered/line_reader.hpp>
#include <congest/topologies/loading/reshape.hpp>

namespace congest::detail::formats {
namespace {

class StpReader : LineReader {
 public:
  explicit StpReader(GraphBuilder& builder) : LineReader(builder, "#") {}

  void read() {
    builder_.reserve_edge_for_each('\n', 6);
    bool has_magic = false, has_eof = false;
    while (!has_eof && next_line()) {
      const std::string_view keyword = word();
      if (same_word(keyword, "section")) {
        read_section(lower_case(trimmed(text())));
      } else if (same_word(keyword, "eof")) {
        has_eof = true;
      } else if (!sections_.empty()) {
        builder_.refuse(shown(keyword) + " is outside any section", "move the line before an END");
      } else if (same_word(keyword, "33d32945")) {
        has_magic = true;
      } else {
        builder_.note_title(number());
      }
    }
    if (next_line()) builder_.refuse("the file goes on after EOF", "keep one instance in a file");
    if (!sections_.contains("graph")) builder_.refuse_incomplete("there is no SECTION Graph");
    // The Steiner Forest Library omits EOF, but only after its terminals.
    if (!has_eof && has_magic && !sections_.contains("terminals"))
      builder_.refuse_incomplete("the file ends without terminals or EOF");
    finish();
  }

 private:
  void read_section(const std::string& name) {
    if (!sections_.insert(name).second)
      builder_.refuse("a second section " + shown(name) + " begins", "keep one instance in a file");
    const auto read_line = name == "graph"            ? &StpReader::read_graph_line
                           : name == "terminals"      ? &StpReader::read_demand_line
                           : name == "coordinates"    ? &StpReader::read_position_line
                           : name == "maximumdegrees" ? &StpReader::read_bound_line
                           : name == "nodeweights"    ? &StpReader::read_node_weight_line
                           : name == "presolve"       ? &StpReader::read_presolve_line
                                                      : nullptr;
    if (read_line == nullptr && !name.starts_with("comment"))
      builder_.note("skipped the section " + shown(name));
    section_ = name;
    listed_ = 0;
    for (std::string_view keyword; !same_word(keyword = next_line() ? word() : "", "end");) {
      if (keyword.empty() || same_word(keyword, "section"))
        builder_.refuse_incomplete("the section " + shown(name) + " has no END");
      if (read_line == nullptr) continue;
      (this->*read_line)(keyword);
      expect_line_end();
    }
    if (listed_ > 0) builder_.expect_count({builder_.node_count(), number()}, listed_, "node");
  }

  void expect_keyword(bool is_known, std::string_view keyword) const {
    if (is_known) return;
    builder_.refuse(shown(keyword) + " is not a keyword of the section " + shown(section_),
                    "correct or remove the line");
  }

  void refuse_repeat(bool is_repeated, std::string_view keyword) const {
    if (is_repeated) builder_.refuse(shown(keyword) + " is given twice", "keep one of the lines");
  }

  void read_count(std::optional<StatedCount>& stated, std::string_view keyword) {
    refuse_repeat(stated.has_value(), keyword);
    stated = count("count");
  }

  void read_graph_line(std::string_view keyword) {
    if (const bool is_arc = same_word(keyword, "a"); is_arc || same_word(keyword, "e")) {
      const auto [from, to] = edge(is_arc ? Way::forward : Way::both, false);
      ++(is_arc ? arc_lines_ : edge_lines_);
      if (is_arc && !at_line_end())
        builder_.add_edge(to, from, builder_.own_weight(word()), Way::forward);
    } else if (same_word(keyword, "nodes")) {
      refuse_repeat(builder_.node_count() > 0, keyword);
      builder_.claim_nodes(word());
    } else {
      expect_keyword(is_one_of(keyword, {"edges", "arcs"}), keyword);
      read_count(same_word(keyword, "arcs") ? arcs_ : edges_, keyword);
    }
  }

  void read_demand_line(std::string_view keyword) {
    if (same_word(keyword, "t")) {
      instance_.terminals.push_back(node("terminal"));
    } else if (same_word(keyword, "tp")) {
      instance_.pairs.push_back({node("terminal"), node("terminal (prizes are not supported)")});
    } else if (same_word(keyword, "tg")) {
      const NodeIndex member = node("terminal");
      groups_[count("group").value].push_back(member);
      ++group_lines_;
    } else if (same_word(keyword, "root")) {
      refuse_repeat(instance_.root.has_value(), keyword);
      instance_.root = node("root");
    } else {
      expect_keyword(same_word(keyword, "terminals"), keyword);
      read_count(terminals_, keyword);
    }
  }

  // DD has two coordinates, DDD has three, and so on. Only points in a plane are kept.
  void read_position_line(std::string_view keyword) {
    expect_keyword(keyword.find_first_not_of("dD") == keyword.npos, keyword);
    const NodeIndex v = node();
    const auto x = parse_real(word());
    const auto y = parse_real(word());
    if (keyword.size() == 2 && !(x && y))
      builder_.refuse("a coordinate is not a number", "give two numbers");
    if (keyword.size() == 2 && at_line_end()) builder_.positions.push_back({v, {*x, *y}});
    skip(text().size());
  }

  // The standard has one value on each line, in node order. A node may also precede its value.
  NodeIndex node_of_value() {
    LineReader ahead = *this;
    ahead.word();
    if (!ahead.at_line_end()) return node();
    if (listed_ == builder_.node_count())
      builder_.refuse("there are more values than nodes", "remove this line");
    return listed_++;
  }

  void read_bound_line(std::string_view keyword) {
    expect_keyword(same_word(keyword, "md"), keyword);
    const NodeIndex v = node_of_value();
    const std::string_view bound = word();
    // The format can say that a node has no bound only with a bound of n or more.
    if (builder_.count(bound, "degree bound", kAnyChildren) < builder_.node_count())
      builder_.set_bound(v, bound);
  }

  void read_node_weight_line(std::string_view keyword) {
    expect_keyword(same_word(keyword, "nw"), keyword);
    const NodeIndex v = node_of_value();
    builder_.set_node_weight(v, word());
  }

  // The lines other than FIXED relate the graph to the original graph, which no run needs.
  void read_presolve_line(std::string_view keyword) {
    if (!same_word(keyword, "fixed")) return skip(text().size());
    refuse_repeat(instance_.fixed_cost != 0, keyword);
    instance_.fixed_cost = builder_.weight(word()).approximate();
  }

  // Collections differ in what they count, so any of their conventions is accepted.
  void check_terminal_count(StatedCount stated) const {
    const std::size_t pairs = instance_.pairs.size();
    const std::size_t listed = instance_.terminals.size() + 2 * pairs;
    if (pairs > 0 && stated.value == listed - pairs) {
      builder_.refuse_at(
          stated.line,
          "this count shows that the TP lines are node prizes, which are not supported",
          fmt::format("if the lines are pairs, write Terminals {}", listed));
    }
    std::vector<NodeIndex> distinct = instance_.terminals;
    for (const auto [s, t] : instance_.pairs) distinct.insert(distinct.end(), {s, t});
    drop_repeats(distinct, builder_.node_count());
    const bool root_apart = instance_.root && std::ranges::count(distinct, *instance_.root) == 0;
    for (const std::size_t nodes : {listed, distinct.size()}) {
      for (const std::size_t sum : {nodes + groups_.size(), nodes + group_lines_}) {
        if (stated.value == sum || (root_apart && stated.value == sum + 1)) return;
      }
    }
    builder_.expect_count(stated, listed + groups_.size(), "terminal");
  }

  void finish() {
    // SteinLib's GENE set counts its arcs under Edges.
    if (edges_) builder_.expect_count(*edges_, edge_lines_ + (arcs_ ? 0 : arc_lines_), "edge");
    if (arcs_) builder_.expect_count(*arcs_, arc_lines_ + (edges_ ? 0 : edge_lines_), "arc");
    if (terminals_) check_terminal_count(*terminals_);
    const bool directed = arc_lines_ > 0 || (arcs_ && !edges_ && edge_lines_ == 0);
    if (directed) builder_.direction = Direction::directed;
    if (const std::size_t two_way = builder_.edges().size() - edge_lines_ - arc_lines_)
      builder_.note("read the fourth number of " + counted(two_way, "A line") +
                    " as the opposite arc's weight");
    for (auto& entry : groups_) instance_.groups.push_back(std::move(entry.second));
    if (instance_.fixed_cost != 0) {
      builder_.note(
          fmt::format("costs leave out the fixed cost {} of the section Presolve; a supplied "
                      "optimum must include it",
                      instance_.fixed_cost));
    }
    if (!sections_.contains("maximumdegrees")) return;
    builder_.loaded.bounds_count_parent = !directed;
    builder_.note(directed
                      ? "in a directed graph, MD bounds a node's children"
                      : "MD bounds a node's degree, so all but the root may have one child fewer");
  }

  Instance& instance_ = builder_.loaded.instance;
  std::set<std::string> sections_;
  std::string section_;
  std::map<std::uint64_t, std::vector<NodeIndex>> groups_;
  std::optional<StatedCount> edges_, arcs_, terminals_;
  std::size_t edge_lines_ = 0, arc_lines_ = 0, group_lines_ = 0;
  NodeIndex listed_ = 0;  // Values without a node, in this section.
};

bool announces_stp(Lines lines) {
  const std::string_view first = lines.word();
  return same_word(first, "33d32945") ||
         (same_word(first, "section") &&
          is_one_of(trimmed(lines.text()), {"comment", "comments", "graph"}));
}

}  // namespace

const Format kStp{"stp", read_with<StpReader>, announces_stp};

}  // namespace congest::detail::formats
