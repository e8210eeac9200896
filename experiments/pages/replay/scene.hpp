// Describes what a replay shows: layers of shapes, each of which lasts for some rounds, and labels.
// A picture, and the page, which gets the scene as JSON, only select the shapes of one round and
// paint them.

#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include <congest/experiments/pages/replay/geometry.hpp>
#include <congest/experiments/pages/replay/recorded_run.hpp>
#include <congest/experiments/plots/drawing/canvas.hpp>

namespace congest::detail::analysis::pages {

// The first five are drawn on a node, a line on a link, and the last two on either.
enum class Sign : std::uint8_t { disc, square, diamond, ring, cell, line, arrowhead, cross };

struct ShapeLook {
  Sign sign;
  Rgb colour;
  std::string name{};  // In the key. Empty if the shape needs no entry.
  double scale = 1;    // Multiplies the `share` of its layer's size.
};

// A radius or a line's width, in pixels: max(least, share * the typical distance between nodes) +
// extra.
struct ShapeSize {
  double share;
  double least;
  double extra = 0;
};

struct SceneLayer {
  // An item is shown in the rounds from `first` to `end` - 1. On a link, it moves along the arc
  // during that time.
  struct Item {
    std::uint32_t place;  // A node, or a LinkArc.
    std::uint32_t look;
    Round first;
    Round end;
  };

  // The name by which code finds the layer, if it has to: "nodes", "landmarks" (whose nodes are
  // labelled first), "arcs", "groups", "regions", "crashes" or "messages".
  std::string role;
  std::string view;  // "state" or "load", if only that view shows it.
  bool on_links;
  ShapeSize size;
  std::vector<ShapeLook> looks{};
  std::vector<Item> items{};
  bool is_counted = false;  // The page's key says how many there are of each look.
  std::string many{};       // The key's one entry, if the layer shows too many looks to list.
  double fixed_place = 0;   // If positive, the shapes stay at this share of their arc's length.
};

// One item at one moment.
struct SceneShape {
  const SceneLayer* layer;
  const ShapeLook* look;
  std::uint32_t place;
  double travelled;  // From 0 to 1.

  // `unit` is the typical distance between nodes, in pixels.
  [[nodiscard]] double size(double unit) const {
    return std::max(layer->size.least, layer->size.share * look->scale * unit) + layer->size.extra;
  }
};

struct SceneLabel {
  enum class Kind : std::uint8_t { name, node_data, link };

  Kind kind;
  std::uint32_t place;  // A node, or a LinkArc.
  std::string text;
  bool is_needed = false;  // It may cover a link if it has no other place.
  double width = 0;        // In font sizes. It includes any text that the page may add.
};

struct Scene {
  std::vector<std::pair<NodeIndex, NodeIndex>> links;
  std::vector<Point> places;  // Within the unit square, with y upwards.
  double gap;                 // The typical distance from a node to its nearest node.
  Round result_round;         // The moment after the last round, which shows the outcome.
  Rect bounds{};              // Of all that is drawn, with room for labels.
  // By LinkArc, for Curve::bent(). A link's two arcs share a curve unless their weights differ.
  std::vector<double> bends{};
  std::vector<std::vector<Point>> cells{};  // By node, if regions are tinted.
  std::vector<SceneLayer> layers{};         // From the bottom up.
  bool is_tangled = false;                  // Long links cross everywhere.
  std::vector<std::string> names{};
  bool has_own_names = false;  // Such as cities. Unlike numbers, they are shown wherever they fit.
  // Lists of labels, the most important first: "run" for the rounds, and "load" for the load view.
  // If the nodes have outputs, "result" adds their values, and "table" leaves room for a table's
  // entry.
  std::map<std::string, std::vector<SceneLabel>> labels{};
  std::string node_data_note{};  // Explains the labels of the kind node_data.

  // The node that an arc leaves, and the one that it enters.
  [[nodiscard]] std::pair<NodeIndex, NodeIndex> ends(LinkArc arc) const;
  [[nodiscard]] Curve curve(LinkArc arc) const;
  [[nodiscard]] bool has_two_curves(LinkArc arc) const { return bends[arc] != -bends[arc ^ 1U]; }
  // The arc that represents this arc's curve.
  [[nodiscard]] LinkArc curve_of(LinkArc arc) const {
    return has_two_curves(arc) ? arc : arc & ~1U;
  }
  // The shapes that the view shows in this round, from the bottom up.
  [[nodiscard]] std::vector<SceneShape> shapes_at(Round round, std::string_view view) const;
  // The named looks that are visible, layer by layer.
  [[nodiscard]] std::vector<ShapeLook> key_at(Round round, std::string_view view) const;
  // Sentences that name the most loaded link, in the view "load", and the links with losses.
  [[nodiscard]] std::vector<std::string> remarks_at(Round round, std::string_view view) const;
  // Counts the messages up to this round for each link (by its first arc), or the lost ones for
  // each arc. The largest counts come first, and zeros are omitted.
  using Counts = std::vector<std::pair<LinkArc, std::uint64_t>>;
  [[nodiscard]] Counts count_messages(Round round, bool only_lost) const;
};

// A key lists at most this many looks of one layer.
inline constexpr std::size_t kMostLooksInKey = 12;
// The share of its round after which a paused message is drawn. It is not 0.5, so that two messages
// that cross on a link are both visible. A lost message stops earlier.
inline constexpr double kRestingPlace = 0.65;
inline constexpr double kPlaceOfLoss = 0.4;

// The load view counts the messages up to the round `loads_until`.
Scene make_scene(const RecordedRun& run, std::vector<std::string>& notes,
                 Round loads_until = kNever);
// The last step of make_scene(), which needs the layers.
void add_label_texts(Scene& scene, const RecordedRun& run, Round loads_until);

// The two painters. `showing` holds values for replay_options().

// The JSON that web/run.js describes as ReplayData.
std::string replay_data(const RecordedRun& run, const Scene& scene, const Parameters& showing);
// A picture of one round, or of the result for kNever, with a heading and a key. Throws InputError
// for a round after the end of the run.
std::string replay_picture(const RecordedRun& run, const Scene& scene, Round round,
                           const Parameters& showing, Format format, Notes& notes);

}  // namespace congest::detail::analysis::pages
