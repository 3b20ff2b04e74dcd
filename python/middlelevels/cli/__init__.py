"""The ``middlelevels`` command.

Each subcommand is a module with ``add_arguments(parser)`` and ``run(arguments) -> exit status``.
Only the one asked for is imported, which keeps the start quick.
"""

import argparse
import os
import signal
import sys
from collections.abc import Sequence
from importlib import import_module

from .._native import __version__

COMMANDS = {
    "generate": "list the cycle",
    "validate": "check a listing",
    "info": "show sizes, valid shifts and switches",
    "certify": "show, by walking one block, that the cycle is Hamiltonian",
    "draw": "draw a picture",
}
BAD_USAGE = 2
INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status."""
    # A plain kill must unwind too, so that unfinished files are removed.
    for name in ("SIGTERM", "SIGHUP"):
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) == signal.SIG_DFL:
            signal.signal(getattr(signal, name), lambda number, _: sys.exit(128 + number))
    status = 0
    try:
        arguments = _parse(sys.argv[1:] if argv is None else argv)
        if sys.stdout is None:
            raise ValueError("standard output is closed")
        status = arguments.run(arguments)
        sys.stdout.flush()
    except BrokenPipeError:
        _discard_output()
    except KeyboardInterrupt:
        _discard_output()
        return INTERRUPTED
    except (ValueError, OverflowError, MemoryError, ImportError, OSError) as error:
        print(f"middlelevels: {_describe(error)}", file=sys.stderr)
        if isinstance(error, OSError):
            _discard_output()
        return BAD_USAGE
    return status


def _parse(words: Sequence[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="middlelevels",
        description="List the (n+1)-subsets of 2n+2 elements by swaps with element 0.",
    )
    parser.add_argument("--version", action="version", version=f"middlelevels {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary)
        if words and words[0] == name:
            module = import_module(f"{__name__}.{name}")
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    return parser.parse_args(words)


def _describe(error: Exception) -> str:
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    return str(error) or "out of memory"


def _discard_output() -> None:
    """Keep the interpreter's last flush from failing again, or from blocking on a full pipe."""
    if sys.stdout is sys.__stdout__ and sys.stdout is not None:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
