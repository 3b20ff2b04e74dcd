"""Memory, set-up time and start-up time: ``python benches/footprint.py``."""

import subprocess
import sys
from functools import partial
from pathlib import Path

from harness import header, medians, process, random_cycle, require, row

import middlelevels as ml

# The kernel's high-water mark of this program; `getrusage` would count the parent's too.
WALK = """
import sys, middlelevels as ml
start = sys.stdin.read()
n, steps = map(int, sys.argv[1:])
ml.configure(replay_bytes=0)
if n:
    flips = ml.Cycle(n, start=start)[:steps].flips()
    out = memoryview(bytearray(1 << 16)).cast("B" if n < 128 else "H" if n < 32768 else "I")
    while flips.fill(out):
        pass
    assert flips.position == steps
print(next(line.split()[1] for line in open("/proc/self/status") if line.startswith("VmHWM")))
"""


def peak_megabytes(n: int, steps: int) -> float:
    command, start = [sys.executable, "-c", WALK, str(n), str(steps)], random_cycle(n or 1).start
    return int(subprocess.check_output(command, input=start, text=True)) / 1e3


def first_flip(n: int, start: str) -> int:
    return next(ml.Cycle(n, start=start).flips())


def main() -> None:
    if sys.platform == "linux":
        header("n", "peak MB after 10^6 steps", "after 10^9", "ratio")
        for n in (20, 1000):
            short, long = peak_megabytes(n, 10**6), peak_megabytes(n, 10**9)
            row(f"{n:,}", f"{short:.1f}", f"{long:.1f}", f"{long / short:.2f}")

    header("n", "set-up, ms", "ns for each of n", "MB over the import", "bytes for each of n")
    for n in (10**3, 10**4, 10**5, 10**6):
        cycle = random_cycle(n)
        changed = cycle.successor(cycle.start)[first_flip(n, cycle.start)]
        require(changed == cycle.start[0], "the first flip")
        [time] = medians(partial(first_flip, n, cycle.start))
        memory = ["", ""]
        if sys.platform == "linux":
            grown = peak_megabytes(n, 10**9) - peak_megabytes(0, 0)
            memory = [f"{grown:.1f}", f"{grown * 1e6 / n:.0f}"]
        row(f"{n:,}", f"{time * 1e3:.3g}", f"{time * 1e9 / n:.0f}", *memory)

    starts = {
        "`import numpy`": process(sys.executable, "-c", "import numpy"),
        "`import middlelevels`": process(sys.executable, "-c", "import middlelevels"),
        "`middlelevels generate 2`": process(
            Path(sys.executable).with_name("middlelevels"), "generate", 2
        ),
    }
    bare, *found = medians(process(sys.executable, "-c", "pass"), *starts.values(), rounds=31)
    header("start-up", "ms over a bare interpreter", "share of NumPy's")
    for name, time in zip(starts, found, strict=True):
        row(name, f"{(time - bare) * 1e3:.1f}", f"{(time - bare) / (found[0] - bare):.2f}")


if __name__ == "__main__":
    main()
