#include <congest/protocols/steiner/steps.hpp>

#include <utility>

namespace congest::detail {
namespace {

struct FragmentGrowth {
  Node& node;
  Region& way;
  JoiningPaths paths;
  NodeId fragment;  // The fragment of the path that has reached this node.

  bool operator()() {
    bool improved = read_inbox();
    if (paths.here != 0 && way.label.hops != 0) {
      way = {{0, 0, fragment}};
      improved = true;
    }
    bool sent = pass_paths_on();
    if (!improved) return sent;
    way.label.show(node);
    // A neighbour that is sent a path joins it, and needs no distance.
    for (const Port port : node.ports()) {
      if (port == way.parent || node.has_sent(port)) continue;
      node.send(port, tag::kDistanceToFragment, way.label);
      sent = true;
    }
    return sent;
  }

  bool read_inbox() {
    bool improved = false;
    for (const Message message : node.inbox()) {
      if (message.tag() == tag::kPathToFragment) {
        fragment = message.as<NodeId>(0);
        paths.here |= message.as<unsigned>(1);
      } else if (message.tag() == tag::kDistanceToFragment) {
        const Nearest offer = message.as<Nearest>().after(node.weight(message.port()));
        if (offer >= way.label) continue;
        way = {offer, message.port()};
        improved = true;
      }
    }
    return improved;
  }

  bool pass_paths_on() {
    const unsigned here = std::exchange(paths.here, 0);
    bool sent = false;
    for (const Port port : paths.onward) {
      const unsigned leaving =
          here & ((paths.onward[0] == port ? 1U : 0U) | (paths.onward[1] == port ? 2U : 0U));
      if (port == kNoPort || leaving == 0 || node.has_sent(port)) continue;
      node.send(port, tag::kPathToFragment, fragment, leaving);
      sent = true;
    }
    return sent;
  }
};

}  // namespace

Task<> grow_fragments(Node& node, const Tree& bfs, Region& way, JoiningPaths paths) {
  node.phase("join");
  return until_quiet(node, bfs, FragmentGrowth{node, way, paths, way.label.source});
}

}  // namespace congest::detail
