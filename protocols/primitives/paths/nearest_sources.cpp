#include <congest/protocols/primitives/paths/nearest_sources.hpp>

#include <utility>

#include <congest/protocols/primitives/paths/source_list.hpp>
#include <congest/protocols/primitives/streams.hpp>

namespace congest {
namespace {

void hear_near_sources(const Node& node, detail::SourceList<Region>& list) {
  for (const Message message : node.inbox()) {
    if (message.tag() != detail::tag::kNearSources) continue;
    for (std::size_t i = 0; i < message.count<Nearest>(); ++i) {
      list.offer({message.as<Nearest>(i).after(node.weight(message.port())), message.port()});
    }
  }
}

// Sends one message of entries, but not to a neighbour from which all of them came.
bool tell_near_sources(Node& node, detail::SourceList<Region>& list) {
  NodeVector<Nearest> batch;
  Port origin = kNoPort;
  while (batch.size() < detail::items_per_message<Nearest>(node) && list.has_unsent()) {
    const Region entry = list.take_unsent();
    origin = batch.empty() || entry.parent == origin ? entry.parent : kNoPort;
    batch.push_back(entry.label);
  }
  if (batch.empty()) return false;
  node.send_all_but(origin, detail::tag::kNearSources, batch);
  if (list.has_unsent()) node.wake_at(node.round() + 1);
  return node.degree() > (origin == kNoPort ? 0U : 1U);
}

}  // namespace

Task<NodeVector<Region>> nearest_sources(Node& node, const Tree& bfs, bool is_source,
                                         std::uint32_t k) {
  node.phase("nearest-sources");
  if (k == 0) node.fail("it asked nearest_sources for 0 sources; k must be at least 1");
  detail::enter_on_tree(node, "nearest_sources", bfs, k);
  detail::SourceList<Region> list(node, k);
  if (is_source) list.offer({{0, 0, node.id()}});
  co_await until_quiet(node, bfs, [&] {
    hear_near_sources(node, list);
    return tell_near_sources(node, list);
  });
  NodeVector<Region> nearest = std::move(list).entries();
  std::ranges::sort(nearest, {}, &Region::label);
  nearest.shrink_to_fit();
  if (!nearest.empty()) nearest.front().label.show(node);
  co_return nearest;
}

}  // namespace congest
