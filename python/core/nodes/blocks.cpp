// The building blocks, as congest/_blocks.py calls them.

#include "python/core/nodes/blocks.hpp"

#include <map>
#include <string_view>

#include "python/core/calls/options.hpp"

namespace congest::python {
namespace {

template <class T>
Task<py::object> as_object(Task<T> task, const BlockCall& call) {
  if constexpr (std::is_void_v<T>) {
    co_await task;
    co_return call.result;
  } else {
    const T result = co_await task;
    co_return object_of(result);
  }
}

struct BlockTable {
  std::map<std::string_view, Block> blocks;

  // start(call) returns the task of the C++ block.
  template <class Start>
  void add(const char* name, Start /*start*/) {
    blocks[name] = [](BlockCall& call) { return as_object(Start{}(call), call); };
  }
};

struct Deliver {
  py::handle function;

  void operator()(const Item& item) const { function(item.object); }
  void operator()(const AddressedItem& addressed) const { function(addressed.item.object); }
};

template <class T>
std::optional<T> unless_none(T value) {
  return value.object.is_none() ? std::nullopt : std::optional(std::move(value));
}

std::uint32_t positive_k(py::handle given) {
  const std::uint32_t k = count_from(given, "k");
  if (k == 0) throw py::value_error("k must be at least 1");
  return k;
}

using B = BlockCall&;

void add_tree_blocks(BlockTable& t) {
  t.add("build_bfs_tree", [](B c) { return build_bfs_tree(c.node); });
  t.add("exchange", [](B c) {
    c.result = py::dict();
    return congest::exchange(c.node, c.value(0), [&c, hear = c[2]](Port port, const Value& theirs) {
      c.result[port_object(port)] = theirs.object;
      if (!hear.is_none()) hear(port_index(port), theirs.object);
    });
  });
  t.add("convergecast", [](B c) {
    return convergecast(c.node, tree_links_from(c.node, c[0]), c.value(1), Combine{c[3]});
  });
  t.add("broadcast", [](B c) { return broadcast(c.node, c.tree(0), c.value(1)); });
  t.add("aggregate", [](B c) { return aggregate(c.node, c.tree(0), c.value(1), Combine{c[3]}); });
  t.add("pipelined_upcast", [](B c) {
    c.setup.helper = c[4];
    py::list taken;
    c.result = taken;
    const auto goes_on = [taken, take = c[3]](const Item& item) mutable {
      taken.append(item.object);
      const py::object answer = take.is_none() ? py::none() : take(item.object);
      return answer.is_none() || is_true(answer);
    };
    return pipelined_upcast<ItemFilter>(c.node, c.tree(0), c.items(1), goes_on);
  });
  t.add("stream_down",
        [](B c) { return stream_down(c.node, c.tree(0), c.items(1), c.value(3), Deliver{c[5]}); });
  t.add("route_down", [](B c) {
    NodeVector<AddressedItem> items;
    for (const auto& [pair] : c.items(1)) {
      items.push_back({count_from(field_of(pair, 0), "an address"), {field_of(pair, 1)}});
    }
    return route_down(c.node, c.tree(0), std::move(items), c.value(3), Deliver{c[5]});
  });
  // The engine tells whether react() has sent, because a return value is easy to forget in Python.
  t.add("until_quiet", [](B c) {
    return until_quiet(c.node, c.tree(0), [react = c[1]] {
      react();
      return detail::Worker::current->has_sent_anything();
    });
  });
}

auto fold_in_clusters(B c, detail::FoldWay way) {
  return detail::fold_in_cluster(c.cluster(0), way, unless_none(c.value(1)), Combine{c[3]});
}

void add_cluster_blocks(BlockTable& t) {
  using detail::FoldWay;
  t.add("form_clusters", [](B c) {
    const Port parent = own_port_from(c.node, c[0]);
    if (PyIndex_Check(c[1].ptr()) == 0) return form_clusters(c.node, parent, c.tree(1));
    return form_clusters(c.node, parent, count_from(c[1], "a height"));
  });
  t.add("convergecast in clusters", [](B c) { return fold_in_clusters(c, FoldWay::up); });
  t.add("broadcast in clusters", [](B c) { return fold_in_clusters(c, FoldWay::down); });
  t.add("aggregate in clusters", [](B c) { return fold_in_clusters(c, FoldWay::up_and_down); });
  // What crosses the boundary is an Item, and what the cluster folds is a Value.
  t.add("cluster_step", [](B c) {
    const Item own{c.value(1).object};
    c.setup.item = c.setup.value;
    if (!c[5].is_none()) c.setup.value = Form(c[5]);
    const auto heard = [hear = c[4]](Port port, const Item& theirs) {
      return unless_none(
          Value{hear.is_none() ? theirs.object : hear(port_index(port), theirs.object)});
    };
    return cluster_step(c.node, c.cluster(0), unless_none(own), Combine{c[3]}, heard);
  });
  t.add("partwise_aggregate", [](B c) {
    return partwise_aggregate(c.node, c.tree(0), whole_from(c[1], "a part"),
                              unless_none(c.value(2)), Combine{c[4]});
  });
}

void add_path_blocks(BlockTable& t) {
  t.add("bellman_ford", [](B c) {
    const std::optional<Item> source = unless_none(Item{c[1]});
    c.setup.item = Form(c[2]);
    c.setup.helper = c[4];
    const auto offer = [extend = c[3]](const Item& label, Port port) {
      return unless_none(Item{extend(label.object, port_index(port))});
    };
    if (c[5].is_none()) return bellman_ford(c.node, c.tree(0), source, offer);
    return bellman_ford(c.node, c.tree(0), source, offer, c.ports(5));
  });
  t.add("shortest_path_forest",
        [](B c) { return shortest_path_forest(c.node, c.tree(0), is_true(c[1])); });
  t.add("skeleton_forest", [](B c) {
    if (c[2].is_none()) return skeleton_forest(c.node, c.tree(0), is_true(c[1]));
    return skeleton_forest(c.node, c.tree(0), is_true(c[1]), whole_from(c[2], "skeleton_after"));
  });
  t.add("nearest_sources", [](B c) {
    const std::uint32_t k = c[2].is_none() ? kAllSources : positive_k(c[2]);
    return nearest_sources(c.node, c.tree(0), is_true(c[1]), k);
  });
  t.add("least_element_lists", [](B c) {
    if (c[1].is_none()) return least_element_lists(c.node, c.tree(0));
    return least_element_lists(c.node, c.tree(0), whole_from(c[1], "a rank"));
  });
  t.add("prune", [](B c) {
    const Round give_up = c[3].is_none() ? kNever : whole_from(c[3], "a round");
    return prune(c.node, c.tree(0), c.ports(1), is_true(c[2]), give_up);
  });
  t.add("prune by parents",
        [](B c) { return prune(c.node, c.tree(0), own_port_from(c.node, c[1]), is_true(c[2])); });
  t.add("prune_by_fragments",
        [](B c) { return prune_by_fragments(c.node, c.tree(0), c.ports(1), is_true(c[2])); });
}

void add_mst_blocks(BlockTable& t) {
  t.add("meet_neighbours", [](B c) { return meet_neighbours(c.node); });
  t.add("reweight",
        [](B c) { return reweight(c.node, c.kept_region = region_from(c.node, c[0])); });
  t.add("gkp_mst",
        [](B c) { return gkp_mst(c.node, c.tree(0), c.links(1), count_from(c[2], "k")); });
  t.add("elkin_mst",
        [](B c) { return elkin_mst(c.node, c.tree(0), c.links(1), count_from(c[2], "k")); });
  t.add("pipeline_mst", [](B c) { return pipeline_mst(c.node, c.tree(0), c.links(1)); });
  t.add("ghs_mst", [](B c) { return ghs_mst(c.node, c.tree(0), c.links(1)); });
  t.add("controlled_ghs", [](B c) { return controlled_ghs(c.node, c.links(0), positive_k(c[1])); });
  t.add("ghs_until",
        [](B c) { return ghs_until(c.node, c.links(0), whole_from(c[1], "a round", kNever / 2)); });
  t.add("complete_mst", [](B c) {
    c.kept_links = links_from(c.node, c[1]);
    return complete_mst(c.node, c.tree(0), c.kept_links, id_from(c.node, c[2]), c.ports(3));
  });
  t.add("clique_mst", [](B c) { return clique_mst(c.node, edges_from(c.node, c[0])); });
}

BlockTable all_blocks() {
  BlockTable t{{{"together", together_block}, {"side_by_side", side_by_side_block}}};
  t.add("run_bundled", [](B c) {
    const auto name = c[0].cast<std::string>();
    const detail::GivenOptions parameters = given_options(c[2]);
    if (PyIndex_Check(c[1].ptr()) == 0) return run_bundled(c.node, name, c.tree(1), parameters);
    return run_bundled(c.node, name, whole_from(c[1], "the rounds"), parameters);
  });
  for (const auto add : {add_tree_blocks, add_cluster_blocks, add_path_blocks, add_mst_blocks})
    add(t);
  return t;
}

}  // namespace

Value BlockCall::value(Py_ssize_t i) const {
  const py::object form = (*this)[i + 1];
  setup.value = Form(form.is_none() ? (*this)[i] : form);
  return {(*this)[i]};
}

NodeVector<Item> BlockCall::items(Py_ssize_t i) const {
  setup.item = Form((*this)[i + 1]);
  if (Item::words(1) == 0) throw py::type_error("the form of an item cannot be empty");
  NodeVector<Item> all;
  for (const py::handle item : (*this)[i])
    all.push_back({py::reinterpret_borrow<py::object>(item)});
  return all;
}

Block find_block(const char*& name) {
  static const BlockTable table = all_blocks();
  const auto found = table.blocks.find(name);
  if (found == table.blocks.end()) return nullptr;
  name = found->first.data();
  return found->second;
}

Task<py::object> run_block(Node& node, Block block, py::object arguments) {
  BlockCall call{node, std::move(arguments), Agent::current->setup};
  Task<py::object> task = block(call);
  py::object result = co_await task;
  if (call.callers_links) {
    call.callers_links[py::slice(0, PY_SSIZE_T_MAX, 1)] = object_of(call.kept_links);
  }
  co_return result;
}

}  // namespace congest::python
