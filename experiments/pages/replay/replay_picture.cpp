// Paints one round of a scene with gnuplot.

#include <fmt/format.h>

#include <numbers>
#include <span>

#include <congest/experiments/pages/replay/labels.hpp>
#include <congest/experiments/plots/drawing/legend.hpp>
#include <congest/experiments/statistics/query.hpp>
#include <congest/support/words.hpp>

namespace congest::detail::analysis::pages {
namespace {

using Polygon = std::vector<Point>;

constexpr std::size_t kMostLogLinesShown = 5;

// Its last corner repeats its first.
Polygon regular_polygon(double radius, int sides) {
  Polygon corners(sides + 1);
  for (int i = 0; i <= sides; ++i)
    corners[i] = radius * unit_vector(2 * std::numbers::pi * i / sides);
  return corners;
}

// The outline of a sign around the origin. An arrowhead points along the x axis.
Polygon outline_of(Sign sign, double size) {
  const auto circle = [](double radius) { return regular_polygon(radius, radius < 4 ? 12 : 32); };
  if (sign == Sign::disc) return circle(size);
  if (sign == Sign::diamond) return regular_polygon(size, 4);
  if (sign == Sign::square) return {{size, size}, {-size, size}, {-size, -size}, {size, -size}};
  if (sign == Sign::arrowhead) return {{1.2 * size, 0}, {-size, 0.9 * size}, {-size, -0.9 * size}};
  Polygon corners;
  if (sign == Sign::ring) {
    // Around the outside and back around the inside, which leaves the middle open.
    corners = circle(size - 0.6);
    std::ranges::reverse(corners);
    append_all(corners, circle(size + 0.6));
  }
  for (int arm = 0; sign == Sign::cross && arm < 4; ++arm) {
    for (const Point corner : {Point{1.41, -0.3}, {1.41, 0.3}, {0.3, 0.3}}) {
      corners.push_back(size * rotated(corner, unit_vector((arm + 0.5) * std::numbers::pi / 2)));
    }
  }
  return corners;
}

Polygon outline_of(const Curve& curve, double width) {
  const int pieces = dot_product(curve.direction(0), curve.direction(1)) > 0.9999 ? 1 : 16;
  Polygon corners;
  for (const int side : {1, -1}) {
    for (int i = 0; i <= pieces; ++i) {
      const double share = 1.0 * (side == 1 ? i : pieces - i) / pieces;
      corners.push_back(curve.at(share) + rotated({0, -side * width / 2}, curve.direction(share)));
    }
  }
  return corners;
}

// Every shape is a polygon. Unlike gnuplot's lines and markers, it has one size in all formats.
class Picture {
 public:
  Picture(const RecordedRun& run, const Scene& scene, Round round, const Parameters& showing)
      : run_(run),
        scene_(scene),
        appearance_(showing),
        hidden_(showing.parsed<Texts>("hide")),
        is_result_(round == kNever),
        round_(is_result_ ? scene_.result_round : round),
        view_(option_text(showing, "view", "state")),
        moment_(scene_.shapes_at(round_, view_)) {
    if (is_result_ || round_ <= run.last_round()) return;
    throw InputError(
        fmt::format("the run ends in round {}, so it has no round {}", run.last_round(), round_),
        "give an earlier round, or 'result'");
  }

