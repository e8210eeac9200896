#include <congest/experiments/artifacts/artifact.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <sstream>

#include <congest/experiments/runs/output/output_guard.hpp>
#include <congest/experiments/runs/output/terminal.hpp>
#include <congest/experiments/runs/output/units.hpp>
#include <congest/experiments/store/folder.hpp>
#include <congest/experiments/store/origins.hpp>
#include <congest/experiments/store/provenance.hpp>
#include <congest/support/options.hpp>
#include <congest/support/paths.hpp>
#include <congest/support/words.hpp>
#include <congest/topologies/formats/archives.hpp>

namespace congest::detail::experiments {
namespace {

constexpr const char* kArtifactReadme = R"(# Results of a congest sweep

`congest reproduce .` runs the sweep again, and says how many runs agree.
`congest report .` draws its figures and tables from the stored records.

| Path | Content |
|---|---|
| `spec.yaml`, `resolved.json` | The sweep, as written and with every default filled in |
| `results.jsonl`, `runs.tsv` | One record for each run, and the list of runs |
| `artifact.json` | The version, commit, compiler and machine that made the records |
| `inputs/`, `optima.csv` | The graphs and their known optima, if the sweep reads any |
| `code/` | The authors' own code, if any. It runs only with `--run-code` |
)";

// Writes the file `name` inside `folder`, and creates its subfolders. Throws InputError if the name
// leads out of the folder, or if a different file already has that name.
void write_below(const Path& folder, const std::string& name, const std::string& bytes) {
  const Path path(name);
  if (path.is_absolute() || std::ranges::count(path, Path("..")) != 0 || !path.has_filename()) {
    throw InputError(shown(name) + " lies outside the artifact", "do not trust this archive");
  }
  if (exists(folder / path) && file_bytes(folder / path) != bytes) {
    throw InputError("two different files would be called " + shown(name), "rename one of them");
  }
  create_directories((folder / path).parent_path());
  write_file(folder / path, bytes);
}

struct FilesBelow {
  std::set<Path> files;
  std::set<std::string> hidden;  // The hidden files and folders that were left out.
};

// Leaves out Python's caches, and by default hidden files, which often hold secrets.
FilesBelow files_below(const Path& folder, bool with_hidden = false) {
  FilesBelow found;
  for (std::filesystem::recursive_directory_iterator entry(folder), end; entry != end; ++entry) {
    const std::string name = entry->path().filename().string();
    const bool is_hidden = !with_hidden && name.starts_with('.');
    if (is_hidden) found.hidden.insert(entry->path().string());
    if (is_hidden || name == "__pycache__") {
      entry.disable_recursion_pending();
    } else if (entry->is_regular_file()) {
      found.files.insert(entry->path().lexically_relative(folder));
    }
  }
  return found;
}

// All names in the import statements. These include the imported modules, and may include more.
std::set<std::string> imported_names(const std::string& python) {
  std::set<std::string> names;
  std::istringstream lines(python);
  for (std::string line; std::getline(lines, line);) {
    std::ranges::replace_if(line, [](char c) { return c == ',' || c == '.' || c == ';'; }, ' ');
    std::istringstream words(line);
    std::string word;
    if (!(words >> word) || (word != "import" && word != "from")) continue;
    while (words >> word) {
      if (word.find('/') == word.npos) names.insert(word);
    }
  }
  return names;
}

class ArtifactWriter {
 public:
  ArtifactWriter(const ArtifactSource& source, Path target)
      : source_(source), target_(std::move(target)) {}

  Artifact write() {
    const Path& folder = source_.folder;
    FieldValue& spec = inputs_.resolved.member("spec");
    write_below(target_, kSpecFile, inputs_.spec);
    for (const auto& [name, file] : inputs_.files) copy(file, name);
    if (exists(folder / kManifestFile) && exists(folder / "code"))
      copy_code(folder / "code", "code", true);
    for (const Path& file : source_.includes) {
      copy_code(file, "code" / (absolute(file).lexically_normal() / "").parent_path().filename(),
                false);
    }
    for (const char* kind : {"protocols", "solvers"}) {
      FieldValue::List algorithms = spec[kind].list();
      for (FieldValue& algorithm : algorithms) add_algorithm(algorithm);
      spec.member(kind) = std::move(algorithms);
    }
    if (const auto name = spec["oracle"]["name"].text(); !name.empty() && name != "auto") {
      add_algorithm(spec.member("oracle"));
    }
    if (!spec["own_problem"].is_null()) {
      add_own_code(std::string(spec["problem"].text()), spec.member("own_problem"));
    }
    add_topologies(spec);
    write_below(target_, kResolvedFile, without_user(inputs_.resolved.to_json()) + '\n');
    add_records();
    write_below(target_, "README.md", kArtifactReadme);
    find_inputs(target_);  // The new spec must lead to the same files.
    return artifact_;
  }

