#include <congest/oracles/degree/rooted_digraph.hpp>

#include <algorithm>
#include <utility>

#include <congest/oracles/common/breadth_first.hpp>
#include <congest/oracles/common/dijkstra.hpp>

namespace congest::detail::degree {
namespace {

// The violation that a path causes, and its length.
using PathCost = std::pair<double, double>;
constexpr PathCost kInTree{0, 0};

}  // namespace

InputError infeasible_bounds() {
  return {
      "the degree bounds are infeasible: every tree that serves all demands gives some node "
      "more children than it may have",
      "raise the bounds (max_children, or MD in STP) or ask for fewer terminals or groups"};
}

RootedDigraph::RootedDigraph(const Instance& instance)
    : root(instance.root_or_default()),
      root_weight(instance.node_weight(root)),
      is_terminal(instance.graph.node_count()) {
  const auto may_be_used = [&](EdgeIndex e) {
    const Edge& arc = instance.graph.edge(e);
    return arc.to != root && instance.max_children(arc.from) > 0;
  };
  const Indices from_root = hops_from(instance.graph, {root}, Way::along, may_be_used);
  for (const NodeIndex t : instance.terminals) {
    if (t == root) continue;
    if (from_root[t] == kNone) {
      throw InputError("the degree bounds are infeasible: every path from the root to terminal " +
                           instance.label(t) + " passes through a node whose bound is 0",
                       "raise the bounds (max_children, or MD in STP) or drop the terminal");
    }
    terminals.push_back(t);
    is_terminal[t] = true;
  }
  const Indices to_terminal = hops_from(instance.graph, terminals, Way::against, may_be_used);
  std::vector<Edge> arcs;
  for (EdgeIndex e = 0; e < instance.graph.edge_count(); ++e) {
    const Edge& arc = instance.graph.edge(e);
    if (from_root[arc.from] == kNone || to_terminal[arc.to] == kNone || !may_be_used(e)) continue;
    arcs.push_back({arc.from, arc.to, arc.weight + instance.node_weight(arc.to)});
    instance_edge.push_back(e);
  }
  graph = Graph(instance.graph.node_count(), std::move(arcs), Direction::directed);
  for (NodeIndex v = 0; v < graph.node_count(); ++v) {
    const std::size_t most = std::min(graph.arcs(v).size(), terminals.size());
    bounds.push_back(std::min(instance.max_children(v), static_cast<std::uint32_t>(most)));
  }
}

std::optional<PricedTree> RootedDigraph::grow_tree(std::span<const double> lengths,
                                                   Budget& budget) const {
  PricedTree tree{.violation = 1, .cost = root_weight};
  std::vector<NodeIndex> members{root};
  std::vector<std::uint32_t> children(graph.node_count());
  BasicDijkstra<Ties::lower_node, PathCost> search(graph.node_count(), {kForbidden, kForbidden});
  const auto load_with_new_child = [&](NodeIndex v) {
    return std::max(1.0, (children[v] + 1.0) / std::max(bounds[v], 1U));
  };
  const auto scan = [&](NodeIndex v, const PathCost& cost) {
    budget.spend(graph.arcs(v).size());
    for (const auto [next, e] : graph.arcs(v)) {
      if (lengths[e] != kForbidden) search.offer(next, {cost.first, cost.second + lengths[e]}, e);
    }
  };
  for (std::size_t joined = 0; joined < terminals.size(); ++joined) {
    search.clear();
    for (const NodeIndex v : members) search.set_distance(v, kInTree);
    for (const NodeIndex v : members) scan(v, {load_with_new_child(v), 0});
    NodeIndex v = search.next();
    for (; v != kNoNode && !is_terminal[v]; v = search.next()) scan(v, search.distance(v));
    if (v == kNoNode) return std::nullopt;

    while (search.distance(v) != kInTree) {
      const Edge& arc = graph.edge(search.parent(v));
      members.push_back(v);
      tree.edges.push_back(instance_edge[search.parent(v)]);
      tree.cost += arc.weight;
      tree.violation = std::max(tree.violation, load_with_new_child(arc.from));
      ++children[arc.from];
      v = arc.from;
    }
  }
  std::ranges::sort(tree.edges);
  return tree;
}

std::vector<double> RootedDigraph::weights() const {
  return transformed(graph.edges(), [](Edge arc) { return static_cast<double>(arc.weight); });
}

}  // namespace congest::detail::degree
