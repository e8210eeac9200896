#include <congest/oracles/tokens/network.hpp>

#include <algorithm>
#include <utility>

namespace congest::detail::tokens {

Weight Network::weight_of(std::span<const Element> elements) const {
  Weight total = 0;
  for (const Element element : elements) total += weights[element];
  return total;
}

Weight Network::set_pairs(std::vector<Pair> demands) {
  pairs = std::move(demands);
  Weight price = 0;
  for (const auto [source, target] : pairs) {
    price += std::exchange(weights[source], 0);
    price += std::exchange(weights[target], 0);
  }
  return price;
}

Network network_of(const Instance& instance) {
  Network network{.graph = instance.graph, .weights = instance.node_weights};
  network.weights.resize(instance.graph.node_count());
  for (const Edge& arc : instance.graph.edges()) network.weights.push_back(arc.weight);
  return network;
}

std::vector<Pair> round_trips(std::span<const NodeIndex> terminals) {
  const NodeIndex root = terminals.back();
  // A single terminal is paired with itself.
  const auto others = terminals.first(std::max<std::size_t>(1, terminals.size() - 1));
  std::vector<Pair> pairs;
  for (const NodeIndex terminal : others) pairs.push_back({terminal, root});
  for (const NodeIndex terminal : others) pairs.push_back({root, terminal});
  return pairs;
}

Board shrink(const Network& network, const std::vector<bool>& kept) {
  const Graph& graph = network.graph;
  const auto is_kept = [&](Arc arc) { return kept[network.element(arc.edge)]; };
  // The pairs' ends, and the nodes where kept arcs branch, merge or end.
  std::vector<bool> junction = tabulated(graph.node_count(), [&](NodeIndex v) {
    const auto in = std::ranges::count_if(graph.arcs_into(v), is_kept);
    return in > 1 || in != std::ranges::count_if(graph.arcs(v), is_kept);
  });
  for (const auto [source, target] : network.pairs) junction[source] = junction[target] = true;
  Board board;
  const Numbering renamed(graph.node_count(), marked_indices(junction));
  for (const NodeIndex v : renamed.items()) board.parts.push_back({v});

  std::vector<Edge> arcs;
  for (EdgeIndex e = 0; e < graph.edge_count(); ++e) {
    const NodeIndex tail = graph.edge(e).from;
    if (!kept[network.element(e)] || !junction[tail]) continue;
    Elements path{network.element(e)};
    NodeIndex head = graph.edge(e).to;
    while (!junction[head]) {
      const Arc onward = *std::ranges::find_if(graph.arcs(head), is_kept);
      path.insert(path.end(), {head, network.element(onward.edge)});
      head = onward.neighbour;
    }
    if (head == tail) continue;
    arcs.push_back({renamed[tail], renamed[head], network.weight_of(path)});
    board.parts.push_back(std::move(path));
  }

  board.network.graph = Graph(renamed.size(), std::move(arcs), Direction::directed);
  for (const Elements& parts : board.parts) {
    board.network.weights.push_back(network.weight_of(parts));
  }
  for (const auto [source, target] : network.pairs) {
    board.network.pairs.push_back({renamed[source], renamed[target]});
  }
  return board;
}

}  // namespace congest::detail::tokens
