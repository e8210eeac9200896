#include <congest/experiments/tables/tabulation.hpp>

#include <fmt/format.h>

#include <array>
#include <span>

#include <congest/support/error.hpp>
#include <congest/support/paths.hpp>
#include <congest/support/words.hpp>

namespace congest::detail::analysis {
namespace {

// A user's own parameter with one of these names takes precedence.
bool is_instance_count(const RunTable& runs, const std::string& field) {
  return (field == "instances" || field == "optima") && !runs.names().contains(field);
}

// Whether each seed gives another instance.
bool is_drawn_anew(const Configuration& settings) {
  return settings["file"].empty() ||
         std::ranges::any_of(
             std::array{"terminals", "pairs", "node_inputs", "edge_inputs", "arc_factors"},
             [&](const char* option) { return !settings[option].empty(); });
}

// An algorithm is shown only if it has one of these fields.
std::vector<std::string> shown_fields(const RunTable& runs, const TableRequest& request) {
  std::vector<std::string> fields;
  for (const TableField& y : request.ys) {
    const bool is_count = is_instance_count(runs, y.field);
    if (!is_count || y.field == "optima") fields.push_back(is_count ? "ratio" : y.field);
  }
  return fields;
}

class Tabulator {
 public:
  Tabulator(const RunTable& runs, const TableRequest& request) : runs_(runs), request_(request) {}

  Tabulation make() {
    choose_keys();
    choose_quantities();
    for (const Group& group : selection_.groups()) place(group);
    if (request_.single_runs > 0) {
      list_runs();
    } else {
      add_averages();
    }
    for (std::size_t y = 0; y < table_.quantities.size(); ++y) check_filled(y);
    if (request_.holm) correct_tests();
    table_.baseline = selection_.shown_name(request_.baseline);
    table_.footnotes = aggregator_.footnotes();
    if (!request_.bold.empty()) {
      for (TableRow& row : table_.rows) mark_best(row);
    }
    table_.shortfall = runs_.shortfall();
    return std::move(table_);
  }

 private:
  using RunsBySeries = std::map<Texts, Runs>;  // By Selection::series_of().

  // Whether x cannot be averaged, so that each of its values needs a row.
  [[nodiscard]] bool needs_own_rows(const std::string& x) const {
    const FieldSpec* field = find_field(x);
    return is_identifier(x) || (field != nullptr && !runs_.is_setting(x) &&
                                (field->type == FieldType::text || field->type == FieldType::flag));
  }

  // A parameter that only some algorithms vary splits their series, not the rows, unless x names
  // it.
  void choose_keys() {
    Configurations groups;
    std::set<std::string_view> algorithms;
    for (const Group& group : selection_.groups()) {
      groups.push_back(&group);
      algorithms.insert(group["algorithm"]);
    }
    if (request_.by == "algorithm") variants_ = selection_.variants(request_.xs);
    std::set<std::string> keys = varying_settings(groups);
    keys.merge(runs_.varying_instance_settings(groups));
    if (algorithms.size() > 1) keys.insert("algorithm");
    Texts& names = table_.key_names = {"instance"};
    for (const std::string& parameter : variants_.all_parameters()) keys.erase(parameter);
    for (const std::string& setting : keys) {
      if (!is_one_of(setting, {"family", "file", request_.by})) names.push_back(setting);
    }
    settings_in_keys_ = names.size();
    for (const std::string& x : request_.xs) {
      if (!is_among(x, names) && needs_own_rows(x)) names.push_back(x);
    }
    for (const std::string& name : names) table_.key_labels.push_back(selection_.shown_name(name));
    if (table_.key_labels[0] == "instance") table_.key_labels[0] = "Instance";
  }

  // The number of terminals may differ from the setting, as with terminals = 10%.
  [[nodiscard]] bool terminals_differ_from_setting() const {
    return std::ranges::any_of(selection_.groups(), [&](const Group& group) {
      const std::optional<double> asked = parse_real(group["terminals"]);
      return std::ranges::any_of(group.runs, [&](RunIndex run) {
        const double terminals = runs_.number(run, "terminals");
        return !std::isnan(terminals) && terminals != asked;
      });
    });
  }

