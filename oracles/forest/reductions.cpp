#include <congest/oracles/forest/reductions.hpp>

#include <algorithm>

#include <congest/oracles/common/dijkstra.hpp>
#include <congest/oracles/common/forests.hpp>
#include <congest/support/disjoint_sets.hpp>

namespace congest::detail::forest {
namespace {

// Bytes per node and edge, for the parts, their copies, and the other methods' searches and
// forests.
constexpr Bytes kWorkingBytes = 200;
constexpr std::size_t kArcsPerDetour = 200;

}  // namespace

Reduction::Reduction(const Graph& graph, std::span<const Pair> pairs, Weight upper, Budget& budget)
    : budget_(budget),
      lease_(budget, kWorkingBytes * (Bytes{graph.node_count()} + graph.edge_count())),
      paths_(graph.edge_count()) {
  std::vector<Part> pending = blocks_of(without_free_edges(graph, pairs, upper), budget);
  while (!pending.empty()) {
    const Part part = std::move(pending.back());
    pending.pop_back();
    const EdgeIndex before = part.graph.edge_count();
    if (before == 1) {
      expand(part, {0}, fixed_);
      continue;
    }
    for (Part& block : blocks_of(without_chains(without_long_edges(part)), budget)) {
      const bool shrunk = block.graph.edge_count() < before - before / 32;
      (shrunk ? pending : parts_).push_back(std::move(block));
    }
  }
}

// Contracts the edges of weight 0, and drops those that cost more than a whole forest.
Part Reduction::without_free_edges(const Graph& graph, std::span<const Pair> pairs, Weight upper) {
  DisjointSets merged(graph.node_count());
  fixed_ = contract_edges(graph, free_edges(graph), merged);
  Part part;
  std::vector<Edge> edges;
  for (EdgeIndex e = 0; e < graph.edge_count(); ++e) {
    const Edge edge{merged.find(graph.edge(e).from), merged.find(graph.edge(e).to),
                    graph.weight(e)};
    budget_.spend(4);
    if (edge.from == edge.to || edge.weight > upper) continue;
    edges.push_back(edge);
    part.origins.push_back(e);
  }
  part.graph = Graph(graph.node_count(), std::move(edges));
  for (const auto [s, t] : pairs) part.pairs.push_back({merged.find(s), merged.find(t)});
  return part;
}

// Drops an edge if a short search finds a lighter path between its ends, or a parallel edge.
Part Reduction::without_long_edges(const Part& part) const {
  const Graph& graph = part.graph;
  Dijkstra search(graph.node_count());
  Edges kept;
  for (NodeIndex start = 0; start < graph.node_count(); ++start) {
    Weight longest = 0;
    for (const auto [v, e] : graph.arcs(start)) {
      if (v > start) longest = std::max(longest, graph.weight(e));
    }
    search.start_at(start);
    std::size_t allowance = kArcsPerDetour + 4 * graph.arcs(start).size();
    for (NodeIndex v = search.next(); v != kNoNode && search.distance(v) < longest;
         v = search.next()) {
      if (graph.arcs(v).size() > allowance) break;
      allowance -= graph.arcs(v).size();
      budget_.spend(graph.arcs(v).size() + 8);
      search.scan(graph, v);
    }
    for (const auto [v, e] : graph.arcs(start)) {
      if (v > start && search.parent(v) == e) kept.push_back(e);
    }
  }
  return {subgraph_of(graph, kept), part.pairs, looked_up(part.origins, kept)};
}

// Makes one edge of each path whose inner nodes have two edges and are not terminals.
Part Reduction::without_chains(const Part& part) {
  Indices origins;
  std::vector<Edge> edges;
  for (const Chain& chain : chains_of(part.graph, end_nodes(part.pairs))) {
    budget_.spend(8 * chain.edges.size());
    if (chain.from == chain.to) continue;
    std::uint32_t& path = origins.emplace_back(kNone);
    for (const EdgeIndex e : chain.edges) path = paths_.join(path, part.origins[e]);
    edges.push_back({chain.from, chain.to, weight_of(part.graph, chain.edges)});
  }
  return {Graph(part.graph.node_count(), std::move(edges)), part.pairs, std::move(origins)};
}

}  // namespace congest::detail::forest
