#include <bit>
#include <cmath>
#include <tuple>

#include <congest/oracles/common/indices.hpp>
#include <congest/support/error.hpp>
#include "tests/protocols/textbook/shapes.hpp"
#include "tests/testing/shortest_paths.hpp"

namespace congest::testing {
namespace {

std::vector<Weight> distances_from(const Graph& graph, NodeIndex v) {
  return detail::shortest_paths(graph, std::array{v}).distance;
}

Graph unweighted(const Graph& graph) {
  std::vector<Edge> edges = graph.edges();
  for (Edge& edge : edges) edge.weight = 1;
  return {graph.node_count(), std::move(edges)};
}

void verify_tables(Problem problem, const std::vector<OutputTable>& tables) {
  const std::vector<NodeId> ids{9, 7, 5, 3};
  const std::vector<std::optional<Word>> values(4);
  Parameters parameters;
  parameters.set("hops", std::int64_t{2});
  parameters.set("sources", std::int64_t{1});
  detail::verify(problem, path_of_four(),
                 {.edges = {}, .values = values, .ids = ids, .tables = tables}, parameters);
}

MetricValues spanner_metrics(const Instance& instance, const std::vector<EdgeIndex>& edges,
                             std::int64_t k) {
  Parameters parameters;
  parameters.set("k", k);
  return detail::verify(Problem::spanner, instance, {edges}, parameters).metrics;
}

}  // namespace

TEST_CASE("source detection sends for h + sigma - 1 rounds, and reads in one more") {
  for_all(300, [] {
    const Instance instance = draw_pieces(50);
    const std::int64_t n = instance.graph.node_count();
    const std::int64_t h = draw(0, std::min<std::int64_t>(n - 1, 12));
    const std::int64_t sigma = draw(1, std::min<std::int64_t>(n, 12));
    Settings settings = draw_ids();
    settings.insert(settings.end(),
                    {{"hops", std::to_string(h)}, {"sources", std::to_string(sigma)}});
    const Run detected = run("source-detection", instance, settings);
    PROPERTY(detected.rounds == static_cast<Round>(h + sigma));

    const Graph graph = unweighted(instance.graph);
    for (NodeIndex v = 0; v < n; ++v) {
      const std::vector<Weight> hops = distances_from(graph, v);
      std::vector<NodeIndex> near = instance.terminals;
      std::erase_if(near, [&](NodeIndex s) { return hops[s] > h; });
      std::ranges::sort(near, {},
                        [&](NodeIndex s) { return std::tuple(hops[s], detected.ids[s]); });
      near.resize(std::min<std::size_t>(near.size(), sigma));
      std::ranges::sort(near);
      OutputTable expected;
      for (const NodeIndex s : near) expected.push_back({s, static_cast<double>(hops[s])});
      PROPERTY((detected.tables.empty() ? OutputTable{} : detected.tables[v]) == expected);
    }
  });
}

TEST_CASE("source detection is right beyond 255 hops") {
  Instance ring;
  std::vector<Edge> edges;
  for (NodeIndex v = 0; v < 600; ++v) {
    edges.push_back({v, (v + 1) % 600, 1});
    ring.terminals.push_back(v);
  }
  ring.graph = Graph(600, edges);
  const Run detected =
      run("source-detection", ring, {{"hops", "300"}, {"sources", "561"}, {"ids", "shuffled"}});
  OutputTable expected;
  for (NodeIndex s = 20; s <= 580; ++s) expected.push_back({s, std::abs(300.0 - s)});
  CHECK(detected.tables[300] == expected);
}

TEST_CASE("multi-bfs finds the hops to all terminals within its schedule") {
  const auto check = [](const Instance& instance, const Settings& settings) {
    const Run found = run("multi-bfs", instance, settings);
    const Graph graph = unweighted(instance.graph);
    Weight diameter = 0;
    for (NodeIndex v = 0; v < graph.node_count(); ++v) {
      const std::vector<Weight> hops = distances_from(graph, v);
      diameter = std::max(diameter, std::ranges::max(hops));
      PROPERTY(found.tables[v].size() == instance.terminals.size());
      for (const auto [source, given] : found.tables[v]) {
        PROPERTY(given == static_cast<double>(hops[source]));
      }
    }
    const Round stretch = Round{2} * std::bit_width(graph.node_count());
    PROPERTY(found.rounds <= 4 * instance.terminals.size() + (stretch + 8) * (diameter + 3));
  };
  for_all(100, [&] { check(draw_instance(50), draw_settings()); });
  check(generated("path:n=120", "120"), {});
}

TEST_CASE("the verifier of hops to terminals takes only the true tables") {
  std::vector<OutputTable> tables{
      {{0, 0}, {3, 3}}, {{0, 1}, {3, 2}}, {{0, 2}, {3, 1}}, {{0, 3}, {3, 0}}};
  CHECK_NOTHROW(verify_tables(Problem::terminal_hops, tables));
  SUBCASE("a wrong number") { tables[3][0].value = 5; }
  SUBCASE("a missing entry") { tables[0].pop_back(); }
  SUBCASE("no entries") { tables.assign(4, {}); }
  SUBCASE("true hops to a node that is no terminal") {
    for (int v = 0; v < 4; ++v) {
      tables[v].insert(tables[v].begin() + 1, {1, static_cast<double>(std::abs(v - 1))});
    }
  }
  CHECK_THROWS_AS(verify_tables(Problem::terminal_hops, tables), RunError);
}

TEST_CASE("all pairs learn their hops within 3n + 4D rounds") {
  for_all(150, [] {
    const Instance instance = draw_instance(50);
    const NodeIndex n = instance.graph.node_count();
    const Run apsp = run("apsp", instance, draw_settings());
    const Graph graph = unweighted(instance.graph);
    Weight diameter = 0;
    for (NodeIndex v = 0; v < n; ++v) {
      const std::vector<Weight> hops = distances_from(graph, v);
      PROPERTY(std::ranges::equal(apsp.tables[v], hops, {}, &OutputEntry::value));
      diameter = std::max(diameter, std::ranges::max(hops));
    }
    PROPERTY(apsp.metrics.at("diameter") == static_cast<double>(diameter));
    PROPERTY(apsp.rounds <= 3 * Round{n} + 4 * diameter);
  });
}

TEST_CASE("a spanner stretches no pair by more than 2k - 1, after k rounds and one to read") {
  for_all(300, [] {
    const Instance instance = draw_pieces(40);
    const std::int64_t k = draw(1, 5);
    Settings settings = draw_ids();
    settings.emplace_back("k", std::to_string(k));
    const Run spanner = run("spanner", instance, settings);
    PROPERTY(spanner.rounds <= static_cast<Round>(k + 1));

    std::vector<Edge> edges;
    edges.reserve(spanner.edges.size());
    for (const EdgeIndex e : spanner.edges) edges.push_back(instance.graph.edge(e));
    const Graph sparse(instance.graph.node_count(), edges);
    double stretch = 1;
    for (NodeIndex v = 0; v < sparse.node_count(); ++v) {
      const std::vector<Weight> before = distances_from(instance.graph, v);
      const std::vector<Weight> after = distances_from(sparse, v);
      for (NodeIndex u = 0; u < v; ++u) {
        if (after[u] == before[u]) continue;
        PROPERTY(after[u] <= (2 * k - 1) * before[u]);
        stretch = std::max(stretch, static_cast<double>(after[u]) / static_cast<double>(before[u]));
      }
    }
    PROPERTY(std::abs(spanner.metrics.at("stretch") - stretch) < 1e-9);
  });
}

TEST_CASE("a spanner of a complete graph has at most k n^(1 + 1/k) edges") {
  const Instance complete = generated("complete:n=200,weights=1..1000");
  for (const int k : {2, 3, 4}) {
    const Run spanner = run("spanner", complete, {{"k", std::to_string(k)}});
    CHECK(spanner.metrics.at("size") <= k * std::pow(200, 1 + 1.0 / k));
  }
}

TEST_CASE("wrong tables are rejected") {
  using doctest::Contains;
  const auto detection = [](const std::vector<OutputTable>& tables) {
    verify_tables(Problem::source_detection, tables);
  };
  CHECK_NOTHROW(detection({{{0, 0}}, {{0, 1}}, {{3, 1}}, {{3, 0}}}));
  CHECK_THROWS_WITH(detection({{{0, 0}}, {{3, 2}}, {{3, 1}}, {{3, 0}}}),
                    Contains("2 gave 2 hops to 4"));
  CHECK_THROWS_WITH(detection({{{0, 0}}, {}, {{3, 1}}, {{3, 0}}}),
                    Contains("2 has no entry for 1"));
  CHECK_THROWS_WITH(detection({{{0, 0}}, {{0, 1}, {3, 2}}, {{3, 1}}, {{3, 0}}}),
                    Contains("2 gave 2 hops to 4"));
  // Adding 1 does not change such values, so they seem to follow from each other.
  CHECK_THROWS_AS(detection(std::vector(4, OutputTable{{0, -1e300}})), WrongAnswer);
  const std::vector<OutputTable> with_false_source =
      detail::tabulated(4, [](double v) { return OutputTable{{0, v}, {1, 1e300}, {3, 3 - v}}; });
  CHECK_THROWS_WITH(verify_tables(Problem::terminal_hops, with_false_source),
                    Contains("hops to 2"));
  CHECK_THROWS_AS(detection({}), RunError);

  std::vector<OutputTable> tables = run("apsp", path_of_four()).tables;
  CHECK_NOTHROW(verify_tables(Problem::all_pairs_hops, tables));
  tables[0][3].value = 2;
  CHECK_THROWS_WITH(verify_tables(Problem::all_pairs_hops, tables), Contains("1 gave 2 hops to 4"));
  tables[0].pop_back();
  CHECK_THROWS_WITH(verify_tables(Problem::all_pairs_hops, tables), Contains("no entry for 4"));
}

TEST_CASE("a subgraph is accepted as a spanner if and only if its stretch is allowed") {
  for_all(300, [] {
    const Instance instance = draw_pieces(40);
    const std::int64_t k = draw(1, 4);
    std::vector<EdgeIndex> kept;
    std::vector<Edge> edges;
    for (EdgeIndex e = 0; e < instance.graph.edge_count(); ++e) {
      if (draw(0, 7) == 0) continue;
      kept.push_back(e);
      edges.push_back(instance.graph.edge(e));
    }
    const Graph sparse(instance.graph.node_count(), edges);
    double stretch = 1;
    for (const auto& [from, to, weight] : instance.graph.edges()) {
      const Weight detour = distances_from(sparse, from)[to];
      if (detour <= weight) continue;
      stretch = std::max(stretch, static_cast<double>(detour) / static_cast<double>(weight));
    }
    double verified = 0;
    try {
      verified = spanner_metrics(instance, kept, k).at("stretch");
    } catch (const RunError&) {
      verified = -1;
    }
    PROPERTY(verified == (stretch <= static_cast<double>(2 * k - 1) ? stretch : -1));
  });
}

TEST_CASE("one missing edge is found in a large spanner") {
  Instance instance = generated("gnm:n=5000,degree=16,weights=100");
  std::vector<Edge> edges = instance.graph.edges();
  std::vector<EdgeIndex> kept;
  for (EdgeIndex e = 0; e < edges.size(); ++e) {
    if (e % 10 == 0) {
      edges[e].weight = e == 31'330 ? 1 : 2000;
    } else {
      kept.push_back(e);
    }
  }
  instance.graph = Graph(5000, edges);
  CHECK_THROWS_WITH(spanner_metrics(instance, kept, 3), doctest::Contains("weighs 1,"));
}

TEST_CASE("a spanner's stretch is checked exactly") {
  const Instance square{.graph = Graph(4, {{0, 1, 2}, {1, 2, 2}, {2, 3, 2}, {3, 0, 3}})};
  CHECK(spanner_metrics(square, {0, 1, 2}, 2).at("stretch") == 2);
  CHECK_THROWS_WITH(spanner_metrics(square, {0, 1, 3}, 2), doctest::Contains("are 7 apart"));
  CHECK_THROWS_AS(spanner_metrics(square, {0, 1}, 64), RunError);
}

}  // namespace congest::testing
