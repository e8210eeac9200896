// Saikia and Karmakar's tree, by the MST method that the nodes expect to be quickest. All methods
// end with the pipeline, which takes a round for each fragment. They differ in where the fragments
// come from:
//
//   the regions      t fragments, at no cost
//   GHS, cut off     O(sqrt(n)) rounds; quick on most graphs, but it may leave any number
//   Controlled GHS   O(sqrt(n) log* n) rounds on every graph, and O(sqrt(n)) fragments
//
// The nodes count what GHS has left, and turn to Controlled GHS if that is too many. So the whole
// takes O(S + min(t, sqrt(n) log* n)) rounds.
//
// If Bellman-Ford runs long, the nodes finish it on a skeleton and prune by fragments. Only then is
// the protocol randomized, and its bound one in expectation. The tree is the same for every seed.

#include <congest/protocols/steiner/steps.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <utility>

#include <congest/protocols/primitives/paths/skeleton.hpp>
#include <congest/protocols/primitives/prune.hpp>
#include <congest/protocols/steiner/steiner.hpp>
#include <congest/protocols/steiner/trim.hpp>

namespace congest::detail {
namespace {

// The rounds that each method is expected to take, in addition to the pipeline's 2h. All nodes
// compute the same numbers.
struct Forecast {
  static constexpr std::size_t kWordsPerEdge = 6;
  static constexpr Round kRoundsPerSize = 13;

  const Node& node;
  const Tree& bfs;

  [[nodiscard]] Round pipeline(std::uint32_t fragments) const {
    return fragments / std::max<std::size_t>(1, node.bandwidth() / kWordsPerEdge);
  }

  // Controlled GHS leaves about n / k fragments.
  [[nodiscard]] Round by_controlled_ghs(std::uint32_t k) const {
    return kRoundsPerSize * (k - 1) + pipeline(node.network_size() / k);
  }
  [[nodiscard]] std::uint32_t best_size() const {
    std::uint32_t k = 1;
    while (by_controlled_ghs(2 * k) < by_controlled_ghs(k)) k *= 2;
    return k;
  }
  [[nodiscard]] Round by_controlled_ghs() const { return by_controlled_ghs(best_size()); }

  // In r rounds GHS leaves up to about 4n / r fragments, and fewer where the MST is bushy.
  [[nodiscard]] Round ghs_allowance() const {
    return 2 * static_cast<Round>(std::sqrt(static_cast<double>(pipeline(node.network_size()))));
  }
  [[nodiscard]] Round by_ghs() const {
    return ghs_allowance() + 2 * Round{bfs.height} + 2 + ghs_allowance() / 2;
  }

