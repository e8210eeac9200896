#include <congest/support/unicode.hpp>

#include <unicode/normalizer2.h>
#include <unicode/uchar.h>
#include <unicode/ucnv.h>
#include <unicode/ucsdet.h>
#include <unicode/unistr.h>
#include <unicode/utf8.h>

#include <algorithm>
#include <cstdint>
#include <new>
#include <span>

#include <congest/support/error.hpp>

namespace congest::detail {
namespace {

// Negative for bytes that are not UTF-8.
UChar32 take_code(std::string_view& text) {
  const auto* bytes = reinterpret_cast<const std::uint8_t*>(text.data());
  const auto size = static_cast<int>(std::min<std::size_t>(text.size(), U8_MAX_LENGTH));
  int length = 0;
  UChar32 code = 0;
  U8_NEXT(bytes, length, size, code);  // NOLINT(bugprone-inc-dec-in-conditions): ICU's macro.
  text.remove_prefix(length);
  return code;
}

icu::UnicodeString icu_string(std::string_view text) {
  return icu::UnicodeString::fromUTF8({text.data(), static_cast<std::int32_t>(text.size())});
}

std::string from_icu(const icu::UnicodeString& text) {
  std::string bytes;
  return text.toUTF8String(bytes);
}

std::size_t columns_of(UChar32 code) {
  if ((U_GET_GC_MASK(code) & (U_GC_MN_MASK | U_GC_ME_MASK | U_GC_CF_MASK)) != 0) return 0;
  const int width = u_getIntPropertyValue(code, UCHAR_EAST_ASIAN_WIDTH);
  return width == U_EA_WIDE || width == U_EA_FULLWIDTH ? 2 : 1;
}

// No library chooses well between 8-bit encodings without prose, which a graph does not have. So
// ICU recognizes UTF-16 and UTF-32, and other text that is not UTF-8 counts as Windows-1252.
std::string encoding_of(std::string_view bytes) {
  constexpr int kLeastConfidence = 30;
  UErrorCode status = U_ZERO_ERROR;
  const icu::LocalUCharsetDetectorPointer detector(ucsdet_open(&status));
  const std::string_view start = bytes.substr(0, 64);
  ucsdet_setText(detector.getAlias(), start.data(), static_cast<int>(start.size()), &status);
  int count = 0;
  const UCharsetMatch** const matches = ucsdet_detectAll(detector.getAlias(), &count, &status);
  for (const UCharsetMatch* match : std::span(matches, count)) {
    const std::string_view name = ucsdet_getName(match, &status);
    if (name.starts_with("UTF-") && name != "UTF-8" &&
        ucsdet_getConfidence(match, &status) >= kLeastConfidence)
      return std::string(name);
  }
  return is_utf8(bytes) ? "UTF-8" : "windows-1252";
}

// In a file with both encodings, one name would be read as two.
void refuse_mixed_encodings(std::string_view bytes, const std::string& file) {
  std::size_t bad_line = 0;
  bool has_utf8 = false;
  const bool is_binary = bytes.find('\0') != bytes.npos;
  for (std::size_t line = 1; !bytes.empty();) {
    const UChar32 code = take_code(bytes);
    if (code == '\n') ++line;
    if (code < 0 && bad_line == 0) bad_line = line;
    has_utf8 |= code > 127;
  }
  // A file with a zero byte is no text at all, which the caller reports.
  if (!has_utf8 || is_binary) return;
  throw InputError({file, bad_line}, "this line is not UTF-8, but other text in the file is",
                   "save the whole file as UTF-8");
}

std::string converted(std::string_view bytes, const std::string& encoding,
                      const std::string& file) {
  if (bytes.size() > INT32_MAX / 4)
    throw InputError({file}, "a file of over 512 MiB must be in UTF-8", "save it as UTF-8");
  UErrorCode status = U_ZERO_ERROR;
  const icu::LocalUConverterPointer converter(ucnv_open(encoding.c_str(), &status));
  ucnv_setToUCallBack(converter.getAlias(), UCNV_TO_U_CALLBACK_STOP, nullptr, nullptr, nullptr,
                      &status);
  const icu::UnicodeString text(bytes.data(), static_cast<std::int32_t>(bytes.size()),
                                converter.getAlias(), status);
  if (U_SUCCESS(status) != 0) return from_icu(text);
  throw InputError({file}, "the " + encoding + " text is damaged or truncated",
                   "save the file again, as UTF-8");
}

}  // namespace

std::string decoded(std::string bytes, const std::string& file) {
  const std::string encoding = encoding_of(bytes);
  if (encoding == "windows-1252") refuse_mixed_encodings(bytes, file);
  if (encoding != "UTF-8") bytes = converted(bytes, encoding, file);
  constexpr std::string_view kMark = "\ufeff";
  std::size_t start = 0;
  while (bytes.compare(start, kMark.size(), kMark) == 0) start += kMark.size();
  bytes.erase(0, start);
  return bytes;
}

bool is_ascii(std::string_view bytes) {
  unsigned char all = 0;
  for (const char byte : bytes) all |= static_cast<unsigned char>(byte);
  return U8_IS_SINGLE(all);
}

bool is_utf8(std::string_view bytes) {
  constexpr std::size_t kBlock = 64;
  while (!bytes.empty()) {
    const std::size_t left = bytes.size() - std::min(bytes.size(), kBlock);
    if (left > 0 && is_ascii(bytes.substr(0, kBlock))) bytes.remove_prefix(kBlock);
    while (bytes.size() > left) {
      if (take_code(bytes) < 0) return false;
    }
  }
  return true;
}

std::string valid_utf8(std::string_view bytes) {
  return is_utf8(bytes) ? std::string(bytes) : from_icu(icu_string(bytes));
}

std::u32string code_points(std::string_view text) {
  std::u32string codes;
  while (!text.empty()) {
    const UChar32 code = take_code(text);
    codes += code < 0 ? U'\ufffd' : static_cast<char32_t>(code);
  }
  return codes;
}

std::string utf8_of(std::u32string_view codes) {
  return from_icu(icu::UnicodeString::fromUTF32(reinterpret_cast<const UChar32*>(codes.data()),
                                                static_cast<std::int32_t>(codes.size())));
}

std::string composed(std::string_view text) {
  if (is_ascii(text)) return std::string(text);
  UErrorCode status = U_ZERO_ERROR;
  const icu::Normalizer2* form = icu::Normalizer2::getNFCInstance(status);
  if (form == nullptr) throw std::bad_alloc();
  return from_icu(form->normalize(icu_string(text), status));
}

std::size_t display_width(std::string_view text) {
  std::size_t columns = 0;
  while (!text.empty()) columns += columns_of(take_code(text));
  return columns;
}

std::string_view start_of_width(std::string_view text, std::size_t columns) {
  for (std::string_view rest = text; !rest.empty();) {
    const std::size_t length = text.size() - rest.size();
    const std::size_t own = columns_of(take_code(rest));
    if (own > columns) return text.substr(0, length);
    columns -= own;
  }
  return text;
}

}  // namespace congest::detail
