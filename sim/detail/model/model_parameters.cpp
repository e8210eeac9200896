// The parameters that every protocol takes. Each parameter's flag, spec key, Python keyword and
// checks all come from its entry in the table below.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include <congest/sim/model_choice.hpp>
#include <congest/support/error.hpp>
#include <congest/support/options.hpp>
#include <congest/support/transformed.hpp>
#include <congest/support/words.hpp>
#include <congest/topologies/loading/demands.hpp>

namespace congest {
namespace detail {
namespace {

constexpr double kWidestWord = 4096;

// Reads "5" or "2..9".
RoundRange parse_rounds(std::string_view text) {
  const RangeText ends = split_range(text);
  const auto first = parse_count(ends.low);
  const auto last = parse_count(ends.high);
  if (!first || !last || *first < 1 || *last < *first || static_cast<Round>(*last) > kLastRound) {
    throw InputError(shown(text) + " is not a number of rounds or a range of rounds",
                     "give a whole number from 1 to 10^12, or an increasing range such as 1..9");
  }
  return {static_cast<Round>(*first), static_cast<Round>(*last)};
}

// Returns nothing if the text is the name of an attribute.
std::optional<RoundRange> parse_delay(std::string_view text) {
  const bool names_attribute =
      !text.empty() && !is_digit(text[0]) && text[0] != '-' && text[0] != '.';
  return names_attribute ? std::nullopt : std::optional(parse_rounds(text));
}

// Reads "16" or "3logn". Returns nothing for "auto".
std::optional<WordWidth> parse_word_width(std::string_view text) {
  if (text == "auto") return std::nullopt;
  std::string number = lower_case(text);
  std::erase_if(number, [](char letter) { return is_blank(letter) || letter == '*'; });
  const bool times_log_n = number.ends_with("logn");
  if (times_log_n) number.resize(number.size() - 4);
  const auto factor = times_log_n && number.empty() ? 1 : parse_number(number);
  if (!factor || *factor <= 0 || *factor > kWidestWord ||
      (!times_log_n && *factor != std::floor(*factor))) {
    throw InputError(shown(text) + " is not a valid value for word_bits",
                     "give auto, a number of bits up to 4096, or a multiple such as 3logn");
  }
  return WordWidth{*factor, times_log_n};
}

Amount parse_fault_count(std::string_view text) {
  return text == "0" || text == "0%" ? Amount{} : Amount::parse(text, "nodes or links");
}

// Reads "A,B@2..5; C".
std::vector<ListedFault> parse_listed_faults(std::string_view text) {
  std::vector<ListedFault> faults;
  for (const std::string& item : split_list(text, ';')) {
    const std::size_t at = item.rfind('@');
    const bool has_rounds = at != item.npos && is_digit(item[at + 1]) && !item.ends_with('"');
    faults.push_back(has_rounds ? ListedFault{item.substr(0, at), parse_rounds(item.substr(at + 1))}
                                : ListedFault{item});
  }
  return faults;
}

CutRule parse_cut_rule(std::string_view text) {
  const std::size_t equals = text.find('=');
  CutRule rule{std::string(trimmed(text.substr(0, equals)))};
  if (equals != text.npos) rule.value = trimmed(text.substr(equals + 1));
  return rule;
}

// A new parameter must be unset by default, which keeps it out of the IDs of earlier runs.
// NOLINTNEXTLINE(readability-function-size): it is one table.
std::vector<ModelParameter> make_table() {
  using enum ParameterKind;
  using enum ParameterRole;
  using Form = ParameterSpec::Shape;
  return {
      {{.name = "bandwidth",
        .fallback = "6",
        .help = "words per message; 'unlimited' gives the LOCAL model",
        .maximum = 1e9,
        .choices = {"unlimited"}}},
      {{.name = "word_bits",
        .kind = text,
        .help = "bits in a word: a number, a multiple such as 3logn, or auto (the default)",
        .read = parse_word_width}},
      {{.name = "ids",
        .kind = text,
        .fallback = "file",
        .help = "node IDs: 1..n (file, shuffled), random up to n^3 (sparse), node names, or none",
        .choices = {"file", "shuffled", "sparse", "names", "none"}}},
      {{.name = "ports",
        .kind = text,
        .help = "the order of a node's ports; oriented is for rings and tori (default: file)",
        .choices = {"file", "shuffled", "oriented"}}},
      {{.name = "knows_n",
        .kind = text,
        .help = "whether nodes know n, a random bound up to n^2, or neither (default: exact)",
        .choices = {"exact", "bound", "none"}}},
      {{.name = "round_limit",
        .fallback = "1e12",
        .help = "stop a run that goes past this round",
        .minimum = 1}},
      {{.name = "run_for",
        .help = "end the run after this round, and verify the outputs that the nodes have then",
        .minimum = 1,
        .maximum = kLastRound,
        .excludes = {"patience"}},
       measurement},
      {{.name = "loads", .kind = flag, .help = "record the busiest edge and node"}, load},
      {{.name = "edge_loads", .kind = flag, .help = "record the traffic of every edge"}, load},
      {{.name = "cut",
        .kind = text,
        .help = "record the traffic between the nodes A,B,C and the rest",
        .shape = Form::nodes,
        .excludes = {"cut_by"}},
       load},
      {{.name = "cut_by",
        .kind = text,
        .help = "like cut, for the nodes with ATTRIBUTE=VALUE, or with a nonzero ATTRIBUTE",
        .read = parse_cut_rule},
       load},
      {{.name = "timeline", .kind = flag, .help = "record the number of messages in each round"},
       measurement},
      {{.name = "model",
        .kind = text,
        .help = "the communication model; by default the one that the protocol declares",
        .choices = {"congest", "broadcast", "clique", "local"}}},
      {{.name = "delay",
        .kind = text,
        .help =
            "rounds that a message takes: 3, a range such as 1..9, weight, or an edge attribute",
        .read = parse_delay,
        .shape = Form::range}},
      {{.name = "synchronizer",
        .kind = text,
        .help = "the synchronizer; auto picks alpha if a synchronous protocol runs with delays",
        .choices = {"auto", "alpha", "beta", "none"}}},
      {{.name = "loss", .kind = real, .help = "probability that a message is lost", .maximum = 1},
       fault},
      {{.name = "crashes",
        .kind = text,
        .help = "random nodes that crash, as COUNT or PERCENT%",
        .read = parse_fault_count,
        .takes_formula = true},
       fault},
      {{.name = "crash_nodes",
        .kind = text,
        .help = "the nodes that crash, by name and optional round, as in 3,4@10; 7@2..5",
        .read = parse_listed_faults,
        .shape = Form::nodes},
       listed_fault},
      {{.name = "crash_rounds",
        .kind = text,
        .help = "the range from which each crash's round is drawn (default: 1)",
        .read = parse_rounds,
        .shape = Form::range},
       setting,
       {"crashes", "crash_nodes"}},
      {{.name = "restart_after",
        .help = "a crashed node starts its protocol again after this many rounds",
        .maximum = kLastRound},
       setting,
       {"crashes", "crash_nodes"}},
      {{.name = "outages",
        .kind = text,
        .help = "random links that lose all messages for a while, as COUNT or PERCENT%",
        .read = parse_fault_count,
        .takes_formula = true},
       fault},
      {{.name = "outage_links",
        .kind = text,
        .help = "the links that go down, by their ends and optional rounds, as in 3,4@2..9; 7,8",
        .read = parse_listed_faults},
       listed_fault},
      {{.name = "outage_rounds",
        .kind = text,
        .help = "the rounds in which the links of an outage are down (default: all)",
        .read = parse_rounds,
        .shape = Form::range},
       setting,
       {"outages", "outage_links"}},
      {{.name = "outage_length",
        .help = "each random outage lasts this many rounds, somewhere within outage_rounds",
        .minimum = 1},
       setting,
       {"outages"},
       {"outage_rounds"}},
      {{.name = "patience",
        .kind = real,
        .help = "a run counts as incorrect if faults make it this many times slower",
        .minimum = 1,
        .choices = {"unlimited"}},
       fault_setting},
  };
}

void require_one_of(const Parameters& values, const std::string& name,
                    const std::vector<std::string_view>& others) {
  const auto is_set = [&](std::string_view other) { return values.has(other); };
  if (others.empty() || std::ranges::any_of(others, is_set)) return;
  throw InputError(fmt::format("{} has no effect by itself", name),
                   fmt::format("also set {}", fmt::join(others, " or ")));
}

// The option `rounds` applies to the faults that are `drawn`, and to those `listed` without a
// round.
void require_use_of_rounds(const Parameters& values, const char* rounds, const char* drawn,
                           const char* listed) {
  if (!values.has(rounds) || values.has(drawn)) return;
  const auto has_rounds = [](const ListedFault& fault) { return fault.rounds.has_value(); };
  if (!std::ranges::all_of(values.parsed<std::vector<ListedFault>>(listed), has_rounds)) return;
  throw InputError(
      fmt::format("{} has no effect, since each entry of {} has its own rounds", rounds, listed),
      fmt::format("remove {}", rounds));
}

}  // namespace

const std::vector<ModelParameter>& model_parameter_table() {
  static const std::vector<ModelParameter> table = make_table();
  return table;
}

void check_combination(const Parameters& values) {
  std::vector<std::string_view> faults;
  for (const ModelParameter& parameter : model_parameter_table()) {
    if (parameter.is_fault()) faults.emplace_back(parameter.spec.name);
  }
  std::vector<std::string> given;
  for (const auto& [spec, role, needs, also_needs] : model_parameter_table()) {
    if (!values.has(spec.name)) continue;
    if (role == ParameterRole::fault_setting) require_one_of(values, spec.name, faults);
    require_one_of(values, spec.name, needs);
    require_one_of(values, spec.name, also_needs);
    given.push_back(spec.name);
  }
  require_use_of_rounds(values, "crash_rounds", "crashes", "crash_nodes");
  require_use_of_rounds(values, "outage_rounds", "outages", "outage_links");
  refuse_excluded(given, model_parameters());
}

}  // namespace detail

const std::vector<ParameterSpec>& model_parameters() {
  static const auto specs =
      detail::transformed(detail::model_parameter_table(), &detail::ModelParameter::spec);
  return specs;
}

}  // namespace congest
