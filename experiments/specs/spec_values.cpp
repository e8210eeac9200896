#include <congest/experiments/specs/spec_values.hpp>

#include <fmt/format.h>

#include <algorithm>

#include <congest/support/options.hpp>
#include <congest/support/suggest.hpp>

namespace congest::detail::experiments {

std::uint64_t count_combinations(const std::vector<Axis>& axes) {
  constexpr std::uint64_t kFarTooMany = std::uint64_t{1} << 31;
  std::uint64_t count = 1;
  for (const Axis& axis : axes) count = std::min(kFarTooMany, count * axis.values.size());
  return count;
}

std::uint64_t set_combination(const std::vector<Axis>& axes, std::uint64_t index,
                              Parameters& parameters) {
  for (std::size_t i = axes.size(); i-- > 0;) {
    parameters.set(axes[i].name, axes[i].values[index % axes[i].values.size()]);
    index /= axes[i].values.size();
  }
  return index;
}

std::vector<Yaml::Pointer> items_of(const Yaml::Entry& entry) {
  std::vector<Yaml::Pointer> items = entry.values();
  const auto is_empty = [](const Yaml::Pointer& item) { return item->kind == Yaml::Kind::empty; };
  if (items.empty() || std::ranges::any_of(items, is_empty)) {
    throw InputError(entry.where, fmt::format("'{}' has no value", entry.key),
                     "give a value, or remove the key");
  }
  return items;
}

std::vector<Yaml::Pointer> items_under(const Yaml& map, std::string_view key) {
  const Yaml::Entry* entry = map.find(key);
  return entry == nullptr || entry->values().empty() ? std::vector<Yaml::Pointer>{}
                                                     : items_of(*entry);
}

const std::string& text_of(const Yaml& value, const std::string& key) {
  if (value.kind == Yaml::Kind::scalar) return value.text;
  throw InputError(
      value.where,
      fmt::format("'{}' cannot be a {} here", key, value.kind == Yaml::Kind::map ? "map" : "list"),
      "give a single value, in quotes if it holds ': ' or brackets");
}

bool takes_list(const ParameterSpec& spec) {
  return spec.shape != ParameterSpec::Shape::single && spec.shape != ParameterSpec::Shape::path;
}

ParameterValue value_of(const Yaml::Entry& entry, const ParameterSpec& spec) {
  const std::vector<Yaml::Pointer> items = items_of(entry);
  return placed_at(entry.value->where, [&] {
    if (entry.value->kind != Yaml::Kind::list || !takes_list(spec)) {
      return checked_value(spec, text_of(*entry.value, spec.name));
    }
    std::vector<ParameterValue> texts;
    texts.reserve(items.size());
    for (const Yaml::Pointer& item : items) texts.emplace_back(text_of(*item, spec.name));
    return checked_value(spec, std::move(texts));
  });
}

void set_values(const Yaml& map, const std::vector<ParameterSpec>& specs, Parameters& parameters) {
  for (const ParameterSpec& spec : specs) {
    if (const Yaml::Entry* entry = map.find(spec.name))
      parameters.set(spec.name, value_of(*entry, spec));
  }
}

std::vector<Axis> axes_in(const Yaml& map, const std::vector<ParameterSpec>& specs) {
  std::vector<Axis> axes;
  for (const ParameterSpec& spec : specs) {
    const Yaml::Entry* entry = map.find(spec.name);
    if (entry == nullptr) continue;
    const std::vector<Yaml::Pointer> items = items_of(*entry);
    // A list of nodes is one value, so it takes a list of lists to make an axis.
    if (spec.shape == ParameterSpec::Shape::nodes && items.front()->kind != Yaml::Kind::list) {
      axes.push_back({spec.name, {value_of(*entry, spec)}});
      continue;
    }
    axes.push_back({spec.name, {}, entry->value->kind == Yaml::Kind::list});
    for (const Yaml::Pointer& item : items) {
      axes.back().values.push_back(value_of({entry->key, item->where, item}, spec));
    }
  }
  return axes;
}

void inherit(std::vector<Axis>& axes, const std::vector<Axis>& fallbacks) {
  for (const Axis& axis : fallbacks) {
    if (std::ranges::count(axes, axis.name, &Axis::name) == 0) axes.push_back(axis);
  }
}

std::vector<std::string> names_in(const std::vector<ParameterSpec>& specs,
                                  std::vector<std::string> others) {
  for (const ParameterSpec& spec : specs) others.push_back(spec.name);
  return others;
}

bool is_x_key(const std::string& key) { return key.starts_with("x_"); }

void refuse_unknown_keys(const Yaml& map, const std::vector<std::string>& valid,
                         const std::string& owner) {
  const bool ignores_x_keys = std::ranges::none_of(valid, is_x_key);
  for (const Yaml::Entry& entry : map.entries) {
    if (ignores_x_keys && is_x_key(entry.key)) continue;
    if (std::ranges::count(valid, entry.key) != 0) continue;
    throw InputError(entry.where, fmt::format("unknown key '{}' in {}", entry.key, owner),
                     suggest(entry.key, valid));
  }
}

}  // namespace congest::detail::experiments
