#include <congest/experiments/runs/run_audit.hpp>

#include <fmt/format.h>

#include <bit>

#include <congest/experiments/runs/judging/judgement.hpp>
#include <congest/sim/audit.hpp>
#include <congest/sim/detail/model/knowledge.hpp>

namespace congest::detail::experiments {
namespace {

// The run without one convenience of the simulator.
struct HarderRun {
  std::string setting;
  std::string withheld;
  SimulationOptions options;
};

std::vector<HarderRun> harder_runs(const Instance& instance, const Configured& run,
                                   const SimulationOptions& ordinary) {
  const Algorithm& protocol = *run.algorithm;
  const ModelChoice choice = model_of(run);
  std::vector<HarderRun> runs;
  const auto add = [&](const char* parameter, const char* value, const char* withheld) {
    runs.push_back({fmt::format("{}={}", parameter, value), withheld, ordinary});
    runs.back().options.parameters.set(model_parameter_name(protocol, parameter),
                                       std::string(value));
  };
  const Parameters& values = choice.values;
  if (protocol.needs.dense_ids) {
    if (values.is("ids", "file")) add("ids", "shuffled", "IDs in the order of the file");
  } else if (values.is("ids", "file") || values.is("ids", "shuffled")) {
    add("ids", "sparse", "the IDs 1 to n");
    const Knowledge knowledge(choice, instance, ordinary.seed);
    const auto id_bits =
        static_cast<unsigned>(std::bit_width(largest_sparse_id(knowledge.id_limit)));
    if (values.has("word_bits") && knowledge.word_bits(choice, instance) < id_bits) {
      runs.back().options.parameters.set(model_parameter_name(protocol, "word_bits"),
                                         std::to_string(id_bits));
    }
  }
  // The clique promises its order of ports.
  if (protocol.model != NetworkModel::clique &&
      (!values.has("ports") || values.is("ports", "file"))) {
    add("ports", "shuffled", "ports in the order of the file");
  }
  // A given root would solve leader election for free. But the beta synchronizer needs a root.
  if (protocol.problem == Problem::leader && choice.synchronizer != SynchronizerKind::beta) {
    runs.push_back({"no root", "a given root", ordinary});
    runs.back().options.without_root = true;
  }
  return runs;
}

}  // namespace

RunAudit audit_on(const Instance& instance, const Request& request, Deadline deadline) {
  const Configured run = resolved_for(request.run, instance.graph.node_count());
  const Algorithm& protocol = *run.algorithm;
  if (model_of(run).values.has("restart_after")) {
    throw InputError("an audit cannot replay a node that restarts", "leave out restart_after");
  }
  if (protocol.import_source) protocol.import_source();  // Once, for all the forked copies.
  const SimulationOptions options{
      .parameters = run.parameters, .seed = request.input.seed, .deadline = deadline};
  const AuditReport report = audit(protocol.simulate, instance, options);
  RunAudit result{report.orders_tried, report.nodes_replayed};
  const std::vector<NodeId> ids = choose_ids(model_of(run), instance, options.seed);
  for (const auto& [test, v, round, difference] : report.findings) {
    const std::string node = label_with_id(instance, v, ids.empty() ? v + 1 : ids[v]);
    result.findings.push_back(
        fmt::format("node {}, round {} ({}): {}", node, round, test, difference));
  }
  if (!result.findings.empty()) return result;
  for (const HarderRun& harder : harder_runs(instance, run, options)) {
    const auto run_and_verify = [&] {
      Outcome outcome = protocol.simulate(instance, harder.options);
      const Judgement judgement = judge(protocol, instance, outcome, harder.options.parameters);
      if (!judgement.verdict && !outcome.faults) throw WrongAnswer(judgement.fault);
    };
    const std::string failure = failure_in_child(run_and_verify, report, deadline);
    ++result.harder_runs;
    if (failure.empty()) continue;
    result.reliances.push_back(
        {harder.withheld, fmt::format("it works only with {}; with {}, {}", harder.withheld,
                                      harder.setting, failure)});
  }
  return result;
}

}  // namespace congest::detail::experiments
