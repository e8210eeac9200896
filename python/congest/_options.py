"""Turns keywords into typed options, which core/calls/options.cpp passes to the library."""

from __future__ import annotations

import dataclasses
import os
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from . import _core
from ._errors import InputError, tell
from ._generators import GeneratorEntry, is_generator
from ._graphs import Given, is_collection, plain
from ._instances import Labels

Place = str | os.PathLike[str]
Scalar = bool | int | float | bytes


class Assignment(NamedTuple):
    """An item of an option such as only, names or node_inputs."""

    key: bytes
    value: list[Scalar]


class Fault(NamedTuple):
    """An item of crash_nodes or outage_links."""

    nodes: list[Scalar]
    rounds: list[Scalar]


Value = Scalar | list[Scalar] | list[Assignment] | list[Fault]
Options = dict[str, Value]

DEFAULT: Any = ...
"""The value of a keyword that was not given. None cannot be used, since weight=None is valid."""

DECLARED = _core.options()
_SHAPES = {(name, one["shape"]) for options in DECLARED.values() for name, one in options.items()}
NODE_LISTS = {name for name, shape in _SHAPES if shape == "nodes"}


def path_of(place: Place) -> bytes:
    """The path as the library takes it, with a leading ~ expanded."""
    return os.fsencode(os.path.expanduser(place))


def text_of(value: Any) -> str:
    """As the command line spells it, for a parameter's default or a part of a longer text."""
    if is_collection(value):
        return ", ".join(text_of(item) for item in value)
    own = plain(value)
    return str(own).lower() if isinstance(own, bool) else str(own)


def _range_ends(name: str, value: Any) -> Any:
    """range(1, 10) is (1, 9), and an open end is empty. Any other value stays as it is."""
    if not isinstance(value, range):
        return ["" if end is None else end for end in value] if is_collection(value) else value
    if value.step != 1 or not value:
        raise InputError(f"{name} cannot be {value}; give a range of consecutive numbers")
    return [value[0], value[-1]]


def range_text(name: str, value: Any) -> str | None:
    """LOW..HIGH for a spec, if the option takes a range and the value is one or has two ends."""
    is_range = isinstance(value, range) or isinstance(value, (tuple, list)) and len(value) == 2
    if not is_range or (name, "range") not in _SHAPES:
        return None
    return "..".join(str(plain(end)) for end in _range_ends(name, value))


def _scalar(item: Any) -> Scalar:
    own = text_of(item) if is_collection(item) else plain(item)
    return os.fsencode(own) if isinstance(own, str) else own


def _scalars(value: Any) -> list[Scalar]:
    return [_scalar(item) for item in (value if is_collection(value) else [value])]


def _typed(name: str, value: Any) -> Value:
    if getattr(value, "ndim", None) == 0:
        return _scalar(value[()])
    if isinstance(value, list) and value and isinstance(value[0], Fault):
        return value
    if isinstance(value, Mapping) and name.endswith("_inputs"):
        return [Assignment(os.fsencode(str(key)), _scalars(_range_ends(name, ends)))
                for key, ends in value.items()]
    if isinstance(value, Mapping):
        return [Assignment(os.fsencode(str(key)), [one])
                for key, several in value.items() for one in _scalars(several)]
    if isinstance(value, (set, frozenset)):
        value = sorted(value, key=str)  # A set's order changes from one process to the next.
    elif (name, "range") in _SHAPES:
        value = _range_ends(name, value)
    return _scalars(value) if is_collection(value) else _scalar(value)


def typed_options(options: Mapping[str, Any]) -> Options:
    """None leaves an option at its default."""
    return {name: _typed(name, value) for name, value in options.items() if value is not None}


@dataclasses.dataclass
class Request:
    """The graph and the options of one call, as _core takes them."""

    graph: bytes | None
    """A file or a generator."""
    given: Given | None
    """Or a graph in memory."""
    keywords: Options
    parameters: Options
    oracle_parameters: Options
    algorithm: str = ""

    @property
    def labels(self) -> Labels:
        """Maps the engine's name of a node to the user's label, where the two differ."""
        return self.given.labels if self.given else {}


def _generated(entry: GeneratorEntry, options: dict[str, Any]) -> Given | None:
    """The generator's parameters are taken from `options`, and checked as a sweep checks them."""
    own = {name: options.pop(name) for name in ("n", *entry.parameter_specs) if name in options}
    name, values, seed = _core.generator_setting(
        entry, typed_options(own), typed_options({"seed": options.get("seed")}))
    given = _in_memory(entry.graph(values, seed), options)
    if given:
        given.name = name
    return given


