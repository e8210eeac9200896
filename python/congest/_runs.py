"""Single runs, and the calls that describe and load a graph."""

from __future__ import annotations

import html
import json
from collections.abc import Iterable, Mapping
from typing import Any

from . import _core
from ._errors import Error, InputError, WrongAnswer, tell
from ._instances import Instance, Label, Labels, optional
from ._options import DEFAULT, Place, Request, request_for
from ._protocols import Function, Protocol, entry_for


class Run:
    """One run. Every field of its record is an attribute too, such as run.ratio_high."""

    solution: list[tuple[Label, Label]]
    values: dict[Label, Any]
    tables: dict[Label, dict[Label, Any]]
    outputs: dict[str, dict[Label, Any]]
    """By name, what each node gave to set_output()."""
    nodes_at_fault: list[Label]
    edges_at_fault: list[tuple[Label, Label]]
    """The nodes and edges that make the answer wrong, according to the verifier."""
    ids: dict[Label, int]
    """The ID that each node ran under."""
    metrics: dict[str, float]
    crashed: list[Label]
    edge_loads: dict[tuple[Label, Label], tuple[int, int]]
    """Messages and bits, with edge_loads=True."""
    notes: list[str]
    rounds: int
    messages: int
    bits: int
    cost: float
    """The answer's cost, in the input's units."""
    verified: bool
    """Whether a verifier checked the answer. A wrong answer raises WrongAnswer instead."""

    def __init__(self, record: dict[str, Any], reply: Mapping[str, Any], labels: Labels,
                 notes: list[str]) -> None:
        def label(name: Any) -> Label:
            return labels.get(name, name)

        self._record, self._labels, self.notes = record, labels, notes
        self.solution = [(label(u), label(v)) for u, v in record.get("solution", ())]
        self.values = {label(v): value for v, value in record.get("values", ())}
        answer = reply.get("answer")  # A solver has none.
        self.tables, self.ids = (answer.tables, answer.ids) if answer else ({}, {})
        self.outputs = {name: {label(v): number for v, number in numbers}
                        for name, numbers in record.get("outputs", {}).items()}
        self.nodes_at_fault = [label(v) for v in record.get("nodes_at_fault", ())]
        self.edges_at_fault = [(label(u), label(v)) for u, v in record.get("edges_at_fault", ())]
        self.metrics = record.get("metrics", {})
        self.crashed = [label(v) for v in record.get("crashed", ())]
        self.edge_loads = {(label(u), label(v)): (messages, bits)
                           for u, v, messages, bits in record.get("edge_loads", ())}
        self._weights, self._directed = reply["weights"], reply["directed"]
        self._text: str = reply["text"].rstrip()

    @property
    def record(self) -> dict[str, Any]:
        """The record, as --json prints it. Labels other than int and str appear as text."""
        if self._record.get("tables", ()) is None:  # They are large, so they are built late.
            names = {label: name for name, label in self._labels.items()}
            self._record["tables"] = [
                [names.get(v, v), [[names.get(u, u), value] for u, value in table.items()]]
                for v, table in self.tables.items()]
        return self._record

    def __getattr__(self, name: str) -> Any:
        record = vars(self).get("_record", {})
        if name not in record:
            raise AttributeError(f"this run has no {name!r}; its record has {', '.join(record)}")
        return record[name]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._record]

    def to_networkx(self) -> Any:
        """The solution's edges with their weights, and the nodes that have a `value`."""
        nx = optional("networkx")
        graph = nx.DiGraph() if self._directed else nx.Graph()
        graph.add_nodes_from((node, {"value": value}) for node, value in self.values.items())
        graph.add_edges_from(self.solution)
        if len(self.ids) == 1:  # Its spanning tree has no edge that would name it.
            graph.add_nodes_from(self.ids)
        if "cost" in self._record:  # Otherwise the input's weights are unknown.
            nx.set_edge_attributes(graph, dict(zip(self.solution, self._weights)), "weight")
        return graph

    def __repr__(self) -> str:
        return self._text

    def _repr_html_(self) -> str:
        heading, _, rest = self._text.partition("\n")
        return f"<b>{html.escape(heading)}</b><pre>{html.escape(rest)}</pre>"


