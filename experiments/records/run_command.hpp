// The shell command that repeats a run, as the field `command` holds it.

#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <congest/support/parameters.hpp>

namespace congest::detail::experiments {

struct RunCommand {
  std::string start;  // The program, the verb and the algorithm, quoted for the shell.
  std::string graph;
  std::vector<std::pair<std::string, ParameterValue>> flags;  // By the options' names.

  [[nodiscard]] std::string text() const;
};

// The text as one word of a POSIX shell.
std::string shell_word(std::string_view text);
// Quotes a path so that it cannot be taken for a flag, and so that the shell expands a leading
// "~/".
std::string path_word(std::string_view path);
// Such as --time-limit for time_limit.
std::string flag_spelling(std::string option);
// The options as flags, each after a space.
std::string flag_words(const Parameters::Values& options);

}  // namespace congest::detail::experiments
