#include <congest/experiments/runs/input_cache.hpp>

#include <utility>

#include <congest/support/random.hpp>

namespace congest::detail::experiments {

Instance InputCache::load(const Input& input, Notes& notes,
                          const std::set<std::string>& attributes) {
  const auto& [source, options, seed, content, known] = input;
  if (content == 0) return load_instance(source, options, seed, notes, attributes);
  const std::tuple key(source.file, content, options.values(), attributes);
  const auto kept = files_.find(key);
  Loaded loaded =
      kept != files_.end() ? kept->second : load_source(source, options, seed, notes, attributes);
  constexpr std::uint64_t kRoomOfAnEntry = 50;
  const Graph& graph = loaded.instance.graph;
  const std::uint64_t size = kRoomOfAnEntry + graph.node_count() + graph.edge_count();
  if (size <= room_ && files_.try_emplace(key, loaded).second) room_ -= size;
  return complete_instance(std::move(loaded), source, options, seed, notes);
}

Diameters InputCache::diameters_of(const Graph& graph, bool exact) {
  // A tiny graph is measured at once, and a sweep may have millions.
  constexpr NodeIndex kFewNodes = 32;
  if (graph.node_count() <= kFewNodes) return diameters(graph, exact);
  std::uint64_t hash = derive_seed(graph.node_count(), exact ? 1 : 0);
  for (const auto [from, to, weight] : graph.edges()) {
    hash = mix(hash + (std::uint64_t{from} << 32 | to) + mix(weight));
  }
  const auto known = diameters_.find(hash);
  return known != diameters_.end() ? known->second : diameters_[hash] = diameters(graph, exact);
}

}  // namespace congest::detail::experiments
