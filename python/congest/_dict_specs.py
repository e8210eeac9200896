"""Turns a spec that is given as a dict, with protocols and graphs in it, into a spec's text."""

from __future__ import annotations

import hashlib
import json
import numbers
import os
import re
from collections.abc import Callable, Hashable, Iterable, Mapping
from pathlib import Path
from typing import Any

from . import _core
from ._errors import InputError
from ._generators import GeneratorEntry, is_generator
from ._graphs import Given, is_collection, is_graph, plain
from ._options import NODE_LISTS, faults_of, path_of, range_text
from ._protocols import Entry, Function, Problem, Protocol, protocol

_PATH_KEYS = ("topologies", "file", "optima")

Entries = dict[int, Any]
"""Each Entry and GeneratorEntry, by the id() of what the user gave, so that none comes twice."""


def entries_for(protocols: Iterable[Protocol | Function],
                generators: Iterable[Callable[..., Any]]) -> Entries:
    return ({id(one): Entry(one) for one in protocols}
            | {id(one): GeneratorEntry(one) for one in generators})


def carrier_of(problem: Problem) -> Protocol:
    """A protocol that does nothing. A spec's `problem` finds a problem through its protocols."""
    async def idle(node: Any) -> None:
        pass

    idle.__module__ = getattr(problem.verify, "__module__", __name__)  # Whose code is hashed.
    return protocol(idle, name="problem-" + re.sub(r"\W+", "-", problem.name.lower()),
                    summary=f"does nothing, and holds the problem {problem.name}", problem=problem)


def _as_entry(topology: Any) -> Any:
    if is_generator(topology):
        return {"generator": topology}
    if isinstance(topology, os.PathLike):
        return {"file": topology}
    return {"graph": topology} if is_graph(topology) or isinstance(topology, list) else topology


def _has_graph(entry: Any) -> bool:
    return isinstance(entry, Mapping) and "graph" in entry


def _needs_graph(key: str, value: Any) -> bool:
    """Whether it is an option that only Python can give, and only for a graph in memory."""
    if key in ("pairs", "groups"):
        return is_collection(value) and any(map(is_collection, value))
    return key == "weight" and callable(value)


def _lists_faults(key: str, value: Any, names: Mapping[Any, Any]) -> bool:
    """Whether it is one run's faults: a dict of their rounds, or a list of nodes or of links."""
    if key not in ("crash_nodes", "outage_links") or not is_collection(value):
        return False
    if isinstance(value, Mapping) or not hasattr(value, "__len__") or len(value) == 0:
        return isinstance(value, Mapping) and bool(value)
    if key == "outage_links":
        return all(isinstance(link, tuple) for link in value)
    return not _is_in(names, value) and all(
        not is_collection(node) or _is_in(names, node) for node in value)


def _is_in(nodes: Mapping[Any, Any], value: Any) -> bool:
    try:
        return value in nodes
    except TypeError:  # It cannot be hashed.
        return False


class DictSpec:
    """Protocols and generators become names in `entries`, and graphs become files in `folder`."""

    def __init__(self, spec: Mapping[str, Any], entries: Entries, folder: Path) -> None:
        self._entries = entries
        self._folder = folder
        self._stems: list[str] = []
        self._names: dict[Hashable, Any] = {}  # For nodes that are neither int nor str.
        self.files: dict[str, str] = {}  # By their paths in the folder.
        top = dict(spec)
        if "topologies" in spec:
            given = spec["topologies"]
            several = is_collection(given) and not isinstance(given, Mapping)
            topologies = [_as_entry(one) for one in
                          (given if several and not is_graph(given) else [given])]
            only_graphs = all(map(_has_graph, topologies))
            shared = {key: top.pop(key) for key, value in spec.items() if only_graphs and (
                _needs_graph(key, value) or key == "weight" and not is_collection(value))}
            top["topologies"] = [self._as_file(shared | dict(one)) if _has_graph(one) else one
                                 for one in topologies]
        self.text = json.dumps(self._plain("", top), indent=2, ensure_ascii=False) + "\n"

    def _as_file(self, entry: dict[str, Any]) -> dict[str, Any]:
        if is_collection(entry.get("terminals")):
            raise InputError("next to a graph, a list of terminals could mean nodes or counts; "
                             "give nodes as terminal_nodes, or counts at the top of the spec")
        reading = {key: entry.pop(key) for key in ("weight", "directed", "ends")
                   if key in entry and (key == "ends" or not is_collection(entry[key]))}
        graph = Given(entry.pop("graph"), **reading)
        demands = {key: entry.pop(key) for key in ("pairs", "groups")
                   if _needs_graph(key, entry.get(key))}
        # A list of lists of terminals, or a list of roots, stays an axis of the sweep.
        nodes = entry.get("terminal_nodes", "")
        if is_collection(nodes) and all(_is_in(graph.index, node) for node in nodes):
            demands["terminals"] = entry.pop("terminal_nodes")
        if _is_in(graph.index, entry.get("root")):
            demands["root"] = entry.pop("root")
        graph.pose(demands)
        self._names |= {label: name for name, label in graph.labels.items()}
        if graph.weight is not None:
            entry.setdefault("weight", graph.weight)

        # The file's name decides the seeds. Its folder keeps it apart from any other graph.
        stem = re.sub(r"\W+", "-", str(entry.setdefault("family", graph.name))).strip("-")[:60]
        self._stems.append(stem := stem or "graph")
        text = graph.node_link_text()
        digest = hashlib.sha256(text.encode()).hexdigest()[:16]
        name = f"graphs/{digest}/{stem}-{self._stems.count(stem)}.json"
        self.files[name] = text
        return entry | {"file": self._folder / name}

    def _plain(self, key: str, value: Any) -> Any:
        if _needs_graph(key, value):
            raise InputError(f"the spec's {key} needs a graph in memory; give the two together, "
                             f"as in {{'graph': graph, {key!r}: ...}}")
        if _lists_faults(key, value, self._names):
            faults = faults_of(key, value, lambda node: self._names.get(node, node))
            return _core.option_text(faults)
        names_nodes = key in NODE_LISTS or key == "root"
        if names_nodes and not isinstance(value, (int, str)) and _is_in(self._names, value):
            return self._names[value]
        if isinstance(value, Problem):
            self._entries[id(value)] = Entry(carrier_of(value))
            return value.name
        if callable(value):
            entry = GeneratorEntry(value) if key == "generator" else Entry(value)
            return self._entries.setdefault(id(value), entry).name
        if isinstance(value, os.PathLike):
            value = os.fsdecode(value)
        if key in _PATH_KEYS and isinstance(value, str) and value.startswith(("/", "~")):
            return os.fsdecode(_core.portable_path(path_of(value)))
        if isinstance(value, Mapping):
            return {name: self._plain(name, part) for name, part in value.items()}
        if not isinstance(value, list) and (text := range_text(key, value)) is not None:
            return text
        if isinstance(value, numbers.Real) or getattr(value, "ndim", None) == 0:
            return plain(value.item() if type(value).__name__ == "ndarray" else value)
        if is_collection(value):
            ordered = sorted(value, key=str) if isinstance(value, (set, frozenset)) else value
            return [self._plain(key, part) for part in ordered]
        if value is None and key == "weight":
            return "unit"
        if value is not None and not isinstance(value, (str, bool)):
            raise InputError(f"the spec's {key} cannot be {value!r}; give numbers, text and lists")
        return value
