// Decides what a replay shows, and in which colours and sizes.

#include <fmt/format.h>

#include <ranges>
#include <set>

#include <congest/experiments/pages/replay/layout.hpp>
#include <congest/experiments/pages/replay/scene.hpp>
#include <congest/support/words.hpp>

namespace congest::detail::analysis::pages {
namespace {

using NodeGroups = std::vector<std::optional<Word>>;

constexpr Rgb kInk = 0x1C2430;
constexpr Rgb kFaint = 0xB4BAC3;
constexpr Rgb kUnplaced = 0x56B4E9;
constexpr Rgb kOracle = 0xF6B96B;
constexpr Rgb kOracleHead = 0xE08A1E;
constexpr Rgb kOverBound = 0xAA4499;
constexpr Rgb kLogged = 0x009E73;
constexpr Rgb kAlarm = 0xC1121F;
constexpr Rgb kLightLoad = 0xFDD9A0;
constexpr Rgb kHeavyLoad = 0x8C1D04;
constexpr double kPlaceOfArrowhead = 0.74;
constexpr std::uint64_t kMostLoadClasses = 7;

// Turns a sequence of changes into a layer's items. A node or arc has at most one item at a time.
class Spans {
 public:
  Spans(SceneLayer& layer, Round end) : layer_(layer), end_(end) {}

  void set(std::uint32_t place, std::optional<std::uint32_t> look, Round round) {
    if (open_.contains(place) && layer_.items[open_[place]].look == look) return;
    if (const auto open = open_.extract(place)) layer_.items[open.mapped()].end = round;
    if (!look) return;
    open_[place] = layer_.items.size();
    layer_.items.push_back({place, *look, round, end_});
  }

 private:
  SceneLayer& layer_;
  Round end_;
  std::map<std::uint32_t, std::size_t> open_;
};

double typical_gap(const std::vector<Point>& places) {
  std::vector<double> squares(places.size(), 1);
  for (std::size_t v = 0; v < places.size(); ++v) {
    for (const Point other : places) {
      const double square = dot_product(other - places[v], other - places[v]);
      if (square > 0 && square < squares[v]) squares[v] = square;
    }
  }
  std::ranges::sort(squares);
  return std::sqrt(squares[squares.size() * 3 / 5]);
}

// The first round in which nothing happens any more, and no message is on its way.
Round round_after(const RecordedRun& run) {
  Round round = run.last_round() + 1;
  for (const Recording::Sent& message : run.recording.messages)
    round = std::max(round, message.round + message.flight);
  return round;
}

// The smallest of 1, 2, 5, 10, 20 and so on that divides the loads into at most kMostLoadClasses
// classes.
std::uint64_t load_class_width(std::uint64_t most) {
  for (std::uint64_t power = 1;; power *= 10) {
    for (const std::uint64_t width : {power, 2 * power, 5 * power}) {
      if (most <= width * kMostLoadClasses) return width;
    }
  }
}

class SceneMaker {
 public:
  SceneMaker(const RecordedRun& run, Layout layout) : run_(run), layout_(std::move(layout)) {}

  Scene make(Round loads_until) {
    add_bends();
    const SceneLayer groups = group_layer();
    if (has_regions_) add_regions(groups);
    // A band under the links makes the differences between the two answers easy to see.
    add_to_result("", {Sign::line, kOracle, run_.oracle_title}, {0.16, 3, 2},
                  arcs_of(run_.oracle_edges));
    add_links_at_fault();
    add_links(loads_until);
    add_nodes(groups);
    add_node_marks();
    add_messages();
    add_label_texts(scene_, run_, loads_until);
    add_bounds();
    return std::move(scene_);
  }

 private:
  SceneLayer& add(SceneLayer layer) { return scene_.layers.emplace_back(std::move(layer)); }

