// Elkin's MST. Controlled GHS with k = max(sqrt(n), h) leaves O(n / k) base fragments. Boruvka
// phases then merge them at the root of the BFS tree. Base fragments keep their shallow trees for
// talking to their leaders, and the root answers each leader alone, by its address.

#include <algorithm>
#include <memory>
#include <vector>

#include <congest/protocols/primitives/filters.hpp>
#include <congest/protocols/primitives/mst/candidate.hpp>
#include <congest/protocols/primitives/mst/controlled_ghs.hpp>
#include <congest/protocols/primitives/mst/mst.hpp>
#include <congest/protocols/primitives/streams.hpp>
#include <congest/protocols/tags.hpp>

namespace congest::detail {
namespace {

struct Outgoing {
  EdgeKey key;
  NodeId to = kNoId;
};

constexpr auto lighter = [](const Outgoing& a, const Outgoing& b) -> Outgoing {
  return a.key.beats(b.key) ? a : b;
};

// The root's message to a base fragment: its new fragment, and its edge if that joins the MST.
struct Order {
  Address address = 0;
  NodeId fragment = kNoId;
  NodeId low = kNoId;
  NodeId high = kNoId;
};

// What the root knows about the base fragments.
class Merger {
 public:
  // `edge` is the lightest that leaves its fragment.
  void accept(const Candidate& edge) {
    // In the first phase, each base fragment is a fragment of its own and reports an edge.
    if (first_phase_) bases_.push_back({edge.address, edge.from});
    ++reporting_;
    const NodeId from = merged_.find(edge.from);
    const NodeId to = merged_.find(edge.to);
    if (from == to) return;
    merged_.absorb(to, from);
    accepted_.push_back(edge);
  }

  // Whether this phase's merges complete the MST.
  [[nodiscard]] bool finishes() const { return reporting_ - accepted_.size() <= 1; }

  // Ends the phase. Base fragments that do not change get no order.
  NodeVector<Order> take_orders() {
    std::ranges::sort(accepted_, {}, &Candidate::address);
    NodeVector<Order> orders;
    for (Order& base : bases_) {
      Order order{base.address, merged_.find(base.fragment)};
      const auto edge = std::ranges::lower_bound(accepted_, base.address, {}, &Candidate::address);
      if (edge != accepted_.end() && edge->address == base.address) {
        order.low = edge->key.low;
        order.high = edge->key.high;
      }
      if (order.fragment != base.fragment || order.low != kNoId) orders.push_back(order);
      base.fragment = order.fragment;
    }
    first_phase_ = false;
    reporting_ = 0;
    accepted_.clear();
    return orders;
  }

 private:
  std::vector<Order> bases_;
  std::vector<Candidate> accepted_;
  IdSets merged_;
  std::size_t reporting_ = 0;
  bool first_phase_ = true;
};

// One node's part. It is a block of plain steps, because a coroutine would take twice the memory.
class Boruvka {
 public:
  Boruvka(Node& node, const Tree& bfs, Links& links, std::uint32_t k)
      : node_(node), bfs_(bfs), links_(links), k_(k) {}

  bool start(Node& node) {
    node.phase("controlled-ghs");  // The phase is recorded even if it takes no rounds.
    return await(Stage::base_fragment, grow_fragments(node, links_, k_));
  }

  // Each case completes one stage, and begins the next.
  bool step(Node& node) {
    switch (stage_) {
      case Stage::base_fragment:
        adopt(part_.take<Fragment>());
        return find_lightest();
      case Stage::lightest_edge:
        std::construct_at(&lightest_, part_.take<Outgoing>());
        if (!depth_is_exact_) depth_ -= static_cast<std::uint32_t>(end_ - node.round());
        stage_ = Stage::deepest_fragment;
        node.keep_warm(bfs_);
        if (!node.sleep_until(end_).await_ready()) return true;
        [[fallthrough]];
      case Stage::deepest_fragment:
        Node::Sleep::await_resume();
        if (std::exchange(depth_is_exact_, true)) return tell_root();
        // Base fragments are usually much shallower than the bound, so measure their depth once.
        return await(Stage::depth, aggregate(node, bfs_, depth_, std::ranges::max));
      case Stage::depth:
        depth_ = part_.take<std::uint32_t>();
        return tell_root();
      case Stage::upcast:
        part_.take<void>();
        return hear_root();
      case Stage::orders:
        finished_ = part_.take<bool>();
        if (order_.fragment != kNoId) obey(order_.fragment, order_.low, order_.high);
        end_ = node.round() + depth_ + 1;
        return wait_for_new_ids();
      default:
        hear_new_ids();
        return node.round() < end_ ? wait_for_new_ids() : !finished_ && find_lightest();
    }
  }

