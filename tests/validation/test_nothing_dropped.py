"""All that a container holds reaches the checker, or the input is refused."""

import bz2
import gzip
import io
import json
import lzma
import subprocess
import sys
import zipfile

import numpy as np
import pandas as pd
import pytest

import middlelevels as ml
from middlelevels.validation import _json, validate

from . import forms
from .forms import check, lines, written
from .listings import block_size, cycle, flips_of, place, size
from .printers import records, workbook, zipped

ITEMS = cycle(3)
FLIPS, BLOCK = flips_of(ITEMS), [[item] for item in ITEMS[: block_size(3)]]
PACKERS = {"xz": lzma.compress, "bz2": bz2.compress, "gzip": gzip.compress}


def with_sheet_changed(data, old, new):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    assert old in files["xl/worksheets/sheet1.xml"]
    return zipped(**{name: content.replace(old, new) for name, content in files.items()})


def test_a_formula_needs_its_stored_value():
    data = workbook([*BLOCK, ["=A1"]])
    with pytest.raises(ValueError, match="cell A11 of sheet 'Sheet' is a formula without a stored"):
        check(data)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        sheet = archive.read("xl/worksheets/sheet1.xml")
    cell = sheet[sheet.index(b'<c r="A11"') : sheet.rindex(b"</c>")]
    for value, fault in [(ITEMS[10], ("short", 11)), ("", None)]:
        stored = b'<c r="A11" t="str"><f>A1</f><v>%s</v>' % value.encode()
        assert place(check(with_sheet_changed(data, cell, stored))) == fault


def test_the_sheet_of_the_listing_is_not_the_longest_note():
    note = [["A remark on run 7, which goes on and on. " * 9]] * 30
    for sheets in ([note, BLOCK], [BLOCK, note], [[["n", "shift"], [3, 1]], BLOCK]):
        assert check(workbook(*sheets)).implied
    with pytest.raises(ValueError, match="the n is 3, not 4"):
        check(workbook(BLOCK, [["n = 4"]]))


def test_items_on_another_sheet_are_not_taken_for_a_note():
    with pytest.raises(ValueError, match="several sheets of data"):
        check(workbook(BLOCK, [[ITEMS[10]]]))


@pytest.mark.parametrize("packing", PACKERS)
@pytest.mark.parametrize("padding", [0, 4, 100_000])
def test_every_stream_is_read(packing, padding):
    first, second = (PACKERS[packing](lines(part).encode()) for part in (ITEMS[:10], ITEMS[10:15]))
    assert check(first + bytes(padding)).implied
    assert place(check(first + bytes(padding) + second)) == ("short", 15)
    for rest in (lines(ITEMS[10:]).encode(), second[:3], second[:-5]):
        with pytest.raises(ValueError, match=f"the {packing} data is damaged"):
            check(first + bytes(padding) + rest)


def test_an_archive_is_all_of_its_file():
    archive = zipped(listing=lines(ITEMS))
    for data in (archive + archive, archive + b"10000111\n"):
        with pytest.raises(ValueError, match="zip archive is damaged: other data"):
            check(data)


def test_a_masked_entry_is_missing():
    for items in (FLIPS, forms.bits(ITEMS), ITEMS):
        masked = np.ma.array(items, mask=False)
        assert validate(masked)
        masked[7] = np.ma.masked
        for listing in (masked, list(masked)):
            with pytest.raises(ValueError, match="item 7"):
                validate(listing)


def test_an_empty_item_is_not_passed_over():
    sets = forms.sets(ITEMS)
    for empty in ([], set()):
        wrong = [*sets[:7], empty, *sets[7:]]
        for listing in (wrong, repr(wrong), pd.DataFrame({"set": wrong, "cost": 1})):
            assert place(validate(listing)) == ("weight", 7)
    with pytest.raises(ValueError, match='cannot read ""'):
        check(json.dumps([*ITEMS[:7], "", *ITEMS[7:]]))
    rows = records(bits=ITEMS, flip=FLIPS)
    rows.insert(7, {"flip": 1})
    assert not check(json.dumps(rows))


def test_words_late_in_a_list_of_items_are_refused():
    items = cycle(7)
    with pytest.raises(ValueError, match='item 5000: cannot read "oops"'):
        validate([*items[:5000], "oops", *items[5000:]])


def test_cells_stay_in_their_strings():
    texts = [" ".join(map(str, subset)) for subset in forms.sets(ITEMS)]
    assert check(json.dumps(texts))
    texts[3:5] = texts[3][:-2], f"{texts[3][-1]} {texts[4]}"
    assert place(check(json.dumps(texts))) == ("weight", 3)


def test_json_with_combinations_and_flips_at_n_9(monkeypatch):
    whole = ml.Cycle(9)
    fields = {"combinations": list(whole), "flips": list(whole.flips())}
    assert check(json.dumps(fields)).steps == size(9)
    monkeypatch.setattr(_json, "MAX_OBJECT", 1 << 20)
    for pairs in (fields.items(), reversed(fields.items())):
        with pytest.raises(ValueError, match="several long lists is read only up to 1 MiB"):
            check(json.dumps(dict(pairs)))
    one_list = {
        "n": 9,
        "combinations": fields["combinations"],
        "start": list(map(int, whole.start)),
    }
    assert check(json.dumps(one_list))


@pytest.mark.parametrize("view", ["combinations", "subsets"])
def test_a_table_by_columns_past_its_limit(view):
    columns = getattr(ml.Cycle(10), view)().take(size(10)).T
    for listing in (columns, written(np.save, columns), lines(columns[:3].tolist())):
        with pytest.raises(ValueError, match="by columns is read only up to n = 9"):
            validate(listing)


@pytest.mark.skipif(sys.platform != "linux", reason="limits the address space")
def test_a_failed_allocation_is_a_value_error():
    program = """
import resource, middlelevels as ml
from middlelevels.validation import _checker
_checker.memory_limit = lambda: 8 << 30
ml.validate(ml.Cycle(3))
import psutil
room = psutil.Process().memory_info().vms + (200 << 20)
resource.setrlimit(resource.RLIMIT_AS, (room, room))
try:
    _checker.Checker(20, "10" * 21).block([])
except ValueError as error:
    print(type(error).__name__, error)
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert done.stdout.startswith("ValueError cannot allocate"), done.stderr
