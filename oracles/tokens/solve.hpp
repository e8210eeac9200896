// Finds a game's cheapest play, and keeps bounds up to date during the search.

#pragma once

#include <optional>
#include <vector>

#include <congest/oracles/tokens/games.hpp>

namespace congest::detail::tokens {

struct Task {
  Rules rules;
  // Without it, the game is played on the whole network, guided by plain distances.
  bool presolve = true;
  // It is enough to prove that the optimum is above this.
  Weight ceiling = kUnreachable;
};

struct Incumbent {
  Weight lower = 0;
  Weight upper = kUnreachable;  // The cost of `best`.
  Elements best{};
  // A cheapest play, which then crosses exactly the arcs of `best`. Each step is a path on which
  // no other token stands.
  std::optional<std::vector<Move>> play{};
  NodeIndex board_nodes = 0;  // Of the last board on which the game was played.
  EdgeIndex board_arcs = 0;
};

// Each pair must have a path. Throws LimitReached, and `incumbent` is then right as far as it goes.
void solve(const Network& network, const Task& task, GameBudget& budget, Incumbent& incumbent);

}  // namespace congest::detail::tokens
