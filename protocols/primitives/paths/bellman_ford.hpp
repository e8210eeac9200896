// Bellman-Ford from many sources at once, with termination detection on the BFS tree.
// O(S + D) rounds, O(Sm) messages.

#pragma once

#include <optional>
#include <type_traits>
#include <utility>

#include <congest/protocols/primitives/quiet.hpp>
#include <congest/protocols/tags.hpp>

namespace congest {

// The smallest label that has reached a node, and the port on which it arrived.
template <class Label>
struct Labelled {
  [[no_unique_address]] Label label{};
  Port parent = kNoPort;  // kNoPort at a source, and at a node that no label has reached.
};

namespace detail {

struct AllPorts {};

// Sends the label on all onward ports except the parent's. Returns whether there was such a port.
template <class Label>
bool pass_label_on(Node& node, AllPorts /*onward*/, const Labelled<Label>& best) {
  if (best.parent == kNoPort) {
    node.send_all(tag::kLabel, best.label);
    return true;
  }
  node.send_all_but(best.parent, tag::kLabel, best.label);
  return node.degree() > 1;
}

template <class Label>
bool pass_label_on(Node& node, PortSet onward, const Labelled<Label>& best) {
  onward.erase(best.parent);
  node.send(onward, tag::kLabel, best.label);
  return !onward.empty();
}

// One node's part. Each call runs one round, and returns whether the node sent anything.
// It calls extend(node, label, port), so that `extend` need not store the node.
template <class Label, class Extend, class Onward>
struct Relaxation {
  [[no_unique_address]] Extend extend;
  [[no_unique_address]] Onward onward;
  [[no_unique_address]] Labelled<Label> best;
  bool is_source;
  bool started = false;

  // An optional where none is needed would keep the label out of the registers.
  using Offer =
      std::conditional_t<std::is_same_v<std::invoke_result_t<Extend&, Node&, Label, Port>, Label>,
                         Label, std::optional<Label>>;

  bool operator()(Node& node) {
    if (is_source) return !std::exchange(started, true) && pass_label_on(node, onward, best);
    Label least = best.label;
    Port parent = best.parent;
    bool improved = false;
    for (const Message message : node.inbox()) {
      if (message.tag() != tag::kLabel) continue;
      const Offer offer = extend(node, message.as<Label>(), message.port());
      const Label* const label = label_in(offer);
      if (label == nullptr || (parent != kNoPort && *label >= least)) continue;
      least = *label;
      parent = message.port();
      improved = true;
    }
    if (!improved) return false;
    best = {least, parent};
    const bool sent = pass_label_on(node, onward, best);
    if constexpr (requires { best.label.show(node); }) best.label.show(node);
    return sent;
  }

  static const Label* label_in(const Label& offer) { return &offer; }
  static const Label* label_in(const std::optional<Label>& offer) {
    return offer ? &*offer : nullptr;
  }

  [[nodiscard]] Labelled<Label> result() const { return best; }
};

template <class Label, class Extend, class Onward>
Task<Labelled<Label>> relax_until_quiet(const Tree& bfs, const std::optional<Label>& source,
                                        Extend extend, Onward onward) {
  auto at_node = [extend = std::move(extend)](Node& /*node*/, auto&& label, Port port) mutable {
    return extend(std::forward<decltype(label)>(label), port);
  };
  using Part = Relaxation<Label, decltype(at_node), Onward>;
  return as_task<UntilQuiet<Part>>(
      bfs,
      Part{std::move(at_node), std::move(onward), {source.value_or(Label{})}, source.has_value()});
}

}  // namespace detail

// A source passes its label as `source`, and keeps it. Every other node keeps the smallest value of
// extend(neighbour's label, port), and tells its neighbours whenever that value decreases. extend
// may return std::nullopt to ignore a label. All nodes return in the same round.
//
// Labels must increase strictly along a path, or links of weight 0 could close a cycle of parents.
// A hop count in the label ensures this. If the label has a method show(node), it is called after
// each change, for replays.
template <class Label, class Extend>
Task<Labelled<Label>> bellman_ford(Node& /*node*/, const Tree& bfs,
                                   const std::optional<Label>& source, Extend extend) {
  return detail::relax_until_quiet(bfs, source, std::move(extend), detail::AllPorts{});
}

// Like the overload above, but the node sends labels only on the ports `onward`. Pass
// node.arcs_out() to follow the arcs, or node.arcs_in() to go against them.
template <class Label, class Extend>
Task<Labelled<Label>> bellman_ford(Node& /*node*/, const Tree& bfs,
                                   const std::optional<Label>& source, Extend extend,
                                   PortSet onward) {
  return detail::relax_until_quiet(bfs, source, std::move(extend), std::move(onward));
}

}  // namespace congest
