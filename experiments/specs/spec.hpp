// A sweep as its YAML file states it, checked against the catalog.

#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include <congest/experiments/plots/plot.hpp>
#include <congest/experiments/runs/request.hpp>
#include <congest/experiments/tables/table.hpp>
#include <congest/support/error.hpp>

namespace congest::detail::experiments {

inline constexpr std::uint64_t kMostSpecBytes = 1U << 20;
inline constexpr std::uint64_t kMostRuns = 10'000'000;
inline constexpr std::uint64_t kMostSettings = 1'000'000;
inline constexpr std::uint64_t kMostSweptAlgorithms = 10'000;

// A key with the values that a sweep tries for it.
struct Axis {
  std::string name;
  std::vector<ParameterValue> values;
  bool listed = false;  // Whether it was written as a list, even of one value.
};

// The count is capped far above every limit, so that it cannot overflow.
std::uint64_t count_combinations(const std::vector<Axis>& axes);
// Sets one value of each axis, the last axis running fastest. Returns what is left of `index`.
std::uint64_t set_combination(const std::vector<Axis>& axes, std::uint64_t index,
                              Parameters& parameters);

// One file or one generator. Each combination of its axes is a setting.
struct Topology {
  std::string family;
  Location where;
  Input input{};                   // With defaults in place of the axes, and no seed.
  std::vector<Axis> parameters{};  // Of the generator.
  std::vector<Axis> options{};
  // By the option `weight`, or "" without it.
  std::map<std::string, KnownOptimum> optima{};

  // The settings count from 0. Their inputs have no seed yet.
  [[nodiscard]] std::uint64_t setting_count() const;
  [[nodiscard]] Input setting(std::uint64_t index) const;
};

// A protocol or solver with one value for each parameter.
struct SweptAlgorithm {
  Configured configured;
  Parameters::Values axes{};
  bool bundled = false;
  std::optional<Configured> oracle{};
  bool oracle_is_bundled = true;
};

// The options of a spec's `replays` entry: which run it shows, and replay_options().
const std::vector<ParameterSpec>& replay_entry_options();

struct ReplaySpec {
  Parameters options{replay_entry_options()};
  Location where{};
};

// The figures, tables and replays that a spec asks for.
struct ReportSpec {
  std::vector<PlotSpec> plots{};
  std::vector<TableSpec> tables{};
  std::vector<ReplaySpec> replays{};
  bool verdicts = false;  // With `problem` or `audit`.
};

// A whole sweep.
struct Spec {
  std::string path;
  std::string bytes{};  // The file as the user wrote it.
  // The keys that hold one value each; see scalar_keys().
  Parameters scalars{};
  std::vector<Topology> topologies{};
  std::vector<SweptAlgorithm> algorithms{};
  std::optional<Configured> oracle{};  // As in the spec. See SweptAlgorithm for the one used.
  ReportSpec report{};
  Notes notes{};

  [[nodiscard]] const std::string& name() const { return scalars.text("name"); }
  [[nodiscard]] std::uint64_t repetitions() const { return scalars.integer("repetitions"); }
  // Without a limit, the time is infinite and the memory is 0.
  [[nodiscard]] double time_limit() const { return time_limit_in(scalars); }
  [[nodiscard]] std::uint64_t memory_limit() const { return memory_limit_in(scalars); }
  // The folder to which the spec's paths are relative.
  [[nodiscard]] std::filesystem::path folder() const;
  // A path or pattern of the spec as results store it: an absolute one is made relative.
  [[nodiscard]] std::string portable(const std::string& written) const;
};

// The keys at the top of a spec that cannot be axes, such as seed and repetitions.
const std::vector<ParameterSpec>& scalar_keys();

// Throws InputError with the line at fault. A spec that is in no file is given as `text`. Then
// `path` names it in messages, and its paths are relative to that.
Spec read_spec(const std::string& path, const Catalog& catalog,
               const std::optional<std::string>& text = {});
// Only the spec's plots and tables. It needs none of the files and algorithms that the spec names.
ReportSpec read_report_of(const std::string& path);

// The spec as JSON, with every default and pattern filled in.
std::string resolved_text(const Spec& spec);
// A JSON Schema for the specs that this catalog accepts.
std::string schema_text(const Catalog& catalog);

}  // namespace congest::detail::experiments
