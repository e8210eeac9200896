// congest list.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include <congest/experiments/commands/command.hpp>
#include <congest/experiments/runs/output/terminal.hpp>
#include <congest/support/suggest.hpp>

namespace congest::detail::experiments {
namespace {

std::string with_fallback(const ParameterSpec& spec) {
  return spec.fallback.empty() ? spec.name : spec.name + "=" + spec.fallback;
}

std::string parameter_table(const std::vector<ParameterSpec>& specs) {
  std::vector<TextRow> rows;
  for (const ParameterSpec& spec : specs) {
    std::string help = spec.help;
    if (spec.kind == ParameterKind::text && !spec.choices.empty()) {
      help += fmt::format(" ({})", fmt::join(spec.choices, ", "));
    }
    rows.push_back({with_fallback(spec), help});
  }
  return table_text(rows, "l", "  ");
}

// The parameters that the algorithm does not share with all others of its kind.
std::vector<ParameterSpec> own_parameters(const Algorithm& algorithm,
                                          const std::vector<ParameterSpec>& shared) {
  std::vector<ParameterSpec> own = algorithm.parameters;
  for (const ParameterSpec& spec : shared) {
    const std::string name = model_parameter_name(algorithm, spec.name);
    std::erase_if(own, [&](const ParameterSpec& one) { return one.name == name; });
  }
  return own;
}

// Such as "n, weights=1".
std::string parameter_line(const std::vector<ParameterSpec>& specs) {
  std::vector<std::string> words(specs.size());
  std::ranges::transform(specs, words.begin(), with_fallback);
  return fmt::format("{}", fmt::join(words, ", "));
}

std::string bounds_line(const Algorithm& algorithm) {
  std::vector<std::string> bounds;
  if (algorithm.round_bound) bounds.push_back("rounds " + algorithm.round_bound->formula);
  if (algorithm.message_bound) bounds.push_back("messages " + algorithm.message_bound->formula);
  return fmt::format("{}", fmt::join(bounds, "; "));
}

std::string models_line(const Algorithm& protocol) {
  const char* delays =
      protocol.synchrony == Synchrony::rounds ? "" : "; delays without a synchronizer";
  return fmt::format("{}{}", fmt::join(models_fitting(protocol.model), ", "), delays);
}

std::string needs_line(const ProtocolNeeds& needs) {
  std::vector<std::string_view> names;
  if (needs.ids || needs.dense_ids) names.emplace_back(needs.dense_ids ? "dense_ids" : "ids");
  if (needs.n_bound || needs.exact_n) names.emplace_back(needs.exact_n ? "exact_n" : "n_bound");
  return fmt::format("{}", fmt::join(names, ", "));
}

void print_algorithms(const Catalog& catalog, bool protocols) {
  const std::vector<ParameterSpec> shared =
      protocols ? model_parameters() : parameters_of(Algorithm{.name = "any solver"});
  std::vector<TextRow> rows;
  for (const Algorithm& algorithm : catalog.entries()) {
    if (algorithm.is_protocol() != protocols) continue;
    rows.push_back({algorithm.name, algorithm.summary});
    const std::string own = parameter_line(own_parameters(algorithm, shared));
    if (const std::string bounds = bounds_line(algorithm); !bounds.empty()) {
      rows.push_back({"", "  " + bounds});
    }
    if (protocols) rows.push_back({"", "  models: " + models_line(algorithm)});
    if (!own.empty()) rows.push_back({"", "  parameters: " + own});
  }
  const char* kind = protocols ? "protocol" : "solver";
  fmt::print("{}\n{}\nParameters of every {}\n{}\n", protocols ? "Protocols" : "Solvers",
             table_text(rows, "l", "  "), kind, parameter_table(shared));
}

void print_catalog(const Catalog& catalog) {
  print_algorithms(catalog, true);
  print_algorithms(catalog, false);
  std::vector<TextRow> rows;
  for (const Generator& generator : generators_with(catalog.generators())) {
    rows.push_back({generator.name, generator.summary});
    rows.push_back({"", "  parameters: " + parameter_line(generator.parameters)});
  }
  fmt::print("Generators\n{}\nInstance options, which are flags and also keys of a spec\n{}\n",
             table_text(rows, "l", "  "), parameter_table(instance_options()));
  fmt::print("'congest list NAME' explains one entry and its parameters.\n");
}

void print_algorithm(const Algorithm& algorithm) {
  std::vector<TextRow> rows{{"problem", algorithm.problem->name}, {"paper", algorithm.paper}};
  if (algorithm.round_bound) rows.push_back({"rounds", algorithm.round_bound->formula});
  if (algorithm.message_bound) rows.push_back({"messages", algorithm.message_bound->formula});
  if (algorithm.is_protocol()) rows.push_back({"models", models_line(algorithm)});
  rows.push_back({"inputs", fmt::format("{}", fmt::join(input_names(algorithm.inputs), ", "))});
  rows.push_back({"needs", needs_line(algorithm.needs)});
  std::erase_if(rows, [](const TextRow& row) { return row[1].empty(); });
  rows.push_back({"revision", std::to_string(algorithm.revision)});
  fmt::print("{} ({}): {}\n{}\nParameters\n{}", algorithm.name,
             algorithm.is_protocol() ? "protocol" : "solver", algorithm.summary,
             table_text(rows, "l", "  "), parameter_table(parameters_of(algorithm)));
}

}  // namespace

int perform_list(const Arguments& arguments) {
  if (!arguments.words.contains("NAME")) {
    print_catalog(arguments.catalog);
    return 0;
  }
  const std::string name = arguments.word("NAME");
  const Algorithm* algorithm = arguments.catalog.find(name);
  if (algorithm != nullptr) print_algorithm(*algorithm);
  std::vector<std::string> names = names_of(arguments.catalog.entries());
  for (const Generator& generator : generators_with(arguments.catalog.generators())) {
    names.push_back(generator.name);
    if (generator.name != name) continue;
    fmt::print("{} (generator): {}\n\nParameters\n{}", name, generator.summary,
               parameter_table(generator.parameters));
  }
  if (algorithm == nullptr && std::ranges::count(names, name) == 0) {
    throw InputError(fmt::format("no protocol, solver or generator is called '{}'", name),
                     suggest(name, names));
  }
  return 0;
}

}  // namespace congest::detail::experiments
