// Every number counts only the runs that it claims, and every option is obeyed or refused.

#include <doctest/doctest.h>
#include <cstdlib>

#include <congest/experiments/plots/kinds/kind.hpp>
#include <congest/experiments/statistics/text.hpp>
#include <congest/support/error.hpp>
#include "tests/experiments/pages/fixtures.hpp"

namespace congest::detail::analysis {
namespace {

using Changes = std::vector<std::pair<std::string_view, std::string_view>>;

// Five repetitions of two algorithms on four settings. If `bad` is given, a sixth has it, and
// numbers that are far off.
void add_sweep(const Results& results, const nlohmann::json& bad = nullptr) {
  for (const auto& [algorithm, factor] : {std::pair{"a", 1}, {"b", 3}}) {
    for (const auto& [n, t] : {std::pair{10, 2}, {10, 4}, {40, 2}, {40, 4}}) {
      for (int seed = 0; seed < (bad.is_null() ? 5 : 6); ++seed) {
        const int rounds = seed == 5 ? 987654 : factor * n + t + seed * seed * (4 - factor);
        nlohmann::json record = record_of(algorithm, n,
                                          {{"axes", {{"terminals", t}}},
                                           {"seed", seed},
                                           {"rounds", rounds},
                                           {"messages", 2 * rounds},
                                           {"round_bound", n * n},
                                           {"ratio_low", 1 + rounds / 1e3},
                                           {"ratio_high", 1 + rounds / 1e3},
                                           {"timeline", {{1, rounds}, {3, rounds}}},
                                           {"phases",
                                            {{{"name", "p"},
                                              {"first_round", 1},
                                              {"last_round", rounds},
                                              {"own_rounds", rounds},
                                              {"messages", 2 * rounds}}}}});
        if (seed == 5) record.merge_patch(bad);
        results.add(record);
      }
    }
  }
}

PlotSpec plot_in_style(const FigureKind& kind, const Changes& changes = {}) {
  PlotSpec plot = plot_of({{"style", kind.name}});
  const Changes fields = kind.needs.size() == 3
                             ? Changes{{"x", "nodes"}, {"y", "terminals"}, {"z", "rounds"}}
                         : kind.needs.size() == 2 ? Changes{{"x", "nodes"}, {"y", "rounds"}}
                         : kind.needs.size() == 1 ? Changes{{"x", "rounds"}}
                                                  : Changes{};
  for (const Changes& list : {fields, changes}) {
    for (const auto& [name, text] : list) plot.options.parse(plot_options(), name, text);
  }
  return plot;
}

std::string file_of(const Results& results, const PlotSpec& plot, const char* name) {
  Notes notes;
  draw_plot(results.folder, plot, results.folder / name, notes);
  return text_of(results.folder / name);
}

TEST_CASE("a run that does not count is in no number, and is marked in every format") {
  const std::vector<std::pair<nlohmann::json, std::string>> endings{
      {{{"correct", false}}, "that gave no answer or a wrong one under faults"},
      {{{"correct", false}, {"answered", false}}, "that gave no answer under faults"},
      {{{"correct", false}, {"answered", true}}, "with a wrong answer under faults"},
      {{{"status", "failed"}, {"error_kind", "wrong_answer"}}, "with a wrong answer"},
      {{{"status", "failed"}, {"error_kind", "model_violation"}}, "that failed"},
      {{{"status", "timeout"}, {"error_kind", "time_limit"}}, "that did not finish"},
      {{{"stopped_by", "time_limit"}, {"optimal", false}}, "that reached a limit"}};
  for (const auto& [ending, reason] : endings) {
    INFO(ending.dump());
    const Results results;
    add_sweep(results, ending);
    const auto is_honest = [](const std::string& text, std::string_view sign) {
      return holds(text, sign) && !holds(text, "987654") && !holds(text, "987,654");
    };
    for (const FigureKind* kind : kFigureKinds) {
      INFO(kind->name);
      const std::string script = file_of(results, plot_in_style(*kind), "f.gp");
      CHECK((holds(script, "\"5/6\"") || holds(script, "\"10/12\"")));
      CHECK(is_honest(script, "8 runs " + reason));
      CHECK(is_honest(file_of(results, plot_in_style(*kind), "f.csv"), ",5,1,false\n"));
    }
    CHECK(is_honest(results.table({{"y", "rounds:max"}}), " (5/6)"));
    CHECK(is_honest(results.table({{"y", "rounds:max"}, {"format", "latex"}}), " (5/6)"));
    CHECK(is_honest(results.table({{"y", "rounds:max"}, {"format", "csv"}}), ",5,1,false,"));
    CHECK(is_honest(results.table({{"y", "rounds"}, {"runs", "all"}}), "8 runs " + reason));
    CHECK(is_honest(results.summary(), " (20/24)"));
    results.report({});
    CHECK(is_honest(text_of(results.folder / "report.html"), R"("missing":1)"));
    CHECK(
        holds(file_of(results, plot_of({{"x", "nodes"}, {"y", "rounds"}, {"fit", "true"}}), "f.gp"),
              "} (10/12)"));

    const std::string included = results.table({{"y", "rounds:max"}, {"include_wrong", "true"}});
    const bool has_answer = !holds(reason, "failed") && !holds(reason, "finish");
    CHECK(holds(included, "987654") == has_answer);
    CHECK(holds(included, "Includes 8 runs " + reason) == has_answer);
    CHECK_FALSE(holds(results.table({{"y", "nodes"}}), "/6"));
  }
}

TEST_CASE("a success rate counts every wrong answer, and never rounds to 100%") {
  const Results results;
  for (int run = 0; run < 3000; ++run) results.add(record_of("a", 9, {{"seed", run}}));
  results.add(record_of("a", 9, {{"status", "failed"}, {"error_kind", "wrong_answer"}}));
  CHECK(holds(results.table({{"y", "correct"}}), " 99.97% ["));
  CHECK(holds(results.table({{"y", "correct"}, {"decimals", "0"}}), " 99.97% ["));
  results.report({});
  CHECK(holds(text_of(results.folder / "report.html"), "99.97% ["));
  CHECK(percent_text(1e-5, 1) == "0.001");
}

TEST_CASE("a solver that its limit stopped has no cost, but is not optimal") {
  const Results results;
  results.add(
      record_of("exact", 9, {{"cost", 77}, {"optimal", false}, {"stopped_by", "time_limit"}}));
  CHECK(holds(message_of<InputError>([&] { return results.table({{"y", "cost"}}); }),
              "include_wrong"));
  results.add(record_of("exact", 9, {{"cost", 5}, {"optimal", true}}));
  CHECK(holds(results.table({{"y", "cost"}}), " 5 (1/2) |"));
  CHECK(holds(results.table({{"y", "optimal"}}), " 50.0% ["));
}

TEST_CASE("a seed stands beside its own run's value") {
  const Results results;
  for (const auto& [seed, rounds] :
       {std::pair{9007199254740993U, 30}, {9007199254740992U, 10}, {5U, 20}}) {
    results.add(record_of("a", 9, {{"seed", seed}, {"rounds", rounds}}));
  }
  CHECK(holds(results.table({{"x", "seed"}, {"y", "rounds"}}), "| 9007199254740993 |  30 |"));
  CHECK(holds(results.drawn("f.csv", {{"x", "seed"}, {"y", "rounds"}}), ",9007199254740993,30,"));
  CHECK(holds(results.table({{"y", "rounds"}, {"only", "seed=9007199254740992"}}), "  10 |"));
  CHECK(
      holds(message_of<InputError>([&] { return results.table({{"y", "seed"}}); }), "no average"));
}

TEST_CASE("every option changes a figure of every style, or is refused") {
  const Results results;
  add_sweep(results, {{"correct", false}});
  const Changes changes{{"x", "messages"},      {"y", "messages"},       {"z", "messages"},
                        {"scale", "log"},       {"scale", "log-x"},      {"scale", "log-y"},
                        {"bound", "true"},      {"fit", "true"},         {"pareto", "true"},
                        {"along", "terminals"}, {"colours", "b"},        {"title", "T"},
                        {"x_label", "X"},       {"y_label", "Y"},        {"by", "family"},
                        {"only", "n=10"},       {"over", "terminals"},   {"include_wrong", "true"},
                        {"statistic", "mean"},  {"spread", "quartiles"}, {"confidence", "0.8"},
                        {"baseline", "a"},      {"compare", "ratio"},    {"names", "a=A"},
                        {"size", "12cm"},       {"font", "serif"},       {"font_size", "9"},
                        {"x_range", "2.."},     {"y_range", "..70"},     {"share", "both"},
                        {"legend", "right"},    {"columns", "1"}};
  for (const ParameterSpec& option : plot_options()) {
    const bool is_tried = std::ranges::count(changes, option.name, &Changes::value_type::first) > 0;
    CHECK_MESSAGE((is_tried || option.name == "name" || option.name == "style"), option.name);
  }
  for (const FigureKind* kind : kFigureKinds) {
    const std::string usual = file_of(results, plot_in_style(*kind), "f.gp");
    for (const auto& change : changes) {
      INFO(kind->name, " with ", change.first, " = ", change.second);
      std::string changed;
      message_of<InputError>(
          [&] { changed = file_of(results, plot_in_style(*kind, {change}), "f.gp"); });
      CHECK(bool{changed != usual});
    }
  }
}

TEST_CASE("every option changes a table in every format, or is refused") {
  const Results results;
  add_sweep(results, {{"correct", false}});
  const Changes changes{{"x", "nodes"},       {"decimals", "2"},       {"transpose", "true"},
                        {"bold", "best"},     {"total", "true"},       {"correction", "holm"},
                        {"runs", "3"},        {"sort", "lowest"},      {"width", "1in"},
                        {"by", "n"},          {"only", "n=10"},        {"over", "n"},
                        {"statistic", "max"}, {"spread", "quartiles"}, {"confidence", "0.8"},
                        {"baseline", "a"},    {"compare", "ratio"},    {"names", "a=A"}};
  for (const char* format : {"markdown", "latex", "csv"}) {
    for (const char* y : {"rounds", "correct"}) {
      for (const auto& change : changes) {
        INFO(y, " in ", format, " with ", change.first);
        std::string changed;
        message_of<InputError>(
            [&] { changed = results.table({{"y", y}, {"format", format}, change}); });
        CHECK(bool{changed != results.table({{"y", y}, {"format", format}})});
      }
    }
  }
  CHECK(holds(message_of<InputError>(
                  [&] { return results.table({{"y", "rounds"}, {"only", "n=10, n=41"}}); }),
              "no run has n = 41"));
}

TEST_CASE("no label shows the folder of the files") {
  const Results results;
  for (const char* file : {"/home/someone/data/a.stp", "/home/someone/data/b.stp"}) {
    results.add(record_of("a", 9, {{"topology", file}, {"axes", nullptr}, {"rounds", 1}},
                          "/home/someone/data/*.stp"));
  }
  // The report's commands and filter need whole paths, so it hides just the user's home folder.
  const char* const own_home = std::getenv("HOME");
  const std::string home = own_home != nullptr ? own_home : "";
  setenv("HOME", "/home/someone", 1);
  results.report({});
  setenv("HOME", home.c_str(), 1);
  for (const std::string& text : {results.table({{"y", "rounds"}, {"format", "latex"}}),
                                  results.table({{"y", "rounds"}, {"format", "csv"}}),
                                  results.table({{"y", "rounds"}, {"over", "file"}}),
                                  results.drawn("f.gp", {{"x", "file"}, {"y", "rounds"}}),
                                  results.summary(), text_of(results.folder / "report.html")}) {
    CHECK((holds(text, ".stp") && !holds(text, "someone")));
  }
}

TEST_CASE("a report replaces only the files that it wrote, and that are unchanged") {
  const Results results;
  add_sweep(results);
  const PlotSpec plot = plot_of({{"x", "nodes"}, {"y", "rounds"}, {"name", "f.pdf"}});
  const TableSpec table = table_spec_of({{"y", "rounds"}});
  for (int time = 0; time < 2; ++time) CHECK(results.report({plot}, {table}).failures.empty());
  CHECK(text_of(results.folder / "plots/f.pdf").starts_with("%PDF"));
  save_file(results.folder / "tables/rounds.tex", "edited");
  CHECK(holds(results.report({plot}, {table}).failures.at(0), "tables/rounds.tex"));
  withdraw_report(results.folder);
  CHECK((text_of(results.folder / "tables/rounds.tex") == "edited" &&
         is_empty(results.folder / "plots")));
}

}  // namespace
}  // namespace congest::detail::analysis
