// The node-link JSON of networkx, D3, graphology and Cytoscape. Nodes and links are passed on as
// they end, so no large tree is built.

#include <rapidjson/error/en.h>
#include <rapidjson/reader.h>

#include <congest/support/unicode.hpp>
#include <congest/topologies/formats/records/record_reader.hpp>

namespace congest::detail::formats {
namespace {

bool has_item(const Value& record, std::string_view key) {
  return std::ranges::any_of(record.items, [&](auto& item) { return same_word(item.key, key); });
}

// graphology and sigma keep an element's values in "attributes", Cytoscape in "data" and
// "position". The element's own values win over the nested ones.
void lift_nested_values(Value& element) {
  if (std::ranges::count(element.items, Value::Kind::record, &Value::kind) == 0) return;
  for (const std::string_view nest : {"attributes", "data", "position"}) {
    const auto found = std::ranges::find(element.items, nest, &Value::key);
    if (found == element.items.end() || found->kind != Value::Kind::record) continue;
    std::vector<Value> nested = std::move(found->items);
    element.items.erase(found);
    std::set<std::string> own;
    for (const Value& item : element.items) own.insert(lower_case(item.key));
    for (Value& item : nested) {
      const bool is_hidden = own.contains(lower_case(item.key));
      item.is_only_attribute = is_hidden || same_word(item.key, "undirected");
      if (!is_hidden || is_one_of(item.key, {"id", "source", "target"}))
        element.items.push_back(std::move(item));
    }
  }
}

// Builds values from the parser's events. The parser decodes strings within the text itself, so the
// address of a token gives its line.
class JsonBuilder : public rapidjson::BaseReaderHandler<rapidjson::UTF8<>, JsonBuilder> {
 public:
  JsonBuilder(std::string& text, GraphBuilder& builder, RecordReader* records)
      : text_(text), builder_(builder), records_(records) {}

  Value parse() {
    using namespace rapidjson;
    // Python writes NaN and Infinity, which are not JSON. They matter only if they are used.
    constexpr unsigned kFlags = kParseInsituFlag | kParseNumbersAsStringsFlag | kParseNanAndInfFlag;
    InsituStringStream stream(text_.data());
    // Looking for comments slows the parser down.
    const ParseResult result = text_.find('/') == text_.npos
                                   ? Reader().Parse<kFlags>(stream, *this)
                                   : Reader().Parse < kFlags | kParseCommentsFlag > (stream, *this);
    if (!result.IsError()) return std::move(open_.front().value.items.front());
    std::string cause = lower_case(GetParseError_En(result.Code()));
    if (cause.ends_with('.')) cause.pop_back();
    const std::size_t place = std::min(result.Offset(), text_.find_last_not_of(" \t\n"));
    move_to(std::string_view(text_).substr(place, 0));
    builder_.line = line_;
    builder_.refuse_incomplete("invalid JSON: " + cause);
  }

  // NOLINTBEGIN(readability-identifier-naming): RapidJSON calls these.
  bool Null() { return add(Value::Kind::null, ""); }
  bool Bool(bool value) { return add(Value::Kind::text, value ? "true" : "false"); }
  bool RawNumber(const char* text, std::size_t size, bool /*copy*/) {
    return add(Value::Kind::number, move_to({text, size}));
  }
  bool String(const char* text, std::size_t size, bool /*copy*/) {
    return add(Value::Kind::text, move_to({text, size}));
  }
  bool Key(const char* text, std::size_t size, bool /*copy*/) {
    key_ = move_to({text, size});
    return true;
  }
  bool StartObject() { return open(Value::Kind::record); }
  bool StartArray() { return open(Value::Kind::list); }
  bool EndObject(std::size_t count) {
    Value& record = open_[depth_].value;
    if (!record.items.empty() && record.key.empty()) record.line = record.items.front().line;
    return EndArray(count);
  }
  bool EndArray(std::size_t /*count*/) {
    Value& value = open_[depth_--].value;
    if (open_[depth_].elements == Elements::none) {
      open_[depth_].value.items.push_back(std::move(value));
    } else {
      add_element(value);
    }
    return true;
  }
  // NOLINTEND(readability-identifier-naming)

 private:
  enum class Elements { none, nodes, edges, both };

  // A record or a list that has not ended yet.
  struct Open {
    Value value{};
    Elements elements = Elements::none;
  };

  [[gnu::always_inline]] std::string_view move_to(std::string_view token) {
    const std::size_t start = std::to_address(token.begin()) - text_.data();
    for (; line_end_ < start; ++line_) {
      line_end_ = text_.find('\n', line_end_ + 1);
      // A line break within the token is a decoded \n.
      if (line_end_ - start < token.size()) line_end_ = text_.find('\n', start + token.size());
    }
    if (has_escapes_) check_escapes(token);
    return token;
  }

