#include <congest/protocols/primitives/clusters/partwise.hpp>

#include <cmath>

namespace congest::detail {
namespace {

class PartFlood {
 public:
  explicit PartFlood(Word part) : part_(part) {}

  bool start(Node& node) {
    enter_together(node, "partwise_aggregate", PortSet(node.ports()), node.round());
    note_part(node, part_);
    const Word n = node.network_size();
    tree_.height = static_cast<Round>(std::ceil(std::sqrt(static_cast<double>(n)) / 2));
    last_ = node.round() + tree_.height;
    // With the least ID as the leader, a sorted path would take sqrt(n) messages for each node.
    leader_ = {node.random().below(n), node.id()};
    node.send_all(kExchanged, leader_, part_);
    node.wake_at(last_);
    return true;
  }

  bool step(Node& node) {
    if (node.round() > last_) return compare_leaders(node);
    const Leader before = leader_;
    for (const Message message : node.inbox()) {
      if (message.tag() == kExchanged) {
        if (std::get<1>(message.read<Leader, Word>()) != part_) continue;
        inside_.insert(message.port());
      } else if (message.tag() != kExplore) {
        refuse_foreign_mail(node, "partwise_aggregate");
      }
      if (message.as<Leader>() >= leader_) continue;
      leader_ = message.as<Leader>();
      tree_.parent = message.port();
    }
    const bool is_last = node.round() == last_;
    if (is_last || leader_ != before) {
      PortSet others = inside_;
      others.erase(tree_.parent);
      node.send(others, kExplore, leader_);
    }
    if (is_last && !tree_.is_root()) node.send(tree_.parent, kEcho, leader_);
    node.wake_at(is_last ? last_ + 1 : last_);
    return true;
  }

  PartTree result() { return std::move(tree_); }

 private:
  using Leader = std::pair<Word, NodeId>;  // A random rank, and the ID to break ties.

  bool compare_leaders(const Node& node) {
    for (const Message message : node.inbox()) {
      tree_.disputed |= message.as<Leader>() != leader_;
      if (message.tag() == kEcho) tree_.children.insert(message.port());
    }
    return false;
  }

  PartTree tree_;
  PortSet inside_;
  Leader leader_{};
  Word part_;
  Round last_ = 0;  // The flood stops in this round, and neighbours exchange their leaders.
};

}  // namespace

Task<PartTree> grow_part_tree(Node& /*node*/, Word part) { return as_task<PartFlood>(part); }

}  // namespace congest::detail
