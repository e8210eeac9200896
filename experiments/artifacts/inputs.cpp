#include <congest/experiments/artifacts/inputs.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>

#include <congest/experiments/specs/spec_values.hpp>
#include <congest/experiments/store/folder.hpp>
#include <congest/experiments/store/origins.hpp>
#include <congest/support/options.hpp>
#include <congest/support/paths.hpp>
#include <congest/support/unicode.hpp>
#include <congest/support/words.hpp>

namespace congest::detail::experiments {
namespace {

// A folder's spec.yaml, with the paths and patterns that it names.
struct SpecPaths {
  explicit SpecPaths(const Path& folder)
      : file((folder / kSpecFile).string()), text(decoded(file_bytes(file), file)) {
    const Yaml::Pointer root = parse_yaml(text, file);
    if (const Yaml::Entry* table = root->find("optima")) optima = table->value->text;
    const Yaml::Entry* topologies = root->find("topologies");
    if (topologies == nullptr) {
      throw InputError({file}, "the sweep's spec is missing", "name a folder that a sweep wrote");
    }
    for (const Yaml::Pointer& item : items_of(*topologies)) {
      if (const Yaml::Entry* files = item->find("file")) {
        for (const Yaml::Pointer& one : items_of(*files)) patterns.push_back(one->text);
      } else if (item->kind == Yaml::Kind::scalar && !is_generator_text(item->text) &&
                 parse_source(item->text).generator.empty()) {
        patterns.push_back(item->text);
      }
    }
  }

