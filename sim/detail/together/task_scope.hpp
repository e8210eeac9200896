// A StepScope for tasks that share the links. A task reads its mail from a private log, and the
// worker's outbox writes the task's messages to that log, and not to the links. So every check of
// the model applies to a task, and a run without tasks pays nothing.

#pragma once

#include <map>
#include <tuple>

#include <congest/sim/detail/together/link_queues.hpp>
#include <congest/sim/detail/together/step_scope.hpp>
#include <congest/sim/detail/together/task_calls.hpp>

namespace congest::detail {

class TaskScope {
 public:
  // `nested_calls` gets an entry, by key, for each task that itself calls together().
  TaskScope(Node& node, bool with_clock, std::map<Word, TaskCalls>& nested_calls);
  TaskScope(const TaskScope&) = delete;
  TaskScope& operator=(const TaskScope&) = delete;
  ~TaskScope();

  // The calls of the task that is running, or the node's own calls outside any task.
  static TaskCalls& calls_of(Node& node);

  // Begins a step of a task, with the task's own round and timer, and an empty inbox.
  void begin_step(Word key, Round round, Round timer);
  // Adds a message to the inbox, in port order. Its words must stay valid until the step ends.
  void deliver(const StoredMessage& message);
  // Moves the messages that the task has sent into the queues, marked with the call's number.
  void end_step(LinkQueues& queues, Word call);

 private:
  // The members of an Outbox that the tasks change.
  static auto changed_members(Outbox& x) {
    return std::tie(x.opposite_, x.most_words_, x.bandwidth_, x.departing_, x.next_cell_,
                    x.chunk_end_, x.next_due_, x.spill_, x.fingerprint_, x.payload_bits_);
  }
  using SavedMembers = std::tuple<const Position*, std::size_t, std::size_t, RoundMail, Slot, Slot,
                                  Position*, Spill*, std::uint64_t, std::uint64_t>;

  StepScope step_;
  const NodeState& state_;
  Worker& worker_;
  TaskBuffers& buffers_;
  Word key_ = 0;
  Slot log_used_ = 0;
  std::size_t inbox_size_ = 0;

  // The node's own values, which the destructor restores.
  SavedMembers outbox_;
  PortSet used_ports_;
  const Word* outer_key_;
  Slot* node_slots_;
};

}  // namespace congest::detail
