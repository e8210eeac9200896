#include <congest/support/options.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <cstdlib>
#include <set>

#include <congest/support/error.hpp>
#include <congest/support/suggest.hpp>
#include <congest/support/words.hpp>

namespace congest::detail {
namespace {

// Quotes the text as CSV does.
std::string in_quotes(const std::string& text) {
  std::string quoted = "\"";
  for (const char letter : text) quoted.append(letter == '"' ? 2 : 1, letter);
  return quoted + '"';
}

// Quotes a name that would be misread in a comma-separated list.
std::string listed_node_name(const std::string& name) {
  const bool is_plain =
      !name.empty() && name == trimmed(name) && name.find_first_of(",\"") == name.npos;
  return is_plain ? name : in_quotes(name);
}

// Quotes text that split_list() would split or change.
std::string list_item(const std::string& text) {
  const bool is_plain = text.find('"') == text.npos && split_list(text) == std::vector{text} &&
                        std::ranges::count(text, '(') == std::ranges::count(text, ')');
  return is_plain || text.empty() ? text : in_quotes(text);
}

std::string dotted_range(const std::vector<ParameterValue>& ends) {
  std::string text;
  for (const ParameterValue& end : ends)
    text.append(&end == ends.data() ? "" : "..") += to_text(end);
  return text;
}

std::string joined_items(const ParameterSpec& spec, const std::vector<ParameterValue>& items) {
  using enum ParameterSpec::Shape;
  std::vector<std::string> texts;
  texts.reserve(items.size());
  for (const ParameterValue& item : items) {
    texts.push_back(spec.shape == nodes ? listed_node_name(to_text(item)) : to_text(item));
  }
  if (spec.shape == list || spec.shape == nodes) return fmt::format("{}", fmt::join(texts, ","));
  if (spec.shape == range && texts.size() == 2) return dotted_range(items);
  // A user's own text parameter may hold a list that it splits itself.
  if (spec.shape == single && spec.kind == ParameterKind::text) {
    return fmt::format("{}", fmt::join(texts, ", "));
  }
  throw InputError(
      fmt::format("{} cannot be a list of {}", spec.name, counted(texts.size(), "value")),
      spec.shape == range ? "give one value, or the two ends of a range" : "give one value");
}

}  // namespace

GivenValue::GivenValue(const std::vector<GivenAssignment>& assignments) : is_list(true) {
  for (const auto& [key, value] : assignments) {
    const std::string name = key.find('=') == key.npos ? list_item(key) : in_quotes(key);
    items.emplace_back(fmt::format("{}={}", name, list_item(dotted_range(value))));
  }
}

GivenValue::GivenValue(const std::vector<GivenFault>& faults) {
  const auto is_letter = [](unsigned char byte) { return byte >= 0x80 || std::isalnum(byte) != 0; };
  std::multiset<std::string> entries;  // Sorted, since the order decides which rounds are drawn.
  for (const auto& [nodes, rounds] : faults) {
    std::string entry;
    for (const ParameterValue& node : nodes) {
      const std::string name = to_text(node);
      if (!entry.empty()) entry += ',';
      entry += std::ranges::all_of(name, is_letter) ? listed_node_name(name) : in_quotes(name);
    }
    entries.insert(rounds.empty() ? entry : fmt::format("{}@{}", entry, dotted_range(rounds)));
  }
  items.emplace_back(fmt::format("{}", fmt::join(entries, "; ")));
}

GivenOptions::GivenOptions(std::initializer_list<value_type> options) {
  for (const auto& [name, value] : options) add(name, value);
}

void GivenOptions::add(const std::string& name, GivenValue value) {
  if (emplace(name, std::move(value)).second) return;
  throw InputError(fmt::format("'{}' is set twice", name), "keep one of the two values");
}

ParameterSpec switch_flag(std::string name, std::string help) {
  return {std::move(name), ParameterKind::flag, "false", std::move(help)};
}

ParameterSpec text_flag(std::string name, std::string placeholder, std::string help,
                        ParameterSpec::Shape shape, ParameterSpec::Reader read) {
  return {.name = std::move(name),
          .kind = ParameterKind::text,
          .help = std::move(help),
          .read = std::move(read),
          .shape = shape,
          .placeholder = std::move(placeholder)};
}

ParameterSpec path_flag(std::string name, std::string placeholder, std::string help) {
  return text_flag(std::move(name), std::move(placeholder), std::move(help),
                   ParameterSpec::Shape::path);
}

std::vector<ParameterSpec> joined(std::initializer_list<std::vector<ParameterSpec>> lists) {
  std::vector<ParameterSpec> all;
  for (const auto& list : lists) all.insert(all.end(), list.begin(), list.end());
  return all;
}

std::set<std::size_t> parse_choices(std::string_view option, std::string_view list,
                                    const std::vector<std::string>& choices) {
  std::vector<std::string> items = split_list(lower_case(list));
  if (items.empty()) items.emplace_back();
  std::set<std::size_t> positions;
  for (std::string& item : items) {
    std::ranges::replace(item, '_', '-');
    const auto found = std::ranges::find(choices, item);
    if (found == choices.end()) {
      throw InputError(fmt::format("cannot {} {}", option, shown(item)), suggest(item, choices));
    }
    positions.insert(static_cast<std::size_t>(found - choices.begin()));
  }
  return positions;
}

const ParameterSpec* find_spec(const std::vector<ParameterSpec>& specs, std::string_view name) {
  const auto found = std::ranges::find(specs, name, &ParameterSpec::name);
  return found == specs.end() ? nullptr : &*found;
}

ParameterValue checked_value(const ParameterSpec& spec, const GivenValue& given) {
  if (given.is_list) return spec.parse(joined_items(spec, given.items));
  const ParameterValue& value = given.items.front();
  return spec.shape == ParameterSpec::Shape::path ? spec.parse(expand_home(to_text(value)))
                                                  : spec.accept(value);
}

Parameters take_options(GivenOptions& given, const std::vector<ParameterSpec>& specs) {
  Parameters options(specs);
  std::vector<std::string> taken;
  for (const ParameterSpec& spec : specs) {
    const auto option = given.extract(spec.name);
    if (option.empty()) continue;
    options.set(spec.name, checked_value(spec, option.mapped()));
    taken.push_back(spec.name);
  }
  refuse_excluded(taken, specs);
  return options;
}

Parameters checked_options(GivenOptions given, const std::vector<ParameterSpec>& specs,
                           std::string_view kind) {
  Parameters options = take_options(given, specs);
  if (given.empty()) return options;
  const std::string& name = given.begin()->first;
  throw InputError(fmt::format("unknown {} '{}'", kind, name), suggest_among(name, specs));
}

void refuse_excluded(const std::vector<std::string>& names,
                     const std::vector<ParameterSpec>& specs) {
  for (const ParameterSpec& spec : specs) {
    if (std::ranges::count(names, spec.name) == 0) continue;
    const auto other = std::ranges::find_first_of(names, spec.excludes);
    if (other == names.end()) continue;
    throw InputError(fmt::format("'{}' has no effect together with '{}'", *other, spec.name),
                     "keep one of the two");
  }
}

std::string expand_home(std::string path) {
  const char* home = std::getenv("HOME");
  if (home != nullptr && (path == "~" || path.starts_with("~/"))) path.replace(0, 1, home);
  return path;
}

}  // namespace congest::detail
