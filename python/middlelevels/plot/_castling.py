"""The picture of the tree of germs with their necks."""

from matplotlib.axes import Axes

from .. import Cycle, reference
from ._canvas import BLUE, GREY, VERMILION, Canvas, size

_LETTER, _ROW = 0.08, 0.46


def castling(n: int | Cycle, ax: Axes | None = None) -> Axes:
    """The tree T^n from left to right: each germ with its rank, above its neck. For n ≤ 6.

    The two parts of the parent's neck that changed places are coloured.
    """
    n = size(n, "castling", 1, 6)
    graph = reference.germ_tree(n)
    width = max(2 * n + 1, n + 4) * _LETTER
    column = width + 0.3
    # In the order L a first child comes right after its parent, and shares its row.
    place, row = {}, 0
    for germ in graph:
        place[germ] = complex(sum(germ) * column, -row * _ROW)
        row += graph.out_degree(germ) == 0
    low = complex(-0.2, -(row - 1) * _ROW - 0.35)
    high = complex(max(z.real for z in place.values()) + width + 0.2, 0.25)
    key = "rank: germ, above its neck W Y X Z; Y is blue and bold, X red; the parent's is W X Y Z"
    canvas = Canvas(ax, low, high, f"Castling, n = {n}", key)
    for germ, node in graph.nodes(data=True):
        at, neck = place[germ], node["neck"]
        name = "".join(map(str, germ)) or "∅"
        canvas.text(at + 0.08j, f"{node['rank']}: {name}", 9, ha="left")
        y_part = x_part = range(0)
        for parent in graph.predecessors(germ):
            i = len(germ) - max(k for k, entry in enumerate(germ) if entry)
            cut = neck.index(graph.nodes[parent]["neck"][i], i)
            y_part, x_part = range(i, cut), range(cut, len(neck) - i)
            fork = place[parent] + width + 0.12
            line = (fork - 0.08, fork, complex(fork.real, at.imag), at - 0.05)
            canvas.lines([line], 1, colors=GREY)
        for k, entry in enumerate(neck):
            style = {"color": BLUE, "weight": "bold"} if k in y_part else {}
            style |= {"color": VERMILION} if k in x_part else {}
            canvas.text(
                at + (k + 0.5) * _LETTER - 0.08j, str(entry), 9, family="monospace", **style
            )
    return canvas.ax
