"""Dyck words drawn as trees, within a larger picture."""

import cmath

from .. import reference
from ._canvas import INK, ORANGE, Canvas


def _spread(word: str) -> dict[int, float]:
    """For each node the middle of its share of 0..1, in which each leaf has an equal part."""
    parent = reference.parents(word)
    weight = {node: int(node not in parent.values()) for node in range(len(parent) + 1)}
    for node in reversed(parent):
        weight[parent[node]] += weight[node]
    free, middle = {0: 0}, {0: 0.5}
    for node, above in parent.items():
        free[node] = free[above]
        free[above] += weight[node]
        middle[node] = (free[node] + weight[node] / 2) / weight[0]
    return middle


def _draw(
    canvas: Canvas, word: str, at: dict[int, complex], dot: float, leaf: int | None, colour: str
) -> None:
    parent = reference.parents(word)
    canvas.lines([(at[a], at[b]) for a, b in parent.items()], 1, colors=colour, zorder=3)
    for place in at.values():
        canvas.disc(place, dot, colour, colour)
    if leaf is not None:
        canvas.lines([(at[leaf], at[parent[leaf]])], 2.2, colors=INK, zorder=3)
        canvas.disc(at[leaf], 2.2 * dot, INK, INK)


def plane_tree(
    canvas: Canvas,
    word: str,
    centre: complex,
    radius: float,
    colour: str,
    leaf: int | None = None,
) -> None:
    """Draw the tree anticlockwise round its root, within a circle. Centroids and leaf stand out."""
    spread, place = _spread(word), {0: 0j}
    for node, above in reference.parents(word).items():
        place[node] = place[above] + cmath.rect(1, cmath.tau * spread[node])
    xs, ys = [z.real for z in place.values()], [z.imag for z in place.values()]
    middle = complex(min(xs) + max(xs), min(ys) + max(ys)) / 2
    unit = radius / max(1.3, *(abs(z - middle) for z in place.values()))
    at = {node: centre + (z - middle) * unit for node, z in place.items()}
    _draw(canvas, word, at, 0.055 * radius, leaf, colour)
    for node in reference.centroids(word):
        canvas.disc(at[node], 0.12 * radius, ORANGE if node == 0 else "white", INK)


def rooted_tree(
    canvas: Canvas,
    word: str,
    root: complex,
    cell: complex,
    colour: str,
    leaf: int | None,
) -> None:
    """Hang the tree from its root. A leaf takes the width of ``cell``, and a level its height."""
    spread, depth = _spread(word), {0: 0}
    for node, above in reference.parents(word).items():
        depth[node] = depth[above] + 1
    width = cell.real * word.count("01")
    at = {v: root + complex((spread[v] - 0.5) * width, -depth[v] * cell.imag) for v in depth}
    _draw(canvas, word, at, 0.025, leaf, colour)
    canvas.disc(root, 0.05, "white", colour)
