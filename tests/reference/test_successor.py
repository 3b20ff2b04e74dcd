import hashlib
import json
from itertools import accumulate, islice
from math import comb, gcd
from pathlib import Path

import pytest

from middlelevels import reference as ref


def vectors(name):
    lines = (Path(__file__).parents[1] / "vectors" / f"{name}.jsonl").read_text().splitlines()
    return [json.loads(line) for line in lines]


def label(row):
    return f"n{row['n']}-s{row['shift']}"


def block(n, shift):
    return list(islice(ref.flips(n, shift), 2 * comb(2 * n, n) // (n + 1)))


@pytest.mark.parametrize("row", vectors("blocks"), ids=label)
def test_blocks_match_the_vectors(row):
    assert block(row["n"], row["shift"]) == list(map(int, row["flips"].split()))


@pytest.mark.parametrize("row", [row for row in vectors("digests") if row["n"] <= 9], ids=label)
def test_digests_match_the_vectors(row):
    assert hashlib.sha256(bytes(block(row["n"], row["shift"]))).hexdigest() == row["sha256"]


@pytest.mark.parametrize("row", vectors("windows"), ids=label)
def test_windows_match_the_vectors(row):
    expected = list(map(int, row["flips"].split()))
    walk = ref.flips(row["n"], row["shift"], row["start"])
    assert list(islice(walk, len(expected))) == expected


def test_n4_gives_the_figure_in_muetzes_survey():
    digits = "".join(map(str, islice(ref.flips(4, start="1111100000"), 28)))
    assert digits == "6294864851832579573214684621"


@pytest.mark.parametrize("n", range(1, 6))
def test_theorem_every_coprime_shift_has_a_hamilton_cycle_of_shifted_blocks(n):
    m = 2 * n + 1
    for shift in (s for s in range(1, m) if gcd(s, m) == 1):
        flips = list(ref.flips(n, shift))
        masks = list(accumulate(flips, lambda mask, p: mask ^ 1 << m - p, initial=2**n - 1))
        assert masks.pop() == masks[0]
        assert sorted(masks) == [v for v in range(2**m) if v.bit_count() in (n, n + 1)]
        size = len(flips) // m
        assert flips[size:] == [(p + shift - 1) % m + 1 for p in flips[:-size]]


def test_a_shift_counts_modulo_m():
    assert list(ref.flips(3, -1)) == list(ref.flips(3, 6))
