#include <congest/experiments/pages/replay/recorded_run.hpp>

#include <fmt/format.h>

#include <exception>
#include <map>
#include <utility>

#include <congest/experiments/runs/instance_runner.hpp>
#include <congest/experiments/runs/judging/oracle_fit.hpp>
#include <congest/experiments/runs/output/units.hpp>
#include <congest/experiments/statistics/lists.hpp>
#include <congest/oracles/common/breadth_first.hpp>
#include <congest/oracles/tokens/token_games.hpp>
#include <congest/support/formulas_in_n.hpp>
#include <congest/support/paths.hpp>

namespace congest::detail::analysis::pages {
namespace {

std::string cost_words(const Verdict& verdict, const Instance& instance, bool is_optimal) {
  std::string text = "cost " + experiments::weight_text(verdict.cost, instance.weight_scale);
  if (verdict.degree_violation > 1) text += ", exceeds a degree bound";
  return is_optimal ? text + ", optimal" : text;
}

// Directs a tree away from the root, when a solver for undirected graphs solved a directed problem.
void turn_from_root(std::vector<Edge>& edges, const Instance& instance) {
  const NodeIndex root =
      instance.pairs.empty() ? instance.root_or_default() : instance.pairs[0].source;
  const Indices depth = hops_from(Graph(instance.graph.node_count(), edges), {root});
  for (Edge& edge : edges) {
    if (depth[edge.to] < depth[edge.from]) std::swap(edge.from, edge.to);
  }
}

// It compares functions, since a user's solver may have the same name or details.
bool plays_token_game(const Algorithm& solver) {
  const auto* solve = solver.solve.target<decltype(&tokens::scss)>();
  return solve != nullptr && (*solve == tokens::scss || *solve == tokens::dsn);
}

void record_solver(RecordedRun& run, std::uint64_t seed) {
  experiments::Configured solver(run.protocol);
  solver.parameters = run.parameters;
  experiments::Result result;
  result.instance = &run.instance;
  experiments::solve_into(result, solver, seed);
  run.outcome = Outcome{};
  run.outcome->values = result.solution->values;
  run.outcome->edges = result.edges();
  run.judgement = static_cast<const experiments::Judgement&>(result);
  run.is_optimal = result.optimal();
  if (result.verdict && plays_token_game(run.protocol)) play_moves(run, *result.solution);
}

}  // namespace

std::vector<Edge> RecordedRun::answer() const {
  if (!outcome) return {};
  return transformed(outcome->edges, [&](EdgeIndex e) { return instance.graph.edge(e); });
}

std::string RecordedRun::problem_text() const {
  const bool is_named = protocol.problem != AnyProblem() && protocol.problem->name != protocol.name;
  return is_named ? "Problem: " + protocol.problem->name : "";
}

std::string RecordedRun::verdict() const {
  if (!outcome) return "";
  if (!error.empty()) return "Wrong";
  if (!judgement.fault.empty()) return "Wrong under faults";
  if (!judgement.verified) return "Unchecked: there is no verifier";
  const bool crashes = outcome->faults && !outcome->faults->crashed.empty();
  return crashes ? "Verified on the surviving nodes" : "Verified";
}

std::string RecordedRun::cost() const {
  const bool is_priced =
      judgement.verdict && outcome &&
      (protocol.problem->cost || (!outcome->edges.empty() && !instance.weight_fault));
  return is_priced ? cost_words(*judgement.verdict, instance, is_optimal) : "";
}

RecordedRun record_run(const Algorithm& algorithm, Instance instance, SimulationOptions options,
                       const std::string& topology) {
  options.parameters =
      resolve_formulas(options.parameters, algorithm.parameters, instance.graph.node_count());
  RecordedRun run{algorithm, std::move(instance), options.parameters};
  run.facts = {abbreviate_home(topology), fmt::format("seed {}", options.seed)};
  for (const auto& [name, value] :
       experiments::changed_values(run.parameters, experiments::parameters_of(algorithm))) {
    run.facts.push_back(fmt::format("{} = {}", name, to_text(value)));
  }
  options.observer = &run.recording;
  try {
    if (algorithm.is_protocol()) {
      run.outcome = algorithm.simulate(run.instance, options);
      run.judgement = experiments::judge(algorithm, run.instance, *run.outcome, run.parameters);
    } else {
      record_solver(run, options.seed);
    }
    if (!run.outcome->faults) run.error = run.judgement.fault;
  } catch (const ReplayTooLarge&) {
    throw;
  } catch (const InputError&) {
    throw;
  } catch (const std::exception& error) {
    run.error = *error.what() == 0 ? "the run failed" : error.what();
    run.met_limit = dynamic_cast<const LimitError*>(&error) != nullptr;
  }
  return run;
}

void ask_oracle(RecordedRun& run, const experiments::Request& request, const Instance& loaded) {
  const Algorithm& solver = *request.oracle.value().algorithm;
  Notes duplicates;  // Preparing the run's own instance gave the same notes.
  const Instance question = experiments::prepare_question(
      loaded, experiments::question_for(loaded, run.protocol.problem, solver), solver, duplicates);
  experiments::Result result;
  result.instance = &question;
  experiments::solve_into(result, resolved_for(*request.oracle, question.graph.node_count()),
                          request.input.seed);
  result.ending.throw_if_failed();
  run.oracle_title = solver.name + ": " + cost_words(*result.verdict, question, result.optimal());
  // The two instances may number their nodes differently.
  const Instance& shown = run.instance;
  std::map<NodeName, NodeIndex> nodes;
  for (NodeIndex v = 0; v < shown.graph.node_count(); ++v) nodes[shown.name(v)] = v;
  for (const EdgeIndex e : result.solution->edges) {
    const auto [from, to, weight] = question.graph.edge(e);
    run.oracle_edges.push_back(
        {nodes.at(question.name(from)), nodes.at(question.name(to)), weight});
  }
  if (shown.graph.directed() && !question.graph.directed()) turn_from_root(run.oracle_edges, shown);
}

}  // namespace congest::detail::analysis::pages
