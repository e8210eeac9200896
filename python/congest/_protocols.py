"""Declaring a protocol, and the problem that it solves."""

from __future__ import annotations

import dataclasses
import enum
import functools
import inspect
import math
import numbers
import re
import sys
from collections.abc import Callable, Coroutine, Iterable, Mapping, Sequence
from typing import Any, NamedTuple, overload

from . import _core
from ._core import Node
from ._errors import InputError, RunError, WrongAnswer
from ._instances import Answer, Instance, Labels, index_at_fault
from ._options import text_of

Function = Callable[[Node], Coroutine[Any, Any, Any]]
Verifier = Callable[[Instance, Answer], Mapping[str, float] | bool | None]
Tags = Mapping[int, str] | type[enum.IntEnum] | None


class Sizes(NamedTuple):
    """The quantities in which papers state their bounds."""

    nodes: float
    edges: float
    hop_diameter: float
    shortest_path_diameter: float
    terminals: float
    groups: float
    max_degree: float
    parameters: Mapping[str, Any]
    pairs: float = 0


Bound = tuple[str, Callable[[Sizes], float]]


@dataclasses.dataclass(frozen=True)
class Parameter:
    """A setting that nodes read from node.parameters. It is a keyword, a spec key and an axis.

    Its type is `kind`, or else the default's type. For a str, `choices` are the only values.
    For a number, they are words that are also allowed, such as "auto".
    """

    default: bool | int | float | str | None = None
    help: str = ""
    minimum: float = -math.inf
    maximum: float = math.inf
    choices: Sequence[str] = ()
    kind: type | None = None

    @property
    def _kind_name(self) -> str:
        return (self.kind or (int if self.default is None else type(self.default))).__name__

    @property
    def _default_text(self) -> str:
        return "" if self.default is None else text_of(self.default)


def _listed(names: str | Iterable[str]) -> list[str]:
    return [names] if isinstance(names, str) else list(names)


def _specs_of(parameters: Mapping[str, Any]) -> dict[str, Parameter]:
    for name in parameters:
        if not re.fullmatch(r"[a-z][a-z0-9_]*", name):
            raise InputError(f"{name!r} cannot name a parameter; use a-z, 0-9 and _")
        if name in ("seed", "threads", "trace", "oracle", "name", "terminals", "root", "weight"):
            raise InputError(f"{name!r} is an option of every run; rename the parameter")
    return {name: given if isinstance(given, Parameter) else Parameter(given)
            for name, given in parameters.items()}


@dataclasses.dataclass(frozen=True)
class Problem:
    """A user-defined problem.

    verify(instance, answer) rejects by WrongAnswer, `assert` or returning False, and may return a
    dict of metrics. headline(instance, answer) is a line about a right answer, and cost(instance,
    answer) replaces the weight of the marked edges. `legend` holds the words of a replay's key:
    group, group_names, link, solution, value and table. With uses_weights=False, a graph with
    missing or ambiguous weights is accepted unless a node reads one. With
    directed=True the graph keeps its arcs, which nodes read with weight_to and weight_from,
    and choose with mark_arc_to and mark_arc_from.

    For a ratio, `oracles` names bundled solvers whose optimum is that of this problem, or
    optimum(instance) returns the least cost, or (lower, upper) where upper may be None.
    """

    name: str
    verify: Verifier | None = None
    _: dataclasses.KW_ONLY
    accepts_disconnected: bool = False
    needs_terminals: bool = False
    parameters: Mapping[str, Any] = dataclasses.field(default_factory=dict)
    legend: Mapping[str, Any] = dataclasses.field(default_factory=dict)
    headline: Callable[[Instance, Answer], str] | None = None
    cost: Callable[[Instance, Answer], float] | None = None
    has_ratio: bool = False
    oracles: str | Sequence[str] = ()
    uses_weights: bool = True
    directed: bool = False
    optimum: Callable[[Instance], float | tuple[float, float | None]] | None = None

    @property
    def oracle_names(self) -> list[str]:
        return _listed(self.oracles)

    @property
    def parameter_specs(self) -> dict[str, Parameter]:
        return _specs_of(self.parameters)


