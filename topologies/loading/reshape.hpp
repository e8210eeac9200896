// Changes to a graph's edges and nodes, each in linear time.

#pragma once

#include <cstddef>
#include <set>
#include <string>
#include <vector>

#include <congest/topologies/loading/load.hpp>
#include <congest/topologies/measures/measures.hpp>

namespace congest::detail {

// Drops the entries that are not kept. `entries` is empty, or as long as `kept`.
template <class Item>
void keep_entries(std::vector<Item>& entries, const std::vector<bool>& kept) {
  std::size_t count = 0;
  for (std::size_t i = 0; i < entries.size(); ++i) {
    if (kept[i]) std::swap(entries[count++], entries[i]);
  }
  entries.resize(count);
}

// What merge_parallel_edges() did.
struct Merges {
  std::size_t count = 0;
  std::size_t unequal = 0;  // Merges of edges with different weights.
  std::size_t lost_values = 0;
  std::set<std::string> unequal_attributes{};

  // Adds a note and a count if attribute values were lost.
  void report_lost_values(Instance& instance, Notes& notes) const;
};

// Keeps the first of each set of parallel edges, with the weight and attributes of the lightest.
Merges merge_parallel_edges(NodeIndex node_count, std::vector<Edge>& edges, Direction direction,
                            Attributes& attributes);

// Makes a directed graph undirected, with a note. If `records_arcs`, the edge attribute
// kArcsAttribute then says which arcs each edge stands for.
void symmetrize(Instance& instance, Notes& notes, bool records_arcs = false);

// Edge e becomes the arcs 2e, in its given direction, and 2e + 1. Both have the edge's attributes.
void direct_both_ways(Instance& instance);

// Drops all nodes and edges that are not kept, with their attributes and demands. Nodes keep their
// order and their names.
void keep_subgraph(Instance& instance, const std::vector<bool>& kept_nodes,
                   std::vector<bool> kept_edges);
// Drops all components that are not kept.
void keep_components(Instance& instance, const Components& parts, const std::vector<bool>& kept);

// Each of these counts what it drops, and adds a note if there was any.
void drop_node_weights(Instance& instance, Notes& notes);
void drop_child_bounds(Instance& instance, Notes& notes);
void drop_groups(Instance& instance, Notes& notes);
void keep_largest_component(Instance& instance, Notes& notes);

// The first of the components with the most nodes.
NodeIndex largest_component(const Components& parts);

// Replaces the graph's edges. The nodes and the direction stay the same.
void replace_edges(Instance& instance, std::vector<Edge> edges);
// Replaces each node v among the terminals, pairs, groups and root by new_index[v], or drops it
// if that is kNoNode.
void renumber_demands(Instance& instance, const std::vector<NodeIndex>& new_index);

// Gives edge e the weight weights[e].
void set_edge_weights(Instance& instance, const std::vector<Weight>& weights);

// The number of terminals and pairs, plus one if there is a root.
std::size_t count_demands_of(const Instance& instance);

// Removes repeated nodes, keeping the first of each. Returns how many were removed.
std::size_t drop_repeats(std::vector<NodeIndex>& nodes, NodeIndex node_count);

}  // namespace congest::detail