  // The parser turns even half of a surrogate pair into bytes.
  void check_escapes(std::string_view token) const {
    if (is_utf8(token)) return;
    builder_.refuse_at(line_, "invalid JSON: an escape names no character", "correct the \\u here");
  }

  bool add(Value::Kind kind, std::string_view text) {
    Open& parent = open_[depth_];
    Value& value = parent.value.items.emplace_back();
    value.kind = kind;
    value.line = line_;
    value.key = std::exchange(key_, {});
    value.text = text;
    if (parent.elements == Elements::none) return true;
    add_element(value);
    parent.value.items.clear();
    return true;
  }

  // The next element of a list reuses the memory of the last.
  bool open(Value::Kind kind) {
    builder_.line = line_;
    builder_.check_nesting(++depth_);
    if (depth_ == open_.size()) open_.emplace_back();
    auto& [value, elements] = open_[depth_];
    value.kind = kind;
    value.line = line_;
    value.key = std::exchange(key_, {});
    value.items.clear();
    elements = Elements::none;
    if (records_ != nullptr && kind == Value::Kind::list &&
        (depth_ == 2 || (depth_ == 3 && open_[2].value.key == "elements"))) {
      if (same_word(value.key, "nodes")) elements = Elements::nodes;
      if (is_one_of(value.key, {"links", "edges"})) elements = Elements::edges;
      if (same_word(value.key, "elements")) elements = Elements::both;
    }
    return true;
  }

  void add_element(Value& element) {
    const Elements kind = open_[depth_].elements;
    // graphology's "key" is an id, even if an attribute has that name too.
    const auto key = kind == Elements::nodes ? std::ranges::find(element.items, "key", &Value::key)
                                             : element.items.end();
    if (key != element.items.end() && key->kind == Value::Kind::text && !has_item(element, "id"))
      key->key = "id";
    lift_nested_values(element);
    if (kind == Elements::nodes || (kind == Elements::both && !has_item(element, "source"))) {
      records_->add_node(element);
    } else {
      records_->add_edge(element);
    }
  }

  std::string& text_;
  GraphBuilder& builder_;
  RecordReader* records_;
  std::vector<Open> open_ = std::vector<Open>(1);
  std::size_t depth_ = 0;
  std::string_view key_;
  std::size_t line_ = std::max<std::size_t>(builder_.line, 1);
  std::size_t line_end_ = text_.find('\n');
  bool has_escapes_ = text_.find("\\u") != std::string_view::npos;
};

void read_json(GraphBuilder& builder) {
  constexpr std::size_t kShortestEdge = 24;
  builder.reserve_edge_for_each('}', kShortestEdge);
  RecordReader records(builder, Dialect::json);
  const Value top = JsonBuilder(builder.input.text, builder, &records).parse();
  builder.line = top.line;
  const Value* elements = records.find(top, {"elements"});
  const Value& lists = elements != nullptr ? *elements : top;
  if (records.find(lists, {"links"}) != nullptr && records.find(lists, {"edges"}) != nullptr)
    builder.refuse("there are both links and edges", "keep one of the two lists");
  const auto is_list = [](const Value* list) {
    return list != nullptr && list->kind == Value::Kind::list;
  };
  const Value* nodes = records.find(lists, {"nodes"});
  if (!is_list(elements) && (!is_list(records.find(lists, {"links", "edges"})) ||
                             (nodes != nullptr && !is_list(nodes)))) {
    builder.refuse("this is not node-link JSON, which has a list of nodes and a list of links",
                   "write it with networkx's node_link_data");
  }
  records.read_direction(top);
  const Value* options = records.find(top, {"options"});
  const Value* type = options != nullptr ? records.find(*options, {"type"}) : nullptr;
  if (type != nullptr && is_one_of(type->text, {"directed", "mixed"}))
    builder.direction = Direction::directed;
  if (const Value* demand = records.find(top, {"terminals", "root", "pairs", "groups"})) {
    builder.refuse(shown(demand->key) + " is outside \"graph\"",
                   fmt::format(R"(write "graph": {{"{}": ...}})", demand->key));
  }
  const Value* graph = records.find(top, {"graph"});
  records.finish(graph != nullptr ? *graph : Value{});
}

bool announces_json(Lines lines) {
  const std::string_view start = after_c_comments(lines.whole_text());
  return start.starts_with('{') || (start.starts_with('[') && start.ends_with(']'));
}

}  // namespace

Value parse_embedded_json(std::string_view text, GraphBuilder& builder) {
  return JsonBuilder(builder.keep(std::string(text)), builder, nullptr).parse();
}

const Format kJson{"json", read_json, announces_json, nullptr, {"node_names"}};

}  // namespace congest::detail::formats
