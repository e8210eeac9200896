// Random families without geometry.

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include <congest/support/error.hpp>
#include <congest/topologies/generators/sampling.hpp>
#include <congest/topologies/limits.hpp>

namespace congest::detail::families {
namespace {

void build_tree(Draft& draft) {
  if (!draft.parameters.has("arity")) return add_uniform_tree(draft);
  const NodeIndex arity = draft.whole("arity");
  for (NodeIndex v = 1; v < draft.n; ++v) draft.add((v - 1) / arity, v);
}

double gnp_chance(const Parameters& parameters) {
  if (parameters.has("p")) return parameters.real("p");
  return chance_for_degree(parameters);
}

Size size_of_gnp(const Parameters& parameters) {
  const double n = asked_nodes(parameters);
  return {n, std::max(n, gnp_chance(parameters) * n * (n - 1) / 2)};
}

void build_gnp(Draft& draft) {
  for_random_pairs(draft, gnp_chance(draft.parameters),
                   [&](NodeIndex u, NodeIndex v) { draft.add(u, v); });
  join_components(draft);
}

Size size_of_gnm(const Parameters& parameters) {
  const double n = asked_nodes(parameters);
  const double m = parameters.has("m") ? static_cast<double>(parameters.integer("m"))
                                       : std::round(n * asked_degree(parameters) / 2);
  if (m > n * (n - 1) / 2) {
    throw InputError(fmt::format("no simple graph has {:.0f} nodes and {:.0f} edges", n, m),
                     fmt::format("give m up to {:.0f}", n * (n - 1) / 2));
  }
  if (m < n - 1 && joins_components(parameters)) {
    throw InputError(fmt::format("no connected graph has {:.0f} nodes and {:.0f} edges", n, m),
                     fmt::format("give m from {:.0f}, a degree from 2, or connect=none", n - 1));
  }
  return {n, m};
}

void build_gnm(Draft& draft) {
  if (joins_components(draft.parameters)) add_uniform_tree(draft);
  fill_with_random_edges(draft, static_cast<std::uint64_t>(size_of_gnm(draft.parameters).edges));
}

Size size_of_regular(const Parameters& parameters) {
  const std::int64_t n = parameters.integer("n");
  const auto degree = static_cast<std::int64_t>(asked_degree(parameters));
  if (n * degree % 2 != 0) {
    throw InputError("n and degree are both odd, so no such graph exists", "make one of them even");
  }
  if (degree < 2 && n > degree + 1) {
    throw InputError(fmt::format("a graph of degree {} is not connected", degree), "raise degree");
  }
  return {static_cast<double>(n), static_cast<double>(n * degree) / 2};
}

// Pairs edge ends at random, then again those that made loops or parallel edges. Returns sorted
// keys. After Steger and Wormald, "Generating random regular graphs quickly".
std::vector<std::uint64_t> pair_edge_ends(Draft& draft, NodeIndex degree) {
  std::vector<NodeIndex> loose(std::size_t{draft.n} * degree);
  for (std::size_t i = 0; i < loose.size(); ++i) loose[i] = static_cast<NodeIndex>(i / degree);
  std::vector<std::uint64_t> keys;
  keys.reserve(loose.size() / 2);
  const auto loosen = [&](std::uint64_t key) {
    loose.insert(loose.end(), {key_from(key), key_to(key)});
  };
  while (!loose.empty()) {
    const std::size_t before = keys.size();
    draft.random.shuffle(loose);
    for (std::size_t i = 0; i < loose.size(); i += 2)
      keys.push_back(edge_key(loose[i], loose[i + 1]));
    loose.clear();
    merge_new_keys(keys, before);
    std::size_t kept = 0;
    for (const std::uint64_t key : keys) {
      if (key_from(key) == key_to(key) || (kept > 0 && keys[kept - 1] == key)) {
        loosen(key);
      } else {
        keys[kept++] = key;
      }
    }
    keys.resize(kept);
    // The last ends may fit nowhere until another edge is removed.
    if (kept > before || kept == 0) continue;
    const auto opened = keys.begin() + static_cast<std::ptrdiff_t>(draft.random.below(kept));
    loosen(*opened);
    keys.erase(opened);
  }
  return keys;
}

void build_regular(Draft& draft) {
  const NodeIndex degree = draft.whole("degree");
  if (degree == 2) {
    add_random_cycle(draft);
  } else if (2 * degree >= draft.n) {  // Always connected, and its complement is easier to draw.
    const std::vector<std::uint64_t> absent = pair_edge_ends(draft, draft.n - 1 - degree);
    for (NodeIndex u = 0; u < draft.n; ++u) {
      for (NodeIndex v = u + 1; v < draft.n; ++v) {
        if (!std::ranges::binary_search(absent, arc_key(u, v))) draft.add(u, v);
      }
    }
  } else {
    do {
      draft.edges.clear();
      add_keys(draft, pair_edge_ends(draft, degree));
    } while (components_so_far(draft).size_of(0) < draft.n);
  }
}

Size size_by_even_degree(const Parameters& parameters) {
  const double degree = asked_degree(parameters);
  if (parameters.integer("degree") % 2 != 0) {
    throw InputError("the degree is odd, but each node adds degree / 2 edges", "make it even");
  }
  return {asked_nodes(parameters), asked_nodes(parameters) * degree / 2};
}

// Barabási and Albert, "Emergence of scaling in random networks". It grows from a clique.
void build_barabasi_albert(Draft& draft) {
  const NodeIndex links = draft.whole("degree") / 2;
  std::vector<NodeIndex> last_chosen_by(draft.n, kNoNode);
  for (NodeIndex v = 1; v < draft.n; ++v) {
    const std::size_t ends = 2 * draft.edges.size();
    for (NodeIndex added = 0; added < std::min(v, links);) {
      NodeIndex chosen = added;
      if (v > links) {
        const std::uint64_t end = draft.random.below(ends);
        chosen = end % 2 == 0 ? draft.edges[end / 2].from : draft.edges[end / 2].to;
      }
      if (std::exchange(last_chosen_by[chosen], v) == v) continue;
      draft.add(chosen, v);
      ++added;
    }
  }
}

// Watts and Strogatz, "Collective dynamics of 'small-world' networks".
void build_watts_strogatz(Draft& draft) {
  const NodeIndex n = draft.n;
  const NodeIndex reach = draft.whole("degree") / 2;
  const double rewire = draft.parameters.real("rewire");
  std::vector<std::vector<NodeIndex>> shortcuts_into(n);
  std::vector<NodeIndex> taken_by(n, kNoNode);
  for (NodeIndex v = 0; v < n; ++v) {
    // Shortcuts avoid v's places in the ring lattice, and each other.
    NodeIndex free = n - 1 - 2 * reach - static_cast<NodeIndex>(shortcuts_into[v].size());
    for (const NodeIndex other : shortcuts_into[v]) taken_by[other] = v;
    for (NodeIndex step = 1; step <= reach; ++step) {
      NodeIndex other = (v + step) % n;
      if (draft.random.real() < rewire && free > 0) {
        do {
          other = (v + reach + 1 + draft.random_node(n - 1 - 2 * reach)) % n;
        } while (std::exchange(taken_by[other], v) == v);
        --free;
        if (other > v) shortcuts_into[other].push_back(v);
      }
      draft.add(v, other);
    }
  }
  join_components(draft);
}

Size size_of_watts_strogatz(const Parameters& parameters) {
  Size size = size_by_even_degree(parameters);
  size.scratch_per_node = 64;
  return size;
}

}  // namespace

std::vector<Family> random_graphs() {
  const ParameterSpec degree = mean_degree_parameter("6");
  const ParameterSpec even_degree = count_parameter("degree", "6", "mean degree, which is even", 2);
  return {
      {"tree",
       "a uniformly random tree, or a balanced one",
       {count_parameter("arity", "", "children of each node of a balanced tree", 1)},
       size_of_tree,
       build_tree},
      {"gnp",
       "each pair joined with probability p",
       {degree, parameter_for_degree("p", "the probability, in place of degree", 1),
        connect_parameter()},
       size_of_gnp,
       build_gnp},
      {"gnm",
       "a random spanning tree, and random edges up to m",
       {degree,
        {.name = "m",
         .help = "edges, in place of degree",
         .maximum = kMostEdges,
         .excludes = {"degree"}},
        connect_parameter()},
       size_of_gnm,
       build_gnm},
      {"regular",
       "a random connected graph whose nodes all have the same degree",
       {count_parameter("degree", "4", "each node's degree", 0)},
       size_of_regular,
       build_regular},
      {"barabasi-albert",
       "preferential attachment, with degree / 2 edges for each new node",
       {even_degree},
       size_by_even_degree,
       build_barabasi_albert},
      {"watts-strogatz",
       "a ring lattice with some edges rewired into shortcuts",
       {even_degree, real_parameter("rewire", "0.1", "the probability of rewiring an edge", 0, 1),
        connect_parameter()},
       size_of_watts_strogatz,
       build_watts_strogatz},
  };
}

}  // namespace congest::detail::families
