"""Looks for the instance on which a protocol does worst."""

from __future__ import annotations

import dataclasses
import json
import threading
from collections.abc import Mapping
from typing import Any

from . import _core
from ._errors import tell
from ._instances import Instance
from ._options import DEFAULT, Place, path_of, request_for
from ._protocols import Function, Protocol, entry_for


@dataclasses.dataclass(repr=False)
class Search:
    """What a search found."""

    instance: Instance | None
    """simulate() repeats the run on it, given the same seed. None if no failure was found."""
    error: BaseException | None
    """What the run raises, if it fails."""
    record: dict[str, Any]
    text: str
    aim: str
    value: float | None
    """The aim's value on the instance."""
    steps: int
    ended_by: str
    """One of steps, time_limit, interrupt, all_orders and failure."""

    def __repr__(self) -> str:
        return self.text


def search(
    protocol: str | Protocol | Function, graph: Any = None, *, maximize: str,
    nodes: int = DEFAULT, vary: Any = DEFAULT, weights: Any = DEFAULT,
    max_edges: int | str = DEFAULT, steps: int = DEFAULT, time_limit: float | str = DEFAULT,
    output: Place | None = None, quiet: bool = False, parameters: Mapping[str, Any] = DEFAULT,
    **others: Any,
) -> Search:
    """Changes an instance step by step, and keeps the one on which the aim is greatest.

    maximize: a field such as "ratio" or "rounds", a formula of fields, or "wrong" for a failure.
    graph, nodes: the graph to start from, or the size of a random one.
    vary: which of "weights", "edges", "terminals", "ids" and "ports" may change. By default, all.
    weights, max_edges: the range of the edges' weights, and the most edges.
    steps, time_limit: where the search ends. Ctrl-C ends it too, and the best so far is returned.
    output: a file for the instance.

    The other keywords are the seed, the oracle, the graph's options and the parameters, as in
    simulate(). A run that fails ends the search, and its instance is shrunk.
    """
    request = request_for(graph, others | {
        "maximize": maximize, "nodes": nodes, "vary": vary, "weights": weights,
        "max_edges": max_edges, "steps": steps, "time_limit": time_limit, "parameters": parameters})
    request.algorithm, entry = entry_for(protocol, request.labels)
    reply = _core.search(request, entry, b"" if output is None else path_of(output), not quiet,
                         threading.current_thread() is threading.main_thread())
    tell(reply["notes"])
    record = json.loads(reply["record"])
    if output is None:
        record.pop("run_id", None)
    if output is None or entry:
        record.pop("command", None)
    return Search(reply["instance"], reply["error"], record, reply["text"].rstrip(),
                  **record["search"])
