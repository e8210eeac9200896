#include <congest/topologies/formats/tables/table.hpp>

namespace congest::detail::formats {
namespace {

// Titles may fill the first half of a short file, but not the second.
std::span<const Row> later_half(std::span<const Row> rows) { return rows.subspan(rows.size() / 2); }

// Rocketfuel's names hold commas, and "1 2 3,5" has a decimal comma: blanks separate such rows.
bool reads_better_by_blanks(const Row& row, char delimiter) {
  Rows spaced(row.source, kBlanks);
  if (!spaced.next() || spaced.size() < 2 || row.cell(2).starts_with('{')) return false;
  if (spaced.cell(0).ends_with(':') || spaced.cell(1) == ":") return true;
  if (spaced.cell(2).starts_with('{')) return true;
  const auto has_delimiter_at_end = [&](std::string_view cell) {
    return cell.starts_with(delimiter) || cell.ends_with(delimiter);
  };
  if (std::ranges::any_of(spaced.cells, has_delimiter_at_end)) return false;
  if (parse_decimal(spaced.cell(0)) && parse_decimal(spaced.cell(1)))
    return std::ranges::all_of(spaced.cells, looks_numeric);
  if (spaced.size() != 3 || !spaced.is_numeric(2)) return false;
  if (row.size() > 2) return !row.is_numeric(2);
  return row.is_numeric(1) || row.source.find(",+") != std::string_view::npos;
}

bool splits_well(const Row& row, char delimiter) {
  const std::string_view first = row.cell(0);
  return row.size() > 1 && !row.is_broken && !first.ends_with(',') && !first.ends_with(';') &&
         (row.source.starts_with('"') || !is_cut_open(first)) &&
         !reads_better_by_blanks(row, delimiter);
}

bool has_both(Cells header, Cells ends) {
  return ends.size() == 2 && column_named(header, ends[0]) && column_named(header, ends[1]);
}

int numbered_ends(const Row& row) { return int{row.is_numeric(0)} + int{row.is_numeric(1)}; }

bool is_value(std::string_view cell) { return looks_numeric(cell) || cell.starts_with('{'); }

bool has_value(const Row& row) {
  return row.size() > 2 && std::ranges::any_of(Cells(row.cells).subspan(2), is_value);
}

// Whether a gap follows this row, but not the next one.
bool is_set_apart(std::span<const Row> rows, std::size_t index) {
  const auto has_gap = [&](auto at) {
    return at + 1 < rows.size() && rows[at + 1].line > rows[at].line + 1;
  };
  return has_gap(index) && !has_gap(index + 1);
}

// "Router 7" and "Router 12" have the same pattern.
std::string name_pattern(std::string_view name) {
  std::string pattern(name);
  std::erase_if(pattern, is_digit);
  return pattern;
}

}  // namespace

bool counts_from_zero(Cells cells) {
  return cells.size() > 1 && std::ranges::all_of(cells, [next = 0](auto cell) mutable {
           return parse_plain_integer(cell) == next++;
         });
}

bool is_cut_open(std::string_view cell) {
  const auto count = [&](char letter) { return std::ranges::count(cell, letter); };
  return count('(') != count(')') || count('[') != count(']') || count('{') != count('}') ||
         count('"') % 2 != 0;
}

Table::Table(const GraphBuilder& builder) : file(builder.input) {
  find_delimiter();
  body = top = first_rows(file.text, delimiter);
  if (top.empty()) builder.refuse("the file holds only comments", "check the path");
  if (builder.options().has("ends")) {
    Rows& words = splitters_.emplace_back(builder.options().text("ends"), ',');
    if (words.next()) chosen_ends = words.cells;
  }
  find_header();
  if (!has_header() && !body.empty()) find_header_in_comment();
  if (has_header() && !body.empty()) add_heading_for_row_names();
}

std::vector<Row> Table::first_rows(std::string_view text, char separator) {
  constexpr std::size_t kTopRows = 100;
  std::vector<Row> taken;
  for (Rows& row = splitters_.emplace_back(text, separator);
       taken.size() < kTopRows && row.next();) {
    if (!row.is_marked) taken.push_back(row);
  }
  return taken;
}

// It is the delimiter of a header that names the ends, or else the first that splits most rows.
void Table::find_delimiter() {
  for (const char candidate : {'\t', ';', ',', '|'}) {
    std::vector<Row> rows = first_rows(file.text, candidate);
    std::set<std::string_view> names;
    for (const Row& row : rows) {
      if (row.size() > 1) names.insert(row.cells.begin(), row.cells.end());
    }
    // A row of one word or one known name, such as a node without neighbours, fits any delimiter.
    std::erase_if(rows, [&](const Row& row) {
      const std::string_view name = row.cell(0);
      return row.size() == 1 && (name.find_first_of(" \t;,|") == name.npos || names.contains(name));
    });
    for (std::size_t i = 0; i < std::min(rows.size(), kMostTitleLines); ++i) {
      if (!usual_end_columns(rows[i].cells) || (i + 1 < rows.size() && rows[i + 1].size() == 1))
        continue;
      delimiter = candidate;
      return;
    }
    const auto is_split = [&](const Row& row) { return splits_well(row, candidate); };
    if (delimiter == kBlanks && holds_for_most(later_half(rows), is_split)) delimiter = candidate;
  }
}

bool Table::is_numeric(std::size_t column) const {
  return holds_for_most(later_half(body), [&](const Row& row) { return row.is_numeric(column); });
}

Rows& Table::rows_from(const Row& first) const {
  const auto rest = std::string_view(file.text).substr(first.source.data() - file.text.data());
  return splitters_.emplace_back(rest, delimiter, kMostNodes, first.line);
}

// Searching the text is many times faster than splitting it.
bool Table::recurs(std::string_view name, const Row& row) const {
  constexpr std::size_t kLongestSought = 1000;  // So that the search stays linear.
  if (name.empty() || name.size() > kLongestSought) return !name.empty();
  const std::string_view text = file.text;
  const std::string bounds =
      std::string(delimiter == kBlanks ? "\n\":[]\t," : "\n\":[]") + delimiter;
  const auto is_bound = [&](auto at) {
    return at == text.npos || bounds.find(text[at]) != text.npos;
  };
  const char* const padding = delimiter == kBlanks ? "" : " ";
  for (std::size_t at = row.source.data() + row.source.size() - text.data();
       (at = text.find(name, at)) != text.npos; at += name.size()) {
    if (is_bound(text.find_last_not_of(padding, at - 1)) &&
        is_bound(text.find_first_not_of(padding, at + name.size())))
      return true;
  }
  return false;
}

bool Table::names_the_ends(std::size_t index) const {
  const Row& row = top[index];
  if (has_both(row.cells, chosen_ends) && !std::ranges::all_of(chosen_ends, looks_numeric))
    return true;
  const auto ends = row.is_numeric(2) ? std::nullopt : usual_end_columns(row.cells);
  if (!ends || index + 1 == top.size()) return ends.has_value();
  // A title such as "Links from here to there" has the words, but not the width of the rows.
  const Row& next = top[index + 1];
  if (next.size() <= std::max(ends->source, ends->target)) return false;
  if (delimiter == kBlanks && row.size() > top.back().size() && ends->source > 0) return false;
  // Nodes may be called u and v, too.
  return same_word(row.cell(ends->source), "source") || (row.size() > 2 && next.is_numeric(2)) ||
         !(recurs(row.cell(ends->source), row) || recurs(row.cell(ends->target), row));
}

// pandas' default header is 0,1 or 0,1,2. It is an edge, unless the rows or the user rule that out.
bool Table::is_pandas_header(std::size_t index) const {
  const Row& row = top[index];
  const auto rest = std::span(top).subspan(index + 1);
  const bool has_corner = row.cell(0).empty();
  if (rest.empty() || !counts_from_zero(Cells(row.cells).subspan(has_corner ? 1 : 0))) return false;
  if (has_corner || !chosen_ends.empty())
    return has_corner || std::ranges::count(chosen_ends, "0") > 0;
  const bool is_printed_frame = row.source.starts_with("  ") && rest[0].size() > row.size();
  return is_printed_frame || std::ranges::none_of(rest, numbered_ends);
}

// A row is an edge if its ends are nodes. Otherwise it may show signs of an edge, and signs of a
// title or a header. With signs of both, or of neither, the user must choose.
Table::Role Table::role_of(std::size_t index) const {
  const Row& row = top[index];
  const auto later = std::span(top).subspan(std::max(index + 1, top.size() / 2));
  const auto most = [&](auto test) { return holds_for_most(later, test); };
  const auto is_name = [&](std::size_t at) {
    return !row.is_numeric(at) && recurs(row.cell(at), row);
  };
  const int names = int{is_name(0)} + int{is_name(1)};
  if (names + numbered_ends(row) == (row.size() == 1 ? 1 : 2)) return Role::body;
  if (row.size() == 1 || row.cell(0).empty()) return Role::head;

  const bool is_among_numbers = most([](auto& other) { return numbered_ends(other) == 2; });
  const bool is_wider =
      most([&](auto& other) { return other.size() > 1 && other.size() < row.size(); });
  // The numbers in a title such as "Graph 7 of 12" are neither nodes nor weights.
  const bool has_numbers_of_edge =
      is_wider && is_among_numbers
          ? row.is_numeric(0) && numbered_ends(top[index + 1]) == 1
          : has_value(row) || (numbered_ends(row) > 0 && most(numbered_ends));
  const bool has_words_for_numbers =
      (is_among_numbers && names == 0) || (row.size() > 2 && !has_value(row) && most(has_value));
  const bool is_like_edge = names > 0 || has_numbers_of_edge;
  // A single row of names below does not show that this row is the odd one.
  const bool is_odd_one = is_among_numbers || !is_wider || top.size() > index + 2;
  if (is_wider || has_words_for_numbers)
    return is_odd_one && !is_like_edge ? Role::head : Role::unsure;
  const auto shares_pattern = [&](const Row& other) {
    return name_pattern(other.cell(0)) == name_pattern(row.cell(0)) ||
           name_pattern(other.cell(1)) == name_pattern(row.cell(1));
  };
  const bool is_narrower = most([&](auto& other) { return other.size() > row.size(); });
  if (is_like_edge || std::ranges::any_of(later, shares_pattern))
    return names == 0 && (is_narrower || looks_like_title(index)) ? Role::unsure : Role::body;
  const bool is_unlike = is_narrower || most(numbered_ends) || is_set_apart(top, index);
  return is_unlike || are_paired(row.cell(0), row.cell(1)) ? Role::head : Role::unsure;
}

// A row that a delimiter splits into many cells may well be a header, even if it is set apart.
bool Table::looks_like_title(std::size_t index) const {
  const auto ends_phrase = [](auto word) { return word.ends_with(',') || word.ends_with(':'); };
  return (delimiter == kBlanks || top[index].size() <= 2) &&
         (is_set_apart(top, index) || std::ranges::any_of(top[index].cells, ends_phrase));
}

// Whether the last row above the body has a heading for each column, except perhaps for row names.
bool Table::fits_as_header(const Row& row) const {
  const bool may_skip_row_names = row.source.starts_with('"') ||
                                  is_one_of(row.cell(0), {"v1", "x1"}) ||
                                  are_paired(row.cell(0), row.cell(1));
  return row.size() > 1 && ((may_skip_row_names && body[0].size() == row.size() + 1) ||
                            row.size() == std::ranges::max_element(body, {}, &Row::size)->size());
}

void Table::find_header() {
  bool is_certain = false;
  std::size_t above = 0;  // How many rows are above the body.
  for (std::size_t i = 0; i < std::min(top.size(), kMostTitleLines + 1); ++i) {
    is_certain = names_the_ends(i) || (i == above && is_pandas_header(i));
    if (is_certain) above = i + 1;
    if (is_certain || i + 1 == top.size()) break;
    const Role role = role_of(i);
    // Above a header that names the ends, one title may even look like an edge between names.
    if (role == Role::body && (i > above || numbered_ends(top[i]) == 2)) break;
    if (i == above && role == Role::unsure) first_row_may_be_title = true;
    if (i == above && role == Role::head) ++above;
  }
  if (is_certain) first_row_may_be_title = false;
  body = std::span(top).subspan(above);
  if (above > 0 && (is_certain || (!looks_like_title(above - 1) && fits_as_header(top[above - 1]))))
    header = top[--above];
  titles = std::span(top).first(above);
}

// As in "# weight source target". It has a word for each column, and some of the words are known.
void Table::find_header_in_comment() {
  for (Rows row(file.text, delimiter); row.next() && row.line < body[0].line;) {
    if (!row.is_marked) continue;
    std::string_view words = row.source;
    words.remove_prefix(std::min(words.find_first_not_of("#%/ \t"), words.size()));
    if (const auto colon = words.find(": "); colon != words.npos) words.remove_prefix(colon + 2);
    for (const char separator : {delimiter, ',', kBlanks}) {
      Rows comment(words, separator, kMostColumns, row.line);
      if (!comment.next() || comment.size() != body[0].size()) continue;
      const Cells cells = comment.cells;
      const auto ends = usual_end_columns(cells);
      const bool is_known = ends ? separator != kBlanks || ends->source + 1 == ends->target ||
                                       ends->target + 1 == ends->source
                                 : cells.size() > 2 && (cells[0].size() + cells[1].size() == 2 ||
                                                        are_paired(cells[0], cells[1]) ||
                                                        are_paired(cells[1], cells[2]));
      if (std::ranges::any_of(cells, looks_numeric) || !(is_known || has_both(cells, chosen_ends)))
        continue;
      header = splitters_.emplace_back(std::move(comment));
      header.is_marked = true;
      break;
    }
  }
}

// R and pandas write a name before each row, but no heading above these names.
void Table::add_heading_for_row_names() {
  std::set<std::string_view> names;
  bool are_quoted = header.source.starts_with('"');
  bool are_counted = header.source.starts_with("  ");
  for (const Row& row : body) {
    if (row.size() != header.size() + 1 || row.cells.back().starts_with('{')) return;
    are_counted = are_counted && parse_plain_integer(row.cell(0)) == names.size();
    are_quoted = are_quoted && row.source.starts_with('"') && parse_integer(row.cell(0));
    if (!names.insert(row.cell(0)).second) return;
  }
  const auto is_after_names = [](std::string_view end) { return parse_integer(end) > 1; };
  if (are_quoted || are_counted ||
      (!chosen_ends.empty() && std::ranges::all_of(chosen_ends, is_after_names)))
    header.cells.emplace(header.cells.begin());
}

}  // namespace congest::detail::formats
