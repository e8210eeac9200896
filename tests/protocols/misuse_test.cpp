// What protocols and blocks do with unexpected messages. They must end, with the right answer or an
// error. The sanitizers check for memory errors.

#include <array>
#include <functional>

#include <congest/experiments/runs/judging/judgement.hpp>
#include <congest/protocols/primitives/bfs.hpp>
#include <congest/protocols/primitives/mst/controlled_ghs.hpp>
#include <congest/protocols/primitives/mst/mst.hpp>
#include <congest/protocols/primitives/paths/least_elements.hpp>
#include <congest/protocols/primitives/paths/spf.hpp>
#include <congest/protocols/primitives/prune.hpp>
#include <congest/protocols/primitives/streams.hpp>
#include <congest/sim/simulator.hpp>
#include <congest/support/error.hpp>
#include "tests/protocols/running.hpp"

namespace congest::testing {
namespace {

Settings draw_faults(Round rounds) {
  const std::string all = "1.." + std::to_string(rounds + 2);
  Settings faults = draw_settings();
  const std::int64_t kinds = draw(1, 7);
  if ((kinds & 1) != 0) faults.emplace_back("loss", std::array{"0.003", "0.03", "0.2"}[draw(0, 2)]);
  if ((kinds & 2) != 0) faults.insert(faults.end(), {{"crashes", "1"}, {"crash_rounds", all}});
  if ((kinds & 4) != 0) {
    faults.insert(faults.end(),
                  {{"outages", "40%"}, {"outage_rounds", all}, {"outage_length", "2"}});
  }
  return faults;
}

struct Addressed {
  Address address;
  NodeId value;
};

constexpr int kBlockCount = 15;

// Runs one block, or two that belong together. Its result is the same whatever came before.
Task<Word> run_block(Node& node, const Tree& tree, std::int64_t block) {
  const NodeVector<NodeId> ids{node.id(), node.id() + 1, 3};
  NodeVector<Addressed> addressed;
  for (Address at = 0; at < node.network_size(); ++at) addressed.push_back({at, at + 1});
  Word sum = 0;
  const auto add = [&sum](NodeId id) {
    sum += id;
    return true;
  };
  const auto add_own = [&sum](const Addressed& item) { sum += item.value; };
  const auto add_theirs = [&sum](Port /*port*/, NodeId id) { sum += id; };
  if (block == 0) sum = (co_await build_bfs_tree(node)).depth;
  if (block == 1) co_await exchange(node, node.id(), add_theirs);
  if (block == 2) sum = co_await aggregate(node, tree, node.id(), std::ranges::max);
  if (block == 3) sum = co_await broadcast(node, tree, node.id());
  if (block == 4) co_await pipelined_upcast<KeepAll>(node, tree, ids, add);
  if (block == 4 || block == 5) co_await stream_down(node, tree, ids, Nothing{}, add);
  if (block == 6) co_await route_down(node, tree, addressed, Nothing{}, add_own);
  if (block == 7) sum = (co_await shortest_path_forest(node, tree, node.is_root())).label.distance;
  if (block == 8) sum = (co_await least_element_lists(node, tree, node.id())).size();
  if (block == 9) sum = (co_await prune(node, tree, tree.ports())).size();
  if (block < 10) co_return sum;
  Links links = co_await meet_neighbours(node);
  if (block == 10) sum = (co_await gkp_mst(node, tree, links)).size();
  if (block == 11) sum = (co_await pipeline_mst(node, tree, links)).size();
  if (block == 12) sum = (co_await elkin_mst(node, tree, links)).size();
  if (block == 13) sum = (co_await ghs_mst(node, tree, links)).size();
  if (block == 14) sum = (co_await controlled_ghs(node, links, 4)).id;
  co_return sum;
}

struct Step {
  std::int64_t block;
  Round delay = 0;
};
using Script = std::function<std::vector<Step>(NodeId)>;

Task<> follow_script(Node& node, std::vector<Step> steps) {
  const Tree tree = co_await build_bfs_tree(node);
  for (const Step step : steps) {
    for (Round left = step.delay; left != 0; --left) co_await node.next_round();
    const Word result = co_await run_block(node, tree, step.block);
    node.set_value(result);
  }
}

// Each node's result of its last block, or nothing if the run ended with a RunError.
std::optional<std::vector<std::optional<Word>>> results_of(const Instance& instance,
                                                           const Script& script) {
  SimulationOptions options;
  options.parameters.set("round_limit", std::int64_t{20'000});
  try {
    const auto task = [&](Node& node) { return follow_script(node, script(node.id())); };
    return make_simulator(task)(instance, options).values;
  } catch (const RunError&) {
    return std::nullopt;
  }
}

}  // namespace

TEST_CASE("with faults and no synchronizer, every protocol ends, and is right if none occurs") {
  for (const Algorithm& protocol : bundled().entries()) {
    if (!protocol.is_protocol()) continue;
    CAPTURE(protocol.name);
    int wrong = 0;
    for_all(protocol.name.starts_with("forest") ? 600 : 150, [&] {
      const Instance instance = posed_for(protocol, draw_instance(9));
      SimulationOptions plain = options_for(protocol, {});
      const Settings faults = draw_faults(protocol.simulate(instance, plain).rounds);
      SimulationOptions options = options_for(protocol, faults);
      options.seed = draw(1, 1'000'000);
      Outcome outcome = protocol.simulate(instance, options);
      const auto judgement =
          detail::experiments::judge(protocol, instance, outcome, options.parameters);
      const bool struck = outcome.faults->lost_messages != 0 || !outcome.faults->crashed.empty();
      PROPERTY(judgement.verified || (struck && !judgement.fault.empty()));
      PROPERTY(!judgement.verified || outcome.faults->unfinished.empty());
      wrong += judgement.verified ? 0 : 1;
    });
    // In clustering-mpx, a node that misses a wave joins another or starts its own.
    CHECK((wrong > 0 || protocol.name == "clustering-mpx"));
  }
}

TEST_CASE("a block gives the same result after any others, in any round") {
  for_all(300, [] {
    const Instance instance = draw_instance(12);
    std::vector<Step> steps(draw(1, 4));
    for (Step& step : steps) step = {draw(0, kBlockCount - 1), static_cast<Round>(draw(0, 2))};
    const auto alone =
        results_of(instance, [&](NodeId) { return std::vector<Step>{{steps.back().block}}; });
    PROPERTY(alone && results_of(instance, [&](NodeId) { return steps; }) == alone);
  });
}

TEST_CASE("a block that some nodes enter late gives the right result or an error") {
  for_all(1000, [] {
    const Instance instance = draw_instance(8);
    std::int64_t block = draw(0, 8);
    // A neighbour that is silent in an exchange may have left, which is allowed.
    if (block == 1) block = 9;
    std::vector<Round> delays(instance.graph.node_count() + 1);
    for (Round& delay : delays) delay = draw(0, 2) == 2 ? draw(1, 6) : 0;
    const auto late =
        results_of(instance, [&](NodeId id) { return std::vector<Step>{{block, delays[id]}}; });
    PROPERTY(!late ||
             late == results_of(instance, [&](NodeId) { return std::vector<Step>{{block}}; }));
  });
}

TEST_CASE("nodes that enter different blocks never crash or hang, and mostly get an error") {
  int errors = 0;
  for_all(2000, [&] {
    const Instance instance = draw_instance(7);
    std::array<std::vector<Step>, 2> scripts;
    for (auto& steps : scripts) {
      steps.resize(draw(1, 2));
      for (Step& step : steps) step = {draw(0, kBlockCount - 1), static_cast<Round>(draw(0, 1))};
    }
    const std::int64_t sides = draw(0, 255);
    errors += results_of(instance, [&](NodeId id) { return scripts[sides >> id & 1]; }) ? 0 : 1;
  });
  CHECK(errors > 500);
}

TEST_CASE("streamed items are not mistaken for routed ones, nor forest labels for lists") {
  const Instance path = generated("path:n=2", "2");
  for (const auto& pair : {std::array{5, 11}, std::array{5, 6}, std::array{7, 8}}) {
    CHECK(!results_of(path, [&](NodeId id) { return std::vector<Step>{{pair[id - 1]}}; }));
  }
}

TEST_CASE("a breadth-first tree has the same depths in whichever round it starts") {
  for_all(100, [] {
    const Instance instance = draw_instance(15);
    SimulationOptions options;
    options.parameters.set("elect_root", draw(0, 1) == 1);
    const auto depths = [&](Round start) {
      return make_simulator([start](Node& node) -> Task<> {
               co_await node.sleep_until(start);
               const Tree tree = co_await build_bfs_tree(node);
               node.set_value(tree.depth * 100 + tree.height);
             })(instance, options)
          .values;
    };
    PROPERTY(depths(draw(2, 1000)) == depths(1));
  });
}

}  // namespace congest::testing
