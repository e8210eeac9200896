// Removes leaves and nodes of weight 0, and solves each component of the rest by itself.

#include <congest/oracles/cover/cover_exact.hpp>

#include <algorithm>
#include <ranges>
#include <utility>

#include <congest/oracles/common/indices.hpp>
#include <congest/oracles/cover/component.hpp>

namespace congest::detail::cover {
namespace {

// A node of weight 0 joins the cover. At a leaf, the smaller weight of the edge's two ends is
// subtracted from both. The leaf later joins the cover exactly if its neighbour does not.
struct Reduction {
  explicit Reduction(const Instance& instance)
      : weights(instance.node_weights), removed(weights.size()), in_cover(weights.size()) {
    const Graph& graph = instance.graph;
    Indices queue = indices_below(graph.node_count());
    auto degree = transformed(queue, [&](NodeIndex v) { return graph.arcs(v).size(); });
    for (std::size_t i = 0; i < queue.size(); ++i) {
      const NodeIndex v = queue[i];
      if (removed[v] || (weights[v] != 0 && degree[v] > 1)) continue;
      removed[v] = true;
      in_cover[v] = weights[v] == 0 && !graph.arcs(v).empty();
      for (const Arc arc : graph.arcs(v)) {
        if (removed[arc.neighbour]) continue;
        --degree[arc.neighbour];
        queue.push_back(arc.neighbour);
        if (in_cover[v]) continue;
        const Weight price = std::min(weights[v], weights[arc.neighbour]);
        weights[arc.neighbour] -= price;
        paid += price;
        leaves.emplace_back(v, arc.neighbour);
      }
    }
  }

  std::vector<Weight> weights;
  std::vector<bool> removed;
  std::vector<bool> in_cover;
  std::vector<std::pair<NodeIndex, NodeIndex>> leaves;  // With their neighbours.
  Weight paid = 0;
};

// Small components come first, so that a hard component cannot use up the time of easy ones.
std::vector<Component> components_left(const Graph& graph, const Reduction& reduction) {
  std::vector<Component> found;
  Indices place(graph.node_count(), kNone);
  for (NodeIndex first = 0; first < place.size(); ++first) {
    if (reduction.removed[first] || place[first] != kNone) continue;
    Indices nodes{first};
    std::vector<Weight> weights;
    std::vector<Edge> edges;
    place[first] = 0;
    for (NodeIndex i = 0; i < nodes.size(); ++i) {
      weights.push_back(reduction.weights[nodes[i]]);
      for (const Arc arc : graph.arcs(nodes[i])) {
        if (reduction.removed[arc.neighbour]) continue;
        if (place[arc.neighbour] == kNone) {
          place[arc.neighbour] = static_cast<NodeIndex>(nodes.size());
          nodes.push_back(arc.neighbour);
        }
        if (i < place[arc.neighbour]) edges.push_back({i, place[arc.neighbour], 0});
      }
    }
    Graph own(static_cast<NodeIndex>(nodes.size()), std::move(edges));
    found.emplace_back(std::move(own), std::move(weights), std::move(nodes));
  }
  std::ranges::stable_sort(found, {}, [](const Component& one) { return one.nodes.size(); });
  return found;
}

}  // namespace

Solution solve_cover_exact(const Instance& instance, const SolverOptions& options) {
  Reduction reduction(instance);
  std::vector<Component> parts = components_left(instance.graph, reduction);
  Budget budget(options);
  Solution solution{.lower_bound = reduction.paid};
  try {
    // Every component gets its LP's bound before branching starts.
    for (const bool only_root : {parts.size() > 1, false}) {
      for (Component& part : parts) branch_and_cut(part, budget, only_root);
    }
  } catch (const LimitReached& limit) {
    note_stop(solution, limit.reason);
  }
  for (const Component& part : parts) {
    solution.lower_bound += part.bound;
    for (NodeIndex i = 0; i < part.nodes.size(); ++i)
      reduction.in_cover[part.nodes[i]] = part.in_cover[i];
  }
  for (const auto& [leaf, neighbour] : std::views::reverse(reduction.leaves)) {
    reduction.in_cover[leaf] = !reduction.in_cover[neighbour];
  }
  solution.values.assign(reduction.in_cover.begin(), reduction.in_cover.end());
  return solution;
}

}  // namespace congest::detail::cover
