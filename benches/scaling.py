"""Random access, and two cores against one: ``python benches/scaling.py``."""

import random
import statistics
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from harness import drain, header, medians, process, random_cycle, require, row

import middlelevels as ml

LOOK_UPS = 5000
#: Enough for a median and a worst, at a tenth of a second each.
COARSE_LOOK_UPS = 41
WALKED = 1 << 26
CALLS = ["`cycle[i]`", "`cycle.index(x)`"]


def drain_flips(part: ml.Segment) -> int:
    return drain(part.flips(), bytearray(1 << 18))


def drain_on_threads(block: ml.Segment, threads: int) -> None:
    with ThreadPoolExecutor(threads) as pool:
        require(sum(block.map(drain_flips, executor=pool)) == block.size, "the parts of a block")


def build_on_one_thread(n: int) -> ml.Checkpoints:
    with ThreadPoolExecutor(1) as pool:
        return ml.Checkpoints.build(n, executor=pool)


def first_look_ups(n: int, seed: int) -> tuple[float, list[float]]:
    """The time of a step, and those of ``CALLS``, each the first look-up in a cycle of its own."""
    cycle = random_cycle(n, seed)
    i = random.Random(seed).randrange(cycle.size)
    item = cycle[i]
    walk, *times = medians(
        partial(drain_flips, cycle[:WALKED]),
        lambda: require(random_cycle(n, seed)[i] == item, "cycle[i]"),
        lambda: require(random_cycle(n, seed).index(item) == i, "index"),
    )
    return walk / WALKED, times


def shipped_tables() -> None:
    header("n", "call", "median, ms", "worst", "median, in steps", "worst")
    for n in (20, 22, 24):
        runs = [first_look_ups(n, seed) for seed in range(COARSE_LOOK_UPS)]
        for column, call in enumerate(CALLS):
            ms = [times[column] * 1e3 for _, times in runs]
            steps = [times[column] / step for step, times in runs]
            figures = statistics.median(ms), max(ms), statistics.median(steps), max(steps)
            row(str(n), call, *(f"{figure:.3g}" for figure in figures))


def plain_loop(part: ml.Segment) -> int:
    total = 0
    for flip in part.flips():
        total += flip
    return total


def loop_on_threads(cycle: ml.Cycle, threads: int) -> None:
    with ThreadPoolExecutor(threads) as pool:
        total = sum(cycle.map(plain_loop, executor=pool))
    require(total == cycle.size * (cycle.n + 1), "the total of the flips")


def main() -> None:
    shipped_tables()
    cycle = random_cycle(17)
    table = build_on_one_thread(17)
    positions = random.Random(0).sample(range(cycle.size), LOOK_UPS)
    found = [cycle[i] for i in positions]
    block, build, forward, inverse = medians(
        partial(drain_flips, cycle[: cycle.block_size]),
        partial(build_on_one_thread, 17),
        lambda: require([cycle[i] for i in positions] == found, "cycle[i]"),
        lambda: require([cycle.index(x) for x in found] == positions, "index"),
    )
    header("at n = 17", "time", "in blocks")
    row("one block", f"{block:.3f} s", "1")
    row(
        f"building the table ({table.nbytes / 1e6:.1f} MB), one thread",
        f"{build:.3f} s",
        f"{build / block:.2f}",
    )
    for name, total in [("`cycle[i]`", forward), ("`cycle.index(x)`", inverse)]:
        row(name, f"{total / LOOK_UPS * 1e6:.1f} µs", f"1/{block * LOOK_UPS / total:,.0f}")

    ml.Checkpoints.build(18)
    first_block = ml.Cycle(18)[: ml.Cycle(18).block_size]
    certify = partial(process, sys.executable, "-m", "middlelevels", "certify", 19, "--jobs")
    header("work", "one core, s", "two cores, s", "speed-up")
    for name, works in [
        ("`map` over block 0, n = 18", [partial(drain_on_threads, first_block, k) for k in (1, 2)]),
        # This gains only on a free-threaded Python.
        ("`map` of a Python loop", [partial(loop_on_threads, ml.Cycle(12), k) for k in (1, 2)]),
        ("`certify 19`", [certify(1), certify(2)]),
    ]:
        one, two = medians(*works)
        row(name, f"{one:.2f}", f"{two:.2f}", f"{one / two:.2f}×")


if __name__ == "__main__":
    main()
