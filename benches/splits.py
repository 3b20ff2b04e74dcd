"""Scores of splits beside compiled loops: ``python benches/splits.py``."""

import ctypes
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any

import numpy as np
from harness import BUFFER_BYTES, Work, baseline, drain, header, medians, require, row

import middlelevels as ml

SPLITS = ml.Splits(32)
EXCHANGES = 1 << 20
#: The greatest weight. Sums take lanes of 16, 32 and 64 bits with these, and so do cuts.
KINDS = {"weights to 100": 100, "to 10^6": 10**6, "to 10^15": 10**15, "floats": None}


def numbers(name: str, count: int, most: int | None, columns: tuple[int, ...] = ()) -> Any:
    rng = np.random.default_rng(count)
    shape = (count, count) if name == "cuts" else (count, *columns)
    found = rng.random(shape) if most is None else rng.integers(0, most + 1, shape)
    return np.triu(found, 1) + np.triu(found, 1).T if name == "cuts" else found


def filling(splits: Any, name: str, weights: Any, backend: str = "auto") -> Work:
    """One buffer through all the splits. Its last score is checked."""
    first, second = map(list, splits[-1])
    last = weights[first].sum(0) if name == "sums" else weights[np.ix_(first, second)].sum()
    out = getattr(splits, name)(weights).take(BUFFER_BYTES // last.nbytes)

    def work() -> None:
        with ml.configure(backend=backend):
            view = getattr(splits, name)(weights)
        drain(view, out)
        require(np.allclose(out[(splits.size - 1) % len(out)], last, 1e-12), f"the last of {name}")

    return work


def gosper() -> tuple[Work, int]:
    weights = numbers("sums", 32, 10**6)
    least = weights[0] + np.sort(weights[1:])[:15].sum()
    loop = baseline("least_sum", ctypes.c_int64, ctypes.c_void_p)
    return lambda: require(loop(weights.ctypes.data) == least, "Gosper's least sum"), SPLITS.size


def gains() -> tuple[Work, int]:
    matrix, cycle = numbers("cuts", 32, 10**6).astype(np.int32), ml.Cycle(15)
    pairs = cycle.flips().take(2 * EXCHANGES).reshape(-1, 2)[:, ::-1].copy()
    least = SPLITS.cuts(matrix).take(31 * EXCHANGES + 1)[::31].min()
    loop = baseline("least_cut", ctypes.c_int64, ctypes.c_void_p, ctypes.c_uint32, ctypes.c_void_p)

    def work() -> None:
        for _ in range(32):
            found = loop(matrix.ctypes.data, next(cycle.masks()), pairs.ctypes.data)
            require(found == least, "the least cut by gains")

    return work, 32 * EXCHANGES


def searching(matrix: Any) -> Work:
    least = min(batch.min() for batch in SPLITS.cuts(matrix).batches())

    def work() -> None:
        require(next(SPLITS[SPLITS.cuts(matrix).argmin() :].cuts(matrix)) == least, "argmin")

    return work


def beside_baselines() -> None:
    header("32 items", "ns a split", "compiled loop", "speed-up")
    for title, name, (theirs, count) in [
        ("`sums(w).fill`", "sums", gosper()),
        ("`cuts(W).fill`", "cuts", gains()),
        ("`cuts(W).argmin()`", "cuts", gains()),
    ]:
        make = searching if "argmin" in title else partial(filling, SPLITS, name)
        works = {kind: make(numbers(name, 32, most)) for kind, most in KINDS.items()}
        if "fill" in title:
            works["to 10^6, portable"] = make(numbers(name, 32, 10**6), "portable")
        their_time, *times = medians(theirs, *works.values())
        for kind, time in zip(works, times, strict=True):
            ours, other = time / SPLITS.size * 1e9, their_time / count * 1e9
            row(f"{title}, {kind}", f"{ours:.3f}", f"{other:.2f}", f"{other / ours:.1f}×")


def columns() -> None:
    header("columns", "time over that of one column, for each")
    counts, part = (1, 2, 3, 4, 8, 20, 100), SPLITS[: 1 << 25]
    times = medians(*(filling(part, "sums", numbers("sums", 32, 10**6, (d,))) for d in counts))
    for d, time in zip(counts[1:], times[1:], strict=True):
        row(str(d), f"{time / times[0] / d:.2f}")


def first_score(count: int, name: str, weights: Any) -> object:
    return next(getattr(ml.Splits(count), name)(weights))


def sizes() -> None:
    header("items", "sums, ns a split", "cuts", "ms to the first cut, floats")
    for count in (20, 24, 32, 33, 40, 64):
        # So many can be sliced off without a table.
        part, cells = ml.Splits(count)[: 400_000 * count], []
        works = [filling(part, name, numbers(name, count, 10**6)) for name in ("sums", "cuts")]
        cells += [f"{time / part.size * 1e9:.2f}" for time in medians(*works, rounds=15)]
        [first] = medians(partial(first_score, count, "cuts", numbers("cuts", count, None)))
        row(str(count), *cells, f"{first * 1e3:.2f}")


def two_cores() -> None:
    splits, matrix = ml.Splits(36), numbers("cuts", 36, 10**6)
    found = set()

    def work(threads: int) -> None:
        with ThreadPoolExecutor(threads) as pool:
            best = splits.map(lambda part: part[part.cuts(matrix).argmin()], executor=pool)
        found.add(min(matrix[np.ix_(*split)].sum() for split in best))
        require(len(found) == 1, "the least cut of 36 items")

    splits[splits.size // 2]
    one, two = medians(partial(work, 1), partial(work, 2))
    header("work", "one core, s", "two cores, s", "speed-up")
    row("`map` of `cuts(W).argmin()`, 36 items", f"{one:.2f}", f"{two:.2f}", f"{one / two:.2f}×")


if __name__ == "__main__":
    for part in beside_baselines, columns, sizes, two_cores:
        part()
