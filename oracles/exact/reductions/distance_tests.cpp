// Reductions by alternative paths. The terminals on a walk divide it into segments. The Steiner
// distance of two nodes is the minimum, over all walks between them, of the longest segment. If a
// cut in a tree separates the two nodes, the tree can be reconnected at that cost.
// Duin and Volgenant, "Reduction tests for the Steiner problem in graphs"; Polzin and Vahdati
// Daneshmand, "Improved algorithms for the Steiner problem in networks".

#include <algorithm>
#include <array>
#include <bit>
#include <functional>
#include <utility>

#include <congest/oracles/common/dijkstra.hpp>
#include <congest/oracles/exact/reductions/bottlenecks.hpp>
#include <congest/oracles/exact/reductions/reductions.hpp>

namespace congest::detail::exact {
namespace {

struct NearTerminal {
  Weight distance = kUnreachable;
  NodeIndex terminal = kNoNode;  // Its index in the network's list.
};
using NearTerminals = std::array<NearTerminal, 3>;

// Each node's nearest terminals. Paths stop at terminals.
std::vector<NearTerminals> near_terminals(const ReducedNetwork& network, Budget& budget) {
  const Graph& graph = network.graph();
  std::vector<NearTerminals> rows(graph.node_count());
  MinHeap<std::array<NodeIndex, 2>> queue;
  const auto offer = [&](NodeIndex v, NearTerminal near) {
    NearTerminals& row = rows[v];
    std::size_t i = 0;
    while (i + 1 < row.size() && row[i].terminal != near.terminal) ++i;
    if (row[i].distance <= near.distance) return;
    for (; i > 0 && row[i - 1].distance > near.distance; --i) row[i] = row[i - 1];
    row[i] = near;
    queue.push(near.distance, {v, near.terminal});
  };
  for (NodeIndex i = 0; i < network.terminals().size(); ++i) offer(network.terminals()[i], {0, i});
  while (!queue.empty()) {
    const auto [distance, item] = queue.pop();
    const auto [v, terminal] = item;
    const auto entry = std::ranges::find(rows[v], terminal, &NearTerminal::terminal);
    if (entry == rows[v].end() || entry->distance < distance) continue;
    budget.spend(2 * graph.arcs(v).size() + 16);
    for (const auto [next, e] : graph.arcs(v)) {
      if (!network.is_terminal(next)) offer(next, {distance + graph.weight(e), terminal});
    }
  }
  return rows;
}

class DistanceTests {
 public:
  DistanceTests(const ReducedNetwork& network, Budget& budget)
      : network_(network),
        graph_(network.graph()),
        budget_(budget),
        near_(near_terminals(network, budget)),
        bottlenecks_(static_cast<NodeIndex>(network.terminals().size()), links_between_regions()),
        ball_(graph_.node_count()) {}

  // No optimal tree has an edge that is longer than the Steiner distance of its ends, and an edge
  // is not needed if it is as long as a path of several edges.
  Edits long_edges() {
    Edits edits;
    std::vector<Weight> direct(graph_.node_count(), 0);
    for (NodeIndex v = 0; v < graph_.node_count(); ++v) {
      Weight longest = 0;
      budget_.spend(4 * graph_.arcs(v).size());
      for (const auto [next, e] : graph_.arcs(v)) {
        if (v < next && by_terminals(v, next, graph_.weight(e)) < graph_.weight(e)) {
          edits.removed.push_back(e);
          continue;
        }
        direct[next] = graph_.weight(e);
        longest = std::max(longest, direct[next]);
      }
      explore(v, longest, [&](NodeIndex from, NodeIndex to, Weight distance) {
        if (from != v && distance <= direct[to]) direct[to] = -1;
      });
      for (const auto [next, e] : graph_.arcs(v)) {
        if (std::exchange(direct[next], 0) < 0) edits.removed.push_back(e);
      }
    }
    return edits;
  }

