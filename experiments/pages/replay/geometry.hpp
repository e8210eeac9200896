// The curves of links and the areas around nodes. The y axis points upwards.

#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include <congest/topologies/instance.hpp>

namespace congest::detail::analysis::pages {

inline Point operator+(Point a, Point b) { return {a.x + b.x, a.y + b.y}; }
inline Point operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y}; }
inline Point operator*(double factor, Point p) { return {factor * p.x, factor * p.y}; }
inline double dot_product(Point a, Point b) { return a.x * b.x + a.y * b.y; }
inline double cross_product(Point a, Point b) { return a.x * b.y - a.y * b.x; }
inline double magnitude(Point p) { return std::sqrt(dot_product(p, p)); }
inline Point unit_vector(double angle) { return {std::cos(angle), std::sin(angle)}; }
// The point, rotated so that its x axis follows the unit vector `way`.
inline Point rotated(Point p, Point way) { return p.x * way + p.y * Point{-way.y, way.x}; }

struct Rect {
  Point low;
  Point high;

  static Rect around(Point centre, Point half) { return {centre - half, centre + half}; }
  // The smallest rectangle that contains the points, of which there is at least one.
  static Rect bounding(std::span<const Point> points);

  [[nodiscard]] Point centre() const { return 0.5 * (low + high); }
  [[nodiscard]] Point size() const { return high - low; }
  [[nodiscard]] Rect grown(double by) const { return {low - Point{by, by}, high + Point{by, by}}; }
  // The smallest rectangle that also contains the point.
  [[nodiscard]] Rect with(Point p) const {
    return {{std::min(low.x, p.x), std::min(low.y, p.y)},
            {std::max(high.x, p.x), std::max(high.y, p.y)}};
  }
  [[nodiscard]] bool meets(const Rect& other) const {
    return low.x < other.high.x && other.low.x < high.x && low.y < other.high.y &&
           other.low.y < high.y;
  }
  // They meet unless the segment's line, an x or a y separates them.
  [[nodiscard]] bool meets_segment(Point a, Point b) const {
    const Point way = b - a;
    return 2 * std::abs(cross_product(a - centre(), way)) <
               size().x * std::abs(way.y) + size().y * std::abs(way.x) &&
           meets(Rect{a, a}.with(b));
  }
  [[nodiscard]] double distance_to(Point p) const {
    return magnitude(p - Point{std::clamp(p.x, low.x, high.x), std::clamp(p.y, low.y, high.y)});
  }
};

// A quadratic Bézier curve.
struct Curve {
  Point from;
  Point control;
  Point to;

  // Its middle lies to the left of the straight line by `bend` times that line's length.
  static Curve bent(Point from, Point to, double bend);
  // In both, `share` runs from 0 at the start to 1 at the end.
  [[nodiscard]] Point at(double share) const;
  [[nodiscard]] Point direction(double share) const;  // Of length 1.
};

// The smallest bend that keeps the link from u to v at a distance of `clearance` from the other
// nodes. If there is none, the bend that comes closest.
double bend_around_nodes(std::span<const Point> places, NodeIndex u, NodeIndex v, double clearance);

// For each node, the corners of the area that is nearer to it than to any other. Together they
// cover the nodes' convex hull and a margin around it.
std::vector<std::vector<Point>> voronoi_cells(std::span<const Point> places, double margin);

}  // namespace congest::detail::analysis::pages
