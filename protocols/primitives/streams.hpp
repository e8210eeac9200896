// Pipelined primitives, which move many items over a tree of height h. A message holds b items,
// where b is as large as the bandwidth allows, and at least 1.

#pragma once

#include <algorithm>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <utility>

#include <congest/protocols/primitives/tree.hpp>
#include <congest/protocols/primitives/upcast.hpp>

namespace congest {

// A filter for pipelined_upcast that lets every item through. Each filter has these two calls.
struct KeepAll {
  // Whether the item may pass, given those that were added.
  static bool allows(const auto& /*item*/) { return true; }
  // Records an item that has passed.
  static void add(const auto& /*item*/) {}
};

namespace detail {

[[noreturn]] inline void refuse_address(const Node& node, Address address) {
  node.fail("in route_down, it received an item for the address " + std::to_string(address) +
            ", but no node in its subtree has that address; use only addresses from the tree, and "
            "enter the same "
            "block at all nodes");
}

// `waiting` has a list of items for each child that still gets some. Sends each child one message.
template <class Item>
void send_towards(Node& node, const Tree& tree, NodeVector<std::span<const Item>>& waiting) {
  for (std::span<const Item>& items : waiting) {
    const auto route =
        std::ranges::upper_bound(tree.routes, items[0].address, {}, &Tree::Route::first);
    if (route == tree.routes.begin()) refuse_address(node, items[0].address);
    const std::size_t count = std::min(items.size(), items_per_message<Item>(node));
    node.send(std::prev(route)->child, kStreamed, items.first(count));
    note_balance(node, "route_down", 1);
    items = items.subspan(count);
  }
  std::erase_if(waiting, [](std::span<const Item> items) { return items.empty(); });
}

// Delivers the node's own items, and splits the others by the child whose subtree they go to.
template <class Item, class Deliver>
NodeVector<std::span<const Item>> split_by_child(const Tree& tree, std::span<const Item> sorted,
                                                 Deliver& deliver) {
  for (; !sorted.empty() && sorted[0].address == tree.address; sorted = sorted.subspan(1)) {
    deliver(sorted[0]);
  }
  NodeVector<std::span<const Item>> parts;
  while (!sorted.empty()) {
    const auto next =
        std::ranges::upper_bound(tree.routes, sorted[0].address, {}, &Tree::Route::first);
    const auto end = next == tree.routes.end()
                         ? sorted.end()
                         : std::ranges::lower_bound(sorted, next->first, {}, &Item::address);
    parts.emplace_back(sorted.begin(), end);
    sorted = sorted.subspan(parts.back().size());
  }
  return parts;
}

template <class Item, class Note, class Deliver>
Task<Note> route_from_root(Node& node, const Tree& tree, NodeVector<Item> items, Note note,
                           Deliver deliver) {
  enter_on_tree(node, "route_down", tree, 0);
  std::ranges::stable_sort(items, {}, &Item::address);
  auto waiting = split_by_child<Item>(tree, items, deliver);
  while (!waiting.empty()) {
    send_towards(node, tree, waiting);
    co_await node.next_round();
  }
  Task<Note> end = broadcast(node, tree, std::move(note));
  co_return co_await end;
}

// route_down at a node other than the root.
template <class Item, class Note, class Deliver>
struct RouteOnwards {
  const Tree& tree;
  [[no_unique_address]] Deliver deliver;
  Broadcast<Note> end;

  bool start(Node& node) {
    enter_on_tree(node, "route_down", tree, 0);
    return step(node);
  }

  bool step(Node& node) {
    if (end.has_passed_on()) return end.step(node);
    if (const auto message = node.inbox().find(end.links().parent, kStreamed)) {
      const auto items = message->template as<NodeVector<Item>>();
      if (!std::ranges::is_sorted(items, {}, &Item::address))
        refuse_foreign_mail(node, "route_down");
      note_balance(node, "route_down", -1);
      auto parts = split_by_child<Item>(tree, items, deliver);
      send_towards(node, tree, parts);
    }
    return end.step(node);
  }

