#include <congest/sim/detail/transport/fault_plan.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <set>

#include <congest/sim/detail/network/network.hpp>
#include <congest/support/error.hpp>
#include <congest/support/words.hpp>
#include <congest/topologies/loading/demands.hpp>
#include <congest/topologies/loading/node_finder.hpp>

namespace congest::detail {
namespace {

struct PlacedFault {
  std::vector<NodeIndex> nodes;
  RoundRange rounds;
};

std::vector<PlacedFault> listed_faults(const Network& network, const char* parameter,
                                       RoundRange usual) {
  const Parameters& values = network.settings.choice.values;
  std::vector<PlacedFault> faults;
  if (!values.has(parameter)) return faults;
  const NodeFinder finder(network.instance);
  for (const auto& [nodes, rounds] : values.parsed<std::vector<ListedFault>>(parameter)) {
    faults.push_back(
        {finder.find_all(nodes, fmt::format("{} entry", parameter)), rounds.value_or(usual)});
  }
  return faults;
}

// Draws as many of `all` as the parameter asks for. A larger count gives a superset.
std::vector<std::uint32_t> drawn_from(std::vector<std::uint32_t> all, const Parameters& values,
                                      const char* parameter, Random& random) {
  const auto amount = values.parsed<Amount>(parameter);
  const std::uint64_t count = all.empty() ? amount.count : amount.of(all.size());
  if (count > all.size()) {
    throw InputError(
        fmt::format("{} is {}, but there are only {} to choose from", parameter, count, all.size()),
        "ask for fewer, or give a percentage");
  }
  random.shuffle(all);
  all.resize(count);
  return all;
}

Round drawn_round(RoundRange range, Random& random) {
  return range.first + random.below(range.last - range.first + 1);
}

Position link_between(const Network& network, NodeIndex u, NodeIndex v) {
  const bool from_u = network.state(u).degree <= network.state(v).degree;
  const NodeState& state = network.state(from_u ? u : v);
  for (Position at = state.first_port(); at < state.first_port() + state.degree; ++at) {
    if (network.neighbour_at(at) == (from_u ? v : u)) return at;
  }
  throw InputError(fmt::format("outage_links names {} and {}, but there is no link between them",
                               shown(network.instance.label(u)), shown(network.instance.label(v))),
                   "list the two ends of each link, with a semicolon between links");
}

}  // namespace

FaultPlan::FaultPlan(const Network& network) {
  plan_crashes(network);
  plan_outages(network);
}

void FaultPlan::plan_crashes(const Network& network) {
  const Parameters& values = network.settings.choice.values;
  Random random(derive_seed(network.settings.options.seed, "crashes"));
  const RoundRange usual = values.parsed("crash_rounds", RoundRange{1, 1});
  std::vector<PlacedFault> faults = listed_faults(network, "crash_nodes", usual);
  if (values.has("crashes")) {
    std::vector<NodeIndex> nodes(network.node_count);
    std::iota(nodes.begin(), nodes.end(), 0U);
    faults.push_back({drawn_from(std::move(nodes), values, "crashes", random), usual});
  }
  for (const auto& [nodes, rounds] : faults) {
    for (const NodeIndex v : nodes) crashes_.push_back({drawn_round(rounds, random), v});
  }
  std::ranges::stable_sort(crashes_, {}, &Crash::round);
}

void FaultPlan::plan_outages(const Network& network) {
  const Parameters& values = network.settings.choice.values;
  const RoundRange usual = values.parsed("outage_rounds", RoundRange{1, kNever});
  for (const auto& [ends, rounds] : listed_faults(network, "outage_links", usual)) {
    if (ends.size() != 2) {
      throw InputError(fmt::format("an entry of outage_links has {}", counted(ends.size(), "node")),
                       "list the two ends of each link, with a semicolon between links");
    }
    take_down(network, link_between(network, ends[0], ends[1]), rounds);
  }
  if (!values.has("outages")) return;
  const Round span = usual.last - usual.first + 1;
  const Round length = values.has("outage_length") ? values.integer("outage_length") : span;
  if (length > span) {
    throw InputError("outage_length is longer than outage_rounds",
                     "give a longer range as outage_rounds, or a smaller outage_length");
  }
  std::vector<Position> links;
  network.for_each_link([&](Position end) { links.push_back(end); });
  Random random(derive_seed(network.settings.options.seed, "outages"));
  for (const Position end : drawn_from(std::move(links), values, "outages", random)) {
    const Round first = drawn_round({usual.first, usual.last - length + 1}, random);
    take_down(network, end, {first, first + length - 1});
  }
}

void FaultPlan::take_down(const Network& network, Position end, RoundRange rounds) {
  latest_outage_.resize(network.position_count);
  for (const Position at : {end, network.opposite[end]}) {
    outages_.push_back({rounds, at, latest_outage_[at]});
    latest_outage_[at] = static_cast<std::uint32_t>(outages_.size());
  }
  last_change_ = std::max(last_change_, rounds.last == kNever ? rounds.first : rounds.last);
}

Round FaultPlan::last_change_by(Round round) const {
  Round last = 0;
  for (const Outage& outage : outages_) {
    if (outage.rounds.first <= round) last = std::max(last, outage.rounds.first);
    if (outage.rounds.last < round) last = std::max(last, outage.rounds.last + 1);
  }
  return last;
}

std::vector<EdgeIndex> FaultPlan::dead_edges(const Network& network, Round round) const {
  std::set<EdgeIndex> dead;
  const Round end_of_run = std::min(kLastRound, network.settings.run_for);
  for (const auto& [rounds, end, earlier] : outages_) {
    if (rounds.first <= round && rounds.last >= end_of_run) dead.insert(network.edge_at(end));
  }
  dead.erase(kNoEdge);
  return {dead.begin(), dead.end()};
}

bool FaultPlan::is_down(Position position, Round round) const {
  if (outages_.empty()) return false;
  for (std::uint32_t i = latest_outage_[position]; i != 0; i = outages_[i - 1].earlier) {
    if (outages_[i - 1].rounds.contains(round)) return true;
  }
  return false;
}

}  // namespace congest::detail
