// Worker processes: how they start, receive tasks and reply.

#pragma once

#include <sys/types.h>

#include <cstdint>
#include <functional>
#include <string>

#include <congest/experiments/specs/plan.hpp>

namespace congest::detail::experiments {

// A message on a worker's socket is its size, then its bytes.
using FrameSize = std::uint64_t;
// False if the other end is closed.
bool send_message(int socket, const std::string& message);

struct Child {
  pid_t process;
  int socket;
};

// Forks a process that does `work` with the other end of the socket. The process ends after the
// work or when its parent ends, and it ignores Ctrl-C. Throws RunError.
Child start_child(const std::function<void(int socket)>& work);
// Returns the wait status.
int await_child(pid_t process);

// Sends back the answer to each message, until the socket closes.
void answer_messages(int socket, const std::function<std::string(const std::string&)>& answer);

// Answers tasks. A user's algorithm runs in a child process, which shares the loaded instance but
// leaves no static variables behind.
void serve_tasks(const Plan& plan, int socket);

}  // namespace congest::detail::experiments
