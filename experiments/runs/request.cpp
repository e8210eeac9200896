#include <congest/experiments/runs/request.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <filesystem>
#include <limits>

#include <congest/experiments/runs/output/units.hpp>
#include <congest/support/formulas_in_n.hpp>
#include <congest/support/options.hpp>
#include <congest/support/paths.hpp>
#include <congest/support/random.hpp>
#include <congest/topologies/formats/files.hpp>
#include <congest/topologies/loading/own_generator.hpp>

namespace congest::detail::experiments {
namespace {

// What --plugin takes to load the entry: its file, or the folder of a submission.
std::string plugin_of(const Algorithm& entry) {
  if (!entry.import_source) return entry.source_file;
  return std::filesystem::absolute(entry.source_file).parent_path().string();
}

void add_assignments(RunCommand& command, const char* flag, const Configured& configured) {
  const auto specs = parameters_of(*configured.algorithm);
  for (const auto& [name, value] : changed_values(configured.parameters, specs)) {
    command.flags.emplace_back(flag, fmt::format("{}={}", name, to_text(value)));
  }
}

// Before n is known, a formula counts as a large value, which no check refuses.
Parameters without_formulas(const Configured& run) {
  Parameters values = run.parameters;
  for (const ParameterSpec& spec : run.algorithm->parameters) {
    const auto held = values.values().find(spec.name);
    if (held == values.values().end() || !holds_formula(spec, held->second)) continue;
    values.set(spec.name, spec.accept(std::clamp(1e9, spec.minimum, spec.maximum)));
  }
  return values;
}

}  // namespace

ParameterSpec time_limit_option(std::string help, std::string fallback) {
  return {.name = "time_limit",
          .kind = ParameterKind::real,
          .fallback = std::move(fallback),
          .help = std::move(help),
          .choices = {"unlimited"},
          .placeholder = "SECONDS"};
}

std::vector<ParameterSpec> parameters_of(const Algorithm& algorithm) {
  std::vector<ParameterSpec> specs = taking_formulas(algorithm.parameters);
  if (algorithm.is_protocol()) return specs;
  for (ParameterSpec& spec : specs) {
    // Sweeps need a solver's time limit before they know n.
    if (spec.name == "time_limit") spec.takes_formula = false;
    if (spec.name == "memory_limit") spec.read = parse_bytes;
  }
  const auto add = [&](ParameterSpec spec) {
    if (find_spec(specs, spec.name) == nullptr) specs.push_back(std::move(spec));
  };
  add(time_limit_option("after this many seconds, return the best solution and bound so far",
                        "60"));
  add({.name = "memory_limit",
       .kind = ParameterKind::text,
       .fallback = "4GiB",
       .help = "at this much memory, return the best solution and bound so far",
       .read = parse_bytes,
       .placeholder = "SIZE"});
  return specs;
}

Configured resolved_for(Configured run, NodeIndex nodes) {
  run.parameters = resolve_formulas(std::move(run.parameters), run.algorithm->parameters, nodes);
  return run;
}

void settle_bandwidth(Configured& run, const std::vector<std::string>& given) {
  const Algorithm& protocol = *run.algorithm;
  if (!protocol.is_protocol()) return;
  const std::string model = model_parameter_name(protocol, "model");
  const bool is_local = run.parameters.has(model) ? run.parameters.is(model, "local")
                                                  : protocol.model == NetworkModel::local;
  if (!is_local) return;
  const std::string bandwidth = model_parameter_name(protocol, "bandwidth");
  if (std::ranges::count(given, bandwidth) != 0 && !run.parameters.is(bandwidth, "unlimited")) {
    throw InputError({protocol.name}, "the LOCAL model has no limit on the size of a message",
                     "leave the bandwidth out");
  }
  run.parameters.set(bandwidth, std::string("unlimited"));
}

ModelChoice model_of(const Configured& run) {
  return placed_at({run.algorithm->name}, [&] {
    return ModelChoice{without_formulas(run), declaration_of(*run.algorithm)};
  });
}

std::set<std::string> attributes_of(const Configured& run) {
  return run.algorithm->is_protocol() ? model_of(run).attributes() : std::set<std::string>{};
}

void check_parameters(const Configured& run) {
  if (!run.algorithm->is_protocol()) return;
  constexpr std::size_t kWordsOfAnElection = 4;
  const std::size_t least = std::max(run.algorithm->least_bandwidth,
                                     run.parameters.is_on("elect_root") ? kWordsOfAnElection : 0);
  if (const std::size_t given = model_of(run).bandwidth; given < least) {
    throw InputError(fmt::format("{} sends messages of {} words, but the bandwidth is {}",
                                 run.algorithm->name, least, given),
                     fmt::format("set the bandwidth to at least {}", least));
  }
}

double time_limit_in(const Parameters& parameters) {
  const bool limited = parameters.has("time_limit") && !parameters.is("time_limit", "unlimited");
  return limited ? parameters.real("time_limit") : std::numeric_limits<double>::infinity();
}

std::uint64_t memory_limit_in(const Parameters& parameters) {
  return parameters.parsed<std::uint64_t>("memory_limit");
}

std::uint64_t hash_file(const std::string& path) {
  std::error_code ignored;
  if (path == "-" || !std::filesystem::is_regular_file(path, ignored)) return 0;
  return derive_seed(0, content_hash(path));
}

Parameters::Values changed_values(const Parameters& parameters,
                                  const std::vector<ParameterSpec>& specs) {
  Parameters::Values changed = parameters.values();
  for (const ParameterSpec& spec : specs) {
    const auto held = changed.find(spec.name);
    if (held == changed.end() || spec.fallback.empty()) continue;
    if (held->second == spec.parse(spec.fallback)) changed.erase(held);
  }
  return changed;
}

std::uint64_t hash_of(const Parameters::Values& values, std::uint64_t seed) {
  for (const auto& [name, value] : values) {
    seed = derive_seed(derive_seed(seed, name), to_text(value));
  }
  return derive_seed(seed, values.size());
}

std::uint64_t hash_of(const Configured& configured) {
  const Algorithm& algorithm = *configured.algorithm;
  std::uint64_t hash = derive_seed(algorithm.revision, algorithm.name);
  if (configured.chosen.entry)
    hash = derive_seed(derive_seed(hash, "problem"), configured.chosen.name);
  if (configured.audit) hash = derive_seed(hash, "audit");
  return hash_of(configured.parameters.values(), hash);
}

std::uint64_t hash_without_seed(const Input& input) {
  const std::string name = input.source.file.empty()
                               ? input.source.generator
                               : std::filesystem::path(input.source.file).filename().string();
  std::uint64_t hash =
      derive_seed(derive_seed(instance_revision(input.source, input.options), name), input.content);
  hash = hash_of(input.options.values(), hash_of(input.source.parameters.values(), hash));
  if (!input.known) return hash;
  return derive_seed(derive_seed(hash, std::bit_cast<std::uint64_t>(input.known->lower)),
                     std::bit_cast<std::uint64_t>(input.known->upper));
}

std::uint64_t run_id(std::uint64_t input, std::uint64_t seed, std::uint64_t algorithm,
                     std::uint64_t oracle) {
  return derive_seed(derive_seed(derive_seed(input, seed), algorithm), oracle);
}

std::uint64_t run_id(const Request& request) {
  return run_id(hash_without_seed(request.input), request.input.seed, hash_of(request.run),
                request.oracle ? hash_of(*request.oracle) : 0);
}

std::string stored_topology(const Request& request) {
  const Input& input = request.input;
  return input.content == 0 ? describe(input.source)
                            : portable_path(input.source.file, request.base);
}

std::string& program_command() {
  static std::string words = "congest";
  return words;
}

std::string command_for(const Request& request, std::string_view verb) {
  const Algorithm& algorithm = *request.run.algorithm;
  const Input& input = request.input;
  if (verb.empty()) verb = algorithm.is_protocol() ? "simulate" : "solve";
  RunCommand command{fmt::format("{} {} {}", program_command(), verb, shell_word(algorithm.name)),
                     stored_topology(request),
                     {{"seed", std::to_string(input.seed)}}};
  auto& flags = command.flags;
  std::ranges::copy(changed_values(input.options, instance_options()), std::back_inserter(flags));
  if (request.run.chosen.entry) flags.emplace_back("problem", request.run.chosen.name);
  add_assignments(command, "set", request.run);
  if (request.oracle) {
    flags.emplace_back("oracle", request.oracle->algorithm->name);
    add_assignments(command, "oracle_set", *request.oracle);
  }
  if (input.known && algorithm.problem->has_ratio) {
    const auto [lower, upper] = *input.known;
    flags.emplace_back("optimum",
                       lower == upper ? to_text(lower) : fmt::format("{}..{}", lower, upper));
  }
  if (request.exact_diameters) flags.emplace_back("exact_diameters", true);
  std::set<std::string> plugins{plugin_of(algorithm)};
  if (const Algorithm* owner = request.run.chosen.owner) plugins.insert(owner->source_file);
  if (input.source.own) plugins.insert(input.source.own->source_file);
  for (const std::string& plugin : plugins) {
    if (!plugin.empty()) flags.emplace_back("plugin", portable_path(plugin, request.base));
  }
  return command.text();
}

}  // namespace congest::detail::experiments
