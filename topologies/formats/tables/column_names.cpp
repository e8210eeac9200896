#include <congest/topologies/formats/tables/column_names.hpp>

#include <congest/support/suggest.hpp>
#include <congest/support/unicode.hpp>
#include <congest/topologies/formats/format.hpp>

namespace congest::detail::formats {
namespace {

// The usual names of the two ends, in lower case and without punctuation.
// clang-format off
constexpr auto kEndNames = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"source", "target"}, {"source", "destination"}, {"source", "dest"}, {"from", "to"},
    {"src", "dst"}, {"src", "dest"}, {"src", "tgt"}, {"origin", "destination"}, {"start", "end"},
    {"tail", "head"}, {"sourceid", "targetid"}, {"sourcenode", "targetnode"}, {"fromid", "toid"},
    {"fromnode", "tonode"}, {"fromnodeid", "tonodeid"}, {"startnode", "endnode"},
    {"node1", "node2"}, {"nodea", "nodeb"}, {"id1", "id2"}, {"vertex1", "vertex2"},
    {"srcnid", "dstnid"}, {"sender", "receiver"}, {"sender", "recipient"}, {"parent", "child"},
    {"origin", "dest"}, {"fbus", "tbus"}, {"initnode", "termnode"}, {"u", "v"}, {"i", "j"}});
// clang-format on

std::string bare_name(std::string_view name) {
  std::string bare = lower_case(composed(name));
  std::erase_if(bare, [](char letter) { return letter == ' ' || letter == '_' || letter == '-'; });
  return bare;
}

bool cannot_hold_nodes(std::string_view name) {
  return is_one_of(
      bare_name(name),
      {"weight", "weights", "cost",  "length", "distance", "id",       "index", "key",
       "edge",   "edgeid",  "link",  "linkid", "label",    "type",     "time",  "timestamp",
       "date",   "year",    "layer", "port",   "lat",      "latitude", "lon",   "longitude"});
}

}  // namespace

std::optional<std::size_t> column_named(Cells header, std::string_view name) {
  const std::size_t column = std::ranges::find(header, bare_name(name), bare_name) - header.begin();
  return column < header.size() ? std::optional(column) : std::nullopt;
}

ArcMarks arc_marks(Cells header) {
  ArcMarks marks;
  if (const auto at = column_named(header, "type")) marks.emplace_back(*at, "directed");
  if (const auto at = column_named(header, "directed")) marks.emplace_back(*at, "true");
  return marks;
}

bool are_paired(std::string_view first, std::string_view second) {
  const std::string one = bare_name(first);
  const std::string other = bare_name(second);
  const auto differ_by = [&](std::pair<std::string_view, std::string_view> parts) {
    const auto [a, b] = parts;
    return one.size() > a.size() + 1 &&
           ((one.ends_with(a) && other == one.substr(0, one.size() - a.size()).append(b)) ||
            (one.starts_with(a) && other == std::string(b) + one.substr(a.size())));
  };
  return std::ranges::any_of(kEndNames, differ_by) || differ_by({"0", "1"}) ||
         differ_by({"1", "2"}) || differ_by({"a", "b"}) || differ_by({"a", "z"}) ||
         differ_by({"x", "y"});
}

std::optional<EndColumns> usual_end_columns(Cells header) {
  std::vector<std::string> bare(header.size());
  std::ranges::transform(header, bare.begin(), bare_name);
  const auto place = [&](auto name) -> std::size_t {
    return std::ranges::find(bare, name) - bare.begin();
  };
  for (const auto& [source, target] : kEndNames) {
    const EndColumns ends{place(source), place(target)};
    if (std::max(ends.source, ends.target) < bare.size()) return ends;
  }
  return std::nullopt;
}

std::optional<EndColumns> end_columns(Cells header) {
  if (header.empty()) return EndColumns{};
  if (const auto usual = usual_end_columns(header); usual || header.size() < 2) return usual;
  for (std::size_t first = 0; first + 1 < std::min<std::size_t>(header.size(), 3); ++first) {
    if (are_paired(header[first], header[first + 1])) return EndColumns{first, first + 1};
  }
  // pandas leaves the heading of its row numbers empty.
  const std::size_t first = header.size() > 2 && header[0].empty() ? 1 : 0;
  if (std::ranges::any_of(header.subspan(first, 2), cannot_hold_nodes)) return std::nullopt;
  return EndColumns{first, first + 1};
}

EndColumns choose_end_columns(Cells header, Cells chosen, std::size_t width) {
  if (chosen.empty()) {
    if (const auto ends = end_columns(header)) return *ends;
    throw InputError("the header has no two columns for an edge's ends",
                     "name them source and target, or pick them with --ends A,B");
  }
  // Columns are counted from 1, so ends that include 0 are pandas' headings.
  const bool are_headings = !header.empty() && std::ranges::count(chosen, "0") > 0;
  const auto column_of = [&](std::string_view word) -> std::size_t {
    const auto number = parse_integer(word);
    if (!are_headings && number >= 1 && std::cmp_less_equal(*number, width)) return *number - 1;
    if (const auto column = column_named(header, word)) return *column;
    throw InputError("the table has no column " + shown(word),
                     header.empty() || number
                         ? fmt::format("give --ends as numbers from 1 to {}", width)
                         : suggest(word, std::vector<std::string>(header.begin(), header.end())));
  };
  if (chosen.size() != 2 || column_of(chosen[0]) == column_of(chosen[1]))
    throw InputError("the option ends must name two columns", "give, for example, --ends 2,3");
  return {column_of(chosen[0]), column_of(chosen[1])};
}

}  // namespace congest::detail::formats
