#include <congest/experiments/sweep/worker.hpp>

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <map>
#include <memory>
#include <optional>
#include <tuple>

#include <congest/experiments/runs/instance_runner.hpp>
#include <congest/experiments/runs/output/units.hpp>
#include <congest/experiments/store/provenance.hpp>
#include <congest/experiments/sweep/audited_run.hpp>
#include <congest/support/output_file.hpp>
#include <congest/support/system/fork.hpp>
#include <congest/support/system/linux.hpp>

namespace congest::detail::experiments {
namespace {

bool receive_all(int socket, void* data, std::size_t size) {
  for (auto* next = static_cast<char*>(data); size > 0;) {
    const ssize_t received = read(socket, next, size);
    if (received < 0 && errno == EINTR) continue;
    if (received <= 0) return false;
    next += received;
    size -= received;
  }
  return true;
}

std::optional<std::string> receive_message(int socket) {
  FrameSize size = 0;
  if (!receive_all(socket, &size, sizeof size)) return std::nullopt;
  std::string message(size, '\0');
  if (!receive_all(socket, message.data(), size)) return std::nullopt;
  return message;
}

// A submission's output would hide the verdicts, and reading standard input would hang it.
void close_standard_streams() {
  const Descriptor nothing(open("/dev/null", O_RDWR));
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) dup2(nothing.get(), stream);
}

// Throws if the input file no longer has the content from which the runs' IDs were computed.
class InputCheck {
 public:
  explicit InputCheck(const Input& input) : file_(input.source.file), content_(input.content) {}

  void operator()() {
    if (file_.empty()) return;
    struct stat now{};
    const bool exists = stat(file_.c_str(), &now) == 0;
    const Stamp stamp{now.st_ino, now.st_size, now.st_mtim.tv_sec, now.st_mtim.tv_nsec};
    if ((!exists || stamp != hashed_) && hash_file(file_) != content_) {
      throw InputChangedError(file_ + ": the file changed during the sweep; start the sweep again");
    }
    hashed_ = stamp;
  }

 private:
  using Stamp = std::tuple<ino_t, off_t, time_t, std::int64_t>;

  std::string file_;
  std::uint64_t content_;
  Stamp hashed_;  // The file's state when it was last hashed.
};

// The size of the file cache, in nodes and edges. Under a memory limit there is no cache, since
// other runs' files would count towards a run's memory.
std::uint64_t room_for_files(const Spec& spec) {
  return spec.repetitions() > 1 && spec.memory_limit() == 0 ? 1'000'000 : 0;
}

// Keeps the last instance, since its other runs usually come next.
class TaskPerformer {
 public:
  explicit TaskPerformer(const Plan& plan) : plan_(plan) {}

  Reply answer(const Task& task) {
    const Deadline deadline = Deadline::after(plan_.spec().time_limit());
    const Request request = plan_.request(task.run);
    const RunNumber instance = task.run / plan_.runs_per_instance();
    if (!instance_runner_ || instance != instance_) {
      InputCheck& check =
          checks_.try_emplace(request.input.source.file, request.input).first->second;
      instance_runner_.emplace(request.input, std::ref(check), cache_);
      if (plan_.runs_per_instance() == 1 && task.consult_for.empty())
        instance_runner_->expect_no_other_run();
    }
    instance_ = instance;
    const bool consults = !task.consult_for.empty();
    if (!consults && request.run.audit) return answer_with_audit(task, request, deadline);
    const auto oracle_is_bundled = [&](RunNumber run) {
      return plan_.swept(run).oracle_is_bundled;
    };
    if (consults ? std::ranges::all_of(task.consult_for, oracle_is_bundled)
                 : plan_.swept(task.run).bundled) {
      return perform(task, request, deadline);
    }
    if (!consults) instance_runner_->preload(request);
    return answer_in_child(task, [&] { return perform(task, request, deadline); });
  }

 private:
  Reply perform(const Task& task, const Request& request, const Deadline& deadline) {
    Reply reply;
    for (const RunNumber run : task.consult_for) {
      reply.brackets.push_back(
          instance_runner_->consult(plan_.oracle(run), plan_.configured(run).algorithm->problem));
    }
    if (task.consult_for.empty()) {
      const Result result = instance_runner_->perform(
          request, task.bracket, {.threads = task.threads, .deadline = deadline});
      reply.ending = result.ending;
      reply.record = make_stored_record(plan_, request, task.run, result).to_json();
      // The engine reads the clock only now and then, so a short run may end late unnoticed.
      if (result.ending.ok() && request.run.algorithm->is_protocol() && deadline.passed()) {
        reply = reply_in_place_of(
            task, plan_,
            {ErrorKind::time_limit,
             fmt::format("ended after the time limit of {} s", plan_.spec().time_limit())});
      }
    }
    reply.notes = instance_runner_->take_notes();
    std::fflush(stdout);
    return reply;
  }

