#include "topologies/formats/decimal.hpp"

#include <algorithm>
#include <cstdlib>

#include "support/words.hpp"

namespace congest::detail::formats {
namespace {

// Beyond this, a number overflows or rounds to 0 whatever its digits.
constexpr std::int64_t kFarthestExponent = 60;

}  // namespace

double Decimal::approximate() const {
  double power = 1;
  for (int i = std::abs(exponent); i > 0; --i) power *= 10;
  return exponent < 0 ? static_cast<double>(digits) / power : static_cast<double>(digits) * power;
}

Weight Decimal::scaled(int decimals) const {
  Weight value = digits;
  int shift = exponent + decimals;
  for (; shift > 0; --shift) value *= 10;
  for (; shift < -1; ++shift) value /= 10;
  return shift < 0 ? (value + 5) / 10 : value;
}

std::optional<Decimal> parse_decimal(std::string_view text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  std::int64_t digits = 0;
  std::int64_t exponent = 0;
  bool has_digit = false;
  for (bool after_point = false; !text.empty(); text.remove_prefix(1)) {
    if (text.front() == '.' && !after_point) {
      after_point = true;
      continue;
    }
    if (!is_digit(text.front())) break;
    has_digit = true;
    const bool fits = digits < 100'000'000'000'000'000;
    if (fits) digits = 10 * digits + (text.front() - '0');
    exponent += (fits ? 0 : 1) - (after_point ? 1 : 0);
  }
  if (!has_digit) return std::nullopt;
  if (!text.empty()) {
    const auto power = parse_integer(text.substr(1));
    if ((text.front() != 'e' && text.front() != 'E') || !power) return std::nullopt;
    exponent += std::clamp<std::int64_t>(*power, INT64_MIN / 2, INT64_MAX / 2);
  }
  if (digits == 0) return Decimal{};
  for (; exponent < 0 && digits % 10 == 0; ++exponent) digits /= 10;
  return Decimal{
      negative ? -digits : digits,
      static_cast<std::int16_t>(std::clamp(exponent, -kFarthestExponent, kFarthestExponent))};
}

std::string decimal_text(Weight weight, Weight scale) {
  std::string text = std::to_string(weight / scale);
  if (weight % scale == 0) return text;
  text += '.' + std::to_string(scale + weight % scale).substr(1);
  text.erase(text.find_last_not_of('0') + 1);
  return text;
}

}  // namespace congest::detail::formats
