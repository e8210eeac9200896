// Every bundled protocol under every setting of ids, ports and knows_n.

#include <array>
#include <stdexcept>

#include <congest/experiments/runs/judging/judgement.hpp>
#include <congest/support/error.hpp>
#include <congest/support/random.hpp>
#include "tests/protocols/running.hpp"

namespace congest::testing {
namespace {

template <std::size_t kCount>
std::string draw_word(const std::array<const char*, kCount>& words) {
  return words[draw(0, kCount - 1)];
}

// An instance with every input that a protocol reads, and names at both ends of the range of IDs.
Instance draw_named_instance(const Algorithm& protocol, bool as_ring) {
  Instance instance =
      as_ring
          ? generated(draw(0, 1) == 0 ? "cycle:n=7,weights=0..4" : "torus:n=12,weights=1..9", "3")
          : draw_instance(14);
  const NodeIndex n = instance.graph.node_count();
  instance.names.clear();
  for (NodeIndex v = 0; v < n; ++v) {
    instance.names.emplace_back(v % 2 == 0 ? std::int64_t{kLargestId} - v : std::int64_t{v});
  }
  Random(draw(0, 1000)).shuffle(instance.names);
  // Equal values everywhere make one connected part.
  for (const std::string& name : protocol.inputs.node)
    instance.node_attributes[name] = Attribute(n, 1.0);
  for (const std::string& name : protocol.inputs.edge)
    instance.edge_attributes[name] = Attribute(instance.graph.edge_count(), 1.0);
  if (protocol.inputs.node_weight) {
    for (NodeIndex v = 0; v < n; ++v) instance.node_weights.push_back(draw(0, 5));
  }
  return instance;
}

bool withholds(const Parameters& given, const Algorithm& protocol) {
  const ProtocolNeeds& needs = protocol.needs;
  const bool elects = given.is_on("elect_root");
  const bool exact_n = needs.exact_n || protocol.model == NetworkModel::clique;
  return (given.is("ids", "none") && (needs.ids || elects)) ||
         (needs.dense_ids && !given.is("ids", "file") && !given.is("ids", "shuffled")) ||
         (given.is("knows_n", "none") && (needs.n_bound || elects)) ||
         (exact_n && !given.is("knows_n", "exact")) ||
         (given.is("ports", "oriented") && protocol.model == NetworkModel::clique);
}

void check_with_less_knowledge(const Algorithm& protocol) {
  const std::string ports = draw_word(std::array{"file", "shuffled", "shuffled", "oriented"});
  const Instance instance = posed_for(protocol, draw_named_instance(protocol, ports == "oriented"));
  Settings settings{
      {"ids", draw_word(std::array{"file", "shuffled", "sparse", "sparse", "names", "none"})},
      {"ports", ports},
      {"knows_n", draw_word(std::array{"exact", "bound", "none"})},
      // Some protocols take time that grows with the IDs.
      {"round_limit", "1e15"}};
  if (draw(0, 3) == 3) settings.emplace_back("elect_root", "true");
  SimulationOptions options = options_for(protocol, settings);
  options.seed = draw(1, 1000);
  const auto cost_under = [&](const SimulationOptions& chosen) {
    Outcome outcome = protocol.simulate(instance, chosen);
    const auto judgement =
        detail::experiments::judge(protocol, instance, outcome, chosen.parameters);
    PROPERTY(judgement.verified);
    return judgement.verdict->cost;
  };
  if (withholds(options.parameters, protocol)) {
    try {
      protocol.simulate(instance, options);
    } catch (const InputError&) {
      return;
    }
    throw std::logic_error("the run was not refused");
  }
  const Weight cost = cost_under(options);
  if (protocol.problem == Problem::spanning_tree)
    PROPERTY(cost == cost_under(options_for(protocol, {})));
}

}  // namespace

TEST_CASE("each bundled protocol is right with less knowledge, or declares what it needs") {
  for (const Algorithm& protocol : bundled().entries()) {
    if (!protocol.is_protocol()) continue;
    CAPTURE(protocol.name);
    for_all(60, [&] { check_with_less_knowledge(protocol); });
  }
}

TEST_CASE("the MST blocks colour IDs of 32 bits on a network of many nodes") {
  const Instance instance = generated("gnm:n=1700,degree=3,weights=1..50");
  const Run hard = run("mst-gkp", instance, {{"ids", "sparse"}, {"ports", "shuffled"}});
  CHECK(hard.word_bits == 32);
  CHECK(std::ranges::max(hard.ids) > NodeId{1} << 31);
  CHECK(hard.cost == run("mst-gkp", instance).cost);
}

}  // namespace congest::testing
