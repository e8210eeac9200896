#include <congest/oracles/problems/claim.hpp>

#include <algorithm>

#include <congest/oracles/common/forests.hpp>

namespace congest::detail {

std::string edge_label(const Instance& instance, EdgeIndex e) {
  const Edge& edge = instance.graph.edge(e);
  const char* link = instance.graph.directed() ? " -> " : " - ";
  return instance.label(edge.from) + link + instance.label(edge.to);
}

void require_value_per_node(const Instance& instance, const Answer& answer) {
  const NodeIndex n = instance.graph.node_count();
  if (answer.values.size() == n && answer.ids.size() == n) return;
  reject("{} values and {} IDs for {} nodes", answer.values.size(), answer.ids.size(), n);
}

void require_value(const Instance& instance, const Answer& answer, NodeIndex v,
                   std::uint64_t expected) {
  const bool real = !answer.reals.empty() && answer.reals[v];
  if (real ? answer.reals[v] == static_cast<double>(expected) : answer.values[v] == expected)
    return;
  std::string given = answer.values[v] ? std::to_string(*answer.values[v]) : "no value";
  if (real) given = fmt::format("{}", *answer.reals[v]);
  reject({.nodes = {v}}, "node {} gave {} instead of {}", instance.label(v), given, expected);
}

double require_node_set(const Instance& instance, const Answer& answer) {
  double size = 0;
  for (NodeIndex v = 0; v < instance.graph.node_count(); ++v) {
    const double value = answer.number(v).value_or(-1);
    if (value != 0 && value != 1)
      reject({.nodes = {v}}, "node {} gave neither 0 nor 1", instance.label(v));
    size += value;
  }
  return size;
}

NodeIndex surviving_root(const Instance& instance, const Answer& answer) {
  const Instance* whole = answer.before_faults;
  if (whole != nullptr && whole->root && !instance.root) {
    reject("the root {} has crashed", whole->label(*whole->root));
  }
  return instance.root_or_default();
}

Claim::Claim(const Instance& instance, std::span<const EdgeIndex> edges)
    : instance_(instance),
      graph_(instance.graph),
      edges_(edges),
      chosen_(graph_.edge_count()),
      degree_(graph_.node_count()) {
  for (const EdgeIndex e : edges_) {
    if (e >= graph_.edge_count()) reject("the graph has no edge number {}", e);
    if (chosen_[e]) reject({.edges = {e}}, "edge {} is listed twice", edge_label(instance_, e));
    chosen_[e] = true;
    ++degree_[graph_.edge(e).from];
    ++degree_[graph_.edge(e).to];
  }
}

DisjointSets Claim::require_forest() const {
  DisjointSets trees(graph_.node_count());
  for (const EdgeIndex e : edges_) {
    if (!trees.unite(graph_.edge(e).from, graph_.edge(e).to)) {
      reject({.edges = {e}}, "edge {} closes a cycle", edge_label(instance_, e));
    }
  }
  return trees;
}

void Claim::require_tree_on(std::span<const NodeIndex> nodes) const {
  const std::vector<bool> required = marks_of(nodes, graph_.node_count());
  DisjointSets trees = require_forest();
  NodeIndex first = kNoNode;
  for (NodeIndex v = 0; v < graph_.node_count(); ++v) {
    if (!required[v] && degree_[v] == 0) continue;
    if (first == kNoNode) first = v;
    if (trees.find(v) != trees.find(first)) reject_apart(first, v);
  }
}

std::vector<Weight> Claim::distances_from(std::span<const NodeIndex> sources, Metric metric) const {
  const Graph trees = subgraph_of(graph_, edges_);
  std::vector<Weight> distance(graph_.node_count(), kUnreachable);
  std::vector<NodeIndex> queue(sources.begin(), sources.end());
  for (const NodeIndex source : sources) distance[source] = 0;
  for (std::size_t i = 0; i < queue.size(); ++i) {
    const NodeIndex parent = queue[i];
    for (const auto [child, e] : trees.arcs(parent)) {
      if (distance[child] != kUnreachable) continue;
      distance[child] = distance[parent] + (metric == Metric::hops ? 1 : trees.weight(e));
      queue.push_back(child);
    }
  }
  return distance;
}

// Distances along the forest are shortest if no edge is a shortcut.
void Claim::require_least_distances(std::span<const NodeIndex> sources, Metric metric) const {
  const std::vector<Weight> distance = distances_from(sources, metric);
  for (EdgeIndex e = 0; e < graph_.edge_count(); ++e) {
    const Edge& edge = graph_.edge(e);
    const Weight gap = distance[edge.from] - distance[edge.to];
    if (std::max(gap, -gap) <= (metric == Metric::hops ? 1 : edge.weight)) continue;
    const NodeIndex far = gap > 0 ? edge.from : edge.to;
    reject({.nodes = {far}, .edges = {e}}, "node {} has a shorter path through {}",
           instance_.label(far), instance_.label(edge.other(far)));
  }
}

void Claim::require_paths(std::vector<Pair> pairs, Way way) const {
  const std::optional<Pair> missing =
      missing_path(subgraph_of(graph_, edges_), std::move(pairs), way);
  if (!missing) return;
  reject({.nodes = {missing->source, missing->target}}, "no path leads from {} to {}",
         instance_.label(missing->source), instance_.label(missing->target));
}

void Claim::reject_apart(NodeIndex u, NodeIndex v) const {
  reject({.nodes = {u, v}}, "nodes {} and {} are not joined", instance_.label(u),
         instance_.label(v));
}

}  // namespace congest::detail
