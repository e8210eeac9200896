// An artifact is a results folder that also holds its inputs and the user's code, and whose paths
// all lead into it. See docs/how-to/paper.md.

#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include <congest/experiments/artifacts/inputs.hpp>
#include <congest/experiments/store/roster.hpp>

namespace congest::detail::experiments {

struct ArtifactSource {
  Path folder;                        // A results folder, or an unpacked artifact.
  std::optional<Path> spec_folder{};  // By default, it is searched for.
  std::vector<Path> includes{};       // Further files and folders, for code/.
};

struct Artifact {
  std::size_t runs = 0;
  Roster roster{};
  std::string shortfall{};                 // As Roster::shortfall().
  std::set<std::string> own_algorithms{};  // The names of the user's own code.
  std::set<std::string> own_generators{};
  std::set<std::string> without_plugin{};  // The names whose code is in no plugin.
  std::set<Path> plugins{};
  std::vector<Path> copied{};  // The user's files that were copied unchanged.
};

// Writes the artifact into the new folder `target`. It runs no code. Throws InputError.
Artifact write_artifact(const ArtifactSource& source, const Path& target);

// Unpacks an archive into `folder`, and returns the artifact's folder in it. It writes only plain
// files, so no link can lead out. Throws InputError.
Path extract_artifact(const Path& archive, const Path& folder);

// A new private folder, which the destructor removes with all its files.
class TemporaryFolder {
 public:
  TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder();

  [[nodiscard]] const Path& path() const { return path_; }

 private:
  Path path_;
};

// Writes the artifact as a .tar.gz, and returns a sentence that says what it holds. Unless
// `allow_home`, it refuses to copy a file that contains the path of the home folder.
std::string pack_results(const ArtifactSource& source, const Path& output, bool allow_home);

}  // namespace congest::detail::experiments
