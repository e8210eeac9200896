#include <congest/protocols/primitives/paths/skeleton.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <compare>
#include <functional>
#include <optional>
#include <utility>

#include <congest/protocols/primitives/filters.hpp>
#include <congest/protocols/primitives/paths/skeleton_map.hpp>
#include <congest/protocols/primitives/streams.hpp>

namespace congest::detail {
namespace {

Round whole_root_of_n(const Node& node) {
  return static_cast<Round>(std::sqrt(static_cast<double>(node.network_size())));
}

// A node joins the skeleton with probability 1 / spacing.
Round skeleton_spacing(const Node& node) { return 1 + 2 * whole_root_of_n(node) / 3; }

// A pass is long enough to cross the largest gap between skeleton nodes on a path nine times in
// ten. It also lasts longer than the pass's communication with the root.
Round rounds_of_a_pass(const Node& node, const Tree& bfs) {
  const Round spacing = skeleton_spacing(node);
  return (2 + 3 * static_cast<Round>(std::bit_width(spacing)) / 4) * spacing +
         4 * Round{bfs.height};
}

struct ForestCensus {
  std::uint32_t sources;
  std::uint32_t depth;
};

Task<ForestCensus> count_forest(Node& node, const Tree& bfs, bool is_source, std::uint32_t hops) {
  node.phase("census");
  return aggregate(node, bfs, ForestCensus{is_source ? 1U : 0U, hops},
                   [](const ForestCensus& a, const ForestCensus& b) -> ForestCensus {
                     return {a.sources + b.sources, std::max(a.depth, b.depth)};
                   });
}

// Bellman-Ford from the nodes whose `name` is not kNoId, on paths of up to `hops` links.
Task<Region> forest_within(Node& node, const Tree& bfs, NodeId name, Round hops) {
  std::optional<Nearest> own;
  if (name != kNoId) own.emplace(Nearest{0, 0, name}).show(node);
  return bellman_ford(node, bfs, own, [&node, hops](const Nearest& theirs, Port port) {
    return theirs.hops < hops ? std::optional(theirs.after(node.weight(port))) : std::nullopt;
  });
}

// Sends the root a minimum spanning forest of the paths between the skeleton nodes' regions.
Task<> map_skeleton(Node& node, const Tree& bfs, SkeletonName name, SkeletonMap& map) {
  const Region region = co_await forest_within(node, bfs, name, kNever);
  const Nearest own = region.label;
  NodeVector<SkeletonPath> paths;
  co_await exchange(node, own, [&](Port port, const Nearest& theirs) {
    if (theirs.source <= own.source) return;
    paths.push_back({own.distance + node.weight(port) + theirs.distance, own.hops + 1 + theirs.hops,
                     own.source, theirs.source});
  });
  co_await pipelined_upcast<ClosesNoCycle>(node, bfs, std::move(paths),
                                           [&map](const SkeletonPath& path) { map.add(path); });
  co_await broadcast(node, bfs, Nothing{});
}

struct SkeletonReport {
  SkeletonPath path;
  NodeId source;

  auto operator<=>(const SkeletonReport&) const = default;
};

// Bellman-Ford that can be given new labels, stopped and resumed. With each label it sends the part
// of the label's walk after the last skeleton node.
class SkeletonRelaxation {
 public:
  SkeletonRelaxation(SkeletonName name, const Nearest& label, bool unsent)
      : route_{label, label.distance, label.hops, kNoId},
        name_(name),
        unsent_(unsent && label.source != kNoId),
        unreported_(label.source != kNoId) {}

  [[nodiscard]] const Nearest& label() const { return route_.label; }
  [[nodiscard]] bool unsent() const { return unsent_; }

  NodeVector<SkeletonReport> report() {
    if (name_ == kNoId || !std::exchange(unreported_, false)) return {};
    return {{{route_.distance, route_.hops, route_.from, name_}, label().source}};
  }

  void seed(const Node& node, const Nearest& seed) { take(node, {seed, 0, 0, name_}, kNoPort); }

