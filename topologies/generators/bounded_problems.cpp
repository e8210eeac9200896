// Instances with node weights and child bounds. Each has a solution within its bounds.

#include <algorithm>
#include <cmath>
#include <numeric>

#include <congest/support/error.hpp>
#include <congest/support/words.hpp>
#include <congest/topologies/generators/sampling.hpp>
#include <congest/topologies/limits.hpp>

namespace congest::detail::families {
namespace {

WeightRange parse_child_bounds(std::string_view text) {
  const WeightRange range = parse_weight_range(text);
  if (range.low >= 1 && range.high <= static_cast<Weight>(kMostNodes)) return range;
  throw InputError("max_children cannot be " + shown(text), "give a count from 1, or such as 2..3");
}

double most_node_weight(const Parameters& parameters) {
  if (!parameters.has("node_weights")) return 0;
  return asked_nodes(parameters) *
         static_cast<double>(parameters.parsed<WeightRange>("node_weights").high);
}

template <class Number>
std::vector<Number> draw_for_each_node(Draft& draft, std::string_view parameter) {
  Random random(draft.random.next());  // Drawn in any case, so that nothing else changes.
  std::vector<Number> values;
  if (!draft.parameters.has(parameter)) return values;
  const auto range = draft.parameters.parsed<WeightRange>(parameter);
  values.resize(draft.n);
  for (Number& value : values) value = static_cast<Number>(random.between(range.low, range.high));
  return values;
}

void draw_node_attributes(Draft& draft) {
  draft.instance.node_weights = draw_for_each_node<Weight>(draft, "node_weights");
  draft.instance.child_bounds = draw_for_each_node<std::uint32_t>(draft, "max_children");
}

Size size_of_digraph(const Parameters& parameters) {
  const double n = asked_nodes(parameters);
  return {.nodes = n,
          .edges = std::round(n * asked_degree(parameters)),
          .fixed_weight = most_node_weight(parameters),
          .scratch_per_node = 24};
}

// The cycle through all nodes is also a solution with one child for each node, from any root.
void build_digraph(Draft& draft) {
  draft.direction = Direction::directed;
  add_random_cycle(draft);
  fill_with_random_edges(draft,
                         static_cast<std::uint64_t>(size_of_digraph(draft.parameters).edges));
  draw_node_attributes(draft);
}

Size size_of_group_tree(const Parameters& parameters) {
  require_nodes(parameters, parameters.integer("groups") + 1);
  const double n = asked_nodes(parameters);
  return {.nodes = n,
          .edges = n - 1,
          .fixed_weight = most_node_weight(parameters),
          .scratch_per_node = 64};
}

// Each group first gets a leaf of one subtree that respects the bounds. Groups share such a leaf
// only if there are too few. The other leaves are dealt out in turn.
void build_group_tree(Draft& draft) {
  Instance& instance = draft.instance;
  instance.root = 0;
  draw_node_attributes(draft);
  std::vector<NodeIndex> children(draft.n, 0);
  std::vector<bool> within_bounds(draft.n, true);
  for (NodeIndex v = 1; v < draft.n; ++v) {
    const NodeIndex parent = draft.random_node(v);
    draft.add(parent, v);
    within_bounds[v] = ++children[parent] <= instance.max_children(parent) && within_bounds[parent];
  }
  std::vector<NodeIndex> leaves;
  for (NodeIndex v = 1; v < draft.n; ++v) {
    if (children[v] == 0) leaves.push_back(v);
  }
  draft.random.shuffle(leaves);

  const NodeIndex count = draft.whole("groups");
  std::vector<NodeIndex> planted;
  std::vector<NodeIndex> others;
  for (const NodeIndex leaf : leaves) {
    (within_bounds[leaf] && planted.size() < count ? planted : others).push_back(leaf);
  }
  for (NodeIndex i = 0; i < count; ++i) instance.groups.push_back({planted[i % planted.size()]});
  const NodeIndex most = draft.parameters.has("group_size") ? draft.whole("group_size") : draft.n;
  for (std::size_t i = 0; i < others.size() && i / count + 1 < most; ++i) {
    instance.groups[i % count].push_back(others[i]);
  }
  for (auto& group : instance.groups) std::ranges::sort(group);
}

std::int64_t element_count(const Parameters& parameters) {
  return parameters.has("groups") ? parameters.integer("groups") : 2 * parameters.integer("n");
}

Size size_of_set_cover(const Parameters& parameters) {
  require_nodes(parameters, parameters.integer("group_size") + 1);
  const double n = asked_nodes(parameters);
  const auto bytes_per_group = static_cast<double>(48 + 4 * parameters.integer("group_size"));
  const double bytes = static_cast<double>(element_count(parameters)) * bytes_per_group;
  return {.nodes = n,
          .edges = n - 1,
          .fixed_weight = most_node_weight(parameters),
          .scratch_per_node = 32 + bytes / n};
}

// The leaves of a star are the sets, and each group lists the sets that hold one element. Its first
// member comes from a planted cover, which has no more sets than the centre may have children.
void build_set_cover(Draft& draft) {
  Instance& instance = draft.instance;
  instance.root = 0;
  draw_node_attributes(draft);
  std::vector<NodeIndex> sets(draft.n - 1);
  std::iota(sets.begin(), sets.end(), 1);
  for (const NodeIndex set : sets) draft.add(0, set);
  draft.random.shuffle(sets);
  const NodeIndex planted = std::min(instance.max_children(0), draft.n - 1);
  const NodeIndex members = draft.whole("group_size");
  std::vector<bool> is_member(draft.n);
  instance.groups.resize(static_cast<std::size_t>(element_count(draft.parameters)));
  for (std::vector<NodeIndex>& group : instance.groups) {
    while (group.size() < members) {
      const NodeIndex set = sets[draft.random_node(group.empty() ? planted : sets.size())];
      if (!is_member[set]) group.push_back(set);
      is_member[set] = true;
    }
    for (const NodeIndex set : group) is_member[set] = false;
    std::ranges::sort(group);
  }
}

}  // namespace

std::vector<Family> bounded_problems() {
  const ParameterSpec bounds{.name = "max_children",
                             .kind = ParameterKind::text,
                             .help = "each node's child bound, as 2 or a random range such as 1..3",
                             .read = parse_child_bounds};
  const ParameterSpec node_weights{.name = "node_weights",
                                   .kind = ParameterKind::text,
                                   .help = "node weights, as a random range such as 0..9",
                                   .read = parse_weight_range};
  return {
      {"digraph",
       "a strongly connected digraph: a random cycle through all nodes, and random arcs",
       {real_parameter("degree", "3", "mean out-degree", 1, kMostNodes), bounds, node_weights},
       size_of_digraph,
       build_digraph},
      {"group-tree",
       "a random tree from node 1, with groups of leaves",
       {count_parameter("groups", "4", "groups", 1),
        count_parameter("group_size", "", "the most leaves in a group (default: all are used)", 1),
        bounds, node_weights},
       size_of_group_tree,
       build_group_tree},
      {"set-cover",
       "random set cover as a group tree: a star of sets, and a group for each element",
       {count_parameter("groups", "", "elements (default: 2n)", 1),
        count_parameter("group_size", "3", "the sets that hold each element", 1), bounds,
        node_weights},
       size_of_set_cover,
       build_set_cover},
  };
}

}  // namespace congest::detail::families