  std::string file;
  std::string text;
  std::vector<std::string> patterns;
  std::string optima;
};

// A pattern and its files get the same prefix, so the pattern still matches them in the same order.
std::string path_below(const std::string& top, const std::string& written) {
  std::string path = top;
  for (const Path& part : Path(without_user(written))) {
    if (part == "." || part.empty()) continue;
    if (!path.empty()) path += '/';
    path += part == ".." ? "up" : part == "~" ? "user" : part == "/" ? "absolute" : part.string();
  }
  return path;
}

// Replaces a path only where it is a whole value. This takes a single pass, since a new path may
// equal another old path.
std::string with_new_paths(std::string_view text, const decltype(SweepInputs::new_paths)& paths) {
  const auto is_edge = [&](std::size_t at) {
    return at >= text.size() || std::string_view(" \t\r\n\"'[]{},=").find(text[at]) != text.npos;
  };
  std::string result;
  for (std::size_t at = 0; at < text.size();) {
    const auto starts_here = [&](const auto& path) {
      const std::size_t end = at + path.first.size();
      return text.substr(at).starts_with(path.first) &&
             (is_edge(end) || (text[end] == ':' && is_edge(end + 1)));
    };
    // Backwards, so that the longest comes first.
    const auto found =
        is_edge(at - 1) ? std::find_if(paths.rbegin(), paths.rend(), starts_here) : paths.rend();
    if (found == paths.rend() || found->first.empty()) {
      result += text[at++];
    } else {
      result += found->second;
      at += found->first.size();
    }
  }
  return result;
}

// Each file of the pattern, by its path as the spec would write it.
std::map<std::string, Path> files_of_pattern(const std::string& pattern, const Path& base,
                                             const Path& folder) {
  // A graph from Python is stored in the results folder, which may have moved.
  if (const std::size_t at = pattern.rfind("graphs/"); at != pattern.npos) {
    const Path stored = folder / pattern.substr(at);
    if (std::error_code missing; is_regular_file(stored, missing)) return {{pattern, stored}};
  }
  const bool is_relative = !pattern.starts_with('/') && !pattern.starts_with('~');
  std::map<std::string, Path> files;
  for (const std::string& file : files_matching(pattern, base)) {
    files[file.substr(is_relative ? (base / "").native().size() : 0)] = file;
  }
  return files;
}

std::string file_identity(const Path& file, std::string_view content) {
  return fmt::format("{} {}", content, file.filename().string());
}

SweepInputs inputs_at(const Path& base, const SpecPaths& spec, const Path& folder,
                      const FieldValue& resolved) {
  const bool in_place = std::ranges::all_of(
      spec.patterns, [](const std::string& pattern) { return pattern.starts_with("inputs/"); });
  const std::string top = in_place ? "" : "inputs";
  std::map<std::string, std::string> found;  // Paths in the artifact, by file_identity().
  const FieldValue::List& topologies = resolved["spec"]["topologies"].list();
  for (const FieldValue& topology : topologies) {
    found[file_identity(topology["file"].text(), topology["content"].text())];
  }
  SweepInputs inputs{base, resolved};
  for (const std::string& pattern : spec.patterns) {
    inputs.new_paths[pattern] = path_below(top, pattern);
    for (const auto& [written, file] : files_of_pattern(pattern, base, folder)) {
      const auto wanted = found.find(file_identity(file, hash_text(hash_file(file))));
      if (wanted == found.end()) continue;  // The sweep did not read this file.
      wanted->second = path_below(top, written);
      inputs.files[wanted->second] = file;
    }
  }
  if (!spec.optima.empty()) inputs.new_paths[spec.optima] = kPackedOptimaFile;
  for (const std::string& pattern : spec.patterns) {  // In the form that `family` has by default.
    inputs.new_paths.emplace(portable_path(base / expand_home(pattern), base),
                             path_below(top, pattern));
  }
  for (const FieldValue& topology : topologies) {
    const std::string file(topology["file"].text());
    if (file.empty()) continue;
    const std::string& path = found[file_identity(file, topology["content"].text())];
    if (path.empty()) {
      throw InputError({file}, "this input is missing, or has changed since the sweep",
                       "restore it, or name the spec's folder with --spec-folder");
    }
    inputs.new_paths.emplace(file, path);
  }
  // The options `only` and `names` may give a single file, also by its absolute path.
  auto in_spec = inputs.new_paths;
  for (const auto& [path, file] : inputs.files) {
    in_spec.emplace(file.lexically_normal().string(), path);
    in_spec.emplace(abbreviate_home(file.lexically_normal().string()), path);
  }
  inputs.spec = without_user(with_new_paths(spec.text, in_spec));
  return inputs;
}

std::vector<Path> possible_spec_folders(const Path& folder) {
  std::vector<Path> folders;
  for (const Origin& origin : read_origins(folder)) folders.push_back(origin.spec_folder);
  std::ranges::reverse(folders);
  // Releases 1 and 2 stored no origins. By default, the results are two folders below the spec.
  const Path real = canonical(folder);
  for (const Path& guess : {std::filesystem::current_path(), real, real.parent_path(),
                            real.parent_path().parent_path()}) {
    if (guess.has_relative_path()) folders.push_back(guess);
  }
  return folders;
}

void refuse_outside_inputs(const SpecPaths& spec, const Path& folder) {
  const std::string inside = (canonical(folder) / "").string();
  const auto refuse_unless = [&](bool safe, const std::string& path) {
    if (safe) return;
    throw InputError({kSpecFile}, shown(path) + " is not among the artifact's files",
                     "write it as a plain path, and pack the results again");
  };
  refuse_unless(spec.optima.empty() || spec.optima == kPackedOptimaFile, spec.optima);
  for (const std::string& pattern : spec.patterns) {
    refuse_unless(pattern.starts_with("inputs/"), pattern);
    for (const std::string& file : files_matching(pattern, folder)) {
      refuse_unless(canonical(Path(file)).string().starts_with(inside), pattern);
    }
  }
}

}  // namespace

std::string without_user(std::string text) {
  text = abbreviate_home(std::move(text));
  const char* const user = std::getenv("USER");
  const std::string home = (Path(expand_home("~/"))).parent_path().filename().string();
  for (std::size_t slash = text.find('/'); slash != text.npos; slash = text.find('/', slash + 1)) {
    const std::size_t end = text.find_first_of("/\n\"", slash + 1);
    if (end == text.npos || text[end] != '/' || end == slash + 1) continue;
    const std::string_view before = std::string_view(text).substr(0, slash);
    const std::string_view name = std::string_view(text).substr(slash + 1, end - slash - 1);
    if (before.ends_with("/home") || before.ends_with("/Users") || name == home ||
        (user != nullptr && name == user)) {
      text.replace(slash + 1, name.size(), "user");
    }
  }
  return text;
}

SweepInputs find_inputs(const Path& folder, const std::optional<Path>& spec_folder) {
  const FieldValue resolved = file_json(folder / kResolvedFile);
  if (resolved["spec"].map().empty()) {
    throw InputError({folder.string()}, fmt::format("there is no readable {} here", kResolvedFile),
                     "name a folder that a sweep wrote");
  }
  const SpecPaths spec(folder);
  if (exists(folder / kManifestFile)) {
    refuse_outside_inputs(spec, folder);
    return inputs_at(absolute(folder), spec, folder, resolved);
  }
  std::optional<InputError> first_fault;
  for (const Path& base : spec_folder ? std::vector{*spec_folder} : possible_spec_folders(folder)) {
    try {
      return inputs_at(absolute(base), spec, folder, resolved);
    } catch (const InputError& fault) {
      if (!first_fault) first_fault = fault;
    }
  }
  throw InputError(first_fault.value());
}

}  // namespace congest::detail::experiments
