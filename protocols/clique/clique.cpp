#include <congest/protocols/clique/clique.hpp>

#include <vector>

#include <congest/protocols/primitives/mst/mst.hpp>
#include <congest/protocols/primitives/paths/spf.hpp>
#include <congest/support/disjoint_sets.hpp>

namespace congest::detail {
namespace {

constexpr NodeId kCoordinator = 1;

PortSet input_edges(const Node& node) {
  return {node.ports(), [&](Port port) { return node.has_edge(port); }};
}

EdgeKey key_of(const Node& node, Port port, Word weight) {
  return Link{weight, node.neighbour_id(port)}.key(node.id());
}

PortSet own_ports(const Node& node, const std::vector<EdgeKey>& tree) {
  PortSet ports;
  for (const auto& [weight, low, high] : tree) {
    if (low == node.id() || high == node.id()) ports.insert(node.port_to(low ^ high ^ node.id()));
  }
  return ports;
}

bool hear_labels(const Node& node, Region& region) {
  bool improved = false;
  for (const Message message : node.inbox()) {
    if (message.tag() != tag::kLabel || node.is_terminal()) continue;
    const Nearest offer = message.as<Nearest>().after(node.weight(message.port()));
    if (region.parent != kNoPort && offer >= region.label) continue;
    region = {offer, message.port()};
    improved = true;
  }
  return improved;
}

// Bellman-Ford along the input's edges. A node that sends also tells the coordinator. After a round
// in which no node has sent, the coordinator tells all nodes to stop.
Task<Region> clique_forest(Node& node, const PortSet& edges) {
  node.phase("spf");
  Region region{{0, 0, node.id()}};
  const bool coordinates = node.id() == kCoordinator;
  const Port coordinator = coordinates ? kNoPort : node.port_to(kCoordinator);
  for (bool sends = node.is_terminal();; sends = hear_labels(node, region)) {
    if (sends) {
      node.send(edges, tag::kLabel, region.label);
      if (!coordinates && !edges.contains(coordinator)) node.send(coordinator, tag::kStillRelaxing);
      region.label.show(node);
    }
    co_await node.next_mail_or(coordinates ? node.round() + 1 : kNever);
    if (node.inbox().find(coordinator, tag::kRelaxed)) co_return region;
    if (coordinates && !sends && node.inbox().empty()) break;
  }
  node.send_all(tag::kRelaxed);
  co_await node.next_round();
  co_return region;
}

// Neighbours learn each other's regions, and all nodes learn the terminals.
void tell_region(Node& node, const PortSet& edges, const Region& region) {
  if (node.is_terminal()) return node.send_all(tag::kRegion, node.id(), 0U);
  for (const Port port : edges) {
    node.send(port, port == region.parent ? tag::kRegionOfChild : tag::kRegion, region.label.source,
              region.label.distance);
  }
}

// Returns the node's edges with the weights of reweight(), and notes which nodes are terminals.
std::vector<EdgeKey> hear_regions(const Node& node, const Region& region,
                                  std::vector<bool>& terminal) {
  std::vector<EdgeKey> own;
  terminal[node.id()] = node.is_terminal();
  for (const Message message : node.inbox()) {
    const Port port = message.port();
    const auto [source, distance] = message.read<NodeId, Word>();
    terminal[node.neighbour_id(port)] = source == node.neighbour_id(port);
    if (port == region.parent || message.tag() == tag::kRegionOfChild) {
      own.push_back(key_of(node, port, 0));
    } else if (node.has_edge(port) && source != region.label.source) {
      own.push_back(key_of(node, port, 1 + region.label.distance + node.weight(port) + distance));
    }
  }
  return own;
}

// Every node knows the whole tree, so each prunes its own links alone. A link stays if it has a
// terminal on both sides.
PortSet prune_locally(const Node& node, const std::vector<EdgeKey>& tree,
                      const std::vector<bool>& terminal) {
  DisjointSets branches(terminal.size());  // The tree without this node.
  for (const auto& [weight, low, high] : tree) {
    if (low != node.id() && high != node.id()) branches.unite(low, high);
  }
  std::vector<bool> has_terminal(terminal.size());
  for (NodeId id = 1; id < terminal.size(); ++id) {
    if (terminal[id]) has_terminal[branches.find(id)] = true;
  }
  PortSet kept;
  for (const Port port : own_ports(node, tree)) {
    node.show_link(port, false);
    if (has_terminal[branches.find(node.neighbour_id(port))]) kept.insert(port);
  }
  return node.is_terminal() || kept.size() > 1 ? kept : PortSet{};
}

}  // namespace

Task<PortSet> clique_spanning_tree(Node& node) {
  std::vector<EdgeKey> own;
  for (const Port port : input_edges(node)) own.push_back(key_of(node, port, node.weight(port)));
  const std::vector<EdgeKey> tree = co_await clique_mst(node, std::move(own));
  co_return own_ports(node, tree);
}

Task<PortSet> clique_steiner_tree(Node& node) {
  const PortSet edges = input_edges(node);
  const Region region = co_await clique_forest(node, edges);

  node.phase("reweight");
  tell_region(node, edges, region);
  co_await node.next_round();
  std::vector<bool> terminal(node.network_size() + 1);
  const auto tree = co_await clique_mst(node, hear_regions(node, region, terminal));
  co_return prune_locally(node, tree, terminal);
}

}  // namespace congest::detail
