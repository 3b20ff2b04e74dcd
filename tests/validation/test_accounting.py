"""A listing is valid only if every number in it is accounted for."""

import json

import numpy as np
import pandas as pd
import pytest

import middlelevels as ml

from . import forms
from .forms import check, lines
from .listings import cycle, flips_of, naive_block_shifts, place
from .printers import across, headed

ITEMS = cycle(2, 2, 3)
FLIPS, SETS = flips_of(ITEMS), forms.sets(ITEMS)
BODIES = [lines(ITEMS), lines(SETS), lines(FLIPS), lines([FLIPS])]
# Too long for the plan to see its end.
LONG = list(ml.Cycle(7, 2))
LONG_FLIPS = flips_of(LONG)


def around(text):
    return [whole for body in BODIES for whole in (f"{text}\n{body}", f"{body}{text}\n")]


@pytest.mark.parametrize(
    "text",
    ["n=2, k=3", "shift 2", "N = 20", "20 steps", "Page 1 of 2", ">>> run(2)", "real 0m0.4s"],
)
def test_prose_and_statements_that_agree(text):
    for listing in around(text):
        report = check(listing)
        assert report.shift == 2 and any("set aside as text" in note for note in report.notes)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("n = 3", "the n is 2, not 3"),
        ("# n: 3", "the n is 2, not 3"),
        ("shift 1", "the shift is 2, not 1"),
        ("count: 19", "the count is 20, not 19"),
        ("(21 rows)", "the count is 20, not 21"),
    ],
)
def test_statements_that_disagree(text, message):
    for listing in around(text):
        with pytest.raises(ValueError, match=rf"line \d+: {message}"):
            check(listing)


def test_a_stated_shift_settles_that_of_a_block():
    blocks = (cycle(2, 1, offset)[:4] for offset in range(4))
    block = max(blocks, key=lambda block: len(naive_block_shifts(block, 2)))
    least, *_, last = naive_block_shifts(block, 2)
    assert (check(lines(block)).shift, check(f"shift {last}\n{lines(block)}").shift) == (
        least,
        last,
    )


@pytest.mark.parametrize("start", ["{1, 2, 4}", "{2, 3, 5}", "0 1 1 0 1 0", "22", "11010"])
def test_a_start_in_any_form(start):
    assert ITEMS[0] == "011010"
    assert check(f"start = {start}\n{lines(FLIPS)}")
    assert not check(f"{lines(FLIPS[2:] + FLIPS[:2])}# start = {start}\n")


def test_a_start_that_is_not_the_first_item():
    assert check(f"start: {ITEMS[0]}\n{lines(ITEMS[1:])}")
    assert place(check(json.dumps({"cycle": SETS, "start": ITEMS[2]}))) == ("not-adjacent", 0)
    with pytest.raises(ValueError, match="may be the missing first item"):
        check(json.dumps({"x0": ITEMS[0], "cycle": SETS[1:]}))


def test_what_follows_the_rows_of_the_plan():
    for start, is_valid in [(LONG[0], True), (LONG[2], False)]:
        for footer in ("x0: {}", "{}", "# from {}"):
            assert bool(check(lines(LONG_FLIPS) + footer.format(start))) == is_valid
    subsets = lines(forms.sets(LONG))
    for text in (f"12870\n{subsets}12870\n", headed(LONG, 858, "Block {}\n")):
        assert check(text).shift == 2
    with pytest.raises(ValueError, match="line 12871: the count is 12870, not 12871"):
        check(subsets + "Total: 12871")
    wrong = [*LONG_FLIPS[:9000], LONG_FLIPS[9001], *LONG_FLIPS[9001:]]
    assert place(check(lines(across([LONG, wrong])))) == ("not-adjacent", 9001)
    assert ml.validate(np.array(forms.bits(LONG)).T).shift == 2


def test_the_swapped_element_on_the_right():
    report = check(lines(item[::-1] for item in LONG))
    assert report.shift == 2 and any("from the right" in note for note in report.notes)


def test_a_column_is_set_aside_only_by_name():
    table = lines(([*subset, 9] for subset in SETS), ",")
    with pytest.raises(ValueError, match=r"line 1: .* column 4 .*--column"):
        check(table)
    assert 'column 4 ("cost") is set aside' in check("a,b,c,cost\n" + table).notes
    assert "column 4 is set aside" in check(table, column="1-3").notes
    with pytest.raises(ValueError, match='no items are in column "d"; try column 1'):
        check(table, column="d")


