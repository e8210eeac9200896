"""Graph families that users define as functions of n and the seed."""

from __future__ import annotations

import contextlib
import inspect
import math
import random
import re
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, TypeVar

from ._errors import InputError
from ._graphs import Given

Generate = TypeVar("Generate", bound=Callable[..., Any])

_KINDS = {kind.__name__: kind for kind in (bool, int, float, str)}


def generator(function: Generate) -> Generate:
    """Marks a function of n and seed that returns a graph, so that --plugin finds it.

    simulate() and a spec's dict also take such a function without this mark. Its other parameters
    are keywords and axes, whose kinds follow their annotations or defaults.
    """
    GeneratorEntry(function)
    setattr(function, "is_congest_generator", True)
    return function


def is_marked(value: Any) -> bool:
    return getattr(value, "is_congest_generator", None) is True


def is_generator(graph: Any) -> bool:
    """Whether it is a function, and not a graph. networkx's views of edges can be called too."""
    return callable(graph) and not isinstance(graph, Iterable)


@contextlib.contextmanager
def _shared_streams_seeded(seed: int) -> Iterator[None]:
    """Seeds `random` and `numpy.random`, from which networkx draws unless it is given a seed."""
    numpy = sys.modules.get("numpy.random")
    before = random.getstate(), numpy and numpy.get_state()
    random.seed(seed)
    if numpy:
        numpy.seed(seed)
    try:
        yield
    finally:
        random.setstate(before[0])
        if numpy:
            numpy.set_state(before[1])


class GeneratorEntry:
    """A generator, as core/calls/entries.cpp calls it."""

    source_hash = ""  # As in _protocols.Entry.
    source_file = b""

    def __init__(self, function: Callable[..., Any]) -> None:
        self.code = function
        named = getattr(function, "func", function)  # Of a functools.partial.
        self.name = re.sub("[<>]", "", getattr(named, "__name__", type(named).__name__)).lower()
        self.summary = (inspect.getdoc(named) or "").partition("\n")[0]
        taken = {name: one for name, one in inspect.signature(function).parameters.items()
                 if one.kind in (one.POSITIONAL_OR_KEYWORD, one.KEYWORD_ONLY)}
        if taken.pop("n", None) is None:
            raise InputError(f"{self.name} has no parameter n; write it as 'def name(n, seed)'")
        self._takes_seed = taken.pop("seed", None) is not None
        self._is_repeatable = False
        self._untyped: set[str] = set()
        self.optional = [name for name, one in taken.items() if one.default is not one.empty]
        self.parameter_specs = {name: described for name, one in taken.items()
                                if (described := self._describe(one)) is not None}

    def _describe(self, parameter: inspect.Parameter) -> Any:
        from ._protocols import Parameter  # That module needs this one.
        default = None if parameter.default is parameter.empty else parameter.default
        if default is not None and type(default) not in _KINDS.values():
            return None  # No spec can hold such a value, so the default stays.
        kind = _KINDS.get(getattr(parameter.annotation, "__name__", str(parameter.annotation)))
        if kind is None and default is None:
            self._untyped.add(parameter.name)
        finite = not isinstance(default, float) or math.isfinite(default)
        return Parameter(default if finite else None,
                         kind=kind or (float if default is None else type(default)))

    def graph(self, values: Mapping[str, Any], seed: int) -> Any:
        """What the function returns. Its seed has 32 bits, since NumPy takes no more."""
        arguments = {name: int(value) if name in self._untyped and value.is_integer() else value
                     for name, value in values.items()}
        seed %= 2 ** 32
        with _shared_streams_seeded(seed):
            graph = self.code(**arguments, **({"seed": seed} if self._takes_seed else {}))
            if isinstance(graph, Iterator):
                graph = list(graph)
        if graph is None or isinstance(graph, str):
            raise InputError(f"{self.name} returned {graph!r}; return a graph or a list of edges")
        return graph

    def make(self, values: Mapping[str, Any], seed: int) -> Given:
        """Several workers of a sweep make the same graph, so each tests once that it repeats."""
        made = Given(self.graph(values, seed))
        if not self._is_repeatable:
            if Given(self.graph(values, seed)).node_link_text() != made.node_link_text():
                raise InputError(f"{self.name} gave two different graphs for one seed; draw only "
                                 "from random.Random(seed) or numpy.random.default_rng(seed)")
            self._is_repeatable = True
        return made
