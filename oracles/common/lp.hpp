// The only interface to COIN-OR: Clp for linear programs, and Cbc for 0-1 programs. It prints
// nothing, and respects a Budget. Only what a Certificate confirms is reported as a bound or as
// infeasible.
//
// Both libraries keep global state while they solve, so solve(), probe() and find_integer_point()
// take one lock. Other calls take no lock, so an LpSolver and its budget must be used by one thread
// only.

#pragma once

#include <cstddef>
#include <limits>
#include <memory>
#include <optional>
#include <vector>

#include <congest/oracles/common/budget.hpp>
#include <congest/oracles/common/linear_program.hpp>

class ClpSimplex;

namespace congest::detail {

// The tolerance for the solver's rounding errors, in values and in violated rows.
inline constexpr double kNoise = 1e-6;
inline constexpr double kNoCeiling = std::numeric_limits<double>::infinity();

// An LP value above this ceiling rounds up to `cost`, so it cannot lead to a cheaper 0-1 point.
inline double ceiling_below(Weight cost) {
  return cost < Weight{1} << 48 ? static_cast<double>(cost) - 0.9 : kNoCeiling;
}

enum class LpStatus {
  optimal,
  infeasible,
  above_ceiling,
  stopped,  // By the deadline or, rarely, by numerical trouble.
};

struct LpResult {
  LpStatus status = LpStatus::stopped;
  Certificate certificate{};    // Valid whatever the status.
  double objective = 0;         // If optimal.
  std::vector<double> point{};  // If optimal.

  // Proven for every 0-1 point; kUnreachable if there is no point.
  [[nodiscard]] Weight bound() const {
    return status == LpStatus::infeasible ? kUnreachable : certificate.bound();
  }
};

// Estimates the memory needed to solve a program of this size.
constexpr Bytes lp_bytes(Bytes columns, Bytes rows, Bytes terms) {
  return 256 * columns + 512 * rows + 64 * terms;
}

// The dual simplex method. After a change, it restarts from the last basis.
class LpSolver {
 public:
  // The constructor and add_rows() throw LimitReached before they pass data to Clp.
  LpSolver(LinearProgram program, Budget& budget);
  LpSolver(const LpSolver&) = delete;
  LpSolver& operator=(const LpSolver&) = delete;
  ~LpSolver();

  [[nodiscard]] const LinearProgram& program() const { return program_; }

  void set(Column column, Setting setting);
  void add_rows(std::vector<Row> rows);
  // Removes the rows from `first` on that had slack at the last optimum.
  void drop_slack_rows(std::size_t first);

  // May stop early, once the optimum is known to exceed `ceiling`.
  LpResult solve(double ceiling = kNoCeiling);
  // Quickly estimates the optimum if a free column had this setting. Infinite if infeasible.
  double probe(Column column, Setting setting);

 private:
  void cap_costs(Weight cap);
  LpResult solve_capped(double ceiling);
  LpResult run(double ceiling);
  [[nodiscard]] bool refuted_by_ray() const;
  [[nodiscard]] bool refuted_by_least_excess() const;

  LinearProgram program_;
  Budget& budget_;
  Lease lease_;
  // Costs are capped, and multiplied by the scale (a power of two), before Clp gets them.
  Weight cap_ = 0;
  Weight least_cap_ = 0;
  double scale_ = 1;
  std::unique_ptr<ClpSimplex> clp_;
};

// The best 0-1 point cheaper than `below` that Cbc finds in `most_nodes` branchings. Cbc uses
// floating point, so an empty result proves nothing.
std::optional<std::vector<double>> find_integer_point(const LinearProgram& program, Weight below,
                                                      int most_nodes, const Budget& budget);

}  // namespace congest::detail
