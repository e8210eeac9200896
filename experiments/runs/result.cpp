#include <congest/experiments/runs/result.hpp>

#include <exception>
#include <new>

namespace congest::detail::experiments {

Ending ending_of_exception() {
  try {
    throw;
  } catch (const std::bad_alloc&) {
    return {ErrorKind::memory_limit, "out of memory; use a smaller instance or allow more memory"};
  } catch (const std::exception& error) {
    return {kind_of(error), error.what()};
  } catch (...) {
    return {ErrorKind::failed, "the algorithm threw an exception that is not a std::exception"};
  }
}

void Ending::throw_if_failed() const {
  if (kind == ErrorKind::time_limit) throw TimeoutError(error);
  if (at_limit()) throw LimitError(error);
  if (kind == ErrorKind::refused) throw InputError(error, "");
  if (kind == ErrorKind::wrong_answer) throw WrongAnswer(error);
  if (kind) throw RunError(error);
}

int exit_status(const Ending& ending) {
  if (ending.ok()) return 0;
  if (ending.at_limit()) return 3;
  return ending.kind == ErrorKind::refused || ending.kind == ErrorKind::input_changed ? 2 : 1;
}

std::vector<EdgeIndex> Result::edges() const {
  std::vector<EdgeIndex> all = outcome ? outcome->edges : solution->edges;
  std::erase_if(all, [&](EdgeIndex e) { return e >= instance->graph.edge_count(); });
  return all;
}

}  // namespace congest::detail::experiments
