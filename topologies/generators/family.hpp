// How a family of graphs is declared and built.

#pragma once

#include <array>
#include <functional>

#include <congest/support/random.hpp>
#include <congest/topologies/loading/load.hpp>
#include <congest/topologies/measures/measures.hpp>

namespace congest::detail::families {

struct WeightRange {
  Weight low = 1;
  Weight high = 1;
};

// Reads "unit", "7" or "1..100". Throws InputError.
WeightRange parse_weight_range(std::string_view text);

// A graph's size before it is built. These are doubles because parameters may ask for huge sizes.
struct Size {
  double nodes;
  double edges;             // Edges that get weights from `weights`; the expected number if random.
  double fixed_edges = 0;   // Edges with weights of their own.
  double fixed_weight = 0;  // An upper bound on the total weight of those edges and the nodes.
  double scratch_per_node = 8;  // Bytes.

  [[nodiscard]] double all_edges() const { return edges + fixed_edges; }
};

// A graph under construction.
struct Draft {
  const Parameters& parameters;
  NodeIndex n;
  WeightRange weights;
  Random random;
  std::vector<Edge> edges{};
  Direction direction = Direction::undirected;
  Instance instance{};                    // Holds everything except the graph.
  std::function<bool(NodeIndex)> side{};  // Each node's side in the family's natural cut, if any.

  static constexpr Weight kToBeWeighed = -1;

  // Without a weight, the edge gets one from the parameter `weights`.
  void add(NodeIndex from, NodeIndex to, Weight weight = kToBeWeighed) {
    edges.push_back({from, to, weight});
  }
  // Uniform among the first `below` nodes.
  NodeIndex random_node(std::uint64_t below) { return static_cast<NodeIndex>(random.below(below)); }
  // Leaves the first half of each run of `period` nodes on side 0.
  void cut_in_halves(NodeIndex period) {
    side = [period](NodeIndex v) { return v % period >= period / 2; };
  }
  // The value of an integer parameter.
  [[nodiscard]] NodeIndex whole(std::string_view name) const {
    return static_cast<NodeIndex>(parameters.integer(name));
  }
};

// One generator. Its entry in a file of families is all that it needs.
struct Family {
  std::string name;
  std::string summary;
  std::vector<ParameterSpec> parameters;  // In addition to n and weights.
  // Also throws InputError for parameters that do not fit together.
  Size (*size)(const Parameters& parameters);
  void (*build)(Draft& draft);
  bool has_coordinates = false;
  // An empty default means 1..n.
  std::string default_weights = "unit";
  // Returns a higher number for parameters whose graph has changed, so that sweeps redo those runs.
  std::uint64_t (*revision)(const Parameters& parameters) = nullptr;
  // A worst case fixes its weights and terminals, and so has no parameter `weights`.
  bool is_worst_case = false;
  // Set if the construction proves D and S.
  Diameters (*diameters)(const Parameters& parameters) = nullptr;
};

// The files of families. To add one, define its function in NAME.cpp, and name it in both lists.
std::vector<Family> regular_shapes(), random_graphs(), geometric_graphs(), hard_graphs(),
    shaped_graphs(), bounded_problems();
inline constexpr std::array kFamilyFiles = {regular_shapes, random_graphs, geometric_graphs,
                                            hard_graphs,    shaped_graphs, bounded_problems};

// The parameter `n`.
inline double asked_nodes(const Parameters& parameters) {
  return static_cast<double>(parameters.integer("n"));
}

// The size of any tree on n nodes.
inline Size size_of_tree(const Parameters& parameters) {
  return {asked_nodes(parameters), asked_nodes(parameters) - 1};
}

// The range that the parameter `weights` asks for.
WeightRange asked_weights(const Parameters& parameters);

// The parameter `degree`, after checking that n nodes allow it.
double asked_degree(const Parameters& parameters);
// The probability with which a pair must be joined, on average, for that degree.
double chance_for_degree(const Parameters& parameters);

// The parameter `connect`, and whether it asks for edges that make the graph connected.
ParameterSpec connect_parameter();
bool joins_components(const Parameters& parameters);

// Declarations of parameters. An empty fallback leaves one unset.
ParameterSpec mean_degree_parameter(const char* fallback);
ParameterSpec count_parameter(const char* name, const char* fallback, const char* help,
                              double minimum);
ParameterSpec real_parameter(const char* name, const char* fallback, const char* help,
                             double minimum, double maximum);
// The model's own parameter, such as p. If it replaces `degree`, then `connect` is none by default.
ParameterSpec parameter_for_degree(const char* name, const char* help, double maximum);

// Throws InputError unless n is at least `least`.
void require_nodes(const Parameters& parameters, std::int64_t least);

}  // namespace congest::detail::families
