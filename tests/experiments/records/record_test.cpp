#include <doctest/doctest.h>
#include <fmt/format.h>

#include <array>
#include <fstream>
#include <nlohmann/json.hpp>
#include <sstream>

#include <congest/experiments/records/record.hpp>
#include <congest/experiments/records/upgrade.hpp>
#include <congest/experiments/run_request.hpp>
#include <congest/sim/simulator.hpp>
#include "tests/testing/property.hpp"

namespace congest::detail {
namespace {

using testing::draw;

RunRecord record_of(std::string_view line) { return RunRecord::parse(line).value(); }

// Any JSON value, drawn without our own code.
nlohmann::ordered_json draw_json(int depth) {
  const std::array<nlohmann::ordered_json, 10> scalars{
      nullptr, true, -7, 18446744073709551615U, 0.1, 1e-300, "", "a.b", "\"\\\n\x01", "é→😀"};
  if (depth == 0 || draw(0, 2) == 0) return scalars.at(draw(0, 9));
  auto value = draw(0, 1) == 0 ? nlohmann::ordered_json::array() : nlohmann::ordered_json::object();
  for (auto left = draw(0, 3); left > 0; --left) {
    if (value.is_array()) value.push_back(draw_json(depth - 1));
    if (value.is_object()) value[fmt::format("k\"{}", left)] = draw_json(depth - 1);
  }
  return value;
}

bool has_type(const FieldValue& value, FieldType type) {
  using enum FieldType;
  if (type == flag) return value.flag().has_value();
  if (type == count) return value.count().has_value();
  if (type == number) return value.number().has_value();
  if (type == text) return value.get_if<std::string>() != nullptr;
  if (type == hash) return value.text().size() == 16 && parse_hash(value.text());
  if (type == list) return value.get_if<FieldValue::List>() != nullptr;
  if (type == map) return value.get_if<FieldValue::Map>() != nullptr;
  return value.get_if<FieldValue::PackedList>() != nullptr;
}

TEST_CASE("fields of later releases and users' own metrics survive a read and a write") {
  testing::for_all(300, [] {
    const nlohmann::ordered_json written{{"format", 1},
                                         {"later", draw_json(3)},
                                         {"metrics", {{"mine", 2.5}}},
                                         {"tables", {draw_json(2), draw_json(2), draw_json(2)}},
                                         {"phases", {{{"name", "a"}, {"later", draw_json(2)}}}}};
    const RunRecord record = record_of(written.dump());
    PROPERTY(record.to_json() == written.dump());
    PROPERTY(record.metric("mine") == 2.5);
    PROPERTY(record.get<"tables">().size() == 3);
  });
  const std::string exact = R"({"cost":1152921504.606846975})";
  CHECK(record_of(exact).to_json() == exact);
}

TEST_CASE("a record that reads many lines keeps nothing from the earlier ones") {
  RunRecord reused;
  testing::for_all(300, [&] {
    nlohmann::ordered_json written = nlohmann::ordered_json::object();
    for (auto left = draw(0, 5); left > 0; --left) {
      written[std::array{"cost", "tables", "phases", "params", "later"}[draw(0, 4)]] = draw_json(3);
    }
    const std::string line = written.dump();
    if (draw(0, 3) == 0) PROPERTY(!reused.read(line.substr(0, line.size() / 2)));
    PROPERTY(reused.read(line));
    PROPERTY(reused.to_json() == line);
    reused.erase<"tables">();
    for (const char* name : {"cost", "phases", "params", "later"}) {
      PROPERTY(reused[name].to_json() == written[name].dump());
    }
  });
}

TEST_CASE("any bytes become valid JSON, and valid UTF-8 stays as it is") {
  testing::for_all(300, [] {
    std::string bytes;
    for (auto left = draw(0, 6); left > 0; --left) {
      bytes +=
          std::string_view("a\"\\\n\x01\xc3\xa9\xe0\x80\xa0\xed\xbf\xf0\x90\xf4\xff")[draw(0, 15)];
    }
    using Errors = nlohmann::json::error_handler_t;
    const auto dumped = [&](auto errors) {
      return nlohmann::json(bytes).dump(-1, ' ', false, errors);
    };
    const bool valid = dumped(Errors::ignore) == dumped(Errors::replace);
    PROPERTY((nlohmann::json::parse(FieldValue(bytes).to_json()) == bytes) == valid);
  });
}

TEST_CASE("only a whole object of a known format is a record") {
  for (const char* line : {"", "7", "[{}]", R"({"rounds":1)", "{} {}"}) {
    CHECK_FALSE(RunRecord::parse(line));
  }
  CHECK_FALSE(RunRecord::parse(R"({"a":)" + std::string(100'000, '[')));
  CHECK_THROWS_WITH_AS(RunRecord::parse(R"({"format":2,"version":"9"})", {"r.jsonl", 4}),
                       doctest::Contains("r.jsonl:4: congest 9"), InputError);
  CHECK_FALSE(record_of(R"({"rounds":"many"})").get<"rounds">());
}

TEST_CASE("each column of a record is found under its path") {
  const RunRecord record = record_of(
      R"({"error":null,"params":{"congest.delay":3},"details":{"stages":[{"width":4}]},)"
      R"("phases":[{"name":"1","messages":5},{"name":"a.b","messages":6}],"solution":[[1,"x"]]})");
  std::string columns;
  record.for_each_column([&](std::string_view path, const FieldValue& value) {
    columns += fmt::format("{}={} ", path, value.to_text());
    CHECK(record[path] == value);
  });
  CHECK(columns == "error= params.congest.delay=3 phases.1.messages=5 phases.a.b.messages=6 ");
  CHECK(record["details.stages.0.width"].count() == 4);
  for (const char* absent : {"", ".", "details.stages.1.width", "details.stages.-1", "params.x"}) {
    CHECK(record[absent].is_null());
  }
  CHECK(record.solution().at(0).second.text() == "x");
}

TEST_CASE("an old record gains the fields that it held only as text") {
  const auto kind = [](const char* status, const char* error) {
    return record_of(fmt::format(R"({{"status":"{}","error":"{}"}})", status, error)).error_kind();
  };
  CHECK(kind("failed", "wrong answer: nodes 1 and 2 are not joined") == ErrorKind::wrong_answer);
  CHECK(kind("failed", "stopped at the memory limit of 1GiB") == ErrorKind::memory_limit);
  CHECK(kind("failed", "KeyError: 'memory'") == ErrorKind::failed);
  CHECK(kind("timeout", "ended late") == ErrorKind::time_limit);
  CHECK(kind("refused", "a.txt: the file changed during the sweep") == ErrorKind::input_changed);
  CHECK(kind("refused", "a.txt: no terminals") == ErrorKind::refused);
  CHECK(record_of(R"({"status":"failed","error":"oracle o: wrong answer: x",)"
                  R"("oracle_error":"oracle o: wrong answer: x"})")
            .error_kind() == ErrorKind::failed);

  const RunRecord old = record_of(
      R"({"status":"ok","diameters_exact":false,"round_bound":9,"round_formula":"D + n",)"
      R"("message_bound":9,"message_formula":"m","optimal":false,"oracle":"o",)"
      R"("details":{"stopped_by":"time_limit"},"command":"congest solve s 'a --oracle-set x=1' )"
      R"(--set time_limit=2 --oracle o --oracle-set 'memory_limit=1 GB' --oracle-set gap=0.5"})");
  CHECK(old["oracle_params"].to_json() == R"({"memory_limit":"1 GB","time_limit":60,"gap":0.5})");
  CHECK(old.get<"stopped_by">() == "time_limit");
  CHECK(old.rests_on_estimate("rounds_per_bound"));
  CHECK_FALSE(old.rests_on_estimate("messages_per_bound"));
  CHECK_FALSE(old.rests_on_estimate("rounds"));
}

TEST_CASE("a stored command gives back its graph and flags, whatever text they hold") {
  const std::array<std::string, 6> texts{"plain", "it's \\ x", "a --plugin b", "~/a b", "a=b", ""};
  for (const std::string& text : texts) {
    const experiments::RunCommand written{"python -m congest solve 'my solver'",
                                          text,
                                          {{"seed", "7"},
                                           {"root", "--" + text},
                                           {"set", text},
                                           {"largest_component", true},
                                           {"directed", false},
                                           {"plugin", text}}};
    RunRecord record;
    record.set<"command">(written.text());
    const experiments::RunCommand read = stored_command(record).value();
    CHECK(read.start == written.start);
    CHECK(read.graph == written.graph);
    CHECK(read.flags == written.flags);
  }
  CHECK_FALSE(stored_command(RunRecord()));
}

TEST_CASE("runs write their fields with the table's types, and need no upgrade") {
  const Catalog catalog = Catalog::bundled();
  const std::string grid = "grid:n=16,weights=1..9";
  const RunRequest::Options rated{{"terminals", 4}, {"oracle", "auto"}};
  for (const RunRecord& record :
       {run_protocol(catalog, {"steiner-gkp", grid, rated, {{"edge_loads", true}, {"cut", "1,2"}}}),
        run_protocol(catalog, {"apsp", grid, {}, {{"delay", "1..3"}, {"synchronizer", "alpha"}}}),
        run_protocol(catalog, {"gossip", grid, {}, {{"loss", 0.5}, {"crashes", 2}}}),
        run_protocol(catalog, {"bfs", "gnm:n=2500,m=6000"}),
        run_solver(catalog, {"steiner-exact", grid, rated})}) {
    const std::string json = record.to_json();
    const RunRecord read = record_of(json);
    CHECK(read.to_json() == json);
    CHECK(read.fields() == record.fields());
    for (const auto& field : read.fields()) {
      const FieldSpec* spec = find_field(field.name);
      REQUIRE_MESSAGE(spec != nullptr, field.name);
      CHECK_MESSAGE((field.value.is_null() || has_type(field.value, spec->type)), field.name);
    }
  }
}

TEST_CASE("a bound is an estimate if it uses an estimated diameter, whatever its formula says") {
  Catalog catalog = Catalog::bundled();
  Algorithm mine = catalog.protocol("bfs");
  mine.name = "mine";
  // It has the same value for the least and the greatest diameter.
  mine.round_bound = {"depth", [](const Sizes& sizes) {
                        return std::min(sizes.hop_diameter, sizes.nodes / sizes.hop_diameter);
                      }};
  mine.message_bound = {"Delta n",
                        [](const Sizes& sizes) { return sizes.max_degree * sizes.nodes; }};
  catalog.add(mine);
  const RunRecord large = run_protocol(catalog, {"mine", "gnm:n=2500,m=6000"});
  REQUIRE(large.get<"diameters_exact">() == false);
  CHECK(large.rests_on_estimate("hop_diameter"));
  CHECK(large.rests_on_estimate("rounds_per_bound"));
  CHECK_FALSE(large.rests_on_estimate("message_bound"));
  CHECK_FALSE(run_protocol(catalog, {"mine", "path:n=9"}).rests_on_estimate("round_bound"));
}

TEST_CASE("a bundled bound has the value of its formula, and declares the sizes that it uses") {
  const Catalog catalog = Catalog::bundled();
  const Sizes sizes{.nodes = 256,
                    .edges = 1000,
                    .hop_diameter = 7,
                    .shortest_path_diameter = 11,
                    .terminals = 5,
                    .groups = 3};
  const Bound& rounds = catalog.protocol("steiner-ksph").round_bound.value();
  REQUIRE(rounds.formula == "t (S + t) + sqrt(n) log* n");
  CHECK(rounds.value(sizes) == 5 * (11 + 5) + 16 * 4);
  CHECK(std::ranges::count(rounds.sizes.value(), &Sizes::shortest_path_diameter) == 1);
  CHECK(std::ranges::count(rounds.sizes.value(), &Sizes::hop_diameter) == 0);
  const Bound& messages = catalog.protocol("steiner-clique").message_bound.value();
  REQUIRE(messages.formula == "S m + n^2 log log n");
  CHECK(messages.value(sizes) == 11 * 1000 + 256 * 256 * 3);
}

TEST_CASE("a solver that a limit stopped says so") {
  Catalog catalog;
  catalog.add({.name = "slow",
               .problem = Problem::spanning_tree,
               .parameters = {{.name = "bound"}},
               .solve = [](const Instance&, const SolverOptions& options) {
                 return Solution{.edges = {0, 1},
                                 .lower_bound = options.parameters.integer("bound"),
                                 .stopped_by = StopReason::time_limit};
               }});
  CHECK(run_solver(catalog, {"slow", "path:n=3", {}, {{"bound", 1}}}).get<"stopped_by">() ==
        "time_limit");
  CHECK(run_solver(catalog, {"slow", "path:n=3", {}, {{"bound", 2}}}).get<"stopped_by">().empty());
}

TEST_CASE("fields name only fields, and the manual lists every kind of error") {
  std::stringstream manual;
  manual << std::ifstream(CONGEST_SOURCE_DIR "/docs/reference/records.md").rdbuf();
  for (const FieldSpec& field : kRecordFields) {
    CHECK(find_field(field.name) == &field);
    for (const auto other : {field.traits.estimate, field.traits.bound, field.traits.formula}) {
      CHECK((other.empty() || find_field(other) != nullptr));
    }
  }
  for (int kind = 0; kind <= static_cast<int>(ErrorKind::other_limit); ++kind) {
    RunRecord record;
    record.set_ending(static_cast<ErrorKind>(kind), "why");
    CHECK(record_of(record.to_json()).error_kind() == static_cast<ErrorKind>(kind));
    const std::string row =
        fmt::format("| `{}` | `{}` |", record.get<"error_kind">(), record.get<"status">());
    CHECK_MESSAGE(manual.str().find(row) != std::string::npos, row);
  }
}

}  // namespace
}  // namespace congest::detail
