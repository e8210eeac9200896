// The steps that bring an instance into the form that a problem needs. Data that the problem does
// not use is removed, so an oracle that prepares the result again solves the same problem.

#pragma once

#include <optional>
#include <vector>

#include <congest/oracles/common/breadth_first.hpp>
#include <congest/oracles/problems/problem.hpp>
#include <congest/topologies/loading/load.hpp>

namespace congest::detail {

// A step that cannot change the answer is taken, and counted in Instance::changes. Any other step
// throws an InputError, which names the option that resolves the doubt.
struct Preparation {
  Instance& instance;
  Notes& notes;
  const ProtocolInputs& inputs;

  // Turns arcs into edges. If that changes weighted distances, it sets Instance::weight_fault.
  void symmetrize();
  // Makes the graph undirected, without node weights, degree bounds or groups.
  void make_network();
  // Turns each edge into two arcs.
  void make_digraph();

  // For problems whose optimum would change if node weights or groups were ignored.
  void refuse_node_weights() const;
  void refuse_groups() const;

  // If the instance has no terminals, they are made from its pairs, and the other way round.
  void require_terminals();
  void require_pairs();

  void require_connected() const;
  // Drops the components without a terminal. Each pair must lie within one component.
  void keep_terminal_components(const std::vector<Pair>& joined);
  // A directed path from each source to its target or, against the arcs, back.
  void require_paths(std::vector<Pair> pairs, Way way = Way::along) const;
};

// Throws an error that was stored in the Instance while loading.
inline void throw_if_set(const std::optional<InputError>& fault) {
  if (fault) throw InputError(*fault);
}

// For problems on any connected undirected graph.
void prepare_connected_network(Preparation& steps);

// A pair from the hub to each terminal.
std::vector<Pair> pairs_from(NodeIndex hub, const std::vector<NodeIndex>& terminals);

// Facts about an instance, which decide whether an oracle or a published optimum applies.
bool root_is_terminal(const Instance& instance);
bool has_child_bounds(const Instance& instance);
bool has_node_weights(const Instance& instance);
// Whether it has terminals, and no pairs, groups or degree bounds.
bool asks_only_for_terminals(const Instance& instance);
// Whether it asks only for terminals, on an undirected graph without node weights.
bool is_plain_steiner_instance(const Instance& instance);
// Whether, without degree bounds, its cheapest arborescence is its cheapest Steiner tree.
bool arborescence_is_a_tree(const Instance& instance);
// Whether --undirected or --ignore changed it, so that the input's published optimum may not hold.
bool differs_from_input(const Instance& loaded);

}  // namespace congest::detail
