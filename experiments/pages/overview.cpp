#include <congest/experiments/pages/overview.hpp>

#include <fmt/format.h>

#include <array>
#include <nlohmann/json.hpp>
#include <span>

#include <congest/experiments/pages/page.hpp>
#include <congest/experiments/runs/output/terminal.hpp>
#include <congest/experiments/runs/output/units.hpp>
#include <congest/experiments/statistics/aggregator.hpp>
#include <congest/experiments/statistics/text.hpp>
#include <congest/support/paths.hpp>
#include <congest/support/words.hpp>

namespace congest::detail::analysis::pages {
namespace {

using nlohmann::json;

constexpr std::size_t kMostReportRuns = 10'000;  // Shared evenly among the rows.

// These get a column only in a sweep that has them.
constexpr std::array kOccasionalFields{
    "synchronous.rounds", "synchronous.messages", "max_edge_messages",
    "max_node_messages",  "max_awake_rounds",     "cut_messages",
    "cut_bits",           "lost_messages",        "crashed_nodes"};

// The columns of the table of runs that show a median, with their titles.
constexpr auto kMedianColumns =
    std::to_array<std::pair<const char*, const char*>>({{"nodes", "n"},
                                                        {"edges", "m"},
                                                        {"terminals", "t"},
                                                        {"hop_diameter", "D"},
                                                        {"shortest_path_diameter", "S"},
                                                        {"rounds", "Rounds"},
                                                        {"messages", "Messages"},
                                                        {"cost", "Cost"},
                                                        {"ratio", "Ratio"},
                                                        {"degree_violation", "Degree violation"}});

// All of a sweep's runs, with a group for each configuration or for each family and algorithm.
struct Grouping {
  Grouping(const RunTable& runs, bool by_family)
      : table(runs), selection(runs, pool(by_family), {}, {"family"}), aggregator(selection) {
    for (const Group& group : selection.groups()) groups.push_back(&group);
    std::ranges::stable_sort(groups, selection.order(), [](const Group* group) {
      return std::array{(*group)["family"], (*group)["algorithm"]};
    });
  }

  const Query& pool(bool by_family) {
    for (const std::string& name : by_family ? table.setting_names() : Texts()) {
      if (name != "family" && name != "algorithm") query.over.push_back(name);
    }
    return query;
  }

  [[nodiscard]] std::size_t count(const Group& group, Validity validity) const {
    return static_cast<std::size_t>(std::ranges::count(
        group.runs, validity, [&](RunIndex run) { return table.validity(run); }));
  }

  [[nodiscard]] Runs runs_with(const Group& group, std::string_view field) const {
    const auto& column = table.column_of(field);
    return filtered(group.runs, [&](RunIndex run) { return !std::isnan(column.number(run)); });
  }

  // A field that does not apply to the group, such as a solver's rounds, excludes no runs.
  Aggregate of(const Group& group, const std::string& field, Statistic statistic) {
    if (selection.is_inapplicable(field, group.runs)) return {};
    return aggregator.aggregate(group.runs, {field, {statistic}});
  }

  // The two ends of a statistic of the true ratios. The upper end is NaN if some run has none.
  std::pair<double, double> ratio(const Group& group, Statistic statistic) {
    const Aggregate low = of(group, "ratio_low", statistic);
    const Aggregate high = of(group, "ratio_high", statistic);
    return {low.value, high.runs == low.runs || statistic == Statistic::min ? high.value : NAN};
  }

