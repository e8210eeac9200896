// Everything that decides one run, and the ID and the command that follow from it.

#pragma once

#include <cmath>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <congest/experiments/catalog.hpp>
#include <congest/experiments/records/run_command.hpp>
#include <congest/sim/model_choice.hpp>
#include <congest/topologies/loading/load.hpp>

namespace congest::detail::experiments {

// The option or parameter time_limit, with this help and default.
ParameterSpec time_limit_option(std::string help = "stop the run after this many seconds",
                                std::string fallback = "");

// The entry's own parameters; a solver also gets time_limit and memory_limit.
std::vector<ParameterSpec> parameters_of(const Algorithm& algorithm);

// A protocol or solver, with a value for each parameter.
struct Configured {
  explicit Configured(const Algorithm& entry)
      : algorithm(&entry), parameters(parameters_of(entry)) {}

  // The option `problem`; see chosen_problem.hpp.
  struct ChosenProblem {
    std::string name{};
    std::shared_ptr<const Algorithm> entry{};  // The copy that `algorithm` then points to.
    const Algorithm* owner = nullptr;  // The user's entry that declares the problem, if any.
  };

  const Algorithm* algorithm;
  Parameters parameters;
  ChosenProblem chosen{};
  bool audit = false;  // A sweep audits the run.
};

// In the LOCAL model, makes the bandwidth unlimited, so that the record says so. Throws InputError
// if the user has set another; `given` names the parameters that the user has set.
void settle_bandwidth(Configured& run, const std::vector<std::string>& given);

// The run with its formulas in n evaluated. Throws InputError if a result is out of range.
Configured resolved_for(Configured run, NodeIndex nodes);

// The model that a protocol's parameters choose. Throws InputError if the protocol does not fit it.
ModelChoice model_of(const Configured& run);

// The attributes that the run's instance must be loaded with.
std::set<std::string> attributes_of(const Configured& run);

// Throws InputError if the run would be refused, or would exceed the bandwidth, on all but tiny
// instances.
void check_parameters(const Configured& run);

// Infinite for "unlimited", and if the parameter is unset.
double time_limit_in(const Parameters& parameters);
// In bytes, and 0 if the parameter is unset.
std::uint64_t memory_limit_in(const Parameters& parameters);

// Bounds on the optimum that the user supplied, in the input's units.
struct KnownOptimum {
  double lower;
  double upper;

  bool operator==(const KnownOptimum&) const = default;
};

// What decides the instance.
struct Input {
  Source source{};
  Parameters options{instance_options()};
  std::uint64_t seed = 1;     // Of the instance and of the algorithm alike.
  std::uint64_t content = 0;  // For a file, hash_file().
  std::optional<KnownOptimum> known{};
};

// One run, with every value checked. run_options.hpp and a sweep's Plan make these.
struct Request {
  Configured run;
  Input input{};
  std::optional<Configured> oracle{};
  bool exact_diameters = false;
  bool solution = false;

  // The run's place in its sweep. These affect neither the run nor its ID.
  std::uint64_t repetition = 0;
  std::string family{};
  Parameters::Values axes{};
  std::string base{};  // The folder at which the record's paths start; empty for the current one.
  std::optional<std::uint64_t> id{};  // The run's ID, if a sweep's Plan has computed it.
  double time_limit = HUGE_VAL;       // The sweep's limit in seconds.
};

// A hash of the file's bytes, or 0 for what can be read only once, such as a pipe.
std::uint64_t hash_file(const std::string& path);

// The values that differ from the fallbacks of `specs`.
Parameters::Values changed_values(const Parameters& parameters,
                                  const std::vector<ParameterSpec>& specs);

// The parts of a run's ID. They hash a file's name and content, but not its folder.
std::uint64_t hash_of(const Parameters::Values& values, std::uint64_t seed);
std::uint64_t hash_of(const Configured& configured);
std::uint64_t hash_without_seed(const Input& input);
std::uint64_t run_id(std::uint64_t input, std::uint64_t seed, std::uint64_t algorithm,
                     std::uint64_t oracle);
std::uint64_t run_id(const Request& request);

// The generator with its parameters, or the file's portable path from `base`.
std::string stored_topology(const Request& request);
// The shell command that starts this program. The entry point sets it.
std::string& program_command();
// The command that repeats the run in the folder `base`. By default it is simulate or solve.
std::string command_for(const Request& request, std::string_view verb = "");

}  // namespace congest::detail::experiments
