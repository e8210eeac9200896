#include <congest/topologies/generators/sampling.hpp>

#include <algorithm>
#include <boost/sort/pdqsort/pdqsort.hpp>
#include <numeric>
#include <ranges>

namespace congest::detail::families {
namespace {

// Takes each pair that is not yet an edge with the chance that leaves exactly `total` in the end.
void fill_by_selection(Draft& draft, const std::vector<std::uint64_t>& given, std::uint64_t pairs,
                       std::uint64_t total, std::span<const NodeIndex> band) {
  std::uint64_t wanted = total - given.size();
  std::uint64_t left = pairs - given.size();
  auto next_given = given.begin();
  for (NodeIndex from = 0; from < draft.n; ++from) {
    const NodeIndex end = band.empty() ? draft.n : band[from];
    for (NodeIndex to = draft.direction == Direction::directed ? 0 : from; to < end; ++to) {
      if (next_given != given.end() && *next_given == arc_key(from, to)) {
        ++next_given;
        draft.add(from, to);
      } else if (to != from && draft.random.below(left--) < wanted) {
        --wanted;
        draft.add(from, to);
      }
    }
  }
}

}  // namespace

// Decodes a random Prüfer sequence.
void add_uniform_tree(Draft& draft) {
  if (draft.n < 2) return;
  std::vector<NodeIndex> sequence(draft.n - 2);
  std::vector<NodeIndex> mentions(draft.n, 0);
  for (NodeIndex& v : sequence) ++mentions[v = draft.random_node(draft.n)];
  NodeIndex scanned = 0;
  const auto next_leaf = [&] {
    while (mentions[scanned] > 0) ++scanned;
    return scanned++;
  };
  NodeIndex leaf = next_leaf();
  for (const NodeIndex v : sequence) {
    draft.add(leaf, v);
    leaf = --mentions[v] == 0 && v < scanned ? v : next_leaf();
  }
  draft.add(leaf, draft.n - 1);
}

void add_random_cycle(Draft& draft) {
  std::vector<NodeIndex> ring(draft.n);
  std::iota(ring.begin(), ring.end(), 0U);
  draft.random.shuffle(ring);
  for (NodeIndex i = 0; i < draft.n; ++i) draft.add(ring[i], ring[(i + 1) % draft.n]);
}

void merge_new_keys(std::vector<std::uint64_t>& keys, std::size_t sorted) {
  const auto middle = keys.begin() + static_cast<std::ptrdiff_t>(sorted);
  boost::sort::pdqsort_branchless(middle, keys.end());
  std::inplace_merge(keys.begin(), middle, keys.end());
}

void fill_with_random_edges(Draft& draft, std::uint64_t total, std::span<const NodeIndex> band) {
  const bool directed = draft.direction == Direction::directed;
  const auto key_of = directed ? arc_key : edge_key;
  std::vector<std::uint64_t> keys;
  keys.reserve(total);
  for (const Edge& edge : draft.edges) keys.push_back(key_of(edge.from, edge.to));
  draft.edges.clear();
  std::vector<std::uint64_t> pairs_before{0};
  for (NodeIndex v = 0; v < band.size(); ++v) {
    pairs_before.push_back(pairs_before.back() + band[v] - v - 1);
  }
  const std::uint64_t all_pairs = std::uint64_t{draft.n} * (draft.n - 1) / (directed ? 1 : 2);
  const std::uint64_t pairs = band.empty() ? all_pairs : pairs_before.back();
  if (pairs <= 8 * total) {
    merge_new_keys(keys, 0);
    return fill_by_selection(draft, keys, pairs, total, band);
  }
  draw_distinct_keys(keys, total, [&] {
    while (band.empty()) {
      const NodeIndex from = draft.random_node(draft.n);
      if (const NodeIndex to = draft.random_node(draft.n); to != from) return key_of(from, to);
    }
    const std::uint64_t pair = draft.random.below(pairs);
    const auto after = std::ranges::upper_bound(pairs_before, pair);
    const auto from = static_cast<NodeIndex>(after - pairs_before.begin() - 1);
    return arc_key(from, from + 1 + static_cast<NodeIndex>(pair - pairs_before[from]));
  });
  add_keys(draft, keys);
}

DisjointSets components_so_far(const Draft& draft) {
  DisjointSets sets(draft.n);
  for (const Edge& edge : draft.edges) sets.unite(edge.from, edge.to);
  return sets;
}

NodeIndex largest_set(DisjointSets& sets, NodeIndex n) {
  const auto size_of = [&](NodeIndex v) { return sets.size_of(v); };
  return sets.find(std::ranges::max(std::views::iota(0U, n), {}, size_of));
}

void join_components(Draft& draft) {
  if (!joins_components(draft.parameters)) return;
  DisjointSets sets = components_so_far(draft);
  const NodeIndex largest = largest_set(sets, draft.n);
  std::vector<NodeIndex> inside;
  std::vector<NodeIndex> outside;
  for (NodeIndex v = 0; v < draft.n; ++v) (sets.find(v) == largest ? inside : outside).push_back(v);
  draft.random.shuffle(outside);
  const std::size_t before = draft.edges.size();
  for (const NodeIndex v : outside) {
    if (sets.unite(v, largest)) draft.add(inside[draft.random.below(inside.size())], v);
  }
  draft.instance.changes.edges_added = draft.edges.size() - before;
}

}  // namespace congest::detail::families
