// The spec's `topologies`.

#include <fmt/format.h>
#include <glob.h>

#include <algorithm>
#include <filesystem>
#include <optional>
#include <set>

#include <congest/experiments/specs/spec_values.hpp>
#include <congest/support/options.hpp>
#include <congest/support/words.hpp>

namespace congest::detail::experiments {
namespace {

constexpr int kDeepestFolders = 12;  // The most folders that "**/" matches.

void add_matches(const std::string& pattern, std::vector<std::string>& files) {
  glob_t matches{};
  glob(pattern.c_str(), GLOB_BRACE | GLOB_TILDE | GLOB_NOSORT, nullptr, &matches);
  for (std::size_t i = 0; i < matches.gl_pathc; ++i) {
    std::error_code unreadable;
    if (std::filesystem::is_regular_file(matches.gl_pathv[i], unreadable)) {
      files.emplace_back(matches.gl_pathv[i]);
    }
  }
  globfree(&matches);
}

// Checking a file means reading it, so only a file's first setting is checked.
OptionFaults unsuitable_axes(const Topology& topology) {
  const Input first = topology.setting(0);
  OptionFaults faults = unsuitable_options(first.source, first.options);
  if (first.source.generator.empty()) return faults;
  for (const Axis& axis : topology.options) {
    Parameters options = first.options;
    for (const ParameterValue& value : axis.values) {
      options.set(axis.name, value);
      faults.merge(unsuitable_options(first.source, options));
    }
  }
  return faults;
}

class TopologyReader {
 public:
  TopologyReader(const Yaml& root, Spec& spec, const OwnGenerators& own)
      : root_(root), spec_(spec), own_(own), shared_options_(axes_in(root, instance_options())) {}

  void read(const Yaml& item) {
    if (item.kind != Yaml::Kind::map) return read_short_form(item);
    const Yaml::Entry* generator = item.find("generator");
    const Yaml::Entry* file = item.find("file");
    if ((generator == nullptr) == (file == nullptr)) {
      std::vector<std::string> keys = names_in(instance_options(), {"generator", "file", "family"});
      for (const Generator& any : generators()) keys = names_in(any.parameters, std::move(keys));
      refuse_unknown_keys(item, keys, "this topology");
      throw InputError(item.where, "a topology needs exactly one of 'generator' and 'file'",
                       "begin each entry with '- generator: NAME' or '- file: PATTERN'");
    }
    if (generator != nullptr) {
      for (const Yaml::Pointer& name : items_of(*generator)) add_generator(*name, item);
      return;
    }
    refuse_unknown_keys(item, names_in(instance_options(), {"file", "family"}), "a file's entry");
    for (const auto& one : items_of(*file)) add_files(text_of(*one, "file"), one->where, item);
  }

  // A key need not apply to all of its topologies, but it must apply to at least one.
  void report_unsuitable_keys() const {
    for (const KeyUse& use : uses_) {
      if (!use.fault) continue;
      if (!use.suits_one) throw use.fault->at(use.key->where);
      spec_.notes.push_back(fmt::format("'{}' is left out for {}: {}", use.key->key,
                                        fmt::join(use.unsuited_families, ", "), use.fault->what()));
    }
  }

 private:
  // The topologies to which an instance option of the spec does or does not apply.
  struct KeyUse {
    const Yaml::Entry* key;
    bool suits_one = false;
    std::optional<InputError> fault{};
    std::set<std::string> unsuited_families{};
  };

  void drop_unsuitable_options(Topology& topology, const Yaml& item) {
    const OptionFaults faults = unsuitable_axes(topology);
    for (const Axis& axis : topology.options) {
      const Yaml::Entry* own = item.find(axis.name);
      const Yaml::Entry* key = own != nullptr ? own : root_.find(axis.name);
      const auto known = std::ranges::find(uses_, key, &KeyUse::key);
      KeyUse& use = known != uses_.end() ? *known : uses_.emplace_back(KeyUse{key});
      if (const auto fault = faults.find(axis.name); fault != faults.end()) {
        use.fault = fault->second;
        use.unsuited_families.insert(topology.family);
      } else {
        use.suits_one = true;
      }
    }
    std::erase_if(topology.options, [&](const Axis& axis) { return faults.contains(axis.name); });
  }

  // Reads a file or a generator that is written as on the command line.
  void read_short_form(const Yaml& item) {
    const std::string& text = text_of(item, "topologies");
    Source source = placed_at(item.where, [&] { return parse_source(text, own_); });
    if (source.generator.empty()) return add_files(text, item.where, item);
    add({.family = source.generator,
         .where = item.where,
         .input = {.source = std::move(source)},
         .options = shared_options_},
        item);
  }

