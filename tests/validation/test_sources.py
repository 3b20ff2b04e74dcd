"""Python objects, array files and binary flips."""

import bz2
import gzip
import io
import lzma
import pickle
import sys

import numpy as np
import pandas as pd
import pytest

from middlelevels.validation import read_listing, validate, validate_file

from . import forms
from .forms import check, lines, written
from .listings import block_size, cycle, flips_of, place
from .printers import workbook, zipped

ITEMS = cycle(3, 5, 8)
FLIPS = flips_of(ITEMS)
OBJECTS = {
    "strings": lambda: ITEMS,
    "generator": lambda: (item for item in ITEMS),
    "lines": lambda: lines(ITEMS).splitlines(keepends=True),
    "byte strings": lambda: [item.encode() for item in ITEMS],
    "characters": lambda: map(list, ITEMS),
    "booleans": lambda: [[bit == "1" for bit in item] for item in ITEMS],
    "rows of NumPy booleans": lambda: [list(row) for row in np.array(forms.bits(ITEMS), bool)],
    "frame with names": lambda: pd.DataFrame({"bits": ITEMS, "weight": 4}),
    "array rows": lambda: list(np.array(forms.bits(ITEMS))),
    "strided array": lambda: np.array(forms.bits(ITEMS))[:, 1:],
    "frozensets": lambda: map(frozenset, forms.sets(ITEMS, 1)),
    "unsorted subsets": lambda: [subset[::-1] for subset in forms.sets(ITEMS)],
    "masks": lambda: forms.masks(ITEMS),
    "vertex masks": lambda: forms.masks(forms.vertices(ITEMS)),
    "data frame": lambda: pd.DataFrame(forms.bits(ITEMS)),
    "series of strings": lambda: pd.Series(ITEMS),
    "strings read as ints": lambda: pd.read_csv(io.StringIO(lines(["x", *ITEMS]))),
    "flips": lambda: tuple(FLIPS),
    "NumPy ints": lambda: list(np.array(FLIPS, np.int8)),
    "floats": lambda: map(float, FLIPS),
    "column": lambda: np.array(FLIPS, np.float32)[:, None],
    "start and flips": lambda: [ITEMS[0], *FLIPS],
    "bytes": lambda: bytes(FLIPS),
    "digits": lambda: "".join(map(str, FLIPS)),
    "text file": lambda: io.StringIO(lines(["title", *ITEMS])),
}


@pytest.mark.parametrize("name", OBJECTS)
def test_objects(name):
    report = validate(OBJECTS[name]())
    assert (place(report), report.n, report.steps, report.shift) == (None, 3, 70, 5)


@pytest.mark.parametrize(
    "start",
    [
        ITEMS[0],
        ITEMS[0][1:],
        forms.bits(ITEMS)[0],
        set(forms.sets(ITEMS)[0]),
        forms.masks(ITEMS)[0],
    ],
)
def test_a_start_in_any_form_implies_n(start):
    assert read_listing(FLIPS, start=start)[1].tolist() == forms.bits(ITEMS)


