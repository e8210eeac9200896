// In the relaxation's flow form each terminal draws a unit of flow from the root, and an arc costs
// its weight times the largest flow on it. The multipliers of flow conservation are node
// potentials, the depths of moats. This is solved by the primal-dual hybrid gradient method, with
// steps scaled by the weights (Pock and Chambolle, "Diagonal preconditioning for first order
// primal-dual algorithms in convex optimization"). A terminal's flow may start anywhere outside a
// region around it, which keeps the work near linear in the network's size; a region widens when a
// moat reaches its border.
//
// Floating point only suggests depths. Bounds come from repair(), in integers.

#include <congest/oracles/exact/relaxation.hpp>

#include <algorithm>
#include <cmath>
#include <utility>

namespace congest::detail::exact {
namespace {

// These include the copies that refit() and dual() make.
constexpr Bytes kBytesPerCell = 200;
constexpr Bytes kBytesPerArc = 56;

// The level above which the trial flows, times `sign`, add up to `primal_step`. Newton's method,
// from the level of the step before, seldom needs a third pass.
float clipping_level(std::span<const Lanes> trials, float sign, float primal_step, float level) {
  for (int pass = 0; pass < 8; ++pass) {
    Lanes above{};
    decltype(above > above) count{};
    for (const Lanes trial : trials) {
      const Lanes over = sign * trial - level;
      above += positive_part(over);
      count -= over > Lanes{};
    }
    const float surplus = lane_sum(above) - primal_step;
    level = std::max(0.F, level + surplus / static_cast<float>(std::max(1, lane_sum(count))));
    if (std::abs(surplus) < primal_step * 1e-3F) break;
  }
  return level;
}

}  // namespace

Relaxation::Relaxation(const ReducedNetwork& network, const Dual& start, const Tree& tree,
                       Budget& budget)
    : network_(network),
      graph_(network.graph()),
      budget_(budget),
      lease_(budget),
      root_(start.root),
      regions_(graph_),
      usage_(start.reduced.size()) {
  for (const Arc arc : walk_down(graph_, tree, root_)) {
    if (network.is_terminal(arc.neighbour)) order_.push_back(network.rank(arc.neighbour));
  }
  refit(start, {});
  for (std::uint32_t i = 0; i < order_.size(); ++i) {
    for (const auto [v, depth] : start.moats[order_[i]].members) {
      regions_.potentials[regions_.cell_of(v, i / kBatchSize)][i % kBatchSize] =
          static_cast<float>(depth) / static_cast<float>(start.scale);
    }
  }
}

void Relaxation::refit(const Dual& dual, std::span<const EdgeIndex> removed) {
  inverse_weights_ =
      transformed(graph_.edges(), [](Edge e) { return 1 / static_cast<float>(e.weight); });
  drop_edges(usage_, removed, 2);
  std::vector<Indices> added(graph_.node_count());
  std::vector<NodeIndex> region;
  for (std::size_t first = 0; first < order_.size(); first += kBatchSize) {
    const auto batch = static_cast<std::uint32_t>(first / kBatchSize);
    const auto add = [&](NodeIndex v) {
      if (v == root_ || (!added[v].empty() && added[v].back() == batch)) return;
      if (regions_.cell_of(v, batch) == 0)
        lease_.take(kBytesPerCell + kBytesPerArc * graph_.arcs(v).size());
      added[v].push_back(batch);
      region.push_back(v);
    };
    region.clear();
    for (std::size_t i = first; i < std::min(first + kBatchSize, order_.size()); ++i) {
      add(network_.terminals()[order_[i]]);
      for (const auto& member : dual.moats[order_[i]].members) add(member.node);
    }
    for (const NodeIndex v : std::exchange(region, {})) {
      budget_.spend(graph_.arcs(v).size());
      for (const Arc arc : graph_.arcs(v)) add(arc.neighbour);
    }
  }
  for (NodeIndex v = 0; v < graph_.node_count(); ++v) {
    append(added[v], regions_.commodities_at(v));
    sort_distinct(added[v]);
  }
  regions_.lay_out(graph_, added, removed);
  for (EdgeIndex e = 0; e < graph_.edge_count(); ++e)
    budget_.spend(2 * regions_.crossings_at(e) + 1);
}

// Only edges with flow couple a node's depth to its neighbours' depths, so only they reduce the
// node's step size. Returns whether the edge has had flow.
bool Relaxation::activate(EdgeIndex e) {
  if (active_[e] != 0) return true;
  if (usage_[2 * std::size_t{e}] + usage_[2 * std::size_t{e} + 1] == 0) return false;
  active_[e] = 1;
  preconditioner_[graph_.edge(e).from] += 2 * inverse_weights_[e];
  preconditioner_[graph_.edge(e).to] += 2 * inverse_weights_[e];
  return true;
}

// Flows move towards greater depth, and then the largest in each direction are clipped to one
// level, which is the arc's usage. Edge e and arc 2e both start at the lower node.
void Relaxation::step_flows(EdgeIndex e, Blend blend) {
  Lanes along{};
  Lanes against{};
  const auto trials =
      regions_.propose_flows(e, primal_step_ * inverse_weights_[e], [&](Lanes flow) {
        along += positive_part(flow);
        against += positive_part(-flow);
      });
  float* usage = &usage_[2 * std::size_t{e}];
  usage[0] = lane_sum(along) > primal_step_ ? clipping_level(trials, 1, primal_step_, usage[0]) : 0;
  usage[1] =
      lane_sum(against) > primal_step_ ? clipping_level(trials, -1, primal_step_, usage[1]) : 0;
  if (activate(e)) regions_.accept_flows(e, Lanes{} - usage[1], Lanes{} + usage[0], blend);
}

// A small primal step lets the depths change quickly, and a large one makes them nearly feasible.
void Relaxation::iterate(int times) {
  run(times / 2, 0.05F);
  run(times * 3 / 10, 0.25F);
  run(times / 5, 1.25F);
}

void Relaxation::run(int times, float primal_step) {
  primal_step_ = primal_step;
  const Indices sinks = tabulated(order_.size(), [&](std::uint32_t i) {
    return regions_.cell_of(network_.terminals()[order_[i]], i / kBatchSize);
  });
  regions_.restart();
  active_.assign(graph_.edge_count(), 0);
  preconditioner_.assign(graph_.node_count(), 1e-20F);
  for (EdgeIndex e = 0; e < graph_.edge_count(); ++e) {
    for (const NodeIndex end : {graph_.edge(e).from, graph_.edge(e).to}) {
      preconditioner_[end] = std::max(preconditioner_[end], inverse_weights_[e]);
    }
  }
  for (EdgeIndex e = 0; e < graph_.edge_count(); ++e) activate(e);
  for (int time = 1; time <= times; ++time) {
    budget_.spend((regions_.flows.size() + regions_.potentials.size()) / 2 + graph_.edge_count());
    const Blend blend = Blend::at(time, times);
    for (EdgeIndex e = 0; e < graph_.edge_count(); ++e) step_flows(e, blend);
    for (std::size_t i = 0; i < sinks.size(); ++i) regions_.deficits[sinks[i]][i % kBatchSize] += 1;
    regions_.step_potentials([&](NodeIndex v) { return 1 / (preconditioner_[v] * primal_step_); },
                             blend);
  }
}

Dual Relaxation::dual() const {
  Dual dual(graph_, root_, finest_scale(graph_));
  dual.moats.resize(network_.terminals().size());
  const auto scale = static_cast<double>(dual.scale);
  const double deepest = static_cast<double>(graph_.total_weight()) * scale;
  for (NodeIndex v = 0; v < graph_.node_count(); ++v) {
    for (std::uint32_t cell = regions_.first_cell[v]; cell < regions_.first_cell[v + 1]; ++cell) {
      for (std::uint32_t lane = 0; lane < kBatchSize; ++lane) {
        const double depth = std::min(regions_.potentials[cell][lane] * scale, deepest);
        if (!(depth >= 1)) continue;
        Moat& moat = dual.moats[order_[regions_.commodity[cell] * kBatchSize + lane]];
        moat.members.push_back({v, static_cast<Weight>(depth)});
      }
    }
  }
  repair(graph_, network_.terminals(), dual, budget_);
  ascend(graph_, network_.terminals(), dual, budget_);
  return dual;
}

}  // namespace congest::detail::exact
