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
class PanelPainter {
 public:
  // Draws the panel, and everything placed on the canvas so far. Without `labels_y`, the y ticks
  // get no labels.
  static void paint(Canvas& canvas, const Figure& figure, const Panel& panel, const Box& box,
                    const PanelAxes& axes, bool labels_y);

  [[nodiscard]] const Figure& figure() const { return figure_; }
  [[nodiscard]] const Panel& panel() const { return panel_; }
  [[nodiscard]] const Scale& x_scale() const { return axes_.x; }
  // The x that is `distance` to the right of `x` on the canvas.
  [[nodiscard]] double moved(double x, double distance) const;
  // The width and height of one category on the canvas.
  [[nodiscard]] Point category_size() const;
  // Whether the series' line passes through this mark. It never does at a word such as "unlimited".
  [[nodiscard]] bool joins(const Series& series, const Mark& mark) const;
  // Moves the marks of this series to their own part of each category. It also returns that part's
  // width.
  [[nodiscard]] std::pair<std::vector<Mark>, double> side_by_side(std::size_t index) const;

  // Joins the points in their order.
  void line(const std::vector<Point>& points, const std::string& style);
  // A long line in the look of the series with this index, with a few of its markers on it.
  void curve(const std::vector<Point>& points, std::size_t index, double width = 1.4);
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
  PanelPainter(Canvas& canvas, const Figure& figure, const Panel& panel, const Box& box,
               const PanelAxes& axes)
      : canvas_(canvas), figure_(figure), panel_(panel), box_(box), axes_(axes) {}

  void set_axis(char axis, const Scale& scale, const std::vector<Tick>& ticks,
                std::string_view options);
  void set_axes(bool labels_y);
  // A log scale cannot show a y of 0 or less, so such a y is drawn at the lower end.
  [[nodiscard]] double showable(double y) const;
  [[nodiscard]] Point on_canvas(Point place) const;
  void add_layer(const std::vector<std::vector<double>>& rows, const std::string& style);

  Canvas& canvas_;
  const Figure& figure_;
  const Panel& panel_;
  Box box_;
  PanelAxes axes_;
  std::vector<Box> signs_;
  std::vector<std::string> layers_;
};

}  // namespace congest::detail::analysis
