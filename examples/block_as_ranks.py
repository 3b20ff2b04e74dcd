"""Dejter's first question: write a block in terms of the order L, and read it back.

Each necklace is named by a germ: a lower vertex by that of its Dyck word, an upper one by that of
its mirror image (read from right to left, and complemented). Levels alternate, so a block becomes
a list of ranks in which each of 0..C_n-1 stands twice. The start and one bit for each double edge
give the flips back. That is only a relabelling: it works for any walk in N_n.

    python examples/block_as_ranks.py 4 --shift 2
"""

import argparse
from collections.abc import Sequence
from itertools import islice

from middlelevels import reference as ref

MAX_N = 9


def rank_of(vertex: str) -> int:
    """The rank in L of the germ that names the vertex's necklace."""
    return ref.rank(ref.uncastle(ref.neck(ref.fold(vertex))))


def flips_to(vertex: str, rank: int) -> list[int]:
    """The flips that lead to the necklace of this rank in the other level: none, one or two."""
    word = ref.neck_word(ref.castle(ref.unrank(rank, len(vertex) // 2)))
    return [p for p, neighbour in ref.neighbours(vertex).items() if ref.fold(neighbour) == word]


def to_ranks(block: ref.PeriodicPath) -> tuple[list[int], list[int]]:
    """The block's ranks, and for each double edge on it 0 for the lesser flip or 1."""
    ranks = [rank_of(vertex) for vertex in block.vertices]
    choices = []
    for vertex, flip, rank in zip(block.vertices, block.flips, ranks[1:] + ranks[:1], strict=True):
        options = flips_to(vertex, rank)
        if len(options) > 1:
            choices.append(options.index(flip))
    return ranks, choices


def from_ranks(start: str, ranks: Sequence[int], choices: Sequence[int]) -> ref.PeriodicPath:
    """The inverse of `to_ranks`."""
    if not ranks or ranks[0] != rank_of(start):
        raise ValueError(f"the ranks must begin with that of the start, {rank_of(start)}")
    vertex, flips, remaining = start, [], iter(choices)
    for step, rank in enumerate([*ranks[1:], ranks[0]]):
        options = flips_to(vertex, rank)
        if not options:
            raise ValueError(f"step {step}: no edge leads from rank {ranks[step]} to rank {rank}")
        choice = next(remaining, None) if len(options) > 1 else 0
        if choice not in (0, 1):
            raise ValueError(f"step {step} takes a double edge and needs a choice, 0 or 1")
        flips.append(options[choice])
        vertex = ref.flip(vertex, flips[-1])
    if next(remaining, None) is not None:
        raise ValueError("there are more choices than double edges")
    return ref.PeriodicPath(start, flips)


def main() -> None:
    parser = argparse.ArgumentParser(description="Write block 0 as ranks in the order L.")
    parser.add_argument("n", type=int, nargs="?", default=4, choices=range(1, MAX_N + 1))
    parser.add_argument("--shift", type=int, default=1)
    arguments = parser.parse_args()
    n = arguments.n
    try:
        flips = list(islice(ref.flips(n, arguments.shift), 2 * ref.catalan(n)))
    except ValueError as error:
        parser.error(str(error))
    block = ref.PeriodicPath("0" * (n + 1) + "1" * n, flips)
    ranks, choices = to_ranks(block)
    print("start:     ", block.start)
    print("flips:     ", *block.flips)
    print("ranks:     ", *ranks)
    print("tight RGSs:", *("".join(map(str, ref.unrank(rank))) or "-" for rank in ranks))
    print("choices:   ", *choices)
    if from_ranks(block.start, ranks, choices) != block:
        raise SystemExit("the ranks do not give the block back")
    print("The start, the ranks and the choices give the block back.")


if __name__ == "__main__":
    main()
