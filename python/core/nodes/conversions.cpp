// Converts ports, numbers and parameters between Python and the engine.

#include <fmt/format.h>

#include <cmath>

#include "python/core/nodes/agent.hpp"
#include "python/core/nodes/simulator.hpp"

namespace congest::python {

Word whole_from(py::handle number, const char* what, Word most) {
  const bool is_int = PyIndex_Check(number.ptr()) != 0;
  if (is_int) [[likely]] {
    const Word value = PyLong_AsUnsignedLongLong(owned(PyNumber_Index(number.ptr())).ptr());
    if (value <= most && (value != ~Word{0} || PyErr_Occurred() == nullptr)) return value;
    PyErr_Clear();
  }
  const std::string text =
      fmt::format("{} must be an int from 0 to {}, and not {}", what, most, short_repr(number));
  if (is_int) throw py::value_error(text);
  throw py::type_error(text);
}

Port port_from(py::handle port) {
  if (port.is_none()) return kNoPort;
  if (PyBool_Check(port.ptr()) != 0) throw py::type_error("a port is a number, not True or False");
  return static_cast<Port>(whole_from(port, "a port", port_index(kNoPort) - 1));
}

Port own_port_from(const Node& node, py::handle port) {
  const Port own = port_from(port);
  if (own != kNoPort && port_index(own) >= node.degree()) detail::violation::no_such_port(own);
  return own;
}

PortSet ports_from(const Node& node, py::handle ports) {
  PortSet set;
  if (!py::isinstance<py::iterable>(ports)) {
    set.insert(own_port_from(node, ports));
    return set;
  }
  for (const py::handle port : ports) set.insert(own_port_from(node, port));
  return set;
}

py::object port_object(Port port) {
  return port == kNoPort ? py::none() : integer_of(port_index(port));
}

py::object object_of(const PortSet& ports) {
  py::set all;
  for (const Port port : ports) all.add(port_index(port));
  return all;
}

py::object number_object(double number) {
  const bool whole = number == std::floor(number) && std::abs(number) < 0x1p63;
  return owned(whole ? PyLong_FromDouble(number) : PyFloat_FromDouble(number));
}

py::dict parameters_object(const Parameters& parameters) {
  py::dict all;
  for (const auto& [name, value] : parameters.values()) {
    const auto* parsed = std::get_if<ParsedText>(&value);
    all[py::str(name)] = parsed != nullptr ? py::cast(parsed->text) : py::cast(value);
  }
  return all;
}

}  // namespace congest::python
