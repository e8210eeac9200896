// Returns a subtree that touches every group and may exceed the child bounds. Its expected cost is
// O(log n log k) times the optimum, and with high probability its degrees are O(log n) times their
// bounds.
//
// Solve the LP, boost its values near the root, unite roundings until every group is reached, and
// prune the union. Guo, Kortsarz, Laekhanukit, Li, Vaz and Xian, "On approximating degree-bounded
// network design problems".

#include <algorithm>
#include <utility>

#include <congest/oracles/common/indices.hpp>
#include <congest/oracles/common/lp.hpp>
#include <congest/oracles/degree/group_tree.hpp>
#include <congest/oracles/degree/solvers.hpp>
#include <congest/oracles/degree/tries.hpp>

namespace congest::detail::degree {
namespace {

constexpr int kMostPruningPasses = 6;
constexpr Bytes kBytesPerTreeElement = 96;

// Prunes a union of roundings to the paths to one reached member of each group. Groups take turns
// to move to the member that adds the least violation, then cost, to the others' paths.
PricedTree prune_union(const std::vector<GroupTree::Node>& nodes,
                       const std::vector<std::vector<NodeIndex>>& reached, Random& random) {
  std::vector<int> paths_through(nodes.size());
  std::vector<int> children(nodes.size());
  const auto load = [&](NodeIndex v, int extra_children) {
    return std::max(1.0, static_cast<double>(children[v] + extra_children) / nodes[v].bound);
  };
  const auto price = [&](NodeIndex member) {
    double violation = 1;
    Weight cost = 0;
    for (NodeIndex v = member; v != 0; v = nodes[v].parent) {
      const bool is_new = paths_through[v] == 0;
      if (is_new) cost += nodes[v].cost;
      if (nodes[v].edge == kNoEdge) continue;
      violation = std::max(violation, load(nodes[v].parent, is_new ? 1 : 0));
    }
    return std::pair(violation, cost);
  };
  const auto count_path = [&](NodeIndex member, int change) {
    for (NodeIndex v = member; v != 0; v = nodes[v].parent) {
      const bool was_unused = paths_through[v] == 0;
      paths_through[v] += change;
      if (nodes[v].edge != kNoEdge && (was_unused || paths_through[v] == 0)) {
        children[nodes[v].parent] += change;
      }
    }
  };

  Indices order = indices_below(reached.size());
  std::vector<NodeIndex> chosen(reached.size(), kNoNode);
  bool changed = true;
  for (int pass = 0; pass < kMostPruningPasses && std::exchange(changed, false); ++pass) {
    random.shuffle(order);
    for (const std::uint32_t group : order) {
      if (chosen[group] != kNoNode) count_path(chosen[group], -1);
      const NodeIndex member = std::ranges::min(reached[group], {}, price);
      count_path(member, 1);
      changed |= std::exchange(chosen[group], member) != member;
    }
  }

  PricedTree tree{.violation = 1, .cost = nodes[0].cost};
  for (NodeIndex v = 1; v < nodes.size(); ++v) {
    if (paths_through[v] == 0 || nodes[v].edge == kNoEdge) continue;
    tree.edges.push_back(nodes[v].edge);
    tree.cost += nodes[v].cost;
    tree.violation = std::max(tree.violation, load(nodes[v].parent, 0));
  }
  std::ranges::sort(tree.edges);
  return tree;
}

Try reach_all_groups(const GroupTree& tree, std::span<const double> chances, Random& random) {
  std::vector<std::vector<NodeIndex>> reached(tree.group_count);
  std::vector<bool> in_union(tree.nodes.size());
  for (int roundings = 1; roundings <= kMostRoundings; ++roundings) {
    for (const NodeIndex v : tree.round(chances, random)) {
      const std::uint32_t group = tree.nodes[v].group;
      if (!in_union[v] && group != GroupTree::kNoGroup) reached[group].push_back(v);
      in_union[v] = true;
    }
    if (std::ranges::none_of(reached, [](const auto& members) { return members.empty(); })) {
      return {prune_union(tree.nodes, reached, random), roundings};
    }
  }
  throw RunError("dbgst's LP solution does not reach every group");
}

LpResult solve_group_program(const GroupTree& tree, Budget& budget) {
  budget.require(lp_bytes(tree.nodes.size(), tree.nodes.size(), 0));
  LpResult result = LpSolver(tree.program(budget), budget).solve();
  if (result.status == LpStatus::infeasible) throw infeasible_bounds();
  if (result.status == LpStatus::optimal) return result;
  budget.check();
  throw RunError("dbgst could not solve its LP because of rounding errors; try dbgst-exact");
}

}  // namespace

std::vector<ParameterSpec> dbgst_parameters() { return {tries_parameter()}; }

Solution solve_dbgst(const Instance& instance, const SolverOptions& options) try {
  Budget budget(options);
  const Lease memory(budget, first_solution_bytes(instance.graph, kBytesPerTreeElement));
  const GroupTree tree(instance);
  const LpResult optimum = solve_group_program(tree, budget);
  const std::vector<double> chances = tree.boosted_chances(optimum.point);
  Solution solution{
      .lower_bound = optimum.bound(),
      .details = {{"lp_value", Detail::length(std::min(optimum.objective,
                                                       static_cast<double>(optimum.bound())))}}};
  PricedTree best = best_of_tries(options, budget, solution, [&](Random& random) {
    return reach_all_groups(tree, chances, random);
  });
  solution.guarantee = proven_ratio(best.cost, solution.lower_bound);
  solution.edges = std::move(best.edges);
  return solution;
} catch (const LimitReached& limit) {
  give_up(limit, "dbgst", "it solved its LP");
}

}  // namespace congest::detail::degree
