// No moat stops between two checkpoints. So the order of the merges does not affect the growth, and
// all merges are made together at the later checkpoint. Only a collision with a resting moat must
// be handled at its exact time, since it makes that moat grow again. Crossing a link takes twice
// its weight, which makes every time an integer.

#include <congest/protocols/forest/forest.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include <congest/protocols/forest/group_pruning.hpp>
#include <congest/protocols/forest/keyed.hpp>
#include <congest/protocols/forest/moat_merging.hpp>
#include <congest/protocols/primitives/bfs.hpp>
#include <congest/protocols/primitives/paths/bellman_ford.hpp>
#include <congest/protocols/primitives/streams.hpp>

namespace congest::detail {
namespace {

// When a moat reaches a node. A path through a resting moat has no moat ID, because that moat wakes
// before anything arrives this way. Such paths are still followed, to keep Bellman-Ford to S hops.
struct Approach {
  Word time;
  std::uint32_t depth;  // Hops from the terminal.
  NodeId moat;

  auto operator<=>(const Approach&) const = default;
};

enum class Cover : std::uint8_t { none, growing, resting };

// What a node tells its neighbours.
struct MoatStatus {
  NodeId moat;
  Cover cover;
  Word value;  // How far a resting moat reaches past the node; else the time of arrival.
};

// The next events, assuming that no moat stops or wakes. Six words.
struct Outlook {
  Word next_time = 0;  // The first collision's time. The root rounds it up to a checkpoint.
  bool collides = false;
  Word wake_time = 0;  // The time of the first collision with a resting moat, `woken`.
  NodeId woken = kNoId;
  std::uint32_t growing_moats = 0;
  std::uint32_t depth = 0;

  void add_collision(Word time) {
    next_time = collides ? std::min(next_time, time) : time;
    collides = true;
  }

  void add_waking(Word time, NodeId moat) {
    if (woken != kNoId && std::pair(wake_time, woken) <= std::pair(time, moat)) return;
    wake_time = time;
    woken = moat;
  }
};

constexpr auto combine_outlooks = [](Outlook all, const Outlook& part) -> Outlook {
  if (part.collides) all.add_collision(part.next_time);
  if (part.woken != kNoId) all.add_waking(part.wake_time, part.woken);
  all.growing_moats += part.growing_moats;
  all.depth = std::max(all.depth, part.depth);
  return all;
};

// Rounding down keeps each step within its factor, and a step of 1 skips no event.
Word first_checkpoint_from(Word time, Word checkpoint, double epsilon) {
  while (checkpoint < time) {
    checkpoint +=
        std::max<Word>(1, static_cast<Word>(static_cast<double>(checkpoint) * epsilon / 2));
  }
  return checkpoint;
}

struct GroupsNews {
  bool any_newly_whole;
  bool any_split;
};

class RoundedMoatNode {
 public:
  RoundedMoatNode(Node& node, const Tree& bfs, Links links)
      : node_(node), bfs_(bfs), links_(std::move(links)), boundary_(node.ports()) {
    if (!node.demand_label()) return;
    moat_.cluster.id = node.id();
    cover_ = Cover::growing;
    group_is_split_ = true;
    node.show_group(node.id());
  }

  // Grows the moats until every group is inside one moat.
  Task<> grow() {
    for (bool growing_moats_changed = true;;) {
      node_.phase("moats");
      if (std::exchange(growing_moats_changed, true)) co_await follow_approaches();
      const Outlook outlook = co_await look_ahead();
      if (!outlook.collides) co_return;
      if (outlook.woken != kNoId && outlook.wake_time <= outlook.next_time) {
        wake(outlook.woken, outlook.wake_time);
        continue;
      }
      advance_to_checkpoint(outlook.next_time);
      co_await merge_locally(node_, bfs_, moat_, links_, outlook.growing_moats, sigma(outlook));
      co_await merge_at_root(node_, bfs_, moat_, links_);
      // A node that is not covered may still be reached first by another moat.
      if (cover_ == Cover::none) moat_.has_bridges = false;
      if (cover_ != Cover::none) node_.show_group(moat_.cluster.id);
      const GroupsNews news = co_await find_whole_groups();
      if (!news.any_split) co_return;
      growing_moats_changed = false;
      if (news.any_newly_whole) growing_moats_changed = co_await stop_finished_moats();
    }
  }

