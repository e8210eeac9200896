"""Graphs in, and answers out, against networkx."""

import json
import random
import subprocess
import sys

import congest
import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from congest._graphs import Given


def weighted(graph, seed=1, name="weight"):
    rng = random.Random(seed)
    nx.set_edge_attributes(graph, {edge: rng.randint(1, 99) for edge in graph.edges}, name)
    return graph


@pytest.mark.parametrize("labels", [
    [1, "1", (1,), "(1,)", frozenset([1]), 2.5, 2 ** 70, object(), "a,b", 'say "x"', "\udc80", ""],
    list(np.arange(12)), list(range(11, -1, -1)), [True, False, *"abcdefghij"]])
def test_answers_use_any_labels(labels):
    graph = weighted(nx.relabel_nodes(nx.complete_graph(12), dict(enumerate(labels))))
    run = congest.simulate("mst-gkp", graph, root=labels[3], cut=labels[:10], edge_loads=True)
    tree = run.to_networkx()
    assert nx.is_tree(tree) and {type(v) for v in tree} == {type(v) for v in labels}
    assert set(tree) == set(labels) == set(run.ids)
    assert tree.size("weight") == run.cost == nx.minimum_spanning_tree(graph).size("weight")
    assert run.cut_messages == sum(messages for (u, v), (messages, _) in run.edge_loads.items()
                                   if (u in labels[:10]) != (v in labels[:10]))


def test_a_graph_runs_as_its_file_does(tmp_path):
    graph = weighted(nx.connected_watts_strogatz_graph(30, 4, 0.4, seed=2))
    links = [{"source": u, "target": v, **data} for u, v, data in graph.edges(data=True)]
    file = tmp_path / "g.json"
    file.write_text(json.dumps({"nodes": [{"id": v} for v in graph], "links": links}))
    runs = [congest.simulate("steiner-gkp", source, terminals=[3, 9, 20])
            for source in (graph, file, congest.load(file), congest.load(file).to_networkx())]
    assert len({run.fingerprint for run in runs}) == 1
    assert "command" in runs[1].record and "command" not in runs[0].record
    pairs = [(3, 9), (11, 20)]
    assert (congest.solve("forest-exact", file, pairs=pairs).cost
            == congest.solve("forest-exact", graph, pairs=pairs).cost > 0)


def test_weights():
    graph = weighted(nx.cycle_graph(5), name="km")
    total = graph.size("km")
    with pytest.raises(congest.InputError, match="every edge has the number 'km'"):
        congest.simulate("mst-ghs", graph)
    assert congest.simulate("bfs", graph).edges == 5
    assert congest.info(graph, weight="weight")["total_weight"] == 5
    assert congest.info(graph, weight="km")["total_weight"] == total
    assert congest.info(graph, weight=lambda u, v, own: 2 * own["km"])["total_weight"] == 2 * total
    assert congest.info([("a", "b", 7)], weight=None)["total_weight"] == 1
    with pytest.warns(congest.Note, match="scaled"):
        run = congest.simulate("mst-ghs", [("a", "b", 0.1), ("b", "c", np.float32(0.25))])
    assert run.cost == 0.35 and run.to_networkx()["a"]["b"]["weight"] == 0.1


@pytest.mark.filterwarnings("ignore::congest.Note")
@pytest.mark.parametrize("seed", range(12))
def test_every_library_gives_the_same_graph(seed):
    rng = random.Random(seed)
    name, directed = rng.choice(["weight", "Weight", "cost"]), seed % 3 == 0
    graph = weighted(nx.gnm_random_graph(12, 40, seed, directed), seed, name)
    for _, _, data in graph.edges(data=True):
        data[name] /= rng.choice([1, 10])
    frame = nx.to_pandas_edgelist(graph)
    forms = [(igraph.Graph.from_networkx(graph), {}),
             (nx.to_scipy_sparse_array(graph, weight=name), {}),
             (nx.to_scipy_sparse_array(graph, weight=name, dtype=np.float32, format="coo"), {}),
             (frame[[name, "target", "source"]], {"directed": directed}),
             (frame.assign(Type="Directed" if directed else "Undirected"), {}),
             (frame.assign(directed=directed), {}),
             (frame.set_axis([0, 1, 2], axis=1), {"directed": directed}),
             (frame.set_axis(["a", "b", "km"], axis=1)[["km", "a", "b"]],
              {"directed": directed, "ends": ("a", "b"), "weight": "km"})]

    def arcs(edges):
        return sorted((*((u, v) if directed else sorted((u, v))), w) for u, v, w in edges)

    for form, options in forms:
        instance = congest.load(form, **options)
        assert instance.directed == directed
        assert arcs(instance.edges) == arcs(graph.edges(data=name))


@pytest.mark.filterwarnings("ignore::congest.Note")
def test_a_missing_weight_is_never_made_up():
    frame = pd.DataFrame({"source": [*"abc"], "target": [*"bca"], "weight": [500, np.nan, 700]})
    named = igraph.Graph.DataFrame(frame, False, use_vids=False)
    edges = [("a", "b", 500), ("b", "c"), ("c", "a", 700)]
    for form in (frame, frame.convert_dtypes(), named, edges):
        with pytest.raises(congest.InputError, match="no weight; the first joins 'b' and 'c'"):
            congest.simulate("mst-ghs", form)
        assert congest.simulate("mst-ghs", form, missing_weight=2).cost == 502
        assert congest.simulate("mst-ghs", form, missing_weight="drop").cost == 1200


