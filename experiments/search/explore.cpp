// Simulated annealing, in cycles of fixed lengths so that the clock decides only where it ends.
// Kirkpatrick, Gelatt and Vecchi, "Optimization by simulated annealing".

#include <congest/experiments/search/explore.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include <congest/experiments/runs/instance_runner.hpp>
#include <congest/experiments/runs/judging/oracle_choice.hpp>
#include <congest/experiments/runs/output/terminal.hpp>
#include <congest/experiments/search/shrink.hpp>
#include <congest/support/words.hpp>
#include <congest/topologies/portable_math.hpp>

namespace congest::detail::experiments {
namespace {

// All orders of IDs are tried up to these sizes. The first applies if only IDs vary, and the second
// if that is just the start of a search.
constexpr NodeIndex kMostNodesForAllOrders = 8;
constexpr NodeIndex kMostNodesForFirstOrders = 6;
// After this many steps, some run must have had a value for the aim.
constexpr std::uint64_t kStepsToFindAValue = 200;
// How often each Aspect is changed.
constexpr std::array kAspectShares{10, 6, 2, 1, 1};

class Searcher {
 public:
  Searcher(const SearchRequest& asked, bool shows_progress)
      : asked_(asked), shows_progress_(shows_progress) {
    runner_.expect(request_.run);
    if (!asked.needs_diameters()) runner_.skip_diameters();
    for (const Aspect aspect : asked.space.varied) {
      aspects_.insert(aspects_.end(), kAspectShares.at(static_cast<std::size_t>(aspect)), aspect);
    }
  }

  Exploration explore() && {
    start();
    const SearchEnd end = search_until_done();
    require_value();
    if (best_.trial.failure) shrink_failure();
    return {std::move(best_), end, steps_, stalled_, Deadline().passed()};
  }

 private:
  SearchEnd search_until_done() {
    const SearchSpace& space = asked_.space;
    const bool only_ids = space.varied == std::vector{Aspect::ids};
    const NodeIndex most = only_ids ? kMostNodesForAllOrders : kMostNodesForFirstOrders;
    if (space.varies(Aspect::ids) && asked_.start.graph.node_count() <= most && try_all_orders() &&
        only_ids && !best_.trial.failure) {
      return {"all_orders", "The search tried every order of IDs, in"};
    }
    for (std::uint64_t cycle = 0; !is_over(); ++cycle) anneal(cycle);
    if (best_.trial.failure) return {"failure", "The search found a failure and shrank it, in"};
    if (Deadline().passed()) return {"interrupt", "The search was interrupted after"};
    if (deadline_.passed()) return {"time_limit", "The search reached its time limit after"};
    return {"steps", "The search made"};
  }

  // Shrinking gets a new time limit, since the search may have used up the first.
  void shrink_failure() {
    deadline_ = Deadline::after(asked_.seconds);
    const auto still_fails = [&](const Instance& smaller) {
      Trial trial = run(smaller);
      if (trial.failure != best_.trial.failure) return false;
      best_ = {smaller, std::move(trial)};
      return true;
    };
    shrink(best_.instance, asked_.space, still_fails, deadline_);
  }

  [[nodiscard]] bool is_over() const {
    return best_.trial.failure || steps_ >= asked_.steps || is_stuck_ || deadline_.passed();
  }

  [[nodiscard]] std::string progress_text() const {
    const Graph& graph = best_.instance.graph;
    return fmt::format("{}: {}", counted(steps_, "run"),
                       best_.trial.failure ? fmt::format("shrinking a failure, now {} and {}",
                                                         counted(graph.node_count(), "node"),
                                                         counted(graph.edge_count(), "edge"))
                       : asked_.aim ? fmt::format("{} {:.6g}", asked_.aim_text, best_.trial.value)
                                    : "no failure yet");
  }

  // A solver takes no deadline, so its time limit is shortened instead.
  void shorten_limit(Configured& solver, const Configured& as_asked) const {
    if (solver.algorithm->is_protocol()) return;
    const double seconds = std::min(time_limit_in(as_asked.parameters), deadline_.seconds_left());
    if (std::isfinite(seconds)) solver.parameters.set("time_limit", std::max(seconds, 0.0));
  }

  // Give a `bracket` if the optimum is that of an earlier instance. Then the oracle does not run.
  Trial run(const Instance& instance, std::optional<Bracket> bracket = std::nullopt) {
    const double began = seconds_awake();
    shorten_limit(request_.run, asked_.request.run);
    if (request_.oracle) shorten_limit(*request_.oracle, *asked_.request.oracle);
    runner_.use(instance);
    if (!bracket || asks_function(request_)) {
      bracket = runner_.consult(request_.oracle, request_.run.algorithm->problem);
    }
    Trial trial = score_run(asked_, runner_.perform(request_, bracket, {.deadline = deadline_}));
    if (deadline_.passed()) {
      // The run or its oracle may have been cut short.
      const double usual =
          (began - began_) / static_cast<double>(std::max<std::uint64_t>(steps_, 1));
      stalled_ = !trial.ending.ok() && seconds_awake() - began > std::max(20 * usual, 0.5);
      return {};
    }
    ++steps_;
    if (shows_progress_ && progress_.is_due()) progress_.show(progress_text());
    return trial;
  }

