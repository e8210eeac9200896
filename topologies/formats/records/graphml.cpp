// GraphML with its keys and their defaults. Entities of a document type are never expanded.

#include <pugixml.hpp>

#include <congest/support/system/memory.hpp>
#include <congest/support/unicode.hpp>
#include <congest/topologies/formats/records/record_reader.hpp>

namespace congest::detail::formats {
namespace {

// Ignores a namespace prefix.
bool is_element(pugi::xml_node node, std::string_view name) {
  const std::string_view own = node.name();
  return same_word(own.substr(own.find(':') + 1), name);
}

std::string_view xml_attribute(pugi::xml_node node, std::string_view name,
                               std::string_view fallback = "") {
  for (const pugi::xml_attribute attribute : node.attributes()) {
    if (same_word(attribute.name(), name)) return attribute.value();
  }
  return fallback;
}

class GraphmlReader {
 public:
  explicit GraphmlReader(GraphBuilder& builder) : builder_(builder), records_(builder) {}

  void read() {
    require_memory(6 * text_.size(), "reading GraphML");
    pugi::xml_document document;
    const pugi::xml_parse_result parsed =
        document.load_buffer(text_.data(), text_.size(), pugi::parse_default, pugi::encoding_utf8);
    move_to(parsed.offset);
    if (!parsed) builder_.refuse_incomplete("invalid XML: " + lower_case(parsed.description()));
    pugi::xml_node graph;
    for (const pugi::xml_node root : document.children()) {
      move_to(root.offset_debug());
      if (!is_element(root, "graphml"))
        builder_.refuse("this XML is " + shown(root.name()) + ", not GraphML",
                        "export GraphML or GML");
      for (const pugi::xml_node child : root.children()) {
        move_to(child.offset_debug());
        if (is_element(child, "key")) read_key(child);
        if (is_element(child, "graph") && !std::exchange(graph, child).empty())
          builder_.refuse("a second graph begins", "keep one graph in a file");
      }
    }
    read_graph_element(graph);
  }

 private:
  struct Key {
    std::string_view name;
    bool is_numeric = false;
  };

  // Elements are visited nearly in order, so counting lines from the last element is linear.
  std::size_t move_to(std::ptrdiff_t offset) {
    const char* const from = text_.data() + offset_;
    offset_ = std::clamp<std::ptrdiff_t>(offset, 0, std::ssize(text_) - 1);
    const char* const to = text_.data() + offset_;
    line_ += from < to ? std::count(from, to, '\n') : -std::count(to, from, '\n');
    return builder_.line = static_cast<std::size_t>(line_);
  }

  Value value_of(pugi::xml_node element, const Key& key) {
    std::string_view text = element.first_child().value();
    if (element.first_child() != element.last_child()) {
      std::string& whole = builder_.keep({});
      for (const pugi::xml_node part : element.children()) whole += part.value();
      text = whole;
    }
    const Value::Kind kind = trimmed(text).empty() ? Value::Kind::null
                             : key.is_numeric      ? Value::Kind::number
                                                   : Value::Kind::text;
    return {kind, move_to(element.offset_debug()), key.name, text};
  }

  // Cytoscape gives one id to a key for nodes and to another for edges.
  [[nodiscard]] Key key_for(std::string_view id, std::string_view domain) const {
    const auto found = keys_.find(id);
    if (found == keys_.end()) return {id};
    for (const std::string_view own : {domain, std::string_view("all")}) {
      if (const auto key = found->second.find(own); key != found->second.end()) return key->second;
    }
    return found->second.begin()->second;
  }

  // yEd keeps a label in the drawing: data, then a shape, then its NodeLabel or EdgeLabel.
  void add_drawn_label(pugi::xml_node element, Value& record) {
    for (const pugi::xml_node data : element.children()) {
      for (const pugi::xml_node shape : data.children()) {
        for (const pugi::xml_node part : shape.children()) {
          if (!is_element(part, "nodelabel") && !is_element(part, "edgelabel")) continue;
          Value label = value_of(part, {"label"});
          label.text = trimmed(label.text);
          if (label.is_scalar()) return record.items.push_back(label);
        }
      }
    }
  }

