// Each node's table has the hops to every node that it can reach, itself included.

#include <algorithm>
#include <limits>
#include <vector>

#include <congest/oracles/problems/claim.hpp>

namespace congest::detail {
namespace {

MetricValues verify_all_pairs_hops(const Instance& instance, const Answer& answer,
                                   const Parameters& /*parameters*/) {
  require_hop_tables(instance, answer, std::vector(instance.graph.node_count(), true));
  double diameter = 0;
  double radius = std::numeric_limits<double>::infinity();
  for (NodeIndex v = 0; v < instance.graph.node_count(); ++v) {
    const double eccentricity = std::ranges::max(answer.table(v), {}, &OutputEntry::value).value;
    if (answer.number(v)) require_value(instance, answer, v, static_cast<NodeIndex>(eccentricity));
    diameter = std::max(diameter, eccentricity);
    radius = std::min(radius, eccentricity);
  }
  return {{"diameter", diameter}, {"radius", radius}};
}

}  // namespace

ProblemSpec all_pairs_hops_problem() {
  return {.name = "all-pairs hop distances",
          .verify = verify_all_pairs_hops,
          .legend = {.group = "token",
                     .group_names = {{0, "awaits the token"},
                                     {1, "token in its subtree"},
                                     {2, "token has left"}},
                     .link = "token's walk",
                     .value = "eccentricity",
                     .table = "hops"},
          .uses_weights = false};
}

}  // namespace congest::detail
