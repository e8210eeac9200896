// A breadth-first tree, on which the other primitives run. Below, h is its height.
//
// A wave spreads from the root, and its echo brings back heights and subtree sizes. The root then
// broadcasts the height, and assigns addresses on the way. 3h + 2 rounds, 2m + n - 1 messages. If
// the wave starts in round 1, a node's depth follows from the round. Otherwise messages carry it.
//
// To elect the root, every node starts a wave with a random rank, and a node follows the best wave
// that it has seen. Only the echo of the best wave completes. The rounds are the same, and there
// are O(m log n) messages with high probability. Kutten, Pandurangan, Peleg, Robinson and Trehan,
// "On the complexity of universal leader election".

#pragma once

#include <compare>
#include <cstdint>
#include <utility>

#include <congest/protocols/primitives/tree.hpp>
#include <congest/sim/node.hpp>
#include <congest/sim/task.hpp>

namespace congest {

// Returns the node's part of the tree. All nodes return in the same round. The root is elected if
// the run's parameter `elect_root` is true. The block may start in any round.
Task<Tree> build_bfs_tree(Node& node);

namespace detail {

class BfsBuilder {
 public:
  BfsBuilder() = default;
  // Starts this node's wave, if it has one.
  BfsBuilder(Node& node, bool electing);

  // Reads the inbox. True once the node's part of the tree is complete.
  bool step(Node& node);

  [[nodiscard]] Tree& tree() { return tree_; }
  // kNoId if the root is given.
  [[nodiscard]] NodeId elected() const { return wave_.origin; }

 private:
  struct Wave {
    std::uint32_t rank;
    NodeId origin;

    auto operator<=>(const Wave&) const = default;
  };
  struct Subtree {
    std::uint32_t deepest;
    std::uint32_t size;
  };

  [[nodiscard]] Wave wave_of(const Message& message) const;
  void follow_best_wave(Node& node);
  void join(Node& node, Wave wave, Port parent, std::uint32_t depth);
  void announce(Node& node, std::uint32_t height, Address address);

  Tree tree_;  // Until the announcement, each route holds its subtree's size.
  Wave wave_{UINT32_MAX, kNoId};
  Subtree subtree_{};
  std::uint32_t unheard_ = 0;
  bool electing_ = false;
  bool echo_owed_ = false;
};

// build_bfs_tree() as a block: it runs a BfsBuilder, and then sleeps until the announcement has
// reached all nodes.
class BfsBlock {
 public:
  BfsBlock() = default;
  // A block that has begun, and needs no start().
  explicit BfsBlock(Node& node) : builder_(node, node.parameters().is_on("elect_root")) {}

  bool start(Node& node);
  bool step(Node& node);
  Tree result() { return std::move(builder_.tree()); }

 private:
  [[no_unique_address]] BfsBuilder builder_;
  bool built_ = false;
};

// Marks the link to each node's parent. If the root is elected, each node's value is the root's ID.
class BfsProtocol {
 public:
  BfsProtocol(Node& node, bool electing) : builder_(node, electing) {}

  void on_round(Node& node) {
    if (!builder_.step(node)) return;
    if (!builder_.tree().is_root()) node.mark(builder_.tree().parent);
    if (builder_.elected() != kNoId) node.set_value(builder_.elected());
    node.halt();
  }

 private:
  BfsBuilder builder_;
};

// Each node's value is the elected node's ID.
Task<> elect_leader(Node& node);

}  // namespace detail
}  // namespace congest
