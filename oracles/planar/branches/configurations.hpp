// Configurations describe a forest inside a branch by its effect on the branch's boundary.
//
// The paper's configuration is (pi_in, pi_out, pi_all). Here pi_out is not guessed. A configuration
// holds pi_in and the finest pi_all that the demands allow, and the forest outside the branch must
// then make the missing connections. Pairs that share terminals form a group, and a group is active
// while the branch has some but not all of its terminals in its interior.
// Eisenstat, Klein and Mathieu, section 4.2.

#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <congest/oracles/planar/branches/decomposition.hpp>

namespace congest::detail::planar {

// A part is a tree of the forest that reaches the boundary. Parts count from 1 in the order of the
// boundary. A class is a set of parts that must end up joined, and is named by its first part.
using Label = std::uint16_t;

// A branch's boundary and active groups. A configuration is a row of labels, with these sections:
// - each boundary node's part, or 0 if the forest does not touch the node;
// - each part's class;
// - each group's class;
// - whether each boundary node is a dead end in the best forest found for the configuration.
struct Frontier {
  Portions nodes;
  Portions groups;

  [[nodiscard]] std::size_t classes_at() const { return nodes.size(); }
  [[nodiscard]] std::size_t groups_at() const { return 2 * nodes.size(); }
  [[nodiscard]] std::size_t dead_ends_at() const { return groups_at() + groups.size(); }
  [[nodiscard]] std::size_t row_size() const { return dead_ends_at() + nodes.size(); }
};

struct Grouping {
  Grouping(NodeIndex node_count, std::span<const Pair> pairs);

  std::vector<std::uint32_t> group_of;  // kNone at a node that is not a terminal.
  std::vector<std::uint32_t> group_sizes;
};

// Bit sets for a quick test of whether two configurations can be joined. Beyond 64 nodes, bits are
// shared, so the test rejects fewer pairs.
struct Outline {
  std::uint64_t offers = 0;  // Leaving nodes that the forest touches.
  std::uint64_t needs = 0;   // Leaving nodes that the other child must touch.
  std::uint64_t keeps = 0;   // Touched nodes on the parent's boundary.

  [[nodiscard]] bool fits(const Outline& other) const {
    return ((needs & ~other.offers) | (other.needs & ~offers)) == 0;
  }
};

// Combines the configurations of a branch's two children.
class Joiner {
 public:
  Joiner(const Frontier& left, const Frontier& right, const Grouping& grouping);

  [[nodiscard]] const Frontier& frontier() const { return parent_; }
  [[nodiscard]] Outline outline(const Label* row, bool of_left) const;

  // False if the two close a cycle or are not demand-consistent (Definition 4.6).
  bool join(const Label* left, const Label* right, Label* parent);

 private:
  struct Slot {  // Positions in the children's rows.
    std::uint32_t left = kNone;
    std::uint32_t right = kNone;
  };
  struct Leaving {
    Slot slot;
    std::uint32_t group;  // In groups_, or kNone.
  };

  void load_parts(const Label* left, const Label* right);
  [[nodiscard]] Label label_at(Slot slot, const Label* left, const Label* right) const;
  bool bind(const Label* left, const Label* right);
  void write(const Label* left, const Label* right, Label* parent);
  [[nodiscard]] bool closes_only_finished_trees();

  const Frontier& left_;
  const Frontier& right_;
  Frontier parent_;
  bool one_tree_;  // With one group, all parts are in one class.
  std::vector<Slot> shared_;
  std::vector<Slot> staying_;
  std::vector<Leaving> leaving_;
  std::vector<Slot> groups_;
  std::vector<std::uint32_t> active_groups_;  // In groups_.

  // For the current join. The right child's parts follow the left one's.
  Label left_parts_ = 0;
  Label parts_ = 0;
  std::vector<Label> tree_;  // Two union-find forests.
  std::vector<Label> class_;
  std::vector<Label> holder_;  // A part that is in each group's class.
  std::vector<Label> new_part_;
  std::vector<Label> new_class_;
};

// Makes one class of several.
void merge_classes(const Frontier& frontier, std::span<const Label> classes, Label* row);

}  // namespace congest::detail::planar
