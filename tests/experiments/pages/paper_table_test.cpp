// What a paper needs of a table.

#include <doctest/doctest.h>
#include <fmt/format.h>

#include <cstdlib>

#include <congest/experiments/runs/request.hpp>
#include <congest/experiments/statistics/text.hpp>
#include <congest/experiments/store/roster.hpp>
#include <congest/experiments/tables/formats.hpp>
#include <congest/support/unicode.hpp>
#include "tests/experiments/pages/fixtures.hpp"

namespace congest::detail::analysis {
namespace {

// Two runs each on three files, whose optimum is 100. That of the last file is not proven.
void add_judged_files(const Results& results) {
  const std::map<std::string, std::array<int, 6>> costs{{"a", {100, 100, 100, 110, 100, 100}},
                                                        {"b", {150, 150, 100, 100, 120, 120}}};
  for (const auto& [algorithm, own] : costs) {
    for (std::size_t run = 0; run < own.size(); ++run) {
      results.add({{"status", "ok"},
                   {"algorithm", algorithm},
                   {"topology", fmt::format("in/{}.stp", run / 2)},
                   {"seed", run},
                   {"cost", own.at(run)},
                   {"ratio_low", own.at(run) / 100.0},
                   {"ratio_high", own.at(run) / (run < 4 ? 100.0 : 80.0)},
                   {"command", fmt::format("congest solve {} --seed {}", algorithm, run)}});
    }
  }
}

TEST_CASE("each draw of a file's terminals is an instance, and their number is shown once") {
  const Results results;
  for (const int terminals : {2, 4}) {
    for (const int seed : {1, 2, 3}) {
      results.add(record_of("a", 9,
                            {{"generator", nullptr},
                             {"generator_params", nullptr},
                             {"topology", "f.stp"},
                             {"seed", seed},
                             {"repetition", seed},
                             {"terminals", terminals},
                             {"params", {{"terminals", std::to_string(terminals)}}}}));
    }
  }
  const std::string table = results.table({{"x", "terminals"}, {"y", "instances"}});
  CHECK(holds(table, " 3 |\n"));
  CHECK(!holds(table, "Terminals, t"));
}

TEST_CASE("a transposed table counts instances and optima, and sets the best in bold") {
  const Results results;
  add_judged_files(results);
  CHECK(results
            .table({{"y", "instances, optima, cost:max, cost:sum"},
                    {"over", "all"},
                    {"transpose", "true"},
                    {"bold", "best"}})
            .starts_with("| Algorithm | Instances |  Optima | Cost, maximum | Cost, sum |\n"
                         "| --------- | --------: | ------: | ------------: | --------: |\n"
                         "| a         |         3 | **1–2** |       **110** |   **610** |\n"
                         "| b         |         3 |   **1** |           150 |       740 |\n"));
  CHECK(holds(
      results.table({{"y", "cost"}, {"statistic", "mean"}, {"spread", "none"}, {"total", "true"}}),
      "| 2.stp    |   100 |   120 |\n| all      | 101.7 | 123.3 |\n"));
}

TEST_CASE("single runs are listed in order, with their commands") {
  const Results results;
  add_judged_files(results);
  const std::string text = results.table({{"y", "cost"}, {"runs", "2"}, {"only", "algorithm=a"}});
  CHECK(holds(text, "| 1.stp    | a         |  110 |\n| 0.stp    | a         |  100 |\n"));
  CHECK(text.ends_with("    congest solve a --seed 3\n    congest solve a --seed 0\n"));
  CHECK(holds(results.table({{"y", "cost"},
                             {"runs", "1"},
                             {"sort", "lowest"},
                             {"only", "algorithm=b"},
                             {"format", "csv"}}),
              ",congest solve b --seed 2\n"));
}

TEST_CASE("Holm's correction is that of R's p.adjust") {
  const std::vector<double> corrected = holm_corrected({0.04, 0.01, 0.03, 0.6, 0.005});
  const std::array expected{0.09, 0.04, 0.09, 0.6, 0.025};
  for (std::size_t i = 0; i < expected.size(); ++i)
    CHECK(corrected[i] == doctest::Approx(expected.at(i)));
  const Results results;
  for (int seed = 1; seed <= 6; ++seed) {
    for (const auto& [algorithm, factor] : {std::pair{"a", 1}, {"b", 2}, {"c", 3}}) {
      results.add(record_of(algorithm, 9, {{"seed", seed}, {"rounds", factor * seed}}));
    }
  }
  CHECK(holds(results.table({{"y", "rounds"}, {"baseline", "a"}, {"correction", "holm"}}),
              "| 0.062 |"));
}

TEST_CASE("a small spread keeps a digit, and series come in the spec's order") {
  const Results results;
  experiments::Roster{.total = 4, .entries = {{0, 1}, {1, 2}, {2, 3}, {3, 4}}}.write(
      results.folder);
  for (const std::uint64_t id : {4U, 3U, 2U, 1U}) {
    results.add(record_of(id % 2 == 1 ? "z" : "a", 9,
                          {{"run_id", hash_text(id)}, {"seconds", id < 3 ? 0.5 : 0.50001}}));
  }
  const std::string text =
      results.table({{"y", "seconds"}, {"statistic", "mean"}, {"spread", "sd"}});
  CHECK(holds(text, "| 0.500 ± 0.000007 |"));
  CHECK(text.find(" z |") < text.find(" a |"));
}

TEST_CASE("pdflatex sets every table within its column and its page, whatever the names") {
  const Results results;
  const std::vector<std::string> names{"α-Δ-ε-√n",         kAwkwardText.substr(0, 18), "[x]", "*",
                                       "forest-embedding", "steiner-zelikovsky",       "Łódź"};
  for (std::size_t i = 0; i < names.size(); ++i) {
    for (std::size_t run = 0; run < 12; ++run) {
      const double rounds = static_cast<double>((i + 1) * 1000 + run * run * 7);
      results.add(record_of(
          names[i], run % 2 == 0 ? 100 : 10000,
          {{"seed", run},
           {"rounds", rounds},
           {"messages", rounds * 333},
           {"correct", run != i},
           {"ratio_low", 1 + rounds / 1e4},
           {"ratio_high", 1.1 + rounds / 1e4},
           {"command",
            "congest simulate 'a b' gnm:n=100,degree=6,weights=1..100 " + kAwkwardText}}));
    }
  }
  std::string document =
      "\\documentclass{article}\\usepackage{booktabs}\\parindent0pt\\begin{document}\n";
  const auto add = [&](Options options) {
    TableSpec spec = table_spec_of(options);
    spec.options.set("format", "latex");
    Notes notes;
    document += make_table(results.folder, spec, notes) + "\n\n";
  };
  add({{"y", "rounds"}, {"x", "nodes"}, {"total", "true"}, {"bold", "best"}});
  add({{"y", "rounds, messages"}, {"statistic", "mean"}});
  add({{"y", "instances, optima, ratio, ratio:max, correct, rounds"},
       {"over", "all"},
       {"transpose", "true"}});
  add({{"y", "rounds"}, {"baseline", "*"}, {"compare", "difference"}, {"transpose", "true"}});
  add({{"y", "ratio, rounds"}, {"runs", "3"}});
  add({{"y", "ratio, rounds"}, {"runs", "30"}});
  add({{"y", "rounds"}, {"x", "seed, rounds"}, {"by", "family"}});
  for (char32_t code = 1; code < 0x2400; code += code < 0x400 || code >= 0x2000 ? 1 : 97) {
    document += latex_text(utf8_of({&code, 1})) + (code % 5 == 0 ? "\n\n" : " ");
  }
  save_file(results.folder / "paper.tex", document + "\\end{document}\n");
  const std::string command = fmt::format(
      "cd {} && timeout 120 pdflatex -halt-on-error paper.tex </dev/null >output.txt 2>&1",
      experiments::shell_word(results.folder.string()));
  REQUIRE_MESSAGE(std::system(command.c_str()) == 0, text_of(results.folder / "output.txt"));
  const std::string log = text_of(results.folder / "paper.log");
  CHECK_MESSAGE((!holds(log, "Overfull") && !holds(log, "Missing character")), log);
}

}  // namespace
}  // namespace congest::detail::analysis
