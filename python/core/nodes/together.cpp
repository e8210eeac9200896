// together() and side_by_side(), as congest/_together.py calls them.

#include <map>
#include <numeric>

#include <congest/protocols/primitives/together.hpp>
#include "python/core/nodes/blocks.hpp"
#include "python/core/nodes/simulator.hpp"

namespace congest::python {
namespace {

using TaskResults = std::map<Word, py::object, std::less<>,
                             detail::NodeAllocator<std::pair<const Word, py::object>>>;

// Each task has its own Agent.
struct PythonTask {
  PythonTask(Node& node, py::handle function, Word own_key, bool takes_key, TaskResults& all)
      : agent(node, function, takes_key ? py::int_(own_key) : py::object()),
        key(own_key),
        results(all) {}

  bool step(Node& node) {
    py::object result = agent.step_as_task();
    if (!result) return !detail::NodeAccess::state(node).halted;
    results.emplace(key, std::move(result));
    return false;
  }

  Agent agent;
  Word key;
  TaskResults& results;
};

std::optional<Word> option_from(py::handle number, const char* what) {
  return number.is_none() ? std::nullopt : std::optional(whole_from(number, what, kNever / 2));
}

}  // namespace

Synchrony synchrony_named(py::handle name) {
  using enum Synchrony;
  return choice_of<Synchrony>("synchrony", py::str(name),
                              {{"rounds", rounds}, {"timeouts", timeouts}, {"none", none}});
}

Task<py::object> together_block(BlockCall& call) {
  std::vector<Word> keys;
  for (const py::handle key : call[0]) keys.push_back(whole_from(key, "a key"));
  const TogetherOptions options{.synchrony = synchrony_named(call[2]),
                                .stretch = option_from(call[3], "the stretch"),
                                .count = option_from(call[4], "the count"),
                                .rounds = option_from(call[5], "the number of rounds"),
                                .tree = call[6].is_none() ? nullptr : &call.tree(6)};
  TaskResults results;
  Task<> task = detail::run_tasks(call.node, std::move(keys), options, [&](Word key) {
    return as_task<PythonTask>(call.node, call[1], key, true, results);
  });
  co_await task;
  co_return py::cast(results);
}

Task<py::object> side_by_side_block(BlockCall& call) {
  std::vector<Word> keys(py::len(call.given));
  std::iota(keys.begin(), keys.end(), 0);
  TaskResults results;
  Task<> task = detail::run_tasks(call.node, keys, {}, [&](Word key) {
    return as_task<PythonTask>(call.node, call[static_cast<Py_ssize_t>(key)], key, false, results);
  });
  co_await task;
  if (results.size() < keys.size()) call.node.fail("a task of side_by_side has not returned");
  const py::tuple in_order(results.size());
  for (const auto& [key, result] : results) in_order[key] = result;
  co_return in_order;
}

}  // namespace congest::python
