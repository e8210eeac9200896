#include <congest/oracles/tokens/routes.hpp>

#include <algorithm>

#include <congest/oracles/tokens/router.hpp>

namespace congest::detail::tokens {

void reroute(const Network& network, Routes& routes, Budget& budget) {
  std::vector<std::uint32_t> users(network.size());
  for (const Elements& route : routes) {
    for (const Element element : route) ++users[element];
  }
  const auto unpaid = [&](Element element) {
    return users[element] == 0 ? network.weights[element] : 0;
  };
  Router router(network, budget);
  for (std::size_t k = 0; k < routes.size(); ++k) {
    for (const Element element : routes[k]) --users[element];
    router.route(network.pairs[k], unpaid);
    routes[k] = router.path(network.pairs[k].target);
    for (const Element element : routes[k]) ++users[element];
  }
}

Elements union_of(const Routes& routes) {
  Elements all;
  for (const Elements& route : routes) append(all, route);
  sort_distinct(all);
  return all;
}

Board minimal_board(const Network& network, const Elements& solution, Budget& budget) {
  const Board loose = shrink(network, marks_of(solution, network.size()));
  std::vector<bool> kept(loose.network.size(), true);
  Router router(loose.network, budget);
  const auto is_cut = [&](Pair pair) {
    return router.route(pair, [&](Element e) { return kept[e] ? 0 : kUnreachable; }) != 0;
  };
  for (Element arc = loose.network.element(0); arc < loose.network.size(); ++arc) {
    kept[arc] = false;
    kept[arc] = std::ranges::any_of(loose.network.pairs, is_cut);
  }
  Board board = shrink(loose.network, kept);
  for (Elements& parts : board.parts) parts = loose.lift(parts);
  return board;
}

}  // namespace congest::detail::tokens
