#include <congest/oracles/exact/steiner_exact.hpp>

#include <algorithm>
#include <numeric>
#include <utility>

#include <congest/oracles/exact/portfolio.hpp>

namespace congest::detail {
namespace {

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

Solution steiner_exact(const Instance& instance, const SolverOptions& options) {
  const Weight unit = unit_of(instance.graph);
  const Graph in_units = unit > 1 ? divided(instance.graph, unit) : Graph();
  Budget budget(options);
  const exact::TreeResult found = exact::solve_tree(unit > 1 ? in_units : instance.graph,
                                                    instance.terminals, kAnySteps, budget);
  const std::optional<StopReason> stop = found.stopped_by;
  Solution solution{.edges = found.edges,
                    .lower_bound = found.lower * unit,
                    .details = {{"ended_by", {stop ? stop_reason_name(*stop) : "proof"}},
                                {"reduced_nodes", Detail::count(found.reduced_nodes)},
                                {"reduced_edges", Detail::count(found.reduced_edges)},
                                {"reduced_terminals", Detail::count(found.reduced_terminals)},
                                {"labels", Detail::count(found.labels)},
                                {"branches", Detail::count(found.branches)},
                                {"steps", Detail::count(budget.spent())}}};
  if (stop) note_stop(solution, *stop);
  return solution;
}

}  // namespace congest::detail
