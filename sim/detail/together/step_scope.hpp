// Lets a node run a task within its own step. While the scope lives, the Node shows the task's
// clock, timer and inbox, and halting or dozing affects only the task. Sending is not affected.
// After a step, the node's state says how the task waits.

#pragma once

#include <cstdint>
#include <utility>

#include <congest/sim/node.hpp>

namespace congest::detail {

class StepScope {
 public:
  // A task without a clock must follow the rules of Synchrony::none.
  StepScope(Node& node, bool with_clock)
      : state_(NodeAccess::state(node)),
        worker_(NodeAccess::worker(node)),
        clock_(worker_.timers_after_),
        timer_(state_.alarm),
        inbox_(worker_.inbox_),
        newly_halted_(worker_.newly_halted_),
        asynchronous_(std::exchange(worker_.view_.asynchronous, !with_clock)),
        in_task_(std::exchange(worker_.in_task_, true)) {}
  StepScope(const StepScope&) = delete;
  StepScope& operator=(const StepScope&) = delete;
  ~StepScope() {
    worker_.view_.asynchronous = asynchronous_;
    begin(clock_, timer_);
    worker_.inbox_ = inbox_;
    worker_.newly_halted_ = newly_halted_;
    worker_.in_task_ = in_task_;
  }

  // Begins a step of a task, with the task's own round and timer, and an empty inbox.
  void begin(Round round, Round timer) {
    worker_.timers_after_ = worker_.view_.asynchronous ? kNever - 1 : round;
    worker_.inbox_ = {};
    state_.worker = &worker_;
    state_.alarm = timer;
    state_.halted = state_.dozing = false;
  }
  // Sets the task's inbox. The items must stay valid until the step ends.
  void show_inbox(InboxItems inbox) { worker_.inbox_ = inbox; }

 private:
  NodeState& state_;
  Worker& worker_;

  // The node's own values, which the destructor restores.
  Round clock_;
  Round timer_;
  InboxItems inbox_;
  std::uint32_t newly_halted_;
  bool asynchronous_;
  bool in_task_;
};

}  // namespace congest::detail
