// Improves Saikia and Karmakar's tree with its own building blocks. An attempt rebuilds the tree
// with its branching nodes as extra sources, then takes the MST of the links among the new tree's
// nodes. The new tree is kept only if it is cheaper, so the approximation ratio still holds.
//
// More sources do not lengthen shortest paths, but the paths that an attempt must prune can have
// far more than S links. So each pruning gets as many rounds as the first tree took, and an attempt
// that leaves a non-terminal leaf is dropped. This preserves the bound on rounds.

#include <congest/protocols/steiner/steps.hpp>

#include <congest/protocols/steiner/steiner.hpp>

namespace congest::detail {
namespace {

struct Appraisal {
  Word twice_the_cost;
  bool needless_leaf;
};

Task<Appraisal> appraise(Node& node, const Tree& bfs, const PortSet& tree) {
  Appraisal own{0, tree.size() == 1 && !node.is_terminal()};
  for (const Port port : tree) own.twice_the_cost += node.weight(port);
  return aggregate(node, bfs, own, [](const Appraisal& a, const Appraisal& b) {
    return Appraisal{a.twice_the_cost + b.twice_the_cost, a.needless_leaf || b.needless_leaf};
  });
}

Task<PortSet> span_regions(Node& node, const Tree& bfs, bool is_source) {
  const Region region = co_await shortest_path_forest(node, bfs, is_source);
  Links links = co_await reweight(node, region);
  co_return co_await gkp_mst(node, bfs, links, chosen_fragment_size(node));
}

Task<PortSet> span_members(Node& node, const Tree& bfs, bool is_member) {
  Links links = co_await meet_members(node, is_member);
  co_return co_await gkp_mst(node, bfs, links, chosen_fragment_size(node));
}

void show_instead(const Node& node, const PortSet& old_tree, const PortSet& new_tree) {
  for (const Port port : old_tree) node.show_link(port, false);
  for (const Port port : new_tree) node.show_link(port);
}

Task<PortSet> attempt(Node& node, const Tree& bfs, const PortSet& best, Round patience,
                      const TreeMethod& method) {
  show_instead(node, best, {});
  PortSet tree = co_await method.span_sources(node, bfs, node.is_terminal() || best.size() >= 3);
  tree = co_await prune(node, bfs, std::move(tree), node.is_terminal(), node.round() + patience);
  show_instead(node, tree, {});
  tree = co_await method.span_members(node, bfs, !tree.empty());
  co_return co_await prune(node, bfs, std::move(tree), node.is_terminal(), node.round() + patience);
}

}  // namespace

Task<Links> meet_members(Node& node, bool is_member) {
  PortSet ports(node.ports(), [is_member](Port /*port*/) { return is_member; });
  Links links = co_await meet_on(node, std::move(ports));
  if (!is_member) std::ranges::fill(links, Link{});
  co_return links;
}

Task<PortSet> refine(Node& node, const Tree& bfs, PortSet best, const TreeMethod& method) {
  const Round patience = node.round();
  const Node::PhaseHold hold = node.hold_phase("refine");
  Appraisal least = co_await appraise(node, bfs, best);
  for (auto left = node.parameters().integer("refinements"); left > 0; --left) {
    PortSet tree = co_await attempt(node, bfs, best, patience, method);
    const Appraisal appraisal = co_await appraise(node, bfs, tree);
    // From the same tree, the next attempt would only repeat this one.
    if (appraisal.needless_leaf || appraisal.twice_the_cost >= least.twice_the_cost) {
      show_instead(node, tree, best);
      break;
    }
    best = std::move(tree);
    least = appraisal;
  }
  co_return best;
}

Task<PortSet> refined_steiner_tree(Node& node) {
  static constexpr TreeMethod kByGkp{span_regions, span_members};
  const Tree bfs = co_await build_bfs_tree(node);
  PortSet tree = co_await span_regions(node, bfs, node.is_terminal());
  tree = co_await prune(node, bfs, std::move(tree));
  co_return co_await refine(node, bfs, std::move(tree), kByGkp);
}

}  // namespace congest::detail
