// Brings an instance into the form of a problem. What the problem does not use is removed, so that
// posing the result again, for an oracle, asks the same question.

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "support/error.hpp"
#include "support/words.hpp"
#include "topologies/load.hpp"
#include "topologies/reshape.hpp"

namespace congest::detail {
namespace {

std::string node_text(const Instance& instance, NodeIndex v) { return shown(instance.label(v)); }

void symmetrize(Instance& instance, Notes& notes) {
  if (!instance.graph.directed()) return;
  std::vector<Edge> edges = instance.graph.edges();
  const NodeIndex n = instance.graph.node_count();
  const Merges merges = merge_parallel_edges(n, edges, Direction::undirected);
  notes.push_back(fmt::format("symmetrized the directed graph: {} became {}",
                              counted(instance.graph.edge_count(), "arc"),
                              counted(edges.size(), "edge")));
  if (merges.unequal > 0) notes.back() += ", each with the lighter of its two weights";
  instance.graph = Graph(n, std::move(edges));
}

void give_both_directions(Instance& instance, Notes& notes) {
  if (instance.graph.directed()) return;
  if (instance.graph.total_weight() > kMaxTotalWeight / 2) {
    throw InputError("with an arc in each direction, the total weight overflows the limit of 2^58",
                     "divide the weights by a common factor");
  }
  instance.graph = with_both_directions(instance.graph);
  notes.emplace_back("each undirected edge became an arc in each direction");
}

void drop_node_weights(Instance& instance, Notes& notes) {
  if (std::ranges::any_of(instance.node_weights, [](Weight weight) { return weight != 0; })) {
    notes.emplace_back("ignored the node weights, since this problem weighs only edges");
  }
  instance.node_weights.clear();
}

void drop_child_bounds(Instance& instance, Notes& notes) {
  if (std::ranges::any_of(instance.child_bounds, [](auto most) { return most != kAnyChildren; })) {
    notes.emplace_back("ignored the degree bounds, since this problem has none");
  }
  instance.child_bounds.clear();
}

void make_network(Instance& instance, Notes& notes) {
  symmetrize(instance, notes);
  drop_node_weights(instance, notes);
  drop_child_bounds(instance, notes);
  instance.groups.clear();
}

void take_terminals_from_pairs(Instance& instance) {
  instance.terminals.clear();
  for (const auto [source, target] : instance.pairs) {
    instance.terminals.insert(instance.terminals.end(), {source, target});
  }
  drop_repeats(instance.terminals, instance.graph.node_count());
}

// For the problems that know terminals but no pairs.
void require_terminals(Instance& instance, Notes& notes) {
  if (instance.terminals.empty() && !instance.pairs.empty()) {
    take_terminals_from_pairs(instance);
    notes.push_back("the terminals are the ends of the " + counted(instance.pairs.size(), "pair"));
  }
  instance.pairs.clear();
  if (instance.terminals.empty()) {
    throw InputError("the instance has no terminals",
                     "give --terminals COUNT or --terminal-nodes A,B,C (in a spec, terminals)");
  }
}

bool root_is_terminal(const Instance& instance) {
  return std::ranges::count(instance.terminals, instance.root_or_default()) > 0;
}

void require_pairs(Instance& instance, Notes& notes) {
  if (!instance.pairs.empty()) return take_terminals_from_pairs(instance);
  if (instance.terminals.empty()) {
    throw InputError("the instance has neither pairs nor terminals",
                     "give --pairs COUNT or --terminals COUNT (in a spec, pairs or terminals)");
  }
  // An undirected Steiner tree need not reach a root that is no terminal.
  const bool from_root = instance.graph.directed() || root_is_terminal(instance);
  const NodeIndex hub = from_root ? instance.root_or_default() : instance.terminals.front();
  for (const NodeIndex terminal : instance.terminals) {
    if (terminal != hub) instance.pairs.push_back({hub, terminal});
  }
  if (instance.pairs.empty()) return;
  take_terminals_from_pairs(instance);
  notes.emplace_back(
      "there are no pairs, so the root or the first terminal is paired with each other terminal");
}

void require_connected(const Instance& instance) {
  const Components parts = components(instance.graph);
  if (parts.count <= 1) return;
  const auto apart = std::ranges::find(parts.of_node, 1U) - parts.of_node.begin();
  throw InputError(
      fmt::format("the graph is disconnected: it has {} components, and no path joins {} and {}",
                  parts.count, node_text(instance, 0),
                  node_text(instance, static_cast<NodeIndex>(apart))),
      "give --largest-component (in a spec, largest_component: true)");
}

void keep_terminal_components(Instance& instance, const std::vector<Pair>& joined, Notes& notes) {
  const Components parts = components(instance.graph);
  for (const auto [source, target] : joined) {
    if (parts.of_node[source] == parts.of_node[target]) continue;
    throw InputError(fmt::format("terminals {} and {} are cut off from each other",
                                 node_text(instance, source), node_text(instance, target)),
                     "choose terminals in one component, or add an edge between the two");
  }
  std::vector<bool> kept(parts.count, false);
  for (const NodeIndex terminal : instance.terminals) kept[parts.of_node[terminal]] = true;
  const auto dropped = static_cast<std::size_t>(std::count(kept.begin(), kept.end(), false));
  if (dropped == 0) return;
  if (instance.root && !kept[parts.of_node[*instance.root]]) {
    throw InputError(fmt::format("the root {} is cut off from the terminals",
                                 node_text(instance, *instance.root)),
                     "choose a root in their component with --root");
  }
  const NodeIndex before = instance.graph.node_count();
  keep_components(instance, parts, kept);
  notes.push_back(fmt::format("dropped {} without a terminal, leaving {} of {} nodes",
                              counted(dropped, "component"), instance.graph.node_count(), before));
}

std::vector<Pair> pairs_from(NodeIndex hub, const std::vector<NodeIndex>& terminals) {
  std::vector<Pair> pairs;
  pairs.reserve(terminals.size());
  for (const NodeIndex terminal : terminals) pairs.push_back({hub, terminal});
  return pairs;
}

std::vector<bool> reachable_from(const Graph& graph, NodeIndex start, bool backwards) {
  std::vector<bool> reached(graph.node_count(), false);
  reached[start] = true;
  for (std::vector<NodeIndex> stack{start}; !stack.empty();) {
    const NodeIndex v = stack.back();
    stack.pop_back();
    for (const Arc& arc : backwards ? graph.arcs_into(v) : graph.arcs(v)) {
      if (!reached[arc.neighbour]) stack.push_back(arc.neighbour);
      reached[arc.neighbour] = true;
    }
  }
  return reached;
}

void require_paths(const Instance& instance, NodeIndex hub, const std::vector<NodeIndex>& others,
                   bool towards_hub = false) {
  const std::vector<bool> reached = reachable_from(instance.graph, hub, towards_hub);
  for (const NodeIndex other : others) {
    if (reached[other]) continue;
    throw InputError(fmt::format("no directed path leads from {} to {}",
                                 node_text(instance, towards_hub ? other : hub),
                                 node_text(instance, towards_hub ? hub : other)),
                     "check the arcs' directions, or choose other terminals");
  }
}

void pose_directed(Instance& instance, Problem problem, Notes& notes) {
  if (problem == Problem::directed_network) {
    require_pairs(instance, notes);
  } else {
    require_terminals(instance, notes);
  }
  if (problem != Problem::degree_bounded_tree) drop_child_bounds(instance, notes);
  instance.groups.clear();
  give_both_directions(instance, notes);
  if (problem == Problem::degree_bounded_tree) {
    require_paths(instance, instance.root_or_default(), instance.terminals);
  } else if (problem == Problem::strongly_connected) {
    require_paths(instance, instance.terminals.front(), instance.terminals);
    require_paths(instance, instance.terminals.front(), instance.terminals, true);
  } else {
    std::map<NodeIndex, std::vector<NodeIndex>> targets;
    for (const Pair& pair : instance.pairs) targets[pair.source].push_back(pair.target);
    for (const auto& [source, others] : targets) require_paths(instance, source, others);
  }
}

void pose_group_tree(Instance& instance, Notes& notes) {
  symmetrize(instance, notes);
  const Graph& graph = instance.graph;
  if (const NodeIndex count = components(graph).count;
      count != 1 || graph.edge_count() + 1 != graph.node_count()) {
    throw InputError(fmt::format("the graph is not a tree: it has {}, {} and {}",
                                 counted(graph.node_count(), "node"),
                                 counted(graph.edge_count(), "edge"), counted(count, "component")),
                     "group Steiner trees are solved on trees only, such as group-tree:n=100");
  }
  instance.root = instance.root_or_default();
  if (instance.groups.empty()) {
    if (instance.terminals.empty()) {
      throw InputError("the instance has no groups",
                       "list them in the file (groups in JSON, TG in STP), or give --terminals");
    }
    for (const NodeIndex terminal : instance.terminals) instance.groups.push_back({terminal});
    notes.emplace_back("each terminal is a group of its own");
  }
  instance.pairs.clear();
}

void pose_forest_sources(Instance& instance, Notes& notes) {
  if (instance.terminals.empty() && instance.pairs.empty()) {
    instance.terminals = {instance.root_or_default()};
    notes.emplace_back("there are no terminals, so the root is the only source");
  }
  require_terminals(instance, notes);
}

}  // namespace

Instance pose(Instance instance, Problem problem, Notes& notes) {
  if (instance.graph.node_count() == 0) throw InputError("the graph has no nodes", "");
  switch (problem) {
    case Problem::custom:
      symmetrize(instance, notes);
      require_connected(instance);
      break;
    case Problem::shortest_path_forest:
      pose_forest_sources(instance, notes);
      [[fallthrough]];
    case Problem::gossip:
    case Problem::leader:
    case Problem::bfs_tree:
    case Problem::spanning_tree:
      make_network(instance, notes);
      require_connected(instance);
      break;
    case Problem::steiner_tree:
      require_terminals(instance, notes);
      make_network(instance, notes);
      keep_terminal_components(instance, pairs_from(instance.terminals[0], instance.terminals),
                               notes);
      if (!root_is_terminal(instance)) {
        notes.emplace_back("the root is no terminal, so the tree need not reach it");
      }
      break;
    case Problem::steiner_forest:
      make_network(instance, notes);
      require_pairs(instance, notes);
      keep_terminal_components(instance, instance.pairs, notes);
      break;
    case Problem::strongly_connected:
    case Problem::directed_network:
    case Problem::degree_bounded_tree:
      pose_directed(instance, problem, notes);
      break;
    case Problem::group_tree:
      pose_group_tree(instance, notes);
      break;
  }
  instance.root = instance.root_or_default();
  return instance;
}

}  // namespace congest::detail
