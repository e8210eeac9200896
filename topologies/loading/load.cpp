#include <congest/topologies/loading/load.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include <congest/support/error.hpp>
#include <congest/support/words.hpp>
#include <congest/topologies/formats/files.hpp>
#include <congest/topologies/formats/read.hpp>
#include <congest/topologies/generators/generate.hpp>
#include <congest/topologies/loading/arc_factors.hpp>
#include <congest/topologies/loading/demands.hpp>
#include <congest/topologies/loading/ignored.hpp>
#include <congest/topologies/loading/own_generator.hpp>
#include <congest/topologies/loading/random_inputs.hpp>
#include <congest/topologies/loading/reshape.hpp>

namespace congest::detail {
namespace {

bool asks_for_unit_weights(const Parameters& options) {
  return options.has("weight") && same_word(options.text("weight"), "unit");
}

void refuse_unused_placement(const Parameters& options, OptionFaults& faults) {
  const auto draws = [&](const char* option) {
    return options.has(option) && !faults.contains(option);
  };
  if (!options.has("placement") || draws("terminals") || draws("pairs")) return;
  faults.emplace("placement", InputError("the option placement has no random terminals to place",
                                         "give --terminals COUNT or --pairs COUNT"));
}

// The errors in the options that can be found without reading a file.
OptionFaults faults_before_reading(const Source& source, const Parameters& options,
                                   const std::vector<InputRule>& inputs) {
  OptionFaults faults;
  for (const ParameterSpec& spec : instance_options()) {
    for (const std::string& other : spec.excludes) {
      if (!options.has(spec.name) || !options.has(other)) continue;
      faults.emplace(other, InputError(fmt::format("the option {} has no effect together with {}",
                                                   other, spec.name),
                                       "keep one of them"));
    }
  }
  refuse_unused_placement(options, faults);
  if (source.generator.empty() && !source.given) return faults;
  const auto refuse_for_source = [&](const std::string& option) {
    if (!options.has(option)) return;
    faults.emplace(option,
                   InputError(fmt::format("the option {} is for files, but {}", option,
                                          source.given ? "this graph is in memory"
                                                       : source.generator + " is a generator"),
                              "leave it out"));
  };
  for (const ParameterSpec& spec : syntax_options()) refuse_for_source(spec.name);
  if (source.given || (source.own && source.own->reads_weights)) return faults;
  for (const ParameterSpec& spec : weight_options()) {
    if (spec.name != "weight") refuse_for_source(spec.name);
  }
  if (options.has("weight") && !asks_for_unit_weights(options) && !draws_edge_weights(inputs)) {
    faults.emplace(
        "weight",
        InputError(
            fmt::format("the option weight names {}, but a generated graph has no such attribute",
                        shown(options.text("weight"))),
            fmt::format("set the generator's own weights, as in {}:n=100,weights=1..100",
                        source.generator)));
  }
  return faults;
}

// The graph with its own demands, from a file, a generator or memory.
Loaded load_graph(const Source& source, Parameters options, bool draws_weights, std::uint64_t seed,
                  Notes& notes, const std::set<std::string>& attributes) {
  if (source.given) return *source.given;
  const bool is_read = source.generator.empty() || (source.own && source.own->reads_weights);
  if (is_read && draws_weights) options.set("weight", std::string("unit"));
  if (source.generator.empty()) return read_graph_file(source.file, options, notes, attributes);
  const auto make_own = [&] {
    return source.own->make(
        {source.own->resolved(source.parameters), seed, options, attributes, notes});
  };
  Loaded loaded = source.own ? placed_at({describe(source)}, make_own)
                             : Loaded{generate(source, seed, notes, attributes)};
  if (!is_read && asks_for_unit_weights(options)) {
    set_edge_weights(loaded.instance, std::vector<Weight>(loaded.instance.graph.edge_count(), 1));
  }
  return loaded;
}

}  // namespace

OptionFaults unsuitable_options(const Source& source, const Parameters& options) {
  const std::vector<InputRule> inputs = input_rules_in(options);
  OptionFaults faults = faults_before_reading(source, options, inputs);
  for (const auto& [option, value] : options.values()) {
    if (!source.generator.empty() || source.given || file_takes(source.file, option, options))
      continue;
    faults.emplace(
        option, InputError({display_name(source.file)},
                           fmt::format("the option {} cannot change how this file is read", option),
                           "leave it out"));
  }
  const bool draws_demands = options.has("terminals") || options.has("pairs");
  // Named nodes replace the file's own demands.
  if (!draws_demands || options.has("terminal_nodes")) return faults;
  if (!source.generator.empty() && !generates_terminals(source)) return faults;
  try {
    Notes unused;
    Instance own = load_graph(source, options, draws_edge_weights(inputs), 1, unused, {}).instance;
    drop_ignored_demands(own, options, unused);
    faults.merge(clashing_demands(own, options));
    refuse_unused_placement(options, faults);
  } catch (const InputError&) {  // NOLINT(bugprone-empty-catch): each run records this error.
  }
  return faults;
}

bool draws_degree_bounds(const Parameters& options) {
  const std::vector<InputRule> rules = input_rules_in(options);
  return std::ranges::count(rules, InputRule::Role::child_bound, &InputRule::role) > 0 &&
         !ignores(options, InputPart::degree_bounds);
}

std::uint64_t instance_revision(const Source& source, const Parameters& options) {
  // Revision 1 ignored these uses of the options.
  const bool weighs_generated = !source.generator.empty() && asks_for_unit_weights(options);
  const bool draws_by_name =
      std::ranges::any_of(input_rules_in(options), [&](const InputRule& rule) {
        return rule.role != InputRule::Role::none && !(rule.of_edges && options.has("weight"));
      });
  return generator_revision(source) + (weighs_generated || draws_by_name ? 1 : 0);
}

Instance load_instance(const Source& source, const Parameters& options, std::uint64_t seed,
                       Notes& notes, const std::set<std::string>& attributes) {
  return complete_instance(load_source(source, options, seed, notes, attributes), source, options,
                           seed, notes);
}

Loaded load_source(const Source& source, const Parameters& options, std::uint64_t seed,
                   Notes& notes, const std::set<std::string>& attributes) {
  const std::vector<InputRule> inputs = input_rules_in(options);
  throw_first(faults_before_reading(source, options, inputs));
  return load_graph(source, options, draws_edge_weights(inputs), seed, notes, attributes);
}

Instance complete_instance(Loaded loaded, const Source& source, const Parameters& options,
                           std::uint64_t seed, Notes& notes) {
  try {
    Instance instance = choose_demands(std::move(loaded), options, seed, notes);
    draw_inputs(instance, input_rules_in(options), seed, notes);
    if (ignores(options, InputPart::node_weights)) drop_node_weights(instance, notes);
    if (ignores(options, InputPart::degree_bounds)) drop_child_bounds(instance, notes);
    if (options.has("arc_factors")) options.parsed<ArcFactors>("arc_factors").apply(instance, seed);
    if (options.is_on("undirected")) symmetrize(instance, notes);
    return instance;
  } catch (const InputError& error) {
    if (source.given || !source.generator.empty()) throw;
    throw error.at({display_name(source.file)});
  }
}

}  // namespace congest::detail
