#include <congest/oracles/exact/reductions/tightening.hpp>

#include <algorithm>
#include <utility>

#include <congest/oracles/exact/reductions/reductions.hpp>
#include <congest/oracles/exact/trees.hpp>

namespace congest::detail::exact {

namespace {

// Raises `bound` even if a limit interrupts the ascent, since the dual is always feasible.
void ascend_to_bound(const ReducedNetwork& network, Dual& dual, const Tree& guide, Budget& budget,
                     Weight& bound) {
  const auto raise = [&] { bound = std::max(bound, network.fixed_weight() + dual.bound()); };
  try {
    ascend(network.graph(), network.terminals(), dual, budget, guide);
  } catch (const LimitReached&) {
    raise();
    throw;
  }
  raise();
}

}  // namespace

std::optional<BoundTest> test_bounds(const ReducedNetwork& network, const Context& context,
                                     int ascents, int trees, Weight& bound) {
  const auto& [bracket, budget, random] = context;
  if (bound >= bracket.upper() || bracket.settle(network)) return std::nullopt;
  const Graph& graph = network.graph();
  std::vector<bool> unaffordable(graph.edge_count());
  Tree tree;
  for (int i = 1;; ++i) {
    Dual dual(graph, random_terminal(network, random));
    ascend_to_bound(network, dual, tree, budget, bound);
    if (bound < bracket.upper() && i <= trees) {
      tree = find_tree(network, dual.root, paid_shares(graph, dual), random, budget);
      bracket.offer(network, tree);
    }
    if (bound >= bracket.upper()) return std::nullopt;
    for (const EdgeIndex e : unaffordable_edges(network, dual, bracket.to_beat(network), budget)) {
      unaffordable[e] = true;
    }
    if (i < ascents) continue;
    return BoundTest{{.removed = marked_indices(unaffordable)}, std::move(dual), std::move(tree)};
  }
}

bool tighten(ReducedNetwork& network, const Context& context, Weight& bound) {
  const std::optional<BoundTest> found = test_bounds(network, context, 2, 2, bound);
  if (!found) return false;
  network.apply(found->edits, context.budget);
  reduce_by_distances(network, context.budget);
  return !context.bracket.settle(network);
}

Dual best_ascent(const ReducedNetwork& network, const Context& context, int roots) {
  std::pair<Weight, NodeIndex> best{0, random_terminal(network, context.random)};
  for (int i = 0; i < roots; ++i) {
    Dual dual(network.graph(), random_terminal(network, context.random));
    ascend(network.graph(), network.terminals(), dual, context.budget);
    best = std::max(best, {dual.value, dual.root});
  }
  Dual dual(network.graph(), best.second);
  dual.moats.resize(network.terminals().size());
  ascend(network.graph(), network.terminals(), dual, context.budget);
  return dual;
}

}  // namespace congest::detail::exact