def _in_memory(graph: Any, options: dict[str, Any]) -> Given | None:
    """None for a file or a generator, unless it gets pairs or groups that only Python can give."""
    if is_generator(graph):
        return _generated(GeneratorEntry(graph), options)
    if not isinstance(graph, (str, os.PathLike)):
        return Given(graph, **{name: options.pop(name) for name in ("weight", "directed", "ends")
                               if name in options})
    if callable(options.get("weight")):
        raise InputError("a weight function needs a graph in memory; read it with congest.load()")
    if options.get("weight", "") is None:
        options["weight"] = "unit"
    if not is_collection(options.get("pairs")) and options.get("groups") is None:
        return None
    reading = {name: options.pop(name, None) for name in DECLARED["reading"]}
    keywords = typed_options(reading | {"seed": options.get("seed")})
    instance, notes = _core.load(Request(path_of(graph), None, keywords, {}, {}))
    tell(notes)
    given = Given(instance)
    given.name = os.fsdecode(graph)
    return given


def faults_of(key: str, chosen: Any, name: Callable[[Any], Any]) -> list[Fault]:
    """crash_nodes or outage_links, from a list or a dict of rounds. `name` names each node."""
    rounds = chosen if isinstance(chosen, Mapping) else dict.fromkeys(chosen)
    return [Fault([_scalar(name(node)) for node in ([one] if key == "crash_nodes" else one)],
                  [] if at is None else _scalars(_range_ends(key, at)))
            for one, at in rounds.items()]


def _name_nodes(options: dict[str, Any], given: Given | None) -> None:
    """Replaces labels by the engine's names. Text is left as the command line would have it."""
    def name(node: Any) -> Any:
        return given.names[given.place_of(node, "node")] if given else plain(node)

    for key in ("crash_nodes", "outage_links"):
        if is_collection(options.get(key)):
            options[key] = faults_of(key, options[key], name) or None
    for key, nodes in options.items():
        if key in NODE_LISTS and is_collection(nodes) and key != "crash_nodes":
            if key == "pair_nodes":
                nodes = _ends_of_pairs(nodes, given)
            names = [name(node) for node in nodes]
            options[key] = set(names) if isinstance(nodes, (set, frozenset)) else names


def _ends_of_pairs(items: Any, given: Given | None) -> list[Any]:
    """Each item is a node, or else a pair of nodes."""
    ends = []
    for item in sorted(items, key=str) if isinstance(items, (set, frozenset)) else items:
        if not is_collection(item) or given and isinstance(item, tuple) and item in given.index:
            ends.append(item)
        elif len(item) == 2:
            ends += item
        else:
            raise InputError(f"{item!r} is not a pair; give two nodes")
    return ends


def request_for(graph: Any, keywords: Mapping[str, Any], runs_algorithm: bool = True) -> Request:
    """Converts the keywords, including those that hold Python values such as labels."""
    options = {name: value for name, value in keywords.items() if value is not DEFAULT}
    given = None if graph is None else _in_memory(graph, options)
    if is_collection(options.get("terminals")):
        if options.get("terminal_nodes") is not None:
            raise InputError("both terminals and terminal_nodes name the terminals; keep one")
        options["terminal_nodes"] = options.pop("terminals")
    if given:
        demands = {key: options.pop(name) for key, name in
                   [("terminals", "terminal_nodes"), ("pairs", "pairs"), ("groups", "groups")]
                   if is_collection(options.get(name))}
        if (root := options.pop("root", None)) is not None:
            demands["root"] = root
        given.pose(demands)
        if options.get("ignore"):
            # These have replaced the graph's own, which are the ones to ignore.
            parts = text_of(options["ignore"]).split(",")
            options["ignore"] = [one for one in parts if one.strip().lower() not in demands] or None
    _name_nodes(options, given)
    parameters = (options.pop("parameters", None) or {}) if runs_algorithm else {}
    oracle: dict[str, Any] = {}
    if isinstance(options.get("oracle"), Mapping):
        oracle = dict(options["oracle"])
        if "name" not in oracle:
            raise InputError("the oracle has no name; write {'name': SOLVER, PARAMETER: VALUE}")
        options["oracle"] = oracle.pop("name")
    return Request(None if given or graph is None else path_of(graph), given,
                   typed_options(options), typed_options(parameters), typed_options(oracle))
