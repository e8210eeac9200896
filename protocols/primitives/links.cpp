#include <congest/protocols/primitives/links.hpp>

namespace congest {
namespace {

Links links_to_senders(const Node& node, bool weighted) {
  Links links(node.ports());
  for (const Message message : node.inbox()) {
    const auto id = message.as<NodeId>();
    links[message.port()] = {weighted ? node.weight(message.port()) : 0, id, id};
  }
  return links;
}

}  // namespace

void detail::enter_on_links(Node& node, const char* block, LinksView links) {
  const PortSet open(node.ports(), [&](Port port) { return links[port].open(); });
  enter_together(node, block, open, node.round());
}

Task<Links> detail::meet_on(Node& node, PortSet ports, bool weighted) {
  node.send(ports, kExchanged, node.id());
  co_await node.next_round();
  co_return links_to_senders(node, weighted);
}

Port detail::port_towards(std::span<const Link> links, NodeId neighbour) {
  const auto link = std::ranges::find(links, neighbour, &Link::neighbour);
  return link == links.end() ? kNoPort : static_cast<Port>(link - links.begin());
}

Task<Links> meet_neighbours(Node& node) {
  node.phase("neighbours");
  Links links(node.ports());
  co_await exchange(node, node.id(),
                    [&](Port port, NodeId id) { links[port] = {node.weight(port), id, id}; });
  co_return links;
}

// At one node, edges are ordered by weight and then by the neighbour's ID. The loop has no branch,
// because the processor cannot predict which link is closed or lighter.
Port lightest_outgoing(const Node& node, detail::LinksView links, NodeId fragment) {
  std::uint32_t lightest = port_index(kNoPort);
  Word least_weight = Link::kClosed;
  NodeId least_end = 0;
  for (const Port port : node.ports()) {
    Link& link = links[port];
    link.weight |= -Word{link.fragment == fragment};
    const Word weight = link.weight | -Word{link.neighbour == kNoId};
    const auto order = [](Word high, NodeId low) { return detail::Uint128{high} << 64 | low; };
    const Word lighter = -Word{order(weight, link.neighbour) < order(least_weight, least_end)};
    least_weight ^= (least_weight ^ weight) & lighter;
    least_end ^= (least_end ^ link.neighbour) & static_cast<NodeId>(lighter);
    lightest ^= (lightest ^ port_index(port)) & static_cast<std::uint32_t>(lighter);
  }
  return Port{lightest};
}

}  // namespace congest