  const RunTable& table;
  Query query;
  Selection selection;
  Aggregator aggregator;
  std::vector<const Group*> groups;  // By family and algorithm, in the spec's order.
};

experiments::TextRow summary_row(Grouping& all, const Group& group) {
  const RunTable& table = all.table;
  std::size_t ok = 0;
  std::size_t judged = 0;
  std::size_t correct = 0;
  std::size_t unverified = 0;
  double seconds = 0;
  for (const RunIndex run : group.runs) {
    const bool is_ok = table.text(run, "status") == "ok";
    const double verdict = table.number(run, "correct");
    ok += is_ok ? 1 : 0;
    judged += std::isnan(verdict) ? 0 : 1;
    correct += verdict == 1 ? 1 : 0;
    unverified += is_ok && std::isnan(verdict) ? 1 : 0;
    seconds += std::fmax(table.number(run, "seconds"), 0);
  }
  const bool has_faults =
      all.count(group, Validity::wrong) > 0 || (table.names().contains("correct") && judged > 0);
  const auto unless_none = [](std::size_t runs) { return runs == 0 ? "" : grouped_digits(runs); };
  const auto range = [&](const std::string& field) -> std::string {
    if (all.runs_with(group, field).empty()) return "";
    const Aggregate least = all.of(group, field, Statistic::min);
    if (least.runs == 0) return least.with_share("–");
    const bool is_ratio = field == "ratio_low";
    const auto text = [&](double value) {
      return is_ratio ? fmt::format("{:.3f}", value) : grouped_digits(std::llround(value));
    };
    const std::string low = text(least.value);
    const std::string high =
        text(is_ratio ? std::fmin(all.ratio(group, Statistic::max).second, HUGE_VAL)
                      : all.of(group, field, Statistic::max).value);
    return least.with_share(low == high ? low : low + ".." + high);
  };
  return {all.selection.shown_name(group["family"]),
          all.selection.shown_name(group["algorithm"]),
          fmt::format("{}/{}", ok, group.runs.size()),
          has_faults ? fmt::format("{}/{}", correct, judged) : "",
          unless_none(unverified),
          unless_none(all.count(group, Validity::stopped)),
          range("nodes"),
          range("rounds"),
          range("messages"),
          range("ratio_low"),
          experiments::duration_text(seconds)};
}

// A range is rounded outwards, so that it contains the proven range.
PageCell ratio_cell(const char* title, std::pair<double, double> ends) {
  const auto [low, high] = ends;
  if (std::isnan(low)) return {title};
  if (low == high) return {title, low, fmt::format("{:.3f}", std::round(low * 1000) / 1000)};
  const auto [from, to] = rounded_outwards(low, high, 3);
  return {title, low,
          std::isnan(to) ? fmt::format("≥ {:.3f}", from) : fmt::format("{:.3f}–{:.3f}", from, to)};
}

PageCell runs_cell(std::size_t counted, std::size_t all) {
  return {"Runs", static_cast<double>(counted),
          counted == all ? "" : fmt::format("{}/{}", grouped_digits(counted), grouped_digits(all))};
}

// Such as "97.5% [87.1, 99.6]". Empty unless some answer of the sweep was or could have been wrong.
PageCell success_cell(Grouping& all, const Group& group, bool has_faults) {
  const char* help = "The share of correct answers, with its 95% Wilson interval";
  const Aggregate rate =
      all.aggregator.aggregate(group.runs, {"correct", {Statistic::rate, Spread::ci}});
  if (!has_faults || rate.runs == 0) return {"Success", NAN, "", help};
  const auto percent = [](double share) { return percent_text(share, 1); };
  const std::string text =
      fmt::format("{}% [{}, {}]", percent(rate.value), percent(rate.low), percent(rate.high));
  return {"Success", rate.value, rate.with_share(text), help};
}

PageCell median_cell(Grouping& all, const Group& group, const std::string& field,
                     const std::string& title) {
  if (field == "ratio") return ratio_cell("Ratio", all.ratio(group, Statistic::median));
  const Aggregate median = all.of(group, field, Statistic::median);
  const std::string text = median.estimated ? fmt::format("{}{}", median.value, kEstimateSign)
                           : field == "seconds" && median.runs > 0
                               ? fmt::format("{:.3f}", median.value)
                               : "";
  return {title, median.value, text, field, field};
}

json phases_json(Grouping& all, const Group& group) {
  json means = json::array();
  if (all.selection.is_inapplicable("rounds", group.runs)) return means;
  for (const auto& [name, first, last, own, messages] :
       all.aggregator.mean_phases(all.aggregator.count(group.runs, {"rounds"}).kept, {"rounds"})) {
    means.push_back(
        {{"name", name}, {"first", first}, {"last", last}, {"own", own}, {"messages", messages}});
  }
  return means;
}

// Empty for a run whose answer counts.
std::string verdict_on(const RunTable& table, RunIndex run) {
  if (table.validity(run) == Validity::right) return "";
  if (table.validity(run) == Validity::stopped) return "stopped at a limit";
  const std::string status = table.text(run, "status");
  return status == "ok" ? "wrong under faults" : status;
}

// If there are more than `most` runs, those that do not count are listed first. They show no
// numbers.
FieldValue single_runs(const RunTable& table, Runs runs, std::size_t most) {
  if (runs.size() > most) {
    std::ranges::stable_partition(
        runs, [&](RunIndex run) { return table.validity(run) != Validity::right; });
    runs.resize(most);
  }
  FieldValue::PackedList singles;
  for (const RunIndex run : runs) {
    const auto number = [&](const char* field) {
      return table.validity(run) == Validity::right ? table.number(run, field) : NAN;
    };
    singles.add_row({table.text(run, "seed"), verdict_on(table, run), number("rounds"),
                     number("messages"), number("cost"),
                     ratio_cell("", {number("ratio_low"), number("ratio_high")}).text,
                     number("seconds"), abbreviate_home(table.text(run, "command"))});
  }
  return singles;
}

}  // namespace

// It has no confidence intervals, since a family's runs are not a sample of one population.
void add_ratio_table(const RunTable& table, json& data) {
  using enum Statistic;
  Grouping all(table, true);
  for (const Group* group : all.groups) {
    const Runs judged = all.runs_with(*group, "ratio_low");
    if (judged.empty()) continue;
    const auto is_exact = [&](RunIndex run) {
      return table.validity(run) == Validity::right &&
             table.number(run, "ratio_low") == table.number(run, "ratio_high");
    };
    const double weakest = all.of(*group, "guarantee", max).value;
    PageCell guarantee = ratio_cell("Guarantee", {weakest, weakest});
    guarantee.help = "The weakest proven guarantee among these runs";
    add_page_row(data["ratios"],
                 {{"Family", NAN, all.selection.shown_name((*group)["family"])},
                  {"Algorithm", NAN, all.selection.shown_name((*group)["algorithm"])},
                  runs_cell(all.of(*group, "ratio_low", min).runs, group->runs.size()),
                  {"Optimum known", static_cast<double>(std::ranges::count_if(judged, is_exact))},
                  ratio_cell("Best", all.ratio(*group, min)),
                  ratio_cell("Median", all.ratio(*group, median)),
                  ratio_cell("Mean", all.ratio(*group, mean)),
                  ratio_cell("Worst", all.ratio(*group, max)),
                  guarantee});
  }
  if (data.contains("ratios")) data["ratios"]["notes"] = all.aggregator.footnotes();
}

std::string add_run_table(const RunTable& table, json& data) {
  std::vector<std::pair<std::string, std::string>> medians(kMedianColumns.begin(),
                                                           kMedianColumns.end());
  for (const std::string& metric : table.metrics())
    medians.emplace_back("metrics." + metric, label_of("metrics." + metric));
  for (const char* field : kOccasionalFields) {
    if (table.names().contains(field)) medians.emplace_back(field, label_of(field));
  }
  medians.emplace_back("seconds", "Seconds");
  Grouping all(table, false);
  const std::vector<const Group*>& groups = all.groups;
  std::map<std::string_view, std::vector<const Configuration*>> families;
  bool has_faults = table.names().contains("correct");
  for (const Group* group : groups) {
    families[(*group)["family"]].push_back(group);
    has_faults |= all.count(*group, Validity::wrong) + all.count(*group, Validity::failed) > 0;
  }
  std::map<std::string_view, std::set<std::string>> varying;
  for (const auto& [family, own] : families) varying[family] = varying_settings(own);
  json& rows = data["rows"] = json::array();
  data["runs"] = {{"columns", json::array()}, {"rows", json::array()}};
  FieldValue::PackedList singles;
  const std::span shown = std::span(groups).first(std::min(groups.size(), kMostReportRows));
  for (const Group* group : shown) {
    std::string instance =
        all.selection.shown_name((*group)[(*group)["file"].empty() ? "family" : "file"]);
    for (const std::string& name : varying[(*group)["family"]]) {
      if (name != "file" && !(*group)[name].empty())
        instance += fmt::format(", {} = {}", name, (*group)[name]);
    }
    const auto count = [&](auto... validities) {
      const std::size_t runs = (all.count(*group, validities) + ...);
      return runs == 0 ? NAN : static_cast<double>(runs);
    };
    const std::size_t right = all.count(*group, Validity::right);
    std::vector<PageCell> cells{{"Instance", NAN, instance},
                                {"Algorithm", NAN, std::string((*group)["algorithm"])},
                                runs_cell(right, group->runs.size()),
                                {"Failed", count(Validity::failed, Validity::unfinished)},
                                {"Wrong or no answer", count(Validity::wrong)},
                                {"At a limit", count(Validity::stopped)},
                                success_cell(all, *group, has_faults)};
    for (const auto& [field, title] : medians)
      cells.push_back(median_cell(all, *group, field, title));
    add_page_row(data["runs"], cells);
    json row{{"instance", instance},
             {"algorithm", (*group)["algorithm"]},
             {"runs", right},
             {"missing", group->runs.size() - right},
             {"nodes", std::ranges::find(cells, "nodes", &PageCell::field)->number},
             {"phases", phases_json(all, *group)}};
    singles.add(single_runs(table, group->runs, kMostReportRuns / shown.size()));
    for (const Setting* setting : group->settings)
      row["settings"][setting->first] = abbreviate_home(setting->second);
    rows.push_back(std::move(row));
  }
  data["runs"]["notes"] = all.aggregator.footnotes();
  return singles.json();
}

std::set<std::string> overview_fields() {
  std::set<std::string> names{"status",  "seed",   "command", "guarantee",
                              "correct", "phases", "seconds", kAllMetrics};
  names.insert(kOccasionalFields.begin(), kOccasionalFields.end());
  for (const auto& [field, title] : kMedianColumns) names.insert(field);
  return names;
}

std::string summary_text(const RunTable& runs, Texts notes) {
  std::vector<experiments::TextRow> table{{"family", "algorithm", "ok", "correct", "no verifier",
                                           "at a limit", "nodes", "rounds", "messages", "ratio",
                                           "time"}};
  Grouping all(runs, true);
  for (const Group* group : all.groups) table.push_back(summary_row(all, *group));
  for (std::size_t column = table.front().size(); column-- > 0;) {
    const auto is_blank = [&](const experiments::TextRow& row) { return row[column].empty(); };
    if (!std::all_of(table.begin() + 1, table.end(), is_blank)) continue;
    for (experiments::TextRow& row : table)
      row.erase(row.begin() + static_cast<std::ptrdiff_t>(column));
  }
  std::string text = experiments::table_text(table, "llr");
  notes.insert(notes.begin(), all.aggregator.problems_note());
  for (const std::string& note : notes)
    text += note.empty() ? "" : experiments::printable(note) + "\n";
  return text;
}

}  // namespace congest::detail::analysis::pages
