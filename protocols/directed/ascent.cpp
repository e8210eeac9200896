// Dual ascent for the directed Steiner tree, and then the shortest-path heuristic on the arcs that
// it has saturated. The sum of the duals is a lower bound on the optimum.
// Wong, "A dual ascent approach for Steiner tree problems on a directed graph".
// Drummond, Santos and Uchoa, "A distributed dual ascent algorithm for Steiner problems in
// multicast routing".
//
// A terminal's set holds the nodes that reach it along saturated arcs. All active sets ascend at
// once, in steps that the root of the BFS tree synchronizes:
// 1. The sets grow backwards over the newly saturated arcs.
// 2. The head of each arc divides the arc's reduced cost among the sets that the arc enters.
// 3. The root learns each set's smallest share, or that the set contains the instance's root or
//    another active terminal.
// 4. The root broadcasts by how much each set's dual increases, or that the set has stopped.
// No reduced cost becomes negative, since no set takes more than its share. In every step, either a
// set stops or the dual of the first set increases by at least 1.

#include <algorithm>
#include <cmath>
#include <compare>
#include <cstdint>
#include <span>
#include <string>
#include <utility>

#include <congest/protocols/directed/directed.hpp>
#include <congest/protocols/directed/paths.hpp>
#include <congest/protocols/primitives/bfs.hpp>
#include <congest/protocols/primitives/filters.hpp>
#include <congest/protocols/primitives/streams.hpp>

namespace congest::detail::directed {
namespace {

// A sorted list of sets. Each set is identified by its terminal's ID.
using Sets = NodeVector<NodeId>;

bool has_set(const Sets& sets, NodeId set) { return std::ranges::binary_search(sets, set); }

// Returns false if the set was already in the list.
bool add_set(Sets& sets, NodeId set) {
  const auto place = std::ranges::lower_bound(sets, set);
  if (place != sets.end() && *place == set) return false;
  sets.insert(place, set);
  return true;
}

// A node's report about a set. The root receives the smallest report for each set.
struct SetReport {
  enum Kind : std::uint8_t { kHoldsRoot, kHoldsTerminal, kShare, kNoArcEnters };

  NodeId from;  // The set.
  Kind kind;
  Word value = 0;  // The terminal's ID, or the share.

  auto operator<=>(const SetReport&) const = default;
};

// The root's decision on a set.
struct SetStep {
  NodeId set;
  bool stops;
  Word amount = 0;
};

// The sets that contain a node, and the reduced costs of the arcs into it.
class Duals {
 public:
  // A node's weight is added to each arc into it, since a tree uses only one of those arcs. The
  // weights of terminals and of the root are counted separately.
  explicit Duals(const Node& node) : links_(node.ports()) {
    const Word own = node.is_terminal() ? 0 : node.own_weight();
    for (const Port port : node.arcs_in()) {
      links_[port].reduced_cost = node.weight_from(port).value() + own;
      (links_[port].reduced_cost == 0 ? newly_saturated_ : unsaturated_in_).insert(port);
    }
    if (node.is_terminal() && !node.is_root()) join(node, node.id());
  }

  // One round of spreading the sets. Returns whether it sent anything.
  bool spread(Node& node) {
    for (const Message message : node.inbox()) hear(node, message);
    const bool tells_tails = !newly_saturated_.empty();
    const std::size_t count = tells_tails ? 0 : std::min(unsent_.size(), node.bandwidth());
    if (tells_tails) node.send(std::exchange(newly_saturated_, {}), tag::kSaturated);
    if (count > 0) node.send_all(tag::kInSets, std::span<const NodeId>(unsent_).last(count));
    unsent_.resize(unsent_.size() - count);
    if (!unsent_.empty()) node.wake_at(node.round() + 1);
    return tells_tails || count > 0;
  }

  [[nodiscard]] NodeVector<SetReport> reports(const Node& node) const {
    NodeVector<SetReport> all;
    const bool is_active = has_set(sets_, node.id());
    for (const NodeId set : sets_) {
      if (node.is_root()) all.push_back({set, SetReport::kHoldsRoot});
      if (is_active && set != node.id()) all.push_back({set, SetReport::kHoldsTerminal, node.id()});
    }
    if (is_active) all.push_back({node.id(), SetReport::kNoArcEnters});
    for (const Port port : unsaturated_in_) {
      const Link& link = links_[port];
      const auto is_entered = [&](NodeId set) { return !has_set(link.neighbours_sets, set); };
      const auto count = static_cast<Word>(std::ranges::count_if(sets_, is_entered));
      Word rank = 0;
      for (const NodeId set : sets_) {
        // The shares are integers that add up to the reduced cost. The first sets get the
        // remainder.
        if (is_entered(set))
          all.push_back({set, SetReport::kShare, (link.reduced_cost + count - ++rank) / count});
      }
    }
    return all;
  }