  Note result() { return end.result(); }
};

template <class Item, class Note, class Deliver>
Task<Note> stream_from_root(Node& node, const Tree& tree, NodeVector<Item> items, Note note,
                            Deliver deliver) {
  for (std::span<const Item> left = items; !left.empty();) {
    const auto batch = left.first(std::min(left.size(), items_per_message<Item>(node)));
    for (const Item& item : batch) deliver(item);
    node.send(tree.children, kStreamed, batch);
    left = left.subspan(batch.size());
    co_await node.next_round();
  }
  enter_on_tree(node, "stream_down", tree, items.size());
  Task<Note> end = broadcast(node, tree, std::move(note));
  co_return co_await end;
}

// stream_down at a node other than the root.
template <class Item, class Note, class Deliver>
struct StreamOnwards {
  [[no_unique_address]] Deliver deliver;
  [[no_unique_address]] Broadcast<Note> end;
  std::uint32_t passed = 0;

  bool step(Node& node) {
    if (end.has_passed_on()) return end.step(node);
    const std::optional<Message> message = node.inbox().find(end.links().parent);
    if (message && message->tag() == kBroadcast) {
      enter_on_tree(node, "stream_down", end.links(), passed);
      return end.step(node);
    }
    if (message && message->tag() == kStreamed) {
      const std::size_t count = message->count<Item>();
      for (std::size_t i = 0; i < count; ++i) deliver(message->as<Item>(i));
      passed += static_cast<std::uint32_t>(count);
      node.forward(end.links().children, *message);
    }
    keep_warm_for(node, deliver);
    return waits_for_mail(node);
  }

  Note result() { return end.result(); }
};

}  // namespace detail

// Brings all nodes' items to the root in increasing order, and calls take(item) there. It may
// return nothing, or false to stop. Each node forwards only the items that its Filter allows, given
// the items that it has forwarded before. The filter must describe a matroid, such as "closes no
// cycle" or "the first of its kind". Then no node ever stalls, and f items reach the root in
// h + f / b rounds.
//
// Nodes return at different times, so call broadcast, stream_down or route_down next. The first
// message of those blocks also stops the nodes that are still sending.
template <class Filter, class Item, class Take>
Task<> pipelined_upcast(Node& /*node*/, const Tree& tree, NodeVector<Item> items, Take take) {
  return as_task<detail::Upcast<Item, Filter, Take>>(tree, std::move(items), std::move(take));
}

// Routes each of the root's f items to the node given by the item's field `address`, and calls
// deliver(item) there. Then all nodes return the root's `note`, in the same round. At most h + f /
// b + 1 rounds and f h + n messages.
template <class Item, class Note, class Deliver>
Task<Note> route_down(Node& node, const Tree& tree, NodeVector<Item> items, Note note,
                      Deliver deliver) {
  if (tree.is_root()) {
    return detail::route_from_root(node, tree, std::move(items), std::move(note),
                                   std::move(deliver));
  }
  return as_task<detail::RouteOnwards<Item, Note, Deliver>>(
      tree, std::move(deliver), detail::Broadcast<Note>(tree, std::move(note)));
}

// Calls deliver(item) at every node for each of the root's f items, in order. Then all nodes return
// the root's `note`, in the same round. h + f / b + 1 rounds, (f / b + 1) n messages.
template <class Item, class Note, class Deliver>
Task<Note> stream_down(Node& node, const Tree& tree, NodeVector<Item> items, Note note,
                       Deliver deliver) {
  if (tree.is_root()) {
    return detail::stream_from_root(node, tree, std::move(items), std::move(note),
                                    std::move(deliver));
  }
  return as_task<detail::StreamOnwards<Item, Note, Deliver>>(
      std::move(deliver), detail::Broadcast<Note>(tree, std::move(note)));
}

}  // namespace congest
