#include "topologies/formats/writers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <numeric>
#include <set>

#include "support/error.hpp"
#include "support/words.hpp"
#include "topologies/formats/decimal.hpp"

namespace congest::detail::formats {
namespace {

template <class... Values>
void put(std::string& out, fmt::format_string<Values...> format, Values&&... values) {
  fmt::format_to(std::back_inserter(out), format, std::forward<Values>(values)...);
}

std::string weight_text(const Instance& instance, Weight weight) {
  return decimal_text(weight, instance.weight_scale);
}

bool has_text_name(const Instance& instance, NodeIndex v) {
  return !instance.names.empty() && std::holds_alternative<std::string>(instance.names[v]);
}

std::size_t count_text_names(const Instance& instance) {
  return static_cast<std::size_t>(std::ranges::count_if(
      instance.names, [](const NodeName& name) { return name.index() == 1; }));
}

using Losses = std::initializer_list<std::pair<bool, const char*>>;

void note_losses(std::string_view format, Losses losses, Notes& notes) {
  std::string list;
  for (const auto& [is_lost, what] : losses) {
    if (is_lost) put(list, "{}{}", list.empty() ? "" : ", ", what);
  }
  if (!list.empty()) notes.push_back(fmt::format("{} cannot hold: {}; JSON can", format, list));
}

// For formats whose names are all text, or all numbers.
void require_distinct_text(const Instance& instance, std::string_view format) {
  const std::size_t texts = count_text_names(instance);
  if (texts == 0 || texts == instance.names.size()) return;
  std::set<std::string> seen;
  for (NodeIndex v = 0; v < instance.names.size(); ++v) {
    if (seen.insert(instance.label(v)).second) continue;
    throw InputError(
        fmt::format("{} cannot tell the number {} from the same text", format, instance.label(v)),
        "rename one of the two nodes, or write JSON");
  }
}

std::string json_name(const Instance& instance, NodeIndex v) {
  if (!has_text_name(instance, v)) return instance.label(v);
  std::string quoted = "\"";
  for (const char letter : instance.label(v)) {
    if (letter == '"' || letter == '\\') quoted += '\\';
    if (static_cast<unsigned char>(letter) < ' ') {
      put(quoted, "\\u{:04x}", static_cast<int>(letter));
    } else {
      quoted += letter;
    }
  }
  return quoted + '"';
}

template <class Items, class Text>
std::string json_list(const Items& items, Text text_of) {
  std::string list = "[";
  for (const auto& item : items) list += (list.size() > 1 ? ", " : "") + text_of(item);
  return list + ']';
}

// The terminals, pairs and groups that there are, as keys and JSON text.
std::vector<std::pair<const char*, std::string>> json_demands(const Instance& instance) {
  const auto nodes = [&](const std::vector<NodeIndex>& list) {
    return json_list(list, [&](NodeIndex v) { return json_name(instance, v); });
  };
  std::vector<std::pair<const char*, std::string>> demands = {
      {"terminals", nodes(instance.terminals)},
      {"pairs",
       json_list(instance.pairs, [&](Pair pair) { return nodes({pair.source, pair.target}); })},
      {"groups", json_list(instance.groups, nodes)}};
  std::erase_if(demands, [](const auto& demand) { return demand.second == "[]"; });
  return demands;
}

std::string xml_text(std::string_view text, bool in_attribute = true) {
  std::string escaped;
  for (const char letter : text) {
    const bool is_control = static_cast<unsigned char>(letter) < ' ';
    if (is_control && letter != '\t' && letter != '\n' && letter != '\r') {
      throw InputError("XML cannot hold the control character in " + shown(text),
                       "rename the node, or write JSON");
    }
    if (is_control || letter == '&' || letter == '<' || letter == '>' ||
        (in_attribute && letter == '"')) {
      put(escaped, "&#{};", static_cast<int>(letter));
    } else {
      escaped += letter;
    }
  }
  return escaped;
}

// Integer names that are 1 to n in any order stay. The bounds depend on the first node, though.
std::vector<std::int64_t> stp_numbers(const Instance& instance, Notes& notes) {
  std::vector<std::int64_t> numbers(instance.graph.node_count());
  std::iota(numbers.begin(), numbers.end(), 1);
  std::vector<std::int64_t> names;
  for (const NodeName& name : instance.names) {
    const auto* number = std::get_if<std::int64_t>(&name);
    names.push_back(number != nullptr ? *number : 0);
  }
  if (names.empty() || names == numbers) return numbers;
  const bool can_stay =
      instance.child_bounds.empty() && instance.node_weights.empty() &&
      std::ranges::all_of(names, [&](auto name) { return name >= 1 && name <= std::ssize(names); });
  note_losses(
      "STP",
      {{true, can_stay ? "the nodes' order" : "node names, so the nodes are numbered from 1"}},
      notes);
  return can_stay ? names : numbers;
}

void put_stp_demands(std::string& out, const Instance& instance,
                     const std::vector<std::int64_t>& number) {
  put(out, "SECTION Terminals\nTerminals {}\n",
      instance.terminals.size() + 2 * instance.pairs.size() + instance.groups.size());
  if (instance.root) put(out, "Root {}\n", number[*instance.root]);
  for (const NodeIndex v : instance.terminals) put(out, "T {}\n", number[v]);
  for (const auto [s, t] : instance.pairs) put(out, "TP {} {}\n", number[s], number[t]);
  for (std::size_t group = 0; group < instance.groups.size(); ++group) {
    for (const NodeIndex v : instance.groups[group]) put(out, "TG {} {}\n", number[v], group + 1);
  }
  out += "END\n\n";
}

void put_stp_bounds(std::string& out, const Instance& instance, Notes& notes) {
  const NodeIndex n = instance.graph.node_count();
  bool loses_bound = false;
  out += "SECTION MaximumDegrees\n";
  for (NodeIndex v = 0; v < n; ++v) {
    const bool has_parent = !instance.graph.directed() && v != instance.root_or_default();
    const std::uint64_t degree = std::uint64_t{instance.child_bounds[v]} + (has_parent ? 1 : 0);
    loses_bound = loses_bound || (degree >= n && instance.child_bounds[v] != kAnyChildren);
    put(out, "MD {}\n", std::min<std::uint64_t>(degree, n));
  }
  out += "END\n\n";
  note_losses("STP", {{loses_bound, "degree bounds that are too high to bind"}}, notes);
}

std::string csv_name(const Instance& instance, NodeIndex v) {
  std::string name = instance.label(v);
  if (!has_text_name(instance, v)) return name;
  std::string quoted = could_be_formula(name) && !parse_plain_integer(name) ? "\"'" : "\"";
  for (const char letter : name) quoted.append(letter == '"' ? 2 : 1, letter);
  return quoted + '"';
}

void note_csv_losses(const Instance& instance, Notes& notes) {
  const Graph& graph = instance.graph;
  NodeIndex seen = 0;
  bool reorders = false;
  for (const Edge& edge : graph.edges()) {
    for (const NodeIndex v : {edge.from, edge.to}) {
      reorders = reorders || v > seen;
      if (v == seen) ++seen;
    }
  }
  bool has_isolated = false, all_numbers = true, has_odd_name = false;
  for (NodeIndex v = 0; v < graph.node_count(); ++v) {
    has_isolated = has_isolated || (graph.arcs(v).empty() && graph.arcs_into(v).empty());
    const std::string name = instance.label(v);
    all_numbers = all_numbers && parse_plain_integer(name);
    has_odd_name = has_odd_name || name.empty() ||
                   name.find_first_of(std::string_view("\r\0", 2)) != std::string::npos;
  }
  const bool retypes = count_text_names(instance) != (all_numbers ? 0 : graph.node_count());
  note_losses("CSV",
              {{!instance.terminals.empty(), "terminals"},
               {instance.root.has_value(), "the root"},
               {!instance.pairs.empty(), "pairs"},
               {!instance.groups.empty(), "groups"},
               {!instance.node_weights.empty(), "node weights"},
               {!instance.child_bounds.empty(), "degree bounds"},
               {!instance.coordinates.empty(), "coordinates"},
               {has_isolated, "nodes without edges"},
               {reorders, "the nodes' order"},
               {retypes, "whether a name is a number or text"},
               {has_odd_name, "names that are empty or have control characters"}},
              notes);
}

}  // namespace

std::string write_stp(const Instance& instance, Notes& notes) {
  const Graph& graph = instance.graph;
  const std::vector<std::int64_t> number = stp_numbers(instance, notes);
  std::string out = "33D32945 STP File, STP Format Version 1.0\n\nSECTION Graph\n";
  put(out, "Nodes {}\n{} {}\n", graph.node_count(), graph.directed() ? "Arcs" : "Edges",
      graph.edge_count());
  for (const auto& [from, to, weight] : graph.edges()) {
    put(out, "{} {} {} {}\n", graph.directed() ? 'A' : 'E', number[from], number[to],
        weight_text(instance, weight));
  }
  out += "END\n\n";
  put_stp_demands(out, instance, number);
  if (!instance.child_bounds.empty()) put_stp_bounds(out, instance, notes);
  if (!instance.node_weights.empty()) {
    out += "SECTION NodeWeights\n";
    for (const Weight weight : instance.node_weights)
      put(out, "NW {}\n", weight_text(instance, weight));
    out += "END\n\n";
  }
  if (!instance.coordinates.empty()) {
    out += "SECTION Coordinates\n";
    for (NodeIndex v = 0; v < graph.node_count(); ++v) {
      put(out, "DD {} {} {}\n", number[v], instance.coordinates[v].x, instance.coordinates[v].y);
    }
    out += "END\n\n";
  }
  return out + "EOF\n";
}

std::string write_json(const Instance& instance, Notes& /*notes*/) {
  const Graph& graph = instance.graph;
  auto demands = json_demands(instance);
  if (instance.root) demands.emplace_back("root", json_name(instance, *instance.root));
  std::string out;
  put(out, "{{\n  \"directed\": {},\n  \"multigraph\": false,\n  \"graph\": {{", graph.directed());
  for (const auto& [key, text] : demands)
    put(out, "{}\"{}\": {}", out.back() == '{' ? "" : ", ", key, text);
  out += "},\n  \"nodes\": [";
  for (NodeIndex v = 0; v < graph.node_count(); ++v) {
    put(out, "{}\n    {{\"id\": {}", v == 0 ? "" : ",", json_name(instance, v));
    if (!instance.node_weights.empty())
      put(out, ", \"weight\": {}", weight_text(instance, instance.node_weights[v]));
    if (instance.max_children(v) != kAnyChildren)
      put(out, ", \"max_children\": {}", instance.max_children(v));
    if (!instance.coordinates.empty())
      put(out, ", \"pos\": [{}, {}]", instance.coordinates[v].x, instance.coordinates[v].y);
    out += '}';
  }
  out += "\n  ],\n  \"links\": [";
  for (const auto& [from, to, weight] : graph.edges()) {
    put(out, "{}\n    {{\"source\": {}, \"target\": {}, \"weight\": {}}}",
        out.back() == '[' ? "" : ",", json_name(instance, from), json_name(instance, to),
        weight_text(instance, weight));
  }
  return out + "\n  ]\n}\n";
}

std::string write_graphml(const Instance& instance, Notes& notes) {
  require_distinct_text(instance, "GraphML");
  const Graph& graph = instance.graph;
  const std::size_t texts = count_text_names(instance);
  note_losses("GraphML",
              {{texts != 0 && texts != graph.node_count(), "whether a name is a number or text"}},
              notes);
  auto demands = json_demands(instance);
  if (instance.root) demands.emplace_back("root", instance.label(*instance.root));
  if (texts == 0) demands.emplace_back("id_type", "integer");

  std::string out =
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
      "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n";
  const auto declare = [&](std::string_view id, const char* domain, const char* type) {
    put(out, "  <key id=\"{}\" for=\"{}\" attr.name=\"{}\" attr.type=\"{}\"/>\n", id, domain,
        id == "node_weight" ? "weight" : id, type);
  };
  const char* const weight_type = instance.weight_scale == 1 ? "long" : "double";
  for (const auto& demand : demands) declare(demand.first, "graph", "string");
  if (!instance.node_weights.empty()) declare("node_weight", "node", weight_type);
  if (!instance.child_bounds.empty()) declare("max_children", "node", "long");
  if (!instance.coordinates.empty()) {
    for (const char* axis : {"x", "y"}) declare(axis, "node", "double");
  }
  declare("weight", "edge", weight_type);
  put(out, "  <graph edgedefault=\"{}\">\n", graph.directed() ? "directed" : "undirected");
  const auto data = [](const char* key, const auto& value) {
    return fmt::format("<data key=\"{}\">{}</data>", key, value);
  };
  for (const auto& [key, text] : demands) put(out, "    {}\n", data(key, xml_text(text, false)));
  for (NodeIndex v = 0; v < graph.node_count(); ++v) {
    put(out, "    <node id=\"{}\">", xml_text(instance.label(v)));
    if (!instance.node_weights.empty())
      out += data("node_weight", weight_text(instance, instance.node_weights[v]));
    if (instance.max_children(v) != kAnyChildren)
      out += data("max_children", instance.max_children(v));
    if (!instance.coordinates.empty())
      out += data("x", instance.coordinates[v].x) + data("y", instance.coordinates[v].y);
    out += "</node>\n";
  }
  for (const auto& [from, to, weight] : graph.edges()) {
    put(out, "    <edge source=\"{}\" target=\"{}\">{}</edge>\n", xml_text(instance.label(from)),
        xml_text(instance.label(to)), data("weight", weight_text(instance, weight)));
  }
  return out + "  </graph>\n</graphml>\n";
}

std::string write_csv(const Instance& instance, Notes& notes) {
  require_distinct_text(instance, "CSV");
  note_csv_losses(instance, notes);
  const bool directed = instance.graph.directed();
  std::string out = directed ? "source,target,weight,type\n" : "source,target,weight\n";
  for (const auto& [from, to, weight] : instance.graph.edges()) {
    put(out, "{},{},{}{}\n", csv_name(instance, from), csv_name(instance, to),
        weight_text(instance, weight), directed ? ",Directed" : "");
  }
  return out;
}

std::string write_dot(const Instance& instance, Notes& notes) {
  const Graph& graph = instance.graph;
  notes.emplace_back("DOT is for drawing, and congest does not read it");
  note_losses("DOT",
              {{!instance.pairs.empty(), "pairs"},
               {!instance.groups.empty(), "groups"},
               {!instance.node_weights.empty(), "node weights"},
               {!instance.child_bounds.empty(), "degree bounds"}},
              notes);
  std::vector<bool> is_terminal(graph.node_count(), false);
  for (const NodeIndex v : instance.terminals) is_terminal[v] = true;
  std::string out = graph.directed() ? "digraph {\n" : "graph {\n";
  for (NodeIndex v = 0; v < graph.node_count(); ++v) {
    put(out, "  {} [label=\"", v + 1);
    for (const char letter : instance.label(v)) {
      if (letter == '"' || letter == '\\') out += '\\';
      out += letter == '&' ? "&amp;" : letter == '\n' ? "\\n" : std::string(1, letter);
    }
    put(out, "\"{}{}", is_terminal[v] ? ", shape=box" : "",
        instance.root == v ? ", peripheries=2" : "");
    if (!instance.coordinates.empty())
      put(out, ", pos=\"{},{}\"", instance.coordinates[v].x, instance.coordinates[v].y);
    out += "];\n";
  }
  for (const auto& [from, to, weight] : graph.edges()) {
    put(out, "  {} {} {} [label=\"{}\"];\n", from + 1, graph.directed() ? "->" : "--", to + 1,
        weight_text(instance, weight));
  }
  return out + "}\n";
}

}  // namespace congest::detail::formats
