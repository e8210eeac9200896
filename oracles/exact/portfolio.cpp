// No method suits all instances, and the best one is hard to predict. So the methods take turns
// with growing budgets, and each uses the trees, bounds and reductions of the others.

#include <congest/oracles/exact/portfolio.hpp>

#include <optional>
#include <utility>

#include <congest/oracles/exact/branching.hpp>
#include <congest/oracles/exact/recombination.hpp>
#include <congest/oracles/exact/reductions/reductions.hpp>
#include <congest/oracles/exact/relaxation.hpp>
#include <congest/oracles/exact/search/subset_search.hpp>
#include <congest/oracles/exact/trees.hpp>
#include <congest/oracles/steiner/distance_tree.hpp>

namespace congest::detail::exact {
namespace {

// A search that continues over several turns, on a copy of the network from when it started.
template <class Method>
struct ResumableSearch {
  std::optional<Method> search;
  double gap = 0;
  Steps size = 0;

  // Returns whether to restart, because the instance has become clearly easier.
  bool renew(double new_gap, Steps new_size) {
    if (size > 0 && new_gap >= 0.85 * gap && new_size > size - size / 3) return false;
    search.reset();
    gap = new_gap;
    size = new_size;
    return true;
  }
};

class Portfolio {
 public:
  Portfolio(Bracket& bracket, Budget& budget, TreeResult& result)
      : bracket_(bracket),
        budget_(budget),
        result_(result),
        lease_(budget, working_memory(bracket.graph())),
        network_(bracket.graph(), bracket.terminals(), budget) {}

  ~Portfolio() { bracket_.raise(bound_); }

  void run() {
    if (network_.terminals().size() <= kFewTerminals) search_at_once();
    shrink();
    // Dense graphs have no small separators, and their trees have few nodes to branch on.
    const bool dense = network_.graph().edge_count() > 10 * Steps{network_.graph().node_count()};
    for (Steps steps = 1'000'000 + 500 * network_.size(); !finished(); steps += steps / 2) {
      search_subsets(dense ? steps / 8 : steps);
      if (dense || stalled_) branch(dense ? 4 * steps : steps / 2);
      find_trees(dense ? steps / 8 : steps / 2);
      relax(dense || stalled_ ? steps / 4 : 2 * steps);
    }
  }

 private:
  static constexpr std::size_t kFewTerminals = 20;
  static constexpr int kFirstIterations = 100;

  [[nodiscard]] Weight to_beat() const { return bracket_.to_beat(network_); }

  [[nodiscard]] double gap(const Dual& dual) const {
    return static_cast<double>(slack_below(to_beat(), dual)) / static_cast<double>(dual.scale);
  }

  bool finished() {
    result_.reduced_nodes = 0;
    for (NodeIndex v = 0; v < network_.graph().node_count(); ++v) {
      result_.reduced_nodes += network_.graph().arcs(v).empty() ? 0 : 1;
    }
    result_.reduced_edges = network_.graph().edge_count();
    result_.reduced_terminals = network_.terminals().size();
    if (bracket_.settle(network_)) bracket_.close();
    return bracket_.closed();
  }

  // With few terminals the search is often cheaper than the reductions that would prepare it.
  void search_at_once() {
    const std::optional<BoundTest> found = test_bounds(network_, context_, 1, 1, bound_);
    if (!found) return bracket_.close();
    network_.apply(found->edits, budget_);
    if (finished()) return;
    dual_ = best_ascent(network_, context_, 3);
    search_subsets(300 * network_.size());
    subsets_.search.reset();
    subsets_.size = 0;
  }

  // Reduces the network until it stops shrinking, and finds a first dual for the result.
  void shrink() {
    relaxation_.reset();
    dual_.reset();
    for (int idle = 0; idle < 2 && !finished();) {
      const Steps before = network_.size();
      if (!tighten(network_, context_, bound_)) bracket_.close();
      bracket_.raise(bound_);
      idle = network_.size() < before - before / 20 ? 0 : idle + 1;
    }
    if (finished()) return;
    shrunk_edges_ = network_.graph().edge_count();
    stalled_ = false;
    dual_ = best_ascent(network_, context_, 6);
    bracket_.raise(network_.fixed_weight() + dual_->bound());
  }

