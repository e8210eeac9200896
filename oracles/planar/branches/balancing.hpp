// Reduces the height of a branch decomposition, and at most doubles its width.
//
// The branches that hang off a heavy path are balanced first, and then joined around their weighted
// median. Each new branch is the difference of two old branches, so its boundary lies within their
// two boundaries. Eisenstat, Klein and Mathieu, section 4.1.

#pragma once

#include <cstdint>

#include <congest/oracles/planar/branches/decomposition.hpp>

namespace congest::detail::planar {

// Lemma 4.1's bound on the height: 3 log m + 1, rounded down.
std::uint32_t balanced_height(EdgeIndex edges);

// A decomposition of the same edges, no higher than balanced_height().
Decomposition balance(const Decomposition& old);

}  // namespace congest::detail::planar
