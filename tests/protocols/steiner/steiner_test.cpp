#include <congest/topologies/measures/measures.hpp>
#include "tests/protocols/running.hpp"
#include "tests/protocols/steiner/sequential.hpp"
#include "tests/testing/shortest_paths.hpp"

namespace congest::testing {

TEST_CASE("Steiner trees cost no more than the terminals' distance MST") {
  for_all(200, [] {
    const Instance instance = draw_instance(80);
    const Settings settings = draw_settings();
    const Run gkp = run("steiner-gkp", instance, settings);
    PROPERTY(gkp.cost <= distance_mst(instance));
    PROPERTY(run("steiner-elkin", instance, settings).edges == gkp.edges);
    PROPERTY(run("steiner-refined", instance, settings).cost <= gkp.cost);
    PROPERTY(run("forest-moat", instance, settings).cost <= distance_mst(instance));
    PROPERTY(gkp.phase("prune").messages <= 4 * std::uint64_t{instance.graph.node_count()});
  });
}

TEST_CASE("the adaptive protocol and plain GHS find the tree of GKP") {
  for_all(300, [] {
    const Instance instance = draw_instance(150);
    Settings settings = draw_settings();
    const Run gkp = run("steiner-gkp", instance, settings);
    PROPERTY(run("steiner-adaptive", instance, settings).edges == gkp.edges);
    PROPERTY(run("steiner-ghs", instance, settings).edges == gkp.edges);
    settings.emplace_back("refinements", "3");
    PROPERTY(run("steiner-adaptive", instance, settings).cost <= gkp.cost);
  });
}

TEST_CASE("the adaptive protocol uses each of its methods, and beats GKP with each") {
  const auto way_on = [](const Instance& instance) {
    const Run adaptive = run("steiner-adaptive", instance);
    const Run gkp = run("steiner-gkp", instance);
    CHECK(adaptive.edges == gkp.edges);
    CHECK(adaptive.rounds < gkp.rounds);
    std::string way;
    for (const PhaseCount& phase : adaptive.phases) {
      if (phase.name.ends_with("ghs")) way += phase.name + ", ";
    }
    return way + "pipeline";
  };
  CHECK(way_on(generated("gnm:n=1000,weights=1..100", "8")) == "pipeline");
  CHECK(way_on(generated("gnm:n=1000,weights=1..100", "50%")) == "ghs, pipeline");
  CHECK(way_on(generated("ladder:n=1000,weights=1..100", "50%")) == "controlled-ghs, pipeline");
  // If ties are broken by increasing IDs, one GHS fragment absorbs the path node by node.
  CHECK(way_on(generated("hub-path:n=1000,weights=1..1", "100%")) ==
        "ghs, controlled-ghs, pipeline");
}

TEST_CASE("trimming waits for neither a long needless path nor a long needed one") {
  // Node 0 is a hub with heavy spokes, and the others form a path.
  Instance instance = generated("hub-path:n=1500");
  for (const NodeIndex second : {2, 1499}) {
    instance.terminals = {1, second};
    const PhaseCount prune = run("steiner-adaptive", instance).phase("prune");
    CHECK(prune.last_round - prune.first_round < 100);
  }
}

TEST_CASE("the shortest-path heuristic is within the distance MST, in O(tS) rounds") {
  for_all(200, [] {
    const Instance instance = draw_instance(40);
    const Run sph = run("steiner-sph", instance, draw_settings());
    PROPERTY(sph.cost <= distance_mst(instance));
    const Round s = detail::diameters(instance.graph).shortest_path;
    PROPERTY(sph.rounds <= (instance.terminals.size() + 1) * (7 * s + 3));
  });
}

TEST_CASE("without ties, the shortest-path heuristic builds the sequential tree") {
  for (const char* terminals : {"2", "7", "30"}) {
    const Instance instance = generated("gnm:n=120,degree=4,weights=1..1000000000", terminals);
    std::vector<NodeIndex> inside{instance.terminals[0]};
    std::vector<EdgeIndex> edges;
    for (std::vector<NodeIndex> left = instance.terminals; !left.empty();) {
      const detail::ShortestPaths paths = detail::shortest_paths(instance.graph, inside);
      NodeIndex v = std::ranges::min(left, {}, [&](NodeIndex u) { return paths.distance[u]; });
      std::erase(left, v);
      for (; paths.parent_edge[v] != kNoEdge; v = instance.graph.edge(edges.back()).other(v)) {
        inside.push_back(v);
        edges.push_back(paths.parent_edge[v]);
      }
    }
    std::ranges::sort(edges);
    CHECK(run("steiner-sph", instance).edges == edges);
  }
}

TEST_CASE("Steiner trees keep their guarantee against brute force") {
  for_all(200, [] {
    const Instance instance = draw_instance(11);
    const Weight optimum = brute_force_steiner_tree(instance);
    const auto t = static_cast<Weight>(instance.terminals.size());
    const Weight cost = run("steiner-gkp", instance, draw_settings()).cost;
    PROPERTY(optimum <= cost && cost * t <= 2 * (t - 1) * optimum);
  });
}

TEST_CASE("refinement finds a branching node that the distance MST misses") {
  // Terminal 3 hangs off the path 0 - 4 - 1 at node 4, but its nearest terminal is 2, by node 5.
  const Instance instance{
      .graph = Graph(6, {{0, 4, 3}, {1, 4, 4}, {2, 4, 4}, {2, 5, 3}, {3, 5, 3}, {4, 5, 2}}),
      .terminals = {0, 1, 2, 3}};
  CHECK(run("steiner-gkp", instance).cost == 17);
  CHECK(run("steiner-refined", instance).cost == brute_force_steiner_tree(instance));
  CHECK(run("steiner-refined", instance, {{"refinements", "0"}}).cost == 17);
  CHECK(run("steiner-adaptive", instance, {{"refinements", "1"}}).cost ==
        brute_force_steiner_tree(instance));
}

}  // namespace congest::testing
