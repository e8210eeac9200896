#include <congest/topologies/generators/generate.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include <congest/support/error.hpp>
#include <congest/support/formulas_in_n.hpp>
#include <congest/support/options.hpp>
#include <congest/support/suggest.hpp>
#include <congest/support/system/memory.hpp>
#include <congest/support/words.hpp>
#include <congest/topologies/generators/family.hpp>
#include <congest/topologies/limits.hpp>
#include <congest/topologies/loading/random_inputs.hpp>
#include <congest/topologies/loading/reshape.hpp>
#include <congest/topologies/portable_math.hpp>

namespace congest::detail {
namespace families {
namespace {

WeightRange parse_edge_weights(std::string_view text) {
  return same_word(text, "euclidean") ? WeightRange{} : parse_weight_range(text);
}

bool is_euclidean(const Parameters& parameters) {
  return parameters.has("weights") && same_word(parameters.text("weights"), "euclidean");
}

const std::vector<Family>& all_families() {
  static const std::vector<Family> all = [] {
    std::vector<Family> list;
    for (const auto file : kFamilyFiles) std::ranges::move(file(), std::back_inserter(list));
    return list;
  }();
  return all;
}

Generator describe_family(const Family& family) {
  Generator generator{family.name, family.summary, {count_parameter("n", "", "nodes", 1)}};
  std::ranges::move(taking_formulas(family.parameters), std::back_inserter(generator.parameters));
  if (family.is_worst_case) return generator;
  std::string help = family.has_coordinates ? "unit, a random range such as 1..100, or euclidean"
                                            : "unit, or a random range such as 1..100";
  if (family.default_weights.empty()) help += " (default: 1..n)";
  generator.parameters.push_back({.name = "weights",
                                  .kind = ParameterKind::text,
                                  .fallback = family.default_weights,
                                  .help = help,
                                  .read = parse_edge_weights,
                                  .shape = ParameterSpec::Shape::range,
                                  .takes_formula = true});
  return generator;
}

// Null for a file and for a user's generator.
const Family* family_of(const Source& source) {
  if (source.generator.empty() || source.own) return nullptr;
  return &all_families()[&find_generator(source.generator) - generators().data()];
}

Parameters resolved_parameters(const Generator& generator, Parameters parameters) {
  const auto n = static_cast<std::uint64_t>(parameters.integer("n"));
  return resolve_formulas(std::move(parameters), generator.parameters, n);
}

// A request that has been checked against every limit.
struct Plan {
  const Family& family;
  Parameters parameters;
  Size size;
};

Plan make_plan(const Source& source) {
  const Generator& generator = find_generator(source.generator);
  const Family& family = *family_of(source);
  // A caller may have set values without checking them.
  Parameters parameters(generator.parameters);
  // A run's command lists the defaults too, so only other values can contradict each other.
  std::vector<std::string> changed;
  for (const auto& [name, value] : source.parameters.values()) {
    if (parameters.has(name) && parameters.values().at(name) == value) continue;
    parameters.set(name, value);
    if (!std::holds_alternative<ParsedText>(value))
      parameters.parse(generator.parameters, name, to_text(value));
    changed.push_back(name);
  }
  refuse_excluded(changed, generator.parameters);
  if (!parameters.has("n")) {
    throw InputError("the number of nodes is missing",
                     fmt::format("give n, as in {}:n=1000", family.name));
  }
  parameters = resolved_parameters(generator, std::move(parameters));
  if (is_euclidean(parameters) && !family.has_coordinates) {
    throw InputError("this family has no coordinates for Euclidean weights",
                     "give a range such as 1..100, or use grid, geometric, waxman or planar");
  }
  const Size size = family.size(parameters);
  if (size.all_edges() > kMostEdges) {
    throw InputError(
        fmt::format("{:.0f} edges are above the limit of {}", size.all_edges(), kMostEdges),
        "ask for fewer nodes or a lower degree");
  }
  if (size.fixed_weight + size.edges * static_cast<double>(asked_weights(parameters).high) >
      static_cast<double>(kMaxTotalWeight)) {
    throw InputError("the total weight could overflow the limit of 2^58",
                     "ask for lighter weights, such as weights=1..100");
  }
  // An edge takes 16 bytes, and 8 in the row of each end.
  const double per_node = 8 + size.scratch_per_node + (family.has_coordinates ? 16 : 0);
  require_memory(static_cast<std::uint64_t>(34 * size.all_edges() + per_node * size.nodes),
                 "generating " + describe(source));
  return {family, std::move(parameters), size};
}

Plan plan_for(const Source& source) {
  return placed_at({describe(source)}, [&] { return make_plan(source); });
}

void weigh_edges(Draft& draft, std::uint64_t seed) {
  Random random(derive_seed(seed, "weights"));
  const bool euclidean = is_euclidean(draft.parameters);
  const std::vector<Point>& points = draft.instance.coordinates;
  Weight total = 0;
  for (Edge& edge : draft.edges) {
    if (euclidean) {
      const double length = portable::distance(points[edge.from], points[edge.to]);
      edge.weight = std::max<Weight>(1, std::llround(length));
    } else if (edge.weight == Draft::kToBeWeighed) {
      edge.weight = random.between(draft.weights.low, draft.weights.high);
    }
    // The plan knew only the expected number of edges.
    total += edge.weight;
    if (total > kMaxTotalWeight) {
      throw InputError("the total weight overflows the limit of 2^58", "ask for lighter weights");
    }
  }
}

// A few added edges hardly change the random model. For more, the user must choose what is meant.
void report_added_edges(const Draft& draft, const Source& source, Notes& notes) {
  constexpr std::uint64_t kMostPercentAdded = 5;
  const std::uint64_t added = draft.instance.changes.edges_added;
  if (added == 0) return;
  if (!draft.parameters.has("connect") && 100 * added > kMostPercentAdded * draft.edges.size()) {
    throw InputError(
        {describe(source)},
        fmt::format("connecting this graph would add {} to its {}, which is over {}% of the total",
                    counted(added, "edge"), draft.edges.size() - added, kMostPercentAdded),
        "raise the degree, or give connect=none for the pure model, connect=largest for its "
        "largest component, or connect=join to add them");
  }
  notes.push_back("added " + counted(added, "edge") + " to connect the graph");
}

void add_side(Draft& draft, bool is_wanted) {
  Attribute& side = draft.instance.node_attributes["side"];
  for (NodeIndex v = 0; is_wanted && v < draft.n; ++v) side.emplace_back(draft.side(v) ? 1.0 : 0.0);
}

// What textbooks, networkx and igraph call the families.
constexpr auto kOtherNames = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"gnp",
     "erdos-renyi erdős-rényi erdös-rényi erdos-renyi-gnp er gilbert binomial gnp-random "
     "fast-gnp-random"},
    {"gnm", "gnm-random dense-gnm-random erdos-renyi-gnm"},
    {"regular", "random-regular k-regular d-regular"},
    {"barabasi-albert", "barabási-albert barabasi ba preferential-attachment scale-free"},
    {"watts-strogatz", "ws small-world connected-watts-strogatz"},
    {"geometric", "random-geometric rgg unit-disk"},
    {"tree", "random-tree random-labeled-tree"},
    {"cycle", "ring"},
    {"path", "line chain"},
    {"complete", "clique full"},
    {"grid", "grid-2d lattice mesh"},
    {"fat-tree", "fattree"},
    {"planar", "random-planar"},
});

