#include <congest/experiments/plots/placing.hpp>

#include <set>

namespace congest::detail::analysis {

Placing::Placing(const Selection& selection, const Variants& variants, std::string field,
                 bool logarithmic, bool as_categories)
    : selection_(&selection),
      variants_(&variants),
      field_(std::move(field)),
      as_categories_(as_categories || is_identifier(field_) ||
                     selection.table().column_of(field_).has_booleans) {
  is_setting_ =
      std::ranges::any_of(selection.groups(), [&](auto& group) { return !group[field_].empty(); });
  std::set<double> numbers;
  std::set<Name> found;
  Runs numbered;
  for (const Group& group : selection.groups()) {
    for (const RunIndex run : group.runs) {
      const double number = as_categories_ ? NAN : selection.table().number(run, field_);
      if (std::isnan(number)) {
        found.insert(as_name(run));
      } else {
        numbered.push_back(run);
        if (number > 0 || !logarithmic) numbers.insert(number);
      }
    }
  }
  found.erase(Name{});
  if (found.empty()) return;
  const auto is_plain_word = [](const Name& name) {
    return std::ranges::all_of(name[0], [](char c) { return c >= 'a' && c <= 'z'; });
  };
  const bool has_words = numbers.size() >= 2 && std::ranges::all_of(found, is_plain_word);
  for (const RunIndex run : has_words ? Runs() : numbered) found.insert(as_name(run));
  const Scale range = has_words ? Scale{*numbers.begin(), *numbers.rbegin(), logarithmic} : Scale{};
  words_from_ = has_words ? range.at(1.12) : -HUGE_VAL;
  // A variant is ordered and renamed like its algorithm.
  for (const Name& name : std::set(found.begin(), found.end(), selection.order())) {
    const auto index = static_cast<double>(names_.size());
    places_[name] = has_words ? range.at(1.3 + 0.35 * index) : index;
    names_.push_back({places_[name], selection.shown_name(name[0]) + name[1]});
  }
}

Placing::Name Placing::as_name(RunIndex run) const {
  const RunTable& table = selection_->table();
  if (field_ == "algorithm") {
    const auto value = [&](const Setting* one) { return selection_->shown_name(one->second); };
    const std::string values =
        join_nonempty(transformed(variants_->of(table.configuration_of(run)), value));
    return {selection_->label(run, field_), values.empty() ? "" : " (" + values + ")"};
  }
  if (!as_categories_) return {table.text(run, field_)};
  const std::string label = selection_->label(run, field_);
  return {label.empty() && is_setting_ ? "unset" : label};
}

Placing::Name Placing::name_of(RunIndex run) const {
  const Name name = places_.empty() ? Name{} : as_name(run);
  return places_.contains(name) ? name : Name{};
}

double Placing::place_of(RunIndex run) const {
  const auto named = places_.empty() ? places_.end() : places_.find(as_name(run));
  return named == places_.end() ? selection_->value(run, field_) : named->second;
}

}  // namespace congest::detail::analysis
