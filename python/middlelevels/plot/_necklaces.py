"""Cycles of necklaces, drawn within a larger picture."""

from collections.abc import Mapping
from itertools import pairwise

import numpy as np

from .. import reference
from ..reference import PeriodicPath
from ._canvas import INK, Canvas

KEY = "lower necklaces filled, upper hollow; edges of f in colour"
GLUED_KEY = KEY + ", pale if reversed; new edges black"


def tree_of(vertex: str) -> str:
    """The plane tree on whose cycle of f the vertex lies."""
    return reference.plane_tree(reference.frame(vertex).word)


def bow(one: complex, other: complex, height: float) -> list[complex]:
    """A line from one point to the other, whose middle lies ``height`` to the left."""
    bend = height / abs(other - one)
    return [one + (other - one) * complex(t, 4 * bend * t * (1 - t)) for t in np.linspace(0, 1, 12)]


def steps(path: PeriodicPath) -> list[tuple[str, str]]:
    return list(pairwise((*path.vertices, path.end)))


def draw_step(
    canvas: Canvas,
    tail: str,
    head: str,
    line: list[complex],
    dot: float,
    colours: Mapping[str, str],
) -> None:
    """Draw the necklace of ``tail``, and the step to ``head`` along ``line`` with an arrow.

    ``colours`` has one for each plane tree.
    """
    own = colours[tree_of(tail)]
    canvas.disc(line[0], dot, own if reference.is_lower(tail) else "white", own)
    forwards, backwards = reference.f(tail) == head, reference.f(head) == tail
    colour = own if forwards or backwards else INK
    dashes, alpha = ("dotted", 0.5) if backwards else ("solid", 1)
    canvas.lines([line], 30 * dot, colors=colour, linestyles=dashes, alpha=alpha, zorder=3)
    before, after = line[len(line) // 2 - 1 : len(line) // 2 + 1]
    ahead = dot * (after - before) / abs(after - before)
    arrow = [(before + after) / 2 + ahead * corner for corner in (1.2, -0.8 + 0.9j, -0.8 - 0.9j)]
    canvas.shapes([arrow], facecolors=colour, alpha=alpha, zorder=3)