@pytest.mark.parametrize(
    ("items", "error", "message"),
    [
        (7, TypeError, "not int"),
        (None, TypeError, "not NoneType"),
        (set(ITEMS), TypeError, "in their order"),
        (__file__, TypeError, "use validate_file"),
        ([], ValueError, "the listing is empty"),
        (np.zeros((0, 8)), ValueError, "the listing is empty"),
        ([3, 4, -1, 3], ValueError, "item 2: -1 is not a whole number"),
        ([3, 4.5], ValueError, "item 1: 4.5 is not"),
        ([3, None], ValueError, "item 1: None is not"),
        ([3, 10**5000], ValueError, "item 1: a number is too large for a flip"),
        (np.array([3, 4, np.nan]), ValueError, "item 2: nan is not"),
        (np.array([[0, 1], [0, -2]]), ValueError, "item 1: -2 is not"),
        (np.zeros((2, 2, 2)), ValueError, "1 or 2 dimensions, not 3"),
        (np.zeros(3, complex), ValueError, "complex128 holds no listing"),
        (["title", *ITEMS], ValueError, 'item 0: cannot read "title"'),
        ([*ITEMS[:5], "# no"], ValueError, 'item 5: cannot read "no"'),
        ([*ITEMS[:5], ""], ValueError, "item 5 is empty"),
        ([[[0, 1]]], ValueError, r"item 0: \[0, 1\] is not"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_unreadable_objects(items, error, message):
    with pytest.raises(error, match=message):
        validate(items)


def test_bad_options():
    for options, error in [
        ({"n": 0}, ValueError),
        ({"form": "bytes"}, ValueError),
        ({"n": 2.0}, TypeError),
        ({"start": "111110"}, ValueError),
        ({"start": ""}, ValueError),
        ({"start": 1.5}, TypeError),
        ({"n": 3, "start": "100011"}, ValueError),
    ]:
        with pytest.raises(error):
            validate(FLIPS, **options)
    with pytest.raises(TypeError, match="validate takes the items"):
        validate_file(FLIPS)


def test_an_error_of_the_source_comes_through():
    def broken():
        yield from ITEMS[:9]
        raise KeyError("mine")

    with pytest.raises(KeyError, match="mine"):
        validate(broken())


def test_an_array_by_columns_is_read_from_its_file(tmp_path):
    path = tmp_path / "rows.npy"
    np.save(path, np.asfortranarray(forms.bits(ITEMS)))
    assert validate_file(path).shift == 5
    path.write_bytes(BY_COLUMNS + NPY)
    with pytest.raises(ValueError, match="more data follows"):
        validate_file(path)
    path.write_bytes(BY_COLUMNS[:-1])
    with pytest.raises(ValueError, match=r"rows\.npy: the array file ends before"):
        validate_file(path)


class Trap:
    def __reduce__(self):
        return pytest.fail, ("the file was unpickled",)


NPY = written(np.save, FLIPS)
BY_COLUMNS = written(np.save, np.asfortranarray(forms.bits(ITEMS)))


def with_bad_sum(data):
    packed = gzip.compress(data)
    return packed[:-8] + bytes([packed[-8] ^ 1]) + packed[-7:]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (written(np.save, np.array([Trap()])), "pickled Python objects"),
        (pickle.dumps([Trap()]), "a pickle, which is never loaded"),
        (written(np.save, 3), r"shape \(\)"),
        (NPY[:-3], "ends before the array does"),
        (NPY + NPY, "more data follows"),
        (BY_COLUMNS + NPY, "more data follows"),
        (with_bad_sum(BY_COLUMNS), "gzip data is damaged: CRC"),
        (NPY[:6] + b"\x09" + NPY[7:], r"no format version \(9, 0\)"),
        (written(np.savez, FLIPS, other=np.array([Trap()])), "pickled Python objects"),
        (lzma.compress(NPY)[:-9], "xz data is damaged"),
        (bz2.compress(NPY)[:-9], "bz2 data is damaged"),
        (zipped(a=NPY)[:-9], "zip archive is damaged"),
        (zipped(a="3413", b="3413"), "holds 2 files"),
        (zipped(a=gzip.compress(b"3413")), "compressed twice"),
        (zipped(**{"xl/workbook.xml": "<", "a": ""}), "workbook is damaged"),
        (workbook(forms.bits(ITEMS), forms.sets(ITEMS)), "several sheets"),
        (NPY[:40], "header of the array file is damaged"),
        (NPY.replace(b"'shape'", b"(((((((", 1), "header of the array file is damaged"),
        (gzip.compress(lines(ITEMS).encode())[:-9], "gzip data is damaged"),
        (gzip.compress(gzip.compress(b"3413")), "compressed twice"),
        (bytes(100), "neither text"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_unreadable_files(data, message):
    with pytest.raises(ValueError, match=message):
        check(data)


def test_a_workbook_needs_the_extra(monkeypatch):
    data = workbook(forms.bits(ITEMS))
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(ModuleNotFoundError, match=r"middlelevels\[excel\]"):
        check(data)


def test_rows_of_the_implied_cycle():
    for listing in (ITEMS, ITEMS[: block_size(3)], [ITEMS[0], *FLIPS[: block_size(3)]]):
        report, rows = read_listing(listing)
        assert rows.dtype == np.uint8
        assert rows[: block_size(3)].tolist() == forms.bits(ITEMS[: block_size(3)])
        again = validate(rows)
        assert (again.hamiltonian, again.implied, again.shift) == (True, False, report.shift)
    assert read_listing(ITEMS[:-1])[1] is None
    with pytest.raises(ValueError, match="n = 11; the limit is 10"):
        read_listing(["01" * 12])
