// What the names in a table's header say about its columns.

#pragma once

#include <congest/topologies/formats/tables/rows.hpp>

namespace congest::detail::formats {

// The columns of an edge's two ends.
struct EndColumns {
  std::size_t source = 0;
  std::size_t target = 1;
};

// Ignores case, blanks, dashes and underscores.
std::optional<std::size_t> column_named(Cells header, std::string_view name);
// Whether two names form a pair, such as bus0 and bus1, or from_city and to_city.
bool are_paired(std::string_view first, std::string_view second);

// The columns in which Gephi and GDF give each edge's direction, each with its word for an arc.
using ArcMarks = std::vector<std::pair<std::size_t, std::string_view>>;
ArcMarks arc_marks(Cells header);

// Finds names such as source and target.
std::optional<EndColumns> usual_end_columns(Cells header);
// Finds the usual names, or else a pair, or else the first two columns if they can hold nodes.
std::optional<EndColumns> end_columns(Cells header);
// The columns that the option `ends` names, by heading or by number from 1, or else end_columns().
// `header` may be empty. Throws an InputError that has no place.
EndColumns choose_end_columns(Cells header, Cells chosen, std::size_t width);

}  // namespace congest::detail::formats
