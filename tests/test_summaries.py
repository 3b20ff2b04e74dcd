"""What the package says about a cycle is what the cycle has."""

import math
import re

import pytest

import middlelevels as ml
from middlelevels._access.sizes import describe_bytes
from middlelevels.cli import main


def test_the_table_in_a_notebook():
    cycle = ml.Cycle(4, 2, "1111100000")
    assert dict(re.findall("<th>(.*?)</th><td>(.*?)</td>", cycle._repr_html_())) == {
        "subsets": "252, of 5 out of 10 elements",
        "blocks": "9, of 28 flips each",
        "shift": "2",
        "start": "1111100000",
        "block 0": " ".join(map(str, cycle.block()[:12])) + " ...",
    }


def test_info_in_words(capsys):
    assert main(["info", "7"]) == 0
    rows = dict(re.split("  +", line) for line in capsys.readouterr().out.splitlines())
    assert rows.pop("threads") == str(ml.settings().threads)
    del rows["back end"]
    assert rows == {
        "n": "7: subsets of 8 out of 16 elements",
        "size": "12,870",
        "blocks": "15",
        "block size": "858",
        "valid shifts": "1, 2, 4, 7, 8, 11, 13, 14 (8 in all)",
        "switches": "tau 2",
    }


def test_the_blocks_that_it_counts_are_indexed_as_a_list_is():
    cycle = ml.Cycle(2)
    blocks = cycle.flips().take(20).reshape(5, 4).tolist()
    assert [cycle.block(i).tolist() for i in range(-5, 5)] == blocks * 2
    for i in -6, 5:
        with pytest.raises(IndexError, match="5 blocks"):
            cycle.block(i)


def test_amounts_of_memory():
    said = [describe_bytes(math.log10(25 * 1000**power)) for power in range(8)]
    units = ["bytes", "kB", "MB", "GB", "TB", "PB", "EB"]
    assert said == [*(f"25 {unit}" for unit in units), "about 10^22 bytes"]
