"""A bug that runs through a whole listing gets no false verdict, and is blamed at its own n."""

import json
import random
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from middlelevels.validation import validate, validate_file

from . import bugs
from .forms import bits, from_zero, lines, masks, sets, swaps, vertices, wrapped
from .listings import (
    all_combinations,
    block_size,
    cycle,
    flips_of,
    naive_fault,
    place,
    shifts,
    size,
    walk,
)
from .printers import across

ROUNDS = 6
FILES = Path(__file__).parent / "files" / "buggy"

# In these, every item keeps its bits, so the fault is that of a naive checker.
OF_BITS = {
    "strings": lines,
    "strings in a list": list,
    "strings in JSON": json.dumps,
    "numbered strings": lambda x: lines(x, around="{1}: {0}"),
    "rows": lambda x: lines(bits(x)),
    "rows in CSV": lambda x: pd.DataFrame(bits(x)).to_csv(),
    "rows in an array": lambda x: np.array(bits(x)),
}
OF_SETS = {
    "subsets": lambda x: lines(sets(x)),
    "subsets in CSV": lambda x: lines(sets(x), ","),
    "subsets from 1": lambda x: lines(sets(x, 1), ", ", "{{{}}}"),
    "numbered subsets": lambda x: lines(sets(x), around="{1} {0}"),
    "subsets in JSON": lambda x: json.dumps(sets(x)),
    "tuples": lambda x: list(map(tuple, sets(x))),
    "masks": lambda x: lines(masks(x)),
}
OF_FLIPS = {
    "lines": lambda flips, n: lines(flips),
    "one line": lambda flips, n: lines([flips]),
    "list": lambda flips, n: flips,
    "JSON": lambda flips, n: json.dumps(flips),
    "from 0": lambda flips, n: lines(from_zero(flips)),
    "numbered": lambda flips, n: lines(flips, around="{1},{0}"),
    "a block a line": lambda flips, n: wrapped(flips, block_size(n)),
    "ten a line": lambda flips, n: wrapped(flips, 10),
    "swaps": lambda flips, n: lines(swaps("1", flips)),
    "binary": lambda flips, n: bytes(flips),
}


def cases(*seed, sizes=(1, 2, 2, 3, 3, 4)):
    for index in range(ROUNDS):
        chance = random.Random(f"{seed} {index}")
        n = sizes[index % len(sizes)]
        yield chance, n, cycle(n, chance.choice(shifts(n)), chance.randrange(size(n)))


@pytest.mark.parametrize("bug", bugs.OF_COMBINATIONS)
@pytest.mark.parametrize("form", OF_BITS)
def test_bugs_in_bits(form, bug):
    for chance, n, items in cases(form, bug):
        wrong = bugs.OF_COMBINATIONS[bug](chance, items)
        report = validate(OF_BITS[form](wrong))
        assert (report.n, place(report)) == (n, naive_fault(wrong, n)), wrong


@pytest.mark.parametrize("bug", bugs.OF_COMBINATIONS)
@pytest.mark.parametrize("form", OF_SETS)
def test_bugs_in_sets(form, bug):
    # At n = 1 a wrong set may be empty, and so be a blank line.
    for chance, n, items in cases(form, bug, sizes=(2, 3, 4)):
        wrong = bugs.OF_COMBINATIONS[bug](chance, items)
        report = validate(OF_SETS[form](wrong))
        # Sets that never hold the swapped element may be the vertices of a right listing.
        is_right = not any(item[0] == "1" for item in wrong) and vertices(wrong) == vertices(items)
        is_right &= form not in ("masks", "subsets from 1")
        assert (report.n, bool(report)) == (n, is_right), wrong


@pytest.mark.parametrize("bug", bugs.OF_COMBINATIONS)
def test_bugs_in_a_table_of_combinations_and_flips(bug):
    for chance, n, items in cases(bug, sizes=(2, 3)):
        wrong = bugs.OF_COMBINATIONS[bug](chance, items)
        flips = (flips_of(items) * 2)[: len(wrong)]
        for listing in (
            "combination,flip\n" + lines(across([wrong, flips]), ","),
            json.dumps({"combinations": wrong, "flips": flips_of(items)}),
            pd.DataFrame({"combination": wrong, "flip": flips}),
        ):
            report = validate(listing)
            assert (report.n, bool(report)) == (n, False), listing


@pytest.mark.parametrize("bug", bugs.OF_FLIPS)
@pytest.mark.parametrize("form", OF_FLIPS)
def test_bugs_in_flips(form, bug):
    for chance, n, items in cases(form, bug, sizes=(2, 3, 4)):
        wrong = bugs.OF_FLIPS[bug](chance, flips_of(items), n)
        # One more than positions from 0 are the positions from 1.
        is_right = (form, bug) == ("from 0", "off by one")
        report = validate(OF_FLIPS[form](wrong, n))
        assert (report.n, bool(report)) == (n, is_right), wrong


def test_a_forgotten_shift_is_faulted_as_late_as_any_start_allows():
    for chance, n, items in cases("shift", sizes=(2, 3)):
        wrong = bugs.OF_FLIPS["no shift"](chance, flips_of(items), n)
        faults = [naive_fault(walk(start, wrong), n, True) for start in all_combinations(n)]
        assert validate(wrapped(wrong, block_size(n))).fault.index == max(at for _, at in faults)


@pytest.mark.parametrize("bug", ["off by one", "twice round", "block missing"])
def test_bugs_in_flips_past_the_first_rows(bug):
    wrong = bugs.OF_FLIPS[bug](random.Random(bug), flips_of(cycle(8)), 8)
    report = validate(lines(wrong))
    assert (report.n, bool(report)) == (8, False)


@pytest.mark.parametrize(
    ("name", "n", "fault"),
    [
        ("pivot-inverted-subsets.txt", 2, ("weight", 0)),
        ("empty-subset.json", 2, ("weight", 7)),
        ("comb-flip-last-row-missing.csv", 2, ("short", 19)),
        ("n1-twice.txt", 1, ("long", 7)),
        ("leading-bit-stuck.txt", 2, ("weight", 1)),
        ("blocks-no-wrap.txt", 2, ("not-adjacent", 10)),
        ("blocks-shift-zero.txt", 2, ("repeat", 5)),
        ("block-plus-one.txt", 2, ("short", 6)),
        ("bit-rows-n-ones.csv", 2, ("weight", 0)),
    ],
)
def test_files(name, n, fault):
    report = validate_file(FILES / name)
    assert (report.n, place(report)) == (n, fault)


def test_flips_beside_a_column_that_has_no_role():
    path = FILES / "flips-debug-column.txt"
    with pytest.raises(ValueError, match=r"column 2 beside flips .* --column"):
        validate_file(path)
    assert validate_file(path, column=1).n == 2
