// Places a scene's labels so that they do not overlap. A picture needs this once, and the page for
// each zoom level.

#pragma once

#include <functional>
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

// No label overlaps a node, a message or another label, or leaves the frame. A link's label
// overlaps no other link and no arrowhead. A node's label is nearer to that node than to any other.
using LabelPlacer =
    std::function<LabelLayout(const std::vector<SceneLabel>& labels, Zoom zoom, const Rect& frame)>;

// Its labels avoid these shapes. The scene must outlive it.
LabelPlacer label_placer(const Scene& scene, std::vector<SceneShape> shapes);

}  // namespace congest::detail::analysis::pages
