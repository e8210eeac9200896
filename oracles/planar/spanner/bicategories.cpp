#include <congest/oracles/planar/spanner/bicategories.hpp>

#include <algorithm>
#include <utility>

#include <congest/support/system/prefetch.hpp>

namespace congest::detail::planar {

Bicategories::Bicategories(const Graph& graph, const std::vector<bool>& active)
    : graph_(graph),
      vertices_(graph.node_count()),
      by_rate_{AddressableHeap(2 * vertices_.size()), AddressableHeap(2 * vertices_.size())} {
  for (NodeIndex v = 0; v < graph.node_count(); ++v) vertices_[v].active = active[v];
  for (NodeIndex v = 0; v < graph.node_count(); ++v) {
    if (active[v]) reach(v);
  }
  reorient();
}

NodeIndex Bicategories::vertex_of(NodeIndex node) {
  while (vertices_[node].parent != kNoNode) {
    Vertex& here = vertices_[node];
    const Vertex& above = vertices_[here.parent];
    if (above.parent != kNoNode) {
      here.load += above.load;
      here.parent = above.parent;
    }
    node = here.parent;
  }
  return node;
}

std::optional<Bicategories::Event> Bicategories::next_tight() const {
  std::optional<Event> first;
  for (const int ends : {2, 1}) {
    if (by_rate_[ends - 1].empty()) continue;
    const auto [key, heap] = by_rate_[ends - 1].top();
    if (!first || key / ends < first->time) {
      const Oriented& link = links_[vertices_[heap / 2].incoming[heap % 2]];
      first = Event{key / ends, link.edge};
      prefetch_line(&vertices_[link.head]);
      prefetch_line(&vertices_[link.tail]);
      prefetch_line(graph_.arcs(link.tail).data());
    }
  }
  return first;
}

void Bicategories::deactivate(NodeIndex vertex) {
  recategorize(vertex, false, kNoNode);
  reorient();
}

NodeIndex Bicategories::contract(EdgeIndex edge, bool active) {
  NodeIndex kept = vertex_of(graph_.edge(edge).from);
  NodeIndex lost = vertex_of(graph_.edge(edge).to);
  if (vertices_[kept].rank < vertices_[lost].rank) std::swap(kept, lost);
  if (!vertices_[lost].reached) {
    // Moats advance all over the graph, so what reach() will read is seldom in the cache.
    for (const auto [neighbour, e] : graph_.arcs(lost)) {
      prefetch_line(&vertices_[neighbour]);
      prefetch_line(&graph_.edge(e));
    }
  }
  recategorize(kept, active, lost);
  recategorize(lost, active, kept);
  withdraw(lost);

  Vertex& whole = vertices_[kept];
  Vertex& part = vertices_[lost];
  part.parent = kept;
  part.load -= whole.load;
  if (whole.rank == part.rank) ++whole.rank;
  for (const bool tail_active : {false, true}) {
    if (part.incoming[tail_active] == kNone) continue;
    whole.incoming[tail_active] =
        heaps_.merge(whole.incoming[tail_active], part.incoming[tail_active]);
    update_key(kept, tail_active);
  }
  reach(kept);
  reach(lost);
  take_outgoing(lost);
  keep_simple(kept);
  reorient();
  return kept;
}

// Inserts the edges of a newly reached node into the heaps, unless they are there already.
void Bicategories::reach(NodeIndex node) {
  if (std::exchange(vertices_[node].reached, true)) return;
  for (const auto [neighbour, e] : graph_.arcs(node)) {
    if (vertices_[neighbour].reached) continue;
    if (free_links_.empty()) {
      free_links_.push_back(static_cast<Link>(links_.size()));
      links_.emplace_back();
      heaps_.add_item();
    }
    const Link link = free_links_.back();
    free_links_.pop_back();
    links_[link] = {2 * graph_.weight(e), neighbour, node, e};
    const NodeIndex tail = vertex_of(neighbour);
    insert_edge(link, vertex_of(node), active(tail));
    link_out(tail, link);
  }
}

// Drops the edges to `partner` instead of moving them, since they are about to become loops.
void Bicategories::recategorize(NodeIndex vertex, bool active, NodeIndex partner) {
  Vertex& changed = vertices_[vertex];
  if (changed.active == active) return;
  withdraw(vertex);
  changed.active = active;
  const Weight change = active ? now_ : -now_;
  changed.load -= change;
  for (const bool tail_active : {false, true}) {
    if (changed.incoming[tail_active] == kNone) continue;
    heaps_.shift(changed.incoming[tail_active], change);
    update_key(vertex, tail_active);
  }
  take_outgoing(vertex);
  for (const Outgoing& out : taken_) {
    remove_edge(out.link, out.head, !active);
    if (out.head == partner) {
      free_links_.push_back(out.link);
    } else {
      insert_edge(out.link, out.head, active);
      link_out(vertex, out.link);
    }
  }
  taken_.clear();
}

Weight Bicategories::load(NodeIndex node) {
  Weight sum = vertices_[node].load;
  while (vertices_[node].parent != kNoNode) {
    node = vertices_[node].parent;
    sum += vertices_[node].load;
  }
  return vertices_[node].active ? sum + now_ : sum;
}

Weight Bicategories::cost(Link link) {
  return links_[link].length - load(links_[link].tail) - load(links_[link].head);
}

void Bicategories::insert_edge(Link link, NodeIndex head, bool tail_active) {
  std::uint32_t& heap = vertices_[head].incoming[tail_active];
  heap = heaps_.insert(heap, link, cost(link) + rate(active(head), tail_active) * now_);
  if (heap == link) update_key(head, tail_active);
}

void Bicategories::remove_edge(Link link, NodeIndex head, bool tail_active) {
  std::uint32_t& heap = vertices_[head].incoming[tail_active];
  const bool was_least = heap == link;
  heap = heaps_.erase(heap, link);
  if (was_least) update_key(head, tail_active);
}

// Updates the key of one incoming heap in the heap of its bicategory.
void Bicategories::update_key(NodeIndex vertex, bool tail_active) {
  const int ends = rate(active(vertex), tail_active);
  if (ends == 0) return;
  const std::uint32_t heap = vertices_[vertex].incoming[tail_active];
  const std::uint32_t name = 2 * vertex + std::uint32_t{tail_active};
  if (heap == kNone) {
    by_rate_[ends - 1].erase(name);
  } else {
    by_rate_[ends - 1].set(name, heaps_.least_key(heap));
  }
}

void Bicategories::withdraw(NodeIndex vertex) {
  for (const bool tail_active : {false, true}) {
    const int ends = rate(active(vertex), tail_active);
    if (ends == 0 || vertices_[vertex].incoming[tail_active] == kNone) continue;
    by_rate_[ends - 1].erase(2 * vertex + std::uint32_t{tail_active});
  }
}

void Bicategories::link_out(NodeIndex vertex, Link link) {
  links_[link].next_out = std::exchange(vertices_[vertex].first_out, link);
  if (++vertices_[vertex].out_degree == limit_ + 1) overfull_.push_back(vertex);
}

void Bicategories::take_outgoing(NodeIndex vertex) {
  vertices_[vertex].out_degree = 0;
  for (Link e = std::exchange(vertices_[vertex].first_out, kNone); e != kNone;
       e = links_[e].next_out) {
    taken_.push_back({vertex_of(links_[e].head), 0, e});
  }
}

// Adds `taken_` to a vertex's outgoing edges. Drops loops, and keeps only the cheapest edge to each
// head.
void Bicategories::keep_simple(NodeIndex vertex) {
  take_outgoing(vertex);
  for (Outgoing& out : taken_) out.cost = cost(out.link);
  std::ranges::sort(taken_);
  NodeIndex last_head = kNoNode;
  for (const Outgoing& out : taken_) {
    if (out.head == vertex || out.head == last_head) {
      remove_edge(out.link, out.head, active(vertex));
      free_links_.push_back(out.link);
    } else {
      link_out(vertex, out.link);
    }
    last_head = out.head;
  }
  taken_.clear();
}

void Bicategories::reorient() {
  while (!overfull_.empty()) {
    const NodeIndex vertex = overfull_.back();
    overfull_.pop_back();
    if (out_degree(vertex) <= limit_) continue;
    keep_simple(vertex);
    if (out_degree(vertex) <= limit_) continue;

    take_outgoing(vertex);
    for (const Outgoing& out : taken_) {
      remove_edge(out.link, out.head, active(vertex));
      std::swap(links_[out.link].tail, links_[out.link].head);
      insert_edge(out.link, vertex, active(out.head));
      link_out(out.head, out.link);
    }
    reversals_ += taken_.size();
    taken_.clear();
    // A graph too dense for the limit would have its edges reversed forever.
    if (reversals_ > 4 * std::uint64_t{graph_.edge_count()}) {
      limit_ *= 2;
      reversals_ = 0;
    }
  }
}

}  // namespace congest::detail::planar
