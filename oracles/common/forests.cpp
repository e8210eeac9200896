#include <congest/oracles/common/forests.hpp>

#include <algorithm>
#include <utility>

#include <congest/support/disjoint_sets.hpp>

namespace congest::detail {

Weight weight_of(const Graph& graph, std::span<const EdgeIndex> edges) {
  Weight total = 0;
  for (const EdgeIndex e : edges) total += graph.weight(e);
  return total;
}

std::vector<NodeIndex> end_nodes(const Graph& graph, std::span<const EdgeIndex> edges) {
  std::vector<NodeIndex> ends;
  for (const EdgeIndex e : edges) ends.insert(ends.end(), {graph.edge(e).from, graph.edge(e).to});
  return ends;
}

std::vector<NodeIndex> end_nodes(std::span<const Pair> pairs) {
  std::vector<NodeIndex> ends;
  for (const auto [source, target] : pairs) ends.insert(ends.end(), {source, target});
  return ends;
}

Graph subgraph_of(const Graph& graph, std::span<const EdgeIndex> edges) {
  const auto edge = [&](EdgeIndex e) { return graph.edge(e); };
  return {graph.node_count(), transformed(edges, edge), graph.direction()};
}

Edges contract_edges(const Graph& graph, std::span<const EdgeIndex> edges, DisjointSets& sets) {
  Edges forest;
  for (const EdgeIndex e : edges) {
    if (sets.unite(graph.edge(e).from, graph.edge(e).to)) forest.push_back(e);
  }
  return forest;
}

Edges free_edges(const Graph& graph) {
  return indices_where(graph.edge_count(), [&](EdgeIndex e) { return graph.weight(e) == 0; });
}

DisjointSets components_of(const Graph& graph, std::span<const EdgeIndex> edges) {
  DisjointSets components(graph.node_count());
  for (const EdgeIndex e : edges) components.unite(graph.edge(e).from, graph.edge(e).to);
  return components;
}

std::vector<NodeIndex> draw_roots(const Graph& graph, Random& random) {
  DisjointSets components = components_of(graph, indices_below(graph.edge_count()));
  std::vector<NodeIndex> roots = indices_below(graph.node_count());
  random.shuffle(roots);
  std::vector<NodeIndex> first(graph.node_count(), kNoNode);
  for (const NodeIndex v : roots) {
    if (first[components.find(v)] == kNoNode) first[components.find(v)] = v;
  }
  std::erase(first, kNoNode);
  return first;
}

std::vector<Peeled> peel(const Graph& graph, const Edges& edges, std::span<const NodeIndex> kept) {
  // At a leaf, the XOR of the indices of its edges is the index of its only edge.
  std::vector<std::uint32_t> degree(graph.node_count());
  std::vector<EdgeIndex> edge_sum(graph.node_count());
  const auto toggle = [&](EdgeIndex e, std::uint32_t change) {
    for (const NodeIndex end : {graph.edge(e).from, graph.edge(e).to}) {
      degree[end] += change;
      edge_sum[end] ^= e;
    }
  };
  for (const EdgeIndex e : edges) toggle(e, 1);
  for (const NodeIndex v : kept) degree[v] += 2;
  std::vector<Peeled> order;
  for (NodeIndex start = 0; start < graph.node_count(); ++start) {
    for (NodeIndex leaf = start; degree[leaf] == 1;) {
      const EdgeIndex e = edge_sum[leaf];
      order.push_back({leaf, e});
      toggle(e, -1U);
      leaf = graph.edge(e).other(leaf);
    }
  }
  return order;
}

Edges prune_leaves(const Graph& graph, Edges edges, std::span<const NodeIndex> kept) {
  std::vector<bool> peeled(graph.edge_count());
  for (const Peeled& step : peel(graph, edges, kept)) peeled[step.edge] = true;
  std::erase_if(edges, [&](EdgeIndex e) { return peeled[e]; });
  return edges;
}

Edges lightest_forest(const Graph& graph, Edges edges) {
  std::ranges::sort(edges, {}, [&](EdgeIndex e) { return std::pair(graph.weight(e), e); });
  DisjointSets trees(graph.node_count());
  return contract_edges(graph, edges, trees);
}

std::vector<Group> groups_of(NodeIndex node_count, std::span<const Pair> pairs) {
  DisjointSets sets(node_count);
  for (const auto [source, target] : pairs) sets.unite(source, target);
  Numbering roots(node_count);
  std::vector<Group> groups;
  for (NodeIndex v = 0; v < node_count; ++v) {
    if (sets.size_of(v) == 1) continue;
    const std::uint32_t group = roots.add(sets.find(v));
    groups.resize(roots.size());
    groups[group].push_back(v);
  }
  return groups;
}

Edges needed_forest(const Graph& graph, Edges edges, std::span<const Pair> pairs) {
  return prune_to_pairs(graph, lightest_forest(graph, std::move(edges)), pairs);
}

Edges prune_to_pairs(const Graph& graph, const Edges& forest, std::span<const Pair> pairs) {
  const std::vector<Peeled> order = peel(graph, forest);
  const auto parent = [&](const Peeled& step) { return graph.edge(step.edge).other(step.leaf); };

  // Number the nodes so that each subtree is an interval.
  struct Interval {
    std::uint32_t first = kNone;
    std::uint32_t last = 0;
  };
  std::vector<std::uint32_t> size(graph.node_count(), 1);
  std::vector<std::uint32_t> number(graph.node_count(), 0);
  for (const Peeled& step : order) {
    number[step.leaf] = size[parent(step)];
    size[parent(step)] += size[step.leaf];
  }
  for (std::size_t i = order.size(); i-- > 0;) number[order[i].leaf] += number[parent(order[i])];

  std::vector<Interval> mates(graph.node_count());
  const auto widen = [&](NodeIndex v, Interval by) {
    mates[v] = {std::min(mates[v].first, by.first), std::max(mates[v].last, by.last)};
  };
  for (const auto [source, target] : pairs) {
    widen(source, {number[target], number[target]});
    widen(target, {number[source], number[source]});
  }
  Edges needed;
  for (const Peeled& step : order) {
    const Interval below = mates[step.leaf];
    if (below.first < number[step.leaf] || below.last >= number[step.leaf] + size[step.leaf]) {
      needed.push_back(step.edge);
    }
    widen(parent(step), below);
  }
  std::ranges::sort(needed);
  return needed;
}

std::vector<Chain> chains_of(const Graph& graph, std::span<const NodeIndex> kept) {
  auto is_end =
      tabulated(graph.node_count(), [&](NodeIndex v) { return graph.arcs(v).size() != 2; });
  for (const NodeIndex v : kept) is_end[v] = true;
  std::vector<bool> walked(graph.edge_count());
  std::vector<Chain> chains;
  for (NodeIndex v = 0; v < graph.node_count(); ++v) {
    if (!is_end[v]) continue;
    for (Arc arc : graph.arcs(v)) {
      if (walked[arc.edge]) continue;
      Edges edges{arc.edge};
      while (!is_end[arc.neighbour]) {
        const std::span<const Arc> both = graph.arcs(arc.neighbour);
        arc = both[both[0].edge == arc.edge ? 1 : 0];
        edges.push_back(arc.edge);
      }
      walked[arc.edge] = true;
      chains.push_back({v, arc.neighbour, std::move(edges)});
    }
  }
  return chains;
}

}  // namespace congest::detail
