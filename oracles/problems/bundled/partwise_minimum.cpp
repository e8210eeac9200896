// The node input `part` divides the graph into connected parts. Each node's value is the least node
// input `value` in its part.

#include <algorithm>
#include <unordered_map>

#include <congest/oracles/problems/claim.hpp>
#include <congest/oracles/problems/preparation.hpp>
#include <congest/support/words.hpp>

namespace congest::detail {
namespace {

std::vector<double> numbers_of_nodes(const Instance& instance, const char* attribute) {
  return tabulated(instance.graph.node_count(),
                   [&](NodeIndex v) { return instance.node_number(attribute, v); });
}

// A breadth-first search from all terminals at once gives connected parts.
void make_parts_around_terminals(Preparation& steps) {
  Instance& instance = steps.instance;
  throw_if_set(instance.demand_fault);
  if (instance.terminals.empty()) {
    throw InputError("the graph has no node attribute 'part'",
                     "add it to the file, or give --terminals COUNT to make one part around each "
                     "terminal");
  }
  Attribute parts(instance.graph.node_count());
  std::vector<NodeIndex> queue = instance.terminals;
  for (std::size_t i = 0; i < queue.size(); ++i) parts[queue[i]] = static_cast<double>(i + 1);
  for (std::size_t i = 0; i < queue.size(); ++i) {
    for (const Arc arc : instance.graph.arcs(queue[i])) {
      if (parts[arc.neighbour] != AttributeValue{}) continue;
      parts[arc.neighbour] = parts[queue[i]];
      queue.push_back(arc.neighbour);
    }
  }
  instance.node_attributes["part"] = std::move(parts);
  steps.notes.emplace_back(
      "there is no node attribute 'part', so each node is in the part of its nearest terminal");
}

void require_connected_parts(const Instance& instance) {
  const std::vector<double> part = numbers_of_nodes(instance, "part");
  DisjointSets pieces(instance.graph.node_count());
  for (const Edge& edge : instance.graph.edges()) {
    if (part[edge.from] == part[edge.to]) pieces.unite(edge.from, edge.to);
  }
  std::unordered_map<double, NodeIndex> first_of_part;
  for (NodeIndex v = 0; v < part.size(); ++v) {
    const NodeIndex first = first_of_part.try_emplace(part[v], v).first->second;
    if (pieces.find(first) == pieces.find(v)) continue;
    throw InputError(
        fmt::format("the part {} is disconnected: no path within it joins {} and {}", part[v],
                    shown(instance.label(first)), shown(instance.label(v))),
        "give each connected piece its own number, or leave out 'part' and give --terminals COUNT");
  }
}

void prepare_parts(Preparation& steps) {
  steps.symmetrize();
  steps.require_connected();
  if (!steps.instance.node_attributes.contains("part")) make_parts_around_terminals(steps);
  require_connected_parts(steps.instance);
}

MetricValues verify_partwise_minimum(const Instance& instance, const Answer& answer,
                                     const Parameters& /*parameters*/) {
  const std::vector<double> part = numbers_of_nodes(instance, "part");
  const std::vector<double> value = numbers_of_nodes(instance, "value");
  std::unordered_map<double, double> least;
  for (NodeIndex v = 0; v < part.size(); ++v) {
    double& of_part = least.try_emplace(part[v], value[v]).first->second;
    of_part = std::min(of_part, value[v]);
  }
  for (NodeIndex v = 0; v < part.size(); ++v) {
    const std::optional<double> given = answer.number(v);
    if (given == least[part[v]]) continue;
    reject({.nodes = {v}}, "node {} gave {}, but the least value in its part is {}",
           instance.label(v), given ? fmt::to_string(*given) : "no value", least[part[v]]);
  }
  return {{"parts", static_cast<double>(least.size())}};
}

}  // namespace

ProblemSpec partwise_minimum_problem() {
  return {.name = "part-wise minimum",
          .verify = verify_partwise_minimum,
          .legend = {.group = "part", .value = "least value"},
          .uses_weights = false,
          .rules = {.prepare = prepare_parts,
                    .node_inputs = {"part", "value"},
                    .inputs_for_audit = "value=1..100"}};
}

}  // namespace congest::detail
