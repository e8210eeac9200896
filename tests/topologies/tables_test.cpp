// Random graphs, saved as tables in every form, are read right or refused with the true cause.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cstdlib>
#include <map>
#include <random>
#include <set>

#include "tests/topologies/inputs.hpp"

namespace congest::detail::inputs {
namespace {

using TextRow = std::vector<std::string>;
using TextRows = std::vector<TextRow>;

// Below, the rows are a plain edge list: distinct edges without loops, with positive weights or
// with none. Each function says whether the same text is also a correct file of another kind.

std::int64_t number_in(const std::string& cell) { return parse_integer(cell).value_or(-1); }

// As in "4 3 / 1 2 / 1 3 / 1 4". A cycle of four or more nodes in order is always an edge list.
bool is_also_counted(const TextRows& rows) {
  const std::int64_t n = number_in(rows[0][0]);
  std::set<std::int64_t> nodes;
  bool is_cycle = n > 3 && n == std::ssize(rows) && rows.back()[1] == rows[0][0];
  for (std::size_t i = 1; i < rows.size(); ++i) {
    nodes.insert({number_in(rows[i][0]), number_in(rows[i][1])});
    is_cycle = is_cycle && rows[i][0] == rows[i - 1][1];
  }
  return number_in(rows[0][1]) == std::ssize(rows) - 1 && number_in(rows[0].back()) >= 0 &&
         !nodes.empty() && *nodes.rbegin() <= (nodes.contains(0) ? n - 1 : n) && !is_cycle;
}

// Each node begins one row, and has two other nodes as its neighbours. Weighted cycles are edge
// lists, unless these neighbours list the node too.
bool is_also_adjacency_list(const TextRows& rows) {
  std::set<std::string> firsts, seconds, all;
  std::set<std::pair<std::string, std::string>> arcs, reversed;
  for (const TextRow& row : rows) {
    if (std::set(row.begin(), row.end()).size() != 3 || !firsts.insert(row[0]).second) return false;
    seconds.insert(row[1]);
    all.insert(row.begin(), row.end());
    arcs.insert({{row[0], row[1]}, {row[0], row[2]}});
    reversed.insert({{row[1], row[0]}, {row[2], row[0]}});
  }
  return all == firsts && (seconds != firsts || arcs == reversed);
}

// Row i lists the three neighbours of node i, and each of these lists node i.
bool is_also_neighbour_list(const TextRows& rows, std::int64_t first) {
  std::set<std::pair<std::int64_t, std::int64_t>> arcs, reversed;
  for (std::int64_t v = first; v < first + std::ssize(rows); ++v) {
    for (const std::string& cell : rows[v - first]) {
      if (number_in(cell) == v) return false;
      arcs.emplace(v, number_in(cell));
      reversed.emplace(number_in(cell), v);
    }
  }
  return arcs.size() == 3 * rows.size() && arcs == reversed;
}

// The first row is pandas' default header, and the nodes' numbers do not go on from it. Or it is
// two words that occur nowhere else, as in "left,right".
bool is_also_below_header(const TextRows& rows, bool has_delimiter) {
  std::set<std::string> later;
  for (const TextRow& row : std::span(rows).subspan(1)) later.insert(row.begin(), row.end());
  const TextRow& first = rows[0];
  if (later.empty()) return false;
  if (has_delimiter && first == TextRow{"0", "1", "2"}) return !later.contains("0");
  if (first.size() > 2 || later.contains(first[0]) || later.contains(first[1])) return false;
  return first == TextRow{"0", "1"} ? has_delimiter && !later.contains("2")
                                    : !is_digit(first[0].back());
}

// What the refusal must say about the other reading. Null if there is no other reading.
const char* other_reading(const TextRows& rows, bool has_delimiter) {
  if (is_also_counted(rows)) return "--format counted";
  if (is_also_adjacency_list(rows)) return "--format adjlist";
  if (is_also_neighbour_list(rows, 0) || is_also_neighbour_list(rows, 1))
    return "without its nodes";
  return is_also_below_header(rows, has_delimiter) ? "may be a header" : nullptr;
}

class SavedGraph {
 public:
  SavedGraph(std::uint64_t seed, std::size_t most_nodes) : random_(seed) {
    n_ = 3 + below(most_nodes - 2);
    naming_ = below(4);
    const std::size_t weighing = below(5);
    is_weighted_ = weighing > 0;
    const auto join = [&](std::size_t u, std::size_t v) {
      const std::array<std::string, 5> weights = {
          "1", std::to_string(1 + below(n_)), std::to_string(1 + below(900)),
          fmt::format("{}.{}5", below(90), below(10)), std::to_string(999'999'000 + below(2000))};
      if (u != v && weight(u, v).empty()) edges_.push_back({u, v, weights[weighing]});
    };
    const std::size_t shape = below(5);
    const bool has_lone_edge = most_nodes < 8 && n_ > 3 && chance(8);
    for (std::size_t v = 1; v < n_; ++v) {
      const std::size_t first = has_lone_edge && v > 1 ? 2 : 0;
      if (v > first) join(shape < 2 ? v - 1 : shape == 2 ? first : first + below(v - first), v);
    }
    if (shape == 0) join(n_ - 1, 0);
    for (std::size_t extra = shape == 4 ? below(3 * n_) : 0; extra > 0; --extra)
      join(below(n_), below(n_));
    if (chance(2)) std::shuffle(edges_.begin(), edges_.end(), random_);
    if (chance(4)) std::ranges::reverse(edges_);
    const std::size_t turning = below(3);
    for (Link& edge : edges_) {
      if (turning == 1 || (turning == 2 && chance(2))) std::swap(edge.from, edge.to);
    }
    separator_ = std::array{" ", "\t", ",", ", ", ";", "|", "   "}[below(7)];
  }

