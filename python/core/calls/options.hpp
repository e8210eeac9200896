// Python's keywords as the library's options. congest/_options.py is the other half.

#pragma once

#include <congest/experiments/runs/run_options.hpp>
#include "python/core/nodes/errors.hpp"

namespace congest::python {

// From a dict whose values are bools, ints, floats, bytes, or lists of those.
detail::GivenOptions given_options(py::handle options);

// A list of _options.Fault, as the text that a spec takes.
std::string option_text(py::handle faults);

// From an _options.Request. Each keyword becomes one of the `declared` options or a parameter of
// the algorithm. Throws InputError if it is neither.
RunRequest run_request(py::handle request, const Algorithm& algorithm,
                       const detail::experiments::OptionList& declared);

// The kind, shape and choices of every option. They are listed under each command's name, under
// 'GENERATOR:', under 'model', and under 'reading' for those that apply while a file is read.
py::dict list_options();

}  // namespace congest::python
