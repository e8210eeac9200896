// The options that say how to read a graph and choose its demands. Each entry is a flag, a spec key
// and a Python keyword.

#include <string_view>

#include <congest/support/options.hpp>
#include <congest/topologies/formats/read.hpp>
#include <congest/topologies/loading/arc_factors.hpp>
#include <congest/topologies/loading/demands.hpp>
#include <congest/topologies/loading/ignored.hpp>
#include <congest/topologies/loading/random_inputs.hpp>

namespace congest::detail {

const std::vector<ParameterSpec>& syntax_options() {
  using enum ParameterKind;
  static const std::vector<ParameterSpec> options = {
      {.name = "format",
       .kind = text,
       .help = "the file's format (default: detected from the content)",
       .choices = input_formats()},
      text_flag("ends", "A,B",
                "the two columns of an edge list that hold an edge's ends, by name or number",
                ParameterSpec::Shape::list),
      {.name = "directed", .kind = flag, .help = "read an edge list or a matrix as arcs"},
      {.name = "decimal",
       .kind = text,
       .help = "the decimal mark in an edge list's weights",
       .choices = {"point", "comma"}},
      {.name = "node_names",
       .kind = text,
       .help = "the field that names the nodes of a GML, GraphML, JSON or Pajek file (default: id)",
       .choices = {"id", "label"}},
  };
  return options;
}

const std::vector<ParameterSpec>& weight_options() {
  static const std::vector<ParameterSpec> options = {
      text_flag("weight", "NAME",
                "the attribute, column or edge input that holds the weights; or unit, great-circle "
                "or euclidean"),
      text_flag("missing_weight", "W",
                "the weight for edges that have none, or 'drop' to remove those edges"),
      {.name = "weight_decimals", .help = "round the weights to this many decimals", .maximum = 18},
  };
  return options;
}

const std::vector<ParameterSpec>& instance_options() {
  using enum ParameterKind;
  using Form = ParameterSpec::Shape;
  const auto parse_demand_count = [](std::string_view given) {
    return Amount::parse(given, "terminals or pairs");
  };
  static const std::vector<ParameterSpec> others = {
      {.name = "undirected",
       .kind = flag,
       .help = "turn arcs into edges; opposite arcs become one edge with the lighter weight"},
      text_flag(
          "ignore", "LIST",
          "leave out the input's node-weights, degree-bounds, groups, terminals, pairs or root",
          Form::list, parse_ignored),
      {.name = "largest_component", .kind = flag, .help = "keep only the largest component"},
      {.name = "terminals",
       .kind = text,
       .help = "choose random terminals: a count, a percentage, or a formula such as sqrt(n)",
       .read = parse_demand_count,
       .placeholder = "COUNT",
       .takes_formula = true},
      {.name = "terminal_nodes",
       .kind = text,
       .help = "the names of the terminals",
       .shape = Form::nodes,
       .excludes = {"terminals"}},
      {.name = "pairs",
       .kind = text,
       .help = "choose random disjoint pairs: a count, a percentage of the nodes, or a formula",
       .read = parse_demand_count,
       .placeholder = "COUNT",
       .takes_formula = true},
      {.name = "pair_nodes",
       .kind = text,
       .help = "the names of the pairs' nodes; A,B,C,D means A to B and C to D",
       .shape = Form::nodes,
       .excludes = {"terminals", "pairs"}},
      {.name = "placement",
       .kind = text,
       .help = "where random terminals and pairs are placed, by hop distance (default: random)",
       .choices = {"random", "farthest", "clustered"}},
      text_flag("root", "NODE",
                "the name of the root (default: the first terminal, or else the first node)"),
      text_flag("node_inputs", "RULES",
                "draw random node attributes, such as x=1..100,palette=degree+1 of 1..50; "
                "weight=0..9 gives node weights, and max_children=1..3 gives degree bounds",
                Form::list, [](std::string_view given) { return parse_input_rules(given, false); }),
      text_flag("edge_inputs", "RULES", "draw random edge attributes, such as latency=1..9",
                Form::list, [](std::string_view given) { return parse_input_rules(given, true); }),
      text_flag("arc_factors", "LOW..HIGH",
                "turn each edge into two opposite arcs, and multiply each arc's weight by a random "
                "factor from a range such as 1..1.5",
                Form::range, ArcFactors::parse),
  };
  static const std::vector<ParameterSpec> options =
      joined({syntax_options(), weight_options(), others});
  return options;
}

}  // namespace congest::detail
