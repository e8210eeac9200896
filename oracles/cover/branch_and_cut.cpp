// Depth-first branch and cut, with a column for each node. A cover contains all but one node of a
// clique, and more than half of an odd cycle. Only an exact Certificate closes a subproblem.
// Padberg, "On the facial structure of set packing polyhedra"; Nemhauser and Sigismondi, "A strong
// cutting plane/branch-and-bound algorithm for node packing".

#include <algorithm>
#include <optional>
#include <utility>

#include <congest/oracles/common/dijkstra.hpp>
#include <congest/oracles/common/lp.hpp>
#include <congest/oracles/cover/component.hpp>

namespace congest::detail::cover {
namespace {

bool is_fractional(double x) { return x > kNoise && x < 1 - kNoise; }

// One row for each greedy maximal clique. Together the cliques contain every edge.
LinearProgram clique_program(const Component& component, Budget& budget) {
  const Graph& graph = component.graph;
  budget.require(lp_bytes(graph.node_count(), graph.edge_count(), 2 * Bytes{graph.edge_count()}));
  LinearProgram program;
  for (const Weight weight : component.weights) program.add_column(weight);
  // Growing a clique for each of a hub's edges would take time quadratic in its degree.
  const auto is_hub = [&](NodeIndex v) { return graph.arcs(v).size() > 1000; };
  std::vector<bool> has_row(graph.edge_count());
  std::vector<std::size_t> neighbours_in_clique(graph.node_count());
  std::vector<EdgeIndex> clique_of(graph.node_count(), kNoEdge);
  for (EdgeIndex e = 0; e < graph.edge_count(); ++e) {
    if (has_row[e]) continue;
    const NodeIndex from = graph.edge(e).from;
    const NodeIndex to = graph.edge(e).to;
    if (is_hub(from) || is_hub(to)) {
      program.rows.push_back(Row::at_least({{from, 1}, {to, 1}}, 1));
      continue;
    }
    std::vector<Term> clique;
    const auto add = [&](NodeIndex v) {
      budget.spend(graph.arcs(v).size());
      clique.push_back({v, 1});
      clique_of[v] = e;
      for (const Arc arc : graph.arcs(v)) {
        ++neighbours_in_clique[arc.neighbour];
        if (clique_of[arc.neighbour] == e) has_row[arc.edge] = true;
      }
    };
    add(from);
    add(to);
    for (const auto [v, edge] : graph.arcs(from)) {
      if (neighbours_in_clique[v] == clique.size() && !is_hub(v)) add(v);
    }
    for (const Term member : clique) {
      for (const Arc arc : graph.arcs(member.column)) neighbours_in_clique[arc.neighbour] = 0;
    }
    const auto needed = static_cast<std::int32_t>(clique.size() - 1);
    program.rows.push_back(Row::at_least(std::move(clique), needed));
  }
  return program;
}

// The point violates an odd cycle's row if the cycle is shorter than 1, where an edge uv has the
// length x(u) + x(v) - 1. The search has the nodes 2v and 2v + 1 for even and odd walks to v.
std::vector<Row> violated_odd_cycles(const Graph& graph, std::span<const double> point,
                                     Budget& budget) {
  constexpr double kLengthOfHop = 1e-3;  // Prefers short cycles, which give stronger rows.
  BasicDijkstra<Ties::any, double> search(2 * graph.node_count(), 0.98);
  std::vector<bool> has_row(graph.node_count());
  std::vector<Row> rows;
  for (NodeIndex start = 0; start < graph.node_count(); ++start) {
    if (has_row[start] || !is_fractional(point[start])) continue;
    search.start_at(2 * start);
    NodeIndex at = search.next();
    for (; at != kNoNode && at != 2 * start + 1; at = search.next()) {
      budget.spend(graph.arcs(at / 2).size());
      for (const auto [next, e] : graph.arcs(at / 2)) {
        if (!is_fractional(point[next])) continue;
        const double length = std::max(point[at / 2] + point[next] - 1, 0.0) + kLengthOfHop;
        search.offer(2 * next + 1 - at % 2, search.distance(at) + length, e);
      }
    }
    if (at == kNoNode) continue;
    std::vector<Term> cycle;
    for (; at != 2 * start; at = 2 * graph.edge(search.parent(at)).other(at / 2) + 1 - at % 2) {
      cycle.push_back({at / 2, 1});
      has_row[at / 2] = true;
    }
    const auto needed = static_cast<std::int32_t>(cycle.size() + 1) / 2;
    rows.push_back(Row::at_least(std::move(cycle), needed));
  }
  return rows;
}

class CoverSearch {
 public:
  CoverSearch(Component& component, Budget& budget)
      : component_(component),
        budget_(budget),
        lp_(clique_program(component, budget), budget),
        first_cut_(lp_.program().rows.size()),
        open_{{.bound = component.bound}} {}

