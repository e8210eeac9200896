#include <congest/experiments/pages/replay/labels.hpp>

#include <array>
#include <optional>
#include <utility>

namespace congest::detail::analysis::pages {
namespace {

// Numbers are shown if the typical distance between nodes is at least this many font sizes.
constexpr double kRoomForNodeNumbers = 3.6;
constexpr double kRoomForLinkNumbers = 4.1;
// The possible directions from a node to its label, the best first.
constexpr auto kLabelSides =
    std::to_array<Point>({{1, 1}, {1, 0}, {0, 1}, {-1, 1}, {1, -1}, {0, -1}, {-1, 0}, {-1, -1}});
constexpr std::array kPlacesAlongLink{0.5, 0.43, 0.57, 0.36, 0.64, 0.29, 0.22, 0.78, 0.15, 0.85};
// These are in pixels. The space between labels keeps 16 and 32 from being read as 1632.
constexpr Point kLabelSpace{4, 1};
constexpr double kLabelLead = 2.5;  // How much nearer a label is to its own node than to any other.

// A grid over the scene that finds the items near an area. Items are numbers.
class SpatialIndex {
 public:
  // Lists the item in every cell that the extent touches.
  void add(std::uint32_t item, const Rect& extent) {
    for (int y = cell_at(extent.low.y); y <= cell_at(extent.high.y); ++y) {
      for (int x = cell_at(extent.low.x); x <= cell_at(extent.high.x); ++x) {
        std::vector<std::uint32_t>& cell = cells_[y * kSide + x];
        if (cell.empty() || cell.back() != item) cell.push_back(item);
      }
    }
  }

  // Whether test(item) holds for some item near the area. An item may be tested more than once.
  template <class Test>
  [[nodiscard]] bool any_near(const Rect& area, const Test& test) const {
    for (int y = cell_at(area.low.y); y <= cell_at(area.high.y); ++y) {
      for (int x = cell_at(area.low.x); x <= cell_at(area.high.x); ++x) {
        if (std::ranges::any_of(cells_[y * kSide + x], test)) return true;
      }
    }
    return false;
  }

 private:
  static constexpr int kSide = 64;
  static int cell_at(double coordinate) {
    return static_cast<int>(std::clamp(coordinate * kSide, 0.0, kSide - 1.0));
  }

  std::vector<std::vector<std::uint32_t>> cells_{std::size_t{kSide} * kSide};
};

// What the labels must avoid at every zoom level.
struct LabelObstacles {
  // A straight piece of a line.
  struct Segment {
    Point from;
    Point to;
    LinkArc curve;
  };

  LabelObstacles(const Scene& scene, std::vector<SceneShape> given) : shapes(std::move(given)) {
    for (NodeIndex v = 0; v < scene.places.size(); ++v) {
      node_index.add(v, {scene.places[v], scene.places[v]});
    }
    std::vector<SpatialIndex*> index_of(scene.bends.size());
    for (const SceneShape& shape : shapes) {
      if (shape.look->sign != Sign::line) continue;
      SpatialIndex*& index = index_of[scene.curve_of(shape.place)];
      if (index != &thick_lines) index = shape.layer->size.share > 0 ? &thick_lines : &thin_lines;
    }
    for (LinkArc arc = 0; arc < index_of.size(); ++arc) {
      if (index_of[arc] == nullptr) continue;
      // Short steps list a line only in the cells near it. A straight line is still one segment.
      const Curve curve = scene.curve(arc);
      const bool is_straight = scene.bends[arc] == 0;
      const int steps =
          static_cast<int>(48 * magnitude(curve.to - curve.from)) + (is_straight ? 1 : 6);
      for (int i = 0; i < steps; ++i) {
        const Point from = curve.at(1.0 * i / steps);
        const Point to = curve.at((i + 1.0) / steps);
        if (i == 0 || !is_straight) segments.push_back({from, is_straight ? curve.to : to, arc});
        index_of[arc]->add(static_cast<std::uint32_t>(segments.size() - 1),
                           Rect{from, from}.with(to));
      }
    }
  }

