#include <congest/experiments/statistics/fields.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>

#include <congest/experiments/statistics/lists.hpp>
#include <congest/sim/model_choice.hpp>
#include <congest/support/bundled_names.hpp>
#include <congest/support/error.hpp>
#include <congest/support/formula.hpp>
#include <congest/support/options.hpp>
#include <congest/support/suggest.hpp>
#include <congest/support/words.hpp>
#include <congest/topologies/loading/load.hpp>

namespace congest::detail::analysis {
namespace {

// The fields in these groups are known only after the algorithms have run.
constexpr std::array kOpenGroups{"details.",       "phases.",        "metrics.",
                                 "params.",        "axes.",          "input_changes.",
                                 "oracle_params.", "stage_seconds.", "generator_params."};

// "phases.NAME.rounds" is the span from the phase's first round to its last.
FieldValue phase_span(const RunRecord& record, std::string_view field) {
  const std::string phase(field.substr(0, field.rfind('.')));
  const auto first = record[phase + ".first_round"].count();
  const auto last = record[phase + ".last_round"].count();
  return first && last ? FieldValue(*last + 1 - *first) : FieldValue();
}

bool is_phase_span(std::string_view field) {
  return field.starts_with("phases.") && field.ends_with(".rounds");
}

// A failed run may not have measured its graph, but a figure needs its size to mark it as missing.
FieldValue expected_nodes(const RunRecord& record) {
  Source source{.generator = std::string(record.get<"generator">())};
  if (source.generator.empty() || record.get<"generator_hash">()) return nullptr;
  try {
    const std::vector<ParameterSpec>& specs = generator_of(source).parameters;
    source.parameters = Parameters(specs);
    for (const auto& [name, value] : record.get<"generator_params">()) {
      source.parameters.parse(specs, name, value.to_text());
    }
    const auto nodes = expected_size(source).nodes;
    return nodes > 0 ? FieldValue(nodes) : FieldValue();
  } catch (const InputError&) {
    return nullptr;
  }
}

// A run that reached a limit or was refused is neither a success nor a failure of the algorithm.
FieldValue implied_success(const RunRecord& record) {
  using enum ErrorKind;
  const std::optional<ErrorKind> kind = record.error_kind();
  if (kind == wrong_answer || kind == model_violation || kind == failed) return false;
  return !kind && record.get<"verified">() == true ? FieldValue(true) : FieldValue();
}

// A run without faults or a synchronizer does not record these fields, but their values are known.
FieldValue implied_value(const RunRecord& record, std::string_view field) {
  constexpr std::string_view kSynchronous = "synchronous.";
  if (const FieldSpec* size = size_with_symbol(field)) {
    return record[size->name].is_null() ? implied_value(record, size->name) : record[size->name];
  }
  if (field == "nodes") return expected_nodes(record);
  if (field == "correct") return implied_success(record);
  if (is_phase_span(field)) return phase_span(record, field);
  if (field == "lost_messages" || field == "crashed_nodes") {
    return record.get<"rounds">() ? FieldValue(0) : FieldValue();
  }
  if (field.starts_with(kSynchronous) && record["synchronous"].is_null()) {
    const FieldValue& delay = record["params.delay"];
    if (delay.is_null() || delay.to_text() == "1") return record[field.substr(kSynchronous.size())];
  }
  return nullptr;
}

}  // namespace

void check_fields(const std::vector<std::string>& formulas, std::vector<std::string> others) {
  others.emplace_back("ratio");
  for (const FieldSpec& field : kRecordFields) {
    if (!is_among(field.name, others)) others.emplace_back(field.name);
    if (!field.traits.symbol.empty()) others.emplace_back(field.traits.symbol);
  }
  for (const std::string& text : formulas) {
    if (is_among(text, others)) continue;
    const Formula formula(text);
    for (const std::string& field : formula.fields()) {
      if (field == "ratio" && !formula.is_field()) {
        throw InputError("ratio is a range, which a formula cannot use",
                         "write ratio_low or ratio_high");
      }
      const auto holds_field = [&](const char* group) { return field.starts_with(group); };
      if (std::ranges::any_of(kOpenGroups, holds_field) || is_among(field, others)) continue;
      const auto nested = std::ranges::find_if(
          others, [&](const std::string& other) { return other.ends_with("." + field); });
      throw InputError(fmt::format("unknown field '{}'", field),
                       nested == others.end() ? suggest(field, others)
                                              : fmt::format("did you mean '{}'?", *nested));
    }
  }
}

const FieldSpec* size_with_symbol(std::string_view symbol) {
  if (symbol.size() != 1) return nullptr;
  const auto* found = std::ranges::find(kRecordFields, symbol,
                                        [](const FieldSpec& field) { return field.traits.symbol; });
  return found == kRecordFields.end() ? nullptr : found;
}

bool is_ratio(std::string_view field) { return traits_of(field).bound == "guarantee"; }

std::string_view floor_of(std::string_view field) { return field == "ratio" ? "ratio_low" : field; }

std::string_view ceiling_of(std::string_view field) {
  return field == "ratio" ? "ratio_high" : field;
}

std::string label_of(std::string_view field) {
  if (field == "ratio") return "Cost / optimum";
  if (const FieldSpec* known = find_field(field)) {
    std::string label(known->label);
    if (known->traits.unit == FieldUnit::seconds) label += " (s)";
    return known->traits.symbol.empty() ? label : label.append(", ").append(known->traits.symbol);
  }
  if (!Formula(field).is_field()) return std::string(field);
  std::string label(field.substr(field.find('.') + 1));
  std::ranges::replace(label, '_', ' ');
  std::ranges::replace(label, '.', ' ');
  if (label.size() > 1) {
    label[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(label[0])));
  }
  if (field.starts_with("stage_seconds.")) return label + " (s)";
  return is_phase_span(field) ? label + " (span)" : label;
}

