"""Inputs on which the fuzzer once broke the reader."""

import pytest

from .forms import check, lines
from .listings import cycle


def test_a_last_row_without_numbers_in_a_table_with_remarks():
    rows = ["combination", *cycle(1)[:5], "0011x"]
    with pytest.raises(ValueError, match='line 7: cannot read "0011x"'):
        check(lines(rows, around="{},checked"))


def test_words_alone_between_a_header_and_a_start():
    assert not check("(0,x{x]110>x\n.,3")


def test_edges_of_vertices_that_begin_with_slips():
    with pytest.raises(ValueError, match=r"^line 1: "):
        check("1O1 1O0\n100 110\n110 010\n010 011\n")
