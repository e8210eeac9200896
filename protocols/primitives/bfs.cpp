#include <congest/protocols/primitives/bfs.hpp>

#include <algorithm>
#include <utility>

namespace congest {
namespace detail {

BfsBuilder::BfsBuilder(Node& node, bool electing) : electing_(electing) {
  if (electing) {
    node.phase("election");
    join(node, {static_cast<std::uint32_t>(node.random().below(node.network_size())), node.id()},
         kNoPort, 0);
  } else {
    node.phase("bfs");
    if (node.is_root()) join(node, Wave{}, kNoPort, 0);
  }
}

// With a given root there is only one wave, so messages do not identify it.
[[gnu::always_inline]] inline BfsBuilder::Wave BfsBuilder::wave_of(const Message& message) const {
  return electing_ ? message.as<Wave>() : Wave{};
}

bool BfsBuilder::step(Node& node) {
  if (node.inbox().empty() && !echo_owed_) return false;
  if (electing_ || wave_ != Wave{}) follow_best_wave(node);
  for (const Message message : node.inbox()) {
    if (message.tag() == kAnnounce) {
      announce(node, message.as<std::uint32_t>(0), message.as<Address>(1));
      return true;
    }
    if ((message.tag() != kExplore && message.tag() != kEcho) || wave_of(message) != wave_)
      continue;
    --unheard_;
    if (message.tag() == kEcho) {
      const auto below = message.as<Subtree>(electing_ ? 1 : 0);
      subtree_ = {std::max(subtree_.deepest, below.deepest), subtree_.size + below.size};
      tree_.routes.push_back({below.size, message.port()});
    }
  }
  if (unheard_ != 0 || !std::exchange(echo_owed_, false)) return false;
  if (tree_.is_root()) {
    announce(node, subtree_.deepest, 0);
  } else if (electing_) {
    node.send(tree_.parent, kEcho, wave_, subtree_);
  } else {
    node.send(tree_.parent, kEcho, subtree_);
  }
  return tree_.is_root();
}

void BfsBuilder::follow_best_wave(Node& node) {
  Wave best = wave_;
  Port parent = kNoPort;
  std::uint32_t depth = 0;
  for (const Message message : node.inbox()) {
    if (message.tag() != kExplore || wave_of(message) >= best) continue;
    best = wave_of(message);
    parent = message.port();
    const std::size_t name = electing_ ? 2 : 0;  // The number of words that identify the wave.
    depth = message.size() > name ? message.as<std::uint32_t>(name)
                                  : static_cast<std::uint32_t>(node.round() - 1);
  }
  if (parent != kNoPort) join(node, best, parent, depth);
}

// Each neighbour will send exactly one message of this wave: its own copy, or an echo.
void BfsBuilder::join(Node& node, Wave wave, Port parent, std::uint32_t depth) {
  node.show_link(tree_.parent, false);
  node.show_link(parent);
  if (electing_) node.show_group(wave.origin);
  wave_ = wave;
  tree_.parent = parent;
  tree_.depth = depth;
  tree_.routes = {};
  subtree_ = {tree_.depth, 1};
  unheard_ = node.degree();
  echo_owed_ = true;
  const auto explore = [&](const auto&... name) {
    if (depth == node.round() - 1) return node.send_all_but(parent, kExplore, name...);
    node.send_all_but(parent, kExplore, name..., depth + 1);
  };
  electing_ ? explore(wave) : explore();
}

void BfsBuilder::announce(Node& node, std::uint32_t height, Address address) {
  tree_.height = height;
  tree_.address = address++;
  for (Tree::Route& route : tree_.routes) {
    const Address size = std::exchange(route.first, address);
    address += size;
    tree_.children.insert(route.child);
    node.send(route.child, kAnnounce, height, route.first);
  }
}

Task<> elect_leader(Node& node) {
  BfsBuilder builder(node, true);
  while (!builder.step(node)) co_await node.next_mail();
  node.set_value(builder.elected());
}

bool BfsBlock::start(Node& node) {
  *this = BfsBlock(node);
  return step(node);
}

bool BfsBlock::step(Node& node) {
  const Tree& tree = builder_.tree();
  if (!built_) {
    if (!builder_.step(node)) {
      node.keep_warm(tree.routes);
      return waits_for_mail(node);
    }
    built_ = true;
    if (!node.sleep_until(node.round() + tree.height - tree.depth).await_ready()) return true;
  }
  Node::Sleep::await_resume();
  node.show_link(tree.parent, false);
  return false;
}

}  // namespace detail

Task<Tree> build_bfs_tree(Node& /*node*/) { return as_task<detail::BfsBlock>(); }

}  // namespace congest
