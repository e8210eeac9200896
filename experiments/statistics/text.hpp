// Text in options, and numbers and names as figures and tables print them.

#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>
#include <utility>

#include <congest/experiments/statistics/lists.hpp>

namespace congest::detail::analysis {

// The text with every `old_part` replaced.
std::string replaced(std::string_view text, std::string_view old_part, std::string_view new_part);
// The text without the spaces and the pair of double quotes around it.
std::string unquoted(std::string_view text);

// Orders text with the numbers in it by value, so that n=200 comes before n=1000.
struct NaturalOrder {
  bool operator()(std::string_view a, std::string_view b) const;
};

// At most `most` characters. An ellipsis replaces the beginning, since paths differ at the end.
std::string shortened(std::string_view text, std::size_t most);

constexpr bool is_control(char c) { return static_cast<unsigned char>(c) < ' ' || c == '\x7f'; }

// Reads a length in in, cm, mm or pt, such as "8.5cm". NaN if the text is not a length.
double parse_inches(std::string_view text);
// The ends of a range, rounded so that the rounded range contains it.
std::pair<double, double> rounded_outwards(double low, double high, int decimals);
// 100 times the share. It gets more decimals if it would wrongly round to 0 or to 100.
std::string percent_text(double share, int decimals);

// Like write_file(), but it also creates the file's folder.
void save_file(const std::filesystem::path& path, std::string_view content);

}  // namespace congest::detail::analysis
