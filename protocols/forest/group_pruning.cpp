#include <congest/protocols/forest/group_pruning.hpp>

#include <algorithm>
#include <memory>
#include <utility>

#include <congest/protocols/forest/cluster_forest.hpp>
#include <congest/protocols/forest/keyed.hpp>
#include <congest/protocols/primitives/quiet.hpp>
#include <congest/protocols/primitives/streams.hpp>
#include <congest/protocols/tags.hpp>

namespace congest::detail {
namespace {

class GroupPruner {
 public:
  GroupPruner(Node& node, const Tree& bfs, const TreeLinks& cluster)
      : node_(node),
        bfs_(bfs),
        cluster_(cluster),
        forest_(bfs.is_root() ? std::make_unique<ClusterForest>() : nullptr),
        is_top_(cluster.is_root()) {}

  // The root tells one end of each bridge, which tells the other end.
  Task<> find_bridges(const Links& links, NodeVector<Bridge> bridges) {
    co_await route_down(node_, bfs_, std::move(bridges), Nothing{}, [&](const Bridge& own) {
      const Port port = port_towards(links, own.neighbour);
      if (port != kNoPort) ends_.push_back({own.number, port});
    });
    for (const OwnEnd& end : ends_) node_.send(end.port, tag::kBridge, end.bridge);
    co_await node_.next_round();
    hear_bridges();
  }

  // Numbers the cluster's nodes in preorder modulo n, with the current gaps of the bridges.
  Task<> number_cluster() {
    Numbering numbering{PortMap<std::uint32_t>(node_.ports()), cluster_.children.size()};
    for (const OwnEnd& end : ends_) numbering.weight += end.gap;
    has_bridges_ = !ends_.empty();
    co_await until_quiet(node_, bfs_, [&] { return relay_numbering(numbering); });
  }

  // The root learns where the bridges end, and sets their gaps and the leaders' numbers.
  Task<> fit_clusters_together() {
    co_await pipelined_upcast<KeepAll>(node_, bfs_, own_ends(),
                                       [this](const BridgeEnd& end) { forest_->add(end); });
    NodeVector<NumberingOrder> orders;
    if (forest_) orders = forest_->number(node_.network_size());
    co_await route_down(node_, bfs_, std::move(orders), Nothing{},
                        [this](const NumberingOrder& order) { apply_order(order); });
  }

  // Each terminal learns the smallest and largest number in its group.
  Task<> learn_group_ranges() {
    side_ = {number_, number_, 1};
    NodeVector<Keyed> extremes = own_extremes(node_.demand_label());
    co_await collect_least<1>(node_, bfs_, extremes);
    co_await stream_down(node_, bfs_, std::move(extremes), Nothing{}, [this](const Keyed& item) {
      if (node_.demand_label() == item.key / 2) side_.add({number_in(item), number_in(item), 0});
    });
  }

  // The root learns the range of numbers of each cluster's groups, and combines these ranges for
  // the subtree below each bridge.
  Task<> decide_bridges() {
    std::optional<Address> cluster;
    if (has_bridges_ && node_.demand_label()) cluster = leader_;
    NodeVector<Keyed> extremes = own_extremes(cluster);
    co_await collect_least<1>(node_, bfs_, extremes);
    for (const Keyed& item : extremes)
      forest_->reach(static_cast<Address>(item.key / 2), number_in(item));
    NodeVector<SideBelow> sides;
    if (forest_) sides = forest_->sides_below_bridges();
    co_await route_down(node_, bfs_, std::move(sides), Nothing{}, [this](const SideBelow& below) {
      add_side(end_of(below.bridge).port, below.side);
    });
  }

  // A convergecast of sides from the leaves to the cluster's top, which need not be its leader.
  Task<PortSet> decide_cluster_edges() {
    PortSet unheard = cluster_.ports();
    co_await until_quiet(node_, bfs_, [&] { return relay_sides(unheard); });
    co_return std::move(kept_);
  }

 private:
  struct OwnEnd {
    std::uint32_t bridge;
    Port port;
    std::uint32_t gap = 0;
  };

  struct Numbering {
    PortMap<std::uint32_t> weight_below;  // A subtree's weight counts its nodes and its gaps.
    std::size_t unheard;
    std::uint32_t weight = 1;
    bool reported = false;
    bool numbered = false;
  };

  void hear_bridges() {
    for (const Message message : node_.inbox()) {
      ends_.push_back({message.as<std::uint32_t>(), message.port()});
    }
    std::ranges::sort(ends_, {}, &OwnEnd::bridge);
  }

  OwnEnd& end_of(std::uint32_t bridge) {
    return ends_.at(std::ranges::lower_bound(ends_, bridge, {}, &OwnEnd::bridge) - ends_.begin());
  }