  // From round `end` on, the node only receives. Returns whether it sent anything.
  bool react(Node& node, Round end) {
    for (const Message message : node.inbox()) {
      if (message.tag() != tag::kRoute) continue;
      const Port port = message.port();
      const auto [theirs, distance, hops, from] = message.as<Route>();
      take(node, {theirs.after(node.weight(port)), distance + node.weight(port), hops + 1, from},
           port);
    }
    if (node.round() >= end || !std::exchange(unsent_, false)) return false;
    node.send_all_but(port_, tag::kRoute, name_ == kNoId ? route_ : Route{label(), 0, 0, name_});
    return port_ == kNoPort || node.degree() > 1;
  }

 private:
  struct Route {
    Nearest label;
    Word distance;
    std::uint32_t hops;
    SkeletonName from;
  };

  void take(const Node& node, const Route& offer, Port port) {
    if (label().source != kNoId && offer.label >= label()) return;
    route_ = offer;
    port_ = port;
    unsent_ = true;
    unreported_ = port != kNoPort;
    label().show(node);
  }

  Route route_;
  SkeletonName name_;
  Port port_ = kNoPort;
  bool unsent_;
  bool unreported_;
};

Task<> seed_skeleton(Node& node, const Tree& bfs, SkeletonRelaxation& own, SkeletonMap& map) {
  co_await pipelined_upcast<KeepAll>(node, bfs, own.report(), [&map](const SkeletonReport& report) {
    map.add(report.path, report.source);
  });
  co_await route_down(node, bfs, map.improve(node), Nothing{},
                      [&](const SkeletonSeed& seed) { own.seed(node, seed.label); });
}

// As in plain Bellman-Ford, the parent is the first port that gives the label. The parent has fewer
// hops, so links of weight 0 cannot close a cycle.
Task<Region> find_parent(Node& node, Nearest label) {
  Region region{label};
  co_await exchange(node, label, [&](Port port, const Nearest& theirs) {
    if (region.parent == kNoPort && theirs.after(node.weight(port)) == label) region.parent = port;
  });
  co_return region;
}

// Finishes a Bellman-Ford that was cut off at `forest.depth` hops.
Task<> finish_on_skeleton(Node& node, const Tree& bfs, bool is_source, MeasuredForest& forest) {
  const Node::PhaseHold hold = node.hold_phase("skeleton");
  const bool joins = node.random().below(skeleton_spacing(node)) == 0 && !is_source;
  const SkeletonName name = joins ? bfs.address + 1 : kNoId;
  SkeletonMap map;
  co_await map_skeleton(node, bfs, name, map);

  SkeletonRelaxation own(name, forest.region.label, forest.region.label.hops == forest.depth);
  for (bool unfinished = true; unfinished;) {
    if (bfs.is_root()) node.report_sum("skeleton_passes", 1);
    co_await seed_skeleton(node, bfs, own, map);
    const Round end = node.round() + rounds_of_a_pass(node, bfs);
    co_await until_quiet(node, bfs, [&] { return own.react(node, end); });
    unfinished = co_await aggregate(node, bfs, own.unsent(), std::logical_or{});
  }
  forest.region = co_await find_parent(node, own.label());
  own.label().show(node);
  const ForestCensus census = co_await count_forest(node, bfs, is_source, own.label().hops);
  forest.depth = census.depth;
}

}  // namespace
}  // namespace congest::detail

namespace congest {

Round skeleton_break_even(const Node& node, const Tree& bfs) {
  return 8 * (detail::whole_root_of_n(node) + bfs.height);
}

Task<MeasuredForest> skeleton_forest(Node& node, const Tree& bfs, bool is_source,
                                     Round skeleton_after) {
  node.phase("spf");
  detail::enter_on_tree(node, "skeleton_forest", bfs, skeleton_after);
  const NodeId name = is_source ? node.id() : kNoId;
  MeasuredForest forest{};
  forest.region = co_await detail::forest_within(node, bfs, name, skeleton_after);
  const auto census = co_await detail::count_forest(node, bfs, is_source, forest.region.label.hops);
  forest.sources = census.sources;
  forest.depth = census.depth;
  // A label of i hops is found in round i. So Bellman-Ford has ended unless a label has the limit.
  if (forest.sources != 0 && forest.depth == skeleton_after) {
    co_await detail::finish_on_skeleton(node, bfs, is_source, forest);
  }
  co_return forest;
}

}  // namespace congest