  void apply(const Node& node, const SetStep& step) {
    if (step.stops) {
      std::erase(sets_, step.set);
      for (Link& link : links_) std::erase(link.neighbours_sets, step.set);
      return;
    }
    if (!has_set(sets_, step.set)) return;
    for (const Port port : node.ports()) {
      Link& link = links_[port];
      if (!unsaturated_in_.contains(port) || has_set(link.neighbours_sets, step.set)) continue;
      link.reduced_cost -= step.amount;
      if (link.reduced_cost > 0) continue;
      unsaturated_in_.erase(port);
      newly_saturated_.insert(port);
    }
  }

  [[nodiscard]] const PortSet& saturated_out() const { return saturated_out_; }

 private:
  struct Link {
    Word reduced_cost = 0;  // The reduced cost of the arc from the neighbour.
    Sets neighbours_sets{};
  };

  void hear(const Node& node, const Message& message) {
    Sets& theirs = links_[message.port()].neighbours_sets;
    if (message.tag() == tag::kSaturated) {
      saturated_out_.insert(message.port());
      for (const NodeId set : theirs) join(node, set);
    } else if (message.tag() == tag::kInSets) {
      for (const NodeId set : message.as<Sets>()) {
        add_set(theirs, set);
        if (saturated_out_.contains(message.port())) join(node, set);
      }
    }
  }

  void join(const Node& node, NodeId set) {
    if (!add_set(sets_, set)) return;
    unsent_.push_back(set);
    if (sets_.size() == 1) node.show_group(set);
  }

  PortMap<Link> links_;
  Sets sets_;    // The active sets that contain this node.
  Sets unsent_;  // The sets not yet announced to the neighbours, unsorted.
  PortSet unsaturated_in_;
  PortSet newly_saturated_;  // Saturated arcs into the node whose tails have not been told.
  PortSet saturated_out_;
};

// The root's part. It takes the reports in sorted order, and plans which sets stop or ascend.
struct StepPlan {
  void take(const Node& node, const SetReport& report) {
    if (report.kind == SetReport::kNoArcEnters) {
      node.fail("no directed path leads to the terminal with the ID " +
                std::to_string(report.from));
    }
    // A set stops for another only if that one has not stopped. So if two sets contain each other's
    // terminals, one of them continues.
    const bool stops = report.kind == SetReport::kHoldsRoot ||
                       (report.kind == SetReport::kHoldsTerminal &&
                        !has_set(stopped, static_cast<NodeId>(report.value)));
    const Word amount = report.kind == SetReport::kShare ? report.value : 0;
    if (stops) stopped.push_back(report.from);
    if (stops || amount > 0) steps.push_back({report.from, stops, amount});
    goes_on = goes_on || !stops;
    ascent += amount;
  }

  NodeVector<SetStep> steps;
  Word ascent = 0;
  bool goes_on = false;
  Sets stopped;
};

// Returns the ports of the saturated arcs out of the node. Adds the duals to the root's `bound`.
Task<PortSet> ascend(Node& node, const Tree& bfs, Word& bound) {
  Duals duals(node);
  for (bool goes_on = true; goes_on;) {
    node.phase("spread");
    co_await until_quiet(node, bfs, [&] { return duals.spread(node); });
    node.phase("ascend");
    StepPlan plan;
    co_await pipelined_upcast<FirstOfItsFragment>(
        node, bfs, duals.reports(node), [&](const SetReport& report) { plan.take(node, report); });
    bound += plan.ascent;
    goes_on = co_await stream_down(node, bfs, std::move(plan.steps), plan.goes_on,
                                   [&](const SetStep& step) { duals.apply(node, step); });
    if (bfs.is_root()) node.report_sum("ascent_steps", 1);
  }
  co_return duals.saturated_out();
}

// The weight of the terminals and the root, and the remaining cost of the tree.
struct TreeCost {
  Word unavoidable;
  Word chosen;
};

constexpr auto add_costs = [](const TreeCost& a, const TreeCost& b) {
  return TreeCost{a.unavoidable + b.unavoidable, a.chosen + b.chosen};
};

TreeCost own_share(const Node& node, Port parent) {
  return {node.is_terminal() || node.is_root() ? node.own_weight() : 0,
          parent == kNoPort ? 0 : Bought().price(node, parent, Heading::along)};
}

void report_proof(Node& node, Word bound, Word cost) {
  auto lower = static_cast<double>(bound);
  // From 2^53 up, rounding to the nearest could make the bound false.
  if (static_cast<Word>(lower) > bound) lower = std::nextafter(lower, 0.0);
  node.report_max("dual_bound", lower / static_cast<double>(node.weight_scale()));
  node.report_max("proven_ratio", cost == bound ? 1.0 : static_cast<double>(cost) / lower);
}

}  // namespace

Task<> dual_ascent_tree(Node& node) {
  const Tree bfs = co_await build_bfs_tree(node);
  Word bound = 0;
  const PortSet saturated = co_await ascend(node, bfs, bound);
  Bought bought;
  const Port parent =
      co_await grow_tree(node, bfs, bought, node.is_root(), saturated, Heading::along);
  node.phase("proof");
  const TreeCost cost = co_await convergecast(node, bfs, own_share(node, parent), add_costs);
  if (bfs.is_root()) report_proof(node, cost.unavoidable + bound, cost.unavoidable + cost.chosen);
}

}  // namespace congest::detail::directed
