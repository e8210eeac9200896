// Returns an arborescence to all terminals that may exceed the child bounds. If the super-tree is
// as high as the proof needs, its expected cost is O(log n log k) times the optimum, and with high
// probability its degrees are O(log^2 n) times their bounds.
//
// Binarize, unfold the states into the super-tree, solve its LP, unite roundings until every
// terminal is reached, and keep a pruned arborescence of the union. Guo, Kortsarz, Laekhanukit, Li,
// Vaz and Xian, "On approximating degree-bounded network design problems".

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include <congest/oracles/common/lp.hpp>
#include <congest/oracles/degree/cut_program.hpp>
#include <congest/oracles/degree/solvers.hpp>
#include <congest/oracles/degree/super_tree.hpp>
#include <congest/oracles/degree/tries.hpp>

namespace congest::detail::degree {
namespace {

constexpr std::uint64_t kCountingSteps = 10'000'000;
// Each branch is an LP of its own, whose time grows about as the square of its size.
constexpr std::int64_t kBranchesPerMaxSize = 40;
constexpr std::uint64_t kBytesPerStep = 64;
constexpr double kBytesPerBranchNode = 400;

// Why the super-tree of some height is too expensive.
struct Obstacle {
  std::string text{};
  std::optional<StopReason> limit{};  // Set if the cause is a limit.
};

std::string obstacle_text(int height, std::string_view fault, std::string_view to_raise) {
  return fmt::format("the super-tree of height {} {}; use dbdst-exact{}{}", height, fault,
                     to_raise.empty() ? "" : ", or raise ", to_raise);
}

LimitError too_low(int height, const Obstacle& obstacle) {
  return LimitError(fmt::format(
      "dbdst cannot reach every terminal within the degree bounds below height {}{}", height + 1,
      obstacle.text.empty() ? "; raise height, or use dbdst-exact" : ", and " + obstacle.text));
}

// If it returns nothing, it sets `obstacle`.
std::optional<StateSpace> explore_if_it_fits(const BinaryDigraph& binary, int height,
                                             const Parameters& parameters, Budget& budget,
                                             Obstacle& obstacle) {
  if (height > kMostHeight) {
    obstacle.text =
        obstacle_text(height, fmt::format("is above the greatest height, {}", kMostHeight), "");
    return std::nullopt;
  }
  const std::int64_t max_size = parameters.integer("max_size");
  const std::uint64_t steps = std::min(std::max<std::uint64_t>(kCountingSteps, max_size),
                                       budget.free_memory() / kBytesPerStep);
  budget.check();
  StateSpace space = explore_states(binary, height, steps, budget);
  const auto refuse = [&](const std::string& fault, std::string_view to_raise) {
    const char* has = space.complete ? "has" : "has at least";
    obstacle.text =
        obstacle_text(height, fmt::format("{} {:.0f} nodes{}", has, space.size, fault), to_raise);
    return std::nullopt;
  };
  const double most = parameters.is("height", "auto") ? static_cast<double>(max_size) : kNoCeiling;
  if (space.size > most) return refuse(fmt::format(", where max_size is {}", max_size), "max_size");
  if (!space.complete) {
    if (steps == budget.free_memory() / kBytesPerStep) obstacle.limit = StopReason::memory_limit;
    return refuse(fmt::format(", and too many states to count in {} steps", steps),
                  "max_size and the memory limit");
  }
  if (const double needed = space.largest_branch * kBranchesPerMaxSize; needed > most) {
    return refuse(fmt::format(", and its largest branch needs a max_size of {:.0f}", needed),
                  "max_size");
  }
  // Clp indexes a program's terms with 31 bits.
  const double affordable = static_cast<double>(budget.free_memory()) / kBytesPerBranchNode;
  if (space.largest_branch > std::min(affordable, 2e8)) {
    obstacle.limit = StopReason::memory_limit;
    const double mebibytes = std::ceil(space.largest_branch * kBytesPerBranchNode / 0x1p20);
    return refuse(fmt::format(" and needs about {:.0f} MiB", mebibytes), "the memory limit");
  }
  return space;
}

// The states at the height to work at. Sets `obstacle` if a greater height is too expensive.
StateSpace choose_height(const BinaryDigraph& binary, const Parameters& parameters, Budget& budget,
                         Obstacle& obstacle) {
  if (!parameters.is("height", "auto")) {
    const auto height = static_cast<int>(parameters.integer("height"));
    auto space = explore_if_it_fits(binary, height, parameters, budget, obstacle);
    if (!space) throw LimitError("dbdst stopped: " + obstacle.text);
    return std::move(*space);
  }
  const int least = least_height(binary);
  const int enough = std::max(least, height_for(binary.most_inner_vertices));
  std::optional<StateSpace> greatest;
  for (int height = least; height <= enough && obstacle.text.empty(); ++height) {
    // Counting a greater height must leave time to solve the current height.
    const TimeShare share(budget, greatest ? 0.3 : 1);
    try {
      auto space = explore_if_it_fits(binary, height, parameters, budget, obstacle);
      if (space) greatest = std::move(space);
    } catch (const OutOfTime& limit) {
      if (!greatest) throw;
      obstacle = {obstacle_text(height, "was not counted within the time limit", "the limit"),
                  limit.reason};
    }
  }
  if (!greatest) throw too_low(least - 1, obstacle);
  return std::move(*greatest);
}

struct SuperTreeOptimum {
  std::optional<SuperTreeBranch> branch;  // Empty if none was found feasible.
  std::vector<double> point;
  double value = kNoCeiling;
  Weight bound = kUnreachable;
  std::optional<StopReason> stopped_by;  // Why some branch was left unsolved, if one was.
};

SuperTreeOptimum solve_branches(const BinaryDigraph& binary, const StateSpace& space,
                                Budget& budget) {
  const TimeShare share(budget, 0.95);
  SuperTreeOptimum best;
  try {
    for (const Choice& first : space.first_choices) {
      budget.check();
      SuperTreeBranch branch(binary, space, first);
      const double ceiling = best.value * (1 - 1e-9);
      LpResult result = LpSolver(branch.program(), budget).solve(ceiling);
      best.bound = std::min(best.bound, result.bound());
      if (result.status == LpStatus::stopped) {
        budget.check();
        best.stopped_by = StopReason::precision;
      }
      if (result.status != LpStatus::optimal || result.objective >= ceiling) continue;
      best.branch = std::move(branch);
      best.point = std::move(result.point);
      best.value = result.objective;
    }
  } catch (const LimitReached& limit) {
    if (!best.branch) throw;
    best.stopped_by = limit.reason;
  }
  if (!best.stopped_by) best.value = std::min(best.value, static_cast<double>(best.bound));
  return best;
}

Try unite_roundings(const RootedDigraph& digraph, const BinaryDigraph& binary,
                    const SuperTreeOptimum& optimum, Random& random) {
  Budget unlimited;  // A try that has begun is finished.
  std::vector<double> lengths(digraph.graph.edge_count(), kForbidden);
  for (int roundings = 1; roundings <= kMostRoundings; ++roundings) {
    for (const EdgeIndex arc : optimum.branch->round(optimum.point, random)) {
      const EdgeIndex e = binary.source_arc[arc];
      if (e != kNoEdge) lengths[e] = static_cast<double>(digraph.graph.weight(e));
    }
    if (std::optional<PricedTree> tree = digraph.grow_tree(lengths, unlimited))
      return {std::move(*tree), roundings};
  }
  throw RunError("dbdst's LP solution does not reach every terminal");
}

Detail::Map describe_super_tree(const StateSpace& space, int height_needed, double lp_value,
                                bool lp_solved) {
  return {{"lp_value", Detail::length(lp_value)},
          {"lp_solved", {lp_solved}},
          {"height", Detail::count(space.height)},
          {"height_needed", Detail::count(height_needed)},
          {"height_sufficient", {space.height >= height_needed}},
          {"super_tree_size", Detail::count(space.size)}};
}

}  // namespace

std::vector<ParameterSpec> dbdst_parameters() {
  return {{.name = "height",
           .fallback = "auto",
           .help = "the super-tree's height; auto is what the proof needs, or less to fit max_size",
           .maximum = kMostHeight,
           .choices = {"auto"}},
          {.name = "max_size",
           .fallback = "10000000",
           .help = "with height=auto, the most nodes in the super-tree; one LP may have 1/40 of "
                   "this number",
           .minimum = 1,
           .maximum = 1e15},
          tries_parameter()};
}

Solution solve_dbdst(const Instance& instance, const SolverOptions& options) try {
  Budget budget(options);
  // The binary form is about as large again.
  const Lease memory(budget,
                     first_solution_bytes(instance.graph, 2 * RootedDigraph::kBytesPerElement));
  const RootedDigraph digraph(instance);
  const auto root_weight = static_cast<double>(digraph.root_weight);
  if (digraph.terminals.empty()) {
    return {.lower_bound = digraph.root_weight,
            .guarantee = 1,
            .details = describe_super_tree({.size = 1}, 0, root_weight, true)};
  }
  budget.check();
  const BinaryDigraph binary(digraph);
  Obstacle obstacle;
  const StateSpace space = choose_height(binary, options.parameters, budget, obstacle);
  const int height_needed = height_for(binary.most_inner_vertices);

  Solution solution;
  {
    const TimeShare share(budget, 0.25);
    solution.lower_bound = relaxation_bound(digraph, budget);
  }
  if (solution.lower_bound == kUnreachable) throw infeasible_bounds();

  const SuperTreeOptimum optimum = solve_branches(binary, space, budget);
  const bool solved = !optimum.stopped_by;
  const bool proven = solved && space.height >= height_needed;
  if (!optimum.branch) {
    if (proven) throw infeasible_bounds();
    if (solved) throw too_low(space.height, obstacle);
    throw RunError("dbdst could not solve its LP because of rounding errors; try dbdst-exact");
  }
  solution.details = describe_super_tree(space, height_needed, optimum.value + root_weight, solved);
  if (const auto stop = solved ? obstacle.limit : optimum.stopped_by) note_stop(solution, *stop);
  PricedTree best = best_of_tries(options, budget, solution, [&](Random& random) {
    return unite_roundings(digraph, binary, optimum, random);
  });
  if (proven) {
    solution.lower_bound = std::max(solution.lower_bound, optimum.bound + digraph.root_weight);
    solution.guarantee = proven_ratio(best.cost, solution.lower_bound);
  }
  solution.edges = std::move(best.edges);
  return solution;
} catch (const LimitReached& limit) {
  give_up(limit, "dbdst", "it solved its LP");
}

}  // namespace congest::detail::degree
