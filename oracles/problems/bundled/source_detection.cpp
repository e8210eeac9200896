// Each node's table has its nearest `sources` terminals within `hops` hops, and the hops to each.
// Ties go to the lower ID.

#include <congest/oracles/problems/claim.hpp>

namespace congest::detail {
namespace {

MetricValues verify_source_detection(const Instance& instance, const Answer& answer,
                                     const Parameters& parameters) {
  require_value_per_node(instance, answer);
  const NodeIndex n = instance.graph.node_count();
  require_hop_tables(instance, answer, marks_of(instance.terminals, n), parameters.integer("hops"),
                     parameters.integer("sources"));
  double entries = 0;
  for (NodeIndex v = 0; v < n; ++v) entries += static_cast<double>(answer.table(v).size());
  return {{"entries", entries}};
}

}  // namespace

ProblemSpec source_detection_problem() {
  return {.name = "source detection",
          .verify = verify_source_detection,
          .accepts_disconnected = true,
          .needs_terminals = true,
          .parameters = {{.name = "hops",
                          .fallback = "10",
                          .help = "h: the most hops from a node to a terminal that it lists"},
                         {.name = "sources",
                          .fallback = "3",
                          .help = "sigma: how many of the nearest terminals a node lists",
                          .minimum = 1}},
          .legend = {.group = "nearest source", .table = "hops to source"},
          .uses_weights = false};
}

}  // namespace congest::detail
