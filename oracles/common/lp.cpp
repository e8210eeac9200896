#include <congest/oracles/common/lp.hpp>

#include <CbcModel.hpp>
#include <ClpEventHandler.hpp>
#include <ClpSimplex.hpp>
#include <CoinHelperFunctions.hpp>
#include <OsiClpSolverInterface.hpp>
#include <algorithm>
#include <chrono>
#include <cmath>
#include <mutex>
#include <span>
#include <utility>

#include <congest/oracles/common/indices.hpp>

namespace congest::detail {
namespace {

// Clp's tolerances are absolute, so costs are scaled to this many bits. One huge cost would then
// push all other costs below the tolerances, so costs are first capped. That only relaxes the
// program, and an optimum that uses no capped column is the true one.
constexpr int kCostBits = 22;
constexpr Weight kPlainCost = (Weight{1} << kCostBits) - 1;
constexpr Weight kCapGrowth = 64;
constexpr int kProbeIterations = 40;
constexpr int kAnyIterations = std::numeric_limits<int>::max();

// Locks the libraries' solvers. The returned lock is not held if the deadline came first.
std::unique_lock<std::timed_mutex> lock_coin(const Deadline& deadline) {
  static std::timed_mutex mutex;
  std::unique_lock lock(mutex, std::defer_lock);
  while (!lock && !deadline.passed()) {
    // ThreadSanitizer understands timed locks only with the system clock.
    const auto soon = std::chrono::system_clock::now() + std::chrono::milliseconds(20);
    // Without a new seed, a result would depend on the calls before it.
    if (lock.try_lock_until(soon)) CoinSeedRandom(1);
  }
  return lock;
}

class StopAtDeadline : public ClpEventHandler {
 public:
  explicit StopAtDeadline(const Deadline& deadline) : deadline_(deadline) {}

  int event(Event event) override { return event == endOfIteration && deadline_.passed() ? 0 : -1; }
  [[nodiscard]] ClpEventHandler* clone() const override { return new StopAtDeadline(*this); }

