#include <congest/experiments/catalog/entries.hpp>
#include <congest/experiments/catalog/protocol_entries.hpp>
#include <congest/oracles/cover/cover_exact.hpp>
#include <congest/protocols/textbook/textbook.hpp>

namespace congest::detail {
namespace {

// Below 4, log log Delta would be less than 1.
double cover_delta(const Sizes& sizes) { return std::max(sizes.max_degree, 4.0); }

}  // namespace

void add_vertex_covers(Catalog& catalog) {
  catalog.add(
      {.name = "vertex-cover",
       .summary = "vertex cover within 2 + epsilon of the least weight, by prices on the edges",
       .paper = std::string("Bar-Yehuda, Censor-Hillel and Schwartzman, \"A distributed (2 + "
                            "epsilon)-approximation for vertex cover in O(log Delta / epsilon log "
                            "log Delta) rounds\"") +
                kOwnMessageBound,
       .problem = Problem::vertex_cover,
       .parameters = {epsilon_parameter(1)},
       .simulate = make_simulator(local_ratio_cover),
       .round_bound = order_of("log Delta / (epsilon log log Delta)", {{"Delta", cover_delta}}),
       .message_bound = order_of("m log Delta / (epsilon log log Delta)", {{"Delta", cover_delta}}),
       .least_bandwidth = 3,
       .guarantee_of_parameters = two_plus_epsilon});
  catalog.add({.name = "vertex-cover-exact",
               .summary = "Vertex cover of least weight by branch and cut",
               .problem = Problem::vertex_cover,
               .solve = cover::solve_cover_exact});
}

}  // namespace congest::detail
