"""A sweep gives what single runs give, whatever the state of the user's code."""

import importlib
import json
import os
import random
import shlex
import subprocess
import sys
import textwrap
from pathlib import Path

import congest
import networkx as nx
import numpy as np
import pytest

SEED = int(os.environ.get("CONGEST_TEST_SEED", 1))
FINDINGS = ("nodes", "edges", "terminals", "hop_diameter", "shortest_path_diameter", "rounds",
            "messages", "bits", "fingerprint", "cost", "correct", "metrics", "cut_messages")


def sweep(protocol, out="out", **options):
    spec = {"topologies": ["path:n=4"], "protocols": [protocol]}
    (record,) = congest.run(spec, out, jobs=1, quiet=True, **options)
    return record


def python(*words, **environment):
    return subprocess.run([sys.executable, *words], env=os.environ | environment, check=True,
                          capture_output=True, text=True, timeout=60).stdout


@pytest.fixture
def module(monkeypatch):
    """Writes a module of the user's, and imports it."""
    names = []

    def write(name, text):
        Path(f"{name}.py").write_text("import congest\n" + textwrap.dedent(text))
        names.append(name)
        sys.modules.pop(name, None)
        importlib.invalidate_caches()
        return importlib.import_module(name)

    monkeypatch.syspath_prepend(os.getcwd())
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")
    yield write
    for name in names:
        sys.modules.pop(name, None)


