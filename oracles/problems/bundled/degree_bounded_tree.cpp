// A cheap arborescence from the root to the terminals, within each node's bound on its children.

#include <congest/oracles/problems/claim.hpp>
#include <congest/oracles/problems/preparation.hpp>

namespace congest::detail {
namespace {

void prepare_degree_bounded_tree(Preparation& steps) {
  steps.refuse_groups();
  steps.require_terminals();
  steps.make_digraph();
  steps.require_paths(pairs_from(steps.instance.root_or_default(), steps.instance.terminals));
}

std::vector<NodeIndex> root_and_terminals(const Instance& instance) {
  std::vector<NodeIndex> nodes = instance.terminals;
  nodes.push_back(instance.root_or_default());
  return nodes;
}

// A tree points away from the root if no arc enters the root, and no two arcs enter one node.
MetricValues verify_degree_bounded_tree(const Instance& instance, const Answer& answer,
                                        const Parameters& /*parameters*/) {
  const NodeIndex root = surviving_root(instance, answer);
  std::vector<bool> entered(instance.graph.node_count());
  for (const EdgeIndex e : answer.edges) {
    const NodeIndex head = instance.graph.edge(e).to;
    if (head == root) reject({.edges = {e}}, "arc {} enters the root", edge_label(instance, e));
    if (entered[head])
      reject({.nodes = {head}, .edges = {e}}, "node {} has two parents", instance.label(head));
    entered[head] = true;
  }
  Claim(instance, answer.edges).require_tree_on(root_and_terminals(instance));
  return {};
}

bool has_no_bounds(const Instance& loaded) { return !has_child_bounds(loaded); }

bool bounded_tree_is_a_tree(const Instance& loaded) {
  return has_no_bounds(loaded) && arborescence_is_a_tree(loaded);
}

bool is_arborescence_instance(const Instance& loaded) {
  if (is_plain_steiner_instance(loaded)) return root_is_terminal(loaded);
  return loaded.groups.empty() && loaded.pairs.empty();
}

}  // namespace

ProblemSpec degree_bounded_tree_problem() {
  return {.name = "degree-bounded directed Steiner tree",
          .verify = verify_degree_bounded_tree,
          .legend = {.group = "terminal's set", .link = "tree so far", .solution = "tree"},
          .oracles = {"dbdst-exact"},
          .directed = true,
          .rules = {.prepare = prepare_degree_bounded_tree,
                    .paid_nodes = root_and_terminals,
                    .bounds_children = true,
                    .special_cases = {{Problem::steiner_tree, bounded_tree_is_a_tree},
                                      {Problem::directed_tree, has_no_bounds}},
                    .is_own_problem = is_arborescence_instance}};
}

}  // namespace congest::detail
