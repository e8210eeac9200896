// The few operations on lists that C++20's ranges cannot return as a vector.

#pragma once

#include <algorithm>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include <congest/support/transformed.hpp>

namespace congest::detail::analysis {

using Texts = std::vector<std::string>;

using detail::transformed;

// The items for which `keeps` holds.
template <class Item, class Test>
std::vector<Item> filtered(std::vector<Item> items, Test keeps) {
  std::erase_if(items, std::not_fn(keeps));
  return items;
}

template <class Item>
void append_all(std::vector<Item>& items, const std::vector<Item>& more) {
  items.insert(items.end(), more.begin(), more.end());
}

template <class Item, class Items>
bool is_among(const Item& item, const Items& items) {
  return std::ranges::find(items, item) != std::ranges::end(items);
}

// Empty parts get no separator.
inline std::string join_nonempty(const Texts& parts, std::string_view separator = ", ") {
  std::string text;
  for (const std::string& part : parts) {
    if (!part.empty()) text.append(text.empty() ? "" : separator).append(part);
  }
  return text;
}

}  // namespace congest::detail::analysis
