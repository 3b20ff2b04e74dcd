"""Endless and oversized input ends in a report or a refusal."""

import bz2
import gzip
import io
import lzma
import subprocess
import sys
from itertools import chain, cycle, repeat

import numpy as np
import pytest

import middlelevels as ml
from middlelevels.validation import _checker, validate, validate_file

from .forms import check, lines, written
from .listings import place
from .printers import zipped


class Endless(io.RawIOBase):
    """A head, and then a piece for ever. It fails the test if it is read far past any limit."""

    def __init__(self, piece, head=b""):
        self.pieces = chain([head or piece], repeat(piece * (4096 // len(piece) + 1)))
        self.rest, self.given = b"", 0

    def read(self, count=-1):
        self.rest = self.rest or next(self.pieces)
        data, self.rest = self.rest[:count], self.rest[count:]
        self.given += len(data)
        assert self.given < 40 << 20
        return data


@pytest.mark.parametrize(
    ("head", "piece", "message"),
    [
        (b"", b"\n", "16 MiB of the text so far hold no items"),
        (b"3 4 ", b" ", "hold no items"),
        (b"# ", b"comment ", "hold no items"),
        (b"", b"word ", "hold no items"),
        (b"", b"[]", "hold no items"),
        (b"", b"y\n", 'line 101: cannot read "y"'),
        (b"", b"01", "line 1: a word or number is over 2000002 characters"),
        (b"", b"[", "line 1: brackets are nested more than 32 deep"),
        (b'{"a": {', b'"0": 1, ', "JSON with numbers as keys is read only up to 32 MiB"),
        (b"", b"1..1 .1.1 ", "printed form is read only up to 4 MiB"),
        (b"", b"\0", "neither text"),
        (b"", gzip.compress(b" " * 10**7), "hold no items"),
        (b"", lzma.compress(b" " * 10**7, preset=0), "hold no items"),
        (b"", bz2.compress(b""), "bz2 data unpack to nothing"),
        (b"", gzip.compress(b""), "gzip data unpack to nothing"),
        (b"\x93NUMPY\x02\x00\xff\xff\xff\x7f", b" ", "header of the array file is damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_endless_input_without_items(head, piece, message):
    with pytest.raises(ValueError, match=message):
        validate_file(Endless(piece, head))


@pytest.mark.parametrize(
    ("piece", "fault"),
    [
        (b"100011\n", ("repeat", 1)),
        (b"1 3 2 ", ("long", 7)),
        (b"35,", ("repeat", 2)),
        (b"\x01\x03\x02", ("long", 7)),
    ],
)
def test_endless_items_end_at_their_fault(piece, fault):
    assert place(validate_file(Endless(piece))) == fault


def test_endless_iterables():
    assert place(validate(cycle(ml.Cycle(2)))) == ("long", 21)
    assert place(validate(repeat(3))) == ("repeat", 2)
    with pytest.raises(ValueError, match="item 0 has over 2000002 entries"):
        validate([repeat(1)])


def test_filler_in_an_archive():
    filler = b" " * (17 << 20)
    with pytest.raises(ValueError, match="hold no items"):
        check(zipped(listing=filler))
    with pytest.raises(ValueError, match="unpacks to over 16 MiB"):
        check(zipped(**{"xl/workbook.xml": "", "xl/sharedStrings.xml": filler}))


def test_an_array_file_that_promises_too_much():
    data = written(np.save, np.zeros((2, 2), np.uint8, order="F"))
    with pytest.raises(ValueError, match="stored by columns and is over 256 MiB"):
        check(data.replace(b"(2, 2), }          ", b"(90000000000, 2), }"))


@pytest.mark.parametrize("n", [22, 1000, 10**6])
def test_a_cycle_past_the_limit(n):
    with pytest.raises(ValueError, match=f"n = {n} is too large to validate"):
        validate(ml.Cycle(n))


def test_a_sound_listing_past_the_limit():
    with pytest.raises(ValueError, match="the view is too long to check at n = 19"):
        validate(ml.Cycle(19).flips())
    with pytest.raises(ValueError, match="at n = 40: its first 4194304 steps are sound"):
        validate(ml.Cycle(40).flips())
    with pytest.raises(ValueError, match="too long to check at n = 1000"):
        validate(ml.Cycle(1000).combinations())


def test_memory_for_a_block_but_not_for_more(monkeypatch):
    monkeypatch.setattr(_checker, "MAX_MEMORY", 1 << 20)
    flips = ml.Cycle(14).flips().take(ml.Cycle(14).block_size + 1)
    assert validate(flips[:-1]).implied
    with pytest.raises(ValueError, match=r"too long to check at n = 14.* up to n = 11"):
        validate(flips)


@pytest.mark.skipif(sys.platform != "linux", reason="limits the address space")
@pytest.mark.parametrize("n", [17, 21, 31, 10**6])
def test_a_short_file_with_a_huge_n_takes_little_memory(n):
    text = lines(ml.Cycle(n)[:3])
    command = f"ulimit -v 200000; exec '{sys.executable}' -m middlelevels validate -"
    done = subprocess.run(command, shell=True, input=text, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (1, "")
    assert "short at index 3" in done.stdout
