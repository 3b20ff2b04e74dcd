"""The colour of each plane tree, which is the same in every picture."""

from collections import Counter

from .. import reference
from ._canvas import BLUE, GREEN, ORANGE, PURPLE, SKY, VERMILION

_PALETTE = BLUE, VERMILION, GREEN, PURPLE, SKY, ORANGE


def tree_colours(n: int) -> dict[str, str]:
    """From n = 6 the colours repeat, but two trees that a pair can join never share one."""
    colours: dict[str, str] = {}
    for tree in reference.plane_trees(n):
        beside, uses = set(map(colours.get, _neighbours(tree))), Counter(colours.values())
        colours[tree] = min((c for c in _PALETTE if c not in beside), key=uses.__getitem__)
    return colours


def _neighbours(tree: str) -> set[str]:
    words = reference.rootings(tree)
    pulled = map(reference.pull, filter(reference.is_pullable, words))
    pushed = map(reference.push, filter(reference.is_pushable, words))
    return set(map(reference.plane_tree, [*pulled, *pushed]))
