#include "python/core/nodes/structures.hpp"

#include <fmt/format.h>

namespace congest::python {
namespace {

template <class... Fields>
py::object structure(const char* type, Fields&&... fields) {
  return from_package("_structures", type)(std::forward<Fields>(fields)...);
}

void expect(py::handle given, const char* type, const char* source) {
  if (py::isinstance(given, from_package("_structures", type))) return;
  throw py::type_error(fmt::format("expected a congest.{}, as from {}(), and not {}", type, source,
                                   short_repr(given)));
}

}  // namespace

NodeId id_from(const Node& node, py::handle id) {
  return static_cast<NodeId>(whole_from(id, "an ID", node.id_limit()));
}

std::uint32_t count_from(py::handle number, const char* what) {
  return static_cast<std::uint32_t>(whole_from(number, what, UINT32_MAX - 1));
}

TreeLinks tree_links_from(const Node& node, py::handle tree) {
  if (!py::hasattr(tree, "children")) expect(tree, "Tree", "build_bfs_tree");
  return {own_port_from(node, tree.attr("parent")), ports_from(node, tree.attr("children"))};
}

Tree tree_from(const Node& node, py::handle tree) {
  expect(tree, "Tree", "build_bfs_tree");
  Tree made;
  static_cast<TreeLinks&>(made) = tree_links_from(node, tree);
  made.height = count_from(tree.attr("height"), "a height");
  made.depth = static_cast<std::uint32_t>(whole_from(tree.attr("depth"), "a depth", made.height));
  made.address = count_from(tree.attr("address"), "an address");
  for (const py::handle route : tree.attr("routes")) {
    const Address first = count_from(field_of(route, 0), "an address");
    if (made.routes.empty() ? first != made.address + 1 : first <= made.routes.back().first) {
      throw py::value_error(
          "the addresses in a tree's routes must increase, starting at the node's address + 1");
    }
    made.routes.push_back({first, own_port_from(node, field_of(route, 1))});
  }
  return made;
}

// Converts only the fields that the blocks read.
Cluster cluster_from(const Node& node, py::handle cluster) {
  expect(cluster, "Cluster", "form_clusters");
  Cluster made{tree_links_from(node, cluster)};
  made.height = count_from(cluster.attr("height"), "a height");
  made.boundary = ports_from(node, cluster.attr("boundary"));
  return made;
}

Links links_from(const Node& node, py::handle links) {
  if (!PyList_Check(links.ptr()) || py::len(links) != node.degree()) {
    throw py::type_error(
        "links must be a list with one Link for each port, as from meet_neighbours()");
  }
  Links made(node.ports());
  for (const Port port : node.ports()) {
    const py::object link = field_of(links, port_index(port));
    const py::object weight = field_of(link, 0);
    made[port] = {weight.is_none() ? Link::kClosed : whole_from(weight, "a weight", kUnreachable),
                  id_from(node, field_of(link, 1)), id_from(node, field_of(link, 2))};
    if (made[port].open() && made[port].neighbour == kNoId) {
      throw py::value_error("an open Link needs its neighbour's ID");
    }
  }
  return made;
}

Region region_from(const Node& node, py::handle region) {
  expect(region, "Region", "shortest_path_forest");
  return {{whole_from(region.attr("distance"), "a distance", kUnreachable),
           count_from(region.attr("hops"), "hops"), id_from(node, region.attr("source"))},
          own_port_from(node, region.attr("parent"))};
}

std::vector<EdgeKey> edges_from(const Node& node, py::handle edges) {
  std::vector<EdgeKey> made;
  for (const py::handle edge : edges) {
    const EdgeKey key{whole_from(field_of(edge, 0), "a weight", kUnreachable),
                      id_from(node, field_of(edge, 1)), id_from(node, field_of(edge, 2))};
    if (key.low == kNoId || key.low >= key.high ||
        (key.low != node.id() && key.high != node.id())) {
      throw py::value_error(
          "an edge must be (weight, low ID, high ID), and one of the IDs must be the node's own");
    }
    made.push_back(key);
  }
  return made;
}

py::object object_of(const Tree& tree) {
  py::list routes;
  for (const auto [first, child] : tree.routes)
    routes.append(py::make_tuple(first, port_index(child)));
  return structure("Tree", port_object(tree.parent), object_of(tree.children), tree.depth,
                   tree.height, tree.address, routes);
}

py::object object_of(const Cluster& cluster) {
  const std::vector<NodeId> across(cluster.across.begin(), cluster.across.end());
  return structure("Cluster", port_object(cluster.parent), object_of(cluster.children), cluster.id,
                   cluster.depth, cluster.height, object_of(cluster.boundary), across);
}

py::object object_of(const TreeLinks& tree) {
  return structure("TreeLinks", port_object(tree.parent), object_of(tree.children));
}

py::object object_of(const Links& links) {
  const py::object type = from_package("_structures", "Link");
  py::list all;
  for (const Link& link : links) {
    all.append(
        type(link.open() ? py::cast(link.weight) : py::none(), link.neighbour, link.fragment));
  }
  return all;
}

py::object object_of(const BundledOutput& output) {
  return structure("BundledOutput", object_of(output.ports), object_of(output.arcs_out),
                   object_of(output.arcs_in), output.value, output.table);
}

py::object object_of(const Region& region) {
  return structure("Region", region.label.distance, region.label.hops, region.label.source,
                   port_object(region.parent));
}

py::object object_of(const Labelled<Item>& best) {
  return structure("Labelled", best.label.object ? best.label.object : py::none(),
                   port_object(best.parent));
}

py::object object_of(const MeasuredForest& forest) {
  return structure("MeasuredForest", object_of(forest.region), forest.sources, forest.depth);
}

py::object object_of(const Fragment& fragment) {
  return structure("Fragment", fragment.id, object_of(fragment.tree));
}

py::object object_of(const PartialMst& partial) {
  return structure("PartialMst", partial.fragment, object_of(partial.tree));
}

py::object object_of(const EdgeKey& edge) {
  return structure("EdgeKey", edge.weight, edge.low, edge.high);
}

py::object object_of(const LeastElements::value_type& element) {
  const auto& [rank, id, distance, hops, next_hop] = element;
  return structure("LeastElement", rank, id, distance, hops, port_object(next_hop));
}

}  // namespace congest::python