  bool relay_numbering(Numbering& numbering) {
    for (const Message message : node_.inbox()) {
      if (message.tag() == tag::kClusterWeight) {
        const auto [weight, has_bridges] = message.read<std::uint32_t, bool>();
        numbering.weight_below[message.port()] = weight;
        numbering.weight += weight;
        has_bridges_ |= has_bridges;
        --numbering.unheard;
      } else if (message.tag() == tag::kClusterNumber && !numbering.numbered) {
        std::tie(number_, leader_, cluster_size_, has_bridges_) =
            message.read<std::uint32_t, Address, std::uint32_t, bool>();
        return number_children(numbering);
      }
    }
    if (numbering.unheard != 0 || std::exchange(numbering.reported, true)) return false;
    if (!cluster_.is_root()) {
      node_.send(cluster_.parent, tag::kClusterWeight, numbering.weight, has_bridges_);
      return true;
    }
    leader_ = bfs_.address;
    cluster_size_ = numbering.weight;
    return number_children(numbering);
  }

  bool number_children(Numbering& numbering) {
    numbering.numbered = true;
    Word next = number_ + 1;
    for (const OwnEnd& end : ends_) next += end.gap;
    for (const Port child : cluster_.children) {
      node_.send(child, tag::kClusterNumber, next % node_.network_size(), leader_, cluster_size_,
                 has_bridges_);
      next += numbering.weight_below[child];
    }
    return !cluster_.children.empty();
  }

  [[nodiscard]] NodeVector<BridgeEnd> own_ends() const {
    NodeVector<BridgeEnd> own;
    for (const OwnEnd& end : ends_) {
      own.push_back({leader_, number_, end.bridge, bfs_.address, cluster_size_});
    }
    return own;
  }

  // The leader's order comes first, since the leader may be the lower end too.
  void apply_order(const NumberingOrder& order) {
    is_top_ = order.kind == NumberingOrder::Kind::lower_end ||
              (is_top_ && order.kind != NumberingOrder::Kind::leader);
    if (order.kind == NumberingOrder::Kind::leader) {
      number_ = order.number;
    } else {
      end_of(order.bridge).gap = order.number;
    }
  }

  // The upcast keeps only minima. So the smallest number is sent under 2 key, and n minus the
  // largest number under 2 key + 1.
  [[nodiscard]] NodeVector<Keyed> own_extremes(std::optional<std::uint32_t> key) const {
    if (!key) return {};
    return {{2 * Word{*key}, side_.low}, {2 * Word{*key} + 1, node_.network_size() - side_.high}};
  }

  [[nodiscard]] std::uint32_t number_in(const Keyed& extreme) const {
    const auto value = static_cast<std::uint32_t>(extreme.value);
    return extreme.key % 2 == 0 ? value : node_.network_size() - value;
  }

  void add_side(Port port, const Side& below) {
    side_.add(below);
    if (below.splits_a_group()) kept_.insert(port);
    node_.show_link(port, below.splits_a_group());
  }

  bool relay_sides(PortSet& unheard) {
    for (const Message message : node_.inbox()) {
      if (message.tag() != tag::kSide) continue;
      add_side(message.port(), message.as<Side>());
      unheard.erase(message.port());
    }
    if (is_top_ || unheard.size() != 1) return false;
    node_.show_link(*unheard.begin(), side_.splits_a_group());
    node_.send(std::exchange(unheard, {}), tag::kSide, side_);
    return true;
  }

  Node& node_;
  const Tree& bfs_;
  const TreeLinks& cluster_;
  std::unique_ptr<ClusterForest> forest_;  // At the root only.
  NodeVector<OwnEnd> ends_;                // Sorted by bridge.
  PortSet kept_;
  Side side_{};
  Address leader_ = 0;
  std::uint32_t cluster_size_ = 0;
  std::uint32_t number_ = 0;
  bool has_bridges_ = false;  // Whether any bridge ends in the cluster.
  bool is_top_;               // Whether the node is the nearest in its cluster to its tree's root.
};

}  // namespace

Task<PortSet> prune_to_groups(Node& node, const Tree& bfs, const Links& links,
                              const TreeLinks& cluster, NodeVector<Bridge> bridges) {
  node.phase("prune");
  GroupPruner pruner(node, bfs, cluster);
  co_await pruner.find_bridges(links, std::move(bridges));
  co_await pruner.number_cluster();
  co_await pruner.fit_clusters_together();
  co_await pruner.number_cluster();
  co_await pruner.learn_group_ranges();
  co_await pruner.decide_bridges();
  co_return co_await pruner.decide_cluster_edges();
}

}  // namespace congest::detail