  // The pool's time limit includes the audit, so the limit on the run itself is enforced here.
  Reply answer_with_audit(const Task& task, const Request& request, const Deadline& deadline) {
    const double limit = plan_.spec().time_limit();
    instance_runner_->preload(request);
    Reply reply = answer_in_child(
        task, [&] { return perform(task, request, deadline); },
        Deadline::after(seconds_before_kill(limit)));
    if (!reply.ending.ok()) return reply;
    return answer_in_child(task,
                           [&] { return with_audit(reply, request, *instance_runner_, limit); });
  }

  // The pool watches the task's time, but sees only this process's memory, and not the child's.
  Reply answer_in_child(const Task& task, const std::function<Reply()>& work,
                        const Deadline& kill_time = {}) {
    Child child = start_child(inherited_bytes_, [&](int socket) {
      if (plan_.configured(task.run).algorithm->import_source) close_standard_streams();
      send_message(socket, encode(Replies{work()}));
    });
    const Descriptor socket(child.socket);
    child.limits = limits_for(task, plan_);
    child.limits.kill_time = kill_time;
    pollfd entry{child.socket, POLLIN, 0};
    while (!child.stopped_for && poll(&entry, 1, kMillisecondsBetweenWatches) <= 0) {
      child.enforce_limits();
    }
    const auto reply = child.stopped_for ? std::nullopt : receive_message(child.socket);
    const Ending ending = child.await_end();
    instance_runner_->take_notes();  // The child's reply already has these notes.
    return reply ? std::move(decode_replies(*reply).at(0)) : reply_in_place_of(task, plan_, ending);
  }

  const Plan& plan_;
  // A child's resident memory includes what it shares with its parent.
  std::uint64_t inherited_bytes_ = private_memory(getpid());
  std::shared_ptr<InputCache> cache_ = std::make_shared<InputCache>(room_for_files(plan_.spec()));
  std::map<std::string, InputCheck> checks_;  // By file.
  RunNumber instance_ = 0;
  std::optional<InstanceRunner> instance_runner_;
};

}  // namespace

bool send_message(int socket, const std::string& message) {
  const FrameSize size = message.size();
  return send_all(socket, std::string(reinterpret_cast<const char*>(&size), sizeof size) + message);
}

Child start_child(std::uint64_t inherited_bytes, const std::function<void(int socket)>& work) {
  const pid_t parent = getpid();
  std::fflush(nullptr);
  std::array<int, 2> ends{};
  const bool connected = socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) == 0;
  const pid_t process = connected ? fork_process() : -1;
  if (process < 0) {
    throw RunError(
        fmt::format("cannot start a worker: {}; try fewer --jobs", std::strerror(errno)));
  }
  close(ends[process == 0 ? 0 : 1]);
  if (process != 0) return {process, ends[0], inherited_bytes};
  // Only the parent acts on Ctrl-C, so that no interrupted run is recorded as a crash.
  for (const int signal : kStopSignals) std::signal(signal, SIG_IGN);
  die_with_parent(parent);
  // Nothing may return or unwind into the stack that this process shares with its parent.
  try {
    work(ends[1]);
  } catch (...) {
    std::fprintf(stderr, "congest: %s\n", ending_of_exception().error.c_str());
    _exit(1);
  }
  _exit(0);
}

void Child::enforce_limits() {
  if (limits.kill_time.passed()) {
    stopped_for = {ErrorKind::time_limit,
                   fmt::format("stopped at the time limit of {} s", limits.seconds)};
  } else if (limits.bytes != 0 && private_memory(process) > limits.bytes + inherited_bytes) {
    stopped_for = {ErrorKind::memory_limit,
                   "stopped at the memory limit of " + bytes_text(limits.bytes)};
  }
  if (stopped_for) kill(process, SIGKILL);
}

Ending Child::await_end() {
  int status = 0;
  while (waitpid(process, &status, 0) < 0 && errno == EINTR) continue;
  process = 0;
  if (stopped_for) return *stopped_for;
  if (!WIFSIGNALED(status)) {
    return {ErrorKind::failed,
            fmt::format("the run crashed: its process exited with status {}", WEXITSTATUS(status))};
  }
  const int signal = WTERMSIG(status);
  return {signal == SIGKILL ? ErrorKind::memory_limit : ErrorKind::failed,
          fmt::format("the run crashed: signal {} ({}){}", signal, strsignal(signal),
                      signal == SIGKILL ? ", perhaps for lack of memory; try fewer --jobs" : "")};
}

void answer_messages(int socket, const std::function<std::string(const std::string&)>& answer) {
  while (const std::optional<std::string> message = receive_message(socket)) {
    if (!send_message(socket, answer(*message))) return;
  }
}

void serve_tasks(const Plan& plan, int socket) {
  TaskPerformer performer(plan);
  answer_messages(socket, [&](const std::string& batch) {
    Replies replies;
    for (const Task& task : decode_batch(batch)) {
      const double start = seconds_awake();
      replies.push_back(performer.answer(task));
      replies.back().seconds = seconds_awake() - start;
    }
    return encode(std::move(replies));
  });
}

}  // namespace congest::detail::experiments
