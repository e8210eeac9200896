"""python -m congest: the whole command line, with the protocols of each --plugin FILE."""

from __future__ import annotations

import argparse
import io
import os
import signal
import sys
import traceback

from . import _core
from ._errors import Error, WrongAnswer, take_kept
from ._plugins import entries_of
from ._subprocess import FIXED_HASHES

_HELP = """\
With any command, '--plugin FILE.py' adds the protocols of that file, and '--plugin FOLDER' adds the
protocols of every file in that folder. The option may be repeated. A plugin is a program that can
do anything that you can, so load only files that you trust."""
_ON_ONE_PROTOCOL = (["simulate"], ["audit"], ["replay"], ["search"])


def _split(arguments: list[str]) -> tuple[list[str], list[str]]:
    """Separates the values of --plugin from the other arguments."""
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("--plugin", action="append", default=[], nargs="?", const="")
    own, words = parser.parse_known_args(arguments)
    return own.plugin, words


def main(arguments: list[str] | None = None) -> int:
    """Runs the command line, by default with this process's arguments. Returns the exit status."""
    plugins, words = _split(sys.argv[1:] if arguments is None else arguments)
    has_code = plugins or "--run-code" in words
    if has_code and arguments is None and not FIXED_HASHES.items() <= os.environ.items():
        os.execve(sys.executable, [sys.executable, *sys.orig_argv[1:]], os.environ | FIXED_HASHES)
    # A forked worker never flushes, and must not inherit buffered output.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(line_buffering=True)
    try:
        entries = entries_of(plugins, for_sweep=words[:1] == ["run"],
                             only="".join(words[1:2]) if words[:1] in _ON_ONE_PROTOCOL else "")
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
        status = _core.command([word.encode(errors="surrogateescape") for word in words], entries)
    except Error as error:
        print(f"congest: {error}", file=sys.stderr)
        return 2
    if words in (["--help"], ["-h"], ["help"]):
        print(_HELP)
    raised = take_kept()
    if status != 0 and raised is not None and not isinstance(raised, WrongAnswer):
        traceback.print_exception(raised)
    return status


if __name__ == "__main__":
    sys.exit(main())