  void choose_quantities() {
    for (const std::string& x : request_.xs) {
      const bool is_key = is_among(x, table_.key_names);
      if (is_key && !(x == "terminals" && terminals_differ_from_setting())) continue;
      table_.facts.push_back({{x}, request_.field_label(x), is_instance_count(runs_, x)});
    }
    const bool compares = !request_.baseline.empty();
    std::vector<Quantity> asked;
    for (const auto& [y, statistic] : request_.ys) {
      if (is_instance_count(runs_, y)) {
        if (statistic || request_.single_runs > 0) {
          throw InputError(
              fmt::format("{} counts instances, so it has no value for a single run", y),
              "give it without a statistic, and without 'runs'");
        }
        table_.quantities.push_back({{y}, request_.field_label(y), true});
        continue;
      }
      Quantity quantity = aggregator_.quantity(y, compares ? Spread::ci : Spread::none, statistic);
      if (request_.single_runs > 0) quantity.averaging = {};
      table_.quantities.push_back(
          {quantity, selection_.quantity_text(y), false, statistic.has_value()});
      asked.push_back(quantity);
    }
    if (asked.empty()) asked.push_back({request_.ys[0].field, {Statistic::sum}});
    aggregator_.check_options_apply(asked);
  }

  void place(const Group& group) {
    const Texts series = selection_.series_of(variants_, group);
    Texts keys{"all"};
    for (const char* setting : {"family", "file"}) {
      if (!group[setting].empty() && request_.by != setting) keys[0] = group[setting];
    }
    const Texts& names = table_.key_names;
    for (std::size_t i = 1; i < settings_in_keys_; ++i) keys.emplace_back(group[names[i]]);
    const std::optional<double> size = is_among("n", names) ? parse_real(group["n"]) : std::nullopt;
    Runs* target = nullptr;
    for (const RunIndex run : group.runs) {
      if (target == nullptr || settings_in_keys_ < names.size()) {
        keys.resize(settings_in_keys_);
        while (keys.size() < names.size()) keys.push_back(runs_.text(run, names[keys.size()]));
        target = &rows_[keys][series];
      }
      target->push_back(run);
      if (!size || !(std::abs(runs_.number(run, "nodes") - *size) > 0)) continue;
      table_.remarks = {
          selection_.shown_name("n") +
          " is the requested size; some generated graphs have a different number of nodes."};
    }
  }

  // Each random graph and each random choice of inputs is an instance. A file without random inputs
  // is one instance, however often it is run.
  TableCell count_instances(const Runs& runs, bool only_optima) {
    TableCell cell{only_optima ? aggregator_.count(runs, {"ratio"}).counts
                               : Aggregate{.runs = runs.size()}};
    // For each instance: whether all its runs are proven optimal, and whether all might be optimal.
    std::map<RunTable::InstanceKey, std::pair<bool, bool>> optimal;
    for (const RunIndex run : runs) {
      RunTable::InstanceKey instance = runs_.instance_key(run);
      if (!is_drawn_anew(runs_.configuration_of(run))) instance = {std::get<0>(instance), 0, 0};
      auto& [surely, maybe] = optimal.try_emplace(std::move(instance), true, true).first->second;
      if (!only_optima) continue;
      surely &= !runs_.row(run).breaks_bounds && selection_.value(run, "ratio_high") <= 1;
      maybe &= !runs_.row(run).breaks_bounds && selection_.value(run, "ratio_low") <= 1;
    }
    cell.observations = optimal.size();
    cell.floor = cell.value = cell.runs == 0 ? NAN : 0;
    cell.breaks_bounds = false;  // Such a tree is simply not counted as an optimum.
    for (const auto& [instance, is] : optimal) {
      cell.floor += is.first ? 1 : 0;
      cell.value += is.second ? 1 : 0;
    }
    return cell;
  }

