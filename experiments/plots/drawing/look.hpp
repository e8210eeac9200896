// Colours, and the colour and marker of a series.

#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace congest::detail::analysis {

using Rgb = std::uint32_t;
inline constexpr Rgb kWhite = 0xFFFFFF;

// The first colours are distinguishable for colour-blind readers. Later ones do not repeat soon.
Rgb distinct_colour(std::size_t index);
// `from` at a share of 0, and `to` at 1.
Rgb blend(Rgb from, Rgb to, double share);

inline constexpr std::string_view kBoundDashes = "(5,4)";
inline constexpr std::string_view kFitDashes = "(1,3)";

struct Look {
  Rgb colour;
  int marker = 7;  // As gnuplot numbers them.
  double marker_size = 0.55;

  // The look of the series with this number.
  static Look number(std::size_t index);
  static Look neutral() { return {0x555555}; }
  // It surrounds another marker.
  static Look ring() { return {0x555555, 6, 1.5}; }

  // Options for a gnuplot plot or label. range_style() is for the range of a ratio whose optimum is
  // unknown.
  [[nodiscard]] std::string point_style() const;
  [[nodiscard]] std::string line_style(double width, std::string_view dashes = "solid") const;
  [[nodiscard]] std::string range_style() const;
};

}  // namespace congest::detail::analysis
