#include <congest/protocols/primitives/mst/merge_phase.hpp>

#include <algorithm>
#include <utility>

namespace congest::detail {

MergeSchedule::MergeSchedule(const Node& node, std::uint32_t span)
    : start_(node.round()),
      span_(span),
      colour_steps_(static_cast<std::uint8_t>(Colouring::steps_needed(node.id_limit()))) {}

MergePhase::MergePhase(Node& node, LinksView links)
    : node_(node),
      links_(links),
      fragment_{node.id()},
      schedule_(node, 1),
      colouring_(node.id(), 0) {}

bool MergePhase::begin(std::uint32_t span, FragmentSize measure) {
  schedule_.restart(node_, span);
  towards_lightest_ = has_open_link_ ? lightest_outgoing(node_, links_, fragment_.id) : kNoPort;
  has_open_link_ = towards_lightest_ != kNoPort;
  lightest_ = towards_lightest_ != kNoPort ? links_[towards_lightest_].key(node_.id()) : EdgeKey{};
  size_ = measure == FragmentSize::large ? span + 1 : 1;
  by_height_ = measure != FragmentSize::nodes;
  unheard_ = static_cast<std::uint32_t>(fragment_.tree.children.size());
  if (unheard_ == 0) report_subtree();
  return follow_schedule(enter(Stage::requests, schedule_.requests_in()));
}

bool MergePhase::step() {
  relay();
  if (stage_ == Stage::requests) return follow_schedule(schedule_.requests_in());
  return follow_schedule(node_.timer() != kNever ? node_.timer() : node_.round());
}

bool MergePhase::follow_schedule(Round end) {
  for (; node_.round() >= end; end = leave_stage()) {
    if (stage_ != Stage::end) continue;
    finish();
    return false;
  }
  // Most nodes have nothing scheduled after the requests, so they wait for the end of the phase.
  const bool idle = stage_ == Stage::requests && !leads_ && branches_.empty();
  node_.wake_at(idle ? schedule_.end() : end);
  node_.keep_warm(has_open_link_ ? links_.of(node_) : std::span<const Link>{});
  return true;
}

// A fragment that is matched with a child is a centre: it keeps its ID and drops its edge. Every
// other small fragment merges along its edge. As the matching is maximal, that edge leads to a
// centre, to a centre's chosen child, or to a large fragment; so depths grow by at most 2 span.
Round MergePhase::leave_stage() {
  const Port edge = towards_lightest_;
  if (stage_ == Stage::requests) {
    open_branch();
    return leads_ ? begin_to_lead() : keep_id();
  }
  switch (stage_) {
    case Stage::branches:
      // A fragment without children cannot choose one, and no other fragment needs its colour.
      if (branches_.empty()) return merge_along_edge();
      colouring_ = Colouring(fragment_.id, node_.id_limit());
      return next_colour(links_[edge].fragment);
    case Stage::colour:
      // A parent that is large or already matched sends nothing, which makes this fragment a root.
      return next_colour(take_from_parent());
    case Stage::turn:
      return match_a_child(colouring_.colour()) ? keep_id() : merge_along_edge();
    case Stage::last_turn:
      heard_parent_ = false;
      node_.send(free_branches_, tag::kOffer, links_[edge].fragment);
      return enter(Stage::offer, schedule_.offers_in());
    default:
      rename(take_from_parent().value_or(links_[edge].fragment), edge);
      fragment_.tree.parent = edge;
      return enter(Stage::end, schedule_.end());
  }
}

Round MergePhase::begin_to_lead() {
  const Port edge = towards_lightest_;
  if (!branches_.contains(edge)) return enter(Stage::branches, schedule_.branches_known());
  // Two fragments that sent requests to each other are matched at once.
  if (fragment_.id > links_[edge].fragment) return keep_id();
  free_branches_.erase(edge);
  return merge_along_edge();
}

Round MergePhase::next_colour(std::optional<Colouring::Colour> parent) {
  colouring_.step(parent);
  if (colouring_.done()) return enter(Stage::turn, schedule_.turn_of(colouring_.colour()));
  node_.send(branches_, tag::kColour, colouring_.colour());
  return enter(Stage::colour, schedule_.colour_in(colouring_.steps_left()));
}

std::optional<NodeId> MergePhase::take_from_parent() {
  if (!heard_parent_) return std::nullopt;
  heard_parent_ = false;
  return from_parent_;
}

void MergePhase::relay() {
  for (const Message message : node_.inbox()) {
    const Port port = message.port();
    switch (message.tag()) {
      case tag::kSubtree:
        hear_subtree(message);
        break;
      case tag::kLead:
        fragment_.tree.children.insert(std::exchange(fragment_.tree.parent, kNoPort));
        pass_leadership();
        break;
      case tag::kRequest:
      case tag::kBranch:
        branches_.insert(port);
        free_branches_.insert(port);
        if (message.tag() == tag::kBranch) open_branch();
        break;
      case tag::kColour:
        pass_down(message, branches_);
        break;
      case tag::kChosen:
        chosen_ = true;
        if (!leads_) choose_child();
        break;
      case tag::kTaken:
        hear_taken(port);
        break;
      case tag::kOffer:
        pass_down(message, free_branches_);
        break;
      case tag::kRename:
        rename(message.as<NodeId>(), kNoPort);
        break;
      case tag::kJoined:
        newcomers_.insert(port);
        [[fallthrough]];
      default:
        links_[port].fragment = message.as<NodeId>();
    }
  }
}

void MergePhase::hear_subtree(const Message& message) {
  const auto [size, edge] = message.read<std::uint32_t, EdgeKey>();
  size_ = by_height_ ? std::max(size_, size + 2) : size_ + size;
  if (edge.beats(lightest_)) {
    lightest_ = edge;
    towards_lightest_ = message.port();
  }
  if (--unheard_ == 0) report_subtree();
}

// If a subtree alone makes the fragment large, its root sends nothing, and neither do its
// ancestors.
void MergePhase::report_subtree() {
  if (fragment_.tree.is_root()) {
    if (size_ <= schedule_.span() && lightest_.exists()) pass_leadership();
  } else if (size_ < schedule_.span()) {
    node_.send(fragment_.tree.parent, tag::kSubtree, size_, lightest_);
  }
}

void MergePhase::pass_leadership() {
  if (fragment_.tree.children.contains(towards_lightest_)) {
    fragment_.tree.children.erase(towards_lightest_);
    fragment_.tree.parent = towards_lightest_;
    node_.send(towards_lightest_, tag::kLead);
  } else {
    leads_ = true;
    node_.send(towards_lightest_, tag::kRequest);
  }
}

void MergePhase::open_branch() {
  // In a large fragment the message may not reach the leader in time, which does no harm.
  const bool too_late = node_.round() >= schedule_.branches_known();
  if (branches_.empty() || fragment_.tree.is_root() || too_late) return;
  if (!branch_open_) node_.send(fragment_.tree.parent, tag::kBranch);
  branch_open_ = true;
}

void MergePhase::pass_down(const Message& message, const PortSet& ports) {
  if (leads_) {
    from_parent_ = message.as<NodeId>();
    heard_parent_ = true;
  } else {
    node_.send(ports, message.tag(), message[0]);
  }
}

void MergePhase::choose_child() {
  if (!free_branches_.empty()) node_.send(*free_branches_.begin(), tag::kChosen);
}

void MergePhase::hear_taken(Port branch) {
  free_branches_.erase(branch);
  if (free_branches_.empty() && branch_open_ && node_.round() < schedule_.turn_of(2)) {
    node_.send(fragment_.tree.parent, tag::kTaken);
  }
}

void MergePhase::rename(NodeId id, Port joined) {
  fragment_.id = id;
  node_.send(fragment_.tree.children, tag::kRename, id);
  has_open_link_ ? tell_neighbours(node_, links_, id, joined) : node_.show_group(id);
}

// Adds the fragments that joined through this node to its children.
void MergePhase::finish() {
  newcomers_.for_each([this](Port port) { fragment_.tree.children.insert(port); });
  branches_ = {};
  free_branches_ = {};
  newcomers_ = {};
  heard_parent_ = leads_ = branch_open_ = chosen_ = false;
}

bool MergePhase::match_a_child(Colouring::Colour own) {
  if (chosen_ || free_branches_.empty()) return false;
  // After the last turn, neither the child nor the parent has a choice left to make.
  if (own < 2) {
    choose_child();
    node_.send(towards_lightest_, tag::kTaken);
  }
  return true;
}

}  // namespace congest::detail
