// Makes suggested moats feasible. If the moats together charge an arc more than its weight, each
// moat gets a proportional share of the weight. Each moat is then regrown by shortest paths, using
// its shares and any unused weight.

#pragma once

#include <stdexcept>

#include <congest/oracles/common/indices.hpp>
#include <congest/oracles/exact/dual_ascent.hpp>

namespace congest::detail::exact {

struct RepairSettings {
  // The fraction of each weight that is not shared out. It must be far above the rounding errors of
  // the sums, so that no reduced cost becomes negative.
  double margin;
  std::size_t arcs_per_step;
  bool last_moat_first;
};

// Replaces each moat i by regrow(i), which must fit into `reduced` as it then is, and subtracts the
// moats' charges from `reduced`. Only the arcs between nodes for which may_enter() holds count.
template <class MayEnter, class Regrow>
void fit_moats(const Graph& graph, std::span<Moat> moats, std::span<Weight> reduced,
               RepairSettings settings, const MayEnter& may_enter, const Regrow& regrow,
               Budget& budget) {
  std::vector<Weight> depths(graph.node_count());
  // Visits the arcs that lead deeper into the moat.
  const auto for_each_gain = [&](const Moat& moat, const auto& visit) {
    for (const auto [v, depth] : moat.members) depths[v] = depth;
    for (const auto [v, depth] : moat.members) {
      if (!may_enter(v)) continue;
      budget.spend(graph.arcs(v).size() / settings.arcs_per_step + 2);
      for (const Arc arc : graph.arcs(v)) {
        const Weight gain = depth - depths[arc.neighbour];
        if (gain > 0 && may_enter(arc.neighbour)) visit(arc_in(v, arc), gain);
      }
    }
    for (const Moat::Member& member : moat.members) depths[member.node] = 0;
  };
  std::vector<double> shares(reduced.size());
  const auto add_gain = [&](std::size_t arc, Weight gain) {
    shares[arc] += static_cast<double>(gain);
  };
  for (const Moat& moat : moats) for_each_gain(moat, add_gain);
  for (std::size_t arc = 0; arc < shares.size(); ++arc) {
    const double available = static_cast<double>(reduced[arc]) * (1 - settings.margin);
    shares[arc] = shares[arc] > available ? available / shares[arc] : 1;
  }
  const auto claim_shares = [&](const Moat& moat, Weight sign) {
    for_each_gain(moat, [&](std::size_t arc, Weight gain) {
      reduced[arc] -= sign * static_cast<Weight>(static_cast<double>(gain) * shares[arc]);
    });
  };
  for (const Moat& moat : moats) claim_shares(moat, 1);
  for (std::size_t done = 0; done < moats.size(); ++done) {
    const std::size_t i = settings.last_moat_first ? moats.size() - 1 - done : done;
    claim_shares(moats[i], -1);
    moats[i] = regrow(i);
    for_each_gain(moats[i], [&](std::size_t arc, Weight gain) { reduced[arc] -= gain; });
  }
  if (std::ranges::any_of(reduced, [](Weight left) { return left < 0; })) {
    throw std::logic_error("a lower bound has an arc of negative reduced cost");
  }
}

}  // namespace congest::detail::exact
