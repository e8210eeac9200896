// Weighted source detection, the skeleton, and pruning by fragments.

#include <congest/protocols/primitives/bfs.hpp>
#include <congest/protocols/primitives/mst/mst.hpp>
#include <congest/protocols/primitives/paths/nearest_sources.hpp>
#include <congest/protocols/primitives/paths/skeleton.hpp>
#include <congest/protocols/primitives/prune.hpp>
#include <congest/sim/simulator.hpp>
#include <congest/topologies/measures/measures.hpp>
#include "tests/protocols/running.hpp"
#include "tests/testing/shortest_paths.hpp"

namespace congest::testing {
namespace {

// A ladder of this width, and a hub whose spokes are heavier than all of it.
Instance strip_with_hub(NodeIndex n, NodeIndex width, Weight lightest, Weight heaviest,
                        std::uint64_t seed) {
  Random random(seed);
  std::vector<Edge> edges;
  for (NodeIndex v = 0; v < n; ++v) {
    if (v + width < n) edges.push_back({v, v + width, random.between(lightest, heaviest)});
    if (v % width != 0) edges.push_back({v - 1, v, random.between(lightest, heaviest)});
    edges.push_back({v, n, 2 * heaviest * n + 1});
  }
  return {.graph = Graph(n + 1, std::move(edges)), .terminals = {0, n / 3}};
}

template <class Protocol>
Outcome run_with_drawn_seed(const Instance& instance, const Protocol& protocol,
                            const char* bandwidth) {
  SimulationOptions options{.seed = static_cast<std::uint64_t>(draw(1, 1'000'000))};
  options.parameters.parse(model_parameters(), "bandwidth", bandwidth);
  return make_simulator(protocol)(instance, options);
}

// Every node's labels of all terminals, least first. Dijkstra counts hops in the weights' low part.
std::vector<std::vector<Nearest>> labels_of_all_terminals(const Instance& instance) {
  const NodeIndex n = instance.graph.node_count();
  std::vector<Edge> edges(instance.graph.edges().begin(), instance.graph.edges().end());
  for (Edge& edge : edges) edge.weight = edge.weight * n + 1;
  const Graph counting(n, std::move(edges));
  std::vector<std::vector<Nearest>> labels(n);
  for (const NodeIndex terminal : instance.terminals) {
    const auto distance = detail::shortest_paths(counting, std::array{terminal}).distance;
    for (NodeIndex v = 0; v < n; ++v) {
      labels[v].push_back({static_cast<Word>(distance[v] / n),
                           static_cast<std::uint32_t>(distance[v] % n), terminal + 1});
    }
  }
  for (std::vector<Nearest>& own : labels) std::ranges::sort(own);
  return labels;
}

void expect_the_forest_of_bellman_ford(const Instance& instance, Round skeleton_after) {
  const auto both = [&](Node& node) -> Task<> {
    const Tree bfs = co_await build_bfs_tree(node);
    const Region plain = co_await shortest_path_forest(node, bfs, node.is_terminal());
    const auto larger = [](std::uint32_t a, std::uint32_t b) { return std::max(a, b); };
    const std::uint32_t depth = co_await aggregate(node, bfs, plain.label.hops, larger);
    const MeasuredForest forest =
        co_await skeleton_forest(node, bfs, node.is_terminal(), skeleton_after);
    PROPERTY(forest.region.label == plain.label && forest.region.parent == plain.parent);
    PROPERTY(forest.depth == depth && forest.sources == instance.terminals.size());
  };
  run_with_drawn_seed(instance, both, "6");
}

bool has_phase(const Outcome& outcome, const std::string& name) {
  return std::ranges::count(outcome.phases, name, &PhaseCount::name) != 0;
}

}  // namespace

TEST_CASE("source detection finds the k nearest sources and paths to them in O(kS) rounds") {
  for_all(150, [] {
    const Instance instance = draw_instance(50);
    const auto k = draw(0, 4) == 0 ? kAllSources : static_cast<std::uint32_t>(draw(1, 9));
    const std::size_t found = std::min<std::size_t>(k, instance.terminals.size());
    const auto expected = labels_of_all_terminals(instance);
    const auto detect = [&](Node& node) -> Task<> {
      const Tree bfs = co_await build_bfs_tree(node);
      const NodeVector<Region> ways = co_await nearest_sources(node, bfs, node.is_terminal(), k);
      const Links links = co_await meet_neighbours(node);
      PROPERTY(ways.size() == found);
      for (std::size_t i = 0; i < found; ++i) {
        const auto [label, parent] = ways[i];
        PROPERTY(label == expected[node.id() - 1][i] && (parent == kNoPort) == (label.hops == 0));
        if (parent == kNoPort) continue;
        const Nearest next{label.distance - node.weight(parent), label.hops - 1, label.source};
        PROPERTY(std::ranges::count(expected[links[parent].neighbour - 1], next) == 1);
      }
    };
    const Outcome outcome =
        run_with_drawn_seed(instance, detect, std::array{"3", "6", "20"}.at(draw(0, 2)));
    const Round s = detail::diameters(instance.graph).shortest_path;
    PROPERTY(outcome.rounds <= (found + 7) * (s + 1));
  });
}

TEST_CASE("the skeleton gives the forest of Bellman-Ford for every seed") {
  for_all(300, [] { expect_the_forest_of_bellman_ford(draw_instance(60), draw(0, 6)); });
  // These take several passes.
  for_all(20, [] {
    const auto n = static_cast<NodeIndex>(draw(300, 600));
    const auto width = static_cast<NodeIndex>(draw(1, 3));
    const Weight heaviest = std::array{0, 2, 100}.at(draw(0, 2));
    expect_the_forest_of_bellman_ford(strip_with_hub(n, width, 0, heaviest, draw(0, 999)),
                                      draw(1, 40));
  });
}

TEST_CASE("pruning by fragments gives the same tree as plain pruning") {
  int by_fragments = 0;
  for_all(100, [&] {
    const auto n = static_cast<NodeIndex>(draw(1, 200));
    const Instance instance =
        strip_with_hub(n, static_cast<NodeIndex>(draw(1, 3)), 0, 50, draw(0, 999));
    const auto rarity = static_cast<Word>(draw(1, 150));
    const auto heaviest = static_cast<Word>(draw(45, 55));
    const auto both = [&](Node& node) -> Task<> {
      const Tree bfs = co_await build_bfs_tree(node);
      Links links = co_await meet_neighbours(node);
      for (Link& link : links) link.weight = link.weight > heaviest ? Link::kClosed : link.weight;
      const PortSet forest = co_await gkp_mst(node, bfs, links);
      const bool stays = node.random().below(rarity) == 0;
      const PortSet plain = co_await prune(node, bfs, forest, stays);
      const PortSet quick = co_await prune_by_fragments(node, bfs, forest, stays);
      PROPERTY(std::ranges::equal(plain, quick));
    };
    by_fragments += has_phase(run_with_drawn_seed(instance, both, "6"), "prune-fragments") ? 1 : 0;
  });
  CHECK(by_fragments > 10);
}

TEST_CASE("steiner-skeleton finds the tree of GKP") {
  for_all(150, [] {
    const Instance instance = draw_instance(80);
    Settings settings = draw_settings();
    settings.emplace_back("skeleton_after", std::to_string(draw(1, 6)));
    PROPERTY(run("steiner-skeleton", instance, settings).edges ==
             run("steiner-gkp", instance, settings).edges);
  });
}

TEST_CASE("on long paths the skeleton saves most rounds, and steiner-adaptive uses it") {
  const Instance path = strip_with_hub(8000, 1, 1, 1000, 1);
  const Run gkp = run("steiner-gkp", path);
  const Run skeleton = run("steiner-skeleton", path);
  const Run adaptive = run("steiner-adaptive", path);
  CHECK(skeleton.edges == gkp.edges);
  CHECK(adaptive.edges == gkp.edges);
  CHECK(has_phase(skeleton, "prune-fragments"));
  CHECK(has_phase(adaptive, "skeleton"));
  CHECK(3 * skeleton.rounds < gkp.rounds);
  CHECK(adaptive.rounds < gkp.rounds);

  const Instance grid = generated("grid:n=400,weights=1..100");
  CHECK(run("steiner-skeleton", grid).fingerprint == run("steiner-adaptive", grid).fingerprint);
}

}  // namespace congest::testing
