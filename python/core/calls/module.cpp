// The module congest._core. The package's Python files provide the public interface.

#include "python/core/calls/module.hpp"
#include <congest/experiments/records/record.hpp>
#include "python/core/calls/entries.hpp"
#include "python/core/calls/graphs.hpp"
#include "python/core/calls/options.hpp"
#include "python/core/nodes/simulator.hpp"

PYBIND11_MODULE(_core, module) {
  using namespace congest::python;
  py::register_local_exception_translator([](std::exception_ptr error) {
    try {
      std::rethrow_exception(std::move(error));
    } catch (...) {
      raise_in_python();
    }
  });
  module.attr("version") = text_of(congest::detail::program_version());
  using congest::detail::ErrorKind;
  py::list kinds;
  for (int kind = 0; kind <= static_cast<int>(ErrorKind::other_limit); ++kind) {
    kinds.append(text_of(congest::detail::error_kind_name(static_cast<ErrorKind>(kind))));
  }
  module.attr("error_kinds") = kinds;
  define_nodes(module);
  define_given_graphs(module);
  define_sweeps(module);
  define_calls(module);
  module.def("options", list_options);
  module.def("option_text", option_text);
  module.def("generator_setting", generator_setting);
  module.def("check_entry", [](py::handle entry) {
    congest::Catalog catalog;
    add_entry(catalog, entry);
  });
}