  std::vector<SceneShape> shapes;
  std::vector<Segment> segments;
  SpatialIndex thin_lines;   // Of segments.
  SpatialIndex thick_lines;  // The chosen, loaded or marked links.
  SpatialIndex node_index;
};

// Places the labels of one zoom level, one after another. Lengths are in the scene's units.
class ZoomLevel {
 public:
  ZoomLevel(const Scene& scene, const LabelObstacles& obstacles, Zoom zoom, const Rect& frame)
      : scene_(scene), obstacles_(obstacles), zoom_(zoom), frame_(frame) {
    for (const SceneShape& shape : obstacles.shapes) {
      const double size = shape.size(zoom.unit) * pixel_;
      if (!shape.layer->on_links) {
        radii_[shape.place] = std::max(radii_[shape.place], size);
      } else if (shape.look->sign == Sign::line) {
        const LinkArc curve = scene_.curve_of(shape.place);
        widths_[curve] = std::max(widths_[curve], size);
        widest_ = std::max(widest_, size);
      } else {
        const Rect area = Rect::around(scene_.curve(shape.place).at(shape.travelled), {size, size});
        shape.layer->role == "arcs" ? faint_heads_.push_back(area) : take(area);
      }
      largest_ = std::max(largest_, size);
    }
    for (NodeIndex v = 0; v < radii_.size(); ++v) {
      take(Rect::around(scene_.places[v], {radii_[v], radii_[v]}));
    }
  }

  std::optional<PlacedLabel> place(const SceneLabel& label) {
    const bool is_of_link = label.kind == SceneLabel::Kind::link;
    // The nodes' labels come first, and may cover the arrowheads of arcs that are not chosen.
    if (is_of_link) {
      for (const Rect& head : std::exchange(faint_heads_, {})) take(head);
    }
    // Digits have no descenders.
    const Point half = zoom_.font_size * pixel_ / 2 * Point{label.width, is_of_link ? 0.85 : 1};
    const std::optional<Spot> spot =
        is_of_link ? spot_at_link(label.place, half) : spot_at_node(label, half);
    if (!spot) return std::nullopt;
    take(Rect::around(spot->anchor + spot->offset, half + pixel_ * kLabelSpace));
    const Point offset = zoom_.scale * (spot->offset - Point{spot->align * half.x, 0});
    return PlacedLabel{0, spot->along, offset, spot->align};
  }

 private:
  struct Spot {
    Point anchor;
    Point offset;  // Of the label's centre.
    double along;
    int align;
  };

  void take(const Rect& area) {
    taken_index_.add(static_cast<std::uint32_t>(taken_.size()), area);
    taken_.push_back(area);
  }

  [[nodiscard]] bool is_free(const Rect& area) const {
    return area.low.x >= frame_.low.x && area.low.y >= frame_.low.y &&
           area.high.x <= frame_.high.x && area.high.y <= frame_.high.y &&
           !taken_index_.any_near(area, [&](std::uint32_t i) { return taken_[i].meets(area); });
  }

  // Whether one of the lines, other than the curve `own`, runs through the area.
  [[nodiscard]] bool covers(const SpatialIndex& lines, const Rect& area, LinkArc own = ~0U) const {
    const Rect reach = area.grown(widest_ / 2);
    return lines.any_near(reach, [&](std::uint32_t i) {
      const auto& [from, to, curve] = obstacles_.segments[i];
      return reach.meets_segment(from, to) && curve != own &&
             area.grown(widths_[curve] / 2).meets_segment(from, to);
    });
  }

  // Whether a reader could mistake it for another node's label. Nodes that touch do not count.
  [[nodiscard]] bool is_ambiguous(const Rect& area, NodeIndex own) const {
    const std::vector<Point>& places = scene_.places;
    const auto gap = [&](NodeIndex v) { return area.distance_to(places[v]) - radii_[v]; };
    const double least = gap(own) + kLabelLead * pixel_;
    return obstacles_.node_index.any_near(area.grown(least + largest_), [&](NodeIndex v) {
      return v != own && gap(v) < least &&
             magnitude(places[v] - places[own]) > radii_[v] + radii_[own];
    });
  }

