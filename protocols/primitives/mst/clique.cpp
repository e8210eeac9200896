// All nodes know the clusters, and the node with the smallest ID leads each cluster. Let the
// smallest cluster have mu nodes. In a phase, all nodes learn every cluster's mu lightest edges to
// other clusters. Each cluster then merges with at least mu others, so mu grows 1, 2, 6, 42, 1806.

#include <congest/protocols/primitives/mst/mst.hpp>

#include <algorithm>
#include <numeric>
#include <optional>
#include <span>
#include <utility>

#include <congest/protocols/tags.hpp>
#include <congest/support/disjoint_sets.hpp>

namespace congest {
namespace detail {
namespace {

struct Published {
  EdgeKey edge;
  bool last;  // The last edge that its cluster publishes. Heavier edges may exist.
};

class Clusters {
 public:
  explicit Clusters(NodeId n) : leader_(n + 1), count_(n) {
    std::iota(leader_.begin(), leader_.end(), 0U);
  }

  [[nodiscard]] NodeId count() const { return count_; }
  [[nodiscard]] NodeId leader(NodeId id) const { return leader_[id]; }

  // Of `edges`, the lightest to each cluster other than `own`, lightest first.
  [[nodiscard]] std::vector<EdgeKey> lightest_to_each(std::vector<EdgeKey> edges,
                                                      NodeId own) const {
    const auto other = [&](const EdgeKey& edge) { return far_leader(edge, own); };
    std::erase_if(edges, [&](const EdgeKey& edge) { return other(edge) == own; });
    std::ranges::sort(edges, {}, [&](const EdgeKey& edge) { return std::pair(other(edge), edge); });
    edges.erase(std::ranges::unique(edges, {}, other).begin(), edges.end());
    std::ranges::sort(edges);
    return edges;
  }

  [[nodiscard]] NodeId far_leader(const EdgeKey& edge, NodeId own) const {
    return leader_[edge.low] == own ? leader_[edge.high] : leader_[edge.low];
  }

  // The first mu nodes of the cluster. Each of them publishes one edge.
  [[nodiscard]] std::vector<NodeId> speakers(NodeId own) const {
    std::vector<NodeId> members;
    for (NodeId id = own; id < leader_.size() && members.size() < mu_; ++id) {
      if (leader_[id] == own) members.push_back(id);
    }
    return members;
  }

  [[nodiscard]] std::size_t mu() const { return mu_; }

  // A merged set is closed once one of its clusters has no published edges left. Only for an open
  // set is the next edge known to be its lightest outgoing edge, so one end must be in an open set.
  void merge(std::vector<Published> published, std::vector<EdgeKey>& forest) {
    std::ranges::sort(published, {}, &Published::edge);
    DisjointSets sets(static_cast<std::uint32_t>(leader_.size()));
    std::vector<bool> closed(leader_.size());
    for (const auto& [edge, last] : published) {
      const NodeId a = sets.find(leader_[edge.low]);
      const NodeId b = sets.find(leader_[edge.high]);
      if (closed[a] && closed[b]) continue;
      if (sets.unite(a, b)) forest.push_back(edge);
      closed[sets.find(a)] = last || closed[a] || closed[b];
    }
    rename(sets, closed);
  }

 private:
  // A set that is still open is a whole component, so it does not count for mu.
  void rename(DisjointSets& sets, const std::vector<bool>& closed) {
    std::vector<NodeId> least(leader_.size(), kNoId);
    std::vector<NodeId> sizes(leader_.size());
    for (NodeId id = 1; id < leader_.size(); ++id) {
      const NodeId set = sets.find(leader_[id]);
      if (sizes[set]++ == 0) least[set] = id;
      leader_[id] = least[set];
    }
    count_ = 0;
    mu_ = leader_.size();
    for (NodeId set = 1; set < sizes.size(); ++set) {
      if (sizes[set] == 0 || !closed[set]) continue;
      ++count_;
      mu_ = std::min<std::size_t>(mu_, sizes[set]);
    }
  }

  std::vector<NodeId> leader_;
  NodeId count_;  // The number of clusters that may have an edge to another cluster.
  std::size_t mu_ = 1;
};

// The message's edge is checked, since its ends serve as indices.
template <class Item>
Item read_checked(const Node& node, const Message& message, Tag expected) {
  const auto edge = message.as<EdgeKey>();
  if (message.tag() != expected || std::max(edge.low, edge.high) > node.network_size()) {
    refuse_foreign_mail(node, "clique_mst");
  }
  return message.as<Item>();
}

// A leader sends its cluster's lightest edges to the speakers. Returns the edge that it keeps.
std::optional<Published> hand_out(Node& node, const Clusters& clusters) {
  std::vector<EdgeKey> edges;
  for (const Message message : node.inbox())
    edges.push_back(read_checked<EdgeKey>(node, message, tag::kInto));
  if (edges.empty() || clusters.leader(node.id()) != node.id()) return std::nullopt;
  edges = clusters.lightest_to_each(std::move(edges), node.id());
  if (edges.empty()) return std::nullopt;
  const std::vector<NodeId> speakers = clusters.speakers(node.id());
  const auto item = [&](std::size_t i) { return Published{edges[i], i + 1 == clusters.mu()}; };
  for (std::size_t i = 1; i < std::min(edges.size(), speakers.size()); ++i) {
    node.send(node.port_to(speakers[i]), tag::kHandedOut, item(i));
  }
  return item(0);
}

std::vector<Published> hear_published(const Node& node, const std::optional<Published>& own) {
  std::vector<Published> all;
  if (own) all.push_back(*own);
  for (const Message message : node.inbox())
    all.push_back(read_checked<Published>(node, message, tag::kPublished));
  return all;
}

void show_merges(const Node& node, const Clusters& clusters, std::span<const EdgeKey> added) {
  node.show_group(clusters.leader(node.id()));
  for (const EdgeKey& edge : added) {
    if (edge.low == node.id()) node.show_link(node.port_to(edge.high));
  }
}

}  // namespace
}  // namespace detail

Task<std::vector<EdgeKey>> clique_mst(Node& node, std::vector<EdgeKey> own) {
  node.phase("clique-mst");
  detail::enter_together(node, "clique_mst", PortSet(node.ports()), node.round());
  if (node.id_limit() != node.network_size()) node.fail("clique_mst needs the IDs 1 to n");
  detail::Clusters clusters(node.network_size());
  std::vector<EdgeKey> forest;
  while (clusters.count() > 1) {
    const NodeId leader = clusters.leader(node.id());
    own = clusters.lightest_to_each(std::move(own), leader);
    for (const EdgeKey& edge : own) {
      node.send(node.port_to(clusters.far_leader(edge, leader)), detail::tag::kInto, edge);
    }
    co_await node.next_round();

    std::optional<detail::Published> to_publish = detail::hand_out(node, clusters);
    co_await node.next_round();

    if (!node.inbox().empty())
      to_publish = detail::read_checked<detail::Published>(node, node.inbox().front(),
                                                           detail::tag::kHandedOut);
    if (to_publish) node.send_all(detail::tag::kPublished, *to_publish);
    co_await node.next_round();

    const std::size_t known = forest.size();
    clusters.merge(detail::hear_published(node, to_publish), forest);
    if (forest.size() == known && clusters.count() > 1)
      node.fail(
          "a phase of clique_mst merged no clusters; both ends of an edge must give the same key");
    detail::show_merges(node, clusters, std::span(forest).subspan(known));
  }
  co_return forest;
}

}  // namespace congest
