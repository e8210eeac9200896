#include <congest/oracles/forest/certificate.hpp>

#include <algorithm>
#include <numeric>

#include <congest/oracles/common/dijkstra.hpp>
#include <congest/oracles/exact/dual_repair.hpp>

namespace congest::detail::forest {
namespace {

__extension__ using Sum = __int128;

// The far terminal is listed first. It is regrown last, and uses all the remaining weight.
constexpr exact::RepairSettings kRepair{
    .margin = 0x1p-24, .arcs_per_step = 1, .last_moat_first = true};

class PriceCheck {
 public:
  PriceCheck(const Layers& layers, std::span<const float> prices, Weight upper, Budget& budget)
      : layers_(layers),
        graph_(layers.graph()),
        budget_(budget),
        upper_(upper),
        scale_(std::max<Weight>(1, (Weight{1} << 50) / upper)),
        was_member_(graph_.node_count()),
        search_(graph_.node_count()) {
    for (const float price : prices) prices_.push_back(scaled(price));
  }

  // Lowers prices until the layer's condition holds. Layers that were checked before stay valid.
  void check(LayerIndex layer, const std::vector<Moat>& suggested) {
    const GroupIndex own = layers_.merged(layer) ? kNoGroup : layers_.first(layer);
    const std::vector<Sum> paid = fit(layer, suggested, own);
    Sum shortfall = 0;
    for (GroupIndex g = layers_.first(layer); g < prices_.size(); ++g) {
      if (g == own || !layers_.may_serve(layer, g) || paid[g] >= prices_[g]) continue;
      shortfall += prices_[g] - paid[g];
      if (own == kNoGroup) prices_[g] = paid[g];
    }
    if (own == kNoGroup) return;
    const Sum most = paid[own] - shortfall;
    prices_[own] = layers_.choices(own) == 1 ? most : std::min(prices_[own], most);
  }

  [[nodiscard]] Weight bound() const {
    const Sum total = std::accumulate(prices_.begin(), prices_.end(), Sum{0});
    return static_cast<Weight>(std::clamp<Sum>((total + scale_ - 1) / scale_, 0, upper_));
  }

 private:
  [[nodiscard]] Weight deepest() const { return upper_ * scale_; }

  [[nodiscard]] Weight scaled(float value) const {
    const double product = double{value} * static_cast<double>(scale_);
    return product > 0 ? static_cast<Weight>(std::min(product, static_cast<double>(deepest()))) : 0;
  }

  // Converts a moat to integers, and caps its potentials at `most`.
  [[nodiscard]] exact::Moat rounded(const Moat& suggested, Sum most) const {
    exact::Moat moat;
    for (const auto [v, potential] : suggested.members) {
      if (v != suggested.terminal) continue;
      moat.depth = static_cast<Weight>(std::clamp<Sum>(most, 0, scaled(potential)));
    }
    for (const auto [v, potential] : suggested.members) {
      moat.members.push_back({v, std::min(scaled(potential), moat.depth)});
    }
    return moat;
  }

  // Makes the moats feasible, and returns a(g) for each group. Only the layer's own group gains
  // from a(g) > p(g), so the other groups' potentials are capped.
  std::vector<Sum> fit(LayerIndex layer, const std::vector<Moat>& suggested, GroupIndex own) {
    reduced_.clear();
    for (const Edge& edge : graph_.edges()) {
      reduced_.insert(reduced_.end(), 2, std::min(edge.weight, upper_) * scale_);
    }
    std::vector<Sum> paid(prices_.size());
    std::vector<exact::Moat> moats;
    for (const Moat& moat : suggested) {
      const GroupIndex g = moat.group;
      paid[g] +=
          moats.emplace_back(rounded(moat, g == own ? deepest() : prices_[g] - paid[g])).depth;
    }
    const auto regrow = [&](std::size_t i) {
      const GroupIndex g = suggested[i].group;
      paid[g] -= moats[i].depth;
      exact::Moat moat =
          grow(layer, suggested[i], g == own ? moats[i].depth : prices_[g] - paid[g]);
      paid[g] += moat.depth;
      return moat;
    };
    const auto may_enter = [&](NodeIndex v) { return layers_.may_enter(layer, v); };
    exact::fit_moats(graph_, moats, reduced_, kRepair, may_enter, regrow, budget_);
    return paid;
  }

  // The deepest moat that the reduced costs allow, and that contains no source. Unless it is the
  // far terminal's moat, it is no deeper than `most` and no wider than `suggested`.
  exact::Moat grow(LayerIndex layer, const Moat& suggested, Sum most) {
    const bool free = layers_.is_far_terminal(layer, suggested.terminal);
    for (const auto& member : suggested.members) was_member_[member.node] = true;
    exact::Moat moat;
    moat.depth = free ? deepest() : static_cast<Weight>(std::clamp<Sum>(most, 0, deepest()));
    search_.start_at(suggested.terminal);
    for (NodeIndex v = search_.next(); v != kNoNode; v = search_.next()) {
      const Weight distance = search_.distance(v);
      if (layers_.is_source(layer, suggested.group, v) || (!free && !was_member_[v])) {
        moat.depth = distance;
        break;
      }
      moat.members.push_back({v, distance});
      budget_.spend(graph_.arcs(v).size() + 8);
      for (const Arc arc : graph_.arcs(v)) {
        const Weight further = distance + reduced_[exact::arc_in(v, arc)];
        if (further < moat.depth && layers_.may_enter(layer, arc.neighbour)) {
          search_.offer(arc.neighbour, further);
        }
      }
    }
    for (const auto& member : suggested.members) was_member_[member.node] = false;
    for (auto& member : moat.members) member.depth = moat.depth - member.depth;
    return moat;
  }

  const Layers& layers_;
  const Graph& graph_;
  Budget& budget_;
  Weight upper_;
  Weight scale_;  // Prices and potentials are counted in this many parts of a unit of weight.
  std::vector<Sum> prices_;
  std::vector<Weight> reduced_;   // Each arc's reduced cost.
  std::vector<bool> was_member_;  // Of the moat that is being regrown; false between uses.
  Dijkstra search_;
};

}  // namespace

Weight certified_bound(const Layers& layers, std::span<const float> prices,
                       const std::function<std::vector<Moat>(LayerIndex)>& moats_of, Weight upper,
                       Budget& budget) {
  PriceCheck certificate(layers, prices, upper, budget);
  // Later layers go first, because a price that they lower is easier to meet in earlier layers.
  for (LayerIndex j = layers.count(); j-- > 0;) {
    if (layers.may_serve(j, layers.first(j))) certificate.check(j, moats_of(j));
  }
  return certificate.bound();
}

}  // namespace congest::detail::forest