  // The first side that no line crosses, or else the first that only thin lines cross.
  [[nodiscard]] std::optional<Spot> spot_at_node(const SceneLabel& label, Point half) const {
    std::optional<Spot> over_thin;
    std::optional<Spot> over_thick;
    for (const double pixels : {1.0, 4.0}) {
      const double away = radii_[label.place] + pixels * pixel_;
      for (const auto [x, y] : kLabelSides) {
        const Spot spot{scene_.places[label.place],
                        {x * (half.x + (y == 0 ? away : away / 2) + pixel_), y * (half.y + away)},
                        0,
                        static_cast<int>(x)};
        const Rect area = Rect::around(spot.anchor + spot.offset, half);
        const bool hits_thick = covers(obstacles_.thick_lines, area);
        std::optional<Spot>& fallback = hits_thick ? over_thick : over_thin;
        const bool hits_line = hits_thick || covers(obstacles_.thin_lines, area);
        if ((hits_line && fallback) || !is_free(area) || is_ambiguous(area, label.place)) continue;
        if (!hits_line) return spot;
        fallback = spot;
      }
    }
    return over_thin || !label.is_needed ? over_thin : over_thick;
  }

  // A label interrupts a thin line, which shows clearly where it belongs, but not a thick line.
  [[nodiscard]] std::optional<Spot> spot_at_link(LinkArc arc, Point half) const {
    const Curve curve = scene_.curve(arc);
    const LinkArc own = scene_.curve_of(arc);
    const bool is_thin = widths_[own] <= pixel_;
    for (const double along : kPlacesAlongLink) {
      const Point way = is_thin ? Point{} : curve.direction(along);
      const double away =
          std::abs(way.y) * half.x + std::abs(way.x) * half.y + widths_[own] / 2 + pixel_;
      for (const double aside : {-away, away}) {
        const Spot spot{curve.at(along), rotated({0, aside}, way), along, 0};
        const Rect area = Rect::around(spot.anchor + spot.offset, half);
        if (!covers(obstacles_.thick_lines, area, own) &&
            !covers(obstacles_.thin_lines, area, own) && is_free(area.grown(pixel_ / 2))) {
          return spot;
        }
        if (is_thin) break;
      }
    }
    return std::nullopt;
  }

  const Scene& scene_;
  const LabelObstacles& obstacles_;
  Zoom zoom_;
  double pixel_ = 1 / zoom_.scale;
  Rect frame_;
  std::vector<double> radii_ = std::vector<double>(scene_.places.size());
  std::vector<double> widths_ = std::vector<double>(scene_.bends.size());  // Of the widest lines.
  double widest_ = 0;
  double largest_ = 0;  // The size of the largest shape.
  std::vector<Rect> faint_heads_;
  std::vector<Rect> taken_;
  SpatialIndex taken_index_;
};

}  // namespace

LabelPlacer label_placer(const Scene& scene, std::vector<SceneShape> shapes) {
  return [&scene, obstacles = LabelObstacles(scene, std::move(shapes))](
             const std::vector<SceneLabel>& labels, Zoom zoom, const Rect& frame) {
    using enum SceneLabel::Kind;
    const double room = scene.gap * zoom.scale / zoom.font_size;
    LabelLayout layout{{}, 0};
    std::optional<ZoomLevel> level;
    for (std::size_t i = 0; i < labels.size(); ++i) {
      const SceneLabel& label = labels[i];
      const bool is_roomy =
          room >= (label.kind == link ? kRoomForLinkNumbers : kRoomForNodeNumbers);
      if (!is_roomy && !(label.kind == name && scene.has_own_names)) {
        if (label.kind == node_data) ++layout.left_out;
        continue;
      }
      if (!level) level.emplace(scene, obstacles, zoom, frame);
      if (const std::optional<PlacedLabel> placed = level->place(label)) {
        layout.placed.emplace_back(*placed).label = i;
      } else {
        ++layout.left_out;
      }
    }
    return layout;
  };
}

}  // namespace congest::detail::analysis::pages
