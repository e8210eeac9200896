#include <congest/experiments/statistics/query.hpp>

#include <fmt/format.h>

#include <map>

#include <congest/experiments/statistics/fields.hpp>
#include <congest/experiments/statistics/text.hpp>
#include <congest/support/error.hpp>
#include <congest/support/words.hpp>

namespace congest::detail::analysis {
namespace {

// Reads "a=1, b=2".
decltype(Query::names) parse_new_names(std::string_view text) {
  decltype(Query::names) names;
  for (const std::string& part : split_list(text)) {
    const std::size_t sign = part.find('=', part[0] == '"' ? part.find("\"=", 1) : 0);
    const auto& [old_name, name] =
        names.emplace_back(unquoted(part.substr(0, sign)),
                           sign == std::string::npos ? "" : unquoted(part.substr(sign + 1)));
    if (!old_name.empty() && !name.empty()) continue;
    throw InputError(fmt::format("'names' cannot be '{}'", text),
                     "give OLD=NEW pairs, such as 'mst-ghs=GHS, gnm=Random', and put double quotes "
                     "around a name that has a comma");
  }
  return names;
}

std::optional<Spread> spread_named(std::string_view name) {
  using enum Spread;
  const std::map<std::string_view, Spread> spreads{
      {"none", none}, {"range", range}, {"quartiles", quartiles}, {"sd", sd}, {"ci", ci}};
  return spreads.contains(name) ? std::optional(spreads.at(name)) : std::nullopt;
}

}  // namespace

ParameterSpec text_option(std::string name, std::string help, std::vector<std::string> choices) {
  return {.name = std::move(name),
          .kind = ParameterKind::text,
          .help = std::move(help),
          .choices = std::move(choices)};
}

ParameterSpec list_option(std::string name, std::string help, ParameterSpec::Reader read) {
  return text_flag(std::move(name), "", std::move(help), ParameterSpec::Shape::list,
                   std::move(read));
}

ParameterSpec flag_option(std::string name, std::string help) {
  return {.name = std::move(name), .kind = ParameterKind::flag, .help = std::move(help)};
}

std::string option_text(const Parameters& options, std::string_view name,
                        const std::string& fallback) {
  const std::string text = options.has(name) ? to_text(options.values().find(name)->second) : "";
  return text.empty() ? fallback : text;
}

std::optional<Statistic> statistic_named(std::string_view name) {
  using enum Statistic;
  const std::map<std::string_view, Statistic> statistics{{"median", median},   {"mean", mean},
                                                         {"geomean", geomean}, {"min", min},
                                                         {"max", max},         {"sum", sum}};
  return statistics.contains(name) ? std::optional(statistics.at(name)) : std::nullopt;
}

std::vector<ParameterSpec> query_options() {
  return {
      text_option("by", "the field whose values are the series (default: algorithm)"),
      list_option("only", "keep only these runs, such as 'family=grid, nodes>30'",
                  parse_conditions),
      list_option("over", "the settings to average over, such as file, or all"),
      flag_option("include_wrong",
                  "also include runs with a wrong answer, and solvers that reached a limit"),
      text_option("statistic", "how several runs are summarized (default: median)",
                  {"median", "mean", "geomean", "min", "max", "sum"}),
      text_option("spread", "the error bars around an average; ci is its confidence interval",
                  {"auto", "range", "quartiles", "sd", "ci", "none"}),
      {.name = "confidence",
       .kind = ParameterKind::real,
       .help = "the level of confidence intervals (default: 0.95)",
       .minimum = 0.5,
       .maximum = 0.9999},
      text_option("baseline", "the series that the others are compared with, instance by instance"),
      text_option("compare", "how a run is compared with the baseline's (default: ratio)",
                  {"ratio", "difference"}),
      list_option("names", "new names for series, fields and values: 'mst-ghs=GHS'",
                  parse_new_names),
  };
}

Query::Query(const Parameters& given)
    : options(given),
      by(option_text(options, "by", "algorithm")),
      only(options.parsed<std::vector<Condition>>("only")),
      over(split_list(option_text(options, "over"))),
      over_all(std::erase(over, "all") > 0),
      include_wrong(options.is_on("include_wrong")),
      statistic(statistic_named(option_text(options, "statistic"))),
      spread(spread_named(option_text(options, "spread"))),
      baseline(option_text(options, "baseline")),
      subtracts(options.is("compare", "difference")),
      names(options.parsed<decltype(names)>("names")) {
  if (options.has("confidence")) {
    confidence = options.real("confidence");
    if (spread.value_or(Spread::ci) != Spread::ci) {
      refuse({"confidence"}, "without a confidence interval", "give ci for 'spread'");
    }
    spread = Spread::ci;
  }
  if (baseline.empty())
    refuse({"compare"}, "without a baseline", "name a series as the 'baseline'");
  if (is_among(by, over)) {
    throw InputError(fmt::format("{} defines the series, so it cannot also be averaged over", by),
                     "remove it from 'over'");
  }
  named_fields = transformed(only, &Condition::field);
  named_fields.push_back(by);
}

void Query::refuse(const Texts& unwanted, std::string_view where,
                   std::string_view alternative) const {
  for (const std::string& option : unwanted) {
    if (is_one_of(option_text(options, option), {"", "auto", "false"})) continue;
    throw InputError(
        fmt::format("'{}' has no effect {}", option, where),
        fmt::format("remove '{}'{}{}", option, alternative.empty() ? "" : ", or ", alternative));
  }
}

void Query::check_fields(Texts others) const {
  append_all(others, derived_fields);
  analysis::check_fields(filtered(named_fields, std::not_fn(&std::string::empty)),
                         std::move(others));
}

std::set<std::string> Query::fields() const {
  std::set<std::string> all(named_fields.begin(), named_fields.end());
  all.insert(further_fields.begin(), further_fields.end());
  return all;
}

void Query::check_comparable(std::string_view y) const {
  if (baseline.empty() || y != "ratio") return;
  throw InputError("ratio is a range, which cannot be compared with a baseline",
                   "give cost for y, since both runs on an instance have the same optimum");
}

std::string Query::field_label(std::string_view field) const {
  const auto found = std::ranges::find(names, field, &std::pair<std::string, std::string>::first);
  return found == names.end() ? label_of(field) : found->second;
}

}  // namespace congest::detail::analysis