  // Runs the instance, and keeps it if it is the worst so far.
  Trial offer(const Instance& instance, const std::optional<Bracket>& bracket = std::nullopt) {
    Trial trial = run(instance, bracket);
    const bool is_first = std::isnan(best_.trial.value) && !std::isnan(trial.value);
    if (trial.failure || is_first || trial.value >= best_.trial.value) best_ = {instance, trial};
    if (steps_ >= kStepsToFindAValue) require_value();
    return trial;
  }

  void require_value() const {
    if (best_.trial.failure || !std::isnan(best_.trial.value)) return;
    throw InputError(
        fmt::format("no run has a value for '{}'", asked_.aim_text),
        "choose a field that 'simulate --json' prints; fields on loads need --set loads=true");
  }

  void start() {
    best_.instance = asked_.start;
    best_.trial = run(asked_.start);
    if (steps_ == 0)
      throw TimeoutError("the search reached its time limit before its first run had finished");
    if (!best_.trial.failure) best_.trial.ending.throw_if_failed();
  }

  // Heap, "Permutations by interchanges". Returns whether all orders were tried.
  bool try_all_orders() {
    Instance instance = asked_.start;
    const std::optional<Bracket> bracket = best_.trial.bracket;
    std::vector<NodeIndex> turns(instance.graph.node_count(), 0);
    for (NodeIndex v = 1; v < turns.size();) {
      if (turns[v] == v) {
        turns[v++] = 0;
        continue;
      }
      if (is_over()) return false;
      swap_ids(instance, v % 2 == 0 ? 0 : turns[v], v);
      offer(instance, bracket);
      ++turns[v];
      v = 1;
    }
    return !deadline_.passed();
  }

  // Makes one change, and now and then several. Returns whether the optimum may have changed.
  bool mutate(Instance& instance, double growth) {
    constexpr int kMostTries = 10'000;
    bool changes_optimum = false;
    bool changes_edges = false;
    for (int tries = 0;; ++tries) {
      is_stuck_ = tries == kMostTries;
      if (is_stuck_) return true;
      const Aspect aspect = aspects_[random_.below(aspects_.size())];
      if (!asked_.space.change(instance, aspect, growth, random_)) continue;
      changes_optimum |= aspect != Aspect::ids && aspect != Aspect::ports;
      changes_edges |= aspect == Aspect::edges;
      if (random_.below(4) != 0 && asked_.space.update_inputs(instance, changes_edges)) break;
    }
    return changes_optimum;
  }

  // Cools from a temperature near the usual loss of a change. Even cycles continue where the last
  // one ended, and odd ones improve the best instance. A search for a failure has no value to
  // improve, so it is a random walk.
  void anneal(std::uint64_t cycle) {
    const bool polishes = asked_.aim && cycle % 2 == 1;
    if (polishes || cycle == 0) current_ = best_;
    const Graph& graph = asked_.start.graph;
    const std::uint64_t length =
        (graph.node_count() + graph.edge_count()) * (asked_.aim ? 100 + 20 * cycle : 10);
    const double growth = asked_.aim ? 0.4 : random_.real();
    const double hottest = polishes ? 0.05 : 0.3;
    constexpr double kColdest = 0.01;
    for (std::uint64_t step = 0; step < length && !is_over(); ++step) {
      Instance next = current_.instance;
      const bool changes_optimum = mutate(next, growth);
      if (is_stuck_) return;
      Trial trial = offer(next, changes_optimum ? std::nullopt : current_.trial.bracket);
      const double loss = current_.trial.value - trial.value;
      if (loss > 0) usual_loss_ += (loss - usual_loss_) / std::min(++losses_, 500.0);
      const double cooled = static_cast<double>(step) / static_cast<double>(length);
      const double temperature =
          usual_loss_ * hottest * portable::exp(cooled * portable::log(kColdest / hottest));
      if (loss <= -temperature * portable::log_complement(random_.real()) ||
          (std::isnan(current_.trial.value) && trial.ending.ok())) {
        current_ = {std::move(next), std::move(trial)};
      }
    }
  }

  const SearchRequest& asked_;
  Request request_ = asked_.request;
  InstanceRunner runner_{Input{.seed = request_.input.seed}};
  Random random_{derive_seed(request_.input.seed, "search")};
  bool shows_progress_;
  StatusLine progress_;
  std::vector<Aspect> aspects_;  // Each as often as its share.
  double began_ = seconds_awake();
  Deadline deadline_ = Deadline::after(asked_.seconds);
  std::uint64_t steps_ = 0;
  bool stalled_ = false;
  bool is_stuck_ = false;  // No change is possible, as to the edges of two nodes.
  Candidate best_;
  Candidate current_;
  double usual_loss_ = 0;
  double losses_ = 0;
};

}  // namespace

Exploration explore(const SearchRequest& asked, bool shows_progress) {
  return Searcher(asked, shows_progress).explore();
}

}  // namespace congest::detail::experiments
