// These also run under ThreadSanitizer, for which they need only the engine and the protocols.

#include <mutex>
#include <set>

#include <congest/protocols/forest/forest.hpp>
#include <congest/protocols/gossip.hpp>
#include <congest/protocols/primitives/mst/mst.hpp>
#include <congest/protocols/steiner/steiner.hpp>
#include "tests/sim/fixtures.hpp"

namespace congest::testing {

// Enough for two threads to share rounds, which they do sooner under ThreadSanitizer.
#ifdef __SANITIZE_THREAD__
constexpr NodeIndex kSharedNodes = 2500;
#else
constexpr NodeIndex kSharedNodes = 14000;
#endif

TEST_CASE("threads do not change a run") {
  const Simulator chatter = make_simulator<Chatter>();
  for (const Instance& instance : {random_network(14000), star_of(22000)}) {
    const Outcome alone = chatter(instance, {});
    for (const unsigned threads : {2U, 3U, 7U})
      CHECK(chatter(instance, {.threads = threads}) == alone);
  }
}

TEST_CASE("nor do they change crowded broadcasts") {
  const Instance instance = random_network(kSharedNodes);
  CHECK(broadcaster(true)(instance, {.threads = 3}) == broadcaster(false)(instance, {}));
}

TEST_CASE("nor do they in the other models") {
  const Simulator chatter = make_simulator<Chatter>();
  const Instance instance = random_network(kSharedNodes);
  SimulationOptions faulty = with("loss", "0.1");
  faulty.declaration = {.synchrony = Synchrony::timeouts};
  for (const auto& [name, text] : {std::pair{"delay", "1..2"},
                                   {"crashes", "5%"},
                                   {"crash_rounds", "1..9"},
                                   {"loads", "true"}}) {
    faulty.parameters.parse(model_parameters(), name, text);
  }
  for (SimulationOptions options : {faulty, with("synchronizer", "alpha")}) {
    const Outcome alone = chatter(instance, options);
    options.threads = 2;
    CHECK(chatter(instance, options) == alone);
  }
}

TEST_CASE("threads report the violation that one thread meets first") {
  const Simulator vandal = scripted([](Node& node) {
    node.send_all(0, node.round() == 9 && node.id() % 2500 == 0 ? 1 << 30 : 1);
  });
  CHECK(
      failure_of(vandal, random_network(6000), {.threads = 3}).starts_with("node 2500 in round 9"));
}

TEST_CASE("threads are used in a long busy spell, and not while few nodes are awake") {
  const auto threads_used = [](NodeId awake) {
    std::mutex mutex;
    std::set<const detail::Worker*> workers;
    scripted([&](Node& node) {
      const std::scoped_lock lock(mutex);
      workers.insert(detail::Worker::current);
      // The first worker could do all that is shared, so a busy run goes on until another joins.
      const bool over = awake == 1 ? node.round() > 20 : workers.size() > 1;
      if (over || node.id() > awake) return node.halt();
      node.wake_at(node.round() + 1);
    })(path_of(5000), {.threads = 2, .deadline = Deadline::after(60)});
    return workers.size();
  };
  CHECK(threads_used(1) == 1);
  CHECK(threads_used(5000) == 2);
}

TEST_CASE("threads do not change the bundled protocols' runs") {
  Instance instance = random_network(2200);
  instance.terminals = {5, 700, 1400, 2100};
  instance.pairs = {{5, 2100}, {700, 1400}};
  SimulationOptions options;
  options.parameters.set("rounds", std::int64_t{12});
  options.parameters.set("refinements", std::int64_t{1});
  options.parameters.set("elect_root", true);
  for (const Simulator& simulator :
       {make_simulator<detail::Gossip>(), make_simulator(detail::asynchronous_ghs),
        make_simulator(detail::steiner_tree<elkin_mst>),
        make_simulator(detail::refined_steiner_tree), make_simulator(detail::moat_forest)}) {
    options.threads = 1;
    const Outcome alone = simulator(instance, options);
    options.threads = 2;
    CHECK(simulator(instance, options) == alone);
  }
}

}  // namespace congest::testing
