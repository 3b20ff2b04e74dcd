"""The speed of the generator, as ratios within one run.

    python benches/speed.py [--peer PATH] [--printing-peer PATH] [--plot FILE] [--only PART]

The peer is the Mütze–Nummenpalo program. Without it, its rows give our time alone.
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
from harness import Work, drain, header, medians, process, random_cycle, require, row

import middlelevels as ml
from middlelevels import _native

ROOT = Path(__file__).parent.parent
BUFFER_BYTES = 1 << 18
MOST_STEPS = 10**8


def compare(name: str, ours: Work, steps: int, beside: str, theirs: Work | None) -> None:
    if theirs is None:
        report(name, medians(ours)[0] / steps, beside, None)
    else:
        our_time, their_time = medians(ours, theirs)
        report(name, our_time / steps, beside, their_time / steps)


def report(name: str, ours: float, beside: str, theirs: float | None) -> None:
    other = ("", "") if theirs is None else (f"{theirs * 1e9:.3g}", f"{theirs / ours:.3g}×")
    row(name, f"{ours * 1e9:.3g}", beside, *other)


def block_zero(cycle: ml.Cycle, backend: str = "auto") -> tuple[Work, int]:
    """Block 0 through ``fill`` with no replay, and its steps. A run apart checks the flips."""
    steps = min(cycle.block_size, MOST_STEPS)
    dtype = cycle.flips().take(0).dtype
    out = np.empty(BUFFER_BYTES // dtype.itemsize, dtype)

    flips = cycle[: steps - 500].flips()
    drain(flips, out)
    end = flips.current
    for _ in range(500):
        end = cycle.successor(end)
    # Skipping all but a few steps walks backwards, by other code than the flips come from.
    back = ml.Cycle(cycle.n, cycle.shift, end).flips()
    back.skip(cycle.size - steps)
    require(back.current == cycle.start, f"block 0 at n = {cycle.n} does not lead back")

    def work() -> None:
        with ml.configure(replay_bytes=0, backend=backend):
            flips = cycle[:steps].flips()
        require(drain(flips, out) == steps and flips.current == end, f"block 0 at n = {cycle.n}")

    return work, steps


def beside_peer(cycles: list[ml.Cycle], peer: str | None) -> tuple[list[float], float | None]:
    """The time of a step from each start, and the peer's from the better of two starts."""
    n = cycles[0].n
    works, steps = zip(*map(block_zero, cycles), strict=True)
    starts = [[], [f"-v{random_cycle(n).start[1:]}"]] if peer else []
    peers = [process(peer, f"-n{n}", *start, "-s0", f"-l{steps[0]}") for start in starts]
    found = [time / steps[0] for time in medians(*works, *peers)]
    return found[: len(works)], min(found[len(works) :], default=None)


def blocks(arguments: argparse.Namespace) -> None:
    points = {}
    for n in (15, 20, 25, 30, 50, 100, 1000):
        cycles = [ml.Cycle(n)] + [random_cycle(n, seed) for seed in range(3)]
        (default, *others), peer = beside_peer(cycles, arguments.peer)
        report(f"block 0, n = {n}, default start", default, "peer", peer)
        report(f"block 0, n = {n}, slowest of 3 random starts", max(others), "peer", peer)
        points[n] = max(others), peer
    if arguments.plot:
        for n in (12, 40, 70, 200, 400, 3000, 10_000):
            ours, peer = beside_peer([random_cycle(n, seed) for seed in range(3)], arguments.peer)
            points[n] = max(ours), peer
        plot(dict(sorted(points.items())), arguments.plot)


def plot(points: dict[int, tuple[float, float | None]], path: str) -> None:
    from matplotlib.figure import Figure

    ax = Figure(figsize=(6.4, 3.6), layout="constrained").add_subplot()
    for i, (label, colour) in enumerate([("middlelevels", "#0072B2"), ("peer", "#D55E00")]):
        known = {n: time * 1e9 for n, pair in points.items() if (time := pair[i]) is not None}
        ax.loglog(list(known), list(known.values()), "os"[i] + "-", color=colour, label=label)
    ax.set(xlabel="n", ylabel="nanoseconds a step", title="Block 0, no replay")
    ax.set_yticks([0.1, 0.3, 1, 3, 10], ["0.1", "0.3", "1", "3", "10"])
    ax.grid(alpha=0.3)
    ax.legend()
    ax.figure.savefig(path, dpi=120)


