#include <congest/oracles/exact/steiner_exact.hpp>

#include <algorithm>
#include <numeric>
#include <string>
#include <utility>

#include <congest/oracles/exact/portfolio.hpp>
#include <congest/oracles/steiner/distance_tree.hpp>

namespace congest::detail {
namespace {

// Finds a first tree without limits, so that there is always an answer. The tree does not depend on
// the order of the terminals.
void open_bracket(exact::Bracket& bracket) {
  std::vector<NodeIndex> terminals(bracket.terminals().begin(), bracket.terminals().end());
  sort_distinct(terminals);
  Budget unlimited;
  const DistanceTree tree = www_tree(bracket.graph(), terminals, unlimited);
  bracket.offer(tree.edges);
  bracket.raise(tree.lower_bound());
}

// The greatest common divisor of the weights. In that unit, bounds gain the most from rounding up.
Weight unit_of(const Graph& graph) {
  Weight unit = 0;
  for (const Edge& edge : graph.edges()) unit = std::gcd(unit, edge.weight);
  return std::max<Weight>(unit, 1);
}

Graph divided(const Graph& graph, Weight unit) {
  std::vector<Edge> edges = graph.edges();
  for (Edge& edge : edges) edge.weight /= unit;
  return {graph.node_count(), std::move(edges)};
}

}  // namespace

TreeBracket bracket_tree(const Graph& graph, std::span<const NodeIndex> terminals, Steps steps,
                         Budget& budget) {
  exact::Bracket bracket(graph, terminals);
  open_bracket(bracket);
  const StepLimit limit(budget, steps);
  exact::Statistics unused;
  const std::optional<StopReason> stop = exact::close_bracket(bracket, budget, unused);
  return {bracket.tree(), bracket.lower(), stop == StopReason::memory_limit};
}

Solution steiner_exact(const Instance& instance, const SolverOptions& options) {
  const Weight unit = unit_of(instance.graph);
  const Graph in_units = unit > 1 ? divided(instance.graph, unit) : Graph();
  exact::Bracket bracket(unit > 1 ? in_units : instance.graph, instance.terminals);
  open_bracket(bracket);

  Budget budget(options);
  exact::Statistics statistics{.nodes = instance.graph.node_count(),
                               .edges = instance.graph.edge_count(),
                               .terminals = instance.terminals.size()};
  const std::optional<StopReason> stop = exact::close_bracket(bracket, budget, statistics);
  Solution solution{.edges = bracket.tree(),
                    .lower_bound = bracket.lower() * unit,
                    .details = {{"ended_by", {stop ? stop_reason_name(*stop) : "proof"}},
                                {"reduced_nodes", Detail::count(statistics.nodes)},
                                {"reduced_edges", Detail::count(statistics.edges)},
                                {"reduced_terminals", Detail::count(statistics.terminals)},
                                {"labels", Detail::count(statistics.labels)},
                                {"branches", Detail::count(statistics.branches)},
                                {"steps", Detail::count(budget.spent())}}};
  if (stop) note_stop(solution, *stop);
  return solution;
}

}  // namespace congest::detail