  std::string file(Format format, Notes& notes) {
    const double width = std::isnan(appearance_.width) ? 480 : appearance_.width;
    const Texts heading =
        wrapped(shows("title") ? Texts{run_.problem_text(), heading_text()} : Texts(), width - 10,
                kFontSize);
    const Texts notices = wrapped(remarks(), width - 16, kSmallFontSize);
    const auto key = shows("key") ? scene_.key_at(round_, view_) : std::vector<ShapeLook>{};
    const auto entry_for = [](const ShapeLook& look) {
      return LegendEntry{Sample::blank, look.name};
    };
    const Legend legend(transformed(key, entry_for), width);
    const double top = 4 + kLineHeight * static_cast<double>(heading.size());
    const double below = legend.height + kLineHeight * static_cast<double>(notices.size()) + 3;
    const double bottom = top + fit_network(width, top, appearance_.height - top - below);
    Canvas canvas({width, bottom + below}, format, appearance_);
    canvas.lines({width / 2, 11}, heading, kFontSize, "center");
    for (const SceneShape& shape : moment_) paint(shape);
    add_labels(canvas, {width / 2, (bottom - top) / 2}, notes);
    canvas.lines({width / 2, bottom + legend.height + kLineHeight / 2}, notices, kSmallFontSize,
                 "center");
    legend.draw(canvas, {0, bottom});
    for (std::size_t i = 0; i < key.size(); ++i) {
      const Point left = legend.places[i] + Point{2, bottom};
      paint(key[i], Curve::bent(left, left + Point{12, 0}, 0), 0.5,
            key[i].sign == Sign::line      ? 1 + 2 * key[i].scale
            : key[i].sign == Sign::diamond ? 5.5
                                           : 4);
    }
    canvas.frame({0, 0, width, bottom + below});
    canvas.command("unset border; unset tics; unset grid");
    canvas.command("set xrange [0:{:#}]; set yrange [{:#}:0]", width, bottom + below);
    canvas.command("$shapes << END\n{}END", polygons_);
    canvas.command("plot $shapes with filledcurves closed fc rgb variable fs solid 1 noborder");
    return canvas.finish();
  }

 private:
  [[nodiscard]] bool shows(std::string_view part) const { return !is_among(part, hidden_); }

  [[nodiscard]] std::string heading_text() const {
    const std::string& name = run_.protocol.name;
    const bool went_wrong = !run_.trouble().empty();
    if (!is_result_ && round_ < run_.captions.size()) {
      return fmt::format("{}, move {} of {}. {}", name, round_, run_.captions.size() - 1,
                         run_.captions[round_]);
    }
    if (!is_result_) {
      return fmt::format("{}, round {}{}", name, round_,
                         went_wrong ? " of an unsuccessful run" : "");
    }
    if (!run_.outcome) return fmt::format("{}, stopped after round {}", name, run_.last_round());
    std::string text = name;
    if (run_.protocol.is_protocol())
      text += ", result after " + counted(run_.outcome->rounds, "round");
    if (!run_.cost().empty()) text += ": " + run_.cost();
    return fmt::format("{}. {}.", text, run_.verdict());
  }

  [[nodiscard]] Texts remarks() const {
    if (!shows("key")) return {};
    Texts remarks = scene_.remarks_at(round_, view_);
    if (view_ != "state") return remarks;
    if (shows("weights")) remarks.insert(remarks.begin(), scene_.node_data_note);
    if (is_result_) remarks.push_back(run_.trouble());
    const auto logged =
        std::ranges::equal_range(run_.recording.log, round_, {}, &Recording::LogLine::round);
    for (const auto& line : std::span(logged).first(std::min(logged.size(), kMostLogLinesShown))) {
      remarks.push_back(fmt::format("{} logs: {}", scene_.names[line.node], line.text));
    }
    if (logged.size() > kMostLogLinesShown) {
      remarks.push_back(
          fmt::format("The log has {} in this round.", counted(logged.size(), "line")));
    }
    return remarks;
  }

  // Returns the height that the network takes: `height`, unless that is NaN.
  double fit_network(double width, double top, double height) {
    if (height < 40) {
      throw InputError("the picture's height leaves no room for the network",
                       "give a larger 'size' or a smaller 'font_size'");
    }
    const Point extent = scene_.bounds.size();
    scale_ = std::fmin(width / std::max(extent.x, extent.y), height / extent.y);
    if (std::isnan(height)) height = scale_ * extent.y;
    middle_ = {width / 2, top + height / 2};
    unit_ = std::clamp(scene_.gap * scale_, 8.0, scene_.has_own_names ? 18.0 : 40.0);
    return height;
  }

  [[nodiscard]] Point on_canvas(Point p) const {
    const Point offset = scale_ * (p - scene_.bounds.centre());
    return {middle_.x + offset.x, middle_.y - offset.y};
  }

