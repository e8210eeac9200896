// congest info and congest convert.

#include <fmt/format.h>

#include <congest/experiments/commands/operations.hpp>
#include <congest/experiments/commands/result_text.hpp>
#include <congest/experiments/runs/instance_runner.hpp>
#include <congest/experiments/runs/make_record.hpp>
#include <congest/experiments/runs/output/output_guard.hpp>
#include <congest/experiments/runs/output/units.hpp>
#include <congest/support/paths.hpp>
#include <congest/support/words.hpp>
#include <congest/topologies/formats/write.hpp>
#include <congest/topologies/generators/generate.hpp>

namespace congest::detail::experiments {
namespace {

Instance load_and_print_notes(const Input& input, const std::set<std::string>& attributes = {}) {
  Notes notes;
  Instance instance = load_instance(input.source, input.options, input.seed, notes, attributes);
  tell_notes(notes);
  return instance;
}

Measures measure_input(const Instance& instance, const Input& input, bool exact) {
  const std::optional<Diameters> proven = proven_diameters(input.source, input.options);
  return measure(instance, proven ? *proven : diameters(instance.graph, exact));
}

void add_names_row(std::vector<TextRow>& rows, const char* title, const Attributes& attributes) {
  std::string names;
  for (const auto& attribute : attributes) names += (names.empty() ? "" : ", ") + attribute.first;
  if (!names.empty()) rows.push_back({title, printable(names)});
}

}  // namespace

std::string info_record(const Instance& instance, const Input& input, bool exact_diameters) {
  const std::string topology = describe(input.source);
  const Graph& graph = instance.graph;
  RunRecord record;
  record.set<"status">("ok");
  std::error_code no_file;
  const bool is_file = std::filesystem::is_regular_file(topology, no_file);
  record.set<"topology">(is_file ? portable_path(topology, {}) : topology);
  add_measures(record, measure_input(instance, input, exact_diameters));
  add_input_changes(record, instance);
  const auto names = [](const Attributes& attributes) {
    FieldValue::List list;
    for (const auto& attribute : attributes) list.emplace_back(attribute.first);
    return list;
  };
  FieldValue json = record.fields();
  json.member("components") = components(graph).count;
  json.member("directed") = graph.directed();
  json.member("arcs") = graph.directed() ? FieldValue(graph.edge_count()) : nullptr;
  json.member("pairs") = instance.pairs.size();
  json.member("groups") = instance.groups.size();
  json.member("root") = instance.root ? FieldValue(instance.name(*instance.root)) : nullptr;
  json.member("total_weight") =
      instance.weight_fault ? nullptr : weight_value(graph.total_weight(), instance);
  json.member("node_attributes") = names(instance.node_attributes);
  json.member("edge_attributes") = names(instance.edge_attributes);
  return json.to_json();
}

int perform_info(const Arguments& arguments) {
  const Parameters options = checked_options(arguments.options, options_of("info"));
  const Input input = input_from(options, *arguments.graph());
  const Instance instance = load_and_print_notes(input);
  const bool exact = options.flag("exact_diameters");
  if (arguments.flags.flag("json")) {
    fmt::print("{}\n", info_record(instance, input, exact));
    return 0;
  }
  const Graph& graph = instance.graph;
  RunRecord sizes;
  add_measures(sizes, measure_input(instance, input, exact));
  std::vector<TextRow> rows = measure_rows(sizes);
  rows.push_back({"components", grouped_digits(components(graph).count)});
  if (graph.directed()) rows.push_back({"directed arcs", grouped_digits(graph.edge_count())});
  if (!instance.pairs.empty()) rows.push_back({"pairs", grouped_digits(instance.pairs.size())});
  if (!instance.groups.empty()) rows.push_back({"groups", grouped_digits(instance.groups.size())});
  if (instance.root) rows.push_back({"root", instance.label(*instance.root)});
  if (!instance.weight_fault)
    rows.push_back({"total weight", weight_text(graph.total_weight(), instance.weight_scale)});
  add_names_row(rows, "node attributes", instance.node_attributes);
  add_names_row(rows, "edge attributes", instance.edge_attributes);
  fmt::print("{}\n{}", printable(describe(input.source)), table_text(rows, "l", "  "));
  return 0;
}

int perform_convert(const Arguments& arguments) {
  const Input input =
      input_from(checked_options(arguments.options, input_options()), *arguments.graph());
  const std::string output = arguments.word("OUTPUT");
  if (output != "-") refuse_replacing(output, input.source.file);
  Notes notes;
  save_instance(load_and_print_notes(input, {kAllAttributes}), output,
                arguments.flags.has("to") ? arguments.flags.text("to") : "", notes);
  tell_notes(notes);
  return 0;
}

}  // namespace congest::detail::experiments