def special_starts(arguments: argparse.Namespace) -> None:
    for n in (31, 1001):
        spine = n // 2
        words = {
            "star": "01" * n,
            "path": "0" * n + "1" * n,
            "dumbbell": "0" + "01" * spine + "1" + "01" * spine,
            "caterpillar": "001" * spine + "1" * spine + "01",
            "all-q1": "0011" * spine + "01",
        }
        # With the inner shift there is no scaling, so a start spells its own tree.
        shift = _native.Cycle(n, 1).inner_shift
        cycles = [ml.Cycle(n, shift, "0" + word) for word in words.values()]
        ours, peer = beside_peer(cycles, arguments.peer)
        slowest, name = max(zip(ours, words, strict=True))
        report(f"slowest special start, n = {n} ({name})", slowest, "peer", peer)


def portable(_: argparse.Namespace) -> None:
    for n in (15, 30, 100, 1000):
        (ours, steps), (best, _) = (block_zero(random_cycle(n), b) for b in ("portable", "auto"))
        compare(f"block 0, n = {n}, portable", ours, steps, ml.settings().backend, best)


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
    subprocess.run(
        ["cargo", "build", "-q", "--release", "--example", "gosper"], cwd=ROOT, check=True
    )
    name = {"darwin": "libgosper.dylib", "win32": "gosper.dll"}.get(sys.platform, "libgosper.so")
    gosper = ctypes.CDLL(str(ROOT / "target" / "release" / "examples" / name)).gosper
    gosper.argtypes = [ctypes.c_uint64, ctypes.c_void_p, ctypes.c_size_t]
    gosper.restype = ctypes.c_uint64
    cycle, out = ml.Cycle(15), np.empty(BUFFER_BYTES // 8, np.uint64)
    last = (cycle.size - 1) % len(out)

    def ours() -> None:
        drain(cycle.masks(), out)
        require(out[last] == int(cycle[-1][::-1], 2), "the last mask")

    def theirs() -> None:
        mask, address = 0xFFFF, out.ctypes.data
        for done in range(0, cycle.size, len(out)):
            mask = gosper(mask, address, min(len(out), cycle.size - done))
        require(out[last] == 0xFFFF_0000, "Gosper's last mask")

    compare("whole cycle, n = 15, masks", ours, cycle.size, "Gosper's loop", theirs)


def text(arguments: argparse.Namespace) -> None:
    command, cycle = (
        [Path(sys.executable).with_name("middlelevels"), "generate", "12"],
        ml.Cycle(12),
    )
    check = [*command[:1], "validate", "-"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as source:
        verdict = subprocess.run(check, stdin=source.stdout, stdout=subprocess.DEVNULL)
    require(verdict.returncode == 0, "the text of generate")
    path = arguments.printing_peer or arguments.peer
    if path:
        printed = subprocess.check_output([path, "-n2"]).split()
        require(len(printed) == 20, "this build of the peer does not print; give --printing-peer")
    peer = process(path, "-n12") if path else None
    compare(
        "`generate 12`, start-up included", process(*command), cycle.size, "peer printing", peer
    )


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


def exact_test(_: argparse.Namespace) -> None:
    sys.path.insert(0, str(ROOT / "examples"))
    import permutation_test as example

    x, y = example.sepal_widths(10)
    ours, theirs = partial(example.p_value, x, y), partial(example.scipy_p_value, x, y)
    require(abs(ours() - theirs()) < 1e-12, "the p-value")
    compare("permutation test, 10 + 10", ours, ml.Cycle(9).size, "SciPy", theirs)


def main() -> None:
    parts = [blocks, special_starts, portable, whole_cycle, masks, text, loops, exact_test]
    parser = argparse.ArgumentParser(description="The speed of the generator.")
    parser.add_argument("--peer", metavar="PATH", help="the Mütze–Nummenpalo program")
    parser.add_argument("--printing-peer", metavar="PATH", help="if --peer was built not to print")
    parser.add_argument("--plot", metavar="FILE", help="draw the time of a step against n")
    parser.add_argument("--only", nargs="+", choices=[part.__name__ for part in parts])
    arguments = parser.parse_args()
    header("work", "ns a step", "beside", "its ns", "speed-up")
    for part in parts:
        if not arguments.only or part.__name__ in arguments.only:
            part(arguments)


if __name__ == "__main__":
    main()
