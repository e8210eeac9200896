// The parts of _core. congest/_core.pyi gives the signatures of their functions.

#pragma once

#include "python/core/nodes/errors.hpp"

namespace congest::python {

// The commands, as functions that return their results and their notes.
void define_calls(py::module_& module);
// Sweeps and their results, and what a process that runs them needs.
void define_sweeps(py::module_& module);

}  // namespace congest::python
