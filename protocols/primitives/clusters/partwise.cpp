#include <congest/protocols/primitives/clusters/partwise.hpp>

#include <cmath>

namespace congest::detail {
namespace {

using RankedLeader = std::pair<Word, NodeId>;  // A random rank, and the ID to break ties.

}  // namespace

Task<PartTree> grow_part_tree(Node& node, Word part) {
  enter_together(node, "partwise_aggregate", PortSet(node.ports()), node.round());
  note_part(node, part);
  const Word n = node.network_size();
  PartTree tree;
  tree.height = static_cast<Round>(std::ceil(std::sqrt(static_cast<double>(n)) / 2));
  // With the least ID as the leader, a sorted path would take sqrt(n) messages for each node.
  RankedLeader leader{node.random().below(n), node.id()};
  node.send_all(kExchanged, leader, part);

  // The flood stops in the round `last`, and neighbours exchange their leaders.
  PortSet inside;
  for (const Round last = node.round() + tree.height; node.round() < last;) {
    co_await node.next_mail_or(last);
    const RankedLeader before = leader;
    for (const Message message : node.inbox()) {
      if (message.tag() == kExchanged) {
        if (std::get<1>(message.read<RankedLeader, Word>()) != part) continue;
        inside.insert(message.port());
      } else if (message.tag() != kExplore) {
        refuse_foreign_mail(node, "partwise_aggregate");
      }
      if (message.as<RankedLeader>() >= leader) continue;
      leader = message.as<RankedLeader>();
      tree.parent = message.port();
    }
    if (node.round() < last && leader == before) continue;
    PortSet others = inside;
    others.erase(tree.parent);
    node.send(others, kExplore, leader);
  }
  if (!tree.is_root()) node.send(tree.parent, kEcho, leader);
  co_await node.next_round();

  for (const Message message : node.inbox()) {
    tree.disputed |= message.as<RankedLeader>() != leader;
    if (message.tag() == kEcho) tree.children.insert(message.port());
  }
  co_return tree;
}

}  // namespace congest::detail
