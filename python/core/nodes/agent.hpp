// Runs one node's `async def` as a protocol object.
//
// Python objects may outlive their run, so they own none of the engine's memory. They only point to
// the Agent, which clears that pointer when it is destroyed.

#pragma once

#include <exception>
#include <list>
#include <optional>
#include <string>
#include <utility>

#include <congest/sim/node.hpp>
#include <congest/sim/task.hpp>
#include "python/core/nodes/forms.hpp"

namespace congest::python {

class Agent;

// congest.Node.
struct NodeObject {
  PyObject head;
  Agent* agent;  // Null after the node has halted.
  NodeId id;
};

struct BlockCall;
using Block = Task<py::object> (*)(BlockCall& call);

// The awaitable object of a wait or a building block.
struct WaitObject {
  enum class Stage { fresh, waiting, over };

  PyObject head;
  PyObject* node;
  PyObject* arguments;  // A block's arguments, until the block starts.
  Block block;
  const char* name;
  Stage stage;
  bool sleeps;
};

// Made once, when the module loads.
struct Types {
  static inline PyTypeObject* node = nullptr;
  static inline PyTypeObject* message = nullptr;
  static inline PyTypeObject* wait = nullptr;
};

// The state of a generic block's payloads and filter, which C++ constructs without arguments.
struct BlockSetup {
  Form value{};
  Form item{};
  py::object helper{};
};

class Agent {
 public:
  // The Agent that this thread is stepping.
  static constinit inline thread_local Agent* current = nullptr;

  // It will await function(node), or function(node, key) if there is a key.
  Agent(Node& own, py::handle function, py::object key = {})
      : node(own), function_(function), key_(std::move(key)) {}
  Agent(const Agent&) = delete;
  Agent& operator=(const Agent&) = delete;
  ~Agent();

  // Throws unless it is this node's turn.
  static Agent& of(PyObject* node) {
    const auto* object = reinterpret_cast<NodeObject*>(node);
    if (object->agent != current || current == nullptr) [[unlikely]] {
      require_same_node(*object);
    }
    return *current;
  }

  void on_round(Node& /*node*/);
  // Runs a step inside another Agent's step. Returns the function's result, or null until then.
  py::object step_as_task();
  [[nodiscard]] py::handle self() const { return self_; }

  // Unless there is a `block`, the caller must have set the timer. `name` must outlive the run.
  py::object make_wait(const char* name, bool sleeps = false, Block block = nullptr,
                       py::handle arguments = {});
  // Returns `wait` while it is waiting. At the end it returns null, and a block's result is raised
  // in a StopIteration.
  py::object advance(WaitObject& wait);
  // Notes a call without `await`. The run fails at the end of the node's step.
  void note_forgotten(const std::string& name);

  Node& node;
  BlockSetup setup;
  std::list<Node::PhaseHold> holds;
  // Made on first use. The inbox lasts for one step.
  py::object inbox;
  py::object parameters;
  py::object random;

 private:
  // A task of together() may also use the Node of its caller.
  static void require_same_node(const NodeObject& object);

  void start();
  py::object step();
  void check_awaits();
  bool resume_block(WaitObject& wait);
  // Returns whether the block is still waiting. If not, result_ or block_error_ is set.
  bool step_block();
  void end_block();

  py::handle function_;
  py::object key_;
  py::object self_;
  py::object coroutine_;
  bool returned_ = false;
  bool in_block_ = false;
  const char* unawaited_ = nullptr;
  std::string forgotten_;
  const WaitObject* yielded_ = nullptr;

  std::optional<detail::TaskRunner<py::object>> job_;
  const WaitObject* job_owner_ = nullptr;
  py::object result_;
  std::exception_ptr block_error_;
};

// None is kNoPort.
Port port_from(py::handle port);
Port own_port_from(const Node& node, py::handle port);  // Fails unless the node has this port.
PortSet ports_from(const Node& node, py::handle ports);
py::object port_object(Port port);
py::object object_of(const PortSet& ports);
// Throws unless it is an int from 0 to `most`.
Word whole_from(py::handle number, const char* what, Word most = ~Word{0});

py::object make_message(const Message& message, unsigned word_bits);
// Returns null for an unknown name. Otherwise it replaces `name` with a permanent copy.
Block find_block(const char*& name);
// `arguments` is a tuple.
Task<py::object> run_block(Node& node, Block block, py::object arguments);

PyTypeObject* make_node_type();
PyTypeObject* make_message_type();

// A final class that Python code cannot instantiate.
PyTypeObject* make_type(const char* name, std::size_t size, std::vector<PyType_Slot> slots);
void free_object(PyObject* object);

}  // namespace congest::python
