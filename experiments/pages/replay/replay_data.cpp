// Writes a scene and its run as the JSON of a page.

#include <fmt/format.h>

#include <array>
#include <nlohmann/json.hpp>

#include <congest/experiments/pages/page.hpp>
#include <congest/experiments/pages/replay/labels.hpp>
#include <congest/experiments/runs/make_record.hpp>
#include <congest/experiments/runs/output/tag_names.hpp>
#include <congest/experiments/statistics/query.hpp>
#include <congest/support/words.hpp>

namespace congest::detail::analysis::pages {
namespace {

using nlohmann::json;

// The page's font, and the scales for which its labels are placed, in pixels.
constexpr double kPageFontSize = 11;
constexpr double kFirstPageScale = 160;
constexpr double kLastPageScale = 150'000;

// The smallest and the largest value of Zoom::unit on a page.
std::pair<double, double> page_units(const Scene& scene) {
  return {12, scene.has_own_names ? 28 : 44};
}

// The steps are finer at the scales at which a screen shows the whole network.
double next_page_scale(double scale) { return scale * (scale < 1300 ? 1.15 : 1.5); }

// One column of a packed table. A run of equal values is written as [value, count].
template <class Row, class Cell>
json column_of(const std::vector<Row>& rows, Cell cell) {
  const auto values = transformed(rows, cell);
  json column = json::array();
  for (auto first = values.begin(); first != values.end();) {
    const auto end = std::find_if(first, values.end(), [&](const auto& v) { return v != *first; });
    if (end - first > 2) column.push_back(json::array({*first, end - first}));
    for (auto one = first; end - first <= 2 && one != end; ++one) column.push_back(*one);
    first = end;
  }
  return column;
}

// A long list of objects, written column by column. unpack() in web/scene.js restores the objects.
json packed(json columns) { return {{"packed", std::move(columns)}}; }

double five_decimals(double value) { return std::round(value * 1e5) / 1e5; }

json points_json(const std::vector<Point>& points) {
  return packed({{"x", column_of(points, [](Point p) { return five_decimals(p.x); })},
                 {"y", column_of(points, [](Point p) { return five_decimals(p.y); })}});
}

// From the zoom level `level` on, the label has this place: `along` in percent, or -1 if it is
// hidden, and the offset in tenths of a pixel.
struct LabelMove {
  std::size_t level;
  std::size_t label;
  std::array<long, 4> place;  // along, x, y and align.
};

// It stops at the level beyond which zooming in would show no more labels.
json labels_json(const Scene& scene, const std::vector<SceneLabel>& labels,
                 const LabelPlacer& place_labels) {
  constexpr std::array kLabelKinds{"name", "data", "link"};
  const auto [least_unit, most_unit] = page_units(scene);
  const std::vector hidden(labels.size(), std::array<long, 4>{-1, 0, 0, 0});
  auto before = hidden;
  std::vector<LabelMove> moves;
  std::vector scales{kFirstPageScale};
  for (std::size_t most_placed = 0; scales.back() < kLastPageScale;) {
    const double scale = scales.back();
    const double room = scene.gap * scale;
    const LabelLayout layout = place_labels(
        labels, {scale, std::clamp(room, least_unit, most_unit), kPageFontSize}, scene.bounds);
    auto now = hidden;
    for (const auto& [label, along, offset, align] : layout.placed) {
      now[label] = {std::lround(100 * along), std::lround(10 * offset.x),
                    std::lround(10 * offset.y), align};
    }
    for (std::size_t label = 0; label < labels.size(); ++label) {
      if (now[label] != before[label]) moves.push_back({scales.size() - 1, label, now[label]});
    }
    before = std::move(now);
    scales.push_back(next_page_scale(scale));
    if (room > 2 * most_unit && layout.left_out == 0) break;
    if (room > 10 * most_unit && layout.placed.size() <= most_placed) break;
    most_placed = std::max(most_placed, layout.placed.size());
  }
  json places{{"level", column_of(moves, &LabelMove::level)},
              {"label", column_of(moves, &LabelMove::label)}};
  for (std::size_t i = 0; const char* name : {"along", "x", "y", "align"}) {
    places[name] =
        column_of(moves, [at = i++](const LabelMove& move) { return move.place.at(at); });
  }
  const auto kind = [&](auto& label) { return kLabelKinds.at(static_cast<int>(label.kind)); };
  const json texts{{"kind", column_of(labels, kind)},
                   {"place", column_of(labels, &SceneLabel::place)},
                   {"text", column_of(labels, &SceneLabel::text)}};
  return {{"scales", scales}, {"moves", packed(std::move(places))}, {"labels", packed(texts)}};
}

// Text, since JavaScript would round a number beyond 2^53.
std::string words_text(const Recording::Sent& message) {
  std::string text;
  for (const Word word : message.words) {
    const bool negative = message.signed_words && word >> 63 != 0;
    text.append(text.empty() ? "" : " ").append(negative ? "-" : "");
    text += fmt::format_int(negative ? -word : word).c_str();
  }
  return text;
}

json layer_json(const SceneLayer& layer, const Recording& recording) {
  using Item = SceneLayer::Item;
  constexpr std::array kSigns{"disc", "square", "diamond",   "ring",
                              "cell", "line",   "arrowhead", "cross"};
  const auto sign = [&](const ShapeLook& look) { return kSigns.at(static_cast<int>(look.sign)); };
  const auto colour = [](const ShapeLook& look) { return fmt::format("#{:06x}", look.colour); };
  const json looks{{"name", column_of(layer.looks, &ShapeLook::name)},
                   {"scale", column_of(layer.looks, &ShapeLook::scale)},
                   {"sign", column_of(layer.looks, sign)},
                   {"colour", column_of(layer.looks, colour)}};
  json items{
      {"place", column_of(layer.items, &Item::place)},
      {"look", column_of(layer.items, &Item::look)},
      {"first", column_of(layer.items, &Item::first)},
      {"rounds", column_of(layer.items, [](const Item& item) { return item.end - item.first; })}};
  if (layer.role == "messages") {
    items["phase"] = column_of(recording.messages, &Recording::Sent::phase);
    items["tag"] = column_of(recording.messages, &Recording::Sent::tag);
    items["words"] = column_of(recording.messages, words_text);
  }
  return {{"role", layer.role},
          {"view", layer.view},
          {"onLinks", layer.on_links},
          {"size", {layer.size.share, layer.size.least, layer.size.extra}},
          {"looks", packed(looks)},
          {"items", packed(std::move(items))},
          {"isCounted", layer.is_counted},
          {"fixedPlace", layer.fixed_place},
          {"many", layer.many}};
}

json scene_json(const Scene& scene, const Recording& recording) {
  using Link = std::pair<NodeIndex, NodeIndex>;
  json data{{"links", packed({{"from", column_of(scene.links, &Link::first)},
                              {"to", column_of(scene.links, &Link::second)}})},
            {"arcs", packed({{"bend", column_of(scene.bends, five_decimals)}})},
            {"places", points_json(scene.places)},
            {"bounds", points_json({scene.bounds.low, scene.bounds.high})},
            {"cells", transformed(scene.cells, points_json)},
            {"gap", scene.gap},
            {"units", page_units(scene)},
            {"resultRound", scene.result_round},
            {"names", scene.names},
            {"fontSize", kPageFontSize},
            {"mostLooksInKey", kMostLooksInKey},
            {"restingPlace", kRestingPlace},
            {"placeOfLoss", kPlaceOfLoss}};
  for (const SceneLayer& layer : scene.layers)
    data["layers"].push_back(layer_json(layer, recording));
  const LabelPlacer on_state = label_placer(scene, scene.shapes_at(scene.result_round, "state"));
  const LabelPlacer on_loads = label_placer(scene, scene.shapes_at(scene.result_round, "load"));
  for (const auto& [name, labels] : scene.labels) {
    data["labels"][name] = labels_json(scene, labels, name == "load" ? on_loads : on_state);
  }
  return data;
}

// For each node, a flat list with each other node and its value.
json tables_json(const RecordedRun& run) {
  json tables = json::array();
  if (!run.outcome) return tables;
  for (const OutputTable& table : run.outcome->tables) {
    json& entries = tables.emplace_back(json::array());
    for (const auto [node, value] : table) {
      entries.push_back(node);
      const bool is_whole = value == std::floor(value) && std::abs(value) < 0x1p53;
      entries.push_back(is_whole ? json(static_cast<std::int64_t>(value)) : json(value));
    }
  }
  return tables;
}

json outcome_json(const RecordedRun& run) {
  const Outcome& outcome = *run.outcome;
  json values = json::array();
  for (NodeIndex v = 0; v < outcome.values.size(); ++v)
    values.push_back(experiments::node_value(outcome, v).to_text());
  json outputs = json::array();
  for (const auto& [name, numbers] : outcome.outputs) {
    outputs.push_back({name, transformed(numbers, [](const auto& number) {
                         return number ? experiments::output_value(number).to_text() : "";
                       })});
  }
  json metrics = json::array();
  for (const auto& [name, value] : run.judgement.metrics) metrics.push_back({name, value});
  if (outcome.synchronous) {
    metrics.push_back({"synchronous rounds", outcome.synchronous->rounds});
    metrics.push_back({"synchronous messages", outcome.synchronous->messages});
  }
  const std::string size =
      counted(outcome.edges.size(), run.instance.graph.directed() ? "arc" : "link");
  const std::string answer =
      join_nonempty({outcome.edges.empty() ? "" : run.legend.solution + ": " + size, run.cost()});
  const std::string text =
      join_nonempty({run.verdict(), run.judgement.headline, answer, run.oracle_title}, "\n");
  return {{"rounds", outcome.rounds},
          {"ids", outcome.ids},
          {"values", values},
          {"outputs", outputs},
          {"metrics", metrics},
          {"verdict", run.verdict()},
          {"text", text}};
}

// The page's fixed texts, by the IDs of their elements.
json texts_json(const RecordedRun& run, const Scene& scene) {
  const Graph& graph = run.instance.graph;
  Texts facts = run.facts;
  facts.push_back(counted(graph.node_count(), "node"));
  facts.push_back(counted(graph.edge_count(), graph.directed() ? "arc" : "edge"));
  if (run.protocol.is_protocol())
    facts.push_back(counted(run.recording.messages.size(), "message"));
  const bool is_wrong = run.error.empty() && !run.judgement.fault.empty();
  return {{"protocol", run.protocol.name},
          {"facts", join_nonempty(facts, " · ")},
          {"summary", join_nonempty({run.problem_text(), run.protocol.summary}, " · ")},
          {"error", is_wrong ? "Wrong under these faults: " + run.judgement.fault : run.error},
          {"node-data", scene.node_data_note}};
}

}  // namespace

std::string replay_data(const RecordedRun& run, const Scene& scene, const Parameters& showing) {
  json keys = json::array();
  for (NodeIndex v = 0; v < scene.names.size(); ++v) keys.push_back(run.instance.label(v));
  json log = json::array();
  for (const auto& [round, node, text] : run.recording.log) log.push_back({round, node, text});
  experiments::Configured configured(run.protocol);
  configured.parameters = run.parameters;
  const bool has_rounds = run.protocol.is_protocol() || !run.captions.empty();
  const json data{{"texts", texts_json(run, scene)},
                  {"problem", run.problem_text()},
                  {"tagNames", experiments::tag_names_of(configured)},
                  {"log", std::move(log)},
                  {"tables", tables_json(run)},
                  {"isSolver", !run.protocol.is_protocol()},
                  {"keys", keys},
                  {"captions", run.captions},
                  {"phases", run.recording.phases},
                  {"rounds", run.recording.rounds},
                  {"legend", {{"value", run.legend.value}, {"table", run.legend.table}}},
                  {"outcome", run.outcome ? outcome_json(run) : json()},
                  {"round", option_text(showing, "round",
                                        has_rounds && run.trouble().empty() ? "0" : "result")},
                  {"view", option_text(showing, "view", "state")},
                  {"scene", scene_json(scene, run.recording)}};
  return json_text(data);
}

}  // namespace congest::detail::analysis::pages
