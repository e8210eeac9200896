#include <congest/oracles/tokens/volume_algorithm.hpp>

#include <algorithm>
#include <iterator>
#include <utility>

#include <congest/oracles/tokens/router.hpp>

namespace congest::detail::tokens {
namespace {

// These affect speed only: any shares give a true bound.
constexpr double kNewestUsage = 0.05;
constexpr double kFaster = 1.1;
constexpr double kSlower = 0.7;
constexpr int kFailuresToSlow = 12;
constexpr double kLargestStepFactor = 2;
constexpr double kStalledStepFactor = 0.002;

// Moves to the nearest point whose entries are not negative and add up to 1 (Michelot).
void project_onto_simplex(std::vector<double>& point) {
  double level = -1;
  for (std::size_t above = point.size() + 1;;) {
    double sum = 0;
    std::size_t count = 0;
    for (const double entry : point) {
      if (entry <= level) continue;
      sum += entry;
      ++count;
    }
    if (count >= std::exchange(above, count)) break;
    level = (sum - 1) / static_cast<double>(count);
  }
  for (double& entry : point) entry = std::max(0.0, entry - level);
}

}  // namespace

VolumeAlgorithm::VolumeAlgorithm(const Network& network)
    : pairs_(network.pairs.size()),
      best_(network),
      trial_(best_),
      usage_(pairs_ * network.size()) {}

void VolumeAlgorithm::move_to(const Board& board) {
  trial_ = best_ = Shares(best_, board);
  const auto old_usage = std::exchange(usage_, std::vector<double>(pairs_ * board.network.size()));
  const Elements old_used = std::exchange(used_, {});
  for (Element element = 0; element < board.network.size(); ++element) {
    const Element part = board.parts[element].front();
    if (!std::ranges::binary_search(old_used, part)) continue;
    std::copy_n(&old_usage[part * pairs_], pairs_, &usage_[element * pairs_]);
    used_.push_back(element);
  }
}

std::optional<Routes> VolumeAlgorithm::step(const Network& network, Weight target, Budget& budget) {
  choose_trial(network, target);
  budget.spend(used_.size() * pairs_ / 2);
  Router router(network, budget);
  Routes routes;
  Weight total = 0;
  for (std::size_t k = 0; k < pairs_; ++k) {
    const Weight distance = router.route(network.pairs[k], trial_.lengths(k));
    if (distance == kUnreachable) return std::nullopt;
    total += distance;
    routes.push_back(router.path(network.pairs[k].target));
  }
  if (total > best_total_) {
    // The next trial overwrites the shares of all of `used_`.
    std::swap(best_, trial_);
    best_total_ = total;
    step_factor_ = std::min(kLargestStepFactor, step_factor_ * kFaster);
    failures_ = 0;
  } else if (++failures_ % kFailuresToSlow == 0) {
    step_factor_ *= kSlower;
  }
  record_usage(routes);
  return routes;
}

bool VolumeAlgorithm::stalled() const { return step_factor_ < kStalledStepFactor; }

// Polyak's step, with each element moving in proportion to its weight.
void VolumeAlgorithm::choose_trial(const Network& network, Weight target) {
  const auto fractions = [&](Element element) {
    return static_cast<double>(best_.to_fractions(network.weights[element]));
  };
  double norm = 1;
  for (const Element element : used_) {
    for (const double usage : std::span(&usage_[element * pairs_], pairs_)) {
      norm += fractions(element) * usage * usage;
    }
  }
  const auto gap = static_cast<double>(best_.to_fractions(target) - best_total_);
  const double stride = std::clamp(step_factor_ * gap / norm, 0.0, 1000.0);
  std::vector<double> proportions(pairs_);
  for (const Element element : used_) {
    if (network.weights[element] == 0) continue;
    for (std::size_t k = 0; k < pairs_; ++k) {
      proportions[k] = static_cast<double>(best_.of(k, element)) / fractions(element) +
                       stride * usage_[element * pairs_ + k];
    }
    project_onto_simplex(proportions);
    trial_.split(element, network.weights[element], proportions);
  }
}

void VolumeAlgorithm::record_usage(const Routes& routes) {
  const double newest = std::max(kNewestUsage, 1.0 / ++steps_);
  for (const Element element : used_) {
    for (double& usage : std::span(&usage_[element * pairs_], pairs_)) {
      // Tiny values are set to 0, because subnormal numbers are slow.
      usage = usage < 1e-6 ? 0 : usage * (1 - newest);
    }
  }
  for (std::size_t k = 0; k < pairs_; ++k) {
    for (const Element element : routes[k]) usage_[element * pairs_ + k] += newest;
  }
  Elements used;
  std::ranges::set_union(used_, union_of(routes), std::back_inserter(used));
  used_ = std::move(used);
}

}  // namespace congest::detail::tokens
