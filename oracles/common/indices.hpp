// Lists of indices, such as nodes or edges.

#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <numeric>
#include <span>
#include <vector>

#include <congest/support/transformed.hpp>

namespace congest::detail {

inline constexpr std::uint32_t kNone = ~std::uint32_t{0};

using Indices = std::vector<std::uint32_t>;
using IndexSpan = std::span<const std::uint32_t>;

// 0, 1, ..., count - 1.
inline Indices indices_below(std::size_t count) {
  Indices all(count);
  std::iota(all.begin(), all.end(), 0U);
  return all;
}

// Returns `count` flags, which are true at the listed indices.
inline std::vector<bool> marks_of(IndexSpan items, std::size_t count) {
  std::vector<bool> marks(count);
  for (const std::uint32_t item : items) marks[item] = true;
  return marks;
}

// The indices below `count` for which holds(index) is true.
template <class Holds>
Indices indices_where(std::size_t count, const Holds& holds) {
  Indices items;
  for (std::uint32_t item = 0; item < count; ++item) {
    if (holds(item)) items.push_back(item);
  }
  return items;
}

// The inverse of marks_of(), sorted.
inline Indices marked_indices(const std::vector<bool>& marks) {
  return indices_where(marks.size(), [&](std::uint32_t item) { return marks[item]; });
}

// A vector of make(0), ..., make(count - 1).
template <class Make>
auto tabulated(std::size_t count, const Make& make) {
  std::vector<std::decay_t<decltype(make(0U))>> all(count);
  for (std::uint32_t i = 0; i < count; ++i) all[i] = make(i);
  return all;
}

// Sorts the items, and removes repeats.
inline void sort_distinct(Indices& items) {
  std::ranges::sort(items);
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

// Returns the item's position in a sorted list, or kNone.
template <class List, class Key = std::identity>
std::uint32_t place_in(const List& sorted, std::uint32_t item, Key key = {}) {
  const auto found = std::ranges::lower_bound(sorted, item, {}, key);
  const bool listed = found != sorted.end() && std::invoke(key, *found) == item;
  return listed ? static_cast<std::uint32_t>(found - sorted.begin()) : kNone;
}

inline void append(Indices& list, IndexSpan more) {
  list.insert(list.end(), more.begin(), more.end());
}

// table[item] for each item.
inline Indices looked_up(IndexSpan table, Indices items) {
  for (std::uint32_t& item : items) item = table[item];
  return items;
}

// The chosen lists, one after another.
inline Indices concatenated(std::span<const Indices> lists, IndexSpan chosen) {
  Indices all;
  for (const std::uint32_t i : chosen) append(all, lists[i]);
  return all;
}

// Union-find with path halving. Unlike DisjointSets, it lets the caller choose the roots.
template <class Index>
Index root_of(std::vector<Index>& parent, Index item) {
  while (parent[item] != item) item = parent[item] = parent[parent[item]];
  return item;
}

// Gives some of the indices below `count` new numbers, from 0 in the order in which they are added.
class Numbering {
 public:
  explicit Numbering(std::size_t count, IndexSpan first = {}) : numbers_(count, kNone) {
    for (const std::uint32_t item : first) add(item);
  }

  std::uint32_t add(std::uint32_t item) {
    if (numbers_[item] != kNone) return numbers_[item];
    items_.push_back(item);
    return numbers_[item] = size() - 1;
  }
  void clear() {
    for (; !items_.empty(); items_.pop_back()) numbers_[items_.back()] = kNone;
  }

  // kNone if the item was not added.
  std::uint32_t operator[](std::uint32_t item) const { return numbers_[item]; }
  [[nodiscard]] const Indices& items() const { return items_; }
  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(items_.size()); }

 private:
  Indices numbers_;
  Indices items_;
};

}  // namespace congest::detail
