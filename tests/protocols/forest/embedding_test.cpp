#include <map>
#include <set>

#include <congest/protocols/forest/label_routing.hpp>
#include <congest/protocols/primitives/bfs.hpp>
#include <congest/sim/simulator.hpp>
#include "tests/protocols/forest/instances.hpp"
#include "tests/testing/shortest_paths.hpp"

namespace congest::testing {
namespace {

// Each node's final state, by index. A node's ID is its index plus 1.
struct Embedded {
  std::vector<std::vector<LeastElement>> lists;
  std::vector<std::vector<NodeIndex>> next_hops;  // For each entry.
  std::vector<std::vector<std::uint32_t>> held;
  std::vector<EdgeIndex> bought;
};

struct EmbeddingInput {
  std::vector<Word> ranks;
  std::vector<std::vector<std::uint32_t>> labels;
  Word radius;
};

EmbeddingInput draw_input(const Graph& graph) {
  Random random(draw(0, 1'000'000));
  const Word ranks = draw(0, 2) == 0 ? 3 : 200;
  const auto most_labels = static_cast<std::uint32_t>(draw(1, 30));
  EmbeddingInput input{{}, std::vector<std::vector<std::uint32_t>>(graph.node_count()), 0};
  for (std::vector<std::uint32_t>& own : input.labels) {
    input.ranks.push_back(random.below(ranks));
    for (std::uint32_t label = 1; label <= most_labels; ++label) {
      if (random.below(4) == 0) own.push_back(label);
    }
  }
  for (auto hops = graph.edge_count() == 0 ? 0 : draw(0, 5); hops > 0; --hops) {
    input.radius += graph.edges()[random.below(graph.edge_count())].weight;
  }
  return input;
}

Task<PortSet> embed_and_route(Node& node, const EmbeddingInput& input, Embedded& result) {
  const NodeIndex v = node.id() - 1;
  const Tree bfs = co_await build_bfs_tree(node);
  PortMap<NodeIndex> neighbours(node.ports());
  co_await exchange(node, v, [&](Port port, NodeIndex u) { neighbours[port] = u; });
  const LeastElements list = co_await least_element_lists(node, bfs, input.ranks[v]);
  for (const LeastElement& entry : list) {
    result.lists[v].push_back(entry);
    result.next_hops[v].push_back(entry.next_hop == kNoPort ? v : neighbours[entry.next_hop]);
  }
  PortSet bought;
  detail::GroupLabels held(input.labels[v].begin(), input.labels[v].end());
  held = co_await detail::gather_at_ancestors(node, bfs, list, best_within(list, input.radius).id,
                                              held, bought);
  result.held[v].assign(held.begin(), held.end());
  co_return bought;
}

Embedded embed(const Instance& instance, const EmbeddingInput& input) {
  Embedded result;
  result.lists.resize(input.ranks.size());
  result.next_hops.resize(input.ranks.size());
  result.held.resize(input.ranks.size());
  const auto start = [&](Node& node) { return embed_and_route(node, input, result); };
  result.bought = make_simulator(start)(instance, {}).edges;
  return result;
}

// From the definition: the nodes that are nearer than all better ones.
std::map<Weight, NodeId> list_by_dijkstra(const Graph& graph, const std::vector<Word>& ranks,
                                          NodeIndex v) {
  const std::vector<Weight> distance = detail::shortest_paths(graph, std::vector{v}).distance;
  std::set<std::pair<Word, NodeIndex>> best_first;
  for (NodeIndex u = 0; u < ranks.size(); ++u) best_first.emplace(ranks[u], u);
  std::map<Weight, NodeId> list;
  for (const auto& [rank, u] : best_first) {
    if (list.empty() || distance[u] < list.begin()->first) list[distance[u]] = u + 1;
  }
  return list;
}

// The edges along the next hops from v to a node in its list.
std::vector<EdgeIndex> route(const Graph& graph, const Embedded& embedded, NodeIndex v, NodeId to) {
  std::vector<EdgeIndex> path;
  while (v != to - 1 && path.size() < graph.node_count()) {
    const auto entry = std::ranges::find(embedded.lists[v], to, &LeastElement::id);
    const NodeIndex next = embedded.next_hops[v].at(entry - embedded.lists[v].begin());
    for (const auto [u, e] : graph.arcs(v)) {
      if (u == next) path.push_back(e);
    }
    PROPERTY(std::exchange(v, next) != next);
  }
  return path;
}

}  // namespace

TEST_CASE("least-element lists equal Dijkstra's, and their next hops follow lightest paths") {
  for_all(200, [] {
    const Instance instance = draw_instance(60);
    const Graph& graph = instance.graph;
    const EmbeddingInput input = draw_input(graph);
    const Embedded embedded = embed(instance, input);
    for (NodeIndex v = 0; v < graph.node_count(); ++v) {
      std::vector<std::pair<const Weight, NodeId>> found;
      for (const LeastElement& entry : embedded.lists[v]) {
        found.emplace_back(entry.distance, entry.id);
        const std::vector<EdgeIndex> path = route(graph, embedded, v, entry.id);
        Word length = 0;
        for (const EdgeIndex e : path) length += graph.weight(e);
        PROPERTY(length == entry.distance && path.size() == entry.hops);
      }
      PROPERTY(std::ranges::equal(found, list_by_dijkstra(graph, input.ranks, v)));
    }
  });
}

TEST_CASE("a level buys the senders' paths, and leaves each ancestor's labels with one of them") {
  for_all(200, [] {
    const Instance instance = draw_instance(60);
    const EmbeddingInput input = draw_input(instance.graph);
    const Embedded embedded = embed(instance, input);
    std::set<EdgeIndex> paths;
    std::map<NodeId, std::set<std::uint32_t>> sent;
    std::map<NodeId, std::set<std::uint32_t>> held;
    for (NodeIndex v = 0; v < instance.graph.node_count(); ++v) {
      PROPERTY(!input.labels[v].empty() || embedded.held[v].empty());
      if (input.labels[v].empty()) continue;
      const auto list = list_by_dijkstra(instance.graph, input.ranks, v);
      const NodeId ancestor =
          std::prev(list.upper_bound(static_cast<Weight>(input.radius)))->second;
      for (const EdgeIndex e : route(instance.graph, embedded, v, ancestor)) paths.insert(e);
      sent[ancestor].insert(input.labels[v].begin(), input.labels[v].end());
      if (embedded.held[v].empty()) continue;
      PROPERTY(!held.contains(ancestor));
      held[ancestor].insert(embedded.held[v].begin(), embedded.held[v].end());
    }
    PROPERTY(held == sent);
    PROPERTY(std::ranges::equal(embedded.bought, paths));
  });
}

TEST_CASE("the embedding joins every pair, with some of the links that it bought") {
  for_all(200, [] {
    const Run embedded = run("forest-embedding", draw_crowded_instance(80), draw_settings());
    PROPERTY(static_cast<double>(embedded.cost) <= embedded.metrics.at("bought_cost"));
  });
}

TEST_CASE("on a cycle, the expected stretch of an edge is logarithmic") {
  // Any one tree stretches some edge of the cycle 127 times.
  const Algorithm& embedding = bundled().protocol("forest-embedding");
  Instance instance = generated("cycle:n=128,weights=1..1");
  instance.pairs = {{0, 1}};
  const Instance posed = posed_for(embedding, instance);
  SimulationOptions options = options_for(embedding, {});
  constexpr int kSeeds = 100;
  double cost = 0;
  double length = 0;
  for (options.seed = 1; options.seed <= kSeeds; ++options.seed) {
    const MetricValues metrics = embedding.simulate(posed, options).metrics;
    cost += metrics.at("bought_cost") / kSeeds;
    length += metrics.at("list_length") / kSeeds;
  }
  CHECK((1 < cost && cost < 7));
  // The i-th nearest pair of nodes adds an entry with probability 2 / (2i + 1).
  CHECK(length == doctest::Approx(5.13).epsilon(0.05));
}

}  // namespace congest::testing
