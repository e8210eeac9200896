#include <congest/sim/detail/together/task_scheduler.hpp>

#include <fmt/format.h>

#include <algorithm>

#include <congest/sim/detail/network/network.hpp>
#include <congest/support/error.hpp>

namespace congest::detail {
namespace {

Round first_round_of_tasks(const Node& node, Synchrony synchrony) {
  const Synchrony declared =
      NodeAccess::worker(node).network().settings.choice.declaration.synchrony;
  if (synchrony == Synchrony::rounds && declared != Synchrony::rounds) {
    node.fail(
        "its tasks would run in lockstep, but its protocol declares that it tolerates delays; give "
        "together the same synchrony as the protocol");
  }
  return synchrony == Synchrony::none ? 0 : node.round();
}

}  // namespace

TaskScheduler::TaskScheduler(Node& node, std::span<const Word> keys, const Plan& plan,
                             MakeTask make)
    : node_(node),
      plan_(plan),
      begin_(first_round_of_tasks(node, plan.synchrony)),
      queues_(node),
      calls_(TaskScope::calls_of(node)),
      call_(++calls_.latest),
      phase_(node),
      make_(std::move(make)) {
  Worker& worker = NodeAccess::worker(node);
  if (call_ > 1 && worker.network().settings.restart_after) {
    throw InputError(
        "the protocol calls together a second time, but a node that restarts cannot know which "
        "call its neighbours have reached",
        "put the loop inside the tasks of one call, or leave out restart_after");
  }
  if (plan.synchrony == Synchrony::rounds && calls_.early_mail.contains(call_)) {
    node.fail(
        "it entered together later than a neighbour, but tasks in lockstep must start in the same "
        "round at all nodes; end the previous step in one common round (if that step is a call of "
        "together, give it the option tree or rounds)");
  }
  for (const Word key : keys) {
    events_.push_back({tasks_[key].key});
    if (tasks_.size() < events_.size()) {
      node.fail(fmt::format("it gave together the key {} twice", key));
    }
  }
  calls_.inside = true;
  if (!worker.network().mailboxes.may_hold_task_mail())
    worker.network().mailboxes.expect_task_mail();
  worker.drop_inbox();  // This round's messages were for the previous step.
}

bool TaskScheduler::step() {
  NodeAccess::state(node_).alarm = kNever;
  store_inbox();
  if (has_clock() ? step_with_clock() : step_without_clock()) {
    queues_.send_next(node_);
    set_timer();
    node_.keep_warm(*this, (queues_.empty() ? mail_ : queues_.next_batch()).memory());
    return true;
  }
  NodeAccess::worker(node_).drop_inbox();
  return false;
}

void TaskScheduler::store_inbox() {
  const Worker& worker = NodeAccess::worker(node_);
  for (const auto [entry, at] : worker.inbox()) {
    const Port port{at - NodeAccess::state(node_).first_port()};
    if (entry.header().is_from_task()) {
      const std::uint32_t offset = mail_.next_offset();
      Word* const words = mail_.append(port, entry.header(), entry.size());
      entry.copy_words(words);
      events_.push_back({words[0], port, offset});
    } else if (plan_.is_callers == nullptr || !plan_.is_callers(entry)) {
      node_.fail(fmt::format(
          "it is inside together, but the message on port {} was not sent by a task; if the "
          "neighbour has already left together, give together the option tree or rounds, so that "
          "all nodes leave in the same round, or run the next step in a call of together too",
          port_index(port)));
    }
  }
}

void TaskScheduler::store(const StoredMessage& message) {
  events_.push_back({message.words[0], message.port, mail_.next_offset()});
  mail_.push_back(message);
}

// The call ends only at the start of a task round. So if the last tasks of two nodes return in the
// same task round, both nodes leave in the same round.
bool TaskScheduler::step_with_clock() {
  const Round elapsed = node_.round() - begin_;
  if (elapsed < round_ * plan_.stretch) return true;
  round_ = elapsed / plan_.stretch + 1;
  if (elapsed % plan_.stretch != 0) return true;
  if (round_ > plan_.rounds || all_done()) return false;
  run_round();
  if (plan_.synchrony == Synchrony::rounds && queues_.rounds_needed() > plan_.stretch) {
    node_.fail(fmt::format(
        "in round {} of its tasks, a link has {} messages to carry, but the stretch is {}; raise "
        "the stretch",
        round_, queues_.rounds_needed(), plan_.stretch));
  }
  return true;
}

bool TaskScheduler::step_without_clock() {
  do {
    ++round_;
    run_round();
  } while (!events_.empty());
  return !all_done();
}

void TaskScheduler::drop_moved_timers() {
  while (!timers_.empty() && tasks_[timers_.top().second].timer != timers_.top().first) {
    timers_.pop();
  }
}

void TaskScheduler::run_round() {
  for (; !timers_.empty() && timers_.top().first <= round_; drop_moved_timers()) {
    events_.push_back({timers_.top().second});
    timers_.pop();
  }
  if (!events_.empty()) step_tasks();
  // The tasks have now started, so they can read the messages that came before this call.
  if (round_ != 1) return;
  if (const auto early = calls_.early_mail.extract(call_)) {
    for (const StoredMessage& message : early.mapped()) store(message);
  }
}

void TaskScheduler::step_tasks() {
  for (const Event& event : events_) tasks_.prefetch_slot(event.key);
  if (!std::ranges::is_sorted(events_)) std::ranges::sort(events_);
  for (const Event& event : events_) tasks_.prefetch_task(event.key);
  // A task gets one message per port and round. Further messages wait for the next round.
  NodeMessageList later;
  std::size_t kept = 1;
  for (const Event& event : std::span(events_).subspan(1)) {
    const Event& last = events_[kept - 1];
    if (last.key != event.key || last.port != event.port) {
      events_[kept++] = event;
    } else if (event.port != kNoPort) {
      later.push_back(mail_.at(event.offset));
    }
  }
  TaskScope scope(node_, has_clock(), nested_calls_);
  for (std::span<const Event> left(events_.data(), kept); !left.empty();) {
    const Word key = left.front().key;
    std::size_t own = 1;
    while (own < left.size() && left[own].key == key) ++own;
    step_task(scope, task_for(scope, key), round_, left.first(own));
    left = left.subspan(own);
  }
  events_.clear();
  mail_.clear();
  for (const StoredMessage& message : later) store(message);
  drop_moved_timers();
}

// A new task first runs until it waits for mail, as if it had started in the previous round.
TaskState& TaskScheduler::task_for(TaskScope& scope, Word key) {
  const std::size_t known = tasks_.size();
  TaskState& task = tasks_[key];
  if (tasks_.size() == known) return task;
  if (plan_.count && tasks_.size() > *plan_.count) {
    scope.begin_step(key, round_, kNever);
    node_.fail(fmt::format(
        "it got messages for more tasks than the {} that it expects; give all nodes the same keys, "
        "or give together the option tree, rounds or count",
        *plan_.count));
  }
  step_task(scope, task, round_ - 1, {});
  if (plan_.synchrony == Synchrony::rounds && Worker::current->has_sent_anything()) {
    violation::fail(
        "the task was started by a message, but it sent before it waited for that message; begin "
        "the task with next_mail, or list its key so that it starts in round 1");
  }
  return task;
}

void TaskScheduler::step_task(TaskScope& scope, TaskState& task, Round round,
                              std::span<const Event> events) {
  if (task.returned || (task.dozing && task.timer > round)) return;
  const bool is_due = task.timer <= round || !task.runner;
  const Round timer_before = is_due || !has_clock() ? kNever : task.timer;
  scope.begin_step(task.key, round, timer_before);
  if (!task.dozing && !deliver(scope, task.key, events) && !is_due) return;
  if (!task.runner) task.runner.emplace(make_(task.key));
  const NodeState& state = NodeAccess::state(node_);
  const bool returned = state.halted || task.runner->step(node_);
  scope.end_step(queues_, call_);
  if (returned || state.halted) {
    task.runner.reset();
    task.returned = true;
    task.timer = kNever;
    ++returned_;
    return;
  }
  task.dozing = state.dozing;
  // Without a clock, the only timer is the wait for free links.
  task.timer = has_clock() || state.alarm == kNever ? state.alarm : round + 1;
  if (task.timer != timer_before && task.timer != kNever) timers_.emplace(task.timer, task.key);
}

// Returns whether the task has got any message.
bool TaskScheduler::deliver(TaskScope& scope, Word key, std::span<const Event> events) {
  bool any = false;
  for (const Event& event : events) {
    if (event.port == kNoPort) continue;
    const auto [port, header, words] = mail_.at(event.offset);
    const StoredMessage message{port, header.without_call(), words.subspan(1)};
    if (!message.header.is_from_task() || nested_calls_[key].admits(message.header)) {
      scope.deliver(message);
      any = true;
    } else {
      nested_calls_[key].set_aside(message);
    }
  }
  return any;
}

void TaskScheduler::set_timer() {
  const bool ends_next = returned_ == plan_.count;
  if (!has_clock()) {
    if (!queues_.empty() || !timers_.empty() || ends_next) node_.wake_when_links_free();
    return;
  }
  if (!queues_.empty()) return node_.wake_at(node_.round() + 1);
  Round next = timers_.empty() ? kNever : timers_.top().first;
  if (plan_.rounds != kNever) next = std::min(next, plan_.rounds + 1);
  if (!events_.empty() || ends_next) next = round_ + 1;
  if (next == kNever) return;
  // A round that would overflow is beyond the round limit in any case.
  Round offset = 0;
  const bool overflows = __builtin_mul_overflow(next - 1, plan_.stretch, &offset);
  node_.wake_at(overflows || offset >= kNever - begin_ ? kNever - 1 : begin_ + offset);
}

}  // namespace congest::detail
