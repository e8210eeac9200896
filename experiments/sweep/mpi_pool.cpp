#include <congest/experiments/sweep/mpi_pool.hpp>

#include <congest/support/error.hpp>

#ifndef CONGEST_WITH_MPI

namespace congest::detail::experiments {

bool built_with_mpi() { return false; }

std::unique_ptr<WorkerPool> make_mpi_pool(const std::function<const Plan&()>& /*read_plan*/,
                                          std::size_t /*workers*/, Notes& /*notes*/) {
  throw InputError("this congest was built without MPI",
                   "install libopenmpi-dev and build congest again, or use --shard");
}

}  // namespace congest::detail::experiments

#else

#include <fmt/format.h>
#include <mpi.h>

#include <algorithm>
#include <chrono>
#include <exception>
#include <list>
#include <numeric>
#include <string>
#include <thread>
#include <utility>
#include <vector>

#include <congest/experiments/records/fields.hpp>
#include <congest/experiments/sweep/local_pool.hpp>
#include <congest/support/system/linux.hpp>
#include <congest/support/words.hpp>

namespace congest::detail::experiments {
namespace {

enum class MessageTag : int { ready, failure, task, reply, stop, stopped };
// An MPI tag holds a MessageTag and a worker's number. MPI allows tags up to 32,767.
constexpr int kTagsPerWorker = 8;

struct MpiMessage {
  int rank;  // The other end.
  MessageTag tag;
  std::size_t worker = 0;  // Its number within the rank. In `ready`, the number of workers.
  std::string body{};
};

// Sends do not block, since two ranks that send to each other could otherwise deadlock.
struct PendingSend {
  std::string bytes;
  MPI_Request request;
};

std::list<PendingSend>& outbox() {
  static std::list<PendingSend> sends;
  return sends;
}

void post(MpiMessage message) {
  PendingSend& send = outbox().emplace_back(PendingSend{std::move(message.body), MPI_REQUEST_NULL});
  const int tag = static_cast<int>(message.worker) * kTagsPerWorker + static_cast<int>(message.tag);
  MPI_Isend(send.bytes.data(), static_cast<int>(send.bytes.size()), MPI_BYTE, message.rank, tag,
            MPI_COMM_WORLD, &send.request);
}

std::optional<MpiMessage> collect() {
  outbox().remove_if([](PendingSend& send) {
    int delivered = 0;
    MPI_Test(&send.request, &delivered, MPI_STATUS_IGNORE);
    return delivered != 0;
  });
  int arrived = 0;
  MPI_Status status;
  MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &arrived, &status);
  if (arrived == 0) return std::nullopt;
  int size = 0;
  MPI_Get_count(&status, MPI_BYTE, &size);
  MpiMessage message{status.MPI_SOURCE, static_cast<MessageTag>(status.MPI_TAG % kTagsPerWorker),
                     static_cast<std::size_t>(status.MPI_TAG / kTagsPerWorker),
                     std::string(size, '\0')};
  MPI_Recv(message.body.data(), size, MPI_BYTE, status.MPI_SOURCE, status.MPI_TAG, MPI_COMM_WORLD,
           MPI_STATUS_IGNORE);
  return message;
}

// MPI's blocking calls spin, which would take the core from the rank's worker. So ranks poll, with
// pauses that grow while no message arrives.
class Backoff {
 public:
  double next_pause() { return seconds_ = std::min(seconds_ * 1.3, 5e-3); }

 private:
  double seconds_ = 20e-6;
};

MpiMessage await_message() {
  for (Backoff backoff;;) {
    if (std::optional<MpiMessage> message = collect()) return std::move(*message);
    std::this_thread::sleep_for(std::chrono::duration<double>(backoff.next_pause()));
  }
}

[[noreturn]] void raise_failure(const MpiMessage& message) {
  const Ending ending = decode_replies(message.body).at(0).ending;
  const std::string error = fmt::format("MPI rank {}: {}", message.rank, ending.error);
  if (ending.kind == ErrorKind::refused) throw InputError(error, "");
  throw RunError(error);
}

// Empty if each worker has a core.
Notes binding_warning(const WorkerPool& pool) {
  if (pool.size() <= usable_cores()) return {};
  return {fmt::format(
      "an MPI rank has {} workers but is bound to {}; start it with 'mpirun --bind-to none' or "
      "'srun --cpus-per-task {}', or lower --jobs",
      pool.size(), counted(usable_cores(), "core"), pool.size())};
}

// MPI runs while this exists. At the end, rank 0 stops the other ranks.
struct MpiWorld {
  MpiWorld() {
    MPI_Init(nullptr, nullptr);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  }
  MpiWorld(const MpiWorld&) = delete;
  MpiWorld& operator=(const MpiWorld&) = delete;
  ~MpiWorld() {
    const int others = rank == 0 ? ranks - 1 : 0;
    for (int other = 1; other <= others; ++other) post({other, MessageTag::stop});
    for (int running = others; running > 0;) {
      if (await_message().tag == MessageTag::stopped) --running;
    }
    // These sends finish, since each receiver reads until it gets `stop` or `stopped`.
    for (PendingSend& send : outbox()) MPI_Wait(&send.request, MPI_STATUS_IGNORE);
    outbox().clear();
    MPI_Finalize();
  }

