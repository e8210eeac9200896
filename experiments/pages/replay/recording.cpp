#include <congest/experiments/pages/replay/recording.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace congest::detail::analysis::pages {

Recording::Recording(const Graph& graph) {
  if (graph.node_count() > kMostReplayNodes || graph.edge_count() > kMostReplayEdges) {
    throw ReplayTooLarge(fmt::format(
        "a replay shows at most {} nodes and {} edges, and this graph has {} and {}; use a "
        "smaller graph, or 'congest simulate --trace FILE'",
        kMostReplayNodes, kMostReplayEdges, graph.node_count(), graph.edge_count()));
  }
  for (const Edge& edge : graph.edges()) arc_between(edge.from, edge.to);
}

LinkArc Recording::arc_between(NodeIndex from, NodeIndex to) {
  const auto [known, is_new] =
      arcs_.try_emplace(key_of(from, to), static_cast<LinkArc>(2 * links.size()));
  const LinkArc arc = known->second;
  if (is_new) {
    arcs_[key_of(to, from)] = arc + 1;
    links.emplace_back(from, to);
  }
  return arc;
}

Round Recording::count_event(Round round) {
  if (++events_ > kMostReplayEvents || words_ > kMostReplayWords) {
    throw ReplayTooLarge(fmt::format(
        "a replay can hold {} messages and changes with {} words in total, and this run exceeds "
        "that in round {}; use a smaller graph, or replay only the beginning with --set "
        "round_limit={}",
        kMostReplayEvents, kMostReplayWords, round, std::max<Round>(round, 2) - 1));
  }
  if (rounds.empty() || rounds.back() < round) rounds.push_back(round);
  return rounds.back();
}

void Recording::on_message(const Message& message) {
  words_ += message.words.size();
  const Round round = count_event(message.round);
  auto phase = std::ranges::find(phases, message.phase);
  if (phase == phases.end()) phase = phases.emplace(phase, message.phase);
  messages.push_back({.round = round,
                      .arc = arc_between(message.from, message.to),
                      .phase = static_cast<std::uint32_t>(phase - phases.begin()),
                      .tag = message.tag,
                      .lost = message.lost,
                      .signed_words = message.signed_words,
                      .flight = std::max(message.arrives, message.round + 1) - message.round,
                      .words = {message.words.begin(), message.words.end()}});
}

void Recording::on_group(Round round, NodeIndex node, Word group) {
  groups.push_back({count_event(round), node, group});
}

void Recording::on_link(Round round, NodeIndex node, NodeIndex neighbour, bool shown) {
  shown_arcs.push_back({count_event(round), arc_between(node, neighbour), shown ? 1U : 0U});
}

void Recording::on_arc(Round round, NodeIndex tail, NodeIndex head, bool shown) {
  on_link(round, tail, head, shown);
  arrows.push_back(shown_arcs.back());
}

void Recording::on_crash(Round round, NodeIndex node) {
  crashes.push_back({count_event(round), node});
}

void Recording::on_log(Round round, NodeIndex node, std::string_view text) {
  words_ += text.size() / sizeof(Word);
  log.push_back({count_event(round), node, std::string(text)});
}

void Recording::on_failure(NodeIndex node, NodeIndex neighbour) {
  failed_nodes.push_back(node);
  if (neighbour != kNoNode) failed_arcs.push_back(arc_between(node, neighbour));
}

}  // namespace congest::detail::analysis::pages
