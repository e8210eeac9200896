// Python values as the types of the generic building blocks. Their forms are in the BlockSetup.

#pragma once

#include <fmt/format.h>

#include <congest/protocols/primitives/tree.hpp>
#include "python/core/nodes/agent.hpp"

namespace congest::python {

// A message holds one value, or several items.
template <Form BlockSetup::* kForm>
struct Carried {
  using CodesItself = void;

  py::object object;

  static const Form& form() { return Agent::current->setup.*kForm; }
  static std::size_t words(unsigned word_bits) { return form().words(word_bits); }

  template <class Encoder>
  void encode(Encoder& encoder) const {
    Packed packed(encoder.word_bits);
    form().write(object, packed);
    packed.encode(encoder);
  }

  template <class NextWord>
  void decode(unsigned word_bits, std::size_t message_size, NextWord& next_word) {
    Words own(words(word_bits));
    if (kForm == &BlockSetup::value && message_size != own.size()) {
      Agent::current->node.fail(
          fmt::format("it got a value of {} words, but its own value has {}; all nodes must give "
                      "values of the same form, such as 0 or 0.0 instead of None",
                      message_size, own.size()));
    }
    for (Word& word : own) word = next_word();
    std::span<const Word> left(own.data(), own.size());
    object = form().read(left, word_bits);
  }

  bool operator>(const Carried& other) const { return object > other.object; }
  bool operator>=(const Carried& other) const { return object >= other.object; }

  // bellman_ford calls this whenever the label changes.
  void show(const Node& /*node*/) const {
    const py::handle function = Agent::current->setup.helper;
    if (!function.is_none()) function(object);
  }
};

using Value = Carried<&BlockSetup::value>;
using Item = Carried<&BlockSetup::item>;

// An item whose first word is its address.
struct AddressedItem {
  Address address = 0;
  Item item{};
};

// The helper has allows(item) and add(item), or is None.
struct ItemFilter {
  py::handle filter = Agent::current->setup.helper;

  [[nodiscard]] bool allows(const Item& item) const {
    return filter.is_none() || is_true(filter.attr("allows")(item.object));
  }
  void add(const Item& item) const {
    if (!filter.is_none()) filter.attr("add")(item.object);
  }
};

struct Combine {
  py::handle function;

  Value operator()(const Value& own, const Value& other) const {
    return {function(own.object, other.object)};
  }
};

}  // namespace congest::python
