// A request means the same from C++ as on the command line, and is obeyed or refused.

#include <utility>

#include <congest/experiments/run_request.hpp>
#include <congest/sim/simulator.hpp>
#include "tests/experiments/sweep/sandbox.hpp"

namespace congest::testing {
namespace {

Json without_times(Json record) {
  for (const char* key : {"seconds", "setup_seconds", "oracle_seconds", "command"})
    record.erase(key);
  return record;
}

}  // namespace

TEST_CASE("run_protocol and run_solver return the record that the commands print") {
  const Sandbox box;
  const RunRecord simulated = run_protocol(
      box.catalog,
      {.algorithm = "steiner-gkp",
       .graph = "grid:n=25,weights=1..9",
       .options = {{"seed", 3}, {"terminal_nodes", {1, 13, 25}}, {"oracle", "steiner-exact"}},
       .parameters = {{"delay", {1, 3}}, {"bandwidth", 8}},
       .oracle_parameters = {{"time_limit", 1e3}}});
  const Json printed =
      box.run(
             "simulate steiner-gkp grid:n=25,weights=1..9 --seed 3 --terminal-nodes 1,13,25 "
             "--oracle steiner-exact --set delay=1..3 --set bandwidth=8 "
             "--oracle-set time_limit=1e3 --json")
          .json();
  CHECK(without_times(Json::parse(simulated.to_json())) == without_times(printed));
  CHECK(simulated.rounds() == printed["rounds"]);

  const RunRecord solved = run_solver(
      box.catalog,
      {.algorithm = "steiner-kmb", .graph = "path:n=5", .options = {{"terminal_nodes", {1, 4}}}});
  CHECK(solved.solution().size() == 3);
}

TEST_CASE("run_protocol runs a user's protocol, and throws unless the run ends well") {
  const Catalog catalog = [] {
    Catalog own;
    own.add({.name = "count",
             .parameters = {{.name = "k", .fallback = "1"}},
             .simulate = make_simulator([](Node& node) {
               if (node.parameters().integer("k") == 0) node.fail("k is 0");
               node.send_all(1);
               node.wake_at(node.round() + 1);
               if (std::cmp_equal(node.round(), node.parameters().integer("k"))) node.halt();
             })});
    return own;
  }();
  const auto run = [&](const std::string& graph, RunRequest::Options parameters) {
    return run_protocol(
        catalog, {.algorithm = "count", .graph = graph, .parameters = std::move(parameters)});
  };
  CHECK(run("cycle:n=5", {{"k", 3}}).messages() == 30);
  CHECK_THROWS_AS(run("cycle:n=5", {{"k", 0}}), RunError);
  CHECK_THROWS_AS(run("cycle:n=5", {{"k", 9}, {"round_limit", 2}}), LimitError);
  CHECK_THROWS_AS(run("cycle:n=5", {{"kk", 1}}), InputError);
  CHECK_THROWS_WITH_AS(run("cycle:n=5", {{"k", 1}, {"k", 2}}),
                       doctest::Contains("'k' is set twice"), InputError);
  CHECK_THROWS_AS(run("no-such-file.stp", {}), InputError);
}

TEST_CASE("a flag that cannot take effect is refused") {
  const Sandbox box;
  for (const char* command :
       {"simulate bfs path:n=4 --oracle auto", "simulate bfs path:n=4 --optimum 3",
        "simulate bfs path:n=4 --oracle-set time_limit=1",
        "simulate bfs path:n=4 --loads --set loads=false",
        "simulate bfs path:n=4 --terminals 2 --set terminals=3",
        "info path:n=4 --terminals 2 --terminal-nodes 1,3",
        "solve steiner-kmb path:n=4 --terminals 2 --threads 2"}) {
    CAPTURE(command);
    CHECK(box.run(command).status == 2);
  }
}

TEST_CASE("a spec's key that cannot take effect is refused at its line") {
  const SweepBox box;
  for (const char* keys : {"protocols: bfs\noracle: auto", "protocols: bfs\ncrash_nodes: 1@3..2",
                           "solvers: steiner-kmb\nbandwidth: 8",
                           "protocols: bfs\nplots: {x: nodes, y: rounds, x_lable: Size}",
                           "protocols: bfs\nplots: {x: nodes, y: rounds, baseline: mst-ghs}"}) {
    CAPTURE(keys);
    const Ran ran = box.sweep(std::string("topologies: 'path:n=4'\nterminals: 2\n") + keys);
    CHECK(ran.status == 2);
    CHECK(ran.says("spec.yaml:4: "));
  }
}

TEST_CASE("1e3 is a number in every flag") {
  const Sandbox box;
  const auto fingerprint = [&](const std::string& ten) {
    const Ran ran = box.run(
        "simulate gossip gnm:n=1e2,m=3e2,weights=1.." + ten + " --json --seed " + ten +
        " --threads " + ten + " --terminals " + ten + " --set rounds=" + ten + " --set delay=1.." +
        ten + " --set crashes=" + ten + " --set crash_rounds=" + ten + " --set word_bits=" + ten);
    return ran.json()["fingerprint"].get<std::string>();
  };
  CHECK(fingerprint("1e1") == fingerprint("10"));
}

TEST_CASE("no output replaces an input or a sweep's results") {
  const SweepBox box;
  box.write("g.csv", "1,2\n2,3\n");
  REQUIRE(box.sweep("{topologies: [g.csv], protocols: [bfs]}").status == 0);
  std::filesystem::copy_file(box.path("out/results.jsonl"), box.path("copy.csv"));
  std::filesystem::create_symlink("g.csv", box.path("graph.html"));
  std::filesystem::create_symlink("out/results.jsonl", box.path("link.svg"));
  const auto contents = [&] {
    return box.read("g.csv") + box.read("copy.csv") + box.read("out/results.jsonl") +
           box.read("out/results.csv") + box.read("out/runs.tsv");
  };
  const std::string before = contents();
  for (const char* command :
       {"simulate bfs g.csv --trace ./g.csv", "simulate bfs g.csv --trace out/results.jsonl",
        "simulate bfs - --trace g.csv < g.csv", "simulate bfs path:n=3 --trace out/runs.tsv",
        "convert g.csv out/results.csv", "convert g.csv out/../g.csv",
        "replay bfs g.csv -o graph.html", "replay bfs g.csv -o link.svg",
        "table out/results.jsonl --y rounds -o out/results.csv",
        "table copy.csv --y rounds -o copy.csv", "plot out --x nodes --y rounds -o link.svg"}) {
    CAPTURE(command);
    const Ran ran = box.shell(std::string("congest ") + command);
    CHECK(ran.status == 2);
    CHECK(ran.says("name another file"));
    CHECK(contents() == before);
  }
  CHECK(box.shell("congest table out --y rounds -o out/mine.csv").status == 0);
}

TEST_CASE("a command fails if standard output cannot be written") {
  const SweepBox box;
  REQUIRE(box.sweep("{topologies: ['path:n=3'], protocols: [bfs]}").status == 0);
  for (const char* command :
       {"simulate bfs path:n=3", "simulate bfs grid:n=2500 --json", "info path:n=3", "list",
        "schema", "--help", "--version", "convert path:n=3 - --to csv", "table out --y rounds",
        "audit bfs path:n=3", "run spec.yaml --out new --dry-run", "run spec.yaml --out out"}) {
    CAPTURE(command);
    const Ran ran = box.shell(std::string("congest ") + command + " > /dev/full");
    CHECK(ran.status == 1);
    CHECK(ran.says("cannot write"));
  }
}

}  // namespace congest::testing
