// The pipeline, alone and after Controlled GHS. Edges between fragments climb the BFS tree lightest
// first, and each node drops those that close a cycle. What reaches the root completes the MST.

#include <algorithm>
#include <memory>
#include <utility>

#include <congest/protocols/primitives/filters.hpp>
#include <congest/protocols/primitives/in_turn.hpp>
#include <congest/protocols/primitives/mst/candidate.hpp>
#include <congest/protocols/primitives/mst/controlled_ghs.hpp>
#include <congest/protocols/primitives/mst/mst.hpp>
#include <congest/protocols/primitives/streams.hpp>
#include <congest/protocols/tags.hpp>

namespace congest::detail {
namespace {

// What the root needs to tell the ends of a candidate that it has accepted.
struct AcceptedEdge {
  Address address;
  NodeId neighbour;
};

// One node's part, with its steps in order. `growth` gives the node's fragment.
class Pipeline {
 public:
  Pipeline(Node& node, const Tree& bfs, const Links& links, Task<Fragment> growth)
      : node_(node), bfs_(bfs), links_(links), growth_(std::move(growth)) {}

  Task<Fragment> grow() { return std::move(growth_); }

  Task<> collect(const Fragment& fragment) {
    node_.phase("pipeline");
    tree_ = fragment.tree.ports();
    return pipelined_upcast<ClosesNoCycle>(
        node_, bfs_, own_candidates(node_, bfs_, links_, fragment.id),
        [this](const Candidate& edge) { keep({edge.address, edge.key.high}); });
  }

  // Replaces the root's list of all accepted edges by each node's list of its own.
  Task<Nothing> hand_back() {
    return route_down(node_, bfs_, take_accepted(), Nothing{},
                      [this](const AcceptedEdge& edge) { keep(edge); });
  }

  // Tells the other ends of the node's accepted edges.
  Node::Wait announce() {
    NodeVector<AcceptedEdge> own = take_accepted();
    std::ranges::sort(own, {}, &AcceptedEdge::neighbour);
    for (const Port port : own.empty() ? PortRange{} : node_.ports()) {
      if (!std::ranges::binary_search(own, links_[port].neighbour, {}, &AcceptedEdge::neighbour))
        continue;
      node_.send(port, tag::kJoined);
      node_.show_link(port);
      tree_.insert(port);
    }
    return node_.next_round();
  }

  void hear_announcements() {
    for (const Message message : node_.inbox()) tree_.insert(message.port());
  }

  PortSet result() { return std::move(tree_); }

 private:
  void keep(const AcceptedEdge& edge) {
    if (!accepted_) accepted_ = std::make_unique<NodeVector<AcceptedEdge>>();
    accepted_->push_back(edge);
  }

  NodeVector<AcceptedEdge> take_accepted() {
    return accepted_ ? std::move(*std::exchange(accepted_, nullptr)) : NodeVector<AcceptedEdge>{};
  }

  Node& node_;
  const Tree& bfs_;
  const Links& links_;
  Task<Fragment> growth_;
  std::unique_ptr<NodeVector<AcceptedEdge>> accepted_;  // Few nodes have any.
  PortSet tree_;
};

Task<Fragment> given(Fragment fragment) { co_return std::move(fragment); }

Task<PortSet> pipeline_after(Node& node, const Tree& bfs, const Links& links,
                             Task<Fragment> growth) {
  return in_turn<&Pipeline::grow, &Pipeline::collect, &Pipeline::hand_back, &Pipeline::announce,
                 &Pipeline::hear_announcements>(Pipeline(node, bfs, links, std::move(growth)));
}

}  // namespace

NodeVector<Candidate> own_candidates(const Node& node, const Tree& bfs, const Links& links,
                                     NodeId fragment) {
  const auto speaks_for = [&](const Link& link) {
    return link.open() && link.fragment != fragment && link.neighbour > node.id();
  };
  NodeVector<Candidate> candidates;
  candidates.reserve(std::ranges::count_if(links, speaks_for));
  for (const Link& link : links) {
    if (!speaks_for(link)) continue;
    candidates.push_back({link.key(node.id()), fragment, link.fragment, bfs.address});
  }
  return candidates;
}

}  // namespace congest::detail

namespace congest {

Task<PortSet> complete_mst(Node& node, const Tree& bfs, const Links& links, NodeId fragment,
                           PortSet tree) {
  return detail::pipeline_after(node, bfs, links,
                                detail::given({fragment, {kNoPort, std::move(tree)}}));
}

Task<PortSet> gkp_mst(Node& node, const Tree& bfs, Links& links, std::uint32_t k) {
  return detail::pipeline_after(node, bfs, links,
                                controlled_ghs(node, links, detail::fragment_size(node, k)));
}

}  // namespace congest
