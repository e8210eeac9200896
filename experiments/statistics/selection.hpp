// Applies a query to a table of runs: it selects the runs, groups them, and names and orders the
// groups.

#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include <congest/experiments/statistics/query.hpp>
#include <congest/experiments/statistics/run_table.hpp>

namespace congest::detail::analysis {

// The runs from which one number is computed, with the settings that they share. It includes the
// runs that failed or were wrong, so that the output can say how many were excluded.
struct Group : Configuration {
  std::string series{};  // The value of `by`.
};

// The parameters that only some algorithms vary. Each of their values gives a variant of the
// algorithm, which is shown like an algorithm of its own.
struct Variants {
  std::map<std::string_view, std::set<std::string>> parameters{};  // By algorithm.

  // Those of all algorithms together.
  [[nodiscard]] std::set<std::string> all_parameters() const;
  // The settings that distinguish these runs from the other variants of their algorithm.
  [[nodiscard]] std::vector<const Setting*> of(const Configuration& configuration) const;
};

class Selection {
 public:
  // `table` must hold query.fields(). An algorithm that has none of the fields `ys` is left out, as
  // a solver is from a figure of rounds. The settings in `unpooled` are not pooled by `over: all`.
  // Throws InputError if the query names something that is not in the table, or if a baseline is
  // ambiguous.
  Selection(const RunTable& table, const Query& query, const Texts& ys, const Texts& unpooled = {});

  [[nodiscard]] const RunTable& table() const { return table_; }
  [[nodiscard]] const Query& query() const { return query_; }
  // All runs that `only` allows, without the baseline's.
  [[nodiscard]] const std::vector<Group>& groups() const { return groups_; }

  // The parameters in `named` make no variants, since the output shows them in another way.
  [[nodiscard]] Variants variants(const Texts& named) const;
  // The value of `by`, and then a text such as ", synchronizer = alpha" if the series is a variant.
  [[nodiscard]] Texts series_of(const Variants& variants, const Group& group) const;

  // Whether statistics may include the run's answer.
  [[nodiscard]] bool counts(RunIndex run) const;
  // NaN if the run has no such field, or if the field depends on an answer that does not count.
  [[nodiscard]] double value(RunIndex run, const RunTable::Column& column) const;
  [[nodiscard]] double value(RunIndex run, std::string_view field) const {
    return value(run, table_.column_of(field));
  }
  // Whether the field does not apply to these runs, as rounds do not apply to a solver.
  [[nodiscard]] bool is_inapplicable(std::string_view field, const Runs& runs) const;
  // The baseline's run on the same instance, if there is one.
  [[nodiscard]] std::optional<RunIndex> partner(RunIndex run) const;

  // The value as the user gave it, such as terminals = 10%, or else as the run measured it.
  [[nodiscard]] std::string label(RunIndex run, const std::string& field) const;
  // The text's new name from `names`. A file is shown without the folder that all files share.
  [[nodiscard]] std::string shown_name(std::string_view text) const;
  // Such as "grid" or "terminals = 4".
  [[nodiscard]] std::string setting_text(std::string_view setting, std::string_view value) const;
  // The shown name of a result of series_of().
  [[nodiscard]] std::string series_name(const Texts& series) const;
  // Such as "Rounds" or "Rounds relative to mst-ghs".
  [[nodiscard]] std::string quantity_text(std::string_view y) const;

  // Orders values, or lists of values. Those in `names` come first, in its order. The others follow
  // the spec's order, or else the natural order.
  struct Order {
    const Selection* selection;

    bool operator()(std::string_view a, std::string_view b) const;
    template <class Keys>
      requires(!std::convertible_to<Keys, std::string_view>)
    bool operator()(const Keys& a, const Keys& b) const {
      return std::ranges::lexicographical_compare(a, b, *this);
    }
  };
  [[nodiscard]] Order order() const { return {this}; }

  // Advice for the user when no run has values for the fields. The last field is the measured one.
  [[nodiscard]] std::string remedy(const Texts& formulas) const;

 private:
  [[nodiscard]] bool passes(RunIndex run, std::string_view ignored = "") const;
  [[nodiscard]] bool has_any(RunIndex run, const Texts& fields) const;
  void check_names() const;
  void check_filter(const Condition& condition) const;
  void find_partners(const Texts& ys);
  void make_groups(const Texts& ys, const Texts& unpooled);

  const RunTable& table_;
  const Query& query_;
  bool counts_wrong_;
  bool counts_stopped_;
  std::vector<Group> groups_;
  std::unordered_map<RunIndex, RunIndex> partners_;
};

}  // namespace congest::detail::analysis
