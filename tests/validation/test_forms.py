"""Every form of a valid listing is recognised, with no option."""

import json
from pathlib import Path

import pytest

from middlelevels.validation import validate_file

from . import forms
from .forms import check, lines
from .listings import block_size, cycle, flips_of, naive_block_shifts, place, size

FILES = Path(__file__).parent / "files"
EXPECTED, PRINTED = (
    [json.loads(line) for line in (folder / "expected.jsonl").read_text().splitlines()]
    for folder in (FILES, FILES / "printed")
)
# n, shift, offset
CYCLES = [(1, 1, 0), (1, 2, 3), (2, 1, 0), (2, 3, 1), (2, 4, 7), (3, 2, 11), (4, 1, 0), (5, 7, 100)]


def verdict(data, **options):
    report = check(data, **options)
    return place(report), report.n, report.steps, report.shift, report.implied


@pytest.mark.parametrize("form", forms.OF_COMBINATIONS | forms.OF_MANY_COMBINATIONS)
def test_combinations(form):
    write = (forms.OF_COMBINATIONS | forms.OF_MANY_COMBINATIONS)[form]
    for n, shift, offset in CYCLES:
        items = cycle(n, shift, offset)
        assert verdict(write(items)) == (None, n, size(n), shift, False)
        assert verdict(write([*items, items[0]])) == (None, n, size(n), shift, False)
        assert verdict(write(items), n=n, start=items[0]) == (None, n, size(n), shift, False)
        if n > 1:
            block = items[: block_size(n)]
            least = naive_block_shifts(block, n)[0]
            assert verdict(write(block)) == (None, n, size(n), least, True)


@pytest.mark.parametrize("form", forms.OF_FLIPS | forms.OF_WHOLE_FLIPS)
def test_flips(form):
    write = (forms.OF_FLIPS | forms.OF_WHOLE_FLIPS)[form]
    for n, shift, offset in CYCLES:
        items = cycle(n, shift, offset)
        start, flips = items[0], flips_of(items)
        whole = (None, n, size(n), shift, False)
        assert verdict(write(start, flips)) == whole
        assert verdict(write(start, flips), n=n) == whole
        assert verdict(write(start, flips), start=start) == whole
        if form in forms.OF_FLIPS:
            assert verdict(write(start, flips[:-1])) == whole
            block = write(start, flips[: block_size(n)])
            assert verdict(block) == (None, n, size(n), shift, True)


@pytest.mark.parametrize("form", forms.OF_COMBINATIONS | forms.OF_MANY_COMBINATIONS)
def test_combinations_past_the_rows_that_show_the_form(form):
    write = (forms.OF_COMBINATIONS | forms.OF_MANY_COMBINATIONS)[form]
    items = cycle(7, 2)[:4500]
    assert place(check(write(items))) == ("short", 4500)
    assert place(check(write([*items[:4400], items[4398], *items[4401:]]))) == ("repeat", 4400)


@pytest.mark.parametrize("form", forms.OF_FLIPS)
def test_flips_past_the_first_batch(form):
    items = cycle(8, 3)
    assert verdict(forms.OF_FLIPS[form](items[0], flips_of(items))) == (None, 8, size(8), 3, False)


@pytest.mark.parametrize("n", [2, 3, 4])
@pytest.mark.parametrize("base", [0, 1])
def test_a_run_of_digits(n, base):
    items = cycle(n, 2)
    digits = "".join(str(flip - 1 + base) for flip in flips_of(items))
    blocks = forms.wrapped(digits, block_size(n), "")
    for text in (digits, blocks, blocks.replace("\n", " "), f"{items[0][1:]}\n{digits}"):
        assert verdict(text) == (None, n, size(n), 2, False)
    assert verdict(digits[: block_size(n)]) == (None, n, size(n), 2, True)


def test_row_numbers_in_the_last_column():
    items = cycle(7, 2)
    for rows, around in [
        (forms.bits(items), "{0},{1}"),
        (forms.sets(items), '"({0})",{1}'),
        (flips_of(items), "{0};{1}"),
    ]:
        assert verdict(lines(rows, ",", around)) == (None, 7, size(7), 2, False)


@pytest.mark.parametrize("shift", [1, 2])
def test_two_masks_are_a_block(shift):
    for offset in range(size(1)):
        block = cycle(1, shift, offset)[:2]
        assert verdict(repr(forms.masks(block))) == (None, 1, size(1), shift, True)
    assert verdict("5 12", form="flips")[:2] == (("short", 3), 6)