  TableCell make_cell(const Runs& runs, const TableQuantity& quantity) {
    if (quantity.counts_instances) return count_instances(runs, quantity.field == "optima");
    TableCell cell{aggregator_.aggregate(runs, quantity)};
    if (quantity.relative && request_.single_runs == 0)
      cell.test = aggregator_.test(runs, quantity);
    return cell;
  }

  // A row's facts describe its instances, so a run without a value is not reported as excluded.
  TableRow& add_row(const Texts& keys, const Runs& runs) {
    TableRow& row = table_.rows.emplace_back();
    for (const std::string& key : keys) row.keys.push_back(selection_.shown_name(key));
    const bool is_plain = row.keys[0] == runs_.without_folder(keys[0]) && !keys[0].starts_with('/');
    row.instance = is_plain ? keys[0] : row.keys[0];
    for (const TableQuantity& fact : table_.facts) {
      const auto is_known = [&](RunIndex run) {
        return fact.counts_instances || !std::isnan(runs_.number(run, fact.field));
      };
      row.facts.push_back(make_cell(filtered(runs, is_known), fact));
    }
    return row;
  }

  // A solver, for example, gets no column of rounds.
  [[nodiscard]] bool has_column(const Runs& runs, const TableQuantity& quantity) const {
    if (!quantity.counts_instances) return !selection_.is_inapplicable(quantity.field, runs);
    return quantity.field == "instances" || !selection_.is_inapplicable("ratio", runs);
  }

  void add_averages() {
    std::map<Texts, Runs, Selection::Order> totals(selection_.order());
    for (const auto& [keys, by_series] : rows_) {
      for (const auto& [series, runs] : by_series) append_all(totals[series], runs);
    }
    std::vector<std::pair<Texts, std::pair<std::size_t, std::size_t>>> columns;
    for (const auto& [series, runs] : totals) {
      for (std::size_t y = 0; y < table_.quantities.size(); ++y) {
        if (has_column(runs, table_.quantities[y]))
          columns.push_back({series, {y, table_.series.size()}});
      }
      table_.series.push_back(selection_.series_name(series));
    }
    const auto add = [&](const Texts& keys, const RunsBySeries& by_series) {
      Runs all;
      for (const auto& [series, runs] : by_series) append_all(all, runs);
      TableRow& row = add_row(keys, all);
      for (const auto& [series, place] : columns) {
        if (const auto own = by_series.find(series); own != by_series.end()) {
          row.cells.emplace(place, make_cell(own->second, table_.quantities[place.first]));
        }
      }
    };
    for (const auto& [keys, by_series] : rows_) add(keys, by_series);
    if (!request_.total) return;
    Texts all(table_.key_names.size());
    all[0] = "all";
    add(all, {totals.begin(), totals.end()});
  }

  void list_runs() {
    struct Listed {
      double value;
      RunIndex run;
      const Texts* keys;
      const Texts* series;
    };
    std::vector<Listed> listed;
    const TableQuantity& first = table_.quantities[0];
    for (const auto& [keys, by_series] : rows_) {
      for (const auto& [series, runs] : by_series) {
        for (const RunIndex run : aggregator_.count(runs, first).kept) {
          listed.push_back({aggregator_.value(run, first), run, &keys, &series});
        }
      }
    }
    std::ranges::stable_sort(listed, {}, [&](const Listed& entry) {
      return request_.lowest_first ? entry.value : -entry.value;
    });
    const std::size_t shown = std::min(listed.size(), request_.single_runs);
    table_.remarks.insert(table_.remarks.begin(),
                          fmt::format("Shown: the {} of {} with the {} value of {}.", shown,
                                      counted(listed.size(), "run"),
                                      request_.lowest_first ? "lowest" : "highest", first.label));
    table_.series = {""};
    table_.key_names.push_back(request_.by);
    table_.key_labels.push_back(request_.field_label(request_.by));
    for (const auto& [value, run, keys, series] : std::span(listed).first(shown)) {
      TableRow& row = add_row(*keys, {run});
      row.keys.push_back(selection_.series_name(*series));
      row.command = abbreviate_home(runs_.text(run, "command"));
      for (std::size_t y = 0; y < table_.quantities.size(); ++y) {
        row.cells.emplace(std::pair(y, 0), make_cell({run}, table_.quantities[y]));
      }
    }
  }