  // The curve of a link, or a curve of length 0 at a node.
  [[nodiscard]] Curve curve_on_canvas(bool on_link, std::uint32_t place) const {
    const Curve curve =
        on_link ? scene_.curve(place) : Curve::bent(scene_.places[place], scene_.places[place], 0);
    return {on_canvas(curve.from), on_canvas(curve.control), on_canvas(curve.to)};
  }

  void paint(const SceneShape& shape) {
    if (shape.look->sign != Sign::cell) {
      return paint(*shape.look, curve_on_canvas(shape.layer->on_links, shape.place),
                   shape.travelled, shape.size(unit_));
    }
    // Cells overlap a little, because viewers would otherwise show seams between them.
    const Point node = on_canvas(scene_.places[shape.place]);
    const auto widened = [&](Point corner) {
      const Point way = on_canvas(corner) - node;
      return node + (1 + 0.6 / std::max(1.0, magnitude(way))) * way;
    };
    fill(transformed(scene_.cells[shape.place], widened), shape.look->colour);
  }

  void paint(const ShapeLook& look, const Curve& curve, double travelled, double size) {
    if (look.sign == Sign::line) return fill(outline_of(curve, size), look.colour);
    const Point way = look.sign == Sign::arrowhead ? curve.direction(travelled) : Point{1, 0};
    Polygon corners = outline_of(look.sign, size);
    for (Point& corner : corners) corner = curve.at(travelled) + rotated(corner, way);
    fill(corners, look.colour);
  }

  void fill(const Polygon& corners, Rgb colour) {
    for (const Point& p : corners) polygons_ += fmt::format("{:.2f} {:.2f} {}\n", p.x, p.y, colour);
    polygons_ += "\n\n";
  }

  // `half` is half the size of the network's part of the canvas.
  void add_labels(Canvas& canvas, Point half, Notes& notes) {
    const bool has_values = is_result_ && scene_.labels.contains("result");
    std::vector<SceneLabel> labels = scene_.labels.at(view_ == "load" ? "load"
                                                      : has_values    ? "result"
                                                                      : "run");
    std::erase_if(labels, [&](const SceneLabel& label) {
      return !shows(label.kind == SceneLabel::Kind::name ? "names" : "weights");
    });
    const auto [placed, left_out] =
        label_placer(scene_, moment_)(labels, {scale_, unit_, kSignFontSize},
                                      Rect::around(scene_.bounds.centre(), 1 / scale_ * half));
    for (const PlacedLabel& spot : placed) {
      constexpr std::array kAlignments{"right", "center", "left"};
      constexpr std::array kColours{"#1C2430", "#0B5C8F", "#5D6877"};  // By kind.
      const SceneLabel& label = labels[spot.label];
      const Point anchor =
          curve_on_canvas(label.kind == SceneLabel::Kind::link, label.place).at(spot.along);
      const Point at{anchor.x + spot.offset.x, anchor.y - spot.offset.y};
      if (spot.is_on_line()) {
        const Point reach{label.width * kSignFontSize / 2 + 0.5, 0};
        fill(outline_of({at - reach, at, at + reach}, kSignFontSize), kWhite);
      }
      canvas.text(at, label.text, kSignFontSize,
                  fmt::format("{} textcolor rgb '{}'", kAlignments.at(spot.align + 1),
                              kColours.at(static_cast<std::size_t>(label.kind))));
    }
    if (left_out == 0) return;
    notes.push_back(
        fmt::format("{} did not fit; give a larger size or a smaller font_size to show more",
                    counted(left_out, "label")));
  }

  const RecordedRun& run_;
  const Scene& scene_;
  Appearance appearance_;
  std::vector<std::string> hidden_;
  bool is_result_;
  Round round_;
  std::string view_;
  std::vector<SceneShape> moment_;
  Point middle_{};        // Of the network on the canvas.
  double scale_ = 0;      // The length on the canvas of 1 in the scene.
  double unit_ = 0;       // The typical distance between nodes, which sets the sizes of shapes.
  std::string polygons_;  // As gnuplot's data.
};

}  // namespace

std::string replay_picture(const RecordedRun& run, const Scene& scene, Round round,
                           const Parameters& showing, Format format, Notes& notes) {
  return Picture(run, scene, round, showing).file(format, notes);
}

}  // namespace congest::detail::analysis::pages
