"""What several test files share."""

import json
import subprocess
import sys
from pathlib import Path

from hypothesis import strategies as st

import middlelevels as ml

ROOT = Path(__file__).parent.parent
VIEWS = ["flips", "swaps", "combinations", "vertices", "subsets", "masks"]
COMMAND = [sys.executable, "-m", "middlelevels"]


def vectors(name):
    lines = (ROOT / "tests" / "vectors" / f"{name}.jsonl").read_text().splitlines()
    return [json.loads(line) for line in lines]


def command(*words, **options):
    return subprocess.run([*COMMAND, *map(str, words)], capture_output=True, timeout=120, **options)


@st.composite
def cycles(draw, least=1, most=8):
    """A cycle with any shift and a uniform start."""
    n = draw(st.integers(least, most))
    shift = draw(st.sampled_from(ml.shifts(n)))
    random = draw(st.randoms(use_true_random=True))
    return ml.Cycle(n, shift, random.sample(range(2 * n + 2), n + 1))


def flipped(combination, flip):
    bits = list(combination)
    bits[0], bits[flip] = bits[flip], bits[0]
    return "".join(bits)


def by_successor(cycle, count):
    """The first ``count`` combinations and one more, by the memoryless rule."""
    combinations = [cycle.start]
    for _ in range(count):
        combinations.append(cycle.successor(combinations[-1]))
    return combinations


def item(view, here, there):
    """What a view gives for the step from ``here`` to ``there``, worked out naively."""
    elements = tuple(i for i, bit in enumerate(here) if bit == "1")
    flip = next(i for i in range(1, len(here)) if here[i] != there[i])
    return {
        "flips": flip,
        "swaps": (0, flip) if here[0] == "1" else (flip, 0),
        "combinations": here,
        "vertices": here[1:],
        "subsets": elements,
        "masks": sum(1 << element for element in elements),
    }[view]


def as_items(view, array):
    """The rows of an array, as ``next`` would give them."""
    if view in ("combinations", "vertices"):
        return ["".join(map(str, row)) for row in array.tolist()]
    return [tuple(row) if isinstance(row, list) else row for row in array.tolist()]
