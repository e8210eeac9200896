#include "python/core/nodes/simulator.hpp"

#include <chrono>
#include <cmath>
#include <future>
#include <thread>

#include <congest/sim/simulator.hpp>
#include <congest/support/error.hpp>
#include "python/core/nodes/agent.hpp"

namespace congest::python {
namespace {

// The measured size of a node's coroutine frames.
constexpr Footprint kInterpreterFootprint{.bytes_per_node = 400};

// The engine checks the time between rounds, but one step of Python code can run for ever. So after
// the deadline, a second thread makes the interpreter raise OutOfTime in the protocol's thread.
class Watchdog {
 public:
  Watchdog(Deadline deadline, py::handle out_of_time) {
    if (std::isinf(deadline.seconds_left())) return;
    thread_ = std::thread([this, deadline, out_of_time, ended = end_.get_future()] {
      while (ended.wait_for(std::chrono::milliseconds(50)) == std::future_status::timeout) {
        if (!deadline.passed()) continue;
        const py::gil_scoped_acquire interpreter;
        PyThreadState_SetAsyncExc(watched_, out_of_time.ptr());
        has_fired_ = true;
      }
    });
  }

  ~Watchdog() {
    if (!thread_.joinable()) return;
    PyThreadState* const interpreter = PyEval_SaveThread();
    end_.set_value();
    thread_.join();
    PyEval_RestoreThread(interpreter);
    if (has_fired_) PyThreadState_SetAsyncExc(watched_, nullptr);
  }

 private:
  unsigned long watched_ = PyThread_get_thread_ident();
  bool has_fired_ = false;
  std::promise<void> end_;
  std::thread thread_;
};

Outcome run_within_time(const Simulator& simulate, const Instance& instance,
                        const SimulationOptions& options) {
  const py::object out_of_time = from_package("_errors", "OutOfTime");
  try {
    const Watchdog watchdog(options.deadline, out_of_time);
    return simulate(instance, options);
  } catch (const py::error_already_set& error) {
    // It was raised in the package's own code, between two steps.
    if (error.matches(out_of_time)) throw TimeoutError("the time limit was reached");
    throw;
  }
}

// Python's shared generators ignore the run's seed, so a run that uses them cannot be repeated.
// If their state has changed while another thread existed, a second run shows which thread drew.
bool protocol_drew(py::handle watch, const Outcome& outcome, const Simulator& simulate,
                   const Instance& instance, SimulationOptions options) {
  if (!is_true(watch.attr("anyone_drew")())) return false;
  if (is_true(watch.attr("was_alone")())) return true;
  watch.attr("follow_calls")();
  options.observer = nullptr;
  return run_within_time(simulate, instance, options) != outcome || is_true(watch.attr("drew"));
}

}  // namespace

Simulator simulator_for(py::handle function) {
  const Simulator simulate = detail::simulator_of(
      [function](Node& node) { return Agent(node, function); }, kInterpreterFootprint);
  return [simulate](const Instance& instance, const SimulationOptions& given) {
    const py::gil_scoped_acquire interpreter;
    SimulationOptions options = given;
    options.threads = 1;
    options.in_python = true;
    // Lets the interpreter handle Ctrl-C and run its other threads during a long building block.
    options.on_progress = [&](const SimulationOptions::Progress& progress) {
      if (PyErr_CheckSignals() != 0) throw_in_engine(py::error_already_set(), "the run", false);
      const py::gil_scoped_release others;
      if (given.on_progress) given.on_progress(progress);
    };
    const py::object forget_exception = from_package("_errors", "take_kept");
    forget_exception();
    const py::object watch = from_package("_watching", "RunWatch")();
    try {
      Outcome outcome = run_within_time(simulate, instance, options);
      if (protocol_drew(watch, outcome, simulate, instance, options)) {
        throw detail::ModelViolation(
            "the protocol drew from the random module or numpy.random, which ignore the run's "
            "seed; draw from node.random");
      }
      forget_exception();  // Under faults, a node's exception is a result.
      watch.attr("stop")();
      return outcome;
    } catch (...) {
      watch.attr("stop")();
      throw;
    }
  };
}

}  // namespace congest::python