def random_case(rng):
    """A graph, and its options as a spec and as simulate() spell them alike."""
    n = rng.randint(4, 9)
    label = rng.choice([lambda v: v, lambda v: 7 * (n - v), lambda v: f"city {v}, é",
                        lambda v: (v // 3, v % 3), lambda v: v + 0.5, lambda v: str(n - v),
                        np.int64, lambda v: v if v % 2 else str(v + 1)])
    nodes = [label(v) for v in rng.sample(range(n), n)]
    ends = [(v, rng.choice(nodes[:i])) for i, v in enumerate(nodes) if i]
    ends += [tuple(rng.choices(nodes, k=2)) for _ in range(n)]
    draw = rng.choice([lambda: rng.randint(1, 20), lambda: rng.randint(1, 99) / 10,
                       lambda: np.float32(rng.randint(1, 9) / 4),
                       lambda: 10 ** 9 + rng.randint(0, 9)])
    key = rng.choice(["weight", "Weight", "cost", "km", None])
    graph = rng.choice([nx.Graph, nx.Graph, nx.MultiGraph, nx.DiGraph])()
    for v in nodes:
        graph.add_node(v, **rng.choice([{}, {}, {"id": "same"}, {"label": "x"}, {"pos": (1, 2)}]))
    for u, v in ends:
        data = ({key: draw()} if key else {}) | rng.choice([{}, {}, {"source": "survey"}])
        graph.add_edges_from([(u, v, data), (v, u, data)][:1 + graph.is_directed()])
    if rng.random() < 0.2:
        graph = [(u, v, draw()) for u, v in ends]
    options = {"terminal_nodes": rng.sample(nodes, 3)} if rng.random() < 0.7 else {"terminals": 3}
    if rng.random() < 0.3:
        options["root"] = rng.choice(nodes)
    if rng.random() < 0.2:
        options = {"pairs": [tuple(rng.sample(nodes, 2))]}
    if rng.random() < 0.4:
        weights = [None, lambda u, v, data: len(str(u)) + len(str(v))]
        options["weight"] = rng.choice(weights + [key] * 2 * (not isinstance(graph, list)))
    return graph, options


def test_a_sweep_equals_single_runs_on_random_graphs_and_options():
    rng = random.Random(SEED)
    cases = [random_case(rng) for _ in range(40)]
    models = {"steiner-gkp": {}, "forest-moat": {"ids": "shuffled"}, "mis-luby": {"bandwidth": 9},
              "mst-ghs": {"delay": (1, 4)}, "gossip": {"loss": 0.2, "rounds": 3}}
    results = congest.run({
        "seed": SEED, "protocols": [{"name": name} | model for name, model in models.items()],
        "topologies": [{"graph": graph, "family": str(i)} | options
                       for i, (graph, options) in enumerate(cases)]}, "out", quiet=True)
    assert len(results) == len(cases) * len(models)
    assert sum(record["status"] == "ok" for record in results) > len(results) / 2
    for record in results:
        graph, options = cases[int(record["family"])]
        try:
            alone = congest.simulate(record["algorithm"], graph, seed=record["seed"], **options,
                                     **models[record["algorithm"]]).record
        except congest.InputError as error:
            assert record["status"] == "refused", (error, record["command"])
            continue
        assert ({name: record.get(name) for name in FINDINGS} ==
                {name: alone.get(name) for name in FINDINGS}), (record["error"], record["command"])


@pytest.mark.parametrize("faults", [
    {"crash_nodes": {(1, 1): 3, (2, 0): range(2, 5)}},
    {"crash_nodes": [(2, 1), (0, 2), (1, 0)], "crash_rounds": (1, 4)},
    {"outage_links": [((0, 0), (0, 1)), ((1, 1), (1, 2))]},
    {"outage_links": {((0, 0), (0, 1)): (1, 5)}}])
def test_a_sweep_takes_named_faults_as_one_run_does(faults):
    graph = nx.grid_2d_graph(3, 3)
    [swept] = congest.run({"topologies": [graph], "protocols": ["bfs"], **faults}).records
    alone = congest.simulate("bfs", graph, seed=swept["seed"], **faults).record
    assert swept["lost_messages"] + swept["crashed_nodes"] > 0
    assert (swept["params"], swept["fingerprint"]) == (alone["params"], alone["fingerprint"])


def test_options_at_the_top_reach_graphs_in_memory():
    grid = nx.grid_2d_graph(3, 3)
    for i, options in enumerate([{"terminal_nodes": [(0, 0), (2, 1)], "root": (2, 1)},
                                 {"pairs": [((0, 0), (2, 2))], "weight": lambda u, v, data: 3}]):
        (record,) = congest.run({"topologies": [grid], "protocols": ["forest-moat"]} | options,
                                f"out{i}", quiet=True)
        assert record["cost"] == congest.simulate("forest-moat", grid, **options).cost == [3, 12][i]
    with pytest.raises(congest.InputError, match="terminal_nodes"):
        congest.run({"topologies": [{"graph": nx.path_graph(9), "terminals": [2, 7]}],
                     "protocols": ["spf"]})


def test_a_graph_is_written_under_the_lock_and_never_replaced():
    def run(graph):
        return congest.run({"topologies": [graph], "protocols": ["bfs"]}, Path("out").absolute(),
                           quiet=True)[0]

    first = run(nx.path_graph(4))
    assert run(nx.path_graph(6))["topology"] != first["topology"]
    assert json.loads(python(*shlex.split(first["command"])[1:], "--json"))["nodes"] == 4
    assert not any(os.getcwd() in file.read_text() for file in Path("out").rglob("*.*")
                   if file.is_file())
    with open("out/.lock", "w") as lock:
        os.lockf(lock.fileno(), os.F_LOCK, 0)
        with pytest.raises(congest.InputError, match="another congest process"):
            run(nx.path_graph(8))
    assert len(list(Path("out/graphs").rglob("*.json"))) == 2


HELPER = """
    import enum, functools, threading, typing
    LOCK, UNSET, EXTRA, TABLE = threading.Lock(), object(), 0, {"a": 0}
    class Settings:
        wait = 0
    class Kind(enum.IntEnum):
        ONE = 1
    class Pair(typing.NamedTuple):
        left: int
    @functools.lru_cache
    def cached():
        return EXTRA
    def one(given=UNSET):
        return Pair(Kind.ONE).left if given is UNSET else 100
    def two():
        return 2
"""
USER = """
    import helper
    WAIT = 2
    async def pause(node):
        import late
        await node.sleep_until(WAIT + helper.one() + helper.cached() + helper.Settings.wait
                               + helper.TABLE["a"] + late.MORE)
    @congest.protocol
    async def own(node):
        await pause(node)
"""


@pytest.mark.parametrize("change", [
    "user.WAIT = 3", "helper.EXTRA = 1", "helper.Settings.wait = 1", "helper.TABLE['a'] = 1",
    "late.MORE = 1", "helper.one = helper.two", "helper.one = lambda: 2"])
def test_a_sweep_sees_the_globals_that_one_run_sees(module, change):
    modules = {"helper": module("helper", HELPER), "late": module("late", "MORE = 0"),
               "user": module("user", USER)}
    own = modules["user"].own
    before = sweep(own)
    assert before["rounds"] == 3 and before["command"].endswith("--plugin user.py")
    exec(change, modules)
    after = sweep(own)
    assert after["rounds"] == congest.simulate(own, "path:n=4").rounds == 4
    assert "command" not in after


def test_only_an_edit_of_a_protocol_s_own_code_redoes_its_runs(module):
    text = "def wait():\n    return {}\n@congest.protocol\nasync def own(node):\n" \
           "    await node.sleep_until(wait() + len({{'a', 'b', 'c'}}))\n"
    first = sweep(module("mine", text.format(2)).own)
    moved = module("mine", "# A comment.\nOTHER = 1\n" + text.format(2))
    assert sweep(moved.own) == first
    Path("s.yaml").write_text("{topologies: ['path:n=4'], protocols: [own]}")
    python("-m", "congest", "run", "s.yaml", "--plugin", "mine.py", "--out", "out")
    assert congest.Results("out")[0] == first

    Path("mine.py").write_text("import congest\n" + text.format(30))
    with pytest.raises(congest.InputError, match="mine.wait has been edited"):
        sweep(moved.own)
    edited = module("mine", text.format(30)).own
    assert sweep(edited)["rounds"] == 33
    assert sweep(module("mine", text.format(40)).own, keep_records=True)["rounds"] == 33


def test_neither_hash_order_nor_a_thread_affects_a_sweep():
    Path("mine.py").write_text(textwrap.dedent("""
        import congest, threading
        def spin():
            while True:
                pass
        threading.Thread(target=spin, daemon=True).start()
        @congest.protocol
        async def own(node):
            node.send_all(*[len(word) for word in {"a", "bb", "ccc", "dddd", "eeeee"}])
            sum(range(100000))
            await node.next_round()
        if __name__ == "__main__":
            congest.run("s.yaml", "out", protocols=[own], fresh=True)
    """))
    Path("s.yaml").write_text("{topologies: ['path:n=4'], protocols: [own]}")
    found = set()
    for seed in "1", "2":
        for command in "mine.py", "-m congest run s.yaml --plugin mine.py --out out --fresh":
            python(*command.split(), PYTHONHASHSEED=seed)
            (record,) = congest.Results("out")
            again = python(*shlex.split(record["command"])[1:], "--json", PYTHONHASHSEED=seed)
            found |= {record["fingerprint"], json.loads(again)["fingerprint"]}
    assert len(found) == 1
    python("-m", "congest", "audit", "own", "path:n=3", "--plugin", "mine.py")


def test_a_large_cost_stays_exact_beside_runs_without_one():
    spec = {"topologies": [[(1, 2, 2 ** 55 + 1), (2, 3, 2)]],
            "protocols": ["mst-gkp", {"name": "bfs", "round_limit": 1}]}
    assert congest.run(spec, "out", quiet=True).to_pandas().cost.tolist() == [2 ** 55 + 3, None]


def test_results_show_that_a_sweep_is_unfinished():
    spec = {"topologies": [{"generator": "path", "n": np.arange(3, 7)}], "protocols": ["bfs"]}
    assert congest.run(spec, "out", quiet=True).finished
    records = Path("out/results.jsonl")
    records.write_text(records.read_text()[:-20])
    with pytest.warns(congest.Note, match="3 of 4 runs"):
        results = congest.Results("out")
    assert len(results) == 3 and not results.finished and "unfinished" in repr(results)
