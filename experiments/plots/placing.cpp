#include <congest/experiments/plots/placing.hpp>

#include <set>

#include <congest/experiments/plots/drawing/scale.hpp>

namespace congest::detail::analysis {

Placing::Placing(const Selection& selection, const Variants& variants, std::string field,
                 bool logarithmic, bool as_categories)
    : selection_(&selection),
      variants_(&variants),
      field_(std::move(field)),
      as_categories_(as_categories || is_identifier(field_) ||
                     selection.table().column_of(field_).has_booleans) {
  const RunTable& table = selection.table();
  is_setting_ =
      std::ranges::any_of(selection.groups(), [&](auto& group) { return !group[field_].empty(); });
  std::set<double> numbers;
  std::set<std::string> texts;
  for (const Group& group : selection.groups()) {
    for (const RunIndex run : group.runs) {
      const double number = as_categories_ ? NAN : table.number(run, field_);
      if (std::isnan(number)) {
        texts.insert(text_of(run));
      } else if (number > 0 || !logarithmic) {
        numbers.insert(number);
      }
    }
  }
  texts.erase("");
  if (texts.empty()) return;
  const auto is_plain_word = [](std::string_view text) {
    return std::ranges::all_of(text, [](char c) { return c >= 'a' && c <= 'z'; });
  };
  const bool has_words = numbers.size() >= 2 && std::ranges::all_of(texts, is_plain_word);
  for (const Group& group : selection.groups()) {
    for (const RunIndex run : has_words ? Runs() : group.runs) texts.insert(text_of(run));
  }
  texts.erase("");
  // A variant is ordered and renamed like its algorithm.
  std::set<Texts, Selection::Order> ordered(selection.order());
  for (const Group& group : selection.groups()) {
    const std::string variant = variant_of(group.runs.front());
    if (variant.empty()) continue;
    ordered.insert({std::string(group[field_]), variant});
    texts.erase(text_of(group.runs.front()));
  }
  for (const std::string& text : texts) ordered.insert({text, ""});
  const Scale range{has_words ? *numbers.begin() : 0, has_words ? *numbers.rbegin() : 0,
                    logarithmic};
  words_from_ = has_words ? range.at(1.12) : -HUGE_VAL;
  for (const Texts& parts : ordered) {
    const std::string text = parts[0] + parts[1];
    const auto index = static_cast<double>(names_.size());
    places_[text] = has_words ? range.at(1.3 + 0.35 * index) : index;
    names_.emplace_back(selection.shown_name(parts[0]) + parts[1], places_[text]);
  }
}

std::string Placing::variant_of(RunIndex run) const {
  if (field_ != "algorithm") return "";
  const std::string values = join_nonempty(
      transformed(variants_->of(selection_->table().configuration_of(run)),
                  [&](const Setting* setting) { return selection_->shown_name(setting->second); }));
  return values.empty() ? "" : " (" + values + ")";
}

std::string Placing::text_of(RunIndex run) const {
  if (field_ == "algorithm") return selection_->label(run, field_) + variant_of(run);
  if (!as_categories_) return selection_->table().text(run, field_);
  const std::string label = selection_->label(run, field_);
  return label.empty() && is_setting_ ? "unset" : label;
}

std::string Placing::name_of(RunIndex run) const {
  const std::string text = places_.empty() ? "" : text_of(run);
  return places_.contains(text) ? text : "";
}

double Placing::place_of(RunIndex run) const {
  const std::string name = name_of(run);
  return name.empty() ? selection_->value(run, field_) : places_.at(name);
}

}  // namespace congest::detail::analysis
