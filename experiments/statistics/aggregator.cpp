#include <congest/experiments/statistics/aggregator.hpp>

#include <fmt/format.h>

#include <congest/support/error.hpp>
#include <congest/support/words.hpp>

namespace congest::detail::analysis {
namespace {

std::string counts_text(const std::map<std::string, std::vector<bool>>& by_reason) {
  return join_nonempty(transformed(by_reason, [](const auto& entry) {
    return fmt::format("{} {}", counted(std::ranges::count(entry.second, true), "run"),
                       entry.first);
  }));
}

void flag_run(std::vector<bool>& flags, RunIndex run) {
  if (flags.size() <= run) flags.resize(2 * std::size_t{run} + 1);
  flags[run] = true;
}

}  // namespace

std::string Aggregate::share_text() const {
  return missing == 0 ? "" : fmt::format("{}/{}", runs, runs + missing);
}

std::string Aggregate::with_share(const std::string& text) const {
  return missing == 0 ? text : fmt::format("{} ({})", text, share_text());
}

Quantity Aggregator::quantity(const std::string& field, Spread around_median,
                              std::optional<Statistic> own_statistic) const {
  using enum Statistic;
  const bool relative = !query_.baseline.empty();
  Averaging averaging{own_statistic.value_or(query_.statistic.value_or(median)), Spread::ci,
                      query_.confidence.value_or(0.95)};
  if (is_identifier(field)) {
    throw InputError(fmt::format("{} identifies a run, so it has no average", field),
                     "use it as x to see each run separately");
  }
  if (table_.column_of(field).has_booleans && averaging.is_average()) {
    if (relative && !query_.subtracts) {
      throw InputError(fmt::format("{} is true or false, so it has no ratio to a baseline", field),
                       "give difference for 'compare'");
    }
    averaging.statistic = relative ? mean : rate;
    if (query_.spread == Spread::none) averaging.spread = Spread::none;
  } else if (averaging.is_average()) {
    const Spread usual = averaging.statistic == median ? around_median : Spread::ci;
    averaging.spread = query_.spread.value_or(usual);
  } else {
    averaging.spread = Spread::none;
  }
  if (own_statistic && averaging.statistic == rate && own_statistic != mean) {
    throw InputError(
        fmt::format("{} is true or false, so it can only be shown as a proportion", field),
        "remove the colon and the statistic after it");
  }
  if (averaging.spread == Spread::sd && averaging.statistic == median) {
    throw InputError("a standard deviation can only be shown with a mean",
                     "give mean or geomean for 'statistic', or quartiles for 'spread'");
  }
  if (query_.subtracts && averaging.statistic == geomean) {
    throw InputError("differences have no geometric mean",
                     "give mean for 'statistic', or ratio for 'compare'");
  }
  if (relative && !query_.subtracts && averaging.statistic == sum) {
    throw InputError("a sum of ratios is not meaningful",
                     "give geomean for 'statistic', or difference for 'compare'");
  }
  return {field, averaging, relative};
}

void Aggregator::check_options_apply(const std::vector<Quantity>& quantities) const {
  const auto refuse_unless = [&](const std::string& option, auto obeys) {
    if (std::ranges::any_of(quantities, obeys, &Quantity::averaging)) return;
    const Quantity& first = quantities.front();
    query_.refuse({option},
                  fmt::format("on the {} of {}", first.averaging.statistic_name(), first.field));
  };
  refuse_unless("statistic", [&](const Averaging& averaging) {
    const Statistic shown =
        averaging.statistic == Statistic::rate ? Statistic::mean : averaging.statistic;
    return query_.statistic.value_or(shown) == shown;
  });
  refuse_unless(query_.confidence ? "confidence" : "spread", [&](const Averaging& averaging) {
    return query_.spread.value_or(averaging.spread) == averaging.spread;
  });
}

double Aggregator::value(RunIndex run, const Quantity& quantity, const Column& end) const {
  const double own = selection_.value(run, end);
  if (!quantity.relative) return own;
  const std::optional<RunIndex> partner = selection_.partner(run);
  const double other = partner ? selection_.value(*partner, end) : NAN;
  if (query_.subtracts) return own - other;
  return other == 0 ? NAN : own / other;
}

std::string Aggregator::why_missing(RunIndex run, const Quantity& quantity) const {
  if (!selection_.counts(run)) return table_.row(run).ending;
  for (const std::string& field : {quantity.field, quantity.paired}) {
    if (!field.empty() && std::isnan(table_.number(run, ceiling_of(field)))) {
      return fmt::format("without {}", field);
    }
  }
  const std::optional<RunIndex> partner = selection_.partner(run);
  const bool is_zero = partner && selection_.value(*partner, quantity.field) == 0;
  return is_zero ? "whose baseline is 0" : "without a usable baseline run";
}

void Aggregator::leave_out(RunIndex run, const std::string& reason) {
  flag_run(left_out_[reason], run);
}

CountedRuns Aggregator::count(const Runs& runs, const Quantity& quantity) {
  const Column& column = ceiling_column(quantity.field);
  const Column& paired = quantity.paired.empty() ? column : ceiling_column(quantity.paired);
  const bool is_cost = column.is_cost || paired.is_cost;
  std::vector<bool>* lacking = nullptr;  // The most common reason, whose text is built only once.
  const Configuration* latest = nullptr;
  CountedRuns found;
  Aggregate& counts = found.counts;
  for (const RunIndex run : runs) {
    if (selection_.counts(run) && std::isnan(column.number(run))) {
      if (lacking == nullptr) lacking = &left_out_[why_missing(run, quantity)];
      flag_run(*lacking, run);
      continue;
    }
    if (std::isnan(value(run, quantity, column)) || std::isnan(selection_.value(run, paired))) {
      leave_out(run, why_missing(run, quantity));
      continue;
    }
    found.kept.push_back(run);
    for (const RunIndex used : {run, quantity.relative ? *selection_.partner(run) : run}) {
      const Configuration& configuration = table_.configuration_of(used);
      counts.estimated |= column.is_estimated(used);
      if (is_cost && std::exchange(latest, &configuration) != &configuration) {
        with_cost_.insert(configuration["algorithm"]);
      }
      if (is_cost && table_.row(used).breaks_bounds) {
        over_bounds_.insert(configuration["algorithm"]);
        counts.breaks_bounds |= column.is_cost && used == run;
      }
      if (column.needs_answer && table_.validity(used) != Validity::right) {
        flag_run(included_[table_.row(used).ending], used);
      }
    }
  }
  any_estimated_ |= counts.estimated;
  counts.runs = found.kept.size();
  counts.missing = runs.size() - counts.runs;
  return found;
}

// The independent samples among the runs. If there are several files, each file is one sample. A
// configuration whose repetitions are all identical is also one. If only some repetitions are
// equal, that is by chance, and each is a sample.
std::vector<Aggregator::Observation> Aggregator::observations(Runs& runs,
                                                              const Quantity& quantity) const {
  const Column& column = ceiling_column(quantity.field);
  const auto outcome_of = [&](RunIndex run) {
    return std::tuple(table_.row(run).outcome,
                      table_.row(selection_.partner(run).value_or(run)).outcome,
                      std::fmin(value(run, quantity, column), HUGE_VAL));  // NaN equals nothing.
  };
  const auto are_identical = [&](Observation own) {
    const auto first = outcome_of(own[0]);
    return std::get<0>(first) != 0 && std::get<1>(first) != 0 &&
           std::ranges::all_of(own, [&](RunIndex run) { return outcome_of(run) == first; });
  };
  const auto configuration_of = [&](RunIndex run) { return &table_.configuration_of(run); };
  const auto file_of = [&](RunIndex run) { return (*configuration_of(run))["file"]; };
  const auto before = [&](RunIndex a, RunIndex b) {
    return configuration_of(a) != configuration_of(b) &&
           std::pair(file_of(a), configuration_of(a)) < std::pair(file_of(b), configuration_of(b));
  };
  // A minimum, maximum or sum uses single runs.
  const bool merges = quantity.averaging.is_average() && !runs.empty();
  if (merges && !std::ranges::is_sorted(runs, before)) std::ranges::stable_sort(runs, before);
  const bool has_several_sources = merges && file_of(runs.front()) != file_of(runs.back());
  std::vector<Observation> found;
  for (auto first = runs.begin(); first != runs.end();) {
    const bool by_file = has_several_sources && !file_of(*first).empty();
    const Observation own(first, std::find_if(first, runs.end(), [&](RunIndex run) {
                            return configuration_of(run) != configuration_of(*first) &&
                                   (!by_file || file_of(run) != file_of(*first));
                          }));
    first += std::ssize(own);
    if (by_file || (merges && are_identical(own))) {
      found.push_back(own);
    } else {
      for (const RunIndex& run : own) found.emplace_back(&run, 1);
    }
  }
  return found;
}

std::vector<double> Aggregator::values_of(const std::vector<Observation>& samples,
                                          const Quantity& quantity, std::string_view end) const {
  const Column& column = table_.column_of(end);
  const Statistic statistic = quantity.averaging.statistic;
  std::vector<double> averages;
  averages.reserve(samples.size());
  std::vector<double> values;
  for (const Observation sample : samples) {
    values.clear();
    for (const RunIndex run : sample) {
      values.push_back(value(run, quantity, column));
      if (statistic != Statistic::geomean || !(values.back() <= 0)) continue;
      throw InputError(
          fmt::format("{} has the value {}, but a geometric mean needs positive values", end,
                      values.back()),
          "give mean or median for 'statistic'");
    }
    // An average of equal values may differ from them by rounding, which would break ties.
    const bool are_equal = std::ranges::count(values, values[0]) == std::ssize(values);
    averages.push_back(are_equal ? values[0] : estimate(values, {statistic}).value);
  }
  return averages;
}

Aggregate Aggregator::aggregate(const Runs& runs, const Quantity& quantity) {
  CountedRuns usable = count(runs, quantity);
  const std::vector<Observation> samples = observations(usable.kept, quantity);
  const Column& upper = ceiling_column(quantity.field);
  const auto is_uneven = [&](Observation own) {
    const auto differ = [&](RunIndex a, RunIndex b) {
      return value(a, quantity, upper) != value(b, quantity, upper);
    };
    return own.size() != samples[0].size() || std::ranges::adjacent_find(own, differ) != own.end();
  };
  has_weighted_ = has_weighted_ || std::ranges::any_of(samples, is_uneven);
  const auto estimate_of = [&](std::string_view end) {
    Estimate found = estimate(values_of(samples, quantity, end), quantity.averaging);
    if (quantity.averaging.spread != Spread::range) return found;
    // The range covers single runs, not the averages of files.
    const Column& column = table_.column_of(end);
    for (const RunIndex run : usable.kept) {
      const double own = value(run, quantity, column);
      found = {found.value, std::fmin(found.low, own), std::fmax(found.high, own)};
    }
    return found;
  };
  const std::string_view field = ceiling_of(quantity.field);
  const Estimate ceiling = estimate_of(field);
  const Estimate floor = field == quantity.field ? ceiling : estimate_of(floor_of(quantity.field));
  Aggregate& found = usable.counts;
  found.value = ceiling.value;
  found.floor = floor.value;
  found.low = floor.low;
  found.high = ceiling.high;
  found.observations = samples.size();
  return found;
}

Aggregate Aggregator::describe(Runs runs, std::string_view field, Statistic statistic) const {
  const Column& column = table_.column_of(field);
  const bool estimated =
      std::ranges::any_of(runs, [&](RunIndex run) { return column.is_estimated(run); });
  if (runs.size() == 1) return {.value = column.number(runs[0]), .estimated = estimated};
  const auto number = [&](RunIndex run) { return column.number(run); };
  const auto average = [&](Observation own) {
    return own.size() == 1 ? number(own[0]) : estimate(transformed(own, number), {statistic}).value;
  };
  const auto values = transformed(observations(runs, {std::string(field), {statistic}}), average);
  return {.value = estimate(values, {statistic}).value, .estimated = estimated};
}

RunWeights Aggregator::weights(Runs runs, const Quantity& quantity) {
  const std::vector<Observation> samples = observations(runs, quantity);
  RunWeights found{.total = static_cast<long double>(samples.size())};
  found.of_runs.reserve(runs.size());
  for (const Observation own : samples) {
    has_weighted_ |= own.size() != samples[0].size();
    for (const RunIndex run : own) {
      found.of_runs.emplace_back(run, 1 / static_cast<long double>(own.size()));
    }
  }
  return found;
}

std::vector<PhaseCounts> Aggregator::mean_phases(const Runs& runs, const Quantity& whole) {
  struct Sums {
    std::string_view name;
    long double weight = 0;
    long double first_round = 0;
    long double last_round = 0;
    long double own_rounds = 0;
    long double messages = 0;
  };
  std::vector<Sums> sums;
  const RunWeights all = weights(runs, whole);
  for (const auto& [run, weight] : all.of_runs) {
    for (const PhaseCounts& phase : table_.phases(run)) {
      auto sum = std::ranges::find(sums, phase.name, &Sums::name);
      if (sum == sums.end()) sum = sums.insert(sum, Sums{phase.name});
      sum->weight += weight;
      sum->first_round += weight * phase.first_round;
      sum->last_round += weight * phase.last_round;
      sum->own_rounds += weight * phase.own_rounds;
      sum->messages += weight * phase.messages;
    }
  }
  std::vector<PhaseCounts> means = transformed(sums, [&](const Sums& sum) {
    return PhaseCounts{sum.name, static_cast<double>(sum.first_round / sum.weight),
                       static_cast<double>(sum.last_round / sum.weight),
                       static_cast<double>(sum.own_rounds / all.total),
                       static_cast<double>(sum.messages / all.total)};
  });
  std::ranges::stable_sort(means, {}, &PhaseCounts::first_round);
  return means;
}

PairedTest Aggregator::test(const Runs& runs, const Quantity& quantity) {
  Quantity central = quantity;
  if (!central.averaging.is_average()) central.averaging.statistic = Statistic::median;
  Runs kept = count(runs, central).kept;
  const std::vector<Observation> samples = observations(kept, central);
  const std::vector<double> averages = values_of(samples, central, central.field);
  std::vector<double> differences;
  differences.reserve(samples.size());
  for (std::size_t i = 0; i < samples.size(); ++i) {
    const RunIndex first = samples[i][0];
    double own = table_.number(first, central.field);
    double other = table_.number(selection_.partner(first).value(), central.field);
    if (averages[i] != value(first, central)) {
      own = averages[i];
      other = query_.subtracts ? 0 : 1;
    }
    // This orders ratios as their logarithms do, and gives a/b and b/a exactly the same size.
    const double scale = query_.subtracts ? 1 : std::abs(own) + std::abs(other);
    differences.push_back((own - other) / scale);
  }
  return signed_rank_test(std::move(differences));
}

std::string Aggregator::problems_note() const {
  std::map<std::string_view, std::vector<std::string>> by_problem;
  for (const std::string_view algorithm : with_cost_) {
    by_problem[table_.problem_of(algorithm)].push_back(selection_.shown_name(algorithm));
  }
  if (by_problem.size() < 2) return "";
  const Texts parts = transformed(by_problem, [](const auto& entry) {
    return fmt::format("{} ({})", entry.first.empty() ? "not recorded" : entry.first,
                       join_nonempty(entry.second));
  });
  return fmt::format(
      "The algorithms solve different problems, so their costs and optima differ: {}.",
      join_nonempty(parts, "; "));
}

std::vector<std::string> Aggregator::footnotes() const {
  std::vector<std::string> notes;
  if (!left_out_.empty()) {
    notes.push_back(
        fmt::format("k/n: computed from k of n runs. Excluded: {}.", counts_text(left_out_)));
  }
  if (!included_.empty()) notes.push_back(fmt::format("Includes {}.", counts_text(included_)));
  if (std::string note = problems_note(); !note.empty()) notes.push_back(std::move(note));
  if (!over_bounds_.empty()) {
    const auto name_of = [&](std::string_view name) { return selection_.shown_name(name); };
    notes.push_back(fmt::format(
        "Some trees of {} exceed a degree bound, so they may cost less than the optimum.",
        join_nonempty(transformed(over_bounds_, name_of))));
  }
  if (any_estimated_) notes.emplace_back(kEstimateNote);
  if (!table_.shortfall().empty()) {
    notes.push_back(fmt::format("Incomplete results ({}).", table_.shortfall()));
  }
  return notes;
}

}  // namespace congest::detail::analysis
