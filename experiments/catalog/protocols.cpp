#include <congest/experiments/catalog/entries.hpp>
#include <congest/experiments/catalog/protocol_entries.hpp>
#include <congest/oracles/problems/claim.hpp>
#include <congest/protocols/gossip.hpp>
#include <congest/protocols/primitives/bfs.hpp>
#include <congest/protocols/primitives/mst/mst.hpp>
#include <congest/protocols/spanning_tree.hpp>
#include <congest/protocols/spf.hpp>
#include <congest/sim/simulator.hpp>

namespace congest::detail {
namespace {

// A protocol object as a task, for run_bundled. It is destroyed once the object halts.
template <class Object, class... Arguments>
Task<> stepping(Node& node, Arguments... arguments) {
  Object object(node, arguments...);
  for (;;) {
    object.on_round(node);
    co_await node.next_wake();
  }
}

Task<> bfs_as_task(Node& node) {
  return stepping<BfsProtocol>(node, node.parameters().is_on("elect_root"));
}

Outcome simulate_bfs(const Instance& instance, const SimulationOptions& options) {
  const bool electing = options.parameters.is_on("elect_root");
  const auto make = [electing](Node& node) { return BfsProtocol(node, electing); };
  return simulator_of(make, kTreeFootprint)(instance, options);
}

void add_basic_protocols(Catalog& catalog) {
  catalog.add({.name = "gossip",
               .summary = "every node sends the least ID so far on every link, in every round",
               .problem = Problem::gossip,
               .parameters = {{.name = "rounds", .fallback = "10", .help = "rounds of sending"}},
               .simulate = TaskSimulator{[](Node& node) { return stepping<Gossip>(node); },
                                         make_simulator<Gossip>()},
               .model = NetworkModel::broadcast,
               .least_bandwidth = 2});
  catalog.add({.name = "bfs",
               .summary = "breadth-first tree, whose height every node learns",
               .problem = Problem::bfs_tree,
               .parameters = {elect_root_parameter()},
               .simulate = TaskSimulator{bfs_as_task, simulate_bfs},
               .round_bound = order_of("D"),
               .message_bound = order_of("m"),
               .least_bandwidth = 2});
  catalog.add({.name = "leader",
               .summary = "leader election by competing waves of random rank",
               .paper = std::string("Kutten, Pandurangan, Peleg, Robinson and Trehan, \"On the "
                                    "complexity of universal leader election\"") +
                        kOwnMessageBound,
               .problem = Problem::leader,
               .simulate = make_simulator(elect_leader),
               .round_bound = order_of("D"),
               .message_bound = order_of("m log n"),
               .least_bandwidth = 4,
               .needs = {.ids = true, .n_bound = true}});
  catalog.add({.name = "spf",
               .summary = "shortest-path forest of the terminals, by Bellman-Ford",
               .paper = std::string(kSteinerPaper) + kOwnBounds,
               .problem = Problem::shortest_path_forest,
               .parameters = {elect_root_parameter()},
               .simulate = TaskSimulator{stepping<Spf>, make_simulator<Spf>(kTreeFootprint)},
               .round_bound = order_of("S"),
               .message_bound = order_of("S m"),
               .verify = require_distances_as_values,
               .least_bandwidth = 3,
               .needs = {.ids = true},
               .values_are_weights = true});
}

void add_mst_protocols(Catalog& catalog) {
  catalog.add({.name = "mst-gkp",
               .summary = "minimum spanning tree by Controlled GHS and a pipeline",
               .paper = std::string("Kutten and Peleg, \"Fast distributed construction of small "
                                    "k-dominating sets and applications\", after ") +
                        kGkpPaper + "; this implementation sends O(m log n) more messages",
               .problem = Problem::spanning_tree,
               .parameters = {fragment_size_parameter("sqrt(n)"), elect_root_parameter()},
               .simulate = make_simulator(spanning_tree<gkp_mst>, kMstFootprint),
               .round_bound = order_of("D + sqrt(n) log* n"),
               .message_bound = order_of("m + n^1.5"),
               .least_bandwidth = 6,
               .needs = {.ids = true, .n_bound = true}});
  catalog.add(
      {.name = "mst-elkin",
       .summary = "minimum spanning tree by Controlled GHS and Boruvka phases at the root",
       .paper = "Elkin, \"A simple deterministic distributed MST algorithm, with near-optimal time "
                "and message complexities\"",
       .problem = Problem::spanning_tree,
       .parameters = {fragment_size_parameter("max(sqrt(n), BFS height)"), elect_root_parameter()},
       .simulate = make_simulator(spanning_tree<elkin_mst>, kMstFootprint),
       .round_bound = order_of("(D + sqrt(n)) log n"),
       .message_bound = order_of("m log n + n log n log* n"),
       .least_bandwidth = 6,
       .needs = {.ids = true, .n_bound = true}});
  catalog.add({.name = "mst-ghs",
               .summary = "minimum spanning tree by merging fragments of any diameter",
               .paper = "Gallager, Humblet and Spira, \"A distributed algorithm for minimum-weight "
                        "spanning trees\"",
               .problem = Problem::spanning_tree,
               .simulate = make_simulator(asynchronous_ghs, kMstFootprint),
               .round_bound = order_of("n log n"),
               .message_bound = order_of("m + n log n"),
               .synchrony = Synchrony::none,
               .least_bandwidth = 3,
               .needs = {.ids = true}});
  catalog.add({.name = "mst-pipeline",
               .summary = "minimum spanning tree by pipelining all edges to the root",
               .paper = std::string(kGkpPaper) + kOwnBounds,
               .problem = Problem::spanning_tree,
               .parameters = {elect_root_parameter()},
               .simulate = make_simulator(spanning_tree<pipeline_alone>, kMstFootprint),
               .round_bound = order_of("n"),
               .message_bound = order_of("m + n^2"),
               .least_bandwidth = 6,
               .needs = {.ids = true}});
}

}  // namespace

void add_protocols(Catalog& catalog) {
  add_basic_protocols(catalog);
  add_mst_protocols(catalog);
}

}  // namespace congest::detail
