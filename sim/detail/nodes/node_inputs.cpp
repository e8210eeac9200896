// The knowledge that a node has only if its protocol declares it, or that a run may hide from it.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include <congest/sim/detail/network/network.hpp>
#include <congest/support/error.hpp>
#include <congest/support/words.hpp>

namespace congest {
namespace detail {
namespace {

const ProtocolInputs& declared_inputs(const Worker& worker) {
  return worker.network().settings.choice.declaration.inputs;
}

[[noreturn]] void refuse_undeclared(std::string_view what, std::string_view member,
                                    std::string_view name) {
  const std::string in_cpp =
      fmt::format("add .inputs = {{{}}} to the protocol's catalog entry", member);
  const std::string in_python = fmt::format("declare inputs=['{}']", name);
  violation::fail(fmt::format("it read {}, which its protocol does not declare; {}", what,
                              violation::spelled(in_cpp, in_python)));
}

void require_declared(bool declared, std::string_view what, std::string_view name) {
  if (!declared) refuse_undeclared(what, fmt::format(".{} = true", name), name);
}

void require_numbers(const Instance& instance, const std::string& name, bool of_edges) {
  const std::size_t owners = attribute_of(instance, name, of_edges).size();
  for (std::uint32_t i = 0; i < owners; ++i) numbers_in(instance, name, i, of_edges, true);
}

// In an undirected graph, an edge represents the arcs that the input had between its ends.
Network::PortArcs arcs_at(const Worker& worker, Position position) {
  require_declared(declared_inputs(worker).directions, "the direction of an arc", "directions");
  const Network& network = worker.network();
  if (network.instance.graph.directed()) return network.port_arcs[position];
  const EdgeIndex e = network.edge_at(position);
  if (e == kNoEdge) return {};
  const auto found = network.instance.edge_attributes.find(kArcsAttribute);
  if (found == network.instance.edge_attributes.end() || found->second.empty()) return {e, e};
  const auto arcs = static_cast<unsigned>(std::get<double>(found->second[e]));
  const bool at_tail = network.instance.graph.edge(e).from == network.owner_of(position);
  if (arcs == 3) return {e, e};
  return at_tail == (arcs == 1) ? Network::PortArcs{.out = e} : Network::PortArcs{.in = e};
}

std::optional<Word> weight_of_arc(const Instance& instance, EdgeIndex e) {
  if (e == kNoEdge) return std::nullopt;
  if (instance.weight_fault) throw InputError(*instance.weight_fault);
  return instance.graph.weight(e);
}

EdgeIndex edge_with_data(const Network& network, Position position) {
  const EdgeIndex e = network.edge_at(position);
  if (e != kNoEdge) return e;
  violation::fail(
      fmt::format("its link to node {} is not an edge of the input; check has_edge first",
                  network.label(network.neighbour_at(position))));
}

}  // namespace

void require_inputs(const Instance& instance, const ProtocolInputs& inputs) {
  for (const std::string& name : inputs.node) require_numbers(instance, name, false);
  for (const std::string& name : inputs.edge) require_numbers(instance, name, true);
  if (inputs.node_weight && instance.node_weights.empty()) {
    throw InputError(
        "the protocol needs the input 'node weight', but the graph has no node weights",
        "give a file whose nodes have a weight, or set the generator's parameter node_weights");
  }
}

}  // namespace detail

void Node::refuse_anonymous() {
  detail::violation::fail("it read an ID, but with ids=none the nodes are anonymous");
}

NodeId Node::id_limit() const {
  const detail::Knowledge& knowledge = worker().network().settings.knowledge;
  if (knowledge.anonymous) refuse_anonymous();
  return knowledge.network_size ? knowledge.id_limit : kLargestId;
}

std::uint32_t Node::network_size() const {
  const std::optional<std::uint32_t> size = worker().network().settings.knowledge.network_size;
  if (!size) fail("it read network_size, but with knows_n=none the nodes do not know it");
  return *size;
}

unsigned Node::word_bits() const {
  const detail::Settings& settings = worker().network().settings;
  if (settings.knowledge.network_size) return settings.word_bits;
  const auto& width = settings.choice.word_width;
  if (!width || width->times_log_n) {
    fail(
        "it read word_bits, which reveals a bound on n although knows_n=none; set word_bits to a "
        "fixed number");
  }
  return settings.word_bits;
}

std::span<const double> Node::input_numbers(std::string_view name, Port port,
                                            const detail::InputForm& form) const {
  const detail::Network& network = worker().network();
  const bool of_edge = port != kNoPort;
  const ProtocolInputs& inputs = detail::declared_inputs(worker());
  if (std::ranges::count(of_edge ? inputs.edge : inputs.node, name) == 0) {
    const char* const owner = of_edge ? "edge" : "node";
    detail::refuse_undeclared("the input " + detail::shown(name),
                              fmt::format(".{} = {{\"{}\"}}", owner, name),
                              fmt::format("{}.{}", owner, name));
  }
  const std::uint32_t owner =
      of_edge ? detail::edge_with_data(network, position(port)) : worker().index_of(state_);
  const auto numbers = detail::numbers_in(network.instance, name, owner, of_edge, form.list);
  for (const double number : numbers) {
    if (number >= form.least && number <= form.most &&
        (!form.whole || number == std::floor(number)))
      continue;
    throw InputError(fmt::format("the input {} of {} has the number {}", detail::shown(name),
                                 detail::owner_text(network.instance, owner, of_edge), number),
                     fmt::format("the protocol takes {}numbers from {} to {}",
                                 form.whole ? "whole " : "", form.least, form.most));
  }
  return numbers;
}

Word Node::weight_in_graph(Port port) const {
  const detail::Network& network = worker().network();
  if (network.instance.graph.directed()) {
    fail("it read a link's weight, but its problem is directed; use weight_to or weight_from");
  }
  if (network.instance.weight_fault) throw InputError(*network.instance.weight_fault);
  return network.instance.graph.weight(detail::edge_with_data(network, position(port)));
}

Word Node::own_weight() const {
  detail::require_declared(detail::declared_inputs(worker()).node_weight, "its own weight",
                           "node_weight");
  return worker().network().instance.node_weight(worker().index_of(state_));
}

bool Node::has_arc_to(Port port) const {
  return detail::arcs_at(worker(), position(port)).out != kNoEdge;
}

bool Node::has_arc_from(Port port) const {
  return detail::arcs_at(worker(), position(port)).in != kNoEdge;
}

PortSet Node::arcs_out() const {
  PortSet found;
  for (const Port port : ports()) found.insert(has_arc_to(port) ? port : kNoPort);
  return found;
}

PortSet Node::arcs_in() const {
  PortSet found;
  for (const Port port : ports()) found.insert(has_arc_from(port) ? port : kNoPort);
  return found;
}

std::optional<Word> Node::weight_to(Port port) const {
  return detail::weight_of_arc(worker().network().instance,
                               detail::arcs_at(worker(), position(port)).out);
}

std::optional<Word> Node::weight_from(Port port) const {
  return detail::weight_of_arc(worker().network().instance,
                               detail::arcs_at(worker(), position(port)).in);
}

std::uint32_t Node::max_degree() const {
  detail::require_declared(detail::declared_inputs(worker()).max_degree, "the maximum degree",
                           "max_degree");
  return worker().network().max_degree_in_input;
}

NodeId Node::neighbour_id(Port port) const {
  const detail::Network& network = worker().network();
  const detail::Position own = position(port);
  if (network.settings.knowledge.anonymous) refuse_anonymous();
  if (!network.settings.clique) {
    detail::require_declared(detail::declared_inputs(worker()).neighbour_ids, "a neighbour's ID",
                             "neighbour_ids");
  } else if (network.places.empty() && network.sorted_ids.empty()) {
    return port_index(port) + (port_index(port) + 1 < id() ? 1 : 2);
  }
  return network.state(network.neighbour_at(own)).id;
}

Port Node::port_to(NodeId other) const {
  const detail::Network& network = worker().network();
  if (!network.settings.clique) fail("it called port_to, which exists only in the clique model");
  const NodeIndex own_rank = network.rank_of(id());
  const NodeIndex rank = network.rank_of(other);
  if (rank == kNoNode || rank == own_rank) {
    fail(fmt::format("it asked for its port to the ID {}, which no other node has", other));
  }
  return Port{network.position_towards(worker().index_of(state_), own_rank, rank) -
              state_.first_port()};
}

bool Node::has_edge(Port port) const {
  const detail::Position own = position(port);
  return !worker().network().settings.clique || worker().network().edge_at(own) != kNoEdge;
}

}  // namespace congest
