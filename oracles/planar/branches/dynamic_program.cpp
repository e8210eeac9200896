#include <congest/oracles/planar/branches/dynamic_program.hpp>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <numeric>
#include <utility>
#include <vector>

#include <congest/oracles/planar/branches/simple_configurations.hpp>
#include <congest/oracles/planar/branches/table.hpp>

namespace congest::detail::planar {
namespace {

// While it is being filled, a table may hold this many times its limit.
constexpr std::uint64_t kTableSlack = 3;

class DynamicProgram {
 public:
  DynamicProgram(const Graph& graph, std::span<const Pair> pairs,
                 const Decomposition& decomposition, const Edges& guide,
                 const ProgramSettings& settings, const Budget& budget)
      : graph_(graph),
        decomposition_(decomposition),
        settings_(settings),
        budget_(budget),
        grouping_(graph.node_count(), pairs),
        contraction_(graph, decomposition, settings.alpha),
        in_guide_(marks_of(guide, graph.edge_count())),
        tables_(decomposition.size()),
        origins_(decomposition.size()) {}

  ProgramResult run() && {
    for (Branch branch = decomposition_.leaves(); branch < decomposition_.size(); ++branch) {
      budget_.check();
      const auto [left, right] = decomposition_.children(branch);
      const Table left_table = take_table(left);
      cut_ = false;
      Table table = join_tables(left_table, take_table(right));
      // With a single group there is a single class, and every configuration is simple.
      if (grouping_.group_sizes.size() > 1) keep_simple(branch, table);
      result_.tables_cut += cut_ ? 1 : 0;
      result_.largest_table = std::max(result_.largest_table, table.size());
      bytes_ += table.bytes();
      tables_[branch] = std::move(table);
    }
    take_table(decomposition_.size() - 1);
    result_.forest = trace_back();
    return std::move(result_);
  }

 private:
  // Returns a table for the parent's join, and keeps only the origins, which trace_back() needs.
  Table take_table(Branch branch) {
    const bool leaf = branch < decomposition_.leaves();
    Table table = leaf ? edge_table(branch) : std::move(tables_[branch]);
    origins_[branch] = tabulated(table.size(), [&](std::uint32_t i) { return table.origin(i); });
    bytes_ += table.size() * sizeof(Table::Origin);
    if (!leaf) bytes_ -= table.bytes();
    return table;
  }

  // Both ends are on the frontier, even one with no other edge: it leaves at the first join.
  Table edge_table(EdgeIndex e) {
    if (grouping_.group_sizes.size() > 1) contract(e, ends_of(graph_, e));
    Frontier frontier;
    const auto [low, high] = std::minmax(graph_.edge(e).from, graph_.edge(e).to);
    for (const NodeIndex end : {low, high}) {
      frontier.nodes.push_back({end, 1, static_cast<std::uint32_t>(graph_.arcs(end).size())});
    }
    Table table(std::move(frontier));
    for (const bool taken : {bool{in_guide_[e]}, !in_guide_[e]}) {
      const Label one = taken ? 1 : 0;
      const std::vector<Label> row{one, one, one, 0, one, one};
      table.offer(row.data(), taken ? graph_.weight(e) : 0, {one, 0});
    }
    return table;
  }

  Table join_tables(const Table& left, const Table& right) {
    Joiner joiner(left.frontier(), right.frontier(), grouping_);
    Table table(joiner.frontier());
    std::vector<Label> row(table.frontier().row_size());
    const auto try_pair = [&](std::uint32_t i, std::uint32_t j) {
      if (!joiner.join(left.row(i), right.row(j), row.data())) return;
      table.offer(row.data(), left.cost(i) + right.cost(j), {i, j});
    };
    const std::vector<Outline> outlines = tabulated(
        right.size(), [&](std::uint32_t j) { return joiner.outline(right.row(j), false); });
    const std::uint64_t guide_keeps = joiner.outline(left.row(0), true).keeps | outlines[0].keeps;

    try_pair(0, 0);
    for (std::uint32_t i = 0; i < left.size(); ++i) {
      const Outline outline = joiner.outline(left.row(i), true);
      for (std::uint32_t j = 0; j < right.size(); ++j) {
        // A forest with a dead end is never optimal. Nor is a costlier forest with the same
        // configuration.
        if (!outline.fits(outlines[j])) continue;
        const std::uint64_t differing = (outline.keeps | outlines[j].keeps) ^ guide_keeps;
        if (std::cmp_less_equal(std::popcount(differing), table.max_deviation())) try_pair(i, j);
      }
      if (table.size() > kTableSlack * settings_.table_limit) cut(table);
      if (i % 64 == 63) budget_.check();
      budget_.require(bytes_ + 2 * table.bytes());
    }
    result_.pairs_tried += std::uint64_t{left.size()} * right.size();
    cut(table);
    return table;
  }

