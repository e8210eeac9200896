#include <congest/oracles/exact/dual_repair.hpp>

#include <congest/oracles/common/dijkstra.hpp>

namespace congest::detail::exact {

void repair(const Graph& graph, std::span<const NodeIndex> terminals, Dual& dual, Budget& budget) {
  std::vector<Weight> proposed(graph.node_count());  // The old moat's depths; 0 between uses.
  Dijkstra search(graph.node_count());
  // The deepest moat that the reduced costs allow. It is no deeper or wider than before.
  const auto regrow = [&](std::size_t i) {
    for (const auto [v, depth] : dual.moats[i].members) proposed[v] = depth;
    Moat moat{.members = {}, .depth = proposed[terminals[i]]};
    search.start_at(terminals[i]);
    for (NodeIndex v = search.next(); v != kNoNode; v = search.next()) {
      const Weight distance = search.distance(v);
      if (distance >= moat.depth) break;
      moat.members.push_back({v, distance});
      budget.spend(graph.arcs(v).size() + 8);
      for (const Arc arc : graph.arcs(v)) {
        const Weight further = distance + dual.reduced[arc_in(v, arc)];
        if (proposed[arc.neighbour] == 0) moat.depth = std::min(moat.depth, further);
        if (further < moat.depth) search.offer(arc.neighbour, further);
      }
    }
    for (const auto& member : dual.moats[i].members) proposed[member.node] = 0;
    for (auto& member : moat.members) member.depth = moat.depth - member.depth;
    std::erase_if(moat.members, [](const auto& member) { return member.depth <= 0; });
    dual.value += moat.depth;
    return moat;
  };
  constexpr RepairSettings kSettings{
      .margin = 0x1p-20, .arcs_per_step = 2, .last_moat_first = false};
  const auto any_node = [](NodeIndex) { return true; };
  fit_moats(graph, dual.moats, dual.reduced, kSettings, any_node, regrow, budget);
}

}  // namespace congest::detail::exact
