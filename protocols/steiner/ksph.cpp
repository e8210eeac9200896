// The Kruskal-like shortest-path heuristic. Each terminal starts a fragment, and fragments that are
// each other's nearest merge along a shortest path, until one is left.
// O(t (S + t) + sqrt(n) log* n) rounds, since each of up to t - 1 steps takes O(S + t).
// Bauer and Varma, "Distributed algorithms for multicast path setup in data networks".
//
// The paths of one step are edges of an MST of the fragments' distance graph, and merging lengthens
// no distance. So all paths together cost no more than the MST of the terminals' distance graph.
//
// Departures: the paper's nodes are given all distances, and its fragments negotiate in pairs. Here
// the nodes pay for distances, and the root pairs the fragments. The tree is the pruned MST on the
// fragment's nodes, which costs no more than the paths.

#include <algorithm>
#include <compare>
#include <utility>

#include <congest/protocols/primitives/filters.hpp>
#include <congest/protocols/primitives/streams.hpp>
#include <congest/protocols/steiner/steiner.hpp>
#include <congest/protocols/steiner/steps.hpp>

namespace congest::detail {
namespace {

// A link between the regions of two fragments, which weighs as much as the path through it.
struct RegionBorder {
  EdgeKey edge;
  NodeId from;
  NodeId to;

  auto operator<=>(const RegionBorder&) const = default;
};

Task<NodeVector<RegionBorder>> lightest_border(Node& node, const Nearest& own) {
  NodeVector<RegionBorder> lightest;
  const std::pair<NodeId, Nearest> greeting{node.id(), own};
  co_await exchange(node, greeting, [&](Port port, const std::pair<NodeId, Nearest>& heard) {
    const auto& [id, theirs] = heard;
    if (theirs.source == own.source) return;
    const Link link{own.distance + node.weight(port) + theirs.distance, id};
    const RegionBorder border{link.key(node.id()), own.source, theirs.source};
    if (lightest.empty() || border < lightest[0]) lightest = {border};
  });
  co_return lightest;
}

// The root's part. It gets each fragment's lightest border in increasing order, so two fragments
// that choose the same border are adjacent.
struct FragmentPairs {
  NodeVector<RegionBorder> mutual{};
  RegionBorder last{};
  std::size_t fragments = 0;

  void add(const RegionBorder& border) {
    if (border.edge == last.edge) mutual.push_back(last);
    last = border;
    ++fragments;
  }
};

}  // namespace

Task<PortSet> kruskal_heuristic(Node& node) {
  const Tree bfs = co_await build_bfs_tree(node);
  Region way = co_await shortest_path_forest(node, bfs, node.is_terminal());
  for (bool several = true; several;) {
    node.phase("nearest");
    NodeVector<RegionBorder> own = co_await lightest_border(node, way.label);
    FragmentPairs pairs;
    co_await pipelined_upcast<FirstOfItsFragment>(
        node, bfs, std::move(own), [&](const RegionBorder& border) { pairs.add(border); });

    JoiningPaths path{{way.parent, kNoPort}, 0};
    several = pairs.fragments - pairs.mutual.size() > 1;
    several = co_await stream_down(
        node, bfs, std::move(pairs.mutual), several, [&](const RegionBorder& merge) {
          if (merge.edge.low == node.id() || merge.edge.high == node.id()) path.here = 1;
          if (way.label.source == merge.to) way.label.source = merge.from;
        });
    way.label.show(node);
    co_await grow_fragments(node, bfs, way, path);
  }
  const bool is_member = way.label.source != kNoId && way.label.hops == 0;
  co_return co_await pruned_mst_of_members(node, bfs, is_member);
}

}  // namespace congest::detail
