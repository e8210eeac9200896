// One node's part in pipelined_upcast.

#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <type_traits>
#include <utility>

#include <congest/protocols/primitives/tree.hpp>

namespace congest::detail {

template <class Item>
std::size_t items_per_message(const Node& node) {
  return std::max<std::size_t>(1, node.bandwidth() / node.words_in<Item>());
}

// A priority queue that gives out only the items that the filter allows. It processes the heap and
// the filter in batches, since both have left the cache by the time that the node wakes again.
template <class Item, class Filter>
class FilteredQueue {
 public:
  explicit FilteredQueue(NodeVector<Item> items) : items_(std::move(items)) {}

  void push(Item item) {
    if (items_.size() == items_.capacity()) make_room();
    items_.push_back(std::move(item));
  }

  [[nodiscard]] bool empty() const { return items_.empty(); }
  [[nodiscard]] bool has_ready() const { return ready_end_ != heap_end_; }

  // The least of the ready items.
  Item pop() {
    Item least = std::exchange(items_[--ready_end_], items_.back());
    items_.pop_back();
    return least;
  }

  // Call this only when no item is ready. It makes the next allowed item ready, and all allowed
  // items up to `bound`. No item below the bound may be pushed later.
  void make_ready(const std::optional<Item>& bound) {
    while (heap_end_ < items_.size()) {
      std::push_heap(items_.begin(), items_.begin() + ++heap_end_, std::greater{});
    }
    auto ready = items_.end();
    while (heap_end_ != 0 && (ready == items_.end() || (bound && !(items_.front() > *bound)))) {
      std::pop_heap(items_.begin(), items_.begin() + heap_end_--, std::greater{});
      admit(items_[heap_end_], ready);
    }
    close_gap(ready);
  }

  // Call this only when no item is ready. It makes all allowed items ready, and none may follow.
  void make_all_ready() {
    std::sort(items_.begin(), items_.end(), std::greater{});
    auto ready = items_.end();
    for (auto item = items_.end(); item != items_.begin();) admit(*--item, ready);
    heap_end_ = 0;
    close_gap(ready);
    items_.shrink_to_fit();
    if constexpr (std::is_move_assignable_v<Filter>) filter_ = Filter{};
  }

  void keep_warm(const Node& node) const {
    const std::span<const Item> all(items_.data(), items_.capacity());
    if (has_ready()) {
      const std::size_t last = items_.size() - 1;
      return node.keep_warm(all[ready_end_ - 1],
                            all.subspan(last, std::min<std::size_t>(3, all.size() - last)));
    }
    if constexpr (requires { filter_.memory(); }) {
      node.keep_warm(all, filter_.memory());
    } else {
      node.keep_warm(all);
    }
  }

 private:
  using Place = typename NodeVector<Item>::iterator;

  // Shorter queues are not filtered early, since that takes time and only saves memory.
  static constexpr std::size_t kShortQueue = 64;

  void make_room() {
    if (items_.size() >= kShortQueue) {
      const auto refused = [this](const Item& item) { return !filter_.allows(item); };
      const auto heap_end = items_.begin() + heap_end_;
      const auto ready_end = items_.begin() + ready_end_;
      items_.erase(std::remove_if(ready_end, items_.end(), refused), items_.end());
      const auto kept = std::remove_if(items_.begin(), heap_end, refused);
      if (kept != heap_end) std::make_heap(items_.begin(), kept, std::greater{});
      const auto dropped = static_cast<std::uint32_t>(heap_end - kept);
      items_.erase(kept, heap_end);
      heap_end_ -= dropped;
      ready_end_ -= dropped;
    }
    if (5 * items_.size() < 4 * items_.capacity()) return;
    // The capacities are 4, 6, 8, 12, 16 and so on. Doubling would leave more memory unused, and
    // with few different sizes one node can reuse the block that another has outgrown.
    const std::size_t power = std::bit_floor(items_.capacity() | 2);
    items_.reserve(power > 2 && items_.capacity() < power * 3 / 2 ? power * 3 / 2 : 2 * power);
  }

  void admit(const Item& item, Place& ready) {
    if (!filter_.allows(item)) return;
    filter_.add(item);
    *--ready = item;
  }

