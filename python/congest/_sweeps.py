"""Sweeps, and their results."""

from __future__ import annotations

import csv
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from . import _core, _subprocess
from ._dict_specs import DictSpec, entries_for
from ._errors import tell
from ._generators import is_marked
from ._instances import optional
from ._options import Place, path_of, typed_options
from ._protocols import Function, Protocol


def _flatten(record: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """The record's values, under the names that results.csv and plots use."""
    for name, value in record.items():
        if name == "phases" and not prefix:
            value = {phase["name"]: {key: phase[key] for key in phase if key != "name"}
                     for phase in value}
        if isinstance(value, dict):
            yield from _flatten(value, f"{prefix}{name}.")
        else:
            yield prefix + name, value


class Results:
    """The records in a results folder. It is a sequence of dicts, and a path for plot and table."""

    records: list[dict[str, Any]]
    """In the order of the spec."""
    shortfall: str
    """Such as "unfinished sweep: 12 of 30 runs". It is empty if the folder holds every run."""

    def __init__(self, folder: Place) -> None:
        self.folder = Path(folder).expanduser().absolute()
        numbered, self.shortfall = _core.read_results(os.fsencode(self.folder))
        self.records = [record for _, record in sorted(numbered, key=lambda pair: pair[0])]
        if self.shortfall:
            tell([f"{folder}: {self.shortfall}"])

    @property
    def finished(self) -> bool:
        """Whether the folder holds a record of every run of its sweep."""
        return not self.shortfall

    @property
    def verdicts(self) -> list[dict[str, Any]]:
        """The rows of verdicts.csv, which a spec with `problem` or `audit` writes."""
        with open(self.folder / "verdicts.csv", newline="", encoding="utf-8") as file:
            return [{**row, "passed": int(row["passed"]), "runs": int(row["runs"])}
                    for row in csv.DictReader(file)]

    def to_pandas(self) -> Any:
        """A row for each run. Nested fields are columns such as axes.n and metrics.size."""
        pandas, rows = optional("pandas"), [dict(_flatten(record)) for record in self.records]
        frame = pandas.DataFrame(rows)
        # pandas stores integers as floats if some are missing, which would round large ones.
        for name, column in frame.items():
            if column.dtype == float and any(type(rows[row][name]) is int
                                             for row in column.index[column.abs() >= 2 ** 53]):
                frame[name] = pandas.Series([row.get(name) for row in rows], dtype=object)
        return frame

    def __fspath__(self) -> str:
        return str(self.folder)

    def __len__(self) -> int:
        return len(self.records)

    def __iter__(self) -> Iterator[dict[str, Any]]:
        return iter(self.records)

    def __getitem__(self, index: int) -> dict[str, Any]:
        return self.records[index]

    def __repr__(self) -> str:
        failed = sum(record["status"] != "ok" for record in self.records)
        return (f"<congest.Results: {len(self)} runs in {self.folder}"
                + (f", of which {failed} failed" if failed else "")
                + (f" ({self.shortfall})>" if self.shortfall else ">"))


def _plugin_file(code: Any) -> str:
    """The file from which --plugin would load the protocol or generator. Empty if none would."""
    if not isinstance(code, Protocol) and not is_marked(code):
        return ""
    module = sys.modules.get(getattr(getattr(code, "function", code), "__module__", ""))
    file = getattr(module, "__file__", None) or ""
    if module is None or module.__package__ or not (file.endswith(".py") and os.path.isfile(file)):
        return ""
    # To load a script that has no `if __name__ == "__main__"` would be to run it again.
    safe = module.__name__ != "__main__" or "__name__" in compile(
        Path(file).read_bytes(), file, "exec").co_names
    return file if safe and any(value is code for value in vars(module).values()) else ""


def run(spec: Place | Mapping[str, Any], out: Place | None = None, *,
        protocols: Iterable[Protocol | Function] = (),
        generators: Iterable[Callable[..., Any]] = (),
        plugins: Place | Iterable[Place] = (), jobs: int | None = None,
        retry: bool = False, fresh: bool = False, keep_records: bool = False,
        shard: str | None = None, quiet: bool = False) -> Results:
    """Runs or resumes a sweep in the folder `out`, which is results/NAME by default.

    spec: a YAML file, or a dict with the same keys. A dict may hold protocols among `protocols`,
        graphs among `topologies`, and a function of n and seed as a `generator`.
    protocols, generators: your own protocols and generators that the spec names.
    plugins: files, or folders of submissions, as for --plugin. Load only code that you trust.
    jobs, retry, fresh, keep_records, shard: as on the command line.

    A run that fails is a record with its status and error. Ctrl-C keeps the runs done so far.
    If the code or globals of a protocol or generator have changed, its runs are done again.
    """
    entries = entries_for(protocols, generators)
    text, files = None, {}
    if isinstance(spec, Mapping):
        name = str(spec.get("name", "sweep"))
        out = out or os.fsdecode(_core.default_folder(name, shard or "0/1"))
        written = DictSpec(spec, entries, Path(out).expanduser())
        spec, text, files = "sweep", written.text, written.files
    for entry in entries.values():
        entry.source_file = os.fsencode(_plugin_file(entry.code))
    options = {"out": out, "jobs": jobs, "retry": retry, "fresh": fresh,
               "keep_records": keep_records, "shard": shard}
    own = list(entries.values())
    places = [plugins] if isinstance(plugins, (str, os.PathLike)) else plugins
    status, folder = _subprocess.call(
        "sweep", (path_of(spec), typed_options(options), text, files, own,
                  [os.fspath(place) for place in places]), own, quiet)
    if status > 128:
        raise KeyboardInterrupt("the sweep was stopped; repeat the call to resume it")
    return Results(os.fsdecode(folder))
