#include <congest/oracles/degree/cut_program.hpp>

#include <algorithm>
#include <utility>

#include <congest/oracles/common/heap.hpp>
#include <congest/oracles/common/lp.hpp>

namespace congest::detail::degree {
namespace {

constexpr double kLeastViolation = 1e-4;
// Creep flow: adding this to every capacity favours cuts with few arcs, which raise the bound in
// far fewer rounds.
constexpr double kCreep = 2e-4;
constexpr int kMostNestedCuts = 8;

// The most terms in all cuts that are found in one round.
std::size_t most_terms(const Budget& budget) {
  return std::min<Bytes>(1'000'000, budget.free_memory() / lp_bytes(0, 0, 1));
}

Column node_column(const RootedDigraph& digraph, NodeIndex v) {
  return digraph.graph.edge_count() + v;
}

std::vector<Term> sum_of(std::span<const Arc> arcs, Term extra) {
  std::vector<Term> terms{extra};
  for (const Arc& arc : arcs) terms.push_back({arc.edge, 1});
  return terms;
}

// A set of nodes that grows from one terminal, and remembers the arc by which each node joined.
class TerminalSide {
 public:
  explicit TerminalSide(const RootedDigraph& digraph)
      : digraph_(digraph),
        inside_(digraph.graph.node_count()),
        is_source_(inside_.size()),
        via_(inside_.size()) {
    add_source(digraph.root);
  }

  // A node that gets a full unit of flow from the root can act as a source, and is often nearer.
  void add_source(NodeIndex v) { is_source_[v] = true; }
  [[nodiscard]] std::size_t size() const { return members_.size(); }
  [[nodiscard]] NodeIndex source() const { return source_; }

  // Breadth first, against arcs that are `open` and along those that are `reversible`.
  // Stops with true if a source joins.
  template <class Open, class Reversible>
  bool grow(NodeIndex terminal, const Open& open, const Reversible& reversible) {
    for (const NodeIndex v : members_) inside_[v] = false;
    members_.clear();
    source_ = kNoNode;
    add({terminal, kNoEdge});
    for (std::size_t next = 0; next < members_.size() && source_ == kNoNode; ++next) {
      const NodeIndex v = members_[next];
      for (const Arc& arc : digraph_.graph.arcs_into(v)) {
        if (open(arc.edge)) add(arc);
      }
      for (const Arc& arc : digraph_.graph.arcs(v)) {
        if (reversible(arc.edge)) add(arc);
      }
    }
    return source_ != kNoNode;
  }

  [[nodiscard]] EdgeIndex via(NodeIndex v) const { return via_[v]; }

  [[nodiscard]] std::vector<EdgeIndex> arcs_into_members(bool from_inside) const {
    std::vector<EdgeIndex> arcs;
    for (const NodeIndex v : members_) {
      for (const Arc& arc : digraph_.graph.arcs_into(v)) {
        if (inside_[arc.neighbour] == from_inside) arcs.push_back(arc.edge);
      }
    }
    return arcs;
  }

  // The row "an arc enters the set". If it has fewer terms, the equivalent row "more nodes than
  // arcs are used inside the set".
  [[nodiscard]] Row cut(std::span<const EdgeIndex> entering) const {
    const std::vector<EdgeIndex> inner = arcs_into_members(true);
    std::vector<Term> terms;
    if (entering.size() <= inner.size() + members_.size()) {
      for (const EdgeIndex e : entering) terms.push_back({e, 1});
    } else {
      for (const EdgeIndex e : inner) terms.push_back({e, -1});
      for (const NodeIndex v : members_) terms.push_back({node_column(digraph_, v), 1});
    }
    return Row::at_least(std::move(terms), 1);
  }

 private:
  void add(const Arc& arc) {
    if (inside_[arc.neighbour]) return;
    inside_[arc.neighbour] = true;
    via_[arc.neighbour] = arc.edge;
    members_.push_back(arc.neighbour);
    if (is_source_[arc.neighbour]) source_ = arc.neighbour;
  }

