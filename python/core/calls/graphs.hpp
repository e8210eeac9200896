// Graphs between Python and the library. congest/_graphs.py is the other half.

#pragma once

#include <set>
#include <string>

#include <congest/oracles/problems/problem.hpp>
#include <congest/topologies/loading/load.hpp>
#include "python/core/nodes/errors.hpp"

namespace congest::python {

// From a _graphs.Given, under the same rules as a file. It takes the named attributes along.
detail::Source source_from(py::handle given, const Parameters& options,
                           const std::set<std::string>& attributes, detail::Notes& notes);

// Adds the functions that _graphs.py calls.
void define_given_graphs(py::module_& module);

// The weight in the input's units.
py::object weight_object(const Instance& instance, Weight weight);

// The user's label for each node. `labels` holds those that differ from the nodes' names.
py::list labelled_nodes(const Instance& instance, py::handle labels);
// A congest.Instance and a congest.Answer. `nodes` is from labelled_nodes().
py::object instance_object(const Instance& instance, const py::list& nodes,
                           const Parameters& parameters = {});
py::object answer_object(const Answer& answer, const Instance& instance, const py::list& nodes);

}  // namespace congest::python
