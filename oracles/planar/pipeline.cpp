#include <congest/oracles/planar/pipeline.hpp>

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include <congest/oracles/planar/branches/balancing.hpp>
#include <congest/oracles/planar/thinning.hpp>

namespace congest::detail::planar {
namespace {

// The spanner's work for one edge, in units of one pair tried by the dynamic program.
constexpr std::uint64_t kWorkPerEdge = 256;
// Uncut tables grow about fourfold with each boundary node, and joining them sixteenfold.
constexpr std::uint32_t kWidthForWholeTables = 6;

// Lengths times `scale`, plus noise so small that it only breaks ties between forests. Shortest
// paths then seldom cross, and each pass sees different paths.
struct TieBroken {
  TieBroken(const Plane& original, Random& random)
      : scale(std::max<Weight>(1, kMaxTotalWeight / (original.graph.total_weight() + 4))) {
    const Weight most_noise = scale / (Weight{original.graph.node_count()} + 1);
    std::vector<Edge> edges = original.graph.edges();
    for (Edge& edge : edges) {
      if (edge.weight > 0) edge.weight = edge.weight * scale + random.between(0, most_noise);
    }
    plane = {Graph(original.graph.node_count(), std::move(edges)), original.next};
  }

  Weight scale;
  Plane plane;
};

struct LowDecomposition {
  LowDecomposition(Decomposition found, const Graph& graph, std::string made_by)
      : method(std::move(made_by)),
        balanced(found.height() > balanced_height(found.leaves())),
        tree(balanced ? balance(found) : std::move(found)),
        width(tree.width(graph)) {}