def run_from(reply: Mapping[str, Any], labels: Labels, without: Iterable[str] = ()) -> Run:
    """The run in a reply of _core, or else its error. `without` names fields to leave out."""
    notes = tell(reply["notes"])
    record = json.loads(reply["record"])
    for field in without:
        record.pop(field, None)
    if (error := reply["error"]) is None:
        return Run(record, reply, labels, notes)
    if isinstance(error, Error):
        error.record = record
    if isinstance(error, WrongAnswer) and "text" in reply:
        error.run = Run(record, reply, labels, notes)
        error.nodes, error.edges = error.run.nodes_at_fault, error.run.edges_at_fault
    raise error


def _perform(is_protocol: bool, request: Request, entry: Any) -> Run:
    # No command repeats such a run, and its ID would not tell one graph in memory from another.
    without = ["command", "run_id"] if request.given else ["command"] if entry else []
    return run_from(_core.run(is_protocol, request, entry), request.labels, without)


def require_graph(graph: Any) -> Any:
    """Only audit() can do without a graph."""
    if graph is None:
        raise InputError("the graph is None; give a networkx graph, edges, a path or a generator")
    return graph


def _request_from(arguments: Mapping[str, Any]) -> Request:
    """From the locals() of simulate() or solve(), which name their keywords for editors."""
    named = {name: value for name, value in arguments.items()
             if name not in ("protocol", "solver", "graph", "others")}
    return request_for(require_graph(arguments["graph"]), named | arguments["others"])


def simulate(
    protocol: str | Protocol | Function, graph: Any, *,
    seed: int = DEFAULT, terminals: Any = DEFAULT, terminal_nodes: Any = DEFAULT,
    pairs: Any = DEFAULT, pair_nodes: Any = DEFAULT, groups: Any = DEFAULT, root: Any = DEFAULT,
    placement: str = DEFAULT,
    weight: Any = DEFAULT, missing_weight: float | str = DEFAULT, weight_decimals: int = DEFAULT,
    largest_component: bool = DEFAULT, format: str = DEFAULT, ends: Any = DEFAULT,
    directed: bool = DEFAULT, decimal: str = DEFAULT, node_names: str = DEFAULT,
    undirected: bool = DEFAULT, ignore: Any = DEFAULT, arc_factors: Any = DEFAULT,
    node_inputs: Any = DEFAULT, edge_inputs: Any = DEFAULT, oracle: Any = DEFAULT,
    optimum: Any = DEFAULT, exact_diameters: bool = DEFAULT, time_limit: float | str = DEFAULT,
    threads: int = DEFAULT, trace: Place = DEFAULT, bandwidth: int | str = DEFAULT,
    word_bits: int | str = DEFAULT, ids: str = DEFAULT, round_limit: float = DEFAULT,
    ports: str = DEFAULT, knows_n: str = DEFAULT, run_for: float = DEFAULT,
    restart_after: int = DEFAULT, problem: str = DEFAULT,
    model: str = DEFAULT, loads: bool = DEFAULT, edge_loads: bool = DEFAULT, cut: Any = DEFAULT,
    cut_by: str = DEFAULT, delay: Any = DEFAULT, synchronizer: str = DEFAULT, loss: float = DEFAULT,
    crashes: int | str = DEFAULT, crash_nodes: Any = DEFAULT, crash_rounds: Any = DEFAULT,
    outages: int | str = DEFAULT, outage_links: Any = DEFAULT, outage_rounds: Any = DEFAULT,
    outage_length: int = DEFAULT, patience: float | str = DEFAULT, timeline: bool = DEFAULT,
    parameters: Mapping[str, Any] = DEFAULT, **others: Any,
) -> Run:
    """Runs a bundled protocol, by name, or your own protocol, and verifies its answer.

    graph: a networkx or igraph graph, a SciPy sparse matrix, a DataFrame of edges, a list of
        (u, v) or (u, v, weight), a path, an Instance, or a generator such as "grid:n=100". Or a
        function of n and seed that returns a graph; n and its other parameters are then keywords.
    weight: the edge attribute to weigh by, a function of (u, v, data), or None for 1 each.
    terminals, pairs: lists of nodes and of pairs, or a count, "10%" or "sqrt(n)" of random ones.
    placement: "random", "farthest" or "clustered", for those random ones.
    root, groups, largest_component: the rest of the problem.
    seed: fixes every random choice. It is 1 by default.
    oracle: a solver's name, or a dict of its name and parameters. It gives the ratio, as does
        `optimum`.
    threads, time_limit, trace, exact_diameters: as on the command line.

    The model's parameters are keywords too, such as bandwidth=4, delay=(1, 9), loss=0.1,
    synchronizer="beta", crashes="10%", loads=True or cut=[nodes]. Any other keyword is a parameter
    of the protocol.
    Raises InputError, LimitError, RunError, or what the protocol itself raised.
    """
    request = _request_from(locals())
    request.algorithm, entry = entry_for(protocol, request.labels)
    return _perform(True, request, entry)


