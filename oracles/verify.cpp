#include <congest/oracles/verify.hpp>

#include <algorithm>
#include <cmath>
#include <limits>

#include <congest/oracles/problems/claim.hpp>
#include <congest/support/words.hpp>
#include <congest/topologies/loading/reshape.hpp>

namespace congest::detail {
namespace {

// The answer must be a tree that contains the root.
double largest_violation(const Instance& instance, const Claim& claim) {
  double violation = 1;
  for (NodeIndex v = 0; v < instance.graph.node_count(); ++v) {
    const bool has_parent = claim.degree(v) != 0 && v != instance.root_or_default();
    const std::uint32_t children = claim.degree(v) - (has_parent ? 1 : 0);
    const std::uint32_t bound = instance.max_children(v);
    if (children <= bound) continue;
    if (bound == 0) return std::numeric_limits<double>::infinity();
    violation = std::max(violation, static_cast<double>(children) / bound);
  }
  return violation;
}

Weight weight_of_nodes(const Instance& instance, const Claim& claim,
                       const std::vector<NodeIndex>& always_paid) {
  const std::vector<bool> paid = marks_of(always_paid, instance.graph.node_count());
  Weight sum = 0;
  for (NodeIndex v = 0; v < paid.size(); ++v) {
    if (paid[v] || claim.degree(v) != 0) sum += instance.node_weight(v);
  }
  return sum;
}

Weight in_weight_units(double cost, const Instance& instance) {
  const auto scale = static_cast<double>(instance.weight_scale);
  const double whole = std::round(cost * scale);
  if (whole >= 0 && whole < 0x1p53 && std::abs(whole - cost * scale) <= 1e-9 * (1 + whole)) {
    return static_cast<Weight>(whole);
  }
  throw RunError(fmt::format(
      "the problem's cost is {}, but a cost must be a non-negative multiple of {}; scale it "
      "to whole numbers, or return it as a metric",
      cost, 1 / scale));
}

}  // namespace

Verdict verify(const AnyProblem& problem, const Instance& instance, const Answer& answer,
               const Parameters& parameters) {
  const Claim claim(instance, answer.edges);
  Verdict verdict;
  if (problem->verify) verdict.metrics = problem->verify(instance, answer, parameters);
  for (const auto& [name, value] : verdict.metrics) {
    if (is_metric_name(name)) continue;
    throw RunError(shown(name) + " is not a valid metric name; use only letters, digits and _");
  }
  const ProblemRules& rules = problem->rules;
  for (const EdgeIndex e : answer.edges) verdict.cost += instance.graph.weight(e);
  if (rules.paid_nodes)
    verdict.cost += weight_of_nodes(instance, claim, rules.paid_nodes(instance));
  if (problem->cost) verdict.cost = in_weight_units(problem->cost(instance, answer), instance);
  if (rules.bounds_children) verdict.degree_violation = largest_violation(instance, claim);
  for (NodeIndex v = 0; v < instance.graph.node_count(); ++v) {
    if (claim.degree(v) == 1) ++verdict.leaves;
  }
  return verdict;
}

Survivors::Survivors(const Instance& whole, const Answer& given, std::span<const NodeIndex> crashed,
                     std::span<const EdgeIndex> dead_links)
    : whole_(whole), threads_(given.threads), instance_(whole) {
  std::vector<bool> alive(whole.graph.node_count(), true);
  for (const NodeIndex v : crashed) alive[v] = false;
  std::vector<bool> is_up(whole.graph.edge_count(), true);
  for (const EdgeIndex e : dead_links) is_up[e] = false;
  keep_subgraph(instance_, alive, is_up);

  whole_nodes_ = marked_indices(alive);
  const auto of_survivors = [&](const auto& by_node) {
    return transformed(whole_nodes_, [&](NodeIndex v) { return by_node[v]; });
  };
  ids_ = of_survivors(given.ids);
  values_ = of_survivors(given.values);
  if (!given.reals.empty()) reals_ = of_survivors(given.reals);
  if (!given.tables.empty()) tables_ = of_survivors(given.tables);
  if (given.outputs != nullptr) {
    for (const auto& [name, values] : *given.outputs) outputs_[name] = of_survivors(values);
  }
  const Numbering renumbered(alive.size(), whole_nodes_);
  for (std::size_t i = 0; i < tables_.size(); ++i) {
    for (OutputEntry& entry : tables_[i]) {
      if (!alive[entry.node]) {
        reject({.nodes = {whole_nodes_[i], entry.node}}, "node {} lists {}, which has crashed",
               whole.label(whole_nodes_[i]), whole.label(entry.node));
      }
      entry.node = renumbered[entry.node];
    }
  }
  const Claim claim(whole, given.edges);
  for (EdgeIndex e = 0; e < whole.graph.edge_count(); ++e) {
    if (!alive[whole.graph.edge(e).from] || !alive[whole.graph.edge(e).to]) continue;
    if (claim.has(e) && !is_up[e])
      reject({.edges = {e}}, "edge {} is marked, but it is down", edge_label(whole, e));
    if (claim.has(e)) edges_.push_back(static_cast<EdgeIndex>(whole_edges_.size()));
    if (is_up[e]) whole_edges_.push_back(e);
  }
}

AtFault Survivors::in_whole(AtFault at_fault) const {
  return {looked_up(whole_nodes_, std::move(at_fault.nodes)),
          looked_up(whole_edges_, std::move(at_fault.edges))};
}

}  // namespace congest::detail
