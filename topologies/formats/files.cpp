#include <congest/topologies/formats/files.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <filesystem>

#include <congest/support/random.hpp>
#include <congest/support/unicode.hpp>
#include <congest/support/words.hpp>
#include <congest/topologies/formats/archives.hpp>

namespace congest::detail {
namespace {

[[noreturn]] void refuse_unreadable(const std::string& file) {
  const int error = errno;
  throw InputError({file}, "cannot read it: " + std::generic_category().message(error),
                   error == EISDIR ? "name a file in it" : "check the path");
}

std::string read_stream(std::FILE* stream, std::uint64_t expected_size, const std::string& file) {
  std::string bytes;
  std::string chunk(std::size_t{1} << 16, '\0');
  while (const std::size_t count = std::fread(chunk.data(), 1, chunk.size(), stream)) {
    // No text holds four zero bytes in a row, so the rest of a device need not be read.
    if (bytes.empty() && chunk.find_first_not_of('\0') >= std::min<std::size_t>(count, 4))
      return chunk.substr(0, count);
    reserve_text(bytes, std::max<std::uint64_t>(expected_size, bytes.size() + count), file);
    bytes.append(chunk, 0, count);
    if (count < chunk.size()) break;
  }
  if (std::ferror(stream) != 0) refuse_unreadable(file);
  return bytes;
}

void unify_line_ends(std::string& text) {
  std::size_t kept = text.find('\r');
  if (kept == std::string::npos) return;
  for (std::size_t at = kept; at < text.size(); ++at) {
    const char letter = text[at];
    if (letter == '\r') {
      // Python's csv module writes "\r\r\n" on Windows.
      if (text.compare(at, 3, "\r\r\n") == 0) ++at;
      if (text[at + 1] == '\n') ++at;
    }
    text[kept++] = letter == '\r' ? '\n' : letter;
  }
  text.resize(kept);
}

}  // namespace

std::string display_name(const std::string& path) { return path == "-" ? "<stdin>" : path; }

std::string read_bytes(const std::string& path) {
  if (path == "-") {
    static const std::string input = read_stream(stdin, 0, display_name(path));
    return input;
  }
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> stream(std::fopen(path.c_str(), "rb"),
                                                               &std::fclose);
  if (!stream) refuse_unreadable(path);
  std::error_code no_size;
  const std::uintmax_t size = std::filesystem::file_size(path, no_size);
  return read_stream(stream.get(), no_size ? 0 : size, path);
}

FileText text_of_file(std::string bytes, const std::string& file, Notes& notes) {
  Unpacked content = unpack(std::move(bytes), file);
  if (!content.member.empty())
    notes.push_back("read " + shown(content.member) + " from the archive");
  std::filesystem::path name = lower_case(content.member.empty() ? file : content.member);
  if (is_one_of(name.extension().string(), {".gz", ".bz2", ".xz", ".zst"}))
    name.replace_extension();
  std::string text = decoded(std::move(content.bytes), file);
  unify_line_ends(text);
  if (text.ends_with('\x1a')) text.pop_back();  // The end-of-file mark of DOS.
  if (const std::size_t zero = text.find('\0'); zero != std::string::npos) {
    const auto line = static_cast<std::size_t>(std::count(text.data(), &text[zero], '\n'));
    throw InputError(
        {file, line + 1}, "a zero byte shows that this is not text",
        "check that the file is whole; for a binary format, load it in Python or save it as text");
  }
  return {std::move(text), name.extension().string()};
}

std::string read_text(const std::string& path, Notes& notes) {
  return text_of_file(read_bytes(path), display_name(path), notes).text;
}

std::string content_hash(const std::string& path) {
  const std::string bytes = read_bytes(path);
  std::uint64_t hash = bytes.size();
  for (std::size_t at = 0; at < bytes.size(); at += 8) {
    std::uint64_t word = 0;
    for (const char byte : std::string_view(bytes).substr(at, 8)) {
      word = word << 8 | static_cast<unsigned char>(byte);
    }
    hash = mix(hash + kGoldenGamma) ^ word;
  }
  return fmt::format("{:016x}", mix(hash));
}

}  // namespace congest::detail
