// Applies the options that choose a component, terminals, pairs and a root.

#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include <congest/topologies/loading/load.hpp>

namespace congest::detail {

// An instance as its source gave it, with the extra data that choose_demands() needs.
struct Loaded {
  Instance instance;
  std::vector<std::string> labels{};  // Empty, or a second name for each node.
  // The bounds are on degrees. They become bounds on children once the root is known.
  bool bounds_count_parent = false;
};

// The two halves of load_instance(). For a file, only the second depends on the seed.
Loaded load_source(const Source& source, const Parameters& options, std::uint64_t seed,
                   Notes& notes, const std::set<std::string>& attributes);
Instance complete_instance(Loaded loaded, const Source& source, const Parameters& options,
                           std::uint64_t seed, Notes& notes);

// `options` holds values for instance_options(). Throws InputError if one cannot be applied.
Instance choose_demands(Loaded loaded, const Parameters& options, std::uint64_t seed, Notes& notes);

// Errors for the options `terminals` and `pairs` if the instance has such demands already.
OptionFaults clashing_demands(const Instance& instance, const Parameters& options);

// A count, or a percentage of some whole.
struct Amount {
  std::uint64_t count = 0;
  double percent = 0;

  // Reads "8" or "10%", but not 0. Throws InputError, whose message names the `things`.
  static Amount parse(std::string_view text, std::string_view things);
  // A percentage is rounded to the nearest, and gives at least 1.
  [[nodiscard]] std::uint64_t of(std::uint64_t whole) const;
};

}  // namespace congest::detail
