// A heuristic solution sets the cost to beat. Then two activities take turns, with equal and
// doubling effort: improving the shares, which also shrinks the board, and searching the game for
// a cheaper play. If there is none, the game is played on the heuristic solution alone.

#include <congest/oracles/tokens/solve.hpp>

#include <algorithm>
#include <utility>

#include <congest/oracles/tokens/router.hpp>
#include <congest/oracles/tokens/routes.hpp>
#include <congest/oracles/tokens/volume_algorithm.hpp>

namespace congest::detail::tokens {
namespace {

constexpr int kStepsPerShrink = 30;
constexpr int kStepsPerReroute = 10;
// Once the optimum is proven, the search only finds the list of moves. This limit is a few seconds'
// work.
constexpr std::uint64_t kEffortForMoves = 100'000'000;

// The memory for two boards and two sets of shares, or for one of each and an estimate.
std::uint64_t bytes_to_presolve(const Network& network) {
  return network.size() * (320 + 48 * std::uint64_t{network.pairs.size()});
}

class GameSolver {
 public:
  GameSolver(const Network& network, const Task& task, GameBudget& budget, Incumbent& incumbent)
      : network_(network), task_(task), budget_(budget), incumbent_(incumbent), memory_(budget) {}

  void run() {
    find_first_bounds();
    if (incumbent_.lower > task_.ceiling) return;
    memory_.take(bytes_to_presolve(network_));
    board_ = shrink(network_, std::vector(network_.size(), true));
    budget_.spend(network_.size());
    if (!task_.presolve) {
      play(Shares(board_.network), incumbent_.upper, kAnySteps);
      return;
    }
    look_for_cheaper_play();
    if (incumbent_.play || incumbent_.lower > task_.ceiling) return;
    board_ = minimal_board(network_, incumbent_.best, budget_);
    play(Shares::by_need(board_.network, budget_), incumbent_.upper, kEffortForMoves);
  }

 private:
  // The highest cost of a useful solution. The board keeps only solutions up to this cost.
  [[nodiscard]] Weight ceiling() const { return std::min(incumbent_.upper - 1, task_.ceiling); }
  [[nodiscard]] bool decided() const { return incumbent_.lower > ceiling(); }

  void raise_lower(Weight bound_on_board) {
    incumbent_.lower = std::max(incumbent_.lower, std::min(bound_on_board, ceiling() + 1));
  }

  void consider(Elements solution) {
    const Weight cost = network_.weight_of(solution);
    if (cost >= incumbent_.upper) return;
    incumbent_.upper = cost;
    incumbent_.best = std::move(solution);
  }

  void find_first_bounds() {
    Routes routes(network_.pairs.size());
    reroute(network_, routes, budget_);
    consider(union_of(routes));
    Router router(network_, budget_);
    for (const Pair pair : network_.pairs) raise_lower(router.route(pair, by_weight(network_)));
  }

  void look_for_cheaper_play() {
    VolumeAlgorithm volume(board_.network);
    for (std::uint64_t turns = 1; !decided(); turns *= 2) {
      const std::uint64_t work_before = budget_.spent();
      for (std::uint64_t i = 0; i < turns && !decided() && !volume.stalled(); ++i) presolve(volume);
      if (decided()) return;
      play(volume.shares(), ceiling(),
           volume.stalled() ? kAnySteps : budget_.spent() - work_before);
    }
  }

  void presolve(VolumeAlgorithm& volume) {
    for (int step = 1; step <= kStepsPerShrink; ++step) {
      std::optional<Routes> routes = volume.step(board_.network, ceiling() + 1, budget_);
      if (!routes) return raise_lower(kUnreachable);
      if (step % kStepsPerReroute == 0) polish(*routes);
      consider(board_.lift(union_of(*routes)));
      raise_lower(volume.bound());
      if (decided()) return;
    }
    Board smaller = shrink(board_.network,
                           affordable_arcs(board_.network, volume.shares(), ceiling(), budget_));
    budget_.spend(board_.network.size());
    volume.move_to(smaller);
    for (Elements& parts : smaller.parts) parts = board_.lift(parts);
    board_ = std::move(smaller);
  }

  void polish(Routes& routes) {
    for (Weight cost = kUnreachable;;) {
      reroute(board_.network, routes, budget_);
      const Weight before = std::exchange(cost, board_.network.weight_of(union_of(routes)));
      if (cost == before) return;
    }
  }

  void play(const Shares& shares, Weight most, std::uint64_t effort) {
    incumbent_.board_nodes = board_.network.graph.node_count();
    incumbent_.board_arcs = board_.network.graph.edge_count();
    const std::unique_ptr<Game> game = task_.rules(board_.network, shares, budget_);
    AStar search(*game, most, effort, budget_);
    if (search.run(incumbent_.lower)) record(game->moves(search.winning_turns()));
  }

  void record(std::vector<Move> moves) {
    Routes crossed;
    Weight price = 0;
    for (Move& move : moves) {
      for (Elements* elements : {&move.from, &move.to, &move.elements, &move.collected}) {
        *elements = board_.lift(*elements);
      }
      crossed.insert(crossed.end(), {move.elements, move.to});
      price += move.price;
    }
    incumbent_.upper = price;
    incumbent_.best = union_of(crossed);
    incumbent_.play = std::move(moves);
  }

  const Network& network_;
  const Task& task_;
  GameBudget& budget_;
  Incumbent& incumbent_;
  Lease memory_;
  Board board_;
};

}  // namespace

void solve(const Network& network, const Task& task, GameBudget& budget, Incumbent& incumbent) {
  GameSolver(network, task, budget, incumbent).run();
}

}  // namespace congest::detail::tokens
