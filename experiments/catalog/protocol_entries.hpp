// What the entries of the bundled protocols share.

#pragma once

#include <map>
#include <string>

#include <congest/experiments/catalog.hpp>
#include <congest/sim/detail/nodes/subroutine.hpp>
#include <congest/sim/simulator.hpp>

namespace congest::detail {

// Symbols that have a special meaning in one bound. They must not read the diameters.
using OwnSymbols = std::map<std::string, double (*)(const Sizes&)>;

// The bound that a formula such as "S + sqrt(n) log* n" states. Its symbols are those of `own`, the
// letters of Sizes, and the protocol's real parameters.
Bound order_of(const char* text, const OwnSymbols& own = {});

inline ParameterSpec elect_root_parameter() {
  return {
      .name = "elect_root",
      .kind = ParameterKind::flag,
      .fallback = "false",
      .help =
          "elect the root instead of being given one; the election's rounds and messages count"};
}

inline ParameterSpec fragment_size_parameter(const char* automatic) {
  return {.name = "k",
          .fallback = "auto",
          .help = std::string("fragment size that Controlled GHS aims for; auto is ") + automatic,
          .minimum = 1,
          .choices = {"auto"}};
}

// For the protocols that are within 2 + epsilon of the optimum.
inline ParameterSpec epsilon_parameter(double maximum) {
  return {"epsilon", ParameterKind::real, "0.5", "the ratio is at most 2 + epsilon", 0.001,
          maximum};
}
inline double two_plus_epsilon(const Parameters& given) { return 2 + given.real("epsilon"); }

// The memory for routes, links and queues, as measured on sparse random graphs.
inline constexpr Footprint kTreeFootprint{.bytes_per_node = 20};
inline constexpr Footprint kMstFootprint{.bytes_per_node = 120, .bytes_per_port = 32};

inline constexpr const char* kSteinerPaper =
    "Saikia and Karmakar, \"Improved distributed approximation for Steiner tree in the CONGEST "
    "model\"";
inline constexpr const char* kGkpPaper =
    "Garay, Kutten and Peleg, \"A sublinear time distributed algorithm for minimum-weight spanning "
    "trees\"";
// Follows the citation where the paper does not state the entry's bound on messages.
inline constexpr const char* kOwnMessageBound = "; the bound on messages is this project's";
inline constexpr const char* kOwnBounds = "; the bounds are this project's";

// Refuses a graph with several components unless each elects a root, since one tree cannot span
// them.
Simulator needing_one_root(const Simulator& simulator);

}  // namespace congest::detail
