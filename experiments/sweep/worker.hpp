// Worker processes: how they start, receive tasks and reply.

#pragma once

#include <sys/types.h>

#include <cstdint>
#include <functional>
#include <string>

#include <congest/experiments/sweep/task.hpp>

namespace congest::detail::experiments {

// A message on a worker's socket is its size, then its bytes.
using FrameSize = std::uint64_t;
// False if the other end is closed.
bool send_message(int socket, const std::string& message);

inline constexpr int kMillisecondsBetweenWatches = 10;

// A forked process, and the limits of the task that it is doing.
struct Child {
  pid_t process = 0;
  int socket = -1;                    // The caller closes it.
  std::uint64_t inherited_bytes = 0;  // This much of its memory does not count.
  TaskLimits limits{};
  std::optional<Ending> stopped_for{};

  // Kills the process and sets `stopped_for`, if it has passed a limit.
  void enforce_limits();
  // Waits for the process to end. Returns the ending of its task, in case it did not reply.
  Ending await_end();
};

// Forks a process that does `work` with the other end of the socket. The process ends after the
// work or when its parent ends, and it ignores Ctrl-C. Throws RunError.
Child start_child(std::uint64_t inherited_bytes, const std::function<void(int socket)>& work);

// Sends back the answer to each message, until the socket closes.
void answer_messages(int socket, const std::function<std::string(const std::string&)>& answer);

// Answers tasks. A user's algorithm runs in a child process, which shares the loaded instance but
// leaves no static variables behind.
void serve_tasks(const Plan& plan, int socket);

}  // namespace congest::detail::experiments
