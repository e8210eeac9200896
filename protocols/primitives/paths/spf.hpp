// The shortest-path forest: each node joins its nearest source. O(S) rounds, O(Sm) messages.
// Saikia and Karmakar, "Improved distributed approximation for Steiner tree in the CONGEST model".

#pragma once

#include <compare>
#include <cstdint>

#include <congest/protocols/primitives/paths/bellman_ford.hpp>

namespace congest {

// The path from a node to its nearest source. Ties go to fewer hops, and then to the lower ID.
struct Nearest {
  Word distance;
  std::uint32_t hops;
  NodeId source;

  auto operator<=>(const Nearest&) const = default;
  // The path after one more link, of this weight.
  [[nodiscard]] Nearest after(Word weight) const { return {distance + weight, hops + 1, source}; }
  // Colours the node by its source in a replay.
  void show(const Node& node) const { node.show_group(source); }
};

// A node's nearest source (`label`), and the first port on the path to it (`parent`).
using Region = Labelled<Nearest>;

// Returns the node's place in the forest. All nodes return in the same round.
Task<Region> shortest_path_forest(Node& node, const Tree& bfs, bool is_source);

namespace detail {

struct OneLinkFurther {
  Nearest operator()(const Node& node, const Nearest& theirs, Port port) const {
    return theirs.after(node.weight(port));
  }
};

// shortest_path_forest() as a block.
class ForestBlock : public UntilQuiet<Relaxation<Nearest, OneLinkFurther, AllPorts>> {
 public:
  ForestBlock(Node& node, const Tree& bfs, bool is_source);
};

}  // namespace detail
}  // namespace congest
