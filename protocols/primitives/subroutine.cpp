#include <congest/protocols/primitives/subroutine.hpp>

#include <algorithm>
#include <string>
#include <utility>

#include <congest/protocols/tags.hpp>
#include <congest/sim/detail/together/step_scope.hpp>

namespace congest::detail {
namespace {

// While the scope lives, the node's outputs go to the subroutine.
struct SubroutineScope {
  explicit SubroutineScope(Subroutine& own) { Subroutine::current = &own; }
  SubroutineScope(const SubroutineScope&) = delete;
  SubroutineScope& operator=(const SubroutineScope&) = delete;
  ~SubroutineScope() { Subroutine::current = nullptr; }
};

class SubroutineRun {
 public:
  SubroutineRun(Task<> protocol, std::shared_ptr<const Parameters> parameters, const Tree* bfs,
                Round rounds)
      : runner_(std::in_place, std::move(protocol)),
        parameters_(std::move(parameters)),
        subroutine_{*parameters_},
        bfs_(bfs),
        end_(bfs != nullptr ? kNever : rounds),
        unheard_(bfs != nullptr ? bfs->children.size() : 0) {}

  bool start(Node& node) {
    timer_ = first_ = node.round();
    if (bfs_ == nullptr) end_ += first_;
    enter_together(node, "run_bundled", PortSet(node.ports()), derive_seed(first_, end_));
    static_cast<void>(node.sleep_until(first_));  // Drops the previous step's messages.
    return step(node);
  }

  bool step(Node& node) {
    const bool had_halted = !runner_;
    NodeVector<InboxItem> filtered;
    const InboxItems mail = bfs_ != nullptr ? hear_barrier(node, filtered) : inbox_of(node);
    if (runner_ && node.round() < end_ && (node.round() == timer_ || (!dozes_ && !mail.empty()))) {
      step_protocol(node, dozes_ ? InboxItems{} : mail);
    }
    // The report waits one round after the halt, because the protocol may have used the link.
    if (bfs_ != nullptr && had_halted && unheard_ == 0 && !std::exchange(reported_, true)) {
      node.phase("barrier");
      bfs_->is_root() ? release(node) : node.send(bfs_->parent, tag::kBarrier);
    }
    if (node.round() >= end_) return finish(node);
    Round wake = std::min(end_, runner_ ? timer_ : kNever);
    if (bfs_ != nullptr && !had_halted && !runner_) wake = node.round() + 1;
    // With a barrier, the node must stay awake to hear its children's reports.
    const bool may_doze = bfs_ == nullptr && (runner_ ? dozes_ : has_dozed_);
    may_doze ? static_cast<void>(node.doze_until(wake)) : node.wake_at(wake);
    return true;
  }

  BundledOutput result() { return std::move(subroutine_.output); }

 private:
  static InboxItems inbox_of(const Node& node) { return NodeAccess::worker(node).inbox(); }

  // Handles the barrier's messages, and returns the rest of the inbox.
  InboxItems hear_barrier(Node& node, NodeVector<InboxItem>& rest) {
    const InboxItems all = inbox_of(node);
    const auto is_barrier = [](const Message& message) { return message.tag() == tag::kBarrier; };
    if (std::ranges::none_of(node.inbox(), is_barrier)) return all;
    const InboxItem* item = all.begin();
    for (const Message message : node.inbox()) {
      if (!is_barrier(message)) {
        rest.push_back(*item);
      } else if (message.port() == bfs_->parent) {
        release(node);
      } else {
        --unheard_;
      }
      ++item;
    }
    return {rest.data(), rest.data() + rest.size()};
  }

  void release(Node& node) {
    node.send(bfs_->children, tag::kBarrier);
    end_ = node.round() + bfs_->height - bfs_->depth;
  }

  // The protocol's own rounds count from 1.
  void step_protocol(Node& node, InboxItems mail) {
    const Round before = first_ - 1;
    const Round round = node.round();
    const SubroutineScope outputs(subroutine_);
    StepScope scope(node, true);
    scope.begin(round - before, timer_ == round || timer_ == kNever ? kNever : timer_ - before);
    scope.show_inbox(mail);
    const bool returned = runner_->step(node);
    const NodeState& state = NodeAccess::state(node);
    timer_ = state.alarm == kNever ? kNever : state.alarm + before;
    dozes_ = state.dozing;
    has_dozed_ |= dozes_;
    if (returned || state.halted) runner_.reset();
  }

  bool finish(Node& node) const {
    if (runner_) {
      node.fail("the protocol of run_bundled has not ended within " +
                std::to_string(end_ - first_) +
                " rounds; allow more rounds, or give the BFS tree instead of a number");
    }
    static_cast<void>(node.sleep_until(end_));
    return false;
  }

  std::optional<TaskRunner<void>> runner_;  // Empty after the protocol has halted.
  std::shared_ptr<const Parameters> parameters_;
  Subroutine subroutine_;
  const Tree* bfs_;
  Round first_ = 0;
  Round end_;
  Round timer_ = kNever;  // The protocol's timer, counted in the node's rounds.
  std::size_t unheard_;
  bool reported_ = false;
  bool dozes_ = false;
  bool has_dozed_ = false;
};

}  // namespace

Task<BundledOutput> run_subroutine(Task<> protocol, std::shared_ptr<const Parameters> parameters,
                                   const Tree* bfs, Round rounds) {
  return as_task<SubroutineRun>(std::move(protocol), std::move(parameters), bfs, rounds);
}

}  // namespace congest::detail
