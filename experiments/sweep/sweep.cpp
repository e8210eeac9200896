#include <congest/experiments/sweep/sweep.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include <congest/experiments/records/record.hpp>
#include <congest/experiments/runs/output/terminal.hpp>
#include <congest/experiments/runs/output/units.hpp>
#include <congest/experiments/store/origins.hpp>
#include <congest/experiments/store/provenance.hpp>
#include <congest/experiments/sweep/dispatcher.hpp>
#include <congest/experiments/sweep/local_pool.hpp>
#include <congest/experiments/sweep/mpi_pool.hpp>
#include <congest/experiments/sweep/preflight.hpp>
#include <congest/experiments/sweep/progress.hpp>
#include <congest/experiments/sweep/replays.hpp>
#include <congest/support/system/linux.hpp>
#include <congest/support/words.hpp>

namespace congest::detail::experiments {
namespace {

constexpr double kSecondsBetweenRefreshes = 0.1;
// A killed process loses no record. This interval limits what a power cut can lose.
constexpr double kSecondsBetweenSyncs = 5;
// How often a sweep repeats runs whose records another program has removed.
constexpr int kMostRecoveries = 3;

Path folder_for(const SweepOptions& options, const Plan& plan) {
  return options.folder.value_or(default_folder(plan.spec().name(), options.resumption.shard));
}

// Stores the record, or notes the oracle's failures, and shows the progress.
void take_reply(const Plan& plan, const Task& task, const Reply& reply, ResultStore& store,
                Progress& progress) {
  for (const std::string& note : reply.notes) progress.note(note);
  for (const std::optional<Bracket>& bracket : reply.brackets) {
    if (!bracket || !bracket->ending.at_limit()) continue;
    progress.note(fmt::format("no ratio on {}: {}", describe(plan.request(task.run).input.source),
                              bracket->ending.error));
  }
  if (!task.consult_for.empty()) return;
  const std::string_view command = store.add_record(task.run, reply.record).get<"command">();
  progress.count_run();
  if (reply.ending.ok()) return;
  progress.count_failure(
      reply.ending, command.empty() ? command_for(plan.request(task.run)) : std::string(command));
}

// Returns the signal that stopped the sweep, or 0. The last runs share the idle `cores` as threads.
int do_missing_runs(const Plan& plan, ResultStore& store, WorkerPool& pool, std::size_t cores) {
  Dispatcher dispatcher(plan, store, pool.size());
  const std::size_t runs = dispatcher.unfinished();
  Progress progress(runs);
  progress.say(fmt::format(
      "{}: {} to do{}, on {}", plan.spec().name(), counted(runs, "run"),
      store.reused() == 0 ? "" : fmt::format(" and {} done before", grouped_digits(store.reused())),
      counted(pool.size(), "worker")));
  const auto offer_work = [&](std::size_t worker) {
    Batch batch = dispatcher.assign(worker);
    if (batch.empty()) return;
    batch.front().threads =
        static_cast<unsigned>(std::max<std::size_t>(cores / dispatcher.unfinished(), 1));
    pool.start(worker, batch);
  };
  for (std::size_t worker = 0; worker < pool.size(); ++worker) offer_work(worker);
  Deadline next_sync = Deadline::after(kSecondsBetweenSyncs);
  while (dispatcher.unfinished() != 0 && pool.stop_signal() == 0) {
    progress.refresh();
    if (next_sync.passed()) {
      store.sync();
      next_sync = Deadline::after(kSecondsBetweenSyncs);
    }
    std::optional<WorkerPool::Completion> completion = pool.wait(kSecondsBetweenRefreshes);
    if (!completion) continue;
    const auto& [worker, replies] = *completion;
    const Batch answered = dispatcher.accept(worker, replies);
    offer_work(worker);
    for (std::size_t i = 0; i < answered.size(); ++i) {
      // After offer_work(), so that the worker does not wait for the disk.
      take_reply(plan, answered[i], replies[i], store, progress);
      if (answered[i].consult_for.empty()) continue;
      // Only an oracle's answer can make work available for idle workers.
      for (std::size_t idle = 0; idle < pool.size(); ++idle) offer_work(idle);
    }
  }
  store.sync();
  if (dispatcher.unfinished() != 0) {
    progress.say(fmt::format("interrupted with {} left; give the same command again to continue",
                             counted(dispatcher.unfinished(), "run")));
    return pool.stop_signal();
  }
  if (runs != 0) {
    progress.say(fmt::format("{} in {}", counted(runs, "run"), duration_text(progress.elapsed())));
  }
  return 0;
}

int complete_folder(const Plan& plan, ResultStore& store, WorkerPool& pool, std::size_t cores) {
  for (int recoveries = 0;; ++recoveries) {
    if (const int signal = do_missing_runs(plan, store, pool, cores); signal != 0) return signal;
    Notes notes;
    if (!store.recover(notes)) return 0;
    tell_notes(notes);
    if (store.missing().empty()) return 0;
    if (recoveries == kMostRecoveries) {
      throw RunError(
          fmt::format("{} is missing {}, since another program writes to it; close that program, "
                      "and give the same command again",
                      kResultsFile, counted(store.missing().size(), "record")));
    }
  }
}

}  // namespace

// The spec's name must not act as a path, so special characters are replaced.
Path default_folder(std::string_view name, const Shard& shard) {
  std::string safe(name.substr(0, 128));
  for (char& c : safe) {
    const auto byte = static_cast<unsigned char>(c);
    if (byte < 0x80 && std::isalnum(byte) == 0 && c != '_') c = '-';
  }
  safe.erase(0, safe.find_first_not_of('-'));
  if (safe.empty()) safe = "sweep";
  if (shard.count > 1) safe += fmt::format("-shard-{}", shard.index);
  return Path("results") / safe;
}

SweepOutcome run_sweep(const SweepOptions& options, const Catalog& catalog) {
  discount_suspensions();
  program_hash();  // Before MPI loads its plug-ins.
  std::optional<Folder> folder;
  if (!options.inputs.empty()) folder.emplace(options.folder.value());
  for (const auto& [name, content] : options.inputs) folder->store_input(name, content);
  const unsigned cores = options.mpi ? 1 : options.jobs.value_or(usable_cores());
  Notes notes;
  std::optional<Plan> planned;
  const auto read_plan = [&]() -> const Plan& {
    return planned.emplace(read_spec(options.spec, catalog, options.spec_text));
  };
  std::unique_ptr<WorkerPool> pool = options.mpi
                                         ? make_mpi_pool(read_plan, options.jobs.value_or(1), notes)
                                         : make_local_pool(read_plan(), cores);
  if (!pool) return {0, {}};
  if (cores > usable_cores()) {
    notes.push_back(
        fmt::format("--jobs is {} but this process may use only {}, so runs take longer", cores,
                    counted(usable_cores(), "core")));
  }
  const Plan& plan = *planned;
  notes.insert(notes.end(), plan.spec().notes.begin(), plan.spec().notes.end());
  const std::vector<AskedReplay> replays = replays_of(plan, catalog);
  if (!folder) folder.emplace(folder_for(options, plan));
  ResultStore store(*folder, plan, options.resumption, notes);
  add_origin(folder->path(),
             {plan.spec().folder(), store.missing().empty() ? nullptr : this_build()});
  tell_notes(notes);
  const int signal = complete_folder(plan, store, *pool, cores);
  pool.reset();
  if (signal != 0) return {128 + signal, folder->path()};
  if (options.records_only) return {0, folder->path()};

  store.publisher().write_table();
  const int status = store.publisher().report_failures("add --retry to run them again");
  if (options.resumption.shard.count == 1) {
    store.publisher().write_report(replays);
  } else {
    fmt::print("'congest merge' joins the shards and draws the plots.\n");
  }
  return {status, folder->path()};
}

void preview_sweep(const SweepOptions& options, const Catalog& catalog) {
  const Plan plan(read_spec(options.spec, catalog, options.spec_text));
  tell_notes(plan.spec().notes);
  replays_of(plan, catalog);
  tell_notes(find_refusals(plan));
  const Path folder = folder_for(options, plan);
  check_results_folder(folder);
  const Survey survey = survey_folder(folder, plan, options.resumption, [](auto&&...) {});
  for (const RunNumber run : survey.missing) {
    fmt::print("{}\n", printable(command_for(plan.request(run))));
  }
  if (const auto stale = survey.moving_to(kStaleFile) + survey.moving_to(kSupersededFile)) {
    fmt::print("# {} would go stale, and be set aside\n", counted(stale, "record"));
  }
  fmt::print("# {}, of which {} still to do in {}\n",
             counted(survey.missing.size() + survey.reused, "run"),
             grouped_digits(survey.missing.size()), printable(folder.string()));
}

}  // namespace congest::detail::experiments
