#include <algorithm>
#include <string>

#include <congest/experiments/catalog/entries.hpp>
#include <congest/experiments/catalog/protocol_entries.hpp>
#include <congest/protocols/directed/directed.hpp>

namespace congest::detail {
namespace {

constexpr Footprint kAscentFootprint{.bytes_per_node = 400, .bytes_per_port = 48};

// Each path that these protocols buy costs at most the optimum.
double ratio_of_paths(std::size_t paths) {
  return static_cast<double>(std::max<std::size_t>(paths, 1));
}

double path_for_each_terminal(const Instance& instance) {
  const auto roots = std::ranges::count(instance.terminals, instance.root_or_default());
  return ratio_of_paths(instance.terminals.size() - static_cast<std::size_t>(roots));
}

// S ignores directions and node weights, so only n bounds the arcs on a cheapest directed path.
Algorithm with_path_bounds(Algorithm entry) {
  entry.parameters = {elect_root_parameter()};
  entry.least_bandwidth = 3;
  if (entry.round_bound) return entry;
  entry.round_bound = order_of("t n");
  entry.message_bound = order_of("t n m");
  return entry;
}

}  // namespace

void add_directed_protocols(Catalog& catalog) {
  const std::string own_form = "; the distributed form and its bounds are this project's";
  catalog.add(with_path_bounds(
      {.name = "dst-spt",
       .summary =
           "Directed Steiner tree of shortest paths from the root, within q of optimal for q "
           "terminals",
       .paper = "Dalal and Metcalfe, \"Reverse path forwarding of broadcast packets\", and Deering "
                "and Cheriton, \"Multicast routing in datagram internetworks and extended LANs\"" +
                own_form,
       .problem = Problem::directed_tree,
       .simulate = make_simulator(directed::shortest_path_tree, kTreeFootprint),
       .round_bound = order_of("n"),
       .message_bound = order_of("n m"),
       .guarantee_of_instance = path_for_each_terminal}));
  catalog.add(with_path_bounds(
      {.name = "dst-sph",
       .summary =
           "Directed Steiner tree within q for q terminals, by repeatedly joining the nearest one",
       .paper = "Takahashi and Matsuyama, \"An approximate solution for the Steiner problem in "
                "graphs\"" +
                own_form,
       .problem = Problem::directed_tree,
       .simulate = make_simulator(directed::shortest_path_heuristic, kTreeFootprint),
       .needs = {.ids = true},
       .guarantee_of_instance = path_for_each_terminal}));
  catalog.add(with_path_bounds(
      {.name = "dst-ascent",
       .summary = "Directed Steiner tree by dual ascent; no guarantee, but each run proves a lower "
                  "bound",
       .paper =
           "Wong, \"A dual ascent approach for Steiner tree problems on a directed graph\", and "
           "Drummond, Santos and Uchoa, \"A distributed dual ascent algorithm for Steiner "
           "problems in multicast routing\"; the synchronous steps and the bounds are this "
           "project's",
       .problem = Problem::directed_tree,
       .simulate = make_simulator(directed::dual_ascent_tree, kAscentFootprint),
       .round_bound = order_of("t m (D + t) + t n"),
       .message_bound = order_of("t^2 n m"),
       .needs = {.ids = true}}));
  catalog.add(with_path_bounds(
      {.name = "dbdst-sph",
       .summary = "Degree-bounded directed Steiner tree by the nearest terminal; no guarantee, and "
                  "may exceed the bounds",
       .paper = "Bauer and Varma, \"Degree-constrained multicasting in point-to-point networks\"" +
                own_form,
       .problem = Problem::degree_bounded_tree,
       .simulate = make_simulator(directed::bounded_shortest_path_heuristic, kTreeFootprint),
       .needs = {.ids = true}}));
  const std::string baseline =
      "this project's baseline for a problem of Feldman and Ruhl, \"The directed Steiner network "
      "problem is tractable for a constant number of terminals\"";
  catalog.add(with_path_bounds(
      {.name = "scss-trees",
       .summary = "Strongly connected subgraph within 2(t - 1), from a tree out of a terminal and "
                  "one into it",
       .paper = baseline,
       .problem = Problem::strongly_connected,
       .simulate = make_simulator(directed::out_tree_and_in_tree, kTreeFootprint),
       .needs = {.ids = true},
       .guarantee_of_instance = [](const Instance& instance) {
         return ratio_of_paths(2 * (instance.terminals.size() - 1));
       }}));
  catalog.add(with_path_bounds(
      {.name = "dsn-paths",
       .summary =
           "Directed Steiner network within p for p pairs, by a shortest path for each in turn",
       .paper = baseline,
       .problem = Problem::directed_network,
       .simulate = needing_one_root(make_simulator(directed::path_for_each_pair, kTreeFootprint)),
       .round_bound = order_of("p n"),
       .message_bound = order_of("p n m"),
       .guarantee_of_instance = [](const Instance& instance) {
         return ratio_of_paths(instance.pairs.size());
       }}));
}

}  // namespace congest::detail
