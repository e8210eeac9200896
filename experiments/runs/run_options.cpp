#include <congest/experiments/runs/run_options.hpp>

#include <fmt/format.h>

#include <congest/experiments/runs/judging/chosen_problem.hpp>
#include <congest/experiments/runs/judging/oracle_choice.hpp>
#include <congest/experiments/runs/judging/ratio.hpp>
#include <congest/support/words.hpp>

namespace congest::detail::experiments {
namespace {

// These parameters are flags too: a protocol's measurements, and a solver's limits.
OptionList parameter_flags(bool of_protocol) {
  if (!of_protocol) return parameters_of(automatic_oracle());
  OptionList flags;
  for (const ModelParameter& parameter : model_parameter_table()) {
    if (parameter.role == ParameterRole::load) flags.push_back(parameter.spec);
  }
  return flags;
}

KnownOptimum parse_optimum(std::string_view text) {
  const ParameterSpec number{.name = "optimum", .kind = ParameterKind::real};
  const RangeText ends = split_range(text);
  const double lower = std::get<double>(number.parse(ends.low));
  const double upper = std::get<double>(number.parse(ends.high));
  if (lower <= upper) return {lower, upper};
  throw InputError(fmt::format("the range '{}' is empty", text), "give the lower end first");
}

// The options that `simulate` and `solve` share.
OptionList shared_run_options(bool of_protocol) {
  const auto optimum =
      text_flag("optimum", "COST", "the known optimum, or LOWER..UPPER, in place of an oracle",
                ParameterSpec::Shape::range, parse_optimum);
  return joined({parameter_flags(of_protocol),
                 {oracle_option(), optimum, exact_diameters_option()},
                 input_options()});
}

void set_oracle(Request& request, const Parameters& options, const GivenOptions& parameters,
                const Catalog& catalog) {
  const Algorithm& algorithm = *request.run.algorithm;
  if (options.has("optimum")) {
    require_ratio(algorithm, "leave out the optimum");
    request.input.known = options.parsed<KnownOptimum>("optimum");
  }
  if (options.has("oracle"))
    request.oracle = required_oracle(algorithm, options.text("oracle"), catalog);
  if (parameters.empty()) return;
  if (!request.oracle) {
    throw InputError("there are parameters for an oracle, but no oracle", "name one with --oracle");
  }
  if (asks_function(request)) {
    throw InputError("the oracle is the problem's optimum function, which takes no parameters",
                     "leave out the oracle's parameters");
  }
  request.oracle->parameters =
      checked_options(parameters, parameters_of(*request.oracle->algorithm), "parameter");
}

void move_option(const std::string& name, GivenOptions& from, const std::string& new_name,
                 GivenOptions& to) {
  if (const auto given = from.extract(name)) to.add(new_name, given.mapped());
}

}  // namespace

ParameterSpec exact_diameters_option() {
  return switch_flag("exact_diameters",
                     "measure the diameters D and S exactly, even above 2,000 nodes");
}

const OptionList& input_options() {
  static const OptionList options =
      joined({{{.name = "seed", .fallback = "1", .help = "the seed of all random choices"}},
              instance_options()});
  return options;
}

ParameterSpec problem_option() {
  return text_flag("problem", "NAME",
                   "verify the answer as a solution of this problem, not of the declared one");
}

ParameterSpec oracle_option() {
  return text_flag("oracle", "SOLVER",
                   "a solver that bounds the optimum, to give a ratio; auto picks the strongest");
}

const OptionList& simulate_options() {
  static const OptionList own{
      {.name = "threads",
       .fallback = "1",
       .help = "the most threads to simulate on; the result does not depend on it",
       .minimum = 1,
       .maximum = 1024},
      time_limit_option(),
      problem_option(),
      path_flag("trace", "FILE", "write every message and log line to this file, as JSON lines")};
  static const OptionList options = joined({own, shared_run_options(true)});
  return options;
}

const OptionList& solve_options() {
  static const OptionList options = shared_run_options(false);
  return options;
}

Source named_source(const std::string& graph, const Catalog& catalog) {
  return parse_source(expand_home(graph), catalog.generators());
}

Input input_from(const Parameters& options, Source source) {
  Input input{.source = std::move(source),
              .seed = static_cast<std::uint64_t>(options.integer("seed"))};
  for (const auto& [name, value] : options.values()) {
    if (find_spec(instance_options(), name) != nullptr) input.options.set(name, value);
  }
  return input;
}

CheckedRequest check_request(const Algorithm& algorithm, RunRequest asked,
                             const OptionList& declared, const Catalog& catalog) {
  const OptionList parameters = parameters_of(algorithm);
  for (const ParameterSpec& flag : parameter_flags(algorithm.is_protocol())) {
    move_option(flag.name, asked.options, model_parameter_name(algorithm, flag.name),
                asked.parameters);
  }
  for (const ParameterSpec& option : instance_options()) {
    if (find_spec(parameters, option.name) != nullptr) continue;
    move_option(option.name, asked.parameters, option.name, asked.options);
  }
  Parameters options = checked_options(std::move(asked.options), declared);
  Request request{.run = Configured(algorithm)};
  Configured& run = request.run;
  if (options.has("problem"))
    run = with_chosen_problem(algorithm, options.text("problem"), catalog);
  std::vector<std::string> given;
  given.reserve(asked.parameters.size());
  for (const auto& parameter : asked.parameters) given.push_back(parameter.first);
  run.parameters = checked_options(
      std::move(asked.parameters),
      options.has("problem") ? parameters_of(*run.algorithm) : parameters, "parameter");
  settle_bandwidth(run, given);
  if (algorithm.is_protocol()) model_of(run);  // Refuses a model that does not fit.
  request.input = input_from(options);
  set_oracle(request, options, asked.oracle_parameters, catalog);
  request.exact_diameters = options.is_on("exact_diameters");
  return {std::move(request), std::move(options)};
}

void set_source(Request& request, Source source) {
  request.family = source.file.empty() ? source.generator : source.file;
  request.input.source = std::move(source);
}

}  // namespace congest::detail::experiments