  std::size_t below(std::size_t bound) { return random_() % bound; }
  bool chance(std::size_t one_in) { return below(one_in) == 0; }

  std::string plain() { return saved(edge_rows()); }

  std::string with_header() {
    TextRows rows = edge_rows();
    TextRow header = std::array{TextRow{"source", "target"}, TextRow{"From", "To"},
                                TextRow{"node1", "node2"}}[below(3)];
    if (is_weighted_)
      header.emplace_back(std::array{"weight", "Weight", "cost", "length"}[below(4)]);
    rows.insert(rows.begin(), header);
    if (chance(2)) {
      for (TextRow& row : rows) std::ranges::rotate(row, row.end() - 1);
    }
    return saved(rows);
  }

  std::string with_counts() {
    add_lone_nodes(naming_ < 2);
    TextRows rows = edge_rows();
    const std::string n = std::to_string(n_);
    const std::string m = std::to_string(edges_.size());
    const std::array<TextRows, 3> counts = {TextRows{{n, m}}, TextRows{{n}, {m}}, TextRows{{n}}};
    const TextRows& chosen = counts[below(3)];
    rows.insert(rows.begin(), chosen.begin(), chosen.end());
    return saved(rows);
  }

  std::string as_matrix() {
    add_lone_nodes(true);
    const bool has_header = chance(2);
    const bool has_labels = chance(2);
    if (!has_header && !has_labels) naming_ = 1;
    TextRows rows;
    if (has_header)
      rows.emplace_back(has_labels && separator_.find_first_not_of(' ') != std::string::npos ? 1
                                                                                             : 0);
    for (std::size_t u = 0; u < n_; ++u) {
      if (has_header) rows[0].push_back(name(u));
      rows.push_back(has_labels ? TextRow{name(u)} : TextRow{});
      for (std::size_t v = 0; v < n_; ++v)
        rows.back().push_back(weight(u, v).empty() ? "0" : weight(u, v));
    }
    return saved(rows);
  }

