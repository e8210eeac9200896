#include <congest/experiments/records/run_command.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace congest::detail::experiments {
namespace {

void append_flag(std::string& words, const std::string& option, const ParameterValue& value) {
  words += ' ' + flag_spelling(option);
  if (value == ParameterValue(true)) return;
  const std::string text = to_text(value);
  if (option == "plugin") {
    words += ' ' + path_word(text);
  } else {
    words +=
        (text.starts_with('-') || value == ParameterValue(false) ? '=' : ' ') + shell_word(text);
  }
}

}  // namespace

std::string RunCommand::text() const {
  std::string words = start + ' ' + path_word(graph);
  for (const auto& [option, value] : flags) append_flag(words, option, value);
  return words;
}

std::string shell_word(std::string_view text) {
  constexpr std::string_view kPlain =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789%+,-./:=@_";
  if (!text.empty() && text.find_first_not_of(kPlain) == text.npos) return std::string(text);
  std::string word = "'";
  for (const char c : text) word += c == '\'' ? "'\\''" : std::string(1, c);
  return word + "'";
}

std::string path_word(std::string_view path) {
  if (path.starts_with("~/")) return "~/" + shell_word(path.substr(2));
  return shell_word(
      fmt::format("{}{}", path.size() > 1 && path.starts_with('-') ? "./" : "", path));
}

std::string flag_spelling(std::string option) {
  std::ranges::replace(option, '_', '-');
  return "--" + option;
}

std::string flag_words(const Parameters::Values& options) {
  std::string words;
  for (const auto& [option, value] : options) append_flag(words, option, value);
  return words;
}

}  // namespace congest::detail::experiments
