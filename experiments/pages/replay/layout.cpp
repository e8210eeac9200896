// A computed layout makes distances in the plane match hop distances, by moving one pair of nodes
// at a time. Zheng, Pawar and Goodman, "Graph drawing by stochastic gradient descent".

#include <congest/experiments/pages/replay/layout.hpp>

#include <fmt/format.h>

#include <numbers>

#include <congest/experiments/pages/replay/geometry.hpp>
#include <congest/experiments/statistics/lists.hpp>
#include <congest/oracles/common/breadth_first.hpp>
#include <congest/support/random.hpp>
#include <congest/support/words.hpp>

namespace congest::detail::analysis::pages {
namespace {

struct Spring {
  NodeIndex a;
  NodeIndex b;
  float length;
};

std::vector<Spring> springs_between_all(const Graph& graph) {
  std::vector<Spring> springs;
  springs.reserve(std::size_t{graph.node_count()} * graph.node_count() / 2);
  float longest = 0;
  for (NodeIndex a = 0; a < graph.node_count(); ++a) {
    const Indices hops = hops_from(graph, {a});
    for (NodeIndex b = 0; b < a; ++b) {
      springs.push_back({a, b, hops[b] == kNone ? -1 : static_cast<float>(hops[b])});
      longest = std::max(longest, springs.back().length);
    }
  }
  // Without springs between them, components would lie on top of each other.
  for (Spring& spring : springs) {
    if (spring.length < 0) spring.length = longest + 2;
  }
  return springs;
}

std::vector<Point> relax_springs(const Graph& graph) {
  constexpr int kPasses = 30;
  constexpr double kLastStep = 0.02;
  Random random(1);
  std::vector<Point> places(graph.node_count());
  for (Point& place : places) place = {random.real(), random.real()};
  std::vector<Spring> springs = springs_between_all(graph);
  random.shuffle(springs);
  double first_step = 1;
  for (const Spring& spring : springs) {
    first_step = std::max<double>(first_step, spring.length * spring.length);
  }
  for (int pass = 0; pass < kPasses; ++pass) {
    const double step = first_step * std::pow(kLastStep / first_step, pass / (kPasses - 1.0));
    for (const Spring& spring : springs) {
      Point& a = places[spring.a];
      Point& b = places[spring.b];
      const Point gap = a - b;
      const double length = std::max(1e-9, magnitude(gap));
      const double pull = std::min(1.0, step / (spring.length * spring.length)) *
                          (length - spring.length) / (2 * length);
      a = a - pull * gap;
      b = b + pull * gap;
    }
  }
  return places;
}

// The rotation with the smallest height, since screens are wide. It also makes a grid upright.
std::vector<Point> turned_flat(const std::vector<Point>& places) {
  std::vector<Point> best = places;
  for (int half_degrees = 1; half_degrees < 360; ++half_degrees) {
    const Point way = unit_vector(half_degrees * std::numbers::pi / 360);
    std::vector<Point> turned = transformed(places, [&](Point p) { return rotated(p, way); });
    if (Rect::bounding(turned).size().y < Rect::bounding(best).size().y) best = std::move(turned);
  }
  return best;
}

bool is_known(Point place) { return std::isfinite(place.x + place.y); }

bool is_in_degrees(const Instance& instance, const std::vector<Point>& known) {
  const auto is_latitude = [](const auto& attribute) {
    return is_one_of(lower_case(attribute.first), {"latitude", "lat"});
  };
  const auto is_on_earth = [](Point p) { return std::abs(p.x) <= 360 && std::abs(p.y) < 90; };
  return std::ranges::any_of(instance.node_attributes, is_latitude) &&
         std::ranges::all_of(known, is_on_earth);
}

// The equirectangular projection that is true to scale at the middle latitude. A network is drawn
// across the date line if that makes it much narrower.
void project(std::vector<Point>& places, std::vector<Point> known) {
  const Rect extent = Rect::bounding(known);
  const auto eastwards = [](double longitude) {
    return longitude < 0 ? longitude + 360 : longitude;
  };
  for (Point& p : known) p.x = eastwards(p.x);
  const bool crosses = Rect::bounding(known).size().x < std::min(180.0, extent.size().x - 1);
  const double squeeze = std::cos(extent.centre().y * std::numbers::pi / 180);
  for (Point& p : places) p.x = squeeze * (crosses ? eastwards(p.x) : p.x);
}

// Moves each node without coordinates to the mean position of its neighbours, and then a little
// aside, so that a leaf does not cover its neighbour.
void place_among_neighbours(const Graph& graph, Layout& layout) {
  constexpr int kPasses = 200;
  constexpr double kGoldenAngle = 2.39996;
  std::vector<Point>& places = layout.places;
  const Rect extent = Rect::bounding(filtered(places, is_known));
  for (const NodeIndex v : layout.guessed) places[v] = extent.low;
  for (int pass = 0; pass < kPasses; ++pass) {
    for (const NodeIndex v : layout.guessed) {
      Point sum{0, 0};
      for (const Arc& arc : graph.arcs(v)) sum = sum + places[arc.neighbour];
      if (graph.degree(v) > 0) places[v] = 1.0 / graph.degree(v) * sum;
    }
  }
  const double step = 0.035 * std::max(extent.size().x, extent.size().y);
  double angle = 0;
  for (const NodeIndex v : layout.guessed) {
    places[v] = places[v] + step * unit_vector(angle += kGoldenAngle);
  }
}

}  // namespace

Layout lay_out(const Instance& instance, std::vector<std::string>& notes) {
  if (instance.graph.node_count() == 0) return {};
  const Graph undirected(instance.graph.node_count(), instance.graph.edges());
  Layout layout{instance.coordinates};
  std::vector<Point>& places = layout.places;
  const std::vector<Point> known = filtered(places, is_known);
  const std::size_t missing = places.size() - known.size();
  const bool is_map =
      missing <= known.size() && std::ranges::any_of(known, [&](Point p) { return p != known[0]; });
  if (missing > 0) {
    notes.push_back(fmt::format("coordinates are missing for {} of {}, so {}", missing,
                                counted(places.size(), "node"),
                                is_map ? "these nodes are drawn near their neighbours"
                                       : "all nodes are laid out by hop distance"));
  }
  if (is_map) {
    for (NodeIndex v = 0; v < places.size(); ++v) {
      if (!is_known(places[v])) layout.guessed.push_back(v);
    }
    if (is_in_degrees(instance, known)) project(places, known);
    place_among_neighbours(undirected, layout);
  } else {
    places = turned_flat(relax_springs(undirected));
  }
  const Rect extent = Rect::bounding(places);
  const double side = std::max({extent.size().x, extent.size().y, 1e-300});
  for (Point& p : places) p = {(p.x - extent.low.x) / side, (p.y - extent.low.y) / side};
  return layout;
}

}  // namespace congest::detail::analysis::pages
