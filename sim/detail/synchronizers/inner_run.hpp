// The run of the protocol itself, inside a synchronizer. Each node of the protocol (an inner node)
// belongs to one node of the synchronizer (its outer node). Only the outer node steps the inner
// node, gives it its mail and sends its messages.

#pragma once

#include <atomic>
#include <cstdint>
#include <span>
#include <vector>

#include <congest/sim/detail/rounds/engine.hpp>
#include <congest/sim/detail/synchronizers/channels.hpp>

namespace congest::detail {

class InnerRun {
 public:
  InnerRun(const Settings& settings, const ProtocolFactory& factory);

  // Runs the inner node's round `pulse` on the messages that were sent to it in the previous pulse.
  // Returns the payloads that it sends, in port order. They are valid until the thread's next call.
  const MessageList& run_pulse(Node& outer_node, Round pulse, const MessageList& mail);
  // Prefetches the memory that a pulse reads in both engines.
  void prefetch_pulse(const Node& outer_node) const;
  [[nodiscard]] bool has_halted(Node& outer_node) const;
  // Counts messages as no longer in transit. Call it for those that a halted inner node misses.
  void drop(std::int64_t messages) { threads_[Worker::current->thread()].pending -= messages; }
  void drop(const MessageList& mail) {
    for (auto message = mail.begin(); message != MessageList::end(); ++message) drop(1);
  }

  // Bookkeeping, which no outer node reads.

  // Whether no inner node has a timer, and no payload is on its way.
  [[nodiscard]] bool silent() const;
  // The latest pulse in which an inner node ran, and the latest that an outer node has begun.
  [[nodiscard]] Round latest_step() const { return latest_step_; }
  [[nodiscard]] Round latest_pulse() const { return latest_pulse_; }
  [[nodiscard]] Engine& engine() { return engine_; }

 private:
  struct alignas(128) ThreadPart {
    std::int64_t pending = 0;  // This thread's share of the timers and the payloads in transit.
    MessageList sent;
  };

  Round outer_round_ = 0;  // Kept only for an observer.
  Engine engine_;
  const Position* identity_;
  std::vector<ThreadPart> threads_;
  std::atomic<Round> latest_step_ = 0;
  std::atomic<Round> latest_pulse_ = 0;
};

}  // namespace congest::detail
