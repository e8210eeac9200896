// The marked edges stretch no distance by more than 2k - 1. It is enough to check the distance
// between the ends of each omitted edge.

#include <algorithm>
#include <ranges>
#include <utility>
#include <vector>

#include <congest/oracles/common/dijkstra.hpp>
#include <congest/oracles/common/forests.hpp>
#include <congest/oracles/problems/claim.hpp>
#include <congest/oracles/problems/node_blocks.hpp>

namespace congest::detail {
namespace {

// Finds the largest stretch. A search stops at any path that is within the largest stretch so far,
// so few edges need their exact distance.
class StretchCheck {
 public:
  StretchCheck(const Instance& instance, const Claim& claim, const Graph& spanner,
               const Dijkstra& landmark, Weight allowed)
      : instance_(instance),
        claim_(claim),
        spanner_(spanner),
        landmark_(landmark),
        allowed_(allowed),
        near_(spanner.node_count()),
        far_(spanner.node_count()) {}

  // An edge is checked from its end of higher degree, where one search serves the most edges.
  void check_edges_at(NodeIndex v) {
    const Graph& graph = instance_.graph;
    const auto rank = [&](NodeIndex u) { return std::pair(graph.arcs(u).size(), u); };
    left_out_.clear();
    for (const Arc arc : graph.arcs(v)) {
      if (claim_.has(arc.edge) || rank(arc.neighbour) > rank(v)) continue;
      const Weight detour = landmark_.distance(v) + landmark_.distance(arc.neighbour);
      if (!settles(detour, graph.weight(arc.edge))) left_out_.push_back(arc);
    }
    if (left_out_.empty()) return;
    near_.start_at(v);
    near_arcs_ = 0;
    for (const Arc arc : left_out_) check(arc);
  }

  [[nodiscard]] double stretch() const { return stretch_; }

 private:
  // Divides, because the product could overflow.
  [[nodiscard]] bool is_allowed(Weight detour, Weight weight) const {
    return detour < kUnreachable && (detour + allowed_ - 1) / allowed_ <= weight;
  }
  [[nodiscard]] static double stretch_of(Weight detour, Weight weight) {
    return detour <= weight ? 1 : static_cast<double>(detour) / static_cast<double>(weight);
  }
  [[nodiscard]] bool settles(Weight detour, Weight weight) const {
    return is_allowed(detour, weight) && stretch_of(detour, weight) <= stretch_;
  }

  // Bidirectional search. The near search serves several edges, so it may do proportionally more
  // work.
  void check(Arc arc) {
    const Weight weight = instance_.graph.weight(arc.edge);
    Weight detour = near_.distance(arc.neighbour);
    bool settled = settles(detour, weight);
    if (settled) return;
    far_.start_at(arc.neighbour);
    for (std::size_t far_arcs = 0; !settled && near_.radius() + far_.radius() < detour;) {
      const bool grows_near = near_arcs_ <= far_arcs * left_out_.size();
      Dijkstra& own = grows_near ? near_ : far_;
      const Dijkstra& other = grows_near ? far_ : near_;
      const NodeIndex v = own.next();
      if (v == kNoNode) break;
      (grows_near ? near_arcs_ : far_arcs) += spanner_.arcs(v).size();
      for (const auto [next, e] : spanner_.arcs(v)) {
        const Weight length = own.distance(v) + spanner_.weight(e);
        if (!own.offer(next, length) || length + other.distance(next) >= detour) continue;
        detour = length + other.distance(next);
        settled = settles(detour, weight);
      }
    }
    if (!is_allowed(detour, weight)) {
      const auto scale = static_cast<double>(instance_.weight_scale);
      reject({.edges = {arc.edge}},
             "edge {} weighs {}, but its ends are {} apart in the spanner, a stretch above {}",
             edge_label(instance_, arc.edge), static_cast<double>(weight) / scale,
             static_cast<double>(detour) / scale, allowed_);
    }
    stretch_ = std::max(stretch_, stretch_of(detour, weight));
  }

  const Instance& instance_;
  const Claim& claim_;
  const Graph& spanner_;
  const Dijkstra& landmark_;
  Weight allowed_;
  Dijkstra near_;
  Dijkstra far_;
  std::size_t near_arcs_ = 0;  // The arcs that the near search has scanned.
  std::vector<Arc> left_out_;
  double stretch_ = 1;
};

MetricValues verify_spanner(const Instance& instance, const Answer& answer,
                            const Parameters& parameters) {
  const Graph& graph = instance.graph;
  const Claim claim(instance, answer.edges);
  DisjointSets joined = components_of(graph, answer.edges);
  for (const Edge& edge : graph.edges()) {
    if (joined.find(edge.from) != joined.find(edge.to)) claim.reject_apart(edge.from, edge.to);
  }

  // The path through one node of high degree is short enough for most heavy edges.
  const Graph spanner = subgraph_of(graph, answer.edges);
  const NodeIndex hub = std::ranges::max(std::views::iota(NodeIndex{0}, graph.node_count()), {},
                                         [&](NodeIndex v) { return spanner.arcs(v).size(); });
  const Dijkstra landmark(spanner, Indices{hub});

  NodeBlocks blocks(graph.node_count(), answer.threads);
  std::vector<StretchCheck> checks(
      blocks.threads(), {instance, claim, spanner, landmark, 2 * parameters.integer("k") - 1});
  blocks.run([&](unsigned thread, NodeIndex first, NodeIndex end) {
    for (NodeIndex v = first; v < end; ++v) checks[thread].check_edges_at(v);
  });
  double stretch = 1;
  for (const StretchCheck& check : checks) stretch = std::max(stretch, check.stretch());
  return {{"size", static_cast<double>(answer.edges.size())}, {"stretch", stretch}};
}

}  // namespace

ProblemSpec spanner_problem() {
  return {.name = "spanner",
          .verify = verify_spanner,
          .accepts_disconnected = true,
          .parameters = {{.name = "k",
                          .fallback = "3",
                          .help = "distances may grow by a factor of at most 2k - 1",
                          .minimum = 1,
                          .maximum = 64}},
          .legend = {.group = "cluster",
                     .group_names = {{0, "in no cluster"}},
                     .link = "spanner so far",
                     .solution = "spanner"}};
}

}  // namespace congest::detail
