#include <congest/experiments/plots/request.hpp>

#include <fmt/format.h>

#include <congest/experiments/plots/kinds/kind.hpp>
#include <congest/experiments/statistics/fields.hpp>
#include <congest/support/error.hpp>
#include <congest/support/words.hpp>

namespace congest::detail::analysis {
namespace {

void check_logarithmic(const Limits& limits, std::string_view option) {
  if (!(limits.low <= 0) && !(limits.high <= 0)) return;
  throw InputError(fmt::format("{} includes 0 or less, which a log scale cannot show", option),
                   "give positive ends, or leave one out");
}

const FigureKind* kind_for(const Query& query) {
  std::string style = option_text(query.options, "style", "auto");
  const bool averages = query.statistic || query.spread;
  if (style == "auto" && query.options.is("x", "degree_violation") && !averages) style = "scatter";
  return *std::ranges::find(kFigureKinds, style, &FigureKind::name);
}

bool takes(const FigureKind& kind, std::string_view option) {
  return is_among(option, kind.needs) || is_among(option, kind.takes);
}

// An option that some kind lists is refused by the kinds that do not list it.
void check_options(const FigureKind& kind, const Query& query) {
  for (const std::string_view option : kind.needs) {
    if (!option_text(query.options, option).empty()) continue;
    throw InputError(fmt::format("the plot has no {}", option),
                     fmt::format("give it a field, as in {}", kind.example));
  }
  for (const FigureKind* other : kFigureKinds) {
    for (const auto& options : {other->needs, other->takes}) {
      for (const std::string_view option : options) {
        if (takes(kind, option) || (option == "spread" && query.spread == Spread::none)) continue;
        query.refuse({std::string(option)}, fmt::format("on the style {}", kind.name),
                     "give another style");
      }
    }
  }
}

}  // namespace

Request::Request(const PlotSpec& plot)
    : Query(plot.options),
      kind(kind_for(*this)),
      x(option_text(options, "x")),
      y(option_text(options, "y")),
      z(option_text(options, "z")),
      measured(!z.empty()   ? z
               : !y.empty() ? y
               : !x.empty() ? x
                            : "messages"),
      along(split_list(option_text(options, "along"))),
      log_x(options.is("scale", "log") || options.is("scale", "log-x")),
      log_y(options.is("scale", "log") || options.is("scale", "log-y")),
      fit(options.is_on("fit")),
      appearance(options) {
  check_options(*kind, *this);
  if (!y.empty() && (x == "ratio" || (y == "ratio" && !z.empty()))) {
    throw InputError(fmt::format("ratio is a range, which only {} can show", z.empty() ? "y" : "z"),
                     "give ratio_low or ratio_high");
  }
  for (const std::string& setting : over) {
    if (setting != x && setting != y) continue;
    throw InputError(
        fmt::format("{} is an axis of the figure, so it cannot also be averaged over", setting),
        "remove it from 'over'");
  }
  check_comparable(measured);
  if (options.has("bound") ? options.flag("bound")
                           : takes(*kind, "bound") && is_ratio(y) && baseline.empty()) {
    bound = baseline.empty() ? traits_of(y).bound : "";
    if (bound.empty()) {
      throw InputError(
          fmt::format("there is no bound for {}", baseline.empty() ? y : "a comparison"),
          "remove 'bound', or plot rounds, messages or ratio without a baseline");
    }
  }
  if (log_x) check_logarithmic(appearance.x_range, "x_range");
  if (log_y) check_logarithmic(appearance.y_range, "y_range");
  if (log_y && subtracts) {
    throw InputError("a log scale cannot show differences of both signs",
                     "give log-x for 'scale', or ratio for 'compare'");
  }
  name = option_text(
      options, "name",
      y.empty() ? fmt::format("{}-{}", x, kind->name) : fmt::format("{}-vs-{}", measured, x));
  named_fields.insert(named_fields.begin(), {x, y, z});
  append_all(named_fields, along);
  if (kind->list == "phases" && by == "phase") derived_fields = {by};
  const std::string own_bound(traits_of(y).bound);
  further_fields = {measured, own_bound, std::string(traits_of(own_bound).formula),
                    std::string(kind->list)};
  // A report lists the exponent of every count against a size, even if the figure does not show it.
  if (!fit && (traits_of(x).symbol.empty() || own_bound.empty())) return;
  for (const FieldSpec& field : kRecordFields) {
    if (is_among(field.traits.symbol, Texts{"", x, y}) || field.name == x || field.name == y)
      continue;
    other_sizes.push_back(&field);
    further_fields.emplace_back(field.name);
  }
}

std::string Request::caption() const {
  if (y.empty())
    return x.empty() ? std::string(kind->name) : fmt::format("{} of {}", kind->name, x);
  return fmt::format("{} against {}{}", measured, x, z.empty() ? "" : " and " + y);
}

}  // namespace congest::detail::analysis
