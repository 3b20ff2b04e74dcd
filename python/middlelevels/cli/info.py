"""``middlelevels info``."""

import argparse
import json

from .._access.sizes import describe_size, printable_size
from .._inputs.shifts import describe_shifts, shifts
from .._runtime.settings import settings
from ..cycle import Cycle


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("n", metavar="N", type=int, help="the cycle of N+1 out of 2N+2 elements")
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def run(arguments: argparse.Namespace) -> int:
    cycle = Cycle(arguments.n)
    n, blocks, valid = cycle.n, 2 * cycle.n + 1, shifts(cycle.n)
    if arguments.json:
        fields = {
            "n": n,
            "elements": 2 * n + 2,
            "size": printable_size(n, blocks) or describe_size(n, blocks),
            "blocks": blocks,
            "block_size": printable_size(n, 1) or describe_size(n, 1),
            "shifts": valid,
            "switches": cycle.switches,
            "backend": settings().backend,
            "threads": settings().threads,
        }
        print(json.dumps(fields))
        return 0
    print(f"n             {n}: subsets of {n + 1} out of {2 * n + 2} elements")
    print(f"size          {describe_size(n, blocks)}")
    print(f"blocks        {blocks}")
    print(f"block size    {describe_size(n, 1)}")
    print(f"valid shifts  {describe_shifts(n, 20)} ({len(valid):,} in all)")
    print(f"switches      {describe_switches(cycle.switches)}")
    print(f"back end      {settings().backend}")
    print(f"threads       {settings().threads}")
    return 0


def describe_switches(switches: tuple[int, ...]) -> str:
    return ", ".join(f"tau {d}" for d in switches) or "none"
