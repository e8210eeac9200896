#pragma once

#include <functional>
#include <iterator>
#include <type_traits>
#include <vector>

namespace congest::detail {

// The result of `function`, which may be a pointer to a member, for each item.
template <class Items, class Function>
auto transformed(Items&& items, Function function) {
  std::vector<std::decay_t<decltype(std::invoke(function, *std::ranges::begin(items)))>> results;
  results.reserve(std::ranges::size(items));
  for (auto&& item : items) results.push_back(std::invoke(function, item));
  return results;
}

}  // namespace congest::detail
