#include <congest/protocols/steiner/triples.hpp>

#include <algorithm>
#include <functional>
#include <numeric>
#include <queue>
#include <utility>

#include <congest/support/disjoint_sets.hpp>

namespace congest::detail {
namespace {

// A terminal at one end of a triple, and what it adds to the win.
struct TripleEnd {
  Word gain;
  NodeId id;
  Word distance;
};

// `best` is a heap of up to `most`, with the worst on top.
void keep_among_best(NodeVector<Triple>& best, Triple triple, std::size_t most) {
  std::ranges::sort(triple.terminals);
  best.push_back(triple);
  std::push_heap(best.begin(), best.end());
  if (best.size() <= most) return;
  std::pop_heap(best.begin(), best.end());
  best.pop_back();
}

}  // namespace

NearTerminals::NearTerminals(const NodeVector<Region>& ways) {
  by_id_.reserve(ways.size());
  for (const Region& way : ways) by_id_.push_back({way.label.source, way.label.distance, 0});
  std::ranges::sort(by_id_, {}, &Near::id);
}

void NearTerminals::hear(const LinePlace& place) {
  gap_ = std::max(gap_, place.gap);
  const auto own = std::ranges::lower_bound(by_id_, place.id, {}, &Near::id);
  if (own == by_id_.end() || own->id != place.id) return;
  line_.push_back({own->id, own->distance, std::exchange(gap_, 0)});
}

// No save exceeds the length of the path through this node. So the win is positive only if each
// end's save exceeds its distance.
NodeVector<Triple> NearTerminals::offer(NodeId centre, std::size_t most) {
  const NodeVector<Near> line = std::exchange(line_, {});
  NodeVector<Triple> best;
  std::vector<TripleEnd> before;
  std::vector<TripleEnd> after;
  const auto note = [](std::vector<TripleEnd>& ends, const Near& end, Word save) {
    if (save > end.distance) ends.push_back({save - end.distance, end.id, end.distance});
  };
  for (std::size_t middle = 1; middle + 1 < line.size(); ++middle) {
    before.clear();
    after.clear();
    Word save = 0;
    for (std::size_t i = middle; i > 0; --i) {
      save = std::max(save, line[i].gap);
      note(before, line[i - 1], save);
    }
    save = 0;
    for (std::size_t i = middle + 1; i < line.size() && !before.empty(); ++i) {
      save = std::max(save, line[i].gap);
      note(after, line[i], save);
    }
    std::ranges::sort(after, std::greater{}, &TripleEnd::gain);
    const Near& b = line[middle];
    for (const TripleEnd& a : before) {
      for (const TripleEnd& c : after) {
        const Word least_win = best.size() < most ? 1 : best.front().win;
        if (a.gain + c.gain < b.distance + least_win) break;
        const Word win = a.gain + c.gain - b.distance;
        const Word cost = a.distance + b.distance + c.distance;
        keep_among_best(best, {win, {a.id, b.id, c.id}, centre, cost}, most);
      }
    }
  }
  return best;
}

std::uint32_t ContractedMst::index_of(NodeId terminal) {
  const auto [entry, is_new] = indices_.try_emplace(terminal, ids_.size());
  if (is_new) ids_.push_back(terminal);
  return entry->second;
}

void ContractedMst::add(const TerminalEdge& edge) {
  edges_.push_back({edge.weight, index_of(edge.from), index_of(edge.to)});
}

// Kruskal's algorithm. Each part is a list of terminals.
void ContractedMst::line_up() {
  if (ids_.empty()) return;
  const std::size_t t = ids_.size();
  DisjointSets parts(t);
  std::vector<std::uint32_t> first(t);
  std::iota(first.begin(), first.end(), 0U);
  std::vector<std::uint32_t> last = first;
  std::vector<std::uint32_t> next(t);
  std::vector<Word> gap(t);
  for (const TerminalEdge& edge : std::exchange(edges_, {})) {
    const std::uint32_t left = parts.find(edge.from);
    const std::uint32_t right = parts.find(edge.to);
    if (!parts.unite(left, right)) continue;
    edges_.push_back(edge);
    next[last[left]] = first[right];
    gap[first[right]] = edge.weight;
    first[parts.find(left)] = first[left];
    last[parts.find(left)] = last[right];
  }
  line_.clear();
  places_.resize(t);
  for (std::uint32_t at = first[parts.find(0)]; line_.size() < t; at = next[at]) {
    places_[at] = static_cast<std::uint32_t>(line_.size());
    line_.push_back({ids_[at], gap[at]});
  }
}

NodeVector<LinePlace> ContractedMst::line() {
  line_up();
  return line_;
}

Word ContractedMst::saved_by(const Triple& triple) const {
  std::array<std::uint32_t, 3> places{};
  std::ranges::transform(triple.terminals, places.begin(),
                         [this](NodeId id) { return places_[indices_.at(id)]; });
  std::ranges::sort(places);
  const auto save = [this](std::uint32_t from, std::uint32_t to) {
    Word largest = 0;
    while (from < to) largest = std::max(largest, line_[++from].gap);
    return largest;
  };
  return save(places[0], places[1]) + save(places[1], places[2]);
}

// Wins only decrease. So an offer is the best if its win is up to date and it is first in the
// queue.
void ContractedMst::contract(const NodeVector<Triple>& offers, bool all) {
  std::priority_queue<Triple, std::vector<Triple>, std::greater<>> queue(offers.begin(),
                                                                         offers.end());
  while (!queue.empty() && (all || queue.top() <= offers.back())) {
    Triple best = queue.top();
    queue.pop();
    const Word saved = saved_by(best);
    if (saved == best.cost + best.win) {
      const auto [a, b, c] = best.terminals;
      edges_.insert(edges_.begin(), {{0, index_of(a), index_of(b)}, {0, index_of(b), index_of(c)}});
      line_up();
      centres_.push_back({best.centre, 0});
    } else if (saved > best.cost) {
      best.win = saved - best.cost;
      queue.push(best);
    }
  }
}

}  // namespace congest::detail
