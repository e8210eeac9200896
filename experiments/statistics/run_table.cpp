#include <congest/experiments/statistics/run_table.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <unordered_set>

#include <congest/experiments/statistics/text.hpp>
#include <congest/experiments/store/folder.hpp>
#include <congest/sim/model_choice.hpp>
#include <congest/support/error.hpp>
#include <congest/support/suggest.hpp>
#include <congest/support/words.hpp>

namespace congest::detail::analysis {
namespace {

// The run's validity, and the words for it.
std::pair<Validity, const char*> ending_of(const RunRecord& record) {
  using enum ErrorKind;
  const std::optional<ErrorKind> kind = record.error_kind();
  if (kind == wrong_answer) return {Validity::wrong, "with a wrong answer"};
  if (kind == model_violation || kind == failed) return {Validity::failed, "that failed"};
  if (kind) return {Validity::unfinished, "that did not finish"};
  if (record.get<"correct">() == false) {
    const std::optional<bool> answered = record.get<"answered">();  // Release 2 did not record it.
    return {Validity::wrong, !answered   ? "that gave no answer or a wrong one under faults"
                             : *answered ? "with a wrong answer under faults"
                                         : "that gave no answer under faults"};
  }
  if (record.get<"stopped_by">().empty() || record.get<"optimal">() == true)
    return {Validity::right, ""};
  return {Validity::stopped, "that reached a limit"};
}

}  // namespace

std::string_view Configuration::operator[](std::string_view name) const {
  for (const Setting* setting : settings) {
    if (setting->first == name) return setting->second;
  }
  return "";
}

void read_records(const std::filesystem::path& file, Notes& notes,
                  const std::function<void(const RunRecord&)>& visit) {
  const std::string remedy = "give a results.jsonl that congest run wrote, or its folder";
  std::ifstream input(file);
  if (!input) throw InputError({file.string()}, "cannot be read", remedy);
  std::unordered_set<std::uint64_t> ids;
  std::size_t repeats = 0;
  Location place{file.string()};
  RunRecord record;
  for (std::string line; std::getline(input, line);) {
    ++place.line;
    if (trimmed(line).empty()) continue;
    const bool is_json = record.read(line, place);
    if (!is_json && input.eof() && line.starts_with('{') && place.line > 1) {
      notes.push_back(fmt::format("{}:{}: left out an unfinished record", place.file, place.line));
    } else if (record.get<"algorithm">().empty()) {
      throw InputError(place, "this line is not the JSON record of a run", remedy);
    } else if (const auto id = record.get<"run_id">(); id && !ids.insert(*id).second) {
      ++repeats;
    } else {
      visit(record);
    }
  }
  if (repeats == 0) return;
  notes.push_back(fmt::format("{}: left out {} whose run_id repeats that of an earlier line",
                              place.file, counted(repeats, "line")));
}

RunTable::RunTable(const std::set<std::string>& fields)
    : keeps_all_metrics_(fields.contains(kAllMetrics)) {
  for (const std::string& field : fields) {
    if (field.empty() || field == kAllMetrics) continue;
    for (const std::string_view end : {floor_of(field), ceiling_of(field)}) {
      columns_.emplace(end, Column{Formula(end)});
    }
  }
}

RunTable::RunTable(const std::filesystem::path& results, const std::set<std::string>& fields,
                   Notes& notes)
    : RunTable(fields) {
  const std::filesystem::path file =
      is_directory(results) ? results / experiments::kResultsFile : results;
  read_records(file, notes, [&](const RunRecord& record) { add(record); });
  finish(file.filename() == experiments::kResultsFile ? absolute(file).parent_path() : "");
}

Configuration& RunTable::configuration_for(const RunRecord& record) {
  const Settings settings = settings_of(record);
  std::vector<const Setting*> key;
  key.reserve(settings.size());
  for (const auto& setting : settings) key.push_back(&*settings_.insert(setting).first);
  const auto [kept, is_new] = configurations_.try_emplace(key, Configuration{key});
  if (!is_new) return kept->second;
  for (const auto& [name, value] : settings) {
    algorithms_with_[name].insert(settings.at("algorithm"));
    names_.insert(name);
    if (is_instance_setting(name, record)) instance_settings_.insert(name);
  }
  return kept->second;
}

void RunTable::add(const RunRecord& record) {
  Configuration*& known = by_settings_key_[settings_key(record)];
  if (known == nullptr) known = &configuration_for(record);
  Configuration& configuration = *known;
  const auto [validity, ending] = ending_of(record);
  if (named_.insert({&configuration, validity}).second) {
    if (const std::string_view problem = record.get<"problem">(); !problem.empty()) {
      problems_.emplace(record.get<"algorithm">(), problem);
    }
    record.for_each_column([&](std::string_view path, const FieldValue& value) {
      if (value.is_null() || path.starts_with("params.") || path.starts_with("axes.")) return;
      names_.emplace(path);
    });
  }
  for (const auto& [metric, value] : record.get<"metrics">()) {
    if (!keeps_all_metrics_ || metrics_.size() == kMostMetrics) break;
    if (!metrics_.insert(metric).second) continue;
    columns_.emplace("metrics." + metric, Column{Formula::of_field("metrics." + metric)});
  }
  const bool has_estimates = !record.get<"estimated">().empty();
  const auto is_estimate = [&](const std::string& field) {
    const FieldSpec* size = size_with_symbol(field);
    return record.rests_on_estimate(size && configuration[field].empty() ? size->name : field);
  };
  for (auto& [field, column] : columns_) {
    if (has_estimates && std::ranges::any_of(column.formula.fields(), is_estimate)) {
      column.estimated.resize(rows_.size());
      column.estimated.push_back(true);
    }
    add_value(field, column, record, configuration);
  }
  add_lists(record);
  configuration.runs.push_back(static_cast<RunIndex>(rows_.size()));
  rows_.push_back({&configuration, record.get<"run_id">().value_or(0),
                   record.get<"seed">().value_or(0), record.get<"repetition">().value_or(0),
                   outcome_hash(record), ending, validity, record.get<"degree_violation">() > 1.0});
}

void RunTable::add_value(const std::string& name, Column& column, const RunRecord& record,
                         const Configuration& settings) {
  const std::vector<std::string>& fields = column.formula.fields();
  const auto add_number = [&](double number) {
    if (std::isnan(number)) return;
    if (column.numbers.size() < rows_.size()) column.numbers.resize(rows_.size(), NAN);
    column.numbers.push_back(number);
  };
  // A parameter's name may look like a formula, if it has a hyphen.
  if (column.formula.is_field() || !settings[name].empty()) {
    const std::string& field = column.formula.is_field() ? fields[0] : name;
    const FieldValue& own = record[field];
    if (const auto plain = own.number(); plain && name != "seed") return add_number(*plain);
    const FieldValue value = field_value(record, field, settings[field]);
    if (value.is_null()) return;
    const double number = as_number(value);
    add_number(number);
    column.has_booleans |= value.flag().has_value();
    // A seed has more digits than a double holds.
    if (std::isnan(number) || value.flag() || name == "seed") {
      column.text_ends.resize(rows_.size(), column.texts.size());
      column.texts += value_text(value);
      column.text_ends.push_back(column.texts.size());
    }
  } else {
    add_number(column.formula.evaluate_with(
        [&](std::size_t i) { return operand_value(record, fields[i], settings[fields[i]]); }));
  }
}

void RunTable::add_lists(const RunRecord& record) {
  if (columns_.contains("phases")) {
    for (const FieldValue& phase : record.get<"phases">()) {
      phases_.push_back({*phase_names_.insert(phase["name"].to_text()).first,
                         as_number(phase["first_round"]), as_number(phase["last_round"]),
                         as_number(phase["own_rounds"]), as_number(phase["messages"])});
    }
    phase_starts_.push_back(static_cast<std::uint32_t>(phases_.size()));
  }
  if (!columns_.contains("timeline")) return;
  Timeline& timeline = timelines_.emplace_back();
  for (const FieldValue& entry : record.get<"timeline">()) {
    const FieldValue::List& pair = entry.list();
    if (pair.size() != 2) continue;
    timeline.emplace_back(pair[0].count().value_or(0), pair[1].count().value_or(0));
  }
}

void RunTable::finish(const std::filesystem::path& folder) {
  name_model_defaults();
  const auto before = [](const Setting* a, const Setting* b) {
    if (a == b) return false;
    return a->first != b->first ? a->first < b->first : NaturalOrder{}(a->second, b->second);
  };
  for (auto& [key, configuration] : configurations_) {
    order_.push_back(&configuration);
    std::ranges::stable_sort(configuration.runs, {}, [&](RunIndex run) {
      return std::pair(rows_[run].repetition, rows_[run].seed);
    });
  }
  std::ranges::sort(order_, [&](const Configuration* a, const Configuration* b) {
    return std::ranges::lexicographical_compare(a->settings, b->settings, before);
  });
  for (auto& [name, column] : columns_) {
    prefer_parameters_to_sizes(column);
    column.needs_answer =
        !is_setting(name) && std::ranges::any_of(column.formula.fields(), [&](const auto& field) {
          return !is_setting(field) && depends_on_answer(field);
        });
    column.is_cost = std::ranges::any_of(column.formula.fields(), [](const std::string& field) {
      return is_ratio(field) || traits_of(field).unit == FieldUnit::weight;
    });
  }
  std::optional<std::string_view> shared;
  for (const auto& [name, value] : settings_) {
    if (name != "file") continue;
    if (!shared) shared = value;
    shared = std::string_view(shared->begin(), std::ranges::mismatch(*shared, value).in1);
  }
  if (shared) shared_folder_ = shared->substr(0, shared->rfind('/') + 1);
  if (!folder.empty()) compare_with_roster(folder);
}

// If one algorithm has a parameter t, then t does not mean the number of terminals for the others.
void RunTable::prefer_parameters_to_sizes(Column& column) const {
  for (const std::string& field : column.formula.fields()) {
    if (size_with_symbol(field) == nullptr || !is_setting(field)) continue;
    for (RunIndex run = 0; run < column.numbers.size(); ++run) {
      if (is_foreign_parameter(configuration_of(run), field)) column.numbers[run] = NAN;
    }
  }
}

// Every protocol has the model's parameters, but a record omits those that are unset.
void RunTable::name_model_defaults() {
  for (const ParameterSpec& parameter : model_parameters()) {
    if (!is_setting(parameter.name)) continue;
    for (auto& [key, configuration] : configurations_) {
      if (configuration["round_limit"].empty() || !configuration[parameter.name].empty()) continue;
      configuration.settings.push_back(&*settings_.emplace(parameter.name, "unset").first);
      std::ranges::sort(configuration.settings, {}, &Setting::first);
    }
  }
}

void RunTable::compare_with_roster(const std::filesystem::path& folder) {
  std::optional<experiments::Roster> roster;
  try {
    roster = experiments::Roster::read(folder);
  } catch (const InputError&) {
    shortfall_ = fmt::format("runs may be missing, since {} is damaged", experiments::kRosterFile);
  }
  if (!roster) return;
  const experiments::RunIndex index = roster->index();
  Configurations recorded(roster->entries.size());
  for (const Row& row : rows_) {
    if (const auto entry = index.find(row.id)) recorded[*entry] = row.configuration;
  }
  shortfall_ = roster->shortfall(recorded.size() - std::ranges::count(recorded, nullptr));
  std::unordered_set<const Configuration*> placed{nullptr};
  for (std::size_t entry = 0; entry < recorded.size(); ++entry) {
    if (!placed.insert(recorded[entry]).second) continue;
    const Configuration& configuration = *recorded[entry];
    const std::uint64_t position = roster->entries[entry].run;
    places_.emplace(configuration["algorithm"], position);
    // The files of one pattern share its position, so they keep their natural order.
    const std::uint64_t family = places_.emplace(configuration["family"], position).first->second;
    if (!configuration["file"].empty()) places_.emplace(configuration["file"], family);
  }
}

void RunTable::check_settings(std::string_view option, const Texts& names) const {
  for (const std::string& name : names) {
    if (is_setting(name)) continue;
    throw InputError(
        fmt::format("'{}' names '{}', which is not a setting of these runs", option, name),
        suggest(name, setting_names()));
  }
}

std::set<std::string> RunTable::varying_instance_settings(const Configurations& among) const {
  std::set<std::string> varying;
  for (const std::string& setting : instance_settings_) {
    std::set<std::string_view> values;
    for (const Configuration* configuration : among) values.insert((*configuration)[setting]);
    if (setting != "generator" && values.size() - values.count("") > 1) varying.insert(setting);
  }
  return varying;
}

std::uint64_t RunTable::place_in_spec(std::string_view value) const {
  const auto found = places_.find(value);
  return found == places_.end() ? UINT64_MAX : found->second;
}

std::string_view RunTable::without_folder(std::string_view value) const {
  if (value.size() > shared_folder_.size() && value.starts_with(shared_folder_)) {
    value.remove_prefix(shared_folder_.size());
  }
  return value;
}

RunTable::InstanceKey RunTable::instance_key(RunIndex run) const {
  std::vector<const Setting*> settings = configuration_of(run).settings;
  std::erase_if(settings,
                [&](auto* setting) { return !instance_settings_.contains(setting->first); });
  return {std::move(settings), rows_[run].seed, rows_[run].repetition};
}

bool RunTable::is_foreign_parameter(const Configuration& configuration,
                                    const std::string& name) const {
  const auto users = algorithms_with_.find(name);
  return users != algorithms_with_.end() && !instance_settings_.contains(name) &&
         !users->second.contains(configuration["algorithm"]);
}

const RunTable::Column& RunTable::column_of(std::string_view field) const {
  static const Column empty{Formula::of_field("")};
  const auto found = columns_.find(field);
  return found == columns_.end() ? empty : found->second;
}

std::string_view RunTable::Column::text(RunIndex run) const {
  if (run >= text_ends.size()) return {};
  return std::string_view(texts)
      .substr(0, text_ends[run])
      .substr(run == 0 ? 0 : text_ends[run - 1]);
}

std::string RunTable::text(RunIndex run, std::string_view field) const {
  const Column& column = column_of(field);
  const double value = column.number(run);
  return !column.text(run).empty() || std::isnan(value) ? std::string(column.text(run))
                                                        : fmt::format("{}", value);
}

std::string_view RunTable::problem_of(std::string_view algorithm) const {
  const auto found = problems_.find(algorithm);
  return found == problems_.end() ? std::string_view() : found->second;
}

bool RunTable::mentions(const std::string& text) const {
  for (const auto& [name, column] : columns_) {
    for (RunIndex run = 0; run < column.text_ends.size(); ++run) {
      if (column.text(run) == text) return true;
    }
  }
  return names_.contains(text) || phase_names_.contains(text) || columns_.contains(text) ||
         std::ranges::count(settings_, text, &Setting::second) > 0;
}

std::set<std::string> varying_settings(const Configurations& configurations) {
  std::set<std::string> varying;
  std::map<std::pair<std::string_view, std::string_view>, const Configuration*> first_of_kind;
  const auto add_differences = [&](const Configuration& a, const Configuration& b) {
    for (const Setting* setting : a.settings) {
      if (b[setting->first] != setting->second) varying.insert(setting->first);
    }
  };
  for (const Configuration* configuration : configurations) {
    const std::pair kind{(*configuration)["family"], (*configuration)["algorithm"]};
    const auto first = first_of_kind.emplace(kind, configuration).first;
    add_differences(*configuration, *first->second);
    add_differences(*first->second, *configuration);
  }
  return varying;
}

}  // namespace congest::detail::analysis
