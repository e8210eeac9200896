#include "topologies/formats/records.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "support/words.hpp"

namespace congest::detail::formats {
namespace {

using Kind = Value::Kind;

std::string text_of_name(const NodeName& name) {
  const auto* number = std::get_if<std::int64_t>(&name);
  return number != nullptr ? std::to_string(*number) : std::get<std::string>(name);
}

bool is_scalar(const Value& value) {
  return value.kind == Kind::number || value.kind == Kind::text;
}

}  // namespace

const Value* RecordReader::find(const Value& record, std::initializer_list<std::string_view> keys) {
  for (const std::string_view key : keys) {
    const Value* found = nullptr;
    for (const Value& item : record.items) {
      if (!same_word(item.key, key)) continue;
      if (found != nullptr && found->key == item.key) {
        draft_.line = item.line;
        draft_.refuse("duplicate key " + shown(item.key), "keep one of the two");
      }
      if (found == nullptr || item.key == key) found = &item;
    }
    if (found == nullptr || found->kind == Kind::null) continue;
    draft_.line = found->line;
    return found;
  }
  return nullptr;
}

bool RecordReader::truth(const Value& value) {
  if (is_one_of(value.text, {"true", "1", "yes"})) return true;
  if (is_one_of(value.text, {"false", "0", "no"})) return false;
  draft_.refuse(fmt::format("{} cannot be {}", shown(value.key), shown(value.text)),
                "give true or false");
}

NodeName RecordReader::name_in(const Value& value) {
  draft_.line = value.line;
  if (value.kind == Kind::number) {
    if (const auto integer = parse_integer(value.text)) return *integer;
    // A column of integers that has passed through pandas comes back as 1.0, 2.0 and so on.
    const auto number = parse_decimal(value.text);
    if (number && number->exponent == 0) return number->digits;
  }
  if (is_scalar(value)) return value.text;
  if (value.kind != Kind::list) draft_.refuse("this is no node name", "give a number or a string");
  has_list_names_ = true;
  std::string text;
  for (const Value& item : value.items)
    text += (text.empty() ? "" : ",") + text_of_name(name_in(item));
  return '[' + text + ']';
}

// A name of the other type will do, as "7" for 7.
NodeIndex RecordReader::look_up(const NodeName& name) const {
  if (const auto* number = std::get_if<std::int64_t>(&name)) {
    const NodeIndex v = ids_.find(*number);
    return v != kNoNode ? v : ids_.find(std::string_view(std::to_string(*number)));
  }
  const std::string_view text = std::get<std::string>(name);
  const NodeIndex v = ids_.find(text);
  const auto number = v == kNoNode ? parse_plain_integer(text) : std::nullopt;
  return number ? ids_.find(*number) : v;
}

NodeIndex RecordReader::declare(const NodeName& name) {
  const auto* number = std::get_if<std::int64_t>(&name);
  const NodeIndex v = number != nullptr
                          ? ids_.find_or_add(*number)
                          : ids_.find_or_add(std::string_view(std::get<std::string>(name)));
  draft_.set_node_count(ids_.size());
  return v;
}

void RecordReader::add_node(const Value& record) {
  draft_.line = record.line;
  const NodeIndex v = ids_.size();
  const Value* id = record.kind == Kind::record ? find(record, {"id"}) : &record;
  // As in networkx and D3, a node without an id is known by its place in the list.
  const NodeName name = id != nullptr ? name_in(*id) : NodeName(std::int64_t{v});
  if (declare(name) != v) {
    draft_.refuse("duplicate node id " + shown(text_of_name(name)), "give each node its own");
  }
  if (const Value* label = find(record, {"label", "name"}); label != nullptr && is_scalar(*label)) {
    draft_.loaded.labels.resize(v);
    draft_.loaded.labels.push_back(label->text);
    const NodeIndex place = labels_.find_or_add(std::string_view(label->text));
    if (place < labelled_.size()) labelled_[place] = kNoNode;
    if (place == labelled_.size()) labelled_.push_back(v);
  }
  if (const Value* weight = find(record, {"weight"}))
    draft_.set_node_weight(v, trimmed(weight->text));
  if (const Value* bound = find(record, {"max_children"}))
    draft_.set_bound(v, trimmed(bound->text));
  if (const Value* mark = find(record, {"terminal"});
      mark != nullptr && is_one_of(mark->text, {"true", "1", "yes"})) {
    draft_.loaded.instance.terminals.push_back(v);
  }
  read_position(v, record);
}

void RecordReader::read_position(NodeIndex v, const Value& record) {
  const auto place_at = [&](const Value* x, const Value* y) {
    const auto east = x != nullptr ? parse_real(trimmed(x->text)) : std::nullopt;
    const auto north = y != nullptr ? parse_real(trimmed(y->text)) : std::nullopt;
    if (east && north) draft_.set_position(v, {*east, *north});
    return east && north;
  };
  if (place_at(find(record, {"longitude", "lon", "lng"}), find(record, {"latitude", "lat"})))
    return;
  if (place_at(find(record, {"x"}), find(record, {"y"}))) return;
  std::vector<const Value*> parts;  // GML writes a list as a repeated key.
  for (const Value& item : record.items) {
    if (item.key == "graphics" && place_at(find(item, {"x"}), find(item, {"y"}))) return;
    if (item.key != "pos") continue;
    if (is_scalar(item)) parts.push_back(&item);
    for (const Value& part : item.items) parts.push_back(&part);
  }
  if (parts.size() == 2) place_at(parts[0], parts[1]);
}

std::optional<Decimal> RecordReader::read_weight(const Value& record) {
  const Value* weight = nullptr;
  for (const Value& item : record.items) {
    if (!draft_.weighs_by(item.key)) {
      if (!is_one_of(item.key, {"source", "target", "id", "key"}) && parse_decimal(item.text)) {
        draft_.offer(item.key);
      }
      continue;
    }
    draft_.line = item.line;
    if (weight != nullptr) draft_.refuse("duplicate key " + shown(item.key), "keep one of the two");
    weight = &item;
  }
  if (weight == nullptr || weight->kind == Kind::null) return std::nullopt;
  if (!is_scalar(*weight)) draft_.refuse("the weight is not a single number", "give one");
  return draft_.weight(trimmed(weight->text));
}

void RecordReader::add_edge(const Value& record, Way way) {
  const Value* source = find(record, {"source", "from"});
  const Value* target = find(record, {"target", "to"});
  if (source == nullptr || target == nullptr) {
    draft_.line = record.line;
    draft_.refuse("the edge lacks its source or its target", "give both");
  }
  WaitingEdge edge{name_in(*source), name_in(*target), read_weight(record), way, source->line};
  if (waiting_.empty()) {
    const NodeIndex from = look_up(edge.from);
    const NodeIndex to = look_up(edge.to);
    if (from != kNoNode && to != kNoNode) return draft_.add_edge(from, to, edge.weight, way);
  }
  waiting_.push_back(std::move(edge));
}

void RecordReader::add_waiting_edges() {
  const bool lists_nodes = ids_.size() > 0;
  const auto end_named = [&](const NodeName& name) {
    const NodeIndex v = look_up(name);
    if (v != kNoNode) return v;
    if (!lists_nodes) return declare(name);
    draft_.refuse("the edge ends at the unknown node " + shown(text_of_name(name)),
                  "add it to the nodes, or correct the id");
  };
  for (const WaitingEdge& edge : waiting_) {
    draft_.line = edge.line;
    const NodeIndex from = end_named(edge.from);
    draft_.add_edge(from, end_named(edge.to), edge.weight, edge.way);
  }
  waiting_ = {};
}

NodeIndex RecordReader::demanded_node(const Value& value, std::string_view role) {
  const NodeName name = name_in(value);
  const std::string text = text_of_name(name);
  const NodeIndex by_id = look_up(name);
  const NodeIndex place = labels_.find(std::string_view(text));
  const NodeIndex by_label = place == kNoNode ? kNoNode : labelled_[place];
  if (by_id == kNoNode && by_label == kNoNode) {
    draft_.refuse(fmt::format("unknown {} {}", role, shown(text)), "give the id of a node");
  }
  if (by_id == kNoNode || by_label == kNoNode || by_id == by_label)
    return std::min(by_id, by_label);
  if (draft_.options().is("node_names", "label")) return by_label;
  if (!ids_may_be_made_up || draft_.options().has("node_names")) return by_id;
  draft_.refuse(fmt::format("the {} {} is one node's id and another's label", role, shown(text)),
                "choose with --node-names id or --node-names label");
}

std::vector<NodeIndex> RecordReader::demanded_nodes(const Value& list, std::string_view role) {
  draft_.line = list.line;
  if (list.kind != Kind::list || list.items.empty()) {
    draft_.refuse(fmt::format("a {} must be a list of nodes", role), "write it as [1, 2]");
  }
  std::vector<NodeIndex> nodes;
  nodes.reserve(list.items.size());
  for (const Value& item : list.items) nodes.push_back(demanded_node(item, "terminal"));
  return nodes;
}

// JSON has lists. GML repeats the key, and GraphML needs JSON within a string.
std::vector<Value> RecordReader::list_under(const Value& graph, std::string_view key) {
  std::vector<Value> list;
  for (const Value& item : graph.items) {
    if (!same_word(item.key, key) || item.kind == Kind::null) continue;
    if (item.text == "_networkx_list_start") continue;
    draft_.line = item.line;
    const Value value = item.text.starts_with('[') ? parse_embedded_json(item.text, draft_) : item;
    if (value.kind == Kind::list) {
      list.insert(list.end(), value.items.begin(), value.items.end());
    } else if (ids_may_be_made_up) {
      list.push_back(value);
    } else {
      draft_.refuse(fmt::format("{} must be a list", key), "put it in square brackets");
    }
  }
  return list;
}

void RecordReader::read_demands(const Value& graph) {
  Instance& instance = draft_.loaded.instance;
  for (const Value& terminal : list_under(graph, "terminals")) {
    instance.terminals.push_back(demanded_node(terminal, "terminal"));
  }
  for (const Value& pair : list_under(graph, "pairs")) {
    const std::vector<NodeIndex> ends = demanded_nodes(pair, "pair");
    if (ends.size() != 2) draft_.refuse("a pair must have two nodes", "write it as [1, 2]");
    instance.pairs.push_back({ends[0], ends[1]});
  }
  for (const Value& group : list_under(graph, "groups")) {
    instance.groups.push_back(demanded_nodes(group, "group"));
  }
  const Value* root = find(graph, {"root"});
  if (root != nullptr && (root->kind != Kind::list || !root->items.empty())) {
    instance.root = demanded_node(*root, "root");
  }
}

void RecordReader::name_nodes() {
  std::vector<NodeName>& names = draft_.loaded.instance.names;
  std::vector<std::string>& labels = draft_.loaded.labels;
  names = ids_.release();
  if (has_list_names_) draft_.note("node names that are lists became text, such as '[0,1]'");
  if (!labels.empty()) labels.resize(names.size());
  if (!draft_.options().is("node_names", "label")) return;
  if (labels_.size() != names.size()) {
    draft_.line = 0;
    draft_.refuse(fmt::format("the {} have {}", counted(names.size(), "node"),
                              counted(labels_.size(), "distinct label")),
                  "give each its own label, or leave out --node-names");
  }
  names.assign(labels.begin(), labels.end());
  labels.clear();
}

void RecordReader::finish(const Value& graph) {
  add_waiting_edges();
  read_demands(graph);
  name_nodes();
}

}  // namespace congest::detail::formats
