#include <congest/support/parameters.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include <congest/support/error.hpp>
#include <congest/support/formulas_in_n.hpp>
#include <congest/support/suggest.hpp>
#include <congest/support/words.hpp>

namespace congest {
namespace {

[[noreturn]] void refuse_number(const ParameterSpec& spec, std::string_view text) {
  std::string remedy =
      spec.kind == ParameterKind::integer ? "give a whole number" : "give a number";
  if (!std::isinf(spec.maximum)) {
    remedy += fmt::format(" from {} to {}", spec.minimum, spec.maximum);
  } else if (spec.kind == ParameterKind::integer && detail::parse_number(text) > 0x1p53) {
    remedy += fmt::format(" from {} to {}, in plain digits", spec.minimum, INT64_MAX);
  } else if (!std::isinf(spec.minimum)) {
    remedy += fmt::format(" of at least {}", spec.minimum);
  }
  for (const std::string& word : spec.choices) remedy += fmt::format(", or '{}'", word);
  throw InputError(fmt::format("{} cannot be '{}'", spec.name, text), remedy);
}

template <class Number>
Number within_range(const ParameterSpec& spec, std::string_view text,
                    std::optional<Number> number) {
  const double value = number ? static_cast<double>(*number) : NAN;
  if (!std::isfinite(value) || value < spec.minimum || value > spec.maximum) {
    refuse_number(spec, text);
  }
  return *number;
}

template <class Kind>
const Kind& value_of_kind(const Parameters::Values& values, std::string_view name) {
  const auto found = values.find(name);
  if (found == values.end() || !std::holds_alternative<Kind>(found->second)) {
    throw std::logic_error(fmt::format("parameter '{}' is not set, or has another type", name));
  }
  return std::get<Kind>(found->second);
}

// Null unless the parameter is set to text.
const std::string* text_held(const Parameters::Values& values, std::string_view name) {
  const auto found = values.find(name);
  if (found == values.end()) return nullptr;
  const auto* parsed = std::get_if<ParsedText>(&found->second);
  return parsed != nullptr ? &parsed->text : std::get_if<std::string>(&found->second);
}

}  // namespace

ParameterValue ParameterSpec::parse(std::string_view text) const {
  std::string word = detail::lower_case(text);
  if (std::ranges::find(choices, word) != choices.end()) return word;
  if (takes_formula && detail::is_formula_in_n(*this, text)) return std::string(text);
  switch (kind) {
    case ParameterKind::flag:
      if (detail::is_one_of(word, {"true", "yes", "on", "1"})) return true;
      if (detail::is_one_of(word, {"false", "no", "off", "0"})) return false;
      throw InputError(fmt::format("{} cannot be '{}'", name, text), "give true or false");
    case ParameterKind::integer:
      return within_range(*this, text, detail::parse_count(text));
    case ParameterKind::real:
      return within_range(*this, text, detail::parse_number(text));
    case ParameterKind::text:
      break;
  }
  if (!choices.empty()) {
    throw InputError(fmt::format("{} cannot be '{}'", name, text), detail::suggest(text, choices));
  }
  if (read) return ParsedText{std::string(text), read(text)};
  return std::string(text);
}

ParameterValue ParameterSpec::accept(const ParameterValue& value) const {
  return parse(to_text(value));
}

Parameters::Parameters(const std::vector<ParameterSpec>& specs) {
  for (const ParameterSpec& spec : specs) {
    if (!spec.fallback.empty()) set(spec.name, spec.parse(spec.fallback));
  }
}

void Parameters::set(const std::string& name, ParameterValue value) {
  values_[name] = std::move(value);
}

void Parameters::parse(const std::vector<ParameterSpec>& specs, std::string_view name,
                       std::string_view text) {
  const auto spec = std::ranges::find(specs, name, &ParameterSpec::name);
  if (spec == specs.end()) {
    throw InputError(fmt::format("unknown parameter '{}'", name),
                     detail::suggest_among(name, specs));
  }
  set(spec->name, spec->parse(text));
}

bool Parameters::is(std::string_view name, std::string_view word) const {
  const std::string* held = text_held(values_, name);
  return held != nullptr && *held == word;
}

bool Parameters::is_on(std::string_view name) const {
  const auto found = values_.find(name);
  return found != values_.end() && found->second == ParameterValue(true);
}

bool Parameters::flag(std::string_view name) const { return value_of_kind<bool>(values_, name); }

std::int64_t Parameters::integer(std::string_view name) const {
  return value_of_kind<std::int64_t>(values_, name);
}

double Parameters::real(std::string_view name) const {
  return value_of_kind<double>(values_, name);
}

const std::string& Parameters::text(std::string_view name) const {
  const std::string* held = text_held(values_, name);
  return held != nullptr ? *held : value_of_kind<std::string>(values_, name);
}

const ParsedText& Parameters::parsed_text(std::string_view name) const {
  return value_of_kind<ParsedText>(values_, name);
}

std::string to_text(const ParameterValue& value) {
  return std::visit([](const auto& held) { return fmt::format("{}", held); }, value);
}

}  // namespace congest
