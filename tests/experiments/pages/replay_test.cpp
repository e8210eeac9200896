#include <congest/experiments/pages/replay.hpp>

#include <doctest/doctest.h>

#include <cmath>

#include <congest/experiments/pages/replay/labels.hpp>
#include <congest/experiments/pages/replay/layout.hpp>
#include <congest/experiments/pages/replay/scene.hpp>
#include <congest/support/random.hpp>
#include <congest/support/words.hpp>
#include "tests/experiments/pages/fixtures.hpp"

namespace congest::detail::analysis::pages {
namespace {

Instance square_grid(NodeIndex side) {
  std::vector<Edge> edges;
  for (NodeIndex v = 0; v < side * side; ++v) {
    if (v % side > 0) edges.push_back({v - 1, v, 1});
    if (v >= side) edges.push_back({v - side, v, 1});
  }
  return {Graph(side * side, edges)};
}

std::vector<Point> places_of(const Instance& instance) {
  Notes notes;
  return lay_out(instance, notes).places;
}

TEST_CASE("a computed layout unfolds a grid and sets it straight") {
  const Instance grid = square_grid(6);
  const std::vector<Point> places = places_of(grid);
  for (const Edge& edge : grid.graph.edges()) {
    const double across = std::abs(places[edge.from].x - places[edge.to].x);
    const double up = std::abs(places[edge.from].y - places[edge.to].y);
    CHECK(std::abs(std::max(across, up) - 0.2) < 0.04);
    CHECK(std::min(across, up) < 0.04);
  }
  CHECK(places_of(square_grid(1)) == std::vector<Point>{{0, 0}});
}

TEST_CASE("coordinates are used without distortion") {
  Instance grid = square_grid(2);
  grid.coordinates = {{10, 5}, {18, 5}, {10, 7}, {14, 7}};
  CHECK(places_of(grid) == std::vector<Point>{{0, 0}, {1, 0}, {0, 0.25}, {0.5, 0.25}});
}

TEST_CASE("a node without coordinates stands near its neighbours, and the map stays") {
  Instance grid = square_grid(2);
  grid.coordinates = {{0, 0}, {8, 0}, {0, 8}, {NAN, NAN}};
  Notes notes;
  const Layout layout = lay_out(grid, notes);
  CHECK(layout.guessed == std::vector<NodeIndex>{3});
  CHECK((layout.places[1] == Point{1, 0} && layout.places[2] == Point{0, 1}));
  CHECK(std::hypot(layout.places[3].x - 0.5, layout.places[3].y - 0.5) < 0.05);
  grid.coordinates[1] = grid.coordinates[2] = {NAN, NAN};
  CHECK(lay_out(grid, notes).places == places_of(square_grid(2)));
  CHECK((holds(notes.at(0), "1 of 4 nodes") && holds(notes.at(1), "by hop distance")));
}

TEST_CASE("degrees are drawn true to scale, also across the date line") {
  for (const auto& [west, east] : {std::pair{-2.0, 2.0}, {178.0, -178.0}}) {
    Instance grid = square_grid(2);
    grid.coordinates = {{west, 58}, {east, 58}, {west, 62}, {east, 62}};
    grid.node_attributes["Latitude"] = {};
    CHECK(places_of(grid)[3].x == doctest::Approx(0.5));
    CHECK(places_of(grid)[3].y == 1);
  }
}

Instance scattered_digraph(Random& random) {
  std::vector<Edge> arcs;
  const Instance grid = square_grid(5);
  for (const Edge& edge : grid.graph.edges()) {
    arcs.push_back({edge.from, edge.to, random.between(1, 200)});
    if (random.below(3) == 0) arcs.push_back({edge.to, edge.from, random.between(1, 200)});
  }
  Instance instance{Graph(25, arcs, Direction::directed)};
  for (NodeIndex v = 0; v < 25; ++v) {
    instance.coordinates.push_back({v % 5 + 1.5 * random.real(), v / 5.0 + 1.5 * random.real()});
  }
  return instance;
}

// Looks at many points of each curve, and at every pair of labels.
TEST_CASE("labels keep clear of each other and of the nodes, and weights of other links") {
  Random random(7);
  for (const double scale : {260.0, 600.0, 3000.0}) {
    const Instance instance = scattered_digraph(random);
    const Algorithm protocol{.name = "scripted"};
    Notes notes;
    const Scene scene = make_scene({protocol, instance}, notes);
    const std::vector<SceneLabel>& labels = scene.labels.at("run");
    const LabelLayout layout =
        label_placer(scene, scene.shapes_at(0, "state"))(labels, {scale, 20, 8}, scene.bounds);
    std::vector<Rect> areas;
    for (const auto& [index, along, offset, align] : layout.placed) {
      const SceneLabel& label = labels[index];
      const bool is_weight = label.kind == SceneLabel::Kind::link;
      const Point anchor =
          is_weight ? scene.curve(label.place).at(along) : scene.places[label.place];
      const double half = text_width(label.text, 8) / 2;
      const Rect area =
          Rect::around({anchor.x + (offset.x + align * half) / scale, anchor.y + offset.y / scale},
                       {half / scale, 3 / scale});
      CHECK(std::ranges::none_of(areas, [&](const Rect& other) { return other.meets(area); }));
      CHECK(std::ranges::all_of(scene.places,
                                [&](Point p) { return area.distance_to(p) * scale > 3; }));
      areas.push_back(area);
      bool is_crossed = false;
      for (LinkArc arc = 0; is_weight && arc < scene.bends.size(); ++arc) {
        if (arc / 2 == label.place / 2) continue;
        for (int i = 0; i <= 60; ++i)
          is_crossed |= area.distance_to(scene.curve(arc).at(i / 60.0)) == 0;
      }
      CHECK_FALSE(is_crossed);
    }
    if (scale > 2000) CHECK(areas.size() + 3 >= labels.size());
  }
}

TEST_CASE("a link curves around a node in its way, and opposite arcs around each other") {
  Instance line{
      Graph(3, {{0, 1, 1}, {1, 2, 1}, {2, 1, 5}, {1, 0, 1}, {0, 2, 1}}, Direction::directed)};
  line.coordinates = {{0, 0}, {1, 0}, {2, 0}};
  const Algorithm protocol{.name = "scripted"};
  Notes notes;
  const Scene scene = make_scene({protocol, line}, notes);
  CHECK((scene.bends[0] == 0 && !scene.has_two_curves(0) && scene.has_two_curves(2)));
  CHECK(std::abs(scene.curve(4).at(0.5).y) > 0.04);
  CHECK(scene.bounds.distance_to(scene.curve(4).at(0.5)) == 0);
}

TEST_CASE("the nodes' cells leave no hole between the nodes") {
  Random random(3);
  std::vector<Point> places{{0, 0}, {0, 1}, {1, 0}, {1, 1}, {1, 1}};
  for (int i = 0; i < 20; ++i) places.push_back({random.real(), random.real()});
  const auto cells = voronoi_cells(places, 0.05);
  for (int i = 0; i < 300; ++i) {
    const Point p{random.real(), random.real()};
    const auto nearest = std::ranges::min_element(
        places, {}, [&](Point q) { return std::hypot(p.x - q.x, p.y - q.y); });
    const std::vector<Point>& cell = cells[nearest - places.begin()];
    bool is_inside = true;
    Point a = cell.back();
    for (const Point b : cell) {
      is_inside &= (b.x - a.x) * (p.y - a.y) - (b.y - a.y) * (p.x - a.x) > -1e-12;
      a = b;
    }
    CHECK(is_inside);
  }
}

TEST_CASE("the key lists the groups of the moment, unless they are too many") {
  const Instance grid = square_grid(4);
  const Algorithm protocol{.name = "scripted"};
  RecordedRun run{protocol, grid};
  for (NodeIndex v = 0; v < 16; ++v) run.recording.on_group(1, v, v);
  for (NodeIndex v = 0; v < 16; ++v) run.recording.on_group(3, v, v < 8 ? 10 : 9);
  Notes notes;
  const Scene scene = make_scene(run, notes);
  CHECK(scene.key_at(0, "state").empty());
  CHECK(names_of(scene.key_at(2, "state")) == Notes{"group, by colour"});
  CHECK(names_of(scene.key_at(3, "state")) == Notes{"group 9", "group 10"});
  CHECK(scene.key_at(3, "load").empty());
}

TEST_CASE("a moment holds the delayed messages, the loads and the crashes so far") {
  const Instance square = square_grid(2);
  const Algorithm protocol{.name = "scripted"};
  RecordedRun run{protocol, square};
  run.recording.on_message({1, 0, 1, "talk", 0, {}, 5});
  run.recording.on_message({2, 1, 0, "talk", 0, {}, 9, true});
  run.recording.on_message({2, 3, 0, "talk", 0, {}});
  run.recording.on_crash(4, 2);
  Notes notes;
  const Scene scene = make_scene(run, notes);
  const auto shapes = [&](Round round, std::string_view role) {
    std::vector<SceneShape> all = scene.shapes_at(round, role == "loads" ? "load" : "state");
    std::erase_if(all, [&](const SceneShape& shape) { return shape.layer->role != role; });
    return all;
  };
  CHECK(shapes(2, "messages").size() == 3);
  REQUIRE(shapes(4, "messages").size() == 1);
  CHECK(shapes(4, "messages")[0].travelled == doctest::Approx((3 + kRestingPlace) / 4));
  CHECK(shapes(5, "messages").empty());
  const std::vector<SceneShape> loads = shapes(4, "loads");
  CHECK((loads.size() == 2 && loads.at(0).look->name == "2 messages" &&
         loads.at(1).look->name == "1 message" && scene.links[loads[1].place / 2].first == 3));
  CHECK((shapes(4, "crashes").at(0).place == 2 && shapes(3, "crashes").empty()));
  CHECK(scene.remarks_at(1, "state").empty());
  CHECK(scene.remarks_at(2, "load") ==
        Notes{"Most loaded link: 1 – 2 (2).", "Lost messages: 2 → 1 (1)."});
}

TEST_CASE("a picture shows one round, the loads or the result, with its key") {
  const Results results;
  const Catalog catalog = Catalog::bundled();
  const Algorithm& protocol = catalog.protocol("mst-ghs");
  const auto picture = [&](Options options, const char* name = "p.svg") {
    Parameters showing;
    for (const auto& [key, text] : options) showing.parse(replay_options(), key, text);
    write_replay(protocol, square_grid(3), {Parameters(protocol.parameters)}, "grid",
                 results.folder / name, showing);
    return text_of(results.folder / name);
  };
  const std::string result = picture({{"size", "4x3in"}});
  for (const char* part : {"Verified.", ">minimum spanning tree<", R"(width="384" height="288")"}) {
    CHECK_MESSAGE(holds(result, part), part);
  }
  CHECK_FALSE(holds(result, "crispEdges"));
  CHECK(holds(picture({{"round", "4"}}), ">mst-ghs, round 4<"));
  CHECK(holds(picture({{"round", "4"}}), ">tree so far<"));
  CHECK(holds(picture({{"view", "load"}}), " messages<"));
  const std::string bare = picture({{"hide", "names, weights, title, key"}});
  CHECK(holds(picture({}), ">5<"));
  for (const char* part : {">5<", "Verified.", "spanning tree"}) CHECK_FALSE(holds(bare, part));
  CHECK(picture({}, "p.png").starts_with("\x89PNG"));
  CHECK(holds(message_of<InputError>([&] { picture({{"round", "9999"}}); }), "the run ends in"));
  CHECK(
      holds(message_of<InputError>([&] { picture({{"font", "serif"}}, "p.html"); }), "no effect"));
}

TEST_CASE("a replay past its limits is refused, and leaves no file") {
  const Results results;
  Algorithm chatter{.name = "chatter"};
  chatter.simulate = [](const Instance&, const SimulationOptions& options) {
    const std::vector<Word> words(kMostReplayWords + 1);
    options.observer->on_message({7, 0, 1, "talk", 0, words});
    return Outcome{};
  };
  const auto refusal = [&](NodeIndex side) {
    return message_of<LimitError>(
        [&] { write_replay(chatter, square_grid(side), {}, "", results.folder / "page.html"); });
  };
  CHECK(holds(refusal(45), "at most 2000 nodes"));
  CHECK(holds(refusal(2), "--set round_limit=6"));
  CHECK(is_empty(results.folder));
}

}  // namespace
}  // namespace congest::detail::analysis::pages
