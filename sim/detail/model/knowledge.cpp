#include <congest/sim/detail/model/knowledge.hpp>

#include <fmt/ranges.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <unordered_set>

#include <congest/support/error.hpp>
#include <congest/support/random.hpp>
#include <congest/support/words.hpp>
#include <congest/topologies/measures/measures.hpp>

namespace congest::detail {
namespace {

void require_knowledge(const Parameters& values, const char* who, const ProtocolNeeds& needs) {
  const auto require = [&](const char* what, const char* parameter,
                           std::initializer_list<std::string_view> enough) {
    if (!values.has(parameter) || is_one_of(values.text(parameter), enough)) return;
    throw InputError(fmt::format("{} needs {}, so it cannot run with {}={}", who, what, parameter,
                                 values.text(parameter)),
                     fmt::format("set {} to {}", parameter, fmt::join(enough, " or ")));
  };
  if (needs.dense_ids) require("the IDs 1 to n", "ids", {"file", "shuffled"});
  if (needs.ids) require("IDs", "ids", {"file", "shuffled", "sparse", "names"});
  if (needs.exact_n) require("to know n exactly", "knows_n", {"exact"});
  if (needs.n_bound) require("to know a bound on n", "knows_n", {"exact", "bound"});
}

constexpr ProtocolNeeds kNeedsOfAnElection{.ids = true, .n_bound = true};

std::uint32_t draw_size_bound(std::uint64_t n, std::uint64_t seed) {
  const std::uint64_t most = std::max(n + 1, std::min<std::uint64_t>(n * n, kLargestId));
  return static_cast<std::uint32_t>(n + 1 + Random(derive_seed(seed, "knows_n")).below(most - n));
}

std::vector<NodeId> names_as_ids(const Instance& instance) {
  std::vector<NodeId> ids(instance.graph.node_count());
  for (NodeIndex v = 0; v < ids.size(); ++v) {
    const NodeName name = instance.name(v);
    const auto* number = std::get_if<std::int64_t>(&name);
    if (number == nullptr || *number < 1 || *number > std::int64_t{kLargestId}) {
      throw InputError(
          fmt::format("ids=names needs integer names from 1 to {}, but a node is named {}",
                      kLargestId, shown(instance.label(v))),
          "rename the nodes, or set ids to file, shuffled or sparse");
    }
    ids[v] = static_cast<NodeId>(*number);
  }
  return ids;
}

NodeId largest_name(const Instance& instance) {
  std::vector<NodeId> ids = names_as_ids(instance);
  std::ranges::sort(ids);
  if (const auto twice = std::ranges::adjacent_find(ids); twice != ids.end()) {
    throw InputError(
        fmt::format("ids=names needs distinct names, but two nodes are named {}", *twice),
        "rename one of them");
  }
  return ids.empty() ? kNoId : ids.back();
}

std::vector<NodeId> draw_sparse_ids(NodeIndex n, Random random) {
  const NodeId largest = largest_sparse_id(n);
  std::vector<NodeId> ids;
  ids.reserve(n);
  std::unordered_set<NodeId> taken(n);
  while (ids.size() < n) {
    const auto id = static_cast<NodeId>(1 + random.below(largest));
    if (taken.insert(id).second) ids.push_back(id);
  }
  return ids;
}

}  // namespace

void check_needs(const ModelChoice& choice) {
  require_knowledge(choice.values, "the protocol", choice.declaration.needs);
  if (choice.visible.is_on("elect_root")) {
    require_knowledge(choice.values, "the election of a root", kNeedsOfAnElection);
  }
  if (choice.declaration.inputs.neighbour_ids) {
    require_knowledge(choice.values, "the input neighbour_ids", {.ids = true});
  }
  // A node of the clique has n - 1 ports, so n cannot be hidden from it.
  if (choice.declaration.model == NetworkModel::clique) {
    require_knowledge(choice.values, "a protocol for the clique", {.exact_n = true});
  }
}

NodeId largest_sparse_id(std::uint64_t nodes) {
  constexpr std::uint64_t kLargestCubeRoot = 1625;
  return nodes > kLargestCubeRoot ? kLargestId : static_cast<NodeId>(nodes * nodes * nodes);
}

Knowledge::Knowledge(const ModelChoice& choice, const Instance& instance, std::uint64_t seed)
    : network_size(instance.graph.node_count()),
      anonymous(choice.values.is("ids", "none")),
      id_limit(instance.graph.node_count()) {
  const Parameters& values = choice.values;
  if (values.is("knows_n", "bound")) network_size = id_limit = draw_size_bound(id_limit, seed);
  if (values.is("knows_n", "none")) network_size.reset();
  // The limit is computed from the bound on n. A limit computed from n would reveal n.
  if (values.is("ids", "sparse")) id_limit = largest_sparse_id(id_limit);
  if (values.is("ids", "names")) id_limit = std::max(id_limit, largest_name(instance));
  if (choice.synchronizer == SynchronizerKind::beta && (anonymous || !network_size) &&
      choice.declaration.model != NetworkModel::clique && components(instance.graph).count > 1) {
    require_knowledge(values, "the beta synchronizer on several components", kNeedsOfAnElection);
  }
}

unsigned Knowledge::word_bits(const ModelChoice& choice, const Instance& instance) const {
  const Graph& graph = instance.graph;
  const Parameters& values = choice.values;
  const Word n = network_size.value_or(graph.node_count());
  if (!choice.word_width) {
    auto total_weight = instance.weight_fault ? 0 : static_cast<Word>(graph.total_weight());
    if (choice.declaration.inputs.node_weight) {
      for (const Weight weight : instance.node_weights) total_weight += static_cast<Word>(weight);
    }
    const Word demands = graph.directed() ? instance.pairs.size() : instance.groups.size();
    return static_cast<unsigned>(
        std::bit_width(std::max({Word{255}, 2 * n, 2 * total_weight, demands, Word{id_limit}})));
  }
  const auto [factor, times_log_n] = *choice.word_width;
  const auto log_n = static_cast<double>(std::bit_width(std::max<Word>(n, 1)));
  const auto bits = static_cast<unsigned>(std::ceil(times_log_n ? factor * log_n : factor));
  const auto id_bits = static_cast<unsigned>(std::bit_width(id_limit));
  if (bits < id_bits && (values.is("ids", "sparse") || values.is("ids", "names"))) {
    throw InputError(fmt::format("with ids={} an ID takes {} bits, but word_bits is {}",
                                 values.text("ids"), id_bits, bits),
                     fmt::format("do not set word_bits, or raise it to {}", id_bits));
  }
  return bits;
}

std::vector<NodeId> choose_ids(const ModelChoice& choice, const Instance& instance,
                               std::uint64_t seed) {
  const NodeIndex n = instance.graph.node_count();
  Random random(derive_seed(seed, "ids"));
  if (choice.values.is("ids", "names")) return names_as_ids(instance);
  if (choice.values.is("ids", "sparse")) return draw_sparse_ids(n, random);
  if (choice.values.is("ids", "none")) return std::vector<NodeId>(n, kNoId);
  if (!choice.values.is("ids", "shuffled")) return {};
  std::vector<NodeId> ids(n);
  std::iota(ids.begin(), ids.end(), NodeId{1});
  random.shuffle(ids);
  return ids;
}

}  // namespace congest::detail
