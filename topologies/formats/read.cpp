#include <congest/topologies/formats/read.hpp>

#include <ranges>

#include <congest/support/suggest.hpp>
#include <congest/topologies/formats/tables/table.hpp>

namespace congest::detail {
namespace formats {
namespace {

const Format* announced_format(std::string_view text) {
  Lines lines(text);
  for (std::size_t titles = 0; titles <= kMostTitleLines && lines.next_content("#");) {
    for (const Format* format : kFormats) {
      if (format->announces != nullptr && format->announces(lines)) return format;
    }
    const std::string_view first = lines.word();
    if (!first.starts_with('%') && !same_word(first, "c")) ++titles;
  }
  return nullptr;
}

// The one place that chooses among the readings of a table. A plain edge list wins unless another
// reading shows a sign. If that leaves two readings, the user must choose.
const Format& table_format(const Table& table, const GraphBuilder& builder) {
  using enum Evidence::Fit;
  Evidence best;
  const Format* chosen = &kEdgeList;
  for (const Format* format : kFormats) {
    const Evidence next = format->fits != nullptr ? format->fits(table) : Evidence{};
    if (table.has_named_ends() && next.fit != sure) continue;
    if (next.fit > best.fit) {
      best = next;
      chosen = format;
    } else if (next.fit == best.fit && next.fit > damaged) {
      best.sign += ", or " + next.sign;
      best.remedy += ", or " + next.remedy;
      chosen = nullptr;
    }
  }
  if (best.fit == none) best = sign_of_other_table(table);
  if (best.fit != ambiguous && chosen != nullptr) return *chosen;
  builder.refuse_at(best.line, best.sign,
                    best.remedy + "; if each row is an edge, give --format edgelist");
}

const Format& detect_format(GraphBuilder& builder) {
  const Parameters& options = builder.options();
  if (trimmed(builder.input.text).empty()) builder.refuse("the file is empty", "check the path");
  if (options.has("format")) {
    const std::string& name = options.text("format");
    const auto* const named = std::ranges::find(kFormats, name, &Format::name);
    if (named != kFormats.end()) return **named;
    builder.refuse("unknown format " + shown(name), suggest(name, input_formats()));
  }
  const Format* announced = announced_format(builder.input.text);
  if (const auto name = foreign_format(builder.input, announced != nullptr); !name.empty()) {
    builder.refuse(fmt::format("this looks like {}, which congest does not read", name),
                   "save the graph as GraphML or as an edge list, for example with networkx");
  }
  if (announced != nullptr) return *announced;
  return options.has("ends") ? kEdgeList : table_format(Table(builder), builder);
}

// An option that a format does not use must at least be true of the file.
void refuse_unused_options(const Format& format, const Graph& graph, const GraphBuilder& builder) {
  const Parameters& options = builder.options();
  const auto refuse = [&](bool asks_for_change, std::string_view option, std::string_view flag) {
    if (!asks_for_change || std::ranges::count(format.options, option) > 0) return;
    builder.refuse(fmt::format("{} cannot change how the format {} is read", flag, format.name),
                   "leave the option out");
  };
  refuse(options.has("ends"), "ends", "--ends");
  refuse(options.has("directed") && options.flag("directed") != graph.directed(), "directed",
         "--directed");
  refuse(options.is("decimal", "comma"), "decimal", "--decimal");
  refuse(options.is("node_names", "label"), "node_names", "--node-names");
}

}  // namespace
}  // namespace formats

const std::vector<std::string>& input_formats() {
  static const std::vector<std::string> names =
      names_of(formats::kFormats | std::views::transform([](auto* format) { return *format; }));
  return names;
}

Loaded read_graph_file(const std::string& path, const Parameters& options, Notes& notes,
                       const std::set<std::string>& attributes) {
  return read_graph(read_bytes(path), display_name(path), options, notes, attributes);
}

Loaded read_graph(std::string bytes, const std::string& file, const Parameters& options,
                  Notes& notes, const std::set<std::string>& attributes) {
  formats::GraphBuilder builder(file, text_of_file(std::move(bytes), file, notes), options, notes,
                                attributes);
  const formats::Format& format = formats::detect_format(builder);
  try {
    format.read(builder);
  } catch (const InputError& error) {
    // A format that was recognized only by its shape may be the wrong one.
    if (format.fits == nullptr || options.has("format")) throw;
    throw InputError(error.what(),
                     fmt::format("if the format is not {}, give --format", format.name));
  }
  Loaded loaded = builder.finish();
  formats::refuse_unused_options(format, loaded.instance.graph, builder);
  return loaded;
}

bool file_takes(const std::string& path, std::string_view option, const Parameters& options) {
  if (!is_one_of(option, {"ends", "directed", "decimal", "node_names"})) return true;
  Notes notes;
  const std::set<std::string> attributes;
  try {
    formats::GraphBuilder builder(path, text_of_file(read_bytes(path), path, notes), options, notes,
                                  attributes);
    return std::ranges::count(formats::detect_format(builder).options, option) > 0;
  } catch (const InputError&) {
    return true;  // The run will report what is wrong with the file.
  }
}

}  // namespace congest::detail
