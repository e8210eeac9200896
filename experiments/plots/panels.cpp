// Decides which runs share a panel, so that a figure never mixes different settings without saying
// so.

#include <map>

#include <congest/experiments/plots/figure_builder.hpp>
#include <congest/experiments/plots/kinds/kind.hpp>

namespace congest::detail::analysis {
namespace {

using Cells = std::vector<const Cell*>;
using Axes = std::set<std::string>;
using Kind = std::pair<std::string_view, std::string_view>;
// A value for each axis that splits panels; empty where any value fits.
using PanelKey = std::vector<std::string_view>;

// If there are more files than this, they share a panel even when x is another axis.
constexpr std::size_t kMostFilePanels = 12;

Kind kind_of(const Configuration& configuration) {
  return {configuration["family"], configuration["algorithm"]};
}

// Whether `axis` has several values, and these and the values of the axis `other` determine each
// other. Without `other`, the series take its place.
bool correspond(const Cells& cells, const std::string& axis, std::string_view other = "") {
  std::map<std::string_view, std::string_view> forth;
  std::map<std::string_view, std::string_view> back;
  const auto agrees = [&](const Cell* cell) {
    const std::string_view a = (*cell->group)[axis];
    const std::string_view b = other.empty() ? cell->group->series : (*cell->group)[other];
    return forth.emplace(a, b).first->second == b && back.emplace(b, a).first->second == a;
  };
  return std::ranges::all_of(cells, agrees) && forth.size() > 1;
}

// How much the cells' mean position in x or y changes with the value of `axis`, from 0 to 1.
double effect_of(const Cells& cells, const std::string& axis, std::size_t direction) {
  std::map<std::string_view, std::pair<double, double>> sums;
  for (const Cell* cell : cells) {
    const std::string_view value = (*cell->group)[axis];
    if (value.empty() || std::isnan(cell->place.at(direction))) continue;
    sums[value].first += cell->place.at(direction);
    sums[value].second += 1;
  }
  double least = HUGE_VAL;
  double most = -HUGE_VAL;
  for (const auto& [value, sum] : sums) {
    least = std::min(least, sum.first / sum.second);
    most = std::max(most, sum.first / sum.second);
  }
  return most > least ? (most - least) / (std::abs(most) + std::abs(least)) : 0;
}

bool key_fits(const PanelKey& key, const PanelKey& panel) {
  return std::ranges::equal(key, panel, [](auto a, auto b) { return a.empty() || a == b; });
}

}  // namespace

struct FigureBuilder::PanelSplitter {
  const FigureBuilder& builder;
  bool pools_files;
  const Request& request = builder.request;
  const Selection& selection = builder.selection;
  std::vector<Panel> panels{};

  // The axis that `field` names, or else the files, or else the axis that moves the field most.
  [[nodiscard]] Axes axes_for_field(const Cells& cells, const Axes& axes,
                                    std::size_t direction) const {
    const std::string& field = direction == 0 ? request.x : request.y;
    Axes along;
    if (axes.contains(field)) along.insert(field);
    std::set<std::string_view> files;
    for (const Cell* cell : cells) files.insert((*cell->group)["file"]);
    if (axes.contains("file") && (along.empty() || files.size() > kMostFilePanels))
      along.insert("file");
    // In a scatter of one result against another, x does not represent any axis of the sweep.
    if (!along.empty() || (request.kind == &kScatterKind && traits_of(field).symbol.empty()))
      return along;
    // Nor does it if it only names the series.
    if (field == request.by) return along;
    double strongest = 1e-9;
    for (const std::string& axis : axes) {
      // Only points with the same parameters compete for a Pareto front.
      if (builder.has_front_ && !selection.table().instance_settings().contains(axis)) continue;
      const double effect = effect_of(cells, axis, direction);
      if (axis != "algorithm" && effect > strongest) {
        strongest = effect;
        along = {axis};
      }
    }
    return along;
  }

  [[nodiscard]] Axes choose_along(const Cells& cells, const Axes& axes) const {
    Axes along = axes;
    std::erase_if(along, [&](const std::string& axis) { return !is_among(axis, request.along); });
    if (!along.empty()) return along;
    if (pools_files && axes.contains("file")) along.insert("file");
    for (std::size_t direction = 0; direction < builder.placings_.size(); ++direction) {
      along.merge(axes_for_field(cells, axes, direction));
    }
    return along;
  }