  PortSet result() { return std::move(tree_); }

 private:
  // What the node waits for. Each Boruvka phase goes from lightest_edge to new_ids.
  enum class Stage : std::uint8_t {
    base_fragment,
    lightest_edge,
    deepest_fragment,
    depth,
    upcast,
    orders,
    new_ids
  };

  template <class T>
  bool await(Stage stage, Task<T> task) {
    stage_ = stage;
    part_.await(std::move(task));
    return true;
  }

  void adopt(Fragment base) {
    node_.phase("boruvka");
    tree_ = base.tree.ports();
    base_ = std::move(base.tree);
    fragment_ = base.id;
    depth_ = static_cast<std::uint32_t>(
        std::min<Round>(fragment_depth_bound(k_), node_.network_size() - 1));
    if (bfs_.is_root()) merger_ = std::make_unique<Merger>();
  }

  // Convergecasts the base fragment's lightest outgoing edge to its leader.
  bool find_lightest() {
    end_ = node_.round() + depth_;
    return await(Stage::lightest_edge, convergecast(node_, base_, own_lightest(), lighter));
  }

  bool tell_root() {
    NodeVector<Candidate> own;
    if (base_.is_root() && lightest_.key.exists()) {
      own.push_back({lightest_.key, fragment_, lightest_.to, bfs_.address});
    }
    const auto accept = [this](const Candidate& edge) { merger_->accept(edge); };
    return await(Stage::upcast,
                 pipelined_upcast<FirstOfItsFragment>(node_, bfs_, std::move(own), accept));
  }

  // Each leader gets its order, and all learn whether this phase is the last.
  bool hear_root() {
    const bool finished = merger_ && merger_->finishes();
    std::construct_at(&order_);
    return await(Stage::orders,
                 route_down(node_, bfs_, merger_ ? merger_->take_orders() : NodeVector<Order>{},
                            finished, [this](const Order& order) { order_ = order; }));
  }

  bool wait_for_new_ids() {
    stage_ = Stage::new_ids;
    node_.keep_warm(has_open_link_ ? links_.of(node_) : std::span<const Link>{});
    node_.wake_at(end_);
    return true;
  }

  void hear_new_ids() {
    for (const Message message : node_.inbox()) {
      if (message.tag() == tag::kRename) {
        obey(message.as<NodeId>(0), message.as<NodeId>(1), message.as<NodeId>(2));
      } else {
        links_[message.port()].fragment = message.as<NodeId>();
        if (message.tag() == tag::kJoined) tree_.insert(message.port());
      }
    }
  }

  Outgoing own_lightest() {
    const Port port = has_open_link_ ? lightest_outgoing(node_, links_, fragment_) : kNoPort;
    has_open_link_ = port != kNoPort;
    if (!has_open_link_) return {};
    return {links_[port].key(node_.id()), links_[port].fragment};
  }

  void obey(NodeId fragment, NodeId low, NodeId high) {
    node_.send(base_.children, tag::kRename, fragment, low, high);
    const bool is_end = node_.id() == low || node_.id() == high;
    const Port joined = is_end ? port_towards(links_.of(node_), low ^ high ^ node_.id()) : kNoPort;
    tree_.insert(joined);
    if (fragment != fragment_) {
      fragment_ = fragment;
      has_open_link_ ? tell_neighbours(node_, links_, fragment, joined)
                     : node_.show_group(fragment);
    } else if (joined != kNoPort) {
      node_.send(joined, tag::kJoined, fragment);
      node_.show_link(joined);
    }
  }

  Node& node_;
  const Tree& bfs_;
  LinksView links_;
  Subtask part_;
  std::unique_ptr<Merger> merger_;  // At the root only.
  Round end_ = 0;                   // Of the present stage, if it has a fixed length.
  PortSet tree_;
  TreeLinks base_;
  NodeId fragment_ = kNoId;
  // No two of these are needed at the same time.
  union {
    std::uint32_t k_;
    Outgoing lightest_;
    Order order_;
  };
  // No node is further than this from its base fragment's leader. While it is being measured, it is
  // the height of the node's subtree.
  std::uint32_t depth_ = 0;
  Stage stage_ = Stage::base_fragment;
  bool depth_is_exact_ = false;
  bool has_open_link_ = true;
  bool finished_ = false;
};

}  // namespace
}  // namespace congest::detail

namespace congest {

Task<PortSet> elkin_mst(Node& node, const Tree& bfs, Links& links, std::uint32_t k) {
  return as_task<detail::Boruvka>(node, bfs, links, detail::fragment_size(node, k, bfs.height));
}

}  // namespace congest
