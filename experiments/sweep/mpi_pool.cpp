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
#include <string>
#include <thread>
#include <utility>
#include <vector>

#include <congest/experiments/sweep/local_pool.hpp>
#include <congest/support/system/linux.hpp>
#include <congest/support/words.hpp>

namespace congest::detail::experiments {
namespace {

enum class MessageTag : int { failure, task, reply, stop, stopped };
// An MPI tag holds a MessageTag and a worker's number. MPI allows tags up to 32,767.
constexpr int kTagsPerWorker = 8;

struct MpiMessage {
  int rank;  // The other end.
  MessageTag tag;
  std::size_t worker = 0;  // Its number within the rank.
  std::string body{};
};

// Sends do not block, since two ranks that send to each other could otherwise deadlock.
struct PendingSend {
  std::string bytes;
  MPI_Request request;
};

// What each rank tells rank 0 at the start.
struct RankSummary {
  std::uint64_t plan_hash = 0;
  std::uint64_t workers = 0;  // 0 if the rank has failed. It then sends a `failure`.
  std::uint64_t cores = usable_cores();
};

// MPI's blocking calls spin, which would take the core from the rank's worker. So ranks poll, with
// pauses that grow while no message arrives.
constexpr double kShortestPause = 20e-6;
double longer_pause(double seconds) { return std::min(seconds * 1.3, 5e-3); }

// MPI runs while this exists. At the end, rank 0 stops the other ranks.
class MpiWorld {
 public:
  explicit MpiWorld(const RankSummary& own) {
    MPI_Init(nullptr, nullptr);
    int rank = 0;
    int count = 1;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &count);
    if (rank == 0) ranks_.resize(count);
    MPI_Gather(&own, sizeof own, MPI_BYTE, ranks_.data(), sizeof own, MPI_BYTE, 0, MPI_COMM_WORLD);
  }
  MpiWorld(const MpiWorld&) = delete;
  MpiWorld& operator=(const MpiWorld&) = delete;
  ~MpiWorld() {
    for (int other = 1; other < std::ssize(ranks_); ++other) post({other, MessageTag::stop});
    for (int other = 1; other < std::ssize(ranks_); ++other) await(MessageTag::stopped);
    // These sends finish, since each receiver reads until it gets `stop` or `stopped`.
    for (PendingSend& send : outbox_) MPI_Wait(&send.request, MPI_STATUS_IGNORE);
    MPI_Finalize();
  }

  // Empty, except on rank 0.
  [[nodiscard]] const std::vector<RankSummary>& ranks() const { return ranks_; }

  void post(MpiMessage message) {
    PendingSend& send =
        outbox_.emplace_back(PendingSend{std::move(message.body), MPI_REQUEST_NULL});
    const int tag =
        static_cast<int>(message.worker) * kTagsPerWorker + static_cast<int>(message.tag);
    MPI_Isend(send.bytes.data(), static_cast<int>(send.bytes.size()), MPI_BYTE, message.rank, tag,
              MPI_COMM_WORLD, &send.request);
  }

