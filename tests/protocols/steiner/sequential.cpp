#include "tests/protocols/steiner/sequential.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <numeric>
#include <set>
#include <tuple>
#include <utility>

#include <congest/support/disjoint_sets.hpp>
#include "tests/testing/shortest_paths.hpp"

namespace congest::testing {
namespace {

using NodeList = std::vector<NodeIndex>;
using WeightTable = std::vector<std::vector<Weight>>;

std::vector<detail::ShortestPaths> paths_from_each(const Graph& graph,
                                                   const std::vector<NodeList>& sets) {
  std::vector<detail::ShortestPaths> paths;
  paths.reserve(sets.size());
  for (const NodeList& set : sets) paths.push_back(detail::shortest_paths(graph, set));
  return paths;
}

std::vector<NodeList> singletons(const NodeList& nodes) {
  std::vector<NodeList> sets;
  sets.reserve(nodes.size());
  for (const NodeIndex v : nodes) sets.push_back({v});
  return sets;
}

void add_way_back(const Graph& graph, const detail::ShortestPaths& paths, NodeIndex v,
                  NodeList& nodes) {
  for (nodes.push_back(v); paths.parent_edge[v] != kNoEdge; nodes.push_back(v)) {
    v = graph.edge(paths.parent_edge[v]).other(v);
  }
}

WeightTable distances_among(const NodeList& nodes,
                            const std::vector<detail::ShortestPaths>& paths) {
  WeightTable table(nodes.size());
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    for (const NodeIndex v : nodes) table[i].push_back(paths[i].distance[v]);
  }
  return table;
}

// Prim's algorithm. Returns the weight, and each vertex's parent.
std::pair<Weight, std::vector<std::size_t>> mst_of_table(const WeightTable& table) {
  std::vector<std::size_t> parent(table.size());
  std::vector<std::size_t> outside(table.size() - 1);
  std::iota(outside.begin(), outside.end(), 1);
  Weight total = 0;
  while (!outside.empty()) {
    const std::size_t next =
        std::ranges::min(outside, {}, [&](std::size_t v) { return table[v][parent[v]]; });
    total += table[next][parent[next]];
    std::erase(outside, next);
    for (const std::size_t v : outside) {
      if (table[v][next] < table[v][parent[v]]) parent[v] = next;
    }
  }
  return {total, parent};
}

std::vector<EdgeIndex> pruned_mst_on(const Instance& instance, const NodeList& nodes) {
  const Graph& graph = instance.graph;
  const std::set<NodeIndex> members(nodes.begin(), nodes.end());
  std::vector<EdgeIndex> edges(graph.edge_count());
  std::iota(edges.begin(), edges.end(), 0);
  std::ranges::sort(edges, {}, [&](EdgeIndex e) { return graph.edge(e).weight; });
  detail::DisjointSets joined(graph.node_count());
  std::vector<int> degree(graph.node_count());
  for (const NodeIndex terminal : instance.terminals) degree[terminal] = 2;
  std::vector<EdgeIndex> tree;
  for (const EdgeIndex e : edges) {
    const auto [u, v, weight] = graph.edge(e);
    if (!members.contains(u) || !members.contains(v) || !joined.unite(u, v)) continue;
    tree.push_back(e);
    ++degree[u];
    ++degree[v];
  }
  const auto removes_leaf = [&](EdgeIndex e) {
    const auto [u, v, weight] = graph.edge(e);
    if (degree[u] != 1 && degree[v] != 1) return false;
    --degree[u];
    --degree[v];
    return true;
  };
  while (std::erase_if(tree, removes_leaf) != 0) continue;
  std::ranges::sort(tree);
  return tree;
}

using TerminalTriple = std::array<std::size_t, 3>;

// The cheapest centre of each triple, among the nodes that have all three among their nearest.
std::map<TerminalTriple, std::pair<Weight, NodeIndex>> cheapest_centres(
    const std::vector<detail::ShortestPaths>& paths, std::size_t nearest) {
  std::map<TerminalTriple, std::pair<Weight, NodeIndex>> centres;
  for (NodeIndex v = 0; v < paths[0].distance.size(); ++v) {
    const auto far = [&](std::size_t i) { return paths[i].distance[v]; };
    std::vector<std::size_t> near(paths.size());
    std::iota(near.begin(), near.end(), 0);
    std::ranges::sort(near, {}, far);
    near.resize(std::min(nearest, near.size()));
    std::ranges::sort(near);
    for (auto a = near.begin(); a != near.end(); ++a) {
      for (auto b = a + 1; b != near.end(); ++b) {
        for (auto c = b + 1; c != near.end(); ++c) {
          const std::pair offer{far(*a) + far(*b) + far(*c), v};
          auto& best = centres.try_emplace({*a, *b, *c}, offer).first->second;
          best = std::min(best, offer);
        }
      }
    }
  }
  return centres;
}

WeightTable with_contracted(WeightTable table, const TerminalTriple& triple) {
  for (const std::size_t a : triple) {
    for (const std::size_t b : triple) table[a][b] = 0;
  }
  return table;
}

}  // namespace

