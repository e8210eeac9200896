"""The exceptions, and how the user's own pass through the engine. See core/nodes/errors.hpp."""

from __future__ import annotations

import builtins
import os
import sys
import sysconfig
import threading
import traceback
import warnings
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from . import _core

if TYPE_CHECKING:
    from ._runs import Run


class Error(Exception):
    """The base class of congest's exceptions. Its text is the command line's message."""

    record: dict[str, Any] | None = None
    """The record of the run, if one had begun."""

    _kind: str | None = None  # As in the field error_kind. Set if the engine raised it.


class InputError(Error, ValueError):
    """A graph, name, option or spec was refused."""


class RunError(Error, RuntimeError):
    """A run deadlocked, broke the model or gave a wrong answer."""


class WrongAnswer(RunError):
    """A verifier rejected the answer. It may name the nodes and the edges (u, v) at fault."""

    run: Run | None = None
    """The run with its wrong answer. It has the same attributes as a correct run."""

    _node_indices: Iterable[int] = ()  # The same nodes and edges, as the engine numbers them.
    _edge_indices: Iterable[int] = ()

    def __init__(self, reason: str = "", *, nodes: Iterable[Any] = (),
                 edges: Iterable[tuple[Any, ...]] = ()) -> None:
        super().__init__(reason)
        self.nodes = list(nodes)
        self.edges = [(u, v) for u, v, *_ in edges]


class ModelViolation(RunError):
    """A node did what the model forbids."""


class LimitError(Error):
    """A limit on rounds, memory or size stopped the work before any answer."""


class TimeLimitError(LimitError, builtins.TimeoutError):
    """The time limit stopped the work before any answer."""


class Note(UserWarning):
    """A change that was made to the input, such as merging parallel edges."""


class OutOfTime(BaseException):
    """Raised within a protocol's code at the time limit. `except Exception` does not catch it."""


FOREIGN_AWAIT = (
    "awaited an object from asyncio or another event loop; a protocol can await only its node's "
    "waits, such as node.next_round(), building blocks, and async functions that use those"
)

_PACKAGE = os.path.dirname(__file__) + os.sep
_ASYNCIO = os.path.join(sysconfig.get_path("stdlib"), "asyncio", "")
_CLASSES: dict[str, type[Error]] = {
    "refused": InputError, "input_changed": InputError, "model_violation": ModelViolation,
    "wrong_answer": WrongAnswer, "failed": RunError, "time_limit": TimeLimitError,
    "memory_limit": LimitError, "other_limit": LimitError}


class _Kept(threading.local):
    """The user's last exception, and the error that the engine got in its place."""

    error: BaseException | None = None
    kind = "failed"
    text = ""
    is_cause = False  # If set, it becomes the __cause__ of our error and is not raised itself.


_kept = _Kept()


def take_kept() -> BaseException | None:
    """Forgets the user's last exception, and returns it."""
    error, _kept.error = _kept.error, None
    return error


def new_error(kind: int, text: str) -> Error:
    error = _CLASSES[_core.error_kinds[kind]](text)
    error._kind = _core.error_kinds[kind]
    return error


def exception_for(kind: int, text: str) -> BaseException:
    """The user's own exception if that is what ended the work, and else one of ours."""
    kept = take_kept()
    if _core.error_kinds[kind] != _kept.kind:
        kept = None
    if kept is not None and not _kept.is_cause:
        if text != _kept.text:  # The engine has more to say, such as where it saved a replay.
            kept.add_note(text)
        return kept
    error = new_error(kind, text)
    if kept is not None:
        error.__cause__ = kept
    return error


def keep(error: BaseException, place: str, of_a_node: bool, unawaited: str) -> tuple[int, str]:
    """Keeps an exception from the user's code, and returns a kind and a text for the engine."""
    frames = [frame for frame in traceback.extract_tb(error.__traceback__)
              if not frame.filename.startswith(_PACKAGE)]
    aside = f", which did not await {unawaited}()" if unawaited else ""
    is_cause = False
    if isinstance(error, Error) and error._kind is not None and of_a_node:
        kind, text = error._kind, str(error)
        if aside:
            error.add_note(f"Raised by {place}{aside}")
    elif of_a_node and frames and frames[-1].filename.startswith(_ASYNCIO):
        kind, text, is_cause = "failed", f"{place} {FOREIGN_AWAIT}", True
    elif isinstance(error, (AssertionError, RunError)) and not of_a_node:
        reason = str(error) or (frames[-1].line if frames else "") or "an assertion failed"
        kind, text, is_cause = "wrong_answer", f"the answer is wrong: {reason}", True
    else:
        path = " from ".join(f"{os.path.basename(frame.filename)}:{frame.lineno} in {frame.name}"
                             for frame in reversed(frames[-3:]))
        kind = "memory_limit" if isinstance(error, MemoryError) else "failed"
        text = (f"{place}{aside and aside + ','} raised {type(error).__name__}: {error}"
                + (f" ({path})" if path else ""))
        error.add_note(f"Raised by {place}{aside}")
    text = text.encode(errors="replace").decode()
    _kept.error, _kept.kind, _kept.text, _kept.is_cause = error, kind, text, is_cause
    return _core.error_kinds.index(kind), text


def tell(notes: Iterable[str]) -> list[str]:
    """Issues each note once, as a warning at the user's own line."""
    frame, level = sys._getframe(), 1
    while frame.f_back is not None and frame.f_code.co_filename.startswith(_PACKAGE):
        frame, level = frame.f_back, level + 1
    distinct = list(dict.fromkeys(notes))
    for note in distinct:
        warnings.warn(note, Note, stacklevel=level)
    return distinct
