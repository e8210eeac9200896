#include "tests/protocols/forest/sequential_moats.hpp"

#include <algorithm>
#include <limits>
#include <set>

#include <congest/support/disjoint_sets.hpp>
#include "tests/testing/shortest_paths.hpp"

namespace congest::testing {
namespace {

// Times and radii are doubled.
class MoatGrowth {
 public:
  MoatGrowth(const Instance& instance, double epsilon)
      : instance_(instance), epsilon_(epsilon), moats_(instance.graph.node_count()) {
    std::set<NodeIndex> ends;
    for (const auto [source, target] : instance.pairs) {
      if (source != target) ends.insert({source, target});
    }
    for (const NodeIndex v : ends) {
      terminals_.push_back({v, detail::shortest_paths(instance.graph, std::vector{v})});
    }
  }

  SequentialMoats run() {
    while (std::ranges::any_of(terminals_, &Terminal::grows)) {
      Touch touch = next_touch();
      while (checkpoint_ < touch.time) {
        checkpoint_ += std::max<Weight>(
            1, static_cast<Weight>(static_cast<double>(checkpoint_) * epsilon_ / 2));
      }
      for (; touch.time <= checkpoint_; touch = next_touch()) merge(touch);
      advance_to(checkpoint_);
      stop_finished_moats();
      ++result_.checkpoints;
    }
    result_.edges = needed_edges(instance_, {paths_.begin(), paths_.end()});
    return result_;
  }

 private:
  struct Terminal {
    NodeIndex node;
    detail::ShortestPaths paths;
    Weight radius = 0;
    bool grows = true;
  };
  struct Touch {
    Weight time = std::numeric_limits<Weight>::max();
    const Terminal* grower = nullptr;
    const Terminal* other = nullptr;
  };

  Touch next_touch() {
    Touch first;
    for (const Terminal& a : terminals_) {
      for (const Terminal& b : terminals_) {
        const Weight gap = 2 * a.paths.distance[b.node] - a.radius - b.radius;
        const Weight time = now_ + (b.grows ? gap / 2 : gap);
        if (a.grows && time < first.time && moats_.find(a.node) != moats_.find(b.node)) {
          first = {time, &a, &b};
        }
      }
    }
    return first;
  }

  void advance_to(Weight time) {
    std::set<NodeIndex> growing;
    for (Terminal& terminal : terminals_) {
      if (!terminal.grows) continue;
      terminal.radius += time - now_;
      growing.insert(moats_.find(terminal.node));
    }
    result_.twice_the_growth += static_cast<Weight>(growing.size()) * (time - now_);
    now_ = time;
  }

  void merge(const Touch& touch) {
    advance_to(touch.time);
    ++result_.merges;
    if (!touch.other->grows) ++result_.wakings;
    moats_.unite(touch.grower->node, touch.other->node);
    for (Terminal& terminal : terminals_) {
      terminal.grows |= moats_.find(terminal.node) == moats_.find(touch.grower->node);
    }
    for (NodeIndex v = touch.other->node; v != touch.grower->node;) {
      const EdgeIndex e = touch.grower->paths.parent_edge[v];
      paths_.insert(e);
      v = instance_.graph.edge(e).other(v);
    }
  }

  void stop_finished_moats() {
    std::set<NodeIndex> unfinished;
    for (const auto [source, target] : instance_.pairs) {
      if (moats_.find(source) != moats_.find(target)) {
        unfinished.insert({moats_.find(source), moats_.find(target)});
      }
    }
    for (Terminal& terminal : terminals_) {
      terminal.grows = unfinished.contains(moats_.find(terminal.node));
    }
  }

  const Instance& instance_;
  double epsilon_;
  detail::DisjointSets moats_;
  std::vector<Terminal> terminals_;
  std::set<EdgeIndex> paths_;
  Weight now_ = 0;
  Weight checkpoint_ = 0;
  SequentialMoats result_;
};

}  // namespace

SequentialMoats grow_moats(const Instance& instance, double epsilon) {
  return MoatGrowth(instance, epsilon).run();
}

std::vector<EdgeIndex> needed_edges(const Instance& instance,
                                    const std::vector<EdgeIndex>& forest) {
  std::vector<EdgeIndex> needed;
  for (const EdgeIndex left_out : forest) {
    detail::DisjointSets trees(instance.graph.node_count());
    for (const EdgeIndex e : forest) {
      if (e != left_out) trees.unite(instance.graph.edge(e).from, instance.graph.edge(e).to);
    }
    const auto apart = [&](const auto& pair) {
      return trees.find(pair.source) != trees.find(pair.target);
    };
    if (std::ranges::any_of(instance.pairs, apart)) needed.push_back(left_out);
  }
  return needed;
}

}  // namespace congest::testing
