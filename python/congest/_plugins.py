"""Loads the protocols and generators of Python files, and the submissions in folders."""

from __future__ import annotations

import importlib.util
import itertools
import os
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from ._dict_specs import Entries, carrier_of
from ._errors import InputError
from ._generators import GeneratorEntry, is_marked
from ._options import path_of
from ._protocols import Entry, Problem, Protocol
from ._snapshots import Snapshot


def _is_folder(plugin: str) -> bool:
    return os.path.isdir(os.path.expanduser(plugin))


def _declared_in(file: str) -> list[Any]:
    path = Path(file).expanduser()
    if not path.is_file():
        raise InputError(f"--plugin {file}: there is no such file; name a Python file or a folder")
    name = path.stem
    while name in sys.modules:
        name += "_plugin"
    spec = importlib.util.spec_from_file_location(name, path)
    if spec is None:
        raise InputError(f"{file}: this is not a Python file; give a name that ends in .py")
    sys.path.insert(0, str(path.absolute().parent))
    sys.modules[name] = module = importlib.util.module_from_spec(spec)
    # Not through Python's cache, which misses an edit within the same second.
    exec(compile(path.read_bytes(), path.absolute(), "exec", dont_inherit=True), vars(module))
    found = [value for value in vars(module).values()
             if isinstance(value, Protocol) or is_marked(value)]
    solved = [value.problem for value in found if isinstance(value, Protocol)]
    found += [carrier_of(value) for value in vars(module).values()
              if isinstance(value, Problem) and value not in solved]
    if not found:
        raise InputError(f"{file}: the file defines no protocol; put @congest.protocol above each "
                         "protocol's function")
    return found


def entries_of(paths: Iterable[str | bytes], given: Iterable[Any] = (), for_sweep: bool = True,
               only: str = "") -> list[Any]:
    """The `given` entries and the plugins'. only: the one submission that the command may need.

    _core calls it too, for run() and `reproduce --run-code`, in the sweep's own interpreter.
    """
    plugins = [os.fsdecode(path) for path in paths]
    entries: Entries = {}
    folders = [Path(one).expanduser() for one in dict.fromkeys(plugins) if _is_folder(one)]
    for file in itertools.filterfalse(_is_folder, plugins):
        for code in _declared_in(file):
            entries[id(code)] = GeneratorEntry(code) if is_marked(code) else Entry(code)
            entries[id(code)].source_file = path_of(file)
    for entry in entries.values() if for_sweep else ():
        entry.source_hash = Snapshot(entry.code).digest
    found = [*given, *entries.values()]
    if not folders:
        return found
    from ._submissions import submissions_in  # It is slow to import.
    taken = {entry.name for entry in found if isinstance(entry, Entry)}
    return found + submissions_in(folders, taken, only)
