// A run's model parameters, read and checked against what its protocol declares.

#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include <congest/sim/simulation.hpp>

namespace congest::detail {

enum class ParameterRole {
  setting,        // Nodes can read it.
  fault,          // Nodes can read it. A wrong answer is then recorded, and is not an error.
  listed_fault,   // A fault that names nodes or links, and so is hidden from the nodes.
  fault_setting,  // A setting that has an effect only together with a fault.
  measurement,    // It adds to the record, and is hidden from the nodes.
  load,           // A measurement that counts each link's traffic. It is a flag of simulate too.
};

struct ModelParameter {
  ParameterSpec spec;
  ParameterRole role = ParameterRole::setting;
  // The parameter has an effect only if one parameter from each non-empty list is also given.
  std::vector<std::string_view> needs{};
  std::vector<std::string_view> also_needs{};

  [[nodiscard]] bool is_fault() const {
    return role == ParameterRole::fault || role == ParameterRole::listed_fault;
  }
  [[nodiscard]] bool is_hidden() const {
    using enum ParameterRole;
    return role == listed_fault || role == measurement || role == load;
  }
};

// The entries behind model_parameters(), in the same order.
const std::vector<ModelParameter>& model_parameter_table();
// Throws InputError for a parameter that would have no effect, or that conflicts with another.
void check_combination(const Parameters& values);

// The latest round that a parameter can name.
inline constexpr Round kLastRound = 1'000'000'000'000;

struct RoundRange {
  Round first = 1;
  Round last = 1;

  [[nodiscard]] bool contains(Round round) const { return first <= round && round <= last; }
};

// An entry of crash_nodes or outage_links.
struct ListedFault {
  // Names with commas between them. Only the graph can split them, since a name may hold a comma.
  std::string nodes;
  std::optional<RoundRange> rounds{};
};

// The value of cut_by.
struct CutRule {
  std::string attribute;
  std::optional<std::string> value{};  // Without it, any number but 0 puts a node on the side.
};

// A number of bits, or a multiple of log n.
struct WordWidth {
  double factor;
  bool times_log_n;
};

enum class SynchronizerKind { none, alpha, beta };

struct ModelChoice {
  // Throws InputError if the protocol cannot run in the model, or if parameters conflict.
  ModelChoice(const Parameters& given, SimulationOptions::Declaration declared);

  [[nodiscard]] bool delayed() const { return delay.last > 1 || !delay_attribute.empty(); }
  [[nodiscard]] bool imperfect_links() const {
    return values.has("delay") || faulty || synchronizer != SynchronizerKind::none;
  }
  // The attributes that the instance must be loaded with.
  [[nodiscard]] std::set<std::string> attributes() const;

  SimulationOptions::Declaration declaration;
  Parameters values;   // The values of model_parameters(), including defaults.
  Parameters visible;  // What nodes may read: everything except measurements and lists of faults.
  std::size_t bandwidth;
  std::optional<WordWidth> word_width;  // Empty for the automatic width.
  RoundRange delay;
  // The edge attribute that gives the delays, or "weight"; may be empty.
  std::string delay_attribute;
  SynchronizerKind synchronizer = SynchronizerKind::none;
  double loss = 0;
  // True even if the fault rate is 0, so that such a run also records `correct`.
  bool faulty = false;
  bool loads = false;
};

std::string_view model_name(NetworkModel model);
// The models in which a protocol written for `own` can run.
std::vector<std::string_view> models_fitting(NetworkModel own);

// The bytes that the engine needs for a network of this size, without the protocol's own data.
std::uint64_t network_memory(std::uint64_t nodes, std::uint64_t links);

}  // namespace congest::detail
