"""What the benchmarks share: paired timings, checks and the table."""

import ctypes
import random
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import middlelevels as ml

Work = Callable[[], object]

ROOT = Path(__file__).parent.parent
BUFFER_BYTES = 1 << 18


def seconds(work: Work) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def medians(*works: Work, rounds: int = 5) -> list[float]:
    """The median time of each, taken by turns so that a drifting machine harms all alike."""
    times = [[seconds(work) for work in works] for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*times, strict=True)]


def process(*words: object) -> Work:
    command = [str(word) for word in words]
    return lambda: subprocess.run(command, stdout=subprocess.DEVNULL, check=True)


@cache
def baseline(name: str, result: Any, *arguments: Any) -> Any:
    """A function of ``baselines.rs``."""
    build = ["cargo", "build", "-q", "--release", "--example", "baselines"]
    subprocess.run(build, cwd=ROOT, check=True)
    file = {"darwin": "lib{}.dylib", "win32": "{}.dll"}.get(sys.platform, "lib{}.so")
    library = ctypes.CDLL(str(ROOT / "target/release/examples" / file.format("baselines")))
    return ctypes.CFUNCTYPE(result, *arguments)((name, library))


def require(condition: object, what: str) -> None:
    if not condition:
        raise SystemExit(f"wrong result: {what}")


def drain(view: Any, out: Any) -> int:
    """Go through a view with one buffer, and return the number of items."""
    while view.fill(out):
        pass
    return int(view.position)


def random_cycle(n: int, seed: int = 0) -> ml.Cycle:
    return ml.Cycle(n, start=random.Random(seed).sample(range(2 * n + 2), n + 1))


def header(*names: str) -> None:
    print()
    row(*names)
    row(*["---"] * len(names))


def row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)
