#include <congest/experiments/sweep/task.hpp>

#include <algorithm>
#include <type_traits>

#include <congest/experiments/store/provenance.hpp>
#include <congest/experiments/sweep/audited_run.hpp>

namespace congest::detail::experiments {
namespace {

void copy_bytes(std::string& output, const void* data, std::size_t size) {
  output.append(static_cast<const char*>(data), size);
}

void copy_bytes(std::string_view& input, void* data, std::size_t size) {
  if (size > input.size()) throw RunError("a worker's message is incomplete");
  input.remove_prefix(input.copy(static_cast<char*>(data), size));
}

// Appends the value to a std::string, or reads it from a std::string_view.
template <class Channel, class Value>
void transfer(Channel& channel, Value& value) {
  const auto fields = [&](auto&... each) { (transfer(channel, each), ...); };
  if constexpr (std::is_scalar_v<Value>) {
    copy_bytes(channel, &value, sizeof value);
  } else if constexpr (std::is_same_v<Value, Task>) {
    fields(value.run, value.consult_for, value.bracket, value.threads);
  } else if constexpr (std::is_same_v<Value, Reply>) {
    fields(value.ending, value.record, value.brackets, value.notes, value.seconds);
  } else if constexpr (std::is_same_v<Value, Bracket>) {
    fields(value.ending, value.supplied, value.lower, value.upper, value.leaves, value.limit,
           value.seconds);
  } else if constexpr (std::is_same_v<Value, Ending>) {
    fields(value.kind, value.error);
  } else if constexpr (requires { value.has_value(); }) {
    bool present = value.has_value();
    fields(present);
    if (present) fields(value ? *value : value.emplace());
  } else {
    std::size_t size = value.size();
    fields(size);
    value.resize(size);
    if constexpr (std::is_same_v<Value, std::string>) {
      copy_bytes(channel, value.data(), size);
    } else {
      for (auto& item : value) fields(item);
    }
  }
}

template <class Message>
std::string packed(Message& message) {
  std::string bytes;
  transfer(bytes, message);
  return bytes;
}

template <class Message>
Message unpacked(std::string_view bytes) {
  Message message;
  transfer(bytes, message);
  return message;
}

}  // namespace

std::string encode(Batch batch) { return packed(batch); }
std::string encode(Replies replies) { return packed(replies); }
Batch decode_batch(std::string_view bytes) { return unpacked<Batch>(bytes); }
Replies decode_replies(std::string_view bytes) { return unpacked<Replies>(bytes); }

// A solver still returns an answer at its own limits, so those apply if they exceed the spec's.
TaskLimits limits_for(const Task& task, const Plan& plan) {
  const Spec& spec = plan.spec();
  double seconds = spec.time_limit();
  std::uint64_t bytes = spec.memory_limit();
  const Configured& work =
      !task.consult_for.empty() && spec.oracle ? *spec.oracle : plan.configured(task.run);
  if (work.algorithm->is_protocol()) {
    const double limits = work.audit ? 1 + kTimeLimitsOfAnAudit : 1;
    return {seconds, Deadline::after(limits * seconds_before_kill(seconds)), bytes};
  }
  seconds = std::max(seconds, time_limit_in(work.parameters));
  if (bytes != 0) bytes = std::max(bytes, memory_limit_in(work.parameters) / 3 * 4);
  const auto calls = static_cast<double>(std::max<std::size_t>(task.consult_for.size(), 1));
  return {seconds, Deadline::after(calls * seconds * 1.25 + 2), bytes};
}

Reply reply_in_place_of(const Task& task, const Plan& plan, const Ending& ending) {
  if (task.consult_for.empty()) {
    return {.ending = ending,
            .record =
                make_stored_record(plan, plan.request(task.run), task.run, {{}, ending}).to_json()};
  }
  Reply reply;
  reply.brackets.assign(task.consult_for.size(),
                        Bracket{.ending = {ending.kind, "the oracle: " + ending.error}});
  return reply;
}

}  // namespace congest::detail::experiments
