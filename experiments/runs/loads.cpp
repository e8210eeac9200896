#include <congest/experiments/runs/loads.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include <congest/support/error.hpp>
#include <congest/support/words.hpp>
#include <congest/topologies/inputs.hpp>
#include <congest/topologies/loading/node_finder.hpp>

namespace congest::detail::experiments {
namespace {

std::vector<bool> side_by_attribute(const Instance& instance, const CutRule& rule) {
  const std::string& name = rule.attribute;
  const std::string wanted = rule.value.value_or("");
  std::optional<double> wanted_number = parse_real(wanted);
  if (is_one_of(wanted, {"true", "false"})) wanted_number = same_word(wanted, "true") ? 1 : 0;
  const Attribute& values = attribute_of(instance, name, false);
  std::vector<bool> side(values.size());
  for (NodeIndex v = 0; v < side.size(); ++v) {
    const auto* text = std::get_if<std::string>(&values[v]);
    if (text != nullptr && !rule.value) {
      throw InputError(
          fmt::format("the attribute {} holds text, so cut_by needs a value", shown(name)),
          fmt::format("write, for example, {}={}", name, *text));
    }
    if (text != nullptr) {
      side[v] = *text == wanted;
    } else {
      const double number = instance.node_number(name, v);
      side[v] = rule.value ? wanted_number == number : number != 0;
    }
  }
  return side;
}

}  // namespace

std::vector<bool> side_of_cut(const Instance& instance, const ModelChoice& choice) {
  std::vector<bool> side;
  if (choice.values.has("cut_by")) {
    side = side_by_attribute(instance, choice.values.parsed<CutRule>("cut_by"));
  } else if (choice.values.has("cut")) {
    side.resize(instance.graph.node_count());
    for (const NodeIndex v :
         NodeFinder(instance).find_all(choice.values.text("cut"), "node of the cut")) {
      side[v] = true;
    }
  }
  if (!side.empty() && std::ranges::count(side, side.front()) == std::ssize(side)) {
    throw InputError(
        fmt::format("the cut has {} on its side", side.front() ? "all nodes" : "no node"),
        "name some of the nodes, but not all");
  }
  return side;
}

void add_loads(RunRecord& record, const Outcome::Loads& loads, const std::vector<bool>& side) {
  std::uint64_t busiest_edge = 0;
  std::uint64_t cut_messages = 0;
  std::uint64_t cut_bits = 0;
  for (const auto& [from, to, messages, bits] : loads.links) {
    busiest_edge = std::max(busiest_edge, messages);
    if (side.empty() || side[from] == side[to]) continue;
    cut_messages += messages;
    cut_bits += bits;
  }
  const auto& awake = loads.awake_rounds;
  record.set<"max_edge_messages">(busiest_edge);
  record.set<"max_node_messages">(std::ranges::max(loads.sent));
  record.set<"max_awake_rounds">(std::ranges::max(awake));
  record.set<"mean_awake_rounds">(std::accumulate(awake.begin(), awake.end(), 0.0,
                                                  [](double sum, std::uint64_t rounds) {
                                                    return sum + static_cast<double>(rounds);
                                                  }) /
                                  static_cast<double>(awake.size()));
  if (side.empty()) return;
  record.set<"cut_messages">(cut_messages);
  record.set<"cut_bits">(cut_bits);
}

}  // namespace congest::detail::experiments