Weight distance_mst(const Instance& instance) {
  const auto paths = paths_from_each(instance.graph, singletons(instance.terminals));
  return mst_of_table(distances_among(instance.terminals, paths)).first;
}

SequentialZelikovsky sequential_zelikovsky(const Instance& instance, std::size_t nearest) {
  NodeList sources = instance.terminals;
  std::ranges::sort(sources);
  auto paths = paths_from_each(instance.graph, singletons(sources));
  auto centres = cheapest_centres(paths, nearest);
  Weight wins = 0;
  for (WeightTable table = distances_among(sources, paths);;) {
    const Weight before = mst_of_table(table).first;
    Weight most = 0;
    TerminalTriple best{};
    for (const auto& [triple, centre] : centres) {
      const Weight win = before - mst_of_table(with_contracted(table, triple)).first - centre.first;
      if (win > most) std::tie(most, best) = std::pair(win, triple);
    }
    if (most == 0) break;
    wins += most;
    table = with_contracted(table, best);
    sources.push_back(centres.at(best).second);
  }
  paths = paths_from_each(instance.graph, singletons(sources));
  const std::vector<std::size_t> parent = mst_of_table(distances_among(sources, paths)).second;
  NodeList nodes;
  for (std::size_t i = 0; i < sources.size(); ++i) {
    add_way_back(instance.graph, paths[parent[i]], sources[i], nodes);
  }
  return {pruned_mst_on(instance, nodes), wins};
}

std::vector<EdgeIndex> sequential_ksph(const Instance& instance) {
  std::vector<NodeList> fragments = singletons(instance.terminals);
  while (fragments.size() > 1) {
    const auto paths = paths_from_each(instance.graph, fragments);
    // For each fragment: the distance to the nearest other fragment, that fragment, and the path's
    // end in the first fragment.
    std::vector<std::tuple<Weight, std::size_t, NodeIndex>> nearest(fragments.size(),
                                                                    {kUnreachable, 0, 0});
    for (std::size_t a = 0; a < fragments.size(); ++a) {
      for (std::size_t b = 0; b < fragments.size(); ++b) {
        for (const NodeIndex v : fragments[a]) {
          if (a != b) nearest[a] = std::min(nearest[a], {paths[b].distance[v], b, v});
        }
      }
    }
    for (std::size_t a = 0; a < fragments.size(); ++a) {
      const auto [distance, b, end] = nearest[a];
      if (b < a || std::get<1>(nearest[b]) != a) continue;
      add_way_back(instance.graph, paths[b], end, fragments[a]);
      for (const NodeIndex v : std::exchange(fragments[b], {})) fragments[a].push_back(v);
    }
    std::erase(fragments, NodeList{});
  }
  return pruned_mst_on(instance, fragments[0]);
}

std::vector<EdgeIndex> sequential_adh(const Instance& instance) {
  std::vector<NodeList> fragments = singletons(instance.terminals);
  while (fragments.size() > 1) {
    const auto paths = paths_from_each(instance.graph, fragments);
    Weight least_sum = 1;
    Weight its_divisor = 0;
    std::tuple<NodeIndex, std::size_t, std::size_t> best;
    for (NodeIndex v = 0; v < instance.graph.node_count(); ++v) {
      std::vector<std::size_t> near(fragments.size());
      std::iota(near.begin(), near.end(), 0);
      std::ranges::sort(near, {}, [&](std::size_t i) { return paths[i].distance[v]; });
      Weight sum = 0;
      Weight divisor = -1;
      for (const std::size_t i : near) {
        sum += paths[i].distance[v];
        ++divisor;
        if (divisor == 0 || sum * its_divisor >= least_sum * divisor) continue;
        std::tie(least_sum, its_divisor) = std::pair(sum, divisor);
        best = {v, near[0], near[1]};
      }
    }
    const auto [centre, a, b] = best;
    add_way_back(instance.graph, paths[a], centre, fragments[a]);
    add_way_back(instance.graph, paths[b], centre, fragments[a]);
    for (const NodeIndex v : std::exchange(fragments[b], {})) fragments[a].push_back(v);
    std::erase(fragments, NodeList{});
  }
  return pruned_mst_on(instance, fragments[0]);
}

}  // namespace congest::testing
