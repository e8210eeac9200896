#include <congest/experiments/statistics/selection.hpp>

#include <fmt/format.h>

#include <congest/experiments/statistics/text.hpp>
#include <congest/support/error.hpp>
#include <congest/support/paths.hpp>
#include <congest/support/suggest.hpp>
#include <congest/support/words.hpp>

namespace congest::detail::analysis {
namespace {

using Renaming = std::pair<std::string, std::string>;

// Whether the query gives the runs with this value their own series, or selects them.
bool singles_out(const Query& query, std::string_view field, std::string_view value) {
  return query.by == field || std::ranges::any_of(query.only, [&](const Condition& condition) {
           return condition.field == field && condition.holds_for(value, NAN);
         });
}

// The settings that `over` pools. Pooling the families also pools the settings that differ only
// between families.
std::set<std::string> pooled_settings(const RunTable& table, const Query& query,
                                      const Configurations& shown) {
  std::set<std::string> pooled(query.over.begin(), query.over.end());
  if (!query.over_all && !pooled.contains("family")) return pooled;
  const std::set<std::string> varying = table.varying_instance_settings(shown);
  for (const std::string& setting : table.instance_settings()) {
    if (query.over_all || !varying.contains(setting)) pooled.insert(setting);
  }
  return pooled;
}

// Pairs each of `others` with the baseline that has the same instance, the same algorithm unless
// that is `by`, and the same value of every parameter that varies among the baselines.
std::vector<std::pair<const Configuration*, const Configuration*>> pair_configurations(
    const RunTable& table, const Configurations& others, const Configurations& baselines,
    const std::string& by) {
  std::set<std::string> parameters = varying_settings(baselines);
  std::erase_if(parameters, [&](auto& name) { return table.instance_settings().contains(name); });
  std::set<std::string> matched = table.instance_settings();
  matched.insert(parameters.begin(), parameters.end());
  matched.insert("algorithm");
  matched.erase(by);
  const auto key_of = [&](const Configuration* configuration) {
    return transformed(matched, [&](const std::string& name) { return (*configuration)[name]; });
  };
  std::map<std::vector<std::string_view>, const Configuration*> by_key;
  for (const Configuration* baseline : baselines) by_key[key_of(baseline)] = baseline;

  std::vector<std::pair<const Configuration*, const Configuration*>> pairs;
  for (const Configuration* other : others) {
    if (const auto found = by_key.find(key_of(other)); found != by_key.end()) {
      pairs.emplace_back(other, found->second);
      continue;
    }
    for (const std::string& name : parameters) {
      if (!(*other)[name].empty()) continue;
      throw InputError(
          fmt::format("the baseline ran with several values of {}, but {} has no such parameter",
                      name, (*other)["algorithm"]),
          fmt::format("select one with 'only', such as '{}={}'", name, (*baselines.back())[name]));
    }
  }
  return pairs;
}

}  // namespace

std::set<std::string> Variants::all_parameters() const {
  std::set<std::string> all;
  for (const auto& [algorithm, own] : parameters) all.insert(own.begin(), own.end());
  return all;
}

std::vector<const Setting*> Variants::of(const Configuration& configuration) const {
  const auto own = parameters.find(configuration["algorithm"]);
  if (own == parameters.end() || own->second.empty()) return {};
  return filtered(configuration.settings,
                  [&](const Setting* setting) { return own->second.contains(setting->first); });
}

Selection::Selection(const RunTable& table, const Query& query, const Texts& ys,
                     const Texts& unpooled)
    : table_(table),
      query_(query),
      counts_wrong_(query.include_wrong || singles_out(query, "correct", "false")),
      counts_stopped_(query.include_wrong || singles_out(query, "optimal", "false")) {
  table.check_settings("over", query.over);
  // In an unfinished sweep, a name may refer to runs that have not been done yet.
  if (table.shortfall().empty()) {
    check_names();
    for (const Condition& condition : query.only) check_filter(condition);
  }
  if (!query.baseline.empty()) find_partners(ys);
  make_groups(ys, unpooled);
}

void Selection::check_names() const {
  for (const auto& [old_name, name] : query_.names) {
    const auto is_shown_so = [&](const Configuration* configuration) {
      return table_.without_folder((*configuration)["file"]) == old_name;
    };
    if (table_.mentions(old_name) || is_one_of(old_name, {"ratio", "instance", "all"}) ||
        std::ranges::any_of(table_.configurations(), is_shown_so)) {
      continue;
    }
    throw InputError(
        fmt::format("'names' renames {}, which does not occur in these results", shown(old_name)),
        "correct the name, or remove it from 'names'");
  }
}

void Selection::check_filter(const Condition& condition) const {
  std::set<std::string> known;
  for (const Configuration* configuration : table_.configurations()) {
    for (const RunIndex run : configuration->runs) {
      std::string text = label(run, condition.field);
      if (condition.holds_for(text, table_.number(run, condition.field))) return;
      if (!text.empty()) known.insert(std::move(text));
    }
  }
  const auto path = std::ranges::find_if(
      known, [&](const std::string& other) { return other.ends_with("/" + condition.value); });
  throw InputError(
      fmt::format("no run has {} {} {}", condition.field, condition.relation, condition.value),
      path != known.end() ? fmt::format("did you mean '{}'?", *path)
      : condition.relation == "=" && !known.empty()
          ? suggest(condition.value, {known.begin(), known.end()})
          : "correct this condition of 'only'");
}

bool Selection::passes(RunIndex run, std::string_view ignored) const {
  const auto holds = [&](const Condition& condition) {
    const std::string text = label(run, condition.field);
    // A run that failed might have had the value, so it is kept and reported as excluded.
    const bool is_open = text.empty() && (table_.validity(run) >= Validity::failed ||
                                          table_.is_foreign_parameter(table_.configuration_of(run),
                                                                      condition.field));
    return is_open || condition.holds_for(text, table_.number(run, condition.field));
  };
  return std::ranges::all_of(query_.only, [&](const Condition& condition) {
    const auto allows_instead = [&](const Condition& other) {
      return other.field == condition.field && other.relation == "=" && holds(other);
    };
    return condition.field == ignored ||
           (condition.relation == "=" ? std::ranges::any_of(query_.only, allows_instead)
                                      : holds(condition));
  });
}

bool Selection::is_inapplicable(std::string_view field, const Runs& runs) const {
  const RunTable::Column& column = table_.column_of(floor_of(field));
  const bool needs_protocol =
      std::ranges::any_of(column.formula.fields(), [](std::string_view name) {
        const FieldSpec* spec = find_field(name.substr(0, name.find('.')));
        return spec != nullptr && spec->group == FieldGroup::protocol;
      });
  // Every protocol has a round limit, so this recognizes a solver even if no run of it finished.
  const auto is_conclusive = [&](RunIndex run) {
    return table_.validity(run) == Validity::right || table_.validity(run) == Validity::stopped ||
           (needs_protocol &&
            table_.is_foreign_parameter(table_.configuration_of(run), "round_limit"));
  };
  return std::ranges::all_of(runs, [&](RunIndex run) { return std::isnan(column.number(run)); }) &&
         std::ranges::any_of(runs, is_conclusive);
}

bool Selection::has_any(RunIndex run, const Texts& fields) const {
  return fields.empty() || std::ranges::any_of(fields, [&](const std::string& field) {
           return !std::isnan(table_.number(run, floor_of(field)));
         });
}

void Selection::find_partners(const Texts& ys) {
  Configurations baselines;
  Configurations others;
  std::set<std::string> series;
  for (const Configuration* configuration : table_.configurations()) {
    const std::string name((*configuration)[query_.by]);
    if (!name.empty()) series.insert(name);
    const bool is_baseline = name == query_.baseline;
    const auto is_kept = [&](RunIndex run) {
      return is_baseline ? passes(run, query_.by) : has_any(run, ys) && passes(run);
    };
    if (std::ranges::any_of(configuration->runs, is_kept)) {
      (is_baseline ? baselines : others).push_back(configuration);
    }
  }
  if (baselines.empty()) {
    throw InputError(fmt::format("no run has the baseline's {}, '{}'", query_.by, query_.baseline),
                     series.empty() ? "set 'by' to algorithm or to an axis of the sweep"
                     : series.contains(query_.baseline)
                         ? "change 'only' so that it keeps some of the baseline's runs"
                         : suggest(query_.baseline, {series.begin(), series.end()}));
  }
  const auto seed_of = [&](RunIndex run) {
    return std::pair(table_.row(run).seed, table_.row(run).repetition);
  };
  for (const auto& [other, baseline] : pair_configurations(table_, others, baselines, query_.by)) {
    std::map<std::pair<std::uint64_t, std::uint64_t>, RunIndex> by_seed;
    for (const RunIndex run : baseline->runs) {
      if (passes(run, query_.by)) by_seed[seed_of(run)] = run;
    }
    for (const RunIndex run : other->runs) {
      if (const auto found = by_seed.find(seed_of(run)); found != by_seed.end()) {
        partners_[run] = found->second;
      }
    }
  }
}

void Selection::make_groups(const Texts& ys, const Texts& unpooled) {
  std::map<const Configuration*, Runs> wanted;
  std::map<std::string_view, Runs> by_algorithm;
  for (const Configuration* configuration : table_.configurations()) {
    if (!query_.baseline.empty() && (*configuration)[query_.by] == query_.baseline) continue;
    Runs& runs = wanted[configuration] =
        filtered(configuration->runs, [&](RunIndex run) { return passes(run); });
    append_all(by_algorithm[(*configuration)["algorithm"]], runs);
  }
  std::erase_if(by_algorithm, [&](const auto& own) {
    return !ys.empty() &&
           std::ranges::all_of(ys, [&](auto& y) { return is_inapplicable(y, own.second); });
  });
  const Configurations kept = filtered(table_.configurations(), [&](const Configuration* one) {
    return !wanted[one].empty() && by_algorithm.contains((*one)["algorithm"]);
  });
  std::set<std::string> pooled = pooled_settings(table_, query_, kept);
  for (const std::string& setting : unpooled) {
    if (!is_among(setting, query_.over)) pooled.erase(setting);
  }
  std::map<std::pair<std::vector<const Setting*>, std::string>, std::size_t> places;
  for (const Configuration* configuration : kept) {
    // A file that the spec lists by itself is its own family.
    const bool pools_family = pooled.contains("file") &&
                              (*configuration)["file"] == (*configuration)["family"] &&
                              !is_among("family", unpooled);
    std::vector<const Setting*> settings = configuration->settings;
    std::erase_if(settings, [&](const Setting* setting) {
      return pooled.contains(setting->first) || (pools_family && setting->first == "family");
    });
    // Unless `by` is a setting, each run may belong to another series.
    const bool is_one_series = !(*configuration)[query_.by].empty();
    Group* group = nullptr;
    for (const RunIndex run : wanted[configuration]) {
      if (group == nullptr || !is_one_series) {
        std::string series = label(run, query_.by);
        const auto [place, is_new] = places.try_emplace({settings, series}, groups_.size());
        if (is_new) groups_.push_back({{settings}, std::move(series)});
        group = &groups_[place->second];
      }
      group->runs.push_back(run);
    }
  }
}

Variants Selection::variants(const Texts& named) const {
  std::map<std::string_view, Configurations> by_algorithm;
  for (const Group& group : groups_) by_algorithm[group["algorithm"]].push_back(&group);
  Variants found;
  for (const auto& [name, own] : by_algorithm) found.parameters[name] = varying_settings(own);
  for (const std::string& name : found.all_parameters()) {
    const auto varies = [&](const auto& own) { return own.second.contains(name); };
    if (is_among(name, named) || table_.instance_settings().contains(name) ||
        std::ranges::all_of(found.parameters, varies)) {
      for (auto& [algorithm, own] : found.parameters) own.erase(name);
    }
  }
  return found;
}

Texts Selection::series_of(const Variants& variants, const Group& group) const {
  std::string text;
  for (const Setting* setting : variants.of(group)) {
    text.append(", ").append(setting_text(setting->first, setting->second));
  }
  return {group.series, query_.by == "algorithm" ? text : ""};
}

bool Selection::counts(RunIndex run) const {
  const Validity validity = table_.validity(run);
  return validity == Validity::right || (validity == Validity::wrong && counts_wrong_) ||
         (validity == Validity::stopped && counts_stopped_);
}

double Selection::value(RunIndex run, const RunTable::Column& column) const {
  return counts(run) || !column.needs_answer ? column.number(run) : NAN;
}

std::optional<RunIndex> Selection::partner(RunIndex run) const {
  const auto found = partners_.find(run);
  return found == partners_.end() ? std::nullopt : std::optional(found->second);
}

std::string Selection::label(RunIndex run, const std::string& field) const {
  const std::string_view set = table_.configuration_of(run)[field];
  return set.empty() ? table_.text(run, field) : std::string(set);
}

std::string Selection::shown_name(std::string_view text) const {
  const std::string_view own_part = table_.without_folder(text);
  for (const auto& [old_name, name] : query_.names) {
    if (old_name == text || old_name == own_part) return name;
  }
  return abbreviate_home(std::string(own_part));
}

std::string Selection::setting_text(std::string_view setting, std::string_view value) const {
  const bool speaks_for_itself = is_one_of(setting, {"algorithm", "family", "file", "topology"});
  if (speaks_for_itself) return shown_name(value);
  return fmt::format("{} = {}", shown_name(setting), shown_name(value));
}

std::string Selection::series_name(const Texts& series) const {
  return (series[0].empty() ? "no " + query_.by : setting_text(query_.by, series[0])) + series[1];
}

std::string Selection::quantity_text(std::string_view y) const {
  if (query_.baseline.empty()) return query_.field_label(y);
  return fmt::format("{} {} {}", query_.field_label(y), query_.subtracts ? "minus" : "relative to",
                     setting_text(query_.by, query_.baseline));
}

bool Selection::Order::operator()(std::string_view a, std::string_view b) const {
  if (a == b) return false;
  const auto rank = [&](std::string_view text) {
    return std::pair(std::ranges::find(selection->query_.names, text, &Renaming::first),
                     selection->table_.place_in_spec(text));
  };
  return rank(a) == rank(b) ? NaturalOrder{}(a, b) : rank(a) < rank(b);
}

std::string Selection::remedy(const Texts& formulas) const {
  std::set<Validity> validities;
  for (const Group& group : groups_) {
    for (const RunIndex run : group.runs) {
      if (table_.validity(run) >= Validity::failed || formulas.empty() ||
          has_any(run, {formulas.back()})) {
        validities.insert(counts(run) ? Validity::right : table_.validity(run));
      }
    }
  }
  if (!validities.empty() && !validities.contains(Validity::right)) {
    if (validities.contains(Validity::stopped)) {
      return "every solver run reached a limit, so raise the limit, or give 'include_wrong' to use "
             "the best answers found so far";
    }
    return validities.contains(Validity::wrong)
               ? "no answer was correct, so give 'include_wrong' to count the wrong ones"
               : "no run finished, so fix their errors first";
  }
  for (const std::string& text : formulas) {
    const Formula formula(text);
    for (const std::string& field : formula.fields()) {
      if (table_.names().contains(std::string(floor_of(field)))) continue;
      if (is_ratio(field)) return "name an oracle in the spec";
      if (field.starts_with("max_")) return "run the sweep with 'loads: true'";
      if (field.starts_with("cut_")) return "give the spec a 'cut'";
      if (field.find('.') != std::string::npos) {
        return suggest(field, {table_.names().begin(), table_.names().end()});
      }
    }
  }
  if (!query_.baseline.empty() && partners_.empty()) {
    return "choose a baseline that ran on the same instances as another series";
  }
  return query_.only.empty()
             ? "give fields that occur together in some runs, and a number for y"
             : "give fields that the runs have, and check that 'only' keeps some runs";
}

}  // namespace congest::detail::analysis
