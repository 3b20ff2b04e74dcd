"""The figures of docs/definition.md are those of the cycle."""

import hashlib
import re
from itertools import accumulate
from math import gcd

import pytest
from support import ROOT

import middlelevels as ml
from middlelevels import reference as ref
from middlelevels.reference.switching import _primes

PAGE = (ROOT / "docs" / "definition.md").read_text("utf-8")


def section(heading):
    return PAGE.split(f"\n## {heading}\n")[1].split("\n## ")[0]


def tables(heading):
    """Each as rows of cells, without the line below its header."""
    found = re.findall(r"(?:^\|.*\n)+", section(heading), re.M)
    lines = [[line for line in table.splitlines() if "---" not in line] for table in found]
    return [[line[2:-2].replace("`", "").split(" | ") for line in table] for table in lines]


(_, *CHECKSUMS), (_, *STEPS) = tables("Checking your program")


@pytest.mark.parametrize("row", CHECKSUMS, ids=lambda row: f"{row[0]}-{row[1]}")
def test_checksums(row):
    n, shift, count, first, checksum, _ = row
    block = ml.Cycle(int(n), int(shift)).block()
    assert (count, first) == (f"{len(block):,}", " ".join(map(str, block[:5])))
    assert checksum == hashlib.sha256(block).hexdigest()[:16]


def test_the_checksums_reach_every_rule_where_the_page_says():
    def rules(n):
        return {choice.rule for choice in map(ref.choose_pair, ref.plane_trees(n)) if choice}

    assert {4, 7, 10, 11, 16} <= {int(row[0]) for row in CHECKSUMS}
    assert rules(4) == {"q137"} and rules(7) == {"q137", "q24", "D"}
    assert rules(10) == {"q137", "q24", "q5", "q8", "e", "o1", "o2"}
    assert not {"q5", "q8", "o2"} & set().union(*map(rules, range(4, 10)))


def test_the_table_of_switches():
    rows = [row[1:] for row in tables("Switches")[1]]
    needing = [n for n in range(4, 23) if gcd(ref.catalan(n), 2 * n + 1) > 1]
    assert list(map(int, rows[0])) == needing
    for n, before, names, after in zip(needing, *rows[1:], strict=True):
        switches = ml.Cycle(n).switches
        assert int(before) == ref.catalan(n) % (2 * n + 1)
        assert names == ", ".join(f"τ{d}" for d in switches)
        assert int(after) == int(before) + sum(2 if d == 2 else -d for d in switches)


def test_the_first_n_with_two_switches_and_three_primes():
    two = (n for n in range(4, 100) if len(ml.Cycle(n).switches) == 2)
    n = next(n for n in two if len(_primes(2 * n + 1)) > 2)
    assert f"at n = {n}," in PAGE and "are τ{} and τ{}.".format(*ml.Cycle(n).switches) in PAGE


@pytest.mark.parametrize("row", STEPS, ids=lambda row: row[1])
def test_single_steps_at_switches(row):
    n, _, vertex, flip = row
    assert int(flip) == ref.next_flip(vertex) == next(ml.Cycle(int(n), 1, vertex).flips())


def test_the_examples_of_the_maps():
    maps = {"ρ": ref.rotate, "ρ⁻¹": lambda t: ref.rotate(t, -1), "pull": ref.pull, "push": ref.push}
    [(_, *rows)] = tables("Working with words")
    assert [row[0] for row in rows] == list(maps)
    for name, *_, example in rows:
        before, after = example.split(" → ")
        assert maps[name](before) == after


@pytest.mark.parametrize("n", [5, 6, 7])
def test_centroids_can_be_read_from_the_lengths_of_brackets(n):
    for word in ref.dyck_words(n):
        centroids = ref.centroids(word)
        assert (0 in centroids) == (max(map(len, ref.subtrees(word))) <= n + 1)
        windows = (word[k : k + n + 1] for k in range(n))
        has_half = any(ref.is_dyck(part) and len(ref.subtrees(part)) == 1 for part in windows)
        assert (len(centroids) == 2) == has_half


def test_the_worked_step():
    text = " ".join(section("One step, worked through").split())
    said = dict(re.findall(r"([\w−+]+) = `?(\d+)", text))
    n, v = int(said["n"]), said["V"]
    m = 2 * n + 1
    lam = ref.catalan(n) % m
    a = pow(-lam, -1, m)
    w = "".join(v[(a * p - 1) % m] for p in range(1, m + 1))
    t, ell = ref.frame(w)
    r, choice = ref.plane_tree(t), ref.choose_pair(t)
    leaf = [k for k, bit in enumerate(r) if bit == "0"][ref.chosen_leaf(t) - 1]
    subtrees = {f"t_{i}": subtree for i, subtree in enumerate(ref.subtrees(r), 1)}
    ends = accumulate(map(len, subtrees.values()))
    i = next(i for i, end in enumerate(ends, 1) if end >= len(r) - leaf)
    flip = next(ml.Cycle(n, 1, v).flips())
    expected = {"n": n, "V": v, "λ": lam, "a": a, "W": w, "ℓ": ell, "t": t, "n+1": n + 1, "r": r}
    expected |= subtrees | {"i": i, "b": len(r) - leaf - 2, "x": choice.pair.x, "m−2": m - 2}
    expected |= {"p": flip * pow(a, -1, m) % m}
    assert said == {name: str(value) for name, value in expected.items()}
    assert set(re.findall(r"`([01]{12})`", text)) == set(ref.rootings(r, 0))
    assert f"the rule `{choice.rule}` {choice.move}s" in text
    assert f"which is {flip}. The next vertex is `{ref.flip(v, flip)}`" in text
