"""What the pictures share: colours, limits, and a surface measured in inches."""

import operator
import textwrap
from collections.abc import Iterable, Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.patches import Circle

from .. import Cycle

# From the palette of Okabe and Ito, which colour-blind readers can tell apart.
BLUE, VERMILION, GREEN, ORANGE = "#0072B2", "#D55E00", "#009E73", "#E69F00"
PURPLE, SKY, YELLOW = "#CC79A7", "#56B4E9", "#F0E442"
INK, GREY = "#222222", "#999999"

#: In points on the page. No label is set smaller.
LEGIBLE = 6
_TITLE, _KEY = 13, 8.5
# In inches: the title with one line of the key, and each further line.
_HEADER, _KEY_LINE = 0.7, 0.15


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


def inches(ax: Axes) -> complex:
    """The width and height that an Axes may fill."""
    if not isinstance(ax, Axes):
        raise TypeError(f"ax must be a Matplotlib Axes, not {type(ax).__name__}")
    box = ax.get_position(original=True).transformed(ax.figure.transSubfigure)
    return complex(box.width, box.height) / ax.figure.dpi


class Canvas:
    """An Axes laid out in inches, under a title and a key. Points are complex numbers.

    On a given Axes of another size the drawing shrinks or grows, but the header stays legible.
    """

    def __init__(self, ax: Axes | None, low: complex, high: complex, title: str, key: str) -> None:
        extent = high - low
        parts = key.split("\n")
        width = max(extent.real, 0.105 * len(title), 0.068 * max(map(len, parts)))
        height = extent.imag + _HEADER + _KEY_LINE * (len(parts) - 1)
        if ax is None:
            from matplotlib import pyplot

            ax = pyplot.figure(figsize=(width, height)).add_axes((0, 0, 1, 1))
        page = inches(ax)
        scale = min(page.real / width, page.imag / height)
        title_points, key_points = max(_TITLE * scale, LEGIBLE + 1), max(_KEY * scale, LEGIBLE)
        letters = max(1, int(page.real * 130 / key_points))
        lines = [line for part in parts for line in textwrap.wrap(part, letters)]
        header = (1.9 * title_points + (1.2 * len(lines) + 0.6) * key_points) / 72
        if header > page.imag / 2:
            lines, header = [], min(1.9 * title_points / 72, page.imag / 2)
        self.ax = ax
        self.zoom = min(page.real / extent.real, (page.imag - header) / extent.imag)
        top = complex((low + high).real / 2, high.imag + header / self.zoom)
        spare = page.imag / self.zoom - (top - low).imag
        ax.set_xlim(top.real - page.real / self.zoom / 2, top.real + page.real / self.zoom / 2)
        ax.set_ylim(low.imag - spare / 2, top.imag + spare / 2)
        ax.set_aspect("equal")
        ax.set_axis_off()
        line = 1j * title_points / 72 / self.zoom
        self.text(top - line, title, title_points / self.zoom)
        self.text(top - 1.9 * line, "\n".join(lines), key_points / self.zoom, va="top")

    def text(self, at: complex, words: str, points: float, **style: Any) -> None:
        """Text that shrinks with the drawing."""
        style = {"ha": "center", "va": "center", "color": INK, "zorder": 5, **style}
        self.ax.text(at.real, at.imag, words, fontsize=points * self.zoom, **style)

    def label(self, at: complex, words: str, points: float, room: float, **style: Any) -> float:
        """Text that stays legible, or is left out if that takes more than ``room`` points.

        Returns its height in the drawing.
        """
        points = max(points, LEGIBLE / self.zoom)
        if points > room:
            return 0
        self.text(at, words, points, **style)
        return points / 72

    def lines(self, paths: Iterable[Sequence[complex]], width: float, **style: Any) -> None:
        self.ax.add_collection(LineCollection(_xy(paths), linewidths=self._pen(width), **style))

    def shapes(self, outlines: Iterable[Sequence[complex]], **style: Any) -> None:
        self.ax.add_collection(PolyCollection(_xy(outlines), linewidths=0, **style))

    def disc(self, at: complex, radius: float, face: str, edge: str, **style: Any) -> None:
        style = {"fc": face, "ec": edge, "lw": 0.8 * self.zoom, "zorder": 4, **style}
        self.ax.add_patch(Circle((at.real, at.imag), radius, **style))

    def _pen(self, width: float) -> float:
        # Lines that thinned in proportion would vanish from a small Axes.
        return float(width * self.zoom**0.5)


def _xy(paths: Iterable[Sequence[complex]]) -> list[list[tuple[float, float]]]:
    return [[(z.real, z.imag) for z in path] for path in paths]
