#include <congest/oracles/tokens/token_games.hpp>

#include <algorithm>
#include <array>
#include <string>
#include <utility>

#include <congest/oracles/tokens/solve.hpp>

namespace congest::detail::tokens {
namespace {

Detail node_detail(NodeIndex v) { return {Detail::NodeRef{v}}; }

Detail nodes_detail(std::span<const NodeIndex> nodes) { return {transformed(nodes, node_detail)}; }

Detail arcs_detail(const Network& network, const Elements& elements) {
  Detail::List list;
  for (const Element element : elements) {
    if (!network.is_arc(element)) continue;
    list.push_back(nodes_detail(std::vector{network.arc(element).from, network.arc(element).to}));
  }
  return {std::move(list)};
}

Detail::Map move_detail(const Move& move, Detail from, Detail to, Weight price) {
  constexpr std::array kNames{"forward", "backward", "flip", "step", "group"};  // By Move::Kind.
  Detail::Map fields;
  fields.emplace_back("move", Detail{std::string(kNames[static_cast<int>(move.kind)])});
  if (!move.tokens.empty()) {
    fields.emplace_back("pairs", Detail{transformed(move.tokens, Detail::count<std::size_t>)});
  }
  fields.emplace_back("from", std::move(from));
  fields.emplace_back("to", std::move(to));
  fields.emplace_back("price", Detail::length(price));
  return fields;
}

// A step on the board may be a path in the network, and is listed arc by arc.
void list_steps(const Network& network, const Move& move, Detail::List& list) {
  Elements path = move.elements;
  if (move.kind == Move::Kind::backward) std::ranges::reverse(path);
  NodeIndex from = move.from.front();
  Weight unpaid = move.price;
  for (std::size_t i = 0; i < path.size(); i += 2) {
    const NodeIndex to = network.arc(path[i]).other(from);
    const Weight price =
        i + 1 < path.size() ? network.weights[path[i]] + network.weights[to] : unpaid;
    list.push_back({move_detail(move, node_detail(from), node_detail(to), price)});
    unpaid -= price;
    from = to;
  }
}

Detail play_detail(const Network& network, const std::vector<Move>& play) {
  Detail::List list;
  for (const Move& move : play) {
    Detail::Map fields;
    if (move.kind == Move::Kind::flip) {
      fields = move_detail(move, node_detail(move.from[0]), node_detail(move.to[0]), move.price);
      fields.emplace_back("collects", nodes_detail(move.collected));
    } else if (move.kind == Move::Kind::group) {
      fields = move_detail(move, nodes_detail(move.from), nodes_detail(move.to), move.price);
    } else {
      list_steps(network, move, list);
      continue;
    }
    fields.emplace_back("arcs", arcs_detail(network, move.elements));
    list.push_back({std::move(fields)});
  }
  return {std::move(list)};
}

Solution play_game(const Instance& instance, std::vector<Pair> pairs, Rules rules,
                   const SolverOptions& options) {
  constexpr Bytes kBytesPerElement = 64;
  GameBudget budget(options);
  Lease memory(budget);
  Network network;
  Weight ends = 0;
  const Task task{
      .rules = rules,
      .presolve = !options.parameters.has("presolve") || options.parameters.flag("presolve")};
  Incumbent incumbent;
  StopReason stopped_by = StopReason::move_search;
  try {
    memory.take(first_solution_bytes(instance.graph, kBytesPerElement));
    network = network_of(instance);
    ends = network.set_pairs(std::move(pairs));
    solve(network, task, budget, incumbent);
  } catch (const LimitReached& limit) {
    if (incumbent.upper == kUnreachable) give_up(limit, "the token game", "every pair had a path");
    stopped_by = limit.reason;
  }

  Solution solution{.lower_bound = ends + incumbent.lower};
  for (const Element element : incumbent.best) {
    if (network.is_arc(element)) solution.edges.push_back(network.index(element));
  }
  if (incumbent.lower == incumbent.upper) solution.guarantee = 1;
  solution.details = {{"game", {rules == flip_game ? "scss" : "dsn"}},
                      {"states_explored", Detail::count(budget.states)},
                      {"board_nodes", Detail::count(incumbent.board_nodes)},
                      {"board_arcs", Detail::count(incumbent.board_arcs)},
                      {"terminal_weight", Detail::length(ends)}};
  if (incumbent.play) {
    solution.details.emplace_back("moves", play_detail(network, *incumbent.play));
  } else {
    note_stop(solution, stopped_by);
  }
  return solution;
}

}  // namespace

std::vector<ParameterSpec> game_parameters() {
  return {{.name = "presolve",
           .kind = ParameterKind::flag,
           .fallback = "true",
           .help = "before searching, improve the lower bound and discard arcs that cannot help"}};
}

Solution scss(const Instance& instance, const SolverOptions& options) {
  return play_game(instance, round_trips(instance.terminals), flip_game, options);
}

Solution dsn(const Instance& instance, const SolverOptions& options) {
  // A single terminal forms no pair, but must still be paid for.
  if (instance.pairs.empty()) return scss(instance, options);
  const Rules rules = instance.pairs.size() == 2 ? flip_game : group_game;
  return play_game(instance, instance.pairs, rules, options);
}

}  // namespace congest::detail::tokens
