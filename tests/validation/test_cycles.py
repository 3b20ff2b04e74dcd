"""The package's own cycles, views and command output."""

import io

import numpy as np
import pytest

import middlelevels as ml
from middlelevels import reference
from middlelevels.cli import main
from middlelevels.validation import read_listing, validate, validate_file
from middlelevels.validation._checker import Checker

from .listings import block_size, cycle, flips_of, place, shifts, size

VIEWS = ["combinations", "vertices", "subsets", "masks", "flips", "swaps"]
FORMATS = ["combinations", "vertices", "subsets", "flips", "binary"]


@pytest.mark.parametrize("n", [1, 2, 3, 4, 7, 11, 14])
def test_a_cycle_is_proved_from_one_block(n):
    for shift in shifts(n)[:2]:
        report = validate(ml.Cycle(n, shift, start="01" * (n + 1)))
        assert (place(report), report.n, report.steps) == (None, n, size(n))
        assert (report.shift, report.implied) == (shift, True)


def test_the_proof_from_one_block_can_fail():
    items = cycle(4, 2)
    block = flips_of(items)[: block_size(4)]

    def prove(flips):
        return Checker(4, items[0]).block([bytes(flips)])

    assert prove(block).shift == 2
    assert prove(block[:-1]) is None
    assert prove([*block, 1]) is None
    for at in range(len(block)):
        for flip in set(range(11)) - {block[at]}:
            other = [*block[:at], flip, *block[at + 1 :]]
            assert bool(prove(other)) == bool(validate(other, start=items[0]))


def test_a_broken_cycle_gets_its_fault(monkeypatch):
    flips = ml.Cycle(3)[:20].flips
    monkeypatch.setattr(ml.Cycle, "flips", lambda self: flips())
    monkeypatch.setattr(ml.Cycle, "block_size", 9)
    assert place(validate(ml.Cycle(3))) == ("short", 21)


@pytest.mark.parametrize("name", VIEWS)
def test_views(name):
    first_missing = int(name in ("flips", "swaps"))
    for n in (1, 2, 8):
        whole = ml.Cycle(n, 2, start="01" * (n + 1))
        report = validate(getattr(whole, name)())
        assert (place(report), report.n, report.shift, report.implied) == (None, n, 2, False)
        view = getattr(whole, name)()
        view.skip(3)
        assert place(validate(view)) == ("short", size(n) - 3 + first_missing)
        assert place(validate(list(getattr(whole, name)()))) is None
        assert place(validate(getattr(whole, name)().take(size(n)))) is None
    for n in (31, 32, 200):
        report = validate(getattr(ml.Cycle(n)[:50], name)())
        assert (report.n, place(report)) == (n, ("short", 50 + first_missing))


def test_a_path_of_the_reference():
    path = reference.knuth_path(4)
    report = validate(path)
    assert (report.n, report.steps, report.shift, report.implied) == (4, 252, path.shift, True)
    assert place(validate(reference.PeriodicPath("0000111", [1, 5]))) == ("short", 3)


def test_splits_are_no_listing():
    splits = ml.Splits("abcd")
    for items in (splits, splits.masks()):
        with pytest.raises(TypeError, match="no listings"):
            validate(items)


def test_segments():
    whole = ml.Cycle(4, 4)
    assert validate(whole[:]).shift == 4
    assert validate(whole[30 : 30 + whole.block_size]).implied
    assert place(validate(whole[1:])) == ("short", size(4) - 1)


def test_options_that_contradict_a_cycle():
    with pytest.raises(ValueError, match="has n = 2, not the given n = 3"):
        validate(ml.Cycle(2), n=3)
    with pytest.raises(ValueError, match="does not begin at the given start"):
        validate(ml.Cycle(2).flips(), start="111000")
    with pytest.raises(ValueError, match="known to be flips"):
        validate(ml.Cycle(2).flips(), form="masks")


def test_rows_of_a_cycle():
    whole = ml.Cycle(3, 2)
    assert np.array_equal(read_listing(whole)[1], whole.combinations().take(70))
    with pytest.raises(ValueError, match="the limit is 10"):
        read_listing(ml.Cycle(11))


@pytest.mark.parametrize("form", FORMATS)
def test_what_generate_writes(form, tmp_path):
    def generated(n, *options):
        path = tmp_path / "listing"
        assert main(["generate", str(n), "--format", form, *options, "-o", str(path)]) == 0
        return validate_file(path)

    for n in (1, 2, 3, 4, 9):
        report = generated(n, "--shift", "2")
        assert (place(report), report.n, report.shift, report.implied) == (None, n, 2, False)
        report = generated(n, "--block")
        assert (place(report), report.n, report.shift, report.implied) == (None, n, 1, True)
    first_missing = int(form in ("flips", "binary"))
    for n, limit in [(5, 50), (16, 9), (20, 5000), (50, 3), (127, 900), (128, 900), (40_000, 5)]:
        report = generated(n, "--limit", str(limit))
        assert place(report) == ("short", limit + first_missing)
        assert first_missing or report.n == n


@pytest.fixture(scope="module")
def block():
    """At n = 14 a listing is remembered by hashes, then necklaces, then combinations."""
    return ml.Cycle(14, 3).block(0)


def test_a_large_block(block):
    assert validate_file(io.BytesIO(block.tobytes())).shift == 3


@pytest.mark.parametrize("length", [1000, 1_000_000, block_size(14) + 1000])
def test_faults_in_each_way_of_remembering(length):
    whole = ml.Cycle(14, 3)
    flips = whole.flips().take(length)
    fault = validate(flips, start=whole.start).fault
    assert (fault.kind, fault.index) == ("short", length + 1)
    assert whole.index(fault.combination) > length
    fault = validate(np.append(flips, flips[-1]), start=whole.start).fault
    assert (fault.kind, fault.index, fault.earlier) == ("repeat", length + 1, length - 1)


def test_a_long_listing_that_meets_a_necklace_twice(block):
    # With two positions exchanged it is as sound, but has lost its symmetry.
    names = np.arange(30, dtype=np.uint8)
    names[[1, 2]] = 2, 1
    report = validate(names[block])
    assert place(report) == ("short", len(block) + 1)
    assert any("is a rotation of an earlier vertex" in note for note in report.notes)


@pytest.mark.parametrize("n", [5, 16, 24, 60, 127, 128, 200, 1000, 32_767, 32_768, 70_000])
def test_the_width_of_binary_flips(n):
    flips = ml.Cycle(n).flips().take(500)
    for length in (5, 8, 40, 500):
        report = validate(flips[:length].tobytes())
        assert place(report) == ("short", length + 1)
        assert f"the input is binary, {8 * flips.itemsize} bits to a number" in report.notes
