// Gathers a finished run's counts and outputs. A crashed node has no output.

#include <algorithm>
#include <bit>
#include <map>
#include <tuple>

#include <congest/sim/detail/nodes/doze.hpp>
#include <congest/sim/detail/rounds/engine.hpp>
#include <congest/support/bundled_names.hpp>
#include <congest/support/transformed.hpp>

namespace congest::detail {
namespace {

std::vector<EdgeIndex> marked_edges(const Network& network) {
  std::vector<bool> marked(network.instance.graph.edge_count());
  for (Position at = 0; at < network.position_count; ++at) {
    if (network.marks[at] == 0) continue;
    const bool survives =
        !network.settings.choice.faulty || (!network.state(network.owner_of(at)).crashed &&
                                            !network.state(network.neighbour_at(at)).crashed);
    if (!survives) continue;
    if ((network.marks[at] & Network::kMarkedOut) != 0) marked[network.edge_at(at)] = true;
    if ((network.marks[at] & Network::kMarkedIn) != 0) marked[network.port_arcs[at].in] = true;
  }
  std::vector<EdgeIndex> edges;
  for (EdgeIndex e = 0; e < marked.size(); ++e) {
    if (marked[e]) edges.push_back(e);
  }
  return edges;
}

void add_values(const Network& network, Outcome& outcome) {
  outcome.values.resize(network.node_count);
  outcome.ids.resize(network.node_count);
  for (NodeIndex v = 0; v < network.node_count; ++v) {
    const NodeState& state = network.state(v);
    outcome.ids[v] = state.id;
    if (!state.has_value || state.crashed) continue;
    outcome.values[v] = network.values[v];
    if (!state.has_real) continue;
    const auto real = std::bit_cast<double>(network.values[v]);
    outcome.reals.resize(network.node_count);
    outcome.reals[v] = real;
    outcome.values[v] =
        static_cast<Word>(static_cast<std::int64_t>(std::clamp(real, -0x1p62, 0x1p62)));
  }
}

void add_tables(Network& network, Outcome& outcome) {
  if (std::ranges::all_of(network.table_writes, [](auto& writes) { return writes.empty(); }))
    return;
  std::vector<NodeIndex> with_rank(network.node_count);
  for (NodeIndex v = 0; v < network.node_count; ++v) with_rank[network.rank_of_node(v)] = v;
  outcome.tables.resize(network.node_count);
  for (auto& writes : network.table_writes) {
    for (const auto [owner, rank, value] : std::exchange(writes, {})) {
      if (!network.state(owner).crashed) outcome.tables[owner].push_back({with_rank[rank], value});
    }
  }
  for (OutputTable& table : outcome.tables) {
    std::ranges::reverse(table);  // Puts the latest write first, so that unique() keeps it.
    std::ranges::stable_sort(table, {}, &OutputEntry::node);
    table.erase(std::ranges::unique(table, {}, &OutputEntry::node).begin(), table.end());
  }
}

// Assigns the last rounds to phases. The root's last phase gets the rounds until that phase ends.
// Each later round goes to the phase that ends next.
void charge_last_rounds(const Network& network, Outcome& outcome) {
  if (outcome.rounds == 0 && outcome.phases.empty()) return;
  // No node has sent, halted or named a phase.
  if (outcome.phases.empty()) outcome.phases.push_back({network.phase_names[0], 1, outcome.rounds});
  Round charged = network.root_phases.since - 1;
  const auto charge = [&](PhaseCount& phase, Round last) {
    if (last > charged) phase.own_rounds += last - std::exchange(charged, last);
  };
  std::vector<PhaseCount*> by_end;
  for (PhaseCount& phase : outcome.phases) {
    if (phase.name == network.phase_names[network.root->phase]) charge(phase, phase.last_round);
    by_end.push_back(&phase);
  }
  std::ranges::stable_sort(by_end, {}, &PhaseCount::last_round);
  for (PhaseCount* phase : by_end) charge(*phase, phase->last_round);
  charge(*by_end.back(), outcome.rounds);
}

Outcome::Loads loads_of(const Network& network) {
  Outcome::Loads loads{{}, std::vector<std::uint64_t>(network.node_count), network.awake_rounds};
  loads.links.reserve(network.settings.link_count());
  network.for_each_link([&](Position end) {
    const NodeIndex from = network.owner_of(end);
    const NodeIndex to = network.neighbour_at(end);
    const Network::Traffic out = network.traffic[end];
    const Network::Traffic back = network.traffic[network.opposite[end]];
    loads.links.push_back({from, to, out.messages + back.messages, out.bits + back.bits});
    loads.sent[from] += out.messages;
    loads.sent[to] += back.messages;
  });
  return loads;
}

}  // namespace

Outcome Engine::counts() const {
  Outcome outcome;
  outcome.rounds = network_.imperfect_links ? last_active_round_ : round_;
  outcome.seconds = seconds_;
  outcome.word_bits = network_.settings.word_bits;
  for (std::size_t i = 0; i < network_.phase_names.size(); ++i) {
    PhaseCount phase{network_.phase_names[static_cast<PhaseIndex>(i)], kNever};
    for (const auto& thread : threads_) {
      const PhaseTally& tally = thread->worker.tallies().phases[i];
      phase.first_round = std::min(phase.first_round, tally.first_round);
      phase.last_round = std::max(phase.last_round, tally.last_round);
      phase.messages += tally.messages;
    }
    phase.own_rounds = network_.root_phases.rounds[i];
    outcome.messages += phase.messages;
    if (phase.last_round != 0) outcome.phases.push_back(std::move(phase));
  }
  std::ranges::sort(outcome.phases, {}, [](const PhaseCount& phase) {
    return std::tie(phase.first_round, phase.last_round, phase.name);
  });
  charge_last_rounds(network_, outcome);
  std::map<Round, std::uint64_t> timeline;
  outcome.bits = kTagBits * outcome.messages;
  for (const auto& thread : threads_) {
    outcome.bits += thread->worker.outbox().payload_bits();
    outcome.max_message_words =
        std::max<std::uint64_t>(outcome.max_message_words, thread->worker.outbox().most_words());
    outcome.fingerprint += thread->worker.outbox().fingerprint();
    for (const auto& [round, sent] : thread->worker.tallies().timeline) {
      timeline.try_emplace(timeline.end(), round)->second += sent;
    }
  }
  if (network_.settings.loads) {
    outcome.loads = loads_of(network_);
    const auto tallies = transformed(
        threads_, [](auto& thread) -> const Tallies* { return &thread->worker.tallies(); });
    count_listening(network_, tallies, outcome.rounds, outcome.loads->awake_rounds);
  }
  if (network_.settings.timeline) outcome.timeline.emplace(timeline.begin(), timeline.end());
  return outcome;
}

std::vector<NodeIndex> Engine::crashed_nodes() const {
  std::vector<NodeIndex> crashed;
  for (NodeIndex v = 0; v < network_.node_count; ++v) {
    if (network_.state(v).crashed) crashed.push_back(v);
  }
  return crashed;
}

bool Engine::any_fault_happened() const {
  return network_.imperfect_links->lost_messages() != 0 || last_crash_or_restart_ != 0;
}

Outcome::Faults Engine::faults(std::vector<NodeIndex> crashed, std::string unfinished) const {
  const ImperfectLinks& links = *network_.imperfect_links;
  return {links.lost_messages(), std::move(crashed), std::move(unfinished),
          links.plan().dead_edges(network_, last_active_round_)};
}

void Engine::add_outputs(Outcome& outcome) {
  population_.reset();
  network_.pools.clear();
  outcome.edges = marked_edges(network_);
  add_values(network_, outcome);
  add_tables(network_, outcome);
  const auto survives = [&](NodeIndex v) { return !network_.state(v).crashed; };
  outcome.metrics = network_.metrics.totals(survives);
  outcome.outputs = network_.metrics.outputs(survives);
  if (!network_.output_changes.is_on()) return;
  Round last_fault = last_crash_or_restart_;
  if (const auto& links = network_.imperfect_links) {
    last_fault = std::max(last_fault, links->plan().last_change_by(outcome.rounds));
  }
  const std::string name = "recovery_rounds";
  outcome.metrics[outcome.metrics.contains(name) ? bundled_name(name) : name] =
      static_cast<double>(std::max(network_.output_changes.latest(), last_fault) - last_fault);
}

}  // namespace congest::detail
