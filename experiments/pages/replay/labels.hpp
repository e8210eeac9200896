// Places a scene's labels so that they do not overlap. A picture needs this once, and the page for
// each zoom level.

#pragma once

#include <cstdint>
#include <vector>

#include <congest/experiments/pages/replay/scene.hpp>

namespace congest::detail::analysis::pages {

// How large a scene is painted. All three are in pixels.
struct Zoom {
  double scale;  // The length of 1 in the scene.
  double unit;   // The typical distance between nodes, which sets the sizes of shapes.
  double font_size;
};

struct PlacedLabel {
  std::size_t label;  // Its index in the list.
  double along;       // A link's label is anchored at this share of its arc's length.
  Point offset;       // From the anchor, in pixels, with y upwards.
  int align;          // The offset gives the text's end (-1), middle (0) or start (1).

  // Such a label covers its own link, so it needs a white background.
  [[nodiscard]] bool is_on_line() const { return offset == Point{0, 0}; }
};

struct LabelLayout {
  std::vector<PlacedLabel> placed;
  std::size_t left_out;  // Labels without room, apart from the numbers of a crowded network.
};

// A grid over the scene that finds the items near an area. Items are numbers.
class SpatialIndex {
 public:
  // Lists the item in every cell that the extent touches.
  void add(std::uint32_t item, const Rect& extent);
  // Whether test(item) holds for some item near the area. An item may be tested more than once.
  template <class Test>
  [[nodiscard]] bool any_near(const Rect& area, const Test& test) const;

 private:
  static constexpr int kSide = 64;
  static int cell_at(double coordinate);

  std::vector<std::vector<std::uint32_t>> cells_{std::size_t{kSide} * kSide};
};

class LabelPlacer {
 public:
  // The labels will avoid these shapes. The scene must outlive the placer.
  LabelPlacer(const Scene& scene, std::vector<SceneShape> shapes);

  // No label overlaps a node, a message or another label, or leaves the frame. A link's label
  // overlaps no other link and no arrowhead. A node's label is nearer to that node than to any
  // other.
  [[nodiscard]] LabelLayout place(const std::vector<SceneLabel>& labels, Zoom zoom,
                                  const Rect& frame) const;

 private:
  class OneZoom;

  // A straight piece of a line.
  struct Segment {
    Point from;
    Point to;
    LinkArc curve;
  };

  const Scene& scene_;
  std::vector<SceneShape> shapes_;
  std::vector<Segment> segments_;
  SpatialIndex thin_lines_;   // Of segments_.
  SpatialIndex thick_lines_;  // The chosen, loaded or marked links.
  SpatialIndex node_index_;
};

}  // namespace congest::detail::analysis::pages
