// Finds the files that a sweep read, and gives each a path inside the artifact.

#pragma once

#include <map>
#include <optional>
#include <string>

#include <congest/experiments/store/files.hpp>

namespace congest::detail::experiments {

inline constexpr const char* kManifestFile = "artifact.json";
inline constexpr const char* kPackedOptimaFile = "optima.csv";

// Writes "~" for the home folder, and "user" for any folder that is named after a user.
std::string without_user(std::string text);

struct SweepInputs {
  Path spec_folder;
  FieldValue resolved;  // The folder's resolved.json.
  std::string spec{};   // The spec's text, with the artifact's paths.
  // The current path of each file, by its path in the artifact.
  std::map<std::string, Path> files{};
  // The artifact's path for each path or pattern that the results mention.
  std::map<std::string, std::string, std::less<>> new_paths{};
};

// `folder` holds results or an unpacked artifact. Without `spec_folder`, it searches for the spec's
// folder. Throws InputError unless it finds all files as they were during the sweep, and if an
// artifact's spec names a file outside the artifact.
SweepInputs find_inputs(const Path& folder, const std::optional<Path>& spec_folder = {});

}  // namespace congest::detail::experiments
