#include <congest/oracles/degree/group_tree.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <string>
#include <utility>

#include <congest/oracles/common/lp.hpp>
#include <congest/support/error.hpp>

namespace congest::detail::degree {
namespace {

// Each node with the edge to its parent, breadth first from the root.
std::vector<Arc> hang_from_root(const Instance& instance) {
  const Graph& graph = instance.graph;
  std::vector<Arc> order{{instance.root_or_default(), kNoEdge}};
  for (std::size_t i = 0; i < order.size(); ++i) {
    const Arc own = order[i];
    for (const Arc& arc : graph.arcs(own.neighbour)) {
      if (arc.edge != own.edge) order.push_back(arc);
    }
  }
  return order;
}

std::vector<std::vector<std::uint32_t>> groups_of_nodes(const Instance& instance) {
  std::vector<std::vector<std::uint32_t>> groups(instance.graph.node_count());
  for (std::uint32_t g = 0; g < instance.groups.size(); ++g) {
    if (instance.groups[g].empty()) {
      throw InputError("group " + std::to_string(g + 1) + " has no node", "fill it or remove it");
    }
    for (const NodeIndex v : instance.groups[g]) {
      if (groups[v].empty() || groups[v].back() != g) groups[v].push_back(g);
    }
  }
  return groups;
}

// Each child's value is at most its parent's. Their sum is at most the bound times the parent's
// value.
void add_child_rows(const GroupTree& tree, NodeIndex v, LinearProgram& program) {
  std::vector<Term> counted;
  for (const NodeIndex child : tree.nodes[v].children) {
    program.rows.push_back(Row::at_most({{child, 1}, {v, -1}}, 0));
    if (!tree.nodes[child].is_added()) counted.push_back({child, 1});
  }
  if (counted.size() <= tree.nodes[v].bound) return;
  counted.push_back({v, -static_cast<std::int32_t>(tree.nodes[v].bound)});
  program.rows.push_back(Row::at_most(std::move(counted), 0));
}

// "A group's members under v sum to at most x(v)" can be tight only where two of its paths meet. A
// column for each such sum keeps the program linear in the groups' sizes, however deep the tree is.
void add_group_rows(const GroupTree& tree, LinearProgram& program, Budget& budget) {
  using Sums = std::map<std::uint32_t, std::vector<Term>>;  // By group.
  std::vector<Sums> below(tree.nodes.size());
  for (auto v = static_cast<NodeIndex>(tree.nodes.size()); v-- > 0;) {
    budget.spend();
    Sums& sums = below[v];
    if (tree.nodes[v].group != GroupTree::kNoGroup) sums[tree.nodes[v].group] = {{v, 1}};
    std::vector<std::uint32_t> meeting;
    for (const NodeIndex child : tree.nodes[v].children) {
      Sums smaller = std::move(below[child]);
      if (smaller.size() > sums.size()) smaller.swap(sums);
      for (const auto& [group, terms] : smaller) {
        std::vector<Term>& joined = sums[group];
        if (!joined.empty()) meeting.push_back(group);
        joined.insert(joined.end(), terms.begin(), terms.end());
      }
    }
    for (const std::uint32_t group : meeting) {
      std::vector<Term>& terms = sums[group];
      if (terms.size() == 1) continue;
      const Column sum = program.add_column(0);
      terms.push_back({sum, -1});
      program.rows.push_back(Row::exactly(std::exchange(terms, {{sum, 1}}), 0));
      program.rows.push_back(Row::at_most({{sum, 1}, {v, -1}}, 0));
    }
  }
  for (const auto& [group, terms] : below[0]) program.rows.push_back(Row::exactly(terms, 1));
}

}  // namespace

GroupTree::GroupTree(const Instance& instance)
    : group_count(static_cast<std::uint32_t>(instance.groups.size())) {
  const Graph& graph = instance.graph;
  const std::vector<Arc> order = hang_from_root(instance);
  const auto groups = groups_of_nodes(instance);
  std::vector<bool> above_member(graph.node_count());
  for (std::size_t i = order.size(); i-- > 1;) {
    const auto [v, edge] = order[i];
    if (above_member[v] || !groups[v].empty()) above_member[graph.edge(edge).other(v)] = true;
  }

  const auto append = [&](Node node) {
    const auto index = static_cast<NodeIndex>(nodes.size());
    if (node.parent != kNoNode) nodes[node.parent].children.push_back(index);
    nodes.push_back(std::move(node));
    return index;
  };
  std::vector<NodeIndex> place(graph.node_count());
  for (const auto& [v, edge] : order) {
    const bool is_root = edge == kNoEdge;
    if (!is_root && !above_member[v] && groups[v].empty()) continue;
    place[v] = append({.parent = is_root ? kNoNode : place[graph.edge(edge).other(v)],
                       .edge = edge,
                       .cost = instance.node_weight(v) + (is_root ? 0 : graph.weight(edge)),
                       .bound = instance.max_children(v)});
    if (!is_root && !above_member[v] && groups[v].size() == 1) {
      nodes.back().group = groups[v][0];
      continue;
    }
    for (const std::uint32_t group : groups[v]) append({.parent = place[v], .group = group});
  }
}

LinearProgram GroupTree::program(Budget& budget) const {
  LinearProgram program;
  for (const Node& node : nodes) {
    program.add_column(node.cost, node.parent == kNoNode ? Setting::one : Setting::free);
  }
  for (NodeIndex v = 0; v < nodes.size(); ++v) {
    budget.spend();
    add_child_rows(*this, v, program);
  }
  add_group_rows(*this, program, budget);
  return program;
}

std::vector<double> GroupTree::boosted_chances(std::span<const double> point) const {
  const std::size_t n = nodes.size();
  const auto levels = static_cast<unsigned>(std::bit_width(2 * n - 1));               // L
  const int most_boosts = std::max(0, static_cast<int>(std::bit_width(levels)) - 3);  // gamma
  std::vector<int> halvings(n);  // x is 2^-halvings, once rounded up.
  std::vector<int> drops(n);
  std::vector<double> chances(n);
  chances[0] = 1;
  for (NodeIndex v = 1; v < n; ++v) {
    const NodeIndex parent = nodes[v].parent;
    if (chances[parent] == 0 || point[v] < 0.5 / static_cast<double>(n)) continue;
    halvings[v] = halvings[parent];
    while (std::ldexp(point[v], halvings[v] + 1) <= 1 + kNoise) ++halvings[v];
    const int fall = halvings[v] - halvings[parent];
    drops[v] = drops[parent] + (fall > 0 ? 1 : 0);
    const int boost = std::min(drops[v], most_boosts) - std::min(drops[parent], most_boosts);
    chances[v] = std::ldexp(1, boost - fall);
  }
  return chances;
}

std::vector<NodeIndex> GroupTree::round(std::span<const double> chances, Random& random) const {
  std::vector<NodeIndex> kept{0};
  for (std::size_t next = 0; next < kept.size(); ++next) {
    for (const NodeIndex child : nodes[kept[next]].children) {
      if (random.real() < chances[child]) kept.push_back(child);
    }
  }
  return kept;
}

}  // namespace congest::detail::degree
