#include <congest/oracles/problems/problem.hpp>
#include "tests/topologies/inputs.hpp"

namespace congest::detail::inputs {
namespace {

using Cases = std::initializer_list<std::pair<const char*, const char*>>;

void check_read(Cases cases, const char* settings = "") {
  for (const auto& [text, edges] : cases) {
    INFO(std::string(text));
    CHECK(outcome(text, settings) == edges);
  }
}

void check_refused(Cases cases) {
  for (const auto& [text, part] : cases) {
    INFO(std::string(text));
    check_says(outcome(text), part);
  }
}

TEST_CASE("other formats are refused by name") {
  check_refused({
      {"graph { a -- b; b -- c }", "like DOT"},
      {"graph { a -- b }\n", "save the graph as GraphML"},
      {"/* by igraph */\nstrict digraph \"a b\"\n{\ngraph [x=1];\n1 -> 2;\n}\n", "like DOT"},
      {"<?xml version='1.0'?>\n<gexf><graph/></gexf>", "like GEXF"},
      {"DQc\n", "like graph6"},
      {">>sparse6<<:Fa@x^\n", "like sparse6"},
      {"nodedef>name VARCHAR\na\nedgedef>node1,node2\na,b\n", "like GDF"},
      {"DL n=3\nformat = edgelist1\ndata:\n1 2\n", "DL"},
      {"Topology: ( 2 Nodes, 1 Edges )\nModel (1): 2\n", "like BRITE"},
      {"1 @Perth + bb (1) -> <2> =r1 r0\n", "Rocketfuel"},
      {"# a\nb 3\ne 7\n# b\nc 4\n", "like LGL"},
      {"# 0\n1 3\n2 7\n# 1\n2 4\n", "like LGL"},
      {"NAME : x\nEDGE_DATA_SECTION\n1 2\n", "like TSPLIB"},
      {"p aux sp co 1\nv 1 7 8\n", "coordinates"},
      {"1 Oslo\n2 Bergen\n3 Bodo\n#\n1 2\n2 3\n", "as in TGF"},
      {"3 2\n0 10 10\n1 20 20\n2 30 5\n0 1 7\n1 2 9\n", "Inet"},
      {"A\tlink\tB\nB\tlink\tC\n", "SIF"},
      {"A binds B\nA binds C\nA binds D\n", "SIF"},
      {"0 1 3\n1 0 2\n2 1 3\n3 0 2\n", "adjacency list"},
      {"0 1 2 3\n1 2\n2 3\n", "adjacency list"},
      {"a: b c\nb: c d\n", "adjacency list"},
      {"a b c\nb c d\nc d a\nd a b\n", "adjacency list"},
      {"0 1\n1 {'weight': 3}\n1 0\n", "multi-line adjacency list"},
  });
}

TEST_CASE("rows that may not be edges are refused") {
  check_refused({
      {"1 -- 2\n2 -- 3\n", "--ends 1,3"},
      {"e 1 2\ne 2 3\n", "--ends 2,3"},
      {"L1,A,B,5\nL2,B,C,6\nL3,C,A,7\n", "--ends 2,3"},
      {"id,x,y\n1,7,8\n2,8,9\n", "--ends A,B"},
      {"# nodes\n1 0.5 0.1\n2 0.7 0.2\n3 0.2 0.9\n# edges\n1 2 5\n2 3 6\n", "list nodes"},
      {"New York Los Angeles {}\nNew York El Paso {}\n", "two names"},
      {"New York Boston 5\nBoston Albany 3\n", "two names"},
      {"Router 1 Router 2\nRouter 2 Router 3\n", "parts of names"},
      {"1 2 2 3 3 1\n", "more than one edge"},
      {"left,right\nams,fra\nfra,par\npar,ams\n", "may be a header"},
      {"4 3 2\n1 2 30\n2 3 46\n3 4 1\n", "count the nodes"},
      {"4 4 3\n1 2 30\n2 3 46\n3 4 1\n", "count the nodes"},
      {"4 3\n1 2\n2 3\n3 4\n", "count the nodes"},
      {"4,5\n1,2,30\n2,3,46\n3,4,1\n", "promises 5 edges, but the file has 3"},
      {"0,0,1,5\n1,0,2,6\n2,1,2,7\n", "number the rows"},
      {"No,Station,Next,length\n1,2,3,5\n2,3,4,7\n3,4,2,20\n", "number the rows"},
      {"0: 1(10) 2(7)\n1: 0(10)\n2: 0(7)\n", "a neighbour with a weight"},
      {"-1 4 -1\n4 -1 5\n-1 5 -1\n", "write 0 in its place"},
      {"a b NA\nb c 3\nc d 4\n", "may be a header"},
      {"0 binds 1\n1 binds 2\n2 binds 3\n", "SIF"},
      {"1,0,0,1\n1,1,0,0\n0,1,1,0\n", "matrix that is not square"},
  });
  check_read({{"1 -- 2\n2 -- 3\n", "1-2:1 2-3:1"}, {"1 to 2 7\n", "1-2:7"}}, "ends=1,3");
  check_read({{"left,right\na,b\nb,c\n", "a-b:1 b-c:1"}}, "ends=left,right");
  check_read({{"0 1 1\n1 2 0\n", "0-1:1 1-2:0"}, {"e 1 2\n", "1-e:2"}}, "format=edgelist");
  check_says(outcome("u,v\n1,2\n", "ends=u,x"), "no column 'x'");
}

TEST_CASE("plain edge lists are still read") {
  check_read({
      {"1 2 3\n2 3 4\n1 3 5\n", "1-2:3 1-3:5 2-3:4"},
      {"1 2 3\n2 3 4\n3 4 1\n4 1 3\n", "1-2:3 1-4:3 2-3:4 3-4:1"},
      {"1 2 3\n2 3 4\n3 4 5\n", "1-2:3 2-3:4 3-4:5"},
      {"0,1,2\n1,2,7\n2,3,8\n3,0,9\n", "0-1:2 0-3:9 1-2:7 2-3:8"},
      {"hub a 2\nhub b 3\nhub c 4\n", "a-hub:2 b-hub:3 c-hub:4"},
      {"hub 1 2\nhub 2 3\nhub 3 1\n", "1-hub:2 2-hub:3 3-hub:1"},
      {"a hub red\nb hub blue\nc hub green\n", "a-hub:1 b-hub:1 c-hub:1"},
      {"1 2 1082040961\n2 3 1082155839\n", "1-2:1082040961 2-3:1082155839"},
      {"0 1\n1 2\n2 3\n3 4\n4 0\n", "0-1:1 0-4:1 1-2:1 2-3:1 3-4:1"},
      {"5 4\n4 3\n3 2\n2 1\n1 5\n", "1-2:1 1-5:1 2-3:1 3-4:1 4-5:1"},
      {"4 3 1\n3 2 1\n2 1 1\n1 5 1\n5 4 1\n", "1-2:1 1-5:1 2-3:1 3-4:1 4-5:1"},
      {"n1 n2\nn3 n4\nn5 n6\n", "n1-n2:1 n3-n4:1 n5-n6:1"},
      {"Triangle, weighted, small\na b 1\nb c 2\nc a 3\n", "a-b:1 a-c:3 b-c:2"},
      {"0 1\n2 0\n", "0-1:1 0-2:1"},
      {"1;2;4\n2;3;2\n1;4;1\n4;5;3\n", "1-2:4 1-4:1 2-3:2 4-5:3"},
      {"0,6,{'weight': 5, 'c': 'x'}\n1,6,{'weight': 2}\n", "0-6:5 1-6:2"},
      {"Roads, 2024\na,b,2\nb,c,5\nc,d,1\n", "a-b:2 b-c:5 c-d:1"},
      {"// my network\n1 2\n2 3\n", "1-2:1 2-3:1"},
      {"(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", "(0, 0)-(0, 1):1 (0, 1)-(1, 1):1"},
      {"(0, 0) (0, 1)\n", "(0, 0)-(0, 1):1"},
      {"(0, 0),(0, 1),4\n", "(0, 0)-(0, 1):4"},
      {"router_a,router_b\nams,fra\nfra,par\n", "ams-fra:1 fra-par:1"},
      {"name,bus0,bus1,length\nL1,A,B,5\nL2,B,C,6\n", "A-B:5 B-C:6"},
      {"a,b,year\n1,2,1999\n2,3,2001\n", "1-2:1 2-3:1"},
      {"# weight source target\n7 1 2\n8 2 3\n", "1-2:7 2-3:8"},
      {"# u v time cost\n1 2 99 7\n", "1-2:7"},
      {"% bip unweighted\n1 1\n1 2\n", "L1-R1:1 L1-R2:1"},
  });
}

TEST_CASE("the row names of R and pandas are no nodes") {
  check_read({
      {"\"V1\" \"V2\"\n\"1\" 7 8\n\"2\" 7 9\n\"3\" 8 9\n", "7-8:1 7-9:1 8-9:1"},
      {"\"from\" \"to\" \"weight\"\n\"1\" 7 8 30\n\"4\" 7 9 40\n", "7-8:30 7-9:40"},
      {"   source  target  weight\n0       7       8      30\n1       7       9      40\n",
       "7-8:30 7-9:40"},
      {"   0  1\n0  7  8\n1  7  9\n2  5  9\n", "5-9:1 7-8:1 7-9:1"},
  });
  const char* const unquoted = "from to weight\n1 7 8 30\n2 7 9 40\n";
  check_refused({{unquoted, "--ends 2,3"}, {"source,target\n1,2,5\n2,3,6\n", "the header has 2"}});
  check_read({{unquoted, "7-8:30 7-9:40"}}, "ends=2,3");
}

TEST_CASE("pandas' default header is no edge if the rows or the user say so") {
  check_read({
      {",0,1\n0,5,6\n1,5,7\n2,6,7\n", "5-6:1 5-7:1 6-7:1"},
      {",0,1,2\n0,5,6,30\n1,5,7,40\n", "5-6:30 5-7:40"},
      {"0,1\na,b\nb,c\nc,d\n", "a-b:1 b-c:1 c-d:1"},
  });
  for (const char* text : {"0,1,2\n0,1,4\n0,2,5\n1,2,6\n", "Links\n\n0,1,2\n1,2,3\n1,3,4\n",
                           "0,1,2\n1,2,2.5\n2,0,1.5\n", "0,1\n70,80\n80,90\n"})
    check_says(outcome(text), "give --ends 0,1; if each row is an edge, give --format edgelist");
  const char* const either = "0,1\n0,2\n1,3\n";
  check_read({{either, "0-1:1 0-2:1 1-3:1"}});
  CHECK(read(either).noted("--ends 0,1"));
  check_read({{either, "0-2:1 1-3:1"}, {"0,1,2\n0,2,5\n1,3,6\n", "0-2:5 1-3:6"}}, "ends=0,1");
  check_read({{"0,1,2\n0,1,4\n", "0-1:2"}}, "ends=1,2");
}

TEST_CASE("a refusal names what a complete file is") {
  check_refused({
      {"Ann Lee E1\nAnn Lee E2\nBo Kim E1\nBo Kim E2\n", "split at their blanks"},
      {"E1 Ann Lee\nE2 Ann Lee\nE3 Bo Kim\nE4 Bo Kim\n", "split at their blanks"},
      {"San Juan 1 San Juan 2 {'weight': 3}\nSan Juan 2 San Juan 3 {'weight': 4}\n", "two names"},
      {"San Juan 1 San Juan 2 3\nSan Juan 2 San Juan 3 4\n", "two names"},
      {"0 0 1 2 3 3\n1 2 2 3 4 1\n", "more than one edge"},
      {"(1, 2)\n(2, 3)\n", "a printed list or array"},
      {"[(1, 2), (2, 3)]", "a printed list or array"},
      {"[[0 3]\n [3 0]]\n", "a printed list or array"},
      {"1 2 3\n0 2 3\n0 1 3\n0 1 2\n", "adjacency list"},
      {"Campus links, 2024\na b 2\nb c 5\n", "may be a header or a title"},
      {"Roads, 2024\na,b\nb,c\nc,d\n", "may be a header or a title"},
      {"1,a,b,5\n2,a,c,6\n3,a,d,7\n", "--ends 2,3"},
      {"1 2 3\n2 3 1\n3 1 2\n", "--format adjlist"},
      {"0,1,5,2.5\n1,2,5,1.5\n2,4,2,3.5\n", "seems to number the rows"},
      {"2,0,3,1.5\n0,3,4,2.5\n1,4,5,3.5\n", "seems to number the rows"},
      {"a,b,weight\n0,1,5,2.5\n1,2,5,1.5\n2,4,2,3.5\n", "seems to number the rows"},
      {"0,1,5\n1,1,3\n2,3,5\n3,5,7\n", "seems to number the rows"},
      {"Graph 1\n1 2\n2 3\n", "may be a header or a title"},
      {"4 3\n1 2\n1 3\n1 4\n", "--format counted; if each row is an edge, give --format edgelist"},
  });
}

TEST_CASE("counts and adjacency lists are read, with their nodes that have no edge") {
  check_read({{",0,1,2\n0,a,b,5\n1,a,c,6\n2,b,c,0\n3,c,d,1\n", "a-b:5 a-c:6 b-c:0 c-d:1"},
              {"3\n0 4 0\n4 0 5\n0 5 0\n", "1-2:4 2-3:5"},
              {"3\n2\n1 2 4\n2 3 5\n", "1-2:4 2-3:5"},
              {"a: [b, c]\nb: [a]\nc: [a]\n", "a-b:1 a-c:1"}});
  for (const char* text : {"5 1\n1 2 9\n", "# Nodes: 5 Edges: 1\n0 3\n", "0 1\n1\n2\n3\n4\n"}) {
    CHECK(read(text).instance.graph.node_count() == 5);
  }
}

TEST_CASE("the names in an adjacency list keep their blanks, or the list is refused") {
  const char* const path = "Boston-New York:1 El Paso-New York:1";
  check_read({{"New York: Boston, El Paso\nBoston: New York\nEl Paso: New York\n", path},
              {"My towns: all\nb: c\nc:\n", "b-c:1"},
              {"Three small towns\n\na b c\nb a\nc a\n", "a-b:1 a-c:1"},
              {"Edges:\n1: 2\n2: 1\n", "1-2:1"},
              {"Boston: [New York]\nNew York: [El Paso]\nEl Paso: []\n", path},
              {"New York\tBoston\tEl Paso\nBoston\nEl Paso\n", path},
              {"\"New York\" Boston \"El Paso\"\nBoston\n\"El Paso\"\n", path}});
  for (const char* text : {"New York Boston Reno\nBoston Reno\nReno\n",
                           "Boston New York Reno\nNew York Boston\nReno Boston\n"}) {
    Notes notes;
    check_says(refusal_of([&] { read_graph(text, "towns.adjlist", {}, notes); }),
               "names contain blanks");
  }
}

TEST_CASE("an option that the format cannot obey is refused") {
  const char* const gml = "graph [ edge [ source 1 target 2 ] ]";
  check_says(outcome(gml, "directed=true"), "--directed cannot change");
  check_says(outcome(gml, "ends=1,2"), "--ends cannot change");
  check_says(outcome("1 2\n", "node_names=label"), "--node-names cannot change");
  CHECK(outcome(gml, "directed=false") == "1-2:1");
  CHECK(file_takes(sample_path("kite.csv"), "directed", {}));
  CHECK(!file_takes(sample_path("kite.gml"), "directed", {}));
}

TEST_CASE("an accent typed as one character or as two is one name") {
  check_read({{"a Gen\u00e8ve\nGene\u0300ve b\nb a\n", "Gen\u00e8ve-a:1 Gen\u00e8ve-b:1 a-b:1"},
              {R"({"nodes": ["\u00e8", "a"], "links": [{"source": "e\u0300", "target": "a"}]})",
               "a-\u00e8:1"}});
}

TEST_CASE("a header that names the ends is no matrix's title") {
  check_read({{"source,target,weight\n1,2,3\n2,3,4\n3,4,5\n1,4,20\n", "1-2:3 1-4:20 2-3:4 3-4:5"},
              {"source,target,weight\n1,2,3\n2,1,4\n3,4,1\n", "1-2:3 3-4:1"},
              {"node1,node2,directed,weight\na,b,true,3\n", "a>b:3"}});
}

TEST_CASE("JSON with nested values") {
  check_read({
      {R"({"nodes": [{"id": "a"}, {"id": "b"}],
           "edges": [{"source": "a", "target": "b", "attributes": {"Weight": 3}}]})",
       "a-b:3"},
      {R"({"options": {"type": "mixed"}, "nodes": [{"key": "a"}, {"key": "b"}, {"key": "c"}],
           "edges": [{"source": "a", "target": "b", "attributes": {"weight": 3}},
                     {"source": "b", "target": "c", "undirected": true}]})",
       "a>b:3 b>c:1 c>b:1"},
      {R"({"elements": {"nodes": [{"data": {"id": "a"}}, {"data": {"id": "b"}}],
                        "edges": [{"data": {"source": "a", "target": "b", "weight": 3}}]}})",
       "a-b:3"},
      {R"({"elements": [{"data": {"id": "a"}}, {"data": {"id": "b"}},
                        {"data": {"id": "e", "source": "a", "target": "b"}}]})",
       "a-b:1"},
  });
}

