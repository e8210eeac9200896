// Makes a failing instance small. After Zeller and Hildebrandt, "Simplifying and isolating
// failure-inducing input".

#pragma once

#include <functional>

#include <congest/experiments/search/space.hpp>
#include <congest/support/system/deadline.hpp>

namespace congest::detail::experiments {

// Removes nodes, edges and terminals, contracts edges and lowers weights, as far as the space
// allows. It continues from each instance for which `still_fails` is true, so the last such
// instance is the smallest. It ends when no single change keeps the failure, or at the deadline.
void shrink(Instance failing, const SearchSpace& space,
            const std::function<bool(const Instance&)>& still_fails, Deadline deadline);

}  // namespace congest::detail::experiments