  // Every setting that differs between cells, except those that the series already show.
  [[nodiscard]] Axes axes_of(const Cells& cells) const {
    Axes axes = varying_settings(
        transformed(cells, [](const Cell* cell) -> const Configuration* { return cell->group; }));
    axes.insert({"family", "algorithm"});
    for (const std::string& parameter : builder.variants_.all_parameters()) axes.erase(parameter);
    std::erase_if(axes, [&](const std::string& axis) {
      return axis == request.by ||
             (axis != request.x && axis != request.y && correspond(cells, axis));
    });
    return axes;
  }

  [[nodiscard]] std::map<PanelKey, Cells, Selection::Order> group_by_key(const Cells& cells,
                                                                         const Texts& axes) const {
    std::set<std::pair<Kind, std::string_view>> taken;
    for (const Cell* cell : cells) {
      for (const std::string& axis : axes) {
        if (!(*cell->group)[axis].empty()) taken.emplace(kind_of(*cell->group), axis);
      }
    }
    std::map<PanelKey, Cells, Selection::Order> groups(selection.order());
    for (const Cell* cell : cells) {
      PanelKey key;
      for (const std::string& axis : axes) {
        const std::string_view value = (*cell->group)[axis];
        const bool unset = value.empty() && taken.contains({kind_of(*cell->group), axis});
        key.push_back(unset ? "unset" : value);
      }
      groups[key].push_back(cell);
    }
    return groups;
  }

  [[nodiscard]] std::string panel_title(const Texts& axes, const PanelKey& key) const {
    const bool names_file = is_among("file", axes);
    std::vector<std::string> parts;
    for (std::size_t i = 0; i < axes.size(); ++i) {
      if (key[i].empty() || (axes[i] == "family" && names_file)) continue;
      parts.push_back(selection.setting_text(axes[i], key[i]));
    }
    return join_nonempty(parts);
  }

  void add_panels(const Cells& cells) {
    const Axes axes = axes_of(cells);
    const Axes along = choose_along(cells, axes);
    std::vector<std::string> splitting;
    for (const std::string& axis : axes) {
      const bool moves_along = std::ranges::any_of(along, [&](const std::string& other) {
        return axis == other || correspond(cells, axis, other);
      });
      if (!moves_along)
        splitting.insert(axis == "family" ? splitting.begin() : splitting.end(), axis);
    }
    const auto groups = group_by_key(cells, splitting);
    auto open = groups;
    std::erase_if(open,
                  [](const auto& group) { return !is_among(std::string_view(), group.first); });
    for (const auto& [key, members] : groups) {
      const auto narrows = [&wide = key](const auto& other) {
        return other.first != wide && key_fits(wide, other.first);
      };
      if (open.contains(key) && std::ranges::any_of(groups, narrows)) continue;
      Cells own = members;
      for (const auto& [wide, others] : open) {
        if (wide != key && key_fits(wide, key)) append_all(own, others);
      }
      std::map<std::size_t, Series> by_order;
      for (const Cell* cell : own) {
        const Series& blank =
            builder.blank_series_.at(selection.series_of(builder.variants_, *cell->group));
        by_order.try_emplace(blank.order, blank).first->second.cells.push_back(*cell);
      }
      Panel& panel = panels.emplace_back(Panel{panel_title(splitting, key)});
      panel.series = transformed(by_order, [](auto& entry) { return std::move(entry.second); });
      panel.follows_one_axis = along.size() <= 1 && !along.contains("file");
    }
  }
};

std::vector<Panel> FigureBuilder::draft_panels(bool pools_files) const {
  const bool together = is_among("family", Texts{request.by, request.x, request.y}) ||
                        is_among("family", request.along);
  const std::vector<Cell> cells = placed_cells();
  std::map<std::string_view, Cells, Selection::Order> families(selection.order());
  for (const Cell& cell : cells) families[together ? "" : (*cell.group)["family"]].push_back(&cell);
  PanelSplitter splitter{*this, pools_files};
  for (const auto& [family, members] : families) splitter.add_panels(members);
  return std::move(splitter.panels);
}

}  // namespace congest::detail::analysis
