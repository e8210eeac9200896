#include "python/core/nodes/agent.hpp"

#include <fmt/format.h>

#include <utility>

#include <congest/support/error.hpp>
#include "python/core/nodes/simulator.hpp"

namespace congest::python {
namespace {

template <class T>
class Setting {
 public:
  Setting(T& variable, T value) : variable_(variable), before_(std::exchange(variable, value)) {}
  Setting(const Setting&) = delete;
  Setting& operator=(const Setting&) = delete;
  ~Setting() { variable_ = before_; }

 private:
  T& variable_;
  T before_;
};

PyTypeObject* make_wait_type() {
  const destructor destroy = [](PyObject* self) {
    Py_XDECREF(reinterpret_cast<WaitObject*>(self)->arguments);
    Py_DECREF(reinterpret_cast<WaitObject*>(self)->node);
    free_object(self);
  };
  const iternextfunc advance = [](PyObject* self) {
    WaitObject& wait = *reinterpret_cast<WaitObject*>(self);
    return guarded([&] { return Agent::of(wait.node).advance(wait); });
  };
  return make_type("congest._core.Wait", sizeof(WaitObject),
                   {{Py_tp_dealloc, reinterpret_cast<void*>(destroy)},
                    {Py_am_await, reinterpret_cast<void*>(PyObject_SelfIter)},
                    {Py_tp_iternext, reinterpret_cast<void*>(advance)}});
}

}  // namespace

Agent::~Agent() {
  const Setting<Agent*> nobody(current, nullptr);
  if (self_) reinterpret_cast<NodeObject*>(self_.ptr())->agent = nullptr;
  end_block();
  while (!holds.empty()) holds.pop_back();
  if (!coroutine_ || returned_) return;
  // This runs the coroutine's `finally` clauses. Their exceptions no longer matter.
  Py_XDECREF(PyObject_CallMethod(coroutine_.ptr(), "close", nullptr));
  PyErr_Clear();
}

void Agent::require_same_node(const NodeObject& object) {
  const NodeId id = object.id;
  if (current == nullptr) {
    throw RunError(fmt::format("the node with ID {} was used outside its run", id));
  }
  if (object.agent != nullptr && &object.agent->node == &current->node) return;
  current->node.fail(fmt::format("it used the object of another node, with ID {}", id));
}

void Agent::on_round(Node& /*node*/) {
  const Setting<Agent*> turn(current, this);
  try {
    const py::object result = step();
    if (!result || detail::NodeAccess::state(node).halted) return;
    if (!result.is_none()) {
      node.mark(ports_from(node, from_package("_values", "returned_ports")(result)));
    }
    node.halt();
  } catch (const py::error_already_set& error) {
    throw_in_engine(error, detail::Worker::current->whereabouts(), true, unawaited_);
  }
}

py::object Agent::step_as_task() {
  const Setting<Agent*> turn(current, this);
  return step();
}

void Agent::start() {
  self_ = owned(PyType_GenericAlloc(Types::node, 0));
  auto* object = reinterpret_cast<NodeObject*>(self_.ptr());
  object->agent = this;
  object->id = detail::NodeAccess::state(node).id;
  py::object awaitable = key_ ? function_(self_, key_) : function_(self_);
  if (!PyCoro_CheckExact(awaitable.ptr())) {
    if (!py::hasattr(awaitable, "__await__")) {
      throw py::type_error(fmt::format(
          "a task must be an async function or return a building block, but it returned {}",
          short_repr(awaitable)));
    }
    awaitable = awaitable.attr("__await__")();
  }
  coroutine_ = std::move(awaitable);
}

py::object Agent::step() {
  if (!coroutine_) start();
  // A running block is stepped directly, because resuming the coroutine costs more than most steps.
  if (job_ && yielded_ == job_owner_ && step_block()) {
    inbox = {};
    check_awaits();
    return {};
  }
  yielded_ = nullptr;
  PyObject* given = nullptr;
  returned_ = PyIter_Send(coroutine_.ptr(), Py_None, &given) != PYGEN_NEXT;
  py::object result = owned(given);
  inbox = {};
  check_awaits();
  if (returned_) return result;
  if (given == reinterpret_cast<const PyObject*>(yielded_)) return {};
  throw RunError(fmt::format("{} {}", detail::Worker::current->whereabouts(),
                             from_package("_errors", "FOREIGN_AWAIT").cast<std::string>()));
}

void Agent::note_forgotten(const std::string& name) {
  if (forgotten_.empty()) forgotten_ = name;
}

void Agent::check_awaits() {
  if (unawaited_ == nullptr && forgotten_.empty()) [[likely]] {
    return;
  }
  note_forgotten(unawaited_ != nullptr ? std::exchange(unawaited_, nullptr) : "");
  throw RunError(fmt::format("{} called {}() without await; put await before the call",
                             detail::Worker::current->whereabouts(), forgotten_));
}

py::object Agent::make_wait(const char* name, bool sleeps, Block block, py::handle arguments) {
  check_awaits();
  if (in_block_) node.fail(fmt::format("it called {}() in a callback, which cannot wait", name));
  py::object made = owned(PyType_GenericAlloc(Types::wait, 0));
  auto* wait = reinterpret_cast<WaitObject*>(made.ptr());
  wait->node = self_.inc_ref().ptr();
  wait->arguments = arguments.inc_ref().ptr();
  wait->block = block;
  wait->name = unawaited_ = name;
  wait->sleeps = sleeps;
  return made;
}

py::object Agent::advance(WaitObject& wait) {
  using enum WaitObject::Stage;
  const bool first = wait.stage == fresh;
  if (wait.stage == over || yielded_ != nullptr || in_block_) [[unlikely]] {
    node.fail(fmt::format("it awaited one call of {}() twice; call it again each time", wait.name));
  }
  if (first) unawaited_ = nullptr;
  wait.stage = over;
  const bool goes_on = wait.block != nullptr
                           ? resume_block(wait)
                           : first && !(wait.sleeps && Node::Sleep::await_ready());
  if (goes_on) {
    wait.stage = waiting;
    yielded_ = &wait;
    return py::reinterpret_borrow<py::object>(&wait.head);
  }
  if (wait.sleeps) Node::Sleep::await_resume();
  if (wait.block == nullptr) return {};
  // PyErr_SetObject would treat a tuple result as the exception's arguments.
  const py::object stop = py::handle(PyExc_StopIteration)(std::exchange(result_, {}));
  PyErr_SetObject(PyExc_StopIteration, stop.ptr());
  return {};
}

// A block's error is thrown here, within the `await`, so that it has the protocol's traceback.
bool Agent::resume_block(WaitObject& wait) {
  if (wait.arguments != nullptr) {
    const Setting<bool> running(in_block_, true);
    end_block();
    auto arguments = py::reinterpret_steal<py::object>(std::exchange(wait.arguments, nullptr));
    job_.emplace(run_block(node, wait.block, std::move(arguments)));
    job_owner_ = &wait;
  }
  if (job_owner_ != &wait) node.fail(fmt::format("it left {}() unfinished", wait.name));
  if (job_ && step_block()) return true;
  end_block();
  if (block_error_) std::rethrow_exception(std::exchange(block_error_, {}));
  return false;
}

bool Agent::step_block() {
  const Setting<bool> running(in_block_, true);
  try {
    if (!job_->step(node)) return true;
    result_ = job_->take();
  } catch (...) {
    block_error_ = std::current_exception();
  }
  job_.reset();
  return false;
}

void Agent::end_block() {
  job_owner_ = nullptr;
  job_.reset();
  setup = {};
}

PyTypeObject* make_type(const char* name, std::size_t size, std::vector<PyType_Slot> slots) {
  slots.push_back({0, nullptr});
  PyType_Spec spec{name, static_cast<int>(size), 0,
                   Py_TPFLAGS_DISALLOW_INSTANTIATION | Py_TPFLAGS_IMMUTABLETYPE, slots.data()};
  return reinterpret_cast<PyTypeObject*>(owned(PyType_FromSpec(&spec)).release().ptr());
}

void free_object(PyObject* object) {
  PyTypeObject* type = Py_TYPE(object);
  PyObject_Free(object);
  Py_DECREF(type);
}

void define_nodes(py::module_& module) {
  Types::node = make_node_type();
  Types::message = make_message_type();
  Types::wait = make_wait_type();
  module.attr("Node") = py::handle(reinterpret_cast<PyObject*>(Types::node));
  module.attr("Message") = py::handle(reinterpret_cast<PyObject*>(Types::message));
  module.def("note_forgotten", [](const std::string& name) {
    if (Agent::current != nullptr) Agent::current->note_forgotten(name);
    return Agent::current != nullptr;
  });
}

}  // namespace congest::python
