#include <congest/oracles/exact/reductions/reduced_network.hpp>

#include <algorithm>

#include <congest/oracles/common/breadth_first.hpp>
#include <congest/support/disjoint_sets.hpp>

namespace congest::detail::exact {

ReducedNetwork::ReducedNetwork(const Graph& input, std::span<const NodeIndex> terminals,
                               Budget& budget)
    : is_terminal_(input.node_count()),
      paths_(input.edge_count()),
      origins_(indices_below(input.edge_count())) {
  for (const NodeIndex terminal : terminals) is_terminal_[terminal] = 1;
  // Edges of weight 0 are contracted without making terminals, and may be pruned from the final
  // tree.
  const Edges free = free_edges(input);
  budget.spend(8 * (input.edge_count() - free.size()));
  const auto link = [&](EdgeIndex e) { return Link{input.edge(e), e}; };
  contract(input, free, tabulated(input.edge_count(), link), budget);
}

void ReducedNetwork::apply(const Edits& edits, Budget& budget) {
  const bool none = edits.removed.empty() && edits.contracted.empty() && edits.required.empty();
  if (!feasible_ || (none && !thinned_)) return;
  thinned_ = false;
  budget.spend(4 * size());
  for (const NodeIndex v : edits.required) is_terminal_[v] = 1;
  for (const EdgeIndex e : edits.contracted) is_terminal_[graph_.edge(e).from] = 1;
  const std::vector<bool> removed = marks_of(edits.removed, graph_.edge_count());
  std::vector<Link> links;
  links.reserve(graph_.edge_count() + edits.bypasses.size());
  for (EdgeIndex e = 0; e < graph_.edge_count(); ++e) {
    if (!removed[e]) links.push_back({graph_.edge(e), origins_[e]});
  }
  for (const auto [first, second] : edits.bypasses) {
    const Edge& a = graph_.edge(first);
    const Edge& b = graph_.edge(second);
    const NodeIndex middle = a.from == b.from || a.from == b.to ? a.from : a.to;
    links.push_back({{a.other(middle), b.other(middle), a.weight + b.weight},
                     paths_.join(origins_[first], origins_[second])});
  }
  contract(graph_, edits.contracted, std::move(links), budget);
}

// Adds the edges of `graph` to the solution, and makes the network from `links` with their ends
// merged.
void ReducedNetwork::contract(const Graph& graph, const Edges& edges, std::vector<Link> links,
                              Budget& budget) {
  DisjointSets groups(graph.node_count());
  for (const EdgeIndex e : contract_edges(graph, edges, groups)) fix(graph, e);
  rebuild(std::move(links),
          tabulated(graph.node_count(), [&](NodeIndex v) { return groups.find(v); }));
  while (shorten(budget)) continue;
}

void ReducedNetwork::thin(std::span<const EdgeIndex> removed, Budget& budget) {
  if (removed.empty()) return;
  budget.spend(2 * size());
  thinned_ = true;
  std::vector<Edge> edges = graph_.edges();
  drop_edges(edges, removed);
  drop_edges(origins_, removed);
  graph_ = Graph(graph_.node_count(), std::move(edges));
  cut_off_nodes();
}

std::vector<EdgeIndex> ReducedNetwork::expand(std::span<const EdgeIndex> tree) const {
  Indices paths = fixed_;
  for (const EdgeIndex e : tree) paths.push_back(origins_[e]);
  return paths_.edges_of(std::move(paths), true);  // Bypasses share edges.
}

void ReducedNetwork::fix(const Graph& graph, EdgeIndex e) {
  fixed_.push_back(origins_[e]);
  fixed_weight_ += graph.weight(e);
}

// Renumbers the nodes that remain after merging, and keeps the lightest of parallel links.
void ReducedNetwork::rebuild(std::vector<Link> links, std::span<const NodeIndex> merged_into) {
  std::vector<NodeIndex> index(merged_into.size());
  NodeIndex count = 0;
  for (NodeIndex v = 0; v < merged_into.size(); ++v) {
    if (merged_into[v] == v) index[v] = count++;
  }
  std::vector<std::uint8_t> is_terminal(count);
  for (NodeIndex v = 0; v < merged_into.size(); ++v) {
    if (merged_into[v] != kNoNode) is_terminal[index[merged_into[v]]] |= is_terminal_[v];
  }
  is_terminal_ = std::move(is_terminal);
  terminals_ = indices_where(count, [&](NodeIndex v) { return is_terminal_[v] != 0; });

  std::vector<EdgeIndex> first(count, kNoEdge);
  std::vector<EdgeIndex> next(links.size());
  for (auto i = static_cast<EdgeIndex>(links.size()); i-- > 0;) {
    Edge& edge = links[i].edge;
    const NodeIndex a = index[merged_into[edge.from]];
    const NodeIndex b = index[merged_into[edge.to]];
    edge = {std::min(a, b), std::max(a, b), edge.weight};
    if (a != b) next[i] = std::exchange(first[edge.from], i);
  }
  std::vector<Edge> edges;
  edges.reserve(links.size());
  origins_.clear();
  std::vector<EdgeIndex> latest(count, kNoEdge);
  for (NodeIndex v = 0; v < count; ++v) {
    for (EdgeIndex i = first[v]; i != kNoEdge; i = next[i]) {
      const auto& [edge, origin] = links[i];
      EdgeIndex& twin = latest[edge.to];
      if (twin == kNoEdge || edges[twin].from != v) {
        twin = static_cast<EdgeIndex>(edges.size());
        edges.push_back(edge);
        origins_.push_back(origin);
      } else if (edge.weight < edges[twin].weight) {
        edges[twin] = edge;
        origins_[twin] = origin;
      }
    }
  }
  graph_ = Graph(count, std::move(edges));
}

// Marks the nodes that the first terminal does not reach. If one of them is a terminal, the network
// is infeasible.
std::vector<bool> ReducedNetwork::cut_off_nodes() {
  const Indices hops = hops_from(graph_, {terminals_.front()});
  std::vector<bool> gone = transformed(hops, [](std::uint32_t count) { return count == kNone; });
  if (std::ranges::any_of(terminals_, [&](NodeIndex v) { return gone[v]; })) {
    feasible_ = false;
    graph_ = Graph();
    terminals_.clear();
  }
  return gone;
}

// Removes leaves. A terminal leaf's edge joins the solution. Returns the remaining degrees.
std::vector<std::uint32_t> ReducedNetwork::peel_leaves(std::vector<bool>& gone) {
  Indices degree = tabulated(graph_.node_count(), [&](NodeIndex v) { return graph_.degree(v); });
  std::size_t terminals = terminals_.size();
  for (NodeIndex start = 0; start < graph_.node_count(); ++start) {
    for (NodeIndex v = start; !gone[v] && degree[v] == 1 && terminals > 1;) {
      const Arc arc =
          *std::ranges::find_if(graph_.arcs(v), [&](Arc a) { return !gone[a.neighbour]; });
      gone[v] = true;
      if (is_terminal(v)) {
        fix(graph_, arc.edge);
        terminals -= std::exchange(is_terminal_[arc.neighbour], 1);
      }
      v = arc.neighbour;
      --degree[v];
    }
  }
  if (terminals < 2) gone.assign(gone.size(), true);
  return degree;
}

// Removes leaves, and makes one edge of each path through nodes of degree 2. This can create
// parallel edges, and so new nodes of low degree. Returns whether the network shrank enough to
// justify another pass.
bool ReducedNetwork::shorten(Budget& budget) {
  if (decided()) return false;
  budget.spend(6 * size());
  std::vector<bool> gone = cut_off_nodes();
  if (!feasible_) return false;
  const std::vector<std::uint32_t> degree = peel_leaves(gone);
  std::vector<NodeIndex> kept(graph_.node_count(), kNoNode);
  for (NodeIndex v = 0; v < graph_.node_count(); ++v) {
    if (!gone[v] && (degree[v] != 2 || is_terminal(v))) kept[v] = v;
  }
  if (std::ranges::find(kept, kNoNode) == kept.end()) return false;

  std::vector<Link> links;
  links.reserve(graph_.edge_count());
  std::vector<bool> walked(graph_.edge_count());
  for (NodeIndex v = 0; v < graph_.node_count(); ++v) {
    if (kept[v] == kNoNode) continue;
    for (Arc arc : graph_.arcs(v)) {
      if (gone[arc.neighbour] || walked[arc.edge]) continue;
      Link link{{v, arc.neighbour, graph_.weight(arc.edge)}, origins_[arc.edge]};
      while (kept[arc.neighbour] == kNoNode) {
        arc = *std::ranges::find_if(graph_.arcs(arc.neighbour), [&](Arc onward) {
          return onward.edge != arc.edge && !gone[onward.neighbour];
        });
        link = {{v, arc.neighbour, link.edge.weight + graph_.weight(arc.edge)},
                paths_.join(link.origin, origins_[arc.edge])};
      }
      walked[arc.edge] = true;
      links.push_back(link);
    }
  }
  const Steps before = size();
  rebuild(std::move(links), kept);
  return size() < before - before / 64;
}

Weight finest_scale(const Graph& graph) {
  const Weight room = kMaxTotalWeight / std::max<Weight>(1, graph.total_weight());
  Weight scale = 1;
  while (scale < (1 << 20) && 2 * scale <= room) scale *= 2;
  return scale;
}

}  // namespace congest::detail::exact
