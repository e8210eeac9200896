#include <congest/oracles/planar/branches/decomposition.hpp>

#include <algorithm>
#include <cstddef>

#include <congest/oracles/common/dijkstra.hpp>

namespace congest::detail::planar {
namespace {

// Joins the branches in pairs, repeatedly, into a balanced tree.
template <class Join>
Branch join_evenly(std::vector<Branch> branches, Join join) {
  for (std::size_t i = 0; i + 1 < branches.size(); i += 2) {
    branches.push_back(join(branches[i], branches[i + 1]));
  }
  return branches.empty() ? kNone : branches.back();
}

class Elimination {
 public:
  Elimination(const Graph& graph, Random& random)
      : graph_(graph),
        random_(random),
        result_(graph.edge_count()),
        parent_(indices_below(graph.edge_count())),
        at_node_(graph.node_count()),
        queue_(graph.node_count()),
        seen_(graph.node_count()) {
    for (EdgeIndex e = 0; e < graph.edge_count(); ++e) {
      boundary_.push_back(ends_of(graph, e));
      for (const Portion& end : boundary_[e]) at_node_[end.item].push_back(e);
    }
  }

  Decomposition run() && {
    for (NodeIndex v = 0; v < graph_.node_count(); ++v) rate(v, true);
    while (!queue_.empty()) {
      const NodeIndex node = queue_.top().second;
      queue_.erase(node);
      std::vector<Branch> branches = refresh(node);
      std::ranges::sort(branches, {}, [&](Branch b) { return std::pair(boundary_[b].size(), b); });
      const Branch whole = join_evenly(branches, [&](Branch a, Branch b) { return join(a, b); });
      for (const Portion& portion : boundary_[whole]) rate(portion.item, false);
    }
    const auto components =
        indices_where(parent_.size(), [&](Branch b) { return parent_[b] == b; });
    join_evenly(components, [&](Branch a, Branch b) { return result_.join(a, b); });
    return std::move(result_);
  }

 private:
  // Rating a hub again after each of its neighbours would take quadratic time.
  static constexpr std::size_t kHubBranches = 64;

  Branch join(Branch a, Branch b) {
    const Portions first = std::move(boundary_[a]);
    const Portions second = std::move(boundary_[b]);
    boundary_.push_back(unfinished(first, second));
    parent_[a] = parent_[b] = parent_.emplace_back(result_.join(a, b));
    return parent_[a];
  }

  // The branches that have the node on their boundary, or the one branch that contains all its
  // edges.
  const std::vector<Branch>& refresh(NodeIndex node) {
    for (Branch& branch : at_node_[node]) branch = root_of(parent_, branch);
    sort_distinct(at_node_[node]);
    return at_node_[node];
  }

  void rate(NodeIndex node, bool hubs_too) {
    if (at_node_[node].empty() || (at_node_[node].size() > kHubBranches && !hubs_too)) return;
    Weight width = 0;
    const std::vector<Branch>& branches = refresh(node);
    for (const Branch branch : branches) {
      for (const Portion& portion : boundary_[branch]) {
        if (seen_[portion.item] == 0) ++width;
        seen_[portion.item] += portion.inside;
        if (seen_[portion.item] == portion.total) --width;
      }
    }
    for (const Branch branch : branches) {
      for (const Portion& portion : boundary_[branch]) seen_[portion.item] = 0;
    }
    queue_.set(node, (width << 20) + random_.between(0, (1 << 20) - 1));
  }

  const Graph& graph_;
  Random& random_;
  Decomposition result_;
  std::vector<Portions> boundary_;
  std::vector<Branch> parent_;
  std::vector<std::vector<Branch>> at_node_;
  AddressableHeap queue_;
  std::vector<std::uint32_t> seen_;
};

}  // namespace

std::vector<std::uint32_t> Decomposition::edge_counts() const {
  std::vector<std::uint32_t> counts(leaves_, 1);
  for (const auto& [a, b] : joins_) counts.push_back(counts[a] + counts[b]);
  return counts;
}

std::uint32_t Decomposition::height() const {
  std::vector<std::uint32_t> heights(leaves_, 1);
  for (const auto& [a, b] : joins_) heights.push_back(1 + std::max(heights[a], heights[b]));
  return heights.empty() ? 0 : heights.back();
}

std::uint32_t Decomposition::width(const Graph& graph) const {
  std::vector<Portions> boundaries(size());
  std::size_t widest = 0;
  for (Branch branch = 0; branch < size(); ++branch) {
    if (branch < leaves_) {
      boundaries[branch] = ends_of(graph, branch);
    } else {
      const auto [a, b] = children(branch);
      boundaries[branch] =
          unfinished(std::exchange(boundaries[a], {}), std::exchange(boundaries[b], {}));
    }
    widest = std::max(widest, boundaries[branch].size());
  }
  return static_cast<std::uint32_t>(widest);
}

Portions unfinished(const Portions& a, const Portions& b) {
  Portions both;
  for (auto i = a.begin(), j = b.begin(); i != a.end() || j != b.end();) {
    Portion portion = j == b.end() || (i != a.end() && i->item <= j->item) ? *i++ : *j++;
    if (j != b.end() && j->item == portion.item) portion.inside += (j++)->inside;
    if (portion.inside < portion.total) both.push_back(portion);
  }
  return both;
}

Portions ends_of(const Graph& graph, EdgeIndex edge) {
  const auto portion = [&](NodeIndex v) {
    return Portions{{v, 1, static_cast<std::uint32_t>(graph.arcs(v).size())}};
  };
  return unfinished(portion(graph.edge(edge).from), portion(graph.edge(edge).to));
}

Decomposition decompose_by_cotree(const Plane& plane, EdgeIndex leaves, Random& random) {
  // Corner d lies between dart d and the next one around its tail.
  const Faces faces = faces_of(plane);
  const NodeIndex nodes = plane.graph.node_count();
  const auto corner = [&](Dart dart) {
    return Edge{plane.tail(dart), nodes + faces.of_dart[plane.next[dart]], 1};
  };
  const Graph radial(nodes + faces.count, tabulated(plane.next.size(), corner));
  Edges tree = OrderedDijkstra(radial, draw_roots(radial, random)).parents();
  std::erase(tree, kNoEdge);
  const std::vector<bool> in_tree = marks_of(tree, radial.edge_count());
  std::vector<Edge> links;
  for (Dart dart = 0; dart < plane.next.size(); ++dart) {
    if (!in_tree[dart]) links.push_back({dart / 2, plane.next[dart] / 2, 1});
  }
  const Graph cotree(plane.graph.edge_count(), std::move(links));

  Decomposition result(leaves);
  std::vector<Branch> below = indices_below(leaves);
  below.resize(cotree.node_count(), kNone);
  for (const auto [leaf, link] : peel(cotree, indices_below(cotree.edge_count()))) {
    Branch& above = below[cotree.edge(link).other(leaf)];
    above = result.join(above, std::exchange(below[leaf], kNone));
  }
  std::erase(below, kNone);
  join_evenly(below, [&](Branch a, Branch b) { return result.join(a, b); });
  return result;
}

Decomposition decompose_by_elimination(const Graph& graph, Random& random) {
  return Elimination(graph, random).run();
}

}  // namespace congest::detail::planar
