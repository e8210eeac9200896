// Explains why a run has no answer: some nodes have not halted, or entered a block at different
// times.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <ranges>
#include <string>
#include <vector>

#include <congest/sim/detail/rounds/engine.hpp>
#include <congest/support/error.hpp>
#include <congest/support/words.hpp>

namespace congest::detail {
namespace {

constexpr std::size_t kMostHaltedNamed = 5;

// A node that halts while its neighbours still wait is the usual cause of a deadlock.
std::string halted_beside_waiting(const Network& network) {
  std::vector<std::pair<Round, NodeIndex>> halted;
  for (NodeIndex v = 0; v < network.node_count; ++v) {
    const NodeState& state = network.state(v);
    bool awaited = false;
    for (const Port port : PortRange{state.halted ? state.degree : 0}) {
      awaited |= !network.state(network.neighbour_at(state.first_port() + port_index(port))).halted;
    }
    if (awaited) halted.emplace_back(state.alarm, v);
  }
  if (halted.empty()) return "";
  std::ranges::sort(halted);
  std::vector<std::string> named;
  for (const auto& [round, v] : halted | std::views::take(kMostHaltedNamed)) {
    const NodeState& state = network.state(v);
    named.push_back(fmt::format("node {} {} in round {}, phase '{}'", network.label(v),
                                state.crashed ? "crashed" : "halted", round,
                                network.phase_names[state.phase]));
  }
  return fmt::format(". Among their neighbours, {} stopped: {}{}", counted(halted.size(), "node"),
                     fmt::join(named, "; "), halted.size() > named.size() ? "; ..." : "");
}

}  // namespace

bool Engine::anything_due() const {
  bool due = network_.imperfect_links && network_.imperfect_links->next_arrival() != kNever;
  due |= unaddressed_ != 0 || !restarts_.empty();
  for (std::size_t i = 0; i < threads_used_; ++i)
    due |= !threads_[i]->worker.outbox().due().empty();
  for (NodeIndex v = 0; v < network_.node_count; ++v) {
    due |= !network_.state(v).halted && network_.state(v).alarm != kNever;
  }
  return due;
}

NodeIndex Engine::count_running() const {
  NodeIndex running = 0;
  for (NodeIndex v = 0; v < network_.node_count; ++v) running += network_.state(v).halted ? 0 : 1;
  return running;
}

void Engine::check_block_entries() const {
  std::map<std::string_view, std::uint64_t> sums;
  for (const auto& thread : threads_) {
    for (const auto& [block, sum] : thread->worker.tallies().balances) sums[block] += sum;
  }
  std::erase_if(sums, [](const auto& entry) { return entry.second == 0; });
  if (sums.empty()) return;
  throw ModelViolation(
      fmt::format("some nodes entered {} while their neighbours entered it in a different round or "
                  "not at all; all nodes must enter each building block together",
                  fmt::join(std::views::keys(sums), " or ")));
}

std::string Engine::round_limit_report() const {
  return fmt::format(
      "{} nodes were still running at the limit of {} rounds; raise round_limit if the protocol "
      "needs more",
      count_running(), network_.settings.round_limit);
}

std::string Engine::deadlock_report(Round round) const {
  std::map<std::string, std::vector<NodeIndex>> waiting;
  for (NodeIndex v = 0; v < network_.node_count; ++v) {
    const NodeState& state = network_.state(v);
    if (state.halted) continue;
    waiting[network_.phase_names[state.phase]].push_back(v);
    if (Observer* observer = network_.settings.observer) observer->on_failure(v, kNoNode);
  }
  std::string report = fmt::format(
      "deadlock after round {}: no message or timer is left, but {} of {} nodes have not halted",
      round, count_running(), network_.node_count);
  for (const auto& [phase, nodes] : waiting) {
    report += fmt::format("; {} in phase '{}', such as node {}", nodes.size(), phase,
                          network_.label(nodes.front()));
  }
  return report + halted_beside_waiting(network_);
}

}  // namespace congest::detail
