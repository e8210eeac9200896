#include <congest/sim/detail/synchronizers/inner_run.hpp>

#include <algorithm>
#include <utility>

namespace congest::detail {
namespace {

bool has_timer(const NodeState& inner_node) {
  return !inner_node.halted && inner_node.alarm != kNever;
}

void raise_to(std::atomic<Round>& latest, Round pulse) {
  for (Round seen = latest; seen < pulse;) latest.compare_exchange_weak(seen, pulse);
}

Settings settings_inside(const Settings& outside, const Round* outer_round) {
  Settings inside = outside.undisturbed();
  inside.observer = outside.observer;
  inside.outer_round = outer_round;
  return inside;
}

}  // namespace

InnerRun::InnerRun(const Settings& settings, const ProtocolFactory& factory)
    : engine_(settings_inside(settings, &outer_round_), factory),
      identity_(engine_.network().identity()),
      threads_(settings.threads) {
  threads_.front().pending = settings.instance.graph.node_count();
}

bool InnerRun::silent() const {
  std::int64_t pending = 0;
  for (const ThreadPart& thread : threads_) pending += thread.pending;
  return pending == 0;
}

void InnerRun::prefetch_pulse(const Node& outer_node) const {
  const NodeState& state = NodeAccess::state(const_cast<Node&>(outer_node));
  const Worker& worker = *Worker::current;
  const Network& inner = engine_.network();
  const Position first = state.first_port();
  prefetch_line(&inner.state(worker.index_of(state)));
  prefetch_line(identity_ + first);
  prefetch_line(inner.mailboxes.departing().slots + first);
  worker.network().imperfect_links->prefetch(first);
  prefetch_line(worker.view().opposite + first);
}

bool InnerRun::has_halted(Node& outer_node) const {
  const NodeState& outer = NodeAccess::state(outer_node);
  return engine_.network().state(outer.worker->index_of(outer)).halted;
}

const MessageList& InnerRun::run_pulse(Node& outer_node, Round pulse, const MessageList& mail) {
  Worker& outer = *NodeAccess::state(outer_node).worker;
  const NodeIndex v = outer.index_of(NodeAccess::state(outer_node));
  const NodeState& state = engine_.network().state(v);
  raise_to(latest_pulse_, pulse);
  auto& [pending, sent] = threads_[outer.thread()];
  sent.clear();
  if (mail.empty() && state.alarm != pulse) return sent;
  if (outer.view().observer != nullptr) outer_round_ = outer.round();
  drop(mail);
  pending -= has_timer(state) ? 1 : 0;
  Worker& inner = engine_.step_alone(outer.thread(), v, pulse, mail);
  if (state.dozing && outer.network().settings.loads) {
    throw InputError(
        "a synchronizer keeps dozing nodes awake, so their awake rounds cannot be measured",
        "measure loads without delays, or leave out loads");
  }
  outer.tallies().output_hash += std::exchange(inner.tallies().output_hash, 0);

  std::span<Position> used = inner.outbox().due();
  if (!used.empty() && used.back() == state.timer) used = used.first(used.size() - 1);
  if (!std::ranges::is_sorted(used)) std::ranges::sort(used);
  const RoundMail& departing = inner.outbox().departing();
  const PacketKind kind = pulse % 2 == 0 ? PacketKind::even_payload : PacketKind::odd_payload;
  Slot previous = ~Slot{0};
  for (const Position from : used) {
    const Port port{from - state.first_port()};
    if (std::exchange(previous, departing.slots[from]) == departing.slots[from]) {
      sent.repeat_last(port);
      continue;
    }
    const Entry entry = departing.at(from);
    Word* const words =
        sent.append(port, entry.header().with_tag(static_cast<Tag>(kind)), 1 + entry.size());
    words[0] = entry.tag();
    entry.copy_words(words + 1);
  }
  pending += std::ssize(used) + (has_timer(state) ? 1 : 0);
  raise_to(latest_step_, pulse);
  return sent;
}

}  // namespace congest::detail
