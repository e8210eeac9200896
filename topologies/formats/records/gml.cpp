// Himsolt's Graph Modelling Language, as the Topology Zoo, TopoHub and networkx write it.

#include <charconv>

#include <congest/support/unicode.hpp>
#include <congest/topologies/formats/records/record_reader.hpp>

namespace congest::detail::formats {
namespace {

// Text copied from a web page has these in place of blanks.
constexpr std::string_view kNoBreak = "\u00a0";

// The entity names of & " < > ', and then of U+00A0 to U+00FF.
constexpr std::string_view kEntityNames =
    "amp quot lt gt apos "
    "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg plusmn "
    "sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest Agrave "
    "Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml "
    "ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN "
    "szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml igrave "
    "iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave uacute "
    "ucirc uuml yacute thorn yuml";

// The character of an entity such as "amp" or "#x41". Empty if there is no such entity.
std::string entity_text(std::string_view name) {
  std::uint32_t code = 0;
  if (name.starts_with('#')) {
    const bool is_hex = same_word(name.substr(0, 2), "#x");
    const char* const end = name.data() + name.size();
    if (std::from_chars(name.data() + (is_hex ? 2 : 1), end, code, is_hex ? 16 : 10).ptr != end)
      code = 0;
  }
  std::string_view names = kEntityNames;
  for (std::uint32_t i = 0; code == 0 && !names.empty(); ++i) {
    if (take_word(names) == name) code = i < 5 ? "&\"<>'"[i] : 0xa0 + i - 5;
  }
  const std::string text = utf8_of(std::u32string(1, code));
  return code == 0 || text == "\ufffd" ? "" : text;
}

class GmlReader {
 public:
  explicit GmlReader(GraphBuilder& builder)
      : rest_(builder.input.text), builder_(builder), records_(builder, Dialect::gml) {}

  void read() {
    skip_titles();
    Value top;
    read_items(top, 0);
    const Value* graph = records_.find(top, {"graph"});
    if (graph == nullptr) builder_.refuse("there is no graph [ ... ]", "check the file's --format");
    records_.read_direction(*graph);
    records_.finish(*graph);
  }

 private:
  // A Creator and a Version may come before the graph, and so may a title.
  void skip_titles() {
    for (Lines lines(rest_); lines.next_content("#");) {
      const std::string_view line = lines.text();
      if (line.find_first_of("[\"") != std::string_view::npos || same_word(line, "graph") ||
          is_one_of(line.substr(0, 7), {"creator", "version"})) {
        rest_.remove_prefix(static_cast<std::size_t>(line.data() - rest_.data()));
        line_ = lines.number();
        return;
      }
      builder_.note_title(lines.number());
    }
  }

  // Skips blanks and comments. Returns false at the end of the text.
  bool find_token() {
    for (std::size_t line = line_; !rest_.empty();) {
      if (rest_.front() == '#') {
        rest_.remove_prefix(std::min(rest_.find('\n'), rest_.size()));
      } else if (rest_.starts_with(kNoBreak)) {
        rest_.remove_prefix(kNoBreak.size());
      } else if (is_blank(rest_.front())) {
        line += rest_.front() == '\n' ? 1 : 0;
        rest_.remove_prefix(1);
      } else {
        builder_.line = line_ = line;
        return true;
      }
    }
    return false;
  }

  std::string_view take_bare_word() {
    std::size_t end = 0;
    while (end < rest_.size() && !is_blank(rest_[end]) && rest_[end] != '[' && rest_[end] != ']' &&
           rest_[end] != '"' && !rest_.substr(end).starts_with(kNoBreak)) {
      ++end;
    }
    const std::string_view word = rest_.substr(0, end);
    rest_.remove_prefix(word.size());
    return word;
  }

  std::string_view take_string() {
    const std::string_view start = rest_;
    std::string text;
    for (rest_.remove_prefix(1); !rest_.starts_with('"'); rest_.remove_prefix(1)) {
      if (rest_.empty()) builder_.refuse_incomplete("a string never ends");
      const std::size_t end = rest_[0] == '&' ? rest_.substr(0, 12).find(';') : rest_.npos;
      if (end != rest_.npos && !entity_text(rest_.substr(1, end - 1)).empty()) {
        text += entity_text(rest_.substr(1, end - 1));
        rest_.remove_prefix(end);
        continue;
      }
      // GML has no backslash escapes, but some programs write \" before the string's real end.
      const std::size_t next =
          rest_.starts_with("\\\"") ? rest_.find_first_of("\"\n", 2) : rest_.npos;
      if (next != rest_.npos && rest_[next] == '"') rest_.remove_prefix(1);
      line_ += rest_[0] == '\n' ? 1 : 0;
      text += rest_[0];
    }
    rest_.remove_prefix(1);
    return start.substr(1).starts_with(text) ? start.substr(1, text.size())
                                             : builder_.keep(std::move(text));
  }

  Value read_item(std::size_t depth) {
    Value item{Value::Kind::text, line_, take_bare_word()};
    if (item.key.empty() || parse_decimal(item.key)) {
      builder_.refuse(
          "a key must come before " + shown(item.key.empty() ? rest_.substr(0, 20) : item.key),
          "put text with spaces in quotes, and give each key one value");
    }
    if (!find_token() || rest_.front() == ']')
      builder_.refuse_incomplete(shown(item.key) + " has no value");
    if (rest_.front() == '[') {
      rest_.remove_prefix(1);
      item.kind = Value::Kind::record;
      read_items(item, depth + 1);
    } else if (rest_.front() == '"') {
      item.text = take_string();
    } else {
      item.text = take_bare_word();
      if (parse_decimal(item.text)) item.kind = Value::Kind::number;
    }
    return item;
  }

  void read_items(Value& record, std::size_t depth) {
    builder_.check_nesting(depth);
    const bool is_graph = depth == 1 && same_word(record.key, "graph");
    if (is_graph && std::exchange(has_graph_, true))
      builder_.refuse("a second graph begins", "keep one graph in a file");
    while (find_token()) {
      if (rest_.front() == ']') {
        if (depth == 0) builder_.refuse("this ] closes nothing", "remove it");
        return rest_.remove_prefix(1);
      }
      Value item = read_item(depth);
      if (is_graph && same_word(item.key, "node")) {
        records_.add_node(item);
      } else if (is_graph && same_word(item.key, "edge")) {
        records_.add_edge(item);
      } else {
        record.items.push_back(std::move(item));
      }
    }
    if (depth == 0) return;
    builder_.line = line_;
    builder_.refuse_incomplete(
        fmt::format("the [ of {} on line {} is never closed", shown(record.key), record.line));
  }

  std::string_view rest_;
  GraphBuilder& builder_;
  RecordReader records_;
  std::size_t line_ = 1;
  bool has_graph_ = false;
};

// "graph [", at the start of the line or after its Creator or Version.
bool announces_gml(Lines lines) {
  const std::string start = lower_case(lines.text().substr(0, 1000));
  const bool has_preamble = start.starts_with("creator") || start.starts_with("version");
  for (std::size_t at = start.find("graph"); at == 0 || (has_preamble && at != start.npos);
       at = start.find("graph", at + 1)) {
    std::string_view rest = trimmed(lines.text().substr(at + 5));
    if (Lines after = lines; rest.empty() && after.next_content("#")) rest = after.text();
    if (rest.starts_with('[')) return true;
  }
  return false;
}

}  // namespace

const Format kGml{"gml", read_with<GmlReader>, announces_gml, nullptr, {"node_names"}};

}  // namespace congest::detail::formats
