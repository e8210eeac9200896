#include <congest/oracles/planar/spanner/clustering.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>

#include <congest/oracles/common/forests.hpp>
#include <congest/oracles/planar/spanner/primal_dual.hpp>
#include <congest/support/disjoint_sets.hpp>
#include "tests/oracles/planar/instances.hpp"
#include "tests/testing/property.hpp"

namespace congest::detail::planar {
namespace {

using namespace congest::testing;

std::vector<Weight> draw_energy(const Graph& graph) {
  Random random(draw(0, 999));
  const Weight most = 1 + 4 * graph.total_weight() / (graph.edge_count() + 1);
  std::vector<Weight> energy(graph.node_count());
  for (Weight& own : energy) own = random.below(3) == 0 ? random.between(1, most) : 0;
  energy[0] = most;
  return energy;
}

// The number of isolated vertices that contain this one, including itself.
std::ptrdiff_t depth_of(const Moats& moats, Moats::Isolated inner) {
  return std::ranges::count_if(moats.isolated, [&](Moats::Isolated outer) {
    return outer.first <= inner.first && inner.first + inner.size <= outer.first + outer.size;
  });
}

TEST_CASE(
    "Lemmas 3.1 to 3.3: moats leave one light tree to each isolated vertex, nested shallowly") {
  for_all(200, [] {
    const Graph graph = draw_planar(60, 1).graph;
    const std::vector<Weight> energy = draw_energy(graph);
    const Weight total = std::reduce(energy.begin(), energy.end());
    const Moats moats = grow_moats(graph, energy, {});
    PROPERTY(weight_of(graph, moats.forest) <= 2 * (1 + kZombieShare) * total);

    DisjointSets trees(graph.node_count());
    for (const EdgeIndex e : moats.forest) {
      PROPERTY(trees.unite(graph.edge(e).from, graph.edge(e).to));
    }
    for (NodeIndex place = 0; place < graph.node_count(); ++place) {
      const NodeIndex v = moats.order[place];
      const Moats::Isolated owner = moats.isolated[moats.owner[v]];
      PROPERTY(owner.first <= place && place < owner.first + owner.size);
      for (NodeIndex u = 0; u < v; ++u) {
        PROPERTY((trees.find(u) == trees.find(v)) == (moats.owner[u] == moats.owner[v]));
      }
      if (energy[v] == 0) continue;
      const double spread = static_cast<double>(total) / static_cast<double>(energy[v]);
      PROPERTY(std::pow(1 + kZombieShare, depth_of(moats, owner) - 1) <= spread);
    }
  });
}

TEST_CASE("an edge that reaches a zombie is kept, and one that reaches the long dead is not") {
  // Node 1 dies at time 10. The moat of node 0 arrives when it has covered the rest of the edge.
  const std::vector<Weight> energy{100, 10};
  CHECK(grow_moats(Graph(2, {{0, 1, 29}}), energy, {}).forest.size() == 1);
  const Moats late = grow_moats(Graph(2, {{0, 1, 30}}), energy, {});
  CHECK(late.forest.empty());
  CHECK(depth_of(late, late.isolated[late.owner[1]]) == 2);
}

// Pairs across single edges, in a graph whose other edges may be far longer, make many clusters.
Instance draw_close_pairs() {
  Instance instance = draw_planar(30, 3, 1);
  std::vector<Edge> edges = instance.graph.edges();
  if (draw(0, 3) == 0 || edges.empty()) return instance;
  instance.pairs.clear();
  for (int i = 0; i < 3; ++i) {
    Edge& edge = edges[draw(0, std::ssize(edges) - 1)];
    edge.weight = 1 + edge.weight / draw(1, 30);
    instance.pairs.push_back({edge.from, edge.to});
  }
  instance.graph = Graph(instance.graph.node_count(), edges);
  return instance;
}

TEST_CASE("Theorem 2.2: clusters share out the pairs, are light, lose little and overlap little") {
  int split = 0;
  for_all(150, [&] {
    Instance instance = draw_close_pairs();
    std::erase_if(instance.pairs, [](Pair pair) { return pair.source == pair.target; });
    const Graph& graph = instance.graph;
    const double epsilon = static_cast<double>(draw(1, 10)) / 10;
    const PrimalDual first = primal_dual(graph, instance.pairs, {});
    const std::vector<Cluster> clusters =
        cluster_pairs(graph, instance.pairs, first.forest, first.lower_bound(), epsilon);
    split += clusters.size() > 1 ? 1 : 0;

    std::size_t pairs = 0;
    double trees = 0;
    double optima = 0;
    std::vector<int> uses(graph.edge_count());
    for (const Cluster& cluster : clusters) {
      pairs += cluster.pairs.size();
      for (const Pair pair : cluster.pairs) {
        const std::vector<Pair> own{pair, {pair.source, cluster.pairs[0].source}};
        PROPERTY(joins_pairs(graph, cluster.tree, own));
      }
      trees += static_cast<double>(weight_of(graph, cluster.tree));
      optima +=
          static_cast<double>(optimal_forest(only_edges(graph, cluster.subgraph), cluster.pairs));
      for (const EdgeIndex e : cluster.subgraph) ++uses[e];
    }
    const auto optimum = static_cast<double>(optimal_forest(graph, instance.pairs));
    PROPERTY(pairs == instance.pairs.size());
    PROPERTY(trees <= ((4 + kZombieShare) / epsilon + 2) * optimum);
    PROPERTY(optima <= (1 + epsilon) * optimum);
    for (const int count : uses) {
      PROPERTY(count == 0 || count <= 1 + std::log2(4 * static_cast<double>(pairs) / epsilon));
    }
  });
  CHECK(split > 10);
}

}  // namespace
}  // namespace congest::detail::planar
