"""Valid listings, and a naive checker to compare verdicts with."""

from functools import cache
from itertools import combinations, pairwise
from math import comb, gcd

from hypothesis import strategies as st

from middlelevels import reference


def size(n):
    return comb(2 * n + 2, n + 1)


def block_size(n):
    return size(n) // (2 * n + 1)


def shifts(n):
    return [shift for shift in range(1, 2 * n + 1) if gcd(shift, 2 * n + 1) == 1]


def flipped(combination, flip):
    """Toggle position ``flip`` and position 0, whether or not that is a swap."""
    return "".join("10"[int(bit)] if at in (0, flip) else bit for at, bit in enumerate(combination))


def walk(start, flips):
    items = [start]
    for flip in flips:
        items.append(flipped(items[-1], flip))
    return items


@cache
def _cycle(n, shift):
    return walk("1" + "0" * (n + 1) + "1" * n, reference.flips(n, shift))[:-1]


def cycle(n, shift=1, offset=0):
    """Knuth's cycle as a list of combinations."""
    items = _cycle(n, shift)
    return items[offset:] + items[:offset]


def flip_between(a, b):
    moved = [at for at in range(len(a)) if a[at] != b[at]]
    return moved[1] if len(moved) == 2 and moved[0] == 0 else None


def flips_of(items):
    """The flips of a cycle, the closing one too."""
    return [flip_between(a, b) for a, b in pairwise([*items, items[0]])]


def elements(bits, base=0):
    return [at + base for at, bit in enumerate(bits) if bit == "1"]


def all_combinations(n):
    chosen = combinations(range(2 * n + 2), n + 1)
    return ["".join("01"[at in ones] for at in range(2 * n + 2)) for ones in chosen]


@st.composite
def cycles(draw, least=1, most=5):
    """Hamilton cycles from any start; with their positions shuffled, most lose their symmetry."""
    n = draw(st.integers(least, most))
    items = cycle(n, draw(st.sampled_from(shifts(n))), draw(st.integers(0, size(n) - 1)))
    if draw(st.booleans()):
        order = [0, *draw(st.permutations(range(1, 2 * n + 2)))]
        items = ["".join(item[at] for at in order) for item in items]
    return items


def naive_shift(flips, n):
    block, m = block_size(n), 2 * n + 1
    steps = {(late - early) % m for early, late in zip(flips, flips[block:], strict=False)}
    return steps.pop() if len(steps) == 1 else None


def naive_fault(items, n, by_flips=False):
    """The kind and index of the first fault of a list of combinations, or None."""
    seen = set()
    for index, item in enumerate(items[: size(n)]):
        if item.count("1") != n + 1:
            return "weight", index
        if index and item != items[index - 1] and not flip_between(items[index - 1], item):
            return "not-adjacent", index
        if item in seen:
            return "repeat", index
        seen.add(item)
    if len(items) < size(n):
        return "short", len(items)
    if not flip_between(items[size(n) - 1], items[0]):
        return "not-closed", size(n)
    if len(items) > size(n) and items[size(n)] != items[0]:
        return "not-closed" if by_flips else "long", size(n)
    return ("long", size(n) + 1) if len(items) > size(n) + 1 else None


def naive_block_shifts(items, n, closing=None):
    """The shifts with which these combinations, and the one after them, imply a valid cycle."""

    def turned(item, places):
        cut = len(item) - places % (2 * n + 1)
        return item[0] + item[cut:] + item[1:cut]

    return [
        shift
        for shift in range(1, 2 * n + 1)
        if closing in (None, turned(items[0], shift))
        and not naive_fault([turned(x, i * shift) for i in range(2 * n + 1) for x in items], n)
    ]


def place(report):
    return report.fault and (report.fault.kind, report.fault.index)
