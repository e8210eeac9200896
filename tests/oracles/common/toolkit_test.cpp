#include <map>
#include <set>

#include <congest/oracles/common/budget.hpp>
#include <congest/oracles/common/dijkstra.hpp>
#include <congest/oracles/common/hash_index.hpp>
#include "tests/testing/property.hpp"

namespace congest::detail {
namespace {

using testing::draw;
using testing::for_all;

template <class Search>
void expect_bellman_ford_distances() {
  const auto n = static_cast<NodeIndex>(draw(2, 12));
  std::vector<Edge> edges;
  for (NodeIndex u = 0; u < n; ++u) {
    for (NodeIndex v = 0; v < u; ++v) {
      if (draw(0, 2) == 0) edges.push_back({v, u, draw(0, 5)});
    }
  }
  const Graph graph(n, edges);
  Search search(n);
  for (NodeIndex source = 0; source < n; ++source) {
    std::vector<Weight> expected(n, kUnreachable);
    expected[source] = 0;
    for (NodeIndex round = 0; round < n; ++round) {
      for (const auto [u, v, weight] : edges) {
        expected[u] = std::min(expected[u], expected[v] + weight);
        expected[v] = std::min(expected[v], expected[u] + weight);
      }
    }
    search.clear();
    search.offer(source, 0);
    search.settle(graph, kUnreachable, 0);
    PROPERTY(search.distance(0) == expected[0]);
    search.settle(graph, kUnreachable);
    PROPERTY(search.distances() == expected);
    for (const NodeIndex v : search.reached()) {
      Weight length = 0;
      for (const EdgeIndex e : search.path_from(graph, v)) length += graph.weight(e);
      PROPERTY(length == expected[v]);
    }
  }
}

TEST_CASE("Dijkstra agrees with Bellman and Ford under either rule for ties") {
  for_all(50, expect_bellman_ford_distances<Dijkstra>);
  for_all(50, expect_bellman_ford_distances<OrderedDijkstra>);
}

TEST_CASE("an addressable heap agrees with a sorted set") {
  for_all(50, [] {
    AddressableHeap heap(8);
    std::set<AddressableHeap::Entry> sorted;
    for (int step = 0; step < 60; ++step) {
      const auto item = static_cast<std::uint32_t>(draw(0, 7));
      std::erase_if(sorted, [&](const auto& entry) { return entry.second == item; });
      if (const Weight key = draw(-2, 5); key < 4) {
        heap.set(item, key);
        sorted.emplace(key, item);
      } else {
        heap.erase(item);
      }
      PROPERTY(heap.empty() == sorted.empty());
      PROPERTY(heap.empty() || heap.top() == *sorted.begin());
    }
  });
}

TEST_CASE("a hash index numbers rows as a map does") {
  using Key = std::vector<std::uint16_t>;
  Random random(1);
  std::vector<Key> rows;
  std::map<Key, std::uint32_t> numbers;
  HashIndex<std::uint16_t> index(5);
  const auto row_of = [&](std::uint32_t i) { return rows[i].data(); };
  for (int step = 0; step < 2000; ++step) {
    Key row(5);
    for (auto& item : row) item = static_cast<std::uint16_t>(random.below(4));
    const auto count = static_cast<std::uint32_t>(rows.size());
    if (index.full(count)) index.rebuild(count, row_of);
    std::uint32_t& number = index.find(row.data(), row_of);
    if (number == kNone) {
      number = count;
      rows.push_back(row);
    }
    REQUIRE(number == numbers.try_emplace(row, count).first->second);
  }
}

TEST_CASE("an inner limit ends with its scope") {
  Budget budget(SolverOptions{.deadline = Deadline::after(1e6)});
  {
    const StepLimit limit(budget, 10);
    budget.spend(9);
    CHECK_THROWS_WITH_AS(budget.spend(), "work", LimitReached);
  }
  {
    const TimeShare share(budget, 0);
    CHECK_THROWS_WITH_AS(budget.check(), "time_limit", OutOfTime);
  }
  CHECK_NOTHROW(budget.spend(1'000'000));
}

}  // namespace
}  // namespace congest::detail
