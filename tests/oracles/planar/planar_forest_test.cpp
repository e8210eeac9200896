#include <congest/oracles/planar/planar_forest.hpp>

#include <algorithm>
#include <string>

#include <congest/oracles/planar/settings.hpp>
#include <congest/oracles/planar/spanner/primal_dual.hpp>
#include <congest/oracles/verify.hpp>
#include <congest/support/error.hpp>
#include "tests/oracles/planar/instances.hpp"
#include "tests/testing/property.hpp"

namespace congest::detail::planar {
namespace {

using namespace congest::testing;

template <class Value>
Value figure(const Solution& solution, const std::string& name) {
  for (const auto& [key, detail] : solution.details) {
    if (key == name) return std::get<Value>(detail.value);
  }
  throw std::out_of_range(name);
}

SolverOptions with(std::initializer_list<std::pair<const char*, std::string>> values,
                   SolverOptions options = {}) {
  options.parameters = Parameters(scheme_parameters());
  for (const auto& [name, text] : values) options.parameters.parse(scheme_parameters(), name, text);
  return options;
}

Weight verified_cost(const Instance& instance, const Solution& solution) {
  return verify(Problem::steiner_forest, instance, {solution.edges}).cost;
}

TEST_CASE("whatever the settings, planar-forest claims only what is true") {
  int by_theorem = 0;
  for_all(200, [&] {
    const Instance instance = draw_planar(30, 3);
    const double epsilon = static_cast<double>(draw(1, 10)) / 10;
    SolverOptions options = with({{"epsilon", std::to_string(epsilon)}});
    for (const char* name : {"portals", "thinning_classes", "alpha", "table_limit"}) {
      if (draw(0, 2) == 0) options.parameters.set(name, draw(2, 8));
    }
    if (draw(0, 3) == 0) options.parameters.parse(scheme_parameters(), "table_limit", "none");
    const Solution solution = solve_planar_forest(instance, options);
    const Weight cost = verified_cost(instance, solution);
    const Weight optimum = optimal_forest(instance.graph, instance.pairs);
    PROPERTY(solution.lower_bound <= optimum);
    PROPERTY(cost <= verified_cost(instance, solve_forest_gw(instance, {})));
    PROPERTY(*solution.guarantee <= 2);
    PROPERTY(static_cast<double>(cost) <=
             *solution.guarantee * static_cast<double>(optimum) * (1 + 1e-12));
    PROPERTY(figure<bool>(solution, "within_epsilon") == (*solution.guarantee <= 1 + epsilon));
    if (!figure<bool>(solution, "theorem_parameters_met")) return;
    ++by_theorem;
    PROPERTY(figure<bool>(solution, "within_epsilon"));
  });
  CHECK(by_theorem > 0);
}

TEST_CASE("planar-forest comes within 1% of the optimum on grids, where forest-gw does not") {
  Weight optima = 0;
  Weight scheme = 0;
  Weight moats = 0;
  for (std::uint64_t seed = 1; seed <= 12; ++seed) {
    const Instance instance = grid_with_pairs(10, 4, 4, seed);
    optima += optimal_forest(instance.graph, instance.pairs);
    scheme += verified_cost(instance, solve_planar_forest(instance, with({{"passes", "3"}})));
    moats += verified_cost(instance, solve_forest_gw(instance, {}));
  }
  CHECK(100 * scheme <= 101 * optima);
  CHECK(100 * moats > 101 * optima);
}

TEST_CASE("on a larger graph every stage takes part, the theorem is not claimed, and runs repeat") {
  const Instance instance = grid_with_pairs(24, 20, 20, 1);
  const SolverOptions options = with({{"passes", "1"}, {"column_classes", "4"}});
  const Solution solution = solve_planar_forest(instance, options);
  for (const char* name : {"strips", "supercolumns", "bricks", "balls_contracted", "region_covers",
                           "configurations_coarsened", "tables_cut", "best_pass"}) {
    CAPTURE(name);
    CHECK(figure<std::int64_t>(solution, name) > 0);
  }
  CHECK(!figure<bool>(solution, "theorem_parameters_met"));
  CHECK(figure<bool>(solution, "within_epsilon"));
  CHECK(figure<std::string>(solution, "lower_bound_from") == "forest_exact");
  CHECK(solution.edges == solve_planar_forest(instance, options).edges);
}

TEST_CASE("without a table limit, thinning bounds the width") {
  const Instance instance = grid_with_pairs(16, 100, 6, 1);
  const Solution usual = solve_planar_forest(instance, with({{"passes", "1"}}));
  CHECK(figure<std::int64_t>(usual, "width") > 6);
  CHECK(figure<std::int64_t>(usual, "tables_cut") > 0);
  const Solution whole =
      solve_planar_forest(instance, with({{"passes", "1"}, {"table_limit", "none"}}));
  CHECK(figure<std::int64_t>(whole, "width") <= 6);
  CHECK(figure<std::int64_t>(whole, "tables_cut") == 0);
  CHECK(figure<Detail::Length>(whole, "contracted_length").weight > 0);
  CHECK(verified_cost(instance, whole) <= verified_cost(instance, solve_forest_gw(instance, {})));
}

TEST_CASE("without a table limit, contraction and simple configurations bound the tables") {
  const Instance instance = grid_with_pairs(9, 100, 10, 1);
  const auto solve = [&](const char* alpha, const char* beta) {
    return solve_planar_forest(instance, with({{"passes", "1"},
                                               {"table_limit", "none"},
                                               {"gamma", "1"},
                                               {"alpha", alpha},
                                               {"beta", beta}}));
  };
  const Solution all = solve("1000000000", "1e-18");
  const Solution simple = solve("2", "1");
  CHECK(figure<std::int64_t>(all, "configurations_coarsened") == 0);
  CHECK(figure<std::int64_t>(simple, "balls_contracted") > 0);
  CHECK(figure<std::int64_t>(simple, "configurations_coarsened") > 0);
  CHECK(figure<std::int64_t>(simple, "tables_cut") == 0);
  CHECK(2 * figure<std::int64_t>(simple, "largest_table") <
        figure<std::int64_t>(all, "largest_table"));
  CHECK(figure<std::int64_t>(simple, "work") < figure<std::int64_t>(all, "work"));
}

TEST_CASE("at a limit planar-forest returns the best forest so far, and says why") {
  const Instance instance = grid_with_pairs(20, 20, 8, 1);
  const auto stop_of = [&](const SolverOptions& options) {
    const Solution solution = solve_planar_forest(instance, options);
    CHECK(verified_cost(instance, solution) <= 2 * solution.lower_bound);
    return figure<std::string>(solution, "stopped_by");
  };
  CHECK(stop_of(with({}, {.deadline = Deadline::after(0)})) == "time_limit");
  CHECK(stop_of(with({}, {.memory_limit = 1000})) == "memory_limit");
  CHECK(stop_of(with({{"work", "1000"}})) == "work");
}

TEST_CASE("a graph that is not planar is refused by the names of a Kuratowski subgraph") {
  std::vector<Edge> edges{{0, 6, 1}};
  for (NodeIndex a = 0; a < 3; ++a) {
    for (NodeIndex b = 3; b < 6; ++b) edges.push_back({a, b, 1});
  }
  const Instance instance{
      .graph = Graph(7, edges), .pairs = {{0, 1}}, .names = {"a", "b", "c", "x", "y", "z", "far"}};
  CHECK_THROWS_WITH_AS(solve_planar_forest(instance, with({})),
                       doctest::Contains("K3,3 (a Kuratowski subgraph) on the nodes a, b, c, x, y, "
                                         "z; use forest-exact"),
                       InputError);
}

}  // namespace
}  // namespace congest::detail::planar