 private:
  void copy(const Path& file, const std::string& name) {
    if (!is_regular_file(file)) {
      throw InputError({file.string()}, "there is no such file", "check the path");
    }
    write_below(target_, name, file_bytes(file));
    artifact_.copied.push_back(file);
  }

  void copy_code(const Path& path, const Path& name, bool with_hidden) {
    if (!is_directory(path)) return copy(path, name);
    auto [files, hidden] = files_below(path, with_hidden);
    for (const Path& file : files) copy(path / file, name / file);
    for (const Path& named : source_.includes) hidden.erase(named.string());
    if (hidden.empty()) return;
    tell_notes({fmt::format("hidden files are not packed unless --include names them: {}",
                            fmt::join(hidden, ", "))});
  }

  // Also copies the modules and packages that the file imports from its own folder.
  void copy_module(const Path& folder, const Path& file) {
    if (!modules_.insert(folder / file).second) return;
    copy(folder / file, "code" / file);
    if (file.extension() != ".py") return;
    for (const std::string& name : imported_names(file_bytes(folder / file))) {
      std::error_code missing;
      if (is_regular_file(folder / (name + ".py"), missing)) copy_module(folder, name + ".py");
      if (!exists(folder / name / "__init__.py", missing)) continue;
      for (const Path& part : files_below(folder / name).files) copy_module(folder, name / part);
    }
  }

  void add_algorithm(FieldValue& algorithm) {
    const std::string name(algorithm["name"].text());
    if (algorithm["own_code"].is_null() && bundled_.find(name) != nullptr) return;
    artifact_.own_algorithms.insert(name);
    add_own_code(name, algorithm);
  }

  void add_own_code(const std::string& name, FieldValue& owner) {
    const FieldValue& code = owner["own_code"];
    const std::string plugin(code["file"].text());
    if (plugin.empty()) {
      artifact_.without_plugin.insert(name);
      return;
    }
    const Path file = inputs_.spec_folder / expand_home(plugin);
    if (hash_text(hash_file(file)) != code["content"].text()) {
      throw InputError({plugin}, "this plugin is missing, or has changed since the sweep",
                       "run the sweep again, or name the spec's folder with --spec-folder");
    }
    if (!code["in_folder"].is_null()) {
      owner.member("own_code").member("file") =
          (add_plugin_folder(plugin) / file.filename()).string();
      return;
    }
    copy_module(file.parent_path(), file.filename());
    const std::string packed = "code" / file.filename();
    artifact_.plugins.insert(target_ / packed);
    plugin_paths_[plugin] = packed;
    owner.member("own_code").member("file") = packed;
  }

  // Copies all Python files of the folder, since their entries' names depend on each other. Returns
  // the folder's path in the artifact.
  Path add_plugin_folder(const Path& one_file) {
    const std::string written = one_file.has_parent_path() ? one_file.parent_path() : ".";
    const Path folder = canonical(inputs_.spec_folder / expand_home(written));
    Path packed = "code" / folder.filename();
    if (!artifact_.plugins.insert(target_ / packed).second) return packed;
    for (const Path& file : files_below(folder).files) {
      if (lower_case(file.extension().string()) == ".py") copy(folder / file, packed / file);
    }
    plugin_paths_[written] = packed;
    return packed;
  }

  void rename(FieldValue& path) const {
    const auto found = inputs_.new_paths.find(path.text());
    if (found != inputs_.new_paths.end()) path = found->second;
  }

  // The optima are written again, since the user's table may have changed, and may name folders.
  void add_topologies(FieldValue& spec) {
    constexpr std::string_view kLower = "optimum_lower";
    std::string optima = "file\tweighted_by\tlower\tupper\n";
    FieldValue::List topologies = spec["topologies"].list();
    for (FieldValue& topology : topologies) {
      if (!topology["own_code"].is_null()) {
        const std::string generator(topology["generator"].text());
        artifact_.own_generators.insert(generator);
        add_own_code(generator, topology);
      }
      if (topology["file"].is_null()) continue;
      rename(topology.member("file"));
      rename(topology.member("family"));
      for (const auto& [key, lower] : topology.map()) {
        if (!key.starts_with(kLower)) continue;
        const std::string suffix = key.substr(kLower.size());  // Nothing, or _by_WEIGHT.
        const FieldValue& weight = topology["weight"];
        const FieldValue& only = weight.list().empty() ? weight : weight.list().front();
        optima += fmt::format("{}\t{}\t{}\t{}\n", topology["file"].text(),
                              suffix.starts_with("_by_") ? suffix.substr(4) : only.to_text(),
                              lower.to_text(), topology["optimum_upper" + suffix].to_text());
      }
    }
    spec.member("topologies") = std::move(topologies);
    if (spec["optima"].is_null()) return;
    spec.member("optima") = kPackedOptimaFile;
    write_below(target_, kPackedOptimaFile, optima);
  }

