#include <congest/oracles/cover/component.hpp>

#include <algorithm>
#include <utility>

#include <congest/oracles/common/indices.hpp>

namespace congest::detail::cover {

// Bar-Yehuda and Even, "A linear-time approximation algorithm for the weighted vertex cover
// problem": each edge subtracts the same amount from the weights of both ends. The nodes that reach
// 0 form a cover.
Component::Component(Graph own_graph, std::vector<Weight> own_weights, Indices own_nodes)
    : graph(std::move(own_graph)), weights(std::move(own_weights)), nodes(std::move(own_nodes)) {
  std::vector<Weight> left = weights;
  for (const Edge& edge : graph.edges()) {
    const Weight price = std::min(left[edge.from], left[edge.to]);
    left[edge.from] -= price;
    left[edge.to] -= price;
    bound += price;
  }
  round(transformed(left, [](Weight rest) { return rest == 0 ? 1.0 : 0.0; }));
}

// The nodes outside a cover are independent. The first pass chooses them greedily, and later passes
// replace a node of the cover by its neighbours if they weigh less.
void Component::round(std::span<const double> point) {
  constexpr int kMostPasses = 8;
  Indices order = indices_below(graph.node_count());
  const auto preference = [&](NodeIndex v) {
    return std::pair(point[v],
                     static_cast<double>(graph.arcs(v).size()) / static_cast<double>(weights[v]));
  };
  std::ranges::stable_sort(order, {}, preference);
  std::vector<bool> chosen(order.size(), true);
  bool changed = true;
  for (int pass = 0; pass < kMostPasses && std::exchange(changed, false); ++pass) {
    for (const NodeIndex v : order) {
      if (!chosen[v]) continue;
      Weight outside = 0;
      for (const Arc arc : graph.arcs(v)) {
        if (!chosen[arc.neighbour]) outside += weights[arc.neighbour];
      }
      if (outside >= (pass == 0 ? 1 : weights[v])) continue;
      for (const Arc arc : graph.arcs(v)) chosen[arc.neighbour] = true;
      chosen[v] = false;
      changed = true;
    }
  }
  Weight sum = 0;
  for (const NodeIndex v : order) sum += chosen[v] ? weights[v] : 0;
  if (sum >= cost) return;
  cost = sum;
  in_cover = std::move(chosen);
}

}  // namespace congest::detail::cover
