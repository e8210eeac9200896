// Lays out and draws the entries of a legend.

#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <congest/experiments/plots/drawing/canvas.hpp>
#include <congest/experiments/plots/figure.hpp>

namespace congest::detail::analysis {

struct Legend {
  // In centred rows of at most the width `room`. If that is 0, each entry has a row.
  Legend(std::vector<LegendEntry> given, double room);

  // Draws each entry's sample and text.
  void draw(Canvas& canvas, Point top_left) const;

  std::vector<LegendEntry> entries;
  std::vector<Point> places;  // The left end of each entry, from the legend's top left corner.
  double width = 0;
  double height = 0;
};

// A formula as gnuplot's enhanced text, in which n^1.5 is a power and sqrt a root sign.
std::string typeset(std::string_view formula);

}  // namespace congest::detail::analysis
