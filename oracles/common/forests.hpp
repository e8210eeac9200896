// Operations on demands, forests and paths. All ignore edge directions.

#pragma once

#include <span>
#include <vector>

#include <congest/oracles/common/indices.hpp>
#include <congest/support/disjoint_sets.hpp>
#include <congest/support/random.hpp>
#include <congest/topologies/instance.hpp>

namespace congest::detail {

using Edges = std::vector<EdgeIndex>;
using Group = std::vector<NodeIndex>;

// The sum of the edges' weights.
Weight weight_of(const Graph& graph, std::span<const EdgeIndex> edges);

// Lists both ends of each edge or pair, with repeats.
std::vector<NodeIndex> end_nodes(const Graph& graph, std::span<const EdgeIndex> edges);
std::vector<NodeIndex> end_nodes(std::span<const Pair> pairs);

// Returns the groups: the sets of two or more nodes that the pairs require to be connected.
std::vector<Group> groups_of(NodeIndex node_count, std::span<const Pair> pairs);

// The graph of all nodes and these edges, which are numbered in the order given.
Graph subgraph_of(const Graph& graph, std::span<const EdgeIndex> edges);

// Unites the sets at the ends of each edge in turn. Returns the edges that joined two sets.
Edges contract_edges(const Graph& graph, std::span<const EdgeIndex> edges, DisjointSets& sets);

// The edges of weight 0.
Edges free_edges(const Graph& graph);

// The connected components that these edges form.
DisjointSets components_of(const Graph& graph, std::span<const EdgeIndex> edges);

// A random node of each component.
std::vector<NodeIndex> draw_roots(const Graph& graph, Random& random);

struct Peeled {
  NodeIndex leaf;
  EdgeIndex edge;
};

// Repeatedly removes leaves that are not in `kept`. Returns each leaf and its edge, in order.
std::vector<Peeled> peel(const Graph& graph, const Edges& edges,
                         std::span<const NodeIndex> kept = {});
// The edges that remain after peel().
Edges prune_leaves(const Graph& graph, Edges edges, std::span<const NodeIndex> kept);

// A lightest spanning forest of `edges`, which may repeat. Ties go to the lower index.
Edges lightest_forest(const Graph& graph, Edges edges);

// The edges of a forest that lie between the ends of some pair, sorted.
Edges prune_to_pairs(const Graph& graph, const Edges& forest, std::span<const Pair> pairs);
// Applies prune_to_pairs() to a lightest spanning forest of `edges`.
Edges needed_forest(const Graph& graph, Edges edges, std::span<const Pair> pairs);

struct Chain {
  NodeIndex from;
  NodeIndex to;
  Edges edges;  // In order.
};

// The maximal paths whose inner nodes have two edges and are not in `kept`.
std::vector<Chain> chains_of(const Graph& graph, std::span<const NodeIndex> kept);

}  // namespace congest::detail
