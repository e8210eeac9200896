#include <congest/topologies/loading/reshape.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include <congest/support/words.hpp>
#include <congest/topologies/inputs.hpp>

namespace congest::detail {
namespace {

void merge_values(Attributes& attributes, EdgeIndex kept, EdgeIndex repeat, bool repeat_is_lighter,
                  Merges& merges) {
  for (auto& [name, values] : attributes) {
    if (values.empty() || values[kept] == values[repeat]) continue;
    if (repeat_is_lighter) std::swap(values[kept], values[repeat]);
    if (values[repeat] == AttributeValue{}) continue;
    ++merges.lost_values;
    merges.unequal_attributes.insert(name);
  }
}

Attribute arcs_behind(const Graph& network, const Graph& digraph) {
  Attribute arcs(network.edge_count(), 0.0);
  std::vector<NodeIndex> head_of(network.node_count(), kNoNode);
  for (NodeIndex v = 0; v < network.node_count(); ++v) {
    for (const Arc& arc : digraph.arcs(v)) head_of[arc.neighbour] = v;
    for (const auto [neighbour, e] : network.arcs(v)) {
      if (head_of[neighbour] == v) std::get<double>(arcs[e]) += network.edge(e).from == v ? 1 : 2;
    }
  }
  return arcs;
}

void renumber_nodes(std::vector<NodeIndex>& nodes, const std::vector<NodeIndex>& new_index) {
  for (NodeIndex& v : nodes) v = new_index[v];
  std::erase(nodes, kNoNode);
}

}  // namespace

void renumber_demands(Instance& instance, const std::vector<NodeIndex>& new_index) {
  renumber_nodes(instance.terminals, new_index);
  for (auto& group : instance.groups) renumber_nodes(group, new_index);
  std::erase_if(instance.groups, [](const auto& group) { return group.empty(); });
  for (Pair& pair : instance.pairs) pair = {new_index[pair.source], new_index[pair.target]};
  std::erase_if(instance.pairs,
                [](Pair pair) { return pair.source == kNoNode || pair.target == kNoNode; });
  if (instance.root) instance.root = new_index[*instance.root];
  if (instance.root == kNoNode) instance.root.reset();
}

void replace_edges(Instance& instance, std::vector<Edge> edges) {
  instance.graph = Graph(instance.graph.node_count(), std::move(edges), instance.graph.direction());
}

void Merges::report_lost_values(Instance& instance, Notes& notes) const {
  if (lost_values == 0) return;
  instance.changes.attribute_values_dropped += lost_values;
  std::vector<std::string> names;
  names.reserve(unequal_attributes.size());
  for (const std::string& name : unequal_attributes) names.push_back(shown(name));
  notes.push_back(
      fmt::format("merged edges differed in {}; the values of the lightest edge were kept, or of "
                  "the first if they tied",
                  fmt::join(names, ", ")));
}

Merges merge_parallel_edges(NodeIndex node_count, std::vector<Edge>& edges, Direction direction,
                            Attributes& attributes) {
  const auto row_of = [&](const Edge& edge) {
    return direction == Direction::directed ? edge.from : std::min(edge.from, edge.to);
  };
  std::vector<std::uint32_t> starts(std::size_t{node_count} + 1, 0);
  for (const Edge& edge : edges) ++starts[row_of(edge)];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<Arc> rows(edges.size());
  for (auto e = static_cast<EdgeIndex>(edges.size()); e-- > 0;) {
    const NodeIndex row = row_of(edges[e]);
    rows[--starts[row]] = {edges[e].other(row), e};
  }

  Merges merges;
  std::vector<bool> stays(edges.size(), true);
  std::vector<Arc> first_arc_into(node_count, {kNoNode, kNoEdge});
  for (NodeIndex v = 0; v < node_count; ++v) {
    for (std::uint32_t at = starts[v]; at < starts[v + 1]; ++at) {
      Arc& first = first_arc_into[rows[at].neighbour];
      if (first.neighbour != v) {
        first = {v, rows[at].edge};
        continue;
      }
      Edge& kept = edges[first.edge];
      const Edge& repeat = edges[rows[at].edge];
      ++merges.count;
      merges.unequal += kept.weight == repeat.weight ? 0 : 1;
      merge_values(attributes, first.edge, rows[at].edge, repeat.weight < kept.weight, merges);
      kept.weight = std::min(kept.weight, repeat.weight);
      stays[rows[at].edge] = false;
    }
  }
  if (merges.count == 0) return merges;
  for (auto& [name, values] : attributes) keep_entries(values, stays);
  keep_entries(edges, stays);
  return merges;
}

void symmetrize(Instance& instance, Notes& notes, bool records_arcs) {
  const Graph& digraph = instance.graph;
  if (!digraph.directed()) return;
  std::vector<Edge> edges = digraph.edges();
  const Merges merges = merge_parallel_edges(digraph.node_count(), edges, Direction::undirected,
                                             instance.edge_attributes);
  notes.push_back(fmt::format("symmetrized the directed graph: {} became {}",
                              counted(digraph.edge_count(), "arc"), counted(edges.size(), "edge")));
  if (merges.unequal > 0) notes.back() += ", each with the lighter of its two weights";
  merges.report_lost_values(instance, notes);
  instance.changes.arcs_symmetrized += digraph.edge_count();
  Graph network(digraph.node_count(), std::move(edges));
  if (records_arcs) instance.edge_attributes[kArcsAttribute] = arcs_behind(network, digraph);
  instance.graph = std::move(network);
}

void direct_both_ways(Instance& instance) {
  const Graph& graph = instance.graph;
  std::vector<Edge> arcs;
  arcs.reserve(2 * graph.edges().size());
  for (const Edge& edge : graph.edges()) {
    arcs.push_back(edge);
    arcs.push_back({edge.to, edge.from, edge.weight});
  }
  instance.graph = Graph(graph.node_count(), std::move(arcs), Direction::directed);
  for (auto& [name, values] : instance.edge_attributes) {
    Attribute doubled;
    doubled.reserve(2 * values.size());
    for (const AttributeValue& value : values) doubled.insert(doubled.end(), 2, value);
    values = std::move(doubled);
  }
}

void keep_components(Instance& instance, const Components& parts, const std::vector<bool>& kept) {
  std::vector<bool> nodes(parts.of_node.size());
  for (NodeIndex v = 0; v < nodes.size(); ++v) nodes[v] = kept[parts.of_node[v]];
  keep_subgraph(instance, nodes, std::vector<bool>(instance.graph.edge_count(), true));
  instance.changes.components_dropped +=
      static_cast<std::uint64_t>(std::count(kept.begin(), kept.end(), false));
}

void keep_subgraph(Instance& instance, const std::vector<bool>& kept_nodes,
                   std::vector<bool> kept_edges) {
  const Graph& graph = instance.graph;
  std::vector<NodeIndex> new_index(graph.node_count(), kNoNode);
  std::vector<NodeName> names;
  for (NodeIndex v = 0; v < graph.node_count(); ++v) {
    if (!kept_nodes[v]) continue;
    new_index[v] = static_cast<NodeIndex>(names.size());
    names.push_back(instance.name(v));
  }
  std::vector<Edge> edges;
  for (EdgeIndex e = 0; e < graph.edge_count(); ++e) {
    const auto [from, to, weight] = graph.edge(e);
    kept_edges[e] = kept_edges[e] && kept_nodes[from] && kept_nodes[to];
    if (kept_edges[e]) edges.push_back({new_index[from], new_index[to], weight});
  }
  for (auto& [name, values] : instance.edge_attributes) keep_entries(values, kept_edges);
  for (auto& [name, values] : instance.node_attributes) keep_entries(values, kept_nodes);
  instance.graph = Graph(static_cast<NodeIndex>(names.size()), std::move(edges), graph.direction());
  instance.names = std::move(names);
  keep_entries(instance.node_weights, kept_nodes);
  keep_entries(instance.child_bounds, kept_nodes);
  keep_entries(instance.coordinates, kept_nodes);
  renumber_demands(instance, new_index);
}

void drop_node_weights(Instance& instance, Notes& notes) {
  const std::size_t count = std::erase_if(instance.node_weights, [](Weight w) { return w != 0; });
  if (count > 0) notes.push_back("ignored " + counted(count, "node weight"));
  instance.changes.node_weights_dropped += count;
  instance.changes.node_weights_rounded = 0;
  instance.node_weights.clear();
  instance.node_weight_fault.reset();
}

void drop_child_bounds(Instance& instance, Notes& notes) {
  std::erase(instance.child_bounds, kAnyChildren);
  const std::size_t count = instance.child_bounds.size();
  if (count > 0) notes.push_back("ignored " + counted(count, "degree bound"));
  instance.changes.degree_bounds_dropped += count;
  instance.child_bounds.clear();
}

void drop_groups(Instance& instance, Notes& notes) {
  if (!instance.groups.empty())
    notes.push_back("ignored " + counted(instance.groups.size(), "group"));
  instance.changes.groups_dropped += instance.groups.size();
  instance.groups.clear();
}

void keep_largest_component(Instance& instance, Notes& notes) {
  const Components parts = components(instance.graph);
  if (parts.count <= 1) return;
  std::vector<bool> kept(parts.count, false);
  kept[largest_component(parts)] = true;
  keep_components(instance, parts, kept);
  notes.push_back(fmt::format("kept the largest of {} components: {} of {} nodes", parts.count,
                              instance.graph.node_count(), parts.of_node.size()));
}

NodeIndex largest_component(const Components& parts) {
  const std::vector<NodeIndex> sizes = parts.sizes();
  return static_cast<NodeIndex>(std::ranges::max_element(sizes) - sizes.begin());
}

void set_edge_weights(Instance& instance, const std::vector<Weight>& weights) {
  std::vector<Edge> edges = instance.graph.edges();
  for (EdgeIndex e = 0; e < edges.size(); ++e) edges[e].weight = weights[e];
  replace_edges(instance, std::move(edges));
  instance.weight_fault.reset();
}

std::size_t count_demands_of(const Instance& instance) {
  return instance.terminals.size() + instance.pairs.size() + (instance.root ? 1 : 0);
}

std::size_t drop_repeats(std::vector<NodeIndex>& nodes, NodeIndex node_count) {
  std::vector<bool> seen(node_count, false);
  std::size_t kept = 0;
  for (const NodeIndex v : nodes) {
    if (!seen[v]) nodes[kept++] = v;
    seen[v] = true;
  }
  const std::size_t repeats = nodes.size() - kept;
  nodes.resize(kept);
  return repeats;
}

}  // namespace congest::detail
