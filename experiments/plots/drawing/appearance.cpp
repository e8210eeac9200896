#include <congest/experiments/plots/drawing/appearance.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include <congest/experiments/statistics/query.hpp>
#include <congest/experiments/statistics/text.hpp>
#include <congest/support/error.hpp>
#include <congest/support/options.hpp>
#include <congest/support/words.hpp>

namespace congest::detail::analysis {
namespace {

constexpr double kUnitsPerInch = 96;
constexpr double kPointsPerInch = 72;

// Reads "8.5cm", "8.5cm x 6cm" or "3.3x2in" as a width and a height, which may be NaN.
std::array<double, 2> parse_size(std::string_view text) {
  const std::vector<std::string> sides = split_list(lower_case(text), 'x');
  std::array<double, 2> lengths{NAN, NAN};
  bool valid = sides.size() == 1 || sides.size() == 2;
  for (std::size_t i = 0; valid && i < sides.size(); ++i) {
    // A width without a unit takes the height's unit.
    const std::string& last = sides.back();
    const bool has_unit = !is_digit(sides[i].back()) || last.size() < 2;
    const double inches =
        parse_inches(has_unit ? sides[i] : sides[i] + last.substr(last.size() - 2));
    valid = inches >= 1 && inches <= 100;
    lengths[i] = inches * kUnitsPerInch;
  }
  if (valid) return lengths;
  throw InputError(fmt::format("size cannot be {}", shown(text)),
                   "give a width such as 8.5cm, or both sides as in 3.3x2in; the units are in, "
                   "cm, mm and pt, and a side is 1 to 100 inches long");
}

Limits parse_limits(std::string_view text) {
  const RangeText ends = split_range(text);
  bool valid = ends.has_dots;
  const auto end = [&](std::string_view number) {
    if (number.empty()) return double{NAN};
    const double value = parse_number(number).value_or(NAN);
    valid = valid && std::abs(value) <= 1e100;
    return value;
  };
  const Limits limits{end(ends.low), end(ends.high)};
  // The ends must differ by enough to get different tick labels.
  const bool empty = limits.high - limits.low <= 1e-9 * std::abs(limits.high);
  if (valid && !empty) return limits;
  throw InputError(fmt::format("an axis cannot have the range {}", shown(text)),
                   "give LOW..HIGH in increasing order; either end may be left out, as in 0..");
}

// The name goes into gnuplot's script and an SVG attribute as it is.
std::string parse_font(std::string_view name) {
  const auto plain = [](char c) {
    return is_digit(c) || c == ' ' || c == '-' ||
           (lower_letter(c) >= 'a' && lower_letter(c) <= 'z');
  };
  if (std::ranges::all_of(name, plain)) return std::string(name);
  throw InputError(
      fmt::format("font cannot be {}", shown(name)),
      "give a font family's name in letters, digits, spaces and hyphens, such as serif");
}

}  // namespace

std::vector<ParameterSpec> appearance_options() {
  using Shape = ParameterSpec::Shape;
  return {
      text_flag("size", "", "the figure's width, or width and height: 8.5cm, 3.3x2in",
                Shape::single, parse_size),
      text_flag("font", "", "a font family, such as serif (default: sans-serif)", Shape::single,
                parse_font),
      {.name = "font_size",
       .kind = ParameterKind::real,
       .help = "the size of the axis labels, in points (default: 8.25)",
       .minimum = 4,
       .maximum = 48},
      text_flag("x_range", "", "the range of x, as LOW..HIGH; either end may be left out",
                Shape::range, parse_limits),
      text_flag("y_range", "", "the range of y, as LOW..HIGH", Shape::range, parse_limits),
      text_option("share", "the axes that have the same range in all panels (default: none)",
                  {"none", "x", "y", "both"}),
      text_option("legend", "the position of the legend (default: top)",
                  {"top", "bottom", "right", "none"}),
      {.name = "columns", .help = "the number of panels side by side", .minimum = 1, .maximum = 12},
  };
}

Appearance::Appearance(const Parameters& options)
    : font(option_text(options, "font", "sans-serif")),
      x_range(options.parsed<Limits>("x_range")),
      y_range(options.parsed<Limits>("y_range")),
      share_x(options.is("share", "x") || options.is("share", "both")),
      share_y(options.is("share", "y") || options.is("share", "both")),
      legend(option_text(options, "legend", "top")) {
  if (options.has("font_size")) {
    zoom = options.real("font_size") * kUnitsPerInch / kPointsPerInch / kFontSize;
  }
  if (options.has("size")) {
    const auto [whole_width, whole_height] = options.parsed<std::array<double, 2>>("size");
    width = whole_width / zoom;
    height = whole_height / zoom;
  }
  if (options.has("columns")) columns = static_cast<std::size_t>(options.integer("columns"));
}

}  // namespace congest::detail::analysis
