// Converts the arguments and results of building blocks to and from the named tuples of
// congest/_structures.py. The tuples are copies, because the C++ values live in the run's memory.

#pragma once

#include "congest/building_blocks.hpp"
#include "congest/clusters.hpp"
#include "python/core/nodes/payloads.hpp"

namespace congest::python {

inline py::object field_of(py::handle sequence, Py_ssize_t i) {
  return owned(PySequence_GetItem(sequence.ptr(), i));
}

// These throw TypeError or ValueError.
NodeId id_from(const Node& node, py::handle id);
std::uint32_t count_from(py::handle number, const char* what);
TreeLinks tree_links_from(const Node& node, py::handle tree);
Tree tree_from(const Node& node, py::handle tree);
Cluster cluster_from(const Node& node, py::handle cluster);
Links links_from(const Node& node, py::handle links);
Region region_from(const Node& node, py::handle region);
std::vector<EdgeKey> edges_from(const Node& node, py::handle edges);

py::object object_of(const Tree& tree);
py::object object_of(const Cluster& cluster);
py::object object_of(const TreeLinks& tree);
py::object object_of(const Links& links);
py::object object_of(const BundledOutput& output);
py::object object_of(const Region& region);
py::object object_of(const Labelled<Item>& best);
py::object object_of(const MeasuredForest& forest);
py::object object_of(const Fragment& fragment);
py::object object_of(const PartialMst& partial);
py::object object_of(const EdgeKey& edge);
py::object object_of(const LeastElements::value_type& element);
inline py::object object_of(const std::optional<Value>& value) {
  return value ? value->object : py::none();
}
template <class Element, class Allocator>
py::object object_of(const std::vector<Element, Allocator>& elements) {
  py::list all;
  for (const Element& element : elements) all.append(object_of(element));
  return all;
}

}  // namespace congest::python
