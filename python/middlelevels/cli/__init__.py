"""The ``middlelevels`` command.

Each subcommand is a module with ``add_arguments(parser)`` and ``run(arguments) -> exit status``.
Only the one asked for is imported, which keeps the start quick. It may simply ``print``: ``main``
sees to streams that are closed or full.
"""

import argparse
import signal
import sys
from collections.abc import Sequence
from contextlib import redirect_stderr, redirect_stdout
from importlib import import_module
from typing import NoReturn

from .._native import __version__
from .._storage.streams import ReaderGoneError
from ._output import Output
from ._process import SIGNALLED, run_process, unwinding_on_kill

COMMANDS = {
    "generate": "list the cycle",
    "validate": "check a listing",
    "info": "show sizes, valid shifts and switches",
    "certify": "show, by walking one block, that the cycle is Hamiltonian",
    "draw": "draw a picture",
}
BAD_USAGE = 2
INTERRUPTED = SIGNALLED + signal.SIGINT.value


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status, of which 1 is only ever a verdict."""
    try:
        with unwinding_on_kill(), redirect_stderr(Output(sys.stderr)):
            return _status(sys.argv[1:] if argv is None else argv)
    except KeyboardInterrupt:
        return INTERRUPTED


def program() -> NoReturn:
    """What the shell starts."""
    run_process(main)


def _status(words: Sequence[str]) -> int:
    output, closed = Output(sys.stdout), sys.stdout is None
    try:
        with redirect_stdout(output):
            arguments = _parse(words)
            if closed and getattr(arguments, "output", None) in (None, "-"):
                raise ValueError("standard output is closed")
            status: int = arguments.run(arguments)
    except ReaderGoneError:
        return 0  # Only a listing or a picture is broken off like this, never a verdict.
    except KeyboardInterrupt:
        raise
    except SystemExit as end:
        # This is how `--help` and `--version` end.
        if end.code or not _is_lost(output):
            raise
        status = 0
    except BaseException as error:  # A Rust panic is no `Exception`.
        return _fail(error)
    return _fail(output.failure) if _is_lost(output) else status


def _is_lost(output: Output) -> bool:
    """A reader who has left did not want the rest."""
    return output.failure is not None and not isinstance(output.failure, ReaderGoneError)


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


def _fail(error: BaseException | None) -> int:
    if isinstance(error, OSError) and error.strerror:
        reason = f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    elif isinstance(error, MemoryError):
        reason = str(error) or "out of memory"
    elif isinstance(error, ValueError | OverflowError | ImportError | OSError):
        reason = str(error)
    else:
        reason = f"{type(error).__name__}: {error}"
    print(f"middlelevels: {reason}", file=sys.stderr)
    return BAD_USAGE
