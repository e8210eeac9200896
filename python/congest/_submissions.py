"""The files of a plugin folder, such as handed-in homework.

Any of them may crash, hang or change the interpreter. So a short-lived process reads what a file
declares, and only the process that runs its protocol imports it again.
"""

from __future__ import annotations

import dataclasses
import hashlib
import multiprocessing
import os
import pickle
import re
import sys
import traceback
from collections.abc import Coroutine
from multiprocessing.connection import Connection
from pathlib import Path
from types import ModuleType
from typing import Any

from . import _core
from ._errors import InputError, RunError
from ._instances import Instance
from ._protocols import Entry, Problem, Protocol, protocol
from ._snapshots import Snapshot

IMPORT_SECONDS = 10.0


async def placeholder(node: Any) -> None:
    """Replaces a function that this process has not imported."""


def _declarations(value: Any) -> Any:
    """A copy that holds none of the file's code."""
    if isinstance(value, (Protocol, Problem)):
        return dataclasses.replace(value, **{field.name: _declarations(getattr(value, field.name))
                                             for field in dataclasses.fields(value)})
    if isinstance(value, tuple):
        return tuple(map(_declarations, value))
    return placeholder if callable(value) else value


def _import(file: Path) -> list[Protocol]:
    """The protocols that the file itself defines. Raises RunError with the reason if it fails."""
    module = sys.modules["_submission"] = ModuleType("_submission")
    module.__file__ = str(file)
    # At the end, so that a file called random.py does not replace Python's module for the others.
    sys.path.append(str(file.parent))
    sys.dont_write_bytecode = True
    try:
        exec(compile(file.read_bytes(), file, "exec", dont_inherit=True), vars(module))
    except BaseException as error:
        lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__)
                 if frame.filename == str(file)]
        place = f" at line {lines[-1]}" if lines else ""
        raise RunError(f"{type(error).__name__}{place}: {error}") from None
    found = dict.fromkeys(one for one in vars(module).values() if isinstance(one, Protocol))
    return [one for one in found
            if getattr(one.function, "func", one.function).__module__ == "_submission"]


def _send_declarations(file: Path, parent: int, pipe: Connection) -> None:
    _core.die_with_parent(parent)
    nothing = os.open(os.devnull, os.O_RDWR)
    for stream in range(3):
        os.dup2(nothing, stream)
    try:
        found = [(_declarations(one), Snapshot(one).digest) for one in _import(file)]
        pipe.send_bytes(pickle.dumps(found))
    except Exception as error:
        pipe.send_bytes(pickle.dumps(str(error).encode(errors="replace").decode()))


def _read_declarations(file: Path) -> list[tuple[Protocol, str]] | str:
    """Each protocol with the hash of its code, or why the file does not import."""
    receiver, sender = multiprocessing.Pipe(duplex=False)
    child = multiprocessing.get_context("fork").Process(
        target=_send_declarations, args=(file, os.getpid(), sender))
    child.start()
    sender.close()
    try:
        if not receiver.poll(IMPORT_SECONDS):
            return f"the import was still running after {IMPORT_SECONDS:g} s"
        found: list[tuple[Protocol, str]] | str = pickle.loads(receiver.recv_bytes())
        return found
    except EOFError:
        return "the import ended its process"
    except ImportError:
        return "its declarations hold objects of its own classes"
    finally:
        child.kill()
        child.join()
        receiver.close()


class Submission(Entry):
    """A protocol of a file in a folder, which is known by its declarations until it runs."""

    def __init__(self, file: Path, name: str, declared: Protocol, source_hash: str,
                 place: int = 0, failure: str = "") -> None:
        super().__init__(dataclasses.replace(declared, name=name))
        self.function = self._start
        self.source_file, self.source_hash = os.fsencode(file), source_hash
        self._file, self._place, self._failure = file.absolute(), place, failure
        self._is_imported = False

    @classmethod
    def failing(cls, file: Path, name: str, reason: str) -> Submission:
        failure = f"{file.name} {reason}".encode(errors="replace").decode()
        return cls(file, name, protocol(placeholder, summary=failure),
                   hashlib.sha256(failure.encode()).hexdigest(), failure=failure)

    def import_source(self) -> str:
        """Imports the file. Returns the reason if that fails, and otherwise an empty string."""
        if not self._is_imported and not self._failure:
            self._is_imported = True
            try:
                self.protocol = _import(self._file)[self._place]
            except (RunError, IndexError) as error:
                self._failure = f"{self._file.name} does not import a second time: {error}"
        return self._failure

    def _start(self, node: _core.Node) -> Coroutine[Any, Any, Any]:
        return self.protocol.function(node)

    def optimum(self, instance: Instance) -> tuple[float, float]:
        if failure := self.import_source():  # Only this is called before the run.
            raise ImportError(failure)
        return super().optimum(instance)


def _free_name(wanted: str, taken: set[str]) -> str:
    plain = re.sub(r"[^\w.+-]+|^congest\.", "-", wanted.lower()).strip(".+-") or "file"
    name, number = plain, 1
    while name in taken:
        name = f"{plain}-{(number := number + 1)}"
    taken.add(name)
    return name


def _submissions_of(file: Path, name: str, taken: set[str]) -> list[Submission]:
    """The first one has the file's name."""
    found = _read_declarations(file)
    if isinstance(found, str):
        return [Submission.failing(file, name, f"does not import: {found}")]
    names = [declared.name for declared, _ in found]
    if not found:
        return [Submission.failing(
            file, name, "defines no protocol; put @congest.protocol above its async function")]
    own = 0 if len(found) == 1 else names.index(name) if name in names else None
    entries = [Submission(file, name, *found[own], own) if own is not None else Submission.failing(
        file, name, f"defines several protocols ({', '.join(names)}); keep @congest.protocol "
        "above one of them only")]
    for place, other in enumerate(names):
        if place != own:
            free = _free_name(f"{name}.{other}" if other in taken else other, taken)
            entries.append(Submission(file, free, *found[place], place))
    return entries


def submissions_in(folders: list[Path], taken: set[str], only: str = "") -> list[Submission]:
    """taken: the names of other protocols. only: if a file has this name, no other is read."""
    files = {}
    for file in (file for folder in folders for file in sorted(folder.iterdir())):
        if file.name.startswith(("_", ".")):
            continue
        if file.suffix.lower() == ".py" and file.is_file():
            files[_free_name(file.stem, taken)] = file
        elif not only:
            print(f"note: {str(file)!r} is not a .py file, so it is skipped", file=sys.stderr)
    if folders and not files:
        raise InputError(f"--plugin {folders[0]}: the folder has no .py file; name another")
    return [entry for name, file in files.items() if only not in files or name == only
            for entry in _submissions_of(file, name, taken)]
