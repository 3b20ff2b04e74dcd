"""The two pictures of a whole listing: the wheel and the blocks."""

import cmath
from numbers import Number
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import PatchCollection
from matplotlib.colors import to_rgba
from matplotlib.patches import Wedge
from numpy.typing import NDArray

from .. import Cycle, reference
from ..validation import read_listing
from ._canvas import GREY, INK, Canvas, size

MAX_N = 6
_PANEL = 66


def _read(
    listing: Any, n: int | None, start: Any, picture: str
) -> tuple[NDArray[np.uint8], int, int | None]:
    """The whole cycle as rows of bits, its n and its shift."""
    if n is not None:
        size(n, picture, 1, MAX_N)
    if isinstance(listing, Cycle):
        size(listing, picture, 1, MAX_N)
    elif isinstance(listing, reference.PeriodicPath):
        size(listing.n, picture, 1, MAX_N)
    elif hasattr(listing, "current"):
        size(len(listing.current) // 2 - 1, picture, 1, MAX_N)
    elif isinstance(listing, Number):
        listing = Cycle(size(listing, picture, 1, MAX_N))
    report, rows = read_listing(listing, n=n, start=start)
    if rows is None:
        raise ValueError(f"the listing is not a valid cycle: {report.fault}")
    return rows, size(report.n, picture, 1, MAX_N), report.shift


def _title(n: int, shift: int | None) -> str:
    return f"n = {n}, " + ("no shift symmetry" if shift is None else f"shift {shift}")


def _colours(m: int) -> NDArray[np.float64]:
    """m colours that also differ in lightness."""
    return np.asarray(colormaps["viridis"](np.linspace(0.05, 0.95, m)))


def wheel(listing: Any, ax: Axes | None = None, *, n: int | None = None, start: Any = None) -> Axes:
    """The combinations clockwise round a circle, with a ring for each element. For n ≤ 6.

    ``listing`` is a Cycle, an n, or any valid listing that `validate` takes, with its ``n`` and
    ``start``. Colours move with the shift, so each colour draws one pattern in every block.
    """
    rows, n, shift = _read(listing, n, start, "wheel")
    m, steps = 2 * n + 1, len(rows)
    outer = 2.4 if n <= 4 else n - 1.5
    inner = 0.36 * outer
    ring = (outer - inner) / (m + 1)
    # A slit at the top holds the numbers of the elements.
    slit = np.degrees(0.17 / inner)
    angle = np.linspace(90 - slit / 2, -270 + slit / 2, steps + 1)
    corner = (outer + 0.4) * (1 + 1j)
    key = "each element has a ring, filled where the combination holds it"
    if shift is not None:
        key += "\neach sector is a block, and each colour is one pattern,"
        key += f"\nwhich moves {shift} ring{'s' * (shift > 1)} outwards from one block to the next"
    canvas = Canvas(ax, -corner, corner, _title(n, shift), key)

    colours, cells = _colours(m), []
    block_size = steps // m
    for block, element in np.ndindex(m, m + 1):
        first = block * block_size
        colour = colours[(element - 1 - block * (shift or 0)) % m] if element else GREY
        held = np.r_[0, rows[first : first + block_size, element], 0]
        runs = np.flatnonzero(np.diff(held)).reshape(-1, 2)
        # A pale band for the whole block, and on it the runs that hold the element.
        for begin, end, alpha in [(0, block_size, 0.13), *((a, b, 1.0) for a, b in runs)]:
            span = float(angle[first + end]), float(angle[first + begin])
            wedge = Wedge((0, 0), inner + (element + 1) * ring, *span, width=0.9 * ring)
            cells.append((wedge, to_rgba(colour, alpha)))
    wedges, faces = zip(*cells, strict=True)
    canvas.ax.add_collection(PatchCollection(wedges, facecolors=faces, linewidths=0))
    for element in range(m + 1):
        at = (inner + (element + 0.5) * ring) * 1j
        canvas.label(at, str(element), min(9, 48 * ring), room=min(14, 70 * ring))
    canvas.label(0j, f"{steps}\ncombinations", 10, room=17)

    if shift is not None:
        rays = [cmath.rect(1, turn) for turn in np.radians(angle[::block_size])]
        canvas.lines(
            [((inner - 0.06) * ray, (outer + 0.25) * ray) for ray in rays], 0.8, colors=INK
        )
        for block in range(m):
            middle = np.radians(angle[block * block_size + block_size // 2])
            canvas.label(cmath.rect(outer + 0.2, middle), str(block), 10, room=24)
    return canvas.ax


def blocks(
    listing: Any, ax: Axes | None = None, *, n: int | None = None, start: Any = None
) -> Axes:
    """The flip sequence, one block a row. For n ≤ 6; ``listing`` is as for `wheel`."""
    rows, n, shift = _read(listing, n, start, "blocks")
    m = 2 * n + 1
    changed = rows[:, 1:] != np.roll(rows, -1, axis=0)[:, 1:]
    flips = changed.argmax(axis=1).reshape(m, -1) + 1
    # Long blocks go on in further panels, so that every cell has room for its number.
    panels = np.array_split(flips, -(-flips.shape[1] // _PANEL), axis=1)
    cell = min(0.3, 14 / panels[0].shape[1])
    pitch = (m + 1) * cell
    key = "a row for each block" + ("" if shift is None else f": the row above plus {shift}")
    key += f"; the rows go on through {len(panels)} panels" * (len(panels) > 1)
    low = complex(-1.1, -len(panels) * pitch - cell - 0.15)
    high = complex(max(panels[0].shape[1], m) * cell + 0.3, 0.05)
    canvas = Canvas(ax, low, high, _title(n, shift), key)
    colours = _colours(m)

    def table(values: NDArray[np.intp], top: float, names: list[str]) -> None:
        xs, ys = cell * np.arange(values.shape[1] + 1), top - cell * np.arange(len(values) + 1)
        canvas.ax.pcolormesh(xs, ys, colours[values - 1])
        for (i, j), value in np.ndenumerate(values):
            at = complex((j + 0.5) * cell, top - (i + 0.5) * cell)
            ink = "white" if colours[value - 1, 1] < 0.55 else "black"
            room = cell * (68 if m < 10 else 50)
            canvas.label(at, str(value), min(9, 40 * cell), room=room, color=ink)
        for i, name in enumerate(names):
            at = complex(-0.08, top - (i + 0.5) * cell)
            canvas.label(at, name, 9, room=min(18, 68 * cell), ha="right")

    for k, panel in enumerate(panels):
        table(panel, -k * pitch, [f"block {i}" for i in range(m)])
    table(np.arange(1, m + 1)[np.newaxis], -len(panels) * pitch, ["colours"])
    return canvas.ax
