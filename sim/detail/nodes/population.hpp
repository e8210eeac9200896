// The protocol objects of all nodes, and the loop that steps them. The loop is compiled for each
// protocol, so the engine makes one virtual call per round and none per message.

#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <new>
#include <type_traits>
#include <utility>

#include <congest/sim/detail/nodes/mail_finder.hpp>
#include <congest/sim/detail/nodes/wake_list.hpp>
#include <congest/sim/detail/nodes/worker.hpp>
#include <congest/sim/node.hpp>

namespace congest::detail {

// A sequence of rounds with little work, which one worker runs without the engine's main loop.
struct ThinRounds {
  Round last;
  std::uint32_t running_nodes;

  [[nodiscard]] bool go_on(const Worker& worker) const {
    return worker.round() < last && !worker.needs_engine(running_nodes);
  }
};

class Population {
 public:
  virtual ~Population() = default;

  // Steps, in order, the nodes that own the sorted positions `due`.
  virtual void step(Worker& worker, Positions due) = 0;

  // Steps node v with this inbox, if it has mail or its timer is due.
  virtual void step_alone(Worker& worker, std::uint32_t v, InboxItems inbox) = 0;

  // Runs whole rounds for as long as one position is due in each, as in a wave along a path.
  virtual void follow_lone_wave(Worker& worker, Mailboxes& mailboxes, ThinRounds rounds) = 0;

  // Steps, in order, those of the nodes [first, end) that have mail or whose timer is due.
  virtual void scan(Worker& worker, std::uint32_t first, std::uint32_t end) = 0;

  // Destroys the node's protocol object between rounds. Its next step makes a new one.
  virtual void forget(std::uint32_t v) = 0;
};

// A protocol in the form that the engine runs. Each Node is followed in memory by its protocol
// object, so that both are in one cache line when a task wakes.
struct ProtocolFactory {
  std::size_t stride;
  std::size_t pooled_bytes_per_node = 0;
  std::size_t pooled_bytes_per_port = 0;
  std::function<std::unique_ptr<Population>(std::byte* nodes, std::uint32_t count)> populate;
};

// `Make` turns a Node& into that node's protocol object.
template <class Make>
class PopulationOf final : public Population {
  using Object = std::invoke_result_t<Make&, Node&>;

 public:
  static_assert(alignof(Object) <= alignof(std::max_align_t) &&
                sizeof(Node) % alignof(Object) == 0);
  static constexpr std::size_t kStride =
      sizeof(Node) + (sizeof(Object) + alignof(Node) - 1) / alignof(Node) * alignof(Node);

  PopulationOf(std::byte* nodes, std::uint32_t count, Make make)
      : nodes_(nodes), count_(count), make_(std::move(make)) {}

  ~PopulationOf() override {
    if constexpr (!std::is_trivially_destructible_v<Object>) {
      for (std::uint32_t v = 0; v < count_; ++v) {
        if (NodeAccess::state(node(v)).alive) std::destroy_at(object_of(node(v)));
      }
    }
  }

  void step(Worker& worker, Positions due) override {
    for (WakeList list(worker, due, nodes_, kStride); list.has_more();) {
      const std::span<const WakeList::Wake> wakes = list.next_batch();
      const WakeList::Wake* const end = wakes.data() + wakes.size();
      const WakeList::Wake* const last_to_prefetch = end - std::min(kLead, wakes.size());
      if (wakes.size() > kTooFewToFetch) start_prefetching(worker, wakes);
      for (const WakeList::Wake* wake = wakes.data(); wake != end; ++wake) {
        if (wake < last_to_prefetch) [[likely]] {
          claim(wake[2 * kLead].node);
          prefetch_for_step(worker, *wake[kLead].node);
        }
        step_if_due(worker, *wake->node, list.inbox_of(wake));
      }
    }
  }

  void step_alone(Worker& worker, std::uint32_t v, InboxItems inbox) override {
    step_if_due(worker, node(v), inbox);
  }

  void follow_lone_wave(Worker& worker, Mailboxes& mailboxes, ThinRounds rounds) override {
    InboxItem* const item = worker.inbox_buffer();
    do {
      const Position due = worker.outbox().due()[0];
      Node& own = node(worker.owner_of(due));
      mailboxes.begin_turn();
      worker.begin_round(worker.round() + 1, mailboxes);
      const bool has_mail = due != NodeAccess::state(own).timer;
      if (has_mail) *item = worker.item_at(due);
      step_if_due(worker, own, {item, item + (has_mail ? 1 : 0)});
    } while (worker.outbox().due().size() == 1 && rounds.go_on(worker));
  }