TEST_CASE("a name that is one node's id and another's label is refused") {
  const char* const gml = R"(graph [ node [ id 0 label "1" ] node [ id 1 label "0" ] ])";
  check_says(outcome(gml, "root=1"), "one node's id and another's label");
  CHECK(read(gml, "root=1 node_names=id").instance.root == 1);
}

TEST_CASE("a drawn edge input is the weight if it is chosen, or called so") {
  for (const std::string& source : {sample_path("kite.csv"), std::string("grid:n=9")}) {
    const Instance instance = load(source, "edge_inputs=w=100..999 weight=w");
    for (EdgeIndex e = 0; e < instance.graph.edge_count(); ++e) {
      CHECK(instance.graph.edge(e).weight ==
            static_cast<Weight>(instance.edge_number("w", e)) * instance.weight_scale);
    }
  }
  CHECK(load("path:n=3", "edge_inputs=weight=7").graph.total_weight() == 14);
  CHECK(load("path:n=3", "edge_inputs=w=7").graph.total_weight() == 2);
  for (const char* settings : {"edge_inputs=w=0.0..1.0 weight=w", "edge_inputs=w=-1..9 weight=w"})
    check_says(refusal_of([&] { load("path:n=3", settings); }), "whole numbers from 0");
}

TEST_CASE("a textbook's parameter leads to the generator's own") {
  for (const auto& [source, advice] : Cases{{"ba:n=50,m=2", "'degree'? It is 2m"},
                                            {"small-world:n=50,k=4", "'degree'"},
                                            {"small-world:n=50,p=0.1", "'rewire'"},
                                            {"regular:n=20,d=3", "'degree'"},
                                            {"path:n=5,k=2", "path takes n, weights"}}) {
    const std::string text = source;
    check_says(refusal_of([&] { parse_source(text); }), advice);
  }
  CHECK(parse_source("scale-free:n=50").generator == "barabasi-albert");
}

