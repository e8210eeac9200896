#include "python/core/calls/entries.hpp"

#include <algorithm>

#include <congest/support/error.hpp>
#include <congest/topologies/loading/own_generator.hpp>
#include "python/core/calls/graphs.hpp"
#include "python/core/calls/options.hpp"
#include "python/core/nodes/simulator.hpp"

namespace congest::python {
namespace {

std::string text_in(py::handle owner, const char* name) { return py::str(owner.attr(name)); }

std::vector<std::string> texts_in(py::handle owner, const char* name) {
  std::vector<std::string> texts;
  for (const py::handle item : owner.attr(name)) texts.push_back(py::str(item));
  return texts;
}

py::tuple arguments_for(py::handle entry, const Instance& instance, const Answer& answer,
                        const Parameters& parameters = {}) {
  const py::list nodes = labelled_nodes(instance, entry.attr("labels"));
  return py::make_tuple(instance_object(instance, nodes, parameters),
                        answer_object(answer, instance, nodes));
}
py::tuple arguments_for(py::handle /*entry*/, const Parameters& parameters) {
  return py::make_tuple(parameters_object(parameters));
}
py::tuple arguments_for(py::handle /*entry*/, std::size_t count) { return py::make_tuple(count); }

// Unless the user's function `declared` is None, makes `callback` call the entry's `method`. Errors
// call that function `place`.
template <class Value, class... Arguments>
void set_callback(std::function<Value(Arguments...)>& callback, const py::object& declared,
                  py::handle entry, const char* method, const char* place = "the verifier") {
  if (declared.is_none()) return;
  callback = [entry, method, place](Arguments... arguments) {
    return calling(place, [&] {
      return entry.attr(method)(*arguments_for(entry, arguments...)).template cast<Value>();
    });
  };
}

std::vector<ParameterSpec> parameters_in(py::handle owner) {
  using enum ParameterKind;
  std::vector<ParameterSpec> specs;
  for (const auto [name, given] : py::dict(owner.attr("parameter_specs"))) {
    ParameterSpec spec{.name = py::str(name),
                       .kind = choice_of<ParameterKind>(
                           "kind of parameter", text_in(given, "_kind_name"),
                           {{"bool", flag}, {"int", integer}, {"float", real}, {"str", text}}),
                       .fallback = text_in(given, "_default_text"),
                       .help = text_in(given, "help"),
                       .minimum = given.attr("minimum").cast<double>(),
                       .maximum = given.attr("maximum").cast<double>(),
                       .choices = texts_in(given, "choices")};
    if (!spec.fallback.empty()) static_cast<void>(spec.parse(spec.fallback));
    specs.push_back(std::move(spec));
  }
  return specs;
}

ProblemSpec::Legend legend_in(const py::dict& words) {
  using Legend = ProblemSpec::Legend;
  Legend legend;
  for (const auto [key, value] : words) {
    const auto word = choice_of<std::string Legend::*>("key of a legend", py::str(key),
                                                       {{"group", &Legend::group},
                                                        {"group_names", nullptr},
                                                        {"link", &Legend::link},
                                                        {"solution", &Legend::solution},
                                                        {"value", &Legend::value},
                                                        {"table", &Legend::table}});
    if (word != nullptr) {
      legend.*word = py::str(value);
      continue;
    }
    for (const auto [group, text] : py::dict(words[key]))
      legend.group_names[group.cast<Word>()] = py::str(text);
  }
  return legend;
}

ProblemSpec own_problem(py::handle entry, py::handle problem) {
  ProblemSpec spec{.name = text_in(problem, "name"),
                   .accepts_disconnected = is_true(problem.attr("accepts_disconnected")),
                   .needs_terminals = is_true(problem.attr("needs_terminals")),
                   .parameters = parameters_in(problem),
                   .legend = legend_in(problem.attr("legend")),
                   .has_ratio = is_true(problem.attr("has_ratio"))};
  spec.directed = is_true(problem.attr("directed"));
  spec.uses_weights = is_true(problem.attr("uses_weights"));
  spec.oracles = texts_in(problem, "oracle_names");
  set_callback(spec.verify, problem.attr("verify"), entry, "verify_problem");
  set_callback(spec.headline, problem.attr("headline"), entry, "headline");
  set_callback(spec.cost, problem.attr("cost"), entry, "cost");
  if (!problem.attr("optimum").is_none()) {
    spec.optimum = [entry](const Instance& instance, const Parameters& given) {
      return calling("the optimum function", [&] {
        const py::list nodes = labelled_nodes(instance, entry.attr("labels"));
        const py::tuple ends = entry.attr("optimum")(instance_object(instance, nodes, given));
        return OptimumBounds{ends[0].cast<double>(), ends[1].cast<double>()};
      });
    };
  }
  return spec;
}

AnyProblem problem_in(py::handle entry) {
  const py::object problem = entry.attr("protocol").attr("problem");
  if (problem.is_none()) return Problem::custom;
  if (!py::isinstance<py::str>(problem)) return own_problem(entry, problem);
  std::string name = py::str(problem);
  std::ranges::replace(name, '-', '_');
  std::vector<std::pair<std::string, Problem>> choices;
  for (const auto& bundled : detail::bundled_problems()) {
    choices.emplace_back(bundled.name, bundled.problem);
  }
  return choice_of<Problem>("problem", name, choices);
}

ProtocolInputs inputs_in(const std::vector<std::string>& names) {
  ProtocolInputs inputs;
  for (const std::string& name : names) {
    if (name.starts_with("node.") || name.starts_with("edge.")) {
      (name[0] == 'n' ? inputs.node : inputs.edge).push_back(name.substr(5));
      continue;
    }
    inputs.*choice_of<bool ProtocolInputs::*>("input", name,
                                              {{"node_weight", &ProtocolInputs::node_weight},
                                               {"directions", &ProtocolInputs::directions},
                                               {"max_degree", &ProtocolInputs::max_degree},
                                               {"neighbour_ids", &ProtocolInputs::neighbour_ids},
                                               {"node.NAME", nullptr},
                                               {"edge.NAME", nullptr}}) = true;
  }
  return inputs;
}

ProtocolNeeds needs_in(py::handle names) {
  ProtocolNeeds needs;
  for (const py::handle name : names) {
    needs.*choice_of<bool ProtocolNeeds::*>("need", py::str(name),
                                            {{"ids", &ProtocolNeeds::ids},
                                             {"dense_ids", &ProtocolNeeds::dense_ids},
                                             {"n_bound", &ProtocolNeeds::n_bound},
                                             {"exact_n", &ProtocolNeeds::exact_n}}) = true;
  }
  return needs;
}

// For a _submissions.Submission.
void import_when_run(Algorithm& algorithm, py::handle entry) {
  algorithm.import_source = [entry] {
    const py::gil_scoped_acquire interpreter;
    const std::string failure = py::str(entry.attr("import_source")());
    if (!failure.empty()) throw RunError(failure);
  };
  algorithm.simulate = [import_source = algorithm.import_source, simulate = algorithm.simulate](
                           const Instance& instance, const SimulationOptions& options) {
    import_source();
    return simulate(instance, options);
  };
}

std::optional<Bound> bound_in(py::handle entry, const char* name) {
  const py::object bound = entry.attr("protocol").attr(name);
  if (bound.is_none()) return std::nullopt;
  return Bound{py::str(bound[py::int_(0)]), [entry, name](const Sizes& s) {
                 return calling("the bound", [&] {
                   return entry
                       .attr("bound")(name, s.nodes, s.edges, s.hop_diameter,
                                      s.shortest_path_diameter, s.terminals, s.groups, s.max_degree,
                                      parameters_object(s.parameters), s.pairs)
                       .cast<double>();
                 });
               }};
}

// From a _generators.GeneratorEntry.
std::shared_ptr<detail::OwnGenerator> generator_in(py::handle entry) {
  const auto make = [entry](const detail::OwnGenerator::Arguments& call) {
    return calling("the generator", [&] {
      const py::object given = entry.attr("make")(parameters_object(call.parameters), call.seed);
      return *source_from(given, call.options, call.attributes, call.notes).given;
    });
  };
  auto made =
      std::make_shared<detail::OwnGenerator>(text_in(entry, "name"), parameters_in(entry), make);
  if (is_true(entry.attr("summary"))) made->summary = text_in(entry, "summary");
  made->optional = texts_in(entry, "optional");
  made->reads_weights = true;
  made->source_hash = text_in(entry, "source_hash");
  made->source_file = entry.attr("source_file").cast<std::string>();
  return made;
}

}  // namespace

py::tuple generator_setting(py::handle entry, py::handle parameters, py::handle seed) {
  const auto own = generator_in(entry);
  detail::Source source{.generator = own->name, .own = own};
  source.parameters =
      detail::checked_options(given_options(parameters), own->parameters, "parameter");
  const Parameters options =
      detail::checked_options(given_options(seed), detail::experiments::input_options());
  return py::make_tuple(describe(source), parameters_object(own->resolved(source.parameters)),
                        detail::experiments::input_from(options).seed);
}

void add_entry(Catalog& catalog, py::handle entry) {
  if (py::hasattr(entry, "make")) {
    catalog.add_generator(generator_in(entry));
    return catalog.check();
  }
  const py::object protocol = entry.attr("protocol");
  Algorithm algorithm{.name = text_in(protocol, "name"),
                      .summary = text_in(protocol, "summary"),
                      .paper = text_in(protocol, "paper"),
                      .problem = problem_in(entry),
                      .parameters = parameters_in(protocol),
                      .revision = protocol.attr("revision").cast<int>(),
                      .simulate = simulator_for(entry.attr("function")),
                      .round_bound = bound_in(entry, "round_bound"),
                      .message_bound = bound_in(entry, "message_bound"),
                      .inputs = inputs_in(texts_in(protocol, "inputs")),
                      .model = choice_of<NetworkModel>("model", text_in(protocol, "model"),
                                                       {{"congest", NetworkModel::congest},
                                                        {"broadcast", NetworkModel::broadcast},
                                                        {"clique", NetworkModel::clique},
                                                        {"local", NetworkModel::local}}),
                      .synchrony = synchrony_named(protocol.attr("synchrony")),
                      .least_bandwidth = protocol.attr("least_bandwidth").cast<std::size_t>(),
                      .needs = needs_in(protocol.attr("needs"))};
  algorithm.tags = protocol.attr("tags").cast<std::map<Tag, std::string>>();
  if (py::hasattr(entry, "import_source")) import_when_run(algorithm, entry);
  algorithm.source_hash = text_in(entry, "source_hash");
  algorithm.source_file = entry.attr("source_file").cast<std::string>();
  set_callback(algorithm.guarantee, protocol.attr("guarantee"), entry, "guarantee",
               "the guarantee");
  set_callback(algorithm.guarantee_of_parameters, protocol.attr("guarantee_of_parameters"), entry,
               "guarantee_of_parameters", "the guarantee");
  set_callback(algorithm.verify, protocol.attr("verify"), entry, "verify_protocol");
  catalog.add(std::move(algorithm));
  catalog.check();
}

Catalog catalog_with(const py::list& entries) {
  Catalog catalog = Catalog::bundled();
  for (const py::handle entry : entries) add_entry(catalog, entry);
  return catalog;
}

}  // namespace congest::python
