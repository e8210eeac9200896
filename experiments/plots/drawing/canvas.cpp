#include <congest/experiments/plots/drawing/canvas.hpp>

#include <algorithm>

#include <congest/experiments/statistics/text.hpp>
#include <congest/support/unicode.hpp>
#include <congest/support/words.hpp>

namespace congest::detail::analysis {
namespace {

// The factors make text, lines and markers the same size in all formats.
std::string terminal(double width, double height, Format format, double zoom) {
  if (format == Format::svg) {
    return fmt::format(
        "svg size {:.0f},{:.0f} fontscale {zoom} linewidth {zoom} dashlength {zoom} background "
        "'white'",
        zoom * width, zoom * height, fmt::arg("zoom", zoom));
  }
  if (format == Format::png) {
    // Cairo cannot make an image of more than 32,767 pixels a side.
    zoom = std::min(3 * zoom, 30000 / std::max(width, height));
    return fmt::format(
        "pngcairo size {0:.0f},{1:.0f} fontscale {2} linewidth {3} dashlength {3} pointscale {3}",
        zoom * width, zoom * height, 0.75 * zoom, zoom);
  }
  return fmt::format("pdfcairo size {:.3f}in,{:.3f}in fontscale {} linewidth {} pointscale {}",
                     zoom * width / 96, zoom * height / 96, 0.5625 * zoom, 1.4 * zoom, 0.75 * zoom);
}

}  // namespace

std::string quoted_text(std::string_view text) {
  std::string literal = "\"";
  bool after_escape = false;
  char previous = 0;
  for (const char c : valid_utf8(text)) {
    const auto byte = static_cast<unsigned char>(c);
    // gnuplot copies "&#x" into SVG unescaped, so an invisible word joiner breaks it up.
    if (previous == '&' && c == '#') literal += "\u2060";
    previous = c;
    // A digit would be read as part of the escape before it.
    after_escape = std::string_view("\"'\\`@#;$").find(c) != std::string_view::npos ||
                   (after_escape && c >= '0' && c <= '9');
    if (after_escape) {
      literal += fmt::format("\\{:03o}", byte);
    } else {
      literal += is_control(c) ? ' ' : c;
    }
  }
  return literal + '"';
}

double text_width(std::string_view text, double font_size) {
  double width = 0;
  for (const char32_t code : code_points(text)) {
    const auto is_in = [&](std::u32string_view letters) {
      return letters.find(code) != letters.npos;
    };
    width += is_in(U"{}^")                ? 0  // These are usually markup.
             : is_in(U" ijl.,:'|/")       ? 0.31
             : is_in(U"frt-()I")          ? 0.39
             : is_in(U"DGHNOQU")          ? 0.78
             : is_in(U"+=<>≤≥×")          ? 0.84
             : is_in(U"mwMW%")            ? 0.95
             : code >= 'a' && code <= 'z' ? 0.61
             : code >= 0x2E80             ? 1
                                          : 0.67;
  }
  return font_size * width;
}

Texts wrapped(const Texts& paragraphs, double width, double font_size) {
  const auto most = static_cast<std::size_t>(width / text_width("x", font_size));
  Texts lines;
  for (std::string_view text : paragraphs) {
    const std::size_t earlier = lines.size();
    for (std::string_view word; !(word = take_word(text)).empty();) {
      if (lines.size() > earlier &&
          text_width(fmt::format("{} {}", lines.back(), word), font_size) <= width) {
        lines.back().append(" ").append(word);
      } else {
        lines.push_back(shortened(word, most));
      }
    }
  }
  return lines;
}

Canvas::Canvas(Point size, Format format, const Appearance& appearance)
    : size_(size), format_(format), font_(appearance.font) {
  command("set encoding utf8");
  command("set terminal {} font '{},{}' enhanced",
          terminal(size_.x, size_.y, format, appearance.zoom), appearance.font, kFontSize);
  // gnuplot's SVG terminal has no pointscale.
  command("zoom = {:#}", format == Format::svg ? appearance.zoom : 1.0);
  command("set clip two");
  command("set multiplot");
  command("unset key");
  command("set border 3 lw 0.8 lc rgb '#333333'");
  command("set tics out nomirror scale 0.55,0.3 font ',{}' textcolor rgb '#333333'",
          kSmallFontSize);
  command("set grid xtics ytics back lt 1 lw 0.6 lc rgb '#E6E6E6'");
}

std::string Canvas::position(Point place) const {
  return fmt::format("screen {:.5f},{:.5f}", place.x / size_.x, 1 - place.y / size_.y);
}

void Canvas::text(Point place, std::string_view text, double size, std::string_view options) {
  command("set label {} at {} front noenhanced font ',{}' {}", quoted_text(text), position(place),
          size, options);
}

void Canvas::lines(Point place, const Texts& texts, double size, std::string_view options,
                   double step) {
  for (const std::string& one : texts) {
    text(place, one, size, options);
    place.y += step;
  }
}

void Canvas::marker(Point place, const Look& look) {
  command("set label '' at {} front point {}", position(place), look.point_style());
}

void Canvas::line(Point from, Point to, std::string_view style) {
  command("set arrow from {} to {} nohead {}", position(from), position(to), style);
}

void Canvas::fill(const Box& box, Rgb colour) {
  command("set object rect from {} to {} noclip fc rgb '#{:06X}' fs solid 1 noborder",
          position({box.left, box.top}), position({box.left + box.width, box.top + box.height}),
          colour);
}

void Canvas::frame(const Box& box) {
  command("set lmargin at screen {:.5f}", box.left / size_.x);
  command("set rmargin at screen {:.5f}", (box.left + box.width) / size_.x);
  command("set tmargin at screen {:.5f}", 1 - box.top / size_.y);
  command("set bmargin at screen {:.5f}", 1 - (box.top + box.height) / size_.y);
}

std::string Canvas::finish() {
  command("unset multiplot");
  return render(script_, format_, font_);
}

}  // namespace congest::detail::analysis