  // A layer that shows one look at these nodes or arcs in every round.
  template <class Places>
  SceneLayer& add_fixed(const char* role, ShapeLook look, ShapeSize size, const Places& places) {
    const bool on_links = look.sign == Sign::line || look.sign == Sign::arrowhead;
    SceneLayer& layer = add({role, "", on_links, size, {look}});
    if (look.sign == Sign::arrowhead) layer.fixed_place = kPlaceOfArrowhead;
    for (const std::uint32_t place : places) layer.items.push_back({place, 0, 0, result_ + 1});
    return layer;
  }

  // Like add_fixed(), but the layer is shown only with the result.
  void add_to_result(const char* role, const ShapeLook& look, ShapeSize size,
                     const std::vector<std::uint32_t>& places) {
    SceneLayer& layer = add_fixed(role, look, size, std::set(places.begin(), places.end()));
    layer.view = "state";
    for (SceneLayer::Item& item : layer.items) item.first = result_;
  }

  [[nodiscard]] std::vector<LinkArc> arcs_of(const std::vector<Edge>& edges) const {
    return transformed(edges, [&](const Edge& edge) { return recording_.arc_of(edge); });
  }

  // A link curves around the nodes in its way, except in a tangled network, where that cannot
  // succeed. Opposite arcs of unequal weight curve away from each other.
  void add_bends() {
    constexpr double kTangledLength = 600;  // Of all edges together, in widths of the scene.
    double total_length = 0;
    std::vector<std::optional<Weight>> weights(2 * scene_.links.size());
    for (const Edge& edge : graph_.edges()) {
      weights[recording_.arc_of(edge)] = edge.weight;
      total_length += magnitude(scene_.places[edge.to] - scene_.places[edge.from]);
    }
    scene_.is_tangled = total_length > kTangledLength;
    scene_.bends.resize(weights.size());
    const double clearance = std::min(0.45 * scene_.gap, 0.045);
    for (LinkArc arc = 0; arc < weights.size() && (weights[arc] || weights[arc + 1]); arc += 2) {
      const auto [u, v] = scene_.links[arc / 2];
      const double length = magnitude(scene_.places[u] - scene_.places[v]);
      const bool differ = weights[arc] && weights[arc + 1] && weights[arc] != weights[arc + 1];
      const double spread = differ ? std::fmin(0.13, 0.55 * clearance / length) : 0;
      const double bend = scene_.is_tangled
                              ? 0
                              : bend_around_nodes(scene_.places, u, v, clearance + spread * length);
      scene_.bends[arc] = bend - spread;
      scene_.bends[arc + 1] = -bend - spread;
    }
  }

  [[nodiscard]] double margin() const { return std::min(0.5 * scene_.gap, 0.08) + 0.01; }

  void add_bounds() {
    scene_.bounds =
        Rect::bounding(scene_.places).grown(margin() + (scene_.has_own_names ? 0.04 : 0.02));
    for (LinkArc arc = 0; arc < scene_.bends.size(); ++arc) {
      const Rect middle = Rect::around(scene_.curve(arc).at(0.5), {0.025, 0.025});
      scene_.bounds = scene_.bounds.with(middle.low).with(middle.high);
    }
  }

  // Every instance has a root, but many protocols ignore it.
  [[nodiscard]] bool uses_root() const {
    if (!run_.protocol.is_protocol()) {
      return run_.protocol.problem != Problem::strongly_connected && graph_.directed() &&
             run_.instance.root && run_.instance.pairs.empty();
    }
    if (run_.parameters.has("elect_root")) return !run_.parameters.is_on("elect_root");
    if (is_among("bfs", recording_.phases)) return true;
    const auto& messages = recording_.messages;
    return !messages.empty() && std::ranges::all_of(messages, [&](const Recording::Sent& message) {
      return message.round > messages[0].round ||
             scene_.ends(message.arc).first == run_.instance.root_or_default();
    });
  }