  Task<PortSet> prune() {
    if (cover_ != Cover::none) node_.report_max("region_depth", depth_);
    return prune_to_groups(node_, bfs_, links_, moat_.cluster.tree, std::move(moat_.bridges));
  }

 private:
  // A node that no moat covers yet joins the tree of the moat that would reach it first, so that it
  // learns of that moat's merges.
  Task<> follow_approaches() {
    std::optional<Approach> own;
    if (cover_ == Cover::growing) own = {value_, depth_, moat_.cluster.id};
    const Labelled<Approach> first =
        co_await bellman_ford(node_, bfs_, own, [this](const Approach& theirs, Port port) {
          return Approach{theirs.time + 2 * node_.weight(port), theirs.depth + 1,
                          cover_ == Cover::resting ? kNoId : theirs.moat};
        });
    if (cover_ != Cover::none) co_return;
    value_ = first.label.time;
    depth_ = first.label.depth;
    moat_.cluster.id = first.label.moat;
    moat_.cluster.tree.parent = first.label.moat == kNoId ? kNoPort : first.parent;
  }

  Task<Outlook> look_ahead() {
    send_status();
    co_await node_.next_round();
    Outlook outlook = co_await convergecast(node_, bfs_, read_statuses(), combine_outlooks);
    if (bfs_.is_root()) {
      check_progress(outlook);
      outlook.next_time =
          first_checkpoint_from(outlook.next_time, checkpoint_, node_.parameters().real("epsilon"));
    }
    outlook = co_await broadcast(node_, bfs_, outlook);
    terminals_ = std::max(terminals_, outlook.growing_moats);
    co_return outlook;
  }

  // Each step wakes one moat or merges some. After a lost message, the steps might never end.
  void check_progress(const Outlook& outlook) {
    if (outlook.growing_moats > most_growing_ || outlook.next_time >> 63 != 0) {
      node_.fail("the moats did not merge as expected, which happens only after a fault");
    }
    most_growing_ = outlook.growing_moats;
  }

  void send_status() {
    const MoatStatus own{moat_.cluster.id, cover_, value_};
    for (const Port port : boundary_) {
      node_.send(port, port == moat_.cluster.tree.parent ? tag::kClaimOfChild : tag::kClaim, own);
    }
  }

  // Opens the links between growing moats, each at the time of its collision.
  Outlook read_statuses() {
    const NodeId moat = moat_.cluster.id;
    const bool grows = moat != kNoId && cover_ != Cover::resting;
    Outlook own{.growing_moats = grows && moat == node_.id() ? 1U : 0U,
                .depth = grows ? depth_ : 0};
    for (const Message message : node_.inbox()) {
      const Port port = message.port();
      const auto theirs = message.as<MoatStatus>();
      moat_.cluster.tree.children.erase(port);
      if (message.tag() == tag::kClaimOfChild) moat_.cluster.tree.children.insert(port);
      links_[port] = {Link::kClosed, links_[port].neighbour, theirs.moat};
      if (theirs.moat == moat && cover_ != Cover::none && theirs.cover != Cover::none) {
        boundary_.erase(port);
      }
      if (!grows || theirs.moat == moat || theirs.moat == kNoId) continue;
      const Word across = value_ + 2 * node_.weight(port);
      if (theirs.cover == Cover::resting) {
        own.add_collision(across - theirs.value);
        own.add_waking(across - theirs.value, theirs.moat);
      } else {
        links_[port].weight = std::midpoint(across, theirs.value);
        own.add_collision(links_[port].weight);
      }
    }
    return own;
  }

  void cover_up_to(Word time) {
    if (cover_ != Cover::none || moat_.cluster.id == kNoId || value_ > time) return;
    cover_ = Cover::growing;
    node_.show_group(moat_.cluster.id);
    node_.show_link(moat_.cluster.tree.parent);
  }

