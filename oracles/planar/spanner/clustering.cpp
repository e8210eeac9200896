#include <congest/oracles/planar/spanner/clustering.hpp>

#include <algorithm>
#include <cmath>
#include <utility>

#include <congest/oracles/planar/spanner/bicategories.hpp>
#include <congest/support/disjoint_sets.hpp>

namespace congest::detail::planar {
namespace {

// Later than any edge can get tight, so more energy would change nothing.
constexpr Weight kEndOfTime = 4 * kMaxTotalWeight;

// A vertex of the contraction forest. The graph's nodes come first, and parents after children.
struct Coalesced {
  std::uint32_t parent = kNone;
  std::uint32_t size = 1;
  EdgeIndex edge = kNoEdge;          // The edge that made it.
  std::uint32_t dead_child = kNone;  // Its child, if the child was dead and no longer a zombie.
};

// Phase 1.
std::vector<Coalesced> coalesce(const Graph& graph, std::span<const Weight> energy,
                                std::span<const EdgeIndex> joined, const Budget& budget) {
  Bicategories moats(graph, transformed(energy, [](Weight own) { return own > 0; }));
  std::vector<Weight> death = transformed(energy, [](Weight own) { return 2 * own; });
  AddressableHeap deaths(graph.node_count());
  for (NodeIndex v = 0; v < graph.node_count(); ++v) {
    if (energy[v] > 0) deaths.set(v, death[v]);
  }
  std::vector<Coalesced> history(graph.node_count());
  Indices current = indices_below(graph.node_count());  // Each vertex's place in the history.
  const auto contract = [&](EdgeIndex edge, bool saved) {
    const auto index = static_cast<std::uint32_t>(history.size());
    Coalesced made{.size = 0, .edge = edge};
    Weight pooled = 0;
    for (const NodeIndex end : {graph.edge(edge).from, graph.edge(edge).to}) {
      const NodeIndex vertex = moats.vertex_of(end);
      history[current[vertex]].parent = index;
      made.size += history[current[vertex]].size;
      if (moats.active(vertex)) {
        pooled += death[vertex] - moats.now();
        deaths.erase(vertex);
      } else if (!saved && moats.now() >= (1 + kZombieShare) * death[vertex]) {
        made.dead_child = current[vertex];
      }
    }
    history.push_back(made);
    const NodeIndex vertex = moats.contract(edge, pooled > 0);
    current[vertex] = index;
    death[vertex] = std::min(moats.now() + pooled, kEndOfTime);
    if (pooled > 0) deaths.set(vertex, death[vertex]);
  };

  for (const EdgeIndex e : joined) contract(e, true);
  while (!deaths.empty()) {
    if (history.size() % 4096 == 0) budget.check();
    const auto [time, vertex] = deaths.top();
    if (const auto tight = moats.next_tight(); tight && tight->time < time) {
      moats.advance_to(tight->time);
      contract(tight->edge, false);
    } else {
      moats.advance_to(time);
      moats.deactivate(vertex);
      deaths.erase(vertex);
    }
  }
  return history;
}

// Phase 2, latest edge first: the edge to a dead child that was no longer a zombie stays only if a
// later edge leaves that vertex. Returns which vertices are isolated.
std::vector<bool> prune_dead(const Graph& graph, const std::vector<Coalesced>& history,
                             Edges& forest) {
  std::vector<bool> isolated(history.size());
  std::vector<bool> touched(history.size());
  for (std::size_t i = history.size(); i-- > 0;) {
    const Coalesced& vertex = history[i];
    if (vertex.parent == kNone) isolated[i] = true;
    if (vertex.edge == kNoEdge) continue;
    if (vertex.dead_child != kNone && !touched[vertex.dead_child]) {
      isolated[vertex.dead_child] = true;
      continue;
    }
    forest.push_back(vertex.edge);
    for (std::uint32_t up : {graph.edge(vertex.edge).from, graph.edge(vertex.edge).to}) {
      for (; up != kNone && !touched[up]; up = history[up].parent) touched[up] = true;
    }
  }
  return isolated;
}

// Each tree's energy, placed at one of its nodes. The shortest trees get none: together they are
// shorter than epsilon / 2 times the optimum.
std::vector<Weight> energy_of(const Graph& graph, std::span<const EdgeIndex> forest,
                              Weight lower_bound, double epsilon) {
  DisjointSets trees = components_of(graph, forest);
  std::vector<Weight> energy(graph.node_count());
  for (const EdgeIndex e : forest) energy[trees.find(graph.edge(e).from)] += graph.weight(e);
  const auto count = std::ranges::count_if(energy, [](Weight length) { return length > 0; });
  for (Weight& own : energy) {
    const auto length = static_cast<double>(own);
    const bool negligible =
        2 * static_cast<double>(count) * length < epsilon * static_cast<double>(lower_bound);
    own = negligible ? 0
                     : static_cast<Weight>(
                           std::min(std::ceil(2 * length / epsilon), double{kEndOfTime} / 2));
  }
  return energy;
}

}  // namespace

Moats grow_moats(const Graph& graph, std::span<const Weight> energy,
                 std::span<const EdgeIndex> joined, const Budget& budget) {
  const std::vector<Coalesced> history = coalesce(graph, energy, joined, budget);
  Moats moats;
  const std::vector<bool> isolated = prune_dead(graph, history, moats.forest);

  moats.order.resize(graph.node_count());
  moats.owner.resize(history.size());
  std::vector<std::uint32_t> next_free(history.size());
  std::uint32_t next_root = 0;
  for (std::size_t i = history.size(); i-- > 0;) {
    const Coalesced& vertex = history[i];
    const bool root = vertex.parent == kNone;
    std::uint32_t& place = root ? next_root : next_free[vertex.parent];
    next_free[i] = std::exchange(place, place + vertex.size);
    if (!root) moats.owner[i] = moats.owner[vertex.parent];
    if (isolated[i]) {
      moats.owner[i] = static_cast<std::uint32_t>(moats.isolated.size());
      moats.isolated.push_back({next_free[i], vertex.size});
    }
    if (i < graph.node_count()) moats.order[next_free[i]] = static_cast<NodeIndex>(i);
  }
  moats.owner.resize(graph.node_count());
  return moats;
}

std::vector<Cluster> cluster_pairs(const Graph& graph, std::span<const Pair> pairs,
                                   std::span<const EdgeIndex> forest, Weight lower_bound,
                                   double epsilon, const Budget& budget) {
  const Moats moats =
      grow_moats(graph, energy_of(graph, forest, lower_bound, epsilon), forest, budget);
  const Numbering place(graph.node_count(), moats.order);

  std::vector<Cluster> clusters;
  Numbering cluster_of(moats.isolated.size());
  const auto open_cluster = [&](Moats::Isolated vertex) {
    Cluster& cluster = clusters.emplace_back();
    for (const NodeIndex v : std::span(moats.order).subspan(vertex.first, vertex.size)) {
      for (const auto [neighbour, e] : graph.arcs(v)) {
        if (place[neighbour] < vertex.first || place[neighbour] >= vertex.first + vertex.size) {
          cluster.whole_component = false;
        } else if (v < neighbour) {
          cluster.subgraph.push_back(e);
        }
      }
    }
  };
  for (const Pair& pair : pairs) {
    const std::uint32_t owner = moats.owner[pair.source];
    if (cluster_of.add(owner) == clusters.size()) open_cluster(moats.isolated[owner]);
    clusters[cluster_of[owner]].pairs.push_back(pair);
  }
  for (const EdgeIndex e : moats.forest) {
    const std::uint32_t cluster = cluster_of[moats.owner[graph.edge(e).from]];
    if (cluster != kNone) clusters[cluster].tree.push_back(e);
  }
  return clusters;
}

}  // namespace congest::detail::planar
