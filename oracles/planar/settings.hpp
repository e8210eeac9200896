// The practical values of the scheme's constants, from epsilon and the work budget.

#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include <congest/oracles/planar/branches/dynamic_program.hpp>
#include <congest/oracles/planar/spanner/spanner.hpp>
#include <congest/support/parameters.hpp>

namespace congest::detail::planar {

// The parameters of planar-forest.
const std::vector<ParameterSpec>& scheme_parameters();

class Settings {
 public:
  // Parameters that are not given take their defaults.
  explicit Settings(const Parameters& given);

  [[nodiscard]] double epsilon() const { return parameters_.real("epsilon"); }
  // The steps after which no new pass starts.
  [[nodiscard]] std::uint64_t work() const;
  [[nodiscard]] bool wants_pass(std::uint32_t done, std::uint32_t since_gain) const;

  // The search for a lower bound ends after these steps, or at this gap. Its steps take far less
  // time than the steps of a pass.
  [[nodiscard]] std::uint64_t steps_for_bound() const { return 4 * work(); }
  [[nodiscard]] double gap_for_bound() const { return epsilon() / 10; }

  [[nodiscard]] double clustering_epsilon() const { return epsilon() / 2; }
  [[nodiscard]] SpannerSettings spanner() const;
  [[nodiscard]] std::optional<std::uint32_t> thinning_classes() const;
  // The length that thinning may contract, as a share of the lower bound. It shrinks with each
  // pass, since later passes look for gains that are smaller than the error of contraction.
  [[nodiscard]] double thinning_share(std::uint32_t passes_done) const;
  [[nodiscard]] bool cuts_tables() const { return !parameters_.is("table_limit", "none"); }
  [[nodiscard]] ProgramSettings program(const Decomposition& decomposition) const;

 private:
  [[nodiscard]] std::uint32_t count(const char* name, double automatic) const;

  Parameters parameters_;
};

}  // namespace congest::detail::planar
