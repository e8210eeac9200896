#include <congest/topologies/formats/building/graph_builder.hpp>

#include <cmath>

#include <congest/support/system/memory.hpp>
#include <congest/support/unicode.hpp>
#include <congest/topologies/loading/map_data.hpp>
#include <congest/topologies/loading/reshape.hpp>

namespace congest::detail::formats {

GraphBuilder::GraphBuilder(std::string file, FileText text, const Parameters& options, Notes& notes,
                           const std::set<std::string>& attributes)
    : input(std::move(text)),
      file_(std::move(file)),
      options_(options),
      notes_(notes),
      wanted_(attributes) {
  if (options.has("weight")) chosen_weight_ = composed(to_text(options.values().at("weight")));
}

void GraphBuilder::refuse(const std::string& cause, const std::string& remedy) const {
  refuse_at(line, cause, remedy);
}

void GraphBuilder::refuse_at(std::size_t at, const std::string& cause,
                             const std::string& remedy) const {
  throw InputError({file_, at}, cause, remedy);
}

void GraphBuilder::refuse_incomplete(const std::string& cause) const {
  refuse(cause, "correct the file, or copy it again if it is truncated");
}

void GraphBuilder::doubt_weights(const std::string& cause, const std::string& remedy) {
  std::optional<InputError>& fault = loaded.instance.weight_fault;
  if (!fault) fault.emplace(place(), cause, remedy);
}

void GraphBuilder::doubt_node_weights(const std::string& cause, const std::string& remedy) {
  std::optional<InputError>& fault = loaded.instance.node_weight_fault;
  if (!fault) fault.emplace(place(), cause, remedy);
}

void GraphBuilder::note_title(std::size_t title_line) {
  if (++titles_ > kMostTitleLines)
    refuse_at(title_line, "no graph begins in the lines up to here", "check the file's --format");
  note(fmt::format("skipped line {} as a title", title_line));
}

std::uint64_t GraphBuilder::count(std::string_view word, std::string_view what,
                                  std::uint64_t most) const {
  if (word.empty()) refuse_incomplete(fmt::format("the {} is missing", what));
  const auto number = parse_decimal(word);
  if (!number || number->digits < 0 || number->exponent < 0)
    refuse(fmt::format("the {} cannot be {}", what, shown(word)), "give a whole number, 0 or more");
  if (number->approximate() > static_cast<double>(most)) {
    refuse(fmt::format("the {} {} is above the limit of {}", what, shown(word), most),
           "correct it, or use a smaller graph");
  }
  return static_cast<std::uint64_t>(number->scaled(0));
}

void GraphBuilder::expect_count(StatedCount stated, std::uint64_t found,
                                std::string_view noun) const {
  if (stated.value == found) return;
  refuse_at(
      stated.line,
      fmt::format("the header promises {}, but the file has {}", counted(stated.value, noun),
                  found),
      found < stated.value ? "correct the count, unless the file is truncated" : "correct it");
}

void GraphBuilder::check_nesting(std::size_t depth) const {
  if (depth <= kMostNesting) return;
  refuse(fmt::format("the nesting is deeper than the limit of {}", kMostNesting),
         "flatten the attributes");
}

void GraphBuilder::claim_nodes(std::string_view word) {
  node_count_ = static_cast<NodeIndex>(count(word, "node count", kMostNodes));
  const std::size_t bytes = input.text.size();
  if (node_count_ <= kMostUnmentionedNodes + bytes) return;
  refuse_incomplete(fmt::format("{} nodes are above the limit of {} for a file of {} bytes",
                                node_count_, kMostUnmentionedNodes + bytes, bytes));
}

void GraphBuilder::set_node_count(std::uint64_t count) {
  if (count > kMostNodes)
    refuse(fmt::format("the nodes exceed the limit of {}", kMostNodes), "use a smaller graph");
  node_count_ = static_cast<NodeIndex>(count);
}

Column& GraphBuilder::add_column(Columns& columns, std::string_view name, bool is_attribute) {
  if (const auto found = columns.find(name); found != columns.end()) return found->second;
  Column column{std::string(name), is_attribute, wanted_.contains(std::string(name))};
  column.is_wanted = is_attribute && (column.is_input || wanted_.contains(kAllAttributes));
  if (&columns == &edge_columns_) column.rank = rank_of(column);
  if (columns.size() >= kMostColumns && !column.is_wanted && !column.may_be_weight())
    return ignored_column_;
  return columns.emplace(name, std::move(column)).first->second;
}

const std::string& GraphBuilder::set_label(NodeIndex v, std::string_view label) {
  loaded.labels.resize(node_count_);
  return loaded.labels[v] = composed(label);
}

void GraphBuilder::name_nodes_by_label() {
  std::set<std::string_view> distinct(loaded.labels.begin(), loaded.labels.end());
  distinct.erase("");
  if (distinct.size() != node_count_) {
    refuse_at(
        0, fmt::format("the {} nodes have only {} distinct labels", node_count_, distinct.size()),
        "give each node its own label, or leave out --node-names");
  }
  loaded.instance.names.assign(loaded.labels.begin(), loaded.labels.end());
  loaded.labels.clear();
}

void GraphBuilder::set_node_weight(NodeIndex v, std::string_view word) {
  const auto number = parse_decimal(word);
  const bool is_too_heavy = number && number->approximate() > static_cast<double>(kMaxTotalWeight);
  if (word.empty() || (number && number->digits >= 0 && !is_too_heavy)) {
    node_weights_.emplace_back(v, weight(word));
  } else if (++bad_node_weights_ == 1) {
    const char* fault = is_too_heavy ? "above 2^58" : number ? "negative" : "not a finite number";
    const std::string cause = fmt::format("the node weight {} is {}", shown(word), fault);
    doubt_node_weights(cause, "correct it, because this run uses node weights");
    note(fmt::format("left out the node weights, because on line {} {}", line, cause));
  }
}

void GraphBuilder::set_bound(NodeIndex v, std::string_view word) {
  bounds_.emplace_back(v, count(word, "degree bound", kAnyChildren));
}

void GraphBuilder::reserve_edge_for_each(char mark, std::size_t least_bytes) {
  constexpr std::size_t kBlock = 128;  // The compiler vectorizes a loop of a fixed length.
  std::size_t marks = kBlock;
  for (std::size_t start = 0; start + kBlock <= input.text.size(); start += kBlock) {
    std::uint8_t in_block = 0;
    for (std::size_t at = 0; at < kBlock; ++at)
      in_block = static_cast<std::uint8_t>(in_block + (input.text[start + at] == mark ? 1 : 0));
    marks += in_block;
  }
  reserve_edges(std::min(marks, input.text.size() / least_bytes + 1));
}

void GraphBuilder::reserve_edges(std::size_t count) {
  require_memory(count * (sizeof(Edge) + sizeof(Decimal)), "reading " + file_);
  edges_.reserve(count);
  ways_.reserve(count);
}

void GraphBuilder::add_edge(NodeIndex from, NodeIndex to, std::optional<Decimal> weight, Way way) {
  if (edges_.size() == kMostEdges)
    refuse(fmt::format("the edges exceed the limit of {}", kMostEdges), "use a smaller graph");
  if (edges_.size() == edges_.capacity()) require_memory(68 * edges_.size(), "reading " + file_);
  if (weight) offer_weight(*own_column_, *weight);
  edges_.emplace_back() = {from, to, 1};
  ways_.push_back(way);
}

// weigh() has given a negative weight to the edges that --missing-weight drops.
void GraphBuilder::drop_loops_and_unweighted() {
  Instance& instance = loaded.instance;
  const auto is_dropped = [](const Edge& edge) { return edge.from == edge.to || edge.weight < 0; };
  auto kept = static_cast<std::size_t>(std::ranges::find_if(edges_, is_dropped) - edges_.begin());
  std::vector<Attribute*> attributes;
  for (auto& [name, values] : instance.edge_attributes) {
    if (!values.empty()) attributes.push_back(&values);
  }
  for (std::size_t e = kept; e < edges_.size(); ++e) {
    if (edges_[e].from == edges_[e].to) ++instance.changes.loops_dropped;
    if (is_dropped(edges_[e])) continue;
    for (Attribute* values : attributes) (*values)[kept] = std::move((*values)[e]);
    ways_[kept] = ways_[e];
    edges_[kept++] = edges_[e];
  }
  for (Attribute* values : attributes) values->resize(kept);
  edges_.resize(kept);
  ways_.resize(kept);
  if (const auto loops = instance.changes.loops_dropped) note("dropped " + counted(loops, "loop"));
}

void GraphBuilder::build_graph() {
  Instance& instance = loaded.instance;
  if (std::ranges::count(ways_, Way::forward) > 0) {
    if (direction == Direction::undirected) std::ranges::replace(ways_, Way::like_graph, Way::both);
    direction = Direction::directed;
  }
  for (std::size_t e = 0; direction == Direction::directed && e < ways_.size(); ++e) {
    if (ways_[e] != Way::both) continue;
    edges_.push_back({edges_[e].to, edges_[e].from, edges_[e].weight});
    for (auto& [name, values] : instance.edge_attributes) {
      if (!values.empty()) values.push_back(values[e]);
    }
  }
  if (const std::size_t doubled = edges_.size() - ways_.size())
    note(counted(doubled, "undirected edge") + " among the arcs became an arc in each direction");
  const Merges merges =
      merge_parallel_edges(node_count_, edges_, direction, instance.edge_attributes);
  if (merges.count > 0)
    note(fmt::format("merged {}, keeping the lightest", counted(merges.count, "parallel edge")));
  merges.report_lost_values(instance, notes_);
  instance.changes.parallel_edges_merged = merges.count;
  if (edges_.size() < edges_.capacity() / 4 * 3) edges_.shrink_to_fit();
  instance.graph = Graph(node_count_, std::move(edges_), direction);
  Weight total = instance.graph.total_weight();
  for (const Weight weight : instance.node_weights) total += weight;
  if (total > kMaxTotalWeight) throw weight_overflow();
}

Loaded GraphBuilder::finish() {
  line = 0;
  std::string().swap(input.text);  // Frees its memory before the graph is built.
  if (node_count_ == 0) refuse("the file holds no graph", "check the file and its --format");
  require_memory(std::uint64_t{24} * node_count_ + 32 * edges_.size(), "the graph in " + file_);
  Instance& instance = loaded.instance;
  if (bad_node_weights_ > 0) {
    instance.changes.node_weights_dropped = bad_node_weights_ + node_weights_.size();
    node_weights_.clear();
  }
  weigh();
  instance.node_attributes = take_attributes(node_columns_, node_count_);
  instance.edge_attributes = take_attributes(edge_columns_, edges_.size());
  drop_loops_and_unweighted();
  build_graph();

  if (const std::size_t repeats = drop_repeats(instance.terminals, node_count_))
    note("ignored " + counted(repeats, "repeated terminal"));
  if (!bounds_.empty()) instance.child_bounds.assign(node_count_, kAnyChildren);
  for (const auto& [v, bound] : bounds_) instance.child_bounds[v] = bound;
  if (!loaded.labels.empty()) loaded.labels.resize(node_count_);
  const bool is_for_map = wanted_.contains(kMapAttribute);
  if (is_for_map && !loaded.labels.empty() && !options_.has("node_names"))
    instance.node_attributes[kMapAttribute].assign(loaded.labels.begin(), loaded.labels.end());
  // Only a map can use coordinates that some nodes do not have.
  std::vector<Point> points(positions.empty() ? 0 : node_count_, {NAN, NAN});
  for (const Position& position : positions) points[position.node] = position.point;
  if (is_for_map || std::ranges::none_of(points, [](Point point) { return std::isnan(point.x); }))
    instance.coordinates = std::move(points);
  return std::move(loaded);
}

}  // namespace congest::detail::formats