  std::string as_adjacency_list() {
    add_lone_nodes(true);
    for (Link& edge : edges_) edge.weight = "1";
    const bool both_ways = chance(2);
    const bool has_colons = chance(3);
    if (has_colons) separator_ = " ";
    TextRows rows(n_);
    for (std::size_t u = 0; u < n_; ++u) {
      rows[u] = {name(u) + (has_colons ? ":" : "")};
      for (std::size_t v = both_ways ? 0 : u; v < n_; ++v) {
        if (!weight(u, v).empty()) rows[u].push_back(name(v));
      }
    }
    if (chance(2)) std::shuffle(rows.begin(), rows.end(), random_);
    return saved(rows);
  }

  std::string as_positions() {
    TextRows rows(n_);
    const bool has_names = chance(2);
    for (std::size_t v = 0; v < n_; ++v) {
      if (has_names) rows[v].push_back(name(v));
      for (int axis = 0; axis < 2; ++axis)
        rows[v].push_back(fmt::format("{}.{}1", below(500), 100 + below(900)));
    }
    return saved(rows);
  }

  // Empty if the text was read as this graph. Otherwise what was read, or the refusal.
  [[nodiscard]] std::string fault_in_reading(const std::string& text,
                                             const std::string& settings = "") const {
    std::vector<std::string> edges;
    for (const Link& edge : edges_) {
      const auto [low, high] = std::minmax({name(edge.from), name(edge.to)});
      edges.push_back(fmt::format("{}-{}:{}", low, high, edge.weight));
    }
    std::ranges::sort(edges);
    std::string fault;
    const std::string refusal = refusal_of([&] {
      const Instance instance = read(text, settings).instance;
      if (instance.weight_fault) throw InputError(*instance.weight_fault);
      if (edge_text(instance) != fmt::to_string(fmt::join(edges, " ")) ||
          instance.graph.node_count() != n_) {
        fault = fmt::format("MISREAD as {} nodes and {}", instance.graph.node_count(),
                            edge_text(instance));
      }
    });
    return refusal == "accepted" ? fault : refusal;
  }

  [[nodiscard]] const char* other_reading_of_plain() const {
    return other_reading(edge_rows(), separator_[0] != ' ');
  }

 private:
  struct Link {
    std::size_t from;
    std::size_t to;
    std::string weight;
  };

  [[nodiscard]] std::string name(std::size_t v) const {
    if (naming_ < 2) return std::to_string(v + naming_);
    return naming_ == 2 ? fmt::format("r{}", v)
                        : std::string{char('K' + v / 6), "aeiouy"[v % 6], 'x'};
  }

  [[nodiscard]] std::string weight(std::size_t u, std::size_t v) const {
    for (const Link& edge : edges_) {
      if (std::minmax(edge.from, edge.to) == std::minmax(u, v)) return edge.weight;
    }
    return "";
  }

  void add_lone_nodes(bool can_hold_them) { n_ += can_hold_them && chance(3) ? 1 + below(3) : 0; }

  [[nodiscard]] TextRows edge_rows() const {
    TextRows rows;
    for (const Link& edge : edges_) {
      rows.push_back({name(edge.from), name(edge.to)});
      if (is_weighted_) rows.back().push_back(edge.weight);
    }
    return rows;
  }

  std::string saved(const TextRows& rows) {
    const std::array titles = {"# made by hand, in 2024\n", "% a remark\n",
                               "The backbone of our campus network\n",
                               "Links; long, short, and broken, all of them\n\n", "Network\n\n"};
    std::string text = chance(2) ? titles[below(titles.size())] : "";
    // With a word or a cell for each column, a title is a header.
    for (const char mark : {' ', separator_[0]}) {
      if (std::ranges::count(text, mark) + 1 == std::ssize(rows.back())) text.clear();
    }
    const char* const line_end = chance(4) ? "\r\n" : "\n";
    for (const TextRow& row : rows)
      text += fmt::format("{}{}", fmt::join(row, separator_), line_end);
    return text;
  }

