// A graph in memory becomes the records of a node-link file. One run hands them straight to the
// reader of such files, and a sweep stores them as JSON first, so both see the same instance.

#include <fmt/compile.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <deque>

#include <congest/support/words.hpp>
#include <congest/topologies/formats/records/record_reader.hpp>
#include <congest/topologies/formats/tables/column_names.hpp>
#include <congest/topologies/formats/writers/writers.hpp>
#include "python/core/calls/graphs.hpp"

namespace congest::python {
namespace {

using RecordValue = detail::formats::Value;

// The records of a _graphs.Given. Each record is valid until the next call.
class GivenRecords {
 public:
  // Lists and objects can be large, so only those under a `wanted` key are converted.
  GivenRecords(py::handle given, const std::set<std::string>& wanted)
      : given_(given),
        wanted_(wanted),
        names_(given.attr("names")),
        node_data_(given.attr("node_data")),
        tails_(given.attr("tails")),
        heads_(given.attr("heads")),
        edge_data_(given.attr("edge_data")),
        columns_(given.attr("edge_columns")),
        plain_value_(py::module_::import("congest._graphs").attr("plain_value")),
        keeps_marks_(given.attr("keeps_marked_terminals").cast<bool>()) {}

  [[nodiscard]] bool is_directed() const { return given_.attr("directed").cast<bool>(); }
  [[nodiscard]] std::size_t node_count() const { return names_.size(); }
  [[nodiscard]] std::size_t edge_count() const { return tails_.size(); }
  [[nodiscard]] NodeIndex tail(std::size_t e) const { return item(tails_, e).cast<NodeIndex>(); }
  [[nodiscard]] NodeIndex head(std::size_t e) const { return item(heads_, e).cast<NodeIndex>(); }
  RecordValue name(std::size_t v) { return value_of("id", item(names_, v)); }

  const RecordValue& node(std::size_t v) {
    start_record();
    if (!node_data_.empty()) add_items(item(node_data_, v), false);
    if (!keeps_marks_)
      std::erase_if(record_.items,
                    [](auto& own) { return detail::same_word(own.key, "terminal"); });
    return record_;
  }

  const RecordValue& edge(std::size_t e) {
    start_record();
    for (const auto [key, column] : columns_) add_item(key, item(column, e));
    if (!edge_data_.empty()) add_items(item(edge_data_, e), !columns_.empty());
    return record_;
  }

  const RecordValue& demands() {
    start_record();
    for (const char* key : {"terminals", "pairs", "groups", "root"}) {
      record_.items.push_back(named(given_.attr(key)));
      record_.items.back().key = key;
    }
    return record_;
  }

 private:
  static py::handle item(py::handle list, std::size_t place) {
    PyObject* const found = PyList_GetItem(list.ptr(), static_cast<Py_ssize_t>(place));
    if (found == nullptr) throw py::error_already_set();
    return found;
  }

  // Returns nothing for text with half of a surrogate pair.
  static std::optional<std::string_view> utf8_in(py::handle text) {
    Py_ssize_t size = 0;
    if (const char* bytes = PyUnicode_AsUTF8AndSize(text.ptr(), &size))
      return std::string_view(bytes, size);
    PyErr_Clear();
    return std::nullopt;
  }

  void start_record() {
    record_.items.clear();
    held_.clear();
    numbers_used_ = 0;
  }

  // `nodes` is a node's index, a list of indices or of such lists, or None.
  RecordValue named(py::handle nodes) {
    if (nodes.is_none()) return {};
    if (PyLong_Check(nodes.ptr())) return name(nodes.cast<std::size_t>());
    RecordValue list{RecordValue::Kind::list};
    for (const py::handle part : nodes) list.items.push_back(named(part));
    return list;
  }

  void add_items(py::handle mapping, bool yields_to_columns) {
    const auto items = PyDict_Check(mapping.ptr())
                           ? py::reinterpret_borrow<py::dict>(mapping)
                           : py::dict(py::reinterpret_borrow<py::object>(mapping));
    held_.push_back(items);
    for (const auto [key, value] : items) {
      if (!yields_to_columns || !columns_.contains(key)) add_item(key, value);
    }
  }

  void add_item(py::handle key, py::handle value) {
    if (const auto text = PyUnicode_Check(key.ptr()) ? utf8_in(key) : std::nullopt) {
      record_.items.push_back(value_of(*text, value));
    }
  }

  template <class Number>
  std::string_view printed(Number number) {
    if (numbers_used_ == numbers_.size()) numbers_.emplace_back();
    char* const start = numbers_[numbers_used_++].data();
    return {start, fmt::format_to(start, FMT_COMPILE("{}"), number)};
  }

