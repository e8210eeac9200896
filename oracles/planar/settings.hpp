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

struct Settings {
  explicit Settings(const Parameters& parameters);

  [[nodiscard]] bool cuts_tables() const { return table_limit != kNoTableLimit; }
  [[nodiscard]] ProgramSettings program(const Decomposition& decomposition) const;

  double epsilon;
  std::uint64_t work;  // The steps after which no new pass starts.
  std::uint32_t most_passes;
  std::uint32_t most_idle_passes;  // Passes in a row that do not lower the cost.
  double clustering_epsilon;
  SpannerSettings spanner;
  Weight alpha;
  int fineness;  // beta is 2^-fineness.
  // If one of these is empty, each pass chooses its own value.
  std::optional<std::uint32_t> thinning_classes;
  std::optional<std::uint32_t> gamma;
  std::optional<std::uint32_t> table_limit;
};

}  // namespace congest::detail::planar
