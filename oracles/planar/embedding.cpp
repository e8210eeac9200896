#include <congest/oracles/planar/embedding.hpp>

// By default Boost keeps each node's edges in a tree that it walks by recursion, which overflows
// the stack at a node of high degree.
#define BOOST_BGL_PREFER_STD_LIB

#include <algorithm>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/boyer_myrvold_planar_test.hpp>
#include <cstddef>
#include <iterator>
#include <utility>

namespace congest::detail::planar {
namespace {

// For each node and edge. Grids take 500, and stars and paths 590.
constexpr std::uint64_t kBoostBytesPerElement = 600;

using BoostGraph =
    boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS, boost::no_property,
                          boost::property<boost::edge_index_t, EdgeIndex>>;
using BoostEdges = std::vector<BoostGraph::edge_descriptor>;

// Boost's test cannot be interrupted, so the budget is checked when it looks up a node's index.
struct WatchedIndex {
  using key_type = std::size_t;
  using value_type = std::size_t;
  using reference = std::size_t;
  using category = boost::readable_property_map_tag;

  const Budget* budget = nullptr;
  std::uint32_t* lookups = nullptr;

  friend std::size_t get(const WatchedIndex& index, std::size_t node) {
    if (++*index.lookups % (1U << 18) == 0) index.budget->check();
    return node;
  }
};

// The rotation system, or else edges that contain a Kuratowski subgraph.
std::variant<Plane, Edges> test_planarity(const Graph& graph, const Budget& budget) {
  BoostGraph copy(graph.node_count());
  for (EdgeIndex e = 0; e < graph.edge_count(); ++e) {
    boost::add_edge(graph.edge(e).from, graph.edge(e).to, e, copy);
  }
  const auto index_of = boost::get(boost::edge_index, std::as_const(copy));
  std::uint32_t lookups = 0;
  WatchedIndex node_index{&budget, &lookups};
  std::vector<BoostEdges> around(graph.node_count());
  BoostEdges found;
  namespace named = boost::boyer_myrvold_params;
  const bool is_planar = boost::boyer_myrvold_planarity_test(
      named::graph = copy, named::vertex_index_map = node_index, named::embedding = around.data(),
      named::kuratowski_subgraph = std::back_inserter(found));
  if (!is_planar) return transformed(found, [&](const auto& edge) { return index_of[edge]; });
  Plane plane{graph, std::vector<Dart>(2 * std::size_t{graph.edge_count()})};
  for (NodeIndex v = 0; v < graph.node_count(); ++v) {
    const auto dart = [&](std::size_t i) {
      return plane.leaving(v, index_of[around[v][i % around[v].size()]]);
    };
    for (std::size_t i = 0; i < around[v].size(); ++i) plane.next[dart(i)] = dart(i + 1);
  }
  return plane;
}

Graph graph_of_chains(NodeIndex node_count, const std::vector<Chain>& chains) {
  return {node_count, transformed(chains, [](const Chain& c) { return Edge{c.from, c.to, 1}; })};
}

// Boost's subgraph often has needless paths. Each path is dropped if the rest stays non-planar.
Kuratowski trim_obstacle(const Graph& graph, Edges obstacle) {
  obstacle = prune_leaves(graph, std::move(obstacle), {});
  std::vector<Chain> chains = chains_of(subgraph_of(graph, obstacle), {});
  std::erase_if(chains, [](const Chain& chain) { return chain.from == chain.to; });
  Numbering ends(graph.node_count());
  for (Chain& chain : chains) {
    for (NodeIndex* end : {&chain.from, &chain.to}) *end = ends.add(*end);
  }
  for (std::size_t i = chains.size(); i-- > 0;) {
    std::vector<Chain> fewer = chains;
    fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(i));
    if (std::holds_alternative<Edges>(test_planarity(graph_of_chains(ends.size(), fewer), {}))) {
      chains = std::move(fewer);
    }
  }

  Kuratowski least;
  const Graph outline = graph_of_chains(ends.size(), chains);
  for (NodeIndex v = 0; v < ends.size(); ++v) {
    if (outline.arcs(v).size() > 2) least.corners.push_back(ends.items()[v]);
  }
  std::ranges::sort(least.corners);
  for (const Chain& chain : chains) append(least.edges, looked_up(obstacle, chain.edges));
  return least;
}

}  // namespace

std::variant<Plane, Kuratowski> embed(const Graph& graph, const Budget& budget) {
  if (graph.edge_count() == 0) return Plane{graph, {}};
  budget.require(kBoostBytesPerElement * (std::uint64_t{graph.node_count()} + graph.edge_count()));
  std::variant<Plane, Edges> tested = test_planarity(graph, budget);
  if (auto* plane = std::get_if<Plane>(&tested)) return std::move(*plane);
  return trim_obstacle(graph, std::get<Edges>(std::move(tested)));
}

}  // namespace congest::detail::planar
