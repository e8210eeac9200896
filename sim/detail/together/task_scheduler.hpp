// One node's work in a call of together(). It starts the tasks, sorts their mail by key, steps the
// tasks that have mail or a timer in each of their rounds, and sends the messages that they queue.

#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <queue>
#include <span>
#include <utility>

#include <congest/sim/detail/together/task_scope.hpp>
#include <congest/sim/detail/together/task_table.hpp>

namespace congest::detail {

using MakeTask = std::function<Task<>(Word key)>;

class TaskScheduler {
 public:
  // If it has neither `count` nor `rounds`, the caller must detect the end.
  struct Plan {
    Synchrony synchrony;
    Round stretch;
    std::optional<std::size_t> count;  // The call ends when this many tasks have returned.
    Round rounds;                      // The call ends after this many task rounds, or kNever.
    // Recognizes the caller's own messages, which the scheduler ignores. It may be null.
    bool (*is_callers)(Entry message);
  };

  // The tasks of `keys` start now. A task with any other key starts at its first message.
  TaskScheduler(Node& node, std::span<const Word> keys, const Plan& plan, MakeTask make);
  TaskScheduler(const TaskScheduler&) = delete;
  TaskScheduler& operator=(const TaskScheduler&) = delete;
  ~TaskScheduler() { calls_.inside = false; }

  // The number of this call of together(), counting from 1.
  [[nodiscard]] Word call() const { return call_; }

  // Call it at once, and whenever the node wakes. It sets the timer. Returns false at the end.
  bool step();

 private:
  // A reason to step a task: a message, or the task's start or timer, for which port is kNoPort.
  struct Event {
    Word key;
    Port port = kNoPort;
    std::uint32_t offset = 0;  // In mail_, so it gives the order of arrival.

    auto operator<=>(const Event&) const = default;
  };
  using Timer = std::pair<Round, Word>;

  [[nodiscard]] bool has_clock() const { return plan_.synchrony != Synchrony::none; }
  [[nodiscard]] bool all_done() const { return returned_ == plan_.count && queues_.empty(); }
  void store_inbox();
  void store(const StoredMessage& message);
  bool step_with_clock();
  bool step_without_clock();
  void drop_moved_timers();
  void run_round();
  void step_tasks();
  TaskState& task_for(TaskScope& scope, Word key);
  void step_task(TaskScope& scope, TaskState& task, Round round, std::span<const Event> events);
  bool deliver(TaskScope& scope, Word key, std::span<const Event> events);
  void set_timer();

  Node& node_;
  Plan plan_;
  Round round_ = 0;  // The tasks' round.
  Round begin_;      // The node's round in which the tasks' first round begins.
  std::size_t returned_ = 0;
  NodeVector<Event> events_;
  NodeMessageList mail_;  // Each message has its task's key as the first word.
  // A timer that was moved leaves its old entry behind.
  std::priority_queue<Timer, NodeVector<Timer>, std::greater<>> timers_;
  LinkQueues queues_;
  TaskCalls& calls_;
  Word call_;
  Node::PhaseHold phase_;  // The queues mix the tasks' messages, so all tasks share one phase.
  MakeTask make_;
  std::map<Word, TaskCalls> nested_calls_;  // It must outlive the tasks.
  TaskTable tasks_;
};

}  // namespace congest::detail
