#include <congest/protocols/primitives/together.hpp>

#include <functional>
#include <numeric>

#include <congest/protocols/primitives/bfs.hpp>
#include <congest/protocols/primitives/mst/mst.hpp>
#include <congest/protocols/primitives/paths/spf.hpp>
#include <congest/protocols/textbook/textbook.hpp>
#include <congest/sim/audit.hpp>
#include "tests/protocols/running.hpp"
#include "tests/sim/fixtures.hpp"
#include "tests/testing/shortest_paths.hpp"

namespace congest::testing {
namespace {

using KeyedTask = std::function<Task<>(Node&, Word)>;
using PlainTask = Task<> (*)(Node&);

Simulator all_running(const std::vector<Word>& keys, const KeyedTask& task,
                      const TogetherOptions& options = {}) {
  return make_simulator([=](Node& node) { return together(node, keys, task, options); });
}

template <class Object>
Task<> run_object(Node& node) {
  Object object;
  for (;;) {
    object.on_round(node);
    co_await node.next_wake();
  }
}

Task<> mark_mst(Node& node) {
  const Tree bfs = co_await build_bfs_tree(node);
  Links links = co_await meet_neighbours(node);
  const PortSet tree = co_await gkp_mst(node, bfs, links);
  node.mark(tree);
}

Task<> value_by_distance(Node& node) {
  const Tree bfs = co_await build_bfs_tree(node);
  const Region region = co_await shortest_path_forest(node, bfs, node.is_terminal());
  node.set_value(region.label.distance);
}

// Sends negative, real and forwarded words. What it hears depends on its key alone.
Task<Word> keyed_talk(Node& node, Word key) {
  Random random(detail::derive_seed(key, node.id()));
  Word heard = 0;
  while (node.round() < 12) {
    for (const Message message : node.inbox()) {
      heard = detail::derive_seed(heard + message.tag() + port_index(message.port()),
                                  message[0] + node.round() + (message.has_negative() ? 1 : 0));
    }
    const auto number = static_cast<std::int64_t>(random.below(40)) - 10;
    if (random.below(2) == 0) node.send_all(static_cast<Tag>(random.below(256)), number, key);
    const Round end = node.round() + 1 + random.below(3);
    if (random.below(5) == 0) {
      co_await node.doze_until(end);
    } else {
      co_await node.next_mail_or(end);
    }
  }
  co_return heard % 1000;
}

// The node's value is a hash of what the tasks of these keys have heard.
Task<> talk_together(Node& node, std::vector<Word> keys) {
  Task<std::map<Word, Word>> task = together(node, keys, keyed_talk);
  const std::map<Word, Word> heard = co_await task;
  Word sum = 0;
  for (const auto& [key, own] : heard) sum += (key + 1) * own;
  node.set_value(sum);
}

Simulator talkers(const std::vector<Word>& keys) {
  return make_simulator([keys](Node& node) { return talk_together(node, keys); });
}

Task<> talk_alone(Node& node, Word key) {
  const Word heard = co_await keyed_talk(node, key);
  node.set_value((key + 1) * heard);
}

// Bellman-Ford from one source. It needs no rounds, and never returns.
Task<> relax_from(Node& node, Word source) {
  Word distance = source == node.id() ? 0 : ~Word{0};
  for (bool improved = distance == 0;; co_await node.next_mail()) {
    for (const Message message : node.inbox()) {
      const Word offer = message[0] + node.weight(message.port());
      improved |= offer < distance;
      distance = std::min(distance, offer);
    }
    if (!std::exchange(improved, false)) continue;
    node.set_entry(static_cast<NodeId>(source), distance);
    node.send_all(detail::kBroadcast, distance);
  }
}

Task<> relax_from_terminals(Node& node, TogetherOptions options) {
  const Tree bfs = co_await build_bfs_tree(node);
  if (!options.rounds) options.tree = &bfs;
  const std::vector<NodeId> own(node.is_terminal() ? 1 : 0, node.id());
  Task<> task = together(node, own, relax_from, options);
  co_await task;
  node.report_min("first", node.round());
  node.report_max("last", node.round());
}

// Passes three numbered messages along a path, without a clock.
Task<> relay_three(Node& node, Word source) {
  const Port next{node.degree() - 1};
  for (Word number = 0; number < 3; ++number) {
    if (node.id() != 1) {
      co_await node.next_mail();
      if (node.inbox().front()[0] != number) node.fail("out of order");
    }
    if (node.id() != node.network_size()) node.send(next, 0, number);
    if (node.id() == 1) co_await node.free_links();
  }
  node.report_sum("done", source);
}

Task<> sum_beside_distance(Node& node) {
  const Tree bfs = co_await build_bfs_tree(node);
  const auto results = co_await side_by_side(
      node, [&](Node& at) { return aggregate(at, bfs, Word{1}, std::plus{}); },
      [&](Node& at) { return shortest_path_forest(at, bfs, at.is_terminal()); }, mark_mst);
  node.set_value(std::get<1>(results).label.distance);
  // It returns in one common round, so another block can follow.
  const Word agreeing = co_await aggregate(
      node, bfs, std::get<0>(results) == node.network_size() ? 1U : 0U, std::plus{});
  node.report_min("agreeing", agreeing);
}

Task<> send_words(Node& node, std::size_t words, int times) {
  for (int i = 0; i < times; ++i) node.send_all(0, std::vector<Word>(words));
  co_await node.next_round();
}

Task<> greet_once(Node& node, Word /*key*/) { return send_words(node, 0, 1); }

Task<> with_own_key(Node& node, TogetherOptions options) {
  const std::vector<NodeId> own{node.id()};
  Task<> task = together(node, own, greet_once, options);
  co_await task;
}

void check_failure(const Simulator& simulator, const char* part,
                   const SimulationOptions& options = {}) {
  const std::string failure = failure_of(simulator, path_of(2), options);
  CHECK_MESSAGE(failure.find(part) != std::string::npos, failure);
}

}  // namespace

TEST_CASE("a protocol gives the same outputs alone and inside tasks, and pays for the keys") {
  const std::vector<PlainTask> protocols{detail::luby_mis,
                                         detail::random_colouring,
                                         detail::all_pairs_hops,
                                         detail::sleeping_mis,
                                         detail::multi_bfs,
                                         run_object<Chatter>,
                                         mark_mst,
                                         value_by_distance};
  for_all(200, [&] {
    const Instance instance = draw_instance(24);
    const PlainTask protocol = protocols[draw(0, std::ssize(protocols) - 1)];
    const auto depth = static_cast<std::uint64_t>(draw(1, 2));
    const TogetherOptions stretched{.stretch = static_cast<Round>(draw(1, 3))};
    const KeyedTask inner = [protocol](Node& node, Word /*key*/) { return protocol(node); };
    const KeyedTask nested = [&](Node& node, Word /*key*/) { return together(node, {4}, inner); };

    const Outcome alone = make_simulator(protocol)(instance, {});
    const Outcome inside = all_running({9}, depth == 1 ? inner : nested, stretched)(
        instance, with("bandwidth", std::to_string(6 + depth)));
    PROPERTY(inside.values == alone.values && inside.edges == alone.edges);
    PROPERTY(inside.tables == alone.tables && inside.metrics == alone.metrics);
    PROPERTY(inside.messages == alone.messages);
    PROPERTY(inside.bits == alone.bits + depth * alone.messages * (alone.word_bits + 2));
    PROPERTY(inside.rounds == (alone.rounds + depth - 1) * *stretched.stretch + 1);
  });
}

TEST_CASE("tasks in lockstep do not disturb each other, in any model") {
  for_all(100, [] {
    const Instance instance = draw_instance(16);
    std::vector<Word> keys(draw(1, 6));
    std::iota(keys.rbegin(), keys.rend(), draw(0, 200));
    SimulationOptions options;
    const auto model = std::array{NetworkModel::congest, NetworkModel::broadcast,
                                  NetworkModel::clique}[draw(0, 2)];
    options.declaration = {.model = model};
    std::vector<std::optional<Word>> expected(instance.graph.node_count(), 0);
    for (const Word key : keys) {
      const Outcome alone =
          make_simulator([key](Node& node) { return talk_alone(node, key); })(instance, options);
      for (std::size_t v = 0; v < expected.size(); ++v) *expected[v] += *alone.values[v];
    }
    if (model == NetworkModel::congest && draw(0, 1) == 1) {
      options.parameters.parse(model_parameters(), "delay", "1..4");
      options.parameters.parse(model_parameters(), "loss", draw(0, 1) == 0 ? "0" : "0.1");
      options.parameters.parse(model_parameters(), "synchronizer",
                               draw(0, 1) == 0 ? "alpha" : "beta");
    }
    PROPERTY(talkers(keys)(instance, options).values == expected);
  });
}

TEST_CASE("tasks give the same run on any threads, and pass the audit") {
  const Instance large = random_network(8'000);
  CHECK(talkers({1, 2})(large, {.threads = 3}) == talkers({1, 2})(large, {}));
  CHECK(detail::audit(talkers({1, 2, 3}), random_network(10), {}).findings.empty());
}

TEST_CASE("an observer sees the key as the first word, in the node's own rounds") {
  struct Wire : Observer {
    std::vector<std::pair<Round, Word>> seen;
    void on_message(const Message& message) override {
      if (message.from == 0) seen.emplace_back(message.round, message.words[0]);
    }
  } wire;
  SimulationOptions options;
  options.observer = &wire;
  all_running({7, 3}, greet_once)(path_of(2), options);
  CHECK(wire.seen == std::vector<std::pair<Round, Word>>{{1, 3}, {2, 7}});
}

TEST_CASE("tasks that start at their first message find all distances under each synchrony") {
  for_all(150, [] {
    const Instance instance = draw_instance(20);
    const Round t = instance.terminals.size();
    const TogetherOptions options = std::array<TogetherOptions, 4>{{
        {.stretch = t},
        {.stretch = t, .rounds = instance.graph.node_count() + 1},
        {.synchrony = Synchrony::timeouts, .stretch = static_cast<Round>(draw(1, 4))},
        {.synchrony = Synchrony::none},
    }}[draw(0, 3)];
    const Outcome outcome = make_simulator(
        [options](Node& node) { return relax_from_terminals(node, options); })(instance, {});
    PROPERTY(outcome.metrics.at("first") == outcome.metrics.at("last"));
    for (const NodeIndex source : instance.terminals) {
      const auto distance = detail::shortest_paths(instance.graph, std::array{source}).distance;
      for (NodeIndex v = 0; v < distance.size(); ++v) {
        const OutputEntry entry{source, static_cast<double>(distance[v])};
        PROPERTY(outcome.tables[v].size() == t &&
                 std::ranges::count(outcome.tables[v], entry) == 1);
      }
    }
  });
}

TEST_CASE("plain queues run under bare delays, first in, first out") {
  const Simulator simulator = make_simulator([](Node& node) {
    const std::vector<Word> keys = node.id() == 1 ? std::vector<Word>{10, 20} : std::vector<Word>{};
    return together(node, keys, relay_three, {.synchrony = Synchrony::none, .count = 2});
  });
  for (const char* delay : {"1", "1..5"}) {
    SimulationOptions options = with("delay", delay);
    options.declaration = {.synchrony = Synchrony::none};
    const Outcome outcome = simulator(path_of(5), options);
    CHECK(outcome.metrics.at("done") == 5 * 30);
    CHECK(outcome.messages == 4 * 6);
    CHECK_FALSE(outcome.synchronous);
  }
}

TEST_CASE("different blocks run side by side") {
  for_all(60, [] {
    const Instance instance = draw_instance(24);
    const Outcome both = make_simulator(sum_beside_distance)(instance, with("bandwidth", "7"));
    PROPERTY(both.values == make_simulator(value_by_distance)(instance, {}).values);
    PROPERTY(both.edges == make_simulator(mark_mst)(instance, {}).edges);
    PROPERTY(both.metrics.at("agreeing") == instance.graph.node_count());
  });
}

TEST_CASE("a task is held to the model") {
  const auto sending = [](std::size_t words, int times) {
    return all_running({5},
                       [=](Node& node, Word /*key*/) { return send_words(node, words, times); });
  };
  CHECK(sending(5, 1)(path_of(2), {}).messages == 2);
  check_failure(sending(6, 1), "task 5 broke the model: it sent 6 words");
  check_failure(sending(6, 1), "the bandwidth is 5, since the task's key takes a word");
  check_failure(sending(0, 2), "a second message");
  check_failure(sending(0, 1), "needs a word for the key", with("bandwidth", "0"));
  check_failure(all_running({256}, greet_once), "it sent 256");
  check_failure(all_running({1}, greet_once, {.synchrony = Synchrony::none}), "read the round");
}

TEST_CASE("together refuses what would give a wrong result") {
  const auto own_keys = [](const TogetherOptions& options) {
    return make_simulator([options](Node& node) { return with_own_key(node, options); });
  };
  check_failure(all_running({1, 2, 3}, greet_once, {.stretch = 2}), "3 messages to carry");
  check_failure(all_running({1, 1}, greet_once), "the key 1 twice");
  check_failure(own_keys({}), "more tasks than the 1 that it expects");
  check_failure(own_keys({.count = 2}), "it sent before it waited");
  check_failure(own_keys({.count = 0}), "more keys than the option count");
  check_failure(own_keys({.rounds = 4}), "needs the option stretch");
  check_failure(own_keys({.count = 2, .rounds = 4}), "more than one of the options");
  check_failure(own_keys({.synchrony = Synchrony::none, .stretch = 2}), "takes no stretch");
  const KeyedTask silent = [](Node& node, Word /*key*/) { return send_words(node, 0, 0); };
  check_failure(make_simulator([&](Node& node) { return together(node, {node.id()}, silent); }),
                "entered together with other keys");
  check_failure(make_simulator([&](Node& node) {
                  return together(node, {1}, silent, {.stretch = node.id()});
                }),
                "entered together with another stretch");
  SimulationOptions timeouts;
  timeouts.declaration = {.synchrony = Synchrony::timeouts};
  check_failure(all_running({1}, greet_once), "would run in lockstep", timeouts);
}

}  // namespace congest::testing
