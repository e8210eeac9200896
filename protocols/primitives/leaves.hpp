// The root's way to prune a forest that it has collected.

#pragma once

#include <cstddef>
#include <map>

#include <congest/sim/model.hpp>

namespace congest::detail {

// Goes through `starts`. It removes each one that is a leaf, and then its neighbour if that has
// become a leaf, and so on. It calls removed(edge, leaf, neighbour) each time. The members `one`
// and `other` are the ends of an edge. A vertex with a loop is never a leaf.
template <class Edge>
void peel_leaves(const auto& edges, NodeId Edge::* one, NodeId Edge::* other, const auto& starts,
                 const auto& removed) {
  struct Vertex {
    int degree = 0;
    std::size_t edge = 0;  // The XOR of its edges' indices. For a leaf, it is its only edge.
  };
  std::map<NodeId, Vertex> vertices;
  const auto count_ends = [&](std::size_t i, int change) {
    for (const NodeId end : {edges[i].*one, edges[i].*other}) {
      vertices[end].degree += change;
      vertices[end].edge ^= i;
    }
  };
  for (std::size_t i = 0; i < edges.size(); ++i) count_ends(i, 1);
  for (NodeId leaf : starts) {
    while (vertices[leaf].degree == 1) {
      const Edge& edge = edges[vertices[leaf].edge];
      count_ends(vertices[leaf].edge, -1);
      const NodeId neighbour = edge.*one == leaf ? edge.*other : edge.*one;
      removed(edge, leaf, neighbour);
      leaf = neighbour;
    }
  }
}

}  // namespace congest::detail
