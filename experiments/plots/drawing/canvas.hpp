// Writes gnuplot commands that draw at positions measured from the top left corner.

#pragma once

#include <fmt/format.h>

#include <string>
#include <string_view>

#include <congest/experiments/plots/drawing/appearance.hpp>
#include <congest/experiments/plots/drawing/gnuplot.hpp>
#include <congest/experiments/plots/drawing/look.hpp>
#include <congest/experiments/statistics/lists.hpp>
#include <congest/topologies/instance.hpp>

namespace congest::detail::analysis {

inline constexpr double kLineHeight = 13;

struct Box {
  double left;
  double top;
  double width;
  double height;
};

// A gnuplot string literal in which no character of `text` has a special meaning.
std::string quoted_text(std::string_view text);

// An estimate for a wide font, since the viewer of an SVG picks its own.
double text_width(std::string_view text, double font_size);
// Breaks each paragraph into lines at spaces, and shortens any word that is longer than a line.
Texts wrapped(const Texts& paragraphs, double width, double font_size);

class Canvas {
 public:
  Canvas(Point size, Format format, const Appearance& appearance);

  // Adds one line to the script.
  template <class... Values>
  void command(fmt::format_string<Values...> pattern, Values&&... values) {
    script_ += fmt::format(pattern, std::forward<Values>(values)...);
    script_ += '\n';
  }

  // `options` are those of gnuplot's `set label`.
  void text(Point place, std::string_view text, double size, std::string_view options = "left");
  // The first line is at `place`, and each further line is `step` lower.
  void lines(Point place, const Texts& texts, double size, std::string_view options,
             double step = kLineHeight);
  // Single shapes, such as the samples of a legend. A `style` comes from a Look.
  void marker(Point place, const Look& look);
  void line(Point from, Point to, std::string_view style);
  void fill(const Box& box, Rgb colour);

  // Makes `box` the area of the next plot.
  void frame(const Box& box);

  // The bytes of the file. Throws InputError if a PDF or PNG needs a font or a character that is
  // not installed, and RunError if gnuplot is missing or fails.
  [[nodiscard]] std::string finish();

 private:
  [[nodiscard]] std::string position(Point place) const;

  Point size_;
  Format format_;
  std::string font_;
  std::string script_;
};

}  // namespace congest::detail::analysis
