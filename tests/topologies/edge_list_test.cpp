#include "tests/topologies/inputs.hpp"

namespace congest::detail::inputs {
namespace {

TEST_CASE("edge lists as people save them give the clean file's edges") {
  for (const char* text : {
           "1 2 1.5\n2 3 4\n",
           "1\t2\t1.5\n\n2 3\t4",
           "1 2 1,5\n2 3 4\n",
           "1, 2, 1.5\n2, 3, 4\n",
           "1,2,1.5,,\n,,,\n2,3,4,,\n",
           "1|2|1.5\n2|3|4\n",
           "1 2 1.5 # first\n# a remark\n#9 9 9\n2 3 4\n",
           "% KONECT\n1 2 1.5 1700000000\n2 3 4 1700000001\n",
           "My network of 2024\n1 2 1.5\n2 3 4\n",
           "3 3\n1 2 1.5\n2 3 4\n3 2 4\n",
           "sep=;\nSource;Target;Weight\n1;2;1,5\n2;3;4\n",
           "Links, by cost;;\n;;\nvon;nach;Cost\n1;2;1,5\n2;3;4\n",
           "Exported today\n\nweight,to,from\n\"1,5\",2,1\n4,3,2\n",
           ",source,target,weight\n0,1,2,1.5\n1,2,3,4\n",
           "\tsource\ttarget\tcost\n0\t1\t2\t1.5\n1\t2\t3\t4\n",
           "\"u\",\"v\",\"w\"\n\"1\",\"2\",\"1.5\"\n\"2\",\"3\",\"4\"\n",
           "1 2 {'weight': np.float64(1.5), 'pos': (1, 2)}\n2 3 {'weight': 4}\n",
       }) {
    CAPTURE(std::string(text));
    CHECK(outcome(text) == "1-2:1.5 2-3:4");
  }
}

TEST_CASE("names keep their spaces, commas, quotes and marks") {
  const std::pair<const char*, const char*> cases[] = {
      {"Router 1,Router 2\nRouter 2,Router 3\n", "Router 1-Router 2:1 Router 2-Router 3:1"},
      {"Router 1,Router 2,5\n", "Router 1-Router 2:5"},
      {"New York\tLos Angeles\t5\n", "Los Angeles-New York:5"},
      {"Perth,+AU1 Perth,+AU2 7\nPerth,+AU2 Hub3 2\n", "Hub3-Perth,+AU2:2 Perth,+AU1-Perth,+AU2:7"},
      {"from,to\n\"a, \"\"b\"\"\",\"c\nd\"\n", "a, \"b\"-c\nd:1"},
      {"source,target,weight\n#general,C#,3\n", "#general-C#:3"},
      {"source,target\na;b,c\nc,d;e\n", "a;b-c:1 c-d;e:1"},
      {"\"a\",\"b;c\",2\nd,\"e;f\",3\n", "a-b;c:2 d-e;f:3"},
      {"u v\nv w\n", "u-v:1 v-w:1"},
      {"source a 1\na target 2\n", "a-source:1 a-target:2"},
      {"hub 1\n1 2\n2 hub\n", "1-2:1 1-hub:1 2-hub:1"},
      {"a b\nc d 2\ne a 3\n", "a-b:1 a-e:3 c-d:2"},
      {"a b friend\nb c enemy\n", "a-b:1 b-c:1"},
  };
  for (const auto& [text, edges] : cases) CHECK(outcome(text) == edges);
  CHECK(read("1 2\n").instance.name(0) == NodeName(1));
  CHECK(read("1 x\n").instance.name(0) == NodeName("1"));
  CHECK((read("\"a,b\",c\nc,a\n", "terminal_nodes=c,\"a,b\",a").instance.terminals ==
         std::vector<NodeIndex>{1, 0, 2}));
  CHECK((read("x,+AU c 1\n", "terminal_nodes=x,+AU,c").instance.terminals ==
         std::vector<NodeIndex>{0, 1}));
}

TEST_CASE("a decimal mark is taken from the evidence, and never guessed") {
  CHECK(outcome("a;b;1.234\nb;c;2,5\n") == "a-b:1234 b-c:2.5");
  CHECK(outcome("a;b;1.234\nb;c;2.5\n") == "a-b:1.234 b-c:2.5");
  CHECK(outcome("a;b;1,234\n") == "a-b:1.234");
  CHECK(outcome("a;b;1 234,5\n") == "a-b:1234.5");
  CHECK(outcome("a,b,\"1,234.5\"\n") == "a-b:1234.5");
  CHECK(outcome("a,b,\"1,234\"\n", "decimal=point") == "a-b:1234");
  check_says(outcome("a,b,\"1,234\"\n"), "in:1: the weight '1,234' may have decimals or");
  check_says(outcome("a;b;1.234\n"), "--decimal");
  check_says(outcome("a;b;1,5\nb;c;2.5\n"),
             "in:2: the weight '2.5' does not have the decimal comma");
}

TEST_CASE("columns and directions") {
  const char* table = "source,target,year,delay\n1,2,1999,7\n";
  CHECK(outcome(table, "weight=Delay") == "1-2:7");
  CHECK(outcome("1 2 3 4\n", "weight=4") == "1-2:4");
  CHECK(outcome("2 1\n", "directed=true") == "2>1:1");
  CHECK(outcome("# Directed graph: a.txt\n2 1\n") == "2>1:1");
  CHECK(outcome("Source,Target,Type\n2,1,Directed\n") == "2>1:1");
}

TEST_CASE("doubtful edge lists are refused") {
  const std::pair<const char*, const char*> cases[] = {
      {"1 2 3\n2 3 x\n", "in:2: the weight 'x'"},
      {"target,weight\na,2\nb,3\n", "in:1: the header has no two columns"},
      {"1 2 nan\n", "in:1: the weight 'nan'"},
      {"a;b;-1,5\n", "in:1: the weight '-1.5' is negative"},
      {"1 2\n3\n", "in:2: an edge needs two nodes"},
      {"1 2 7\n2 3", "in:2: the last row is cut short"},
      {"source,target,weight\n1,2,3,5\n", "in:2: the row has 4 cells"},
      {"source,target,weight,weight\n1,2,3,5\n", "in:1: duplicate column 'weight'"},
      {"source,target\n1,2\nsource,target\n", "in:3: the header is repeated"},
      {"source,target\n1,\"2\n", "in:2: a quote is never closed"},
      {"1 2\n1.0 3\n", "in:2: '1.0' and '1' may be one node or two"},
      {"a,b,1\n#a,c,2\n", "in:2: '#a' may be a node or begin a comment"},
  };
  for (const auto& [text, part] : cases) check_says(outcome(text), part);
}

}  // namespace
}  // namespace congest::detail::inputs
