// Improves shares, by moving each element's weight towards the pairs whose shortest paths have
// recently used it. The bound that they give rises towards that of the multicommodity flow LP.
// Barahona and Anbil, "The volume algorithm: producing primal solutions with a subgradient method".

#pragma once

#include <vector>

#include <congest/oracles/tokens/routes.hpp>
#include <congest/oracles/tokens/shares.hpp>

namespace congest::detail::tokens {

class VolumeAlgorithm {
 public:
  explicit VolumeAlgorithm(const Network& network);

  // Continues on a board made from the previous network.
  void move_to(const Board& board);

  // Tries new shares, aiming at the bound `target`. Returns the shortest paths under them, or
  // nothing if some pair has no path.
  std::optional<Routes> step(const Network& network, Weight target, Budget& budget);

  [[nodiscard]] const Shares& shares() const { return best_; }
  [[nodiscard]] Weight bound() const { return best_.round_up(best_total_); }
  [[nodiscard]] bool stalled() const;

 private:
  void choose_trial(const Network& network, Weight target);
  void record_usage(const Routes& routes);

  std::size_t pairs_;
  Shares best_;
  Shares trial_;               // Differs from `best_` at most on `used_`.
  std::vector<double> usage_;  // A moving average, for each element and pair.
  Elements used_;              // The sorted elements whose usage is not zero.
  Weight best_total_ = 0;
  double step_factor_ = 1;
  int steps_ = 0;
  int failures_ = 0;
};

}  // namespace congest::detail::tokens
