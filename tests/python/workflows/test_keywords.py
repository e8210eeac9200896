"""Every keyword means what its flag means."""

import inspect
import json
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import congest
import networkx as nx
import numpy as np
import pytest
from congest import _core

pytestmark = pytest.mark.filterwarnings("ignore::congest.Note")

OPTIONS = _core.options()
GRID = "grid:n=16,weights=1..9"
VARYING = ("seconds", "setup_seconds", "oracle_seconds", "stage_seconds", "command")

# For each option that takes free text or a number: a Python value, and the same as a flag's text.
# The values of the other options come from their declarations.
RUN_VALUES = {
    "seed": (np.int64(7), "7"), "threads": (2.0, "2"), "time_limit": (1e3, "1e3"),
    "memory_limit": ("1GiB", "1GiB"), "trace": (Path("trace.jsonl"), "trace.jsonl"),
    "cut": ([1, 2], "1,2"), "cut_by": ("side=1", "side=1"), "optimum": ((1, 2.5), "1..2.5"),
    "oracle": ({"name": "steiner-exact"}, "steiner-exact"), "weight": (None, "unit"),
    "ends": (["b", "a"], "b,a"), "terminals": (3.0, "3"), "terminal_nodes": (range(1, 4), "1,2,3"),
    "pairs": ("50%", "50%"), "pair_nodes": ([(1, 2), (3, 4)], "1,2,3,4"),
    "root": (np.int32(2), "2"), "node_inputs": ({"x": (1, 9)}, "x=1..9"),
    "edge_inputs": ({"y": range(1, 10)}, "y=1..9"), "missing_weight": (np.float32(0.1), "0.1"),
    "weight_decimals": (0, "0"), "ignore": (["node-weights"], "node-weights"),
    "arc_factors": ((1.0, 1.5), "1.0..1.5"),
    "problem": ("steiner_forest", "steiner_forest"),
    "round": (2, "2"), "hide": (["key", "title"], "key,title"), "size": ("9cm", "9cm"),
    "font": ("serif", "serif"), "font_size": (12, "12"),
}
RESULT_VALUES = RUN_VALUES | {
    "x": ("edges", "edges"), "y": ("messages", "messages"), "by": ("family", "family"),
    "only": ({"family": "cycle"}, "family=cycle"), "names": ({"bfs": "BFS"}, "bfs=BFS"),
    "baseline": ("bfs", "bfs"), "confidence": (Fraction(9, 10), "0.9"), "decimals": (3, "3"),
    "over": (["family"], "family"), "along": (["family", "n"], "family,n"),
    "title": ("A, b", "A, b"), "x_label": ("Size", "Size"), "y_label": ("Time", "Time"),
    "x_range": ((0, None), "0.."), "y_range": (range(0, 101), "0..100"), "columns": (1, "1"),
    "z": ("messages", "messages"), "colours": (["mis-luby"], "mis-luby"),
    "runs": (2, "2"), "width": ("345pt", "345pt"),
}


def command(*words):
    return subprocess.run([sys.executable, "-m", "congest", *map(str, words)],
                          capture_output=True, text=True)


def samples(name, values, declared):
    """Pairs of a keyword's value and its flag, for each choice that the option has."""
    flag = "--" + name.replace("_", "-")
    kind, choices = declared[name]["kind"], declared[name]["choices"]
    if kind == "flag":
        return [(np.bool_(True), flag), (False, flag + "=false")]
    if kind == "text" and choices:
        return [(choice, f"{flag}={choice}") for choice in choices[:4]]
    assert name in values, f"add a value for {name} at the top of this file"
    return [(values[name][0], f"{flag}={values[name][1]}")]


def or_refused(call):
    try:
        return call()
    except congest.InputError:
        return "refused"


def steady(record):
    return {key: value for key, value in record.items() if key not in VARYING}