  // If the search runs out of memory, the other methods have one turn to make the instance easier.
  void search_subsets(Steps steps) {
    if (subsets_.size == 0 && !SubsetSearch::can_start(network_, steps, budget_)) return;
    const bool restart = subsets_.renew(gap(*dual_), network_.size());
    std::optional<SubsetSearch>& search = subsets_.search;
    if (!restart && !search) throw OutOfMemory();
    try {
      if (restart) search.emplace(network_, *dual_, to_beat(), budget_);
      if (!search->advance(steps, result_.labels)) return;
    } catch (const OutOfMemory&) {
      return search.reset();
    }
    if (const auto edges = search->result()) bracket_.offer(*edges);
    bracket_.close();
  }

  void branch(Steps steps) {
    if (finished()) return;
    if (branches_.renew(0, network_.size())) branches_.search.emplace(network_, context_);
    branches_.search->advance(steps, result_.branches);
  }

  Tree find_guided_tree() {
    if (relaxation_ && random_.below(4) > 0) {
      return find_tree(network_, dual_->root, relaxation_->usage(), random_, budget_);
    }
    Dual dual(network_.graph(), random_terminal(network_, random_));
    ascend(network_.graph(), network_.terminals(), dual, budget_);
    bracket_.raise(network_.fixed_weight() + dual.bound());
    return find_tree(network_, dual.root, paid_shares(network_.graph(), dual), random_, budget_);
  }

  void find_trees(Steps steps) {
    for (const Steps until = budget_.spent() + steps; budget_.spent() < until && !finished();) {
      recombination_.add(network_, find_guided_tree());
    }
  }

  // Runs the relaxation for more iterations each time, since longer runs converge further.
  void relax(Steps steps) {
    if (finished()) return;
    if (!relaxation_) {
      relaxation_.emplace(network_, *dual_, find_guided_tree(), budget_);
      iterations_ = kFirstIterations;
      credit_ = 0;
    }
    credit_ += static_cast<std::int64_t>(steps);
    while (relaxation_ && credit_ > 0 && !finished()) {
      const Steps before = budget_.spent();
      relaxation_->iterate(iterations_);
      iterations_ += iterations_ / 4;
      use_dual(relaxation_->dual());
      credit_ -= static_cast<std::int64_t>(budget_.spent() - before);
    }
  }

  void use_dual(Dual dual) {
    bracket_.raise(network_.fixed_weight() + dual.bound());
    recombination_.add(network_, find_guided_tree());
    if (finished()) return;
    stalled_ = iterations_ > 3 * kFirstIterations && gap(dual) > 0.97 * gap(*dual_);
    const bool better = gap(dual) <= gap(*dual_);
    const std::vector<EdgeIndex> removed = unaffordable_edges(network_, dual, to_beat(), budget_);
    network_.thin(removed, budget_);
    if (finished()) return;
    if (network_.graph().edge_count() < shrunk_edges_ / 2) return shrink();
    relaxation_->refit(dual, removed);
    if (better) dual_ = std::move(dual);
    drop_edges(dual_->reduced, removed, 2);
  }

  Bracket& bracket_;
  Budget& budget_;
  TreeResult& result_;
  Random random_{1};  // Not the run's seed: an instance always gets the same tree.
  Context context_{bracket_, budget_, random_};
  Lease lease_;
  ReducedNetwork network_;
  Weight bound_ = 0;  // Kept here because a limit may interrupt tighten().
  EdgeIndex shrunk_edges_ = 0;
  std::optional<Dual> dual_;  // The best known dual of the current network.
  Recombination recombination_{context_};
  ResumableSearch<SubsetSearch> subsets_;
  ResumableSearch<Branching> branches_;

  std::optional<Relaxation> relaxation_;
  int iterations_ = 0;
  std::int64_t credit_ = 0;  // The relaxation's unused steps. It may be negative.
  bool stalled_ = false;
};

}  // namespace

TreeResult solve_tree(const Graph& graph, std::span<const NodeIndex> terminals, Steps steps,
                      Budget& budget) {
  // The first tree does not depend on the order of the terminals.
  Indices sorted(terminals.begin(), terminals.end());
  sort_distinct(sorted);
  Budget unlimited;
  const DistanceTree first = www_tree(graph, sorted, unlimited);
  Bracket bracket(graph, terminals);
  bracket.offer(first.edges);
  bracket.raise(first.lower_bound());

  TreeResult result{.reduced_nodes = graph.node_count(),
                    .reduced_edges = graph.edge_count(),
                    .reduced_terminals = terminals.size()};
  try {
    const StepLimit limit(budget, steps);
    budget.check();
    if (!bracket.closed()) Portfolio(bracket, budget, result).run();
  } catch (const LimitReached& limit) {
    if (!bracket.closed()) result.stopped_by = limit.reason;
  }
  result.edges = bracket.tree();
  result.lower = bracket.lower();
  return result;
}

}  // namespace congest::detail::exact
