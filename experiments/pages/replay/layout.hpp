// Places the nodes of a replay in the plane.

#pragma once

#include <string>
#include <vector>

#include <congest/topologies/instance.hpp>

namespace congest::detail::analysis::pages {

struct Layout {
  std::vector<Point> places{};       // Within the unit square, without distortion.
  std::vector<NodeIndex> guessed{};  // The nodes that have no coordinates, on a map.
};

// Places each node at its coordinates. If fewer than half of the nodes have coordinates, it
// computes a layout, in time and memory quadratic in the number of nodes.
Layout lay_out(const Instance& instance, std::vector<std::string>& notes);

}  // namespace congest::detail::analysis::pages
