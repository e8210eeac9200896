
#include <algorithm>
#include <cstdint>
#include <utility>

#include <congest/protocols/primitives/mst/mst.hpp>
#include <congest/protocols/tags.hpp>

namespace congest {
namespace detail {
namespace {

// A message that is kept for later: it cannot be answered yet, or its link is in use this round.
struct Note {
  Port port;
  Tag tag;
  std::uint32_t level = 0;
  NodeId fragment = kNoId;
  bool finding = false;
  EdgeKey edge{};

  static Note read(const Message& message) {
    Note note{message.port(), message.tag()};
    if (note.tag == tag::kReport) {
      note.edge = message.as<EdgeKey>();
    } else {
      if (message.size() > 0) note.level = message.as<std::uint32_t>(0);
      if (message.size() > 1) note.fragment = message.as<NodeId>(1);
      if (message.size() > 2) note.finding = message.as<bool>(2);
    }
    return note;
  }

  void send(Node& node) const {
    switch (tag) {
      case tag::kConnect:
        return node.send(port, tag, level);
      case tag::kTest:
        return node.send(port, tag, level, fragment);
      case tag::kInitiate:
        return node.send(port, tag, level, fragment, finding);
      case tag::kReport:
        return node.send(port, tag, edge);
      default:
        return node.send(port, tag);
    }
  }
};

// The paper's procedures, under the paper's names. A fragment is named after the higher ID on its
// core edge.
class GhsNode {
 public:
  // `early` holds the messages that arrived before the node knew all its neighbours.
  GhsNode(Node& node, Links& links, NodeVector<Note> early)
      : node_(node), links_(links), deferred_(std::move(early)) {
    for (const Port port : node.ports()) {
      if (links[port].open()) basic_.push_back(port);
    }
    std::ranges::sort(basic_, std::greater{}, [this](Port port) { return key(port); });
    done_ = basic_.empty();
    if (!done_) connect(basic_.back());
    retry_deferred();
  }

  void step() {
    std::erase_if(unsent_, [this](const Note& note) { return try_send(note); });
    for (const Message message : node_.inbox()) {
      if (message.tag() >= kFirstReservedTag) continue;
      if (const Note note = Note::read(message); !handle(note)) deferred_.push_back(note);
    }
    retry_deferred();
  }

  [[nodiscard]] bool has_unsent() const { return !unsent_.empty(); }
  [[nodiscard]] bool done() const { return done_ && !has_unsent(); }
  [[nodiscard]] const PortSet& branches() const { return branches_; }
  [[nodiscard]] NodeId fragment() const { return fragment_ != kNoId ? fragment_ : node_.id(); }

 private:
  [[nodiscard]] EdgeKey key(Port port) const { return links_[port].key(node_.id()); }
  void close(Port port) {
    if (!branches_.contains(port)) links_[port].weight = Link::kClosed;
  }

  void retry_deferred() {
    while (std::exchange(changed_, false)) {
      std::erase_if(deferred_, [this](const Note& note) { return handle(note); });
    }
  }

  bool try_send(const Note& note) {
    if (node_.has_sent(note.port)) return false;
    note.send(node_);
    return true;
  }

  void send(const Note& note) {
    if (!try_send(note)) unsent_.push_back(note);
  }

  // Returns false if the message must wait for a change of level, state or branches.
  bool handle(const Note& note) {
    switch (note.tag) {
      case tag::kConnect:
        return on_connect(note);
      case tag::kTest:
        return on_test(note);
      case tag::kReport:
        return on_report(note);
      case tag::kInitiate:
        on_initiate(note);
        break;
      case tag::kAccept:
        testing_ = kNoPort;
        consider(key(note.port), note.port);
        break;
      case tag::kReject:
        close(note.port);
        test();
        break;
      case tag::kChangeRoot:
        change_root();
        break;
      case tag::kHalt:
        halt();
        break;
      default:
        refuse_foreign_mail(node_, "GHS");
    }
    return true;
  }

  void add_branch(Port port) {
    branches_.insert(port);
    node_.show_link(port);
    changed_ = true;
  }

  void connect(Port port) {
    add_branch(port);
    send({port, tag::kConnect, level_});
  }

  bool on_connect(const Note& note) {
    if (note.level < level_) {
      add_branch(note.port);
      send({note.port, tag::kInitiate, level_, fragment_, finding_});
      if (finding_) ++unreported_;
    } else if (branches_.contains(note.port)) {
      send({note.port, tag::kInitiate, level_ + 1, key(note.port).high, true});
    } else {
      return false;
    }
    return true;
  }

  void on_initiate(const Note& note) {
    level_ = note.level;
    fragment_ = note.fragment;
    finding_ = note.finding;
    towards_core_ = note.port;
    best_ = {};
    changed_ = true;
    node_.show_group(fragment_);
    for (const Port port : branches_) {
      if (port == towards_core_) continue;
      send({port, tag::kInitiate, level_, fragment_, finding_});
      if (finding_) ++unreported_;
    }
    if (finding_) test();
  }

  void test() {
    while (!basic_.empty() &&
           (!links_[basic_.back()].open() || branches_.contains(basic_.back()))) {
      basic_.pop_back();
    }
    testing_ = basic_.empty() ? kNoPort : basic_.back();
    if (testing_ == kNoPort) {
      report();
    } else {
      send({testing_, tag::kTest, level_, fragment_});
    }
  }

