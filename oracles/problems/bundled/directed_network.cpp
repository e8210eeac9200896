// A cheap set of arcs and nodes in which each pair's source reaches its target.

#include <congest/oracles/common/forests.hpp>
#include <congest/oracles/problems/claim.hpp>
#include <congest/oracles/problems/preparation.hpp>
#include <congest/topologies/loading/reshape.hpp>

namespace congest::detail {
namespace {

void prepare_directed_network(Preparation& steps) {
  steps.refuse_groups();
  steps.require_pairs();
  drop_child_bounds(steps.instance, steps.notes);
  steps.make_digraph();
  steps.require_paths(steps.instance.pairs);
}

MetricValues verify_directed_network(const Instance& instance, const Answer& answer,
                                     const Parameters& /*parameters*/) {
  Claim(instance, answer.edges).require_paths(instance.pairs);
  return {};
}

// A single terminal forms no pair, but its weight still counts, as in a Steiner tree.
std::vector<NodeIndex> ends_of_pairs(const Instance& instance) {
  return instance.pairs.empty() ? instance.terminals : end_nodes(instance.pairs);
}

bool network_is_a_tree(const Instance& loaded) {
  return loaded.pairs.empty() && !loaded.graph.directed() && !has_node_weights(loaded);
}

// Without pairs, require_pairs() pairs the root with each terminal.
bool network_is_an_arborescence(const Instance& loaded) {
  return loaded.pairs.empty() && (loaded.graph.directed() || root_is_terminal(loaded));
}

bool is_network_instance(const Instance& loaded) {
  if (loaded.pairs.empty()) return asks_only_for_terminals(loaded);
  return loaded.groups.empty() && loaded.graph.directed();
}

}  // namespace

ProblemSpec directed_network_problem() {
  return {.name = "directed Steiner network",
          .verify = verify_directed_network,
          .oracles = {"dsn"},
          .directed = true,
          .rules = {.prepare = prepare_directed_network,
                    .paid_nodes = ends_of_pairs,
                    .special_cases = {{Problem::steiner_tree, network_is_a_tree},
                                      {Problem::directed_tree, network_is_an_arborescence}},
                    .is_own_problem = is_network_instance}};
}

}  // namespace congest::detail
