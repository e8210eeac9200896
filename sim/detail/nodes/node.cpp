// The parts of Node that reach into the network, which protocols must not see.

#include <congest/sim/node.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <mutex>
#include <set>

#include <congest/sim/detail/network/network.hpp>
#include <congest/sim/detail/nodes/subroutine.hpp>

namespace congest {
namespace {

using OutputKind = detail::OutputChanges::Kind;

void note_output(const detail::Worker& worker, OutputKind kind, Word key, Word content) {
  detail::OutputChanges& changes = worker.network().output_changes;
  if (!changes.is_on()) return;
  changes.note(worker.index_of(*worker.stepping()), worker.round(), kind, key, content);
}

Round observed_round(const detail::Worker& worker) {
  const Round* outer = worker.network().settings.outer_round;
  return outer != nullptr ? *outer : worker.round();
}

}  // namespace

PhaseName PhaseName::of(std::string_view name) {
  static std::mutex mutex;
  static std::set<std::string, std::less<>> names;
  const std::scoped_lock lock(mutex);
  auto known = names.find(name);
  if (known == names.end()) known = names.emplace(name).first;
  PhaseName lasting = "";
  lasting.text = known->c_str();
  return lasting;
}

Word Node::weight_scale() const { return worker().network().instance.weight_scale; }

bool Node::is_root() const {
  const detail::Network& network = worker().network();
  return network.root == &state_ && !network.settings.options.without_root;
}

bool Node::is_terminal() const { return worker().network().terminals[worker().index_of(state_)]; }

std::optional<std::uint32_t> Node::demand_label() const {
  const std::vector<std::uint32_t>& labels = worker().network().demand_labels;
  const std::uint32_t label = labels.empty() ? 0 : labels[worker().index_of(state_)];
  return label == 0 ? std::nullopt : std::optional(label);
}

std::vector<std::uint32_t> Node::pairs_as_source() const {
  return worker().network().demand_lists.numbers_of(worker().index_of(state_),
                                                    detail::DemandLists::kSource);
}

std::vector<std::uint32_t> Node::pairs_as_target() const {
  return worker().network().demand_lists.numbers_of(worker().index_of(state_),
                                                    detail::DemandLists::kTarget);
}

std::vector<std::uint32_t> Node::groups() const {
  return worker().network().demand_lists.numbers_of(worker().index_of(state_),
                                                    detail::DemandLists::kGroupMember);
}

std::optional<std::uint32_t> Node::max_children() const {
  const std::uint32_t most = worker().network().instance.max_children(worker().index_of(state_));
  return most == kAnyChildren ? std::nullopt : std::optional(most);
}

const Parameters& Node::parameters() const {
  const Parameters& of_run = worker().network().settings.choice.visible;
  return detail::Subroutine::current != nullptr ? detail::Subroutine::current->parameters : of_run;
}

Random& Node::random() {
  const detail::Network& network = worker().network();
  const NodeIndex v = worker().index_of(state_);
  if (!state_.has_random) {
    network.streams[v] =
        Random(detail::derive_seed(detail::derive_seed(network.settings.options.seed, "nodes"), v));
    state_.has_random = true;
  }
  return network.streams[v];
}

void Node::wake_when_links_free() {
  const detail::Worker& own = worker();
  // Otherwise a protocol without synchrony would have a clock that costs no messages.
  if (own.view().asynchronous && !own.has_sent_anything() && degree() != 0) {
    fail("it waited for free links, but has sent nothing in this turn; wait with next_mail");
  }
  state_.alarm = (own.view().asynchronous ? own.round() : own.clock()) + 1;
}

void Node::halt() { worker().halt(state_); }

void Node::mark(Port port) {
  detail::Worker& own = worker();
  if (own.network().settings.clique && !has_edge(port))
    fail("it marked a link of the clique that is not an edge of the input");
  if (own.network().instance.graph.directed())
    fail(
        "it marked or returned a link, but its problem is directed; use mark_arc_to or "
        "mark_arc_from");
  if (auto* step = detail::Subroutine::current) return step->output.ports.insert(port);
  own.network().marks[position(port)] = detail::Network::kMarkedOut;
  own.tallies().output_hash += detail::mix(position(port));
  note_output(own, OutputKind::mark, port_index(port), 0);
}

void Node::mark(const PortSet& chosen) {
  for (const Port port : chosen) mark(port);
}

void Node::mark_arc_to(Port port) { mark_arc(port, true); }

void Node::mark_arc_from(Port port) { mark_arc(port, false); }

void Node::mark_arc(Port port, bool outwards) {
  if (port == kNoPort) return;
  if (!(outwards ? has_arc_to(port) : has_arc_from(port))) {
    fail(fmt::format("it marked the arc {} the neighbour on port {}, but there is no such arc",
                     outwards ? "to" : "from", port_index(port)));
  }
  detail::Worker& own = worker();
  if (!own.network().instance.graph.directed()) return mark(port);
  if (auto* step = detail::Subroutine::current) {
    return (outwards ? step->output.arcs_out : step->output.arcs_in).insert(port);
  }
  const std::uint8_t bit = outwards ? detail::Network::kMarkedOut : detail::Network::kMarkedIn;
  own.network().marks[position(port)] |= bit;
  own.tallies().output_hash += detail::derive_seed(position(port), bit);
  note_output(own, OutputKind::mark, Word{port_index(port)} << 2 | bit, 0);
}

void Node::set_value(Word value) {
  if (auto* step = detail::Subroutine::current) {
    step->output.value = static_cast<std::int64_t>(value);
    return;
  }
  detail::Worker& own = worker();
  own.network().values[own.index_of(state_)] = value;
  own.tallies().output_hash += detail::derive_seed(state_.id, value);
  note_output(own, OutputKind::value, 0, value);
  state_.has_value = true;
  state_.has_real = false;
}

void Node::set_negative_value(std::int64_t value) {
  if (detail::Subroutine::current != nullptr) return set_value(static_cast<Word>(value));
  if (value < -(std::int64_t{1} << 53)) {
    fail(
        fmt::format("it gave the value {}, but a negative integer must be at least -2^53; give a "
                    "hash as an unsigned number",
                    value));
  }
  set_real_value(static_cast<double>(value));
}

void Node::set_real_value(double value) {
  if (!std::isfinite(value))
    fail(fmt::format("it gave the value {}, but a value must be a finite number", value));
  set_value(std::bit_cast<Word>(value));
  state_.has_real = true;
}

void Node::store_entry(NodeId other, double value, bool whole) {
  if (auto* step = detail::Subroutine::current) {
    step->output.table[other] = static_cast<std::int64_t>(value);
    return;
  }
  detail::Worker& own = worker();
  const NodeIndex rank = own.network().rank_of(other);
  if (rank == kNoNode) {
    fail(fmt::format("its table has an entry for the ID {}, which no node has", other));
  }
  if (!std::isfinite(value) || (whole && std::abs(value) >= 0x1p53)) {
    fail(fmt::format(
        "it put {} into its table, but an entry must be finite, and an integer must be below 2^53",
        value));
  }
  own.network().table_writes[state_.shard].push_back({own.index_of(state_), rank, value});
  own.tallies().output_hash += detail::derive_seed(~Word{other}, std::bit_cast<Word>(value));
  note_output(own, OutputKind::entry, other, std::bit_cast<Word>(value));
}

void Node::report(std::string_view metric, detail::Fold fold, double sample, bool whole) {
  if (detail::Subroutine::current != nullptr) return;
  detail::Worker& own = worker();
  own.network().metrics.add(metric, fold, own.index_of(state_), sample, whole);
  own.tallies().output_hash += detail::derive_seed(std::bit_cast<Word>(sample), metric);
  if (fold != detail::Fold::output) return;
  note_output(own, OutputKind::named, detail::derive_seed(0, metric), std::bit_cast<Word>(sample));
}

void Node::phase(PhaseName name) {
  detail::Worker& own = worker();
  if (!state_.phase_held) own.enter_phase(state_, name.text);
}

std::string detail::log_real(double number) { return fmt::to_string(number); }

void Node::report_log(std::string_view text) const {
  worker().view().observer->on_log(observed_round(worker()), worker().index_of(state_), text);
}

void Node::report_group(Word group) const {
  worker().view().observer->on_group(observed_round(worker()), worker().index_of(state_), group);
}

void Node::report_link(Port port, bool shown) const {
  const detail::Worker& own = worker();
  const NodeIndex neighbour = own.network().neighbour_at(position(port));
  own.view().observer->on_link(observed_round(own), own.index_of(state_), neighbour, shown);
}

void Node::report_arc(Port port, bool outwards, bool shown) const {
  const detail::Worker& own = worker();
  NodeIndex tail = own.index_of(state_);
  NodeIndex head = own.network().neighbour_at(position(port));
  if (!outwards) std::swap(tail, head);
  own.view().observer->on_arc(observed_round(own), tail, head, shown);
}

void detail::enter_together(Node& node, const char* block, const PortSet& links, Round key) {
  Worker& worker = NodeAccess::worker(node);
  const NodeState& state = NodeAccess::state(node);
  std::uint64_t& sum = worker.tallies().balance_of(block);
  const std::uint64_t seed = mix(key + kGoldenGamma);
  const Position* const opposite = worker.view().opposite;
  std::uint64_t own = 0;
  links.for_each([&](Port port) {
    if (port_index(port) >= state.degree) violation::no_such_port(port);
    const Position near = state.first_port() + port_index(port);
    own += scramble(seed + near) - scramble(seed + opposite[near]);
  });
  sum += own;
}

void detail::note_balance(const Node& node, const char* block, std::int64_t amount) {
  NodeAccess::worker(node).tallies().balance_of(block) += amount;
}

}  // namespace congest
