#include "python/core/calls/graphs.hpp"

#include "python/core/nodes/simulator.hpp"

namespace congest::python {
namespace {

template <class Items, class Convert>
py::list list_of(const Items& items, const Convert& convert) {
  py::list all;
  for (const auto& item : items) all.append(convert(item));
  return all;
}

// Each converted item under the node or edge at the same position, unless it is None.
template <class Items, class Convert>
py::dict by_owner(const py::list& owners, const Items& items, const Convert& convert) {
  py::dict all;
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (const py::object value = convert(items[i]); !value.is_none()) all[owners[i]] = value;
  }
  return all;
}

py::object attribute_object(const AttributeValue& value) {
  if (const auto* number = std::get_if<double>(&value)) return number_object(*number);
  if (const auto* text = std::get_if<std::string>(&value)) return text_of(*text);
  const auto* numbers = std::get_if<std::vector<double>>(&value);
  return numbers != nullptr ? py::object(list_of(*numbers, number_object)) : py::none();
}

py::dict attributes_object(const py::list& owners, const Attributes& attributes) {
  py::dict all;
  for (const auto& [name, values] : attributes) {
    if (!values.empty()) all[text_of(name)] = by_owner(owners, values, attribute_object);
  }
  return all;
}

py::object optional_number(std::optional<double> number) {
  return number ? number_object(*number) : py::none();
}

}  // namespace

py::object weight_object(const Instance& instance, Weight weight) {
  if (instance.weight_scale == 1) return py::int_(weight);
  return py::float_(static_cast<double>(weight) / static_cast<double>(instance.weight_scale));
}

py::list labelled_nodes(const Instance& instance, py::handle labels) {
  const py::object label_of = is_true(labels) ? labels.attr("get") : py::object();
  py::list nodes;
  for (NodeIndex v = 0; v < instance.graph.node_count(); ++v) {
    const NodeName own = instance.name(v);
    const auto* number = std::get_if<std::int64_t>(&own);
    const auto name =
        number != nullptr ? py::object(py::int_(*number)) : text_of(instance.label(v));
    nodes.append(label_of ? label_of(name, name) : name);
  }
  return nodes;
}

py::object instance_object(const Instance& instance, const py::list& nodes,
                           const Parameters& parameters) {
  const auto node = [&](NodeIndex v) -> py::object { return nodes[v]; };
  const auto in_units = [&](Weight weight) { return weight_object(instance, weight); };
  const py::dict of_nodes = attributes_object(nodes, instance.node_attributes);
  const auto add = [&](const char* name, const auto& values, const auto& convert) {
    if (!values.empty()) of_nodes[name] = by_owner(nodes, values, convert);
  };
  add("weight", instance.node_weights, in_units);
  add("max_children", instance.child_bounds,
      [](std::uint32_t bound) { return bound == kAnyChildren ? py::none() : py::cast(bound); });
  add("pos", instance.coordinates, [](Point at) { return py::make_tuple(at.x, at.y); });
  py::list edges;
  py::list ends;  // Only as keys of the attributes.
  for (const auto& [from, to, weight] : instance.graph.edges()) {
    edges.append(py::make_tuple(node(from), node(to), in_units(weight)));
    if (!instance.edge_attributes.empty()) ends.append(py::make_tuple(node(from), node(to)));
  }
  return from_package("_instances", "Instance")(
      nodes, edges, instance.graph.directed(), list_of(instance.terminals, node),
      instance.root ? node(*instance.root) : py::none(),
      list_of(instance.pairs,
              [&](Pair pair) { return py::make_tuple(node(pair.source), node(pair.target)); }),
      list_of(instance.groups, [&](const auto& group) { return list_of(group, node); }), of_nodes,
      attributes_object(ends, instance.edge_attributes), instance.weight_scale,
      parameters_object(parameters));
}

py::object answer_object(const Answer& answer, const Instance& instance, const py::list& nodes) {
  const py::list edges = list_of(answer.edges, [&](EdgeIndex e) {
    const Edge& edge = instance.graph.edges().at(e);
    return py::make_tuple(nodes[edge.from], nodes[edge.to]);
  });
  const py::dict values;
  for (NodeIndex v = 0; v < answer.values.size(); ++v) {
    if (!answer.reals.empty() && answer.reals[v]) {
      values[nodes[v]] = number_object(*answer.reals[v]);
    } else if (answer.values[v]) {
      values[nodes[v]] = *answer.values[v];
    }
  }
  const py::dict tables = by_owner(nodes, answer.tables, [&](const OutputTable& table) {
    py::dict entries;
    for (const auto [other, value] : table) entries[nodes[other]] = number_object(value);
    return entries;
  });
  const py::dict outputs;
  for (const auto& [name, numbers] : answer.outputs != nullptr ? *answer.outputs : NamedOutputs{}) {
    outputs[py::str(name)] = by_owner(nodes, numbers, optional_number);
  }
  return from_package("_instances", "Answer")(
      edges, values, tables,
      by_owner(nodes, answer.ids, [](std::uint32_t id) { return py::int_(id); }), outputs);
}

}  // namespace congest::python
