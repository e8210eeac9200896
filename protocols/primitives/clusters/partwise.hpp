// Part-wise aggregation in O(D + sqrt(n)) rounds, and with high probability O(m log n + n^1.5)
// messages. Ghaffari and Haeupler, "Distributed algorithms for planar networks II: low-congestion
// shortcuts, MST, and min-cut"; this is the shortcut that they give for general graphs.
//
// Each part floods a random leader for k = sqrt(n) / 2 rounds. If the leader's tree spans the part,
// the values are combined on that tree. Any other part has more than k nodes, so there are at most
// n / k such parts. Their values go up the BFS tree in a pipeline, and the root broadcasts the
// results.

#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <map>
#include <utility>

#include <congest/protocols/primitives/clusters/cluster_fold.hpp>
#include <congest/protocols/primitives/streams.hpp>
#include <congest/sim/detail/nodes/part_check.hpp>

namespace congest {
namespace detail {

// The tree of the best leader within `height` hops.
struct PartTree : TreeLinks {
  Round height = 0;
  bool disputed = false;  // A neighbour in the part has another leader.
};

Task<PartTree> grow_part_tree(Node& node, Word part);

template <class T>
struct PartValue {
  Word part = 0;
  T value{};
};

// Combines each part's values on their way up, in the order of the parts. A child that has begun
// sends a full message in every round. So once all children have begun, the smallest parts that a
// node holds are complete.
template <class T, class Combine>
class PartUpcast {
 public:
  PartUpcast(const Tree& tree, Word part, const T* own, Combine& combine)
      : tree_(tree), combine_(combine), unfinished_(tree.children.size()) {
    if (own != nullptr) waiting_.emplace(part, *own);
  }

  bool start(Node& node) { return pass_on(node, 0); }

  bool step(Node& node) {
    std::size_t sending = 0;
    for (const Message message : node.inbox()) {
      if (message.tag() != kUpcastMore && message.tag() != kUpcastLast) {
        refuse_foreign_mail(node, "partwise_aggregate");
      }
      if (message.size() % node.words_in<Item>() != 0) {
        refuse_value_size(message.size() - 1, node.words_in<T>());
      }
      for (std::size_t i = 0; i < message.count<Item>(); ++i) {
        const auto item = message.as<Item>(i);
        const auto [held, is_new] = waiting_.try_emplace(item.part, item.value);
        if (!is_new) fold_into(held->second, item.value, combine_);
      }
      message.tag() == kUpcastLast ? --unfinished_ : ++sending;
    }
    return pass_on(node, sending);
  }

  // Empty except at the root.
  NodeVector<PartValue<T>> result() { return take(waiting_.size()); }

 private:
  using Item = PartValue<T>;

  bool pass_on(Node& node, std::size_t sending) {
    node.wake_at(kNever);
    if (tree_.is_root()) return unfinished_ != 0;
    if (sending != unfinished_) return true;
    const auto batch = take(items_per_message<Item>(node));
    const bool more = unfinished_ != 0 || !waiting_.empty();
    node.send(tree_.parent, more ? kUpcastMore : kUpcastLast, batch);
    if (more && unfinished_ == 0) node.wake_at(node.round() + 1);
    return more;
  }

  NodeVector<Item> take(std::size_t most) {
    NodeVector<Item> items;
    items.reserve(std::min(most, waiting_.size()));
    for (; items.size() < most && !waiting_.empty(); waiting_.erase(waiting_.begin())) {
      items.push_back({waiting_.begin()->first, std::move(waiting_.begin()->second)});
    }
    return items;
  }

  const Tree& tree_;
  Combine& combine_;
  std::map<Word, T, std::less<>, NodeAllocator<std::pair<const Word, T>>> waiting_;
  std::size_t unfinished_;
};

}  // namespace detail

// Returns the combined values of all nodes with the same `part`. All nodes return in the same
// round. A disconnected part is an error. A value may be a std::optional, and must leave one word
// of a message free.
template <class T, class Combine>
Task<T> partwise_aggregate(Node& node, const Tree& bfs, Word part, T value, Combine combine) {
  using Content = detail::ContentOf<T>;
  static_assert(detail::Payload<Content>, "the values must have a fixed size");
  node.phase("small parts");
  const detail::PartTree tree = co_await detail::grow_part_tree(node, part);
  detail::ClusterFold<T, Combine&> small(tree, detail::FoldWay::up_and_down, value, combine);
  if (tree.disputed) small.withhold();
  for (bool waits = small.begin(node, tree.height); waits; waits = small.step(node)) {
    co_await node.next_wake();
  }
  if (small.done()) value = std::move(small.value());

  node.phase("large parts");
  const Content* own = small.done() ? nullptr : detail::content_of(value);
  auto upcast = as_task<detail::PartUpcast<Content, Combine>>(bfs, part, own, combine);
  NodeVector<detail::PartValue<Content>> folded = co_await upcast;
  if (bfs.is_root()) detail::check_parts(node);
  const auto deliver = [&value, part](const detail::PartValue<Content>& item) {
    if (item.part == part) value = item.value;
  };
  auto stream = stream_down(node, bfs, std::move(folded), Nothing{}, deliver);
  co_await stream;
  co_return value;
}

}  // namespace congest