def test_a_name_hides_no_wrong_combination():
    wrong = [*ITEMS[:5], ITEMS[9], *ITEMS[6:]]
    frame = pd.DataFrame({"bits": wrong, "mask": forms.masks(ITEMS)})
    assert place(ml.validate(frame)) == ("not-adjacent", 5)
    assert ml.validate(frame, column="mask")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (lines(f"{at + (at > 7)}: {x}" for at, x in enumerate(ITEMS)), "line 9: column 1 does not"),
        (lines(ITEMS) + "weights: 9 9 8 7\n", "line 21: the numbers here are neither"),
        ("start,flip\n" + lines(([ITEMS[2], flip] for flip in FLIPS), ","), "column 1"),
        (lines(f"{item[:3]} {item[3:]}" for item in ITEMS), "line 1: .*--form"),
    ],
    ids=["index", "list", "start", "layout"],
)
def test_numbers_that_nothing_explains(text, message):
    with pytest.raises(ValueError, match=message):
        check(text)


def test_a_named_form_gets_a_verdict():
    assert check(lines(SETS), form="subsets")
    assert check(lines(SETS), form="flips").form == "flips"
    masks = lines(forms.masks(["100011", "011100"]))
    assert (check(masks).form, check(masks, form="masks").n) == ("flips", 2)


def test_a_literal_hides_no_first_row_behind_its_name():
    def literal(items):
        return "A = [" + ";\n".join(" ".join(item) for item in items) + "];\n"

    assert check(literal(ITEMS))
    assert place(check(literal([ITEMS[0], *ITEMS]))) == ("repeat", 1)


def test_labels_with_numbers_of_any_length():
    assert check(lines(f"v{at}: {item}" for at, item in enumerate(cycle(4)))).steps == 252
    flips = flips_of(cycle(4))
    rows = [f"B{at // 8}: {lines([flips[at : at + 8]])}" for at in range(0, 252, 8)]
    assert check("".join(rows)).steps == 252


def test_a_flip_that_equals_its_index_is_no_count():
    whole = ml.Cycle(10)
    at = next(at for at, flip in enumerate(whole.flips()) if at > 20 and flip == 20)
    flips = whole.flips().take(whole.size).tolist()
    for first in (at - 20, at - 19):
        assert check(lines(flips[first:] + flips[:first])).steps == whole.size


def test_a_set_beside_its_complement_gets_no_verdict():
    text = lines(f"{set(subset)} | {set(range(6)) - set(subset)}" for subset in SETS)
    with pytest.raises(ValueError, match="--column"):
        check(text)


def test_a_named_column_of_floats_is_set_aside():
    table = "bits,score\n" + lines(([item, at * 7 % 20 / 8] for at, item in enumerate(ITEMS)), ",")
    report = check(table)
    assert report.shift == 2 and 'column 2 ("score") is set aside' in report.notes


@pytest.mark.parametrize("sep", ", ")
def test_columns_numbered_from_one(sep):
    blocks = np.reshape(flips_of(cycle(3)), (7, 10)).tolist()
    for rows in (blocks, SETS):
        head = sep.join(str(at + 1) for at in range(len(rows[0]))) + "\n"
        numbered = [[at + 1, *row] for at, row in enumerate(rows)]
        assert check(sep + head + lines(numbered, sep))
        numbered[2][1:] = rows[4]
        assert not check(sep + head + lines(numbered, sep))
    assert check(lines([range(1, 11), *blocks], sep))


def test_column_numbers_above_more_rows_than_the_plan_sees():
    subsets, header = forms.sets(LONG), list(range(8))
    first = subsets.index(header)
    for offset, has_header in [(0, False), (0, True), (100, True)]:
        rows = subsets[first + offset :] + subsets[: first + offset]
        report = check(lines([header] * has_header + rows, ","))
        assert report and any("is a header" in note for note in report.notes) == has_header
    # Here the header is also a neighbour of the first item.
    neighbours = [at for at, row in enumerate(subsets) if set(header) - set(row) == {0}]
    at = next(at for at in neighbours if abs(at - first) > 1)
    with pytest.raises(ValueError, match="line 1: this row may be a header or an item"):
        check(lines([header, *subsets[at:], *subsets[:at]], ","))


def test_a_table_in_html():
    assert check(pd.DataFrame(SETS).to_html()).n == 2
    assert place(check(pd.DataFrame([SETS[0], *SETS]).to_html())) == ("repeat", 1)
