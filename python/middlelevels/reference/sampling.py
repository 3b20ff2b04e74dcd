"""Random spanning trees of H_n in which no two pairs interleave."""

from random import Random

from .dyck import DyckWord, dyck_words, rotate
from .pairs import Pair, gluing_pairs
from .trees import rootings

# Nothing proves that the pairs passed over are never needed, though we have met no such case.
_ATTEMPTS = 100


def random_pairs(n: int, seed: int | None) -> list[Pair]:
    """Kruskal's algorithm on the pairs in random order. Not every tree is equally likely."""
    pairs, tree_of, random = gluing_pairs(n), _plane_tree_names(n), Random(seed)
    needed = len(set(tree_of.values())) - 1
    for _ in range(_ATTEMPTS):
        # Python promises the same numbers in every version for `random`, but not for `shuffle`.
        chosen = _kruskal(sorted(pairs, key=lambda _: random.random()), tree_of)
        if len(chosen) == needed:
            return chosen
    raise RuntimeError(f"no spanning tree was found in {_ATTEMPTS} attempts; try another seed")


def _plane_tree_names(n: int) -> dict[DyckWord, DyckWord]:
    """For each word, the first word of its plane tree. That is quicker than `plane_tree`."""
    names: dict[DyckWord, DyckWord] = {}
    for word in dyck_words(n):
        if word not in names:
            names |= dict.fromkeys(rootings(word), word)
    return names


def _kruskal(pairs: list[Pair], tree_of: dict[DyckWord, DyckWord]) -> list[Pair]:
    """Take each pair that joins two components and interleaves with none taken before."""
    component = {tree: [tree] for tree in tree_of.values()}
    chosen: list[Pair] = []
    interleaving: set[DyckWord] = set()
    for pair in pairs:
        smaller, larger = sorted((component[tree_of[word]] for word in pair), key=len)
        if smaller is not larger and pair.x not in interleaving:
            chosen.append(pair)
            interleaving |= {rotate(pair.x, 2), rotate(pair.x, -2)}
            larger += smaller
            component |= dict.fromkeys(smaller, larger)
    return chosen
