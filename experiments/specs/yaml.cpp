// yaml-cpp's own tree keeps duplicate keys, ignores merge keys and lets aliases grow without
// bound, so this tree is built from the parser's events.

#include <congest/experiments/specs/yaml.hpp>

#include <fmt/format.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <map>
#include <sstream>
#include <utility>

#include <congest/support/words.hpp>

namespace congest::detail::experiments {
namespace {

[[noreturn]] void refuse_depth(const Location& where) {
  throw InputError(where, fmt::format("the nesting is deeper than the limit of {}", kMostYamlDepth),
                   "look for a bracket that is never closed");
}

std::string normal_key(std::string_view key) {
  std::string normal = lower_case(trimmed(key));
  std::ranges::replace(normal, '-', '_');
  return normal;
}

// Turns the items, which alternate between key and value, into entries.
void pair_up(Yaml& map) {
  std::map<std::string, std::size_t> lines;
  std::vector<Yaml::Pointer> merged;
  for (std::size_t i = 0; i + 1 < map.items.size(); i += 2) {
    const Yaml& key = *map.items[i];
    if (key.kind != Yaml::Kind::scalar) {
      throw InputError(key.where, "a key is missing or is not a plain word", "write 'key: value'");
    }
    Yaml::Entry entry{normal_key(key.text), key.where, map.items[i + 1]};
    if (const auto [first, fresh] = lines.emplace(entry.key, key.where.line); !fresh) {
      throw InputError(
          key.where,
          fmt::format("duplicate key '{}', first given on line {}", key.text, first->second),
          "keep one of the two; to sweep over several values, give a list");
    }
    if (entry.key == "<<") {
      merged = entry.values();
      if (std::ranges::count(merged, Yaml::Kind::map, &Yaml::kind) != std::ssize(merged)) {
        throw InputError(entry.where, "'<<' merges maps only", "write <<: *anchor");
      }
    } else {
      map.entries.push_back(std::move(entry));
    }
  }
  map.items.clear();
  // For a key that several merged maps have, the first map wins.
  for (const Yaml::Pointer& other : merged) {
    for (const Yaml::Entry& entry : other->entries) {
      if (lines.emplace(entry.key, 0).second) map.entries.push_back(entry);
    }
  }
}

class TreeBuilder : public YAML::EventHandler {
 public:
  explicit TreeBuilder(std::string file) : file_(std::move(file)) {}

  [[nodiscard]] Yaml::Pointer root() const { return root_ ? root_ : std::make_shared<Yaml>(); }
  [[nodiscard]] Location at(const YAML::Mark& mark) const {
    return {file_, static_cast<std::size_t>(std::max(mark.line, 0)) + 1};
  }

  void OnDocumentStart(const YAML::Mark& /*mark*/) override { anchors_.clear(); }
  void OnDocumentEnd() override {}

  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    finish({.where = at(mark)}, anchor);
  }
  void OnScalar(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                const std::string& value) override {
    // Long text counts for more, or aliases of it could fill the memory.
    finish({.kind = Yaml::Kind::scalar,
            .where = at(mark),
            .text = value,
            .expanded_size = 1 + value.size() / 32},
           anchor);
  }
  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchors_.find(anchor);
    if (found == anchors_.end()) {
      throw InputError(at(mark), "this alias is inside its own anchor", "remove the alias");
    }
    count(found->second->expanded_size, at(mark));
    attach(found->second);
  }
  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    begin(Yaml::Kind::list, mark, anchor);
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    begin(Yaml::Kind::map, mark, anchor);
  }
  void OnSequenceEnd() override { end(); }
  void OnMapEnd() override { end(); }

 private:
  void begin(Yaml::Kind kind, const YAML::Mark& mark, YAML::anchor_t anchor) {
    if (open_.size() == kMostYamlDepth) refuse_depth(at(mark));
    open_.emplace_back(Yaml{.kind = kind, .where = at(mark)}, anchor);
  }

  void end() {
    auto [node, anchor] = std::move(open_.back());
    open_.pop_back();
    if (node.kind == Yaml::Kind::map) pair_up(node);
    finish(std::move(node), anchor);
  }

  void finish(Yaml node, YAML::anchor_t anchor) {
    count(1, node.where);
    const auto shared = std::make_shared<const Yaml>(std::move(node));
    if (anchor != YAML::NullAnchor) anchors_[anchor] = shared;
    attach(shared);
  }

  void attach(const Yaml::Pointer& node) {
    if (!open_.empty()) {
      open_.back().first.items.push_back(node);
      open_.back().first.expanded_size += node->expanded_size;
    } else if (node->kind != Yaml::Kind::empty && std::exchange(root_, node)) {
      throw InputError(node->where, "a second YAML document begins here",
                       "put only one spec in a file, with its keys at the start of their lines");
    }
  }

  void count(std::size_t values, const Location& where) {
    values_ += values;
    if (values_ <= kMostYamlValues) return;
    throw InputError(
        where,
        fmt::format("with aliases expanded, there are more than the limit of {} values",
                    kMostYamlValues),
        "use fewer aliases of aliases");
  }

  std::string file_;
  Yaml::Pointer root_;
  std::vector<std::pair<Yaml, YAML::anchor_t>> open_;
  std::map<YAML::anchor_t, Yaml::Pointer> anchors_;
  std::size_t values_ = 0;
};