  void add_records() {
    const Path& folder = source_.folder;
    OutputFile results(target_ / kResultsFile);
    std::map<std::string, std::string, std::less<>> versions;  // By the hash of the program.
    Notes notes;
    artifact_.shortfall = for_each_stored_run(folder, notes, [&](RunRecord record, RunNumber) {
      rename(record.edit<"family">());
      FieldValue topology = record["topology"];
      rename(topology);
      rename_files(record, topology.to_text(), plugin_paths_);
      results.write(without_user(record.to_json()) + '\n');
      versions.emplace(record["program"].text(), record.get<"version">());
      ++artifact_.runs;
    });
    results.commit();
    artifact_.roster = Roster::read(folder).value_or(Roster{});
    if (artifact_.roster.total != 0) artifact_.roster.write(target_);

    FieldValue::List builds = file_json(folder / kManifestFile)["builds"].list();
    for (const Origin& origin : read_origins(folder)) {
      if (versions.contains(origin.build["program"].text()) &&
          std::ranges::count(builds, origin.build) == 0) {
        builds.push_back(origin.build);
      }
    }
    for (const FieldValue& build : builds) versions.erase(build["program"].to_text());
    for (const auto& [program, version] : versions) {
      builds.emplace_back(FieldValue::Map{{"program", program}, {"version", version}});
    }
    const FieldValue manifest =
        FieldValue::Map{{"format", kRecordFormat}, {"runs", artifact_.runs}, {"builds", builds}};
    write_below(target_, kManifestFile, manifest.to_json() + '\n');
  }

  const ArtifactSource& source_;
  Path target_;
  Catalog bundled_ = Catalog::bundled();
  SweepInputs inputs_ = find_inputs(source_.folder, source_.spec_folder);
  std::set<Path> modules_;
  std::map<std::string, std::string> plugin_paths_;  // The artifact's path for each original.
  Artifact artifact_;
};

}  // namespace

Artifact write_artifact(const ArtifactSource& source, const Path& target) {
  return ArtifactWriter(source, target).write();
}

Path extract_artifact(const Path& archive, const Path& folder) {
  if (!is_regular_file(archive)) {
    throw InputError({archive.string()}, "there is no such file or folder", "check the path");
  }
  std::optional<Path> top;
  for (const auto& [bytes, name] : archive_members(file_bytes(archive), archive.string())) {
    write_below(folder, name, bytes);
    const Path file = folder / name;
    if (file.filename() != kManifestFile) continue;
    if (!top || file.parent_path().native().size() < top->native().size()) top = file.parent_path();
  }
  if (top) return *top;
  throw InputError({archive.string()}, "this file is not an artifact",
                   "name a file from 'congest pack'");
}

TemporaryFolder::TemporaryFolder() {
  std::string name = absolute(std::filesystem::temp_directory_path()) / "congest-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) {
    throw RunError(fmt::format("cannot make {}: {}", name, std::strerror(errno)));
  }
  path_ = name;
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  remove_all(path_, ignored);
}

std::string pack_results(const ArtifactSource& source, const Path& output, bool allow_home) {
  const std::string name = output.filename().string();
  if (!name.ends_with(".tar.gz") && !name.ends_with(".tgz")) {
    throw InputError({output.string()}, "an artifact is a compressed tar file",
                     "end its name in .tar.gz");
  }
  const TemporaryFolder staged;
  const Artifact artifact = write_artifact(source, staged.path());
  if (artifact.runs < artifact.roster.expected()) {
    throw InputError({source.folder.string()}, artifact.shortfall,
                     "finish the sweep with 'congest run' or 'congest merge' first");
  }
  if (!artifact.without_plugin.empty() && !exists(staged.path() / "code")) {
    throw InputError(fmt::format("the results do not say which file has the code of {}",
                                 fmt::join(artifact.without_plugin, ", ")),
                     "add your source with --include FILE");
  }
  for (const Path& file : artifact.copied) {
    refuse_replacing(output, file);
    if (const std::string bytes = file_bytes(file);
        !allow_home && abbreviate_home(bytes) != bytes) {
      throw InputError(
          {file.string()}, "this file contains the path of your home folder",
          "remove that path and run the sweep again, or pack the file unchanged with --allow-home");
    }
  }
  std::vector<Unpacked> members;
  for (const Path& file : files_below(staged.path(), true).files) {
    members.push_back({file_bytes(staged.path() / file), "artifact" / file});
  }
  write_file(output, gzipped(tar_of(members)));
  return fmt::format("{}: {}{}, in {}", printable(output.string()), counted(artifact.runs, "run"),
                     artifact.shortfall.empty() ? "" : " (" + artifact.shortfall + ")",
                     counted(members.size(), "file"));
}

}  // namespace congest::detail::experiments
