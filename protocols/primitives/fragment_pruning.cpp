// Pruning in O(sqrt(n) log* n + D) rounds, however long the removed paths are. The method is this
// project's own.
//
// First, leaves are removed for sqrt(n) + h rounds, which is usually enough. If it is not,
// Controlled GHS cuts the tree into fragments. The root learns which fragments contain a node that
// stays. It cuts each link between fragments that has no such node on one side. The remaining paths
// to remove are each inside one fragment, and fragments are shallow.

#include <bit>
#include <cmath>
#include <compare>
#include <cstdint>
#include <functional>
#include <set>
#include <utility>

#include <congest/protocols/primitives/leaves.hpp>
#include <congest/protocols/primitives/mst/controlled_ghs.hpp>
#include <congest/protocols/primitives/prune.hpp>
#include <congest/protocols/primitives/streams.hpp>
#include <congest/protocols/tags.hpp>

namespace congest::detail {
namespace {

// A link between two fragments, reported by the node with this address. A fragment with a node that
// must stay gets a link to itself, with address 0.
struct FragmentLink {
  NodeId from;
  NodeId to;
  Address address;

  auto operator<=>(const FragmentLink&) const = default;
};

// A filter that drops duplicates. Items come in sorted order, so equal items are adjacent.
class NoCopies {
 public:
  [[nodiscard]] bool allows(const FragmentLink& link) const { return link != last_; }
  void add(const FragmentLink& link) { last_ = link; }

 private:
  FragmentLink last_{};
};

// The root's part: it prunes the forest of fragments, and returns the links that it has removed.
NodeVector<FragmentLink> needless_links(const NodeVector<FragmentLink>& links) {
  std::set<NodeId> fragments;
  for (const FragmentLink& link : links) fragments.insert({link.from, link.to});
  NodeVector<FragmentLink> needless;
  peel_leaves(links, &FragmentLink::from, &FragmentLink::to, fragments,
              [&](const FragmentLink& link, NodeId, NodeId) { needless.push_back(link); });
  return needless;
}

NodeVector<FragmentLink> links_of_fragment(const Tree& bfs, const PortSet& tree, const Links& links,
                                           NodeId fragment, bool stays) {
  NodeVector<FragmentLink> own;
  if (stays && !tree.empty()) own.push_back({fragment, fragment, 0});
  for (const Port port : tree) {
    if (links[port].open() && links[port].fragment > fragment) {
      own.push_back({fragment, links[port].fragment, bfs.address});
    }
  }
  return own;
}

// Controlled GHS takes about 13 k rounds, and collecting the fragments at the root about n / k.
std::uint32_t pruning_fragment_size(const Node& node) {
  return std::bit_floor(1 + static_cast<std::uint32_t>(std::sqrt(node.network_size() / 8.0)));
}

Task<> cut_needless_fragments(Node& node, const Tree& bfs, PortSet& tree, bool stays) {
  const Node::PhaseHold hold = node.hold_phase("prune-fragments");
  Links links = co_await meet_on(node, tree, /*weighted=*/false);
  const Fragment fragment = co_await controlled_ghs(node, links, pruning_fragment_size(node));

  NodeVector<FragmentLink> all;
  co_await pipelined_upcast<NoCopies>(node, bfs,
                                      links_of_fragment(bfs, tree, links, fragment.id, stays),
                                      [&all](const FragmentLink& link) { all.push_back(link); });
  PortSet cut;
  co_await route_down(node, bfs, needless_links(all), Nothing{}, [&](const FragmentLink& link) {
    for (const Port port : tree) {
      if (links[port].open() && links[port].fragment == link.to) cut.insert(port);
    }
  });
  node.send(cut, tag::kLeaving);
  co_await node.next_round();
  for (const Message message : node.inbox()) cut.insert(message.port());
  for (const Port port : cut) {
    tree.erase(port);
    node.show_link(port, false);
  }
}

}  // namespace
}  // namespace congest::detail

namespace congest {

Task<PortSet> prune_by_fragments(Node& node, const Tree& bfs, PortSet tree, bool stays) {
  const Round enough = static_cast<Round>(std::sqrt(node.network_size())) + bfs.height;
  tree = co_await prune(node, bfs, std::move(tree), stays, node.round() + enough);
  const bool needless_leaf = tree.size() == 1 && !stays;
  const bool unfinished = co_await aggregate(node, bfs, needless_leaf, std::logical_or{});
  if (!unfinished) co_return tree;
  co_await detail::cut_needless_fragments(node, bfs, tree, stays);
  co_return co_await prune(node, bfs, std::move(tree), stays);
}

}  // namespace congest
