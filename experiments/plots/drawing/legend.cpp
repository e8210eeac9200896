#include <congest/experiments/plots/drawing/legend.hpp>

#include <algorithm>
#include <array>
#include <cctype>
#include <utility>

#include <congest/experiments/statistics/text.hpp>

namespace congest::detail::analysis {
namespace {

constexpr std::size_t kLongestEntry = 50;
constexpr double kLegendFontSize = 9;
constexpr double kLegendRowHeight = 12;
constexpr double kEntryGap = 8;

double sample_width(Sample sample) {
  using enum Sample;
  if (sample == none) return 0;
  return is_among(sample, std::array{marker, swatch, whisker, range, ring}) ? 11 : 17;
}

double entry_width(const LegendEntry& entry) {
  // A formula is long, so the errors of its estimated width add up.
  const double text = text_width(entry.text, kLegendFontSize) * (entry.is_formula ? 1.04 : 1);
  return sample_width(entry.sample) + text + kEntryGap;
}

void draw_entry(Canvas& canvas, const LegendEntry& entry, Point place) {
  using enum Sample;
  const auto [x, y] = place;
  const auto& [sample, text, look, is_formula] = entry;
  const double width = sample_width(sample) - 3;
  const double middle = x + width / 2;
  const Point end{x + width, y};
  if (sample == swatch) canvas.fill({x, y - 4, width, 8}, look.colour);
  if (sample == band) canvas.fill({x, y - 4, width, 8}, blend(look.colour, kWhite, 0.8));
  if (sample == band || sample == line) canvas.line(place, end, look.line_style(1.4));
  // In SVG, gnuplot ignores a change of dashes unless the width changes too.
  if (sample == dashed) canvas.line(place, end, look.line_style(1.1, kBoundDashes));
  if (sample == dotted) canvas.line(place, end, look.line_style(1.2, kFitDashes));
  if (sample == level) canvas.line(place, end, look.line_style(0.9));
  if (sample == whisker) canvas.line({middle, y - 5}, {middle, y + 5}, look.line_style(1));
  if (sample == range) canvas.line({middle, y - 5}, {middle, y + 5}, look.range_style());
  if (sample == marker || sample == line) canvas.marker({middle, y}, look);
  if (sample == ring) canvas.marker({middle - 1, y}, Look::ring());
  canvas.text({x + sample_width(sample), y}, text, kLegendFontSize,
              is_formula ? "left enhanced" : "left");
}

// Removes a name, a number or a part in brackets from the start of the text.
std::string_view take_operand(std::string_view& text) {
  const auto is_plain = [](char c) {
    return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '.' || (c & 0x80) != 0;
  };
  std::size_t end = 0;
  if (text.starts_with('(') || text.starts_with('{')) {
    int depth = 0;
    do {
      depth += text[end] == '(' || text[end] == '{'   ? 1
               : text[end] == ')' || text[end] == '}' ? -1
                                                      : 0;
    } while (++end < text.size() && depth > 0);
  } else {
    end = static_cast<std::size_t>(std::ranges::find_if_not(text, is_plain) - text.begin());
  }
  return std::exchange(text, text.substr(end)).substr(0, end);
}

std::string_view without_brackets(std::string_view operand) {
  const bool has_brackets =
      operand.size() >= 2 && (operand.ends_with(')') || operand.ends_with('}'));
  return has_brackets ? operand.substr(1, operand.size() - 2) : operand;
}

}  // namespace

std::string typeset(std::string_view formula) {
  constexpr std::string_view kRoot = "sqrt";
  std::string text;
  while (!formula.empty()) {
    if (formula.starts_with("sqrt(")) {
      formula.remove_prefix(kRoot.size());
      const std::string_view operand = take_operand(formula);
      text += "√" + typeset(operand.size() == 3 ? without_brackets(operand) : operand);
      continue;
    }
    const char c = formula[0];
    formula.remove_prefix(1);
    if (c == '^') {
      text += "^{" + typeset(without_brackets(take_operand(formula))) + "}";
    } else {
      // These would be markup.
      text += std::string_view("\\_@&~{}").find(c) == std::string_view::npos ? std::string{c}
                                                                             : std::string{'\\', c};
    }
  }
  return text;
}

Legend::Legend(std::vector<LegendEntry> given, double room) : entries(std::move(given)) {
  for (LegendEntry& entry : entries) {
    entry.text = entry.is_formula ? typeset(entry.text) : shortened(entry.text, kLongestEntry);
  }
  for (std::size_t first = 0; first < entries.size();) {
    std::size_t end = first + 1;
    double used = entry_width(entries[first]);
    while (end < entries.size() && used + entry_width(entries[end]) <= room + kEntryGap / 2) {
      used += entry_width(entries[end++]);
    }
    width = std::max(width, used);
    for (double left = std::max(0.0, room - used + kEntryGap) / 2; first < end; ++first) {
      places.push_back({left, height + kLegendRowHeight / 2});
      left += entry_width(entries[first]);
    }
    height += kLegendRowHeight;
  }
}

void Legend::draw(Canvas& canvas, Point top_left) const {
  for (std::size_t i = 0; i < entries.size(); ++i) {
    draw_entry(canvas, entries[i], {top_left.x + places[i].x, top_left.y + places[i].y});
  }
}

}  // namespace congest::detail::analysis