  // The time of arrival plus the reach past the node equals the current time.
  void set_cover(Cover cover, Word time) {
    cover_ = cover;
    value_ = time - value_;
  }

  void wake(NodeId moat, Word time) {
    if (bfs_.is_root()) node_.report_sum("wakings", 1);
    ++most_growing_;
    cover_up_to(time);
    if (moat_.cluster.id == moat) set_cover(Cover::growing, time);
  }

  void advance_to_checkpoint(Word time) {
    if (bfs_.is_root()) node_.report_sum("checkpoints", 1);
    --most_growing_;
    checkpoint_ = time;
    cover_up_to(time);
    for (const Port port : boundary_) {
      if (links_[port].weight > time) links_[port].weight = Link::kClosed;
    }
  }

  // A path in a moat's tree has at most 2 depth + 1 nodes for each terminal whose region it meets.
  [[nodiscard]] std::uint32_t sigma(const Outlook& outlook) const {
    const double nodes =
        std::min<double>(node_.network_size(), terminals_ * (2.0 * outlook.depth + 1));
    return static_cast<std::uint32_t>(std::ceil(std::sqrt(nodes)));
  }

  // A group is still split if its terminals report two different moats.
  Task<GroupsNews> find_whole_groups() {
    node_.phase("groups");
    NodeVector<Keyed> moats;
    if (group_is_split_) moats.push_back({node_.demand_label().value_or(0), moat_.cluster.id});
    co_await collect_least<2>(node_, bfs_, moats);
    const bool any_split = keep_single_values(moats);
    const GroupsNews news{!moats.empty(), any_split};
    if (!any_split) moats.clear();
    may_stop_ = false;
    co_return co_await stream_down(node_, bfs_, std::move(moats), news, [this](const Keyed& whole) {
      if (node_.demand_label() == whole.key) group_is_split_ = false;
      if (moat_.cluster.id == whole.value) may_stop_ = true;
    });
  }

  // Only a moat in which a group has just become connected can stop. It stops unless the group of
  // one of its terminals is still split. Returns whether any moat stopped.
  Task<bool> stop_finished_moats() {
    NodeVector<Keyed> moats;
    if (may_stop_ && node_.demand_label())
      moats.push_back({moat_.cluster.id, group_is_split_ ? 0U : 1U});
    co_await collect_least<1>(node_, bfs_, moats);
    NodeVector<NodeId> finished;
    for (const auto [moat, all_whole] : moats) {
      if (all_whole == 1) finished.push_back(static_cast<NodeId>(moat));
    }
    const bool any = !finished.empty();
    co_return co_await stream_down(node_, bfs_, std::move(finished), any, [this](NodeId moat) {
      if (cover_ == Cover::growing && moat_.cluster.id == moat)
        set_cover(Cover::resting, checkpoint_);
    });
  }

  Node& node_;
  const Tree& bfs_;
  Links links_;
  PortSet boundary_;  // The links that are not yet known to lie within a moat.
  Moat moat_;
  Word value_ = 0;  // As in MoatStatus.
  Word checkpoint_ = 0;
  std::uint32_t depth_ = 0;
  std::uint32_t terminals_ = 0;
  std::uint32_t most_growing_ = UINT32_MAX;  // At the root: a bound for the next outlook.
  Cover cover_ = Cover::none;
  bool group_is_split_ = false;
  bool may_stop_ = false;
};

}  // namespace

Task<PortSet> rounded_moat_forest(Node& node) {
  const Tree bfs = co_await build_bfs_tree(node);
  if (bfs.is_root()) {
    for (const char* count : {"checkpoints", "wakings", "local_merges", "pipelined_merges"}) {
      node.report_sum(count, 0);
    }
  }
  RoundedMoatNode moats(node, bfs, co_await meet_neighbours(node));
  co_await moats.grow();
  co_return co_await moats.prune();
}

}  // namespace congest::detail
