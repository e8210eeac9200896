// Opens the pages in headless Chromium, where visit.js uses them.

#include <doctest/doctest.h>
#include <fmt/format.h>

#include <cstdlib>

#include <congest/experiments/pages/replay.hpp>
#include <congest/experiments/pages/report.hpp>
#include <congest/experiments/runs/request.hpp>
#include <congest/experiments/statistics/text.hpp>
#include <congest/support/error.hpp>
#include "tests/experiments/pages/fixtures.hpp"

namespace congest::detail::analysis::pages {
namespace {

using nlohmann::json;

json list_of(const std::vector<std::string>& texts) { return texts; }

void write_sample_report(const Results& results) {
  for (const auto& [n, rounds] : {std::pair{25, 500}, {100, 1000}, {400, 2000}}) {
    for (const int noise : {-10, 10}) {
      json phases = json::array();
      phases.push_back({{"name", "spf"},
                        {"first_round", 1},
                        {"last_round", rounds + noise},
                        {"own_rounds", 7},
                        {"messages", n}});
      results.add(record_of("a", n,
                            {{"rounds", rounds + noise},
                             {"phases", phases},
                             {"ratio_low", n == 400 ? 1.2345 : 1.0},
                             {"ratio_high", n == 400 ? 1.3451 : 1.0},
                             {"guarantee", 1.5},
                             {"verified", n != 25},
                             {"correct", n == 25 ? json() : json(n == 100 || noise < 0)},
                             {"metrics", {{"size", n / 5}}},
                             {"hop_diameter", 8},
                             {"diameters_exact", n < 400}}));
    }
  }
  results.add(
      record_of("a", 25, {{"status", "timeout"}, {"error", kAwkwardText}, {"command", "c"}}));
  save_file(results.folder / "spec.yaml", "name: <!-- " + kAwkwardText);
  save_file(results.folder / "resolved.json", json{{"name", kAwkwardText}}.dump());
  results.report({plot_of({{"x", "nodes"}, {"y", "rounds"}, {"title", kAwkwardText}}),
                  plot_of({{"x", "nodes"}, {"y", "ratio"}})});
}

// Three rounds on a path of three nodes, a long silence before the last, and then a deadlock.
void write_scripted_replay(const std::filesystem::path& file) {
  Instance path{Graph(3, {{0, 1, 1}, {1, 2, 1}})};
  path.coordinates = {{0, 0}, {1, 0}, {2, 0}};
  path.names = {"left", kAwkwardText, "right"};
  Algorithm scripted{.name = kAwkwardText};
  scripted.tags = {{3, "cut"}};
  scripted.simulate = [](const Instance&, const SimulationOptions& options) -> Outcome {
    Observer& observer = *options.observer;
    const std::vector<Word> words{7, (Word{1} << 60) + 1};
    observer.on_group(1, 0, 5);
    observer.on_message({1, 0, 1, "grow", 0, {}});
    observer.on_group(2, 1, 5);
    observer.on_group(2, 2, 6);
    observer.on_link(2, 1, 0, true);
    observer.on_message({2, 1, 2, "grow", 2, {}});
    observer.on_group(500, 2, 5);
    observer.on_link(500, 1, 0, false);
    observer.on_message({500, 2, 1, "prune", 3, words});
    observer.on_log(500, 1, kAwkwardText);
    observer.on_failure(2, 1);
    throw RunError("deadlock");
  };
  CHECK_THROWS_AS(write_replay(scripted, path, {}, "path", file), RunError);
}

// Returns what the page must say of the run.
json write_steiner_replay(const std::filesystem::path& file) {
  const Catalog catalog = Catalog::bundled();
  const Algorithm& protocol = catalog.protocol("steiner-gkp");
  Instance triangle{Graph(3, {{0, 1, 2}, {1, 2, 3}, {0, 2, 9}})};
  triangle.terminals = {0, 2};
  triangle.root = 0;
  const SimulationOptions options{Parameters(protocol.parameters)};
  write_replay(protocol, triangle, options, "triangle", file);
  return list_of({fmt::format("triangle · seed 1 · 3 nodes · 3 edges · {} messages",
                              protocol.simulate(triangle, options).messages),
                  "Verified\nSteiner tree: 2 links, cost 5"});
}

// Node 0 sends a slow message and a lost one, node 2 crashes, and the set is not maximal.
void write_faulty_replay(const std::filesystem::path& file) {
  Instance path{Graph(3, {{0, 1, 1}, {1, 2, 1}})};
  path.coordinates = {{0, 0}, {1, 0}, {2, 0}};
  Algorithm scripted{.name = "faulty"};
  scripted.problem = ProblemSpec{
      .name = "set",
      .legend = {.group_names = {{0, "not in the set"}, {1, "in the set"}}, .table = "hops"}};
  scripted.simulate = [](const Instance&, const SimulationOptions& options) {
    Observer& observer = *options.observer;
    const std::vector<Word> words{~Word{0}};
    observer.on_message({1, 0, 1, "talk", 0, words, 11, false, true});
    observer.on_message({2, 0, 1, "talk", 1, {}, 3, true});
    observer.on_message({2, 0, 2, "talk", 1, {}});
    observer.on_crash(2, 2);
    observer.on_group(2, 0, 1);
    observer.on_group(2, 1, 0);
    Outcome outcome;
    outcome.rounds = 11;
    outcome.values = {1, 0, std::nullopt};
    outcome.ids = {1, 2, 3};
    outcome.tables = {{}, {{0, 1.5}, {1, 0}}, {}};
    outcome.faults = {1, {2}, "node 2 never halted"};
    return outcome;
  };
  CHECK(holds(write_replay(scripted, path, {}, "path", file).at(0), "node 2 never halted"));
}

void write_unverified_replay(const std::filesystem::path& file) {
  Algorithm scripted{.name = "unverified"};
  scripted.simulate = [](const Instance&, const SimulationOptions&) {
    Outcome outcome;
    outcome.values = {4, 4};
    outcome.ids = {1, 2};
    outcome.metrics = {{"size", 7}};
    return outcome;
  };
  write_replay(scripted, {Graph(2, {{0, 1, 1}})}, {}, "pair", file);
}

void check_faulty_replay(const json& seen) {
  CHECK(seen["texts"] ==
        list_of({"Wrong under these faults: node 2 never halted",
                 "2 messages sent, 1 of them lost, 1 from earlier rounds in transit"}));
  CHECK(seen["key"] == list_of({"root", "in the set|1", "not in the set|1", "crashed node|1",
                                "message of talk|2", "lost message|1"}));
  CHECK(seen["node"] == list_of({"ID 2, not in the set", "from 1: tag 0 [-1], arrives in round 11",
                                 "from 1: tag 1 [], lost"}));
  CHECK(seen["lostCross"] == json{true, false});
  CHECK(seen["load"] == list_of({"1 message", "2 messages", "root", "crashed node|1"}));
  CHECK(seen["heaviest"] == json{true, false});
  CHECK(seen["result"] ==
        list_of({"Wrong under faults", "ID 2, not in the set, value 0", "2|0", "1|1.5"}));
  CHECK(seen["saved"] == list_of({"faulty-result.png", "data:image/png"}));
}

json visit_pages(const std::filesystem::path& folder) {
  const std::filesystem::path sources = CONGEST_SOURCE_DIR "/tests/experiments/pages";
  for (const char* name : {"visit.html", "visit.js"}) copy_file(sources / name, folder / name);
  // The sandbox cannot start as root or in a container. No host name resolves, as if offline.
  const std::string command = fmt::format(
      "cd {} && timeout 120 chromium --headless --no-sandbox --disable-gpu --disable-dev-shm-usage "
      "--disable-background-networking --host-resolver-rules='MAP * ~NOTFOUND' "
      "--user-data-dir=profile --allow-file-access-from-files --dump-dom "
      "\"file://$PWD/visit.html\" >page.txt 2>log.txt",
      experiments::shell_word(folder.string()));
  REQUIRE_MESSAGE(std::system(command.c_str()) == 0, text_of(folder / "log.txt"));
  const std::string page = text_of(folder / "page.txt");
  REQUIRE_MESSAGE(holds(page, "SEEN"), page);
  const std::size_t start = page.find("SEEN") + 4;
  json seen = json::parse(page.substr(start, page.rfind("SEEN") - start));
  REQUIRE_MESSAGE(!seen.contains("error"), seen.dump());
  return seen;
}

void check_report(const json& seen) {
  CHECK(seen["heading"] == list_of({kAwkwardText,
                                    "7 runs · 3 verified · 2 without a verifier · 1 wrong under "
                                    "faults · 1 timeout · congest 1.2.3"}));
  CHECK(seen["sections"] ==
        list_of({"Failures", "Figures", "Phases", "Ratios", "Exponents", "Runs", "Spec"}));
  CHECK(seen["failure"] == list_of({"timeout · a on grid:n=25", kAwkwardText, "c"}));
  CHECK(seen["figuresLoaded"] == json{true, true});
  CHECK(seen["phases"] == list_of({"spf", "7", "1,990", "400"}));
  CHECK(seen["otherPhases"] == list_of({"spf", "7", "500", "25"}));
  CHECK(seen["ratios"] == list_of({"grid", "a", "5/7", "4", "1.000", "1.000", "1.046–1.070",
                                   "1.234–1.346", "1.500"}));
  CHECK(seen["exponents"] == list_of({"rounds in nodes", "grid", "a", "2", "5/7", "1", "0.50"}));
  CHECK(seen["spec"] == list_of({"name: <!-- " + kAwkwardText}));
  CHECK(seen["success"] == list_of({"", "100.0% [34.2, 100.0]", "50.0% [9.5, 90.5]"}));
  CHECK(seen["metric"] == list_of({"5", "20", "80"}));
  CHECK(seen["diameters"] == list_of({"8", "8", "8†"}));
  CHECK(seen["narrowOverflows"] == false);
  CHECK(seen["rising"] == list_of({"500", "1,000", "1,990"}));
  CHECK(seen["falling"] == list_of({"1,990", "1,000", "500"}));
  CHECK(seen["filtered"] == list_of({"1,000"}));
}

void check_scripted_replay(const json& seen) {
  CHECK(seen["texts"] == list_of({kAwkwardText, "deadlock"}));
  CHECK(seen["opened"]["state"] ==
        list_of({"Round 2", "1 message sent", "chosen so far|1", "root", "group 5|2", "group 6|1",
                 "message of grow|1", "2", "0"}));
  CHECK(seen["messages"] == json{false, true});
  CHECK(seen["forward"]["state"] == list_of({"Round 500", "1 message sent", "root", "group 5|3",
                                             "writes to the log", "message of prune|1", "2", "1"}));
  CHECK(seen["forward"]["node"] == list_of({"Node " + kAwkwardText, "group 5",
                                            "from right: cut (tag 3) [7, 1152921504606846977]"}));
  CHECK(seen["forward"]["timeline"] == json{false, true});
  CHECK(seen["back"] ==
        list_of({"Round 1", "1 message sent", "root", "group 5|1", "message of grow|1", "1", "0"}));
  CHECK(seen["forward"]["log"] == list_of({"round 500: " + kAwkwardText}));
  CHECK(seen["stopped"] == list_of({"link at fault", "root", "group 5|3", "node at fault"}));
  CHECK(seen["played"] == list_of({"Round 1", "Round 2", "Round 500", "Stopped"}));
}

// One test, since starting the browser takes most of the time.
TEST_CASE("the report and the replay work in a browser, and show names as text") {
  const Results results;
  write_sample_report(results);
  write_scripted_replay(results.folder / "scripted.html");
  const json steiner = write_steiner_replay(results.folder / "steiner.html");
  write_faulty_replay(results.folder / "faulty.html");
  write_unverified_replay(results.folder / "unverified.html");
  const json seen = visit_pages(results.folder);
  check_report(seen.at("report"));
  check_scripted_replay(seen.at("scripted"));
  check_faulty_replay(seen.at("faulty"));
  CHECK(seen.at("unverified") ==
        list_of({"Unchecked: there is no verifier", "value 4|2", "size|7"}));
  CHECK(seen.at("steiner") == steiner);
}

}  // namespace
}  // namespace congest::detail::analysis::pages