  void run(bool only_root) {
    explore_last();
    while (!open_.empty() && !only_root) explore_last();
  }

 private:
  struct Subproblem {
    Weight bound;
    std::size_t inherited = 0;  // How many of `fixed_` it shares with its parent.
    Column column = 0;
    Setting setting = Setting::free;
  };

  // Closes the last open subproblem, or replaces it with its two children.
  void explore_last() {
    Subproblem& problem = open_.back();
    for (; fixed_.size() > problem.inherited; fixed_.pop_back()) {
      lp_.set(fixed_.back(), Setting::free);
    }
    if (problem.setting != Setting::free) fix(problem.column, problem.setting);
    const LpResult result = tighten(problem);
    const Weight bound = problem.bound;
    open_.pop_back();
    if (bound < component_.cost) split(result, bound);
    note_bound();
  }

  // Alternates between solving the LP and adding cuts, while the bound improves enough.
  LpResult tighten(Subproblem& problem) {
    const int most_rounds = problem.setting == Setting::free ? 100 : 1;
    double before = 0;
    for (int round = 0; problem.bound < component_.cost; ++round) {
      const auto cost = static_cast<double>(component_.cost);
      LpResult result = lp_.solve(ceiling_below(component_.cost));
      problem.bound = std::max(problem.bound, result.bound());
      if (result.status == LpStatus::optimal) component_.round(result.point);
      note_bound();
      if (problem.bound >= component_.cost) break;
      budget_.check();
      if (result.status != LpStatus::optimal) return result;
      lp_.drop_slack_rows(first_cut_);
      const bool stalls = result.objective - before < 0.01 * (cost - result.objective);
      if (round == most_rounds || stalls) return result;
      before = result.objective;
      std::vector<Row> cuts = violated_odd_cycles(component_.graph, result.point, budget_);
      if (cuts.empty()) return result;
      lp_.add_rows(std::move(cuts));
    }
    return {};
  }

  void split(const LpResult& result, Weight bound) {
    std::optional<Column> best;
    std::pair<double, Weight> best_score{-1, 0};
    for (Column v = 0; v < component_.weights.size(); ++v) {
      if (lp_.program().settings[v] != Setting::free || is_fixed_by_duals(v, result)) continue;
      const std::pair score(branching_score(v, result.point), component_.weights[v]);
      if (score <= best_score) continue;
      best = v;
      best_score = score;
    }
    if (!best) {  // With every column fixed, the subproblem has at most this one cover.
      const auto value = [](Setting setting) { return setting == Setting::one ? 1.0 : 0.0; };
      return component_.round(transformed(lp_.program().settings, value));
    }
    open_.push_back({bound, fixed_.size(), *best, Setting::one});
    open_.push_back({bound, fixed_.size(), *best, Setting::zero});
  }

  bool is_fixed_by_duals(Column v, const LpResult& result) {
    if (result.status != LpStatus::optimal) return false;
    const bool is_out = result.certificate.bound_if(v, Setting::one) >= component_.cost;
    if (!is_out && result.certificate.bound_if(v, Setting::zero) < component_.cost) return false;
    fix(v, is_out ? Setting::zero : Setting::one);
    return true;
  }

  // The extra cost if the node joins the cover, times the extra cost of its neighbours if it does
  // not.
  [[nodiscard]] double branching_score(NodeIndex v, std::span<const double> point) const {
    if (point.empty() || !is_fractional(point[v])) return 0;
    const auto rest = [&](NodeIndex u) {
      return (1 - point[u]) * static_cast<double>(component_.weights[u]);
    };
    double around = 0;
    for (const Arc arc : component_.graph.arcs(v)) around += rest(arc.neighbour);
    return rest(v) * point[v] * around;
  }

  void fix(Column column, Setting setting) {
    lp_.set(column, setting);
    fixed_.push_back(column);
  }

  void note_bound() {
    Weight least = component_.cost;
    for (const Subproblem& problem : open_) least = std::min(least, problem.bound);
    component_.bound = least;
  }

  Component& component_;
  Budget& budget_;
  LpSolver lp_;
  std::size_t first_cut_;
  std::vector<Subproblem> open_;
  std::vector<Column> fixed_;  // In the order of fixing.
};

}  // namespace

void branch_and_cut(Component& component, Budget& budget, bool only_root) {
  if (component.bound < component.cost) CoverSearch(component, budget).run(only_root);
}

}  // namespace congest::detail::cover
