#include <congest/oracles/forest/trees.hpp>

#include <algorithm>
#include <utility>

#include <congest/oracles/exact/portfolio.hpp>

namespace congest::detail::forest {

std::vector<NodeIndex> Trees::terminals_of(const GroupSet& set) const {
  return concatenated(bracket_.groups(), set);
}

const Trees::Tree& Trees::of(const GroupSet& set, Steps steps) {
  const Graph& graph = bracket_.graph();
  Tree& tree = known_[set];
  if (tree.optimal || (!tree.edges.empty() && tree.granted > steps / 2)) return tree;
  budget_.spend(20 * Steps{graph.edge_count()});
  exact::TreeResult found = exact::solve_tree(graph, terminals_of(set), steps, budget_);
  if (tree.edges.empty()) lease_.take(200 + sizeof(EdgeIndex) * (set.size() + found.edges.size()));
  if (tree.edges.empty() || weight_of(graph, found.edges) < weight_of(graph, tree.edges)) {
    tree.edges = std::move(found.edges);
  }
  tree.lower = std::max(tree.lower, found.lower);
  tree.optimal = tree.lower >= weight_of(graph, tree.edges);
  tree.out_of_memory = found.stopped_by == StopReason::memory_limit;
  tree.granted = steps;
  return tree;
}

}  // namespace congest::detail::forest
