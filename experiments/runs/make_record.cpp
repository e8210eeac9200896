#include <congest/experiments/runs/make_record.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <type_traits>

#include <congest/experiments/runs/judging/oracle_choice.hpp>
#include <congest/experiments/runs/loads.hpp>
#include <congest/experiments/runs/output/units.hpp>
#include <congest/support/bundled_names.hpp>
#include <congest/support/options.hpp>
#include <congest/support/paths.hpp>
#include <congest/topologies/loading/own_generator.hpp>

namespace congest::detail::experiments {
namespace {

// Names the input file as `topology` does, and leaves out the home folder.
template <FieldName kMessage>
void remove_local_paths(RunRecord& record, const std::string& file) {
  std::string text(record.get<kMessage>());
  if (text.empty()) return;
  if (const std::size_t at = text.find(file); !file.empty() && at != text.npos) {
    text.replace(at, file.size(), record.get<"topology">());
  }
  record.set<kMessage>(abbreviate_home(std::move(text)));
}

void add_request(RunRecord& record, const Request& request) {
  record.set<"algorithm">(request.run.algorithm->name);
  record.set<"problem">(request.run.algorithm->problem->name);
  if (request.run.chosen.entry) record.set<"chosen_problem">(request.run.chosen.name);
  record.set<"revision">(request.run.algorithm->revision);
  record.set<"topology">(stored_topology(request));
  if (const Source& source = request.input.source; !source.generator.empty()) {
    record.set<"generator">(source.generator);
    record.set<"generator_params">(FieldValue::map_of(source.parameters.values()));
  }
  record.set<"seed">(request.input.seed);
  record.set<"repetition">(request.repetition);
  Parameters::Values parameters = request.run.parameters.values();
  for (const auto& [name, value] : changed_values(request.input.options, instance_options())) {
    const bool is_taken = find_spec(request.run.algorithm->parameters, name) != nullptr;
    parameters.emplace(is_taken ? bundled_name(name) : name, value);
  }
  record.set<"params">(FieldValue::map_of(parameters));
  const bool named_by_file = !request.family.empty() && request.family == request.input.source.file;
  record.set<"family">(named_by_file ? stored_topology(request) : request.family);
  record.set<"axes">(FieldValue::map_of(request.axes));
  if (const auto inputs = input_names(request.run.algorithm->inputs); !inputs.empty()) {
    record.set<"inputs">(FieldValue::List(inputs.begin(), inputs.end()));
  }
}

// A user's bound need not declare its sizes. Then it is tried on a small, a middle and a large
// diameter.
bool depends_on(double Sizes::* diameter, const Bound& bound, Sizes sizes) {
  if (bound.sizes) return std::ranges::count(*bound.sizes, diameter) > 0;
  const double value = bound.value(sizes);
  return std::ranges::any_of(std::array{1.0, std::sqrt(sizes.nodes), sizes.nodes},
                             [&](double other) {
                               sizes.*diameter = other;
                               return bound.value(sizes) != value;
                             });
}

template <FieldName kBound, FieldName kFormula, FieldName kShare>
void add_bound(RunRecord& record, const std::optional<Bound>& bound, std::uint64_t count,
               const Measures& measures) {
  const auto uses = [&](auto diameter) { return depends_on(diameter, *bound, measures); };
  if (!bound || (!measures.weights_known && uses(&Sizes::shortest_path_diameter))) return;
  const double value = bound->value(measures);
  record.set<kBound>(value);
  record.set<kFormula>(bound->formula);
  record.set<kShare>(static_cast<double>(count) / value);
  if (!measures.diameters_exact &&
      (uses(&Sizes::hop_diameter) || uses(&Sizes::shortest_path_diameter))) {
    FieldValue::List estimated = record.get<"estimated">();
    estimated.emplace_back(kBound.spec().name);
    record.set<"estimated">(std::move(estimated));
  }
}

FieldValue phases_value(const std::vector<PhaseCount>& phases) {
  FieldValue::List items;
  items.reserve(phases.size());
  for (const PhaseCount& phase : phases) {
    items.emplace_back(FieldValue::Map{{"name", phase.name},
                                       {"first_round", phase.first_round},
                                       {"last_round", phase.last_round},
                                       {"messages", phase.messages},
                                       {"own_rounds", phase.own_rounds}});
  }
  return items;
}

void add_counts(RunRecord& record, const Configured& run, const Result& result) {
  const Outcome& outcome = *result.outcome;
  record.set<"rounds">(outcome.rounds);
  record.set<"messages">(outcome.messages);
  record.set<"bits">(outcome.bits);
  record.set<"word_bits">(outcome.word_bits);
  record.set<"max_message_words">(outcome.max_message_words);
  record.set<"fingerprint">(outcome.fingerprint);
  if (const auto& measures = result.measures) {
    add_bound<"round_bound", "round_formula", "rounds_per_bound">(
        record, run.algorithm->round_bound, outcome.rounds, *measures);
    add_bound<"message_bound", "message_formula", "messages_per_bound">(
        record, run.algorithm->message_bound, outcome.messages, *measures);
  }
  record.set<"phases">(phases_value(outcome.phases));
}

// Loads, the run inside a synchronizer, and faults.
void add_model_fields(RunRecord& record, const Result& result) {
  if (result.outcome->loads) add_loads(record, *result.outcome->loads, result.side_of_cut);
  if (const auto& timeline = result.outcome->timeline) {
    FieldValue::PackedList rounds;
    for (const auto& [round, messages] : *timeline) rounds.add_row({round, messages});
    record.set<"timeline">(std::move(rounds));
  }
  if (const auto& own = result.outcome->synchronous) {
    record.set<"synchronizer">(own->synchronizer);
    record.set<"synchronous">(FieldValue::Map{{"rounds", own->rounds},
                                              {"messages", own->messages},
                                              {"bits", own->bits},
                                              {"fingerprint", hash_text(own->fingerprint)},
                                              {"phases", phases_value(own->phases)}});
  }
  if (const auto& faults = result.outcome->faults) {
    record.set<"lost_messages">(faults->lost_messages);
    record.set<"crashed_nodes">(faults->crashed.size());
    record.set<"correct">(result.correct());
    record.set<"answered">(faults->unfinished.empty() &&
                           faults->crashed.size() < result.instance->graph.node_count());
    if (!result.fault.empty()) record.set<"why_incorrect">(result.fault);
  }
}

FieldValue detail_value(const Detail& detail, const Instance& instance) {
  const auto convert = [&]<class Kind>(const Kind& held) -> FieldValue {
    if constexpr (std::is_same_v<Kind, Detail::Length>) {
      return held.weight / static_cast<double>(instance.weight_scale);
    } else if constexpr (std::is_same_v<Kind, Detail::NodeRef>) {
      return instance.name(held.node);
    } else if constexpr (std::is_same_v<Kind, Detail::Map>) {
      FieldValue::Map members;
      for (const auto& [name, item] : held) members.push_back({name, detail_value(item, instance)});
      return members;
    } else if constexpr (std::is_same_v<Kind, Detail::List>) {
      FieldValue::List items;
      for (const Detail& item : held) items.push_back(detail_value(item, instance));
      return items;
    } else {
      return held;
    }
  };
  return std::visit(convert, detail.value);
}

void add_solver_fields(RunRecord& record, const Result& result) {
  const Solution& solution = *result.solution;
  const bool optimal = result.ending.ok() && result.optimal();
  record.set<"lower_bound">(weight_value(solution.lower_bound, *result.instance));
  record.set<"optimal">(optimal);
  if (const auto reason = solution.stopped_by;
      !optimal && reason && *reason <= StopReason::memory_limit) {
    record.set<"stopped_by">(stop_reason_name(*reason));
  }
  for (const auto& [stage, seconds] : solution.stage_seconds) {
    record.edit<"stage_seconds">().member(stage) = seconds;
  }
  record.set<"details">(detail_value({solution.details}, *result.instance));
}

void add_oracle_fields(RunRecord& record, const Request& request, const Result& result) {
  const Bracket& bracket = *result.bracket;
  const bool solved = request.oracle && !bracket.supplied;
  record.set<"oracle">(!solved                  ? "supplied"
                       : asks_function(request) ? "function"
                                                : request.oracle->algorithm->name);
  if (const Ending& ending = bracket.ending; ending.kind) {
    record.set<"oracle_error">(ending.error);
    record.set<"oracle_error_kind">(error_kind_name(*ending.kind));
  }
  if (!bracket.ending.ok() || result.instance == nullptr) return;
  record.set<"oracle_lower">(weight_value(bracket.lower, *result.instance));
  record.set<"oracle_upper">(bracket.upper ? weight_value(*bracket.upper, *result.instance)
                                           : nullptr);
  if (bracket.leaves != 0) record.set<"oracle_leaves">(bracket.leaves);
  if (bracket.limit) record.set<"oracle_limit">(stop_reason_name(*bracket.limit));
  if (solved) record.set<"oracle_seconds">(bracket.seconds);
  record.set<"ratio_low">(result.ratio_low);
  record.set<"ratio_high">(result.ratio_high);
  if (const std::string stronger = stronger_oracle(request, result); !stronger.empty()) {
    record.set<"stronger_oracle">(stronger);
  }
}

FieldValue node_list(const std::vector<NodeIndex>& nodes, const Instance& instance) {
  FieldValue::PackedList names;
  for (const NodeIndex v : nodes) names.add(instance.name(v));
  return names;
}

FieldValue edge_list(const std::vector<EdgeIndex>& edges, const Instance& instance) {
  FieldValue::PackedList ends;
  for (const EdgeIndex e : edges) {
    const Edge& edge = instance.graph.edge(e);
    ends.add_row({instance.name(edge.from), instance.name(edge.to)});
  }
  return ends;
}

void add_node_outputs(RunRecord& record, const Outcome& outcome, const Instance& instance,
                      bool with_tables) {
  if (std::ranges::any_of(outcome.values, [](const auto& value) { return value.has_value(); })) {
    FieldValue::PackedList values;
    for (NodeIndex v = 0; v < outcome.values.size(); ++v) {
      if (outcome.values[v]) values.add_row({instance.name(v), node_value(outcome, v)});
    }
    record.set<"values">(std::move(values));
  }
  if (!outcome.tables.empty() && !with_tables) {
    record.set<"tables">(nullptr);
  } else if (!outcome.tables.empty()) {
    FieldValue::PackedList tables;
    for (NodeIndex v = 0; v < outcome.tables.size(); ++v) {
      FieldValue::PackedList table;
      for (const auto [other, value] : outcome.tables[v]) {
        table.add_row({instance.name(other), output_value(value)});
      }
      tables.add_row({instance.name(v), std::move(table)});
    }
    record.set<"tables">(std::move(tables));
  }
  for (const auto& [name, numbers] : outcome.outputs) {
    FieldValue::PackedList rows;
    for (NodeIndex v = 0; v < numbers.size(); ++v) {
      if (numbers[v]) rows.add_row({instance.name(v), output_value(numbers[v])});
    }
    record.edit<"outputs">().member(name) = std::move(rows);
  }
  if (outcome.faults) record.set<"crashed">(node_list(outcome.faults->crashed, instance));
}

void add_answer(RunRecord& record, const Result& result, bool with_tables) {
  record.set<"solution">(edge_list(result.edges(), *result.instance));
  if (result.outcome)
    return add_node_outputs(record, *result.outcome, *result.instance, with_tables);
  Outcome of_solver;
  of_solver.values = result.solution->values;
  add_node_outputs(record, of_solver, *result.instance, with_tables);
}

void add_at_fault(RunRecord& record, const Result& result) {
  const auto& [nodes, edges] = result.at_fault;
  if (!nodes.empty()) record.set<"nodes_at_fault">(node_list(nodes, *result.instance));
  if (!edges.empty()) record.set<"edges_at_fault">(edge_list(edges, *result.instance));
}

void add_edge_loads(RunRecord& record, const Configured& run, const Result& result) {
  if (!run.parameters.is_on(model_parameter_name(*run.algorithm, "edge_loads"))) return;
  FieldValue::PackedList loads;
  for (const auto& [from, to, messages, bits] : result.outcome->loads->links) {
    loads.add_row({result.instance->name(from), result.instance->name(to), messages, bits});
  }
  record.set<"edge_loads">(std::move(loads));
}

}  // namespace

FieldValue weight_value(Weight weight, const Instance& instance) {
  const Weight scale = instance.weight_scale;
  if (weight % scale == 0) return weight / scale;
  return FieldValue::parse(weight_text(weight, scale)).value();
}

FieldValue output_value(std::optional<double> number) {
  const bool whole = number && *number == std::floor(*number) && std::abs(*number) < 0x1p63;
  return whole ? FieldValue(static_cast<std::int64_t>(*number)) : FieldValue(number);
}

FieldValue node_value(const Outcome& outcome, NodeIndex v) {
  if (!outcome.reals.empty() && outcome.reals[v]) return output_value(outcome.reals[v]);
  return outcome.values[v];
}

void add_measures(RunRecord& record, const Measures& measures) {
  record.set<"nodes">(output_value(measures.nodes));
  record.set<"edges">(output_value(measures.edges));
  record.set<"terminals">(output_value(measures.terminals));
  record.set<"hop_diameter">(output_value(measures.hop_diameter));
  if (measures.weights_known)
    record.set<"shortest_path_diameter">(output_value(measures.shortest_path_diameter));
  record.set<"diameters_exact">(measures.diameters_exact);
  if (!measures.diameters_exact) {
    record.set<"estimated">(FieldValue::List{"hop_diameter", "shortest_path_diameter"});
  }
}

void add_input_changes(RunRecord& record, const Instance& instance) {
  const InputChanges& changes = instance.changes;
  const auto add = [&](std::string_view name, std::uint64_t count) {
    if (count != 0) record.edit<"input_changes">().member(name) = count;
  };
  if (!instance.weight_source.empty()) record.set<"weight_source">(instance.weight_source);
  if (instance.fixed_cost != 0) record.set<"fixed_cost">(instance.fixed_cost);
  add("weights_rounded", changes.edge_weights_rounded + changes.node_weights_rounded);
  add("node_weights_dropped", changes.node_weights_dropped);
  add("degree_bounds_dropped", changes.degree_bounds_dropped);
  add("loops_dropped", changes.loops_dropped);
  add("parallel_edges_merged", changes.parallel_edges_merged);
  add("attribute_values_dropped", changes.attribute_values_dropped);
  add("components_dropped", changes.components_dropped);
  add("arcs_symmetrized", changes.arcs_symmetrized);
  add("weights_assumed", changes.weights_assumed);
  add("edges_without_weight_dropped", changes.edges_without_weight_dropped);
  add("edges_added", changes.edges_added);
  add("groups_dropped", changes.groups_dropped);
  add("demands_dropped", changes.demands_dropped);
}

void add_command(RunRecord& record, const Request& request, bool audit_failed) {
  const auto has_no_file = [](const auto* code) {
    return code != nullptr && !code->source_hash.empty() && code->source_file.empty();
  };
  if (has_no_file(request.run.algorithm) || has_no_file(request.input.source.own.get()) ||
      has_no_file(request.run.chosen.owner)) {
    record.erase<"command">();
  } else if (audit_failed) {
    // `audit` takes none of the options that only add to a record.
    Request audited{.run = request.run, .input = request.input, .base = request.base};
    audited.input.known.reset();
    record.set<"command">(command_for(audited, "audit") + " --strict");
  } else if (record.error_kind() == ErrorKind::time_limit && std::isfinite(request.time_limit) &&
             request.run.algorithm->is_protocol()) {
    // Without the limit, the command might never end.
    record.set<"command">(command_for(request) + flag_words({{"time_limit", request.time_limit}}));
  } else {
    record.set<"command">(command_for(request));
  }
}

RunRecord make_record(const Request& request, const Result& result, RecordParts parts) {
  RunRecord record;
  const bool names_run = parts != RecordParts::figures;
  if (names_run) record.set<"run_id">(request.id ? *request.id : run_id(request));
  record.set_ending(result.ending.kind, result.ending.error);
  if (names_run) add_request(record, request);
  if (result.measures) add_measures(record, *result.measures);
  if (result.instance != nullptr) add_input_changes(record, *result.instance);
  if (result.outcome) add_counts(record, request.run, result);
  if (result.outcome) add_model_fields(record, result);
  for (const auto& [name, value] : result.metrics) {
    record.edit<"metrics">().member(name) = output_value(value);
  }
  if (result.verdict && (!result.instance->weight_fault || request.run.algorithm->problem->cost))
    record.set<"cost">(weight_value(result.verdict->cost, *result.instance));
  if (result.verdict &&
      (result.solution || request.run.algorithm->problem->rules.bounds_children)) {
    record.set<"degree_violation">(result.verdict->degree_violation);
  }
  record.set<"verified">(result.verified);
  if (result.solution) add_solver_fields(record, result);
  if (result.bracket) add_oracle_fields(record, request, result);
  if (request.oracle && !asks_function(request)) {
    record.set<"oracle_params">(FieldValue::map_of(request.oracle->parameters.values()));
  }
  if (result.guarantee) record.set<"guarantee">(result.guarantee);
  if (result.seconds) record.set<"seconds">(result.seconds);
  if (result.setup_seconds) record.set<"setup_seconds">(result.setup_seconds);
  if (names_run) add_command(record, request);
  add_at_fault(record, result);
  if (request.solution && result.has_answer())
    add_answer(record, result, parts == RecordParts::all);
  if (result.outcome && result.outcome->loads) add_edge_loads(record, request.run, result);
  remove_local_paths<"error">(record, request.input.source.file);
  remove_local_paths<"oracle_error">(record, request.input.source.file);
  remove_local_paths<"why_incorrect">(record, request.input.source.file);
  return record;
}

RunRecord make_record(const Ending& ending) {
  RunRecord record;
  record.set_ending(ending.kind, ending.error);
  return record;
}

}  // namespace congest::detail::experiments
