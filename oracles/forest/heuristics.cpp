#include <congest/oracles/forest/heuristics.hpp>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include <congest/support/disjoint_sets.hpp>

namespace congest::detail::forest {
namespace {

constexpr std::size_t kMostRerouted = 4;

}  // namespace

Heuristics::Heuristics(Bracket& bracket, Trees& trees, Budget& budget)
    : bracket_(bracket),
      graph_(bracket.graph()),
      trees_(trees),
      budget_(budget),
      search_(graph_.node_count()),
      wanted_(graph_.node_count()),
      weights_(transformed(graph_.edges(), &Edge::weight)) {}

// Buys the path to the nearest terminal until all are joined, or returns false if that costs
// `allowance` or more.
bool Heuristics::join(const Group& group, std::vector<Weight>& lengths, Weight& allowance,
                      Edges& bought) {
  for (const NodeIndex v : group) wanted_[v] = true;
  std::size_t missing = group.size();
  search_.start_at(group.front());
  for (NodeIndex v = search_.next(); v != kNoNode && missing > 0; v = search_.next()) {
    const Weight distance = search_.distance(v);
    if (distance >= allowance) break;
    budget_.spend(graph_.arcs(v).size() + 12);
    if (wanted_[v]) {
      wanted_[v] = false;
      --missing;
      allowance -= distance;
      search_.add_path_to_sources(graph_, v, [&](NodeIndex, EdgeIndex e) {
        if (std::exchange(lengths[e], 0) > 0) bought.push_back(e);
      });
    }
    for (const auto [next, e] : graph_.arcs(v)) {
      search_.offer(next, search_.distance(v) + lengths[e], e);
    }
  }
  for (const NodeIndex v : group) wanted_[v] = false;
  return missing == 0;
}

Edges Heuristics::construct(std::span<const float> usage) {
  // A higher strength makes the edges of the fractional forest cheaper.
  const double strength = 1 + random_.real();
  const double parts = std::max(1.0, 0x1p40 / static_cast<double>(graph_.total_weight()));
  std::vector<Weight> lengths;
  for (EdgeIndex e = 0; e < graph_.edge_count(); ++e) {
    const double unused = usage.empty() ? 1 : std::clamp(1 - strength * usage[e], 0.01, 1.0);
    const double length = static_cast<double>(weights_[e]) * unused * (1 + random_.real() / 8);
    lengths.push_back(1 + static_cast<Weight>(length * parts));
  }
  std::vector<GroupIndex> order = indices_below(bracket_.groups().size());
  if (constructed_++ % 2 == 1) random_.shuffle(order);
  Edges bought;
  for (const GroupIndex g : order) {
    Weight allowance = kUnreachable;
    join(bracket_.groups()[g], lengths, allowance, bought);
  }
  return bracket_.offer(std::move(bought));
}

// The small sets of groups that are the only users of some edge.
std::vector<GroupSet> Heuristics::sole_users(const Edges& forest) const {
  std::vector<EdgeIndex> up(graph_.node_count(), kNoEdge);
  std::vector<std::size_t> rank(graph_.node_count(), forest.size());
  std::size_t peeled = 0;
  for (const auto [leaf, e] : peel(graph_, forest)) {
    up[leaf] = e;
    rank[leaf] = peeled++;
  }
  std::map<EdgeIndex, GroupSet> users;
  for (GroupIndex g = 0; g < bracket_.groups().size(); ++g) {
    std::set<std::pair<std::size_t, NodeIndex>> ends;
    for (const NodeIndex v : bracket_.groups()[g]) ends.emplace(rank[v], v);
    while (ends.size() > 1) {
      const NodeIndex v = ends.extract(ends.begin()).value().second;
      const NodeIndex parent = graph_.edge(up[v]).other(v);
      ends.emplace(rank[parent], parent);
      if (GroupSet& set = users[up[v]]; set.size() <= kMostRerouted) set.push_back(g);
      budget_.spend(30);
    }
  }
  std::set<GroupSet> sets;
  for (auto& [e, set] : users) {
    if (set.size() <= kMostRerouted) sets.insert(std::move(set));
  }
  return {sets.begin(), sets.end()};
}

Edges Heuristics::reroute(Edges forest, Steps steps) {
  const std::vector<Group>& groups = bracket_.groups();
  const Steps until = budget_.spent() + steps;
  std::vector<GroupSet> sets = sole_users(forest);
  random_.shuffle(sets);
  for (GroupSet& set : sets) {
    if (budget_.spent() >= until) break;
    budget_.spend(4 * Steps{graph_.node_count()} + 8 * forest.size());
    std::vector<Pair> others = bracket_.pairs();
    for (const GroupIndex g : set) {
      std::erase_if(others, [&](Pair pair) { return pair.source == groups[g].front(); });
    }
    Edges edges = prune_to_pairs(graph_, forest, others);
    Weight allowance = weight_of(graph_, forest) - weight_of(graph_, edges);
    std::vector<Weight> lengths = weights_;
    for (const EdgeIndex e : edges) lengths[e] = 0;
    random_.shuffle(set);
    const auto joined = [&](GroupIndex g) { return join(groups[g], lengths, allowance, edges); };
    if (std::ranges::all_of(set, joined)) forest = bracket_.offer(std::move(edges));
  }
  return forest;
}

Edges Heuristics::replace_trees(const Edges& forest, Steps steps) {
  DisjointSets joined = components_of(graph_, forest);
  std::map<NodeIndex, std::pair<GroupSet, Edges>> components;
  for (GroupIndex g = 0; g < bracket_.groups().size(); ++g) {
    components[joined.find(bracket_.groups()[g].front())].first.push_back(g);
  }
  for (const EdgeIndex e : forest) components[joined.find(graph_.edge(e).from)].second.push_back(e);
  Edges edges;
  for (auto& [node, component] : components) {
    auto& [set, tree] = component;
    // Rerouting finds the best path for a single pair.
    if (trees_.terminals_of(set).size() > 2) {
      const Edges& found = trees_.of(set, steps / forest.size() * tree.size()).edges;
      if (weight_of(graph_, found) < weight_of(graph_, tree)) tree = found;
    }
    append(edges, tree);
  }
  return bracket_.offer(std::move(edges));
}

void Heuristics::improve(Edges forest, Steps steps) {
  for (Weight before = kUnreachable; weight_of(graph_, forest) < before && !bracket_.closed();) {
    before = weight_of(graph_, forest);
    forest = reroute(replace_trees(forest, steps), steps);
  }
}

}  // namespace congest::detail::forest