@dataclasses.dataclass(eq=False, repr=False)
class Protocol:
    """What @protocol makes. Another protocol can `await` it with its node."""

    function: Function
    _: dataclasses.KW_ONLY
    name: str = ""
    summary: str = ""
    paper: str = ""
    problem: str | Problem | None = None
    verify: Verifier | None = None
    parameters: Mapping[str, Any] = dataclasses.field(default_factory=dict)
    inputs: Sequence[str] = ()
    model: str = "congest"
    synchrony: str = "rounds"
    least_bandwidth: int = 0
    round_bound: Bound | None = None
    message_bound: Bound | None = None
    guarantee: float | Callable[[int], float] | None = None
    guarantee_of_parameters: Callable[[Mapping[str, Any]], float] | None = None
    revision: int = 1
    needs: Sequence[str] = ()
    tags: Mapping[int, str] = dataclasses.field(default_factory=dict)

    @property
    def parameter_specs(self) -> dict[str, Parameter]:
        return _specs_of(self.parameters)

    def __call__(self, node: Node) -> Coroutine[Any, Any, Any]:
        if not isinstance(node, Node):
            raise TypeError(f"run a protocol with congest.simulate({self.name}, graph)")
        return self.function(node)

    def __repr__(self) -> str:
        return f"<congest.Protocol {self.name}>"

    def _name_fields(self) -> None:
        """Makes the protocol picklable.

        pickle finds a function by its name, but the decorator has given that name to the protocol.
        So the protocol is pickled as a function that returns its fields, named NAME._fields.
        cloudpickle copies that function whenever it would copy any other, as in a notebook.
        """
        fields = dict(vars(self))
        self._fields: Any = lambda: fields
        self._fields.__module__ = self.function.__module__
        self._fields.__qualname__ = getattr(self.function, "__qualname__", "") + "._fields"

    def __getstate__(self) -> Any:
        fields = {key: value for key, value in vars(self).items() if key != "_fields"}
        module = sys.modules.get(self.function.__module__)
        has_its_name = getattr(module, getattr(self.function, "__qualname__", ""), None) is self
        return self._fields if has_its_name and fields == self._fields() else fields

    def __setstate__(self, state: Any) -> None:
        vars(self).update(state() if callable(state) else state)
        self._name_fields()


def _checked(function: Function) -> Function:
    if isinstance(function, Protocol):
        return function.function
    if not inspect.iscoroutinefunction(function):
        raise InputError(f"{getattr(function, '__name__', function)!r} is not a protocol; write "
                         "'async def name(node)', without 'yield', or name a bundled one")
    try:
        inspect.signature(function).bind(None)
    except TypeError:
        raise InputError("a protocol takes only the node; declare the rest as "
                         "@congest.protocol(parameters={'k': 3}), and read node.parameters['k']"
                         ) from None
    return function


def _tag_names(tags: Tags) -> dict[int, str]:
    names = {tag.value: tag.name for tag in tags} if isinstance(tags, enum.EnumMeta) else tags or {}
    if not isinstance(names, Mapping) or not all(
            isinstance(tag, int) and 0 <= tag <= 255 and isinstance(name, str)
            for tag, name in names.items()):
        raise InputError(f"tags cannot be {tags!r}; give a dict from tags (0 to 255) to names, "
                         "such as {1: 'join'}, or an IntEnum class")
    return {int(tag): name for tag, name in names.items()}


@overload
def protocol(function: Function, /, **declared: Any) -> Protocol: ...


@overload
def protocol(
    *, name: str | None = ..., summary: str | None = ..., paper: str = ...,
    problem: str | Problem | None = ..., verify: Verifier | None = ...,
    parameters: Mapping[str, Any] | None = ..., inputs: str | Iterable[str] = ...,
    model: str = ..., synchrony: str = ..., least_bandwidth: int = ...,
    round_bound: Bound | None = ..., message_bound: Bound | None = ...,
    guarantee_of_parameters: Callable[[Mapping[str, Any]], float] | None = ...,
    guarantee: float | Callable[[int], float] | None = ..., revision: int = ...,
    needs: str | Iterable[str] = ...,
    tags: Tags = ...,
) -> Callable[[Function], Protocol]: ...


