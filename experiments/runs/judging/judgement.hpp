// The verifiers' judgement of an algorithm's answer.

#pragma once

#include <optional>
#include <string>

#include <congest/experiments/catalog.hpp>

namespace congest::detail::experiments {

struct Judgement {
  std::optional<Verdict> verdict{};  // Set if no verifier has rejected the answer.
  bool verified = false;             // A verifier has checked and accepted the answer.
  MetricValues metrics{};            // From the nodes and the verifier.
  std::string headline{};
  // What is wrong with the answer; or, under faults, why the surviving nodes gave none.
  std::string fault{};
  AtFault at_fault{};

  // Whether a run under faults is correct. This is unknown if it finished but has no verifier.
  [[nodiscard]] std::optional<bool> correct() const {
    return verified || !fault.empty() ? std::optional(verified) : std::nullopt;
  }
};

// Runs the problem's verifier and the algorithm's own. A wrong answer is returned with its `fault`.
Judgement judge(const Algorithm& algorithm, const Instance& instance, const Answer& answer,
                const Parameters& parameters);

// Judges a protocol's outcome; under faults, that of the surviving nodes. Verifiers work on the
// scaled weights, so it then converts any values that are weights to the input's units.
Judgement judge(const Algorithm& protocol, const Instance& instance, Outcome& outcome,
                const Parameters& parameters, unsigned threads = 1);

}  // namespace congest::detail::experiments
