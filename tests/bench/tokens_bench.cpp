// The token games on seeded random digraphs, and the Steiner heuristics and verifiers at scale.

#include <benchmark/benchmark.h>

#include <algorithm>
#include <ctime>
#include <numeric>

#include <congest/oracles/common/forests.hpp>
#include <congest/oracles/steiner/heuristics.hpp>
#include <congest/oracles/tokens/token_games.hpp>
#include <congest/oracles/verify.hpp>
#include "tests/oracles/tokens/digraphs.hpp"
#include "tests/testing/shortest_paths.hpp"

namespace congest::detail {
namespace {

// Three arcs to a node, of weights 1 to 100.
Instance game_instance(Problem problem, std::size_t demands, NodeIndex nodes, std::uint64_t seed) {
  Random random(seed);
  Instance instance{.graph = testing::strong_digraph(nodes, 3 * std::size_t{nodes}, 100, random)};
  const std::vector<NodeIndex> ends = testing::shuffled_nodes(nodes, random);
  for (std::size_t k = 0; k < demands; ++k) {
    if (problem == Problem::strongly_connected) {
      instance.terminals.push_back(ends[k]);
    } else {
      instance.pairs.push_back({ends[2 * k], ends[2 * k + 1]});
    }
  }
  return instance;
}

// Each iteration takes the next seed, with 10 s to solve it.
void token_game(benchmark::State& state, Problem problem) {
  std::uint64_t seed = 0;
  std::vector<double> seconds;
  for ([[maybe_unused]] const auto iteration : state) {
    const Instance instance =
        game_instance(problem, state.range(0), static_cast<NodeIndex>(state.range(1)), ++seed);
    SolverOptions options{.deadline = Deadline::after(10)};
    options.parameters.set("presolve", state.range(2) != 0);
    const std::clock_t start = std::clock();
    const Solution solution =
        (problem == Problem::strongly_connected ? tokens::scss : tokens::dsn)(instance, options);
    seconds.push_back(static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
    state.counters["proved"] +=
        verify(problem, instance, {solution.edges}).cost == solution.lower_bound ? 1 : 0;
  }
  std::ranges::sort(seconds);
  state.counters["median_s"] = seconds[seconds.size() / 2];
  state.counters["slowest_s"] = seconds.back();
}

void twenty_seeds(benchmark::internal::Benchmark* benchmark) {
  benchmark->ArgNames({"demands", "nodes", "presolve"})
      ->Iterations(20)
      ->Unit(benchmark::kMillisecond);
}

BENCHMARK_CAPTURE(token_game, scss, Problem::strongly_connected)
    ->Apply(twenty_seeds)
    ->ArgsProduct({{3}, {60}, {1, 0}})
    ->Args({5, 1000, 1})
    ->Args({10, 100, 1});
BENCHMARK_CAPTURE(token_game, dsn, Problem::directed_network)
    ->Apply(twenty_seeds)
    ->ArgsProduct({{2}, {1000}, {1, 0}})
    ->Args({2, 10'000, 1})
    ->ArgsProduct({{3}, {12}, {1, 0}})
    ->Args({4, 1000, 1});

// A random tree and random further edges: 10^6 nodes, 3 * 10^6 edges and 1,000 terminals.
const Instance& million_nodes() {
  static const Instance instance = [] {
    constexpr NodeIndex kNodes = 1'000'000;
    Random random(1);
    std::vector<Edge> edges;
    for (NodeIndex v = 1; v < kNodes; ++v) {
      for (int i = 0; i < 3; ++i) {
        edges.push_back({v, static_cast<NodeIndex>(random.below(v)), random.between(1, 100)});
      }
    }
    std::vector<NodeIndex> terminals = testing::shuffled_nodes(kNodes, random);
    terminals.resize(1000);
    return Instance{.graph = Graph(kNodes, std::move(edges)), .terminals = std::move(terminals)};
  }();
  return instance;
}

void steiner_heuristic(benchmark::State& state, const Solver& solver) {
  const Instance& instance = million_nodes();
  for ([[maybe_unused]] const auto iteration : state)
    benchmark::DoNotOptimize(solver(instance, {}));
}

void verifier(benchmark::State& state, Problem problem) {
  const Instance& instance = million_nodes();
  const Graph& graph = instance.graph;
  std::vector<EdgeIndex> edges;
  std::vector<std::uint32_t> ids;
  std::vector<std::optional<std::uint64_t>> values;
  if (problem == Problem::spanning_tree) {
    edges.resize(graph.edge_count());
    std::iota(edges.begin(), edges.end(), 0U);
    edges = lightest_forest(graph, std::move(edges));
    std::ranges::sort(edges);
  } else if (problem == Problem::shortest_path_forest) {
    edges = shortest_paths(graph, instance.terminals).parent_edge;
    std::erase(edges, kNoEdge);
  } else {
    Random random(1);
    ids = testing::shuffled_nodes(graph.node_count(), random);
    values.assign(ids.size(), 0);
  }
  Parameters parameters;
  parameters.set("rounds", std::int64_t{100});
  for ([[maybe_unused]] const auto iteration : state) {
    benchmark::DoNotOptimize(verify(problem, instance, {edges, values, ids}, parameters));
  }
}

void run_once(benchmark::internal::Benchmark* benchmark) {
  benchmark->Iterations(1)->Unit(benchmark::kMillisecond);
}

BENCHMARK_CAPTURE(steiner_heuristic, kmb, steiner_kmb)->Apply(run_once);
BENCHMARK_CAPTURE(steiner_heuristic, www, steiner_www)->Apply(run_once);
BENCHMARK_CAPTURE(verifier, mst, Problem::spanning_tree)->Apply(run_once);
BENCHMARK_CAPTURE(verifier, spf, Problem::shortest_path_forest)->Apply(run_once);
BENCHMARK_CAPTURE(verifier, gossip, Problem::gossip)->Apply(run_once);

}  // namespace
}  // namespace congest::detail