def protocol(function: Function | None = None, /, **declared: Any) -> Any:
    """Makes a protocol of an `async def` that every node runs. Use it bare or with keywords.

    problem: a Problem, or a bundled one's name, such as "spanning_tree". It verifies every run.
    verify: the protocol's own verifier, as in Problem.
    parameters: by name, each a default value or a Parameter.
    inputs: what nodes are given beyond the model: "node.NAME" and "edge.NAME" for attributes,
        "node_weight", "directions", "max_degree" and "neighbour_ids".
    needs: what the protocol requires: "ids", "dense_ids" (1 to n), "n_bound" and "exact_n".
    model: "congest", "broadcast", "clique" or "local".
    synchrony: "rounds"; "timeouts" if it tolerates delays; "none" if it only reacts to messages.
    round_bound, message_bound: a formula, and its value as a function of Sizes.
    guarantee: the proven ratio, or a function of the optimum's leaf count that gives it.
    guarantee_of_parameters: instead, the ratio as a function of the parameters, like 2 + epsilon.
    tags: the names that traces and replays show, as {JOIN: "join"} or as an IntEnum class.
    revision: raise it to make sweeps run the protocol again.
    """
    if function is None:
        return functools.partial(protocol, **declared)
    made = Protocol(_checked(function), **declared)
    named = getattr(made.function, "func", made.function)  # Of a functools.partial.
    made.name = made.name or named.__name__.lower()
    if not re.fullmatch(r"\w[\w.+-]*", made.name) or made.name != made.name.lower():
        raise InputError(f"{made.name!r} cannot name a protocol; use a-z, 0-9, - and _")
    for bound in (made.round_bound, made.message_bound):
        if bound is not None and not (isinstance(bound, tuple) and callable(bound[-1])):
            raise InputError("a bound is a formula and a function; write ('D', lambda sizes: "
                             "sizes.hop_diameter)")
    if made.guarantee_of_parameters is not None and (
            made.guarantee is not None or not callable(made.guarantee_of_parameters)):
        raise InputError("guarantee_of_parameters is a function, in place of guarantee; write "
                         "lambda parameters: 2 + parameters['epsilon']")
    if made.problem is None and made.verify is not None:
        made.problem, made.verify = Problem(made.name, made.verify), None
    made.summary = made.summary or (inspect.getdoc(named) or "").partition("\n")[0]
    made.parameters, made.tags = dict(made.parameters or {}), _tag_names(made.tags)
    made.inputs, made.needs = _listed(made.inputs), _listed(made.needs)
    made.__doc__ = named.__doc__
    made._name_fields()
    _core.check_entry(Entry(made))
    return made


# So that help() and notebooks show the keywords.
setattr(protocol, "__signature__", inspect.signature(Protocol).replace(return_annotation=Protocol))


def _exact_float(metric: object, value: Any) -> float:
    if isinstance(value, numbers.Integral) and int(float(value)) != int(value):
        raise ValueError(f"the metric {metric!r} is {value}, which cannot be kept exactly; keep "
                         "integers below 2^53, or return a float if it may be rounded")
    return float(value)


def _ask(question: Any, instance: Instance, answer: Answer) -> Any:
    try:
        return question(instance, answer)
    except WrongAnswer as error:
        index_at_fault(error, instance)
        raise


class Entry:
    """A protocol on one graph's labels, as core/calls/entries.cpp calls it."""

    source_hash = ""  # A hash of the protocol's code and globals. Only sweeps need it.
    source_file = b""  # The file from which --plugin loads it, if there is one.

    def __init__(self, declared: Protocol | Function, labels: Labels | None = None) -> None:
        self.protocol: Protocol = declared if isinstance(declared, Protocol) else protocol(declared)
        self.code, self.name = self.protocol, self.protocol.name
        self.function = self.protocol.function
        self.labels = labels or {}

    def _verify(self, verifier: Any, instance: Instance, answer: Answer) -> dict[str, float]:
        verdict = _ask(verifier, instance, answer)
        if isinstance(verdict, Mapping):
            return {str(name): _exact_float(name, value) for name, value in verdict.items()}
        if verdict is not None and type(verdict).__name__ not in ("bool", "bool_"):
            raise TypeError(f"the verifier returned {verdict!r}, and not None, a bool or a dict")
        if verdict is not None and not verdict:
            raise RunError("the verifier returned False")
        return {}

    def verify_problem(self, *data: Any) -> dict[str, float]:
        return self._verify(getattr(self.protocol.problem, "verify"), *data)

    def verify_protocol(self, *data: Any) -> None:
        if self._verify(self.protocol.verify, *data):
            raise TypeError("verify= cannot give metrics if there is also a problem; report them "
                            "from the nodes, or from the verifier of a congest.Problem")

    def headline(self, *data: Any) -> str:
        return str(_ask(getattr(self.protocol.problem, "headline"), *data))

    def cost(self, *data: Any) -> float:
        return float(_ask(getattr(self.protocol.problem, "cost"), *data))

    def optimum(self, instance: Instance) -> tuple[float, float]:
        found = getattr(self.protocol.problem, "optimum")(instance)
        lower, upper = found if isinstance(found, (tuple, list)) else (found, found)
        return float(lower), math.inf if upper is None else float(upper)

    def bound(self, name: str, *sizes: Any) -> float:
        return float(getattr(self.protocol, name)[1](Sizes(*sizes)))

    def guarantee(self, leaves: int) -> float:
        guarantee: Any = self.protocol.guarantee
        return float(guarantee(leaves) if callable(guarantee) else guarantee)

    def guarantee_of_parameters(self, parameters: dict[str, Any]) -> float:
        return float(getattr(self.protocol, "guarantee_of_parameters")(parameters))


def entry_for(algorithm: str | Protocol | Function, labels: Labels) -> tuple[str, Entry | None]:
    """The protocol's name, and its entry unless it is bundled."""
    if isinstance(algorithm, str):
        return algorithm, None
    entry = Entry(algorithm, labels)
    return entry.name, entry
