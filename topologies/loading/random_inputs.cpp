#include <congest/topologies/loading/random_inputs.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include <congest/support/error.hpp>
#include <congest/support/random.hpp>
#include <congest/support/system/memory.hpp>
#include <congest/support/words.hpp>
#include <congest/topologies/inputs.hpp>
#include <congest/topologies/loading/reshape.hpp>

namespace congest::detail {
namespace {

[[noreturn]] void refuse_input_text(std::string_view text) {
  throw InputError(shown(text) + " does not describe a random input",
                   "write NAME=LOW..HIGH or NAME=LENGTH of LOW..HIGH, such as x=1..100, "
                   "p=0.0..1.0 or palette=degree+1 of 1..50");
}

// Reads 7, 0.5, 1e6, or a formula such as degree+1 or n^2.
std::optional<InputTerm> parse_term(std::string text, bool of_edges) {
  std::erase_if(text, is_blank);
  if (const auto number = parse_real(text)) {
    const bool is_real = text.find('.') != std::string::npos || *number != std::floor(*number);
    const auto whole = parse_integer(text);
    if (!is_real && (std::abs(*number) > 0x1p53 || (whole && *whole != std::llround(*number)))) {
      throw InputError(shown(text) + " is beyond 2^53", "use smaller whole numbers");
    }
    return InputTerm{.constant = *number, .is_real = is_real};
  }
  InputTerm term;
  try {
    term.formula.emplace(lower_case(text));
  } catch (const InputError&) {
    return std::nullopt;
  }
  for (const std::string& scale : term.formula->fields()) {
    if (!is_one_of(scale, {"n", "degree", "max_degree"})) return std::nullopt;
    if (of_edges && scale == "degree") {
      throw InputError("an edge has no degree", "give a number, n or max_degree");
    }
    term.scales.push_back(scale == "n"        ? &InputScales::n
                          : scale == "degree" ? &InputScales::degree
                                              : &InputScales::max_degree);
  }
  return term.scales.empty() ? std::nullopt : std::optional(std::move(term));
}

// `owner` is called only to make an error message.
template <class Owner>
void check_range(const InputRule& rule, const InputScales& scales, Owner owner) {
  const double low = rule.low.at(scales);
  const double high = rule.high.at(scales);
  if (low > high) {
    throw InputError(
        fmt::format("the range {}..{} of {} is empty{}", low, high, shown(rule.name), owner()),
        "give the lower end first");
  }
  if (!std::isfinite(high - low) || (!rule.is_real() && std::max(-low, high) > 0x1p53)) {
    throw InputError(fmt::format("the range of {} is beyond 2^53", shown(rule.name)),
                     "use smaller numbers");
  }
  const double length = rule.length ? rule.length->at(scales) : 0;
  if (length >= 0 && length <= high - low + 1) return;
  throw InputError(
      fmt::format("{} cannot have {} distinct values of {}..{}{}", shown(rule.name), length, low,
                  high, owner()),
      "give a length from 0, and a range that is wide enough, such as 1..max_degree+1");
}

InputRule parse_rule(std::string_view text, bool of_edges) {
  const std::size_t equals = text.find('=');
  InputRule rule{.name = std::string(trimmed(text.substr(0, equals))), .of_edges = of_edges};
  if (equals == text.npos || rule.name.empty()) refuse_input_text(text);
  const auto term = [&](std::string_view part) {
    const auto parsed = parse_term(std::string(part), of_edges);
    if (!parsed) refuse_input_text(text);
    return *parsed;
  };
  std::string_view range = text.substr(equals + 1);
  if (const std::size_t of = lower_case(range).find("of"); of != range.npos) {
    rule.length = term(range.substr(0, of));
    range.remove_prefix(of + 2);
  }
  if (range.find("...") != range.npos) refuse_input_text(text);
  const RangeText ends = split_range(range);
  rule.low = term(ends.low);
  rule.high = term(ends.high);
  rule.low.is_real = rule.high.is_real = rule.is_real();
  if (rule.length && (rule.length->is_real || rule.is_real())) {
    throw InputError("the list " + shown(rule.name) + " must consist of whole numbers",
                     "give whole numbers, such as 3 of 1..50");
  }
  if (rule.is_fixed()) {
    check_range(rule, {}, [] { return ""; });
  }
  return rule;
}

AttributeValue draw_value(const InputRule& rule, const InputScales& scales, Random random) {
  if (rule.is_real()) {
    return rule.low.at(scales) + random.real() * (rule.high.at(scales) - rule.low.at(scales));
  }
  const auto low = static_cast<std::int64_t>(rule.low.at(scales));
  const auto high = static_cast<std::int64_t>(rule.high.at(scales));
  if (!rule.length) return static_cast<double>(random.between(low, high));
  // Floyd's sampling, from Bentley and Floyd, "A sample of brilliance".
  std::set<double> chosen;
  for (auto top = high - static_cast<std::int64_t>(rule.length->at(scales)); ++top <= high;) {
    if (!chosen.insert(static_cast<double>(random.between(low, top))).second) {
      chosen.insert(static_cast<double>(top));
    }
  }
  return std::vector<double>(chosen.begin(), chosen.end());
}

// Opposite arcs count as one link, as in the network.
std::vector<NodeIndex> count_neighbours(const Graph& graph) {
  std::vector<NodeIndex> degrees(graph.node_count(), 0);
  std::vector<NodeIndex> seen_by(graph.node_count(), kNoNode);
  for (NodeIndex v = 0; v < graph.node_count(); ++v) {
    for (const auto arcs : {graph.arcs(v), graph.arcs_into(v)}) {
      for (const Arc& arc : arcs)
        degrees[v] += std::exchange(seen_by[arc.neighbour], v) != v ? 1 : 0;
    }
  }
  return degrees;
}

Attribute draw_attribute(const Instance& instance, const InputRule& rule, std::uint64_t stream) {
  const bool of_edges = rule.of_edges;
  const Graph& graph = instance.graph;
  const std::vector<NodeIndex> degrees = count_neighbours(graph);
  InputScales scales{.max_degree = static_cast<double>(std::ranges::max(degrees)),
                     .n = static_cast<double>(graph.node_count())};
  const std::uint32_t owners = of_edges ? graph.edge_count() : graph.node_count();
  double numbers = 0;
  for (std::uint32_t owner = 0; owner < owners; ++owner) {
    if (!of_edges) scales.degree = degrees[owner];
    check_range(rule, scales, [&] { return " at " + owner_text(instance, owner, of_edges); });
    if (rule.length) numbers += rule.length->at(scales);
  }
  const double bytes = 16 * numbers + static_cast<double>(sizeof(AttributeValue) * owners);
  require_memory(static_cast<std::uint64_t>(std::min(bytes, 0x1p62)),
                 "drawing " + shown(rule.name));
  Attribute values(owners);
  for (std::uint32_t owner = 0; owner < owners; ++owner) {
    std::uint64_t key = owner;
    if (of_edges) {
      const auto [low, high] = std::minmax(graph.edge(owner).from, graph.edge(owner).to);
      key = std::uint64_t{low} << 32 | high;
    } else {
      scales.degree = degrees[owner];
    }
    values[owner] = draw_value(rule, scales, Random(derive_seed(stream, key)));
  }
  return values;
}

// The drawn values times `scale`. Throws InputError unless they are whole numbers from 0.
std::vector<Weight> whole_values(const InputRule& rule, const Attribute& drawn, Weight scale,
                                 Weight most_in_all, std::string_view use) {
  std::vector<Weight> values;
  values.reserve(drawn.size());
  for (const AttributeValue& value : drawn) {
    if (rule.is_real() || rule.length || rule.low.constant < 0 || std::get<double>(value) < 0) {
      throw InputError(fmt::format("the input {} cannot be {}", shown(rule.name), use),
                       "draw whole numbers from 0, such as 1..1000, or give it another name");
    }
    const auto whole = static_cast<Weight>(std::get<double>(value));
    if (whole > most_in_all / scale) {
      throw InputError(fmt::format("the sum of {} overflows the limit of 2^58", shown(rule.name)),
                       "draw smaller numbers");
    }
    most_in_all -= values.emplace_back(whole * scale);
  }
  return values;
}

void apply_role(Instance& instance, const InputRule& rule, const Attribute& drawn) {
  Weight room = kMaxTotalWeight;
  if (rule.role == InputRule::Role::edge_weight) {
    for (const Weight weight : instance.node_weights) room -= weight;
    set_edge_weights(instance,
                     whole_values(rule, drawn, instance.weight_scale, room, "the weight"));
  } else if (rule.role == InputRule::Role::node_weight) {
    room -= instance.graph.total_weight();
    instance.node_weights =
        whole_values(rule, drawn, instance.weight_scale, room, "the node weight");
    instance.node_weight_fault.reset();
    instance.changes.node_weights_rounded = 0;
  } else if (rule.role == InputRule::Role::child_bound) {
    instance.child_bounds.clear();
    for (const Weight bound : whole_values(rule, drawn, 1, room, "a degree bound")) {
      instance.child_bounds.push_back(
          static_cast<std::uint32_t>(std::min<Weight>(bound, kAnyChildren)));
    }
  }
}

InputRule::Role role_of(const InputRule& rule, const Parameters& options) {
  using enum InputRule::Role;
  if (rule.of_edges) {
    const std::string weight = options.has("weight") ? options.text("weight") : "weight";
    return same_word(rule.name, weight) ? edge_weight : none;
  }
  if (same_word(rule.name, "weight")) return node_weight;
  return same_word(rule.name, "max_children") ? child_bound : none;
}

const char* option_of(bool of_edges) { return of_edges ? "edge_inputs" : "node_inputs"; }

}  // namespace

double InputTerm::at(const InputScales& values) const {
  if (!formula) return constant;
  const double value = formula->evaluate_with([&](std::size_t i) { return values.*scales[i]; });
  return is_real ? value : std::round(value);
}

std::vector<InputRule> parse_input_rules(std::string_view text, bool of_edges) {
  std::string list(text);
  std::ranges::replace(list, ';', ',');
  std::vector<InputRule> rules;
  for (const std::string& part : split_list(list)) {
    rules.push_back(parse_rule(part, of_edges));
    if (std::ranges::count(rules, rules.back().name, &InputRule::name) > 1) {
      throw InputError("the input " + shown(rules.back().name) + " is given twice",
                       "keep one of the two");
    }
  }
  if (rules.empty()) refuse_input_text(text);
  return rules;
}

std::vector<InputRule> input_rules_in(const Parameters& options) {
  std::vector<InputRule> rules;
  for (const bool of_edges : {false, true}) {
    for (InputRule& rule : options.parsed<std::vector<InputRule>>(option_of(of_edges))) {
      rule.role = role_of(rule, options);
      rules.push_back(std::move(rule));
    }
  }
  return rules;
}

bool draws_edge_weights(const std::vector<InputRule>& rules) {
  return std::ranges::count(rules, InputRule::Role::edge_weight, &InputRule::role) > 0;
}

bool redraws_instance(const Parameters& options) {
  return options.has("arc_factors") ||
         std::ranges::any_of(input_rules_in(options), [](const InputRule& rule) {
           return !rule.of_edges && rule.role != InputRule::Role::none;
         });
}

void draw_inputs(Instance& instance, const std::vector<InputRule>& rules, std::uint64_t seed,
                 Notes& notes) {
  for (const InputRule& rule : rules) {
    Attributes& attributes = rule.of_edges ? instance.edge_attributes : instance.node_attributes;
    if (attributes.contains(rule.name)) {
      notes.push_back(
          fmt::format("the random input {} replaces the attribute of that name", shown(rule.name)));
    }
    const std::uint64_t stream =
        derive_seed(derive_seed(seed, option_of(rule.of_edges)), rule.name);
    attributes[rule.name] = draw_attribute(instance, rule, stream);
    apply_role(instance, rule, attributes[rule.name]);
  }
}

}  // namespace congest::detail
