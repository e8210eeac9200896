// The settings of one engine. A run with a synchronizer has two engines: an outer one for the
// synchronizer, and an inner one for the protocol.

#pragma once

#include <cstdint>

#include <congest/sim/detail/model/knowledge.hpp>
#include <congest/sim/model_choice.hpp>

namespace congest::detail {

struct Settings {
  Settings(const Instance& run_instance, const SimulationOptions& run_options);

  // A copy without delays, faults, measurements or an observer.
  [[nodiscard]] Settings undisturbed() const;

  [[nodiscard]] std::uint64_t link_count() const {
    const std::uint64_t n = instance.graph.node_count();
    return clique ? n * (n - 1) / 2 : input_links;
  }

  const Instance& instance;
  const SimulationOptions& options;
  ModelChoice choice;
  Knowledge knowledge;
  EdgeIndex input_links;  // Opposite arcs share one link.
  unsigned word_bits;
  Round round_limit;
  Round run_for;  // kNever if the run goes on until its nodes halt.
  std::optional<Round> restart_after;
  // Whether all pairs of nodes are linked. This needs a protocol written for the clique. Any other
  // protocol uses only the input's edges, even with model=clique.
  bool clique;
  bool broadcast_only;
  bool asynchronous;
  bool imperfect_links;
  bool loads;
  bool timeline;
  Observer* observer;
  // Set in an inner engine. Its observer is told this round in place of the pulse, and sees only
  // the outer engine's messages.
  const Round* outer_round = nullptr;
  unsigned threads = 1;
};

}  // namespace congest::detail
