#include <congest/oracles/tokens/components.hpp>

#include <algorithm>

#include <congest/oracles/tokens/solve.hpp>

namespace congest::detail::tokens {

std::optional<std::uint32_t> StrongSubgraphs::find(std::vector<NodeIndex> nodes,
                                                   std::vector<NodeIndex> paid, Weight ceiling) {
  constexpr std::uint64_t kBytesPerQuestion = 512;
  sort_distinct(nodes);
  std::ranges::sort(paid);
  const auto [entry, is_new] = asked_.try_emplace({std::move(nodes), std::move(paid)},
                                                  static_cast<std::uint32_t>(components_.size()));
  if (is_new) {
    memory_.take(kBytesPerQuestion);
    components_.emplace_back();
  }
  Component& component = components_[entry->second];
  if (!component.found && component.price <= ceiling) {
    Network network = network_;
    for (const NodeIndex v : entry->first.second) network.weights[v] = 0;
    const Weight ends = network.set_pairs(round_trips(entry->first.first));
    Incumbent found;
    if (ends <= ceiling)
      solve(network, {.rules = flip_game, .ceiling = ceiling - ends}, budget_, found);
    component = {ends + found.lower, found.lower == found.upper, std::move(found.best)};
  }
  return component.price <= ceiling ? std::optional(entry->second) : std::nullopt;
}

}  // namespace congest::detail::tokens
