// The table of a record's fields. A new field needs one entry here, and the line that sets it.
// The entry gives its type, its column in results.csv and its label in figures. A test checks that
// docs/reference/records.md explains every field.

#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace congest::detail {

// Which runs have the field: any, a protocol's, a solver's, or one with an oracle.
enum class FieldGroup { run, protocol, solver, oracle };

// A hash is written as 16 hexadecimal digits. A long list grows with the graph.
enum class FieldType { flag, count, number, text, hash, list, long_list, map };

// Whether a figure or a table can show a field of this type.
constexpr bool is_scalar(FieldType type) { return type < FieldType::list; }

// A weight is in the input's units. Counts and ratios have none.
enum class FieldUnit { none, weight, seconds };

// Optional properties of a field.
struct FieldTraits {
  FieldUnit unit = FieldUnit::none;
  std::string_view symbol{};    // The letter that papers use for a size of the instance.
  std::string_view estimate{};  // The field is an estimate if `estimated` lists this name.
  std::string_view bound{};     // The field that holds the paper's bound on this field.
  std::string_view formula{};   // The field that holds the formula behind this field.
};

struct FieldSpec {
  FieldGroup group;
  std::string_view name;
  FieldType type;
  std::string_view label;  // For an axis or a column.
  FieldTraits traits{};
};