  void read_key(pugi::xml_node key) {
    const std::string_view id = xml_attribute(key, "id");
    const std::string_view name = xml_attribute(key, "attr.name", id);
    const std::string domain = lower_case(xml_attribute(key, "for", "all"));
    const Key own{name, is_one_of(xml_attribute(key, "attr.type"),
                                  {"int", "integer", "long", "float", "double"})};
    if (keys_[id].emplace(domain, own).first->second.name != name)
      builder_.refuse("duplicate key " + shown(id), "give each key its own id");
    for (const pugi::xml_node child : key.children()) {
      if (!is_element(child, "default")) continue;
      defaults_.emplace_back(domain, value_of(child, own));
      default_bytes_ += sizeof(Value) + name.size() + defaults_.back().second.text.size();
      if (default_bytes_ <= kMostDefaultBytes) continue;
      builder_.refuse(
          fmt::format("the keys' defaults exceed the limit of {} KiB", kMostDefaultBytes >> 10),
          "remove those that are not needed");
    }
  }

  Value record_of(pugi::xml_node element, std::string_view domain) {
    Value record{Value::Kind::record, move_to(element.offset_debug())};
    record.items.reserve(4);
    for (const pugi::xml_attribute attribute : element.attributes()) {
      const bool is_number = integer_ids_ && parse_integer(attribute.value());
      record.items.push_back({is_number ? Value::Kind::number : Value::Kind::text, record.line,
                              attribute.name(), attribute.value()});
    }
    const auto add = [&](Value value) {
      // The Topology Zoo has data named id, which must not hide the element's own.
      if (!is_one_of(value.key, {"id", "source", "target"}))
        record.items.push_back(std::move(value));
    };
    for (const pugi::xml_node child : element.children()) {
      if (is_element(child, "graph") || is_element(child, "hyperedge")) {
        move_to(child.offset_debug());
        builder_.refuse("nested graphs and hyperedges are not supported", "export a flat graph");
      }
      if (is_element(child, "data"))
        add(value_of(child, key_for(xml_attribute(child, "key"), domain)));
    }
    const auto lacks = [&](auto key) {
      return std::ranges::count(record.items, key, &Value::key) == 0;
    };
    if (domain != "graph" && lacks("label")) add_drawn_label(element, record);
    for (const auto& [own_domain, value] : defaults_) {
      if (is_one_of(own_domain, {domain, "all"}) && lacks(value.key)) add(value);
    }
    // The parser turns even &#xD800; into bytes.
    for (const Value& item : record.items) {
      if (!is_utf8(item.text))
        builder_.refuse("a character reference names no character", "correct the &#...; here");
    }
    return record;
  }

  void read_graph_element(pugi::xml_node graph) {
    const Value record = record_of(graph, "graph");
    if (const Value* way = records_.find(record, {"edgedefault"})) {
      if (!is_one_of(way->text, {"directed", "undirected"}))
        builder_.refuse("edgedefault cannot be " + shown(way->text), "give directed or undirected");
      if (same_word(way->text, "directed")) builder_.direction = Direction::directed;
    }
    // GraphML's ids are strings. The writer marks those that were integers.
    const Value* id_type = records_.find(record, {"id_type"});
    integer_ids_ = id_type != nullptr && id_type->text == "integer";
    for (const pugi::xml_node child : graph.children()) {
      if (is_element(child, "node")) records_.add_node(record_of(child, "node"));
      if (is_element(child, "edge")) records_.add_edge(record_of(child, "edge"));
    }
    records_.finish(record);
  }

  GraphBuilder& builder_;
  std::string_view text_ = builder_.input.text;
  RecordReader records_;
  std::map<std::string_view, std::map<std::string, Key, std::less<>>> keys_;  // By id and domain.
  std::vector<std::pair<std::string, Value>> defaults_;  // Each with its domain.
  std::size_t default_bytes_ = 0;
  std::ptrdiff_t offset_ = 0;
  std::ptrdiff_t line_ = 1;
  bool integer_ids_ = false;
};

bool announces_xml(Lines lines) {
  const std::string_view start = trimmed(lines.whole_text());
  return start.starts_with('<') && start.find('>') != std::string_view::npos &&
         (start.ends_with('>') || start.starts_with("<?") || start.starts_with("<graphml"));
}

}  // namespace

const Format kGraphml{"graphml", read_with<GraphmlReader>, announces_xml, nullptr, {"node_names"}};

}  // namespace congest::detail::formats