  int rank = 0;
  int ranks = 1;
};

class MpiPool : public WorkerPool {
 public:
  MpiPool(std::unique_ptr<MpiWorld> world, std::unique_ptr<WorkerPool> local,
          const std::string& plan_hash, Notes& notes)
      : world_(std::move(world)), local_(std::move(local)), first_worker_(world_->ranks + 1) {
    first_worker_[1] = local_->size();
    Notes warning = binding_warning(*local_);
    for (int others = 1; others < world_->ranks; ++others) {
      const MpiMessage message = await_message();
      if (message.tag == MessageTag::failure) raise_failure(message);
      const Reply ready = decode_replies(message.body).at(0);
      if (ready.record != plan_hash) {
        throw InputError(
            fmt::format("MPI rank {} finds other runs in the spec than rank 0", message.rank),
            "give all ranks the same program, spec and input files");
      }
      first_worker_[message.rank + 1] = message.worker;
      if (warning.empty()) warning = ready.notes;
    }
    notes.insert(notes.end(), warning.begin(), warning.end());
    std::partial_sum(first_worker_.begin(), first_worker_.end(), first_worker_.begin());
  }

  [[nodiscard]] std::size_t size() const override { return first_worker_.back(); }
  [[nodiscard]] int stop_signal() const override { return local_->stop_signal(); }

  void start(std::size_t worker, const Batch& batch) override {
    const auto rank = std::ranges::upper_bound(first_worker_, worker) - first_worker_.begin() - 1;
    if (rank == 0) return local_->start(worker, batch);
    post({static_cast<int>(rank), MessageTag::task, worker - first_worker_[rank], encode(batch)});
  }

  std::optional<Completion> wait(double seconds) override {
    const Deadline end = Deadline::after(seconds);
    // Local and remote workers take turns at being checked first, so that neither side starves.
    local_first_ = !local_first_;
    if (auto completion = local_first_ ? local_->wait(0) : std::nullopt) return completion;
    for (Backoff backoff; !end.passed();) {
      if (const std::optional<MpiMessage> message = collect()) {
        if (message->tag == MessageTag::failure) raise_failure(*message);
        return Completion{first_worker_[message->rank] + message->worker,
                          decode_replies(message->body)};
      }
      if (auto completion = local_->wait(backoff.next_pause())) return completion;
    }
    return std::nullopt;
  }

 private:
  std::unique_ptr<MpiWorld> world_;
  std::unique_ptr<WorkerPool> local_;
  std::vector<std::size_t> first_worker_;  // For each rank, followed by the total number.
  bool local_first_ = false;
};

// Passes tasks to the rank's workers and replies back, until rank 0 says stop.
void relay(WorkerPool& pool) {
  for (Backoff backoff;;) {
    if (const std::optional<MpiMessage> message = collect()) {
      if (message->tag == MessageTag::stop) return;
      pool.start(message->worker, decode_batch(message->body));
      backoff = {};
    } else if (auto completion = pool.wait(backoff.next_pause())) {
      post({0, MessageTag::reply, completion->worker, encode(std::move(completion->replies))});
      backoff = {};
    }
  }
}

}  // namespace

bool built_with_mpi() { return true; }

std::unique_ptr<WorkerPool> make_mpi_pool(const std::function<const Plan&()>& read_plan,
                                          std::size_t workers, Notes& notes) {
  std::unique_ptr<WorkerPool> local;
  std::string plan_hash;
  std::exception_ptr failure;  // It waits until MPI has started, since only rank 0 may report it.
  try {
    const Plan& plan = read_plan();
    plan_hash = hash_text(plan.hash());
    local = make_spawned_pool(plan, workers);
  } catch (...) {
    failure = std::current_exception();
  }
  auto world = std::make_unique<MpiWorld>();
  if (world->rank == 0) {
    if (failure) std::rethrow_exception(failure);
    return std::make_unique<MpiPool>(std::move(world), std::move(local), plan_hash, notes);
  }
  try {
    if (failure) std::rethrow_exception(failure);
    post({0, MessageTag::ready, workers,
          encode(Replies{{.record = plan_hash, .notes = binding_warning(*local)}})});
    relay(*local);
  } catch (...) {
    post({0, MessageTag::failure, 0, encode(Replies{{.ending = ending_of_exception()}})});
    while (await_message().tag != MessageTag::stop) continue;
  }
  post({0, MessageTag::stopped});
  return nullptr;
}

}  // namespace congest::detail::experiments

#endif
