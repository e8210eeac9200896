// Families on random points of a square. The points are integers, about 1000 apart, so that
// distances compare exactly and Euclidean weights keep three digits.

#include <algorithm>
#include <boost/polygon/voronoi_builder.hpp>
#include <boost/polygon/voronoi_diagram.hpp>
#include <numbers>

#include <congest/topologies/generators/sampling.hpp>

namespace congest::detail::families {
namespace {

constexpr NodeIndex kSpacing = 1000;
constexpr double kVoronoiBytesPerNode = 560;
constexpr double kStripBytesPerNode = 120;

double side_of_square(NodeIndex n) { return std::floor(kSpacing * std::sqrt(n)); }

// Distinct points, from left to right.
const std::vector<Point>& scatter_points(Draft& draft) {
  const auto side = static_cast<std::uint64_t>(side_of_square(draft.n));
  std::vector<std::uint64_t> keys;
  draw_distinct_keys(keys, draft.n, [&] {
    const NodeIndex x = draft.random_node(side);
    return arc_key(x, draft.random_node(side));
  });
  std::vector<Point>& points = draft.instance.coordinates;
  points.reserve(draft.n);
  for (const std::uint64_t key : keys) {
    points.push_back({static_cast<double>(key_from(key)), static_cast<double>(key_to(key))});
  }
  return points;
}

double squared_distance(Point a, Point b) {
  return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y);
}

// The Delaunay triangulation, shortest edges first. It contains the Euclidean spanning tree.
std::vector<Edge> delaunay_edges(const std::vector<Point>& points) {
  boost::polygon::default_voronoi_builder builder;
  for (const Point& point : points) {
    builder.insert_point(static_cast<std::int32_t>(point.x), static_cast<std::int32_t>(point.y));
  }
  boost::polygon::voronoi_diagram<double> diagram;
  builder.construct(&diagram);
  std::vector<Edge> edges;
  for (const auto& border : diagram.edges()) {
    const auto from = static_cast<NodeIndex>(border.cell()->source_index());
    const auto to = static_cast<NodeIndex>(border.twin()->cell()->source_index());
    if (from > to) continue;
    edges.push_back({from, to, static_cast<Weight>(squared_distance(points[from], points[to]))});
  }
  std::ranges::sort(edges, {}, [](const Edge& edge) {
    return std::pair(edge.weight, arc_key(edge.from, edge.to));
  });
  return edges;
}

// The points in vertical strips, each from bottom to top.
class Strips {
 public:
  Strips(const std::vector<Point>& points, NodeIndex width) : points_(points), width_(width) {
    places_.reserve(points.size());
    for (NodeIndex v = 0; v < points.size(); ++v) {
      places_.emplace_back(
          arc_key(static_cast<NodeIndex>(points[v].x) / width, static_cast<NodeIndex>(points[v].y)),
          v);
    }
    std::ranges::sort(places_);
  }

  // Visits the points within `radius` of v, in the strips from the one at `left` onward.
  template <class Visit>
  void for_near(NodeIndex v, double radius, double left, Visit visit) const {
    const auto reach = static_cast<NodeIndex>(radius) + 1;
    const auto height = static_cast<NodeIndex>(points_[v].y);
    const NodeIndex last = (static_cast<NodeIndex>(points_[v].x) + reach) / width_;
    for (NodeIndex strip = static_cast<NodeIndex>(std::max(0.0, left)) / width_; strip <= last;
         ++strip) {
      const std::uint64_t lowest = arc_key(strip, height - std::min(height, reach));
      const std::uint64_t highest = arc_key(strip, height + reach);
      for (auto place = std::ranges::lower_bound(places_, std::pair(lowest, NodeIndex{0}));
           place != places_.end() && place->first <= highest; ++place) {
        if (squared_distance(points_[v], points_[place->second]) <= radius * radius)
          visit(place->second);
      }
    }
  }