TEST_CASE("adjacency matrices") {
  check_read({
      {",a,b,c\na,0,3,0\nb,3,0,4.5\nc,0,4.5,0\n", "a-b:3 b-c:4.5"},
      {";c;a;b\na;;;3\nb;4,5;3;\nc;;;4,5\n", "a-b:3 b-c:4.5"},
      {"\"a\" \"b\" \"c\"\n\"a\" 0 3 0\n\"b\" 3 0 4\n\"c\" 0 4 0\n", "a-b:3 b-c:4"},
      {"My network\na,b,c\n0,3,0\n3,0,4\n0,4,0\n", "a-b:3 b-c:4"},
      {"Three towns, linked\n0 3 0\n3 0 4\n0 4 0\n", "1-2:3 2-3:4"},
      {"a,0,3,0\nb,3,0,4\nc,0,4,0\n", "a-b:3 b-c:4"},
      {",0,1,2\n0,0,3,0\n1,3,0,4\n2,0,4,0\n", "0-1:3 1-2:4"},
      {"0,1,2\n0.0,3.0,0.0\n3.0,0.0,4.0\n0.0,4.0,0.0\n", "0-1:3 1-2:4"},
      {"1,1,0\n1,1,1\n0,1,1\n", "1-2:1 2-3:1"},
      {"0 1 1\n1 0 0\n1 0 0\n", "1-2:1 1-3:1"},
      {",a,b\na,-1,2\nb,inf,0\n", "a>b:2"},
  });
  check_refused({{",a,b\na,0,-2\nb,-2,0\n", "in:2: the weight '-2' is negative"},
                 {"0 1 2\n2 0 5\n1 2 0\n",
                  "--format matrix; if each row is an edge, give --format edgelist"}});
}

