import copy
import math
import pickle
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from support import command, cycles

import middlelevels as ml


@pytest.mark.parametrize(
    "start",
    [
        "100011",
        "00011",
        49,
        np.uint64(49),
        [1, 0, 0, 0, 1, 1],
        (0, 0, 0, 1, 1),
        np.array([1, 0, 0, 0, 1, 1], bool),
        np.array([1.0, 0, 0, 0, 1, 1]),
        {0, 4, 5},
        [5, 0, 4],
        np.array([0, 4, 5], np.uint8),
        np.str_("100011"),
    ],
)
def test_every_form_of_a_combination(start):
    cycle = ml.Cycle(2, start=start)
    assert cycle == ml.Cycle(2)
    assert start in cycle
    assert (cycle.successor(start), cycle.index(start)) == ("000111", 0)


@pytest.mark.parametrize(
    ("start", "error", "words"),
    [
        ("1100", ValueError, "4 bits; for n = 2 a combination has 6 and a vertex 5"),
        ("111100", ValueError, "4 ones"),
        ("10000", ValueError, "a vertex for n = 2 has 2 or 3"),
        ("1O0011", ValueError, "not 'O'"),
        (-49, ValueError, "mask"),
        (0b1000011, ValueError, "lowest 6 bits"),
        pytest.param(10**5000, ValueError, r"about 10\^5000", id="huge"),
        ([0, 4, 4], ValueError, "4 twice"),
        ([0, 4, 6], ValueError, "from 0 to 5"),
        ([0, 4.0, 5], TypeError, "integer"),
        ([2, 0, 0, 0, 1, 1], ValueError, "0 or 1"),
        ([[1]] * 6, ValueError, "0 or 1"),
        ({0, 1}, ValueError, "give 3 elements"),
        (range(10**30), ValueError, "too many"),
        (True, TypeError, "not bool"),
        (49.0, TypeError, "not float"),
        (iter([0, 4, 5]), TypeError, "collection"),
    ],
)
def test_what_is_no_combination(start, error, words):
    with pytest.raises(error, match=words):
        ml.Cycle(2, start=start)
    assert start not in ml.Cycle(2)


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        ((0,), ValueError, "from 1 to 1,000,000"),
        ((10**6 + 1,), ValueError, "from 1 to 1,000,000"),
        ((10**5000,), ValueError, r"about 10\^5000"),
        ((True,), TypeError, "n must be an integer, not bool"),
        ((np.True_,), TypeError, "n must be an integer"),
        ((2.0,), TypeError, "not float"),
        (("2",), TypeError, "not str"),
        ((4, 6), ValueError, "factor 3 with 2n.1 = 9.*1, 2, 4, 5, 7, 8$"),
        ((100, 0), ValueError, r"1, 2, 4, .*\.\.\.$"),
        ((4, 1.0), TypeError, "shift must be an integer"),
    ],
)
def test_bad_n_or_shift(arguments, error, words):
    with pytest.raises(error, match=words):
        ml.Cycle(*arguments)


def test_shifts_are_taken_modulo():
    assert ml.Cycle(np.int8(4), -1) == ml.Cycle(4, 8) == ml.Cycle(4, 9 * 10**50 + 8) != ml.Cycle(4)


def test_sizes():
    for n in [*range(1, 80), 5000]:
        cycle = ml.Cycle(n)
        assert cycle.size == math.comb(2 * n + 2, n + 1) == (2 * n + 1) * cycle.block_size
    assert len(ml.Cycle(32)) == ml.Cycle(32).size
    with pytest.raises(OverflowError, match="size"):
        len(ml.Cycle(33))


def test_a_huge_cycle_does_not_work_out_its_size(monkeypatch):
    monkeypatch.setattr("middlelevels._access.sizes.catalan_factors", None)
    cycle = ml.Cycle(54321)
    assert cycle
    assert next(iter(cycle)) == cycle[0] == next(iter(cycle[:5]))
    assert next(reversed(cycle)) == cycle[-1] == cycle.predecessor(cycle.start)
    assert cycle.index(cycle[7]) == 7
    assert "about 10^32702" in cycle._repr_html_()


@given(cycles(most=4))
def test_a_cycle_is_a_value(cycle):
    for twin in (pickle.loads(pickle.dumps(cycle)), copy.copy(cycle), eval(f"ml.{cycle!r}")):
        assert (twin, hash(twin)) == (cycle, hash(cycle))
    assert list(reversed(cycle)) == list(cycle)[::-1]
    for name in ("n", "shift", "start", "other"):
        with pytest.raises(AttributeError):
            setattr(cycle, name, 1)


def test_block_indices():
    with pytest.raises(IndexError, match="5 blocks"):
        ml.Cycle(2).block(5)


def test_settings():
    before = ml.settings()
    with pytest.raises(ValueError, match="backend must be one of"):
        ml.configure(replay_bytes=0, backend="gpu")
    with pytest.raises(ValueError, match="replay_bytes must be at least 0"):
        ml.configure(replay_bytes=-1)
    with ml.configure(replay_bytes=5) as inside:
        assert inside == ml.settings() == (5, before.backend)
    assert ml.settings() == before


def test_settings_from_the_environment(monkeypatch):
    monkeypatch.setenv("MIDDLELEVELS_BACKEND", "portable")
    assert b"portable" in command("info", 3).stdout
    monkeypatch.setenv("MIDDLELEVELS_REPLAY_BYTES", "lots")
    assert b"MIDDLELEVELS_REPLAY_BYTES must be" in command("generate", 3).stderr


def test_generating_imports_no_heavy_module():
    code = "import sys, middlelevels.cli as c; c.main(['generate', '1']); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "middlelevels.cycle" in loaded
    assert not {"numpy", "tqdm", "concurrent.futures", "middlelevels.validation"} & set(loaded)
