#include <congest/experiments/commands/result_text.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>

#include <congest/experiments/runs/judging/oracle_choice.hpp>
#include <congest/experiments/runs/make_record.hpp>
#include <congest/experiments/runs/output/units.hpp>
#include <congest/oracles/problems/claim.hpp>
#include <congest/support/words.hpp>

namespace congest::detail::experiments {
namespace {

constexpr std::size_t kLongestDetailShown = 72;

// Such as "12,000 messages".
std::string amount(const FieldValue& count, std::string_view noun) {
  return counted(count.count().value(), noun);
}

std::string digits_of(const FieldValue& count) { return grouped_digits(count.count().value()); }

std::string beside_bound(const FieldValue& count, std::optional<double> share,
                         std::string_view formula) {
  if (!share) return digits_of(count);
  return fmt::format("{}  ({:.3g} times {})", digits_of(count), *share, formula);
}

void add_solver_rows(std::vector<TextRow>& rows, const RunRecord& record) {
  rows.push_back({"lower bound", record["lower_bound"].to_text()});
  const bool rounded = !record["input_changes.weights_rounded"].is_null();
  const char* unproven = rounded ? "not proven, since the weights were rounded" : "not proven";
  rows.push_back({"optimal", record.get<"optimal">() == true ? "proven" : unproven});
  for (const auto& [stage, seconds] : record.get<"stage_seconds">()) {
    rows.push_back({"stage_seconds." + stage, fmt::format("{:.3g}", seconds.number().value_or(0))});
  }
  for (const auto& [name, detail] : record.get<"details">()) {
    const std::string json = detail.to_json();
    rows.push_back({name, json.size() <= kLongestDetailShown ? json : "(see --json)"});
  }
}

std::string range_text(const std::string& low, const std::string& high) {
  return low == high ? low : high.empty() ? "at least " + low : low + " to " + high;
}

void add_ratio_rows(std::vector<TextRow>& rows, const RunRecord& record) {
  const std::optional<double> low = record.get<"ratio_low">();
  const std::optional<double> high = record.get<"ratio_high">();
  if (!low && !high) return;
  const std::string optimum =
      range_text(record["oracle_lower"].to_text(), record["oracle_upper"].to_text());
  rows.push_back({"optimum", fmt::format("{}  ({})", optimum, record.get<"oracle">())});
  rows.push_back({"ratio", range_text(fmt::format("{:.4f}", low.value_or(0)),
                                      high ? fmt::format("{:.4f}", *high) : "")});
  if (const std::string advice = advice_on_range(record); !advice.empty())
    rows.push_back({"wide range", advice});
}

void add_protocol_rows(std::vector<TextRow>& rows, const RunRecord& record) {
  rows.push_back({"rounds", beside_bound(record["rounds"], record.get<"rounds_per_bound">(),
                                         record.get<"round_formula">())});
  rows.push_back({"messages", beside_bound(record["messages"], record.get<"messages_per_bound">(),
                                           record.get<"message_formula">())});
  rows.push_back({"bits", digits_of(record["bits"])});
  rows.push_back({"fingerprint", record["fingerprint"].to_text()});
  if (const FieldValue& own = record["synchronous"]; !own.is_null()) {
    rows.push_back({fmt::format("inside {}", record.get<"synchronizer">()),
                    fmt::format("{}, {}, fingerprint {}", amount(own["rounds"], "round"),
                                amount(own["messages"], "message"), own["fingerprint"].text())});
  }
  if (record.get<"max_edge_messages">()) {
    rows.push_back({"busiest edge", amount(record["max_edge_messages"], "message")});
    rows.push_back({"busiest node", amount(record["max_node_messages"], "message") + " sent"});
    rows.push_back({"longest awake", amount(record["max_awake_rounds"], "round")});
  }
  if (record.get<"cut_messages">()) {
    rows.push_back({"over the cut", amount(record["cut_messages"], "message") + ", " +
                                        amount(record["cut_bits"], "bit")});
  }
  if (record.get<"lost_messages">()) {
    rows.push_back({"lost messages", digits_of(record["lost_messages"])});
    rows.push_back({"crashed nodes", digits_of(record["crashed_nodes"])});
  }
}

// Such as "7 at every node", or "0 at 12 nodes, 1 at 4 nodes". Empty if no node has a number.
std::string spread_text(std::size_t nodes, const std::function<FieldValue(NodeIndex)>& value_at) {
  constexpr std::size_t kMostListed = 4;
  // The first node with each value, and how many have it. A double could not tell all words apart.
  std::map<long double, std::pair<NodeIndex, std::size_t>> holders;
  for (NodeIndex v = 0; v < nodes; ++v) {
    const FieldValue value = value_at(v);
    if (value.is_null()) continue;
    const auto word = value.count();
    const long double exact = word ? static_cast<long double>(*word) : *value.number();
    ++holders.try_emplace(exact, v, 0).first->second.second;
  }
  const auto text = [&](const auto& holder) { return value_at(holder.second.first).to_text(); };
  if (holders.size() > kMostListed) {
    return fmt::format("{} different, from {} to {}", grouped_digits(holders.size()),
                       text(*holders.begin()), text(*holders.rbegin()));
  }
  std::string listed;
  for (const auto& holder : holders) {
    const std::size_t count = holder.second.second;
    listed += fmt::format("{}{} at {}", listed.empty() ? "" : ", ", text(holder),
                          count == nodes ? "every node" : counted(count, "node"));
  }
  return listed;
}

void add_output_rows(std::vector<TextRow>& rows, const Outcome& outcome) {
  const std::string values =
      spread_text(outcome.values.size(), [&](NodeIndex v) { return node_value(outcome, v); });
  if (!values.empty()) rows.push_back({"values", values});
  for (const auto& output : outcome.outputs) {
    const auto value_at = [&](NodeIndex v) { return output_value(output.second[v]); };
    rows.push_back({"outputs." + output.first, spread_text(output.second.size(), value_at)});
  }
  std::size_t entries = 0;
  for (const OutputTable& table : outcome.tables) entries += table.size();
  if (entries != 0) rows.push_back({"table entries", grouped_digits(entries) + "  (see --json)"});
}

// Such as "node Paris (ID 7), value 3, depth 2".
std::string node_with_outputs(const Result& result, NodeIndex v) {
  if (!result.outcome) return "node " + result.instance->label(v);
  const Outcome& outcome = *result.outcome;
  std::string text = "node " + label_with_id(*result.instance, v, outcome.ids[v]);
  if (outcome.values[v]) text += ", value " + node_value(outcome, v).to_text();
  for (const auto& [name, numbers] : outcome.outputs) {
    if (numbers[v]) text += fmt::format(", {} {}", name, output_value(numbers[v]).to_text());
  }
  return text;
}

void add_fault_rows(std::vector<TextRow>& rows, const Result& result) {
  constexpr std::size_t kMostNamed = 5;
  const auto add = [&](const std::vector<std::uint32_t>& places, const auto& describe_place) {
    for (std::size_t i = 0; i < std::min(places.size(), kMostNamed); ++i) {
      rows.push_back({"at fault", describe_place(places[i])});
    }
    if (places.size() <= kMostNamed) return;
    rows.push_back({"at fault", fmt::format("{} more  (see --json)", places.size() - kMostNamed)});
  };
  add(result.at_fault.nodes, [&](NodeIndex v) { return node_with_outputs(result, v); });
  add(result.at_fault.edges,
      [&](EdgeIndex e) { return "edge " + edge_label(*result.instance, e); });
}

void add_answer_rows(std::vector<TextRow>& rows, const RunRecord& record,
                     const Algorithm& algorithm, const Result& result) {
  const std::string checked = result.verified ? "verified" : "not verified: there is no verifier";
  if (!result.fault.empty()) {
    // Without faults, the reason is the run's error.
    rows.push_back({"answer", result.ending.ok() ? "incorrect: " + result.fault : "incorrect"});
    add_fault_rows(rows, result);
  } else if (record.get<"cost">() &&
             (result.solution || !result.outcome->edges.empty() || algorithm.problem->has_ratio)) {
    if (algorithm.problem->has_ratio) rows.push_back({"problem", algorithm.problem->name});
    rows.push_back({"cost", fmt::format("{}  ({})", record["cost"].to_text(), checked)});
    if (!result.within_degree_bounds()) {
      rows.push_back({"degree violation", fmt::format("{:.4g}", result.verdict->degree_violation)});
    }
    if (!result.headline.empty()) rows.push_back({"answer", result.headline});
  } else {
    rows.push_back({"answer", result.headline.empty()
                                  ? checked
                                  : fmt::format("{}  ({})", result.headline, checked)});
  }
  if (result.outcome) add_output_rows(rows, *result.outcome);
  for (const auto& [name, value] : result.metrics) {
    rows.push_back({"metrics." + name, value == std::floor(value) ? output_value(value).to_text()
                                                                  : fmt::format("{:.6g}", value)});
  }
}

std::string edge_loads_text(const Result& result) {
  std::vector<TextRow> rows{{"from", "to", "messages", "bits"}};
  for (const auto& [from, to, messages, bits] : result.outcome->loads->links) {
    rows.push_back({result.instance->label(from), result.instance->label(to),
                    grouped_digits(messages), grouped_digits(bits)});
  }
  return table_text(rows, "llr", "  ");
}

// Empty for a run of one phase.
std::string phases_text(const FieldValue& phases, const std::string& heading) {
  if (phases.list().size() < 2) return "";
  std::vector<TextRow> rows{{heading, "first round", "last round", "messages"}};
  for (const FieldValue& phase : phases.list()) {
    rows.push_back({phase["name"].to_text(), digits_of(phase["first_round"]),
                    digits_of(phase["last_round"]), digits_of(phase["messages"])});
  }
  return "\n" + table_text(rows, "lr", "  ");
}

}  // namespace

std::vector<TextRow> measure_rows(const RunRecord& record) {
  std::vector<TextRow> rows;
  for (const FieldSpec& field : kRecordFields) {
    const FieldValue& size = record[field.name];
    if (field.traits.symbol.empty() || size.is_null()) continue;
    std::string title(field.name);
    std::ranges::replace(title, '_', ' ');
    if (!field.traits.estimate.empty()) title.append(" ").append(field.traits.symbol);
    rows.push_back(
        {title, (record.rests_on_estimate(field.name) ? "at least " : "") + digits_of(size)});
  }
  return rows;
}

std::string result_text(const RunRecord& record, const Algorithm& algorithm, const Result& result) {
  std::vector<TextRow> rows = measure_rows(record);
  if (algorithm.is_protocol()) add_protocol_rows(rows, record);
  add_answer_rows(rows, record, algorithm, result);
  if (!algorithm.is_protocol()) add_solver_rows(rows, record);
  add_ratio_rows(rows, record);
  if (const auto ratio = record.get<"guarantee">())
    rows.push_back({"guarantee", fmt::format("{:.4f}", *ratio)});
  rows.push_back({"time", duration_text(record.get<"seconds">().value())});
  std::string text = printable(fmt::format("{} on {}, seed {}\n", algorithm.name,
                                           record.get<"topology">(), record["seed"].to_text()));
  text += table_text(rows, "l", "  ") + phases_text(record["phases"], "phase") +
          phases_text(record["synchronous.phases"], "the protocol's own phase");
  if (!record["edge_loads"].is_null()) text += "\n" + edge_loads_text(result);
  return text;
}

}  // namespace congest::detail::experiments
