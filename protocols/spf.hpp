// The shortest-path forest of the terminals. Each node's value is its distance.

#pragma once

#include <variant>

#include <congest/protocols/primitives/bfs.hpp>
#include <congest/protocols/primitives/paths/spf.hpp>

namespace congest::detail {

// Builds a BFS tree, and then the forest. The two blocks use the same memory one after the other,
// which is about a third of what a coroutine and its blocks would need.
class Spf {
 public:
  explicit Spf(Node& node) : block_(BfsBlock(node)) {}

  void on_round(Node& node) {
    if (auto* bfs = std::get_if<BfsBlock>(&block_)) {
      if (bfs->step(node)) return;
      const Tree tree = bfs->result();
      if (block_.emplace<ForestBlock>(node, tree, node.is_terminal()).start(node)) return;
    } else if (std::get<ForestBlock>(block_).step(node)) {
      return;
    }
    const Region region = std::get<ForestBlock>(block_).result();
    if (region.parent != kNoPort) node.mark(region.parent);
    node.show_link(region.parent);
    node.set_value(region.label.distance);
    node.halt();
  }

 private:
  std::variant<BfsBlock, ForestBlock> block_;
};

}  // namespace congest::detail
