// A call of a building block from Python.

#pragma once

#include "python/core/nodes/structures.hpp"

namespace congest::python {

// Converts the arguments, in the order that congest/_blocks.py gives them. It keeps those that the
// block takes by reference, until the block has ended.
struct BlockCall {
  py::object operator[](Py_ssize_t i) const { return field_of(given, i); }

  const Tree& tree(Py_ssize_t i) { return kept_tree = tree_from(node, (*this)[i]); }
  const Cluster& cluster(Py_ssize_t i) { return kept_cluster = cluster_from(node, (*this)[i]); }
  [[nodiscard]] PortSet ports(Py_ssize_t i) const { return ports_from(node, (*this)[i]); }
  // The MST blocks close links, which is copied back to the caller's list at the end.
  Links& links(Py_ssize_t i) { return kept_links = links_from(node, callers_links = (*this)[i]); }

  // For these two, the next argument is the form. A value is its own form if that is None.
  [[nodiscard]] Value value(Py_ssize_t i) const;
  [[nodiscard]] NodeVector<Item> items(Py_ssize_t i) const;

  Node& node;
  py::object given;
  BlockSetup& setup;
  py::object result = py::none();  // For a block that returns nothing in C++.

  Tree kept_tree{};
  Cluster kept_cluster{};
  Region kept_region{};
  Links kept_links{};
  py::object callers_links{};
};

// These two are in together.cpp.
Task<py::object> together_block(BlockCall& call);
Task<py::object> side_by_side_block(BlockCall& call);

}  // namespace congest::python