  void scan(Worker& worker, std::uint32_t first, std::uint32_t end) override {
    worker.view().links_scatter ? scan_nodes<true>(worker, first, end)
                                : scan_nodes<false>(worker, first, end);
  }

  void forget(std::uint32_t v) override {
    if (NodeAccess::state(node(v)).alive) std::destroy_at(object_of(node(v)));
    NodeAccess::state(node(v)).alive = false;
  }

 private:
  template <bool kFetchMail>
  void scan_nodes(Worker& worker, std::uint32_t first, std::uint32_t end) {
    MailFinder finder(worker);
    for (std::uint32_t v = first; v < end; ++v) {
      if constexpr (kHasMemory) {
        if (end - v > kNodesAhead) prefetch_memory(node(v + kNodesAhead));
      }
      Node& own = node(v);
      worker.scan_at(v);
      step_if_due(worker, own, finder.inbox_of<kFetchMail>(NodeAccess::state(own)));
    }
  }

  static constexpr std::size_t kLead = WakeList::kLead;
  static constexpr std::size_t kTooFewToFetch = 2;
  static constexpr std::uint32_t kNodesAhead = 6;
  static constexpr bool kHasMemory = requires(const Object& object) { object.prefetch(); };

  [[nodiscard]] Node& node(std::uint32_t v) const {
    return *reinterpret_cast<Node*>(nodes_ + v * kStride);
  }
  static Object* object_of(Node& own) { return reinterpret_cast<Object*>(&own + 1); }

  [[gnu::always_inline]] void step_if_due(Worker& worker, Node& own, InboxItems inbox) {
    NodeState& state = NodeAccess::state(own);
    // A listed node may have nothing to do, because a timer that was moved leaves its old entry.
    const bool has_timer = state.alarm == worker.round();
    if (!has_timer && inbox.empty()) return;
    if (state.halted || state.dozing) [[unlikely]] {
      if (state.halted || !worker.end_doze_if_due(state)) return;
      inbox = {};
    } else if (worker.expects_task_mail()) [[unlikely]] {
      inbox = worker.filter_task_mail(state, inbox);
      if (!has_timer && inbox.empty()) return;
    }
    const Round queued_alarm = state.alarm = has_timer ? kNever : state.alarm;
    worker.begin_step(state, inbox);
    if (state.alive || create_object(own)) [[likely]] {
      object_of(own)->on_round(own);
    }
    worker.end_step(state, queued_alarm);
    if (state.halted) {
      std::destroy_at(object_of(own));
      state.alive = false;
    }
  }

  // False if the node has halted meanwhile.
  bool create_object(Node& own) {
    new (object_of(own)) Object(make_(own));
    NodeAccess::state(own).alive = true;
    return !NodeAccess::state(own).halted;
  }

  [[gnu::always_inline]] static void prefetch_memory(Node& own) {
    if constexpr (kHasMemory) {
      if (NodeAccess::state(own).alive) object_of(own)->prefetch();
    }
  }

  // The first stage of prefetching: the Node, and the start of its protocol object.
  [[gnu::always_inline]] static void claim(Node* own) {
    auto* const first = reinterpret_cast<std::byte*>(own);
    claim_line(first);
    if constexpr (kStride > 64) claim_line(first + 64);
    if constexpr (64 % kStride != 0) claim_line(first + std::min<std::size_t>(kStride, 192) - 1);
  }

  // The second stage of prefetching, which reads the Node that the first stage has fetched.
  [[gnu::always_inline]] static void prefetch_for_step(const Worker& worker, Node& own) {
    const std::size_t first = std::size_t{NodeAccess::state(own).timer} + 1;
    prefetch_line(worker.view().opposite + first);
    const std::size_t last = first - 1 + NodeAccess::state(own).degree;
    prefetch_line(worker.view().opposite + last);
    claim_line(worker.outbox().departing().slots + last);
    claim_line(worker.outbox().departing().slots + first);
    if (worker.weights_were_read())
      prefetch_line(worker.view().weights.address_of(static_cast<Position>(first)));
    prefetch_memory(own);
  }

  static void start_prefetching(const Worker& worker, std::span<const WakeList::Wake> wakes) {
    for (const auto& wake : wakes.first(std::min(2 * kLead, wakes.size()))) claim(wake.node);
    for (const auto& wake : wakes.first(std::min(kLead, wakes.size()))) {
      prefetch_for_step(worker, *wake.node);
    }
  }

  std::byte* nodes_;
  std::uint32_t count_;
  Make make_;
};

template <class Make>
ProtocolFactory factory_of(const Make& make) {
  return {.stride = PopulationOf<Make>::kStride,
          .populate = [make](std::byte* nodes, std::uint32_t count) {
            return std::make_unique<PopulationOf<Make>>(nodes, count, make);
          }};
}

}  // namespace congest::detail
