// Delays, synchronizers, faults, broadcast and the clique, on protocols written for the test.

#include <map>
#include <set>

#include <congest/sim/audit.hpp>
#include "tests/sim/fixtures.hpp"

namespace congest::testing {
namespace {

using Assignments = std::vector<std::pair<std::string, std::string>>;

SimulationOptions under(const Assignments& assignments, Synchrony synchrony = Synchrony::rounds,
                        NetworkModel model = NetworkModel::congest) {
  SimulationOptions options{.declaration = {{.model = model, .synchrony = synchrony}}};
  for (const auto& [name, text] : assignments)
    options.parameters.parse(model_parameters(), name, text);
  return options;
}

struct WireLog : Observer {
  struct Sent {
    Round round;
    Round arrives;
    bool lost;
  };
  std::map<std::pair<NodeIndex, NodeIndex>, std::vector<Sent>> links;
  std::map<NodeIndex, Round> crashes;

  void on_message(const Message& message) override {
    links[{message.from, message.to}].push_back({message.round, message.arrives, message.lost});
  }
  void on_crash(Round round, NodeIndex node) override { crashes[node] = round; }
};

// Sends the round on every link in rounds 1 to 20, and reports what it hears.
void send_rounds(Node& node) {
  for (const Message message : node.inbox()) {
    node.report_sum("heard", 1);
    node.report_sum("waited", node.round() - message[0]);
  }
  if (node.round() <= 20) node.send_all(0, node.round(), 1, 2, 3);
  node.round() < 60 ? node.wake_at(node.round() + 1) : node.halt();
}

Assignments draw_disturbance() {
  Assignments drawn{{"synchronizer", draw(0, 1) == 0 ? "alpha" : "beta"}};
  drawn.emplace_back("delay", std::array{"1", "3", "1..7", "weight"}[draw(0, 3)]);
  if (draw(0, 1) == 1) drawn.emplace_back("loss", draw(0, 1) == 0 ? "0.1" : "0.5");
  if (draw(0, 2) == 2) drawn.insert(drawn.end(), {{"outages", "30%"}, {"outage_rounds", "5..900"}});
  return drawn;
}

}  // namespace

TEST_CASE("delayed messages arrive in order, in the round that the observer reports") {
  WireLog log;
  SimulationOptions options = under({{"delay", "2..9"}, {"loss", "0.2"}}, Synchrony::timeouts);
  options.observer = &log;
  const Outcome outcome = scripted(send_rounds)(random_network(30), options);
  std::set<Round> waits;
  double heard = 0;
  double waited = 0;
  for (const auto& [link, messages] : log.links) {
    Round last = 0;
    for (const auto& [round, arrives, lost] : messages) {
      if (lost) continue;
      CHECK(std::exchange(last, arrives) < arrives);
      waits.insert(arrives - round);
      heard += 1;
      waited += static_cast<double>(arrives - round);
    }
  }
  CHECK(waits == std::set<Round>{2, 3, 4, 5, 6, 7, 8, 9});
  CHECK(outcome.metrics == MetricValues{{"heard", heard}, {"waited", waited}});
  CHECK(outcome.faults->lost_messages == outcome.messages - static_cast<std::uint64_t>(heard));
  CHECK(heard / static_cast<double>(outcome.messages) == doctest::Approx(0.8).epsilon(0.05));
}

TEST_CASE("a link's delay can follow its weight or an attribute") {
  Instance instance{.graph = Graph(3, {{0, 1, 25}, {1, 2, 0}}), .weight_scale = 10};
  instance.edge_attributes["latency"] = {5.0, 1.5};
  const auto waited = [&](const char* delay) {
    return scripted(send_rounds)(instance, under({{"delay", delay}}, Synchrony::timeouts))
        .metrics.at("waited");
  };
  CHECK(waited("weight") == 40 * (3 + 1));
  CHECK(waited("latency") == 40 * (5 + 2));
  CHECK_THROWS_AS(waited("latncy"), InputError);
}

TEST_CASE("listed crashes and outages happen in their rounds") {
  WireLog log;
  SimulationOptions options = under({{"crash_nodes", "1@5; 4@100"}, {"outage_links", "3,2@4..6"}});
  options.observer = &log;
  const Outcome outcome = scripted(send_rounds)(path_of(4), options);
  CHECK(log.crashes == std::map<NodeIndex, Round>{{0, 5}});
  CHECK(log.links[{0, 1}].size() == 4);
  CHECK(*outcome.faults == Outcome::Faults{6, {0}, ""});
  CHECK(outcome.metrics.at("heard") == 4 + 2 * 17 + 2 * 20);
  CHECK_THROWS_AS(scripted(send_rounds)(path_of(4), under({{"outage_links", "1,3"}})), InputError);
  CHECK_THROWS_AS(scripted(send_rounds)(path_of(4), under({{"crashes", "5"}})), InputError);
  CHECK_THROWS_AS(scripted(send_rounds)(path_of(4), under({{"crash_rounds", "5"}})), InputError);
  CHECK_THROWS_WITH_AS(
      scripted(send_rounds)(path_of(4), under({{"crash_nodes", "3@2"}, {"crash_rounds", "5"}})),
      doctest::Contains("has its own rounds"), InputError);
  CHECK_THROWS_WITH_AS(
      scripted(send_rounds)(path_of(4), under({{"outage_links", "1,2@2"}, {"outage_rounds", "5"}})),
      doctest::Contains("has its own rounds"), InputError);
}

TEST_CASE("with a synchronizer, a protocol runs as it does synchronously, on any links") {
  for_all(60, [] {
    Instance instance = draw_instance(14);
    std::vector<Edge> edges = instance.graph.edges();
    for (Edge& edge : edges) edge.weight %= 5;
    if (!edges.empty() && draw(0, 2) == 2) edges.erase(edges.begin());
    instance.graph = Graph(instance.graph.node_count(), edges);
    const Outcome plain = make_simulator<Chatter>()(instance, {});
    const Outcome wrapped = make_simulator<Chatter>()(instance, under(draw_disturbance()));
    const Outcome::Synchronous& own = *wrapped.synchronous;
    PROPERTY(own == Outcome::Synchronous{own.synchronizer, plain.rounds, plain.messages, plain.bits,
                                         plain.fingerprint, plain.phases, plain.max_message_words});
    PROPERTY(wrapped.values == plain.values && wrapped.messages >= plain.messages);
    PROPERTY(!wrapped.faults || wrapped.faults->unfinished.empty());
  });
}

TEST_CASE("alpha pays a message on each link in each pulse, and beta two on each tree link") {
  const Simulator sleeper =
      scripted([](Node& node) { node.round() == 1 ? node.wake_at(50) : node.halt(); });
  const Instance instance = random_network(20);
  const std::uint64_t m = instance.graph.edge_count();
  CHECK(sleeper(instance, under({{"synchronizer", "alpha"}})).messages == 2 * m * 50);
  CHECK(sleeper(instance, under({{"synchronizer", "beta"}})).messages == 2 * m + 2 * Word{19} * 50);
}

TEST_CASE("a run that cannot finish still ends, and with faults it returns an outcome") {
  const Simulator waiter = scripted([](Node& node) {
    if (node.round() == 1) node.send_all(0);
    if (node.inbox().size() == node.degree()) node.halt();
  });
  const Simulator nagger = scripted([](Node& node) {
    node.send_all(0);
    node.inbox().size() == node.degree() ? node.halt() : node.wake_at(node.round() + 1);
  });
  const Simulator trusting = scripted([](Node& node) {
    if (node.round() == 1) return node.send_all(0), node.wake_at(2);
    node.set_value(node.inbox().front().tag());
    node.halt();
  });
  const auto unfinished = [](const Simulator& simulator, const Assignments& assignments) {
    return simulator(path_of(3), under(assignments)).faults->unfinished;
  };
  CHECK(unfinished(waiter, {{"crash_nodes", "1"}})
            .ends_with(
                "node 1 crashed in round 1, phase 'main'; node 3 halted in round 2, phase 'main'"));
  CHECK(unfinished(nagger, {{"loss", "1"}, {"patience", "100"}})
            .starts_with("given up after round 1200"));
  CHECK_THROWS_AS(unfinished(nagger, {{"loss", "1"}}), LimitError);
  CHECK(unfinished(trusting, {{"loss", "1"}}).ends_with("empty inbox"));
  for (const char* name : {"alpha", "beta"}) {
    CHECK(unfinished(waiter, {{"crash_nodes", "2"}, {"loss", "0.3"}, {"synchronizer", name}}) !=
          "");
    const Simulator idle = scripted([](Node& /*node*/) {});
    CHECK(failure_of(idle, path_of(3), under({{"synchronizer", name}})).starts_with("deadlock"));
  }
  const Simulator broken = scripted([](Node& node) { node.send_all(0, 1, 2, 3, 4, 5, 6, 7); });
  CHECK_THROWS_AS(broken(path_of(3), under({{"loss", "0.1"}})), RunError);
}

TEST_CASE("the engine waits for a protocol that faults make slow") {
  // Node 1 repeats its message until it is answered: after a long timeout, or in every round.
  for (const Round timeout : {Round{1}, Round{1'000'000}}) {
    const Simulator repeater = scripted([timeout](Node& node) {
      if (!node.inbox().empty()) return node.send_all(0), node.halt();
      if (node.id() == 1) node.send_all(0), node.wake_at(node.round() + timeout + 1);
    });
    const Outcome outcome =
        repeater(path_of(2), under({{"outage_links", "1,2@1..1"}, {"loss", "0"}}));
    CHECK(outcome.faults->unfinished.empty());
    CHECK(outcome.rounds == timeout + 4);
  }
  const Simulator poller = scripted([](Node& node) {
    if (node.round() == 1) node.send_all(0);
    node.inbox().empty() && node.round() < 50'000 ? node.wake_at(node.round() + 1) : node.halt();
  });
  CHECK(poller(path_of(2), under({{"loss", "1"}})).faults->unfinished.empty());
}

TEST_CASE("the engine enforces the model and the synchrony that a protocol declares") {
  const auto failure = [](const std::function<void(Node&)>& act, const SimulationOptions& options) {
    return failure_of(scripted([&](Node& node) { act(node), node.halt(); }), path_of(3), options);
  };
  const SimulationOptions clockless = under({}, Synchrony::none);
  CHECK(failure([](Node& node) { (void)node.round(); }, clockless) != "no failure");
  CHECK(failure([](Node& node) { node.wake_at(9); }, clockless) != "no failure");
  CHECK(failure([](Node& node) { node.wake_when_links_free(); }, clockless) != "no failure");
  CHECK(failure([](Node& node) { node.send_all(0), node.wake_when_links_free(); }, clockless) ==
        "no failure");
  const SimulationOptions radio = under({}, Synchrony::rounds, NetworkModel::broadcast);
  CHECK(failure([](Node& node) { node.send_all(0); }, radio) == "no failure");
  CHECK(
      failure([](Node& node) { node.send(Port{0}, 0); }, radio).ends_with("allows only send_all"));

  const Simulator any = scripted([](Node& node) { node.halt(); });
  CHECK_THROWS_AS(any(path_of(3), under({{"model", "broadcast"}})), InputError);
  CHECK_THROWS_AS(
      any(path_of(3), under({{"model", "congest"}}, Synchrony::rounds, NetworkModel::clique)),
      InputError);
  CHECK_THROWS_AS(any(path_of(3), under({{"delay", "2"}, {"synchronizer", "none"}})), InputError);
}

TEST_CASE("in the clique every pair has a link, and only the input's edges have weights") {
  const SimulationOptions options =
      under({{"ids", "shuffled"}}, Synchrony::rounds, NetworkModel::clique);
  const Outcome outcome = scripted([](Node& node) {
    if (node.round() == 1) {
      for (NodeId id = 1; id <= node.network_size(); ++id) {
        if (id != node.id()) node.send(node.port_to(id), 0, node.id(), id);
      }
      return;
    }
    for (const Message message : node.inbox()) {
      if (message[0] == node.neighbour_id(message.port()) && message[1] == node.id())
        node.report_sum("right", 1);
      if (node.has_edge(message.port())) node.mark(message.port());
    }
    node.halt();
  })(path_of(7), options);
  CHECK(outcome.metrics.at("right") == 42);
  CHECK(outcome.edges.size() == 6);
  const Simulator nosy = scripted([](Node& node) {
    for (const Port port : node.ports()) (void)node.weight(port);
  });
  CHECK(failure_of(nosy, path_of(3), options).ends_with("check has_edge first"));
}

TEST_CASE("audits work in every model, and find a static variable that outlives its run") {
  for (const Assignments& assignments :
       std::vector<Assignments>{{{"delay", "1..3"}},
                                {{"synchronizer", "beta"}, {"loss", "0.2"}},
                                {{"loss", "0.3"}, {"crashes", "2"}, {"crash_rounds", "2..9"}}}) {
    CHECK(detail::audit(make_simulator<Chatter>(), random_network(6), under(assignments))
              .findings.empty());
  }
  const Simulator cached = scripted([](Node& node) {
    static const std::uint32_t first_size = node.network_size();
    node.set_value(first_size);
    node.halt();
  });
  CHECK(detail::audit(cached, path_of(4), {}).findings.size() == 1);
  CHECK(detail::audit(cached, path_of(4), under({{"delay", "1..3"}})).findings.size() == 1);
}

}  // namespace congest::testing