@pytest.mark.parametrize("shift", [1, 2, 3, 4])
def test_a_block_of_swaps_under_a_header_is_no_cycle_of_a_smaller_n(shift):
    # With the header `0,1` there are five rows, as in an open cycle at n = 1.
    write = (forms.OF_FLIPS | forms.OF_WHOLE_FLIPS)["pandas-swaps-no-index"]
    for offset in range(size(2)):
        items = cycle(2, shift, offset)
        block = flips_of(items)[: block_size(2)]
        if max(block) > 3:
            assert verdict(write(items[0], block)) == (None, 2, size(2), shift, True)


def test_two_digits_need_an_option():
    with pytest.raises(ValueError, match="line 1: 13 may be one flip or two; give --n"):
        check("13")
    assert verdict("13", n=1) == (None, 1, 6, 1, True)
    assert verdict("13", n=6)[:2] == (("short", 2), 6)


def test_long_flips_are_no_runs_of_digits_or_starts():
    assert verdict("101\n57\n102\n3\n")[:2] == (("short", 5), 51)
    assert verdict("101\n100\n", n=50)[:2] == (("short", 3), 50)
    assert verdict(b"\x65\x01\x64")[:2] == (("short", 4), 50)
    assert verdict(lines([5001, 5002, 5000, 5003]))[:2] == (("short", 5), 2501)


@pytest.mark.parametrize("expected", EXPECTED, ids=lambda expected: expected["file"])
def test_files(expected):
    path = FILES / expected["file"]
    if "error" in expected:
        with pytest.raises(ValueError, match=expected["error"]):
            validate_file(path)
        return
    report = validate_file(path)
    fault = report.fault and [report.fault.kind, report.fault.index, report.fault.line]
    assert (report.n, report.shift, report.implied, fault) == tuple(
        expected.get(name, default)
        for name, default in [("n", None), ("shift", None), ("implied", False), ("fault", None)]
    )


@pytest.mark.parametrize("expected", PRINTED, ids=lambda expected: expected["file"])
def test_what_other_tools_print(expected):
    path = FILES / "printed" / expected["file"]
    if path.suffix == ".parquet":
        with pytest.raises(ValueError, match="a Parquet file; save the listing as CSV"):
            validate_file(path)
        return
    report = validate_file(path)
    assert (bool(report), report.n) == (expected["exit"] == 0, expected.get("n", report.n))


def test_all_that_is_skipped_is_named():
    report = check("My code\n# first try\nbits\n" + lines(cycle(2)) + "% done\n")
    assert report.form == "combinations as strings of 6 bits"
    assert report.notes == (
        'line 1 is set aside as text: "My code"',
        'line 3 is set aside as text: "bits"',
        "comments set aside: 2, the last on line 24",
    )


@pytest.mark.parametrize("slip", ["1O0011", "100x11", "n/a", "NaN", "#REF!", "-100011", "1000.5"])
@pytest.mark.parametrize("line", [1, 2, 3432, 5000])
def test_a_slip_is_never_skipped(slip, line):
    items = cycle(7)[:5000]
    items[line - 1] = slip
    with pytest.raises(ValueError, match=f"^line {line}: cannot read"):
        check(lines(items))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "the listing is empty"),
        ("# nothing\n\n", "the listing is empty"),
        ("combination\n", 'line 1: no listing follows the text "combination"'),
        ("3x\n4\n1\n3\n", 'line 1: cannot read "3x"'),
        ("[3, 4, x, 3]", 'line 1: .*"x"'),
        ("[3, 4,\n..., 3]", "line 2: .*left out"),
        (lines([*cycle(2), "Total: 21"]), "line 21: the count is 20, not 21"),
        ("100011\n000111\n10010\n010101\n", "line 3: the item has 5 bits, where the others have 6"),
        ("100011\n000111\n100201\n010101\n", "line 3: 100201 has a digit other than 0 and 1"),
        ("1,0,0,1\n0,1,0,1\n1,1,0,7\n", "line 3: 7 in a row of bits"),
        ("1,0,0,1\n0,1,0,1\n1,1,,0\n0,1,1,0\n", "line 3: the item has 3 bits"),
        ("\n[3, 4, 1, 3", "line 2: a bracket opens here and never closes"),
        ("{0,3}\n{1,3\n{0,1}\n", "line 2: a bracket opens here and is not closed"),
        ("3, 4, 1, 3]", "line 1: a bracket closes here"),
        (lines([flip, 20] for flip in flips_of(cycle(2))), "line 1: .* column 2 .*--column"),
    ],
)
def test_unreadable_text(text, message):
    with pytest.raises(ValueError, match=message):
        check(text)


def test_options_that_contradict_the_listing():
    items = cycle(2)
    with pytest.raises(ValueError, match="has n = 2, not the given n = 3"):
        check(lines(items), n=3)
    with pytest.raises(ValueError, match="line 1: the listing begins at 100011, not at the start"):
        check(lines(items), start=items[1])
    with pytest.raises(ValueError, match="line 1: the start here differs"):
        check(lines([items[0], *flips_of(items)]), start=items[1])
