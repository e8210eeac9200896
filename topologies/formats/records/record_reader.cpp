#include <congest/topologies/formats/records/record_reader.hpp>

namespace congest::detail::formats {
namespace {

using Kind = Value::Kind;

// networkx puts this before the only item of a list in GML.
constexpr std::string_view kListStart = "_networkx_list_start";

[[noreturn]] void refuse_duplicate(const Value& item, const GraphBuilder& builder) {
  builder.refuse_at(item.line, "duplicate key " + shown(item.key), "keep one of the two");
}

}  // namespace

const Value* RecordReader::find(const Value& record, Keys keys, bool accepts_null) {
  for (const std::string_view key : keys) {
    const Value* found = nullptr;
    for (const Value& item : record.items) {
      if (item.key.size() != key.size() || !same_word(item.key, key) || item.is_only_attribute)
        continue;
      if (found != nullptr && found->key == item.key) refuse_duplicate(item, builder_);
      if (found == nullptr || item.key == key) found = &item;
    }
    if (found == nullptr || (found->kind == Kind::null && !accepts_null)) continue;
    builder_.line = found->line;
    return found;
  }
  return nullptr;
}

bool RecordReader::truth(const Value& value) {
  if (is_one_of(value.text, {"true", "1", "yes"})) return true;
  if (is_one_of(value.text, {"false", "0", "no"})) return false;
  builder_.refuse_at(value.line, shown(value.key) + " cannot be " + shown(value.text),
                     "give true or false");
}

void RecordReader::read_direction(const Value& record) {
  const Value* flag = find(record, {"directed"});
  if (flag != nullptr && truth(*flag)) builder_.direction = Direction::directed;
}

void RecordReader::read_value(Column& column, std::size_t owner, const Value& item) {
  if (item.kind == Kind::null) return;
  builder_.line = item.line;
  const bool is_repeated = std::exchange(column.last_owner, owner) == owner;
  if (is_repeated &&
      (column.rank == Column::Rank::named || (column.is_wanted && dialect_ == Dialect::json)))
    refuse_duplicate(item, builder_);
  const bool is_single = item.is_scalar() && !is_repeated;
  if (column.rank != Column::Rank::no_weight)
    builder_.offer_weight(column, !is_single                  ? "[...]"
                                  : item.kind == Kind::number ? item.text
                                                              : trimmed(item.text));
  if (!column.is_wanted) return;

  if (!is_repeated) column.values.emplace_back(owner, std::vector<double>());
  AttributeValue& value = column.values.back().second;
  const auto append = [&](const Value& part) {
    if (const auto* first = std::get_if<double>(&value)) value = std::vector{*first};
    const AttributeValue next = column.parse(part.text, false, builder_);
    auto* list = std::get_if<std::vector<double>>(&value);
    if (list != nullptr && std::holds_alternative<double>(next))
      return list->push_back(std::get<double>(next));
    if (part.text != kListStart) column.leave_out(builder_);
  };
  if (is_single && item.text != kListStart) {
    value = column.parse(item.text, item.kind == Kind::text, builder_);
  } else if (is_repeated && dialect_ != Dialect::gml) {
    column.leave_out(builder_);
  } else {
    std::ranges::for_each(item.kind == Kind::list ? item.items : std::span(&item, 1), append);
  }
}

NodeName RecordReader::name_in(const Value& value) {
  builder_.line = value.line;
  if (value.kind == Kind::number) {
    if (const auto integer = parse_integer(value.text)) return *integer;
    // A column of integers that has passed through pandas comes back as 1.0, 2.0 and so on.
    const auto number = parse_decimal(value.text);
    if (number && number->exponent == 0) return number->digits;
  }
  if (value.is_scalar()) return std::string(value.text);
  if (value.kind != Kind::list) builder_.refuse("this cannot name a node", "give a number or text");
  has_list_names_ = true;
  std::string text;
  for (const Value& item : value.items)
    text += (text.empty() ? "" : ",") + text_of_name(name_in(item));
  return '[' + text + ']';
}

// An id of the other type is accepted too, such as "7" for 7.
NodeIndex RecordReader::node_with_id(const NodeName& name) const {
  const NodeIndex v = std::visit([&](const auto& own) { return ids_.find(own); }, name);
  if (v != kNoNode) return v;
  const std::string text = text_of_name(name);
  const auto number =
      std::holds_alternative<std::string>(name) ? parse_plain_integer(text) : std::nullopt;
  return number ? ids_.find(*number) : ids_.find(text);
}

// Few files need the table of labels, so it is filled here.
NodeIndex RecordReader::node_with_label(const NodeName& name) {
  const std::vector<std::string>& labels = builder_.loaded.labels;
  for (NodeIndex v = labelled_.empty() ? 0 : kNoNode; v < labels.size(); ++v) {
    if (labels[v].empty()) continue;
    const NodeIndex place = labels_.find_or_add(labels[v]);
    labelled_.resize(labels_.size(), v);
    if (labelled_[place] != v) labelled_[place] = kNoNode;
  }
  const NodeIndex place = labels_.find(text_of_name(name));
  return place == kNoNode ? kNoNode : labelled_[place];
}

NodeIndex RecordReader::declare(const NodeName& name) {
  const NodeIndex v = std::visit([&](const auto& own) { return ids_.find_or_add(own); }, name);
  builder_.set_node_count(ids_.size());
  return v;
}

void RecordReader::add_node(const Value& record) {
  builder_.line = record.line;
  const Value* id = record.kind == Kind::record ? find(record, {"id"}) : &record;
  has_ids_ |= id != nullptr;
  if (id == nullptr && dialect_ == Dialect::gml) return without_id_.push_back(record);
  // As in networkx and D3, a node without an id is known by its place in the list.
  add_named_node(id != nullptr ? name_in(*id) : NodeName(std::int64_t{ids_.size()}), record, id);
}

// In GML, a node without edges may have no id. These come last, so that they take no other's id.
void RecordReader::add_nodes_without_id() {
  for (const Value& record : without_id_) {
    builder_.line = record.line;
    const Value* label = find(record, {"label", "name"});
    const bool is_free = label != nullptr && node_with_id(std::string(label->text)) == kNoNode;
    const std::string name =
        is_free ? std::string(label->text) : fmt::format("unnamed {}", ids_.size() + 1);
    add_named_node(has_ids_ ? NodeName(name) : std::int64_t{ids_.size()}, record);
  }
  if (has_ids_ && !without_id_.empty())
    builder_.note(fmt::format("put {} without an id last", counted(without_id_.size(), "node")));
}

void RecordReader::add_named_node(const NodeName& name, const Value& record, const Value* id) {
  const NodeIndex v = ids_.size();
  if (declare(name) != v)
    builder_.refuse("duplicate node id " + shown(text_of_name(name)), "give each node its own id");
  if (record.kind != Kind::record || record.items.size() == (id != nullptr ? 1 : 0)) return;
  const Value* label = find(record, {"label", "name"});
  if (label != nullptr && label->is_scalar()) builder_.set_label(v, label->text);
  if (const Value* weight = find(record, {"weight"})) {
    const std::string_view text = weight->is_scalar() ? trimmed(weight->text) : "[...]";
    if (!text.empty()) builder_.set_node_weight(v, text);
  }
  if (const Value* bound = find(record, {"max_children"}))
    builder_.set_bound(v, trimmed(bound->text));
  const Value* mark = find(record, {"terminal"});
  if (mark != nullptr && is_one_of(mark->text, {"true", "1", "yes"}))
    builder_.loaded.instance.terminals.push_back(v);
  read_position(v, record);
  for (const Value& item : record.items) {
    if (&item != id && item.kind != Kind::null) read_value(builder_.node_column(item.key), v, item);
  }
}

void RecordReader::read_position(NodeIndex v, const Value& record) {
  const auto place_at = [&](std::vector<std::string_view> parts) {
    if (parts.size() > 3) return false;
    parts.resize(3);
    const auto x = parse_real(trimmed(parts[0]));
    const auto y = parse_real(trimmed(parts[1]));
    if (x && y) builder_.positions.push_back({v, {*x, *y}, parse_real(trimmed(parts[2]))});
    return x && y;
  };
  const auto place_by = [&](const Value& owner, Keys x, Keys y, Keys z) {
    const auto text_under = [&](Keys keys) {
      const Value* value = find(owner, keys);
      return value != nullptr ? value->text : "";
    };
    return find(owner, x) != nullptr && place_at({text_under(x), text_under(y), text_under(z)});
  };
  if (place_by(record, {"longitude", "lon", "lng"}, {"latitude", "lat"}, {}) ||
      place_by(record, {"x"}, {"y"}, {"z"}))
    return;
  std::vector<std::string_view> parts;  // GML writes a list as a repeated key.
  for (const Value& item : record.items) {
    if (item.key == "graphics" && place_by(item, {"x"}, {"y"}, {"z"})) return;
    if (item.key != "pos") continue;
    if (item.is_scalar()) parts.push_back(item.text);
    for (const Value& part : item.items) parts.push_back(part.text);
  }
  if (!parts.empty()) place_at(parts.size() == 1 ? list_items(parts[0]).value_or(parts) : parts);
}

NodeIndex RecordReader::demanded_node(const Value& value, std::string_view role) {
  const NodeName name = name_in(value);
  const std::string text = shown(text_of_name(name));
  const NodeIndex by_id = node_with_id(name);
  const NodeIndex by_label = node_with_label(name);
  if (by_id == kNoNode && by_label == kNoNode)
    builder_.refuse(fmt::format("unknown {} {}", role, text), "give the id of a node");
  if (by_id == kNoNode || by_label == kNoNode || by_id == by_label)
    return std::min(by_id, by_label);
  if (builder_.options().is("node_names", "label")) return by_label;
  if (dialect_ != Dialect::gml || builder_.options().has("node_names")) return by_id;
  builder_.refuse(fmt::format("the {} {} is one node's id and another's label", role, text),
                  "choose with --node-names id or --node-names label");
}

std::vector<NodeIndex> RecordReader::demanded_nodes(const Value& list, std::string_view role) {
  if (list.kind != Kind::list || list.items.empty())
    builder_.refuse_at(list.line, fmt::format("a {} must be a list of nodes", role),
                       "write it as [1, 2]");
  std::vector<NodeIndex> nodes;
  nodes.reserve(list.items.size());
  for (const Value& item : list.items) nodes.push_back(demanded_node(item, "terminal"));
  return nodes;
}

// JSON has lists. GML repeats the key, and GraphML needs JSON within a string.
std::vector<Value> RecordReader::list_under(const Value& graph, std::string_view key) {
  if (dialect_ == Dialect::json && find(graph, {key}) == nullptr) return {};
  std::vector<Value> list;
  for (const Value& item : graph.items) {
    if (!same_word(item.key, key) || item.kind == Kind::null || item.text == kListStart) continue;
    builder_.line = item.line;
    const Value value =
        item.text.starts_with('[') ? parse_embedded_json(item.text, builder_) : item;
    if (value.kind != Kind::list && dialect_ != Dialect::gml)
      builder_.refuse(fmt::format("{} must be a list", key), "put it in square brackets");
    if (value.kind != Kind::list) list.push_back(value);
    if (value.kind == Kind::list) list.insert(list.end(), value.items.begin(), value.items.end());
  }
  return list;
}

void RecordReader::finish(const Value& graph) {
  add_nodes_without_id();
  find_ends();
  Instance& instance = builder_.loaded.instance;
  for (const Value& terminal : list_under(graph, "terminals"))
    instance.terminals.push_back(demanded_node(terminal, "terminal"));
  for (const Value& pair : list_under(graph, "pairs")) {
    const std::vector<NodeIndex> ends = demanded_nodes(pair, "pair");
    if (ends.size() != 2) builder_.refuse("a pair must have two nodes", "write it as [1, 2]");
    instance.pairs.push_back({ends[0], ends[1]});
  }
  for (const Value& group : list_under(graph, "groups"))
    instance.groups.push_back(demanded_nodes(group, "group"));
  const Value* root = find(graph, {"root"});
  if (root != nullptr && (root->kind != Kind::list || !root->items.empty()))
    instance.root = demanded_node(*root, "root");
  instance.names = std::move(ids_.names);
  if (has_list_names_) builder_.note("node names that are lists became text, such as '[0,1]'");
  if (names_are_labels_ || builder_.options().is("node_names", "label"))
    builder_.name_nodes_by_label();
}

}  // namespace congest::detail::formats
