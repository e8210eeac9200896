// The values that the blocks on clusters combine. An empty std::optional is sent as a message
// without words.

#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <type_traits>
#include <utility>

#include <congest/sim/node.hpp>

namespace congest::detail {

// The value itself, or what an optional holds. Null for an empty optional.
template <class T>
const T* content_of(const T& value) {
  return &value;
}

template <class T>
const T* content_of(const std::optional<T>& value) {
  return value ? &*value : nullptr;
}

// T, or what the optional T holds.
template <class T>
using ContentOf = std::remove_cvref_t<decltype(*detail::content_of(std::declval<T>()))>;

[[noreturn]] void refuse_value_size(std::size_t got, std::size_t own);

template <class Ports, class T>
void send_value(Node& node, const Ports& ports, Tag tag, const T& value) {
  const ContentOf<T>* content = detail::content_of(value);
  content != nullptr ? node.send(ports, tag, *content) : node.send(ports, tag);
}

template <class T>
T value_in(const Node& node, const Message& message) {
  using Content = ContentOf<T>;
  if constexpr (!std::is_same_v<T, Content>) {
    if (message.size() == 0) return std::nullopt;
  }
  if (Payload<Content> && message.size() != node.words_in<Content>()) {
    refuse_value_size(message.size(), node.words_in<Content>());
  }
  return message.as<Content>();
}

// `combine` is never called with an empty value.
template <class T, class Other, class Combine>
void fold_into(T& value, const Other& other, Combine& combine) {
  const auto* theirs = detail::content_of(other);
  if (theirs == nullptr) return;
  const ContentOf<T>* own = detail::content_of(value);
  // A copy, since `combine` may return a reference to either.
  ContentOf<T> folded = own != nullptr ? ContentOf<T>(combine(*own, *theirs)) : *theirs;
  value = std::move(folded);
}

}  // namespace congest::detail
