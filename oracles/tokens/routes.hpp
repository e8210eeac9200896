// Solutions found by routing pairs one at a time. They prune the search, and are the answer if a
// limit stops it.

#pragma once

#include <vector>

#include <congest/oracles/common/budget.hpp>
#include <congest/oracles/tokens/network.hpp>

namespace congest::detail::tokens {

// A path for each pair, without its ends.
using Routes = std::vector<Elements>;

// Gives each pair in turn its cheapest path, with the other pairs' paths free of charge. Routes
// may be empty at first. Each pair must have a path.
void reroute(const Network& network, Routes& routes, Budget& budget);

// The distinct elements of all routes, in rising order.
Elements union_of(const Routes& routes);

// The board of a solution, after all needless arcs are removed.
Board minimal_board(const Network& network, const Elements& solution, Budget& budget);

}  // namespace congest::detail::tokens
