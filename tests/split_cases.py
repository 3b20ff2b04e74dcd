"""Splits and weights for property tests, and their scores by brute force."""

import numpy as np
from hypothesis import strategies as st

import middlelevels as ml

BACKENDS = st.sampled_from(["auto", "portable"])
#: Each type of lane, and floats of even and of wild sizes.
KINDS = st.sampled_from([1, 100, 10**6, 10**15, "floats", "wild", "halves"])


def numbers(kind, shape, rng):
    if kind == "floats":
        return rng.normal(size=shape)
    if kind == "wild":
        return rng.normal(size=shape) * 10.0 ** rng.integers(-200, 200, shape[1:] or None)
    if kind == "halves":
        return rng.integers(-9, 10, shape) / 2
    return rng.integers(-kind, kind + 1, shape)


def symmetric(kind, count, rng):
    matrix = np.triu(numbers(kind, (count * count,), rng).reshape(count, count))
    return matrix + matrix.T


def members(masks, count):
    return (np.array(masks, np.uint64)[:, None] >> np.arange(count, dtype=np.uint64) & 1).astype(
        int
    )


@st.composite
def parts(draw):
    """Any run of a few items' splits, or one near either end of those of many."""
    splits = ml.Splits(draw(st.integers(2, 16) | st.integers(17, 64)))
    start = draw(st.integers(0, min(splits.size, 10_000)))
    if draw(st.booleans()):
        start = splits.size - start
    return splits[start : start + draw(st.integers(0, 70) | st.integers(0, 7000))]


def brute_force(name, weights, inside):
    """The scores of the halves that are the rows of ``inside``, in the type of the weights."""
    if name == "cuts":
        return ((inside @ weights) * (1 - inside)).sum(1)
    if name == "sums":
        return inside @ weights
    return abs((2 * inside - 1) @ weights.reshape(len(weights), -1)).max(1)
