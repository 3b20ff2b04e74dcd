"""The picture of the cycle factor, and of what gluing makes of it."""

import cmath
from collections.abc import Iterable
from math import ceil, degrees, sqrt

from matplotlib.axes import Axes

from .. import Cycle, reference
from ._canvas import GREY, Canvas, size
from ._colours import tree_colours
from ._necklaces import GLUED_KEY, KEY, bow, draw_step, steps, tree_of
from ._words import plane_tree


def factor(
    n: int | Cycle, ax: Axes | None = None, *, pairs: Iterable[tuple[str, str]] = ()
) -> Axes:
    """The cycles of f in N_n, or those that `glue` makes of them with ``pairs``. For n ≤ 6.

    Each runs clockwise round its plane trees and its λ. Up to n = 4 the necklaces are named, and
    before any gluing the other edges of N_n are drawn too.
    """
    n = size(n, "factor", 1, 6)
    paths = reference.glue(n, pairs)
    colours = tree_colours(n)
    trees = list(colours)
    inside = {path: sorted(set(map(tree_of, path.vertices)), key=trees.index) for path in paths}
    paths.sort(key=lambda path: trees.index(inside[path][0]))
    detailed = n <= 4
    # The area grows with the length, so merged cycles have room for all their trees.
    radii = [max(0.7, 0.25 * sqrt(len(path))) for path in paths]
    centres, corner = _in_rows(
        [radius + (0.2 + 0.16 * n if detailed else 0.15) for radius in radii]
    )
    glued = any(reference.f(tail) != head for path in paths for tail, head in steps(path))
    title = f"The cycle factor of N{chr(0x2080 + n)}" + ", glued" * glued
    key = GLUED_KEY if glued else KEY + ", others grey" * detailed
    canvas = Canvas(ax, 0j, corner, title, key)

    place: dict[str, complex] = {}
    taken: list[tuple[str, str, float]] = []
    for path, centre, radius in zip(paths, centres, radii, strict=True):
        rays = [cmath.rect(1, cmath.tau * (0.25 - (i + 0.5) / len(path))) for i in range(len(path))]
        points = [centre + radius * ray for ray in rays]
        place.update(zip(map(reference.necklace, path.vertices), points, strict=True))
        dot = min(0.05, 1.3 * radius / len(path))
        sagitta = radius * (1 - cmath.cos(cmath.pi / len(path)).real)
        for i, (tail, head) in enumerate(steps(path)):
            line = bow(points[i], points[(i + 1) % len(path)], sagitta)
            draw_step(canvas, tail, head, line, dot, colours)
            taken.append((reference.necklace(tail), reference.necklace(head), sagitta))
            if detailed:
                _name(canvas, reference.necklace(tail), points[i], rays[i])
        _fill(canvas, {tree: colours[tree] for tree in inside[path]}, path.lam, centre, radius)
    if detailed and not glued:
        _other_edges(canvas, n, taken, place)
    return canvas.ax


def _in_rows(radii: list[float]) -> tuple[list[complex], complex]:
    """Centres for circles in rows that make about a square, and that square's upper corner."""
    width = max(2 * max(radii), 2.3 * sqrt(sum(radius**2 for radius in radii)))
    rows: list[list[float]] = [[]]
    for radius in radii:
        if rows[-1] and 2 * sum(rows[-1]) + radius > width:
            rows.append([])
        rows[-1].append(radius)
    corner = 2 * complex(max(map(sum, rows)), sum(map(max, rows)))
    centres, top = [], corner.imag
    for row in rows:
        left = corner.real / 2 - sum(row)
        centres += [complex(left + 2 * sum(row[:i]) + r, top - max(row)) for i, r in enumerate(row)]
        top -= 2 * max(row)
    return centres, corner


def _fill(canvas: Canvas, trees: dict[str, str], lam: int, centre: complex, radius: float) -> None:
    """Write λ into a cycle, under a grid of its plane trees in their colours."""
    canvas.disc(centre, 0.7 * radius, "white", "none", zorder=2, alpha=0.7)
    columns = ceil(sqrt(len(trees)))
    rows, cell = ceil(len(trees) / columns), 1.05 * radius / columns
    for i, (tree, colour) in enumerate(trees.items()):
        offset = complex(i % columns - (columns - 1) / 2, (rows - 1) / 2 - i // columns) * cell
        plane_tree(canvas, tree, centre + 0.15j * radius + offset, 0.42 * cell, colour=colour)
    canvas.label(centre - 0.56j * radius, f"↻ λ = {lam}", 7 + 4 * radius, room=22 * radius)


def _name(canvas: Canvas, necklace: str, at: complex, ray: complex) -> None:
    left = ray.real < 0
    canvas.label(
        at + 0.1 * ray,
        necklace,
        8,
        room=10,
        family="monospace",
        ha="right" if left else "left",
        rotation=degrees(cmath.phase(-ray if left else ray)),
        rotation_mode="anchor",
        bbox={"fc": "white", "ec": "none", "pad": 0.5},
    )


def _other_edges(
    canvas: Canvas, n: int, taken: list[tuple[str, str, float]], place: dict[str, complex]
) -> None:
    """The edges of N_n but those ``taken``, which come with the heights of their arcs."""
    graph, lines = reference.necklace_graph(n), []
    graph.remove_edges_from((tail, head) for tail, head, _ in taken)
    for tail, head, height in taken:
        if graph.has_edge(tail, head):
            graph.remove_edge(tail, head)
            lines.append(bow(place[tail], place[head], height + 0.13))
    for one, other in dict.fromkeys(graph.edges()):
        heights = [0.07, -0.07] if graph.number_of_edges(one, other) == 2 else [0.0]
        lines += [bow(place[one], place[other], height) for height in heights]
    canvas.lines(lines, 0.5, colors=GREY, zorder=1)
