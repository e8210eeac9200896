#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <sstream>

#include <congest/topologies/formats/write.hpp>
#include "tests/topologies/inputs.hpp"

namespace congest::detail::inputs {
namespace {

using namespace std::string_literals;

class ScratchFolder {
 public:
  ScratchFolder() { std::filesystem::create_directories(path_); }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  std::string operator/(const std::string& name) const { return path_ / name; }

 private:
  std::filesystem::path path_ =
      std::filesystem::temp_directory_path() / ("congest-files-" + std::to_string(getpid()));
};

std::string saved_as_gzip(const Instance& instance, const char* format) {
  const ScratchFolder folder;
  Notes notes;
  save_instance(instance, folder / "out.gz", format, notes);
  std::ostringstream bytes;
  bytes << std::ifstream(folder / "out.gz", std::ios::binary).rdbuf();
  return bytes.str();
}

std::string utf16(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    for (const bool high : {big_endian, !big_endian})
      bytes += static_cast<char>(high ? unit >> 8 : unit);
  }
  return bytes;
}

TEST_CASE("encodings") {
  for (const bool big_endian : {false, true}) {
    CHECK(outcome(utf16(u"\ufeffé €\U0001f600\r\n", big_endian)) == "é-€\U0001f600:1");
    CHECK(outcome(utf16(u"a é\n", big_endian)) == "a-é:1");
    check_says(outcome(utf16(u"\ufeffa b\nc d", big_endian) + 'x'), "in: the UTF-16");
  }
  CHECK(outcome("\xff\xfe\0\0a\0\0\0 \0\0\0\xe9\0\0\0"s) == "a-é:1");
  CHECK(outcome("\xe9 \x80\x9f\n") == "é-€Ÿ:1");
  check_says(outcome("a b\n\xe9 b\né a\n"), "in:2: this line is not UTF-8");
  check_says(outcome("1 2\n3 4\0\0"s), "in:2: a zero byte");
  check_says(outcome("\x93NUMPY\1\0v\xc3\xa9"s), "in:1: a zero byte");
}

TEST_CASE("gzip is read whole or not at all") {
  const Instance path = load("path:n=3");
  const std::string packed = saved_as_gzip(path, "stp");
  CHECK(outcome(packed) == "1-2:1 2-3:1");
  check_says(outcome(packed.substr(0, packed.size() - 3)), "truncated");
  check_says(outcome(packed + "tail"), "damaged");
  check_says(outcome(packed + packed), "goes on after EOF");
}

TEST_CASE("files are named in refusals, and hashed by content") {
  const ScratchFolder folder;
  check_says(refusal_of([&] { load(folder / "none.stp"); }), "none.stp: cannot read it");
  check_says(refusal_of([&] { load(folder / ""); }), "directory");
  const auto hash_of = [&](const char* name, const char* text) {
    std::ofstream(folder / name) << text;
    return content_hash(folder / name);
  };
  CHECK(hash_of("a", "1 2 3\n2 3 4\n") == hash_of("b", "1 2 3\n2 3 4\n"));
  CHECK(hash_of("a", "1 2 3\n2 3 4\n") != hash_of("a", "1 2 3\n2 3 5\n"));
  Notes notes;
  const Instance path = load("path:n=2");
  check_says(refusal_of([&] { save_instance(path, folder / "a.xyz", "", notes); }), "end it in");
  CHECK_THROWS_AS(save_instance(path, folder / "no/a.stp", "", notes), RunError);
}

TEST_CASE("a round trip keeps the instance") {
  for (const std::string& source :
       {"digraph:n=9,weights=0..9,max_children=1..3,node_weights=0..5"s,
        "group-tree:n=20,max_children=1..2,node_weights=1..5"s, "planar:n=12,weights=euclidean"s,
        sample_path("kite.json"), sample_path("kite.gml")}) {
    const Instance before =
        load(source, source.ends_with("gml") ? "weight=great-circle"
                                             : "terminals=3 pairs=2 ignore=terminals,pairs");
    for (const char* format : {"stp", "json", "graphml"}) {
      INFO(source, " as ", std::string(format));
      Notes notes;
      const Instance after = read(write_instance(before, format, notes)).instance;
      CHECK(notes.empty());
      CHECK((after.graph.edges() == before.graph.edges()));
      CHECK(edge_text(after) == edge_text(before));
      CHECK(after.name(1) == before.name(1));
      CHECK((after.terminals == before.terminals && after.root == before.root));
      CHECK((after.pairs == before.pairs && after.groups == before.groups));
      CHECK(
          (after.node_weights == before.node_weights && after.child_bounds == before.child_bounds));
      CHECK((after.coordinates == before.coordinates));
    }
    Notes notes;
    CHECK(edge_text(read(write_instance(before, "csv", notes)).instance) == edge_text(before));
    check_says(notes.at(0), "CSV cannot hold: ");
  }
}

TEST_CASE("awkward names stay text in every format") {
  Instance instance = load("path:n=7", "terminals=7 root=2");
  instance.names = {"#a", "=SUM(A1)", "'=b", "x, \"y\"\n\\", "<&>", " é ", "source"};
  Notes notes;
  for (const char* format : {"json", "graphml", "csv"}) {
    CHECK((read(write_instance(instance, format, notes)).instance.names == instance.names));
  }
  check_says(write_instance(instance, "csv", notes), "\"'=SUM(A1)\"");
  check_says(write_instance(instance, "dot", notes), R"(4 [label="x, \"y\"\n\\", shape=box];)");
  write_instance(instance, "stp", notes);
  check_says(notes.back(), "STP cannot hold: node names");
}

}  // namespace
}  // namespace congest::detail::inputs