  std::mt19937_64 random_;
  std::size_t n_;
  std::size_t naming_;
  bool is_weighted_;
  std::vector<Link> edges_;
  std::string separator_;
};

template <class Check>
void for_random_graphs(std::uint64_t count, std::size_t most_nodes, Check check) {
  const char* const chosen = std::getenv("CONGEST_TEST_SEED");
  const std::uint64_t first =
      1'000'000 *
      static_cast<std::uint64_t>(parse_integer(chosen != nullptr ? chosen : "").value_or(0));
  for (std::uint64_t seed = first; seed < first + count; ++seed) {
    SavedGraph graph(seed, seed % 2 == 0 ? std::min<std::size_t>(most_nodes, 8) : most_nodes);
    check(graph);
  }
}

TEST_CASE("tables: a plain edge list is refused only if it is also a file of another kind") {
  const auto check = [](SavedGraph& graph) {
    const std::string text = graph.plain();
    const std::string fault = graph.fault_in_reading(text);
    const char* const other = graph.other_reading_of_plain();
    INFO(text, fault);
    CHECK(graph.fault_in_reading(graph.with_header()).empty());
    CHECK(fault.empty() == (other == nullptr));
    if (other == nullptr) return;
    check_says(fault, other);
    check_says(fault, "--format edgelist");
    CHECK(graph.fault_in_reading(text, "format=edgelist").empty());
  };
  for_random_graphs(600, 42, check);
  for_random_graphs(2000, 5, check);  // Only small files are often ambiguous.
}

TEST_CASE("tables: no sorted edge list on up to five nodes is refused") {
  for (const int first : {0, 1}) {
    for (unsigned chosen = 1; chosen < 1U << 10; ++chosen) {
      std::string text, edges;
      for (int u = first, bit = 0; u < first + 5; ++u) {
        for (int v = u + 1; v < first + 5; ++v) {
          if ((chosen >> bit++ & 1) == 0) continue;
          text += fmt::format("{} {}\n", u, v);
          edges += fmt::format("{}{}-{}:1", edges.empty() ? "" : " ", u, v);
        }
      }
      CHECK(outcome(text) == edges);
    }
  }
}

TEST_CASE("tables: a first row that counts the others is refused, unless it is in a cycle") {
  for (const char* text : {"3 2\n3 1\n2 1\n", "3 2\n2 1\n1 3\n", "3 2\n2 1\n1 0\n"}) {
    check_says(outcome(text), "--format counted; if each row is an edge, give --format edgelist");
    CHECK(read(text, "format=counted").instance.graph.edge_count() == 2);
    CHECK(read(text, "format=edgelist").instance.graph.edge_count() == 3);
  }
  check_says(outcome("3\na b 3\nb c 3\nc a 3\n"), "--format counted");
  check_says(outcome("3\n0 1 3\n1 2 3\n2 0 3\n"), "--format counted");
  CHECK(outcome("4 3\n3 2\n2 1\n1 4\n") == "1-2:1 1-4:1 2-3:1 3-4:1");
}

TEST_CASE("tables: other forms are read right, or refused with the format that reads them right") {
  using Form = std::pair<std::string, std::string (SavedGraph::*)()>;
  for (const Form& form :
       {Form{"counted", &SavedGraph::with_counts}, Form{"matrix", &SavedGraph::as_matrix},
        Form{"adjlist", &SavedGraph::as_adjacency_list}}) {
    int refused = 0;
    for_random_graphs(600, 42, [&](SavedGraph& graph) {
      const std::string text = (graph.*form.second)();
      const std::string fault = graph.fault_in_reading(text);
      if (fault.empty()) return;
      ++refused;
      const std::string second_fault = graph.fault_in_reading(text, "format=" + form.first);
      INFO(text, fault, "\n", second_fault);
      CHECK((fault.find("--format " + form.first) != std::string::npos && second_fault.empty()));
    });
    INFO(form.first);
    CHECK(refused < 100);
  }
}

TEST_CASE("tables: positions are no edges") {
  for_random_graphs(600, 42, [](SavedGraph& graph) {
    const std::string text = graph.as_positions();
    INFO(text);
    check_says(outcome(text), "positions");
  });
}

}  // namespace
}  // namespace congest::detail::inputs