  std::optional<MpiMessage> collect() {
    outbox_.remove_if([](PendingSend& send) {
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

  // Drops the messages that have other tags.
  MpiMessage await(MessageTag tag) {
    for (double pause = kShortestPause;; pause = longer_pause(pause)) {
      std::optional<MpiMessage> message = collect();
      if (message && message->tag == tag) return std::move(*message);
      if (!message) std::this_thread::sleep_for(std::chrono::duration<double>(pause));
    }
  }

 private:
  std::vector<RankSummary> ranks_;
  std::list<PendingSend> outbox_;
};

[[noreturn]] void raise_failure(const MpiMessage& message) {
  const Ending ending = decode_replies(message.body).at(0).ending;
  const std::string error = fmt::format("MPI rank {}: {}", message.rank, ending.error);
  if (ending.kind == ErrorKind::refused) throw InputError(error, "");
  throw RunError(error);
}

class MpiPool : public WorkerPool {
 public:
  MpiPool(std::unique_ptr<MpiWorld> world, std::unique_ptr<WorkerPool> local, Notes& notes)
      : world_(std::move(world)), local_(std::move(local)) {
    for (const auto& [plan_hash, workers, cores] : world_->ranks()) {
      if (workers == 0) raise_failure(world_->await(MessageTag::failure));
      if (plan_hash != world_->ranks().front().plan_hash) {
        throw InputError(fmt::format("MPI rank {} finds other runs in the spec than rank 0",
                                     first_worker_.size() - 1),
                         "give all ranks the same program, spec and input files");
      }
      first_worker_.push_back(first_worker_.back() + workers);
      if (workers <= cores) continue;
      notes.push_back(fmt::format(
          "an MPI rank has {} workers but is bound to {}; start it with 'mpirun --bind-to none' or "
          "'srun --cpus-per-task {}', or lower --jobs",
          workers, counted(cores, "core"), workers));
    }
  }

  [[nodiscard]] std::size_t size() const override { return first_worker_.back(); }
  [[nodiscard]] int stop_signal() const override { return local_->stop_signal(); }

  void start(std::size_t worker, const Batch& batch) override {
    const auto rank = std::ranges::upper_bound(first_worker_, worker) - first_worker_.begin() - 1;
    if (rank == 0) return local_->start(worker, batch);
    world_->post(
        {static_cast<int>(rank), MessageTag::task, worker - first_worker_[rank], encode(batch)});
  }

  std::optional<Completion> wait(double seconds) override {
    const Deadline end = Deadline::after(seconds);
    // Local and remote workers take turns at being checked first, so that neither side starves.
    local_first_ = !local_first_;
    if (auto completion = local_first_ ? local_->wait(0) : std::nullopt) return completion;
    for (double pause = kShortestPause; !end.passed(); pause = longer_pause(pause)) {
      if (const std::optional<MpiMessage> message = world_->collect()) {
        if (message->tag == MessageTag::failure) raise_failure(*message);
        return Completion{first_worker_[message->rank] + message->worker,
                          decode_replies(message->body)};
      }
      if (auto completion = local_->wait(pause)) return completion;
    }
    return std::nullopt;
  }

 private:
  std::unique_ptr<MpiWorld> world_;
  std::unique_ptr<WorkerPool> local_;
  std::vector<std::size_t> first_worker_{0};  // For each rank, followed by the total number.
  bool local_first_ = false;
};

// Passes tasks to the rank's workers and replies back, until rank 0 says stop.
void relay(MpiWorld& world, WorkerPool& pool) {
  for (double pause = kShortestPause;; pause = longer_pause(pause)) {
    if (const std::optional<MpiMessage> message = world.collect()) {
      if (message->tag == MessageTag::stop) return;
      pool.start(message->worker, decode_batch(message->body));
      pause = kShortestPause;
    } else if (auto done = pool.wait(pause)) {
      world.post({0, MessageTag::reply, done->worker, encode(std::move(done->replies))});
      pause = kShortestPause;
    }
  }
}

}  // namespace

bool built_with_mpi() { return true; }

std::unique_ptr<WorkerPool> make_mpi_pool(const std::function<const Plan&()>& read_plan,
                                          std::size_t workers, Notes& notes) {
  std::unique_ptr<WorkerPool> local;
  RankSummary own;
  std::exception_ptr failure;  // It waits until MPI has started, since only rank 0 may report it.
  try {
    const Plan& plan = read_plan();
    local = make_spawned_pool(plan, workers);
    own = {plan.hash(), workers};
  } catch (...) {
    failure = std::current_exception();
  }
  auto world = std::make_unique<MpiWorld>(own);
  if (!world->ranks().empty()) {
    if (failure) std::rethrow_exception(failure);
    return std::make_unique<MpiPool>(std::move(world), std::move(local), notes);
  }
  try {
    if (failure) std::rethrow_exception(failure);
    relay(*world, *local);
  } catch (...) {
    world->post({0, MessageTag::failure, 0, encode(Replies{{.ending = ending_of_exception()}})});
    world->await(MessageTag::stop);
  }
  world->post({0, MessageTag::stopped});
  return nullptr;
}

}  // namespace congest::detail::experiments

#endif
