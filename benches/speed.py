"""The speed of whole cycles and of each kind of item, as ratios within one run.

    python benches/speed.py [--peer PATH] [--only PART]

The peer is the Mütze–Nummenpalo program. Without it, its row gives our time alone.
"""

import argparse
import ctypes
import subprocess
import sys
from collections.abc import Callable
from functools import partial
from itertools import combinations
from pathlib import Path

import numpy as np
from harness import (
    BUFFER_BYTES,
    ROOT,
    Work,
    baseline,
    drain,
    header,
    medians,
    process,
    random_cycle,
    require,
    row,
)

import middlelevels as ml


def compare(name: str, ours: Work, steps: int, beside: str, theirs: Work | None) -> None:
    if theirs is None:
        report(name, medians(ours)[0] / steps, beside, None)
    else:
        our_time, their_time = medians(ours, theirs)
        report(name, our_time / steps, beside, their_time / steps)


def report(name: str, ours: float, beside: str, theirs: float | None) -> None:
    other = ("", "") if theirs is None else (f"{theirs * 1e9:.3g}", f"{theirs / ours:.3g}×")
    row(name, f"{ours * 1e9:.3g}", beside, *other)


def whole_cycle(arguments: argparse.Namespace) -> None:
    cycle, out = ml.Cycle(15), np.empty(BUFFER_BYTES, np.uint8)
    tail = cycle[-(cycle.size % len(out)) :].flips().take(len(out))

    def whole() -> None:
        require(drain(cycle.flips(), out) == cycle.size, "the length of the cycle")
        require(np.array_equal(out[: len(tail)], tail), "the end of the cycle")

    peer = process(arguments.peer, "-n15", "-s0") if arguments.peer else None
    compare("whole cycle, n = 15, flips", whole, cycle.size, "peer", peer)

    block, steps = cycle.block(), 30 * cycle.block_size
    views = [cycle.flips() for _ in range(5)]
    for view in views:
        view.take(len(block))

    def replay() -> None:
        drain(views.pop(), out)
        require(
            np.array_equal(out[:1000], cycle[-(steps % len(out)) :].flips().take(1000)), "replay"
        )

    def copy() -> None:
        for _ in range(30):
            for at in range(0, len(block), len(out)):
                part = block[at : at + len(out)]
                out[: len(part)] = part

    compare("replayed blocks, n = 15", replay, steps, "a plain copy", copy)


def masks(_: argparse.Namespace) -> None:
    gosper = baseline("masks", ctypes.c_uint64, ctypes.c_uint64, ctypes.c_void_p)
    cycle, out = ml.Cycle(15), np.empty(BUFFER_BYTES // 8, np.uint64)
    last = (cycle.size - 1) % len(out)

    def ours() -> None:
        drain(cycle.masks(), out)
        require(out[last] == int(cycle[-1][::-1], 2), "the last mask")

    def theirs() -> None:
        mask, address = 0xFFFF, out.ctypes.data
        for _ in range(0, cycle.size, len(out)):
            mask = gosper(mask, address)
        require(out[last] == 0xFFFF_0000, "Gosper's last mask")

    compare("whole cycle, n = 15, masks", ours, cycle.size, "Gosper's loop", theirs)


def subsets(_: argparse.Namespace) -> None:
    def filling(part: ml.Segment, name: str) -> Work:
        last = getattr(part[-1:], name)().take(1)
        out = getattr(part, name)().take(BUFFER_BYTES // last.nbytes)

        def work() -> None:
            drain(getattr(part, name)(), out)
            require((out[(part.size - 1) % len(out)] == last).all(), f"the last of {name}")

        return work

    for n in (15, 30, 100, 1000):
        part = random_cycle(n)[:1_000_000]
        ours, theirs = filling(part, "subsets"), filling(part, "combinations")
        compare(f"arrays of subsets, n = {n}", ours, part.size, "of combinations", theirs)


def text(_: argparse.Namespace) -> None:
    program = Path(sys.executable).with_name("middlelevels")
    for form in ("combinations", "subsets"):
        command = [program, "generate", "13", "--format", form]
        with subprocess.Popen(command, stdout=subprocess.PIPE) as source:
            check = [program, "validate", "-"]
            verdict = subprocess.run(check, stdin=source.stdout, stdout=subprocess.DEVNULL)
        require(verdict.returncode == 0, "the text of generate")
        name = f"`generate 13` as {form}, with start-up"
        compare(name, process(*command), ml.Cycle(13).size, "", None)


def loops(_: argparse.Namespace) -> None:
    def loop(make: Callable[[], object], last: object) -> None:
        for item in make():  # noqa: B007
            pass
        require(item == last, "the last item of a loop")

    cycle = ml.Cycle(12)
    size, end = cycle.size, cycle[-1:]
    ours = partial(loop, cycle.flips, next(end.flips()))
    compare(
        "`for p in cycle.flips()`, n = 12",
        ours,
        size,
        "`range`",
        partial(loop, partial(range, size), size - 1),
    )
    ours = partial(loop, cycle.subsets, next(end.subsets()))
    theirs = partial(loop, partial(combinations, range(26), 13), tuple(range(13, 26)))
    compare("`for s in cycle.subsets()`, n = 12", ours, size, "`itertools.combinations`", theirs)
    for part in (ml.Cycle(10), random_cycle(1000)[:300_000]):
        ours = partial(loop, partial(reversed, part), part[0])
        theirs = partial(loop, partial(iter, part), part[-1])
        compare(f"`for x in reversed(cycle)`, n = {part.n}", ours, part.size, "forwards", theirs)


def exact_test(_: argparse.Namespace) -> None:
    sys.path.insert(0, str(ROOT / "examples"))
    import permutation_test as example

    x, y = example.sepals(10)
    ours, theirs = partial(example.p_value, x, y), partial(example.scipy_p_value, x, y)
    require(abs(ours() - theirs()) < 1e-12, "the p-value")
    compare("permutation test, 10 + 10", ours, ml.Splits(20).size, "SciPy", theirs)


def main() -> None:
    parts = [whole_cycle, masks, subsets, text, loops, exact_test]
    parser = argparse.ArgumentParser(description="The speed of the generator.")
    parser.add_argument("--peer", metavar="PATH", help="the Mütze–Nummenpalo program")
    parser.add_argument("--only", nargs="+", choices=[part.__name__ for part in parts])
    arguments = parser.parse_args()
    header("work", "ns a step", "beside", "its ns", "speed-up")
    for part in parts:
        if not arguments.only or part.__name__ in arguments.only:
            part(arguments)


if __name__ == "__main__":
    main()
