"""Reading a picture back from its shapes, as a reader would."""

import cmath
from collections import defaultdict, namedtuple

import numpy as np
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import to_hex

COLOURS = {
    "#0072b2": "blue",
    "#d55e00": "red",
    "#009e73": "green",
    "#e69f00": "orange",
    "#cc79a7": "purple",
    "#56b4e9": "sky",
    "#f0e442": "yellow",
    "#222222": "black",
    "#999999": "grey",
    "#ffffff": "white",
    "#000000": None,
}
Disc = namedtuple("Disc", "at radius face edge")
Line = namedtuple("Line", "points colour solid")
Text = namedtuple("Text", "at words colour")
Tree = namedtuple("Tree", "at word leaf colour")
Step = namedtuple("Step", "tail head colour solid")


def colour(value):
    return COLOURS[to_hex(value)]


def point(xy):
    return complex(round(xy[0], 6), round(xy[1], 6))


def nearest(things, at):
    return min(things, key=lambda thing: abs(thing.at - at))


def texts(ax):
    """Those below the header."""
    return [
        Text(point(t.get_position()), t.get_text(), colour(t.get_color())) for t in ax.texts[2:]
    ]


def discs(ax):
    return [
        Disc(point(p.center), p.radius, colour(p.get_facecolor()), colour(p.get_edgecolor()))
        for p in ax.patches
    ]


def strokes(ax):
    """The lines, in the groups in which they were drawn."""
    return [
        [
            Line([*map(point, line)], colour(group.get_color()[0]), not group.get_linestyle()[0][1])
            for line in group.get_segments()
        ]
        for group in ax.collections
        if isinstance(group, LineCollection)
    ]


def lines(ax):
    return [line for group in strokes(ax) for line in group]


def trees(ax, rooted=False):
    """The trees of two edges or more, each read anticlockwise from its root."""
    top = {disc.at: disc for disc in discs(ax)}
    found = []
    for group in strokes(ax):
        if len(group) > 1 and all(len(line.points) == 2 for line in group):
            around = defaultdict(list)
            for one, other in (line.points for line in group):
                around[one].append(other)
                around[other].append(one)
            marked = [at for at in around if (top[at].face, top[at].edge) == ("orange", "black")]
            [root] = [at for at in around if top[at].face == "white"] if rooted else marked
            order = []
            word = _read(around, root, root + (1j if rooted else 1), order)
            leaves = [i for i, at in enumerate(order) if top[at].face == "black"]
            leaf = leaves[0] if len(leaves) == 1 else None
            found.append(Tree(root, word, leaf, group[0].colour))
    return found


def _read(around, node, back, order):
    order.append(node)
    onward = [other for other in around[node] if other != back]
    onward.sort(key=lambda other: cmath.phase((other - node) / (back - node)) % cmath.tau)
    return "".join("0" + _read(around, other, node, order) + "1" for other in onward)


def cycles(ax):
    """The closed walks along the arrows, as lists of steps."""
    curves = [line for line in lines(ax) if len(line.points) > 2]
    curves = [line for line in curves if line.colour not in ("grey", "yellow")]
    middles = np.array([np.mean(line.points[5:7]) for line in curves])
    onward = {}
    for arrow in ax.collections:
        if isinstance(arrow, PolyCollection):
            tip, *base = map(point, arrow.get_paths()[0].vertices[:3])
            line = curves[abs(middles - (tip + np.mean(base)) / 2).argmin()]
            ends = line.points[0], line.points[-1]
            forwards = ((tip - np.mean(base)) / (ends[1] - ends[0])).real > 0
            tail, head = ends if forwards else ends[::-1]
            assert tail not in onward
            onward[tail] = Step(tail, head, line.colour, line.solid)
    assert len(onward) == len(curves)
    found = []
    while onward:
        walk = [onward.pop(next(iter(onward)))]
        while walk[-1].head != walk[0].tail:
            walk.append(onward.pop(walk[-1].head))
        found.append(walk)
    return found
