#include <congest/oracles/forest/part_solver.hpp>

#include <algorithm>
#include <functional>
#include <utility>

namespace congest::detail::forest {
namespace {

constexpr LayerIndex kFirstLayers = 16;
constexpr int kFirstIterations = 225;

// Moves the terminal that is farthest from the first to the second place, and returns its distance.
Weight place_farthest(const Graph& graph, Group& group, Dijkstra& search, Budget& budget) {
  const std::vector<bool> member = marks_of(group, graph.node_count());
  search.start_at(group.front());
  for (std::size_t missing = group.size();;) {
    const NodeIndex v = search.next();
    if (member[v] && --missing == 0) {
      std::swap(group[1], *std::ranges::find(group, v));
      return search.distance(v);
    }
    budget.spend(graph.arcs(v).size() + 12);
    search.scan(graph, v);
  }
}

// Groups with distant terminals come first. Their layers are expensive to use, so this order makes
// the relaxation tighter.
std::vector<Group> ordered_groups(const Part& part, Budget& budget) {
  Dijkstra search(part.graph.node_count());
  std::vector<std::pair<Weight, Group>> measured;
  for (Group& group : groups_of(part.graph.node_count(), part.pairs)) {
    if (group.size() > 2) {
      place_farthest(part.graph, group, search, budget);
      std::swap(group[0], group[1]);
    }
    const Weight reach = place_farthest(part.graph, group, search, budget);
    measured.emplace_back(reach, std::move(group));
  }
  std::ranges::sort(measured, std::greater<>());
  return transformed(measured, &std::pair<Weight, Group>::second);
}

}  // namespace

PartSolver::PartSolver(const Part& part, Goal goal, Budget& budget, Statistics& statistics)
    : budget_(budget),
      statistics_(statistics),
      bracket_(part.graph, ordered_groups(part, budget)),
      turn_(4000 * Steps{part.graph.edge_count()}),
      iterations_(kFirstIterations),
      relaxing_(goal.relax) {}

void PartSolver::advance(bool alone) {
  if (bracket_.groups().size() == 1) {
    turn_ *= alone ? 1 : 4;
    const Trees::Tree& tree = trees_.of({0}, alone ? kAnySteps : turn_);
    bracket_.offer(tree.edges);
    bracket_.raise(tree.lower);
    if (tree.out_of_memory) throw OutOfMemory();
    return;
  }
  if (bracket_.forest().empty()) return open();
  const Steps before = budget_.spent();
  try {
    if (relaxing_) relax();
  } catch (const OutOfMemory&) {
    branching_.reset();
    relaxation_.reset();
    relaxing_ = false;
  }
  if (!relaxing_ && partitions_.exhausted()) throw OutOfMemory();
  if (relaxing_) turn_ = budget_.spent() - before;
  find_forests(turn_ / 6);
  const bool few = bracket_.groups().size() <= Partitions::kMostGroups;
  if (few || !relaxing_ || partitions_.bound() > relaxed_) partitions_.advance(turn_ / 2);
}

// With random pairs, the tree on all their ends often contains an optimal forest.
void PartSolver::open() {
  const GroupSet all = indices_below(bracket_.groups().size());
  bracket_.offer(trees_.of(all, 0).edges);
  partitions_.advance(turn_ / 4);
  if (bracket_.closed()) return;
  heuristics_.improve(bracket_.offer(trees_.of(all, turn_).edges), turn_);
  heuristics_.improve(heuristics_.construct({}), turn_);
  partitions_.advance(turn_ / 4);
}

// Runs the relaxation for more iterations each time. When the bound stalls, merged layers are
// split, and after that branching starts.
void PartSolver::relax() {
  if (branching_) {
    ++statistics_.branches;
    return branching_->advance();
  }
  if (!relaxation_) relaxation_.emplace(bracket_, kFirstLayers, budget_);
  if (stalls_ > 0 && relaxation_->refine()) {
    iterations_ = std::max(kFirstIterations, iterations_ / 2);
    stalls_ = -1;  // The new layers need one turn to rebuild their flows.
  } else if (stalls_ > 2) {
    branching_.emplace(bracket_, *relaxation_, trees_, budget_);
    return;
  }
  statistics_.layers = std::max<std::uint64_t>(statistics_.layers, relaxation_->layers().count());
  const Weight bound = relaxation_->iterate(iterations_);
  statistics_.iterations += iterations_;
  iterations_ += iterations_ / 4;
  const bool stalled = bound - relaxed_ < (bracket_.upper() - bound + 4) / 5;
  stalls_ = stalled ? stalls_ + 1 : 0;
  relaxed_ = std::max(relaxed_, bound);
  bracket_.raise(bound);
}

// If an attempt uses more than its steps, later turns get fewer.
void PartSolver::find_forests(Steps steps) {
  const std::vector<float> usage = relaxation_ ? relaxation_->usage() : std::vector<float>();
  heuristics_credit_ += static_cast<std::int64_t>(steps);
  while (heuristics_credit_ > 0 && !bracket_.closed()) {
    const Steps before = budget_.spent();
    heuristics_.improve(heuristics_.construct(usage), steps);
    heuristics_credit_ -= static_cast<std::int64_t>(budget_.spent() - before);
  }
}

}  // namespace congest::detail::forest
