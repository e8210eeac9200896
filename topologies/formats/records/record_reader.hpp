// What JSON, GML, GraphML and graphs in memory share: nodes, edges and a graph, each a record of
// named values.

#pragma once

#include <congest/topologies/formats/building/name_table.hpp>
#include <congest/topologies/formats/format.hpp>

namespace congest::detail::formats {

// Its text lies in the file, or is kept by the builder.
struct Value {
  enum class Kind { null, number, text, list, record };

  Kind kind = Kind::null;
  std::size_t line = 0;
  std::string_view key{};  // Within a record.
  std::string_view text{};
  std::vector<Value> items{};
  bool is_only_attribute = false;  // Even if its key has a meaning, as "id" does.

  [[nodiscard]] bool is_scalar() const { return kind == Kind::number || kind == Kind::text; }
};

// In json.cpp. Parses JSON text within a line of another format.
Value parse_embedded_json(std::string_view text, GraphBuilder& builder);

enum class Dialect {
  plain,
  // A list is a repeated key. networkx numbers the nodes itself, and keeps their names as labels.
  gml,
  // D3 and early networkx give a link's ends by their places in the list of nodes.
  json,
};

class RecordReader {
 public:
  using Keys = std::initializer_list<std::string_view>;

  explicit RecordReader(GraphBuilder& builder, Dialect dialect = Dialect::plain)
      : builder_(builder), dialect_(dialect), ids_(builder.input.text.size() / 4), ends_(builder) {}

  void add_node(const Value& record);
  // An edge may come before its nodes.
  void add_edge(const Value& record);
  // For an input that gives the names and the ends separately from the attributes.
  void add_named_node(const NodeName& name, const Value& record, const Value* id = nullptr);
  void add_edge_between(NodeIndex from, NodeIndex to, const Value& record);
  // Takes the demands from the graph's own record.
  void finish(const Value& graph);

  // The value under the first of `keys` that has one. Refuses a key that is repeated.
  const Value* find(const Value& record, Keys keys, bool accepts_null = false);
  // Takes the graph's direction from the key "directed", if the record has it.
  void read_direction(const Value& record);
  NodeName name_in(const Value& value);

 private:
  // What each item of an edge's record means. Most edges have the keys of the edge before.
  struct EdgeLayout {
    std::vector<std::string> keys{};
    std::size_t source = SIZE_MAX;
    std::size_t target = SIZE_MAX;
    std::size_t way = SIZE_MAX;
    std::vector<std::pair<std::size_t, Column*>> columns{};
  };

  bool truth(const Value& value);
  void read_value(Column& column, std::size_t owner, const Value& item);
  [[nodiscard]] NodeIndex node_with_id(const NodeName& name) const;
  [[nodiscard]] NodeIndex node_with_label(const NodeName& name);
  NodeIndex declare(const NodeName& name);
  void add_nodes_without_id();
  void read_position(NodeIndex v, const Value& record);
  NodeIndex demanded_node(const Value& value, std::string_view role);
  std::vector<NodeIndex> demanded_nodes(const Value& list, std::string_view role);
  std::vector<Value> list_under(const Value& graph, std::string_view key);

  // In record_edges.cpp.
  void read_edge_values(const Value& record, bool has_ends);
  void add_end(const Value& end);
  void find_ends();

  GraphBuilder& builder_;
  Dialect dialect_;
  NameTable ids_;
  NamedEnds ends_;
  EdgeLayout layout_;
  NameTable labels_;
  std::vector<NodeIndex> labelled_;  // The node of each label, or kNoNode if several share it.
  std::vector<Value> without_id_;
  bool has_ids_ = false;
  bool names_are_labels_ = false;
  bool has_list_names_ = false;
};

inline std::string text_of_name(const NodeName& name) {
  return std::visit([](const auto& own) { return fmt::to_string(own); }, name);
}

}  // namespace congest::detail::formats
