#include <congest/oracles/exact/recombination.hpp>

#include <algorithm>
#include <utility>

#include <congest/oracles/exact/search/subset_search.hpp>

namespace congest::detail::exact {
namespace {

// Improves the context's bracket with bounded work, and returns whether that was enough to close
// it.
bool try_to_close(const Context& context) {
  const auto& [bracket, budget, random] = context;
  ReducedNetwork network(bracket.graph(), bracket.terminals(), budget);
  const Steps steps = 2000 * network.size();
  Weight bound = 0;
  for (Steps before = ~Steps{0}; network.size() < before - before / 20;) {
    before = network.size();
    if (!tighten(network, context, bound)) return true;
  }
  if (!SubsetSearch::can_start(network, steps, budget)) return false;
  SubsetSearch search(network, best_ascent(network, context, 0), bracket.to_beat(network), budget);
  if (std::uint64_t labels = 0; !search.advance(steps, labels)) return false;
  if (const auto edges = search.result()) bracket.offer(*edges);
  return true;
}

}  // namespace

void Recombination::add(const ReducedNetwork& network, const Tree& tree) {
  context_.bracket.offer(network, tree);
  append(nodes_, end_nodes(context_.bracket.graph(), network.expand(tree)));
  if (++gathered_ < wanted_) return;
  wanted_ =
      combine() ? std::min<std::size_t>(wanted_ + 1, 16) : std::max<std::size_t>(wanted_ - 1, 1);
  nodes_.clear();
  gathered_ = 0;
}

bool Recombination::combine() {
  const auto& [bracket, budget, random] = context_;
  const Graph& input = bracket.graph();
  append(nodes_, end_nodes(input, bracket.tree()));
  const Numbering index(input.node_count(), nodes_);
  std::vector<Edge> edges;
  std::vector<EdgeIndex> origins;
  for (EdgeIndex e = 0; e < input.edge_count(); ++e) {
    const auto [from, to, weight] = input.edge(e);
    if (index[from] == kNone || index[to] == kNone) continue;
    edges.push_back({index[from], index[to], weight});
    origins.push_back(e);
  }
  budget.spend(input.edge_count() + 4 * nodes_.size());
  const Indices terminals = transformed(bracket.terminals(), [&](NodeIndex v) { return index[v]; });

  const Graph among(index.size(), std::move(edges));
  const Lease lease(budget, working_memory(among));
  Bracket inner(among, terminals, bracket.upper());
  const bool closed = try_to_close({inner, budget, random});
  if (inner.upper() < bracket.upper()) bracket.offer(looked_up(origins, inner.tree()));
  return closed;
}

}  // namespace congest::detail::exact
