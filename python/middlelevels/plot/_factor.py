"""The picture of the necklace graph with its cycle factor."""

import cmath
from itertools import accumulate, cycle
from math import degrees
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from .. import Cycle, reference
from ._canvas import BLUE, GREEN, GREY, PURPLE, SKY, VERMILION, Canvas, size


def _bow(one: complex, other: complex, bend: float) -> list[complex]:
    """A line from one point to the other that bends to the left."""
    ts = np.linspace(0, 1, 15 if bend else 2)
    return [one + (other - one) * complex(t, 4 * bend * t * (1 - t)) for t in ts]


def factor(n: int | Cycle, ax: Axes | None = None) -> Axes:
    """The necklace graph N_n with the cycles of f, each round its plane tree. For n ≤ 6."""
    n = size(n, "factor", 1, 6)
    paths = reference.cycle_factor(n)
    labelled = n <= 4
    radii = [max(0.55, 0.045 * len(path)) for path in paths.values()]
    reach = [radius + (0.2 + 0.16 * n if labelled else 0.15) for radius in radii]
    # The cycles stand on one large circle, each in a sector that fits it.
    angles = [
        cmath.pi * (2 * upto - r) / sum(reach)
        for upto, r in zip(accumulate(reach), reach, strict=True)
    ]
    orbit = max(r / np.sin(min(np.pi / 2, np.pi * r / sum(reach))) for r in reach)
    centres = [cmath.rect(orbit, angle + cmath.pi / 2) for angle in angles]
    xs, ys = np.real(centres), np.imag(centres)
    low, high = complex(min(xs - reach), min(ys - reach)), complex(max(xs + reach), max(ys + reach))
    key = "cycles of f in colour, other edges grey; lower necklaces filled, upper hollow"
    canvas = Canvas(ax, low, high, f"The cycle factor of N{chr(0x2080 + n)}", key)

    place, colour_of = {}, {}
    palette = cycle([BLUE, VERMILION, GREEN, PURPLE, SKY])
    for (word, path), centre, radius, colour in zip(
        paths.items(), centres, radii, palette, strict=False
    ):
        canvas.disc(centre, 0.58 * radius, "white", "none", zorder=2, alpha=0.7)
        canvas.plane_tree(word, centre, 0.48 * radius)
        for i, vertex in enumerate(path.vertices):
            ray = cmath.rect(1, cmath.pi / 2 - cmath.tau * (i + 0.25) / len(path))
            node, lower = reference.necklace(vertex), reference.is_lower(vertex)
            place[node] = centre + radius * ray
            canvas.disc(place[node], 0.05, colour if lower else "white", colour)
            # An edge is its lower end and the flip in that end's frame.
            end = vertex if lower else reference.f(vertex)
            position = (path.flips[i] + reference.frame(end).ell - 1) % (2 * n + 1) + 1
            colour_of[reference.necklace(end), position] = colour
            if labelled:
                left = ray.real < 0
                canvas.text(
                    place[node] + 0.1 * ray,
                    node,
                    8,
                    family="monospace",
                    ha="right" if left else "left",
                    rotation=degrees(cmath.phase(-ray if left else ray)),
                    rotation_mode="anchor",
                    bbox={"fc": "white", "ec": "none", "pad": 0.5},
                )

    graph: Any = reference.necklace_graph(n)  # its keys are flips, which the stubs cannot say
    rest = []
    for lower_end in filter(reference.is_lower, graph):
        for upper_end, positions in graph[lower_end].items():
            one, other = place[lower_end], place[upper_end]
            # For n = 1 the double edge is the whole cycle, and must clear the tree inside.
            bend = (0.5 if n == 1 else 0.07) / abs(one - other)
            for position, side in zip(positions, (1, -1), strict=False):
                line = _bow(one, other, side * bend if len(positions) > 1 else 0)
                if (lower_end, position) in colour_of:
                    canvas.lines([line], 2, colors=colour_of[lower_end, position], zorder=3)
                else:
                    rest.append(line)
    canvas.lines(rest, 0.6 if labelled else 0.3, colors=GREY, zorder=1)
    return canvas.ax
