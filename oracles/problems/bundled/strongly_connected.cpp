// A cheap set of arcs and nodes in which every terminal reaches every other.

#include <congest/oracles/problems/claim.hpp>
#include <congest/oracles/problems/preparation.hpp>
#include <congest/topologies/loading/reshape.hpp>

namespace congest::detail {
namespace {

void prepare_strongly_connected(Preparation& steps) {
  const std::vector<NodeIndex>& terminals = steps.instance.terminals;
  steps.refuse_groups();
  steps.require_terminals();
  drop_child_bounds(steps.instance, steps.notes);
  steps.make_digraph();
  for (const Way way : {Way::along, Way::against})
    steps.require_paths(pairs_from(terminals[0], terminals), way);
}

MetricValues verify_strongly_connected(const Instance& instance, const Answer& answer,
                                       const Parameters& /*parameters*/) {
  if (instance.terminals.empty()) return {};
  const Claim claim(instance, answer.edges);
  const std::vector<Pair> pairs = pairs_from(instance.terminals[0], instance.terminals);
  for (const Way way : {Way::along, Way::against}) claim.require_paths(pairs, way);
  return {};
}

bool is_strongly_connected_instance(const Instance& loaded) {
  return asks_only_for_terminals(loaded) && loaded.graph.directed() && !loaded.root;
}

}  // namespace

ProblemSpec strongly_connected_problem() {
  return {.name = "strongly connected Steiner subgraph",
          .verify = verify_strongly_connected,
          .oracles = {"scss"},
          .directed = true,
          .rules = {.prepare = prepare_strongly_connected,
                    .paid_nodes = [](const Instance& instance) { return instance.terminals; },
                    .is_own_problem = is_strongly_connected_instance}};
}

}  // namespace congest::detail
