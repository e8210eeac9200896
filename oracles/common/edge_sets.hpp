// Sets of a graph's edges that are built by joining, such as the paths that a reduction turns into
// single edges. Set e is edge e alone, and each later set is the union of two earlier ones.

#pragma once

#include <congest/oracles/common/indices.hpp>

namespace congest::detail {

class EdgeSets {
 public:
  explicit EdgeSets(std::uint32_t leaves = 0) : leaves_(leaves) {}

  // Returns the union. Either set may be kNone, for no edges.
  std::uint32_t join(std::uint32_t a, std::uint32_t b) {
    if (a == kNone || b == kNone) return a == kNone ? b : a;
    joins_.emplace_back(a, b);
    return size() - 1;
  }

  // The numbers of single edges and of all sets, and the two parts of a union.
  [[nodiscard]] std::uint32_t leaves() const { return leaves_; }
  [[nodiscard]] std::uint32_t size() const {
    return leaves_ + static_cast<std::uint32_t>(joins_.size());
  }
  [[nodiscard]] auto children(std::uint32_t set) const { return joins_[set - leaves_]; }

  // The edges of these sets, from last to first. If the sets may share parts, say so: each union is
  // then opened only once.
  [[nodiscard]] Indices edges_of(Indices sets, bool share_parts = false) const {
    std::vector<bool> opened(share_parts ? joins_.size() : 0);
    Indices edges;
    while (!sets.empty()) {
      const std::uint32_t set = sets.back();
      sets.pop_back();
      if (set < leaves_) {
        edges.push_back(set);
      } else if (!share_parts || !opened[set - leaves_]) {
        if (share_parts) opened[set - leaves_] = true;
        sets.insert(sets.end(), {children(set).first, children(set).second});
      }
    }
    return edges;
  }

 protected:
  std::uint32_t leaves_;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> joins_;
};

}  // namespace congest::detail
