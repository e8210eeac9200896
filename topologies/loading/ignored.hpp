// The option `ignore`, which leaves parts of the input out of the instance.

#pragma once

#include <string_view>

#include <congest/topologies/loading/load.hpp>

namespace congest::detail {

enum class InputPart { node_weights, degree_bounds, groups, terminals, pairs, root };

// Reads a list such as "node-weights,groups" as positions in InputPart. Throws InputError.
std::set<std::size_t> parse_ignored(std::string_view list);
// Whether the option names this part.
bool ignores(const Parameters& options, InputPart part);

// Drops the ignored groups, terminals, pairs and root, and counts them.
void drop_ignored_demands(Instance& instance, const Parameters& options, Notes& notes);

}  // namespace congest::detail
