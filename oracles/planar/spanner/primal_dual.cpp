#include <congest/oracles/planar/spanner/primal_dual.hpp>

#include <stdexcept>
#include <utility>
#include <vector>

#include <congest/oracles/planar/spanner/bicategories.hpp>

namespace congest::detail::planar {
namespace {

// For each component, the other ends of the pairs that have exactly one end in it. These pairs are
// open.
class OpenPairs {
 public:
  OpenPairs(NodeIndex node_count, std::span<const Pair> pairs) : list_of_(node_count, kNone) {
    for (const auto [source, target] : pairs) {
      if (source == target) continue;
      add(source, target);
      add(target, source);
    }
  }

  [[nodiscard]] bool any(NodeIndex vertex) const {
    return list_of_[vertex] != kNone && lists_[list_of_[vertex]].open > 0;
  }

  // Contracts an edge, with the new vertex active if a pair is still open there.
  NodeIndex contract(Bicategories& moats, EdgeIndex edge, NodeIndex a, NodeIndex b) {
    if (length(a) < length(b)) std::swap(a, b);
    if (list_of_[b] != kNone) {
      List& longer = lists_[list_of_[a]];
      for (const NodeIndex mate : std::exchange(lists_[list_of_[b]].mates, {})) {
        const NodeIndex holder = moats.vertex_of(mate);
        if (holder == a) {
          --longer.open;
        } else if (holder != b) {
          longer.mates.push_back(mate);
          ++longer.open;
        }
      }
    }
    const NodeIndex merged = moats.contract(edge, any(a));
    list_of_[merged] = list_of_[a];
    return merged;
  }

 private:
  struct List {
    std::vector<NodeIndex> mates;  // May include nodes whose pairs are no longer open.
    std::size_t open = 0;
  };

  void add(NodeIndex node, NodeIndex mate) {
    if (list_of_[node] == kNone) {
      list_of_[node] = static_cast<std::uint32_t>(lists_.size());
      lists_.emplace_back();
    }
    lists_[list_of_[node]].mates.push_back(mate);
    ++lists_[list_of_[node]].open;
  }

  [[nodiscard]] std::size_t length(NodeIndex vertex) const {
    return list_of_[vertex] == kNone ? 0 : lists_[list_of_[vertex]].mates.size();
  }

  std::vector<std::uint32_t> list_of_;
  std::vector<List> lists_;
};

}  // namespace

PrimalDual primal_dual(const Graph& graph, std::span<const Pair> pairs, const Budget& budget) {
  OpenPairs open(graph.node_count(), pairs);
  const auto active = tabulated(graph.node_count(), [&](NodeIndex v) { return open.any(v); });
  Weight growing = std::ranges::count(active, true);
  Bicategories moats(graph, active);
  PrimalDual result;
  Edges tight;
  while (growing > 0) {
    if (tight.size() % 4096 == 4095) budget.check();
    const auto event = moats.next_tight();
    if (!event) throw std::logic_error("the ends of a pair are in different components");
    result.twice_dual += growing * (event->time - moats.now());
    moats.advance_to(event->time);
    const NodeIndex a = moats.vertex_of(graph.edge(event->edge).from);
    const NodeIndex b = moats.vertex_of(graph.edge(event->edge).to);
    growing -= Weight{moats.active(a)} + Weight{moats.active(b)};
    growing += Weight{moats.active(open.contract(moats, event->edge, a, b))};
    tight.push_back(event->edge);
  }
  result.contractions = static_cast<std::uint32_t>(tight.size());
  result.out_degree_limit = moats.out_degree_limit();
  result.forest = prune_to_pairs(graph, tight, pairs);
  return result;
}

Solution solve_forest_gw(const Instance& instance, const SolverOptions& options) try {
  const Budget budget(options);
  budget.require(first_solution_bytes(instance.graph, 40));
  PrimalDual found = primal_dual(instance.graph, instance.pairs, budget);
  Solution solution{
      .edges = std::move(found.forest), .lower_bound = found.lower_bound(), .guarantee = 2};
  solution.details = {{"dual_value", Detail::length(static_cast<double>(found.twice_dual) / 2)},
                      {"contractions", Detail::count(found.contractions)},
                      {"out_degree_limit", Detail::count(found.out_degree_limit)}};
  return solution;
} catch (const LimitReached& limit) {
  give_up(limit, "forest-gw", "it found a forest");
}

}  // namespace congest::detail::planar
