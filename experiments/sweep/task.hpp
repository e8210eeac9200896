// What a sweep hands to its workers and gets back, over a socket or through MPI.

#pragma once

#include <array>
#include <cmath>
#include <csignal>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <congest/experiments/runs/result.hpp>
#include <congest/experiments/specs/plan.hpp>

namespace congest::detail::experiments {

inline constexpr std::array kStopSignals{SIGINT, SIGTERM, SIGHUP};

struct Task {
  RunNumber run = 0;
  // If not empty, the task asks the oracle about these runs, which share one instance.
  std::vector<RunNumber> consult_for{};
  std::optional<Bracket> bracket{};
  unsigned threads = 1;
};

struct Reply {
  Ending ending{};
  std::string record{};
  std::vector<std::optional<Bracket>> brackets{};  // One for each of `consult_for`.
  Notes notes{};
  double seconds = HUGE_VAL;  // The whole task's time. Infinite if the worker died.
};

// Quick runs go to a worker in a batch, since a message between processes costs as much as a quick
// run. Each task gets one reply. If the worker dies in a batch of several tasks, none gets a reply.
using Batch = std::vector<Task>;
using Replies = std::vector<Reply>;

// The encoding is valid only between machines of the same architecture.
std::string encode(Batch batch);
std::string encode(Replies replies);
Batch decode_batch(std::string_view bytes);
Replies decode_replies(std::string_view bytes);

// A protocol gets a little longer than its limit, so that it can stop by itself.
inline double seconds_before_kill(double time_limit) { return time_limit * 1.1 + 0.5; }

// The limits at which the process that does a task is killed. That process's parent watches them.
struct TaskLimits {
  double seconds = 0;       // The limit that the user set.
  Deadline kill_time{};     // Later, so that the task can stop by itself.
  std::uint64_t bytes = 0;  // 0 for none.
};
// For a task that starts now.
TaskLimits limits_for(const Task& task, const Plan& plan);

// The reply for a task whose worker died or was stopped.
Reply reply_in_place_of(const Task& task, const Plan& plan, const Ending& ending);

// Workers, numbered from 0, each of which does one batch at a time.
class WorkerPool {
 public:
  struct Completion {
    std::size_t worker;
    Replies replies;
  };

  virtual ~WorkerPool() = default;

  [[nodiscard]] virtual std::size_t size() const = 0;
  // Gives the batch to an idle worker.
  virtual void start(std::size_t worker, const Batch& batch) = 0;
  // Empty if no batch ends within the time, or if a signal comes first.
  virtual std::optional<Completion> wait(double seconds) = 0;
  // The signal that asks the sweep to stop, or 0.
  [[nodiscard]] virtual int stop_signal() const = 0;
};

}  // namespace congest::detail::experiments
