#include <cmath>

#include <congest/oracles/problems/problem.hpp>
#include <congest/topologies/portable_math.hpp>
#include "tests/topologies/inputs.hpp"

namespace congest::detail::inputs {
namespace {

constexpr const char* kKite = "1-2:3 1-3:4 2-3:12 2-4:7 3-4:1 4-5:20";

std::string sample_text(const std::string& name) {
  Notes notes;
  return read_text(sample_path(name), notes);
}

std::string as_network(const std::string& bytes, std::string_view settings) {
  Notes notes;
  return edge_text(prepare_instance(read(bytes, settings).instance, Problem::spanning_tree, notes));
}

std::string replaced(std::string_view text, char letter, std::string_view by) {
  std::string result;
  for (const char own : text) result += own == letter ? by : std::string_view(&own, 1);
  return result;
}

TEST_CASE("every format is told by its content, however the file was saved") {
  for (const std::string ending : {"stp", "json", "gml", "graphml", "gr", "graph", "mtx", "sndlib",
                                   "txt", "edgelist", "net", "orlib", "matrix", "counted"}) {
    CAPTURE(ending);
    const std::string text = sample_text("kite." + ending);
    const char* settings = ending == "sndlib" ? "weight=routing_cost" : "";
    std::string upper = text;
    for (char& letter : upper)
      letter = letter >= 'a' && letter <= 'z' ? static_cast<char>(letter - 32) : letter;
    for (const std::string& variant :
         {text, "\xef\xbb\xbf" + text, replaced(text, '\n', "\r\n"), replaced(text, '\n', "\r"),
          replaced(text, '\n', " \n\n"), text.substr(0, text.size() - 1),
          ending == "json" ? text : replaced(text, ' ', "\t"), ending == "json" ? text : upper}) {
      CAPTURE(variant);
      CHECK(as_network(variant, settings) == kKite);
    }
  }
}

TEST_CASE("packed samples give the same graph") {
  for (const std::string ending :
       {"edgelist.gz", "edgelist.bz2", "edgelist.xz", "edgelist.zst", "tar", "zip"}) {
    CAPTURE(ending);
    CHECK(as_network(read_bytes(sample_path("kite." + ending)), "") == kKite);
  }
}

TEST_CASE("a title may stand above a line-based file") {
  for (const std::string ending :
       {"stp", "gml", "gr", "graph", "mtx", "txt", "edgelist", "net", "orlib", "matrix"}) {
    CAPTURE(ending);
    CHECK(as_network("My kite network\n\n" + sample_text("kite." + ending), "") == kKite);
  }
}

TEST_CASE("a file cut anywhere within its edges is refused, if its format can tell") {
  for (const std::string ending : {"stp", "json", "gml", "graphml", "gr", "mtx", "sndlib", "txt"}) {
    const std::string text = sample_text("kite." + ending);
    for (std::size_t size = text.find("12", text.size() / 4); size < text.rfind("20"); ++size) {
      CAPTURE(text.substr(0, size));
      const std::string refusal = refusal_of([&] { read(text.substr(0, size)); });
      const bool lacks_only_last_weight = ending == "txt" && size + 1 == text.rfind("20");
      CHECK((refusal.starts_with("in:") || lacks_only_last_weight));
    }
  }
}

TEST_CASE("refusals name the line and the cause") {
  const std::pair<std::string, const char*> cases[] = {
      {"", "in: the file is empty"},
      {stp("Nodes 2\nE 1 2 -4\n"), "in:3: the weight '-4' is negative"},
      {stp("Nodes 2\nE 1 2 NaN\n"), "in:3: the weight 'NaN' is not a finite number"},
      {stp("Nodes 2\nE 1 3 4\n"), "in:3: unknown node '3'"},
      {stp("Nodes 2\nE 1 2 4 5\n"), "in:3: unexpected '5'"},
      {stp("Nodes 2\nEdges 2\nE 1 2 4\n"), "in:3: the header promises 2 edges"},
      {stp("Nodes 2\nNodes 2\n"), "in:3: 'Nodes' is given twice"},
      {stp("Nodes 2\nE 1 2 4\n", "T 9\n"), "in:6: unknown terminal '9'"},
      {stp("Nodes 2\nE 1 2 4\n", "Terminals 2\nT 1\n"), "in:6: the header promises 2 terminals"},
      {stp("Nodes 2\nE 1 2 4\n", "Terminals 2\nTP 1 2\nTP 2 1\n"), "node prizes"},
      {stp("Nodes 3\nE 1 2 2e17\nE 2 3 2e17\n"), "in:4: the total weight overflows"},
      {stp("Nodes 2\nE 1 2 288230376151711745\n"), "the total weight overflows"},
      {stp("Nodes 1000000000\n"), "in:2: the node count '1000000000' is above the limit"},
      {"p sp 100000000 0\n", "in:1: 100000000 nodes are above the limit"},
      {"p max 2 1\na 1 2 3\n", "in:1: the DIMACS problem 'max'"},
      {"{\"nodes\": [1],\n\"links\": [],\n\"nodes\": []}", "in:3: duplicate key 'nodes'"},
      {R"({"nodes": [1], "links": [], "graph": {"terminals": [1], "terminals": []}})",
       "duplicate key 'terminals'"},
      {"{\"nodes\": [{\"id\": 1},\n{\"id\": 1}], \"links\": []}", "in:2: duplicate node id '1'"},
      {"{\"nodes\": [1], \"links\": [\n{\"source\": 1, \"target\": 2}]}", "in:2: the edge ends at"},
      {"{\"links\": [{\"source\": 1, \"target\": 2,\n\"weight\": NaN}]}", "in:2: the weight 'NaN'"},
      {"{\"nodes\": [1], \"links\": [], \"graph\":\n{\"terminals\": [2]}}",
       "in:2: unknown terminal"},
      {R"({"nodes": [1], "links": [], "terminals": [1]})", "is outside"},
      {"{\"nodes\": [\n\"a\\nb\",\n\"a\\nb\"], \"links\": []}", "in:3: duplicate node id"},
      {R"({"nodes": [1], "adjacency": [[]]})", "not node-link JSON"},
      {"{\"a\":" + std::string(100'000, '['), "nesting is deeper"},
      {"graph [" + replaced(std::string(1000, '['), '[', " a ["), "nesting is deeper"},
      {"graph [\nedge [ source 1 target 2\nweight 1 weight 2 ] ]", "in:3: duplicate key 'weight'"},
      {"graph [ node [ id 1 ] ]\ngraph [ ]", "in:2: a second graph"},
      {"<graphml><graph>\n<node id='1'><graph/></node></graph></graphml>", "in:2: nested graphs"},
      {"<graphml><graph><node id='&#xD800;'/></graph></graphml>", "names no character"},
      {"<html></html>", "not GraphML"},
      {"digraph G {\n}", "looks like DOT"},
      {"4 3\n2 3 4\n1\n1\n2\n", "in:2: node 1 and a neighbour do not list each other"},
      {"5 4\n2 3 4 5\n1\n1\n", "in:1: the header promises 5 nodes"},
      {"%%MatrixMarket matrix coordinate real general\n2 3 0\n", "in:2: the matrix is not square"},
  };
  for (const auto& [text, part] : cases) check_says(outcome(text), part);
}

TEST_CASE("loops go, parallel edges keep the lightest, and each is told") {
  const Reading reading = read(stp("Nodes 2\nE 1 2 5\nE 2 2 1\nE 2 1 3\nE 1 2 4\n"));
  CHECK(edge_text(reading.instance) == "1-2:3");
  CHECK(reading.notes == Notes{"dropped 1 loop", "merged 2 parallel edges, keeping the lightest"});
}

TEST_CASE("decimal weights are scaled exactly, or rounded with a note") {
  const Reading exact = read("1 2 0.1\n2 3 1.250\n3 4 2e1\n");
  CHECK(exact.instance.weight_scale == 100);
  CHECK(exact.instance.graph.total_weight() == 2135);
  const Reading rounded = read("1 2 0.30000000000000004\n2 3 1000\n");
  CHECK(edge_text(rounded.instance) == "1-2:0.3 2-3:1000");
  CHECK(rounded.noted("rounded"));
  CHECK(rounded.instance.weight_scale == 10);
}

TEST_CASE("the option weight picks an attribute or a distance") {
  const std::string gml = sample_text("kite.gml");
  CHECK(read(gml, "weight=speed").instance.graph.total_weight() == 150);
  CHECK(read(gml, "weight=unit").instance.graph.total_weight() == 6);
  check_says(outcome(gml, "weight=sped"), "'speed', 'weight'");
  check_says(read(sample_text("kite.sndlib")).instance.weight_fault.value().what(),
             "'routing_cost'");
  // A quarter of the equator, and a 3-4-5 triangle.
  const std::string places =
      "graph [ node [ id 1 x 0 y 0 ] node [ id 2 x 90 y 0 ] node [ id 3 x 3 y 4 ]";
  CHECK(outcome(places + "edge [ source 1 target 2 ] ]", "weight=great-circle") == "1-2:10007.557");
  CHECK(outcome(places + "edge [ source 1 target 3 ] ]", "weight=euclidean") == "1-3:5");
  check_says(outcome("1 2\n", "weight=great-circle"), "no coordinates");
}

TEST_CASE("the portable functions agree with the C library") {
  for (int i = 1; i < 1000; ++i) {
    const double x = i / 1000.0;
    CHECK(std::abs(portable::log_complement(x) - std::log1p(-x)) < 1e-14);
    CHECK(std::abs(portable::exp(-50 * x) / std::exp(-50 * x) - 1) < 1e-13);
    CHECK(std::abs(portable::sin(6 * x) - std::sin(6 * x)) < 1e-13);
    CHECK(std::abs(portable::angle(std::sqrt(1 - x * x), x) - std::asin(x)) < 1e-13);
  }
}

TEST_CASE("STP carries arcs, pairs, groups and bounds") {
  CHECK(outcome(stp("Nodes 2\nEdges 1\nA 1 2 1 900\n")) == "1>2:1 2>1:900");
  CHECK(outcome(stp("Nodes 3\nEdges 1\nArcs 1\nE 1 2 4\nA 2 3 5\n")) == "1>2:4 2>1:4 2>3:5");
  const std::string bounds = "SECTION MaximumDegrees\nMD 2\nMD 2\nMD 3\nEND\n";
  const std::string tree =
      stp("Nodes 3\nE 1 2 1\nE 2 3 1\n", "Root 1\nTP 1 3\nTG 3 7\nTG 2 4\nTG 1 7\n", bounds);
  const Instance instance = read(tree).instance;
  CHECK((instance.pairs == std::vector<Pair>{{0, 2}}));
  CHECK((instance.groups == std::vector<std::vector<NodeIndex>>{{1}, {2, 0}}));
  using Bounds = std::vector<std::uint32_t>;
  CHECK((instance.child_bounds == Bounds{2, 1, kAnyChildren}));
  CHECK((read(tree, "root=2").instance.child_bounds == Bounds{1, 2, kAnyChildren}));
  CHECK((read(stp("Nodes 3\nA 1 2 1\n", "", bounds)).instance.child_bounds ==
         Bounds{2, 2, kAnyChildren}));
}

TEST_CASE("JSON keeps the nodes' order and types, whatever the order of its keys") {
  const Instance instance = read(R"({"edges": [{"source": "7", "target": [0, 1], "x": NaN}],
      "graph": {"terminals": [7], "pairs": [], "root": null}, "directed": true,
      "nodes": [{"id": 7, "weight": 0.5}, {"id": [0, 1]}, {"id": "7"}]})")
                                .instance;
  CHECK((instance.names == std::vector<NodeName>{7, "[0,1]", "7"}));
  CHECK((instance.graph.edges() == std::vector<Edge>{{2, 1, 10}}));
  CHECK(instance.graph.directed());
  CHECK(instance.terminals == std::vector<NodeIndex>{0});
  CHECK(instance.node_weight(0) == 5);
}

TEST_CASE("labels are decoded, and can name nodes") {
  const std::string gml = sample_text("kite.gml");
  CHECK((read(gml, "terminal_nodes=Genève,Zürich").instance.terminals ==
         std::vector<NodeIndex>{1, 0}));
  CHECK(read(gml, "node_names=label").instance.label(3) == "São Paulo");
  const std::string doubtful =
      R"(graph [ root 1 node [ id 0 label "1" ] node [ id 1 label "2" ] ])";
  check_says(outcome(doubtful), "--node-names");
  CHECK(read(doubtful, "node_names=label").instance.root == 0);
}

TEST_CASE("the less common forms of the numeric formats") {
  CHECK(outcome("3 3\n2 3\n1 3\n1 2\n") == "1-2:1 1-3:1 2-3:1");
  CHECK(outcome("3 1\n3\n\n1\n") == "1-3:1");
  CHECK(read("2 1 11\n8 2 5\n9 1 5\n").instance.node_weight(1) == 9);
  CHECK(outcome("2 1\n2\n1\n", "format=metis") == "1-2:1");
  CHECK(outcome("4 3\n2 3 4\n", "format=metis") == "1-2:1 1-3:1 1-4:1");
  CHECK(outcome("p edge 3 2\ne 1 2\ne 2 3\n") == "1-2:1 2-3:1");
  CHECK(outcome("c PACE\np tw 3 1\n1 3\n") == "1-3:1");
  CHECK(outcome("%%MatrixMarket matrix array real general\n2 2\n0\n1.5\n0\n0\n") == "2>1:1.5");
}

}  // namespace
}  // namespace congest::detail::inputs
