// Everything that happens in a run, kept for a replay.

#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include <congest/sim/simulation.hpp>
#include <congest/support/error.hpp>

namespace congest::detail::analysis::pages {

// A page at these limits takes some tens of megabytes.
inline constexpr NodeIndex kMostReplayNodes = 2000;
inline constexpr EdgeIndex kMostReplayEdges = 20'000;
inline constexpr std::size_t kMostReplayEvents = 1'000'000;
inline constexpr std::size_t kMostReplayWords = 6 * kMostReplayEvents;

class ReplayTooLarge : public LimitError {
 public:
  using LimitError::LimitError;
};

// A link and a direction: twice the link's index, plus 1 for the reverse direction.
using LinkArc = std::uint32_t;

// Every call that records throws ReplayTooLarge once the limits above are exceeded.
class Recording : public Observer {
 public:
  struct Sent {
    Round round;
    LinkArc arc;
    std::uint32_t phase;
    Tag tag;
    bool lost;
    bool signed_words;
    Round flight;  // The rounds until it arrives, or would have arrived.
    std::vector<Word> words;
  };

  // From this round on, the node is in the group `value`; or the arc is shown, if `value` is 1.
  struct Change {
    Round round;
    std::uint32_t place;
    Word value = 0;
  };

  struct LogLine {
    Round round;
    NodeIndex node;
    std::string text;
  };

  explicit Recording(const Graph& graph);

  void on_message(const Message& message) override;
  void on_group(Round round, NodeIndex node, Word group) override;
  void on_link(Round round, NodeIndex node, NodeIndex neighbour, bool shown) override;
  void on_arc(Round round, NodeIndex tail, NodeIndex head, bool shown) override;
  void on_crash(Round round, NodeIndex node) override;
  void on_log(Round round, NodeIndex node, std::string_view text) override;
  void on_failure(NodeIndex node, NodeIndex neighbour) override;

  // The arc with the direction of this edge of the graph.
  [[nodiscard]] LinkArc arc_of(const Edge& edge) const {
    return arcs_.at(key_of(edge.from, edge.to));
  }

  // The graph's links, then the other pairs that the clique has used. Opposite arcs share a link.
  std::vector<std::pair<NodeIndex, NodeIndex>> links;
  std::vector<std::string> phases;  // In the order of their first messages.
  // These lists are in the order of time. `rounds` has the rounds in which something happened.
  std::vector<Round> rounds;
  std::vector<Sent> messages;
  std::vector<Change> groups;
  std::vector<Change> shown_arcs;
  std::vector<Change> arrows;  // From on_arc.
  std::vector<Change> crashes;
  std::vector<LogLine> log;
  std::vector<NodeIndex> failed_nodes;
  std::vector<LinkArc> failed_arcs;

 private:
  static std::uint64_t key_of(NodeIndex from, NodeIndex to) {
    return std::uint64_t{from} * kMostReplayNodes + to;
  }
  // Counts an event, and returns the round in which it is shown.
  Round count_event(Round round);
  LinkArc arc_between(NodeIndex from, NodeIndex to);

  std::unordered_map<std::uint64_t, LinkArc> arcs_;
  std::size_t events_ = 0;
  std::size_t words_ = 0;
};

}  // namespace congest::detail::analysis::pages
