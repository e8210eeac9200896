// The options that figures and tables share. They select runs, and say how to group and average
// them.

#pragma once

#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include <congest/experiments/statistics/filter.hpp>
#include <congest/experiments/statistics/inference.hpp>
#include <congest/experiments/statistics/lists.hpp>
#include <congest/support/options.hpp>

namespace congest::detail::analysis {

// by, only, over, include_wrong, statistic, spread, confidence, baseline, compare and names.
std::vector<ParameterSpec> query_options();

// Declares an option that is one of `choices`, or any text if there are none.
ParameterSpec text_option(std::string name, std::string help,
                          std::vector<std::string> choices = {});
// Declares an option whose items are separated by commas.
ParameterSpec list_option(std::string name, std::string help, ParameterSpec::Reader read = {});
// Declares a flag without a default, so that an unset flag differs from one that is off.
ParameterSpec flag_option(std::string name, std::string help);

// `fallback` if the option is unset or empty.
std::string option_text(const Parameters& options, std::string_view name,
                        const std::string& fallback = "");

// Empty unless `name` is a value of the option `statistic`.
std::optional<Statistic> statistic_named(std::string_view name);

struct Query {
  // Throws InputError if options contradict each other.
  explicit Query(const Parameters& given = {});

  // Throws InputError if one of the options is set to anything but false, "auto" or an empty text.
  // `where` completes "'x' has no effect ...", and `alternative` completes "remove 'x', or ...".
  void refuse(const Texts& unwanted, std::string_view where,
              std::string_view alternative = "") const;
  // Throws InputError if an option names a field that is neither in records nor among `others`.
  void check_fields(Texts others) const;
  // All fields that the figure or table reads.
  [[nodiscard]] std::set<std::string> fields() const;

  // Throws InputError if `y` cannot be compared with the baseline.
  void check_comparable(std::string_view y) const;
  // The field's new name in `names`, or else its label.
  [[nodiscard]] std::string field_label(std::string_view field) const;

  Parameters options;
  Texts named_fields;    // The fields and formulas that the options name.
  Texts further_fields;  // Other fields that are read.
  Texts derived_fields;  // Names that only this kind of output knows, such as "optima".
  std::string by;
  std::vector<Condition> only;
  std::vector<std::string> over;  // Without "all".
  bool over_all;                  // Every setting of the instance is pooled.
  bool include_wrong;
  // These three are empty unless the user gave them.
  std::optional<Statistic> statistic;
  std::optional<Spread> spread;
  std::optional<double> confidence;
  std::string baseline;  // The value of `by` that the others are compared with, if any.
  bool subtracts;        // Runs are compared with the baseline by difference, not by ratio.
  std::vector<std::pair<std::string, std::string>> names;  // Pairs of an old and a new name.
};

}  // namespace congest::detail::analysis
