#include <congest/oracles/planar/lifting.hpp>

#include <algorithm>
#include <utility>

namespace congest::detail::planar {

Edges expand(const Skeleton& skeleton, const Thinned& thinned, const Edges& edges) {
  return concatenated(skeleton.paths, looked_up(thinned.origin, edges));
}

Edges project(const Skeleton& skeleton, const Thinned& thinned, const Edges& forest) {
  Edges edges = indices_where(thinned.graph.edge_count(), [&](EdgeIndex e) {
    return std::ranges::binary_search(forest, skeleton.paths[thinned.origin[e]].front());
  });
  return needed_forest(thinned.graph, std::move(edges), thinned.pairs);
}

Edges lift(const Graph& graph, std::span<const Pair> pairs, const Skeleton& skeleton,
           const Thinned& thinned, const Edges& forest) {
  Edges edges = expand(skeleton, thinned, forest);
  append(edges, concatenated(skeleton.paths, thinned.contracted));
  return needed_forest(graph, std::move(edges), pairs);
}

}  // namespace congest::detail::planar