  // The groups that the result shows, or nothing if it keeps those of the last round. A result with
  // edges shows none, since they would distract. If a protocol has no groups, its nodes are
  // coloured by their values, provided that there are few distinct values.
  [[nodiscard]] std::optional<NodeGroups> result_groups() const {
    NodeGroups none(graph_.node_count());
    if (run_.outcome && !run_.outcome->edges.empty() && has_regions_) return none;
    if (!run_.outcome || !recording_.groups.empty()) return std::nullopt;
    const NodeGroups& values = run_.outcome->values;
    std::set<std::optional<Word>> distinct(values.begin(), values.end());
    distinct.erase(std::nullopt);
    return run_.outcome->reals.empty() && values.size() == none.size() &&
                   distinct.size() <= kMostLooksInKey
               ? values
               : none;
  }

  // The groups that last until the end get the most distinct colours. A named group 0 usually means
  // "no" or "not yet", and is grey.
  [[nodiscard]] SceneLayer group_layer() const {
    const ProblemSpec::Legend& legend = run_.legend;
    const std::string& noun = recording_.groups.empty() ? legend.value : legend.group;
    SceneLayer layer{"groups", "state", false, {radius_, 2.4, -0.7},
                     {},       {},      true,  noun + ", by colour"};
    std::map<Word, std::uint32_t> looks;
    std::size_t colours = 0;
    const auto look_of = [&](std::optional<Word> group) -> std::optional<std::uint32_t> {
      if (!group) return std::nullopt;
      const auto [look, is_new] = looks.try_emplace(*group, layer.looks.size());
      const auto name = legend.group_names.find(*group);
      const bool is_named = name != legend.group_names.end();
      if (is_new) {
        layer.looks.push_back({Sign::disc,
                               is_named && *group == 0 ? kFaint : distinct_colour(colours++),
                               is_named ? name->second : fmt::format("{} {}", noun, *group)});
      }
      return look->second;
    };
    const std::optional<NodeGroups> result = result_groups();
    for (const auto& [group, name] : legend.group_names) look_of(group);
    if (result) std::ranges::for_each(std::set(result->begin(), result->end()), look_of);
    for (const auto& change : std::views::reverse(recording_.groups)) look_of(change.value);
    Spans spans(layer, result_ + 1);
    for (const auto& [round, node, group] : recording_.groups)
      spans.set(node, look_of(group), round);
    for (NodeIndex v = 0; result && v < graph_.node_count(); ++v)
      spans.set(v, look_of((*result)[v]), result_);
    std::map<NodeIndex, Round> crashes;
    for (const auto& crash : recording_.crashes) crashes[crash.place] = crash.round;
    for (SceneLayer::Item& item : layer.items) {
      if (crashes.contains(item.place)) item.end = std::min(item.end, crashes[item.place]);
    }
    std::erase_if(layer.items, [](const SceneLayer::Item& item) { return item.end <= item.first; });
    return layer;
  }

  // Unnamed groups also tint the area around their nodes.
  void add_regions(const SceneLayer& groups) {
    SceneLayer& regions = add({"regions", "state", false, {0, 0}, {}, groups.items});
    for (const ShapeLook& look : groups.looks) {
      regions.looks.push_back({Sign::cell, blend(look.colour, kWhite, 0.78)});
    }
    if (!groups.items.empty()) scene_.cells = voronoi_cells(scene_.places, margin());
  }

  void add_links_at_fault() {
    std::vector<LinkArc> arcs = recording_.failed_arcs;
    for (const EdgeIndex e : run_.judgement.at_fault.edges)
      arcs.push_back(recording_.arc_of(graph_.edge(e)));
    add_to_result("", {Sign::line, blend(kAlarm, kWhite, 0.4), "link at fault"}, {0.2, 3, 2.5},
                  arcs);
  }

