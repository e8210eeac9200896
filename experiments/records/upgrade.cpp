#include <congest/experiments/records/upgrade.hpp>

#include <algorithm>
#include <array>
#include <span>
#include <utility>

#include <congest/support/words.hpp>
#include <congest/topologies/loading/load.hpp>

namespace congest::detail {
namespace {

// These phrases are from releases 1 and 2, so they must not follow changes to today's messages.
ErrorKind kind_of_old_error(std::string_view status, std::string_view error) {
  using enum ErrorKind;
  static constexpr auto kPhrases = std::to_array<std::pair<std::string_view, ErrorKind>>({
      {"wrong answer: ", wrong_answer},
      {"the answer is wrong: ", wrong_answer},
      {" broke the model: ", model_violation},
      {"the file changed during the sweep", input_changed},
      {"out of memory; use a smaller instance", memory_limit},
      {"stopped at the memory limit of ", memory_limit},
      {" GiB is available; use a smaller instance", memory_limit},
      {" reached its memory", memory_limit},
      {", perhaps for lack of memory; ", memory_limit},
      {" reached its time", time_limit},
      {"stopped at the time limit", time_limit},
  });
  if (status == "timeout") return time_limit;
  for (const auto& [phrase, kind] : kPhrases) {
    if (error.find(phrase) != error.npos) return kind;
  }
  return status == "refused" ? refused : failed;
}

// Adds KEY=VALUE to the map.
void add_old_setting(FieldValue& map, std::string_view setting) {
  const std::string_view value = setting.substr(setting.find('=') + 1);
  map.member(setting.substr(0, setting.find('='))) = FieldValue::parse(value).value_or(value);
}

// The command names the oracle's parameters that differed from their defaults.
FieldValue oracle_parameters_in(const experiments::RunCommand& command) {
  FieldValue parameters = FieldValue::Map{{"memory_limit", "4GiB"}, {"time_limit", 60}};
  for (const auto& [option, value] : command.flags) {
    if (option == "oracle_set") add_old_setting(parameters, to_text(value));
  }
  return parameters;
}

// Undoes shell_word() for each word of a command.
std::vector<std::string> unquoted_words(std::string_view command) {
  std::vector<std::string> words(1);
  bool quoted = false;
  for (std::size_t i = 0; i < command.size(); ++i) {
    if (command[i] == '\'') {
      quoted = !quoted;
    } else if (command[i] == ' ' && !quoted) {
      words.emplace_back();
    } else {
      if (command[i] == '\\' && !quoted && i + 1 < command.size()) ++i;
      words.back() += command[i];
    }
  }
  return words;
}

// Releases 1 and 2 named the generator only in the topology, as NAME:KEY=VALUE,KEY=VALUE.
void add_generator(RunRecord& record) {
  const std::string topology(record.get<"topology">());
  const std::string_view name = std::string_view(topology).substr(0, topology.find(':'));
  if (name == topology || std::ranges::count(generators(), name, &Generator::name) == 0) return;
  record.set<"generator">(name);
  for (std::string_view rest = std::string_view(topology).substr(name.size()); !rest.empty();) {
    const std::string_view setting = rest.substr(1, rest.find(',', 1) - 1);
    rest.remove_prefix(1 + setting.size());
    add_old_setting(record.edit<"generator_params">(), setting);
  }
}

FieldValue::List estimated_fields(const RunRecord& record) {
  const auto uses_diameter = [](std::string_view formula) {
    return formula.empty() || formula.find_first_of("DS") != formula.npos ||
           formula.find("diam") != formula.npos;
  };
  FieldValue::List fields{"hop_diameter", "shortest_path_diameter"};
  if (record.get<"round_bound">() && uses_diameter(record.get<"round_formula">())) {
    fields.emplace_back("round_bound");
  }
  if (record.get<"message_bound">() && uses_diameter(record.get<"message_formula">())) {
    fields.emplace_back("message_bound");
  }
  return fields;
}

// The algorithms of releases 1 and 2 whose answers have a cost. Empty for any other.
std::string_view problem_of_old_algorithm(std::string_view name) {
  if (is_one_of(name, {"steiner-adaptive", "steiner-gkp", "steiner-elkin", "steiner-refined",
                       "steiner-ghs", "steiner-sph", "steiner-clique", "steiner-kmb", "steiner-www",
                       "steiner-exact"})) {
    return "Steiner tree";
  }
  if (is_one_of(name, {"forest-moat", "forest-rounded", "forest-embedding", "forest-gw",
                       "forest-exact", "planar-forest"})) {
    return "Steiner forest";
  }
  if (is_one_of(name, {"mst-gkp", "mst-elkin", "mst-ghs", "mst-pipeline", "mst-clique"}))
    return "minimum spanning tree";
  if (is_one_of(name, {"dbdst", "dbdst-exact"})) return "degree-bounded directed Steiner tree";
  if (name == "dbgst") return "degree-bounded group Steiner tree";
  if (name == "scss") return "strongly connected Steiner subgraph";
  return name == "dsn" ? "directed Steiner network" : "";
}

}  // namespace

std::optional<experiments::RunCommand> stored_command(const RunRecord& record) {
  const std::vector<std::string> words = unquoted_words(record.get<"command">());
  const auto is_flag = [](const std::string& word) { return word.starts_with("--"); };
  const auto flags = std::ranges::find_if(words, is_flag);
  if (flags - words.begin() < 2) return std::nullopt;
  experiments::RunCommand command{experiments::shell_word(words.front()), flags[-1], {}};
  for (const std::string& word : std::span(words.begin() + 1, flags - 1)) {
    command.start += ' ' + experiments::shell_word(word);
  }
  for (const std::string& word : std::span(flags, words.end())) {
    if (!is_flag(word)) {
      command.flags.back().second = word;
      continue;
    }
    const std::size_t equals = std::min(word.find('='), word.size());
    auto& [option, value] =
        command.flags.emplace_back(word.substr(2, equals - 2), equals == word.size());
    std::ranges::replace(option, '-', '_');
    if (word.compare(equals, 2, "=-") == 0) value = word.substr(equals + 1);
  }
  return command;
}

void upgrade(RunRecord& record) {
  if (record.get<"generator">().empty()) add_generator(record);
  if (record.get<"problem">().empty()) {
    const std::string_view problem = problem_of_old_algorithm(record.get<"algorithm">());
    if (!problem.empty()) record.set<"problem">(problem);
  }
  if (!record.error().empty() && record.get<"error_kind">().empty()) {
    ErrorKind kind = kind_of_old_error(record.get<"status">(), record.error());
    const bool of_oracle = record.error() == record.get<"oracle_error">();
    if (of_oracle) record.set<"oracle_error_kind">(error_kind_name(kind));
    if (of_oracle && kind == ErrorKind::wrong_answer) kind = ErrorKind::failed;
    record.set<"error_kind">(error_kind_name(kind));
  }
  if (const std::string_view error = record.get<"oracle_error">();
      !error.empty() && record.get<"oracle_error_kind">().empty()) {
    record.set<"oracle_error_kind">(error_kind_name(kind_of_old_error("", error)));
  }
  if (!record.get<"oracle">().empty() && record.get<"oracle_params">().empty() &&
      record.get<"command">().find(" --oracle ") != std::string_view::npos) {
    if (const auto command = stored_command(record))
      record.set<"oracle_params">(oracle_parameters_in(*command));
  }
  if (const std::string_view limit = record["details"]["stopped_by"].text();
      is_one_of(limit, {"time_limit", "memory_limit"}) && record.get<"optimal">() != true) {
    record.set<"stopped_by">(limit);
  }
  if (record.get<"diameters_exact">() == false && record.get<"estimated">().empty()) {
    record.set<"estimated">(estimated_fields(record));
  }
}

}  // namespace congest::detail
