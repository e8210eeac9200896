// Decides what a replay's labels say, and which of them matter most.

#include <fmt/format.h>

#include <congest/experiments/pages/replay/scene.hpp>
#include <congest/experiments/runs/make_record.hpp>
#include <congest/experiments/runs/output/units.hpp>
#include <congest/experiments/statistics/text.hpp>
#include <congest/support/words.hpp>
#include <congest/topologies/loading/map_data.hpp>

namespace congest::detail::analysis::pages {
namespace {

using LabelKind = SceneLabel::Kind;
using SceneLabels = std::vector<SceneLabel>;

constexpr std::size_t kLongestNodeLabel = 40;

// A label is too small for all digits of a real number.
std::string few_digits(const FieldValue& value) {
  const auto* real = value.get_if<FieldValue::Real>();
  if (real == nullptr) return value.to_text();
  return std::abs(real->value) < 1000 ? fmt::format("{:.4g}", real->value)
                                      : fmt::format("{:.0f}", real->value);
}

// If several nodes have the same label, each also shows its name in the input.
void add_node_names(Scene& scene, const Instance& instance) {
  const auto labels = instance.node_attributes.find(kMapAttribute);
  std::map<std::string, std::size_t> uses;
  for (NodeIndex v = 0; v < scene.places.size(); ++v) {
    std::string& name = scene.names.emplace_back();
    if (labels != instance.node_attributes.end()) name = std::get<std::string>(labels->second[v]);
    if (name.empty()) name = instance.label(v);
    ++uses[name];
    scene.has_own_names |= !parse_real(name);
  }
  for (NodeIndex v = 0; v < scene.places.size(); ++v) {
    if (uses[scene.names[v]] > 1) scene.names[v] += fmt::format(" ({})", instance.label(v));
  }
}

// Marked nodes, such as terminals and nodes at fault, come first, and then the nodes of the answer.
SceneLabels name_labels(const Scene& scene, const RecordedRun& run) {
  std::vector<int> rank(scene.places.size(), 2);
  for (const Edge& edge : run.answer()) rank[edge.from] = rank[edge.to] = 1;
  for (const SceneShape& shape : scene.shapes_at(scene.result_round, "state")) {
    if (shape.layer->role == "landmarks") rank[shape.place] = 0;
  }
  SceneLabels labels;
  labels.reserve(rank.size());
  for (NodeIndex v = 0; v < rank.size(); ++v) {
    labels.push_back({LabelKind::name, v, shortened(scene.names[v], kLongestNodeLabel),
                      rank[v] == 0 || !scene.has_own_names});
  }
  std::ranges::stable_sort(labels, {}, [&](const SceneLabel& label) { return rank[label.place]; });
  return labels;
}

// Such as "[5] ≤2", if the algorithm is given node weights or bounds on children.
SceneLabels node_data_labels(Scene& scene, const RecordedRun& run, const SceneLabels& names) {
  const Instance& instance = run.instance;
  const bool weighs =
      (run.protocol.problem->rules.paid_nodes != nullptr || run.protocol.inputs.node_weight) &&
      std::ranges::any_of(instance.node_weights, [](Weight w) { return w != 0; });
  const bool obeys_bounds =
      run.protocol.problem->rules.bounds_children || run.protocol.problem == Problem::custom;
  bool has_bounds = false;
  SceneLabels labels;
  for (const SceneLabel& name : names) {
    std::string text;
    if (weighs) {
      text = fmt::format("[{}]", experiments::weight_text(instance.node_weight(name.place),
                                                          instance.weight_scale));
    }
    if (obeys_bounds && instance.max_children(name.place) != kAnyChildren) {
      text += fmt::format("≤{}", instance.max_children(name.place));
      has_bounds = true;
    }
    if (!text.empty()) labels.push_back({LabelKind::node_data, name.place, text});
  }
  scene.node_data_note = join_nonempty(
      {weighs ? "[w]: the node's weight." : "", has_bounds ? "≤k: at most k children." : ""}, " ");
  return labels;
}

// Empty if all weights are equal. The edges of the answer come first.
SceneLabels weight_labels(const Scene& scene, const RecordedRun& run) {
  const Graph& graph = run.instance.graph;
  const auto is_as_first = [&](const Edge& edge) { return edge.weight == graph.weight(0); };
  if (run.instance.weight_fault || std::ranges::all_of(graph.edges(), is_as_first)) return {};
  SceneLabels labels;
  std::vector<bool> has_label(scene.bends.size());
  const auto add = [&](const Edge& edge) {
    const LinkArc arc = run.recording.arc_of(edge);
    if (has_label[scene.curve_of(arc)]) return;
    has_label[scene.curve_of(arc)] = true;
    labels.push_back(
        {LabelKind::link, arc, experiments::weight_text(edge.weight, run.instance.weight_scale)});
  };
  std::ranges::for_each(run.answer(), add);
  std::ranges::for_each(run.oracle_edges, add);
  std::ranges::for_each(graph.edges(), add);
  return labels;
}

// In a tangled network, few numbers fit and the search takes long, so only the first are tried.
SceneLabels first_link_labels(SceneLabels labels, const Scene& scene) {
  labels.resize(std::min<std::size_t>(labels.size(), scene.is_tangled ? 500 : kMostReplayEdges));
  return labels;
}

// The longest entry that any node's table has for each node.
Texts longest_entries(const Outcome& outcome, std::size_t nodes) {
  Texts longest(nodes);
  for (const OutputTable& table : outcome.tables) {
    for (const auto [v, value] : table) {
      std::string text = few_digits(experiments::output_value(value));
      if (text.size() > longest[v].size()) longest[v] = std::move(text);
    }
  }
  return longest;
}

}  // namespace

void add_label_texts(Scene& scene, const RecordedRun& run, Round loads_until) {
  add_node_names(scene, run.instance);
  const SceneLabels names = name_labels(scene, run);
  SceneLabels& usual = scene.labels["run"] = names;
  append_all(usual, node_data_labels(scene, run, names));
  append_all(usual, first_link_labels(weight_labels(scene, run), scene));
  // The most loaded links come first.
  const SceneLabels loads = transformed(scene.count_messages(loads_until, false), [](auto load) {
    return SceneLabel{LabelKind::link, load.first, std::to_string(load.second)};
  });
  append_all(scene.labels["load"] = names, first_link_labels(loads, scene));
  for (auto& [list, labels] : scene.labels) {
    for (SceneLabel& label : labels) label.width = text_width(label.text, 1);
  }
  if (!run.outcome) return;

  // Adds a list in which each name has room for the node's text, if any node has a text.
  const auto add_list = [&](const char* list, const Texts& texts, bool shows_text) {
    if (std::ranges::all_of(texts, &std::string::empty)) return;
    for (SceneLabel& label : scene.labels[list] = usual) {
      if (label.kind != LabelKind::name || texts[label.place].empty()) continue;
      const std::string more = ": " + texts[label.place];
      label.width += text_width(more, 1);
      if (shows_text) label.text += more;
    }
  };
  Texts values(names.size());
  for (NodeIndex v = 0; run.legend.group_names.empty() && v < run.outcome->values.size(); ++v) {
    values[v] = few_digits(experiments::node_value(*run.outcome, v));
  }
  add_list("result", values, true);
  add_list("table", longest_entries(*run.outcome, names.size()), false);
}

}  // namespace congest::detail::analysis::pages