TEST_CASE("Pajek and OR-Library") {
  check_read({
      {"*Vertices 3\n1 \"a b\"\n*Arcs\n*Edges\n1 2 5 c Blue\n2 3 c Red\n", "1-2:5 2-3:1"},
      {"*Network n\n*vertices 3\n*arcs\n1 2 5\n*edgeslist\n3 1\n", "1>2:5 1>3:1 3>1:1"},
      {"*Vertices 2\n*Matrix\n0 4\n0 0\n*Partition p\n*Vertices 2\n1\n1\n", "1>2:4"},
      {"*Vertices 3 1\n*Matrix\n2 7\n", "1-2:2 1-3:7"},
  });
  check_read({{"*Vertices 2\n1 \"a b\"\n2 c\n*Edges\n1 2\n", "a b-c:1"}}, "node_names=label");
  CHECK((read("3 2\n1 2 3\n2 3 4\n2\n3\n1\n").instance.terminals == std::vector<NodeIndex>{2, 0}));
  check_refused({{"*Vertices 2\n*Edges 2\n1 2\n", "in:2: the header promises 2 edges"},
                 {"*Vertices 2\n*Edges\n0 1\n", "in:3: unknown node '0'"},
                 {"3 2\n1 2 3\n2 3 4\n2\n1\n", "in:4: the header promises 2 terminals"}});
}

