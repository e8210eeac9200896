#include <congest/experiments/statistics/text.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <cmath>

#include <congest/support/output_file.hpp>
#include <congest/support/unicode.hpp>
#include <congest/support/words.hpp>

namespace congest::detail::analysis {

std::string replaced(std::string_view text, std::string_view old_part, std::string_view new_part) {
  return boost::replace_all_copy(std::string(text), old_part, new_part);
}

std::string unquoted(std::string_view text) {
  text = trimmed(text);
  if (text.size() < 2 || text.front() != '"' || text.back() != '"') return std::string(text);
  return replaced(text.substr(1, text.size() - 2), "\"\"", "\"");
}

bool NaturalOrder::operator()(std::string_view a, std::string_view b) const {
  // A percentage has no fixed size, so percentages come after all counts.
  if (a.ends_with('%') != b.ends_with('%')) return b.ends_with('%');
  std::string_view left = a;
  std::string_view right = b;
  while (!left.empty() && !right.empty()) {
    if (is_digit(left[0]) && is_digit(right[0])) {
      const double x = take_real(left).value_or(0);
      const double y = take_real(right).value_or(0);
      if (x != y) return x < y;
    } else if (left[0] != right[0]) {
      return left < right;
    } else {
      left.remove_prefix(1);
      right.remove_prefix(1);
    }
  }
  return left.empty() == right.empty() ? a < b : left.empty();
}

std::string shortened(std::string_view text, std::size_t most) {
  const std::u32string codes = code_points(text);
  if (codes.size() <= most) return std::string(text);
  return "…" + utf8_of(codes.substr(codes.size() + 1 - std::max<std::size_t>(most, 1)));
}

double parse_inches(std::string_view text) {
  for (const auto& [unit, per_inch] :
       {std::pair{"in", 1.0}, {"cm", 2.54}, {"mm", 25.4}, {"pt", 72.0}}) {
    if (!text.ends_with(unit)) continue;
    return parse_number(trimmed(text.substr(0, text.size() - 2))).value_or(NAN) / per_inch;
  }
  return NAN;
}

std::pair<double, double> rounded_outwards(double low, double high, int decimals) {
  const double unit = std::pow(10, decimals);
  return {std::floor(low * unit + 1e-9) / unit, std::ceil(high * unit - 1e-9) / unit};
}

std::string percent_text(double share, int decimals) {
  const auto text = [&] { return fmt::format("{:.{}f}", 100 * share, decimals); };
  const auto hides_exceptions = [&] {
    const double shown = parse_real(text()).value_or(NAN);
    return (shown == 100 && share < 1) || (shown == 0 && share > 0);
  };
  while (decimals < 12 && hides_exceptions()) ++decimals;
  return text();
}

void save_file(const std::filesystem::path& path, std::string_view content) {
  std::error_code ignored;  // Writing the file fails too, and says why.
  std::filesystem::create_directories(path.parent_path(), ignored);
  write_file(path, content);
}

}  // namespace congest::detail::analysis
