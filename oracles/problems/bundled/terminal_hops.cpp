// Each node's table has the hops to every terminal that it can reach.

#include <congest/oracles/problems/claim.hpp>

namespace congest::detail {
namespace {

MetricValues verify_terminal_hops(const Instance& instance, const Answer& answer,
                                  const Parameters& /*parameters*/) {
  require_hop_tables(instance, answer, marks_of(instance.terminals, instance.graph.node_count()));
  return {};
}

}  // namespace

ProblemSpec terminal_hops_problem() {
  return {.name = "hop distances to all terminals",
          .verify = verify_terminal_hops,
          .needs_terminals = true,
          .legend = {.group = "latest search", .table = "hops to terminal"},
          .uses_weights = false};
}

}  // namespace congest::detail
