"""A statistic of one's own, in a Numba loop over swaps: ``python examples/own_statistic.py``.

The Kolmogorov–Smirnov distance is neither a sum nor a cut. The elements are the observations by
rank, and each swap moves two of them between the groups.
"""

import numba
import numpy as np
from numpy.typing import NDArray

import middlelevels as ml


@numba.njit(nogil=True)
def tally(swaps: NDArray[np.uint8], side: NDArray[np.int64], counts: NDArray[np.int64]) -> None:
    for removed, added in swaps:
        lead = distance = 0
        for step in side:
            lead += step
            distance = max(distance, abs(lead))
        counts[distance] += 1
        side[removed], side[added] = -1, 1


def distances(part: ml.Segment) -> NDArray[np.int64]:
    """How many of these subsets have each distance, in steps of one observation."""
    side = np.array([1 if bit == "1" else -1 for bit in part.start])
    counts = np.zeros(part.n + 2, np.int64)
    for swaps in part.swaps().batches():
        tally(swaps, side, counts)
    return counts


def p_values(size: int) -> NDArray[np.float64]:
    """The chance of each distance or more, between two groups of ``size``."""
    cycle = ml.Cycle(size - 1)
    return np.cumsum(sum(cycle.map(distances))[::-1])[::-1] / cycle.size


def main() -> None:
    for distance, p in enumerate(p_values(12)):
        print(f"P(D >= {distance}/12) = {p:.7f}")


if __name__ == "__main__":
    main()
