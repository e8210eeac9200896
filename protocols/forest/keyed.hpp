// Pipelined upcasts that keep a few values for each key, such as two moats for each group.

#pragma once

#include <compare>
#include <cstdint>

#include <congest/protocols/primitives/streams.hpp>

namespace congest::detail {

struct Keyed {
  Word key;
  Word value;

  auto operator<=>(const Keyed&) const = default;
};

// A filter that keeps the kCount smallest distinct values of each key. Items come in sorted order,
// so it needs to remember only the last item.
template <std::uint32_t kCount>
class LeastOfEachKey {
 public:
  [[nodiscard]] bool allows(const Keyed& item) const {
    return passed_ == 0 || item.key > last_.key || (item > last_ && passed_ < kCount);
  }
  void add(const Keyed& item) {
    passed_ = item.key == last_.key ? passed_ + 1 : 1;
    last_ = item;
  }

 private:
  Keyed last_{};
  std::uint32_t passed_ = 0;
};

// Sends each node's `items` to the root. Afterwards `items` is empty, except at the root, where it
// holds the kCount smallest distinct values of each key, sorted.
template <std::uint32_t kCount>
Task<> collect_least(Node& node, const Tree& bfs, NodeVector<Keyed>& items) {
  return pipelined_upcast<LeastOfEachKey<kCount>>(
      node, bfs, std::exchange(items, {}), [&items](const Keyed& item) { items.push_back(item); });
}

// Takes the result of collect_least<2>, and removes the keys that have two values. Returns whether
// there were any.
inline bool keep_single_values(NodeVector<Keyed>& items) {
  const NodeVector<Keyed> all = std::exchange(items, {});
  for (const Keyed& item : all) {
    !items.empty() && items.back().key == item.key ? items.pop_back() : items.push_back(item);
  }
  return items.size() != all.size();
}

}  // namespace congest::detail