  void cut(Table& table) { cut_ = table.cut_to(settings_.table_limit) || cut_; }

  Piece contract(Branch branch, const Portions& boundary) {
    Piece piece = contraction_.contract(branch, boundary);
    result_.balls_contracted += piece.radius > 0 ? 1 : 0;
    return piece;
  }

  void keep_simple(Branch branch, Table& table) {
    const Frontier& frontier = table.frontier();
    const Piece piece = contract(branch, frontier.nodes);
    if (frontier.groups.size() < 2) return;
    std::vector<ActiveTerminal> terminals;
    for (auto v = static_cast<NodeIndex>(piece.boundary.size()); v < piece.nodes.size(); ++v) {
      const std::uint32_t group = index_of(frontier.groups, grouping_.group_of[piece.nodes[v]]);
      if (group != kNone) terminals.push_back({v, group});
    }
    ++result_.region_covers;
    const SimpleConfigurations simple(RegionCover(piece, settings_.fineness), std::move(terminals),
                                      frontier.groups.size(), settings_.gamma);
    if (!simple.allows_all()) coarsen(simple, table);
  }

  // Replaces each entry that is not simple, except the guide's entry.
  void coarsen(const SimpleConfigurations& simple, Table& table) {
    const Frontier& frontier = table.frontier();
    std::vector<std::uint32_t> waiting(table.size() - 1);
    std::iota(waiting.begin(), waiting.end(), 1U);
    std::vector<bool> dropped(table.size());
    for (std::size_t done = 0; done < waiting.size();) {
      const std::uint32_t entry = waiting[done++];
      if (done % 256 == 0) budget_.check();
      const auto merges =
          simple.merges({table.row(entry) + frontier.groups_at(), frontier.groups.size()});
      if (merges.empty()) continue;
      result_.coarsened += dropped[entry] ? 0 : 1;
      dropped[entry] = true;
      if (table.size() > kTableSlack * settings_.table_limit) {
        cut_ = true;
        continue;
      }
      for (const std::vector<Label>& classes : merges) {
        std::vector<Label> row(table.row(entry), table.row(entry) + frontier.row_size());
        merge_classes(frontier, classes, row.data());
        const std::uint32_t changed =
            table.offer(row.data(), table.cost(entry), table.origin(entry));
        if (changed != kNone && changed != 0) waiting.push_back(changed);
      }
      dropped.resize(table.size());
    }
    table.drop(dropped);
    cut(table);
  }

  // The root has an empty frontier, and so just one entry.
  [[nodiscard]] Edges trace_back() const {
    std::vector<std::uint32_t> chosen(decomposition_.size());
    Edges forest;
    for (Branch branch = decomposition_.size(); branch-- > 0;) {
      const Table::Origin origin = origins_[branch][chosen[branch]];
      if (branch >= decomposition_.leaves()) {
        chosen[decomposition_.children(branch).first] = origin.left;
        chosen[decomposition_.children(branch).second] = origin.right;
      } else if (origin.left == 1) {
        forest.push_back(branch);
      }
    }
    return forest;
  }

  const Graph& graph_;
  const Decomposition& decomposition_;
  const ProgramSettings& settings_;
  const Budget& budget_;
  Grouping grouping_;
  Contraction contraction_;
  std::vector<bool> in_guide_;
  std::vector<Table> tables_;
  std::vector<std::vector<Table::Origin>> origins_;
  ProgramResult result_;
  std::uint64_t bytes_ = 0;
  bool cut_ = false;  // Whether the current table has lost an entry to its limit.
};

}  // namespace

ProgramResult run_dynamic_program(const Graph& graph, std::span<const Pair> pairs,
                                  const Decomposition& decomposition, const Edges& guide,
                                  const ProgramSettings& settings, const Budget& budget) {
  if (graph.edge_count() < 2) return {.forest = guide};
  return DynamicProgram(graph, pairs, decomposition, guide, settings, budget).run();
}

}  // namespace congest::detail::planar
