// Blocks that run in all clusters at once, each cluster on its own tree. All nodes must enter a
// block in the same round, and all return in the same round. H is the clusters' `height`. A value
// may be a std::optional, and empty values are skipped when values are combined.

#pragma once

#include <cstdint>
#include <optional>
#include <type_traits>
#include <utility>

#include <congest/protocols/primitives/clusters/cluster_fold.hpp>

namespace congest {

// A cluster and its tree, as one of its nodes sees them. The tree's root is the cluster's leader.
struct Cluster : TreeLinks {
  NodeId id = kNoId;  // The ID of the leader.
  std::uint32_t depth = 0;
  std::uint32_t height = 0;  // A bound on the height of all clusters, the same at all nodes.
  PortSet boundary{};        // The ports that lead into other clusters.
  PortMap<NodeId> across{};  // The cluster at each port's far end.
};

// Turns a forest into clusters. Each node gives only its `parent`, which is kNoPort at a leader.
// All nodes must give the same bound on the trees' height. height + 1 rounds, 2m messages.
Task<Cluster> form_clusters(Node& node, Port parent, std::uint32_t height);
// Like the overload above, but measures the greatest height H itself, in H + O(D) rounds.
Task<Cluster> form_clusters(Node& node, Port parent, const Tree& bfs);

namespace detail {

[[noreturn]] void refuse_unfinished_fold();

template <class T, class Combine>
struct ClusterBlock : ClusterFold<T, Combine> {
  const Cluster& cluster;

  bool start(Node& node) {
    const bool waits = this->begin(node, cluster.height);
    enter_on_tree(node, "a block on clusters", cluster, this->end());
    return waits;
  }
  T result() {
    if (!this->done()) refuse_unfinished_fold();
    return std::move(this->value());
  }
};

template <class T, class Combine>
Task<T> fold_in_cluster(const Cluster& cluster, FoldWay way, T value, Combine combine) {
  return as_task<ClusterBlock<T, Combine>>(
      ClusterFold<T, Combine>(cluster, way, std::move(value), std::move(combine)), cluster);
}

struct HearAsSent {
  template <class T>
  T operator()(Port /*port*/, const T& theirs) const {
    return theirs;
  }
};

template <class T, class Hear>
using HeardOf =
    std::optional<ContentOf<std::decay_t<std::invoke_result_t<Hear&, Port, const ContentOf<T>&>>>>;

template <class T, class Combine, class Hear>
HeardOf<T, Hear> hear_other_clusters(const Node& node, const Cluster& cluster, Combine& combine,
                                     Hear& hear) {
  HeardOf<T, Hear> heard;
  for (const Message message : node.inbox()) {
    if (message.tag() != kExchanged || !cluster.boundary.contains(message.port())) {
      refuse_foreign_mail(node, "cluster_step");
    }
    fold_into(heard, hear(message.port(), value_in<ContentOf<T>>(node, message)), combine);
  }
  return heard;
}

}  // namespace detail

// Returns the combined values of the node's subtree, so a leader gets those of its whole cluster. H
// rounds, and one message on each tree link.
template <class T, class Combine>
Task<T> convergecast(Node& /*node*/, const Cluster& cluster, T value, Combine combine) {
  return detail::fold_in_cluster(cluster, detail::FoldWay::up, std::move(value),
                                 std::move(combine));
}

// Returns the leader's value. H rounds, and one message on each tree link.
template <class T>
Task<T> broadcast(Node& /*node*/, const Cluster& cluster, T value) {
  return detail::fold_in_cluster(cluster, detail::FoldWay::down, std::move(value),
                                 [](const auto& own, const auto& /*never_sent*/) { return own; });
}

// Returns the combined values of the whole cluster. 2H rounds, and two messages on each tree link.
template <class T, class Combine>
Task<T> aggregate(Node& /*node*/, const Cluster& cluster, T value, Combine combine) {
  return detail::fold_in_cluster(cluster, detail::FoldWay::up_and_down, std::move(value),
                                 std::move(combine));
}

// Simulates one round of the graph whose nodes are the clusters. Each node sends `value`, unless it
// is empty, to its neighbours in other clusters. Returns the combination of all values that the
// cluster has received, one for each link, or nothing if there were none. If `hear` is given,
// hear(port, value) replaces each received value, and may return an optional. 2H + 1 rounds.
template <class T, class Combine, class Hear = detail::HearAsSent>
Task<detail::HeardOf<T, Hear>> cluster_step(Node& node, const Cluster& cluster, T value,
                                            Combine combine, Hear hear = {}) {
  if (detail::content_of(value) != nullptr) {
    detail::send_value(node, cluster.boundary, detail::kExchanged, value);
  }
  co_await node.next_round();
  auto folding = aggregate(node, cluster,
                           detail::hear_other_clusters<T>(node, cluster, combine, hear), combine);
  co_return co_await folding;
}

}  // namespace congest