  void close_gap(Place ready) {
    items_.erase(items_.begin() + heap_end_, ready);
    ready_end_ = static_cast<std::uint32_t>(items_.size());
  }

  // First a heap, then the ready items in decreasing order, and then the newly pushed items.
  NodeVector<Item> items_;
  [[no_unique_address]] Filter filter_;
  std::uint32_t heap_end_ = 0;
  std::uint32_t ready_end_ = 0;
};

template <class Item, class Filter, class Take>
class Upcast {
 public:
  Upcast(const Tree& tree, NodeVector<Item> items, Take take)
      : queue_(std::move(items)),
        take_(std::move(take)),
        tree_(tree),
        unfinished_(static_cast<std::uint32_t>(tree.children.size())) {}

  bool start(Node& node) {
    enter_on_tree(node, "pipelined_upcast", tree_, node.round());
    return pass_on(node, 0);
  }

  // Any message from the parent ends the upcast.
  bool step(Node& node) {
    std::uint32_t sending = 0;  // A child that has begun sends in every round until it is finished.
    for (const Message message : node.inbox()) {
      if (message.port() == tree_.parent) return false;
      if (unfinished_ == 0) continue;
      if (message.tag() != kUpcastMore && message.tag() != kUpcastLast) {
        refuse_foreign_mail(node, "pipelined_upcast");
      }
      for (std::size_t i = 0; i < message.count<Item>(); ++i) queue_.push(message.as<Item>(i));
      message.tag() == kUpcastLast ? --unfinished_ : ++sending;
    }
    return pass_on(node, sending);
  }

 private:
  // Passes on this round's items, and sets the timer. False once the node's part is over.
  bool pass_on(Node& node, std::uint32_t sending) {
    if (sending == unfinished_ && !(tree_.is_root() ? hand_out(node) : send_least(node))) {
      return false;
    }
    node.wake_at(unfinished_ == 0 ? node.round() + 1 : kNever);
    // With nothing to pass on, the node is likely to return to its caller when it next wakes.
    if (!queue_.empty() || sending != 0) queue_.keep_warm(node);
    return true;
  }

  // The root filters one item at a time, since `take` may stop the upcast at any item.
  bool hand_out(const Node& node) {
    const std::size_t most = unfinished_ == 0 ? SIZE_MAX : items_per_message<Item>(node);
    for (std::size_t taken = 0; taken < most; ++taken) {
      queue_.make_ready(std::nullopt);
      if (!queue_.has_ready()) break;
      const Item least = queue_.pop();
      if constexpr (std::is_void_v<decltype(take_(least))>) {
        take_(least);
      } else if (!take_(least)) {
        return false;
      }
    }
    return unfinished_ != 0;
  }

  bool send_least(Node& node) {
    const std::size_t most = items_per_message<Item>(node);
    // A message of a fixed size is packed much more quickly.
    if (most == 1 && has_next(node)) return send(node, queue_.pop());
    NodeVector<Item> batch;
    if (has_next(node)) batch.reserve(std::min<std::size_t>(most, 8));
    while (batch.size() < most && has_next(node)) batch.push_back(queue_.pop());
    return send(node, batch);
  }

  // Returns whether more will follow.
  bool send(Node& node, const auto& items) {
    const bool more = unfinished_ != 0 || has_next(node);
    node.send(tree_.parent, more ? kUpcastMore : kUpcastLast, items);
    return more;
  }

  [[gnu::always_inline]] bool has_next(const Node& node) {
    if (!queue_.has_ready() && !queue_.empty()) refill(node);
    return queue_.has_ready();
  }

  // Each child sends in increasing order, so no later item is below all children's latest items.
  void refill(const Node& node) {
    if (unfinished_ == 0) return queue_.make_all_ready();
    std::optional<Item> bound;
    for (const Message message : node.inbox()) {
      if (message.tag() != kUpcastMore || message.count<Item>() == 0) continue;
      const auto latest = message.as<Item>(message.count<Item>() - 1);
      if (!bound || *bound > latest) bound = latest;
    }
    queue_.make_ready(bound);
  }

  FilteredQueue<Item, Filter> queue_;
  [[no_unique_address]] Take take_;
  TreeLinks tree_;
  std::uint32_t unfinished_;
};

}  // namespace congest::detail
