// Turns the optimal moves of a token game into a recording. Round 0 shows where the tokens start,
// and round r shows move r, with a message for each arc that it crosses. A node's group is its set
// of tokens.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include <congest/experiments/pages/replay/recorded_run.hpp>
#include <congest/experiments/runs/output/units.hpp>
#include <congest/experiments/statistics/lists.hpp>

namespace congest::detail::analysis::pages {
namespace {

const Detail* find_detail(const Detail::Map& details, std::string_view name) {
  const auto found = std::ranges::find(details, name, &Detail::Map::value_type::first);
  return found == details.end() ? nullptr : &found->second;
}

// Reads the fields that oracles/tokens/README.md lists for a move.
struct ListedMove {
  const Detail::Map& fields;

  template <class Value>
  [[nodiscard]] const Value& get(std::string_view name) const {
    return std::get<Value>(find_detail(fields, name)->value);
  }

  // One node, or a list of them.
  static std::vector<NodeIndex> nodes_in(const Detail& detail) {
    if (const auto* one = std::get_if<Detail::NodeRef>(&detail.value)) return {one->node};
    return transformed(std::get<Detail::List>(detail.value), [](const Detail& item) {
      return std::get<Detail::NodeRef>(item.value).node;
    });
  }

  [[nodiscard]] std::vector<NodeIndex> nodes(std::string_view name) const {
    return nodes_in(*find_detail(fields, name));
  }
};

class TokenBoard {
 public:
  TokenBoard(RecordedRun& run, const ListedMove& game)
      : run_(run),
        has_flips_(game.get<std::string>("game") == "scss"),
        paid_(static_cast<Weight>(game.get<Detail::Length>("terminal_weight").weight)) {
    run_.legend = {.group = "tokens",
                   .group_names = {{0, "a token has left"}},
                   .link = "paid for so far",
                   .solution = "cheapest subgraph"};
    place_tokens();
    show_tokens();
    run_.captions.push_back(fmt::format("The tokens start. The terminals cost {}.", text(paid_)));
  }

  void make(const ListedMove& move) {
    ++round_;
    const auto& kind = move.get<std::string>("move");
    const std::vector<NodeIndex> from = move.nodes("from");
    const std::vector<NodeIndex> to = move.nodes("to");
    std::string what;
    if (kind == "flip") {
      for (const NodeIndex v : move.nodes("collects")) tokens_[v].clear();
      shift(kForward, from[0], to[0]);
      shift(kBackward, to[0], from[0]);
      what = fmt::format("The tokens on {} and {} flip", labels(from), labels(to));
    } else if (has_flips_) {
      shift(kind == "forward" ? kForward : kBackward, from[0], to[0]);
      what = fmt::format("A {} token goes from {} to {}", kind, labels(from), labels(to));
    } else {
      std::vector<Token> moved;
      for (const Detail& pair : move.get<Detail::List>("pairs")) {
        const std::size_t place = kind == "group" ? moved.size() : 0;
        shift(moved.emplace_back(std::get<std::int64_t>(pair.value) + 1), from[place], to[place]);
      }
      what = fmt::format("The {} {} from {} to {}", name_of(moved),
                         moved.size() == 1 ? "goes" : "go", labels(from), labels(to));
    }
    if (kind == "flip" || kind == "group") {
      for (const Detail& arc : move.get<Detail::List>("arcs")) {
        const std::vector<NodeIndex> ends = ListedMove::nodes_in(arc);
        cross(kind, ends[0], ends[1]);
      }
    } else {
      cross(kind, from[0], to[0]);
    }
    show_tokens();
    const auto price = static_cast<Weight>(move.get<Detail::Length>("price").weight);
    paid_ += price;
    run_.captions.push_back(
        fmt::format("{}, at a cost of {}. Total cost so far: {}.", what, text(price), text(paid_)));
  }

 private:
  // In the game with flips, kForward or kBackward. Otherwise the number of the token's pair, from
  // 1.
  using Token = std::int64_t;
  static constexpr Token kForward = 1;
  static constexpr Token kBackward = 2;

  void place_tokens() {
    const std::vector<Pair>& pairs = run_.instance.pairs;
    if (pairs.empty()) {
      for (const NodeIndex v : run_.instance.terminals) tokens_[v] = {kForward, kBackward};
    } else if (has_flips_) {
      tokens_[pairs[0].source].insert(kForward);
      tokens_[pairs[1].target].insert(kBackward);
    } else {
      Token token = 0;
      for (const Pair& pair : pairs) tokens_[pair.source].insert(++token);
    }
  }

  void shift(Token token, NodeIndex from, NodeIndex to) {
    tokens_[from].erase(token);
    tokens_[to].insert(token);
  }

  // A backward token crosses its arc from the head to the tail.
  void cross(const std::string& kind, NodeIndex from, NodeIndex to) {
    run_.recording.on_message(
        {.round = round_, .from = from, .to = to, .phase = kind, .tag = 0, .words = {}});
    if (kind == "backward") std::swap(from, to);
    run_.recording.on_arc(round_, from, to, true);
  }

  void show_tokens() {
    for (const auto& [node, tokens] : tokens_) {
      const auto [group, is_new] = groups_.try_emplace(tokens, groups_.size());
      if (is_new) run_.legend.group_names[group->second] = name_of({tokens.begin(), tokens.end()});
      run_.recording.on_group(round_, node, group->second);
    }
    std::erase_if(tokens_, [](const auto& held) { return held.second.empty(); });
  }

  [[nodiscard]] std::string name_of(const std::vector<Token>& tokens) const {
    if (!has_flips_) {
      return fmt::format("{} {}", tokens.size() == 1 ? "token of pair" : "tokens of pairs",
                         fmt::join(tokens, ", "));
    }
    if (tokens.size() == 2) return "forward and backward token";
    return tokens[0] == kForward ? "forward token" : "backward token";
  }

  [[nodiscard]] std::string labels(const std::vector<NodeIndex>& nodes) const {
    return join_nonempty(transformed(nodes, [&](NodeIndex v) { return run_.instance.label(v); }));
  }

  [[nodiscard]] std::string text(Weight weight) const {
    return experiments::weight_text(weight, run_.instance.weight_scale);
  }

  RecordedRun& run_;
  bool has_flips_;
  Weight paid_;
  Round round_ = 0;
  std::map<NodeIndex, std::set<Token>> tokens_;
  std::map<std::set<Token>, Word> groups_{{std::set<Token>{}, 0}};
};

}  // namespace

void play_moves(RecordedRun& run, const Solution& solution) {
  const Detail* moves = find_detail(solution.details, "moves");
  if (moves == nullptr) {
    run.facts.emplace_back("no moves are shown, because the solver reached a limit");
    return;
  }
  TokenBoard board(run, {solution.details});
  for (const Detail& move : std::get<Detail::List>(moves->value))
    board.make({std::get<Detail::Map>(move.value)});
}

}  // namespace congest::detail::analysis::pages