@pytest.mark.filterwarnings("ignore::congest.Note")
@pytest.mark.parametrize("weight", ["source", "Weight", None, "euclidean", lambda u, v, own: 0.5])
def test_a_stored_graph_is_the_one_in_memory(tmp_path, weight):
    graph = nx.path_graph(["Gene\u0300ve", "Gen\u00e8ve", 7, 'a "b"\n'], nx.DiGraph)
    for place, (_, data) in enumerate(graph.nodes(data=True)):
        data.update(id=place + 10, pos=np.array([place, 1, place]), terminal=place > 1, key="k",
                    Weight=np.float32(0.1), label=("x", place), data={"a": 1}, level=float("inf"))
    for place, (_, _, data) in enumerate(graph.edges(data=True)):
        data.update(source=place + 1, Weight=np.int64(4), undirected=True, sizes={2, 1})
    given = Given(graph, weight)
    (tmp_path / "g.json").write_text(given.node_link_text())
    direct = congest.load(graph, weight=weight)
    stored = congest.load(tmp_path / "g.json", weight=given.weight)
    assert stored.nodes == given.names and len(stored.terminals) == len(direct.terminals) == 2
    assert [edge[2] for edge in stored.edges] == [edge[2] for edge in direct.edges]
    for kind in ("node_attributes", "edge_attributes"):
        first, second = ({name: list(own.values()) for name, own in getattr(one, kind).items()}
                         for one in (direct, stored))
        assert first == second
    assert list(direct.node_attributes["id"].values()) == [10, 11, 12, 13]


def test_parallel_edges_and_loops_are_told():
    graph = nx.MultiGraph([(1, 2, {"weight": 5, "x": 50}), (2, 1, {"weight": 3, "x": 30}),
                           (2, 2, {"weight": 1, "x": 10})])
    with pytest.warns(congest.Note) as notes:
        instance = congest.load(graph)
    assert instance.edges == [(1, 2, 3)] and instance.edge_attributes["x"] == {(1, 2): 30}
    assert len(notes) >= 2 and notes[0].filename == __file__


def test_directed_graphs():
    ring = [(v, (v + 1) % 4) for v in range(4)]
    assert congest.info(ring, directed=True)["directed"] and not congest.info(ring)["directed"]
    assert list(congest.load(nx.DiGraph(ring)).to_networkx().edges) == ring


@pytest.mark.parametrize("graph, options, message", [
    (nx.Graph(), {}, "no nodes"), (None, {}, "is None"), (5, {}, "is not a graph"),
    ({1: [2]}, {}, "is not a graph"), (np.eye(3), {}, "matrix"), (["ab"], {}, "is not an edge"),
    ([[0, 2, 3], [2, 0, 4], [3, 4, 0]], {}, "matrix"), ([[0, 5], [5, 0]], {}, "matrix"),
    ([(1, 2, -3)], {}, "edge from 1 to 2.*negative"), ([(1, 2, float("nan"))], {}, "finite"),
    ([(1, 2, 3)], {"weight": "km"}, "'km'.*'weight'"), ([(1, 2)], {"root": 3}, "root 3"),
    ([(1, 2)], {"terminals": [[1]]}, "not in the graph"), ([(1, 2), (3, 4)], {}, "component"),
    ([(1, 2)], {"bandwith": 3}, "bandwidth"), ([(1, 2)], {"seed": -1}, "seed"),
    (igraph.Graph.Famous("Petersen").get_adjlist(), {}, "neighbours"),
    (igraph.Graph.Ring(5).get_adjlist(), {}, "neighbours"),
    (nx.MultiGraph([(0, 1), (0, 1)]).edges, {}, "keys"),
    (list(nx.MultiGraph([(0, 1), (0, 1), (1, 2)]).edges), {}, "keys"),
    (scipy.sparse.csr_matrix((2, 3)), {}, "not square"),
    (nx.to_pandas_adjacency(nx.path_graph(3)), {}, "adjacency matrix"),
    (pd.DataFrame({"u": [1, 2], "v": [2, None]}), {}, "row 1 has no source"),
    (pd.DataFrame({"id": [1], "weight": [2]}), {}, "no two columns"),
    ("nothing.gml", {}, "nothing.gml"), ("grid:m=3", {}, "'m'")])
def test_bad_input_is_named(graph, options, message):
    with pytest.raises(congest.InputError, match=message):
        congest.simulate("mst-gkp", graph, **options)


def test_ratios_and_limits():
    posed = {"graph": "grid:n=49,weights=1..9", "terminals": 6, "seed": 4}
    best = congest.solve("steiner-exact", **posed, time_limit=20)
    oracle = {"name": "steiner-exact", "time_limit": 9}
    run = congest.simulate("steiner-gkp", **posed, oracle=oracle)
    assert best.optimal and best.params["time_limit"] == 20
    assert run.ratio_low == run.ratio_high == run.cost / best.cost
    assert congest.simulate("steiner-gkp", **posed, optimum=best.cost).ratio_high == run.ratio_high
    assert "rounds" in repr(run) and "steiner-gkp" in congest.catalog()["protocols"]
    with pytest.raises(congest.LimitError) as caught:
        congest.simulate("bfs", "path:n=50", round_limit=5)
    assert caught.value.record["algorithm"] == "bfs"
    with pytest.raises(TimeoutError):
        congest.simulate("gossip", "torus:n=400", rounds=10 ** 9, time_limit=0.01)


def test_networkx_and_pandas_are_optional():
    code = ("import sys; sys.modules['networkx'] = sys.modules['pandas'] = None; import congest; "
            "print(congest.simulate('bfs', [(1, 2), (2, 3)]).cost)")
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "2\n"
