"""Sweeps, audits, pictures and the command line."""

import json
import random
import subprocess
import sys
from pathlib import Path

import congest
import networkx as nx
import pytest

PLUGIN = """import congest
@congest.protocol(parameters={"extra": 0})
async def mine(node):
    node.send_all(1, 1 // (1 - node.parameters["extra"]))
    await node.next_round()
"""


def waiting(rounds):
    @congest.protocol(parameters={"extra": 0})
    async def wait(node):
        await node.sleep_until(rounds + 10 // (2 - node.parameters["extra"]))
    return wait


def test_repetitions_share_a_file_but_draw_their_own_terminals():
    for name, size in (("a.txt", 40), ("b.txt", 50)):
        Path(name).write_text("".join(f"{v} {(v + 1) % size} {v % 7}\n" for v in range(size)))
    results = congest.run({"topologies": [{"file": "*.txt"}], "terminals": 3, "repetitions": 4,
                           "protocols": ["spf"]}, "out", jobs=1, quiet=True)
    assert results.records == [json.loads(line) for line in open("out/results.jsonl")]
    assert len({record["fingerprint"] for record in results}) == 8
    for record in results:
        run = congest.simulate("spf", record["topology"], terminals=3, seed=record["seed"])
        for field in ("fingerprint", "nodes", "hop_diameter", "shortest_path_diameter"):
            assert record[field] == run.record[field]


def test_a_sweep_resumes_and_notices_an_edit(capsys):
    def spec(protocol):
        return {"topologies": [{"generator": "grid", "n": range(9, 17, 7), "weights": (1, 5)},
                               {"graph": nx.grid_2d_graph(2, 3), "family": "mine", "root": (1, 1)}],
                "protocols": [{"name": protocol, "extra": [0, 1]}, "bfs"]}

    results = congest.run(spec(waiting(0)), "out")
    frame = results.to_pandas()
    assert len(results) == 9 and set(frame.family) == {"grid", "mine"}
    assert list(frame[frame.algorithm == "wait"].rounds) == [5, 10] * 3
    assert frame["phases.bfs.messages"].notna().sum() == 3
    assert set(frame) >= set(Path("out/results.csv").read_text().partition("\n")[0].split(","))
    assert congest.run(spec(waiting(0)), "out").records == results.records
    assert "9 done before" in capsys.readouterr().out
    edited = congest.run(spec(waiting(1)), "out")
    assert {run["rounds"] for run in edited if run["algorithm"] == "wait"} == {6, 11}

    figure = congest.plot(edited, "nodes", "rounds", by="algorithm")
    assert "<svg" in figure._repr_mimebundle_()["image/svg+xml"]
    figure.save("figure.png")
    assert Path("figure.png").read_bytes().startswith(b"\x89PNG")
    assert "bfs" in str(congest.table("out", ["rounds", "messages"], "table.tex"))
    assert "tabular" in Path("table.tex").read_text()
    with pytest.raises(congest.InputError, match="scale"):
        congest.plot(edited, "nodes", "rounds", scal="log")


def test_two_protocols_or_generators_of_one_name_are_refused():
    for clash in ({"protocols": [waiting(0), waiting(1)]},
                  {"topologies": [{"generator": lambda n: [(1, 2)], "n": 2},
                                  {"generator": lambda n: [(1, 3)], "n": 2}]}):
        with pytest.raises(congest.InputError, match="rename one"):
            congest.run({"topologies": ["path:n=3"], "protocols": ["bfs"]} | clash, "out")


def test_a_spec_file_names_protocols_but_runs_no_code():
    Path("spec.yaml").write_text("topologies: [path:n=3]\nprotocols: [{name: wait, extra: [1, 2]}]")
    with pytest.raises(congest.InputError, match="spec.yaml:2: unknown protocol 'wait'"):
        congest.run("spec.yaml")
    good, bad = congest.run("spec.yaml", protocols=[waiting(0)], quiet=True)
    assert good["status"] == "ok" and Path("results/spec/report.html").exists()
    assert "ZeroDivisionError" in bad["error"] and "test_sweeps.py:" in bad["error"]


def test_audits():
    graph = nx.cycle_graph("abcde")
    shared = []

    async def cheat(node):
        shared.append(node.id)
        node.set_value(len(shared))

    async def dice(node):
        node.set_value(random.random())

    async def reader(node):
        node.set_value(len(graph))

    assert congest.audit(waiting(0), graph, extra=1).passed and congest.audit("bfs", graph)
    assert "node a" in congest.audit(cheat, graph).findings[0]
    assert not congest.audit(dice, graph) and "whole graph" in congest.audit(reader, graph).text


def test_global_randomness_fails_a_sweep_and_a_graph_without_n_has_its_nodes():
    async def dice(node):
        node.set_value(random.random())

    results = congest.run({"topologies": ["path:n=3", nx.path_graph(4)], "protocols": [dice, "bfs"],
                           "name": "dice"}, quiet=True)
    assert sum("node.random" in str(record.get("error")) for record in results) == 2
    assert list(congest.plot(results, "n", "rounds", only="algorithm=bfs").to_pandas().x) == [3, 4]
    with pytest.raises(congest.InputError, match="only="):
        congest.table(results.to_pandas(), "rounds")


def test_a_point_that_two_families_share_counts_in_both():
    spec = {"protocols": ["bfs"], "topologies": [
        {"generator": "gnm", "n": [10, 20], "m": 30, "family": "more nodes"},
        {"generator": "gnm", "n": 10, "m": [30, 40], "family": "more edges"}]}
    for _ in ("run", "resume"):
        results = congest.run(spec, "shared", quiet=True)
        shared = [run for run in results if (run["nodes"], run["edges"]) == (10, 30)]
        assert sorted(run["family"] for run in shared) == ["more edges", "more nodes"]
        assert shared[0]["fingerprint"] == shared[1]["fingerprint"]
    for run in shared:
        assert congest.repeat(results, run).fingerprint == run["fingerprint"]


def test_a_replay():
    page = congest.replay(waiting(0), nx.path_graph([(0, "<b>"), "x"]))
    assert b"<b>'" not in page.data and "srcdoc" in page._repr_mimebundle_()["text/html"]
    assert b"<svg" in congest.replay("bfs", "grid:n=9", "round.svg", round=2).data
    with pytest.raises(ZeroDivisionError):
        congest.replay(waiting(0), "path:n=2", "failed.html", extra=2)
    assert b"ZeroDivisionError" in Path("failed.html").read_bytes()


def test_the_command_line():
    def command(*words):
        return subprocess.run([sys.executable, "-m", "congest", *words], capture_output=True,
                              text=True)

    Path("mine.py").write_text(PLUGIN)
    Path("spec.yaml").write_text("topologies: [path:n=3]\nprotocols: [mine]")
    assert command("run", "spec.yaml").returncode == 2
    assert command("run", "spec.yaml", "--plugin", "mine.py").returncode == 0
    (record,) = congest.Results("results/spec")
    again = command(*record["command"].split()[3:], "--json")
    assert json.loads(again.stdout)["fingerprint"] == record["fingerprint"]
    failed = command("--plugin=mine.py", "simulate", "mine", "path:n=3", "--set", "extra=1")
    assert failed.returncode == 1 and 'mine.py", line 4' in failed.stderr
