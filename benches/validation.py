"""Validation from text against a plain Python loop with a set, and how it scales.

    python benches/validation.py [--n 13] [--format combinations]
    python benches/validation.py --objects [--n 9]

Each run is a process of its own, so that its peak memory is its own. At n = 13 the listing takes
1.2 GB of temporary disk, and the Python loop about 3 GB of memory. With --objects, a list of
tuples is timed beside the same subsets as JSON text instead.
"""

import argparse
import json
import math
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median, median_low
from typing import NamedTuple

COMMAND = [sys.executable, "-m", "middlelevels"]


class Run(NamedTuple):
    seconds: float
    megabytes: float
    output: str


def plain_loop(path: str, n: int, form: str) -> bool:
    """What a user would write. It keeps ints, which are faster and smaller than strings."""
    seen = set()
    first = previous = 0
    with open(path) as file:
        for line in file:
            if form == "combinations":
                mask = int(line, 2)
            else:
                mask = sum(1 << (2 * n + 1 - int(element)) for element in line.split())
            if not seen:
                first = mask
            elif (mask ^ previous).bit_count() != 2 or not (mask ^ previous) >> (2 * n + 1):
                return False
            if mask.bit_count() != n + 1 or mask in seen:
                return False
            seen.add(mask)
            previous = mask
    return len(seen) == math.comb(2 * n + 2, n + 1) and (first ^ previous).bit_count() == 2


def measure(command: list[str]) -> Run:
    began = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as process:
        assert process.stdout is not None
        output = process.stdout.read().decode()
        usage = os.wait4(process.pid, 0)[2]
    unit = 1 if sys.platform == "darwin" else 1024
    return Run(time.perf_counter() - began, usage.ru_maxrss * unit / 1e6, output)


def time_validate(path: Path, n: int, form: str, count: int) -> list[Run]:
    """Five runs on the first ``count`` items, whose verdicts are checked."""
    generate = [*COMMAND, "generate", str(n), "--format", form, "--limit", str(count)]
    subprocess.run([*generate, "-o", path], check=True)
    runs = [measure([*COMMAND, "validate", str(path), "--json"]) for _ in range(5)]
    expected = (1, None) if count == math.comb(2 * n + 2, n + 1) else (None, ("short", count))
    for run in runs:
        report = json.loads(run.output)
        fault = report["fault"] and (report["fault"]["kind"], report["fault"]["index"])
        if (report["shift"], fault) != expected:
            raise SystemExit(f"wrong verdict: {run.output}")
    return runs


def compare_objects(n: int) -> None:
    """Time the two by turns, so that a drifting machine harms both alike."""
    import middlelevels as ml

    cycle = ml.Cycle(n)
    tuples = list(map(tuple, cycle.subsets().take(cycle.size).tolist()))
    inputs = {"list of tuples": tuples, "JSON text": json.dumps(tuples)}
    times: dict[str, list[float]] = {name: [] for name in inputs}
    for _ in range(5):
        for name, listing in inputs.items():
            began = time.perf_counter()
            report = ml.validate(listing)
            times[name].append(time.perf_counter() - began)
            if (report.n, report.shift) != (n, 1):
                raise SystemExit(f"wrong verdict: {report}")
    print(f"n = {n}: {cycle.size:,} subsets")
    for name, seconds in times.items():
        print(f"{name:<18}{median(seconds):8.3f} s, at worst {max(seconds):.3f} s")
    ratio = median(times["list of tuples"]) / median(times["JSON text"])
    print(f"the tuples take {ratio:.2f} times as long as the text")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--n", type=int, help="default: 13, or 9 with --objects")
    parser.add_argument("--objects", action="store_true", help="time tuples beside JSON text")
    parser.add_argument("--format", choices=["combinations", "subsets"], default="combinations")
    parser.add_argument("--plain", metavar="FILE", help="only run the Python loop on FILE")
    arguments = parser.parse_args()
    if arguments.objects:
        compare_objects(arguments.n or 9)
        return
    n, form = arguments.n or 13, arguments.format
    if arguments.plain:
        print(plain_loop(arguments.plain, n, form))
        return
    size = math.comb(2 * n + 2, n + 1)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "listing.txt")
        found = [time_validate(path, n, form, count) for count in (5, size // 10, size)]
        idle, tenth, whole = map(median_low, found)
        options = ["--n", str(n), "--format", form, "--plain", str(path)]
        plain = measure([sys.executable, __file__, *options])
    if plain.output.strip() != "True":
        raise SystemExit(f"the Python loop disagrees: {plain.output}")
    print(f"n = {n}: {size:,} {form} as text")
    for name, run in [
        ("validate, 5 items", idle),
        ("validate, a tenth", tenth),
        ("validate, all", whole),
        ("the same, worst", max(found[-1])),
        ("Python loop, all", plain),
    ]:
        print(f"{name:<18}{run.seconds:8.2f} s{run.megabytes:9.1f} MB")
    growth = (whole.seconds - idle.seconds) / (tenth.seconds - idle.seconds)
    print(f"speed: {plain.seconds / whole.seconds:.1f} times that of the loop")
    print(f"memory: 1/{plain.megabytes / whole.megabytes:.1f} of that of the loop")
    print(f"ten times the input: {growth:.1f} times as long, without the start-up")


if __name__ == "__main__":
    main()
