// What the parts of the spec reader share: YAML values read as parameters and as axes.

#pragma once

#include <string>
#include <vector>

#include <congest/experiments/specs/spec.hpp>
#include <congest/experiments/specs/yaml.hpp>

namespace congest::detail::experiments {

// The entry's items if it is a list, else its one value. Refuses an empty entry or item.
std::vector<Yaml::Pointer> items_of(const Yaml::Entry& entry);
// The same for a key that may be missing or [].
std::vector<Yaml::Pointer> items_under(const Yaml& map, std::string_view key);
// Refuses anything but a scalar. `key` names it in the message.
const std::string& text_of(const Yaml& value, const std::string& key);
// Whether a list can be one value of the parameter.
bool takes_list(const ParameterSpec& spec);
// The entry as one value.
ParameterValue value_of(const Yaml::Entry& entry, const ParameterSpec& spec);

// Read the map's keys that `specs` declares, as single values or as axes.
void set_values(const Yaml& map, const std::vector<ParameterSpec>& specs, Parameters& parameters);
std::vector<Axis> axes_in(const Yaml& map, const std::vector<ParameterSpec>& specs);
// Adds each of `fallbacks` whose name is not yet in `axes`.
void inherit(std::vector<Axis>& axes, const std::vector<Axis>& fallbacks);

// `others`, and then the names of `specs`.
std::vector<std::string> names_in(const std::vector<ParameterSpec>& specs,
                                  std::vector<std::string> others = {});
// A key that starts with x- is ignored, so that it can hold anchors. Maps with such keys of their
// own, such as a plot with x_label, ignore none, since that would hide typing errors.
bool is_x_key(const std::string& key);
// `owner` is such as "the spec" or "generator grid".
void refuse_unknown_keys(const Yaml& map, const std::vector<std::string>& valid,
                         const std::string& owner);

// The files of a pattern that starts at `base`, in the order of their bytes, whatever the locale.
std::vector<std::string> files_matching(const std::string& pattern,
                                        const std::filesystem::path& base);

// The parts of the reader, in the order in which they run.
void read_algorithms(const Yaml& root, const Catalog& catalog, Spec& spec);
void read_topologies(const Yaml& root, Spec& spec, const Catalog& catalog);
void read_optima(const Yaml& root, Spec& spec);
void read_oracle(const Yaml& root, const Catalog& catalog, Spec& spec);

}  // namespace congest::detail::experiments
