// Limits are part of a run's ID, so a spec with new limits has new IDs. This class finds the run
// for which an earlier record is still valid, because no limit affected its result.

#pragma once

#include <cstdint>
#include <map>
#include <optional>

#include <congest/experiments/records/record.hpp>
#include <congest/experiments/specs/plan.hpp>

namespace congest::detail::experiments {

class LimitMatcher {
 public:
  explicit LimitMatcher(const Plan& plan) : plan_(plan) {}

  // Empty if the record is valid for no run of the plan.
  std::optional<RunNumber> run_answered_by(const RunRecord& record);

 private:
  const Plan& plan_;
  // Each run under a key that leaves out the limits. It is filled on first use.
  std::multimap<std::uint64_t, RunNumber> runs_;
};

}  // namespace congest::detail::experiments
