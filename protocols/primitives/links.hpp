// The input of the MST blocks: each link's weight and far end, under one strict order of edges.

#pragma once

#include <algorithm>
#include <compare>
#include <limits>
#include <span>

#include <congest/protocols/primitives/tree.hpp>
#include <congest/sim/task.hpp>

namespace congest {

// Orders edges strictly, so the minimum spanning forest is unique. The default value means no edge.
struct EdgeKey {
  Word weight = 0;
  NodeId low = kNoId;
  NodeId high = kNoId;

  auto operator<=>(const EdgeKey&) const = default;

  // False for the default value, which means no edge.
  [[nodiscard]] bool exists() const { return low != kNoId; }
  // Like <, but treats "no edge" as heavier than every edge.
  [[nodiscard]] bool beats(const EdgeKey& other) const {
    return exists() && (!other.exists() || *this < other);
  }
};

// What a node knows of the link at one port.
struct Link {
  static constexpr Word kClosed = std::numeric_limits<Word>::max();

  Word weight = kClosed;
  NodeId neighbour = kNoId;
  NodeId fragment = kNoId;  // The neighbour's fragment, as it was last reported.

  // An open link may still join the MST. A link is closed, at both ends, if it was never a
  // candidate or is inside a fragment.
  [[nodiscard]] bool open() const { return weight != kClosed; }

  // The link's place in the order of edges, given the node's own ID.
  [[nodiscard]] EdgeKey key(NodeId own) const {
    return {weight, std::min(own, neighbour), std::max(own, neighbour)};
  }
};

// One Link for each port.
using Links = PortMap<Link>;

namespace detail {

// A direct pointer to the links, so that a waking node need not read the frame that owns them.
// Ports are not checked.
class LinksView {
 public:
  LinksView(Links& links) : first_(links.begin()) {}

  Link& operator[](Port port) const { return first_[port_index(port)]; }
  [[nodiscard]] std::span<const Link> of(const Node& node) const { return {first_, node.degree()}; }

 private:
  Link* first_;
};

// Calls enter_together() for the open links.
void enter_on_links(Node& node, const char* block, LinksView links);

// Sends the node's ID on `ports` only. Opens the links on which an ID arrives, with the input's
// weights if `weighted`, and else with the weight 0. 1 round.
Task<Links> meet_on(Node& node, PortSet ports, bool weighted = true);

// The port of the link to this neighbour, or kNoPort.
Port port_towards(std::span<const Link> links, NodeId neighbour);

}  // namespace detail

// Exchanges IDs with all neighbours, and returns links with the input's weights. 1 round, 2m
// messages.
Task<Links> meet_neighbours(Node& node);

// Closes the links into the node's own fragment, and returns the lightest other one, if any.
Port lightest_outgoing(const Node& node, detail::LinksView links, NodeId fragment);

}  // namespace congest
