// Python protocols, as the rest of the module sees them.

#pragma once

#include <congest/sim/simulation.hpp>
#include <congest/support/suggest.hpp>
#include "python/core/nodes/errors.hpp"

namespace congest::python {

// `function` is an `async def` of one node, and must outlive the runs. The runs use one thread.
Simulator simulator_for(py::handle function);

// Adds the classes Node and Message.
void define_nodes(py::module_& module);

py::dict parameters_object(const Parameters& parameters);

// An int if the number is an integer, and otherwise a float.
py::object number_object(double number);

// The choice with this name. Throws InputError, which calls the name `what`, if there is none.
template <class Choice>
Choice choice_of(const std::string& what, const std::string& name,
                 const std::vector<std::pair<std::string, Choice>>& choices) {
  std::vector<std::string> valid;
  for (const auto& [spelling, choice] : choices) {
    if (name == spelling) return choice;
    valid.emplace_back(spelling);
  }
  throw InputError("unknown " + what + " '" + name + "'", detail::suggest(name, valid));
}

// For a protocol, or for the tasks of together().
Synchrony synchrony_named(py::handle name);

}  // namespace congest::python
