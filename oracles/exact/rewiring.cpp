// Key nodes are a tree's terminals and branch nodes, and key paths run between them.

#include <algorithm>
#include <cstdint>
#include <utility>

#include <congest/oracles/common/dijkstra.hpp>
#include <congest/oracles/exact/trees.hpp>

namespace congest::detail::exact {
namespace {

// Removes key paths, and reconnects the parts by shortest paths. Searches start only near the cut,
// so a failed move is cheap even in a large tree.
//
// The tree is not renumbered after every successful move. An edge outside the cycles that the move
// closed still splits the tree as before, so it is enough to lock those cycles until the next
// numbering.
class Rewiring {
 public:
  Rewiring(const ReducedNetwork& network, const Tree& tree, Budget& budget)
      : network_(network),
        graph_(network.graph()),
        budget_(budget),
        used_(marks_of(tree, graph_.edge_count())),
        places_(graph_.node_count()),
        search_(graph_.node_count()) {
    number();
  }

  Tree run(Steps until) {
    for (NodeIndex v = 0; v < graph_.node_count() && budget_.spent() < until; ++v) {
      if (!touched_.empty() && budget_.spent() > numbered_at_ + 40 * order_.size()) number();
      if (!is_key(v) || places_[v].up.edge == kNoEdge || places_[v].state != State::fresh) continue;
      if (network_.is_terminal(v) || !try_move(v, true)) try_move(v, false);
    }
    number();
    return transformed(std::span(order_).subspan(1),
                       [&](NodeIndex v) { return places_[v].up.edge; });
  }

 private:
  static constexpr std::size_t kSourcesPerPart = 40;
  static constexpr std::size_t kNoPart = ~std::size_t{0};

  // A node's state since the last numbering. A locked node lies on a changed cycle, and a moved
  // node has entered or left the tree.
  enum class State : std::uint8_t { fresh, locked, moved };

  // A node's subtree has the preorder numbers in [first, end).
  struct Place {
    Arc up{kNoNode, kNoEdge};
    std::uint32_t first = 0;
    std::uint32_t end = 0;
    std::uint32_t degree = 0;  // 0 outside the tree, and on paths that were taken out.
    State state = State::fresh;
  };

  [[nodiscard]] bool is_key(NodeIndex v) const {
    return network_.is_terminal(v) || places_[v].degree > 2;
  }

  void number() {
    for (const NodeIndex v : order_) places_[v] = {};
    for (const NodeIndex v : touched_) places_[v] = {};
    touched_.clear();
    order_.clear();
    for (std::vector<NodeIndex> stack{network_.terminals().front()}; !stack.empty();) {
      const NodeIndex v = stack.back();
      stack.pop_back();
      Place& place = places_[v];
      place.first = static_cast<std::uint32_t>(order_.size());
      place.end = place.first + 1;
      order_.push_back(v);
      budget_.spend(graph_.arcs(v).size() + 2);
      for (const auto [next, e] : graph_.arcs(v)) {
        if (!used_[e]) continue;
        ++place.degree;
        if (e == place.up.edge) continue;
        places_[next].up = {v, e};
        stack.push_back(next);
      }
    }
    for (std::size_t i = order_.size(); i-- > 1;) {
      Place& parent = places_[places_[order_[i]].up.neighbour];
      parent.end = std::max(parent.end, places_[order_[i]].end);
    }
    numbered_at_ = budget_.spent();
  }

  [[nodiscard]] bool is_below(NodeIndex v, NodeIndex top) const {
    return places_[top].first <= places_[v].first && places_[v].first < places_[top].end;
  }

  void mark(NodeIndex v, State state) {
    if (places_[v].state == State::fresh) touched_.push_back(v);
    places_[v].state = std::max(places_[v].state, state);
  }

  // Locks the numbered tree's paths from the cut to all ends of the new edges.
  void lock_changes() {
    const auto lock_path = [&](NodeIndex v, NodeIndex other) {
      for (; !is_below(other, v); v = places_[v].up.neighbour) {
        budget_.spend(1);
        mark(v, State::locked);
      }
      mark(v, State::locked);
    };
    for (const NodeIndex end : ends_) mark(end, State::locked);
    for (const auto& freed : freed_) mark(freed.first, State::moved);
    for (const EdgeIndex e : added_) {
      for (const NodeIndex v : {graph_.edge(e).from, graph_.edge(e).to}) {
        if (places_[v].degree == 0) {
          mark(v, State::moved);
        } else {
          lock_path(v, ends_[0]);
          lock_path(ends_[0], v);
        }
      }
    }
  }

  void take_out_node(NodeIndex v) { freed_.emplace_back(v, std::exchange(places_[v].degree, 0)); }

