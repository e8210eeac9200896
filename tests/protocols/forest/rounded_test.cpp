#include <array>

#include <congest/experiments/runs/judging/ratio.hpp>
#include "tests/protocols/forest/instances.hpp"
#include "tests/protocols/forest/sequential_moats.hpp"

namespace congest::testing {
namespace {

double draw_epsilon() { return std::array{0.5, 2.0, 0.0625}.at(draw(0, 2)); }

Run run_rounded(const Instance& instance, double epsilon) {
  Settings settings = draw_settings();
  settings.emplace_back("epsilon", std::to_string(epsilon));
  return run("forest-rounded", instance, settings);
}

}  // namespace

TEST_CASE("rounded moats are within 2 + epsilon of the best forest") {
  for_all(300, [] {
    const Instance instance = draw_forest_instance(10, 4);
    const double epsilon = draw_epsilon();
    const Weight optimum = brute_force_forest(instance);
    const Weight cost = run_rounded(instance, epsilon).cost;
    PROPERTY(optimum <= cost);
    PROPERTY(static_cast<double>(cost) <= (2 + epsilon) * static_cast<double>(optimum));
  });
}

TEST_CASE("without ties, rounded moats give the same forest as sequential moat growing") {
  MetricValues all;
  for_all(200, [&] {
    const Instance instance = without_ties(draw_crowded_instance(90));
    const double epsilon = draw_epsilon();
    const Run rounded = run_rounded(instance, epsilon);
    PROPERTY(rounded.edges == grow_moats(instance, epsilon).edges);
    for (const auto& [name, value] : rounded.metrics) all[name] += value;
  });
  for (const char* path : {"wakings", "local_merges", "pipelined_merges"}) CHECK(all[path] > 50);
}

TEST_CASE("with ties, rounded moats grow like sequential ones and keep no needless edge") {
  for_all(250, [] {
    const Instance instance = draw_crowded_instance(90);
    const double epsilon = draw_epsilon();
    const Run rounded = run_rounded(instance, epsilon);
    const SequentialMoats sequential = grow_moats(instance, epsilon);
    PROPERTY(rounded.metrics.at("checkpoints") == sequential.checkpoints);
    PROPERTY(rounded.metrics.at("wakings") == sequential.wakings);
    PROPERTY(rounded.metrics.at("local_merges") + rounded.metrics.at("pipelined_merges") ==
             sequential.merges);
    PROPERTY(rounded.cost <= sequential.twice_the_growth);
    PROPERTY(rounded.edges == needed_edges(instance, rounded.edges));
  });
}

TEST_CASE("a finished moat keeps growing until the next checkpoint") {
  // The moats of 0 and 1 meet at radius 9. When checkpoints double, they keep growing to radius 16,
  // and the moats of 2 and 3 touch them at 20 or 21. Otherwise 2 and 3 would meet first, at 22.
  const Instance instance{.graph = Graph(4, {{0, 1, 18}, {0, 2, 36}, {1, 3, 37}, {2, 3, 44}}),
                          .pairs = {{0, 1}, {2, 3}}};
  CHECK(run("forest-moat", instance).cost == 18 + 44);
  CHECK(run("forest-rounded", instance, {{"epsilon", "0.01"}}).cost == 18 + 44);
  CHECK(run("forest-rounded", instance, {{"epsilon", "2"}}).cost == 18 + 36 + 37);
}

TEST_CASE("a result's guarantee depends on its epsilon") {
  const Algorithm& rounded = bundled().protocol("forest-rounded");
  const Instance instance = generated("path:n=9");
  detail::experiments::Result result;
  result.instance = &instance;
  result.measures.emplace().parameters = options_for(rounded, {{"epsilon", "0.25"}}).parameters;
  detail::experiments::rate(rounded, result);
  CHECK(result.guarantee == 2.25);
}

TEST_CASE("with many terminals, few merges are left to the root") {
  for (const char* graph : {"gnm:n=1024,weights=1..1", "hub-path:n=1024"}) {
    CAPTURE(graph);
    const Run rounded = run("forest-rounded", generated(graph, "1024"));
    CHECK(rounded.metrics.at("pipelined_merges") < 256);
  }
}

}  // namespace congest::testing