inline constexpr auto kRecordFields = [] {
  using enum FieldGroup;
  using enum FieldType;
  using Unit = FieldUnit;
  // clang-format off
  return std::to_array<FieldSpec>({
    {run, "format", count, "Format"},
    {run, "version", text, "Version"},
    {run, "program", hash, "Program"},
    {run, "code_hash", hash, "Code"},
    {run, "generator_hash", hash, "Generator's code"},
    {run, "input_revision", count, "Input revision"},
    {run, "run_id", hash, "Run ID"},
    {run, "status", text, "Status"},
    {run, "error", text, "Error"},
    {run, "error_kind", text, "Kind of error"},
    {run, "algorithm", text, "Algorithm"},
    {run, "problem", text, "Problem"},
    {run, "chosen_problem", text, "Chosen problem"},
    {run, "revision", count, "Revision"},
    {run, "topology", text, "Topology"},
    {run, "generator", text, "Generator"},
    {run, "generator_params", map, "Generator's parameters"},
    {run, "seed", count, "Seed"},
    {run, "repetition", count, "Repetition"},
    {run, "params", map, "Parameters"},
    {run, "family", text, "Family"},
    {run, "axes", map, "Axes"},
    {run, "command", text, "Command"},
    {run, "nodes", count, "Nodes", {.symbol = "n"}},
    {run, "edges", count, "Edges", {.symbol = "m"}},
    {run, "terminals", count, "Terminals", {.symbol = "t"}},
    {run, "hop_diameter", count, "Hop diameter", {.symbol = "D", .estimate = "hop_diameter"}},
    {run, "shortest_path_diameter", count, "Shortest-path diameter",
     {.symbol = "S", .estimate = "shortest_path_diameter"}},
    {run, "diameters_exact", flag, "Diameters exact"},
    {run, "estimated", list, "Estimated fields"},
    {run, "input_changes", map, "Changes to the input"},
    {run, "weight_source", text, "Source of the weights"},
    {run, "fixed_cost", number, "Fixed cost", {.unit = Unit::weight}},
    {run, "cost", number, "Cost", {.unit = Unit::weight}},
    {run, "degree_violation", number, "Degree violation"},
    {run, "verified", flag, "Verified"},
    {run, "metrics", map, "Metrics"},
    {run, "solution", long_list, "Solution"},
    {run, "nodes_at_fault", long_list, "Nodes at fault"},
    {run, "edges_at_fault", long_list, "Edges at fault"},
    {run, "guarantee", number, "Guaranteed ratio"},
    {run, "seconds", number, "Time", {.unit = Unit::seconds}},

    {protocol, "rounds", count, "Rounds", {.bound = "round_bound"}},
    {protocol, "messages", count, "Messages", {.bound = "message_bound"}},
    {protocol, "bits", count, "Bits"},
    {protocol, "word_bits", count, "Bits per word"},
    {protocol, "max_message_words", count, "Words in the largest message"},
    {protocol, "audited", flag, "Audit passed"},
    {protocol, "fingerprint", hash, "Fingerprint"},
    {protocol, "phases", list, "Phases"},
    {protocol, "timeline", long_list, "Timeline"},
    {protocol, "inputs", list, "Inputs"},
    {protocol, "values", long_list, "Values"},
    {protocol, "tables", long_list, "Tables"},
    {protocol, "outputs", map, "Named outputs"},
    {protocol, "setup_seconds", number, "Set-up time", {.unit = Unit::seconds}},
    {protocol, "round_bound", number, "Bound on rounds",
     {.estimate = "round_bound", .formula = "round_formula"}},
    {protocol, "round_formula", text, "Formula for rounds"},
    {protocol, "rounds_per_bound", number, "Rounds / bound",
     {.estimate = "round_bound", .formula = "round_formula"}},
    {protocol, "message_bound", number, "Bound on messages",
     {.estimate = "message_bound", .formula = "message_formula"}},
    {protocol, "message_formula", text, "Formula for messages"},
    {protocol, "messages_per_bound", number, "Messages / bound",
     {.estimate = "message_bound", .formula = "message_formula"}},
    {protocol, "max_edge_messages", count, "Most messages over one edge"},
    {protocol, "max_node_messages", count, "Most messages from one node"},
    {protocol, "max_awake_rounds", count, "Most rounds awake"},
    {protocol, "mean_awake_rounds", number, "Mean rounds awake"},
    {protocol, "cut_messages", count, "Messages over the cut"},
    {protocol, "cut_bits", count, "Bits over the cut"},
    {protocol, "edge_loads", long_list, "Loads of the edges"},
    {protocol, "synchronizer", text, "Synchronizer"},
    {protocol, "synchronous", map, "Synchronous run"},
    {protocol, "synchronous.rounds", count, "Synchronous rounds"},
    {protocol, "synchronous.messages", count, "Synchronous messages"},
    {protocol, "synchronous.bits", count, "Synchronous bits"},
    {protocol, "correct", flag, "Success rate"},
    {protocol, "answered", flag, "Answered"},
    {protocol, "why_incorrect", text, "Why incorrect"},
    {protocol, "lost_messages", count, "Lost messages"},
    {protocol, "crashed_nodes", count, "Crashed nodes"},
    {protocol, "crashed", long_list, "Nodes that crashed"},

    {solver, "lower_bound", number, "Lower bound on cost", {.unit = Unit::weight}},
    {solver, "optimal", flag, "Proven optimal"},
    {solver, "stopped_by", text, "Limit that the solver reached"},
    {solver, "stage_seconds", map, "Time by stage", {.unit = Unit::seconds}},
    {solver, "details", map, "Details"},

    {oracle, "oracle", text, "Oracle"},
    {oracle, "oracle_params", map, "Oracle's parameters"},
    {oracle, "oracle_lower", number, "Optimum, at least", {.unit = Unit::weight}},
    {oracle, "oracle_upper", number, "Optimum, at most", {.unit = Unit::weight}},
    {oracle, "ratio_low", number, "Cost / optimum, at least", {.bound = "guarantee"}},
    {oracle, "ratio_high", number, "Cost / optimum, at most", {.bound = "guarantee"}},
    {oracle, "stronger_oracle", text, "Stronger oracle"},
    {oracle, "oracle_leaves", count, "Leaves of an optimal tree"},
    {oracle, "oracle_limit", text, "Limit that the oracle reached"},
    {oracle, "oracle_seconds", number, "Oracle's time", {.unit = Unit::seconds}},
    {oracle, "oracle_error", text, "Oracle's error"},
    {oracle, "oracle_error_kind", text, "Kind of the oracle's error"},
  });
  // clang-format on
}();

// Null if the table has no such field.
const FieldSpec* find_field(std::string_view name);

// A field's name as a template argument. A name that is not in the table does not compile.
struct FieldName {
  consteval FieldName(const char* name) {  // NOLINT(google-explicit-constructor)
    while (kRecordFields.at(index).name != name) ++index;
  }
  [[nodiscard]] constexpr const FieldSpec& spec() const { return kRecordFields[index]; }

  std::size_t index = 0;
};

// Convert between a hash and its text in records. Invalid text gives an empty result.
std::string hash_text(std::uint64_t hash);
std::optional<std::uint64_t> parse_hash(std::string_view text);

}  // namespace congest::detail
