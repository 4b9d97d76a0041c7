"""The `tropsym` command: arguments in, text out."""

from __future__ import annotations

import argparse
import codecs
import io
import os
import re
import sys
from collections.abc import Sequence

from tropsym import __version__
from tropsym.cli import course, solve, tables
from tropsym.errors import InfeasibleError, TropsymError
from tropsym.limiting import limits
from tropsym.streams import fitted, spelled_in, written_in

__all__ = ["main"]

_INFEASIBLE, _BAD_INPUT, _INTERRUPTED = 1, 2, 130
_COMMANDS = (solve, tables, course)
_SPELL_OUT = "tropsym"


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_SPELL_OUT)
    # A leading space keeps argparse from taking a formula such as -1<=x for an option.
    words = [" " * bool(re.match(r"-(?!-|h$|\d*$)", w)) + w for w in (sys.argv[1:] if argv is None else argv)]
    arguments = _parser().parse_args(words)
    with written_in("ascii" if getattr(arguments, "ascii", False) else None):
        return _run(arguments)


def _run(arguments: argparse.Namespace) -> int:
    try:
        with limits(**dict(getattr(arguments, "limit", ()))):
            arguments.run(arguments)
        sys.stdout.flush()
    except TropsymError as error:
        notes = (f"Note: {fitted(note)}" for note in getattr(error, "__notes__", ()))
        print(f"tropsym: {error}", *notes, sep="\n", file=sys.stderr)
        return _INFEASIBLE if isinstance(error, InfeasibleError) else _BAD_INPUT
    except (MemoryError, RecursionError):
        print("tropsym: The problem is too large for this machine's memory.", file=sys.stderr)
        return _BAD_INPUT
    except KeyboardInterrupt:
        print("tropsym: Interrupted.", file=sys.stderr)
        return _INTERRUPTED
    except BrokenPipeError:
        # The reader has gone, as `head` does. Python would complain when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    """For text that is not fitted to its stream beforehand, such as the help and the names of files."""
    assert isinstance(error, UnicodeEncodeError)
    return spelled_in("ascii", error.object[error.start : error.end]), error.end


codecs.register_error(_SPELL_OUT, _spell_out)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="tropsym", description="Exact tropical algebra and optimisation.")
    parser.add_argument("--version", action="version", version=f"tropsym {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for command in _COMMANDS:
        command.add_commands(commands)
    return parser
