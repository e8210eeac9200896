#include <congest/experiments/plots/figure_builder.hpp>

#include <fmt/format.h>

#include <congest/experiments/catalog.hpp>
#include <congest/experiments/statistics/text.hpp>
#include <congest/support/error.hpp>
#include <congest/support/words.hpp>

namespace congest::detail::analysis {
namespace {

constexpr std::size_t kMostSeries = 24;

bool has_marks(const Series& series) { return !series.marks.empty(); }

// Whether an algorithm without variants ran with the same values as this variant.
bool is_usual_variant(const Selection& selection, const Variants& variants, const Group& group) {
  const std::vector<const Setting*> own = variants.of(group);
  return std::ranges::any_of(selection.groups(), [&](const Group& other) {
    const auto is_shared = [&](const Setting* one) { return is_among(one, other.settings); };
    return std::ranges::all_of(own, is_shared) && variants.of(other).empty();
  });
}

}  // namespace

std::vector<Cell> FigureBuilder::merged(const std::vector<Cell>& cells) const {
  std::map<std::pair<double, double>, Cell> by_place;
  for (const Cell& cell : cells) {
    const auto [x, y] = cell.place;
    const auto [kept, is_new] =
        by_place.try_emplace({std::fmin(x, HUGE_VAL), std::fmin(y, HUGE_VAL)}, cell);
    if (is_new) continue;
    append_all(kept->second.runs, cell.runs);
    if (!placings_.empty() && std::isnan(x)) continue;
    for (const Setting* setting : cell.group->settings) {
      const auto& [name, value] = *setting;
      if ((*kept->second.group)[name] == value || table.instance_settings().contains(name))
        continue;
      throw InputError(
          fmt::format("the figure would average runs with different values of {}", name),
          fmt::format("select one value with 'only', or give {} for 'by' or 'over'", name));
    }
  }
  return transformed(by_place, [](auto& entry) { return std::move(entry.second); });
}

FigureBuilder::FigureBuilder(const RunTable& runs, const Request& asked)
    : table(runs),
      figure{asked},
      selection(runs, asked, {asked.measured},
                asked.y.empty() ? Texts() : Texts{asked.x, asked.y}) {
  table.check_settings("along", request.along);
  choose_variants(false);
  if (!request.x.empty()) figure.x_label = axis_label(request.x);
}

// If the other algorithms do not have the parameter at all, each of its values gets a panel in
// which they appear too. A Pareto front, however, needs all variants in one panel.
void FigureBuilder::choose_variants(bool has_front) {
  has_front_ = has_front;
  Texts named = request.along;
  append_all(named, {request.by, request.x, request.y});
  append_all(named, table.column_of(request.x).formula.fields());
  if (is_among("algorithm", Texts{request.by, request.x, request.y})) {
    const Variants all = selection.variants(named);
    for (const std::string& name : all.all_parameters()) {
      const auto is_fixed = [&](const Group& group) {
        return !group[name].empty() && !all.parameters.at(group["algorithm"]).contains(name);
      };
      if (!has_front && std::ranges::none_of(selection.groups(), is_fixed)) named.push_back(name);
    }
    variants_ = selection.variants(named);
  }
  choose_looks();
}

std::string FigureBuilder::axis_label(const std::string& field) const {
  const auto name_of = [&](const std::string& name) { return selection.shown_name(name); };
  const std::string names = join_nonempty(transformed(variants_.all_parameters(), name_of));
  const std::string label = request.field_label(field);
  return field != "algorithm" || names.empty() ? label : fmt::format("{} ({})", label, names);
}

// A series' look depends on all of the results, not on which of them this figure shows. A bundled
// algorithm has the same look in other results too, unless another algorithm there has taken it.
void FigureBuilder::choose_looks() {
  std::set<std::string, NaturalOrder> labels;
  for (const Configuration* configuration : table.configurations()) {
    for (const RunIndex run : configuration->runs) labels.insert(selection.label(run, request.by));
  }
  std::map<std::string, std::size_t> looks;
  std::set<std::size_t> taken;
  const auto offer = [&](const std::string& label, std::size_t look) {
    if (labels.contains(label) && !looks.contains(label) && taken.insert(look).second)
      looks[label] = look;
  };
  std::size_t next = 0;
  for (const std::string& name : split_list(option_text(request.options, "colours"))) {
    offer(unquoted(name), next);
    taken.insert(next++);
  }
  if (next > 0 && looks.empty()) {
    throw InputError(
        "'colours' names no series of these results",
        fmt::format("give values of {}, such as {}", request.by, shown(*labels.begin())));
  }
  // The bundled algorithms of each problem are numbered, and the protocols choose first.
  const Catalog catalog = request.by == "algorithm" ? Catalog::bundled() : Catalog();
  for (const bool protocols : {true, false}) {
    std::map<std::string, std::size_t> counts;
    for (const Algorithm& entry : catalog.entries()) {
      if (entry.is_protocol() == protocols) offer(entry.name, counts[entry.problem->name]++);
    }
  }
  for (const std::string& label : labels) {
    while (!looks.contains(label)) offer(label, next++);
  }
  std::map<Texts, const Group*, Selection::Order> all(selection.order());
  for (const Group& group : selection.groups())
    all.emplace(selection.series_of(variants_, group), &group);
  // One variant keeps the look of its algorithm, and the others get unused looks.
  std::map<std::string, Texts> keepers;
  for (const auto& [key, group] : all) {
    if (!keepers.emplace(key[0], key).second && is_usual_variant(selection, variants_, *group))
      keepers[key[0]] = key;
  }
  blank_series_.clear();
  for (const auto& [key, group] : all) {
    std::size_t look = looks[key[0]];
    if (keepers[key[0]] != key) {
      while (!taken.insert(next).second) ++next;
      look = next;
    }
    blank_series_.emplace(
        key, Series{selection.series_name(key), Look::number(look), blank_series_.size()});
  }
}

void FigureBuilder::place_runs(bool as_categories) {
  placings_.emplace_back(selection, variants_, request.x, request.log_x, as_categories);
  if (!request.z.empty()) placings_.emplace_back(selection, variants_, request.y, false, true);
  if (!placing().has_categories()) {
    figure.words = placing().names();
    figure.words_from = placing().words_from();
    return;
  }
  request.refuse({"fit", "pareto", "x_range"},
                 fmt::format("here, because the values of {} are drawn as categories", request.x),
                 "give a number for x");
  if (request.options.is("scale", "log-x")) {
    throw InputError(
        fmt::format("the values of {} are drawn as categories, which have no log scale", request.x),
        "remove 'scale', or give a number for x");
  }
  request.log_x = false;
}

Quantity FigureBuilder::choose_quantity() {
  Quantity quantity = aggregator.quantity(request.measured, Spread::range);
  aggregator.check_options_apply({quantity});
  figure.averaging = quantity.averaging;
  figure.y_label = selection.quantity_text(quantity.field);
  if (!request.z.empty()) return quantity;
  if (!placing().is_setting() && !placing().has_categories()) quantity.paired = request.x;
  figure.y_is_share = quantity.averaging.statistic == Statistic::rate;
  if (figure.y_is_share) y_includes_ = {0, 1};
  if (is_ratio(quantity.field)) y_includes_ = {1};
  if (quantity.relative) {
    y_includes_ = {request.subtracts ? 0.0 : 1.0};
    explain({Sample::level, selection.setting_text(request.by, request.baseline)});
  }
  return quantity;
}

std::vector<Cell> FigureBuilder::placed_cells() const {
  std::vector<Cell> cells;
  for (const Group& group : selection.groups()) {
    std::map<std::vector<Placing::Name>, Runs> by_names;
    for (const RunIndex run : group.runs) {
      const auto name = [&](const Placing& placing) { return placing.name_of(run); };
      by_names[transformed(placings_, name)].push_back(run);
    }
    // A failed run may not have the field. If all other runs have one position, it belongs there
    // too.
    if (const auto unplaced = by_names.find(std::vector<Placing::Name>(placings_.size()));
        unplaced != by_names.end() && by_names.size() == 2) {
      append_all(by_names.rbegin()->second, unplaced->second);
      by_names.erase(unplaced);
    }
    for (auto& [names, runs] : by_names) {
      Cell& cell = cells.emplace_back(Cell{&group, std::move(runs), {NAN, NAN}});
      for (std::size_t i = 0; i < placings_.size(); ++i) {
        const auto place = [&](RunIndex run) { return placings_[i].place_of(run); };
        cell.place.at(i) = median(transformed(cell.runs, place));
      }
    }
  }
  return cells;
}

std::optional<Mark> FigureBuilder::mark(const Runs& runs, const Quantity& quantity, double x) {
  Mark mark{aggregator.aggregate(runs, quantity), x};
  // A zero among other runs still counts, since leaving it out would raise their average.
  if (!(request.log_x && x <= 0) && !(request.log_y && mark.floor <= 0)) return mark;
  for (const RunIndex run : aggregator.count(runs, quantity).kept) {
    aggregator.leave_out(run, "whose value is not positive (log scale)");
  }
  return std::nullopt;
}

CountedRuns FigureBuilder::count_all(Series& series, const Quantity& quantity) {
  series.cells = merged(series.cells);
  CountedRuns found = aggregator.count(series.cells.at(0).runs, quantity);
  series.counts = found.counts;
  series.remark = found.counts.share_text().append(found.counts.estimated ? kEstimateSign : "");
  return found;
}

// A panel shows only the categories that it uses, unless all panels share the axis.
void FigureBuilder::number_categories(Panel& panel) const {
  for (std::size_t i = 0; i < placings_.size(); ++i) {
    if (!placings_[i].has_categories()) continue;
    std::vector<double*> places;
    for (Series& series : panel.series) {
      for (auto* marks : {&series.marks, &series.absent}) {
        for (Mark& mark : *marks) places.push_back(i == 0 ? &mark.x : &mark.value);
      }
    }
    std::erase_if(places, [](const double* place) { return std::isnan(*place); });
    std::set<double> used;
    for (const double* place : places) used.insert(*place);
    const bool shared = i == 0 ? request.appearance.share_x : request.appearance.share_y;
    std::vector<std::string>& categories = i == 0 ? panel.x_categories : panel.y_categories;
    std::map<double, double> own;
    for (const auto& [place, name] : placings_[i].names()) {
      if (!shared && !used.contains(place)) continue;
      own[place] = static_cast<double>(categories.size());
      categories.push_back(name);
    }
    for (double* place : places) *place = own.at(*place);
  }
}

void FigureBuilder::add_panel(Panel panel, Sample sample) {
  std::erase_if(panel.series, [](const Series& series) {
    return series.marks.empty() && series.levels.empty() && series.absent.empty();
  });
  if (panel.series.empty()) return;
  const auto has_levels = [](const Series& series) { return !series.levels.empty(); };
  if (std::ranges::none_of(panel.series, has_marks) &&
      std::ranges::any_of(panel.series, has_levels)) {
    figure.footnotes.push_back(
        fmt::format("Not shown: {}, whose runs have no value for {}.", panel.title, request.x));
    return;
  }
  for (Series& series : panel.series) {
    std::ranges::stable_sort(series.marks, {}, &Mark::x);
    series.cells.clear();
    // Runs without a position in the panel are counted above it.
    const auto is_unplaced = [](const Mark& mark) { return std::isnan(mark.x); };
    if (series.remark.empty() && std::ranges::any_of(series.absent, is_unplaced)) {
      series.remark = series.counts.share_text();
    }
    const auto [entry, is_new] =
        series_entries_.try_emplace(series.order, LegendEntry{sample, series.name, series.look});
    if (sample == Sample::line) entry->second.sample = sample;
  }
  number_categories(panel);
  append_all(panel.y_includes, y_includes_);
  figure.panels.push_back(std::move(panel));
}

void FigureBuilder::explain_ranges(const char* text) {
  if (figure.any_mark(&Mark::is_range)) explain({Sample::range, text});
}

void FigureBuilder::explain_averages(Sample spread) {
  const Averaging& averaging = figure.averaging;
  if (figure.any_mark([](const Mark& m) { return m.low < m.floor || m.high > m.value; })) {
    explain({spread, averaging.statistic_name() + ", " + averaging.spread_name()});
  } else if (figure.any_mark([](const Mark& mark) { return mark.runs > 1; })) {
    explain({Sample::none, "(" + averaging.statistic_name() + ")"});
  }
  explain_ranges();
  if (request.spread && averaging.spread != Spread::none &&
      figure.any_mark([](const Mark& mark) { return std::isnan(mark.low); })) {
    figure.footnotes.push_back(fmt::format("Some points have too few independent runs for a {}.",
                                           averaging.spread_name()));
  }
}

Figure FigureBuilder::finish() {
  if (!figure.any_series(has_marks)) {
    std::vector<std::string> fields{request.x, request.y, request.z};
    std::erase(fields, "");
    throw InputError(fmt::format("no usable run has {}values for {}",
                                 request.log_x || request.log_y ? "positive " : "",
                                 fields.empty() ? "the figure" : join_nonempty(fields, " and ")),
                     selection.remedy(fields));
  }
  // The legend omits the series if an axis or the panels' titles already name them.
  if (request.x != request.by && request.z.empty()) {
    if (series_entries_.size() > kMostSeries) {
      throw InputError(fmt::format("{} has {} values, and a figure shows at most {}", request.by,
                                   series_entries_.size(), kMostSeries),
                       "select some with 'only', or give another field for 'by'");
    }
    const auto entries = std::views::values(series_entries_);
    figure.legend.insert(figure.legend.begin(), entries.begin(), entries.end());
  }
  std::vector<std::string> shared = aggregator.footnotes();
  if (aggregator.has_weighted()) {
    shared.emplace_back(
        "Runs are weighted: each file counts once, and so do identical repetitions.");
  }
  figure.footnotes.insert(figure.footnotes.begin(), shared.begin(), shared.end());
  figure.shortfall = table.shortfall();
  figure.x_label = option_text(request.options, "x_label", figure.x_label);
  figure.y_label = option_text(request.options, "y_label", figure.y_label);
  return std::move(figure);
}

}  // namespace congest::detail::analysis
