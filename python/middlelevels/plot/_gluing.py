"""The picture of one gluing: two trees, and their cycles before and after."""

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from .. import Cycle, reference
from ..reference import Pair, PeriodicPath, necklace
from ..reference.pairs import _pair
from ._canvas import YELLOW, Canvas, size
from ._colours import tree_colours
from ._necklaces import GLUED_KEY, bow, draw_step, steps, tree_of
from ._words import rooted_tree

_PANEL = 4.1
# Each name stands on a side of its necklace that the edges leave free.
_NAMES = {
    "x⁰": -0.15 - 0.2j,
    **dict.fromkeys(["x¹", "x²", "x³", "x⁴"], -0.2j),
    **dict.fromkeys(["x⁵", "x⁶"], 0.12 - 0.2j),
    "y⁰": -0.1 + 0.22j,
    "y¹": 0.12 + 0.22j,
}


def gluing(pair: tuple[str, str] | int | Cycle, ax: Axes | None = None) -> Axes:
    """The trees x and y of a gluing pair, and their cycles before and after. For n = 4..8.

    An n or a Cycle stands for the last of `spanning_pairs`.
    """
    if not isinstance(pair, tuple | list | str):
        pair = reference.spanning_pairs(size(pair, "gluing", 4, 8))[-1]
    pair = _pair(pair)
    n = size(len(pair.x) // 2, "gluing", 4, 8)
    x_path, y_path = (reference.periodic_path("0" + word) for word in pair)
    colours = tree_colours(n)
    is_loop = tree_of(x_path.start) == tree_of(y_path.start)
    before = [x_path] if is_loop else [x_path, y_path]
    place = _round(x_path, np.linspace(-1.5, 1.5, 7))
    if len(before) == 2:
        lower_row = _round(y_path, np.array([-0.6, 0.6]))
        place |= {node: -z - 0.25 - 0.9j for node, z in lower_row.items()}
    after = [path for path in reference.glue(n, [pair]) if necklace(path.start) in place]
    named = [*x_path.vertices[:7], *y_path.vertices[:2]]

    bottom = min(z.imag for z in place.values()) - 0.5
    key = "the leaf that moves is black, and the 6-cycle yellow\n" + GLUED_KEY
    canvas = Canvas(ax, complex(-_PANEL, bottom - 0.3), _PANEL + 3.4j, f"Gluing, n = {n}", key)
    _trees(canvas, pair, colours)
    six = reference.six_cycle(pair)
    for middle, when, paths in (-_PANEL / 2, "before", before), (_PANEL / 2, "after", after):
        at = {node: z + middle for node, z in place.items()}
        outline = [_line(at, *edge) for edge in zip(six, six[1:] + six[:1], strict=True)]
        canvas.lines(outline, 7, colors=YELLOW, capstyle="round", zorder=1)
        for tail, head in (step for path in paths for step in steps(path)):
            draw_step(canvas, tail, head, _line(at, tail, head), min(0.05, 0.3 / n), colours)
        for vertex, (name, offset) in zip(named, _NAMES.items(), strict=True):
            canvas.label(at[necklace(vertex)] + offset, name, 10, room=22)
        lams = " and ".join(str(path.lam) for path in paths)
        canvas.label(complex(middle, bottom), f"{when}: λ = {lams} (mod {2 * n + 1})", 11, room=20)
    return canvas.ax


def _round(path: PeriodicPath, row: NDArray[np.float64]) -> dict[str, complex]:
    """The path's first necklaces at ``row``, and the rest evenly on an ellipse back over it."""
    begin = -np.arccos(row[-1] / 1.6)
    angles = np.linspace(begin, np.pi - begin, 200)
    curve = 1.6 * np.cos(angles) + 0.75j * (np.sin(angles) - np.sin(begin))
    length = np.r_[0, np.cumsum(abs(np.diff(curve)))]
    rest = np.interp(np.linspace(0, length[-1], len(path) - len(row) + 2)[1:-1], length, curve)
    return dict(zip(map(necklace, path.vertices), map(complex, [*row, *rest]), strict=True))


def _line(at: dict[str, complex], tail: str, head: str) -> list[complex]:
    """An edge, which bends upwards if it is a chord of one cycle."""
    one, other = at[necklace(tail)], at[necklace(head)]
    of_f = reference.f(tail) == head or reference.f(head) == tail
    chord = not of_f and tree_of(tail) == tree_of(head)
    return bow(one, other, 0.16 * (other - one).real * chord)


def _trees(canvas: Canvas, pair: Pair, colours: dict[str, str]) -> None:
    """x and y as rooted trees, and the vertices of their 6-cycle."""
    n = len(pair.x) // 2
    depth = max(np.cumsum([1 if bit == "0" else -1 for bit in pair.x]))
    cell = complex(min(0.35, 1.8 / pair.y.count("01")), min(0.45, 1.35 / depth))
    for letter, word, middle in zip("xy", pair, (-2.9, -0.1), strict=True):
        rooted_tree(canvas, word, middle + 2.85j, cell, colours[tree_of("0" + word)], n)
        canvas.label(
            middle + 3.15j, f"{letter} = {word}", 10, room=300 / (2 * n + 4), family="monospace"
        )
    canvas.label(-1.5 + 2.4j, "pull →\n← push", 10, room=18)
    six = zip(("x⁰", "y¹", "y⁰", "x⁵", "x⁶", "x¹"), reference.six_cycle(pair), strict=True)
    table = "\n".join(f"{name} = {vertex}" for name, vertex in six)
    canvas.label(2.6 + 3.25j, "the 6-cycle\n" + table, 10, room=15, va="top", family="monospace")
