// Zelikovsky's greedy contraction of triples. Three terminals are joined through a centre if that
// saves more in the MST of the terminals' distance graph than it costs, the largest win first. The
// tree is then built on the terminals and the centres. Its cost is at most that MST's, less the
// wins. Zelikovsky, "An 11/6-approximation algorithm for the network Steiner problem".
//
// The distributed form is this project's. In each step the root streams down the saves, gets back
// the network's best triples, and contracts as many as it can prove to be the greedy choice. A step
// takes O(t + D) rounds and contracts at least one of at most t / 2 triples. In all it takes
// O(nearest S + t (t + D) + sqrt(n) log* n) rounds.
//
// Departures: a node offers only triples of its `nearest` terminals, and the ratio 11/6 is proven
// only if that is all of them. The last step, the pruned MST on the tree's nodes, is an addition
// that never raises the cost.

#include <algorithm>
#include <array>
#include <cstdint>
#include <set>
#include <utility>

#include <congest/protocols/primitives/filters.hpp>
#include <congest/protocols/primitives/paths/nearest_sources.hpp>
#include <congest/protocols/primitives/streams.hpp>
#include <congest/protocols/steiner/steiner.hpp>
#include <congest/protocols/steiner/steps.hpp>
#include <congest/protocols/steiner/triples.hpp>

namespace congest::detail {
namespace {

// Only the best centre of a triple can be chosen.
class FirstOfItsTriple {
 public:
  [[nodiscard]] bool allows(const Triple& triple) const {
    return !seen_.contains(triple.terminals);
  }
  void add(const Triple& triple) { seen_.insert(triple.terminals); }

 private:
  std::set<std::array<NodeId, 3>> seen_;
};

std::uint32_t chosen_nearest(const Node& node) {
  if (node.parameters().is("nearest", "all")) return kAllSources;
  return static_cast<std::uint32_t>(
      std::min<std::int64_t>(node.parameters().integer("nearest"), kAllSources));
}

// The paths between neighbouring regions of terminals contain an MST of the distance graph.
Task<> collect_distance_mst(Node& node, const Tree& bfs, Nearest own, ContractedMst& mst) {
  node.phase("distance-mst");
  NodeVector<TerminalEdge> edges;
  co_await exchange(node, own, [&](Port port, const Nearest& theirs) {
    if (theirs.source <= own.source) return;
    edges.push_back(
        {own.distance + node.weight(port) + theirs.distance, own.source, theirs.source});
  });
  co_await pipelined_upcast<ClosesNoCycle>(node, bfs, std::move(edges),
                                           [&mst](const TerminalEdge& edge) { mst.add(edge); });
  if (!mst.is_connected()) node.fail("an edge of the terminals' MST did not reach the root");
}

// Returns whether the node is the centre of a contracted triple. All return in the same round.
Task<bool> choose_centres(Node& node, const Tree& bfs) {
  NodeVector<Region> ways =
      co_await nearest_sources(node, bfs, node.is_terminal(), chosen_nearest(node));
  ContractedMst mst;
  const Nearest nearest = ways.empty() ? Nearest{} : ways[0].label;
  NearTerminals near(std::exchange(ways, {}));
  co_await collect_distance_mst(node, bfs, nearest, mst);

  node.phase("triples");
  for (bool finished = false;;) {
    // The root streams the line and asks for offers. In the last step it streams the centres
    // instead.
    NodeVector<LinePlace> news = finished ? mst.centres() : mst.line();
    const std::size_t ask = finished ? 0 : news.size() + 2 * std::size_t{bfs.height} + 1;
    bool named = false;
    const std::size_t wanted = co_await stream_down(node, bfs, std::move(news),
                                                    std::min<std::size_t>(ask, node.network_size()),
                                                    [&](const LinePlace& place) {
                                                      near.hear(place);
                                                      named |= place.id == node.id();
                                                    });
    if (wanted == 0) co_return named;

    NodeVector<Triple> offers;
    co_await pipelined_upcast<FirstOfItsTriple>(node, bfs, near.offer(node.id(), wanted),
                                                [&](const Triple& triple) {
                                                  offers.push_back(triple);
                                                  return offers.size() < wanted;
                                                });
    if (!bfs.is_root()) continue;
    finished = offers.size() < wanted;
    mst.contract(offers, finished);
  }
}

}  // namespace

Task<PortSet> zelikovsky_steiner_tree(Node& node) {
  const Tree bfs = co_await build_bfs_tree(node);
  const bool is_centre = co_await choose_centres(node, bfs);
  const bool is_source = node.is_terminal() || is_centre;
  const PortSet tree = co_await join_sources(node, bfs, is_source);
  for (const Port port : tree) node.show_link(port, false);
  co_return co_await pruned_mst_of_members(node, bfs, !tree.empty());
}

}  // namespace congest::detail
