#include <congest/oracles/planar/branches/balancing.hpp>

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

namespace congest::detail::planar {
namespace {

// The leaf of the heavy path from `top`, and the branches that hang off that path, bottom up.
std::vector<Branch> along_heavy_path(const Decomposition& old, IndexSpan edge_counts, Branch top) {
  std::vector<Branch> hanging;
  while (top >= old.leaves()) {
    auto [heavy, light] = old.children(top);
    if (edge_counts[heavy] < edge_counts[light]) std::swap(heavy, light);
    hanging.push_back(light);
    top = heavy;
  }
  hanging.push_back(top);
  std::ranges::reverse(hanging);
  return hanging;
}

// Adds to `result` a balanced branch with the edges of the old branches in `run`.
Branch join_balanced(const Decomposition& old, IndexSpan edge_counts, std::span<const Branch> run,
                     Decomposition& result) {
  if (run.empty()) return kNone;
  if (run.size() == 1 && run[0] < old.leaves()) return run[0];
  const auto balanced = [&](IndexSpan part) {
    return join_balanced(old, edge_counts, part, result);
  };
  std::uint64_t total = 0;
  for (const Branch branch : run) total += edge_counts[branch];
  // At most half of the edges come before the median, and less than half after it.
  std::size_t median = 0;
  for (std::uint64_t sum = edge_counts[run[0]]; 2 * sum <= total;)
    sum += edge_counts[run[++median]];
  const Branch before = balanced(run.first(median));
  const Branch up_to_median =
      result.join(before, balanced(along_heavy_path(old, edge_counts, run[median])));
  return result.join(up_to_median, balanced(run.subspan(median + 1)));
}

}  // namespace

std::uint32_t balanced_height(EdgeIndex edges) {
  std::uint32_t height = 0;
  for (Uint128 cube = Uint128{edges} * edges * edges; cube > 0; cube /= 2) ++height;
  return height;
}

Decomposition balance(const Decomposition& old) {
  Decomposition result(old.leaves());
  if (old.size() > 0) join_balanced(old, old.edge_counts(), Indices{old.size() - 1}, result);
  return result;
}

}  // namespace congest::detail::planar
