"""The picture of a spanning tree of plane trees."""

from collections import defaultdict

from matplotlib.axes import Axes

from .. import Cycle, reference
from ..reference.spanning import TreeRule
from ._canvas import BLUE, GREY, VERMILION, Canvas, size

_RADIUS, _COLUMN, _ROW = 0.45, 1.0, 1.55


def tree(n: int | Cycle, ax: Axes | None = None, *, rule: TreeRule = "nesting-free") -> Axes:
    """The spanning tree T_n in levels by potential, each node as its plane tree. For n = 4..8.

    Above each plane tree stands the rule by which it chose its parent.
    """
    n = size(n, "tree", 4, 8)
    graph = reference.spanning_tree(n, rule)
    children = defaultdict(list)
    for tail, head, arc in graph.edges(data=True):
        child, parent = (tail, head) if arc["move"] == "pull" else (head, tail)
        children[parent].append((child, arc))
    # Listing each level in the order of the parents keeps the lines from crossing.
    levels = [[reference.plane_tree(reference.star(n))]]
    while below := [child for parent in levels[-1] for child, _ in children[parent]]:
        levels.append(below)
    place = {
        word: complex((i - (len(level) - 1) / 2) * _COLUMN, -depth * _ROW)
        for depth, level in enumerate(levels)
        for i, word in enumerate(level)
    }
    half = max(map(len, levels)) * _COLUMN / 2
    low = complex(-half - 0.9, -(len(levels) - 1) * _ROW - 0.6)
    key = "pull solid, push dashed; chosen centroid orange, second white"
    canvas = Canvas(ax, low, complex(half + 0.9, 0.55), f"The {rule} tree, n = {n}", key)
    for depth, level in enumerate(levels):
        phi = graph.nodes[level[0]]["potential"]
        canvas.text(complex(-half - 0.45, -depth * _ROW), f"φ = {phi}", 10)
    for word, centre in place.items():
        canvas.disc(centre, _RADIUS, "white", GREY, zorder=2)
        canvas.plane_tree(word, centre, 0.78 * _RADIUS)
        for child, arc in children[word]:
            colour, dashes = (BLUE, "solid") if arc["move"] == "pull" else (VERMILION, "dashed")
            label = place[child] + (_RADIUS + 0.08) * 1j
            line = (centre - _RADIUS * 1j, label + 0.1j)
            canvas.lines([line], 1.2, colors=colour, linestyles=dashes)
            canvas.text(label, arc["rule"], 9, color=colour)
    return canvas.ax
