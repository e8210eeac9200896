#include <algorithm>

#include <congest/oracles/common/lp.hpp>
#include <congest/oracles/degree/group_tree.hpp>
#include <congest/oracles/degree/solvers.hpp>
#include <congest/oracles/verify.hpp>
#include <congest/support/error.hpp>
#include "tests/oracles/degree/instances.hpp"
#include "tests/testing/property.hpp"

namespace congest::detail::degree {
namespace {

using namespace testing;

// A complete binary tree whose leaves are one group.
Instance group_of_all_leaves(NodeIndex leaves) {
  std::vector<Edge> edges;
  std::vector<NodeIndex> group;
  for (NodeIndex v = 1; v < 2 * leaves - 1; ++v) {
    edges.push_back({(v - 1) / 2, v, 1});
    if (v >= leaves - 1) group.push_back(v);
  }
  return {.graph = Graph(2 * leaves - 1, edges), .root = 0, .groups = {group}};
}

// The paper's rows as it writes them: one for every node and group.
LinearProgram written_out_program(const GroupTree& tree) {
  LinearProgram program;
  std::vector sums(tree.nodes.size(), std::vector<std::vector<Term>>(tree.group_count));
  for (NodeIndex v = 0; v < tree.nodes.size(); ++v) {
    const GroupTree::Node& node = tree.nodes[v];
    program.add_column(node.cost, v == 0 ? Setting::one : Setting::free);
    std::vector<Term> children{{v, -static_cast<std::int32_t>(std::min(node.bound, 99U))}};
    for (const NodeIndex child : node.children) {
      program.rows.push_back(Row::at_most({{child, 1}, {v, -1}}, 0));
      if (tree.nodes[child].edge != kNoEdge) children.push_back({child, 1});
    }
    program.rows.push_back(Row::at_most(children, 0));
    if (node.group == GroupTree::kNoGroup) continue;
    for (NodeIndex u = v; u != kNoNode; u = tree.nodes[u].parent) {
      sums[u][node.group].push_back({v, 1});
    }
  }
  for (NodeIndex v = 0; v < tree.nodes.size(); ++v) {
    for (std::vector<Term>& terms : sums[v]) {
      terms.push_back({v, -1});
      program.rows.push_back(v == 0 ? Row::exactly(terms, 0) : Row::at_most(terms, 0));
    }
  }
  return program;
}

TEST_CASE("dbgst touches every group, and claims no more than is true") {
  for_all(300, [] {
    const Instance instance = draw_grouped_tree(10);
    const auto optimum = brute_force_bounded_tree(instance);
    if (!optimum) return;
    const Solution solution = solve_dbgst(instance, options_for(dbgst_parameters()));
    const Verdict verdict = verify(Problem::group_tree, instance, {solution.edges});
    PROPERTY(solution.lower_bound <= optimum->cost);
    PROPERTY(verdict.degree_violation > 1 || verdict.cost >= optimum->cost);
    PROPERTY(static_cast<double>(verdict.cost) <=
             solution.guarantee.value() * static_cast<double>(optimum->cost) * (1 + 1e-12));
  });
}

TEST_CASE("the compact group LP has the value of the paper's") {
  for_all(150, [] {
    const GroupTree tree(draw_grouped_tree(25));
    const LpResult compact = solve_freely(tree.program(unlimited()));
    const LpResult written_out = solve_freely(written_out_program(tree));
    PROPERTY(compact.status == written_out.status);
    PROPERTY(compact.objective == doctest::Approx(written_out.objective));
  });
}

TEST_CASE("boosting keeps both children for gamma levels, and a group is reached often") {
  const GroupTree tree(group_of_all_leaves(64));  // L = 8, so gamma = 1.
  std::vector<double> point{1};
  for (NodeIndex v = 1; v < tree.nodes.size(); ++v) point.push_back(point[(v - 1) / 2] / 2);
  const std::vector<double> chances = tree.boosted_chances(point);
  for (NodeIndex v = 1; v < tree.nodes.size(); ++v) CHECK(chances[v] == (v <= 2 ? 1 : 0.5));

  double unboosted = 1;  // The chance to reach a leaf from five levels up.
  for (int level = 0; level < 5; ++level) unboosted -= unboosted * unboosted / 4;
  Random random(1);
  int reached = 0;
  for (int i = 0; i < 4000; ++i) {
    if (tree.nodes[tree.round(chances, random).back()].group == 0) ++reached;
  }
  CHECK(reached == doctest::Approx(4000 * (1 - (1 - unboosted) * (1 - unboosted))).epsilon(0.04));
}

TEST_CASE("values are rounded up to powers of two, and tiny ones dropped") {
  const GroupTree tree(group_of_all_leaves(4));  // 1 / 2n = 1 / 14, and gamma = 0.
  const std::vector<double> point{1, 0.8, 0.2, 0.75, 0.05, 0.125, 0.075};
  CHECK(tree.boosted_chances(point) == std::vector{1.0, 1.0, 0.25, 1.0, 0.0, 0.5, 0.5});
}

TEST_CASE("a node in several groups serves them all without using up its bound") {
  const Instance instance{.graph = Graph(3, {{0, 1, 2}, {1, 2, 3}}),
                          .root = 0,
                          .groups = {{0}, {1}, {1, 2}, {2}, {2}},
                          .child_bounds = {1, 1, 0}};
  const Solution solution = solve_dbgst(instance, options_for(dbgst_parameters()));
  CHECK(solution.edges.size() == 2);
  CHECK(solution.lower_bound == 5);
}

TEST_CASE("a huge edge does not lift dbgst's LP value above the optimum") {
  const Instance instance{
      .graph = Graph(5, {{0, 1, 45}, {0, 2, 7}, {0, 3, 1'000'000'000'000'000}, {0, 4, 9}}),
      .root = 0,
      .groups = {{1, 2, 3, 4}}};
  SolverOptions options = options_for(dbgst_parameters());
  const Solution solution = solve_dbgst(instance, options);
  CHECK(solution.edges == std::vector<EdgeIndex>{1});
  CHECK(solution.lower_bound == 7);
  CHECK(detail_of<Detail::Length>(solution, "lp_value").weight == doctest::Approx(7));
  options.memory_limit = 1000;
  CHECK_THROWS_WITH_AS(solve_dbgst(instance, options), doctest::Contains("memory limit"),
                       LimitError);
}

TEST_CASE("dbgst refuses what is not a tree, and infeasible bounds") {
  const SolverOptions options = options_for(dbgst_parameters());
  const std::vector<Edge> triangle{{0, 1, 1}, {1, 2, 1}, {2, 0, 1}};
  for (const Graph& graph : {Graph(3, triangle), Graph(4, triangle)}) {
    std::vector<std::string> notes;
    CHECK_THROWS_WITH_AS(
        prepare_instance({.graph = graph, .groups = {{1}}}, Problem::group_tree, notes),
        doctest::Contains("not a tree"), InputError);
  }
  const Instance fork{
      .graph = Graph(3, {{0, 1, 1}, {0, 2, 1}}), .groups = {{1}, {2}}, .child_bounds = {1, 1, 1}};
  CHECK_THROWS_WITH_AS(solve_dbgst(fork, options), doctest::Contains("infeasible"), InputError);
}

}  // namespace
}  // namespace congest::detail::degree
