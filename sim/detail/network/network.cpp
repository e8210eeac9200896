#include <congest/sim/detail/network/network.hpp>

#include <algorithm>
#include <bit>
#include <cstring>
#include <limits>
#include <numeric>
#include <utility>

#include <congest/sim/detail/network/orientation.hpp>
#include <congest/support/disjoint_sets.hpp>
#include <congest/support/error.hpp>
#include <congest/support/system/team.hpp>
#include <congest/topologies/loading/reshape.hpp>

namespace congest::detail {
namespace {

Graph links_under(const Graph& digraph) {
  std::vector<Edge> edges = digraph.edges();
  Attributes none;
  merge_parallel_edges(digraph.node_count(), edges, Direction::undirected, none);
  return {digraph.node_count(), std::move(edges)};
}

Position checked_positions(const Settings& settings) {
  const std::uint64_t positions = settings.instance.graph.node_count() + 2 * settings.link_count();
  if (positions > std::numeric_limits<Position>::max()) {
    throw LimitError(
        "the network is too large: with n nodes and m links, n + 2m must be below 2^32");
  }
  return static_cast<Position>(positions);
}

// Each shard is one task of the Team. Small shards are avoided, since their pools waste memory.
std::size_t shards_for(std::size_t threads, Position positions) {
  static_assert(Team::kMostTasks - 1 <= std::numeric_limits<decltype(NodeState::shard)>::max());
  constexpr std::size_t kSmallestShard = std::size_t{1} << 15;
  const std::size_t most = threads == 1 ? 1 : std::min<std::size_t>(16, Team::kMostTasks / threads);
  return threads * std::clamp<std::size_t>(positions / threads / kSmallestShard, 1, most);
}

Word heaviest_weight(const Graph& graph) {
  Weight heaviest = 0;
  for (const Edge& edge : graph.edges()) heaviest = std::max(heaviest, edge.weight);
  return heaviest;
}

}  // namespace

PhaseIndex PhaseNames::index_of(const char* name) {
  const std::scoped_lock lock(mutex_);
  std::size_t index = 0;
  while (index < size_ && std::strcmp(names_[index], name) != 0) ++index;
  if (index == names_.size()) throw LimitError("a protocol may name at most 255 phases");
  if (index == size_) names_[size_++] = name;
  return static_cast<PhaseIndex>(index);
}

std::uint64_t network_memory(std::uint64_t nodes, std::uint64_t links) {
  constexpr std::size_t kPerPosition = sizeof(Position) + sizeof(std::uint32_t) + 2 * sizeof(Slot) +
                                       sizeof(bool) + 2 * sizeof(Position);
  // Each node sends one message a round, and has a timer and an output.
  constexpr std::size_t kPerNode = 2 * Entry::kMostCells * sizeof(Cell) + 2 * sizeof(Position) +
                                   sizeof(Word) + sizeof(std::optional<Word>) + sizeof(NodeId);
  return (nodes + 2 * links) * kPerPosition + nodes * kPerNode;
}

Network::Network(const Settings& run_settings, std::size_t stride)
    : settings(run_settings),
      instance(settings.instance),
      merged_arcs(instance.graph.directed() ? links_under(instance.graph) : Graph()),
      links(instance.graph.directed() ? merged_arcs : instance.graph),
      node_count(instance.graph.node_count()),
      position_count(checked_positions(settings)),
      pools(shards_for(settings.threads, position_count)),
      table_writes(pools.size()),
      opposite(position_count + kLookAhead),
      owners(position_count / 32 + 1),
      weights(heaviest_weight(instance.graph)),
      weight_bytes(weights.bytes_for(position_count)),
      // A delayed message is logged again when it arrives.
      mailboxes(position_count, node_count,
                std::uint64_t{position_count} * (settings.imperfect_links ? 2 : 1),
                settings.threads),
      marks(position_count),
      node_stride(stride),
      nodes(node_count * stride),
      values(node_count),
      streams(node_count),
      terminals(node_count),
      demand_lists(instance),
      metrics(node_count) {
  weights.place_at(weight_bytes.data());
  create_nodes();
  assign_ids();
  place_ports();
  if (node_count != 0) root = &state(instance.root_or_default());
  settings.clique ? connect_all_pairs() : connect_edges();
  if (instance.graph.directed()) attach_arcs();
  // Weights that could not be read are an error only for a node that asks for one.
  if (instance.weight_fault) hide_weights();
  for (const NodeIndex terminal : instance.terminals) terminals[terminal] = true;
  if (!instance.pairs.empty()) label_demands();
  if (settings.loads) {
    traffic.resize(position_count);
    awake_rounds.resize(node_count);
  }
  if (settings.imperfect_links) imperfect_links = std::make_unique<ImperfectLinks>(*this);
}

const Position* Network::identity() const {
  std::call_once(identity_made_, [this] {
    identity_.resize(position_count + kLookAhead);
    std::iota(identity_.begin(), identity_.end(), 0);
  });
  return identity_.data();
}

NetworkView Network::view() {
  return {.opposite = opposite.data(),
          .owners = owners.data(),
          .weights = weights,
          .pools = pools.data(),
          .observer = settings.observer,
          .awake_rounds = settings.loads ? awake_rounds.data() : nullptr,
          .asynchronous = settings.asynchronous,
          .broadcast_only = settings.broadcast_only,
          .links_scatter = links_scatter(),
          .followed = (settings.observer != nullptr && settings.outer_round == nullptr) ||
                      settings.loads || settings.timeline || settings.imperfect_links};
}

bool Network::links_scatter() const {
  constexpr std::size_t kNear = 32;
  std::size_t tried = 0;
  std::size_t scattered = 0;
  for (std::size_t at = kNear; at < position_count; at += position_count / 512 + kNear + 1) {
    const auto leads_near = [&](Position other) {
      return std::max(other, opposite[at]) - std::min(other, opposite[at]) < kNear;
    };
    ++tried;
    scattered += std::none_of(&opposite[at - kNear], &opposite[at], leads_near) ? 1 : 0;
  }
  return 8 * scattered > tried;
}

EdgeIndex Network::edge_at(Position position) const {
  if (instance.graph.directed()) {
    const auto [out, in] = port_arcs[position];
    return out != kNoEdge ? out : in;
  }
  if (!port_edges.empty()) return port_edges[position];
  const NodeIndex v = owner_of(position);
  return instance.graph.arcs(v)[position - state(v).first_port()].edge;
}

void Network::create_nodes() {
  const std::size_t shard_size = position_count / pools.size() + 1;
  Position next = 0;
  for (NodeIndex v = 0; v < node_count; ++v) {
    while (shard_starts.size() * shard_size <= next) shard_starts.push_back(next);
    const std::uint32_t edges = links.degree(v);
    const std::uint32_t degree = settings.clique ? node_count - 1 : edges;
    max_degree_in_input = std::max(max_degree_in_input, edges);
    NodeAccess::create(node_at(v), {.timer = next,
                                    .degree = degree,
                                    .id = v + 1,
                                    .shard = static_cast<std::uint8_t>(shard_starts.size() - 1)});
    largest_degree = std::max(largest_degree, degree);
    opposite[next] = next;
    owners[next / 32].starts |= 1U << next % 32;
    next += 1 + degree;
  }
  owners[0].before = kNoNode;
  for (std::size_t block = 0; block < position_count / 32; ++block) {
    owners[block + 1].before = owners[block].before + std::popcount(owners[block].starts);
  }
  shard_starts.resize(pools.size() + 1, position_count);
}

void Network::assign_ids() {
  std::vector<NodeId> ids = choose_ids(settings.choice, instance, settings.options.seed);
  for (NodeIndex v = 0; v < ids.size(); ++v) state(v).id = ids[v];
  if (ids.empty() || std::ranges::max(ids) <= node_count) return;
  std::ranges::sort(ids);
  sorted_ids = std::move(ids);
}

NodeIndex Network::rank_among_sorted(NodeId id) const {
  const auto found = std::ranges::lower_bound(sorted_ids, id);
  const bool exists = found != sorted_ids.end() && *found == id;
  return exists ? static_cast<NodeIndex>(found - sorted_ids.begin()) : kNoNode;
}

void Network::place_ports() {
  const bool oriented = settings.choice.values.is("ports", "oriented");
  if (!oriented && !settings.choice.values.is("ports", "shuffled")) return;
  if (oriented && settings.clique) {
    throw InputError("the ports of the clique cannot be oriented", "set ports to file or shuffled");
  }
  const std::vector<Position> directions =
      oriented ? oriented_ports(links) : std::vector<Position>{};
  auto direction = directions.begin();
  Random random(derive_seed(settings.options.seed, "ports"));
  places.resize(position_count);
  std::iota(places.begin(), places.end(), Position{0});
  for (NodeIndex v = 0; v < node_count; ++v) {
    const Position first = state(v).first_port();
    for (Position port = 0; port < state(v).degree; ++port) {
      if (oriented) {
        places[first + port] = first + *direction++;
      } else {
        std::swap(places[first + port], places[first + random.below(port + 1)]);
      }
    }
  }
}

void Network::connect_edges() {
  // Each node's arcs are in the order of the edges, so one pass over those meets every port.
  const Buffer<Position> last_used(node_count);
  for (NodeIndex v = 0; v < node_count; ++v) last_used[v] = state(v).timer;
  for (const auto& [u, v, weight] : links.edges()) {
    const Position at_u = placed(++last_used[u]);
    const Position at_v = placed(++last_used[v]);
    opposite[at_u] = at_v;
    opposite[at_v] = at_u;
    weights.set(at_u, weight);
    weights.set(at_v, weight);
  }
  if (places.empty()) return;
  port_edges.assign(position_count, kNoEdge);
  for (NodeIndex v = 0; v < node_count; ++v) {
    Position at = state(v).timer;
    for (const Arc arc : links.arcs(v)) port_edges[placed(++at)] = arc.edge;
  }
}

void Network::connect_all_pairs() {
  std::vector<NodeIndex> ranks(node_count);
  for (NodeIndex v = 0; v < node_count; ++v) ranks[v] = rank_of_node(v);
  const auto end_of = [&](NodeIndex v, NodeIndex towards) {
    return position_towards(v, ranks[v], ranks[towards]);
  };
  for (NodeIndex v = 0; v < node_count; ++v) {
    for (NodeIndex u = 0; u < node_count; ++u) {
      if (u != v) opposite[end_of(v, u)] = end_of(u, v);
    }
  }
  hide_weights();
  port_edges.assign(position_count, kNoEdge);
  for (NodeIndex v = 0; v < node_count; ++v) {
    for (const auto [u, e] : links.arcs(v)) {
      const Position at = end_of(v, u);
      if (port_edges[at] != kNoEdge) {
        throw InputError(
            "the graph has parallel edges, but the clique has only one link between two nodes",
            "merge the parallel edges");
      }
      port_edges[at] = e;
      weights.set(at, links.weight(e));
    }
  }
}

void Network::attach_arcs() {
  hide_weights();
  port_arcs.resize(position_count);
  std::vector<Position> end_towards(node_count);
  for (NodeIndex v = 0; v < node_count; ++v) {
    Position next = state(v).first_port();
    for (const Arc link : links.arcs(v)) {
      const NodeIndex u = link.neighbour;
      end_towards[u] =
          settings.clique ? position_towards(v, rank_of_node(v), rank_of_node(u)) : placed(next++);
    }
    for (const auto [tail, e] : instance.graph.arcs_into(v)) port_arcs[end_towards[tail]].in = e;
    for (const auto [head, e] : instance.graph.arcs(v)) {
      if (std::exchange(port_arcs[end_towards[head]].out, e) == kNoEdge) continue;
      throw InputError(
          "the graph has parallel arcs, but a link can have only one arc in each direction",
          "merge the parallel arcs");
    }
  }
}

void Network::hide_weights() {
  std::fill_n(weight_bytes.data(), weights.bytes_for(position_count), ~std::byte{0});
}

void Network::label_demands() {
  DisjointSets groups(node_count);
  for (const auto& [source, target] : instance.pairs) groups.unite(source, target);
  // Labels are 1, 2, 3 and so on. A member's index as the label would leak it to the others.
  std::vector<std::uint32_t> label_of_group(node_count);
  std::uint32_t labels = 0;
  demand_labels.resize(node_count);
  for (const auto& [source, target] : instance.pairs) {
    if (source == target) continue;
    std::uint32_t& label = label_of_group[groups.find(source)];
    if (label == 0) label = ++labels;
    demand_labels[source] = demand_labels[target] = label;
  }
}

}  // namespace congest::detail
