#include <congest/experiments/pages/replay/scene.hpp>

#include <fmt/format.h>

#include <set>

#include <congest/experiments/statistics/text.hpp>

namespace congest::detail::analysis::pages {
namespace {

// Such as "A – B (5); C – D (4); and 7 more".
std::string largest_counts(const Scene& scene, const Scene::Counts& order, std::string_view sign) {
  constexpr std::size_t kMostNamed = 3;
  std::vector<std::string> parts;
  for (const auto& [arc, count] : std::span(order).first(std::min(order.size(), kMostNamed))) {
    const auto [from, to] = scene.ends(arc);
    parts.push_back(fmt::format("{} {} {} ({})", scene.names[from], sign, scene.names[to], count));
  }
  if (order.size() > kMostNamed)
    parts.push_back(fmt::format("and {} more", order.size() - kMostNamed));
  return join_nonempty(parts, "; ");
}

}  // namespace

std::pair<NodeIndex, NodeIndex> Scene::ends(LinkArc arc) const {
  const auto [first, second] = links[arc / 2];
  return arc % 2 == 0 ? std::pair(first, second) : std::pair(second, first);
}

Curve Scene::curve(LinkArc arc) const {
  const auto [from, to] = ends(arc);
  return Curve::bent(places[from], places[to], bends[arc]);
}

std::vector<SceneShape> Scene::shapes_at(Round round, std::string_view view) const {
  std::vector<SceneShape> shapes;
  for (const SceneLayer& layer : layers) {
    if (!layer.view.empty() && layer.view != view) continue;
    for (const auto& [place, look, first, end] : layer.items) {
      if (round < first || round >= end) continue;
      double travelled =
          (static_cast<double>(round - first) + kRestingPlace) / static_cast<double>(end - first);
      if (layer.fixed_place > 0) travelled = layer.fixed_place;
      if (layer.looks[look].sign == Sign::cross) travelled = kPlaceOfLoss;
      shapes.push_back({&layer, &layer.looks[look], place, travelled});
    }
  }
  return shapes;
}

std::vector<ShapeLook> Scene::key_at(Round round, std::string_view view) const {
  std::map<std::pair<const SceneLayer*, Sign>, std::set<const ShapeLook*>> visible;
  for (const SceneShape& shape : shapes_at(round, view)) {
    if (!shape.look->name.empty()) visible[{shape.layer, shape.look->sign}].insert(shape.look);
  }
  std::vector<ShapeLook> key;
  for (const auto& [group, own] : visible) {
    const auto [layer, sign] = group;
    std::vector looks = transformed(own, [](const ShapeLook* look) { return *look; });
    std::ranges::stable_sort(looks, NaturalOrder{}, &ShapeLook::name);
    if (looks.size() > kMostLooksInKey) looks = {{sign, layer->looks[0].colour, layer->many}};
    append_all(key, looks);
  }
  return key;
}

Scene::Counts Scene::count_messages(Round round, bool only_lost) const {
  const SceneLayer& layer = *std::ranges::find(layers, "messages", &SceneLayer::role);
  Counts counts(bends.size());
  for (const auto& item : layer.items) {
    if (item.first > round || (only_lost && layer.looks[item.look].sign != Sign::cross)) continue;
    const LinkArc arc = only_lost ? item.place : item.place & ~1U;
    counts[arc] = {arc, counts[arc].second + 1};
  }
  std::erase_if(counts, [](const auto& count) { return count.second == 0; });
  std::ranges::stable_sort(counts, std::greater{}, &Counts::value_type::second);
  return counts;
}

std::vector<std::string> Scene::remarks_at(Round round, std::string_view view) const {
  std::vector<std::string> remarks;
  if (Counts loads = count_messages(round, false); view == "load" && !loads.empty()) {
    const std::uint64_t most = loads[0].second;
    std::erase_if(loads, [&](const auto& entry) { return entry.second < most; });
    remarks.push_back(fmt::format("Most loaded link: {}.", largest_counts(*this, loads, "–")));
  }
  if (const Counts losses = count_messages(round, true); !losses.empty())
    remarks.push_back(fmt::format("Lost messages: {}.", largest_counts(*this, losses, "→")));
  return remarks;
}

}  // namespace congest::detail::analysis::pages
