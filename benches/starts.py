"""The time of a flip from many starts and shifts, beside the peer.

    python benches/starts.py [--peer PATH] [--plot FILE] [--shifts K]

The peer is the Mütze–Nummenpalo program. Without it, the rows give our time alone.
"""

import argparse
import random
from functools import partial

import numpy as np
from harness import BUFFER_BYTES, drain, header, medians, process, random_cycle, require, row

import middlelevels as ml
from middlelevels import _native

STEPS = 1 << 24
SIZES = (15, 20, 30, 50, 100, 300, 1000, 3000, 10_000)
#: Default starts that are rich in ties, or lie in long climbs.
HARD = {300: [25], 1000: [2, 14, 1987], 3000: [24, 2991], 10_000: [23]}
LARGE = (20_005, 200_000, 1_000_000)

#: The median and the worst of our times for a step, and the peer's.
Times = tuple[float, float, float | None]


def first_steps(cycle: ml.Cycle, backend: str = "auto", step: int = 1) -> ml.views.Flips:
    """Through ``fill``, with no replay. The set-up counts."""
    with ml.configure(replay_bytes=0, backend=backend):
        flips = (cycle[:STEPS] if step == 1 else cycle[: -STEPS - 1 : -1]).flips()
    dtype = flips.take(0).dtype
    require(drain(flips, np.empty(BUFFER_BYTES // dtype.itemsize, dtype)) == STEPS, "the steps")
    return flips


def check(cycle: ml.Cycle, step: int) -> None:
    """The run ends where the other back end's does, with steps of the memoryless rule."""
    with ml.configure(backend="portable"):
        flips = cycle.flips() if step == 1 else cycle[::-1].flips()
        flips._walk(STEPS - 5)
    end = flips.current
    for _ in range(5):
        end = cycle.successor(end) if step == 1 else cycle.predecessor(end)
    require(first_steps(cycle, step=step).current == end, f"the end of {cycle}")


def beside_peer(cycles: list[ml.Cycle], peer: str | None, peer_n: int, step: int = 1) -> Times:
    """Each cycle runs once. Then the middle one and the five slowest take turns with the peer."""
    walk = partial(first_steps, step=step)
    ranked = sorted(cycles, key=lambda cycle: medians(partial(walk, cycle), rounds=1))
    chosen = [ranked[len(ranked) // 2], *ranked[-5:]]
    check(chosen[-1], step)
    # A start of any greater length is too long for a command line.
    starts = [[], [f"-v{random_cycle(peer_n).start[1:]}"]][: 1 + (peer_n < 50_000)]
    peers = [process(peer, f"-n{peer_n}", *s, "-s0", f"-l{STEPS}") for s in starts if peer]
    works = [partial(walk, cycle) for cycle in chosen]
    found = [time / STEPS for time in medians(*works, *peers)]
    return found[0], max(found[: len(works)]), min(found[len(works) :], default=None)


def report(name: str, count: int, times: Times) -> None:
    median, worst, peer = times
    cells = [f"{median * 1e9:.2f}", f"{worst * 1e9:.2f}", "", "", ""]
    if peer:
        cells[2:] = f"{peer * 1e9:.1f}", f"{peer / median:.3g}×", f"{peer / worst:.3g}×"
    row(name, f"{count:,}", *cells)


def shifted(n: int, count: int) -> list[ml.Cycle]:
    shifts = ml.shifts(n)
    sample = random.Random(n).sample(shifts, min(count, len(shifts)))
    return [ml.Cycle(n, shift) for shift in sorted({1, *sample, *HARD.get(n, [])})]


def special(n: int) -> list[ml.Cycle]:
    """The star, the path, the dumbbell, a caterpillar, and rows of q1s and of q4s."""
    spine = n // 2
    words = [
        "01" * n,
        "0" * n + "1" * n,
        "0" + "01" * spine + "1" + "01" * spine,
        "001" * spine + "1" * spine + "01",
        "0011" * spine + "01",
        "00101011" * (n // 4 - 1) + "0" * (4 + n % 4) + "1" * (4 + n % 4),
    ]
    # With the inner shift there is no scaling, so a start spells its own tree.
    return [ml.Cycle(n, _native.Cycle(n, 1).inner_shift, "0" + word) for word in words]


def plot(points: dict[int, Times], path: str) -> None:
    from matplotlib.figure import Figure

    ax = Figure(figsize=(6.4, 3.6), layout="constrained").add_subplot()
    median, worst, peer = np.array(list(points.values()), float).T * 1e9
    ax.loglog(list(points), peer, "s-", color="#D55E00", label="peer")
    ax.loglog(list(points), worst, "^:", color="#0072B2", label="middlelevels, worst")
    ax.loglog(list(points), median, "o-", color="#0072B2", label="middlelevels, median")
    ax.fill_between(list(points), median, worst, color="#0072B2", alpha=0.15)
    ax.set(xlabel="n", ylabel="nanoseconds a step", title="Over shifts and starts, no replay")
    ax.set_yticks([0.1, 0.3, 1, 3, 10], ["0.1", "0.3", "1", "3", "10"])
    ax.grid(alpha=0.3)
    ax.legend()
    ax.figure.savefig(path, dpi=120)


def main() -> None:
    parser = argparse.ArgumentParser(description="The time of a flip from many starts.")
    parser.add_argument("--peer", metavar="PATH", help="the Mütze–Nummenpalo program")
    parser.add_argument("--plot", metavar="FILE", help="draw the time of a step against n")
    parser.add_argument("--shifts", metavar="K", type=int, default=200, help="for each n")
    arguments = parser.parse_args()
    peer, count, points = arguments.peer, arguments.shifts, {}

    header("n", "calls", "median, ns", "worst", "peer", "median speed-up", "worst")
    for n in SIZES:
        cycles = shifted(n, count) + [random_cycle(n, seed) for seed in range(5)]
        points[n] = beside_peer(cycles, peer, n)
        report(f"{n:,}", len(cycles), points[n])
    sizes = {1042, 5057, *random.Random(0).sample(range(15, 6001), min(count, 5986))}
    report("15 to 6,000, shift 1", len(sizes), beside_peer([*map(ml.Cycle, sizes)], peer, 3000))
    for n in LARGE:
        cycles = shifted(n, 8)
        report(f"{n:,}", len(cycles), beside_peer(cycles, peer, min(n, 100_000)))
    for n in (31, 1001):
        report(f"{n:,}, special trees", len(special(n)), beside_peer(special(n), peer, n))

    header("n, backwards", "calls", "median, ns", "worst", "peer", "median speed-up", "worst")
    for n in SIZES:
        cycles = shifted(n, count) + [random_cycle(n, seed) for seed in range(5)]
        report(f"{n:,}", len(cycles), beside_peer(cycles, peer, n, step=-1))
    sizes = {9996, *random.Random(0).sample(range(15, 10_001), min(count, 9986))}
    times = beside_peer([*map(ml.Cycle, sizes)], peer, 10_000, step=-1)
    report("15 to 10,000, shift 1", len(sizes), times)

    header("n", "portable, ns", ml.settings().backend, "share")
    for n in (15, 30, 100, 1000):
        works = [partial(first_steps, random_cycle(n), name) for name in ("portable", "auto")]
        portable, best = (time / STEPS * 1e9 for time in medians(*works))
        row(f"{n:,}", f"{portable:.2f}", f"{best:.2f}", f"{best / portable:.2f}")
    if arguments.plot:
        plot(points, arguments.plot)


if __name__ == "__main__":
    main()
