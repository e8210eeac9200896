#include <congest/topologies/loading/demands.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include <congest/support/error.hpp>
#include <congest/support/formulas_in_n.hpp>
#include <congest/support/random.hpp>
#include <congest/support/words.hpp>
#include <congest/topologies/loading/ignored.hpp>
#include <congest/topologies/loading/node_finder.hpp>
#include <congest/topologies/loading/placement.hpp>
#include <congest/topologies/loading/reshape.hpp>

namespace congest::detail {
namespace {

// Options may have been set from a number as well as parsed from text.
std::string option_text(const Parameters& options, std::string_view name) {
  return to_text(options.values().find(name)->second);
}

// Returns the nodes that the user named.
std::vector<NodeIndex> apply_named_nodes(Loaded& loaded, const Parameters& options, Notes& notes) {
  std::vector<NodeIndex> named;
  if (!options.has("terminal_nodes") && !options.has("pair_nodes") && !options.has("root")) {
    return named;
  }
  const NodeFinder finder(loaded.instance, loaded.labels, options.has("node_names"));
  Instance& instance = loaded.instance;
  const bool has_own = !instance.terminals.empty() || !instance.pairs.empty();
  if (options.has("terminal_nodes")) {
    named = finder.find_all(option_text(options, "terminal_nodes"), "terminal");
    if (named.empty()) throw InputError("terminal_nodes names no node", "give names such as 1,5,9");
    if (const std::size_t repeats = drop_repeats(named, instance.graph.node_count())) {
      notes.push_back("ignored " + counted(repeats, "repeated terminal"));
    }
    if (has_own)
      notes.emplace_back("the named terminals replace the file's own terminals and pairs");
    instance.terminals = named;
    instance.pairs.clear();
  }
  if (options.has("pair_nodes")) {
    const std::vector<NodeIndex> ends = finder.find_all(option_text(options, "pair_nodes"), "node");
    if (ends.empty() || ends.size() % 2 != 0) {
      throw InputError("pair_nodes names " + counted(ends.size(), "node"),
                       "give two nodes for each pair, such as 1,5,2,9");
    }
    if (named.empty() && has_own)
      notes.emplace_back("the named pairs replace the file's own terminals and pairs");
    instance.terminals = named;
    instance.pairs.clear();
    for (std::size_t i = 0; i < ends.size(); i += 2) {
      instance.pairs.push_back({ends[i], ends[i + 1]});
    }
    named.insert(named.end(), ends.begin(), ends.end());
  }
  if (options.has("root")) {
    instance.root = named.emplace_back(finder.find(option_text(options, "root"), "root"));
  }
  return named;
}

// Demands in other components set `demand_fault`, so that only a run that uses them is refused.
void keep_largest_with_demands(Instance& instance, const std::vector<NodeIndex>& named,
                               Notes& notes) {
  const Components parts = components(instance.graph);
  const NodeIndex largest = largest_component(parts);
  const auto is_outside = [&](NodeIndex v) { return parts.of_node[v] != largest; };
  const auto outside = [&](std::string_view what, NodeIndex v, std::string_view remedy) {
    return InputError(
        fmt::format("{} {} is outside the largest component", what, shown(instance.label(v))),
        fmt::format("{}, or leave out --largest-component", remedy));
  };
  for (const NodeIndex v : named) {
    if (is_outside(v)) throw outside("node", v, "name another node");
  }
  if (instance.root && is_outside(*instance.root)) {
    throw outside("the root", *instance.root, "name another with --root");
  }
  for (const std::vector<NodeIndex>& group : instance.groups) {
    if (group.empty() || !std::ranges::all_of(group, is_outside)) continue;
    instance.demand_fault = outside("the group of node", group[0], "give --ignore groups");
    ++instance.changes.groups_dropped;
  }
  for (const auto [source, target] : instance.pairs) {
    if (!is_outside(source) && !is_outside(target)) continue;
    instance.demand_fault = outside("a pair's end", is_outside(source) ? source : target,
                                    "name the pairs with --pair-nodes, or give --ignore pairs");
  }
  if (const auto lost = std::ranges::find_if(instance.terminals, is_outside);
      lost != instance.terminals.end()) {
    instance.demand_fault =
        outside("the terminal", *lost,
                "name the terminals with --terminal-nodes, or give --ignore terminals");
  }
  const std::size_t before = count_demands_of(instance);
  keep_largest_component(instance, notes);
  instance.changes.demands_dropped += before - count_demands_of(instance);
}

// Random demands lie in one component, so that they can be joined: the root's, else the largest.
std::vector<NodeIndex> candidate_nodes(const Instance& instance, Notes& notes) {
  const Components parts = components(instance.graph);
  const NodeIndex part = instance.root ? parts.of_node[*instance.root] : largest_component(parts);
  std::vector<NodeIndex> nodes;
  for (NodeIndex v = 0; v < parts.of_node.size(); ++v) {
    if (parts.of_node[v] == part) nodes.push_back(v);
  }
  if (parts.count > 1) {
    notes.push_back(fmt::format("random terminals come from the {} component, which has {}",
                                instance.root ? "root's" : "largest",
                                counted(nodes.size(), "node")));
  }
  return nodes;
}

// All come from one shuffle, so that a larger draw extends a smaller one.
std::vector<NodeIndex> draw_nodes(const Graph& graph, std::vector<NodeIndex> nodes,
                                  const Parameters& options, std::string_view option,
                                  std::uint64_t each, std::uint64_t seed) {
  const std::uint64_t most = nodes.size() / each;
  const std::uint64_t count = options.parsed<Amount>(option).of(most);
  if (count > most) {
    throw InputError(fmt::format("cannot choose {} {} among {}", count, option,
                                 counted(nodes.size(), "connected node")),
                     fmt::format("ask for at most {}, or use a larger graph", most));
  }
  Random random(derive_seed(seed, option));
  if (options.has("placement") && !options.is("placement", "random")) {
    random.shuffle(nodes);
    return options.is("placement", "farthest") ? farthest_nodes(graph, nodes, count * each)
                                               : clustered_nodes(graph, nodes, count * each);
  }
  for (std::size_t i = 0; i < count * each; ++i) {
    std::swap(nodes[i], nodes[i + random.below(nodes.size() - i)]);
  }
  return {nodes.data(), nodes.data() + count * each};
}

void draw_demands(Instance& instance, const Parameters& options, std::uint64_t seed, Notes& notes) {
  const bool terminals = options.has("terminals");
  const bool pairs = options.has("pairs");
  if (terminals && pairs) {
    notes.emplace_back(
        "tree algorithms connect the terminals and forest algorithms connect the pairs, so their "
        "optima differ");
  }
  if (!terminals && !pairs) return;
  const std::vector<NodeIndex> nodes = candidate_nodes(instance, notes);
  const Graph& graph = instance.graph;
  const Parameters counts = resolve_formulas(options, instance_options(), graph.node_count());
  if (terminals) instance.terminals = draw_nodes(graph, nodes, counts, "terminals", 1, seed);
  if (!pairs) return;
  const std::vector<NodeIndex> ends = draw_nodes(graph, nodes, counts, "pairs", 2, seed);
  for (std::size_t i = 0; i < ends.size(); i += 2) instance.pairs.push_back({ends[i], ends[i + 1]});
}

void turn_degrees_into_children(Instance& instance) {
  const NodeIndex root = instance.root_or_default();
  for (NodeIndex v = 0; v < instance.child_bounds.size(); ++v) {
    std::uint32_t& bound = instance.child_bounds[v];
    if (v == root || bound == kAnyChildren) continue;
    if (bound == 0) {
      throw InputError(fmt::format("node {} has the degree bound 0", shown(instance.label(v))),
                       "give it a bound of at least 1, for the edge to its parent");
    }
    --bound;
  }
}

}  // namespace

std::uint64_t Amount::of(std::uint64_t whole) const {
  if (percent == 0) return count;
  return static_cast<std::uint64_t>(
      std::max(1.0, std::round(percent * static_cast<double>(whole) / 100)));
}

Amount Amount::parse(std::string_view text, std::string_view things) {
  if (text.ends_with('%')) {
    const auto share = parse_number(trimmed(text.substr(0, text.size() - 1)));
    if (share && *share > 0 && *share <= 100) return {.percent = *share};
  } else if (const auto number = parse_count(trimmed(text)); number && *number >= 1) {
    return {.count = static_cast<std::uint64_t>(*number)};
  }
  throw InputError(fmt::format("{} is not a number of {}", shown(text), things),
                   "give a count from 1, such as 8, or a share up to 100%, such as 10%");
}

OptionFaults clashing_demands(const Instance& instance, const Parameters& options) {
  OptionFaults faults;
  const auto clash = [&](const std::string& option, std::size_t count, const std::string& own) {
    if (!options.has(option) || count == 0) return;
    faults.emplace(
        option,
        InputError(fmt::format("--{} asks for random {}, but the graph has {} of its own", option,
                               option, counted(count, own)),
                   fmt::format("leave out --{} to use those, or add --ignore {}s to replace them",
                               option, own)));
  };
  clash("terminals", instance.pairs.size(), "pair");
  clash("terminals", instance.terminals.size(), "terminal");
  clash("pairs", instance.pairs.size(), "pair");
  return faults;
}

Instance choose_demands(Loaded loaded, const Parameters& options, std::uint64_t seed,
                        Notes& notes) {
  Instance& instance = loaded.instance;
  drop_ignored_demands(instance, options, notes);
  const std::vector<NodeIndex> named = apply_named_nodes(loaded, options, notes);
  throw_first(clashing_demands(instance, options));
  if (options.is_on("largest_component")) keep_largest_with_demands(instance, named, notes);
  draw_demands(instance, options, seed, notes);
  if (loaded.bounds_count_parent && !ignores(options, InputPart::degree_bounds))
    turn_degrees_into_children(instance);
  return std::move(instance);
}

}  // namespace congest::detail
