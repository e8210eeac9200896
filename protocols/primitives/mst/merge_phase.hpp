// One node's part in one phase of Controlled GHS. A fragment is small if it has at most `span`
// nodes, so a message crosses it, and one more link, within `span` rounds.
//
// A small fragment moves its leader to its lightest outgoing edge, which leads to its parent
// fragment. The paths from the leader to its child fragments' edges are its branches. Colours and
// the matching travel on branches alone, and large fragments never answer.

#pragma once

#include <cstdint>
#include <optional>

#include <congest/protocols/primitives/mst/colouring.hpp>
#include <congest/protocols/primitives/mst/controlled_ghs.hpp>
#include <congest/protocols/tags.hpp>

namespace congest::detail {

// The rounds in which the stages of a phase end. Every node computes the same schedule, from the
// phase's first round, the span and the bound on IDs.
class MergeSchedule {
 public:
  MergeSchedule(const Node& node, std::uint32_t span);

  // For another phase, which starts now.
  void restart(const Node& node, std::uint32_t span) {
    start_ = node.round();
    span_ = span;
  }

  [[nodiscard]] std::uint32_t span() const { return span_; }

  // Sizes and lightest edges have gone up, leaders have moved, and requests have crossed.
  [[nodiscard]] Round requests_in() const { return start_ + 2 * Round{span_} - 1; }
  [[nodiscard]] Round branches_known() const { return requests_in() + span_ - 1; }
  // The colouring's first step needs only the parent's ID, which is known.
  [[nodiscard]] Round coloured() const {
    return branches_known() + (colour_steps_ - 1U) * Round{span_};
  }
  // The round by which the parent's colour has arrived, when `steps_left` steps remain.
  [[nodiscard]] Round colour_in(unsigned steps_left) const {
    return coloured() - (steps_left - 1) * Round{span_};
  }
  // The round in which fragments of this colour choose a child.
  [[nodiscard]] Round turn_of(Colouring::Colour colour) const {
    return coloured() + colour * Round{span_};
  }
  [[nodiscard]] Round offers_in() const { return turn_of(2) + span_; }
  [[nodiscard]] Round end() const { return offers_in() + span_; }

 private:
  Round start_;
  std::uint32_t span_;
  std::uint8_t colour_steps_;
};

// The measure that is compared with the span. It is at least the number of nodes on any path in the
// fragment.
enum class FragmentSize : std::uint8_t {
  nodes,
  height,  // Twice the height, plus 1.
  large,   // As `height`, but this node makes its fragment large.
};

class MergePhase {
 public:
  // The node starts as a fragment of its own. One object serves all phases in turn.
  MergePhase(Node& node, LinksView links);

  // Begins a phase with the convergecast of sizes and lightest edges. This and step() return
  // whether the phase goes on.
  bool begin(std::uint32_t span, FragmentSize measure = FragmentSize::nodes);
  // To be called whenever the node wakes.
  bool step();

  [[nodiscard]] Fragment& fragment() { return fragment_; }
  [[nodiscard]] std::uint32_t span() const { return schedule_.span(); }
  [[nodiscard]] LinksView links() const { return links_; }

 private:
  // What the node waits for. Only the leader of a small fragment enters the stages in the middle.
  enum class Stage : std::uint8_t { requests, branches, colour, turn, last_turn, offer, end };

  // Each of these functions does the work of the current stage, enters the next stage, and returns
  // the round in which the next stage ends.
  Round leave_stage();
  Round begin_to_lead();
  Round next_colour(std::optional<Colouring::Colour> parent);
  Round enter(Stage stage, Round end) {
    stage_ = stage;
    return end;
  }
  Round keep_id() { return enter(Stage::end, schedule_.end()); }
  Round merge_along_edge() { return enter(Stage::last_turn, schedule_.turn_of(2)); }

  // Leaves all stages that have ended. The current stage ends in round `end`.
  bool follow_schedule(Round end);
  std::optional<NodeId> take_from_parent();
  void finish();

  // Reads the inbox, and passes on what is on its way to or from a leader.
  void relay();
  // Tells the leader, if the node is next to a child fragment.
  void open_branch();
  void hear_subtree(const Message& message);
  void report_subtree();
  void pass_leadership();
  void hear_taken(Port branch);
  void choose_child();
  void rename(NodeId id, Port joined);
  // Forwards a message from the parent fragment on `ports`. The leader stores it instead.
  void pass_down(const Message& message, const PortSet& ports);

  // True if the fragment is matched with a child.
  bool match_a_child(Colouring::Colour own);

  Node& node_;
  LinksView links_;
  Fragment fragment_;

  EdgeKey lightest_;  // The subtree's lightest outgoing edge so far, and the port towards it.
  Port towards_lightest_ = kNoPort;
  std::uint32_t size_ = 1;
  std::uint32_t unheard_ = 0;

  PortSet branches_;
  // The branches that lead to a child fragment that has not chosen its own child.
  PortSet free_branches_;
  PortSet newcomers_;  // New children. Unlike the old children, they must not be sent a new ID.
  NodeId from_parent_ = kNoId;

  // These are packed so that Controlled GHS fills just two cache lines.
  [[no_unique_address]] MergeSchedule schedule_;
  Stage stage_ = Stage::end;
  bool heard_parent_ : 1 = false;
  // Most nodes soon have no open link, and need not read their links.
  bool has_open_link_ : 1 = true;
  bool by_height_ : 1 = false;
  bool leads_ : 1 = false;  // It leads a small fragment that has an outgoing edge.
  bool branch_open_ : 1 = false;
  bool chosen_ : 1 = false;
  [[no_unique_address]] Colouring colouring_;
};

}  // namespace congest::detail
