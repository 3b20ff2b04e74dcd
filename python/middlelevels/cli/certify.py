"""``middlelevels certify``."""

import argparse
import json
import logging
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict

from .._access.pieces import check_walkable
from .._inputs.shifts import check_shift
from .._runtime.extras import require
from .._runtime.parallel import Workers, cores
from .._runtime.threads import Threads
from ..certificate import certify
from .info import describe_switches

_MOST_JOBS = 1024
_CONNECT_SECONDS = 10

_MEANINGS = {
    "star_transpositions": "every flip is a star transposition",
    "pieces_meet": "each piece ends in the necklace at which another begins",
    "one_loop": "the pieces form one loop",
    "length": "the loop has as many steps as there are necklaces",
    "shift": "the loop rotates its start by the shift",
    "narayana": "the words met, counted by leaves, are the Narayana numbers",
    "memoryless_rule": "each piece begins as the memoryless rule says",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("n", metavar="N", type=int, help="the cycle of N+1 out of 2N+2 elements")
    parser.add_argument("--shift", metavar="S", type=int, default=1, help="coprime to 2N+1")
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--jobs", metavar="J", type=int, help="local threads; one a core by default")
    where.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask scheduler")
    parser.add_argument("--journal", metavar="FILE", help="record finished pieces, and resume")
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def run(arguments: argparse.Namespace) -> int:
    n = check_walkable(arguments.n, "certify")
    shift = check_shift(arguments.shift, n)
    jobs = cores() if arguments.jobs is None else arguments.jobs
    if not 1 <= jobs <= _MOST_JOBS:
        raise ValueError(f"--jobs must be from 1 to {_MOST_JOBS}, not {jobs}")
    with Threads(jobs) if arguments.scheduler is None else _cluster(arguments.scheduler) as workers:
        result = certify(
            n, shift, executor=workers, journal=arguments.journal, progress=sys.stderr.isatty()
        )
    if arguments.json:
        print(json.dumps({**asdict(result), "certified": result.certified}))
    else:
        resumed = f", {result.resumed:,} of them from the journal" if result.resumed else ""
        print(f"n             {n}")
        print(f"shift         {shift}")
        print(f"switches      {describe_switches(result.switches)}")
        print(f"steps walked  {result.steps:,} in {result.pieces:,} pieces{resumed}")
        for name, holds in result.checks.items():
            print(f"{'ok' if holds else 'FAILED':14}{_MEANINGS[name]}")
        print(f"certified: Hamiltonian with shift {shift}" if result else "NOT certified")
    return 0 if result else 1


@contextmanager
def _cluster(address: str) -> Iterator[Workers]:
    distributed = require("distributed", "dask")
    # Dask logs tracebacks of its own for the failures that are reported below.
    logging.disable(logging.CRITICAL)
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS)
    except Exception as error:
        raise ValueError(f"cannot reach a Dask scheduler at {address!r}: {error}") from None
    with client:
        if not client.nthreads():
            print("waiting for a worker to join the scheduler", file=sys.stderr)
        try:
            yield client
        except ValueError:
            raise
        except Exception as error:
            reason = f"{type(error).__name__}: {error}"
            raise ValueError(f"the run on {address} broke off ({reason})") from None
