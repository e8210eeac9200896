#include <congest/oracles/planar/planar_forest.hpp>

#include <fmt/ranges.h>

#include <algorithm>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include <congest/oracles/forest/forest_exact.hpp>
#include <congest/oracles/planar/embedding.hpp>
#include <congest/oracles/planar/pipeline.hpp>
#include <congest/oracles/planar/spanner/primal_dual.hpp>

namespace congest::detail::planar {
namespace {

// The share of the time left that the lower bound may take.
constexpr double kTimeForBounds = 0.5;

Plane embed_or_refuse(const Instance& instance, const Budget& budget) {
  std::variant<Plane, Kuratowski> embedding = embed(instance.graph, budget);
  if (auto* plane = std::get_if<Plane>(&embedding)) return std::move(*plane);
  const std::vector<NodeIndex>& corners = std::get<Kuratowski>(embedding).corners;
  const auto names = transformed(corners, [&](NodeIndex v) { return instance.label(v); });
  throw InputError(
      fmt::format("planar-forest needs a planar graph, and this one has a subdivided {} (a "
                  "Kuratowski subgraph) on the nodes {}",
                  corners.size() == 5 ? "K5" : "K3,3", fmt::join(names, ", ")),
      "use forest-exact or forest-gw, or for one set of terminals steiner-exact, steiner-kmb or "
      "steiner-www");
}

// Uses only the bound of forest-exact and not its forests, so that the answer is the scheme's own.
// Returns the limit that stopped it, if one did.
std::optional<StopReason> find_bound(const Graph& graph, std::span<const Pair> pairs,
                                     const Settings& settings, Progress& progress, Budget& budget) {
  const Steps steps = 4 * settings.work;  // They take far less time than the steps of a pass.
  const forest::Goal goal{.gap = settings.epsilon / 10,
                          .relax = steps / forest::kRelaxationStepsPerEdge >= graph.edge_count()};
  forest::ForestBracket bracket{.edges = progress.forest, .lower = progress.lower_bound};
  const TimeShare share(budget, kTimeForBounds);
  const StepLimit limit(budget, goal.relax ? steps : steps / 8);
  const std::optional<StopReason> stop = forest::narrow_forest(graph, pairs, goal, bracket, budget);
  progress.raise_bound(bracket.lower, "forest_exact");
  return stop;
}

}  // namespace

Solution solve_planar_forest(const Instance& instance, const SolverOptions& options) try {
  StageClock clock{"primal_dual", "embedding",     "lower_bound",     "clustering", "spanner",
                   "thinning",    "decomposition", "dynamic_program", "lifting"};
  const Graph& graph = instance.graph;
  const Settings settings(options.parameters);
  Budget budget(options);
  Random random(derive_seed(options.seed, "planar-forest"));
  std::vector<Pair> pairs = instance.pairs;
  std::erase_if(pairs, [](Pair pair) { return pair.source == pair.target; });
  const PrimalDual first = primal_dual(graph, pairs, budget);
  Progress progress{.forest = first.forest, .lower_bound = first.lower_bound()};

  Solution solution;
  std::optional<StopReason>& stop = solution.stopped_by;  // Empty if the forest meets the bound.
  bool tested = false;
  try {
    clock.start("embedding");
    const Plane plane = embed_or_refuse(instance, budget);
    tested = true;
    clock.start("lower_bound");
    solution.bound_stopped_by = find_bound(graph, pairs, settings, progress, budget);
    while (!stop && weight_of(graph, progress.forest) > progress.lower_bound) {
      const std::uint32_t idle = progress.passes - progress.best_pass;
      if (progress.passes >= settings.most_passes || idle >= settings.most_idle_passes) {
        stop = StopReason::passes;
      } else if (progress.work >= settings.work) {
        stop = StopReason::work;
      } else {
        run_pass(plane, pairs, progress, settings, random, budget, clock);
      }
    }
  } catch (const LimitReached& limit) {
    stop = limit.reason;
  }

  solution.edges = std::move(progress.forest);
  solution.lower_bound = progress.lower_bound;
  const Weight cost = weight_of(graph, solution.edges);
  const double target = 1 + settings.epsilon;
  // The first forest's bound is 0 only if its cost is.
  const double certified = proven_ratio(cost, solution.lower_bound).value();
  solution.guarantee = std::min(certified, progress.proven_ratio);
  Detail::Map& details = solution.details;
  details = {{"certified_gap", {certified - 1}},
             {"within_epsilon", {*solution.guarantee <= target}},
             {"theorem_parameters_met", {progress.proven_ratio <= target}},
             {"lower_bound_from", {progress.bound_source}},
             {"stopped_by", {stop ? stop_reason_name(*stop) : "lower_bound"}},
             {"planarity_tested", {tested}},
             {"passes", Detail::count(progress.passes)},
             {"best_pass", Detail::count(progress.best_pass)},
             {"work", Detail::count(progress.work)},
             {"primal_dual_cost", Detail::length(weight_of(graph, first.forest))},
             {"cost_before_polish", Detail::length(cost)}};
  if (const auto reason = solution.bound_stopped_by) {
    details.emplace_back("bound_stopped_by", Detail{stop_reason_name(*reason)});
  }
  details.insert(details.end(), progress.figures.begin(), progress.figures.end());
  solution.stage_seconds = std::move(clock).finish();
  return solution;
} catch (const LimitReached& limit) {
  give_up(limit, "planar-forest", "it found a forest");
}

}  // namespace congest::detail::planar