TEST_CASE("ordinary files of other programs") {
  check_read({
      {"p edge 3 4\nd 2 L2\nv 0.5 1\nx a 1\ne 1 2\ne 2 3\n", "1-2:1 2-3:1"},
      {"p edge 2 1\ne 1 2\ne 2 1\n", "1-2:1"},
      {"%%MatrixMarket matrix coordinate real symmetric\n%2 2 2\n1 1 -4\n2 1 3\n", "1-2:3"},
      {R"({"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 0, "target": 1}]})", "a-b:1"},
      {R"({"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": "b", "target": "a"}]})",
       "a-b:1"},
      {R"({"nodes": [1, 2, 3], "links": [{"source": 1, "target": 2}, {"source": 0, "target": 1}]})",
       "1-2:1 2-3:1"},
      {"graph [ node [ label \"x\" ] node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 ] ]",
       "0-1:1"},
      {"Creator \"x\" graph\u00a0[\u00a0edge [ source\u00a01 target 2 ] ]", "1-2:1"},
      {"graph [ directed 1 edge [ source 1 target 2 directed 0 ] ]", "1>2:1 2>1:1"},
      {"<graphml><key id='k' for='node' attr.name='name'/><key id='k' for='edge' "
       "attr.name='weight'/>"
       "<graph><edge source='a' target='b'><data key='k'>4</data></edge></graph></graphml>",
       "a-b:4"},
  });
  const std::string key = "<key id='k' attr.name='weight'/>";
  CHECK(outcome("<graphml>" + key + key +
                "<graph><edge source='a' target='b'/></graph></graphml>") == "a-b:1");
  check_says(outcome("<graphml>" + key + "<key id='k' attr.name='km'/></graphml>"),
             "duplicate key 'k'");
  check_says(outcome("p edge 3 1\ne 1 2\ne 2 3\n"), "promises 1 edge");
  CHECK(
      read(
          "<graphml><graph><node id='n0'><data key='d'><y:ShapeNode><y:NodeLabel>Oslo</y:NodeLabel>"
          "</y:ShapeNode></data></node></graph></graphml>",
          "node_names=label")
          .instance.label(0) == "Oslo");
}

TEST_CASE("a bad node weight stops only a run that uses node weights") {
  Reading reading = read("graph [ terminals 1 node [ id 1\nweight -0.5 ] ]");
  CHECK(prepare_instance(reading.instance, Problem::spanning_tree, reading.notes)
            .changes.node_weights_dropped == 1);
  check_says(refusal_of([&] {
               prepare_instance(reading.instance, Problem::strongly_connected, reading.notes);
             }),
             "in:2: the node weight '-0.5' is negative");
}

TEST_CASE("rounded weights and a fixed cost are kept with the instance") {
  CHECK(read("1 2 0.6\n2 3 0.4\n2 5 1e15\n").instance.changes.edge_weights_rounded == 2);
  CHECK(!read("1 2 0.6\n").instance.changes.rounded());
  CHECK(read(stp("Nodes 1\n", "", "SECTION Presolve\nFIXED 12\nEA 1 2 3 4\nEND\n"))
            .instance.fixed_cost == 12);
}

}  // namespace
}  // namespace congest::detail::inputs
