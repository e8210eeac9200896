#include <congest/protocols/primitives/paths/spf.hpp>

namespace congest {

detail::ForestBlock::ForestBlock(Node& node, const Tree& bfs, bool is_source)
    : UntilQuiet(bfs, {{}, {}, {{0, 0, is_source ? node.id() : kNoId}}, is_source}) {
  node.phase("spf");
  if (is_source) result().label.show(node);
}

Task<Region> shortest_path_forest(Node& node, const Tree& bfs, bool is_source) {
  return as_task<detail::ForestBlock>(node, bfs, is_source);
}

}  // namespace congest