 private:
  Deadline deadline_;
};

void run_dual_simplex(ClpSimplex& clp, const Deadline& deadline, double ceiling, int iterations) {
  const StopAtDeadline handler(deadline);
  clp.passInEventHandler(&handler);
  clp.setDualObjectiveLimit(std::min(ceiling, COIN_DBL_MAX));
  clp.setMaximumIterations(iterations);
  clp.setPerturbation(50);  // Always: these programs are highly degenerate.
  clp.dual();
}

Weight grown(Weight cap) { return std::min(cap, kUnreachable / kCapGrowth) * kCapGrowth; }

// The highest cost of a free column that is `chosen`.
template <class Chosen>
Weight costliest_free(const LinearProgram& program, const Chosen& chosen) {
  Weight costliest = 0;
  for (Column j = 0; j < program.column_count(); ++j) {
    if (program.settings[j] == Setting::free && chosen(j))
      costliest = std::max(costliest, program.costs[j]);
  }
  return costliest;
}

// The cost that the cap removes from the columns that are set to one.
double hidden_cost(const LinearProgram& program, Weight cap) {
  double hidden = 0;
  for (Column j = 0; j < program.column_count(); ++j) {
    if (program.costs[j] > cap && program.settings[j] == Setting::one)
      hidden += static_cast<double>(program.costs[j] - cap);
  }
  return hidden;
}

Bytes bytes_of(std::span<const Row> rows) {
  Bytes terms = 0;
  for (const Row& row : rows) terms += row.terms.size();
  return lp_bytes(0, rows.size(), terms);
}

Bytes bytes_of(const LinearProgram& program) {
  return lp_bytes(program.column_count(), 0, 0) + bytes_of(program.rows);
}

// Passes the capped and scaled costs to Clp, and returns the scale.
double load_costs(ClpSimplex& clp, const LinearProgram& program, Weight cap) {
  const Weight largest = program.costs.empty() ? 0 : std::ranges::max(program.costs);
  int bits = 0;
  std::frexp(static_cast<double>(std::min(largest, cap)), &bits);
  const double scale = std::ldexp(1, std::min(0, kCostBits - bits));
  for (Column j = 0; j < program.column_count(); ++j) {
    clp.setObjectiveCoefficient(static_cast<int>(j),
                                static_cast<double>(std::min(program.costs[j], cap)) * scale);
  }
  return scale;
}

void apply_setting(ClpSimplex& clp, Column column, Setting setting) {
  clp.setColumnBounds(static_cast<int>(column), setting == Setting::one ? 1 : 0,
                      setting == Setting::zero ? 0 : 1);
}

void append_rows(ClpSimplex& clp, std::span<const Row> rows) {
  if (rows.empty()) return;
  std::vector<double> lower, upper, coefficients;
  std::vector<CoinBigIndex> starts{0};
  std::vector<int> columns;
  for (const Row& row : rows) {
    lower.push_back(row.lower == -Row::kNoLimit ? -COIN_DBL_MAX : row.lower);
    upper.push_back(row.upper == Row::kNoLimit ? COIN_DBL_MAX : row.upper);
    for (const Term& term : row.terms) {
      columns.push_back(static_cast<int>(term.column));
      coefficients.push_back(term.coefficient);
    }
    starts.push_back(static_cast<CoinBigIndex>(columns.size()));
  }
  clp.addRows(static_cast<int>(rows.size()), lower.data(), upper.data(), starts.data(),
              columns.data(), coefficients.data());
}

void load_constraints(ClpSimplex& clp, const LinearProgram& program) {
  clp.setLogLevel(0);
  clp.scaling(0);  // Nearly all coefficients are 1 or -1.
  const std::vector<CoinBigIndex> starts(program.costs.size() + 1, 0);
  clp.loadProblem(static_cast<int>(program.column_count()), 0, starts.data(), nullptr, nullptr,
                  nullptr, nullptr, nullptr, nullptr, nullptr);
  for (Column j = 0; j < program.column_count(); ++j) {
    apply_setting(clp, j, program.settings[j]);
  }
  append_rows(clp, program.rows);
}

}  // namespace

LpSolver::LpSolver(LinearProgram program, Budget& budget)
    : program_(std::move(program)),
      budget_(budget),
      lease_(budget, bytes_of(program_)),
      clp_(std::make_unique<ClpSimplex>()) {
  budget.spend(program_.column_count());
  load_constraints(*clp_, program_);
  Weight cheapest = kUnreachable;
  for (const Weight cost : program_.costs) {
    if (cost > 0) cheapest = std::min(cheapest, cost);
  }
  least_cap_ = std::max(kPlainCost, grown(cheapest));
  cap_costs(least_cap_);
}

LpSolver::~LpSolver() = default;

void LpSolver::cap_costs(Weight cap) {
  cap_ = cap;
  scale_ = load_costs(*clp_, program_, cap);
}

void LpSolver::set(Column column, Setting setting) {
  program_.settings[column] = setting;
  apply_setting(*clp_, column, setting);
}

void LpSolver::add_rows(std::vector<Row> rows) {
  lease_.take(bytes_of(rows));
  append_rows(*clp_, rows);
  for (Row& row : rows) program_.rows.push_back(std::move(row));
}

void LpSolver::drop_slack_rows(std::size_t first) {
  const std::span point(clp_->getColSolution(), program_.costs.size());
  std::vector<int> dropped;
  std::size_t kept = first;
  for (std::size_t i = first; i < program_.rows.size(); ++i) {
    if (program_.rows[i].slack(point) > kNoise) {
      dropped.push_back(static_cast<int>(i));
    } else {
      std::swap(program_.rows[kept++], program_.rows[i]);
    }
  }
  lease_.give_back(bytes_of(std::span(program_.rows).subspan(kept)));
  program_.rows.resize(kept);
  if (!dropped.empty()) clp_->deleteRows(static_cast<int>(dropped.size()), dropped.data());
}

LpResult LpSolver::solve(double ceiling) {
  const auto lock = lock_coin(budget_.deadline());
  if (!lock) return {};
  for (bool first = true;; first = false) {
    LpResult result = solve_capped(ceiling);
    if (result.status != LpStatus::optimal) return result;
    const Weight used = costliest_free(program_, [&](Column j) { return result.point[j] > 1e-9; });
    if (used > cap_ && cap_ < grown(cap_)) {
      if (result.certificate.estimate() > ceiling)
        return {LpStatus::above_ceiling, result.certificate};
      cap_costs(grown(cap_));
    } else if (first && cap_ > std::max(least_cap_, grown(grown(used)))) {
      cap_costs(std::max(least_cap_, grown(used)));  // The cap is left from an earlier solve.
    } else {
      return result;
    }
  }
}

LpResult LpSolver::solve_capped(double ceiling) {
  LpResult result = run(ceiling);
  const auto unsettled = [&] {
    return result.status == LpStatus::stopped && !budget_.deadline().passed();
  };
  // Clp tests the ceiling on perturbed costs, and does not always leave a ray.
  if (unsettled() && ceiling != kNoCeiling) result = run(kNoCeiling);
  if (unsettled() && refuted_by_least_excess()) result.status = LpStatus::infeasible;
  return result;
}

LpResult LpSolver::run(double ceiling) {
  const double hidden = hidden_cost(program_, cap_);
  run_dual_simplex(*clp_, budget_.deadline(), (ceiling - hidden) * scale_, kAnyIterations);
  const std::span prices(clp_->getRowPrice(), program_.rows.size());
  const auto duals = transformed(prices, [&](double price) { return price / scale_; });
  LpResult result{.certificate = Certificate(program_, duals)};
  if (clp_->isProvenOptimal()) {
    const std::span point(clp_->getColSolution(), program_.column_count());
    result.status = LpStatus::optimal;
    result.point = transformed(point, [](double x) { return std::clamp(x, 0.0, 1.0); });
    result.objective = clp_->objectiveValue() / scale_ + hidden;
  } else if (refuted_by_ray()) {
    result.status = LpStatus::infeasible;
  } else if (result.certificate.estimate() > ceiling) {
    result.status = LpStatus::above_ceiling;
  }
  return result;
}

bool LpSolver::refuted_by_ray() const {
  if (!clp_->isProvenPrimalInfeasible() || !clp_->rayExists()) return false;
  const std::unique_ptr<double[]> found(clp_->infeasibilityRay());
  if (!found) return false;
  std::vector<double> ray(found.get(), found.get() + program_.rows.size());
  if (Certificate::refutes(program_, ray)) return true;
  for (double& entry : ray) entry = -entry;  // The ray's sign depends on how Clp found it.
  return Certificate::refutes(program_, ray);
}

// Minimizes the total violation of all rows. If that is positive, the duals prove infeasibility.
bool LpSolver::refuted_by_least_excess() const {
  budget_.require(lease_.held());
  ClpSimplex elastic;
  load_constraints(elastic, program_);
  const std::size_t count = 2 * program_.rows.size();
  const auto starts = tabulated(count + 1, [](Column j) { return static_cast<CoinBigIndex>(j); });
  const auto rows = tabulated(count, [](Column j) { return static_cast<int>(j / 2); });
  const auto signs = tabulated(count, [](Column j) { return j % 2 == 0 ? 1.0 : -1.0; });
  const std::vector<double> costs(count, 1);
  elastic.addColumns(static_cast<int>(count), nullptr, nullptr, costs.data(), starts.data(),
                     rows.data(), signs.data());
  run_dual_simplex(elastic, budget_.deadline(), kNoCeiling, kAnyIterations);
  return Certificate::refutes(program_, {elastic.getRowPrice(), program_.rows.size()});
}

double LpSolver::probe(Column column, Setting setting) {
  const auto lock = lock_coin(budget_.deadline());
  if (!lock) return 0;
  const unsigned char* status = clp_->statusArray();
  const std::vector basis(status, status + program_.costs.size() + program_.rows.size());
  apply_setting(*clp_, column, setting);
  run_dual_simplex(*clp_, budget_.deadline(), kNoCeiling, kProbeIterations);
  const double guess = clp_->isProvenPrimalInfeasible()
                           ? kNoCeiling
                           : clp_->objectiveValue() / scale_ + hidden_cost(program_, cap_);
  apply_setting(*clp_, column, Setting::free);
  clp_->copyinStatus(basis.data());
  return guess;
}

std::optional<std::vector<double>> find_integer_point(const LinearProgram& program, Weight below,
                                                      int most_nodes, const Budget& budget) {
  const auto lock = lock_coin(budget.deadline());
  // Cbc works on copies of the program.
  if (!lock || 3 * bytes_of(program) > budget.free_memory()) return std::nullopt;
  const Weight cap =
      std::max(kPlainCost, std::min(below, costliest_free(program, [](Column) { return true; })));
  const double seconds = std::min(budget.deadline().seconds_left(), 1e9);
  OsiClpSolverInterface solver;
  load_constraints(*solver.getModelPtr(), program);
  const double scale = load_costs(*solver.getModelPtr(), program, cap);
  solver.getModelPtr()->setMaximumWallSeconds(seconds);
  solver.messageHandler()->setLogLevel(0);
  for (Column j = 0; j < program.column_count(); ++j) solver.setInteger(static_cast<int>(j));

  CbcModel model(solver);
  model.setLogLevel(0);
  model.setUseElapsedTime(true);
  model.setMaximumSeconds(seconds);
  model.setMaximumNodes(most_nodes);
  model.setNumberStrong(0);
  model.setNumberBeforeTrust(0);
  model.initialSolve();
  if (!model.isInitialSolveProvenOptimal()) return std::nullopt;
  if (below < kUnreachable) {
    model.setCutoff((static_cast<double>(below) - hidden_cost(program, cap) - 0.5) * scale);
  }
  model.branchAndBound();
  if (model.bestSolution() == nullptr) return std::nullopt;
  std::vector<double> point(model.bestSolution(), model.bestSolution() + program.column_count());
  for (double& value : point) value = std::round(value);
  return point;
}

}  // namespace congest::detail
