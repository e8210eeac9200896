// The prices of group moves: cheapest strongly connected subgraphs, each found by the flip game.

#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include <congest/oracles/tokens/a_star.hpp>
#include <congest/oracles/tokens/network.hpp>

namespace congest::detail::tokens {

class StrongSubgraphs {
 public:
  struct Component {
    Weight price = 0;  // Only a lower bound while `found` is false.
    bool found = false;
    Elements elements{};
  };

  StrongSubgraphs(const Network& network, GameBudget& budget)
      : network_(network), budget_(budget), memory_(budget) {}

  // Finds the cheapest strongly connected subgraph on `nodes`, which must reach each other. The
  // nodes `paid` are free. Returns its index, or nothing if it costs more than `ceiling`.
  std::optional<std::uint32_t> find(std::vector<NodeIndex> nodes, std::vector<NodeIndex> paid,
                                    Weight ceiling);

  const Component& operator[](std::uint32_t index) const { return components_[index]; }

 private:
  using Question = std::pair<std::vector<NodeIndex>, std::vector<NodeIndex>>;

  const Network& network_;
  GameBudget& budget_;
  Lease memory_;
  std::map<Question, std::uint32_t> asked_;
  std::vector<Component> components_;
};

}  // namespace congest::detail::tokens
