// The bundled protocols in the other models, and the error checks in the primitives.

#include <congest/experiments/runs/judging/judgement.hpp>
#include <congest/protocols/primitives/bfs.hpp>
#include <congest/protocols/primitives/quiet.hpp>
#include <congest/sim/simulator.hpp>
#include <congest/support/error.hpp>
#include "tests/protocols/running.hpp"

namespace congest::testing {
namespace {

// Node 1 sends its neighbours one item every `gap` rounds. Each node's value counts its items.
Task<> slow_queue(Node& node) {
  const Tree tree = co_await build_bfs_tree(node);
  const auto gap = static_cast<Round>(node.parameters().integer("gap"));
  Word left = node.id() == 1 ? 5 : 0;
  Word heard = 0;
  Round next = node.round();
  co_await until_quiet(node, tree, [&] {
    heard += std::ranges::count(node.inbox(), 1, &Message::tag);
    if (left == 0 || node.round() != next) return false;
    node.send_all(1);
    if (--left != 0) node.wake_at(next += gap);
    return true;
  });
  node.set_value(heard);
}

Task<> staggered_exchange(Node& node) {
  if (node.id() % 2 == 1) co_await node.next_round();
  co_await exchange(node, node.id(), [](Port, NodeId) {});
}

// Nodes leave one by one, and the others go on exchanging.
Task<> shrinking_exchange(Node& node) {
  for (NodeId left = node.id(); left != 0; --left)
    co_await exchange(node, left, [](Port, NodeId) {});
}

detail::experiments::Judgement judged(const Algorithm& protocol, const Instance& instance,
                                      const Settings& settings, std::uint64_t seed = 1) {
  const Instance posed = posed_for(protocol, instance);
  SimulationOptions options = options_for(protocol, settings);
  options.seed = seed;
  Outcome outcome = protocol.simulate(posed, options);
  return detail::experiments::judge(protocol, posed, outcome, options.parameters);
}

}  // namespace

TEST_CASE("until_quiet waits for a node's timer, however late it is") {
  for_all(40, [] {
    const Instance instance = draw_instance(20);
    SimulationOptions options;
    options.parameters.set("gap", draw(1, 40));
    const Outcome outcome = make_simulator(slow_queue)(instance, options);
    for (const Arc arc : instance.graph.arcs(0)) PROPERTY(outcome.values[arc.neighbour] == 5);
  });
}

TEST_CASE("entering an exchange late is an error, but leaving the exchanges is not") {
  const Instance instance = generated("path:n=6", "2");
  CHECK_THROWS_WITH_AS(make_simulator(staggered_exchange)(instance, {}),
                       doctest::Contains("entered exchange a round after"), RunError);
  CHECK(make_simulator(shrinking_exchange)(instance, {}).rounds == 7);
}

TEST_CASE("GHS finds the same tree under any delays, without a synchronizer") {
  for_all(150, [] {
    const Instance instance = draw_instance(40);
    const Run delayed = run("mst-ghs", instance, {{"delay", "1.." + std::to_string(draw(2, 50))}});
    PROPERTY(!delayed.synchronous && delayed.edges == run("mst-ghs", instance).edges);
  });
}

TEST_CASE("the clique's MST is that of GHS") {
  for_all(120, [] {
    const Instance instance = draw_instance(60);
    const Settings settings{{"ids", draw(0, 1) == 0 ? "file" : "shuffled"}};
    const Run spanning = run("mst-clique", instance, settings);
    PROPERTY(spanning.edges == run("mst-ghs", instance, settings).edges);
    PROPERTY(spanning.rounds <= 1 + 3 * 4);  // Sizes grow 1, 2, 6, 42, 1806.
  });
}

TEST_CASE("the clique's Steiner tree is within its ratio of the optimum") {
  for_all(150, [] {
    const Instance instance = draw_instance(11);
    const auto t = static_cast<Weight>(instance.terminals.size());
    const Run tree = run("steiner-clique", instance, draw_settings());
    PROPERTY(tree.cost * t <= 2 * (t - 1) * brute_force_steiner_tree(instance));
  });
}

TEST_CASE("every protocol runs unchanged under both synchronizers, also with loss") {
  const Instance instance = generated("gnm:n=12,degree=3,weights=1..9", "4");
  for (const Algorithm& protocol : bundled().entries()) {
    if (!protocol.is_protocol()) continue;
    CAPTURE(protocol.name);
    const Run plain = run(protocol.name, instance);
    for (const Settings& settings : {Settings{{"synchronizer", "alpha"}, {"delay", "1..3"}},
                                     Settings{{"synchronizer", "beta"}, {"loss", "0.2"}}}) {
      const Run wrapped = run(protocol.name, instance, settings);
      CHECK(wrapped.synchronous->fingerprint == plain.fingerprint);
      CHECK(wrapped.synchronous->rounds == plain.rounds);
      CHECK(wrapped.edges == plain.edges);
    }
  }
}

TEST_CASE("faults that never happen change neither correctness nor any count") {
  const Instance instance = generated("gnm:n=14,degree=3,weights=1..9", "5");
  for (const Algorithm& protocol : bundled().entries()) {
    if (!protocol.is_protocol()) continue;
    CAPTURE(protocol.name);
    const Settings idle{{"loss", "0"}, {"crashes", "0"}, {"outages", "0"}};
    CHECK(judged(protocol, instance, idle).correct() == true);
    CHECK(run(protocol.name, instance, idle).phases == run(protocol.name, instance).phases);
  }
}

TEST_CASE("each round belongs to one phase, and each message to one round of the timeline") {
  for (const Algorithm& protocol : bundled().entries()) {
    if (!protocol.is_protocol()) continue;
    CAPTURE(protocol.name);
    for_all(10, [&] {
      Settings settings{{"timeline", "true"}};
      if (draw(0, 2) == 2) settings.emplace_back("delay", "1..3");
      const Run result = run(protocol.name, draw_instance(14), settings);
      Round rounds = 0;
      for (const PhaseCount& phase : result.phases) rounds += phase.own_rounds;
      std::uint64_t messages = 0;
      for (const auto& [round, sent] : *result.timeline) messages += sent;
      PROPERTY(rounds == result.rounds && messages == result.messages);
    });
  }
}

TEST_CASE("a tree is wrong if it uses a link that is permanently down") {
  const Algorithm& bfs = bundled().protocol("bfs");
  const Instance path = generated("path:n=3", "2");
  CHECK(judged(bfs, path, {{"outage_links", "1,2@7..900"}}).correct() == true);
  CHECK(judged(bfs, path, {{"outage_links", "1,2@7..1000000000000"}}).correct() == false);
}

TEST_CASE("an answer that a verifier rejects without a reason is wrong under faults too") {
  Algorithm gossip = bundled().protocol("gossip");
  gossip.verify = [](const Instance&, const Answer&) { throw WrongAnswer(""); };
  CHECK(judged(gossip, generated("path:n=3", "2"), {{"outage_links", "1,2@7..9"}}).correct() ==
        false);
}

TEST_CASE("an answer is judged on the surviving nodes") {
  const Algorithm& gossip = bundled().protocol("gossip");
  const Instance path = generated("path:n=5", "2");
  CHECK(judged(gossip, path, {{"crash_nodes", "3@1"}}).correct() == true);
  // The surviving nodes have heard the ID of a crashed node.
  CHECK(judged(gossip, path, {{"crash_nodes", "1@2"}}).fault ==
        "wrong answer: node 2 gave 1 instead of 2");
}

}  // namespace congest::testing
