#include <algorithm>
#include <limits>
#include <utility>

#include <congest/oracles/problems/claim.hpp>

namespace congest::detail {

// The tables are right exactly if each distance is 0 at the source itself, and elsewhere is 1 more
// than the smallest distance at a neighbour.
void require_hop_tables(const Instance& instance, const Answer& answer,
                        const std::vector<bool>& is_source, std::int64_t most_hops,
                        std::int64_t most_sources) {
  // The cap also rejects values so large that adding 1 does not change them.
  const auto farthest = static_cast<double>(std::min(most_hops, std::ssize(is_source)));
  constexpr double kUnlisted = std::numeric_limits<double>::infinity();
  std::vector<double> implied(instance.graph.node_count(), kUnlisted);
  std::vector<NodeIndex> listed;
  const auto imply = [&](NodeIndex u, double hops) {
    if (implied[u] == kUnlisted) listed.push_back(u);
    implied[u] = std::min(implied[u], hops);
  };
  for (NodeIndex v = 0; v < implied.size(); ++v) {
    for (const Arc arc : instance.graph.arcs(v)) {
      for (const auto [u, hops] : answer.table(arc.neighbour)) {
        if (hops + 1 <= farthest) imply(u, hops + 1);
      }
    }
    if (is_source[v]) {
      imply(v, 0);
      implied[v] = 0;
    }
    if (std::ssize(listed) > most_sources) {
      std::ranges::nth_element(listed, listed.begin() + most_sources, {},
                               [&](NodeIndex u) { return std::pair(implied[u], answer.ids[u]); });
      for (const NodeIndex u : std::span(listed).subspan(most_sources)) implied[u] = kUnlisted;
    }
    for (const auto [u, hops] : answer.table(v)) {
      if (hops != std::exchange(implied[u], kUnlisted) || hops == kUnlisted || hops < 0) {
        reject({.nodes = {v, u}},
               "node {} gave {} hops to {}, which does not follow from its neighbours' tables",
               instance.label(v), hops, instance.label(u));
      }
    }
    for (const NodeIndex u : listed) {
      if (implied[u] == kUnlisted) continue;
      reject({.nodes = {v, u}}, "node {} has no entry for {}", instance.label(v),
             instance.label(u));
    }
    listed.clear();
  }
}

}  // namespace congest::detail
