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

py::dict attribute_data(const Attributes& attributes) {
  py::dict all;
  for (const auto& [name, values] : attributes) {
    if (values.empty()) continue;
    all[text_of(name)] = list_of(values, [](const AttributeValue& value) -> py::object {
      if (const auto* number = std::get_if<double>(&value)) return number_object(*number);
      if (const auto* text = std::get_if<std::string>(&value)) return text_of(*text);
      const auto* numbers = std::get_if<std::vector<double>>(&value);
      return numbers != nullptr ? py::object(list_of(*numbers, number_object)) : py::none();
    });
  }
  return all;
}

}  // namespace

py::object name_object(const Instance& instance, NodeIndex v) {
  const NodeName name = instance.name(v);
  const auto* number = std::get_if<std::int64_t>(&name);
  return number != nullptr ? py::object(py::int_(*number)) : text_of(instance.label(v));
}

py::object weight_object(const Instance& instance, Weight weight) {
  if (instance.weight_scale == 1) return py::int_(weight);
  return py::float_(static_cast<double>(weight) / static_cast<double>(instance.weight_scale));
}

py::dict instance_data(const Instance& instance) {
  const auto in_units = [&](Weight weight) { return weight_object(instance, weight); };
  py::list names;
  for (NodeIndex v = 0; v < instance.graph.node_count(); ++v)
    names.append(name_object(instance, v));
  py::dict data;
  data["names"] = names;
  data["directed"] = instance.graph.directed();
  data["edges"] = list_of(instance.graph.edges(), [&](const Edge& edge) {
    return py::make_tuple(edge.from, edge.to, in_units(edge.weight));
  });
  data["weight_scale"] = instance.weight_scale;
  data["terminals"] = instance.terminals;
  data["root"] = instance.root;
  data["pairs"] =
      list_of(instance.pairs, [](Pair pair) { return py::make_tuple(pair.source, pair.target); });
  data["groups"] = instance.groups;
  data["weight"] = list_of(instance.node_weights, in_units);
  data["max_children"] = list_of(instance.child_bounds, [](std::uint32_t bound) {
    return bound == kAnyChildren ? py::none() : py::cast(bound);
  });
  data["pos"] = list_of(instance.coordinates, [](Point at) { return py::make_tuple(at.x, at.y); });
  data["node_attributes"] = attribute_data(instance.node_attributes);
  data["edge_attributes"] = attribute_data(instance.edge_attributes);
  return data;
}

}  // namespace congest::python