std::string own_name(std::string_view given) {
  std::string name = lower_case(given);
  std::ranges::replace(name, '_', '-');
  if (name.ends_with("-graph")) name.resize(name.size() - 6);
  for (auto [own, others] : kOtherNames) {
    while (!others.empty()) {
      if (take_word(others) == name) return std::string(own);
    }
  }
  return name;
}

}  // namespace

ParameterSpec connect_parameter() {
  return {.name = "connect",
          .kind = ParameterKind::text,
          .help =
              "what to do with several components: join them, keep the largest, or none to leave "
              "them (default: none if p, radius or beta is given, else join)",
          .choices = {"join", "largest", "none"}};
}

bool joins_components(const Parameters& parameters) {
  return !parameters.has("connect") || parameters.is("connect", "join");
}

WeightRange parse_weight_range(std::string_view text) {
  if (same_word(text, "unit")) return {};
  constexpr Weight kHeaviest = 100'000'000'000'000'000;
  const RangeText ends = split_range(text);
  const auto low = parse_count(ends.low);
  const auto high = parse_count(ends.high);
  if (low && high && 0 <= *low && *low <= *high && *high <= kHeaviest) return {*low, *high};
  throw InputError(shown(text) + " is not a range of weights",
                   "give unit, euclidean, or LOW..HIGH in whole numbers from 0, such as 1..100");
}

WeightRange asked_weights(const Parameters& parameters) {
  return parameters.parsed("weights", WeightRange{1, parameters.integer("n")});
}

double asked_degree(const Parameters& parameters) {
  const ParameterValue& value = parameters.values().find("degree")->second;
  const auto* whole = std::get_if<std::int64_t>(&value);
  const double degree = whole != nullptr ? static_cast<double>(*whole) : std::get<double>(value);
  if (degree > asked_nodes(parameters) - 1) {
    throw InputError(
        fmt::format("degree {} needs more nodes than {}", degree, parameters.integer("n")),
        "give a degree of at most n - 1");
  }
  return degree;
}