  [[nodiscard]] bool few(std::uint32_t fragments) const {
    return pipeline(fragments) <= std::min(by_ghs(), by_controlled_ghs());
  }
};

// Each link inside a fragment reduces the number of fragments by one. Its lower end counts it.
std::uint32_t links_within_fragment(const Node& node, const Links& links, const PartialMst& own) {
  return static_cast<std::uint32_t>(std::ranges::count_if(own.tree, [&](Port port) {
    return links[port].fragment == own.fragment && links[port].neighbour > node.id();
  }));
}

void forget_fragments(const Node& node, Links& links, const PortSet& tree) {
  for (const Port port : node.ports()) links[port].fragment = links[port].neighbour;
  for (const Port port : tree) node.show_link(port, false);
}

// The MST of the open links, which join `members` nodes, too many for the pipeline alone.
Task<PortSet> span_many(Node& node, const Tree& bfs, Links& links, std::uint32_t members) {
  const Forecast forecast{node, bfs};
  if (forecast.by_ghs() < forecast.by_controlled_ghs()) {
    PartialMst own = co_await ghs_until(node, links, node.round() + forecast.ghs_allowance());
    members -= co_await aggregate(node, bfs, links_within_fragment(node, links, own), std::plus{});
    if (forecast.pipeline(members) <= forecast.by_controlled_ghs()) {
      co_return co_await complete_mst(node, bfs, links, own.fragment, std::move(own.tree));
    }
    forget_fragments(node, links, own.tree);
  }
  co_return co_await gkp_mst(node, bfs, links, forecast.best_size());
}

Task<PortSet> span_adaptively(Node& node, const Tree& bfs, bool is_member) {
  Links links = co_await meet_members(node, is_member);
  const std::uint32_t members = co_await aggregate(node, bfs, is_member ? 1U : 0U, std::plus{});
  if (Forecast{node, bfs}.few(members)) co_return co_await pipeline_mst(node, bfs, links);
  co_return co_await span_many(node, bfs, links, members);
}

// After reweight(), exactly the links of the forest have weight 0.
TreeLinks region_tree(const Node& node, const Links& links, Port parent) {
  TreeLinks tree{parent, {}};
  for (const Port port : node.ports()) {
    if (links[port].weight == 0 && port != parent) tree.children.insert(port);
  }
  return tree;
}

// Only the links between regions stay open, and their ends tell each other their sources.
void tell_source(Node& node, Links& links, const Region& region) {
  node.show_link(region.parent);
  for (const Port port : node.ports()) {
    if (links[port].weight == 0) links[port].weight = Link::kClosed;
    if (links[port].open()) node.send(port, tag::kRenamed, region.label.source);
  }
}

void hear_sources(const Node& node, Links& links) {
  for (const Message message : node.inbox()) links[message.port()].fragment = message.as<NodeId>();
}

PortSet without(PortSet ports, const TreeLinks& tree) {
  for (const Port port : tree.ports()) ports.erase(port);
  return ports;
}

Task<PortSet> join_regions(Node& node, const Tree& bfs, bool is_source, Round skeleton_after) {
  const MeasuredForest forest = co_await skeleton_forest(node, bfs, is_source, skeleton_after);
  Links links = co_await reweight(node, forest.region);
  TreeLinks tree = region_tree(node, links, forest.region.parent);

  PortSet crossing;
  if (Forecast{node, bfs}.few(forest.sources)) {
    tell_source(node, links, forest.region);
    co_await node.next_round();
    hear_sources(node, links);
    crossing = co_await complete_mst(node, bfs, links, forest.region.label.source, {});
  } else {
    crossing = co_await span_many(node, bfs, links, node.network_size());
    crossing = without(std::move(crossing), tree);
  }
  co_return co_await trim_regions(node, bfs, std::move(tree), std::move(crossing),
                                  {forest.region.label.hops, forest.depth, skeleton_after});
}

}  // namespace

// The skeleton starts so late that it adds few rounds even if Bellman-Ford was about to end.
Task<PortSet> join_sources(Node& node, const Tree& bfs, bool is_source) {
  return join_regions(node, bfs, is_source, 5 * skeleton_break_even(node, bfs));
}

Task<PortSet> pruned_mst_of_members(Node& node, const Tree& bfs, bool is_member) {
  node.phase("members");
  PortSet tree = co_await span_adaptively(node, bfs, is_member);
  co_return co_await prune_by_fragments(node, bfs, std::move(tree), node.is_terminal());
}

Task<PortSet> skeleton_steiner_tree(Node& node) {
  const Tree bfs = co_await build_bfs_tree(node);
  const Round skeleton_after =
      node.parameters().is("skeleton_after", "auto")
          ? skeleton_break_even(node, bfs)
          : static_cast<Round>(node.parameters().integer("skeleton_after"));
  co_return co_await join_regions(node, bfs, node.is_terminal(), skeleton_after);
}

Task<PortSet> adaptive_steiner_tree(Node& node) {
  static constexpr TreeMethod kAdaptively{join_sources, span_adaptively};
  const Tree bfs = co_await build_bfs_tree(node);
  PortSet tree = co_await join_sources(node, bfs, node.is_terminal());
  if (node.parameters().integer("refinements") == 0) co_return tree;
  co_return co_await refine(node, bfs, std::move(tree), kAdaptively);
}

}  // namespace congest::detail
