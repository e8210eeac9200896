// Performs runs on one input, which it loads and measures once for all of them.

#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <utility>

#include <congest/experiments/runs/input_cache.hpp>
#include <congest/experiments/runs/request.hpp>
#include <congest/experiments/runs/result.hpp>

namespace congest::detail::experiments {

// Runs a solver on result.instance, and verifies its answer and its lower bound. A wrong answer
// becomes the result's ending, and any other failure is thrown.
void solve_into(Result& result, const Configured& run, std::uint64_t seed);

// Counts the instance's nodes, links and demands.
Measures measure(const Instance& instance, const Diameters& diameters);

// Keeps the loaded instance, its diameters and the oracles' bounds between runs.
class InstanceRunner {
 public:
  // `check_input` is called before and after each load, and throws if the input has changed.
  explicit InstanceRunner(
      Input input, std::function<void()> check_input = [] {},
      std::shared_ptr<InputCache> cache = std::make_shared<InputCache>())
      : input_(std::move(input)), check_input_(std::move(check_input)), cache_(std::move(cache)) {}

  // Registers the attributes that the run needs. If the input was loaded without them, it will be
  // loaded again.
  void expect(const Configured& run);

  // Says that no other problem or oracle follows, so no copy of the loaded input need be kept.
  void expect_no_other_run() { last_run_ = true; }

  // Uses this instance instead of loading one. It must have the attributes from expect().
  void use(const Instance& instance);

  // Results then have 0 for D and S, which can take longer to measure than a run takes.
  void skip_diameters() { skips_diameters_ = true; }

  // The instance, prepared for the run's problem and inputs. It is valid until a call for another
  // problem or other inputs. Throws InputError.
  const Instance& prepared(const Configured& run);

  // Bounds the optimum of `problem`, from the input's known optimum or else by the oracle. The
  // result is empty if neither applies. If the oracle fails, the bracket holds its error.
  std::optional<Bracket> consult(const std::optional<Configured>& oracle,
                                 const AnyProblem& problem);

  // Loads and measures what perform() will need, so that forked copies share it. Never throws.
  void preload(const Request& request);

  // Runs the algorithm, verifies its answer and computes its ratio. The result holds any error. A
  // protocol runs with `options`, except that the request gives the parameters and the seed.
  Result perform(const Request& request, const std::optional<Bracket>& bracket,
                 SimulationOptions options);

  // The notes that were made since the last call.
  Notes take_notes() { return std::exchange(notes_, {}); }

 private:
  const Instance& loaded();
  Bracket ask(const Configured& oracle, const AnyProblem& problem);
  Diameters diameters_of(const Graph& graph, bool exact);

  Input input_;
  std::function<void()> check_input_;
  std::shared_ptr<InputCache> cache_;
  Notes notes_;
  bool last_run_ = false;
  bool skips_diameters_ = false;
  std::optional<Instance> loaded_;
  std::optional<Instance> prepared_;
  std::pair<AnyProblem, ProtocolInputs> prepared_for_;
  std::set<std::string> attributes_;  // All attributes that runs have needed so far.
  // By the problem that was solved, and the oracle's name.
  std::map<std::pair<AnyProblem, std::string>, Bracket> brackets_;
};

}  // namespace congest::detail::experiments
