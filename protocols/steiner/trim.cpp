// Each node sends its parent one of two messages. It sends "needed" as soon as it has a needed
// link, or "leaving" once all its children have left. When no "needed" message is pending, all
// undecided nodes can leave. When no "leaving" message is pending, all of them are needed.

#include <congest/protocols/steiner/trim.hpp>

#include <algorithm>
#include <utility>

#include <congest/protocols/primitives/prune.hpp>
#include <congest/protocols/tags.hpp>

namespace congest::detail {
namespace {

// The messages that nodes are about to send to their parents.
struct News {
  std::uint32_t needed_hops;  // The most hops that a "needed" message still has to go, or 0.
  bool leaving;
};

constexpr auto either_news = [](const News& a, const News& b) -> News {
  return {std::max(a.needed_hops, b.needed_hops), a.leaving || b.leaving};
};

struct Trimming {
  TreeLinks undecided;  // The links on which no message has been sent yet.
  PortSet kept;
  std::uint32_t hops;

  [[nodiscard]] News news() const {
    const bool owed = undecided.parent != kNoPort;
    return {owed && !kept.empty() ? hops : 0, owed && kept.empty() && undecided.children.empty()};
  }

  void decide(const Node& node, Port port, bool needed) {
    if (needed) kept.insert(port);
    node.show_link(port, needed);
  }

  void speak(Node& node) {
    const bool needed = news().needed_hops != 0;
    if (!needed && !news().leaving) return;
    node.send(undecided.parent, needed ? tag::kNeeded : tag::kLeaving);
    decide(node, std::exchange(undecided.parent, kNoPort), needed);
  }

  void listen(const Node& node) {
    for (const Message message : node.inbox()) {
      undecided.children.erase(message.port());
      decide(node, message.port(), message.tag() == tag::kNeeded);
    }
  }

  void decide_the_rest(const Node& node, bool needed) {
    for (const Port port : undecided.ports()) decide(node, port, needed);
  }
};

}  // namespace

Task<PortSet> trim_regions(Node& node, const Tree& bfs, TreeLinks region, PortSet crossing,
                           RegionDepths depths) {
  node.phase("prune");
  Trimming own{std::move(region), std::move(crossing), depths.own};
  // The time between checks for pending messages doubles. A check that cannot save time is skipped.
  const Round look = 2 * Round{bfs.height};
  bool rest_is_needed = false;
  for (Round left = depths.most, stretch = look; left != 0 && !rest_is_needed; stretch *= 2) {
    const bool last = left <= stretch + look;
    for (const Round end = node.round() + (last ? left : stretch); node.round() < end;) {
      own.speak(node);
      co_await node.next_mail_or(end);
      own.listen(node);
    }
    if (last) break;
    const News anywhere = co_await aggregate(node, bfs, own.news(), either_news);
    left = anywhere.needed_hops;
    rest_is_needed = left != 0 && !anywhere.leaving;
    if (!rest_is_needed && left > depths.too_long) {
      own.decide_the_rest(node, true);
      co_return co_await prune_by_fragments(node, bfs, std::move(own.kept), depths.own == 0);
    }
  }
  own.decide_the_rest(node, rest_is_needed);
  co_return std::move(own.kept);
}

}  // namespace congest::detail
