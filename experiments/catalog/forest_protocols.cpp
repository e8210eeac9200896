#include <string>

#include <congest/experiments/catalog/entries.hpp>
#include <congest/experiments/catalog/protocol_entries.hpp>
#include <congest/protocols/forest/forest.hpp>

namespace congest::detail {
namespace {

constexpr const char* kForestPaper =
    "Lenzen and Patt-Shamir, \"Improved distributed Steiner forest construction\"";

// The memory for the least-element lists, and later for the MST's links.
constexpr Footprint kEmbeddingFootprint{.bytes_per_node = 600, .bytes_per_port = 32};

}  // namespace

// The papers bound rounds only. The bounds on messages follow from the phases.
void add_forest_protocols(Catalog& catalog) {
  catalog.add({.name = "forest-moat",
               .summary = "Steiner forest within 2, by moat growing",
               .paper = std::string(kForestPaper) + kOwnMessageBound,
               .problem = Problem::steiner_forest,
               .parameters = {elect_root_parameter()},
               .simulate = needing_one_root(make_simulator(moat_forest, kMstFootprint)),
               .round_bound = order_of("k S + t"),
               .message_bound = order_of("k S m + t n"),
               .guarantee = [](std::size_t /*leaves*/) { return 2.0; },
               .least_bandwidth = 6,
               .needs = {.ids = true}});
  catalog.add(
      {.name = "forest-rounded",
       .summary = "Steiner forest within 2 + epsilon, by moats that stop only at checkpoints",
       .paper = std::string(kForestPaper) + kOwnMessageBound,
       .problem = Problem::steiner_forest,
       .parameters = {epsilon_parameter(2), elect_root_parameter()},
       .simulate = needing_one_root(make_simulator(rounded_moat_forest, kMstFootprint)),
       .round_bound = order_of("(k S + sqrt(min(S t, n))) log n"),
       .message_bound = order_of("k S m + (m + n k + n sqrt(min(S t, n))) log n"),
       .least_bandwidth = 6,
       .needs = {.ids = true, .n_bound = true},
       .guarantee_of_parameters = two_plus_epsilon});
  catalog.add(
      {.name = "forest-embedding",
       .summary = "Steiner forest within O(log n) in expectation, on a random tree embedding",
       .paper = std::string("Khan, Kuhn, Malkhi, Pandurangan and Talwar, \"Efficient distributed "
                            "approximation algorithms via probabilistic tree embeddings\"; ") +
                kForestPaper + "; the bounds are this project's",
       .problem = Problem::steiner_forest,
       .parameters = {elect_root_parameter()},
       .simulate = needing_one_root(make_simulator(embedding_forest, kEmbeddingFootprint)),
       .round_bound = order_of("(S + k) log n + sqrt(n) log* n"),
       .message_bound = order_of("(S m + k n) log n + n^1.5"),
       .least_bandwidth = 6,
       .needs = {.ids = true, .n_bound = true}});
}

}  // namespace congest::detail
