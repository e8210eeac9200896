#include "oracles/verify_values.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>
#include <vector>

#include "support/error.hpp"
#include "support/team.hpp"

namespace congest::detail {
namespace {

constexpr NodeIndex kNodesWorthAThread = 8192;
constexpr unsigned kBlocksPerThread = 8;

void require_value_per_node(const Instance& instance, const Answer& answer) {
  const NodeIndex n = instance.graph.node_count();
  if (answer.values.size() == n && answer.ids.size() == n) return;
  throw RunError(fmt::format("wrong answer: {} values and {} IDs for {} nodes",
                             answer.values.size(), answer.ids.size(), n));
}

void require_value(const Instance& instance, const Answer& answer, NodeIndex v,
                   std::uint64_t expected) {
  const std::optional<std::uint64_t>& value = answer.values[v];
  if (value == expected) return;
  throw RunError(fmt::format("wrong answer: node {} gave {} instead of {}", instance.label(v),
                             value ? std::to_string(*value) : "no value", expected));
}

// The least ID within `hops` of each node, one hop at a time until nothing changes.
std::vector<std::uint32_t> least_ids_within(const Graph& graph, std::span<const std::uint32_t> ids,
                                            std::int64_t hops, unsigned threads) {
  const std::size_t n = graph.node_count();
  threads = std::min(
      {threads, graph.node_count() / kNodesWorthAThread, Team::kMostTasks / kBlocksPerThread});
  Team team(std::max(threads, 1U));
  const std::size_t blocks = threads > 1 ? threads * kBlocksPerThread : 1;
  std::vector<std::uint32_t> least(ids.begin(), ids.end());
  std::vector<std::uint32_t> further(n);
  const Team::Job add_a_hop = [&](unsigned /*member*/, unsigned block) {
    const std::size_t end = n * (block + 1) / blocks;
    for (auto v = static_cast<NodeIndex>(n * block / blocks); v < end; ++v) {
      std::uint32_t own = least[v];
      for (const Arc arc : graph.arcs(v)) own = std::min(own, least[arc.neighbour]);
      further[v] = own;
    }
  };
  for (; hops > 0 && least != further; --hops) {
    team.run(blocks, add_a_hop);
    least.swap(further);
  }
  return least;
}

}  // namespace

void verify_gossip(const Instance& instance, const Answer& answer, std::int64_t rounds,
                   unsigned threads) {
  if (!answer.edges.empty()) throw RunError("wrong answer: gossip marked an edge");
  require_value_per_node(instance, answer);
  const auto least = least_ids_within(instance.graph, answer.ids, rounds, threads);
  for (NodeIndex v = 0; v < least.size(); ++v) require_value(instance, answer, v, least[v]);
}

NodeIndex verify_leader(const Instance& instance, const Answer& answer) {
  require_value_per_node(instance, answer);
  const auto leader =
      std::ranges::find_if(answer.ids, [&](std::uint32_t id) { return answer.values[0] == id; });
  if (leader == answer.ids.end()) {
    throw RunError(fmt::format("wrong answer: node {} names no node as leader", instance.label(0)));
  }
  for (NodeIndex v = 0; v < instance.graph.node_count(); ++v) {
    require_value(instance, answer, v, *leader);
  }
  return static_cast<NodeIndex>(leader - answer.ids.begin());
}

}  // namespace congest::detail