// Text from a web page or a word processor has no-break spaces where YAML needs plain ones.
std::string with_plain_spaces(std::string_view text) {
  constexpr std::string_view kNoBreakSpace = "\xC2\xA0";
  std::string result;
  while (!text.empty()) {
    const bool is_syntax =
        text.starts_with(kNoBreakSpace) &&
        (result.empty() || std::string_view(" \r\n:-,").find(result.back()) != text.npos);
    result += is_syntax ? ' ' : text.front();
    text.remove_prefix(is_syntax ? kNoBreakSpace.size() : 1);
  }
  return result;
}

// YAML forbids tabs in indentation, but editors put them there. A leading tab is as wide as "- ",
// which is safe as long as no other line begins with a space.
std::string with_spaces_for_tabs(std::string_view text, const std::string& file) {
  std::string result;
  std::size_t tab_line = 0;
  bool spaces_lead = false;
  for (std::size_t number = 1; !text.empty(); ++number) {
    std::string_view line = text.substr(0, text.find_first_of("\r\n"));
    text.remove_prefix(line.size());
    text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<std::size_t>(text.size(), 1));
    const std::size_t first = line.find_first_not_of(" \t");
    if (first != line.npos && line[first] != '#') {
      spaces_lead = spaces_lead || line[0] == ' ';
      for (const char c : line.substr(0, first)) {
        result += c == '\t' ? "  " : " ";
        if (c == '\t' && tab_line == 0) tab_line = number;
      }
    }
    line.remove_prefix(std::min(first, line.size()));
    if (line.starts_with("-\t")) {
      result += "- ";
      line.remove_prefix(2);
    }
    result.append(line).append("\n");
  }
  if (tab_line != 0 && spaces_lead) {
    throw InputError({file, tab_line}, "this line is indented with a tab, and others with spaces",
                     "indent with spaces throughout");
  }
  return result;
}

// The scanner buffers all open brackets before the first event, and takes some control characters
// for the end of the file.
void refuse_hazards(std::string_view text, const std::string& file) {
  std::size_t line = 1;
  std::size_t depth = 0;
  for (const char c : text) {
    if (c == '\n') ++line;
    if (static_cast<unsigned char>(c) < ' ' && !is_blank(c)) {
      throw InputError({file, line}, "there is a control character here",
                       "save the spec as plain text");
    }
    if ((c == ']' || c == '}') && depth > 0) --depth;
    if ((c == '[' || c == '{') && ++depth > 32 * kMostYamlDepth) refuse_depth({file, line});
  }
}

void refuse_fence(std::string_view text, const std::string& file) {
  std::istringstream lines{std::string(text)};
  std::size_t number = 1;
  for (std::string line; std::getline(lines, line); ++number) {
    if (!line.starts_with("```")) continue;
    throw InputError({file, number}, "this is a Markdown code fence, and not YAML",
                     "keep only the lines between the ``` marks");
  }
}

}  // namespace

const Yaml::Entry* Yaml::find(std::string_view key) const {
  const auto found = std::ranges::find(entries, key, &Entry::key);
  return found == entries.end() ? nullptr : &*found;
}

Yaml::Pointer parse_yaml(std::string_view text, const std::string& file) {
  refuse_hazards(text, file);
  std::istringstream stream(with_spaces_for_tabs(with_plain_spaces(text), file));
  TreeBuilder builder(file);
  try {
    YAML::Parser parser(stream);
    // After a stray comma the parser gives empty documents for ever.
    for (int documents = 0; parser.HandleNextDocument(builder); ++documents) {
      if (documents == 8)
        throw InputError({file}, "this is not one YAML document", "look for a stray ',' or '---'");
    }
  } catch (const YAML::Exception& error) {
    refuse_fence(text, file);
    throw InputError(builder.at(error.mark), "not valid YAML: " + error.msg,
                     "check the indentation, brackets and anchors up to this line, and quote a "
                     "pattern that begins with '*'");
  }
  return builder.root();
}

}  // namespace congest::detail::experiments
