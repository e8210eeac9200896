#include <congest/oracles/planar/spanner/bricks.hpp>

#include <bit>
#include <cstddef>
#include <utility>

#include <congest/oracles/common/dijkstra.hpp>

namespace congest::detail::planar {
namespace {

// For one set of portals, the best tree that joins them to each node.
struct PortalTrees {
  std::vector<Weight> cost;
  Edges parent;
};

// The cost of the best two trees that meet at `node`, and the portals of the second tree.
std::pair<Weight, unsigned> best_split(std::span<const PortalTrees> trees, unsigned set,
                                       NodeIndex node) {
  std::pair<Weight, unsigned> best{kUnreachable, 0};
  for (unsigned tail = set & (set - 1); tail != 0; tail &= tail - 1) {
    const Weight cost = trees[tail].cost[node] + trees[set ^ tail].cost[node];
    if (cost < best.first) best = {cost, tail};
  }
  return best;
}

void mark_tree(const Graph& graph, std::span<const PortalTrees> trees, unsigned set, NodeIndex node,
               std::vector<bool>& marked) {
  for (EdgeIndex e = trees[set].parent[node]; e != kNoEdge; e = trees[set].parent[node]) {
    marked[e] = true;
    node = graph.edge(e).other(node);
  }
  if (std::has_single_bit(set)) return;
  const unsigned tail = best_split(trees, set, node).second;
  for (const unsigned part : {tail, set ^ tail}) mark_tree(graph, trees, part, node, marked);
}

}  // namespace

Portals place_portals(const Disc& brick, std::uint32_t most, double phase) {
  std::vector<NodeIndex> candidates;
  std::vector<double> along;
  double length = 0;
  for (NodeIndex v = 0; v < brick.rim; ++v) {
    if (brick.graph.arcs(v).size() > 2) {
      candidates.push_back(v);
      along.push_back(length);
    }
    length += static_cast<double>(brick.graph.weight(v));
  }
  if (candidates.size() <= most) return {std::move(candidates), true};

  // Each mark takes the next unused candidate, while enough are left for the later marks.
  Portals portals;
  std::size_t candidate = 0;
  for (std::uint32_t i = 0; i < most; ++i) {
    const double mark = (i + phase) * length / most;
    while (along[candidate] < mark && candidate + most - i < candidates.size()) ++candidate;
    portals.nodes.push_back(candidates[candidate++]);
  }
  return portals;
}

Edges portal_trees(const Disc& brick, std::span<const NodeIndex> portals, const Budget& budget) {
  if (portals.size() < 2) return {};
  const Graph& graph = brick.graph;
  std::vector<PortalTrees> trees(std::size_t{1} << (portals.size() - 1));  // Without the last one.
  budget.require(trees.size() * graph.node_count() * (sizeof(Weight) + sizeof(EdgeIndex)));
  OrderedDijkstra search(graph.node_count());
  std::vector<bool> marked(graph.edge_count());
  for (unsigned set = 1; set < trees.size(); ++set) {
    budget.check();
    search.clear();
    if (std::has_single_bit(set)) {
      search.offer(portals[std::countr_zero(set)], 0);
    } else {
      for (NodeIndex v = 0; v < graph.node_count(); ++v)
        search.offer(v, best_split(trees, set, v).first);
    }
    search.settle(graph, kUnreachable);
    trees[set] = {search.distances(), search.parents()};
    for (const NodeIndex later : portals.subspan(std::bit_width(set)))
      mark_tree(graph, trees, set, later, marked);
  }
  return marked_indices(marked);
}

}  // namespace congest::detail::planar
