// Ways to draw edges that several families share.

#pragma once

#include <algorithm>
#include <span>

#include <congest/support/disjoint_sets.hpp>
#include <congest/topologies/generators/family.hpp>
#include <congest/topologies/portable_math.hpp>

namespace congest::detail::families {

// Adds a tree that is uniform among all on the n nodes.
void add_uniform_tree(Draft& draft);

// Adds a cycle through all nodes in random order.
void add_random_cycle(Draft& draft);

// Adds uniformly random new edges, or arcs, until there are `total`. Sorts all by their ends.
// With a `band`, an edge from v to a later node ends before band[v], as those already there must.
void fill_with_random_edges(Draft& draft, std::uint64_t total,
                            std::span<const NodeIndex> band = {});

// The components of the edges so far, and the representative of the first that has the most nodes.
DisjointSets components_so_far(const Draft& draft);
NodeIndex largest_set(DisjointSets& sets, NodeIndex n);

// Joins a random node of each other component to a random node of the largest, and counts those
// edges, unless the parameter `connect` says otherwise.
void join_components(Draft& draft);

// An edge as one number that sorts by its ends.
inline std::uint64_t arc_key(NodeIndex from, NodeIndex to) {
  return std::uint64_t{from} << 32 | to;
}
inline std::uint64_t edge_key(NodeIndex a, NodeIndex b) {
  return a < b ? arc_key(a, b) : arc_key(b, a);
}
inline NodeIndex key_from(std::uint64_t key) { return static_cast<NodeIndex>(key >> 32); }
inline NodeIndex key_to(std::uint64_t key) { return static_cast<NodeIndex>(key); }

inline void add_keys(Draft& draft, const std::vector<std::uint64_t>& keys) {
  for (const std::uint64_t key : keys) draft.add(key_from(key), key_to(key));
}

// Sorts all keys, given that the first `sorted` of them are sorted already.
void merge_new_keys(std::vector<std::uint64_t>& keys, std::size_t sorted);

// Adds keys from `draw` until `total` distinct ones are there, and sorts them.
template <class Draw>
void draw_distinct_keys(std::vector<std::uint64_t>& keys, std::size_t total, Draw draw) {
  for (std::size_t sorted = 0; sorted < total; sorted = keys.size()) {
    while (keys.size() < total) keys.push_back(draw());
    merge_new_keys(keys, sorted);
    keys.erase(std::unique(keys.begin(), keys.end()), keys.end());
  }
}

// Visits each pair of nodes with probability `chance`, in time linear in n and the visits.
// Batagelj and Brandes, "Efficient generation of large random networks".
template <class Visit>
void for_random_pairs(Draft& draft, double chance, Visit visit) {
  if (chance <= 0) return;
  const double log_miss = chance < 1 ? portable::log_complement(chance) : 0;
  std::uint64_t high = 1;
  for (std::uint64_t low = 0;; ++low) {
    if (chance < 1) {
      const double skip = portable::log_complement(draft.random.real()) / log_miss;
      if (!(skip < 0x1p62)) return;
      low += static_cast<std::uint64_t>(skip);
    }
    while (high < draft.n && low >= high) low -= high++;
    if (high >= draft.n) return;
    visit(static_cast<NodeIndex>(low), static_cast<NodeIndex>(high));
  }
}

}  // namespace congest::detail::families