FieldTraits traits_of(std::string_view field) {
  const FieldSpec* known = find_field(ceiling_of(field));
  return known == nullptr ? FieldTraits{} : known->traits;
}

bool is_identifier(std::string_view field) {
  const FieldSpec* known = find_field(field);
  return field == "seed" || field == "repetition" ||
         (known != nullptr && known->type == FieldType::hash);
}

bool depends_on_answer(std::string_view field) {
  const FieldTraits traits = traits_of(field);
  const bool is_given =
      is_identifier(field) || !traits.symbol.empty() || size_with_symbol(field) != nullptr ||
      field.starts_with("oracle_") || field.starts_with("params.") || field.starts_with("axes.") ||
      field.starts_with("input_changes.") || field.starts_with("generator_params.");
  // Verdicts and proven bounds are valid however the run ended.
  return !is_given &&
         !is_one_of(field, {"correct", "answered", "verified", "optimal", "lower_bound",
                            "guarantee", "round_bound", "message_bound"});
}

Settings settings_of(const RunRecord& record) {
  Settings settings;
  for (const char* group : {"generator_params", "params", "axes"}) {
    for (const auto& [name, value] : record[group].map()) {
      if (value.is_scalar()) settings[name] = value_text(value);
    }
  }
  const std::string_view generator = record.get<"generator">();
  const std::string_view family = record.get<"family">();
  settings.erase("generator");
  settings[generator.empty() ? "file" : "generator"] =
      generator.empty() ? record.get<"topology">() : generator;
  settings["family"] = family;
  if (family.empty()) settings["family"] = generator.empty() ? "files" : generator;
  settings["algorithm"] = record.get<"algorithm">();
  return settings;
}

std::string settings_key(const RunRecord& record) {
  std::string key;
  key.reserve(256);
  for (const char* field : {"algorithm", "topology", "family", "params", "axes"})
    record[field].append_json(key);
  return key;
}

bool is_instance_setting(const std::string& name, const RunRecord& record) {
  return is_one_of(name, {"family", "file", "generator"}) ||
         find_spec(instance_options(), name) != nullptr ||
         !record["generator_params"][name].is_null();
}

std::string value_text(const FieldValue& value) {
  const auto* real = value.get_if<FieldValue::Real>();
  return real == nullptr ? value.to_text() : fmt::format("{}", real->value);
}

FieldValue field_value(const RunRecord& record, std::string_view field, std::string_view setting) {
  // A user's parameter with this name takes precedence over our field.
  const bool is_displaced = field == "problem" && !setting.empty();
  if (const FieldValue& own = record[field]; own.is_scalar() && !is_displaced) return own;
  if (setting.empty()) return implied_value(record, field);
  const std::optional<double> number = parse_real(setting);
  return number ? FieldValue(*number) : FieldValue(setting);
}

double as_number(const FieldValue& value) {
  if (const std::optional<bool> flag = value.flag()) return *flag ? 1 : 0;
  return value.number().value_or(NAN);
}

double operand_value(const RunRecord& record, std::string_view field, std::string_view setting) {
  const double number = as_number(field_value(record, field, setting));
  // The setting m may itself be a formula in n.
  const FieldSpec* size = std::isnan(number) ? size_with_symbol(field) : nullptr;
  return size == nullptr ? number : as_number(record[size->name]);
}

// A fault rate or count of 0 causes no faults.
static bool may_have_faults(const RunRecord& record) {
  const auto is_set = [&](std::string_view name) {
    const FieldValue& value = record["params"][name];
    return !value.is_null() && value.number() != 0.0 && !is_one_of(value.text(), {"0", "0%"});
  };
  return record.get<"correct">() &&
         std::ranges::any_of(model_parameter_table(), [&](const ModelParameter& parameter) {
           const std::string& name = parameter.spec.name;
           return parameter.is_fault() && (is_set(name) || is_set(bundled_name(name)));
         });
}

std::uint64_t outcome_hash(const RunRecord& record) {
  if (may_have_faults(record) || (record["fingerprint"].is_null() && !record.get<"cost">())) {
    return 0;
  }
  std::string outcome;
  outcome.reserve(128);
  for (const char* field : {"nodes", "edges", "terminals", "hop_diameter", "shortest_path_diameter",
                            "fingerprint", "cost", "lower_bound", "solution"}) {
    record[field].append_json(outcome);
    outcome += ' ';
  }
  return std::hash<std::string>()(outcome);
}

}  // namespace congest::detail::analysis