  // Takes out the key path that starts with `arc`, and returns its weight.
  Weight take_out_path(Arc arc) {
    for (Weight weight = 0;;) {
      weight += graph_.weight(arc.edge);
      used_[arc.edge] = false;
      cut_.push_back(arc.edge);
      if (is_key(arc.neighbour) || places_[arc.neighbour].state != State::fresh) {
        ends_.push_back(arc.neighbour);
        return weight;
      }
      take_out_node(arc.neighbour);
      arc = *std::ranges::find_if(graph_.arcs(arc.neighbour), [&](Arc a) { return used_[a.edge]; });
    }
  }

  // Tries to replace the key path above v or, if `whole_star`, all key paths at v.
  bool try_move(NodeIndex v, bool whole_star) {
    cut_.clear();
    freed_.clear();
    ends_.clear();
    Weight saved = take_out_path(places_[v].up);
    if (whole_star) {
      for (const Arc arc : graph_.arcs(v)) saved += used_[arc.edge] ? take_out_path(arc) : 0;
      take_out_node(v);
    } else {
      ends_.push_back(v);
    }
    const auto is_fresh = [&](NodeIndex end) { return places_[end].state == State::fresh; };
    const bool lighter = std::ranges::all_of(ends_, is_fresh) && reconnect(saved);
    if (lighter) lock_changes();
    for (const auto& [u, degree] : freed_) places_[u].degree = lighter ? 0 : degree;
    for (const EdgeIndex e : lighter ? added_ : cut_) used_[e] = true;
    return lighter;
  }

  // Part 0 lies above the cut, and each other part is the subtree of its end.
  [[nodiscard]] std::size_t part_of(NodeIndex v) const {
    if (places_[v].degree == 0) return kNoPart;
    for (std::size_t part = 1; part < ends_.size(); ++part) {
      if (is_below(v, ends_[part])) return part;
    }
    return 0;
  }

  void join_part(std::size_t part, NodeIndex entry) {
    joined_[part] = true;
    search_.offer(entry, 0);
    sources_.assign(1, {ends_[part], kNoEdge});
    for (std::size_t i = 0; i < std::min(sources_.size(), kSourcesPerPart); ++i) {
      const auto [v, came_by] = sources_[i];
      search_.offer(v, 0);
      for (const Arc arc : graph_.arcs(v)) {
        if (!used_[arc.edge] || arc.edge == came_by) continue;
        if (places_[arc.neighbour].state != State::moved) sources_.push_back(arc);
      }
    }
  }

  // Fills added_ with edges that join all parts and weigh less than `saving`, if it finds them.
  bool reconnect(Weight saving) {
    search_.clear();
    added_.clear();
    joined_.assign(ends_.size(), false);
    const Place& below = places_[ends_[1]];
    const std::size_t start = 2 * std::size_t{below.end - below.first} < order_.size() ? 1 : 0;
    join_part(start, ends_[start]);
    for (std::size_t missing = ends_.size() - 1; missing > 0;) {
      const NodeIndex v = search_.next();
      if (v == kNoNode || search_.distance(v) >= saving) return false;
      if (const std::size_t part = part_of(v); part != kNoPart && !joined_[part]) {
        search_.add_path_to_sources(graph_, v, [&](NodeIndex, EdgeIndex e) {
          added_.push_back(e);
          saving -= graph_.weight(e);
        });
        join_part(part, v);
        --missing;
        continue;
      }
      // A path must not run through a part that was joined after v was queued.
      if (part_of(v) != kNoPart && search_.offer(v, 0)) continue;
      budget_.spend(2 * graph_.arcs(v).size() + 8);
      for (const auto [next, e] : graph_.arcs(v)) {
        const Weight distance = search_.distance(v) + graph_.weight(e);
        if (distance >= saving || distance >= search_.distance(next)) continue;
        if (places_[next].state == State::moved) continue;
        if (const std::size_t part = part_of(next); part != kNoPart && joined_[part]) continue;
        search_.offer(next, distance, e);
      }
    }
    return true;
  }

  const ReducedNetwork& network_;
  const Graph& graph_;
  Budget& budget_;
  std::vector<bool> used_;
  std::vector<Place> places_;
  std::vector<NodeIndex> order_;
  std::vector<NodeIndex> touched_;
  Steps numbered_at_ = 0;

  // The move being tried.
  std::vector<EdgeIndex> cut_;
  std::vector<EdgeIndex> added_;
  std::vector<std::pair<NodeIndex, std::uint32_t>> freed_;
  std::vector<NodeIndex> ends_;
  std::vector<bool> joined_;
  std::vector<Arc> sources_;
  Dijkstra search_;
};

}  // namespace

Tree rewire(const ReducedNetwork& network, const Tree& tree, Steps until, Budget& budget) {
  return Rewiring(network, tree, budget).run(until);
}

}  // namespace congest::detail::exact