  std::string method;
  bool balanced;
  Decomposition tree;
  std::uint32_t width;
};

// The cotree guarantees a width of O(p), but most of its branches are close to that width.
// Elimination gives mostly narrow branches, so it is used unless it is more than twice as wide.
LowDecomposition choose_decomposition(const Thinned& thinned, Random& random) {
  const Graph& graph = thinned.graph;
  LowDecomposition proven(decompose_by_cotree(thinned.with_loops, graph.edge_count(), random),
                          graph, "cotree");
  LowDecomposition greedy(decompose_by_elimination(graph, random), graph, "elimination");
  return 2 * proven.width < greedy.width ? std::move(proven) : std::move(greedy);
}

// Maps a minimal forest in the spanner, with sorted edges, to the thinned graph.
Edges thinned_forest(const Thinned& thinned, const Edges& forest) {
  Edges edges = indices_where(thinned.paths.size(), [&](EdgeIndex e) {
    return std::ranges::binary_search(forest, thinned.paths[e].front());
  });
  return needed_forest(thinned.graph, std::move(edges), thinned.pairs);
}

// What the stages of a pass have made.
struct Stages {
  std::vector<Cluster> clusters;
  Spanner spanner;
  Thinned thinned;
  std::optional<LowDecomposition> decomposition;
  ProgramSettings program_settings{};
  ProgramResult program;
  Edges unlifted;  // The dynamic program's forest, as edges of the whole graph.
};

// Adds up the losses of Theorem 2.2, of Theorem 4.1 and of lifting. If no stage can have raised the
// optimum, the dynamic program's value is a lower bound.
void account_for_losses(const Graph& graph, const Stages& stages, const Settings& settings,
                        Progress& progress) {
  if (!stages.spanner.lossless || stages.program.tables_cut > 0) return;
  const auto share = [&, bound = static_cast<double>(progress.lower_bound)](const Edges& edges) {
    return static_cast<double>(weight_of(graph, edges)) / bound;
  };
  const bool clustered = !std::ranges::all_of(stages.clusters, &Cluster::whole_component);
  double ratio = clustered ? 1 + settings.clustering_epsilon : 1;
  if (stages.program.coarsened > 0) {
    const auto [alpha, fineness, gamma, table_limit] = stages.program_settings;
    const double width = stages.decomposition->width;
    const double height = stages.decomposition->tree.height();
    ratio *= 1 + 4 * std::ldexp(width, -fineness) * (1 + height / gamma);
    ratio += 2 * width / static_cast<double>(alpha) * share(stages.spanner.edges);
  } else if (!clustered) {
    progress.raise_bound(weight_of(graph, stages.unlifted), "dynamic_program");
  }
  ratio += share(stages.thinned.contracted);
  progress.proven_ratio = std::min(progress.proven_ratio, ratio);
}

Detail::Map figures_of(const Graph& graph, const Stages& stages, const Settings& settings) {
  const auto& [clusters, spanner, thinned, decomposition, values, program, unlifted] = stages;
  const auto length = [&](const Edges& edges) { return Detail::length(weight_of(graph, edges)); };
  Edges trees;
  for (const Cluster& cluster : clusters) append(trees, cluster.tree);
  return {
      {"clusters", Detail::count(clusters.size())},
      {"tree_length", length(trees)},
      {"strips", Detail::count(spanner.strips)},
      {"column_classes", Detail::count(settings.spanner.column_classes)},
      {"supercolumns", Detail::count(spanner.supercolumns)},
      {"mortar_length", length(spanner.mortar)},
      {"bricks", Detail::count(spanner.bricks)},
      {"portals", Detail::count(settings.spanner.portals)},
      {"spanner_length", length(spanner.edges)},
      {"spanner_lossless", {spanner.lossless}},
      {"thinning_classes", Detail::count(thinned.classes)},
      {"contracted_length", length(thinned.contracted)},
      {"thinned_edges", Detail::count(thinned.graph.edge_count())},
      {"decomposition", {decomposition->method}},
      {"balanced", {decomposition->balanced}},
      {"width", Detail::count(decomposition->width)},
      {"height", Detail::count(decomposition->tree.height())},
      {"alpha", Detail::count(values.alpha)},
      {"beta", {std::ldexp(1.0, -values.fineness)}},
      {"gamma", Detail::count(values.gamma)},
      {"balls_contracted", Detail::count(program.balls_contracted)},
      {"region_covers", Detail::count(program.region_covers)},
      {"configurations_coarsened", Detail::count(program.coarsened)},
      {"table_limit", settings.cuts_tables() ? Detail::count(values.table_limit) : Detail{"none"}},
      {"largest_table", Detail::count(program.largest_table)},
      {"tables_cut", Detail::count(program.tables_cut)},
      {"cost_before_lifting", length(unlifted)}};
}

}  // namespace

void run_pass(const Plane& plane, std::span<const Pair> pairs, Progress& progress,
              const Settings& settings, Random& random, const Budget& budget, StageClock& clock) {
  const Edges& start = progress.forest;
  const Weight lower_bound = progress.lower_bound;
  Stages stages;
  clock.start("clustering");
  stages.clusters =
      cluster_pairs(plane.graph, pairs, start, lower_bound, settings.clustering_epsilon, budget);

  clock.start("spanner");
  const TieBroken distinct(plane, random);
  stages.spanner = build_spanner(distinct.plane, stages.clusters, settings.spanner, random, budget);
  const Skeleton skeleton = skeleton_of(distinct.plane, stages.spanner.edges, pairs);

  // The share of the lower bound that thinning may contract. It shrinks with each pass, since later
  // passes look for gains that are smaller than the error of contraction.
  const double share = settings.epsilon / 4 / (progress.passes + 1);
  const auto allowance =
      static_cast<Weight>(share * static_cast<double>(lower_bound * distinct.scale));
  const Thinned& thinned = stages.thinned;
  for (std::optional<std::uint32_t> classes = settings.thinning_classes;;) {
    clock.start("thinning");
    stages.thinned = thin(skeleton, classes, allowance, random);
    budget.check();
    clock.start("decomposition");
    stages.decomposition = choose_decomposition(thinned, random);
    // If tables may not be cut, thinning must keep them small, even if it contracts more.
    if (settings.cuts_tables() || settings.thinning_classes || thinned.classes == 1 ||
        stages.decomposition->width <= kWidthForWholeTables)
      break;
    classes = thinned.classes * 3 / 4;
  }

  clock.start("dynamic_program");
  const Decomposition& tree = stages.decomposition->tree;
  stages.program_settings = settings.program(tree);
  stages.program =
      run_dynamic_program(thinned.graph, thinned.pairs, tree, thinned_forest(thinned, start),
                          stages.program_settings, budget);

  clock.start("lifting");
  stages.unlifted = concatenated(thinned.paths, stages.program.forest);
  Edges forest = stages.unlifted;
  append(forest, thinned.contracted);
  forest = needed_forest(plane.graph, std::move(forest), pairs);
  ++progress.passes;
  progress.work += stages.program.pairs_tried + kWorkPerEdge * plane.graph.edge_count();
  account_for_losses(plane.graph, stages, settings, progress);
  const Weight gain = weight_of(plane.graph, start) - weight_of(plane.graph, forest);
  if (gain > 0 || progress.best_pass == 0)
    progress.figures = figures_of(plane.graph, stages, settings);
  if (gain > 0) progress.best_pass = progress.passes;
  // Another forest of the same cost gives the next pass another spanner.
  if (gain >= 0) progress.forest = std::move(forest);
}

}  // namespace congest::detail::planar