@pytest.mark.parametrize("call, algorithm", [("simulate", "steiner-gkp"), ("solve", "steiner-kmb")])
def test_run_keywords(call, algorithm):
    Path("g.csv").write_text("a,b,weight\n1,2,1.5\n2,3,2\n3,4,4\n4,1,1\n1,3,9\n")
    answered = 0
    for name in OPTIONS[call]:
        for value, flag in samples(name, RUN_VALUES, OPTIONS[call]):
            base = {} if "terminal" in name or "pair" in name else {"terminals": 2}
            ran = command(call, algorithm, "g.csv", "--json", flag,
                          *(f"--{key}={count}" for key, count in base.items()))
            try:
                record = getattr(congest, call)(algorithm, "g.csv", **base, **{name: value}).record
            except congest.Error as error:
                assert ran.returncode != 0 and str(error) in ran.stderr, flag
            else:
                assert steady(record) == steady(json.loads(ran.stdout)), flag
                answered += 1
    assert answered > len(OPTIONS[call]) * 0.8


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    spec = {"topologies": [{"generator": ["path", "cycle"], "n": [4, 8, 16]}], "repetitions": 3,
            "protocols": ["bfs", "mis-luby"]}
    return congest.run(spec, tmp_path_factory.mktemp("results"), jobs=1, quiet=True)


@pytest.mark.parametrize("call, suffix", [("table", ".md"), ("plot", ".svg"), ("replay", ".svg")])
def test_picture_keywords(call, suffix, results):
    operands = ["bfs", GRID] if call == "replay" else [results.folder]
    base = {"table": {"y": "rounds"}, "plot": {"x": "nodes", "y": "rounds"}, "replay": {}}[call]
    ours, theirs = Path("ours" + suffix), Path("theirs" + suffix)

    def made(options):
        getattr(congest, call)(*operands, output=ours, **options)
        return ours.read_bytes()

    plain, changed = made(base), set()
    names = OPTIONS[call].keys() - OPTIONS["info"].keys() if call == "replay" else OPTIONS[call]
    for name in names:
        for value, flag in samples(name, RESULT_VALUES, OPTIONS[call]):
            others = [f"--{key}={text}" for key, text in base.items() if key != name]
            ran = command(call, *operands, "-o", theirs, flag, *others)
            got = or_refused(lambda: made(base | {name: value}))
            assert got == ("refused" if ran.returncode == 2 else theirs.read_bytes()), flag
            if got not in (plain, "refused"):
                changed.add(name)
    assert changed >= ({"round", "hide"} if call == "replay" else {"only", "by", "names", "y"})


@pytest.mark.parametrize("call", ["simulate", "solve"])
def test_the_signature_lists_every_keyword(call):
    named = set(inspect.getfullargspec(getattr(congest, call)).kwonlyargs)
    declared = {*OPTIONS[call], *(OPTIONS["model"] if call == "simulate" else ())}
    assert named - {"groups", "parameters"} == declared


def test_an_unknown_keyword_is_refused(results):
    for call in (lambda **more: congest.simulate("bfs", GRID, **more),
                 lambda **more: congest.solve("steiner-kmb", GRID, terminals=2, **more),
                 lambda **more: congest.info(GRID, **more),
                 lambda **more: congest.load(GRID, **more),
                 lambda **more: congest.replay("bfs", GRID, **more),
                 lambda **more: congest.audit("bfs", GRID, **more),
                 lambda **more: congest.plot(results, "nodes", "rounds", **more),
                 lambda **more: congest.table(results, "rounds", **more)):
        for keyword in ("seeed", "json", "name"):
            with pytest.raises(congest.InputError, match=keyword):
                call(**{keyword: "1"})


def test_tuples_name_nodes_in_every_keyword():
    graph = nx.grid_2d_graph(3, 3)
    corners = [(0, 0), (2, 2)]
    assert congest.simulate("steiner-gkp", graph, terminal_nodes=corners, root=(0, 0)).cost == 4
    for pairs in (corners, [corners]):
        assert congest.load(graph, pair_nodes=pairs).pairs == [tuple(corners)]
    assert congest.simulate("gossip", graph, rounds=1, cut=[(0, 0)]).cut_messages == 4
    assert congest.simulate("gossip", graph, crash_nodes={(1, 1): np.int8(1)}).crashed == [(1, 1)]


