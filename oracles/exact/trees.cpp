#include <congest/oracles/exact/trees.hpp>

#include <algorithm>
#include <utility>

#include <congest/oracles/common/dijkstra.hpp>
#include <congest/oracles/exact/reductions/bottlenecks.hpp>

namespace congest::detail::exact {
namespace {

std::vector<bool> nodes_of(const Graph& graph, const Tree& tree) {
  return marks_of(end_nodes(graph, tree), graph.node_count());
}

// How much lighter the tree gets with a new node that has these links to it. Sorted by
// Bottlenecks::place(), the links' ends behave like a path whose edge weights are the bottlenecks
// between them.
Weight insertion_gain(const Bottlenecks& tree, std::vector<Edge>& links) {
  std::ranges::sort(links, {}, [&](const Edge& link) { return tree.place(link.to); });
  Weight gain = -links.front().weight;
  Weight heaviest = links.front().weight;  // On the way from the new node to the latest end.
  for (std::size_t i = 1; i < links.size(); ++i) {
    const Weight around = std::max(heaviest, tree.between(links[i - 1].to, links[i].to));
    gain += std::max<Weight>(0, around - links[i].weight);
    heaviest = std::min(around, links[i].weight);
  }
  return gain;
}

Tree insert_nodes(const ReducedNetwork& network, Tree tree, Steps until, Budget& budget) {
  const Graph& graph = network.graph();
  std::vector<bool> nodes = nodes_of(graph, tree);
  const Numbering index(graph.node_count(), marked_indices(nodes));
  std::vector<Edge> links;
  for (const EdgeIndex e : tree) {
    links.push_back({index[graph.edge(e).from], index[graph.edge(e).to], graph.weight(e)});
  }
  const Bottlenecks bottlenecks(index.size(), links);
  // Gains are estimated on the original tree, and checked on the current tree. In a large tree,
  // several nodes are checked at once.
  std::vector<NodeIndex> batch;
  const auto try_batch = [&] {
    for (const NodeIndex v : std::exchange(batch, {})) nodes[v] = true;
    Tree wider = span_nodes(network, nodes, budget);
    if (weight_of(graph, wider) < weight_of(graph, tree)) tree = std::move(wider);
    nodes = nodes_of(graph, tree);
  };
  for (NodeIndex v = 0; v < graph.node_count() && budget.spent() < until; ++v) {
    if (nodes[v]) continue;
    links.clear();
    for (const auto [next, e] : graph.arcs(v)) {
      if (nodes[next] && index[next] != kNone) links.push_back({v, index[next], graph.weight(e)});
    }
    budget.spend(graph.arcs(v).size() + 8 * links.size());
    if (links.size() >= 3 && insertion_gain(bottlenecks, links) > 0) batch.push_back(v);
    if (batch.size() > tree.size() / 128) try_batch();
  }
  if (!batch.empty()) try_batch();
  return tree;
}

// Starts at one terminal and keeps adding the path to the nearest other, by `lengths`, one per arc.
// Takahashi and Matsuyama, "An approximate solution for the Steiner problem in graphs".
Tree grow_tree(const ReducedNetwork& network, NodeIndex start, std::span<const Weight> lengths,
               Budget& budget) {
  const Graph& graph = network.graph();
  Dijkstra search(graph.node_count());
  std::vector<bool> in_tree(graph.node_count());
  in_tree[start] = true;
  search.offer(start, 0);
  for (std::size_t missing = network.terminals().size() - 1; missing > 0;) {
    const NodeIndex v = search.next();
    if (network.is_terminal(v) && !in_tree[v]) {
      search.add_path_to_sources(graph, v, [&](NodeIndex u, EdgeIndex) {
        in_tree[u] = true;
        missing -= network.is_terminal(u) ? 1 : 0;
      });
      continue;
    }
    budget.spend(graph.arcs(v).size() + 8);
    for (const Arc arc : graph.arcs(v)) {
      const Weight length = std::max<Weight>(1, lengths[arc_out(v, arc)]);
      search.offer(arc.neighbour, search.distance(v) + length, arc.edge);
    }
  }
  return span_nodes(network, in_tree, budget);
}

}  // namespace

Tree span_nodes(const ReducedNetwork& network, const std::vector<bool>& nodes, Budget& budget) {
  const Graph& graph = network.graph();
  std::vector<EdgeIndex> among;
  for (NodeIndex v = 0; v < graph.node_count(); ++v) {
    if (!nodes[v]) continue;
    for (const auto [next, e] : graph.arcs(v)) {
      if (v < next && nodes[next]) among.push_back(e);
    }
  }
  budget.spend(graph.node_count() + 24 * among.size());
  return prune_leaves(graph, lightest_forest(graph, std::move(among)), network.terminals());
}

Tree improve_tree(const ReducedNetwork& network, Tree tree, Budget& budget) {
  const Graph& graph = network.graph();
  const Steps until = budget.spent() + 200 * network.size();
  for (Weight before = kUnreachable; weight_of(graph, tree) < before;) {
    before = weight_of(graph, tree);
    tree = insert_nodes(network, std::move(tree), until, budget);
    tree = span_nodes(network, nodes_of(graph, rewire(network, tree, until, budget)), budget);
  }
  return tree;
}

std::vector<float> paid_shares(const Graph& graph, const Dual& dual) {
  return tabulated(dual.reduced.size(), [&](std::uint32_t arc) {
    const Weight full = graph.weight(arc / 2) * dual.scale;
    return 1 - static_cast<float>(dual.reduced[arc]) / static_cast<float>(full);
  });
}

Tree find_tree(const ReducedNetwork& network, NodeIndex start, std::span<const float> favour,
               Random& random, Budget& budget) {
  const Graph& graph = network.graph();
  const auto scale = static_cast<double>(finest_scale(graph));
  const double randomness = 0.02 + 0.5 * random.real() * random.real();
  std::vector<Weight> lengths(favour.size());
  for (std::size_t arc = 0; arc < lengths.size(); ++arc) {
    const auto weight = static_cast<double>(graph.weight(static_cast<EdgeIndex>(arc / 2)));
    const double share =
        randomness * (1 + 0.5 * random.real()) + (1 - randomness) * std::max(0.F, 1 - favour[arc]);
    lengths[arc] = static_cast<Weight>(weight * share * scale);
  }
  budget.spend(lengths.size());
  return improve_tree(network, grow_tree(network, start, lengths, budget), budget);
}

}  // namespace congest::detail::exact