  void add_links(Round loads_until) {
    const std::vector<LinkArc> arcs = arcs_of(graph_.edges());
    std::set<LinkArc> curves;
    for (const LinkArc arc : arcs) curves.insert(scene_.curve_of(arc));
    add_fixed("", {Sign::line, kFaint}, {0, 0.8}, curves);
    if (graph_.directed()) {
      add_fixed("arcs", {Sign::arrowhead, kFaint, "arc"}, {0.07, 2}, arcs).view = "state";
      add_to_result("", {Sign::arrowhead, kOracleHead}, {0.17, 3.4, 1.6},
                    arcs_of(run_.oracle_edges));
    }
    add_loads(loads_until);
    add_chosen_links();
    add_chosen_arrowheads();
  }

  // A link is chosen while either of its ends shows it.
  void add_chosen_links() {
    SceneLayer& chosen = add({"", "state", true, {0.08, 1.3}, {}, {}, true});
    chosen.looks = {{Sign::line, kInk, run_.legend.link}, {Sign::line, kInk, run_.legend.solution}};
    Spans spans(chosen, run_.outcome ? result_ : result_ + 1);
    std::vector<bool> shown(2 * scene_.links.size());
    for (const auto& [round, arc, value] : recording_.shown_arcs) {
      shown[arc] = value == 1;
      const bool is_chosen = shown[arc] || (shown[arc ^ 1U] && !scene_.has_two_curves(arc));
      spans.set(scene_.curve_of(arc), is_chosen ? std::optional(0U) : std::nullopt, round);
    }
    add_solution(chosen, 1);
  }

  // A link gets darker and wider each time its number of messages reaches the next class.
  void add_loads(Round until) {
    std::vector<std::uint64_t> loads(scene_.links.size());
    std::uint64_t most = 0;
    const auto& all = recording_.messages;
    const std::span messages(all.begin(),
                             std::ranges::upper_bound(all, until, {}, &Recording::Sent::round));
    for (const auto& message : messages) most = std::max(most, ++loads[message.arc / 2]);
    const std::uint64_t width = load_class_width(most);
    const std::uint64_t classes = (most + width - 1) / width;
    SceneLayer& layer = add({"loads", "load", true, {0.2, 0, 0.9}});
    for (std::uint64_t i = 1; i <= classes; ++i) {
      const double share = static_cast<double>(i) / static_cast<double>(classes);
      const std::string from = width == 1 ? "" : fmt::format("{} to ", (i - 1) * width + 1);
      layer.looks.push_back({Sign::line, blend(kLightLoad, kHeavyLoad, share),
                             from + counted(i * width, "message"), share});
    }
    Spans spans(layer, result_ + 1);
    std::ranges::fill(loads, 0);
    for (const auto& message : messages) {
      const auto look = static_cast<std::uint32_t>(loads[message.arc / 2]++ / width);
      spans.set(message.arc & ~1U, look, message.round);
    }
  }

  void add_chosen_arrowheads() {
    SceneLayer& heads = add({"", "state", true, {0.14, 3.2}, {{Sign::arrowhead, kInk}}});
    heads.fixed_place = kPlaceOfArrowhead;
    Spans spans(heads, run_.outcome ? result_ : result_ + 1);
    for (const auto& [round, arc, value] : recording_.arrows)
      spans.set(arc, value == 1 ? std::optional(0U) : std::nullopt, round);
    if (graph_.directed()) add_solution(heads, 0);
  }

  void add_solution(SceneLayer& layer, std::uint32_t look) const {
    for (const LinkArc arc : arcs_of(run_.answer()))
      layer.items.push_back({arc, look, result_, result_ + 1});
  }