 private:
  const std::vector<Point>& points_;
  NodeIndex width_;
  std::vector<std::pair<std::uint64_t, NodeIndex>> places_;
};

// Adds the edges of least total length that connect the graph: Kruskal's algorithm, on the pairs
// within a doubling radius. Each useful pair has an end outside the largest component.
void join_nearest_components(Draft& draft) {
  if (!joins_components(draft.parameters)) return;
  DisjointSets sets = components_so_far(draft);
  if (sets.size_of(0) == draft.n) return;
  const std::size_t before = draft.edges.size();
  const std::vector<Point>& points = draft.instance.coordinates;
  const Strips strips(points, 2 * kSpacing);
  for (double radius = kSpacing; sets.size_of(0) < draft.n; radius *= 2) {
    const NodeIndex largest = largest_set(sets, draft.n);
    std::vector<std::pair<double, std::uint64_t>> pairs;
    for (NodeIndex v = 0; v < draft.n; ++v) {
      if (sets.find(v) == largest) continue;
      strips.for_near(v, radius, points[v].x - radius, [&](NodeIndex other) {
        if (sets.find(other) == sets.find(v)) return;
        pairs.emplace_back(squared_distance(points[v], points[other]), edge_key(v, other));
      });
    }
    std::ranges::sort(pairs);
    for (const auto& [length, key] : pairs) {
      if (sets.unite(key_from(key), key_to(key))) draft.add(key_from(key), key_to(key));
    }
  }
  draft.instance.changes.edges_added = draft.edges.size() - before;
}

Size size_of_planar(const Parameters& parameters) {
  const double n = asked_nodes(parameters);
  return {.nodes = n, .edges = 3 * n, .scratch_per_node = kVoronoiBytesPerNode};
}

void build_planar(Draft& draft) {
  DisjointSets sets(draft.n);
  std::vector<std::uint64_t> kept;
  std::vector<std::uint64_t> spare;
  for (const Edge& edge : delaunay_edges(scatter_points(draft))) {
    (sets.unite(edge.from, edge.to) ? kept : spare).push_back(arc_key(edge.from, edge.to));
  }
  draft.random.shuffle(spare);
  const auto wanted =
      static_cast<std::size_t>(std::round(draft.parameters.real("degree") * draft.n / 2));
  for (; kept.size() < wanted && !spare.empty(); spare.pop_back()) kept.push_back(spare.back());
  merge_new_keys(kept, 0);
  add_keys(draft, kept);
}

// The largest number below 1, with this many binary digits, at which `holds` is still true.
double bisect_fraction(int digits, const std::function<bool(double)>& holds) {
  double found = 0;
  for (int bit = 1; bit <= digits; ++bit) {
    if (const double larger = found + std::ldexp(1.0, -bit); holds(larger)) found = larger;
  }
  return found;
}

// The chance that two random points of the unit square lie within `radius`; exact up to 1.
double chance_within(double radius) {
  if (radius > 1) return 1;
  return radius * radius * (std::numbers::pi - radius * (8.0 / 3 - radius / 2));
}

double geometric_radius(const Parameters& parameters) {
  if (parameters.has("radius")) return parameters.real("radius");
  const double chance = chance_for_degree(parameters);
  if (chance > chance_within(1)) return 1.5;
  return bisect_fraction(40, [&](double radius) { return chance_within(radius) <= chance; });
}

Size size_at_chance(const Parameters& parameters, double chance) {
  const double n = asked_nodes(parameters);
  return {.nodes = n,
          .edges = std::max(n, std::min(1.0, chance) * n * (n - 1) / 2),
          .scratch_per_node = kStripBytesPerNode};
}

Size size_of_geometric(const Parameters& parameters) {
  return size_at_chance(parameters, chance_within(geometric_radius(parameters)));
}

void build_geometric(Draft& draft) {
  const std::vector<Point>& points = scatter_points(draft);
  const double radius = geometric_radius(draft.parameters) * side_of_square(draft.n);
  const Strips strips(points, static_cast<NodeIndex>(radius) + 1);
  for (NodeIndex v = 0; v < draft.n; ++v) {
    strips.for_near(v, radius, points[v].x, [&](NodeIndex other) {
      if (other > v) draft.add(v, other);
    });
  }
  join_nearest_components(draft);
}

// The mean of exp(-d / (alpha sqrt 2)) over pairs in the unit square, by the midpoint rule. Here d
// is what their distance has beyond `reach`.
double mean_waxman_decay(double alpha, double reach = 0) {
  constexpr int kSteps = 64;
  const double width = std::min(1.0, 16 * alpha + reach) / kSteps;
  double sum = 0;
  for (int i = 0; i < kSteps; ++i) {
    for (int j = 0; j < kSteps; ++j) {
      const Point offset{(i + 0.5) * width, (j + 0.5) * width};
      const double distance = std::max(0.0, portable::distance(offset, {0, 0}) - reach);
      sum += 4 * (1 - offset.x) * (1 - offset.y) *
             portable::exp(-distance / (alpha * std::numbers::sqrt2));
    }
  }
  return sum * width * width;
}

// A beta above 1 joins all pairs within some reach. That reach is found by bisection.
double waxman_beta(const Parameters& parameters) {
  if (parameters.has("beta")) return parameters.real("beta");
  const double alpha = parameters.real("alpha");
  const double chance = chance_for_degree(parameters);
  if (const double beta = chance / mean_waxman_decay(alpha); beta <= 1) return beta;
  const double share_of_diagonal = bisect_fraction(14, [&](double share) {
    return mean_waxman_decay(alpha, share * std::numbers::sqrt2) <= chance;
  });
  return 1 / portable::exp(-share_of_diagonal / alpha);
}

// Revision 1 fell short of a degree that needs a beta above 1.
std::uint64_t waxman_revision(const Parameters& parameters) {
  if (parameters.has("beta")) return 1;
  const double most = mean_waxman_decay(parameters.real("alpha")) * (asked_nodes(parameters) - 1);
  return parameters.real("degree") > most ? 2 : 1;
}

Size size_of_waxman(const Parameters& parameters) {
  if (!parameters.has("beta")) return size_at_chance(parameters, chance_for_degree(parameters));
  return size_at_chance(parameters,
                        parameters.real("beta") * mean_waxman_decay(parameters.real("alpha")));
}

// Waxman, "Routing of multipoint connections": a pair at distance d is joined with probability
// beta exp(-d / (alpha L)), where L is the square's diagonal.
void build_waxman(Draft& draft) {
  const std::vector<Point>& points = scatter_points(draft);
  const double beta = waxman_beta(draft.parameters);
  const double scale =
      draft.parameters.real("alpha") * std::numbers::sqrt2 * side_of_square(draft.n);
  for_random_pairs(draft, beta, [&](NodeIndex u, NodeIndex v) {
    const double decay = portable::exp(-portable::distance(points[u], points[v]) / scale);
    if (draft.random.real() < std::max(1.0, beta) * decay) draft.add(u, v);
  });
  join_nearest_components(draft);
}

}  // namespace

std::vector<Family> geometric_graphs() {
  return {
      {.name = "geometric",
       .summary = "random points, joined when they lie within a radius",
       .parameters = {mean_degree_parameter("8"),
                      parameter_for_degree("radius",
                                           "the radius in a unit square, in place of degree", 1.5),
                      connect_parameter()},
       .size = size_of_geometric,
       .build = build_geometric,
       .has_coordinates = true},
      {.name = "waxman",
       .summary = "random points, joined with probability beta exp(-distance / (alpha diagonal))",
       .parameters = {mean_degree_parameter("6"),
                      real_parameter("alpha", "0.15",
                                     "the distance scale, as a fraction of the diagonal", 0.02,
                                     100),
                      parameter_for_degree("beta",
                                           "the probability at distance 0, in place of degree", 1),
                      connect_parameter()},
       .size = size_of_waxman,
       .build = build_waxman,
       .has_coordinates = true,
       .revision = waxman_revision},
      {"planar",
       "the Delaunay triangulation of random points, thinned at random",
       {real_parameter("degree", "4", "mean degree; 6 keeps the whole triangulation", 2, 6)},
       size_of_planar,
       build_planar,
       true},
  };
}

}  // namespace congest::detail::families
