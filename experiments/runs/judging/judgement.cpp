#include <congest/experiments/runs/judging/judgement.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include <congest/support/bundled_names.hpp>
#include <congest/support/error.hpp>
#include <congest/support/words.hpp>

namespace congest::detail::experiments {
namespace {

// Such as " (node a has the ID 7; node b has the ID 2)", since nodes know each other only by ID.
// Empty if the IDs of the nodes at fault equal their names.
std::string ids_at_fault(const AtFault& at_fault, const Instance& instance, const Answer& answer) {
  constexpr std::size_t kMostNamed = 4;
  if (answer.ids.empty()) return "";
  std::vector<NodeIndex> nodes = at_fault.nodes;
  for (const EdgeIndex e : at_fault.edges) {
    nodes.insert(nodes.end(), {instance.graph.edge(e).from, instance.graph.edge(e).to});
  }
  std::vector<std::string> parts;
  for (const NodeIndex v : std::span(nodes).first(std::min(nodes.size(), kMostNamed))) {
    if (label_with_id(instance, v, answer.ids[v]) == instance.label(v)) continue;
    std::string part = fmt::format("node {} has the ID {}", instance.label(v), answer.ids[v]);
    if (std::ranges::count(parts, part) == 0) parts.push_back(std::move(part));
  }
  return parts.empty() ? "" : fmt::format(" ({})", fmt::join(parts, "; "));
}

// The judgement of an answer that a verifier has rejected. A user's verifier may throw a plain
// RunError, and may give no reason.
Judgement rejection(const RunError& error, const Instance& instance, const Answer& answer) {
  const std::string reason = *error.what() == 0 ? "the answer is wrong" : error.what();
  const auto* wrong = dynamic_cast<const WrongAnswer*>(&error);
  const AtFault at_fault = wrong != nullptr ? wrong->at_fault() : AtFault{};
  const auto reaches = [](const auto& indices, std::uint32_t count) {
    return std::ranges::any_of(indices, [&](std::uint32_t index) { return index >= count; });
  };
  if (reaches(at_fault.nodes, instance.graph.node_count()) ||
      reaches(at_fault.edges, instance.graph.edge_count())) {
    return {.fault =
                reason + " (the verifier also names a node or an edge that is not in the graph)"};
  }
  return {.fault = reason + ids_at_fault(at_fault, instance, answer), .at_fault = at_fault};
}

Judgement judge_survivors(const Algorithm& protocol, const Instance& instance, const Answer& answer,
                          const Outcome::Faults& faults, const Parameters& parameters) {
  if (!faults.unfinished.empty()) return {.fault = faults.unfinished};
  if (faults.crashed.size() == instance.graph.node_count()) return {.fault = "all nodes crashed"};
  if (faults.crashed.empty() && faults.dead_links.empty())
    return judge(protocol, instance, answer, parameters);
  try {
    const Survivors survivors(instance, answer, faults.crashed, faults.dead_links);
    Judgement judgement = judge(protocol, survivors.instance(), survivors.answer(), parameters);
    judgement.at_fault = survivors.in_whole(judgement.at_fault);
    return judgement;
  } catch (const WrongAnswer& error) {
    return rejection(error, instance, answer);
  }
}

void put_values_in_input_units(const Instance& instance, Outcome& outcome) {
  outcome.reals.resize(outcome.values.size());
  for (NodeIndex v = 0; v < outcome.values.size(); ++v) {
    if (!outcome.values[v]) continue;
    const double scaled = outcome.reals[v].value_or(static_cast<double>(*outcome.values[v]));
    outcome.reals[v] = scaled / static_cast<double>(instance.weight_scale);
  }
}

}  // namespace

Judgement judge(const Algorithm& algorithm, const Instance& instance, const Answer& answer,
                const Parameters& parameters) {
  const AnyProblem& problem = algorithm.problem;
  // Without a problem, the entry's own verifier must be assumed to read the weights.
  if (algorithm.verify && !problem->verify && instance.weight_fault)
    throw InputError(*instance.weight_fault);
  Judgement judgement{.verified = problem->verify || algorithm.verify};
  try {
    judgement.verdict = verify(problem, instance, answer, parameters);
    if (algorithm.verify) algorithm.verify(instance, answer);
  } catch (const RunError& error) {
    return rejection(error, instance, answer);
  }
  judgement.metrics = judgement.verdict->metrics;
  if (problem->headline) judgement.headline = problem->headline(instance, answer);
  return judgement;
}

Judgement judge(const Algorithm& protocol, const Instance& instance, Outcome& outcome,
                const Parameters& parameters, unsigned threads) {
  const Answer answer{outcome.edges,  outcome.values, outcome.ids, outcome.reals,
                      outcome.tables, threads,        nullptr,     &outcome.outputs};
  Judgement judgement =
      outcome.faults ? judge_survivors(protocol, instance, answer, *outcome.faults, parameters)
                     : judge(protocol, instance, answer, parameters);
  if (protocol.values_are_weights && instance.weight_scale != 1)
    put_values_in_input_units(instance, outcome);
  for (const auto& [name, value] : outcome.metrics) {
    // If a bundled verifier has a metric of the same name, the protocol's metric keeps the name.
    if (protocol.problem != Problem::custom && judgement.metrics.contains(name)) {
      judgement.metrics[bundled_name(name)] = std::exchange(judgement.metrics[name], value);
    }
    const double kept = judgement.metrics.emplace(name, value).first->second;
    if (kept == value || outcome.faults) continue;
    return {.metrics = outcome.metrics,
            .fault = fmt::format("the nodes report the metric {} as {}, but the verifier finds {}; "
                                 "if they mean different things, rename one",
                                 shown(name), value, kept)};
  }
  return judgement;
}

}  // namespace congest::detail::experiments