  // Bypasses nodes at which no tree needs to branch. Doing so lengthens no Steiner distance, so one
  // pass may take any nodes that are not neighbours.
  Edits needless_branches() {
    Edits edits;
    if (graph_.total_weight() > kMaxTotalWeight / 4) return edits;  // Bypasses can triple it.
    std::vector<bool> frozen(graph_.node_count());
    for (NodeIndex v = 0; v < graph_.node_count(); ++v) {
      const std::span<const Arc> arcs = graph_.arcs(v);
      if (frozen[v] || network_.is_terminal(v) || arcs.size() > kMostArms) continue;
      if (!bypass(arcs, edits)) continue;
      for (const auto [next, e] : arcs) {
        frozen[next] = true;
        edits.removed.push_back(e);
      }
    }
    return edits;
  }

  // Take a cut around a terminal, and a path to a terminal outside that crosses it once. If no
  // other edge of the cut is lighter than the whole path, the path can replace it. The cuts tried
  // are the terminal alone and its Voronoi region.
  Edits short_links() {
    budget_.spend(network_.size());
    std::vector<Cut> regions(network_.terminals().size());
    for (EdgeIndex e = 0; e < graph_.edge_count(); ++e) {
      const Edge& edge = graph_.edge(e);
      if (region(edge.from) == region(edge.to)) continue;
      regions[region(edge.from)].add(e, edge.weight);
      regions[region(edge.to)].add(e, edge.weight);
    }
    Edits edits;
    std::vector<bool> changed(regions.size());
    for (NodeIndex i = 0; i < regions.size(); ++i) {
      const EdgeIndex e = changed[i] ? kNoEdge : short_link(i, regions[i]);
      if (e == kNoEdge) continue;
      edits.contracted.push_back(e);
      changed[region(graph_.edge(e).from)] = changed[region(graph_.edge(e).to)] = true;
    }
    return edits;
  }

 private:
  static constexpr std::size_t kMostArms = 5;
  static constexpr Steps kBallSteps = 120;
  using ArmDistances = std::array<std::array<Weight, kMostArms>, kMostArms>;

  struct Cut {
    EdgeIndex lightest = kNoEdge;
    Weight first = kUnreachable;
    Weight second = kUnreachable;

    void add(EdgeIndex e, Weight weight) {
      second = std::min(second, std::max(first, weight));
      if (weight < first) lightest = e;
      first = std::min(first, weight);
    }
  };

  [[nodiscard]] NodeIndex region(NodeIndex v) const { return near_[v][0].terminal; }

  [[nodiscard]] Weight path_over(const Edge& edge) const {
    return near_[edge.from][0].distance + edge.weight + near_[edge.to][0].distance;
  }

  [[nodiscard]] std::vector<Edge> links_between_regions() const {
    std::vector<Edge> links;
    for (const Edge& edge : graph_.edges()) {
      if (region(edge.from) == region(edge.to)) continue;
      links.push_back({region(edge.from), region(edge.to), path_over(edge)});
    }
    budget_.spend(16 * links.size());
    return links;
  }

  [[nodiscard]] EdgeIndex short_link(NodeIndex i, const Cut& around_region) const {
    const NodeIndex terminal = network_.terminals()[i];
    Cut alone;
    for (const Arc arc : graph_.arcs(terminal)) alone.add(arc.edge, graph_.weight(arc.edge));
    for (const auto& near : near_[graph_.edge(alone.lightest).other(terminal)]) {
      if (near.terminal != i && alone.first + near.distance <= alone.second) return alone.lightest;
    }
    const bool short_enough =
        path_over(graph_.edge(around_region.lightest)) <= around_region.second;
    return short_enough ? around_region.lightest : kNoEdge;
  }

  // The Steiner distance over near terminals, or `best` if that is less.
  [[nodiscard]] Weight by_terminals(NodeIndex u, NodeIndex v, Weight best) const {
    for (const auto& a : near_[u]) {
      for (const auto& b : near_[v]) {
        const Weight ends = std::max(a.distance, b.distance);
        if (ends >= best) break;
        best = std::min(best, std::max(ends, bottlenecks_.between(a.terminal, b.terminal)));
      }
    }
    return best;
  }

