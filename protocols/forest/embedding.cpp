// A node's ancestor at level i is the best-ranked node within beta 2^(i-1). These ancestors form a
// tree whose distances are, in expectation, within O(log n) of the network's. The protocol solves
// the instance on that tree, from the leaves up, and buys a lightest path for each tree edge.

#include <congest/protocols/forest/forest.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <optional>
#include <utility>

#include <congest/protocols/forest/keyed.hpp>
#include <congest/protocols/forest/label_routing.hpp>
#include <congest/protocols/primitives/bfs.hpp>
#include <congest/protocols/primitives/mst/mst.hpp>
#include <congest/protocols/primitives/streams.hpp>

namespace congest::detail {
namespace {

// beta = 1 + fraction / 2^bits. It takes a whole word, as it must be finer than any distance.
struct LevelRadii {
  unsigned bits;
  Word fraction = 0;

  [[nodiscard]] Word at(Word level) const {
    const Uint128 radius = ((Uint128{1} << bits) + fraction) << level >> (bits + 1);
    return static_cast<Word>(std::min<Uint128>(radius, std::numeric_limits<Word>::max()));
  }
};

struct NextLevel {
  bool exists;
  Word level;
};

// The radius of this level exceeds any distance.
constexpr Word kHighestLevel = 65;

// Labels count from 1, so this key is free to carry levels.
constexpr Word kLevelKey = 0;

// If only one node holds a group's label, the group is connected and the label is dropped. The next
// level is the first at which some holder's ancestor changes. The levels before it are skipped,
// since each holder would only get its own labels back.
Task<NextLevel> drop_finished_labels(Node& node, const Tree& bfs, GroupLabels& held,
                                     std::optional<Word> next_change) {
  node.phase("labels");
  NodeVector<Keyed> items;
  for (const std::uint32_t label : held) items.push_back({label, node.id()});
  if (!held.empty() && next_change) items.push_back({kLevelKey, *next_change});
  co_await collect_least<2>(node, bfs, items);
  const bool has_level = !items.empty() && items[0].key == kLevelKey;
  const Word level = has_level ? items[0].value : 0;
  std::erase_if(items, [](const Keyed& item) { return item.key == kLevelKey; });
  const NextLevel next{has_level && keep_single_values(items), level};
  if (!next.exists) items.clear();
  GroupLabels finished;
  finished.reserve(items.size());
  for (const Keyed& item : items) finished.push_back(static_cast<std::uint32_t>(item.key));
  co_return co_await stream_down(node, bfs, std::move(finished), next,
                                 [&held](std::uint32_t label) { std::erase(held, label); });
}

// The first level at which the node gets a better ancestor, if there is one.
std::optional<Word> level_after(NodeId ancestor, const LeastElements& list, LevelRadii radii) {
  // A node is missing from its own list if a better one is at distance 0.
  const auto current = std::ranges::find(list, ancestor, &LeastElement::id);
  const auto next = current == list.end() ? list.begin() : current + 1;
  if (next == list.end()) return std::nullopt;
  Word level = 0;
  while (radii.at(level) < next->distance) ++level;
  return level;
}

Task<PortSet> buy_tree_edges(Node& node, const Tree& bfs) {
  const LeastElements list = co_await least_element_lists(node, bfs);
  LevelRadii radii{std::min(node.word_bits(), 62U)};
  if (bfs.is_root()) radii.fraction = node.random().below(Word{1} << radii.bits);
  radii.fraction = co_await broadcast(node, bfs, radii.fraction);
  node.report_mean("list_length", list.size());

  GroupLabels held;
  if (const auto label = node.demand_label()) held.push_back(*label);
  PortSet bought;
  NodeId ancestor = node.id();
  std::uint32_t levels = 0;
  for (Word lowest = 0;; ++levels) {
    const NextLevel next =
        co_await drop_finished_labels(node, bfs, held, level_after(ancestor, list, radii));
    if (!next.exists) break;
    if (next.level < lowest || next.level > kHighestLevel)
      node.fail("the next level of the embedding is invalid, which happens only after a fault");
    lowest = next.level + 1;
    node.phase("routing");
    ancestor = best_within(list, radii.at(next.level)).id;
    held = co_await gather_at_ancestors(node, bfs, list, ancestor, std::move(held), bought);
  }
  node.report_max("levels", levels);
  co_return bought;
}

// Paths of different levels may cross, and an answer must be a forest.
Task<PortSet> remove_cycles(Node& node, const Tree& bfs, PortSet bought) {
  const Node::PhaseHold hold = node.hold_phase("spanning-forest");
  Links links = co_await meet_on(node, bought);
  Word cost = 0;
  for (const Port port : node.ports()) {
    if (!links[port].open()) continue;
    node.show_link(port, false);
    if (links[port].neighbour < node.id()) cost += links[port].weight;
  }
  node.report_sum("bought_cost",
                  static_cast<double>(cost) / static_cast<double>(node.weight_scale()));
  std::uint32_t members = bought.empty() ? 0 : 1;
  members = co_await aggregate(node, bfs, members, std::plus{});
  const auto fragment_size = static_cast<std::uint32_t>(std::sqrt(members)) + 1;
  co_return co_await gkp_mst(node, bfs, links, fragment_size);
}

}  // namespace

Task<PortSet> embedding_forest(Node& node) {
  const Tree bfs = co_await build_bfs_tree(node);
  PortSet bought = co_await buy_tree_edges(node, bfs);
  co_return co_await remove_cycles(node, bfs, std::move(bought));
}

}  // namespace congest::detail
