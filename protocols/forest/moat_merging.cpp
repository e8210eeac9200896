#include <congest/protocols/forest/moat_merging.hpp>

#include <algorithm>
#include <utility>

#include <congest/protocols/forest/moat_tracker.hpp>
#include <congest/protocols/primitives/filters.hpp>
#include <congest/protocols/primitives/mst/candidate.hpp>
#include <congest/protocols/primitives/mst/merge_phase.hpp>
#include <congest/protocols/primitives/streams.hpp>

namespace congest::detail {
namespace {

// A bridge costs about 5 rounds, in the pipeline and the pruning together. The number of merges is
// overestimated, though, and 3 gave the fewest rounds on random graphs and grids.
constexpr Round kRoundsForABridge = 3;

// Whether this many merges could take longer in the pipeline than a local phase and its count do.
bool worth_a_local_phase(const Node& node, const Tree& bfs, std::uint32_t span,
                         std::uint32_t merges) {
  const Round local = MergeSchedule(node, span).end() - node.round() + 2 * Round{bfs.height};
  return merges * kRoundsForABridge > local;
}

// Counts the links between moats, which bounds the remaining merges. The moat with the higher ID
// counts each link.
Task<std::uint32_t> bound_merges(Node& node, const Tree& bfs, const Links& links, NodeId moat) {
  const auto towards_lower = [&](Port port) {
    return links[port].open() && links[port].fragment < moat;
  };
  const auto own = static_cast<std::uint32_t>(std::ranges::count_if(node.ports(), towards_lower));
  return aggregate(node, bfs, own, [&node](std::uint32_t a, std::uint32_t b) {
    return std::min(a + b, node.network_size());
  });
}

// One phase of Controlled GHS, with the current moats as its fragments.
Task<> merge_small_moats(Node& node, Moat& moat, Links& links, std::uint32_t span) {
  MergePhase phase(node, links);
  std::swap(phase.fragment(), moat.cluster);
  const FragmentSize measure = moat.has_bridges ? FragmentSize::large : FragmentSize::height;
  for (bool goes_on = phase.begin(span, measure); goes_on; goes_on = phase.step()) {
    co_await node.next_wake();
  }
  std::swap(phase.fragment(), moat.cluster);
}

}  // namespace

Task<> merge_locally(Node& node, const Tree& bfs, Moat& moat, Links& links, std::uint32_t merges,
                     std::uint32_t sigma) {
  for (std::uint32_t span = 3; span <= sigma; span = 2 * span + 1) {
    if (!worth_a_local_phase(node, bfs, span, merges)) break;
    const Node::PhaseHold hold = node.hold_phase("small-moats");
    const std::uint32_t bound = co_await bound_merges(node, bfs, links, moat.cluster.id);
    merges = std::min(merges, bound);
    if (!worth_a_local_phase(node, bfs, span, merges)) break;
    const bool named_the_moat = moat.cluster.id == node.id();
    co_await merge_small_moats(node, moat, links, span);
    if (named_the_moat && moat.cluster.id != node.id()) node.report_sum("local_merges", 1);
  }
}

Task<> merge_at_root(Node& node, const Tree& bfs, Moat& moat, const Links& links) {
  node.phase("pipeline");
  IdSets moats;
  NodeVector<MoatMerge> merges;
  co_await pipelined_upcast<ClosesNoCycle>(
      node, bfs, own_candidates(node, bfs, links, moat.cluster.id), [&](const Candidate& link) {
        merges.push_back({moats.find(link.from), moats.find(link.to)});
        moats.absorb(merges.back().kept, merges.back().dropped);
        moat.bridges.push_back(
            {link.address, link.key.high, static_cast<std::uint32_t>(moat.bridges.size())});
        node.report_sum("pipelined_merges", 1);
      });
  co_await stream_down(node, bfs, std::move(merges), Nothing{}, [&moat](const MoatMerge& merge) {
    if (moat.cluster.id == merge.dropped) moat.cluster.id = merge.kept;
    if (moat.cluster.id == merge.kept) moat.has_bridges = true;
  });
}

}  // namespace congest::detail
