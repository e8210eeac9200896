// The spec's `protocols`, `solvers` and `oracle`.

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include <congest/experiments/runs/judging/chosen_problem.hpp>
#include <congest/experiments/runs/judging/oracle_choice.hpp>
#include <congest/experiments/runs/judging/oracle_fit.hpp>
#include <congest/experiments/runs/judging/ratio.hpp>
#include <congest/experiments/runs/output/units.hpp>
#include <congest/experiments/specs/spec_values.hpp>
#include <congest/support/options.hpp>
#include <congest/support/words.hpp>

namespace congest::detail::experiments {
namespace {

// If no entry has the name as it is written, the name is tried in lower case.
std::string entry_name(const Yaml& value, const Catalog& catalog) {
  const std::string name = text_of(value, "name");
  return catalog.find(name) != nullptr ? name : lower_case(name);
}

std::vector<Yaml::Pointer> names_of_entry(const Yaml::Pointer& item) {
  if (item->kind != Yaml::Kind::map) return {item};
  if (const Yaml::Entry* name = item->find("name")) return items_of(*name);
  throw InputError(item->where, "this entry has no 'name'", "write {name: NAME, PARAMETER: VALUE}");
}

// Lowers a solver's default limits, so that it returns its best answer before the sweep stops it.
Configured within_limits(const Algorithm& algorithm, const Spec& spec) {
  Configured configured(algorithm);
  if (algorithm.is_protocol()) return configured;
  Parameters& parameters = configured.parameters;
  if (spec.time_limit() < time_limit_in(parameters))
    parameters.set("time_limit", spec.time_limit());
  const std::uint64_t share = spec.memory_limit() / 4 * 3;
  if (share != 0 && share < memory_limit_in(parameters)) {
    parameters.set("memory_limit", ParsedText{bytes_text(share), share});
  }
  return configured;
}

// The model's parameters. A protocol's own parameter replaces a model parameter of the same name.
std::vector<ParameterSpec> model_parameters_in(const std::vector<ParameterSpec>& of_protocol) {
  std::vector<ParameterSpec> specs = model_parameters();
  for (ParameterSpec& spec : specs) {
    if (const ParameterSpec* own = find_spec(of_protocol, spec.name)) spec = *own;
  }
  return specs;
}

void refuse_model_without_protocols(const Yaml& root) {
  for (const Yaml::Entry& entry : root.entries) {
    if (find_spec(model_parameters(), entry.key) == nullptr &&
        !is_one_of(entry.key, {"problem", "audit"}))
      continue;
    throw InputError(entry.where,
                     fmt::format("'{}' is for protocols, and the spec has none", entry.key),
                     "remove it");
  }
}

// Applies the keys at the top of the spec to the algorithm.
Configured configured_by(const Yaml& root, const Algorithm& algorithm, const Catalog& catalog,
                         const Spec& spec) {
  if (!algorithm.is_protocol()) return within_limits(algorithm, spec);
  Configured configured(algorithm);
  if (const Yaml::Entry* problem = root.find("problem")) {
    configured = placed_at(problem->where, [&] {
      return with_chosen_problem(algorithm, spec.scalars.text("problem"), catalog);
    });
  }
  configured.audit = spec.scalars.is_on("audit");
  return configured;
}

void add_combinations(const Configured& fallbacks, const Yaml& item, const Yaml& root, Spec& spec) {
  const Algorithm& algorithm = *fallbacks.algorithm;
  const std::vector<ParameterSpec> specs = parameters_of(algorithm);
  std::vector<Axis> axes = axes_in(item, specs);
  if (algorithm.is_protocol()) inherit(axes, axes_in(root, model_parameters_in(specs)));
  placed_at(item.where, [&] { refuse_excluded(names_of(axes), specs); });
  const std::uint64_t count = count_combinations(axes);
  if (spec.algorithms.size() + count > kMostSweptAlgorithms) {
    throw InputError(
        item.where,
        fmt::format("the algorithms' parameters combine in more than the limit of {} ways",
                    grouped_digits(kMostSweptAlgorithms)),
        "shorten the lists, or split the spec");
  }
  for (std::uint64_t i = 0; i < count; ++i) {
    SweptAlgorithm swept{fallbacks};
    Parameters& parameters = swept.configured.parameters;
    set_combination(axes, i, parameters);
    placed_at(item.where, [&] {
      settle_bandwidth(swept.configured, names_of(axes));
      // An invalid submission is refused in its own runs, so that the others still run.
      if (!algorithm.import_source) check_parameters(swept.configured);
    });
    for (const Axis& axis : axes) {
      if (axis.listed) swept.axes[axis.name] = parameters.values().at(axis.name);
    }
    spec.algorithms.push_back(std::move(swept));
  }
}

// One item of `protocols` or `solvers`, which may name several.
void add_item(const Yaml::Pointer& item, bool protocol, const Yaml& root, const Catalog& catalog,
              Spec& spec) {
  std::vector<Configured> named;
  std::vector<std::string> all_keys{"name"};
  for (const Yaml::Pointer& value : names_of_entry(item)) {
    const std::string name = entry_name(*value, catalog);
    const Algorithm* algorithm = placed_at(
        value->where, [&] { return protocol ? &catalog.protocol(name) : &catalog.solver(name); });
    named.push_back(configured_by(root, *algorithm, catalog, spec));
    all_keys = names_in(named.back().algorithm->parameters, std::move(all_keys));
  }
  for (const Configured& one : named) {
    const Algorithm& algorithm = *one.algorithm;
    // A submission may miss a parameter that another has, for example if its import fails.
    refuse_unknown_keys(
        *item, algorithm.import_source ? all_keys : names_in(parameters_of(algorithm), {"name"}),
        algorithm.name);
    add_combinations(one, *item, root, spec);
  }
}

// Each file's first entry is the one that has the file's name.
void add_all_submissions(const Yaml& root, const Catalog& catalog, Spec& spec) {
  const Yaml no_keys{.where = root.where};
  std::set<std::string> files;
  for (const Algorithm& entry : catalog.entries()) {
    if (!entry.import_source || !files.insert(entry.source_file).second) continue;
    add_combinations(configured_by(root, entry, catalog, spec), no_keys, root, spec);
  }
}

// Without a limit, one submission that never ends would stop the grading of all the others.
void limit_time_of_submissions(Spec& spec) {
  constexpr double kSeconds = 10;
  const auto is_graded = [](const SweptAlgorithm& swept) {
    const Configured& run = swept.configured;
    return run.algorithm->import_source && (run.chosen.entry || run.audit);
  };
  if (spec.scalars.has("time_limit") || std::ranges::none_of(spec.algorithms, is_graded)) return;
  spec.scalars.set("time_limit", kSeconds);
  spec.notes.push_back(fmt::format("the spec has no time_limit, so each run gets {} s", kSeconds));
}

// A parameter that differs between two entries of one algorithm is also an axis.
void mark_differences(const Algorithm& algorithm, std::vector<SweptAlgorithm>& algorithms) {
  for (const ParameterSpec& parameter : parameters_of(algorithm)) {
    std::vector<std::pair<SweptAlgorithm*, ParameterValue>> held;
    for (SweptAlgorithm& swept : algorithms) {
      if (swept.configured.algorithm->name != algorithm.name) continue;
      const Parameters::Values& values = swept.configured.parameters.values();
      const auto found = values.find(parameter.name);
      held.emplace_back(&swept, found != values.end() ? found->second : std::string("unset"));
    }
    if (std::ranges::all_of(held, [&](const auto& one) { return one.second == held[0].second; })) {
      continue;
    }
    for (const auto& [swept, value] : held) swept->axes[parameter.name] = value;
  }
}

// Some oracles fit only certain instances, such as a forest instance that asks for one tree.
void check_fit_on_instances(const AnyProblem& problem, const Spec& spec) {
  const Algorithm& oracle = *spec.oracle->algorithm;
  if (fits_every_instance(problem, oracle)) return;
  for (const Topology& topology : spec.topologies) {
    Notes unsaid;
    const Input input = topology.setting(0);
    const Instance instance = placed_at(topology.where, [&] {
      return load_instance(input.source, input.options, input.seed, unsaid);
    });
    if (!known_optimum_holds(input, instance, problem)) question_for(instance, problem, oracle);
  }
}

// Gives each algorithm the oracle that judges it, if its problem has a ratio.
void assign_oracles(const Catalog& catalog, Spec& spec) {
  const bool automatic = spec.oracle->algorithm == &automatic_oracle();
  std::vector<AnyProblem> rated;
  for (SweptAlgorithm& swept : spec.algorithms) {
    const Algorithm& algorithm = *swept.configured.algorithm;
    swept.oracle = oracle_for(algorithm, *spec.oracle, catalog, spec.notes);
    if (!swept.oracle) continue;
    swept.oracle_is_bundled = catalog.is_bundled(*swept.oracle->algorithm);
    if (std::ranges::count(rated, algorithm.problem) != 0) continue;
    rated.push_back(algorithm.problem);
    if (!automatic) check_fit_on_instances(algorithm.problem, spec);
  }
  if (!rated.empty()) return;
  if (!automatic) require_ratio(*spec.algorithms[0].configured.algorithm, "leave out the oracle");
  throw InputError("auto finds no oracle for any of the algorithms", "leave 'oracle' out");
}

void refuse_keys_of_one_solver(const Yaml& automatic, const Catalog& catalog) {
  for (const Algorithm& solver : catalog.entries()) {
    for (const ParameterSpec& own : solver.parameters) {
      const Yaml::Entry* entry = automatic.find(own.name);
      if (entry == nullptr || solver.is_protocol()) continue;
      throw InputError(entry->where,
                       fmt::format("the oracle auto takes only limits, and not '{}'", own.name),
                       fmt::format("name an oracle that has it, such as {}", solver.name));
    }
  }
}

}  // namespace

void read_algorithms(const Yaml& root, const Catalog& catalog, Spec& spec) {
  for (const bool protocol : {true, false}) {
    for (const Yaml::Pointer& item : items_under(root, protocol ? "protocols" : "solvers")) {
      add_item(item, protocol, root, catalog, spec);
    }
  }
  if (spec.algorithms.empty()) add_all_submissions(root, catalog, spec);
  limit_time_of_submissions(spec);
  if (spec.algorithms.empty()) {
    throw InputError(root.where, "the spec has no protocols and no solvers",
                     "add a line such as 'protocols: [bfs]'");
  }
  // Protocols come first.
  if (!spec.algorithms.front().configured.algorithm->is_protocol()) {
    refuse_model_without_protocols(root);
  }
  for (SweptAlgorithm& swept : spec.algorithms) {
    swept.bundled = catalog.is_bundled(*swept.configured.algorithm);
  }
  for (const Algorithm& algorithm : catalog.entries()) mark_differences(algorithm, spec.algorithms);
}

void read_oracle(const Yaml& root, const Catalog& catalog, Spec& spec) {
  const Yaml::Entry* entry = root.find("oracle");
  if (entry == nullptr) return;
  const std::vector<Yaml::Pointer> items = items_of(*entry);
  const std::vector<Yaml::Pointer> names = names_of_entry(items.front());
  if (items.size() > 1 || names.size() > 1) {
    throw InputError(entry->where, "a spec has one oracle", "list further solvers under 'solvers'");
  }
  const Algorithm& oracle = placed_at(names.front()->where, [&]() -> const Algorithm& {
    return oracle_named(entry_name(*names.front(), catalog), catalog);
  });
  const std::vector<ParameterSpec> specs = parameters_of(oracle);
  if (&oracle == &automatic_oracle()) refuse_keys_of_one_solver(*items.front(), catalog);
  refuse_unknown_keys(*items.front(), names_in(specs, {"name"}), "the oracle " + oracle.name);
  spec.oracle = within_limits(oracle, spec);
  set_values(*items.front(), specs, spec.oracle->parameters);
  placed_at(entry->where, [&] { assign_oracles(catalog, spec); });
}

}  // namespace congest::detail::experiments