  bool on_test(const Note& note) {
    if (note.level > level_) return false;
    if (note.fragment != fragment_) {
      send({note.port, tag::kAccept});
      return true;
    }
    close(note.port);
    if (note.port == testing_) {
      test();  // The two tests that crossed reject each other.
    } else {
      send({note.port, tag::kReject});
    }
    return true;
  }

  void consider(const EdgeKey& edge, Port port) {
    if (edge.beats(best_)) {
      best_ = edge;
      towards_best_ = port;
    }
    report();
  }

  void report() {
    if (unreported_ != 0 || testing_ != kNoPort) return;
    finding_ = false;
    changed_ = true;
    send({.port = towards_core_, .tag = tag::kReport, .edge = best_});
  }

  bool on_report(const Note& note) {
    if (note.port != towards_core_) {
      --unreported_;
      consider(note.edge, note.port);
    } else if (finding_) {
      return false;
    } else if (best_.beats(note.edge)) {
      change_root();
    } else if (!note.edge.exists()) {
      halt();
    }
    return true;
  }

  void change_root() {
    if (branches_.contains(towards_best_)) {
      send({towards_best_, tag::kChangeRoot});
    } else {
      connect(towards_best_);
    }
  }

  void halt() {
    for (const Port port : branches_) {
      if (port != towards_core_) send({port, tag::kHalt});
    }
    done_ = true;
  }

  Node& node_;
  Links& links_;            // A rejected link is closed.
  NodeVector<Port> basic_;  // Heaviest first. Decided links are removed when they reach the back.
  PortSet branches_;
  NodeVector<Note> deferred_;
  NodeVector<Note> unsent_;

  EdgeKey best_;
  Port towards_best_ = kNoPort;
  Port towards_core_ = kNoPort;
  Port testing_ = kNoPort;
  NodeId fragment_ = kNoId;
  std::uint32_t level_ = 0;
  std::uint32_t unreported_ = 0;
  bool finding_ = false;
  bool changed_ = false;
  bool done_ = false;
};

// Returns how many neighbours have sent their IDs in this round.
std::uint32_t hear_neighbours(const Node& node, Links& links, NodeVector<Note>& early) {
  std::uint32_t heard = 0;
  for (const Message message : node.inbox()) {
    if (message.tag() == kExchanged) {
      const auto id = message.as<NodeId>();
      links[message.port()] = {node.weight(message.port()), id, id};
      ++heard;
    } else {
      early.push_back(Note::read(message));
    }
  }
  return heard;
}

void tell_standing(Node& node, const Links& links, const PartialMst& own) {
  for (const Port port : node.ports()) {
    if (!links[port].open()) continue;
    node.send(port, own.tree.contains(port) ? tag::kJoined : tag::kRenamed, own.fragment);
  }
}

// Makes both ends agree: a link is a branch, or is closed, if it is so at either end.
void hear_standing(const Node& node, Links& links, PartialMst& own) {
  PortSet silent(node.ports());
  for (const Message message : node.inbox()) {
    silent.erase(message.port());
    links[message.port()].fragment = message.as<NodeId>();
    if (message.tag() == tag::kJoined) own.tree.insert(message.port());
  }
  for (const Port port : silent) links[port].weight = Link::kClosed;
}

}  // namespace

Task<PortSet> asynchronous_ghs(Node& node) {
  node.phase("neighbours");
  Links links(node.ports());
  NodeVector<Note> early;
  node.send_all(kExchanged, node.id());
  if (node.degree() == 0) co_await node.free_links();
  for (std::uint32_t unheard = node.degree(); unheard != 0;) {
    co_await node.next_mail();
    unheard -= hear_neighbours(node, links, early);
  }
  node.phase("ghs");
  GhsNode ghs(node, links, std::move(early));
  while (!ghs.done()) {
    Node::Wait wait = ghs.has_unsent() ? node.free_links() : node.next_mail();
    co_await wait;
    ghs.step();
  }
  co_return ghs.branches();
}

}  // namespace detail

// Nodes finish at different times, so they report up the BFS tree as they do.
Task<PortSet> ghs_mst(Node& node, const Tree& bfs, Links& links) {
  node.phase("ghs");
  detail::GhsNode ghs(node, links, {});
  for (std::size_t busy = bfs.children.size();
       !ghs.done() || busy != 0 || node.has_sent(bfs.parent);) {
    const bool waits_for_link = ghs.has_unsent() || (ghs.done() && busy == 0);
    co_await node.next_mail_or(waits_for_link ? node.round() + 1 : kNever);
    busy -= std::ranges::count(node.inbox(), detail::kConverged, &Message::tag);
    ghs.step();
  }
  if (!bfs.is_root()) node.send(bfs.parent, detail::kConverged);
  co_await broadcast(node, bfs, Nothing{});
  co_return ghs.branches();
}

Task<PartialMst> ghs_until(Node& node, Links& links, Round end) {
  node.phase("ghs");
  detail::enter_on_links(node, "ghs_until", links);
  detail::GhsNode ghs(node, links, {});
  while (node.round() < end) {
    co_await node.next_mail_or(ghs.has_unsent() ? node.round() + 1 : end);
    ghs.step();
  }
  co_await node.next_round();  // What is still in flight is dropped.
  PartialMst own{ghs.fragment(), ghs.branches()};
  detail::tell_standing(node, links, own);
  co_await node.next_round();
  detail::hear_standing(node, links, own);
  co_return own;
}

}  // namespace congest
