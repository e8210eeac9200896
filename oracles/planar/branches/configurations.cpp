#include <congest/oracles/planar/branches/configurations.hpp>

#include <algorithm>
#include <limits>

#include <congest/oracles/common/budget.hpp>

namespace congest::detail::planar {
namespace {

bool unite_labels(std::vector<Label>& parent, Label a, Label b) {
  a = root_of(parent, a);
  b = root_of(parent, b);
  parent[b] = a;
  return a != b;
}

std::vector<std::uint32_t> items_of(const Portions& a, const Portions& b) {
  std::vector<std::uint32_t> items;
  for (const Portions* portions : {&a, &b}) {
    for (const Portion& portion : *portions) items.push_back(portion.item);
  }
  sort_distinct(items);
  return items;
}

}  // namespace

Grouping::Grouping(NodeIndex node_count, std::span<const Pair> pairs)
    : group_of(node_count, kNone) {
  for (const Group& group : groups_of(node_count, pairs)) {
    for (const NodeIndex v : group) group_of[v] = static_cast<std::uint32_t>(group_sizes.size());
    group_sizes.push_back(static_cast<std::uint32_t>(group.size()));
  }
}

Joiner::Joiner(const Frontier& left, const Frontier& right, const Grouping& grouping)
    : left_(left), right_(right), one_tree_(grouping.group_sizes.size() == 1) {
  const std::size_t labels = left.nodes.size() + right.nodes.size() + 1;
  if (labels >= std::numeric_limits<Label>::max()) throw LimitReached(StopReason::width);
  for (auto* list : {&tree_, &class_, &new_part_, &new_class_}) list->resize(labels);

  // A leaving node's group is at first an index into `grouping`, and is converted below.
  parent_.nodes = unfinished(left.nodes, right.nodes);
  for (const NodeIndex node : items_of(left.nodes, right.nodes)) {
    const Slot slot{index_of(left.nodes, node), index_of(right.nodes, node)};
    if (slot.left != kNone && slot.right != kNone) shared_.push_back(slot);
    if (index_of(parent_.nodes, node) != kNone) {
      staying_.push_back(slot);
    } else {
      leaving_.push_back({slot, grouping.group_of[node]});
    }
  }

  std::vector<std::uint32_t> groups = items_of(left.groups, right.groups);
  parent_.groups = unfinished(left.groups, right.groups);
  for (const auto [slot, group] : leaving_) {
    if (group == kNone) continue;
    groups.push_back(group);
    parent_.groups = unfinished(parent_.groups, {{group, 1, grouping.group_sizes[group]}});
  }
  sort_distinct(groups);
  const auto column = [](const Frontier& child, std::uint32_t group) {
    const std::uint32_t index = index_of(child.groups, group);
    return index == kNone ? kNone : static_cast<std::uint32_t>(child.groups_at() + index);
  };
  for (const std::uint32_t group : groups) {
    groups_.push_back({column(left, group), column(right, group)});
  }
  for (Leaving& node : leaving_) {
    if (node.group != kNone) node.group = place_in(groups, node.group);
  }
  for (const Portion& group : parent_.groups)
    active_groups_.push_back(place_in(groups, group.item));
  holder_.resize(groups.size());
}

Outline Joiner::outline(const Label* row, bool of_left) const {
  const Label* const dead_end = row + (of_left ? left_ : right_).dead_ends_at();
  const auto own = [&](Slot slot) { return of_left ? slot.left : slot.right; };
  Outline outline;
  for (std::size_t i = 0; i < leaving_.size(); ++i) {
    const std::uint32_t place = own(leaving_[i].slot);
    if (place == kNone) continue;
    const std::uint64_t bit = std::uint64_t{1} << (i % 64);
    if (row[place] != 0) outline.offers |= bit;
    if (leaving_[i].group != kNone ? row[place] == 0 : dead_end[place] != 0) outline.needs |= bit;
  }
  for (std::size_t i = 0; i < staying_.size(); ++i) {
    const std::uint32_t place = own(staying_[i]);
    if (place != kNone && row[place] != 0) outline.keeps |= std::uint64_t{1} << (i % 64);
  }
  return outline;
}

bool Joiner::join(const Label* left, const Label* right, Label* parent) {
  load_parts(left, right);
  if (!bind(left, right)) return false;
  write(left, right, parent);
  const Label* const groups = parent + parent_.groups_at();
  return std::find(groups, groups + active_groups_.size(), 0) == groups + active_groups_.size() &&
         closes_only_finished_trees();
}

void Joiner::load_parts(const Label* left, const Label* right) {
  parts_ = 0;
  const auto load = [&](const Label* classes, std::size_t most) {
    const Label offset = parts_;
    for (std::size_t i = 0; i < most && classes[i] != 0; ++i) {
      ++parts_;
      tree_[parts_] = parts_;
      class_[parts_] = one_tree_ ? Label{1} : static_cast<Label>(offset + classes[i]);
      new_part_[parts_] = new_class_[parts_] = 0;
    }
  };
  load(left + left_.classes_at(), left_.nodes.size());
  left_parts_ = parts_;
  load(right + right_.classes_at(), right_.nodes.size());
}

Label Joiner::label_at(Slot slot, const Label* left, const Label* right) const {
  if (slot.left != kNone && left[slot.left] != 0) return left[slot.left];
  if (slot.right == kNone || right[slot.right] == 0) return 0;
  return static_cast<Label>(left_parts_ + right[slot.right]);
}

// Joins the parts that meet, and puts those that contain the same group in one class.
bool Joiner::bind(const Label* left, const Label* right) {
  for (const Slot slot : shared_) {
    if (left[slot.left] == 0 || right[slot.right] == 0) continue;
    const auto other = static_cast<Label>(left_parts_ + right[slot.right]);
    if (!unite_labels(tree_, left[slot.left], other)) return false;
    unite_labels(class_, left[slot.left], other);
  }
  for (std::size_t i = 0; i < groups_.size(); ++i) {
    const Slot slot = groups_[i];
    holder_[i] = label_at(slot, left, right);
    if (slot.left == kNone || slot.right == kNone) continue;
    unite_labels(class_, holder_[i], static_cast<Label>(left_parts_ + right[slot.right]));
  }
  for (const auto [slot, group] : leaving_) {
    if (group == kNone) continue;
    const Label part = label_at(slot, left, right);
    if (part == 0) return false;
    if (holder_[group] == 0) holder_[group] = part;
    unite_labels(class_, holder_[group], part);
  }
  return true;
}

// A group whose class has no part left on the boundary gets the class 0.
void Joiner::write(const Label* left, const Label* right, Label* parent) {
  std::fill_n(parent, parent_.row_size(), Label{0});
  Label written = 0;
  for (std::size_t i = 0; i < staying_.size(); ++i) {
    const Slot slot = staying_[i];
    const Label part = label_at(slot, left, right);
    if (part == 0) continue;
    Label& name = new_part_[root_of(tree_, part)];
    if (name == 0) {
      name = ++written;
      Label& class_name = new_class_[root_of(class_, part)];
      if (class_name == 0) class_name = name;
      parent[parent_.classes_at() + name - 1] = class_name;
    }
    parent[i] = name;
    if (part > left_parts_) {
      parent[parent_.dead_ends_at() + i] = right[right_.dead_ends_at() + slot.right];
    } else if (slot.right == kNone || right[slot.right] == 0) {
      parent[parent_.dead_ends_at() + i] = left[left_.dead_ends_at() + slot.left];
    }
  }
  for (std::size_t i = 0; i < active_groups_.size(); ++i) {
    parent[parent_.groups_at() + i] = new_class_[root_of(class_, holder_[active_groups_[i]])];
  }
}

// A tree that no longer reaches the boundary must be alone in its class.
bool Joiner::closes_only_finished_trees() {
  for (Label part = 1; part <= parts_; ++part) {
    if (tree_[part] != part || new_part_[part] != 0) continue;
    Label& occupant = new_class_[root_of(class_, part)];
    if (occupant != 0) return false;
    occupant = part;
  }
  return true;
}

void merge_classes(const Frontier& frontier, std::span<const Label> classes, Label* row) {
  const auto is_merged = [&](Label label) {
    return std::ranges::find(classes, label) != classes.end();
  };
  std::replace_if(row + frontier.classes_at(), row + frontier.dead_ends_at(), is_merged,
                  std::ranges::min(classes));
}

}  // namespace congest::detail::planar
