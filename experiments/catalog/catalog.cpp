#include <congest/experiments/catalog.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include <congest/experiments/catalog/entries.hpp>
#include <congest/sim/detail/nodes/subroutine.hpp>
#include <congest/support/bundled_names.hpp>
#include <congest/support/options.hpp>
#include <congest/support/suggest.hpp>
#include <congest/topologies/loading/own_generator.hpp>

namespace congest {
namespace {

bool has_parameter(const Algorithm& algorithm, std::string_view name) {
  return std::ranges::count(algorithm.parameters, name, &ParameterSpec::name) != 0;
}

// Whether the protocol has a parameter of its own with this model parameter's name.
bool displaces(const Algorithm& protocol, const ParameterSpec& of_model) {
  const ParameterSpec* own = detail::find_spec(protocol.parameters, of_model.name);
  if (own == nullptr) return false;
  if (own->kind != of_model.kind) return true;
  // An entry that was copied from another holds copies of the model's parameters. Declaring
  // bandwidth, ids or round_limit only changes its default.
  return own->help != of_model.help &&
         !detail::is_one_of(own->name, {"bandwidth", "ids", "round_limit"});
}

// A problem's arcs, node weights and attributes are given to every protocol for it.
void add_problem_inputs(Algorithm& protocol) {
  protocol.needs.ids |= protocol.problem->rules.answers_with_ids;
  protocol.inputs.directions |= protocol.problem->directed;
  protocol.inputs.node_weight |= protocol.problem->rules.paid_nodes != nullptr;
  for (const std::string& name : protocol.problem->rules.node_inputs) {
    if (std::ranges::count(protocol.inputs.node, name) == 0) protocol.inputs.node.push_back(name);
  }
}

void add_model_parameters(Algorithm& protocol) {
  for (ParameterSpec spec : model_parameters()) {
    spec.name = detail::model_parameter_name(protocol, spec.name);
    for (std::string& other : spec.excludes) other = detail::model_parameter_name(protocol, other);
    if (!has_parameter(protocol, spec.name)) protocol.parameters.push_back(std::move(spec));
  }
  const auto declared = [simulate = protocol.simulate,
                         declaration = detail::declaration_of(protocol)](
                            const Instance& instance, SimulationOptions options) {
    // A copied entry keeps its own declaration.
    if (!options.declaration) options.declaration = declaration;
    return simulate(instance, options);
  };
  protocol.simulate = detail::with_task_of(protocol.simulate, declared);
}

// If two parameters have the same name, the later one counts. A copied entry may redeclare one.
void drop_replaced_parameters(std::vector<ParameterSpec>& specs) {
  for (auto spec = specs.begin(); spec != specs.end();) {
    const bool replaced =
        std::ranges::count(spec + 1, specs.end(), spec->name, &ParameterSpec::name) != 0;
    spec = replaced ? specs.erase(spec) : spec + 1;
  }
}

void check_entry_parameter(const Algorithm& algorithm, const ParameterSpec& spec) {
  if (spec.name.empty()) throw InputError("a parameter of this entry has no name", "set its .name");
  if (!spec.fallback.empty()) static_cast<void>(spec.parse(spec.fallback));
  if (algorithm.is_protocol()) return;
  if ((spec.name == "time_limit" && spec.kind != ParameterKind::real) ||
      (spec.name == "memory_limit" &&
       (spec.kind != ParameterKind::text || spec.fallback.empty()))) {
    throw InputError(
        fmt::format("the parameter {} is reserved for a limit that every solver has", spec.name),
        "give your parameter another name");
  }
}

void check_entry(const Algorithm& algorithm) {
  if (algorithm.name.empty()) throw InputError("the entry has no name", "set .name");
  if (algorithm.name.starts_with(detail::kBundledPrefix)) {
    throw InputError(fmt::format("names that start with '{}' are for the bundled entries",
                                 detail::kBundledPrefix),
                     "give the entry another name");
  }
  if (algorithm.is_protocol() == static_cast<bool>(algorithm.solve)) {
    throw InputError("the entry must be either a protocol or a solver",
                     "set one of .simulate and .solve");
  }
  if (algorithm.problem->name.empty())
    throw InputError("the entry's problem has no name", "set its .name");
  for (const auto* bound : {&algorithm.round_bound, &algorithm.message_bound}) {
    if (!*bound || (*bound)->value) continue;
    throw InputError(fmt::format("the bound '{}' has no function", (*bound)->formula),
                     "give the formula and a function of Sizes");
  }
  for (const ParameterSpec& spec : algorithm.parameters) check_entry_parameter(algorithm, spec);
}

}  // namespace

std::string detail::model_parameter_name(const Algorithm& protocol, const std::string& name) {
  const ParameterSpec* of_model = find_spec(model_parameters(), name);
  return of_model != nullptr && displaces(protocol, *of_model) ? bundled_name(name) : name;
}

SimulationOptions::Declaration detail::declaration_of(const Algorithm& protocol) {
  SimulationOptions::Declaration declaration{protocol.inputs, protocol.model, protocol.synchrony};
  declaration.needs = protocol.needs;
  for (const ParameterSpec& spec : protocol.parameters) {
    if (plain_name(spec.name) != spec.name)
      declaration.own_parameters.emplace_back(plain_name(spec.name));
  }
  return declaration;
}

Catalog Catalog::bundled() {
  Catalog catalog;
  detail::add_protocols(catalog);
  detail::add_steiner_protocols(catalog);
  detail::add_forest_protocols(catalog);
  detail::add_directed_protocols(catalog);
  detail::add_clique_protocols(catalog);
  detail::add_textbook_protocols(catalog);
  detail::add_cluster_protocols(catalog);
  detail::add_vertex_covers(catalog);
  detail::add_solvers(catalog);
  catalog.check();
  for (Algorithm& entry : catalog.entries_) entry.has_bundled_tags = true;
  catalog.bundled_ = catalog.entries_.size();
  return catalog;
}

bool Catalog::is_bundled(const Algorithm& entry) const {
  const auto found = std::ranges::find(entries_, entry.name, &Algorithm::name);
  return static_cast<std::size_t>(found - entries_.begin()) < bundled_;
}

void Catalog::add(Algorithm algorithm) {
  drop_replaced_parameters(algorithm.parameters);
  for (const ParameterSpec& spec : algorithm.problem->parameters) {
    if (!has_parameter(algorithm, spec.name)) algorithm.parameters.push_back(spec);
  }
  const auto earlier = std::ranges::find(entries_, algorithm.name, &Algorithm::name);
  try {
    check_entry(algorithm);
    if (earlier != entries_.end() && !is_bundled(*earlier)) {
      throw InputError("another entry of yours has this name", "rename one of the two");
    }
  } catch (const InputError& error) {
    if (!fault_) fault_ = error.at({fmt::format("the catalog entry '{}'", algorithm.name)});
    return;
  }
  if (earlier != entries_.end()) earlier->name = detail::bundled_name(algorithm.name);
  if (algorithm.is_protocol()) {
    add_problem_inputs(algorithm);
    add_model_parameters(algorithm);
  }
  entries_.push_back(std::move(algorithm));
}

void Catalog::add_generator(
    std::string name, std::function<Instance(NodeIndex, std::uint64_t, const Parameters&)> generate,
    std::vector<ParameterSpec> parameters) {
  auto make = [generate = std::move(generate)](const detail::OwnGenerator::Arguments& call) {
    const auto n = static_cast<NodeIndex>(call.parameters.integer("n"));
    detail::Loaded loaded{generate(n, call.seed, call.parameters)};
    detail::check_generated(loaded.instance);
    return loaded;
  };
  try {
    add_generator(std::make_shared<detail::OwnGenerator>(std::move(name), std::move(parameters),
                                                         std::move(make)));
  } catch (const InputError& error) {
    if (!fault_) fault_ = error;
  }
}

void Catalog::add_generator(std::shared_ptr<const detail::OwnGenerator> generator) {
  if (!fault_ && std::ranges::count(generators_, generator->name, &detail::Generator::name) != 0) {
    fault_.emplace(fmt::format("two generators are called '{}'", generator->name), "rename one");
  }
  generators_.push_back(std::move(generator));
}

void Catalog::check() const {
  if (fault_) throw InputError(*fault_);
}

const Algorithm* Catalog::find(std::string_view name) const {
  auto found = std::ranges::find(entries_, name, &Algorithm::name);
  if (found != entries_.end()) return &*found;
  found = std::ranges::find(entries_, detail::plain_name(name), &Algorithm::name);
  return found != entries_.end() && is_bundled(*found) ? &*found : nullptr;
}

const Algorithm& Catalog::protocol(std::string_view name) const { return of_kind(name, true); }

const Algorithm& Catalog::solver(std::string_view name) const { return of_kind(name, false); }

const Algorithm& Catalog::algorithm(std::string_view name) const {
  check();
  if (const Algorithm* entry = find(name)) return *entry;
  throw InputError(fmt::format("unknown protocol or solver '{}'", name),
                   detail::suggest_among(name, entries_));
}

const Algorithm& Catalog::of_kind(std::string_view name, bool protocol) const {
  check();
  // A user's protocol does not hide the bundled solver of the same name.
  for (const Algorithm* entry : {find(name), find(detail::bundled_name(name))}) {
    if (entry != nullptr && entry->is_protocol() == protocol) return *entry;
  }
  const char* wanted = protocol ? "protocol" : "solver";
  if (find(name) != nullptr) {
    throw InputError(fmt::format("'{}' is not a {}", name, wanted),
                     protocol ? "run it with 'congest solve', or list it under 'solvers'"
                              : "run it with 'congest simulate', or list it under 'protocols'");
  }
  std::vector<std::string> valid;
  for (const Algorithm& entry : entries_) {
    if (entry.is_protocol() == protocol) valid.push_back(entry.name);
  }
  throw InputError(fmt::format("unknown {} '{}'", wanted, name), detail::suggest(name, valid));
}

}  // namespace congest
