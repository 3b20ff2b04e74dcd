"""``middlelevels generate``."""

import argparse
import math
import sys
from contextlib import nullcontext
from typing import BinaryIO

from .. import _native
from .._access import sizes
from .._inputs.arguments import check_int
from .._runtime.progress import progress_bar
from .._runtime.settings import portable, settings
from .._storage.files import free_bytes, replacing
from .._storage.streams import write_all
from ..cycle import Cycle
from ..views import lane_bytes

FORMATS = ("combinations", "vertices", "subsets", "flips", "binary")
_BUFFER_BYTES = 1 << 18


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("n", metavar="N", type=int, help="list N+1 out of 2N+2 elements")
    parser.add_argument("--shift", metavar="S", type=int, default=1, help="coprime to 2N+1")
    parser.add_argument("--start", metavar="X", help="the first combination or vertex, as bits")
    parser.add_argument("--reverse", action="store_true", help="list from last to first")
    parser.add_argument("--limit", metavar="K", type=int, help="stop after K items")
    parser.add_argument("--block", action="store_true", help="stop after the first block")
    parser.add_argument(
        "--format", metavar="F", choices=FORMATS, default=FORMATS[0], help=", ".join(FORMATS)
    )
    parser.add_argument("-o", "--output", metavar="FILE", help="write FILE, whole or not at all")


def run(arguments: argparse.Namespace) -> int:
    cycle = Cycle(arguments.n, arguments.shift, arguments.start)
    n, form, path = cycle.n, arguments.format, arguments.output
    blocks = 1 if arguments.block else 2 * n + 1
    limit = None if arguments.limit is None else check_int(arguments.limit, "--limit", 0)
    count = sizes.capped(n, blocks, sizes.ENDLESS if limit is None else min(limit, sizes.ENDLESS))

    engine = (cycle._backwards() if arguments.reverse else cycle._first).engine
    items = _native.View()
    native_form = "flips" if form == "binary" else f"lines of {form}"
    items._begin(engine, 0, count, native_form, settings().replay_bytes, portable())
    with nullcontext(sys.stdout.buffer) if path in (None, "-") else replacing(path) as file:
        free = free_bytes(file)
        if free is not None and count * _mean_bytes(n, form) > free:
            log10_count = min(sizes.log10_size(n, blocks), math.log10(limit) if limit else math.inf)
            needed = sizes.describe_bytes(log10_count + math.log10(_mean_bytes(n, form)))
            raise ValueError(
                f"the listing takes {needed}, and the disk has "
                f"{sizes.describe_bytes(math.log10(free)) if free else 'nothing'} free; "
                "use --limit or --block, or a smaller --format"
            )
        # A bar among the lines on a terminal would garble both.
        _copy(items, file, show_bar=False if file.isatty() else None)
    return 0


def _copy(items: _native.View, file: BinaryIO, show_bar: bool | None) -> None:
    buffer = memoryview(bytearray(max(_BUFFER_BYTES, items._item_bytes())))
    left = items._remaining()
    with progress_bar(None if left == sizes.ENDLESS else left, "item", show_bar) as advance:
        while left:
            unwritten = buffer[: items._write(buffer)]
            write_all(file, unwritten)
            advance(left - items._remaining())
            left = items._remaining()


def _mean_bytes(n: int, form: str) -> float:
    """Over the whole cycle every flip, and every element, comes equally often."""
    # The digits of 1 to 2n+1, each with its separator.
    labels = 2 * n + 1 + sum(max(2 * n + 2 - 10**power, 0) for power in range(7))
    return {
        "combinations": 2 * n + 3,
        "vertices": 2 * n + 2,
        "subsets": (labels + 2) / 2,
        "flips": labels / (2 * n + 1),
        "binary": lane_bytes(n),
    }[form]
