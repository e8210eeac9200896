#include <congest/sim/detail/audits/transcript.hpp>

#include <fmt/format.h>
#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <exception>
#include <system_error>

#include <congest/sim/crashes.hpp>
#include <congest/support/error.hpp>
#include <congest/support/system/fork.hpp>
#include <congest/support/system/linux.hpp>

namespace congest::detail {
namespace {

constexpr int kMillisecondsBetweenClocks = 20;

// Sends the transcript if `copy` is fwrite, and receives it if `copy` is fread. Closes the pipe.
bool transfer(Transcript& transcript, std::FILE* pipe, const auto& copy) {
  const auto copy_list = [&](auto& items) {
    std::size_t count = items.size();
    if (copy(&count, sizeof count, 1, pipe) != 1) return false;
    items.resize(count);
    return count == 0 || copy(items.data(), sizeof items[0], count, pipe) == count;
  };
  const bool whole = copy_list(transcript.steps) && copy_list(transcript.received) &&
                     copy_list(transcript.words) && copy_list(transcript.failure);
  return std::fclose(pipe) == 0 && whole;
}

[[noreturn]] void record_and_leave(const std::function<void(Transcript&)>& record, int descriptor) {
  // A crash is a finding of the audit, so the parent's signal handlers must not run.
  for (const int signal : {SIGABRT, SIGFPE, SIGILL, SIGSEGV}) std::signal(signal, SIG_DFL);
  name_crashing_nodes();
  Transcript transcript;
  try {
    record(transcript);
  } catch (const std::exception& error) {
    transcript.failure = error.what();
  } catch (...) {
    transcript.failure = "it threw something that is not an exception";
  }
  std::FILE* pipe = fdopen(descriptor, "w");
  _exit(pipe != nullptr && transfer(transcript, pipe, std::fwrite) ? 0 : 1);
}

}  // namespace

Transcript record_in_child(const std::function<void(Transcript&)>& record, Deadline deadline,
                           double most_seconds) {
  const Deadline own_end = Deadline::after(most_seconds);
  const pid_t parent = getpid();
  std::array<int, 2> ends{};
  const pid_t child = pipe(ends.data()) == 0 ? fork_process() : -1;
  if (child < 0) throw std::system_error(errno, std::generic_category(), "cannot start an audit");
  close(ends[child == 0 ? 0 : 1]);
  if (child == 0) {
    die_with_parent(parent);
    record_and_leave(record, ends[1]);
  }

  // The child writes nothing until its run is over.
  for (pollfd reply{ends[0], POLLIN, 0};
       poll(&reply, 1, kMillisecondsBetweenClocks) <= 0 || deadline.passed();) {
    if (!deadline.passed() && !own_end.passed()) continue;
    kill(child, SIGKILL);
    waitpid(child, nullptr, 0);
    close(ends[0]);
    if (deadline.passed())
      throw TimeoutError("the time limit was reached before the audit was done");
    return {.failure = fmt::format("it has not ended after {:.2g} s", most_seconds),
            .crashed = true};
  }
  Transcript transcript;
  std::FILE* pipe = fdopen(ends[0], "r");
  if (pipe == nullptr)
    throw std::system_error(errno, std::generic_category(), "cannot read a pipe");
  const bool whole = transfer(transcript, pipe, std::fread);
  waitpid(child, nullptr, 0);
  if (!whole) transcript = {.failure = "the protocol crashed", .crashed = true};
  return transcript;
}

}  // namespace congest::detail
