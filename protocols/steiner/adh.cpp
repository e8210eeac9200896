// The average-distance heuristic. Each terminal starts a fragment. A node at distances
// d1 <= d2 <= ... from the fragments scores the least (d1 + ... + dr) / (r - 1) over r >= 2, and
// the node of the least score joins its two nearest fragments. O(tS + sqrt(n) log* n) rounds.
// The heuristic is Rayward-Smith's. Plesnik analyses it in "Worst-case relative performances of
// heuristics for the Steiner problem in graphs".
//
// The least score is at most any distance between fragments. So contracting those r fragments saves
// the MST of the fragments' distance graph d1 + ... + dr or more, and after the merge d3 + ... + dr
// is enough to join them. Each step thus lowers that MST by what it buys, and the tree costs no
// more than the MST of the terminals' distance graph.
//
// Departures: the original is sequential. Here each node keeps its distances to all
// fragments. The tree is the pruned MST on the last fragment's nodes, which costs no more than the
// paths.

#include <algorithm>
#include <cstdint>
#include <tuple>

#include <congest/protocols/primitives/paths/nearest_sources.hpp>
#include <congest/protocols/steiner/steiner.hpp>
#include <congest/protocols/steiner/steps.hpp>

namespace congest::detail {
namespace {

// The score is whole + remainder / divisor, since the sum itself may not fit a word.
struct AverageDistance {
  Word whole;
  Word remainder;
  Word divisor;
  NodeId node;
  NodeId first;  // Its two nearest fragments.
  NodeId second;
};

constexpr auto lower_average = [](const AverageDistance& a, const AverageDistance& b) {
  const std::tuple of_a(a.whole, a.remainder * b.divisor, a.node);
  return of_a < std::tuple(b.whole, b.remainder * a.divisor, b.node) ? a : b;
};

// One more fragment lowers the average only if its distance is below the average.
AverageDistance average_distance(const Node& node, const NodeVector<Region>& ways) {
  Uint128 sum = Uint128{ways[0].label.distance} + ways[1].label.distance;
  Word r = 2;
  while (r < ways.size() && Uint128{ways[r].label.distance} * (r - 1) < sum) {
    sum += ways[r++].label.distance;
  }
  const auto whole = static_cast<Word>(sum / (r - 1));
  const auto remainder = static_cast<Word>(sum % (r - 1));
  return {whole, remainder, r - 1, node.id(), ways[0].label.source, ways[1].label.source};
}

Region take_way(const Node& node, NodeVector<Region>& ways, NodeId fragment) {
  const auto found =
      std::ranges::find(ways, fragment, [](const Region& way) { return way.label.source; });
  if (found == ways.end())
    node.fail("it does not know its distance to one of the fragments that merge");
  const Region way = *found;
  ways.erase(found);
  return way;
}

}  // namespace

Task<PortSet> average_distance_heuristic(Node& node) {
  const Tree bfs = co_await build_bfs_tree(node);
  NodeVector<Region> ways = co_await nearest_sources(node, bfs, node.is_terminal(), kAllSources);
  while (ways.size() > 1) {
    node.phase("nearest");
    const AverageDistance best =
        co_await aggregate(node, bfs, average_distance(node, ways), lower_average);
    const Region first = take_way(node, ways, best.first);
    const Region second = take_way(node, ways, best.second);
    const JoiningPaths paths{{first.parent, second.parent}, best.node == node.id() ? 3U : 0U};
    Region merged = first.label < second.label ? first : second;
    merged.label.source = best.first;
    co_await grow_fragments(node, bfs, merged, paths);
    ways.insert(std::ranges::upper_bound(ways, merged.label, {}, &Region::label), merged);
    ways[0].label.show(node);
  }
  const bool is_member = !ways.empty() && ways[0].label.hops == 0;
  co_return co_await pruned_mst_of_members(node, bfs, is_member);
}

}  // namespace congest::detail
