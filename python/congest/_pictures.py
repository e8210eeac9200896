"""Replays, figures and tables. Each shows itself in a notebook, and can be saved."""

from __future__ import annotations

import html
import os
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

from . import _core
from ._errors import InputError, LimitError, RunError, tell
from ._instances import optional
from ._options import Place, path_of, request_for, typed_options
from ._protocols import Function, Protocol, entry_for
from ._runs import require_graph


class Picture:
    """A page or an image. `data` holds its bytes, and `suffix` says which it is."""

    def __init__(self, write: Callable[[bytes], object], suffix: str, output: Place | None,
                 source: bytes) -> None:
        self._write, self._source = write, source
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "picture" + suffix) if output is None else Path(output).expanduser()
            try:
                write(path_of(path))
            except (RunError, LimitError) as error:
                if output is None:
                    error.add_note("Give output= to keep the replay of a run that fails.")
                raise
            self.data, self.suffix = path.read_bytes(), path.suffix.lower()

    def save(self, path: Place) -> None:
        """Writes the picture. With another extension, such as .pdf, it is drawn in that format."""
        if Path(path).suffix.lower() == self.suffix:
            _core.save(path_of(path), self.data, self._source)
        else:
            self._write(path_of(path))

    def __repr__(self) -> str:
        return f"<congest.Picture: {self.suffix}, {len(self.data):,} bytes>"

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        if self.suffix == ".svg":
            return {"image/svg+xml": self.data.decode()}
        if self.suffix == ".png":
            return {"image/png": self.data}
        if self.suffix not in (".html", ".htm"):
            return {}
        # The frame keeps the page's styles and scripts apart from the notebook's.
        return {"text/html": f'<div><iframe srcdoc="{html.escape(self.data.decode())}" '
                             'sandbox="allow-scripts allow-downloads" '
                             'style="width: 100%; height: 720px; border: 0"></iframe></div>'}


def replay(protocol: str | Protocol | Function, graph: Any, output: Place | None = None,
           **options: Any) -> Picture:
    """A page that plays one run. An `output` in .svg, .pdf or .png is a picture of one `round`.

    The protocol may also be a solver's name. It takes the graph's options and the parameters as
    simulate() does, and round, view, hide, size, font and font_size. The answer of an `oracle` is
    drawn beside the run's. A run that fails raises an error, but `output` is still written.
    """
    request = request_for(require_graph(graph), options)
    request.algorithm, entry = entry_for(protocol, request.labels)

    def write(path: bytes) -> None:
        tell(_core.replay(request, path, entry))

    is_file = isinstance(graph, (str, os.PathLike))
    return Picture(write, ".html", output, path_of(graph) if is_file else b"")


def _folder_of(results: Place) -> bytes:
    if not isinstance(results, (str, os.PathLike)):
        raise InputError(f"a {type(results).__name__} is not a sweep; give a Results or a folder, "
                         "and choose among the runs with only=")
    return path_of(results)


def _data_frame(write: Callable[[bytes], object]) -> Any:
    """Reads the CSV file that `write` makes. Text such as NA is not a missing value."""
    pandas = optional("pandas")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "numbers.csv")
        write(path_of(path))
        frame = pandas.read_csv(path, keep_default_na=False, na_values=[""],
                                float_precision="round_trip")
    # The file has a quote before text that a spreadsheet would take for a formula.
    return frame.replace(r"^'(?='*[-=+@\t\r])", "", regex=True)


class Figure(Picture):
    """A figure of results."""

    def __init__(self, results: bytes, options: dict[str, Any], output: Place | None) -> None:
        self._options = typed_options(options)
        super().__init__(lambda path: tell(_core.plot(results, self._options, path)), ".svg",
                         output, results)

    def to_pandas(self) -> Any:
        """The numbers that are drawn, with the columns panel, series, x, y and others."""
        return _data_frame(lambda path: _core.plot(self._source, self._options, path))


def plot(results: Place, x: str | None = None, y: str | None = None, output: Place | None = None,
         **options: Any) -> Figure:
    """A figure of a sweep's Results, or of its folder. It needs gnuplot, unless `output` is CSV.

    The keywords are those of a spec's plots, such as style="box", scale="log" and fit=True.
    """
    return Figure(_folder_of(results), options | {"x": x, "y": y}, output)


class Table:
    """A table of results. str() gives its text."""

    def __init__(self, results: bytes, options: dict[str, Any]) -> None:
        self._results, self._options = results, options
        self.text, notes = _core.table(results, typed_options(options), None)
        tell(notes)

    def save(self, path: Place) -> None:
        """Writes the table as .md, .tex or .csv, depending on the path's extension."""
        _core.table(self._results, typed_options(self._options | {"format": None}), path_of(path))

    def to_pandas(self) -> Any:
        """The unrounded numbers, with a row for each cell, as the CSV format has them."""
        plain = self._options | dict(format="csv", decimals=None, transpose=None, width=None)
        return _data_frame(lambda path: _core.table(self._results, typed_options(plain), path))

    def __repr__(self) -> str:
        return self.text

    def _repr_markdown_(self) -> str | None:
        return self.text if self._options.get("format") in (None, "markdown") else None


def table(results: Place, y: str | list[str], output: Place | None = None, **options: Any) -> Table:
    """Tabulates the fields or formulas `y`. The keywords are the flags of `congest table`."""
    folder, options = _folder_of(results), options | {"y": y}
    if output is not None:
        _core.table(folder, typed_options(options), path_of(output))
        # The width was that of the LaTeX file, and the text is Markdown unless a format is named.
        options["width"] = options.get("width") if options.get("format") else None
    return Table(folder, options)
