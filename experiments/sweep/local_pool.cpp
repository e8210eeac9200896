#include <congest/experiments/sweep/local_pool.hpp>

#include <unistd.h>

#include <boost/asio/io_context.hpp>
#include <boost/asio/posix/stream_descriptor.hpp>
#include <boost/asio/read.hpp>
#include <boost/asio/signal_set.hpp>
#include <boost/asio/steady_timer.hpp>
#include <chrono>
#include <cmath>
#include <csignal>
#include <deque>

#include <congest/experiments/sweep/worker.hpp>
#include <congest/support/system/linux.hpp>

namespace congest::detail::experiments {
namespace {

namespace asio = boost::asio;
using AsioError = boost::system::error_code;

// What the process that holds a pool does, and what its children are.
enum class Role {
  sweep,    // Its children are workers, and it catches the stop signals.
  spawner,  // Its children are workers.
  rank,     // Its children are spawners, all started at once.
};

void serve_as_spawner(const Plan& plan, int socket);

class LocalPool : public WorkerPool {
 public:
  LocalPool(const Plan& plan, std::size_t workers, Role role) : plan_(plan), role_(role) {
    for (std::size_t i = 0; i < workers; ++i) workers_.emplace_back(events_, i);
    for (const int signal : kStopSignals) {
      // Under nohup, SIGHUP is ignored and must stay so.
      struct sigaction current{};
      sigaction(signal, nullptr, &current);
      if (role == Role::sweep && (signal != SIGHUP || current.sa_handler != SIG_IGN))
        signals_.add(signal);
    }
    signals_.async_wait([this](const AsioError& error, int signal) {
      if (!error) stop_signal_ = signal;
    });
    if (role == Role::rank) {
      for (Worker& worker : workers_) start_process(worker);
    } else if (plan.spec().memory_limit() != 0 || std::isfinite(plan.spec().time_limit())) {
      watch_limits();
    }
  }

  LocalPool(const LocalPool&) = delete;
  LocalPool& operator=(const LocalPool&) = delete;
  ~LocalPool() override {
    for (Worker& worker : workers_) end_process(worker);
  }

  [[nodiscard]] std::size_t size() const override { return workers_.size(); }
  [[nodiscard]] int stop_signal() const override { return stop_signal_; }

  void start(std::size_t index, const Batch& batch) override {
    Worker& worker = workers_[index];
    worker.batch = batch;
    // A worker that died while idle is replaced, and its next task does not count as crashed.
    const auto deliver = [&] { return send_message(worker.child.socket, encode(batch)); };
    if (worker.child.process == 0 || !deliver()) {
      if (role_ == Role::rank) throw lost_spawner();
      end_process(worker);
      start_process(worker);
      deliver();
    }
    worker.child.limits = limits_for(batch.front(), plan_);
    await_reply(worker);
  }

  std::optional<Completion> wait(double seconds) override {
    const auto end =
        std::chrono::steady_clock::now() + std::chrono::microseconds(std::llround(seconds * 1e6));
    events_.poll();
    while (completions_.empty() && stop_signal_ == 0 && events_.run_one_until(end) != 0) continue;
    if (completions_.empty()) return std::nullopt;
    Completion completion = std::move(completions_.front());
    completions_.pop_front();
    return completion;
  }

 private:
  struct Worker {
    Worker(asio::io_context& events, std::size_t number) : index(number), socket(events) {}

    std::size_t index;
    asio::posix::stream_descriptor socket;
    Child child;
    Batch batch;
    FrameSize reply_size = 0;
    std::string reply;
  };

  static RunError lost_spawner() {
    return RunError(
        "a process that starts the workers has died; give the same command again to continue");
  }

  void start_process(Worker& worker) {
    worker.child = start_child(private_memory(getpid()), [&](int socket) {
      role_ == Role::rank ? serve_as_spawner(plan_, socket) : serve_tasks(plan_, socket);
    });
    worker.socket.assign(worker.child.socket);
  }

  // Returns the ending of its task, in case it did not reply.
  static Ending end_process(Worker& worker) {
    if (worker.child.process == 0) return {};
    kill(worker.child.process, SIGKILL);
    close(worker.socket.release());
    return worker.child.await_end();
  }

  void await_reply(Worker& worker) {
    const auto on_body = [this, &worker](const AsioError& error, std::size_t /*size*/) {
      complete(worker, !error);
    };
    const auto on_size = [this, &worker, on_body](const AsioError& error, std::size_t /*size*/) {
      if (error) return complete(worker, false);
      worker.reply.resize(worker.reply_size);
      asio::async_read(worker.socket, asio::buffer(worker.reply), on_body);
    };
    asio::async_read(worker.socket, asio::buffer(&worker.reply_size, sizeof(FrameSize)), on_size);
  }

  void complete(Worker& worker, bool replied) {
    if (!replied && role_ == Role::rank) throw lost_spawner();
    const Ending ending = !replied || worker.child.stopped_for ? end_process(worker) : Ending{};
    Replies replies = replied ? decode_replies(std::exchange(worker.reply, {})) : Replies();
    if (!replied && worker.batch.size() == 1) {
      replies.push_back(reply_in_place_of(worker.batch.front(), plan_, ending));
    }
    completions_.push_back({worker.index, std::move(replies)});
    worker.batch.clear();
  }

  void watch_limits() {
    for (Worker& worker : workers_) {
      if (!worker.batch.empty() && !worker.child.stopped_for) worker.child.enforce_limits();
    }
    watch_.expires_after(std::chrono::milliseconds(kMillisecondsBetweenWatches));
    watch_.async_wait([this](const AsioError& error) {
      if (!error) watch_limits();
    });
  }

  const Plan& plan_;
  Role role_;
  asio::io_context events_{1};
  asio::signal_set signals_{events_};
  asio::steady_timer watch_{events_};
  std::deque<Worker> workers_;
  std::deque<Completion> completions_;
  int stop_signal_ = 0;
};

void serve_as_spawner(const Plan& plan, int socket) {
  LocalPool pool(plan, 1, Role::spawner);
  answer_messages(socket, [&](const std::string& batch) {
    pool.start(0, decode_batch(batch));
    for (;;) {
      if (auto completion = pool.wait(60)) return encode(std::move(completion->replies));
    }
  });
}

}  // namespace

std::unique_ptr<WorkerPool> make_local_pool(const Plan& plan, std::size_t workers) {
  return std::make_unique<LocalPool>(plan, workers, Role::sweep);
}

std::unique_ptr<WorkerPool> make_spawned_pool(const Plan& plan, std::size_t workers) {
  return std::make_unique<LocalPool>(plan, workers, Role::rank);
}

}  // namespace congest::detail::experiments
