// Draws one panel: its axes, and the shapes that the figure's kind asks for in data coordinates.

#pragma once

#include <string>
#include <utility>
#include <vector>

#include <congest/experiments/plots/drawing/axes.hpp>
#include <congest/experiments/plots/drawing/canvas.hpp>

namespace congest::detail::analysis {

struct Rectangle {
  Point corner;
  Point opposite;
  Rgb colour;
};

// Each mark's x and y.
std::vector<Point> places_of(const std::vector<Mark>& marks);

// Later calls draw over earlier ones. A shape with a NaN coordinate is skipped. A `style` comes
// from a Look.
class PanelPainter : public PanelAxes {
 public:
  PanelPainter(Canvas& canvas, const PanelAxes& axes, const Box& box)
      : PanelAxes(axes), canvas_(canvas), box_(box) {}

  // Draws the panel, and everything placed on the canvas so far. Without `labels_y`, the y ticks
  // get no labels.
  void paint(bool labels_y);

  // The series' position among those of the panel, from 0.
  [[nodiscard]] double index_of(const Series& series) const {
    return static_cast<double>(&series - panel.series.data());
  }
  // The x that is `distance` to the right of `x` on the canvas.
  [[nodiscard]] double moved(double x, double distance) const;
  // The width and height of one category on the canvas.
  [[nodiscard]] Point category_size() const;
  // Whether the series' line passes through this mark. It never does at a word such as "unlimited".
  [[nodiscard]] bool joins(const Series& series, const Mark& mark) const;
  // Moves the marks of this series to their own part of each category. It also returns that part's
  // width.
  [[nodiscard]] std::pair<std::vector<Mark>, double> side_by_side(const Series& series) const;

  // Joins the points in their order.
  void line(const std::vector<Point>& points, const std::string& style);
  // A long line in the look of the series, with a few of its markers on it.
  void curve(const std::vector<Point>& points, const Series& series, double width = 1.4);
  // A horizontal line across the panel.
  void level(double y, const std::string& style);
  // Separate shapes of one look.
  void points(const std::vector<Point>& points, const Look& look);
  void segments(const std::vector<std::pair<Point, Point>>& segments, const std::string& style);
  void rectangles(const std::vector<Rectangle>& rectangles, Rgb border);

  // The marks' spread, as a band along them or as a whisker at each.
  void band(const std::vector<Mark>& marks, const Look& look);
  void whiskers(const std::vector<Mark>& marks, const Look& look, double width = 1);
  // The thick bars for ratios whose optimum is unknown.
  void ranges(const std::vector<Mark>& marks, const Look& look);
  // The markers with their ranges, and the series' horizontal lines with their spread.
  void marks(const std::vector<Mark>& marks, const Series& series);

  // Small text next to a point. It avoids the earlier signs.
  void sign(Point place, const std::string& text, const Look& look);
  // The k/n and † of the marks, and of the series' levels and absent marks.
  void signs(const std::vector<Mark>& marks, const Series& series);
  // Lines of small text around a place.
  void centred(Point place, const std::vector<std::string>& lines, Rgb colour);

 private:
  void set_axis(char axis, const Scale& scale, const std::vector<Tick>& ticks,
                std::string_view options);
  void set_axes(bool labels_y);
  // A log scale cannot show a y of 0 or less, so such a y is drawn at the lower end.
  [[nodiscard]] double showable(double y) const;
  [[nodiscard]] Point on_canvas(Point place) const;
  void add_layer(const std::vector<std::vector<double>>& rows, const std::string& style);

  Canvas& canvas_;
  Box box_;
  std::vector<Box> signs_;
  std::vector<std::string> layers_;
};

}  // namespace congest::detail::analysis
