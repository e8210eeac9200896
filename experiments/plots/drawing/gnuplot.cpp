#include <congest/experiments/plots/drawing/gnuplot.hpp>

#include <fmt/format.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <set>

#include <congest/experiments/statistics/text.hpp>
#include <congest/support/error.hpp>
#include <congest/support/output_file.hpp>
#include <congest/support/unicode.hpp>
#include <congest/support/words.hpp>

namespace congest::detail::analysis {
namespace {

// A file in memory. Unlike a pipe, it never fills up and blocks either process.
struct MemoryFile : Descriptor {
  explicit MemoryFile(std::string_view text = "") : Descriptor(memfd_create("", MFD_CLOEXEC)) {
    if (get() >= 0 && write_all(get(), text) && lseek(get(), 0, SEEK_SET) == 0) return;
    throw RunError(fmt::format("cannot write a temporary file: {}", std::strerror(errno)));
  }

  [[nodiscard]] std::string content() const {
    std::string text(std::max<off_t>(0, lseek(get(), 0, SEEK_END)), '\0');
    text.resize(std::max<ssize_t>(0, pread(get(), text.data(), text.size(), 0)));
    return text;
  }
};

struct ToolOutput {
  int start_error;  // An errno.
  int status;
  std::string text;
  std::string errors;
};

ToolOutput run_tool(std::vector<std::string> words, std::string_view input_text = "") {
  const MemoryFile input(input_text);
  const MemoryFile output;
  const MemoryFile errors;
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, input.get(), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, output.get(), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, errors.get(), STDERR_FILENO);
  std::vector<char*> arguments = transformed(words, [](std::string& word) { return word.data(); });
  arguments.push_back(nullptr);
  pid_t child = 0;
  const int error =
      posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  int status = -1;
  while (error == 0 && waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
  return {error, status, output.content(), errors.content()};
}

// Cairo silently replaces a missing font with another, and a missing character with a box.
void check_fonts(std::string_view script, const std::string& font) {
  const auto match = [](std::string_view family) {
    return run_tool({"fc-match", "--format=%{family[0]}", replaced(family, "-", "\\-")}).text;
  };
  if (!is_one_of(font, {"sans-serif", "sans", "serif", "monospace"})) {
    const std::string found = match(font);
    if (!found.empty() && !same_word(found, font) && found == match("no such family")) {
      throw InputError(fmt::format("the font {} is not installed", shown(font)),
                       "give serif, sans-serif, or a font that fc-list shows");
    }
  }
  const std::u32string codes = code_points(script);
  for (const std::uint32_t code : std::set<std::uint32_t>(codes.begin(), codes.end())) {
    // Every font has Latin letters, and joiners are never drawn.
    if (code < 0x180 || (code >= 0x200B && code <= 0x200F) || code == 0x2060) continue;
    const ToolOutput fonts = run_tool({"fc-list", fmt::format(":charset={:x}", code), "family"});
    if (fonts.status != 0 || !fonts.text.empty()) continue;
    throw InputError(fmt::format("no installed font has the character U+{:04X}", code),
                     "install such a font, replace the character with 'names', or draw SVG");
  }
}

// gnuplot ends with status 0 even if it could not write all of its output.
bool is_whole(std::string_view file, Format format) {
  if (format == Format::png) return file.ends_with("IEND\xAE\x42\x60\x82");
  return trimmed(file).ends_with(format == Format::svg ? "</svg>" : "%%EOF");
}

}  // namespace

std::optional<Format> format_of(const std::filesystem::path& file) {
  const std::string extension = lower_case(file.extension().string());
  if (extension == ".svg") return Format::svg;
  if (extension == ".pdf") return Format::pdf;
  if (extension == ".png") return Format::png;
  if (extension == ".csv") return Format::csv;
  return extension == ".gp" ? std::optional(Format::script) : std::nullopt;
}

std::string render(const std::string& script, Format format, const std::string& font) {
  if (format == Format::script) return script;
  if (format != Format::svg) check_fonts(script, font);
  ToolOutput drawn = run_tool({"gnuplot", "--default-settings"}, script);
  if (drawn.start_error != 0) {
    throw RunError(
        fmt::format("figures need gnuplot, which did not start ({}); install it (on Debian: "
                    "sudo apt install gnuplot-nox)",
                    std::strerror(drawn.start_error)));
  }
  if (drawn.status != 0 && !drawn.errors.empty())
    throw RunError(fmt::format("gnuplot failed: {}", drawn.errors));
  if (drawn.status != 0 || !is_whole(drawn.text, format)) {
    throw RunError(
        "gnuplot did not write the whole figure; check the limits on memory and on file sizes");
  }
  if (format != Format::svg) return std::move(drawn.text);
  // gnuplot asks viewers not to smooth the edges of filled shapes, which leaves them jagged.
  return replaced(drawn.text, "<g stroke='none' shape-rendering='crispEdges'>",
                  "<g stroke='none'>");
}

}  // namespace congest::detail::analysis
