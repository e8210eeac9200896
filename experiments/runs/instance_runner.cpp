#include <congest/experiments/runs/instance_runner.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>

#include <congest/experiments/runs/judging/oracle_choice.hpp>
#include <congest/experiments/runs/judging/oracle_fit.hpp>
#include <congest/experiments/runs/judging/ratio.hpp>
#include <congest/experiments/runs/loads.hpp>
#include <congest/experiments/runs/output/units.hpp>
#include <congest/support/disjoint_sets.hpp>
#include <congest/support/system/memory.hpp>
#include <congest/topologies/generators/generate.hpp>

namespace congest::detail::experiments {
namespace {

// Above this, loading again for the next problem is better than holding two copies.
constexpr EdgeIndex kMostEdgesKeptTwice = 500'000;

template <class Work>
auto timed(std::optional<double>& seconds, const Work& work) {
  const auto start = std::chrono::steady_clock::now();
  auto answer = work();
  seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  return answer;
}

// This avoids spending minutes on generating a graph that is too large for any protocol.
void refuse_if_too_large(const Configured& run, const Source& source) {
  if (!run.algorithm->is_protocol()) return;
  const auto [nodes, edges] = expected_size(source);
  require_memory(
      network_memory(nodes, edges),
      fmt::format("a network of {} nodes and {} edges, even without its protocol,", nodes, edges));
}

void refuse_unused_bounds(const Algorithm& solver, const Parameters& options) {
  if (solver.problem == Problem::custom || solver.problem->rules.bounds_children) return;
  if (!draws_degree_bounds(options)) return;
  throw InputError(fmt::format("{} cannot obey the degree bounds of max_children", solver.name),
                   "use dbdst-exact, or give --ignore degree-bounds");
}

void simulate_into(Result& result, const Configured& run, const SimulationOptions& options) {
  result.side_of_cut = side_of_cut(*result.instance, model_of(run));
  Outcome& outcome = result.outcome.emplace(timed(
      result.setup_seconds, [&] { return run.algorithm->simulate(*result.instance, options); }));
  result.seconds = outcome.seconds;
  *result.setup_seconds -= outcome.seconds;
  static_cast<Judgement&>(result) =
      judge(*run.algorithm, *result.instance, outcome, run.parameters, options.threads);
  // Under faults, a wrong answer is a result and not a failure.
  if (!result.verdict && !outcome.faults) result.ending = {ErrorKind::wrong_answer, result.fault};
}

// Returns 0 unless the answer is a tree. Arcs of weight zero can close cycles at no cost.
std::uint32_t leaves_of_tree(const Result& result) {
  const Graph& graph = result.instance->graph;
  DisjointSets parts(graph.node_count());
  const bool tree = std::ranges::all_of(result.solution->edges, [&](EdgeIndex e) {
    return parts.unite(graph.edge(e).from, graph.edge(e).to);
  });
  return tree ? result.verdict->leaves : 0;
}

// A published optimum includes the instance's fixed cost, which no solution here pays.
Bracket supplied_bracket(const KnownOptimum& known, const Instance& instance) {
  if (known.upper < instance.fixed_cost) {
    throw InputError(fmt::format("the supplied optimum {} is below the file's fixed cost {}",
                                 known.upper, instance.fixed_cost),
                     "give the optimum with the fixed cost included");
  }
  const auto scaled = [&](double value) {
    const double own = (value - instance.fixed_cost) * static_cast<double>(instance.weight_scale);
    return std::llround(std::clamp(own, 0.0, 0x1p60));
  };
  return {.supplied = true, .lower = scaled(known.lower), .upper = scaled(known.upper)};
}

// The ends of pairs count as terminals, and each set that the pairs join as a group.
void count_pairs(const Instance& instance, Sizes& sizes) {
  std::vector<bool> seen(instance.graph.node_count());
  DisjointSets sets(instance.graph.node_count());
  double unions = 0;
  for (const auto [source, target] : instance.pairs) {
    seen[source] = seen[target] = true;
    if (sets.unite(source, target)) ++unions;
  }
  sizes.pairs = static_cast<double>(instance.pairs.size());
  sizes.terminals = static_cast<double>(std::ranges::count(seen, true));
  sizes.groups = sizes.terminals - unions;
}

Bracket ask_function(const Configured& run, const Instance& instance) {
  std::optional<double> seconds;
  Bracket bracket = bracket_from(
      timed(seconds, [&] { return run.algorithm->problem->optimum(instance, run.parameters); }),
      instance);
  bracket.seconds = *seconds;
  return bracket;
}

}  // namespace

void solve_into(Result& result, const Configured& run, std::uint64_t seed) {
  const SolverOptions options{.parameters = run.parameters,
                              .seed = seed,
                              .deadline = Deadline::after(time_limit_in(run.parameters)),
                              .memory_limit = memory_limit_in(run.parameters)};
  const Instance& instance = *result.instance;
  const Solution& solution = result.solution.emplace(
      timed(result.seconds, [&] { return run.algorithm->solve(instance, options); }));
  static_cast<Judgement&>(result) =
      judge(*run.algorithm, instance, Answer{solution.edges, solution.values}, run.parameters);
  if (!result.verdict) result.ending = {ErrorKind::wrong_answer, result.fault};
  if (result.within_degree_bounds() && result.verdict->cost < solution.lower_bound) {
    throw RunError(fmt::format("{} claims the lower bound {}, but its own solution costs {}",
                               run.algorithm->name,
                               weight_text(solution.lower_bound, instance.weight_scale),
                               weight_text(result.verdict->cost, instance.weight_scale)));
  }
}

Measures measure(const Instance& instance, const Diameters& diameters) {
  const Graph& graph = instance.graph;
  Sizes sizes{.nodes = static_cast<double>(graph.node_count()),
              .edges = static_cast<double>(count_links(graph)),
              .hop_diameter = static_cast<double>(diameters.hop),
              .shortest_path_diameter = static_cast<double>(diameters.shortest_path),
              .terminals = static_cast<double>(instance.terminals.size()),
              .groups = instance.terminals.empty() ? 0.0 : 1.0};
  for (NodeIndex v = 0; v < graph.node_count(); ++v) {
    sizes.max_degree = std::max(sizes.max_degree, static_cast<double>(graph.arcs(v).size()));
  }
  if (!instance.pairs.empty()) count_pairs(instance, sizes);
  return {std::move(sizes), diameters.exact, !instance.weight_fault};
}

const Instance& InstanceRunner::loaded() {
  if (!loaded_) {
    prepared_.reset();
    check_input_();
    Instance instance = cache_->load(input_, notes_, attributes_);
    check_input_();
    loaded_ = std::move(instance);
  }
  return *loaded_;
}

void InstanceRunner::use(const Instance& instance) {
  loaded_ = instance;
  prepared_.reset();
  notes_.clear();
  brackets_.clear();
}

void InstanceRunner::expect(const Configured& run) {
  const std::size_t held = attributes_.size();
  attributes_.merge(attributes_of(run));
  if (attributes_.size() == held) return;
  loaded_.reset();
  prepared_.reset();
}

const Instance& InstanceRunner::prepared(const Configured& run) {
  expect(run);
  const std::pair form(run.algorithm->problem, run.algorithm->inputs);
  if (prepared_ && prepared_for_ == form) return *prepared_;
  if (!prepared_) refuse_if_too_large(run, input_.source);
  prepared_.reset();
  const bool keep = loaded().graph.edge_count() <= kMostEdgesKeptTwice && !last_run_;
  Instance raw = keep ? *loaded_ : *std::exchange(loaded_, std::nullopt);
  prepared_ = placed_at({input_.source.file}, [&] {
    return prepare_instance(std::move(raw), form.first, notes_, form.second);
  });
  prepared_for_ = form;
  return *prepared_;
}

Diameters InstanceRunner::diameters_of(const Graph& graph, bool exact) {
  if (skips_diameters_) return {};
  if (const auto proven = proven_diameters(input_.source, input_.options)) return *proven;
  return cache_->diameters_of(graph, exact);
}

std::optional<Bracket> InstanceRunner::consult(const std::optional<Configured>& oracle,
                                               const AnyProblem& problem) {
  if (!problem->has_ratio || (!oracle && !input_.known)) return std::nullopt;
  try {
    if (known_optimum_holds(input_, loaded(), problem)) {
      return supplied_bracket(*input_.known, loaded());
    }
    // The function may read the run's inputs and parameters, so perform() calls it.
    if (oracle && oracle->algorithm == &automatic_oracle()) return std::nullopt;
    if (oracle) return ask(*oracle, problem);
  } catch (...) {
    return Bracket{.ending = ending_of_exception()};
  }
  notes_.emplace_back(
      "the supplied optimum belongs to the problem that the input describes, so a run that solves "
      "another problem gets no ratio");
  return std::nullopt;
}

Bracket InstanceRunner::ask(const Configured& oracle, const AnyProblem& problem) {
  const Algorithm& solver = *oracle.algorithm;
  const AnyProblem question = question_for(loaded(), problem, solver);
  const std::pair key(question, solver.name);
  if (const auto known = brackets_.find(key); known != brackets_.end()) return known->second;
  Bracket bracket;
  const Instance instance = prepare_question(loaded(), question, solver, notes_);
  try {
    Result result;
    result.instance = &instance;
    solve_into(result, resolved_for(oracle, instance.graph.node_count()), input_.seed);
    result.ending.throw_if_failed();
    bracket.lower = result.solution->lower_bound;
    if (result.within_degree_bounds()) bracket.upper = result.verdict->cost;
    if (result.optimal() && question == Problem::steiner_tree) {
      bracket.leaves = leaves_of_tree(result);
    }
    // Only limits that users set count. The search for the lower bound matters most for the ratio.
    for (const auto reason : {result.solution->bound_stopped_by, result.solution->stopped_by}) {
      if (!bracket.limit && reason && *reason <= StopReason::work) bracket.limit = reason;
    }
    bracket.seconds = *result.seconds;
  } catch (...) {
    bracket.ending = ending_of_exception();
    bracket.ending.error = fmt::format("oracle {}: {}", solver.name, bracket.ending.error);
  }
  return brackets_[key] = bracket;
}

void InstanceRunner::preload(const Request& request) {
  try {
    diameters_of(prepared(request.run).graph, request.exact_diameters);
  } catch (...) {  // NOLINT(bugprone-empty-catch): perform() gets the same error, and records it.
  }
}

Result InstanceRunner::perform(const Request& request, const std::optional<Bracket>& bracket,
                               SimulationOptions options) {
  Result result;
  result.bracket = bracket;
  if (bracket && !bracket->ending.ok() && !bracket->ending.at_limit()) {
    result.ending = bracket->ending;
    // The oracle's wrong answer must not count against the algorithm.
    if (result.ending.kind == ErrorKind::wrong_answer) result.ending.kind = ErrorKind::failed;
    return result;
  }
  try {
    const Instance& instance = prepared(request.run);
    result.instance = &instance;
    Configured run = resolved_for(request.run, instance.graph.node_count());
    placed_at({input_.source.file}, [&] {
      if (!bracket && asks_function(request)) result.bracket = ask_function(run, instance);
      if (run.algorithm->is_protocol()) {
        options.parameters = run.parameters;
        options.seed = input_.seed;
        simulate_into(result, run, options);
      } else {
        refuse_unused_bounds(*run.algorithm, input_.options);
        solve_into(result, run, input_.seed);
      }
    });
    result.measures = measure(instance, diameters_of(instance.graph, request.exact_diameters));
    result.measures->parameters = std::move(run.parameters);
    if (result.verdict) rate(*run.algorithm, result);
  } catch (...) {
    result.ending = ending_of_exception();
  }
  return result;
}

}  // namespace congest::detail::experiments
