// Chooses a run's oracle, and advises on ratios whose range is wide.

#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <congest/experiments/records/record.hpp>
#include <congest/experiments/runs/request.hpp>
#include <congest/experiments/runs/result.hpp>

namespace congest::detail::experiments {

// The entry for the oracle `auto`. It solves nothing, but has the limits that all solvers have.
const Algorithm& automatic_oracle();

// The solver of that name, or else automatic_oracle() for "auto". Throws InputError.
const Algorithm& oracle_named(std::string_view name, const Catalog& catalog);

// The oracle that judges `algorithm`; empty if the problem has no ratio. For automatic_oracle() it
// is the problem's strongest oracle, with the limits in `asked`. If the problem has an optimum
// function, it stays automatic_oracle(). Throws InputError if the oracle does not fit the problem.
std::optional<Configured> oracle_for(const Algorithm& algorithm, const Configured& asked,
                                     const Catalog& catalog, Notes& notes);

// The oracle that the option `oracle` of a single run names. Throws InputError unless that oracle
// can judge the algorithm.
Configured required_oracle(const Algorithm& algorithm, std::string_view name,
                           const Catalog& catalog);

// Whether the run is judged by its problem's optimum function.
bool asks_function(const Request& request);

// The name of a stronger oracle than the run's, if there is one and the ratio's range is wide.
std::string stronger_oracle(const Request& request, const Result& result);

// Why the range of the record's ratio is wide, and the remedy. Empty if it is not wide.
std::string advice_on_range(const RunRecord& record);

// Counts the runs of a sweep whose ratio is a wide range.
class WideRanges {
 public:
  void add(const RunRecord& record) {
    if (const std::string advice = advice_on_range(record); !advice.empty()) ++runs_[advice];
  }
  // A sentence for each oracle and limit.
  [[nodiscard]] std::vector<std::string> warnings() const;

 private:
  std::map<std::string, std::size_t> runs_;  // By advice.
};

}  // namespace congest::detail::experiments
