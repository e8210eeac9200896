// The time and memory that a solver may use. Solvers make decisions by counted steps and never by
// the clock, so a run that ends before its deadline is reproducible.

#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include <congest/oracles/solver.hpp>
#include <congest/support/error.hpp>
#include <congest/support/system/memory.hpp>

namespace congest::detail {

// A step is about the work of looking at one arc.
using Steps = std::uint64_t;
using Bytes = std::uint64_t;
inline constexpr Steps kAnySteps = std::numeric_limits<Steps>::max();

// Thrown at a limit, and caught by the code that has the best solution and bound.
struct LimitReached : std::runtime_error {
  explicit LimitReached(StopReason why) : std::runtime_error(stop_reason_name(why)), reason(why) {}
  StopReason reason;
};
struct OutOfTime : LimitReached {
  OutOfTime() : LimitReached(StopReason::time_limit) {}
};
struct OutOfMemory : LimitReached {
  OutOfMemory() : LimitReached(StopReason::memory_limit) {}
};

// Records why the solver ended without a proof, as `details.stopped_by`.
inline void note_stop(Solution& solution, StopReason reason) {
  solution.stopped_by = reason;
  solution.details.emplace_back("stopped_by", Detail{stop_reason_name(reason)});
}

// The bound on cost / optimum that a proven lower bound gives.
inline std::optional<double> proven_ratio(Weight cost, Weight lower_bound) {
  if (cost <= lower_bound) return 1;
  if (lower_bound == 0) return std::nullopt;
  return static_cast<double>(cost) / static_cast<double>(lower_bound);
}

// Throws the error for a limit that was reached before any solution was found.
[[noreturn]] inline void give_up(const LimitReached& limit, const std::string& solver,
                                 const std::string& goal) {
  const std::string rest = " limit before " + goal + "; raise the limit";
  if (limit.reason == StopReason::memory_limit) {
    throw MemoryLimitError(solver + " reached its memory" + rest);
  }
  throw TimeoutError(solver + " reached its time" + rest);
}

// Estimates the memory for a first solution, at `each` bytes per node and edge. The first MiB is
// not counted, so that a small instance gets a solution under any limit.
inline Bytes first_solution_bytes(const Graph& graph, Bytes each) {
  const Bytes bytes = each * (Bytes{graph.node_count()} + graph.edge_count());
  return bytes - std::min(bytes, Bytes{1} << 20);
}

// Counts a solver's work and memory, and throws LimitReached when either runs out.
class Budget {
 public:
  Budget() = default;  // Has no limits.
  // A tenth of the memory is reserved for the allocator's own overhead.
  explicit Budget(const SolverOptions& options)
      : deadline_(options.deadline), free_(std::min(options.memory_limit, available_memory())) {
    memory_limit_ = free_ -= free_ / 10;
  }

  // Counts work, and calls check() now and then.
  void spend(Steps steps = 1) {
    spent_ += steps;
    if (spent_ < next_check_) return;
    next_check_ = std::min(spent_ + kStepsPerCheck, last_step_);
    check();
  }

  // Throws if no steps or no time are left. It stops early enough to free the memory before the
  // deadline.
  void check() const {
    if (spent_ >= last_step_) throw LimitReached(StopReason::work);
    const double unwinding = static_cast<double>(memory_limit_ - free_) * kSecondsToFreeByte;
    if (deadline_.seconds_left() <= unwinding) throw OutOfTime();
  }

  // Throws OutOfMemory if that much is not free.
  void require(Bytes bytes) const {
    if (bytes > free_) throw OutOfMemory();
  }

  [[nodiscard]] Steps spent() const { return spent_; }
  [[nodiscard]] Bytes free_memory() const { return free_; }
  [[nodiscard]] const Deadline& deadline() const { return deadline_; }

 private:
  friend class Lease;
  friend class StepLimit;
  friend class TimeShare;
  static constexpr Steps kStepsPerCheck = 4096;
  static constexpr double kSecondsToFreeByte = 5e-11;

  Deadline deadline_;
  Bytes free_ = std::numeric_limits<Bytes>::max();
  Bytes memory_limit_ = std::numeric_limits<Bytes>::max();
  Steps spent_ = 0;
  Steps next_check_ = kStepsPerCheck;
  Steps last_step_ = kAnySteps;
};

// While this object exists, the budget ends after the given number of further steps.
class StepLimit {
 public:
  StepLimit(Budget& budget, Steps steps) : budget_(budget), outer_(budget.last_step_) {
    if (outer_ > budget.spent_ && steps < outer_ - budget.spent_) {
      budget.last_step_ = budget.spent_ + steps;
    }
    budget.next_check_ = 0;
  }
  StepLimit(const StepLimit&) = delete;
  StepLimit& operator=(const StepLimit&) = delete;
  ~StepLimit() { budget_.last_step_ = outer_; }

 private:
  Budget& budget_;
  Steps outer_;
};

// While this object exists, the budget ends after the given share of the remaining time.
class TimeShare {
 public:
  TimeShare(Budget& budget, double share)
      : budget_(budget), outer_(std::exchange(budget.deadline_, budget.deadline_.part(share))) {}
  TimeShare(const TimeShare&) = delete;
  TimeShare& operator=(const TimeShare&) = delete;
  ~TimeShare() { budget_.deadline_ = outer_; }

 private:
  Budget& budget_;
  Deadline outer_;
};

// Counts memory against the limit until this object is destroyed.
class Lease {
 public:
  explicit Lease(Budget& budget, Bytes bytes = 0) : budget_(budget) { take(bytes); }
  Lease(const Lease&) = delete;
  Lease& operator=(const Lease&) = delete;
  ~Lease() { budget_.free_ += held_; }

  // Throws OutOfMemory if that much is not free.
  void take(Bytes bytes) {
    budget_.require(bytes);
    budget_.free_ -= bytes;
    held_ += bytes;
  }

  void give_back(Bytes bytes) {
    budget_.free_ += bytes;
    held_ -= bytes;
  }

  // Reserves space for `more` items. The old and the new array both count during the copy.
  template <class Item>
  void make_room(std::vector<Item>& items, std::size_t more = 1) {
    const std::size_t old = items.capacity();
    if (items.size() + more <= old) return;
    const std::size_t wanted = items.size() + more + old / 2;
    take(wanted * sizeof(Item));
    items.reserve(wanted);
    give_back(old * sizeof(Item));
  }

  [[nodiscard]] Bytes held() const { return held_; }

 private:
  Budget& budget_;
  Bytes held_ = 0;
};

}  // namespace congest::detail
