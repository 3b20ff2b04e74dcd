"""What the pictures share: colours, limits, and a surface measured in inches."""

import cmath
import operator
from collections.abc import Iterable, Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patches import Circle

from .. import Cycle, reference

# From the palette of Okabe and Ito, which colour-blind readers can tell apart.
BLUE, VERMILION, GREEN, ORANGE = "#0072B2", "#D55E00", "#009E73", "#E69F00"
PURPLE, SKY = "#CC79A7", "#56B4E9"
INK, GREY = "#222222", "#999999"

_HEADER = 0.7


def size(value: Any, picture: str, least: int, most: int) -> int:
    """The n of an int or a Cycle, if the picture can show it."""
    if isinstance(value, Cycle):
        value = value.n
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise TypeError(f"n must be an integer or a Cycle, not {type(value).__name__}")
    n = operator.index(value)
    if not least <= n <= most:
        why = "too large to read" if n > most else "too small"
        raise ValueError(f"n = {n} is {why}: the {picture} picture takes n from {least} to {most}")
    return n


class Canvas:
    """An Axes laid out in inches, under a title. Points are complex numbers.

    On a given Axes of another size, text and lines shrink or grow with the drawing.
    """

    def __init__(self, ax: Axes | None, low: complex, high: complex, title: str, key: str) -> None:
        # Room for the two lines of the header.
        spare = max(0.0, max(0.105 * len(title), 0.068 * len(key)) - (high - low).real) / 2
        low, high = low - spare, high + spare + _HEADER * 1j
        width, height = (high - low).real, (high - low).imag
        if ax is None:
            from matplotlib import pyplot

            ax = pyplot.figure(figsize=(width, height)).add_axes((0, 0, 1, 1))
        elif not isinstance(ax, Axes):
            raise TypeError(f"ax must be a Matplotlib Axes, not {type(ax).__name__}")
        ax.set(xlim=(low.real, high.real), ylim=(low.imag, high.imag), aspect="equal")
        ax.set_axis_off()
        box = ax.get_window_extent()
        self.ax = ax
        self.zoom = min(box.width / width, box.height / height) / ax.figure.dpi
        top = complex((low + high).real / 2, high.imag)
        self.text(top - 0.25j, title, 13)
        self.text(top - 0.52j, key, 8.5)

    def text(self, at: complex, words: str, points: float, **style: Any) -> None:
        style = {"ha": "center", "va": "center", "color": INK, "zorder": 5, **style}
        self.ax.text(at.real, at.imag, words, fontsize=points * self.zoom, **style)

    def lines(self, paths: Iterable[Sequence[complex]], width: float, **style: Any) -> None:
        segments = [[(z.real, z.imag) for z in path] for path in paths]
        self.ax.add_collection(LineCollection(segments, linewidths=width * self.zoom, **style))

    def disc(self, at: complex, radius: float, face: str, edge: str, **style: Any) -> None:
        style = {"fc": face, "ec": edge, "lw": 0.8 * self.zoom, "zorder": 4, **style}
        self.ax.add_patch(Circle((at.real, at.imag), radius, **style))

    def plane_tree(self, word: str, centre: complex, radius: float) -> None:
        """Draw the tree of ``word`` within a circle, with its centroids marked."""
        parent = reference.parents(word)
        # Each node gets a sector in proportion to the leaves below it.
        weight = {node: int(node not in parent.values()) for node in range(len(parent) + 1)}
        for node in reversed(parent):
            weight[parent[node]] += weight[node]
        free, place = {0: 0}, {0: 0j}
        for node, above in parent.items():
            free[node] = free[above]
            free[above] += weight[node]
            angle = cmath.tau * (free[node] + weight[node] / 2) / weight[0]
            place[node] = place[above] + cmath.rect(1, angle)
        xs, ys = [z.real for z in place.values()], [z.imag for z in place.values()]
        middle = complex(min(xs) + max(xs), min(ys) + max(ys)) / 2
        unit = radius / max(1.3, *(abs(z - middle) for z in place.values()))
        at = {node: centre + (z - middle) * unit for node, z in place.items()}
        self.lines([(at[a], at[b]) for a, b in parent.items()], 1, colors=INK, zorder=3)
        centroids = reference.centroids(word)
        for node in at:
            if node in centroids:
                self.disc(at[node], 0.13 * radius, ORANGE if node == 0 else "white", INK)
            else:
                self.disc(at[node], 0.055 * radius, INK, INK)
