#include <congest/experiments/pages/replay/geometry.hpp>

#include <array>
#include <numbers>
#include <numeric>

namespace congest::detail::analysis::pages {
namespace {

// Keeps the part of a convex polygon where dot_product(p, normal) is at most `limit`.
void clip_polygon(std::vector<Point>& corners, Point normal, double limit) {
  const auto excess = [&](Point p) { return dot_product(p, normal) - limit; };
  if (std::ranges::none_of(corners, [&](Point p) { return excess(p) > 0; })) return;
  std::vector<Point> kept;
  Point before = corners.back();
  for (const Point p : corners) {
    if ((excess(before) > 0) != (excess(p) > 0)) {
      kept.push_back(before + excess(before) / (excess(before) - excess(p)) * (p - before));
    }
    if (excess(p) <= 0) kept.push_back(p);
    before = p;
  }
  corners = std::move(kept);
}

}  // namespace

Rect Rect::bounding(std::span<const Point> points) {
  Rect box{points[0], points[0]};
  for (const Point p : points) box = box.with(p);
  return box;
}

Curve Curve::bent(Point from, Point to, double bend) {
  return {from, from + rotated({0.5, 2 * bend}, to - from), to};
}

Point Curve::at(double share) const {
  return from + share * (2 * (control - from) + share * (from - 2 * control + to));
}

Point Curve::direction(double share) const {
  const Point way = (1 - share) * (control - from) + share * (to - control);
  return magnitude(way) == 0 ? Point{1, 0} : 1 / magnitude(way) * way;
}

double bend_around_nodes(std::span<const Point> places, NodeIndex u, NodeIndex v,
                         double clearance) {
  constexpr std::array kBends{0.02, 0.04, 0.07, 0.1, 0.14, 0.19, 0.25};
  const Point way = places[v] - places[u];
  const double squared = dot_product(way, way);
  if (squared <= clearance * clearance) return 0;
  const double room = clearance / std::sqrt(squared);
  // The nodes that a bend could touch. x runs along the link and y to its left, in link lengths.
  std::vector<Point> near;
  const Point scaled = 1 / squared * way;
  for (NodeIndex w = 0; w < places.size(); ++w) {
    const Point offset = places[w] - places[u];
    const Point p{dot_product(offset, scaled), cross_product(scaled, offset)};
    const bool is_near =
        std::max(std::abs(2 * p.x - 1) - 1, std::abs(p.y) - kBends.back() - room) < 0;
    if (is_near && w != u && w != v) near.push_back(p);
  }
  const auto cost = [&](double bend) {
    double sum = std::abs(bend);
    for (const Point p : near) {
      const double slope = 4 * bend * (1 - 2 * p.x);
      const double away = std::abs(p.y - 4 * bend * p.x * (1 - p.x));
      if (away > 2 * room) continue;
      sum += 2 * std::max(0.0, 1 - away / std::sqrt(1 + slope * slope) / room);
    }
    return sum;
  };
  std::pair best(cost(0), 0.0);
  for (const double bend : kBends) {
    if (bend >= best.first) break;
    best = std::min({best, std::pair(cost(bend), bend), std::pair(cost(-bend), -bend)});
  }
  return best.second;
}

std::vector<std::vector<Point>> voronoi_cells(std::span<const Point> places, double margin) {
  constexpr int kHullSides = 48;
  std::vector<Point> hull{{-2, -2}, {3, -2}, {3, 3}, {-2, 3}};
  for (int side = 0; side < kHullSides; ++side) {
    const Point normal = unit_vector(2 * std::numbers::pi * side / kHullSides);
    const auto reach = [&](Point p) { return dot_product(p, normal); };
    clip_polygon(hull, normal, reach(std::ranges::max(places, {}, reach)) + margin);
  }
  std::vector<std::size_t> by_x(places.size());
  std::iota(by_x.begin(), by_x.end(), 0);
  std::ranges::sort(by_x, {}, [&](std::size_t v) { return places[v].x; });
  std::vector cells(places.size(), hull);
  for (std::size_t at = 0; at < by_x.size(); ++at) {
    const Point own = places[by_x[at]];
    std::vector<Point>& cell = cells[by_x[at]];
    // A node that is twice as far away as the cell's farthest corner cannot cut the cell.
    double reach = HUGE_VAL;
    const auto clip = [&](std::size_t index) {
      if (index >= by_x.size() || std::abs(places[by_x[index]].x - own.x) > reach) return false;
      const Point way = places[by_x[index]] - own;
      if (magnitude(way) > reach) return true;
      clip_polygon(cell, way, dot_product(own + 0.5 * way, way));
      reach = 0;
      for (const Point corner : cell) reach = std::max(reach, 2 * magnitude(corner - own));
      return true;
    };
    for (std::size_t step = 1, sides = 2; sides > 0; ++step) {
      sides = (clip(at - step) ? 1 : 0) + (clip(at + step) ? 1 : 0);
    }
  }
  return cells;
}

}  // namespace congest::detail::analysis::pages