  RecordValue value_of(std::string_view key, py::handle value, bool is_plain = false) {
    PyObject* const object = value.ptr();
    if (value.is_none()) return {.key = key};
    if (PyBool_Check(object))
      return {RecordValue::Kind::text, 0, key, object == Py_True ? "true" : "false"};
    if (PyFloat_Check(object)) {
      const double number = PyFloat_AS_DOUBLE(object);
      return {std::isfinite(number) ? RecordValue::Kind::number : RecordValue::Kind::text, 0, key,
              printed(number)};
    }
    if (PyLong_Check(object)) {
      int overflow = 0;
      const auto number = PyLong_AsLongLongAndOverflow(object, &overflow);
      return {RecordValue::Kind::number, 0, key,
              overflow == 0 ? printed(number)
                            : utf8_in(held_.emplace_back(py::str(value))).value_or("")};
    }
    if (PyUnicode_Check(object)) {
      if (const auto text = utf8_in(value)) return {RecordValue::Kind::text, 0, key, *text};
    } else if (is_plain) {
      RecordValue list{.kind = RecordValue::Kind::list, .key = key};
      for (const py::handle part : value) list.items.push_back(value_of({}, part, true));
      return list;
    } else if ((PyNumber_Check(object) == 0 || PySequence_Check(object) != 0) && key != "pos" &&
               !wanted_.contains(std::string(key)) && !wanted_.contains(detail::kAllAttributes)) {
      return {RecordValue::Kind::text, 0, key, "[...]"};
    }
    return value_of(key, held_.emplace_back(plain_value_(value)), true);
  }

  py::handle given_;
  const std::set<std::string>& wanted_;
  py::list names_, node_data_, tails_, heads_, edge_data_;
  py::dict columns_;
  py::object plain_value_;
  bool keeps_marks_;

  RecordValue record_{RecordValue::Kind::record};
  // These hold the record's text.
  std::vector<py::object> held_;
  std::deque<std::array<char, 32>> numbers_;
  std::size_t numbers_used_ = 0;
};

void append_json(std::string& out, const RecordValue& value) {
  if (value.kind == RecordValue::Kind::text)
    return detail::formats::append_json_string(out, value.text);
  if (value.kind == RecordValue::Kind::null || value.kind == RecordValue::Kind::number) {
    out += value.kind == RecordValue::Kind::null ? "null" : value.text;
    return;
  }
  const bool is_record = value.kind == RecordValue::Kind::record;
  out += is_record ? '{' : '[';
  for (const RecordValue& item : value.items) {
    if (&item != value.items.data()) out += ',';
    if (is_record) {
      detail::formats::append_json_string(out, item.key);
      out += ':';
    }
    append_json(out, item);
  }
  out += is_record ? '}' : ']';
}

// Attributes follow the element's `own` items. They are nested if one has a reserved name.
void append_element(std::string& out, const RecordValue& attributes, std::vector<RecordValue> own) {
  if (std::ranges::any_of(attributes.items, [](const RecordValue& item) {
        return detail::is_one_of(item.key, {"id", "source", "target", "undirected"});
      })) {
    own.push_back(attributes);
    own.back().key = "attributes";
  } else {
    own.insert(own.end(), attributes.items.begin(), attributes.items.end());
  }
  out += out.ends_with('[') ? "\n" : ",\n";
  append_json(out, {.kind = RecordValue::Kind::record, .items = std::move(own)});
}

std::string node_link_text(py::handle given) {
  const std::set<std::string> all = {detail::kAllAttributes};
  GivenRecords records(given, all);
  std::string out = fmt::format(R"({{"directed": {}, "graph": )", records.is_directed());
  append_json(out, records.demands());
  out += ",\n\"nodes\": [";
  for (std::size_t v = 0; v < records.node_count(); ++v) {
    const RecordValue& attributes = records.node(v);
    append_element(out, attributes, {records.name(v)});
  }
  out += "],\n\"links\": [";
  for (std::size_t e = 0; e < records.edge_count(); ++e) {
    const RecordValue& attributes = records.edge(e);
    std::vector<RecordValue> ends = {records.name(records.tail(e)), records.name(records.head(e))};
    ends[0].key = "source";
    ends[1].key = "target";
    append_element(out, attributes, std::move(ends));
  }
  return out + "]}\n";
}

using Headings = std::vector<std::string_view>;

// The columns of a DataFrame's sources and targets, and its arc_marks().
py::tuple read_header(const Headings& header, const Headings& chosen) {
  const auto ends = detail::formats::choose_end_columns(header, chosen, header.size());
  return py::make_tuple(ends.source, ends.target, detail::formats::arc_marks(header));
}

}  // namespace

detail::Source source_from(py::handle given, const Parameters& options,
                           const std::set<std::string>& attributes, detail::Notes& notes) {
  Parameters reading = options;
  if (!given.attr("weight").is_none())
    reading.set("weight", given.attr("weight").cast<std::string>());
  detail::formats::GraphBuilder builder("", {}, reading, notes, attributes);
  detail::formats::RecordReader reader(builder);
  GivenRecords records(given, attributes);
  if (records.is_directed()) builder.direction = Direction::directed;
  for (std::size_t v = 0; v < records.node_count(); ++v) {
    const RecordValue& record = records.node(v);
    reader.add_named_node(reader.name_in(records.name(v)), record);
  }
  builder.reserve_edges(records.edge_count());
  for (std::size_t e = 0; e < records.edge_count(); ++e) {
    reader.add_edge_between(records.tail(e), records.head(e), records.edge(e));
  }
  reader.finish(records.demands());
  return {.file = given.attr("name").cast<std::string>(),
          .given = std::make_shared<const detail::Loaded>(builder.finish())};
}

void define_given_graphs(py::module_& module) {
  module.def("node_link_text", node_link_text);
  module.def("read_header", read_header);
}

}  // namespace congest::python
