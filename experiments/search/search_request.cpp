#include <congest/experiments/search/search_request.hpp>

#include <fmt/format.h>

#include <algorithm>

#include <congest/experiments/runs/judging/ratio.hpp>
#include <congest/experiments/runs/output/output_guard.hpp>
#include <congest/experiments/statistics/fields.hpp>
#include <congest/support/formulas_in_n.hpp>
#include <congest/support/output_file.hpp>
#include <congest/support/words.hpp>
#include <congest/topologies/formats/write.hpp>
#include <congest/topologies/generators/family.hpp>
#include <congest/topologies/limits.hpp>

namespace congest::detail::experiments {
namespace {

constexpr std::uint64_t kUsualSearchSteps = 100'000;
constexpr double kUsualSearchSeconds = 60;
constexpr Weight kUsualHeaviestEdge = 100;

std::vector<Aspect> parse_aspects(std::string_view list) {
  std::vector<Aspect> aspects;
  // In the order of Aspect.
  for (const std::size_t position :
       parse_choices("vary", list, {"weights", "edges", "terminals", "ids", "ports"})) {
    aspects.push_back(static_cast<Aspect>(position));
  }
  return aspects;
}

const OptionList& own_search_options() {
  using enum ParameterKind;
  static const OptionList options{
      text_flag(
          "maximize", "AIM",
          "a field such as ratio or rounds, a formula of fields, or 'wrong' to look for a failure"),
      {.name = "nodes",
       .help = "start from a random graph of this size, in place of GRAPH",
       .minimum = 2,
       .maximum = kMostNodes},
      text_flag("vary", "LIST",
                "what the search may change: weights, edges, terminals, ids, ports (default: all)",
                ParameterSpec::Shape::list, parse_aspects),
      {.name = "weights",
       .kind = text,
       .help = "the range of the edges' weights (default: 1..100, or wider if GRAPH needs that)",
       .read = families::parse_weight_range,
       .shape = ParameterSpec::Shape::range,
       .placeholder = "LOW..HIGH",
       .takes_formula = true},
      {.name = "max_edges",
       .help = "the most edges that an instance may have",
       .minimum = 1,
       .takes_formula = true},
      {.name = "steps",
       .help = "the most runs (default: 100,000, unless there is a time limit)",
       .minimum = 1},
      time_limit_option(
          "end the search after this many seconds (default: 60, unless steps are given)")};
  return options;
}

std::optional<Formula> aim_from(const std::string& text) {
  if (text == "wrong") return std::nullopt;
  // Only the lower end of a ratio's range is proven.
  return Formula(analysis::floor_of(text));
}

// Whether a field that the aim reads passes the test.
template <class Test>
bool aim_reads(const std::optional<Formula>& aim, Test test) {
  return aim && std::ranges::any_of(aim->fields(), [&](const std::string& name) {
           const FieldSpec* size = analysis::size_with_symbol(name);
           const FieldSpec* field = size != nullptr ? size : find_field(name);
           return field != nullptr && test(*field);
         });
}

std::string aim_text_in(const Parameters& options) {
  if (options.has("maximize")) return std::string(trimmed(options.text("maximize")));
  throw InputError("the search has no aim",
                   "give --maximize ratio, another field such as rounds, or wrong");
}

Request request_of_runs(const Algorithm& algorithm, RunRequest asked,
                        const std::optional<Formula>& aim, const Catalog& catalog) {
  if (aim_reads(aim, [](const FieldSpec& field) { return field.group == FieldGroup::oracle; })) {
    require_ratio(algorithm, "maximize another field, such as rounds or messages");
    asked.options.emplace("oracle", "auto");
  }
  return check_request(algorithm, std::move(asked), search_options(), catalog).request;
}

Source random_start(const Algorithm& algorithm, const Parameters& options) {
  const std::int64_t n = options.integer("nodes");
  const bool directed = algorithm.problem->directed;
  std::int64_t edges = std::min(2 * n, n * (n - 1) / (directed ? 1 : 2));
  if (options.has("max_edges")) edges = std::min(edges, options.integer("max_edges"));
  edges = std::max(edges, directed ? n : n - 1);
  const std::string weights = options.has("weights")            ? options.text("weights")
                              : algorithm.problem->uses_weights ? "1..100"
                                                                : "unit";
  Source source = generator_source(directed ? "digraph" : "gnm", {});
  source.parameters.set("n", n);
  source.parameters.set("weights", weights);
  if (directed) {
    source.parameters.set("degree", static_cast<double>(edges) / static_cast<double>(n));
  } else {
    source.parameters.set("m", edges);
  }
  return source;
}

// The written file will be the input, so it keeps only what the runs use.
void forget_origin(Instance& instance, const std::set<std::string>& used) {
  for (Attributes* attributes : {&instance.node_attributes, &instance.edge_attributes}) {
    std::erase_if(*attributes, [&](const auto& attribute) {
      return attribute.second.empty() || !used.contains(attribute.first);
    });
  }
  instance.coordinates.clear();
  instance.changes = {};
  instance.fixed_cost = 0;
  instance.weight_source.clear();
}

void choose_weights(SearchSpace& space, const Instance& start, const Parameters& options,
                    bool are_used) {
  const Weight scale = start.weight_scale;
  const std::vector<Edge>& edges = start.graph.edges();
  space.lightest = edges.empty() ? scale : std::ranges::min(edges, {}, &Edge::weight).weight;
  space.heaviest = edges.empty() ? scale : std::ranges::max(edges, {}, &Edge::weight).weight;
  const auto nodes = static_cast<double>(start.graph.node_count());
  const double room = static_cast<double>(kMaxTotalWeight) / 2 /
                      (static_cast<double>(space.most_edges) + nodes) / static_cast<double>(scale);
  const auto [low, high] = options.parsed("weights", families::WeightRange{1, kUsualHeaviestEdge});
  if (!start.node_weights.empty()) {
    space.lightest_node = std::ranges::min(start.node_weights);
    space.heaviest_node = std::ranges::max(start.node_weights);
  }
  if (static_cast<double>(std::max({high, space.heaviest / scale, space.heaviest_node / scale})) >
      room) {
    throw InputError("the total weight could overflow the limit of 2^58",
                     "give lighter weights, or a lower --max-edges");
  }
  if (options.has("weights") && (space.lightest < low * scale || space.heaviest > high * scale)) {
    throw InputError(fmt::format("the graph has weights outside {}", options.text("weights")),
                     "widen --weights, or leave it out");
  }
  if (!are_used && !options.has("weights")) return;
  space.lightest = std::min(space.lightest, low * scale);
  space.heaviest = std::max(space.heaviest, high * scale);
}

void refuse_unused_options(const SearchSpace& space, const Parameters& options) {
  if (space.varies(Aspect::edges) || options.has("nodes")) return;
  const char* unused = options.has("max_edges")                                   ? "max_edges"
                       : options.has("weights") && !space.varies(Aspect::weights) ? "weights"
                                                                                  : nullptr;
  if (unused == nullptr) return;
  throw InputError(fmt::format("'{}' has no effect with vary={}", unused, options.text("vary")),
                   "leave it out");
}

// Checks the output before the search, so that its result cannot be lost at the end.
void check_output(const Instance& start, const std::string& output, const Source& graph) {
  refuse_replacing(output, graph.file);
  const std::string format = format_by_ending(output);
  Notes losses;
  write_instance(start, format, losses);
  if (format != "json" && (!is_one_of(format, {"graphml", "stp"}) || !losses.empty())) {
    throw InputError({output}, "this format cannot store everything that the run depends on",
                     "use a file name that ends in .json");
  }
  const OutputFile draft(output);
}

}  // namespace

OptionList search_options() {
  return joined({own_search_options(), {oracle_option()}, input_options()});
}

SearchRequest::SearchRequest(const Algorithm& algorithm, RunRequest asked, const Catalog& catalog)
    : options(take_options(asked.options, own_search_options())),
      aim_text(aim_text_in(options)),
      aim(aim_from(aim_text)),
      request(request_of_runs(algorithm, std::move(asked), aim, catalog)),
      steps(options.has("steps")        ? options.integer("steps")
            : options.has("time_limit") ? UINT64_MAX
                                        : kUsualSearchSteps),
      seconds(options.has("time_limit") || options.has("steps") ? time_limit_in(options)
                                                                : kUsualSearchSeconds) {
  if (aim) analysis::check_fields({aim_text}, names_of(request.run.algorithm->parameters));
}

bool SearchRequest::needs_diameters() const {
  return aim_reads(aim, [](const FieldSpec& field) { return !field.traits.estimate.empty(); });
}

void SearchRequest::load(std::optional<Source> graph, const std::string& output, Notes& notes) {
  if (graph.has_value() == options.has("nodes")) {
    throw InputError("a search starts from either a graph or a number of nodes",
                     "give one of GRAPH and --nodes");
  }
  const Algorithm& algorithm = *request.run.algorithm;
  if (!graph) {
    options = resolve_formulas(options, own_search_options(), options.integer("nodes"));
    graph = random_start(algorithm, options);
  }
  const Input& input = request.input;
  const std::set<std::string> used = attributes_of(request.run);
  start = load_instance(*graph, input.options, input.seed, notes, used);
  for (const auto& fault : {start.weight_fault, start.node_weight_fault, start.demand_fault}) {
    if (fault) throw InputError(*fault);
  }
  forget_origin(start, used);
  const std::uint64_t n = start.graph.node_count();
  options = resolve_formulas(options, own_search_options(), n);

  space = {
      .varied = options.parsed("vary", std::vector{Aspect::weights, Aspect::edges,
                                                   Aspect::terminals, Aspect::ids, Aspect::ports}),
      .most_edges = std::min<std::uint64_t>(n * n, kMostEdges),
      .most_components = components(start.graph).count,
      .names_are_ids = request.run.parameters.is(model_parameter_name(algorithm, "ids"), "names"),
      .redrawn = input_rules_in(input.options),
      .seed = input.seed};
  refuse_unused_options(space, options);
  std::erase_if(space.redrawn, [&](const InputRule& rule) {
    return rule.is_fixed() || rule.role != InputRule::Role::none || !used.contains(rule.name);
  });
  if (options.has("max_edges")) {
    space.most_edges = std::min<std::uint64_t>(space.most_edges, options.integer("max_edges"));
  }
  if (start.graph.edge_count() > space.most_edges) {
    throw InputError(
        fmt::format("the first graph has {}", counted(start.graph.edge_count(), "edge")),
        "raise --max-edges to at least that number");
  }
  const bool asks_for_weights = options.has("vary") && space.varies(Aspect::weights);
  choose_weights(space, start, options, algorithm.problem->uses_weights || asks_for_weights);
  if (space.lightest == space.heaviest && space.lightest_node == space.heaviest_node) {
    std::erase(space.varied, Aspect::weights);
    if (space.varied.empty()) throw InputError("the weights cannot vary", "widen --weights");
  }
  // Otherwise the root would always be the node with the least ID.
  if (start.terminals.empty() && start.pairs.empty()) start.root = start.root_or_default();
  if (space.names_are_ids && start.names.empty()) {
    for (NodeIndex v = 0; v < n; ++v) start.names.emplace_back(std::int64_t{v} + 1);
  }
  if (!output.empty()) check_output(start, output, *graph);
}

}  // namespace congest::detail::experiments
