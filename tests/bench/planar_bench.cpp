// The primal-dual forest, the planarity test and the planar scheme, on grids with 100 pairs.

#include <benchmark/benchmark.h>

#include <string>

#include <congest/oracles/common/forests.hpp>
#include <congest/oracles/planar/embedding.hpp>
#include <congest/oracles/planar/planar_forest.hpp>
#include <congest/oracles/planar/settings.hpp>
#include <congest/oracles/planar/spanner/primal_dual.hpp>
#include <congest/oracles/problems/problem.hpp>
#include <congest/topologies/loading/load.hpp>

namespace congest::detail::planar {
namespace {

Instance forest_instance(const std::string& family, std::int64_t nodes) {
  Parameters options(instance_options());
  options.parse(instance_options(), "pairs", "100");
  const Source source = parse_source(family + ":weights=1..100,n=" + std::to_string(nodes));
  Notes notes;
  return prepare_instance(load_instance(source, options, 1, notes), Problem::steiner_forest, notes);
}

void forest_solver(benchmark::State& state, const Solver& solver) {
  const Instance instance = forest_instance("grid", state.range(0));
  const SolverOptions options{.parameters = Parameters(scheme_parameters())};
  for ([[maybe_unused]] const auto iteration : state) {
    const Solution solution = solver(instance, options);
    state.counters["cost"] = static_cast<double>(weight_of(instance.graph, solution.edges));
    state.counters["lower_bound"] = static_cast<double>(solution.lower_bound);
  }
}

void planar_embedding(benchmark::State& state, const char* family) {
  const Instance instance = forest_instance(family, state.range(0));
  for ([[maybe_unused]] const auto iteration : state) {
    benchmark::DoNotOptimize(embed(instance.graph));
  }
}

BENCHMARK_CAPTURE(forest_solver, forest_gw, solve_forest_gw)
    ->Arg(100'000)
    ->Arg(1'000'000)
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(forest_solver, planar_forest, solve_planar_forest)
    ->Arg(900)
    ->Arg(100'000)
    ->Unit(benchmark::kSecond);
BENCHMARK_CAPTURE(planar_embedding, grid, "grid")
    ->Arg(10'000)
    ->Arg(100'000)
    ->Unit(benchmark::kSecond);
// A hub of this degree overflows the stack in Boost's default configuration.
BENCHMARK_CAPTURE(planar_embedding, star, "star")->Arg(300'000)->Unit(benchmark::kSecond);

}  // namespace
}  // namespace congest::detail::planar
