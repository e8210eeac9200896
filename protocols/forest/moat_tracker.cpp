#include <congest/protocols/forest/moat_tracker.hpp>

#include <congest/protocols/primitives/leaves.hpp>
#include <congest/support/transformed.hpp>

namespace congest::detail {

void MoatTracker::add(const Demand& demand) {
  demands_.push_back(demand);
  ++group_sizes_[demand.label];
  growing_[demand.terminal] = {{demand.label, 1}};
}

void MoatTracker::move_groups(SplitGroups& into, SplitGroups& from) const {
  if (into.size() < from.size()) into.swap(from);
  for (const auto& [label, count] : from) {
    into[label] += count;
    if (into[label] == group_sizes_.at(label)) into.erase(label);
  }
  from.clear();
}

bool MoatTracker::accept(const Collision& collision) {
  const MoatMerge merge{moats_.find(collision.from), moats_.find(collision.to)};
  moats_.absorb(merge.kept, merge.dropped);
  const bool both_grew = growing_.contains(merge.kept) && growing_.contains(merge.dropped);
  move_groups(growing_[merge.kept], growing_[merge.dropped]);
  growing_.erase(merge.dropped);
  if (growing_[merge.kept].empty()) growing_.erase(merge.kept);
  merges_.push_back(merge);
  accepted_.push_back(collision);
  last_moat_ = merge.kept;
  return both_grew && growing_.contains(merge.kept);
}

PhaseEnd MoatTracker::phase_end() const {
  return {accepted_.empty() ? 0 : accepted_.back().time, last_moat_, growing_.contains(last_moat_),
          !growing_.empty()};
}

// Removes leaves from the forest of collisions, one by one. A collision is needed if the removed
// side contains some, but not all, terminals of a group.
NodeVector<NeededCollision> MoatTracker::needed_collisions() const {
  std::map<NodeId, SplitGroups> sides;
  for (const auto [terminal, label] : demands_) sides[terminal] = {{label, 1}};
  NodeVector<NeededCollision> needed;
  peel_leaves(accepted_, &Collision::terminal, &Collision::far_terminal,
              transformed(demands_, &Demand::terminal),
              [&](const Collision& link, NodeId leaf, NodeId inner) {
                if (!sides[leaf].empty()) needed.push_back({link.address, link.far_terminal});
                move_groups(sides[inner], sides[leaf]);
              });
  return needed;
}

}  // namespace congest::detail
