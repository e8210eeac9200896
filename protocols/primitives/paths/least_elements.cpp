#include <congest/protocols/primitives/paths/least_elements.hpp>

#include <algorithm>
#include <span>
#include <tuple>

#include <congest/protocols/primitives/quiet.hpp>
#include <congest/protocols/tags.hpp>

namespace congest {
namespace {

// Whether a list that contains `a` must drop `b`.
bool dominates(const LeastElement& a, const LeastElement& b) {
  if (a.id == b.id) return std::tie(a.distance, a.hops) <= std::tie(b.distance, b.hops);
  return std::tie(a.rank, a.id) < std::tie(b.rank, b.id) && a.distance <= b.distance;
}

// The first `sent` entries of the list have been passed on.
void offer_element(LeastElements& list, std::size_t& sent, const LeastElement& entry) {
  if (std::ranges::any_of(list, [&](const auto& old) { return dominates(old, entry); })) return;
  const auto outdone = [&](const LeastElement& old) { return dominates(entry, old); };
  sent -= std::ranges::count_if(std::span(list).first(sent), outdone);
  std::erase_if(list, outdone);
  list.push_back(entry);
}

// Entries are passed on in their order of arrival, so none waits longer than the list is long.
bool flood_elements(Node& node, LeastElements& list, std::size_t& sent) {
  for (const Message message : node.inbox()) {
    if (message.tag() != detail::tag::kLeastElement) continue;
    const Port port = message.port();
    const auto [id, rank, distance, hops] = message.read<NodeId, Word, Word, std::uint32_t>();
    offer_element(list, sent, {rank, id, distance + node.weight(port), hops + 1, port});
  }
  if (sent == list.size()) return false;
  const auto& [rank, id, distance, hops, next_hop] = list[sent++];
  node.send_all_but(next_hop, detail::tag::kLeastElement, id, rank, distance, hops);
  if (sent != list.size()) node.wake_at(node.round() + 1);
  return true;
}

}  // namespace

Task<LeastElements> least_element_lists(Node& node, const Tree& bfs, Word rank) {
  node.phase("least-elements");
  detail::enter_on_tree(node, "least_element_lists", bfs, 0);
  LeastElements list(1, {rank, node.id(), 0, 0, kNoPort});
  std::size_t sent = 0;
  co_await until_quiet(node, bfs, [&] { return flood_elements(node, list, sent); });
  std::ranges::sort(list, {}, &LeastElement::distance);
  co_return list;
}

const LeastElement& best_within(const LeastElements& list, Word distance) {
  const auto beyond = std::ranges::upper_bound(list, distance, {}, &LeastElement::distance);
  return list.at(beyond - list.begin() - 1);
}

}  // namespace congest
