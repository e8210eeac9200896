#include <congest/protocols/primitives/mst/controlled_ghs.hpp>

#include <algorithm>
#include <bit>
#include <cmath>

#include <congest/protocols/primitives/mst/merge_phase.hpp>
#include <congest/protocols/primitives/mst/mst.hpp>

namespace congest {
namespace {

// Merge phases with the spans 1, 2, 4 and so on.
struct ControlledGhs {
  [[no_unique_address]] detail::MergePhase phase;
  std::uint8_t phases_left;

  bool start(Node& node) {
    if (phases_left != 0) {
      detail::enter_on_links(node, "controlled_ghs", phase.links());
      node.phase("controlled-ghs");
    }
    node.show_group(node.id());
    return phases_left != 0 && phase.begin(1);
  }

  bool step(Node& /*node*/) {
    return phase.step() || (--phases_left != 0 && phase.begin(2 * phase.span()));
  }

  Fragment result() { return std::move(phase.fragment()); }
};

}  // namespace

Task<Fragment> detail::grow_fragments(Node& node, LinksView links, std::uint32_t k) {
  const auto phases = static_cast<std::uint8_t>(k > 1 ? std::bit_width(k - 1) : 0);
  return as_task<ControlledGhs>(MergePhase(node, links), phases);
}

Task<Fragment> controlled_ghs(Node& node, Links& links, std::uint32_t k) {
  return detail::grow_fragments(node, links, k);
}

void detail::tell_neighbours(Node& node, LinksView links, NodeId fragment, Port joined) {
  PortSet others(node.ports(), [&](Port port) { return links[port].open(); });
  others.erase(joined);
  node.send(others, tag::kRenamed, fragment);
  if (joined != kNoPort && links[joined].open()) node.send(joined, tag::kJoined, fragment);
  node.show_group(fragment);
  node.show_link(joined);
}

Round fragment_depth_bound(std::uint32_t k) { return 2 * (std::bit_ceil(Round{k}) - 1); }

std::uint32_t detail::fragment_size(const Node& node, std::uint32_t k, std::uint32_t at_least) {
  if (k == 1) return 1;  // So that the pipeline alone need not know n.
  const std::uint32_t n = node.network_size();
  if (k != kAutomaticSize) return std::min(k, n);
  return std::max(at_least, static_cast<std::uint32_t>(std::ceil(std::sqrt(n))));
}

}  // namespace congest