  void add_nodes(const SceneLayer& groups) {
    std::set<NodeIndex> terminals(run_.instance.terminals.begin(), run_.instance.terminals.end());
    for (const Pair& pair : run_.instance.pairs) terminals.insert({pair.source, pair.target});
    std::set<NodeIndex> root;
    if (uses_root()) root.insert(run_.instance.root_or_default());
    const auto nodes = std::views::iota(NodeIndex{0}, graph_.node_count());
    const bool root_is_terminal = !root.empty() && terminals.erase(*root.begin()) > 0;
    add_fixed("nodes", {Sign::disc, kInk}, {radius_, 2.4}, nodes);
    add_fixed("", {Sign::disc, kWhite}, groups.size, nodes);
    add_fixed("landmarks", {Sign::diamond, kInk, root_is_terminal ? "root (a terminal)" : "root"},
              {1.42 * radius_, 3.4, 1.8}, root);
    add_fixed("landmarks", {Sign::square, kInk, "terminal"}, {radius_, 2.4, 0.8}, terminals);
    add_fixed("", {Sign::ring, kUnplaced, "no coordinates"}, {radius_, 2.4, -0.3}, layout_.guessed);
    add(groups);
    SceneLayer faded{"", "", false, {radius_, 2.4, 0.2}, {{Sign::disc, kFaint}}};
    for (const auto& crash : recording_.crashes)
      faded.items.push_back({crash.place, 0, crash.round, result_ + 1});
    add(faded);
    const ShapeLook cross{Sign::cross, kInk, "crashed node"};
    add({"crashes", "", false, {0.85 * radius_, 3}, {cross}, faded.items, true});
  }

  // Rings around the nodes that are at fault, have too many children, or have logged a line.
  void add_node_marks() {
    std::vector<NodeIndex> at_fault = run_.judgement.at_fault.nodes;
    append_all(at_fault, recording_.failed_nodes);
    add_to_result("landmarks", {Sign::ring, kAlarm, "node at fault"}, {1.4 * radius_, 3.4, 3.2},
                  at_fault);
    std::vector<NodeIndex> over_bound;
    if (run_.outcome && run_.protocol.problem->rules.bounds_children) {
      std::map<NodeIndex, std::uint32_t> degrees;
      for (const Edge& edge : run_.answer()) {
        for (const NodeIndex v : {edge.from, edge.to}) ++degrees[v];
      }
      for (const auto& [v, degree] : degrees) {
        const std::uint32_t children = degree - (v == run_.instance.root_or_default() ? 0 : 1);
        if (children > run_.instance.max_children(v)) over_bound.push_back(v);
      }
    }
    add_to_result("landmarks", {Sign::ring, kOverBound, "too many children"},
                  {1.4 * radius_, 3.4, 2}, over_bound);
    SceneLayer& logged = add(
        {"", "state", false, {radius_, 2.4, 1.6}, {{Sign::ring, kLogged, "writes to the log"}}});
    for (const auto& line : recording_.log)
      logged.items.push_back({line.node, 0, line.round, line.round + 1});
  }

  // The layer has an item for each recorded message, in the same order.
  void add_messages() {
    SceneLayer& layer =
        add({"messages", "state", true, {0.13, 2.5}, {}, {}, true, "message, by colour"});
    for (const std::string& phase : recording_.phases) {
      layer.looks.push_back({Sign::arrowhead, distinct_colour(layer.looks.size()),
                             run_.protocol.is_protocol() ? "message of " + phase : phase});
    }
    const auto lost = static_cast<std::uint32_t>(layer.looks.size());
    layer.looks.push_back({Sign::cross, kAlarm, "lost message"});
    for (const Recording::Sent& message : recording_.messages) {
      layer.items.push_back({message.arc, message.lost ? lost : message.phase, message.round,
                             message.round + (message.lost ? 1 : message.flight)});
    }
  }

  const RecordedRun& run_;
  Layout layout_;
  const Recording& recording_ = run_.recording;
  const Graph& graph_ = run_.instance.graph;
  bool has_regions_ = run_.legend.group_names.empty();
  double radius_ = has_regions_ ? 0.17 : 0.25;  // Of a node.
  Round result_ = round_after(run_);
  Scene scene_{recording_.links, layout_.places, typical_gap(layout_.places), result_};
};

}  // namespace

Scene make_scene(const RecordedRun& run, std::vector<std::string>& notes, Round loads_until) {
  return SceneMaker(run, lay_out(run.instance, notes)).make(loads_until);
}

}  // namespace congest::detail::analysis::pages
