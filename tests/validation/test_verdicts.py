"""Random cycles in random forms, with one planted fault or none, get a naive checker's verdict."""

import random

import pytest

from . import forms, printers
from .forms import check
from .listings import all_combinations, cycle, flips_of, naive_fault, place, shifts, size, walk

ROUNDS = 8
COMBINATIONS = forms.OF_COMBINATIONS | forms.OF_MANY_COMBINATIONS | printers.OF_COMBINATIONS
FLIPS = forms.OF_WHOLE_FLIPS | forms.OF_FLIPS | {f"{k}*": v for k, v in printers.OF_FLIPS.items()}


def cases(form):
    """A generator of chance, n and a cycle; every other one has no symmetry."""
    for seed in range(ROUNDS):
        chance = random.Random(f"{form} {seed}")
        n = chance.choice([2, 2, 3])
        items = cycle(n, chance.choice(shifts(n)), chance.randrange(size(n)))
        if seed % 2:
            order = [0, *chance.sample(range(1, 2 * n + 2), 2 * n + 1)]
            items = ["".join(item[at] for at in order) for item in items]
        yield chance, n, items


def planted(chance, items, values, kinds=("changed", "dropped", "doubled", "swapped")):
    """The items with one fault, which is as often at either end as in the middle."""
    items = list(items)
    at = chance.choice([0, chance.randrange(len(items)), len(items) - 1])
    match chance.choice(kinds):
        case "changed":
            items[at] = chance.choice([value for value in values if value != items[at]])
        case "dropped":
            del items[at]
        case "doubled":
            items.insert(at, items[at])
        case "swapped":
            other = at - 1 if at else 1
            items[at], items[other] = items[other], items[at]
    return items


def assert_verdict(data, is_valid, n):
    report = check(data)
    assert bool(report) == is_valid and (report.n == n or not report), data
    return report


@pytest.mark.parametrize("form", COMBINATIONS)
def test_combinations(form):
    for chance, n, items in cases(form):
        assert_verdict(COMBINATIONS[form](items), True, n)
        wrong = planted(chance, items, all_combinations(n))
        # 0, 1, 2 could be an item, so it is a header only above a listing of whole length.
        if form == "pandas-subsets-no-index" and len(wrong) not in (size(n), size(n) + 1):
            continue
        report = assert_verdict(COMBINATIONS[form](wrong), False, n)
        assert place(report) == naive_fault(wrong, n), COMBINATIONS[form](wrong)


@pytest.mark.parametrize("form", FLIPS)
def test_flips(form):
    for chance, n, items in cases(form):
        start, flips = items[0], flips_of(items)
        assert_verdict(FLIPS[form](start, flips), True, n)
        # Without its first or last flip a cycle is still one, and no array has a short row.
        kinds = ["changed", "swapped"] + ["doubled"] * (form != "npy-blocks")
        wrong = planted(chance, flips, range(1, 2 * n + 2), kinds)
        starts = [start] if form.startswith(("start", "labelled")) or form == "json" else None
        faults = [naive_fault(walk(x, wrong), n, True) for x in starts or all_combinations(n)]
        assert_verdict(FLIPS[form](start, wrong), None in faults, n)


@pytest.mark.parametrize("form", printers.WITH_A_START)
def test_a_stated_start_is_never_dropped(form):
    for chance, n, items in cases(form):
        flips, other = flips_of(items), chance.choice(all_combinations(n))
        for start in (items[0], other, "1" * (2 * n + 2)):
            is_valid = not naive_fault(walk(start, flips), n, True)
            assert_verdict(printers.WITH_A_START[form](start, flips), is_valid, n)


@pytest.mark.parametrize("form", printers.WITH_FLIPS)
def test_a_column_of_flips_must_agree(form):
    for chance, n, items in cases(form):
        write, flips = printers.WITH_FLIPS[form], flips_of(items)
        assert_verdict(write(items, flips), True, n)
        assert_verdict(write(planted(chance, items, items, ["changed"]), flips), False, n)
        wrong = planted(chance, flips, range(1, 2 * n + 2), ["changed"])
        assert_verdict(write(items, wrong), write(items, wrong) == write(items, flips), n)


@pytest.mark.parametrize("form", printers.OF_EDGES)
def test_edges_must_chain(form):
    for chance, n, items in cases(form):
        write, ends = printers.OF_EDGES[form], [*items[1:], items[0]]
        assert_verdict(write(items, ends), True, n)
        assert_verdict(write(items, planted(chance, ends, items, ["changed"])), False, n)
        assert_verdict(write(planted(chance, items, items, ["changed"]), ends), False, n)