  void add_generator(const Yaml& name, const Yaml& item) {
    const Source source =
        placed_at(name.where, [&] { return generator_source(text_of(name, "generator"), own_); });
    const Generator& generator = generator_of(source);
    const auto keys =
        names_in(instance_options(), names_in(generator.parameters, {"generator", "family"}));
    refuse_unknown_keys(item, keys, "generator " + generator.name);
    // Step by step: GCC 12 destroys a nested aggregate twice if a later initializer throws.
    Topology topology{.family = family_of(item, generator.name), .where = item.where};
    topology.input.source = source;
    topology.parameters = axes_in(item, generator.parameters);
    placed_at(item.where,
              [&] { refuse_excluded(names_of(topology.parameters), generator.parameters); });
    topology.input.source.parameters = default_parameters(source, names_of(topology.parameters));
    topology.options = options_of(item, generator.parameters);
    add(std::move(topology), item);
  }

  void add_files(const std::string& pattern, const Location& where, const Yaml& item) {
    const std::vector<Axis> options = options_of(item, {});
    const std::filesystem::path base = std::filesystem::path(spec_.path).parent_path();
    const std::vector<std::string> files = files_matching(pattern, base);
    if (files.empty()) {
      throw InputError(where, fmt::format("no file matches '{}'", pattern),
                       fmt::format("paths are relative to the spec's folder, {}",
                                   absolute(base / ".").lexically_normal().string()));
    }
    for (const std::string& file : files) {
      Topology topology{.family = family_of(item, spec_.portable(pattern)),
                        .where = where,
                        .input = {.source = {.file = file == "-" ? "./-" : file}},
                        .options = options};
      topology.input.content = hash_file(topology.input.source.file);
      add(std::move(topology), item);
    }
  }

  static std::string family_of(const Yaml& item, const std::string& fallback) {
    const Yaml::Entry* family = item.find("family");
    if (family == nullptr) return fallback;
    return to_text(value_of(*family, {.name = "family", .kind = ParameterKind::text}));
  }

  // A key that is a parameter of the generator too belongs to the generator.
  [[nodiscard]] std::vector<Axis> options_of(const Yaml& item,
                                             const std::vector<ParameterSpec>& taken) const {
    std::vector<ParameterSpec> free = instance_options();
    std::erase_if(free,
                  [&](const auto& option) { return find_spec(taken, option.name) != nullptr; });
    std::vector<Axis> options = axes_in(item, free);
    inherit(options, shared_options_);
    return options;
  }

  void add(Topology topology, const Yaml& item) {
    drop_unsuitable_options(topology, item);
    settings_ += topology.setting_count();
    const std::uint64_t per_setting = spec_.repetitions() * spec_.algorithms.size();
    if (settings_ > kMostSettings || settings_ * per_setting > kMostRuns) {
      throw InputError(topology.where,
                       fmt::format("the sweep exceeds the limit of {} runs or {} settings",
                                   grouped_digits(kMostRuns), grouped_digits(kMostSettings)),
                       "lower 'repetitions', shorten the lists, or split the spec");
    }
    spec_.topologies.push_back(std::move(topology));
  }

  const Yaml& root_;
  Spec& spec_;
  const OwnGenerators& own_;
  std::vector<Axis> shared_options_;
  std::vector<KeyUse> uses_;
  std::uint64_t settings_ = 0;
};

}  // namespace

std::vector<std::string> files_matching(const std::string& pattern,
                                        const std::filesystem::path& base) {
  std::error_code missing;
  if (is_regular_file(base / pattern, missing)) return {(base / pattern).string()};
  std::string quoted_base;
  for (const char c : (base / "").string()) {
    quoted_base += std::string_view("*?[]{}~\\").find(c) == std::string_view::npos ? "" : "\\";
    quoted_base += c;
  }
  std::string full =
      pattern.starts_with('~') || pattern.starts_with('/') ? pattern : quoted_base + pattern;
  const std::size_t any_depth = full.find("**/");
  if (any_depth != full.npos) full.erase(any_depth, 3);
  std::vector<std::string> files;
  add_matches(full, files);
  for (int depth = 0; any_depth != full.npos && depth < kDeepestFolders; ++depth) {
    add_matches(full.insert(any_depth, "*/"), files);
  }
  std::ranges::sort(files);
  return files;
}

std::uint64_t Topology::setting_count() const {
  return count_combinations(parameters) * count_combinations(options);
}

Input Topology::setting(std::uint64_t index) const {
  Input result = input;
  set_combination(parameters, set_combination(options, index, result.options),
                  result.source.parameters);
  const auto known = optima.find(result.options.has("weight") ? result.options.text("weight") : "");
  if (known != optima.end()) result.known = known->second;
  return result;
}

void read_topologies(const Yaml& root, Spec& spec, const Catalog& catalog) {
  const Yaml::Entry* entry = root.find("topologies");
  if (entry == nullptr) {
    throw InputError(root.where, "the spec has no topologies",
                     "add a line such as 'topologies: [{generator: grid, n: 100}]'");
  }
  TopologyReader reader(root, spec, catalog.generators());
  for (const Yaml::Pointer& item : items_of(*entry)) reader.read(*item);
  reader.report_unsuitable_keys();
}

}  // namespace congest::detail::experiments
