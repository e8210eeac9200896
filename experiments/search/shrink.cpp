#include <congest/experiments/search/shrink.hpp>

#include <algorithm>
#include <utility>

#include <congest/support/disjoint_sets.hpp>
#include <congest/topologies/loading/reshape.hpp>

namespace congest::detail::experiments {
namespace {

// For each node, edge, terminal or pair, whether it stays.
using KeptItems = std::vector<bool>;

void remove_nodes(Instance& instance, const KeptItems& kept) {
  keep_subgraph(instance, kept, KeptItems(instance.graph.edge_count(), true));
}

void remove_edges(Instance& instance, const KeptItems& kept) {
  keep_subgraph(instance, KeptItems(instance.graph.node_count(), true), kept);
}

// Only this can shorten a ring, or a path between two parts that the failure needs.
void contract_edges(Instance& instance, const KeptItems& kept) {
  const NodeIndex n = instance.graph.node_count();
  std::vector<Edge> edges = instance.graph.edges();
  DisjointSets parts(n);
  for (EdgeIndex e = 0; e < edges.size(); ++e) {
    if (!kept[e]) parts.unite(edges[e].from, edges[e].to);
  }
  std::vector<NodeIndex> merged(n);
  std::vector<bool> kept_nodes(n);
  for (NodeIndex v = 0; v < n; ++v) {
    merged[v] = parts.find(v);
    kept_nodes[v] = merged[v] == v;
  }
  std::vector<bool> kept_edges(edges.size());
  for (EdgeIndex e = 0; e < edges.size(); ++e) {
    const Edge moved{merged[edges[e].from], merged[edges[e].to], edges[e].weight};
    kept_edges[e] = moved.from != moved.to;
    if (kept_edges[e]) edges[e] = moved;
  }
  replace_edges(instance, std::move(edges));
  renumber_demands(instance, merged);
  drop_repeats(instance.terminals, n);
  for (std::vector<NodeIndex>& group : instance.groups) drop_repeats(group, n);
  std::erase_if(instance.pairs, [](Pair pair) { return pair.source == pair.target; });
  keep_subgraph(instance, kept_nodes, std::move(kept_edges));
  edges = instance.graph.edges();
  merge_parallel_edges(instance.graph.node_count(), edges, instance.graph.direction(),
                       instance.edge_attributes);
  replace_edges(instance, std::move(edges));
}

struct Shrinker {
  Instance best;
  const SearchSpace& space;
  const std::function<bool(const Instance&)>& still_fails;
  Deadline deadline;

  // Whether the changed instance is in the space and still fails. Then it becomes the best.
  bool take(Instance smaller) {
    if (smaller.graph.node_count() == 0) return false;
    Notes unused;
    if (components(smaller.graph).count > space.most_components) {
      keep_largest_component(smaller, unused);
      smaller.changes = {};
    }
    if (best.names.empty()) smaller.names.clear();
    const bool reshaped = smaller.graph.node_count() != best.graph.node_count() ||
                          smaller.graph.edge_count() != best.graph.edge_count();
    const bool lost_demands = smaller.terminals.size() != best.terminals.size() ||
                              smaller.pairs.size() != best.pairs.size();
    if (lost_demands && !space.varies(Aspect::terminals)) return false;
    if (!space.update_inputs(smaller, reshaped) || !still_fails(smaller)) return false;
    best = std::move(smaller);
    return true;
  }

  // Tries the removal on halves of the items, then on quarters, and so on down to single ones.
  bool remove(const std::function<std::size_t()>& count,
              const std::function<void(Instance&, const KeptItems&)>& removal) {
    const std::size_t before = count();
    for (std::size_t size = (before + 1) / 2; size > 0; size /= 2) {
      for (std::size_t first = 0; first < count() && !deadline.passed();) {
        KeptItems kept(count(), true);
        for (std::size_t i = first; i < std::min(first + size, count()); ++i) kept[i] = false;
        Instance smaller = best;
        removal(smaller, kept);
        if (!take(std::move(smaller))) first += size;
      }
    }
    return count() < before;
  }

  // Lowers each weight by all that it can lose, or else by half of that, and so on.
  bool lower_weights() {
    bool lowered = false;
    for (EdgeIndex e = 0; e < best.graph.edge_count(); ++e) {
      for (Weight cut = best.graph.weight(e) - space.lightest; cut > 0 && !deadline.passed();) {
        Instance lighter = best;
        std::vector<Edge> edges = best.graph.edges();
        edges[e].weight -= cut;
        replace_edges(lighter, std::move(edges));
        const bool taken = take(std::move(lighter));
        lowered |= taken;
        cut = std::min(taken ? cut : cut / 2, best.graph.weight(e) - space.lightest);
      }
    }
    return lowered;
  }

  // Weights come last, since most edges will have been removed by then.
  bool shrink_once() {
    bool shrunk = false;
    if (space.varies(Aspect::edges)) {
      const auto edges = [&] { return best.graph.edge_count(); };
      shrunk |= remove([&] { return best.graph.node_count(); }, remove_nodes);
      shrunk |= remove(edges, remove_edges);
      shrunk |= remove(edges, contract_edges);
    }
    if (space.varies(Aspect::terminals)) {
      shrunk |=
          remove([&] { return best.terminals.size(); },
                 [](Instance& own, const KeptItems& kept) { keep_entries(own.terminals, kept); });
      shrunk |= remove([&] { return best.pairs.size(); },
                       [](Instance& own, const KeptItems& kept) { keep_entries(own.pairs, kept); });
    }
    return shrunk || (space.varies(Aspect::weights) && lower_weights());
  }
};

}  // namespace

void shrink(Instance failing, const SearchSpace& space,
            const std::function<bool(const Instance&)>& still_fails, Deadline deadline) {
  Shrinker shrinker{std::move(failing), space, still_fails, deadline};
  while (shrinker.shrink_once()) continue;
}

}  // namespace congest::detail::experiments
