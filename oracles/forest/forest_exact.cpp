#include <congest/oracles/forest/forest_exact.hpp>

#include <algorithm>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include <congest/oracles/common/forests.hpp>
#include <congest/oracles/common/heap.hpp>
#include <congest/oracles/forest/part_solver.hpp>
#include <congest/oracles/planar/spanner/primal_dual.hpp>

namespace congest::detail::forest {
namespace {

struct PartState {
  Edges forest;
  Weight lower;
  Weight upper;
  std::unique_ptr<PartSolver> solver{};
};

// The best forests and bounds of the parts, and their sums with the fixed edges.
struct AllParts {
  Weight lower;
  Weight upper;
  std::vector<PartState> states{};

  // Takes over what the part's solver has found.
  void collect(PartState& state) {
    if (!state.solver) return;
    const Bracket& found = state.solver->bracket();
    if (found.upper() < state.upper) {
      upper += found.upper() - std::exchange(state.upper, found.upper());
      state.forest = found.forest();
    }
    if (found.lower() > state.lower)
      lower += found.lower() - std::exchange(state.lower, found.lower());
  }
};

// The parts take turns, and the one that has had the fewest steps goes next.
void solve_parts(std::span<const Part> parts, Goal goal, Weight first_upper, ForestBracket& whole,
                 AllParts& all, Budget& budget) {
  MinHeap<std::size_t> waiting;
  for (const Part& part : parts) {
    budget.spend(50 * Steps{part.graph.edge_count()});
    const planar::PrimalDual first = planar::primal_dual(part.graph, part.pairs, budget);
    waiting.push(0, all.states.size());
    all.states.push_back({first.forest, first.lower_bound(), weight_of(part.graph, first.forest)});
    all.lower += all.states.back().lower;
    all.upper += all.states.back().upper;
  }
  while (!waiting.empty()) {
    const Weight lower = std::max(all.lower, whole.lower);
    const Weight gap = std::min(all.upper, first_upper) - lower;
    if (static_cast<double>(gap) <= goal.gap * static_cast<double>(lower)) return;
    const auto [steps, i] = waiting.pop();
    const Steps before = budget.spent();
    budget.check();
    PartState& state = all.states[i];
    if (!state.solver)
      state.solver = std::make_unique<PartSolver>(parts[i], goal, budget, whole.statistics);
    state.solver->advance(waiting.empty() && goal.gap == 0);
    all.collect(state);
    if (state.lower >= state.upper) {
      state.solver.reset();
    } else {
      waiting.push(steps + static_cast<Weight>(budget.spent() - before), i);
    }
  }
}

}  // namespace

std::optional<StopReason> narrow_forest(const Graph& graph, std::span<const Pair> pairs, Goal goal,
                                        ForestBracket& bracket, Budget& budget) try {
  const Weight first_upper = weight_of(graph, bracket.edges);
  if (bracket.lower >= first_upper) return std::nullopt;
  const Reduction reduction(graph, pairs, first_upper, budget);
  const std::vector<Part>& parts = reduction.parts();
  bracket.statistics.parts = parts.size();
  for (const Part& part : parts) {
    bracket.statistics.nodes += part.graph.node_count();
    bracket.statistics.edges += part.graph.edge_count();
    bracket.statistics.groups += groups_of(part.graph.node_count(), part.pairs).size();
  }
  Edges edges = reduction.fixed();
  AllParts all{.lower = weight_of(graph, edges), .upper = weight_of(graph, edges)};
  std::optional<StopReason> stop;
  try {
    solve_parts(parts, goal, first_upper, bracket, all, budget);
  } catch (const LimitReached& limit) {
    stop = limit.reason;
  }
  for (std::size_t i = 0; i < all.states.size(); ++i) {
    all.collect(all.states[i]);
    reduction.expand(parts[i], all.states[i].forest, edges);
  }
  bracket.lower = std::max(bracket.lower, all.lower);
  if (all.states.size() == parts.size() && all.upper < first_upper) {
    bracket.edges = needed_forest(graph, std::move(edges), pairs);
  }
  return stop;
} catch (const LimitReached& limit) {
  return limit.reason;  // The reductions did not finish.
}

Solution solve_forest_exact(const Instance& instance, const SolverOptions& options) {
  // Made whatever the limits, so that there is always an answer.
  const planar::PrimalDual first = planar::primal_dual(instance.graph, instance.pairs, {});
  ForestBracket bracket{.edges = first.forest, .lower = first.lower_bound()};

  Budget budget(options);
  const Goal goal{.gap = options.parameters.has("gap") ? options.parameters.real("gap") : 0};
  const StopReason stopped_by = narrow_forest(instance.graph, instance.pairs, goal, bracket, budget)
                                    .value_or(StopReason::gap);
  const Statistics& statistics = bracket.statistics;
  Solution solution{.edges = std::move(bracket.edges), .lower_bound = bracket.lower};
  solution.details = {{"parts", Detail::count(statistics.parts)},
                      {"reduced_nodes", Detail::count(statistics.nodes)},
                      {"reduced_edges", Detail::count(statistics.edges)},
                      {"reduced_groups", Detail::count(statistics.groups)},
                      {"layers", Detail::count(statistics.layers)},
                      {"iterations", Detail::count(statistics.iterations)},
                      {"branches", Detail::count(statistics.branches)},
                      {"steps", Detail::count(budget.spent())}};
  if (bracket.lower < weight_of(instance.graph, solution.edges)) note_stop(solution, stopped_by);
  return solution;
}

}  // namespace congest::detail::forest