  const RootedDigraph& digraph_;
  std::vector<bool> inside_;
  std::vector<bool> is_source_;
  NodeIndex source_ = kNoNode;
  std::vector<EdgeIndex> via_;
  std::vector<NodeIndex> members_;
};

// Sends flow along the path by which a source has joined the terminal's side. Returns the amount.
double augment(const Graph& graph, const TerminalSide& side, NodeIndex terminal,
               std::span<const double> capacity, std::span<double> flow) {
  const auto walk = [&](const auto& visit) {
    for (NodeIndex v = side.source(); v != terminal; v = graph.edge(side.via(v)).other(v)) {
      visit(side.via(v), graph.edge(side.via(v)).from == v);
    }
  };
  double amount = 1;
  walk([&](EdgeIndex e, bool along) {
    amount = std::min(amount, along ? capacity[e] - flow[e] : flow[e]);
  });
  walk([&](EdgeIndex e, bool along) { flow[e] += along ? amount : -amount; });
  return amount;
}

// Sends a unit of flow to each terminal. The arcs of a cut that blocks it then get capacity 1, so
// the next cut shares no arc with it.
std::vector<Row> find_cuts(const RootedDigraph& digraph, std::span<const double> point,
                           double creep, Budget& budget) {
  TerminalSide side(digraph);
  auto capacity =
      tabulated(digraph.graph.edge_count(), [&](EdgeIndex e) { return point[e] + creep; });
  std::vector<double> flow;
  const auto open = [&](EdgeIndex e) { return capacity[e] - flow[e] > kNoise; };
  const auto reversible = [&](EdgeIndex e) { return flow[e] > kNoise; };
  std::vector<Row> cuts;
  std::size_t terms = 0;
  for (const NodeIndex terminal : digraph.terminals) {
    if (terms > most_terms(budget)) break;
    budget.spend(capacity.size() / 8);
    flow.assign(capacity.size(), 0);
    double sent = 0;
    for (int found = 0; found < kMostNestedCuts && sent < 1 - kLeastViolation;) {
      const bool reached = side.grow(terminal, open, reversible);
      budget.spend(side.size());
      if (reached) {
        sent += augment(digraph.graph, side, terminal, capacity, flow);
        continue;
      }
      const std::vector<EdgeIndex> entering = side.arcs_into_members(false);
      terms += cuts.emplace_back(side.cut(entering)).terms.size();
      for (const EdgeIndex e : entering) capacity[e] = 1;
      ++found;
    }
    if (sent >= 1 - kNoise) side.add_source(terminal);
  }
  // The flow's tolerances can add up. Without this filter, a satisfied cut could be added forever.
  std::erase_if(cuts, [&](const Row& cut) { return cut.slack(point) > -kLeastViolation / 2; });
  return cuts;
}

// An arc and its reverse together are used no more than the arc's tail is.
void add_violated_arc_rows(const RootedDigraph& digraph, std::span<const double> point,
                           std::vector<Row>& rows) {
  for (EdgeIndex e = 0; e < digraph.graph.edge_count(); ++e) {
    if (point[e] <= kNoise) continue;
    const Edge& arc = digraph.graph.edge(e);
    std::vector<Term> terms{{e, 1}, {node_column(digraph, arc.from), -1}};
    for (const Arc& back : digraph.graph.arcs(arc.to)) {
      if (back.neighbour == arc.from) terms.push_back({back.edge, 1});
    }
    Row row = Row::at_most(std::move(terms), 0);
    if (row.slack(point) < -kLeastViolation) rows.push_back(std::move(row));
  }
}

}  // namespace

LinearProgram degree_program(const RootedDigraph& digraph, Budget& budget) {
  const Graph& graph = digraph.graph;
  budget.require(lp_bytes(Bytes{graph.edge_count()} + graph.node_count(), 0, graph.edge_count()));
  LinearProgram program;
  for (const Edge& arc : graph.edges()) program.add_column(arc.weight);
  for (NodeIndex v = 0; v < graph.node_count(); ++v) {
    budget.spend(graph.arcs(v).size() + 1);
    const bool needed = v == digraph.root || digraph.is_terminal[v];
    if (!needed && graph.arcs(v).empty()) {
      program.add_column(0, Setting::zero);
      continue;
    }
    const Column used = program.add_column(v == digraph.root ? digraph.root_weight : 0,
                                           needed ? Setting::one : Setting::free);
    if (v != digraph.root) {
      program.rows.push_back(Row::exactly(sum_of(graph.arcs_into(v), {used, -1}), 0));
    }
    if (!needed) program.rows.push_back(Row::at_least(sum_of(graph.arcs(v), {used, -1}), 0));
    if (digraph.bounds[v] < graph.arcs(v).size()) {
      const auto bound = static_cast<std::int32_t>(digraph.bounds[v]);
      program.rows.push_back(Row::at_most(sum_of(graph.arcs(v), {used, -bound}), 0));
    }
  }
  return program;
}

AscentCuts ascend_duals(const RootedDigraph& digraph, const Budget& budget) {
  const Deadline end = budget.deadline().part(1.0 / 3);
  std::vector<Weight> unpaid = transformed(digraph.graph.edges(), &Edge::weight);
  KeyHeap<std::pair<std::size_t, NodeIndex>> queue;  // Terminals, by their last cut's size.
  for (const NodeIndex t : digraph.terminals) queue.push({0, t});

  TerminalSide side(digraph);
  AscentCuts ascent{.cuts = {}, .bound = digraph.root_weight};
  for (std::size_t terms = 0; !queue.empty() && terms < most_terms(budget) && !end.passed();) {
    const NodeIndex terminal = queue.pop().key.second;
    const auto paid = [&](EdgeIndex e) { return unpaid[e] == 0; };
    if (side.grow(terminal, paid, [](EdgeIndex) { return false; })) {
      side.add_source(terminal);
      continue;
    }
    const std::vector<EdgeIndex> entering = side.arcs_into_members(false);
    const bool smallest = queue.empty() || entering.size() <= queue.top().key.first * 5 / 4;
    queue.push({entering.size(), terminal});
    if (!smallest) continue;
    Weight least = kUnreachable;
    for (const EdgeIndex e : entering) least = std::min(least, unpaid[e]);
    for (const EdgeIndex e : entering) unpaid[e] -= least;
    ascent.bound += least;
    terms += ascent.cuts.emplace_back(side.cut(entering)).terms.size();
  }
  return ascent;
}

std::vector<Row> violated_cuts(const RootedDigraph& digraph, std::span<const double> point,
                               Budget& budget) {
  std::vector<Row> cuts = find_cuts(digraph, point, kCreep, budget);
  if (cuts.empty()) cuts = find_cuts(digraph, point, 0, budget);
  add_violated_arc_rows(digraph, point, cuts);
  return cuts;
}

Weight relaxation_bound(const RootedDigraph& digraph, Budget& budget) {
  auto [cuts, bound] = ascend_duals(digraph, budget);
  try {
    LpSolver lp(degree_program(digraph, budget), budget);
    do {
      lp.add_rows(std::move(cuts));
      const LpResult result = lp.solve();
      bound = std::max(bound, result.bound());
      if (result.status != LpStatus::optimal) break;
      cuts = violated_cuts(digraph, result.point, budget);
    } while (!cuts.empty());
  } catch (const LimitReached&) {
    return bound;
  }
  return bound;
}

}  // namespace congest::detail::degree
