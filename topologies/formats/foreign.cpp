// Formats that are recognized only so that a refusal can name them.

#include <congest/topologies/formats/format.hpp>

namespace congest::detail::formats {
namespace {

// [strict] graph|digraph [NAME] {
bool looks_like_dot(std::string_view text) {
  while ((text = after_c_comments(text)).starts_with('#')) take_until(text, "\n");
  const std::size_t brace = text.substr(0, 500).find('{');
  if (brace == text.npos) return false;
  std::string_view head = text.substr(0, brace);
  std::string_view word = take_word(head);
  if (same_word(word, "strict")) word = take_word(head);
  if (!is_one_of(word.substr(0, word.find('"')), {"graph", "digraph"})) return false;
  const std::string_view name = take_word(head);
  return word.find('"') != word.npos || name.starts_with('"') ||
         (trimmed(head).empty() && !name.starts_with('[') && trimmed(text).find('}') != text.npos &&
          !text.substr(brace).starts_with("{'"));
}

bool looks_like_graph6(std::string_view line) {
  if (line.starts_with(">>") && line.find("6<<") != line.npos) return true;
  const bool is_marked = line.starts_with(':') || line.starts_with('&');
  line.remove_prefix(is_marked ? 1 : 0);
  if (line.size() < 2 || !std::ranges::all_of(line, [](char c) { return c >= '?' && c <= '~'; }))
    return false;
  const auto n = static_cast<std::size_t>(line.front() - '?');
  return is_marked || n == 63 || line.size() == 1 + (n * (n - 1) / 2 + 5) / 6;
}

// "# NODE", and then its neighbours, each with or without a weight.
bool looks_like_lgl(std::string_view text) {
  std::set<std::string_view> heads, neighbours;
  bool has_no_pair = true;
  for (Lines lines(text); lines.number() < 5000 && lines.next_content("");) {
    const std::string_view first = lines.word();
    const std::string_view second = lines.word();
    if (!lines.word().empty()) return false;
    if (first == "#" && !second.empty()) {
      heads.insert(second);
    } else if (heads.empty() || !(second.empty() || parse_decimal(second)) ||
               first.find_first_of(",;|") != first.npos) {
      return false;
    } else {
      neighbours.insert(first);
      has_no_pair = has_no_pair && !(parse_integer(first) && parse_integer(second));
    }
  }
  const auto is_node = [&](auto head) { return parse_integer(head) || neighbours.contains(head); };
  return !neighbours.empty() && (has_no_pair || std::ranges::all_of(heads, is_node));
}

// Rows as Python prints them, such as (1, 2) or [1 2], alone or within one more pair of brackets.
bool looks_like_printed_rows(std::string_view text) {
  text = trimmed(text);
  if (text.starts_with('[') && trimmed(text.substr(1)).find_first_of("[(") == 0) return true;
  const auto is_row = [](std::string_view line) {
    const std::size_t close = line.find_first_of("])");
    return line.find_first_of("[(") == 0 && close != line.npos &&
           is_one_of(line.substr(close + 1), {"", ","});
  };
  Lines lines(text);
  return lines.next() && is_row(lines.text()) && lines.next_content("") && is_row(lines.text());
}

std::string_view announced_in(std::string_view line) {
  const std::string start = lower_case(line.substr(0, 200));
  std::string_view rest = start;
  const std::string_view first = take_word(rest);
  rest = trimmed(rest);
  const bool has_size = rest.starts_with("n ") || (rest.find('=') != rest.npos && rest[0] != '{');
  if (is_one_of(first, {"dl", "dl,"}) && (rest.empty() || has_size)) return "UCINET's DL";
  if (start.starts_with("nodedef>") || start.starts_with("edgedef>")) return "GDF";
  if (first == "topology:" && rest.starts_with('(')) return "BRITE";
  if (parse_integer(first) && rest.starts_with('@') && line.find("->") != line.npos)
    return "a Rocketfuel map";
  if (first == "leda.graph") return "LEDA";
  if (first == "(tlp") return "Tulip's TLP";
  if (first == "@nodes") return "LEMON's LGF";
  if (is_one_of(first, {"*node", "*tie"}) && rest == "data") return "Netdraw's VNA";
  if (is_one_of(first, {"node_coord_section", "edge_weight_section", "edge_data_section"}))
    return "TSPLIB";
  if (first == "p" && rest.starts_with("aux sp co")) return "a DIMACS file of coordinates";
  return rest == "{}" || rest.starts_with("{'") ? "networkx's multi-line adjacency list" : "";
}

}  // namespace

std::string_view foreign_format(const FileText& file, bool is_announced) {
  const std::string_view text = file.text;
  if (looks_like_dot(text)) return "DOT";
  if (trimmed(text).starts_with('<') && text.substr(0, 2000).find("<gexf") != text.npos)
    return "GEXF";
  if (looks_like_printed_rows(text)) return "a printed list or array";
  if (is_announced) return {};
  Lines lines(text);
  if (lines.next_content("") && looks_like_graph6(lines.text())) {
    const bool is_sparse = lines.text().starts_with(':') || lines.text().starts_with(">>sparse");
    if (!lines.next_content("") || looks_like_graph6(lines.text()))
      return is_sparse ? "sparse6" : "graph6";
  }
  for (lines = Lines(text); lines.number() < 30 && lines.next_content("#%");) {
    if (const std::string_view name = announced_in(lines.text()); !name.empty()) return name;
  }
  if (file.ending == ".lgl" || looks_like_lgl(text)) return "LGL";
  return file.ending == ".sif" ? "SIF" : file.ending == ".tgf" ? "TGF" : "";
}

}  // namespace congest::detail::formats
