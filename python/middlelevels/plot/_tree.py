"""The pictures of a spanning tree of plane trees, and of the subtrees that its rules name."""

from collections import defaultdict

from matplotlib.axes import Axes

from .. import Cycle, reference
from ..reference.spanning import TreeRule
from ._canvas import GREY, INK, Canvas, inches, size
from ._colours import tree_colours
from ._words import plane_tree, rooted_tree

_RADIUS = 0.45
# The room for one plane tree, if the levels run down or across.
_DOWN, _ACROSS = 1.2 + 1.7j, 1.3 + 1.35j
_DASHES = {"pull": "solid", "push": "dashed"}


def tree(n: int | Cycle, ax: Axes | None = None, *, rule: TreeRule = "nesting-free") -> Axes:
    """The spanning tree T_n in levels by potential, each node as its plane tree. For n = 4..8.

    Each plane tree marks the leaf that it moves, with the rule that chose it above and its word
    below. The levels run downwards, or to the right where that fits the Axes better.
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
    widest = max(map(len, levels))
    across = False
    if ax is not None:
        page, count = inches(ax), len(levels)
        down = min(page.real / widest / _DOWN.real, page.imag / count / _DOWN.imag)
        across = min(page.real / count / _ACROSS.real, page.imag / widest / _ACROSS.imag) > down
    deeper, beside = (
        (_ACROSS.real, -1j * _ACROSS.imag) if across else (-1j * _DOWN.imag, _DOWN.real)
    )
    place = {
        word: depth * deeper + (i - (len(level) - 1) / 2) * beside
        for depth, level in enumerate(levels)
        for i, word in enumerate(level)
    }
    half, last = widest / 2 * beside, (len(levels) - 1) * deeper
    if across:
        low, high, margin = half - 0.7 - 0.45j, last - half + 0.7 + 0.2j, half - 0.2j
    else:
        low, high, margin = last - half - 1.2 - 0.8j, half + 0.3 + 0.55j, -half - 0.55
    key = "pull solid, push dashed; moving leaf black; root orange, other centroid white"
    canvas = Canvas(ax, low, high, f"The {rule} tree, n = {n}", key)
    for depth, level in enumerate(levels):
        phi = graph.nodes[level[0]]["potential"]
        canvas.label(margin + depth * deeper, f"φ={phi}", 10, room=30 if across else 26)
    colours = tree_colours(n)
    for word, centre in place.items():
        canvas.disc(centre, _RADIUS, "white", GREY, zorder=2)
        leaf = reference.chosen_leaf(word, rule)
        plane_tree(canvas, word, centre, 0.78 * _RADIUS, colours[word], leaf)
        foot = centre - (_RADIUS + 0.03) * 1j
        foot -= 1j * canvas.label(foot, word, 8, room=min(13, 68 / n), va="top", family="monospace")
        for child, arc in children[word]:
            top, room = place[child] + _RADIUS * 1j, 25 if rule == "simple" else 30
            top += 1j * canvas.label(top, arc["rule"], 9, room, va="bottom")
            line = (centre + _RADIUS, place[child] - _RADIUS) if across else (foot, top)
            canvas.lines([line], 1.2, colors=INK, linestyles=_DASHES[arc["move"]])
    return canvas.ax


def subtrees(ax: Axes | None = None) -> Axes:
    """The subtrees q0 to q9, with the leaf that moves where a rule of step T3 names it."""
    key = "the root is hollow; a black leaf is moved by the rule for that subtree"
    canvas = Canvas(ax, -0.7 - 3.25j, 5.9 + 0.5j, "The subtrees q0 to q9", key)
    for j, word in enumerate(reference.Q):
        root = complex(j % 5 * 1.3, j // 5 * -1.9)
        # Among enough single edges it hangs from the centroid, and is the subtree of step T2.
        host = reference.plane_tree(word + "01" * 6)
        choice, leaf = reference.choose_pair(host), reference.chosen_leaf(host)
        if choice and leaf and choice.rule.startswith("q"):
            leaf -= host.index(word) // 2
            canvas.label(root - 1.1j, choice.move, 9, room=18)
        else:
            leaf = None
        rooted_tree(canvas, word, root, 0.3 + 0.28j, GREY, leaf)
        canvas.label(root + 0.38j, f"q{j}", 11, room=18)
        canvas.label(root + 0.17j, word, 9, room=14, family="monospace")
    return canvas.ax
