// The fields of a sweep's records that figures and tables need, stored column by column.

#pragma once

#include <cmath>
#include <cstdint>
#include <deque>
#include <filesystem>
#include <functional>
#include <map>
#include <ranges>
#include <set>
#include <string>
#include <string_view>
#include <tuple>
#include <unordered_map>
#include <utility>
#include <vector>

#include <congest/experiments/statistics/fields.hpp>
#include <congest/experiments/statistics/lists.hpp>
#include <congest/support/formula.hpp>
#include <congest/topologies/loading/load.hpp>

namespace congest::detail::analysis {

using RunIndex = std::uint32_t;
using Runs = std::vector<RunIndex>;
// One of a record's Settings, as a name and a value.
using Setting = std::pair<std::string, std::string>;

// As one of a table's fields, this means every metrics.NAME, up to kMostMetrics of them.
inline constexpr const char* kAllMetrics = "metrics.*";
inline constexpr std::size_t kMostMetrics = 40;

// How a run ended, which decides whether statistics include it.
enum class Validity : std::uint8_t {
  right,       // No verifier rejected its answer.
  wrong,       // Its answer is wrong, or under faults it gave none.
  stopped,     // A limit stopped the solver, so its answer is only the best so far.
  failed,      // It crashed, deadlocked or broke the model.
  unfinished,  // A limit stopped it before any answer, or its input was refused.
};

struct PhaseCounts {
  std::string_view name;
  double first_round;
  double last_round;
  double own_rounds;  // NaN in the records of releases 1 and 2.
  double messages;
};

// Pairs of a round and its messages, for the rounds that have any.
using Timeline = std::vector<std::pair<std::uint64_t, std::uint64_t>>;

// Runs that differ only in their repetition. Statistics pool several configurations only on
// request.
struct Configuration {
  std::vector<const Setting*> settings{};  // In the order of their names.
  Runs runs{};

  // Empty if there is no such setting.
  [[nodiscard]] std::string_view operator[](std::string_view name) const;
};

using Configurations = std::vector<const Configuration*>;

class RunTable {
 public:
  struct Row {
    const Configuration* configuration;
    std::uint64_t id;
    std::uint64_t seed;
    std::uint64_t repetition;
    std::uint64_t outcome;  // See outcome_hash().
    const char* ending;     // It completes "2 runs ..." in a footnote.
    Validity validity;
    bool breaks_bounds;  // Its tree exceeds a degree bound, and so may cost less than the optimum.
  };

  // One field or formula of all runs. Each list ends at the last run that has an entry.
  struct Column {
    Formula formula;
    std::deque<double> numbers{};         // A vector would take up to twice the memory.
    std::string texts{};                  // All texts, concatenated.
    std::deque<std::size_t> text_ends{};  // In `texts`.
    std::vector<bool> estimated{};
    bool has_booleans = false;
    bool needs_answer = true;  // It describes the run's answer, and not only its instance.
    bool is_cost = false;      // It holds a cost, a bound on one, or a ratio of costs.

    [[nodiscard]] double number(RunIndex run) const {
      return run < numbers.size() ? numbers[run] : NAN;
    }
    [[nodiscard]] std::string_view text(RunIndex run) const;
    [[nodiscard]] bool is_estimated(RunIndex run) const {
      return run < estimated.size() && estimated[run];
    }
  };

  // Stores `fields`. Each is a field, a formula, or one of the lists "phases" and "timeline".
  explicit RunTable(const std::set<std::string>& fields);
  // Reads a results.jsonl, or the one in a folder, and finishes the table. Of records with one
  // run_id, the first counts. Throws InputError.
  RunTable(const std::filesystem::path& results, const std::set<std::string>& fields, Notes& notes);
  RunTable(const RunTable&) = delete;
  RunTable& operator=(const RunTable&) = delete;

  // Adds the record as the next run.
  void add(const RunRecord& record);
  // Call it once, after the last add(). The results folder, if there is one, shows which runs are
  // missing and in which order the spec lists its algorithms and topologies.
  void finish(const std::filesystem::path& folder);

  // In an order that does not depend on the order of the records.
  [[nodiscard]] const Configurations& configurations() const { return order_; }

  // It has no entries if the field is not kept.
  [[nodiscard]] const Column& column_of(std::string_view field) const;
  // NaN if the run has no number in the field. A flag is 0 or 1.
  [[nodiscard]] double number(RunIndex run, std::string_view field) const {
    return column_of(field).number(run);
  }
  // Empty if the run does not have the field.
  [[nodiscard]] std::string text(RunIndex run, std::string_view field) const;
  // The problem that the algorithm solves. Empty if its records are too old to say.
  [[nodiscard]] std::string_view problem_of(std::string_view algorithm) const;

