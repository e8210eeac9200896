// Moats grow at equal speed around the terminals whose group is still split. In a merge phase,
// Bellman-Ford tells each node when a growing moat would reach it, links between moats propose
// their collisions, and the root accepts these in order until a moat stops or starts growing.
// Crossing a link takes twice its weight, which makes every time an integer.

#include <congest/protocols/forest/forest.hpp>

#include <algorithm>
#include <memory>

#include <congest/protocols/forest/moat_tracker.hpp>
#include <congest/protocols/primitives/bfs.hpp>
#include <congest/protocols/primitives/in_turn.hpp>
#include <congest/protocols/primitives/paths/bellman_ford.hpp>
#include <congest/protocols/primitives/streams.hpp>

namespace congest::detail {
namespace {

// When a moat reaches a node. A path through a stopped moat has no terminal, because the phase ends
// before anything arrives that way. Such paths are still followed, to keep Bellman-Ford to S hops.
struct Arrival {
  Word time = 0;
  std::uint32_t hops = 0;
  NodeId terminal = kNoId;
  NodeId moat = kNoId;

  auto operator<=>(const Arrival&) const = default;
};

// What a node tells its neighbours in each phase.
struct Claim {
  NodeId terminal = kNoId;
  NodeId moat = kNoId;
  bool grows = false;
  // If the moat grows, its time of arrival. Otherwise, how far it reaches past the node.
  Word value = 0;
};

// A link on which a node could join a terminal's region.
struct Proposal {
  NodeId far_terminal;
  Word time;
  Port port;
  NodeId far_moat;

  auto operator<=>(const Proposal&) const = default;
};

// The link of the node's latest proposal to this terminal.
struct ProposedLink {
  NodeId far_terminal;
  Port port;
};

class MoatNode {
 public:
  MoatNode(Node& node, const Tree& bfs)
      : node_(node),
        bfs_(bfs),
        tracker_(bfs.is_root() ? std::make_unique<MoatTracker>() : nullptr) {}

  Task<> gather_demands() {
    co_await report_demands();
    const PhaseEnd start = co_await broadcast(node_, bfs_, phase_end());
    any_grows_ = start.any_grows;
  }

  [[nodiscard]] bool any_moat_grows() const { return any_grows_; }

  Task<> merge_phase() {
    return in_turn<&MoatNode::follow_arrivals, &MoatNode::tell_claim, &MoatNode::report_collisions,
                   &MoatNode::hear_merges, &MoatNode::advance_to_phase_end>(this);
  }

  // Buys the links of the needed collisions, and the paths from their ends to their terminals.
  Task<PortSet> buy_paths() { return in_turn<&Buyer::hear_needed, &Buyer::buy>(Buyer{*this}); }

 private:
  struct Buyer {
    MoatNode& moats;
    PortSet wanted{};
    PortSet bought{};

    Task<Nothing> hear_needed() {
      moats.node_.phase("paths");
      return moats.hear_needed(wanted);
    }
    Task<> buy() {
      return until_quiet(moats.node_, moats.bfs_, [this] { return pass_on(moats.node_); });
    }
    PortSet result() { return std::move(bought); }

    bool pass_on(Node& node) {
      for (const Message message : node.inbox()) {
        if (message.tag() == tag::kBuy) bought.insert(message.port());
      }
      const Port parent = moats.parent_;
      if (!(wanted.empty() && bought.empty()) && !bought.contains(parent)) wanted.insert(parent);
      node.send(wanted, tag::kBuy);
      for (const Port port : wanted) {
        bought.insert(port);
        node.show_link(port);
      }
      return !std::exchange(wanted, {}).empty();
    }
  };

  [[nodiscard]] PhaseEnd phase_end() const { return tracker_ ? tracker_->phase_end() : PhaseEnd{}; }

  void cover(const Claim& claim) {
    claim_ = claim;
    covered_ = true;
    node_.show_group(claim.moat);
  }

  Task<> report_demands() {
    node_.phase("demands");
    NodeVector<Demand> own;
    if (const auto label = node_.demand_label()) {
      own.push_back({node_.id(), *label});
      cover({node_.id(), node_.id(), true, 0});
    }
    return pipelined_upcast<KeepAll>(node_, bfs_, std::move(own),
                                     [this](const Demand& demand) { tracker_->add(demand); });
  }

  Task<Labelled<Arrival>> follow_arrivals() {
    node_.phase("moats");
    std::optional<Arrival> own;
    if (covered_ && claim_.grows) own = {claim_.value, 0, claim_.terminal, claim_.moat};
    return bellman_ford(node_, bfs_, own,
                        [&node = node_, covered = covered_](Arrival next, Port port) {
                          if (covered) next.terminal = next.moat = kNoId;
                          return Arrival{next.time + 2 * node.weight(port), next.hops + 1,
                                         next.terminal, next.moat};
                        });
  }

