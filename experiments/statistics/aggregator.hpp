// Computes one number from several runs. Figures, tables, the report and a sweep's summary all use
// it, so they agree on which runs count.

#pragma once

#include <cmath>
#include <map>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <congest/experiments/statistics/selection.hpp>

namespace congest::detail::analysis {

// Marks a number that depends on an estimated diameter.
inline constexpr std::string_view kEstimateSign = "†";
inline constexpr std::string_view kEstimateNote =
    "† Computed from a lower bound on the diameter D or S.";

// What to compute from a group of runs.
struct Quantity {
  std::string field;
  Averaging averaging{};
  bool relative = false;  // Relative to the baseline's run on the same instance.
  std::string paired{};   // A run must have this field too, as a point needs both x and y.
};

struct Aggregate {
  double value = NAN;  // NaN if no run counts.
  double floor = NAN;  // Less than `value` only for a ratio whose optimum is unknown.
  double low = NAN;    // The ends of the spread. NaN if there is none.
  double high = NAN;
  std::size_t runs = 0;          // The runs that count.
  std::size_t missing = 0;       // The runs that do not.
  std::size_t observations = 0;  // The independent samples among the runs that count.
  bool estimated = false;        // It depends on an estimated diameter.
  bool breaks_bounds = false;    // It includes the cost of a tree that exceeds a degree bound.

  // Such as "17/20". Empty if all runs count.
  [[nodiscard]] std::string share_text() const;
  // The text, followed by a share such as " (17/20)" unless all runs count.
  [[nodiscard]] std::string with_share(const std::string& text) const;
  [[nodiscard]] bool is_range() const { return floor < value; }
};

struct CountedRuns {
  Runs kept{};         // The runs that count.
  Aggregate counts{};  // It has no value, spread or observations yet.
};

// The weight of each run in an average. The runs of one observation share a weight of 1. The extra
// precision keeps the sum of such shares from missing a whole number.
struct RunWeights {
  std::vector<std::pair<RunIndex, long double>> of_runs{};
  long double total = 0;
};

class Aggregator {
 public:
  explicit Aggregator(const Selection& selection) : selection_(selection) {}

  // Applies the query's statistic and spread to the field. A flag gives a proportion.
  // `around_median` is the default spread of a median. Throws InputError if the options do not suit
  // the field.
  [[nodiscard]] Quantity quantity(const std::string& field, Spread around_median,
                                  std::optional<Statistic> own_statistic = {}) const;
  // Throws InputError if the query's statistic or spread has no effect on any of these.
  void check_options_apply(const std::vector<Quantity>& quantities) const;

  // One run's value; for a ratio, the upper end. NaN if the run does not count.
  [[nodiscard]] double value(RunIndex run, const Quantity& quantity) const {
    return value(run, quantity, ceiling_column(quantity.field));
  }
  // The runs that do not count are remembered for the footnotes.
  CountedRuns count(const Runs& runs, const Quantity& quantity);
  // Throws InputError for a geometric mean of values that are not positive.
  Aggregate aggregate(const Runs& runs, const Quantity& quantity);
  // The statistic of a field that only describes the runs, such as their bound. It adds no
  // footnote.
  [[nodiscard]] Aggregate describe(Runs runs, std::string_view field, Statistic statistic) const;
  // For a figure that adds up runs itself, so that it agrees with aggregate(). A run that does not
  // count gets a weight too.
  RunWeights weights(Runs runs, const Quantity& quantity);
  // Whether some number so far would be different if every run had the same weight.
  [[nodiscard]] bool has_weighted() const { return has_weighted_; }
  // The mean counts of each phase, in the order in which the phases begin. A run without the phase
  // adds 0 to its counts, and is ignored for its first and last round.
  std::vector<PhaseCounts> mean_phases(const Runs& runs, const Quantity& whole);
  // Tests the runs that count against the baseline's runs on the same instances.
  PairedTest test(const Runs& runs, const Quantity& quantity);
  // Remembers that the run is left out. The reason completes "2 runs ...".
  void leave_out(RunIndex run, const std::string& reason);
  // Remembers that some other number, such as a bound, depends on an estimated diameter.
  void note_estimate() { any_estimated_ = true; }

  // The footnotes for all numbers so far, such as which runs were excluded.
  [[nodiscard]] std::vector<std::string> footnotes() const;
  // The footnote that names the problems, if costs or ratios of several problems were used. Else
  // empty.
  [[nodiscard]] std::string problems_note() const;

 private:
  using Column = RunTable::Column;
  using Observation = std::span<const RunIndex>;

  [[nodiscard]] const Column& ceiling_column(std::string_view field) const {
    return table_.column_of(ceiling_of(field));
  }
  [[nodiscard]] double value(RunIndex run, const Quantity& quantity, const Column& end) const;
  [[nodiscard]] std::string why_missing(RunIndex run, const Quantity& quantity) const;
  // It reorders `runs`, and the result points into that list.
  [[nodiscard]] std::vector<Observation> observations(Runs& runs, const Quantity& quantity) const;
  [[nodiscard]] std::vector<double> values_of(const std::vector<Observation>& samples,
                                              const Quantity& quantity, std::string_view end) const;

  const Selection& selection_;
  const RunTable& table_ = selection_.table();
  const Query& query_ = selection_.query();
  // Each list has a flag for each run.
  std::map<std::string, std::vector<bool>> left_out_;  // By reason.
  std::map<std::string, std::vector<bool>> included_;  // Runs included by include_wrong, by reason.
  std::set<std::string_view> with_cost_;    // The algorithms whose costs or ratios were used.
  std::set<std::string_view> over_bounds_;  // Those with a tree that exceeds a degree bound.
  bool any_estimated_ = false;
  bool has_weighted_ = false;
};

}  // namespace congest::detail::analysis