def solve(
    solver: str, graph: Any, *,
    seed: int = DEFAULT, terminals: Any = DEFAULT, terminal_nodes: Any = DEFAULT,
    pairs: Any = DEFAULT, pair_nodes: Any = DEFAULT, groups: Any = DEFAULT, root: Any = DEFAULT,
    placement: str = DEFAULT,
    weight: Any = DEFAULT, missing_weight: float | str = DEFAULT, weight_decimals: int = DEFAULT,
    largest_component: bool = DEFAULT, format: str = DEFAULT, ends: Any = DEFAULT,
    directed: bool = DEFAULT, decimal: str = DEFAULT, node_names: str = DEFAULT,
    undirected: bool = DEFAULT, ignore: Any = DEFAULT, arc_factors: Any = DEFAULT,
    node_inputs: Any = DEFAULT, edge_inputs: Any = DEFAULT, oracle: Any = DEFAULT,
    optimum: Any = DEFAULT, exact_diameters: bool = DEFAULT, time_limit: float | str = DEFAULT,
    memory_limit: str = DEFAULT,
    parameters: Mapping[str, Any] = DEFAULT, **others: Any,
) -> Run:
    """Runs a centralized solver. Its keywords are as in simulate().

    At time_limit (60 seconds) or memory_limit ("4GiB") it returns its best solution and bound.
    """
    request = _request_from(locals())
    if not isinstance(solver, str):
        raise InputError(f"{solver!r} is not a solver's name; run a protocol with simulate()")
    request.algorithm = solver
    return _perform(False, request, None)


def info(graph: Any, **options: Any) -> dict[str, Any]:
    """The graph's sizes, components and diameters, as `congest info --json` gives them."""
    request = request_for(require_graph(graph), options, runs_algorithm=False)
    text, notes = _core.info(request)
    tell(notes)
    record: dict[str, Any] = json.loads(text)
    if request.given:
        record["topology"] = request.given.name
    if "root" in record:
        record["root"] = request.labels.get(record["root"], record["root"])
    return record


def load(graph: Any, **options: Any) -> Instance:
    """Reads a file of any format, or generates a graph, and chooses its demands."""
    request = request_for(require_graph(graph), options, runs_algorithm=False)
    instance, notes = _core.load(request)
    tell(notes)
    return instance


def catalog() -> dict[str, dict[str, str]]:
    """The bundled names with their summaries, under "protocols", "solvers" and "generators"."""
    return _core.catalog()