double chance_for_degree(const Parameters& parameters) {
  return asked_degree(parameters) / std::max(1.0, asked_nodes(parameters) - 1);
}

ParameterSpec real_parameter(const char* name, const char* fallback, const char* help,
                             double minimum, double maximum) {
  return {name, ParameterKind::real, fallback, help, minimum, maximum};
}

ParameterSpec parameter_for_degree(const char* name, const char* help, double maximum) {
  ParameterSpec spec = real_parameter(name, "", help, 0, maximum);
  spec.excludes = {"degree"};
  return spec;
}

ParameterSpec mean_degree_parameter(const char* fallback) {
  return real_parameter("degree", fallback, "mean degree", 0, kMostNodes);
}

ParameterSpec count_parameter(const char* name, const char* fallback, const char* help,
                              double minimum) {
  return {
      .name = name, .fallback = fallback, .help = help, .minimum = minimum, .maximum = kMostNodes};
}

void require_nodes(const Parameters& parameters, std::int64_t least) {
  if (parameters.integer("n") >= least) return;
  throw InputError(fmt::format("these parameters need at least {} nodes", least), "raise n");
}

}  // namespace families

const std::vector<Generator>& generators() {
  static const std::vector<Generator> all = [] {
    std::vector<Generator> list;
    for (const auto& family : families::all_families()) {
      list.push_back(families::describe_family(family));
    }
    return list;
  }();
  return all;
}

const Generator& find_generator(std::string_view name) {
  auto found = std::ranges::find(generators(), name, &Generator::name);
  if (found == generators().end())
    found = std::ranges::find(generators(), families::own_name(name), &Generator::name);
  if (found != generators().end()) return *found;
  throw InputError("unknown generator " + shown(name), suggest_among(name, generators()));
}

Parameters default_parameters(const Source& source, const std::vector<std::string>& given) {
  Parameters parameters(generator_of(source).parameters);
  const auto replaces_degree = [&](const std::string& name) {
    const ParameterSpec* spec = find_spec(generator_of(source).parameters, name);
    return spec != nullptr && spec->kind == ParameterKind::real && !spec->excludes.empty();
  };
  if (!source.own && std::ranges::any_of(given, replaces_degree) &&
      std::ranges::count(given, "degree") == 0)
    parameters.set("connect", std::string("none"));
  return parameters;
}

std::uint64_t generator_revision(const Source& source) {
  const families::Family* family = families::family_of(source);
  if (family == nullptr || family->revision == nullptr || !source.parameters.has("n")) return 1;
  try {
    return family->revision(families::resolved_parameters(generator_of(source), source.parameters));
  } catch (const InputError&) {
    return 1;  // The run is refused, and its record needs an ID too.
  }
}

bool generates_terminals(const Source& source) {
  const families::Family* family = families::family_of(source);
  return family != nullptr && family->is_worst_case;
}

std::optional<Diameters> proven_diameters(const Source& source, const Parameters& options) {
  const families::Family* family = families::family_of(source);
  if (family == nullptr || family->diameters == nullptr ||
      source.parameters.integer("n") <= kMostNodesForExactDiameters || options.has("weight") ||
      options.has("arc_factors") || draws_edge_weights(input_rules_in(options))) {
    return std::nullopt;
  }
  return family->diameters(families::plan_for(source).parameters);
}

GraphSize expected_size(const Source& source) {
  if (source.generator.empty() || source.own) return {};
  const families::Size size = families::plan_for(source).size;
  return {static_cast<std::uint64_t>(size.nodes), static_cast<std::uint64_t>(size.all_edges())};
}

Instance generate(const Source& source, std::uint64_t seed, Notes& notes,
                  const std::set<std::string>& attributes) {
  const families::Plan plan = families::plan_for(source);
  families::Draft draft{plan.parameters, static_cast<NodeIndex>(plan.size.nodes),
                        families::asked_weights(plan.parameters),
                        Random(derive_seed(seed, "graph"))};
  if (draft.n != plan.parameters.integer("n")) {
    notes.push_back(fmt::format("the largest {} within n={} has {}", plan.family.name,
                                plan.parameters.integer("n"), counted(draft.n, "node")));
  }
  const double edges = plan.size.all_edges();
  draft.edges.reserve(static_cast<std::size_t>(edges + 4 * std::sqrt(edges)));
  plan.family.build(draft);
  families::report_added_edges(draft, source, notes);
  families::weigh_edges(draft, seed);
  draft.instance.graph = Graph(draft.n, std::move(draft.edges), draft.direction);
  if (draft.side) families::add_side(draft, attributes.contains("side"));
  if (plan.parameters.is("connect", "largest")) keep_largest_component(draft.instance, notes);
  return std::move(draft.instance);
}

}  // namespace congest::detail
