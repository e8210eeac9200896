// A tree weighs at least the dual's value plus the reduced costs of its arcs. A tree that uses an
// arc also contains a path from the root to the arc, and a path from the arc to a terminal.

#include <congest/oracles/common/dijkstra.hpp>
#include <congest/oracles/exact/reductions/reductions.hpp>

namespace congest::detail::exact {
namespace {

// Distances in reduced costs, along the arcs or (if `flip` is 1) against them. No path passes
// through the root.
std::vector<Weight> spread_reduced_costs(const Graph& graph, const Dual& dual,
                                         std::span<const NodeIndex> sources, std::size_t flip,
                                         Budget& budget) {
  Dijkstra search(graph.node_count());
  std::vector<NodeIndex> level;  // Nodes reached at reduced cost 0 skip the queue.
  for (const NodeIndex v : sources) {
    if (flip == 1 && v == dual.root) continue;
    search.set_distance(v, 0);
    level.push_back(v);
  }
  for (;;) {
    const NodeIndex v = level.empty() ? search.next() : level.back();
    if (v == kNoNode) return search.distances();
    if (!level.empty()) level.pop_back();
    budget.spend(graph.arcs(v).size() + 4);
    const Weight distance = search.distance(v);
    for (const Arc arc : graph.arcs(v)) {
      const Weight further = distance + dual.reduced[arc_out(v, arc) ^ flip];
      if (further >= search.distance(arc.neighbour) || arc.neighbour == dual.root) continue;
      if (further == distance) {
        search.set_distance(arc.neighbour, further);
        level.push_back(arc.neighbour);
      } else {
        search.offer(arc.neighbour, further);
      }
    }
  }
}

}  // namespace

std::vector<Weight> reduced_distances(const Graph& graph, const Dual& dual, Budget& budget) {
  return spread_reduced_costs(graph, dual, {&dual.root, 1}, 0, budget);
}

std::vector<EdgeIndex> unaffordable_edges(const ReducedNetwork& network, const Dual& dual,
                                          Weight to_beat, Budget& budget) {
  const Graph& graph = network.graph();
  const Weight slack = slack_below(to_beat, dual);
  const std::vector<Weight> before = reduced_distances(graph, dual, budget);
  const std::vector<Weight> after =
      spread_reduced_costs(graph, dual, network.terminals(), 1, budget);
  return indices_where(graph.edge_count(), [&](EdgeIndex e) {
    const auto too_costly = [&](NodeIndex tail, NodeIndex head) {
      return before[tail] + dual.reduced[arc_out(tail, {head, e})] + after[head] > slack;
    };
    const Edge& edge = graph.edge(e);
    return too_costly(edge.from, edge.to) && too_costly(edge.to, edge.from);
  });
}

}  // namespace congest::detail::exact