  Node::Wait tell_claim(const Labelled<Arrival>& first) {
    if (!covered_) {
      claim_ = {first.label.terminal, first.label.moat, true, first.label.time};
      parent_ = first.parent;
    }
    if (claim_.terminal != kNoId) node_.send_all(kExchanged, claim_);
    return node_.next_round();
  }

  Task<> report_collisions() {
    return pipelined_upcast<ClosesNoCycle>(
        node_, bfs_, propose(), [this](const Collision& next) { return tracker_->accept(next); });
  }

  Task<PhaseEnd> hear_merges() {
    NodeVector<MoatMerge> merges;
    if (tracker_) merges = tracker_->take_merges();
    if (tracker_ && merges.empty())
      node_.fail("moats are still growing, but the root has received no collision");
    return stream_down(node_, bfs_, std::move(merges), phase_end(),
                       [&moat = claim_.moat](const MoatMerge& merge) {
                         moat = moat == merge.dropped ? merge.kept : moat;
                       });
  }

  Task<Nothing> hear_needed(PortSet& wanted) {
    NodeVector<NeededCollision> needed;
    if (tracker_) needed = tracker_->needed_collisions();
    return route_down(node_, bfs_, std::move(needed), Nothing{}, [&](const NeededCollision& own) {
      const auto link =
          std::ranges::lower_bound(proposed_, own.far_terminal, {}, &ProposedLink::far_terminal);
      if (link == proposed_.end())
        node_.fail("the root told it to buy a link that it never proposed");
      wanted.insert(link->port);
    });
  }

  // Reads the neighbours' claims, and returns the earliest collision with each other region.
  NodeVector<Collision> propose() {
    NodeVector<Collision> collisions;
    if (claim_.terminal == kNoId || !claim_.grows) return collisions;
    NodeVector<Proposal> fresh;
    fresh.reserve(node_.inbox().size());
    for (const Message message : node_.inbox()) {
      const auto theirs = message.as<Claim>();
      // If both ends grow, only the end with the lower terminal ID reports the collision.
      if (theirs.moat == claim_.moat || (theirs.grows && theirs.terminal < claim_.terminal))
        continue;
      const Word across = claim_.value + 2 * node_.weight(message.port());
      const Word time = theirs.grows ? (across + theirs.value) / 2 : across - theirs.value;
      fresh.push_back({theirs.terminal, time, message.port(), theirs.moat});
    }
    std::ranges::sort(fresh);
    keep_first_per_terminal(fresh);
    collisions.reserve(fresh.size());
    NodeVector<ProposedLink> links;
    links.reserve(fresh.size() + proposed_.size());
    for (const Proposal& own : fresh) {
      collisions.push_back(
          {own.time, bfs_.address, own.far_terminal, claim_.terminal, claim_.moat, own.far_moat});
      links.push_back({own.far_terminal, own.port});
    }
    // Once a proposal is accepted the two regions share a moat, so no later one replaces it.
    if (!proposed_.empty()) {
      links.insert(links.end(), proposed_.begin(), proposed_.end());
      std::ranges::stable_sort(links, {}, &ProposedLink::far_terminal);
      keep_first_per_terminal(links);
    }
    proposed_ = NodeArray<ProposedLink>(static_cast<std::uint32_t>(links.size()));
    std::ranges::copy(links, proposed_.begin());
    return collisions;
  }

  template <class T>
  static void keep_first_per_terminal(NodeVector<T>& sorted) {
    sorted.erase(std::ranges::unique(sorted, {}, &T::far_terminal).begin(), sorted.end());
  }

  void advance_to_phase_end(const PhaseEnd& end) {
    any_grows_ = end.any_grows;
    if (!covered_ && (claim_.terminal == kNoId || claim_.value > end.time)) return;
    if (claim_.moat == end.changed && claim_.grows != end.changed_grows) {
      // The time of arrival plus the reach past the node equals the current time.
      claim_.value = end.time - claim_.value;
      claim_.grows = end.changed_grows;
    }
    cover(claim_);
  }

  Node& node_;
  const Tree& bfs_;
  std::unique_ptr<MoatTracker> tracker_;                    // At the root only.
  [[no_unique_address]] NodeArray<ProposedLink> proposed_;  // Sorted by far terminal.
  Port parent_ = kNoPort;
  Claim claim_;  // Once the node is covered, its terminal and parent are final.
  bool covered_ = false;
  bool any_grows_ = false;
};

}  // namespace

Task<PortSet> moat_forest(Node& node) {
  const Tree bfs = co_await build_bfs_tree(node);
  MoatNode moats(node, bfs);
  co_await moats.gather_demands();
  while (moats.any_moat_grows()) co_await moats.merge_phase();
  co_return co_await moats.buy_paths();
}

}  // namespace congest::detail
