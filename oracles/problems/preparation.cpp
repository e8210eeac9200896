#include <congest/oracles/problems/preparation.hpp>

#include <fmt/format.h>

#include <algorithm>

#include <congest/oracles/common/forests.hpp>
#include <congest/support/error.hpp>
#include <congest/support/words.hpp>
#include <congest/topologies/loading/reshape.hpp>

namespace congest::detail {
namespace {

std::string node_text(const Instance& instance, NodeIndex v) { return shown(instance.label(v)); }

void take_terminals_from_pairs(Instance& instance) {
  instance.terminals = end_nodes(instance.pairs);
  drop_repeats(instance.terminals, instance.graph.node_count());
}

// Sets weight_fault if merging arcs into edges changes distances. An unweighted digraph is read as
// an undirected network whose links were listed in an arbitrary direction.
void check_merged_arcs(Instance& instance, const ProtocolInputs& inputs) {
  const Graph& graph = instance.graph;
  const auto is_unit = [&](const Edge& arc) { return arc.weight == instance.weight_scale; };
  if (!graph.directed() || instance.weight_fault || std::ranges::all_of(graph.edges(), is_unit)) {
    return;
  }
  std::vector<EdgeIndex> arc_from(graph.node_count(), kNoEdge);
  for (NodeIndex v = 0; v < graph.node_count(); ++v) {
    for (const Arc arc : graph.arcs_into(v)) arc_from[arc.neighbour] = arc.edge;
    for (const auto [head, e] : graph.arcs(v)) {
      const EdgeIndex back = arc_from[head];
      const bool one_way = back == kNoEdge || graph.edge(back).to != v;
      // A protocol that declares the directions knows that such an arc leads one way.
      if (one_way ? inputs.directions : graph.weight(back) == graph.weight(e)) continue;
      instance.weight_fault.emplace(
          fmt::format(
              "this run uses the weights of an undirected graph, but the arc from {} to {} {}",
              node_text(instance, v), node_text(instance, head),
              one_way ? "has no opposite arc" : "and its opposite have different weights"),
          "give --undirected to let every arc run both ways at the lighter weight");
      return;
    }
  }
}

}  // namespace

void Preparation::symmetrize() {
  check_merged_arcs(instance, inputs);
  detail::symmetrize(instance, notes, inputs.directions);
}

void Preparation::make_network() {
  symmetrize();
  if (!inputs.node_weight) drop_node_weights(instance, notes);
  drop_child_bounds(instance, notes);
  drop_groups(instance, notes);
}

void Preparation::make_digraph() {
  if (instance.graph.directed()) return;
  if (instance.graph.total_weight() > kMaxTotalWeight / 2) {
    throw InputError("with an arc in each direction, the total weight overflows the limit of 2^58",
                     "divide the weights by a common factor");
  }
  direct_both_ways(instance);
  notes.emplace_back("each undirected edge became an arc in each direction");
}

void Preparation::refuse_node_weights() const {
  if (!has_node_weights(instance) && !instance.node_weight_fault) return;
  throw InputError("the graph has node weights, but this problem counts only edge weights",
                   "give --ignore node-weights, or use a solver that counts them, such as "
                   "dbdst-exact");
}

void Preparation::refuse_groups() const {
  if (instance.groups.empty()) return;
  throw InputError(fmt::format("the instance has {}, but this problem has no groups",
                               counted(instance.groups.size(), "group")),
                   "give --ignore groups, or solve the group Steiner tree with dbgst-exact");
}

void Preparation::require_terminals() {
  throw_if_set(instance.demand_fault);
  if (instance.terminals.empty() && !instance.pairs.empty()) {
    take_terminals_from_pairs(instance);
    notes.push_back("the terminals are the ends of the " + counted(instance.pairs.size(), "pair"));
  }
  instance.pairs.clear();
  if (instance.terminals.empty()) {
    throw InputError(
        "the instance has no terminals",
        "give --terminals COUNT or --terminal-nodes A,B,C (in a spec or Python, terminals or "
        "terminal_nodes)");
  }
}

void Preparation::require_pairs() {
  throw_if_set(instance.demand_fault);
  if (!instance.pairs.empty()) return take_terminals_from_pairs(instance);
  if (instance.terminals.empty()) {
    throw InputError("the instance has neither pairs nor terminals",
                     "give --pairs COUNT or --terminals COUNT (in a spec or Python, pairs or "
                     "terminals)");
  }
  // An undirected Steiner tree need not reach a root that is not a terminal.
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

void Preparation::require_connected() const {
  const Components parts = components(instance.graph);
  if (parts.count <= 1) return;
  const auto apart = std::ranges::find(parts.of_node, 1U) - parts.of_node.begin();
  throw InputError(
      fmt::format("the graph is disconnected: it has {} components, and no path joins {} and {}",
                  parts.count, node_text(instance, 0),
                  node_text(instance, static_cast<NodeIndex>(apart))),
      "give --largest-component (in a spec or Python, largest_component)");
}

void Preparation::keep_terminal_components(const std::vector<Pair>& joined) {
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
    throw InputError(fmt::format("the root {} is not in the component of any terminal",
                                 node_text(instance, *instance.root)),
                     "choose a root in a terminal's component with --root");
  }
  const NodeIndex before = instance.graph.node_count();
  keep_components(instance, parts, kept);
  notes.push_back(fmt::format("dropped {} without a terminal, leaving {} of {} nodes",
                              counted(dropped, "component"), instance.graph.node_count(), before));
}

void Preparation::require_paths(std::vector<Pair> pairs, Way way) const {
  const std::optional<Pair> missing = missing_path(instance.graph, std::move(pairs), way);
  if (!missing) return;
  throw InputError(
      fmt::format("no directed path leads from {} to {}", node_text(instance, missing->source),
                  node_text(instance, missing->target)),
      "check the arcs' directions, or choose other terminals");
}

void prepare_connected_network(Preparation& steps) {
  steps.make_network();
  steps.require_connected();
}

std::vector<Pair> pairs_from(NodeIndex hub, const std::vector<NodeIndex>& terminals) {
  return transformed(terminals, [&](NodeIndex terminal) { return Pair{hub, terminal}; });
}

bool root_is_terminal(const Instance& instance) {
  return std::ranges::count(instance.terminals, instance.root_or_default()) > 0;
}

bool has_child_bounds(const Instance& instance) {
  return std::ranges::any_of(instance.child_bounds, [](auto most) { return most != kAnyChildren; });
}

bool has_node_weights(const Instance& instance) {
  return std::ranges::any_of(instance.node_weights, [](Weight weight) { return weight != 0; });
}

bool asks_only_for_terminals(const Instance& instance) {
  return instance.pairs.empty() && instance.groups.empty() && !has_child_bounds(instance);
}

bool is_plain_steiner_instance(const Instance& instance) {
  return asks_only_for_terminals(instance) && !instance.graph.directed() &&
         !has_node_weights(instance);
}

bool arborescence_is_a_tree(const Instance& instance) {
  return instance.pairs.empty() && !instance.graph.directed() && !has_node_weights(instance) &&
         root_is_terminal(instance);
}

bool differs_from_input(const Instance& loaded) {
  const InputChanges& changes = loaded.changes;
  return changes.arcs_symmetrized + changes.node_weights_dropped + changes.degree_bounds_dropped +
             changes.groups_dropped + changes.demands_dropped >
         0;
}

Instance prepare_instance(Instance instance, const AnyProblem& problem, Notes& notes,
                          const ProtocolInputs& inputs) {
  if (instance.graph.node_count() == 0) throw InputError("the graph has no nodes", "");
  if (inputs.node_weight || problem->rules.paid_nodes != nullptr) {
    throw_if_set(instance.node_weight_fault);
  }
  // A user's protocol may read the terminals, though its problem does not need any.
  if (problem == Problem::custom) throw_if_set(instance.demand_fault);
  Preparation steps{instance, notes, inputs};
  if (problem->rules.prepare != nullptr) {
    problem->rules.prepare(steps);
  } else {
    problem->directed ? steps.make_digraph() : steps.symmetrize();
    if (problem->needs_terminals) steps.require_terminals();
    if (!problem->accepts_disconnected) steps.require_connected();
  }
  // Only protocols declare inputs. No message could reach a component without a terminal.
  if (inputs.directions && problem->directed && problem != Problem::custom) {
    steps.keep_terminal_components({});
  }
  if (inputs.node_weight && problem->rules.paid_nodes != nullptr) {
    instance.node_weights.resize(instance.graph.node_count());
  }
  if (problem->uses_weights) throw_if_set(instance.weight_fault);
  instance.root = instance.root_or_default();
  return instance;
}

}  // namespace congest::detail