  [[nodiscard]] const Row& row(RunIndex run) const { return rows_[run]; }
  [[nodiscard]] Validity validity(RunIndex run) const { return rows_[run].validity; }
  [[nodiscard]] const Configuration& configuration_of(RunIndex run) const {
    return *rows_[run].configuration;
  }
  [[nodiscard]] auto phases(RunIndex run) const {
    return std::ranges::subrange(phases_.begin() + phase_starts_[run],
                                 phases_.begin() + phase_starts_[run + 1]);
  }
  [[nodiscard]] const Timeline& timeline(RunIndex run) const { return timelines_[run]; }

  // Identifies a run's instance: the instance's settings, the seed and the repetition.
  using InstanceKey = std::tuple<std::vector<const Setting*>, std::uint64_t, std::uint64_t>;
  [[nodiscard]] InstanceKey instance_key(RunIndex run) const;
  // Whether only other algorithms have this parameter, as only protocols have a bandwidth.
  [[nodiscard]] bool is_foreign_parameter(const Configuration& configuration,
                                          const std::string& name) const;

  // The names of all settings, and of the fields that the records have.
  [[nodiscard]] const std::set<std::string>& names() const { return names_; }
  [[nodiscard]] Texts setting_names() const {
    return transformed(algorithms_with_, [](const auto& entry) { return entry.first; });
  }
  // Throws InputError unless the names, which the user gave for `option`, are all settings.
  void check_settings(std::string_view option, const Texts& names) const;
  [[nodiscard]] bool is_setting(const std::string& name) const {
    return algorithms_with_.contains(name);
  }
  // The settings that make the instance, as opposed to the algorithm's.
  [[nodiscard]] const std::set<std::string>& instance_settings() const {
    return instance_settings_;
  }
  // Those that have several values in these configurations, apart from the generator.
  [[nodiscard]] std::set<std::string> varying_instance_settings(const Configurations& among) const;
  // Whether the text is the name or the value of a setting, or of a field that is kept.
  [[nodiscard]] bool mentions(const std::string& text) const;
  // The metrics that were stored for kAllMetrics.
  [[nodiscard]] const std::set<std::string>& metrics() const { return metrics_; }

  // The position of this algorithm, family or file in the spec. UINT64_MAX for any other text.
  [[nodiscard]] std::uint64_t place_in_spec(std::string_view value) const;
  // A file or a pattern of files without the folder that all of them share. Other text is kept.
  [[nodiscard]] std::string_view without_folder(std::string_view value) const;
  // Such as "unfinished sweep: 12 of 30 runs". Empty if no run is missing.
  [[nodiscard]] const std::string& shortfall() const { return shortfall_; }

 private:
  Configuration& configuration_for(const RunRecord& record);
  void add_value(const std::string& name, Column& column, const RunRecord& record,
                 const Configuration& settings);
  void add_lists(const RunRecord& record);
  void prefer_parameters_to_sizes(Column& column) const;
  void name_model_defaults();
  void compare_with_roster(const std::filesystem::path& folder);

  std::vector<Row> rows_;
  std::map<std::string, Column, std::less<>> columns_;
  std::deque<PhaseCounts> phases_;  // Of all runs, one after another.
  std::vector<std::uint32_t> phase_starts_{0};
  std::vector<Timeline> timelines_;
  bool keeps_all_metrics_;
  std::set<Setting> settings_;
  std::set<std::string> phase_names_;
  std::set<std::string> names_;
  std::set<std::string> instance_settings_;
  std::set<std::string> metrics_;
  std::set<std::pair<const Configuration*, Validity>> named_;  // Those whose fields are in names_.
  std::map<std::vector<const Setting*>, Configuration> configurations_;
  std::unordered_map<std::string, Configuration*> by_settings_key_;
  Configurations order_;
  std::map<std::string, std::set<std::string, std::less<>>> algorithms_with_;  // By setting.
  std::map<std::string, std::string, std::less<>> problems_;                   // By algorithm.
  std::map<std::string_view, std::uint64_t> places_;
  std::string shared_folder_;
  std::string shortfall_;
};

// Calls `visit` for each record of a results.jsonl. It skips repeated run_ids and an unfinished
// last line, and adds a note for each. Throws InputError.
void read_records(const std::filesystem::path& file, Notes& notes,
                  const std::function<void(const RunRecord&)>& visit);

// The settings in which two configurations of one family and algorithm differ.
std::set<std::string> varying_settings(const Configurations& configurations);

}  // namespace congest::detail::analysis
