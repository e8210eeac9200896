// The mortar graph: a grid of short paths around a tree, O(1 / epsilon^2) times as long as it.
//
// The plane is cut open along the tree. Wherever a segment of the boundary is more than 1 + epsilon
// times as long as the distance between its ends, a shortest path cuts it off as a strip. Columns
// then cross each strip, and the lightest of some classes of them is kept.
// Borradaile, Klein and Mathieu, "An O(n log n) approximation scheme for Steiner tree in planar
// graphs".

#pragma once

#include <cstdint>
#include <vector>

#include <congest/oracles/common/budget.hpp>
#include <congest/oracles/planar/plane.hpp>

namespace congest::detail::planar {

// Two walks between the same nodes of a disc. The north is a shortest path.
struct Strip {
  NodeIndex start;
  Edges south;
  Edges north;
};

// Cuts strips off the disc until its boundary is empty. The boundary is walked from `start`.
// Segments are tried with doubling lengths L, and end at nodes about epsilon L apart.
std::vector<Strip> peel_strips(const Disc& disc, NodeIndex start, double epsilon,
                               const Budget& budget = {});

// Divides each strip's columns into `classes` classes by index, and keeps the lightest class.
std::vector<Edges> supercolumns(const Disc& disc, const std::vector<Strip>& strips, double epsilon,
                                std::uint32_t classes, const Budget& budget = {});

}  // namespace congest::detail::planar
