#include "python/core/calls/options.hpp"

#include <fmt/format.h>

#include <array>

#include <congest/experiments/commands/command.hpp>
#include <congest/support/error.hpp>
#include <congest/support/suggest.hpp>
#include <congest/support/words.hpp>

namespace congest::python {
namespace {

using detail::experiments::OptionList;

ParameterValue scalar_from(py::handle value) {
  if (PyBool_Check(value.ptr())) return value.cast<bool>();
  if (PyFloat_Check(value.ptr())) return value.cast<double>();
  if (!PyLong_Check(value.ptr())) return value.cast<std::string>();
  int overflow = 0;
  const std::int64_t whole = PyLong_AsLongLongAndOverflow(value.ptr(), &overflow);
  return overflow == 0 ? ParameterValue(whole) : std::string(py::str(value));
}

std::vector<ParameterValue> scalars_from(py::handle list) {
  std::vector<ParameterValue> items;
  for (const py::handle item : list) items.push_back(scalar_from(item));
  return items;
}

// A scalar, or a list of scalars, of _options.Assignment or of _options.Fault.
detail::GivenValue given_value(py::handle value) {
  if (!PyList_Check(value.ptr())) return scalar_from(value);
  std::vector<detail::GivenAssignment> assignments;
  std::vector<detail::GivenFault> faults;
  for (const py::handle item : value) {
    if (!PyTuple_Check(item.ptr())) return scalars_from(value);
    if (py::hasattr(item, "key")) {
      assignments.push_back(
          {item.attr("key").cast<std::string>(), scalars_from(item.attr("value"))});
    } else {
      faults.push_back({scalars_from(item.attr("nodes")), scalars_from(item.attr("rounds"))});
    }
  }
  return faults.empty() ? detail::GivenValue(assignments) : detail::GivenValue(faults);
}

// These keywords always keep congest's meaning, as the manual says. Any other keyword goes to the
// algorithm if it has a parameter of that name.
bool is_reserved(std::string_view name) {
  static const std::vector<std::string> names = detail::split_list(
      "seed threads time_limit trace oracle optimum exact_diameters format weight ends directed "
      "decimal node_names largest_component terminals terminal_nodes pairs pair_nodes root "
      "node_inputs edge_inputs round view hide size font font_size",
      ' ');
  return std::ranges::count(names, name) > 0;
}

py::dict declarations_of(const OptionList& options) {
  constexpr std::array kKinds{"flag", "integer", "real", "text"};
  constexpr std::array kShapes{"single", "range", "list", "nodes", "path"};
  py::dict declarations;
  for (const ParameterSpec& option : options) {
    declarations[text_of(option.name)] =
        py::dict(py::arg("kind") = kKinds.at(static_cast<std::size_t>(option.kind)),
                 py::arg("shape") = kShapes.at(static_cast<std::size_t>(option.shape)),
                 py::arg("choices") = option.choices);
  }
  return declarations;
}

}  // namespace

detail::GivenOptions given_options(py::handle options) {
  detail::GivenOptions given;
  for (const auto [name, value] : py::reinterpret_borrow<py::dict>(options)) {
    given.emplace(py::str(name), given_value(value));
  }
  return given;
}

std::string option_text(py::handle faults) { return to_text(given_value(faults).items.at(0)); }

RunRequest run_request(py::handle request, const Algorithm& algorithm, const OptionList& declared) {
  RunRequest asked{.parameters = given_options(request.attr("parameters")),
                   .oracle_parameters = given_options(request.attr("oracle_parameters"))};
  const OptionList parameters = detail::experiments::parameters_of(algorithm);
  for (auto& [name, value] : given_options(request.attr("keywords"))) {
    const bool is_option = detail::find_spec(declared, name) != nullptr;
    const bool is_parameter = detail::find_spec(parameters, name) != nullptr;
    if (!is_option && !is_parameter) {
      throw InputError(fmt::format("unknown parameter or option '{}'", name),
                       detail::suggest_among(name, detail::joined({parameters, declared})));
    }
    const bool means_option =
        is_option && (!is_parameter || is_reserved(name) || asked.parameters.contains(name));
    (means_option ? asked.options : asked.parameters).add(name, std::move(value));
  }
  return asked;
}

py::dict list_options() {
  py::dict lists;
  for (const auto& command : detail::experiments::all_commands()) {
    lists[text_of(command.name)] = declarations_of(command.options);
  }
  lists["reading"] =
      declarations_of(detail::joined({detail::syntax_options(), detail::weight_options()}));
  lists["model"] = declarations_of(model_parameters());
  for (const detail::Generator& generator : detail::generators()) {
    lists[text_of(generator.name + ":")] = declarations_of(generator.parameters);
  }
  return lists;
}

}  // namespace congest::python