  // A short search that leaves upper bounds on distances in ball_, and calls visit() for each arc
  // that it tries.
  template <class Visit>
  void explore(NodeIndex centre, Weight radius, const Visit& visit) {
    ball_.start_at(centre);
    const Steps most = kBallSteps + 3 * graph_.arcs(centre).size();
    Steps steps = 0;
    for (NodeIndex v = ball_.next(); v != kNoNode && steps < most; v = ball_.next()) {
      const std::span<const Arc> arcs = graph_.arcs(v);
      for (const auto [next, e] : arcs.first(std::min<std::size_t>(arcs.size(), most - steps))) {
        ++steps;
        const Weight distance = ball_.distance(v) + graph_.weight(e);
        if (distance > radius) continue;
        visit(v, next, distance);
        ball_.offer(next, distance);
      }
    }
    budget_.spend(3 * steps);
  }

  // The weight of a minimum spanning tree of the neighbours in the bit set `chosen`.
  static Weight spanning_weight(const ArmDistances& distances, unsigned chosen) {
    std::array<Weight, kMostArms> gap = distances[std::countr_zero(chosen)];
    Weight total = 0;
    for (chosen &= chosen - 1; chosen != 0;) {
      int nearest = std::countr_zero(chosen);
      for (unsigned rest = chosen; rest != 0; rest &= rest - 1) {
        if (gap[std::countr_zero(rest)] < gap[nearest]) nearest = std::countr_zero(rest);
      }
      total += gap[nearest];
      chosen ^= 1U << nearest;
      for (std::size_t i = 0; i < kMostArms; ++i) gap[i] = std::min(gap[i], distances[nearest][i]);
    }
    return total;
  }

  // Adds edges that bypass a node, whose arcs are `arms`. It does so only if few are needed, and
  // any three or more neighbours can be joined as cheaply without the node.
  bool bypass(std::span<const Arc> arms, Edits& edits) {
    ArmDistances distances{};
    std::vector<std::array<EdgeIndex, 2>> needed;
    for (std::size_t i = 1; i < arms.size(); ++i) {
      Weight radius = 0;
      for (const Arc arm : arms.first(i)) radius = std::max(radius, graph_.weight(arm.edge));
      explore(arms[i].neighbour, radius + graph_.weight(arms[i].edge), [](auto...) {});
      for (std::size_t j = 0; j < i; ++j) {
        const Weight through = graph_.weight(arms[i].edge) + graph_.weight(arms[j].edge);
        distances[i][j] = distances[j][i] =
            by_terminals(arms[i].neighbour, arms[j].neighbour,
                         std::min(through, ball_.distance(arms[j].neighbour)));
        if (distances[i][j] == through) needed.push_back({arms[i].edge, arms[j].edge});
      }
      for (unsigned chosen = 1U << i; chosen < 2U << i; ++chosen) {
        if (std::popcount(chosen) < 3) continue;
        Weight star = 0;
        for (std::size_t j = 0; j <= i; ++j)
          star += (chosen >> j & 1) * graph_.weight(arms[j].edge);
        if (spanning_weight(distances, chosen) > star) return false;
      }
    }
    if (needed.size() > arms.size()) return false;
    edits.bypasses.insert(edits.bypasses.end(), needed.begin(), needed.end());
    return true;
  }

  const ReducedNetwork& network_;
  const Graph& graph_;
  Budget& budget_;
  std::vector<NearTerminals> near_;
  Bottlenecks bottlenecks_;
  Dijkstra ball_;
};

}  // namespace

void reduce_by_distances(ReducedNetwork& network, Budget& budget) {
  network.apply({}, budget);
  std::vector tests{&DistanceTests::long_edges, &DistanceTests::short_links,
                    &DistanceTests::needless_branches};
  for (Steps before = ~Steps{0}; network.size() < before - before / 25;) {
    before = network.size();
    for (auto& test : tests) {
      if (test == nullptr || network.decided()) continue;
      const Steps size = network.size();
      const Edits edits = std::invoke(test, DistanceTests(network, budget));
      network.apply(edits, budget);
      if (network.size() > size - size / 500) test = nullptr;
    }
  }
}

}  // namespace congest::detail::exact
