#include <congest/oracles/planar/spanner/mortar.hpp>

#include <algorithm>
#include <cstddef>
#include <utility>

#include <congest/oracles/common/dijkstra.hpp>

namespace congest::detail::planar {
namespace {

bool exceeds_share(Weight length, double share, Weight of) {
  return static_cast<double>(length) > share * static_cast<double>(of);
}

// A node on the part of the boundary that has been walked.
struct BoundaryStep {
  NodeIndex node;
  EdgeIndex edge;  // The edge that led to the node.
  Weight along;
};

// A column starts wherever the length of the south side since the last column exceeds epsilon times
// the distance to the north. Leaves `search` with the paths to the north.
std::vector<NodeIndex> column_feet(const Graph& graph, const Strip& strip, double epsilon,
                                   OrderedDijkstra& search) {
  NodeIndex node = strip.start;
  search.start_at(node);
  for (const EdgeIndex e : strip.north) {
    node = graph.edge(e).other(node);
    search.offer(node, 0);
  }
  std::vector<NodeIndex> feet;
  node = strip.start;
  Weight since_last = 0;
  for (const EdgeIndex e : strip.south) {
    node = graph.edge(e).other(node);
    since_last += graph.weight(e);
    search.settle(graph, kUnreachable, node);
    if (!exceeds_share(since_last, epsilon, search.distance(node))) continue;
    feet.push_back(node);
    since_last = 0;
  }
  return feet;
}

}  // namespace

// North paths are shortest paths of the whole disc, so later ones gain nothing by entering a strip,
// and the searches need not know which strips have been cut off.
std::vector<Strip> peel_strips(const Disc& disc, NodeIndex start, double epsilon,
                               const Budget& budget) {
  const Graph& graph = disc.graph;
  OrderedDijkstra search(graph.node_count());
  std::vector<Strip> strips;
  std::vector<BoundaryStep> behind{{start, kNoEdge, 0}};
  Edges ahead;  // The rest of the boundary, in reverse order.
  const auto length = [&] { return behind.back().along; };
  const auto advance = [&](EdgeIndex e) {
    behind.push_back({graph.edge(e).other(behind.back().node), e, length() + graph.weight(e)});
  };
  // Undoes the steps after the first `kept`, and returns their edges, the latest first.
  const auto retreat = [&](std::size_t kept) {
    Edges edges;
    for (; behind.size() > kept; behind.pop_back()) edges.push_back(behind.back().edge);
    return edges;
  };
  // Cuts off the shortest segment that ends here, is at most `reach` long, and is a detour.
  const auto cut_last_stretch = [&](Weight reach) {
    budget.check();
    search.start_at(behind.back().node);
    for (std::size_t i = behind.size() - 1; i-- > 0;) {
      const Weight stretch = length() - behind[i].along;
      if (stretch > reach) return;
      search.settle(graph, static_cast<Weight>(static_cast<double>(stretch) / (1 + epsilon)) + 1);
      const NodeIndex first = behind[i].node;
      const Weight distance = search.distance(first);
      if (!exceeds_share(stretch - distance, epsilon, distance)) continue;

      Strip strip{first, retreat(i + 1), search.path_from(graph, first)};
      std::ranges::reverse(strip.south);
      ahead.insert(ahead.end(), strip.north.rbegin(), strip.north.rend());
      strips.push_back(std::move(strip));
      return;
    }
  };

  for (NodeIndex i = 0; i < disc.rim; ++i) advance((start + i) % disc.rim);
  for (Weight reach = 2 * (length() / std::ssize(behind) + 1); length() > 0; reach *= 2) {
    ahead = retreat(1);
    for (Weight tried_at = 0; !ahead.empty();) {
      advance(ahead.back());
      ahead.pop_back();
      if (!ahead.empty() && !exceeds_share(length() - tried_at, epsilon, reach)) continue;
      cut_last_stretch(reach);
      tried_at = length();
    }
  }
  return strips;
}

std::vector<Edges> supercolumns(const Disc& disc, const std::vector<Strip>& strips, double epsilon,
                                std::uint32_t classes, const Budget& budget) {
  OrderedDijkstra search(disc.graph.node_count());
  std::vector<Edges> columns;
  for (const Strip& strip : strips) {
    budget.check();
    if (strip.south.size() < classes) continue;  // Some class is empty.
    const std::vector<NodeIndex> feet = column_feet(disc.graph, strip, epsilon, search);
    std::vector<double> lengths(classes);
    for (std::size_t i = 0; i < feet.size(); ++i) {
      lengths[i % classes] += static_cast<double>(search.distance(feet[i]));
    }
    const auto lightest = std::ranges::min_element(lengths) - lengths.begin();
    for (auto i = static_cast<std::size_t>(lightest); i < feet.size(); i += classes) {
      Edges path = search.path_from(disc.graph, feet[i]);
      if (!path.empty()) columns.push_back(std::move(path));
    }
  }
  return columns;
}

}  // namespace congest::detail::planar
