#include <congest/sim/detail/together/task_scope.hpp>

#include <bit>
#include <memory>
#include <utility>

#include <congest/sim/detail/network/network.hpp>

namespace congest::detail {

// The memory that one thread needs to step tasks. Each level of nested tasks has its own.
struct TaskBuffers {
  explicit TaskBuffers(Network& network)
      : identity(network.identity()),
        slots_out(network.position_count),
        log_size(Entry::kMostCells * (network.largest_degree + 1)),
        log_in(log_size),
        log_out(log_size),
        inbox(network.largest_degree + 1),
        sent(network.largest_degree + 1) {}

  static TaskBuffers& first_unused(std::shared_ptr<TaskBuffers>& first, Network& network) {
    if (!first) first = std::make_shared<TaskBuffers>(network);
    return first->nested_calls == nullptr ? *first : first_unused(first->next, network);
  }

  const Position* identity;
  Buffer<Slot> slots_out;
  Slot log_size;
  Buffer<Cell> log_in;
  Buffer<Cell> log_out;
  Buffer<InboxItem> inbox;
  Buffer<Position> sent;
  Spill spill;
  std::map<Word, TaskCalls>* nested_calls = nullptr;  // Null unless a scope uses these buffers.
  std::shared_ptr<TaskBuffers> next;
};

TaskScope::TaskScope(Node& node, bool with_clock, std::map<Word, TaskCalls>& nested_calls)
    : step_(node, with_clock),
      state_(NodeAccess::state(node)),
      worker_(NodeAccess::worker(node)),
      buffers_(TaskBuffers::first_unused(worker_.task_buffers_, worker_.network())),
      outbox_(changed_members(worker_.outbox_)),
      outer_key_(std::exchange(worker_.task_key_, &key_)),
      node_slots_(std::exchange(worker_.node_slots_, nullptr)) {
  buffers_.nested_calls = &nested_calls;
  for (const Port port : PortRange{worker_.has_sent_anything() ? state_.degree : 0}) {
    if (worker_.has_sent(port)) used_ports_.insert(port);
  }
  Outbox& outbox = worker_.outbox_;
  outbox.list_senders(buffers_.identity);
  outbox.most_words_ = --outbox.bandwidth_;  // The key takes one word.
  outbox.departing_.slots = buffers_.slots_out.data();
  outbox.spill_ = &buffers_.spill;
}

TaskScope::~TaskScope() {
  changed_members(worker_.outbox_) = outbox_;
  ++worker_.outbox_.logs_begun_;
  buffers_.nested_calls = nullptr;
  worker_.task_key_ = outer_key_;
  worker_.node_slots_ = node_slots_;
  // Used ports are marked with the step's number, which the tasks have increased.
  ++worker_.step_;
  for (const Port port : used_ports_) {
    worker_.sent_anywhere_ = worker_.sent_in_step_[port_index(port)] = worker_.step_;
  }
}

TaskCalls& TaskScope::calls_of(Node& node) {
  Worker& worker = NodeAccess::worker(node);
  Network& network = worker.network();
  if (worker.task_key_ == nullptr) {
    return network.task_calls.at(worker.index_of(NodeAccess::state(node)), network.node_count);
  }
  const TaskBuffers* innermost = worker.task_buffers_.get();
  while (innermost->next && innermost->next->nested_calls != nullptr) {
    innermost = innermost->next.get();
  }
  return (*innermost->nested_calls)[*worker.task_key_];
}

void TaskScope::begin_step(Word key, Round round, Round timer) {
  key_ = key;
  inbox_size_ = log_used_ = 0;
  ++worker_.step_;
  step_.begin(round, timer);
  buffers_.spill.clear();
  worker_.outbox_.next_due_ = buffers_.sent.data();
  worker_.outbox_.use_log({buffers_.log_out.data(), buffers_.log_size});
}

void TaskScope::deliver(const StoredMessage& message) {
  Cell* const entry = &buffers_.log_in[log_used_];
  log_used_ += Entry::write_spilled(entry, message.header, message.words);
  buffers_.inbox[inbox_size_++] = {Entry(entry), state_.first_port() + port_index(message.port)};
  step_.show_inbox({buffers_.inbox.data(), buffers_.inbox.data() + inbox_size_});
}

void TaskScope::end_step(LinkQueues& queues, Word call) {
  const RoundMail& sent = worker_.outbox_.departing();
  Slot previous = ~Slot{0};
  for (const Position from : Positions(buffers_.sent.data(), worker_.outbox_.next_due_)) {
    const Entry entry = sent.at(from);
    if (entry.header().call_bits() + 2 * std::bit_width(call) > Header::kMostCallBits) {
      violation::fail("it made too many calls of together, or nested them too deeply");
    }
    queues.push(Port{from - state_.first_port()}, entry.header().in_call(call), key_, entry,
                std::exchange(previous, sent.slots[from]) == sent.slots[from]);
    if (worker_.view_.broadcast_only) break;
  }
}

}  // namespace congest::detail