  void check_filled(std::size_t y) const {
    if (!table_.cells_of(y).empty()) return;
    const TableQuantity& quantity = table_.quantities[y];
    throw InputError(fmt::format("no usable run has a number for {}", quantity.field),
                     selection_.remedy({quantity.counts_instances ? "ratio" : quantity.field}));
  }

  void correct_tests() {
    std::vector<PairedTest*> tests;
    for (TableRow& row : table_.rows) {
      for (auto& [place, cell] : row.cells) {
        if (cell.runs > 0 && table_.quantities[place.first].relative) tests.push_back(&cell.test);
      }
    }
    const std::vector<double> corrected = holm_corrected(transformed(tests, &PairedTest::p_value));
    for (std::size_t i = 0; i < tests.size(); ++i) tests[i]->p_value = corrected[i];
  }

  // A cell with excluded runs cannot be the best, since those may be the hard runs. A count of
  // optima can, since each excluded run lowers it. The baseline can be the best too, but trees that
  // exceed a degree bound cannot. If such a cell looks like the best, a footnote says why it is not
  // bold.
  void mark_best(TableRow& row) {
    for (std::size_t y = 0; y < table_.quantities.size(); ++y) {
      const TableQuantity& quantity = table_.quantities[y];
      if (quantity.counts_instances && quantity.field == "instances") continue;
      const bool more_is_better = quantity.counts_instances ||
                                  runs_.column_of(quantity.field).has_booleans ||
                                  quantity.field == "lower_bound";
      const bool highest = request_.bold == "best" ? more_is_better : request_.bold == "highest";
      const auto score = [&](const TableCell& cell) { return highest ? -cell.floor : cell.value; };
      const auto can_win = [&](const TableCell& cell) {
        return !cell.breaks_bounds && (cell.missing == 0 || quantity.counts_instances);
      };
      double best = !quantity.relative ? NAN : request_.subtracts ? 0 : highest ? -1 : 1;
      for (const auto& [place, cell] : row.cells) {
        if (place.first == y && can_win(cell)) best = std::fmin(best, score(cell));
      }
      for (auto& [place, cell] : row.cells) {
        if (place.first != y || std::isnan(score(cell))) continue;
        if (score(cell) > best + 1e-12 * std::abs(best)) continue;
        cell.bold = can_win(cell);
        const char* note = cell.breaks_bounds
                               ? "The cost of trees that exceed a degree bound is never bold."
                               : "A value with excluded runs (k/n) is never bold, since those may "
                                 "be the hard runs.";
        if (!cell.bold && !is_among(note, table_.footnotes)) table_.footnotes.emplace_back(note);
      }
    }
  }

  const RunTable& runs_;
  const TableRequest& request_;
  Selection selection_{runs_, request_, shown_fields(runs_, request_), request_.xs};
  Aggregator aggregator_{selection_};
  Tabulation table_{request_};
  std::size_t settings_in_keys_ = 0;  // The keys after them are values of single runs.
  Variants variants_;
  std::map<Texts, RunsBySeries, Selection::Order> rows_{selection_.order()};
};

}  // namespace

std::vector<const TableCell*> Tabulation::cells_of(std::size_t quantity) const {
  std::vector<const TableCell*> found;
  for (const TableRow& row : rows) {
    for (const auto& [place, cell] : row.cells) {
      if (place.first == quantity && cell.runs > 0) found.push_back(&cell);
    }
  }
  return found;
}

Tabulation tabulate(const RunTable& runs, const TableRequest& request) {
  request.check_fields({runs.names().begin(), runs.names().end()});
  return Tabulator(runs, request).make();
}

}  // namespace congest::detail::analysis
