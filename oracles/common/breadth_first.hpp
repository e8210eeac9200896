// The solvers' breadth-first search.

#pragma once

#include <congest/oracles/common/indices.hpp>
#include <congest/topologies/instance.hpp>

namespace congest::detail {

enum class Way { along, against };

inline constexpr auto kAnyEdge = [](EdgeIndex) { return true; };

// Returns each node's hops from the nearest source over `usable` edges, or kNone if it is
// unreachable.
template <class Usable = decltype(kAnyEdge)>
Indices hops_from(const Graph& graph, Indices sources, Way way = Way::along, Usable usable = {}) {
  Indices hops(graph.node_count(), kNone);
  for (const NodeIndex v : sources) hops[v] = 0;
  for (std::size_t i = 0; i < sources.size(); ++i) {
    const NodeIndex v = sources[i];
    for (const auto [next, e] : way == Way::along ? graph.arcs(v) : graph.arcs_into(v)) {
      if (hops[next] != kNone || !usable(e)) continue;
      hops[next] = hops[v] + 1;
      sources.push_back(next);
    }
  }
  return hops;
}

// The ends of the first missing path from a pair's source to its target or, against the arcs, back.
// It takes one search for each distinct source.
inline std::optional<Pair> missing_path(const Graph& graph, std::vector<Pair> pairs, Way way) {
  std::ranges::stable_sort(pairs, {}, &Pair::source);
  Indices hops;
  for (const auto [source, target] : pairs) {
    if (hops.empty() || hops[source] != 0) hops = hops_from(graph, {source}, way);
    if (hops[target] != kNone) continue;
    return way == Way::along ? Pair{source, target} : Pair{target, source};
  }
  return std::nullopt;
}

}  // namespace congest::detail