AWKWARD = ["a;b", "c@1", 'd"e', "f,g", "(h", "i)", "j=k", '"l"', "m..n", "'=o"]


def test_no_name_is_mistaken_for_syntax():
    graph = nx.complete_graph(["hub", *AWKWARD])
    for one, other in zip(AWKWARD, AWKWARD[1:]):
        run = congest.simulate("gossip", graph, rounds=1, crash_nodes={one: 1, other: None})
        assert set(run.crashed) == {one, other}
        run = congest.simulate("gossip", graph, rounds=1, outage_links=[(one, other)])
        assert run.lost_messages == 2
    spec = {"protocols": ["bfs"], "topologies": [
        {"generator": "path", "n": n, "family": name} for n, name in enumerate(AWKWARD, 2)]}
    results = congest.run(spec, "out", jobs=1, quiet=True)
    for pair in zip(AWKWARD, AWKWARD[1:]):
        frame = congest.table(results, "nodes", only={"family": pair}).to_pandas()
        assert set(frame["instance"]) == set(pair)
        text = congest.table(results, "nodes", format="csv", by="family", names={pair[0]: "NEW"})
        assert "NEW" in str(text)


def test_ignore_leaves_the_terminals_that_are_named():
    graph = nx.path_graph(5)
    graph.graph.update(terminals=[0, 4], root=4)
    instance = congest.load(graph, terminals=[1, 2], root=2, ignore=["terminals", "root"])
    assert (instance.terminals, instance.root) == ([1, 2], 2)


def test_a_fraction_is_not_rounded_to_a_count():
    for keywords in ({"seed": 1.5}, {"terminals": 2.5}, {"bandwidth": np.float64(6.5)},
                     {"seed": 2 ** 70}, {"delay": (1, 2, 3)}, {"seed": [1, 2]}):
        with pytest.raises(congest.InputError):
            congest.simulate("bfs", GRID, **keywords)


def test_a_protocols_own_parameter_wins_over_a_later_option():
    @congest.protocol(parameters={"missing_weight": 1})
    async def own(node):
        node.set_value(node.parameters["missing_weight"])

    assert congest.simulate(own, "path:n=2", missing_weight=5).values[1] == 5
    both = congest.simulate(own, [(1, 2, 3), (2, 3)], missing_weight=7,
                            parameters={"missing_weight": 5})
    assert both.values[1] == 5 and "input_changes" in both.record


def test_a_tilde_is_the_home_folder(tmp_path, monkeypatch, results):
    home = tmp_path / "home"
    home.mkdir()
    monkeypatch.setenv("HOME", str(home))
    (home / "g.csv").write_text("1,2\n2,3\n")
    (home / "kept").symlink_to(results.folder)
    congest.simulate("bfs", "~/g.csv", trace="~/trace")
    congest.replay("bfs", Path("~/g.csv"), "~/first.html").save("~/second.html")
    congest.table("~/kept", "rounds", "~/first.md").save("~/second.tex")
    assert {path.name for path in home.iterdir()} == {
        "g.csv", "kept", "trace", "first.html", "second.html", "first.md", "second.tex"}


def test_saving_replaces_no_input_and_no_results(results):
    Path("g.html").write_text("1,2\n2,3\n")
    table = results.folder / "results.csv"
    before = table.read_bytes()
    for save in (lambda: congest.table(results, "rounds").save(table),
                 lambda: congest.table(results.folder / "results.jsonl", "rounds", table),
                 lambda: congest.simulate("bfs", GRID, trace=table),
                 lambda: congest.simulate("bfs", "g.html", pairs=[(1, 3)], trace="g.html"),
                 lambda: congest.replay("bfs", "g.html").save("g.html")):
        with pytest.raises(congest.InputError, match="name another file"):
            save()
    assert table.read_bytes() == before and Path("g.html").read_text() == "1,2\n2,3\n"
