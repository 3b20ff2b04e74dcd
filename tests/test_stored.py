"""What users have stored with a release opens in every later one."""

import pickle
import shutil
import subprocess
import sys

import numpy as np
import pytest
from support import ROOT, VIEWS, command

import middlelevels as ml
from middlelevels._access import tables

STORED = ROOT / "tests" / "stored"


def test_pickles():
    found = pickle.loads((STORED / "objects-1.pickle").read_bytes())
    cycle = ml.Cycle(5, 3, "11111100000")
    assert (found["cycle"], found["segment"]) == (cycle, cycle[100:130])
    assert list(found["view of a segment"]) == list(cycle[107:130].flips())
    for name in VIEWS:
        assert found[name].position == 900
        assert list(found[name]) == list(getattr(cycle, name)())[900:]
    assert (found["checkpoints"].n, found["settings"]) == (10, (5, "portable"))
    assert (found["certificate"].certified, found["certificate"].steps) == (True, 858)


def test_settings():
    found = pickle.loads((STORED / "settings-1.pickle").read_bytes())
    assert (type(found), found) == (ml.Settings, (5, "portable"))
    assert found.threads >= 1


def test_settings_with_threads():
    found = pickle.loads((STORED / "settings-2.pickle").read_bytes())
    assert (type(found), found, found.threads) == (ml.Settings, (5, "portable"), 3)


def test_a_pickle_of_gaps_keeps_the_precision_of_its_weights():
    found = pickle.loads((STORED / "scores-2.pickle").read_bytes())
    exact = ml.Splits("abcdefghi").gaps(np.arange(18).reshape(9, 2)).take(126)[40:]
    assert found.position == 40
    assert found.count(0.9, 0.9) == np.count_nonzero(exact == 9) > 0


def test_pickles_of_splits():
    found = pickle.loads((STORED / "splits-1.pickle").read_bytes())
    splits, weights = ml.Splits("abcdefghi"), np.arange(18).reshape(9, 2) / 10
    assert (found["splits"], found["part"]) == (splits, splits[20:70])
    views = {
        "halves": iter(splits),
        "masks": splits.masks(),
        "sums": splits.sums(weights),
        "cuts": splits.cuts(np.outer(range(9), range(9)), "i2"),
    }
    for name, view in views.items():
        assert (found[name].position, found[name].take(0).dtype) == (40, view.take(0).dtype)
        assert list(found[name]) == list(view)[40:]


def test_pickles_with_a_direction():
    found = pickle.loads((STORED / "directed-2.pickle").read_bytes())
    cycle = ml.Cycle(5, 3, "11111100000")
    assert (found["forwards"], found["backwards"]) == (cycle[100:130], cycle[129:99:-1])
    assert list(found["backwards"]) == list(cycle)[129:99:-1]
    for name in VIEWS:
        assert found[name].position == 900
        assert list(found[name]) == list(getattr(cycle[::-1], name)())[900:]


def test_pickles_that_name_private_modules():
    found = pickle.loads((STORED / "names-1.pickle").read_bytes())
    assert isinstance(found.pop("error"), ml.NoCheckpointsError)
    assert found == {
        name: getattr(ml, name) for name in ["shifts", "configure", "settings", "Settings"]
    }


@pytest.mark.parametrize("name", ["names-1.pickle", "objects-1.pickle", "settings-1.pickle"])
def test_pickles_open_before_the_package_is_imported(name):
    code = "import pickle, sys; pickle.load(sys.stdin.buffer)"
    done = subprocess.run([sys.executable, "-c", code], input=(STORED / name).read_bytes())
    assert done.returncode == 0


@pytest.mark.parametrize(
    "thing",
    [
        ml.Cycle(2),
        ml.Cycle(2)[1:],
        ml.Cycle(2).flips(),
        ml.settings(),
        ml.Splits(4),
        ml.Splits(4).masks(),
    ],
)
def test_a_pickle_from_a_later_release_says_so(thing):
    load, (_, *state), *_ = thing.__reduce__()
    with pytest.raises(ValueError, match=r"version 99.*upgrade"):
        load(99, *state)


def test_checkpoints(monkeypatch):
    monkeypatch.setattr(tables, "KEPT", {})
    ml.Checkpoints.load(STORED / "checkpoints-1.bin")
    cycle = ml.Cycle(10, 4)
    for i, combination in list(enumerate(cycle[:40_000]))[::500]:
        assert (cycle[i], cycle.index(combination)) == (combination, i)


def test_a_half_finished_journal(tmp_path):
    result = ml.certify(9, 2, journal=shutil.copy(STORED / "journal-1.jsonl", tmp_path))
    assert (result.certified, result.resumed, result.pieces) == (True, 2, 4)


@pytest.mark.parametrize("path", sorted(STORED.glob("generate-*")), ids=lambda path: path.name)
def test_the_formats_of_generate_never_change(path):
    options = {"generate-3": [3, "--shift", 2], "generate-200": [200, "--limit", 20]}[path.stem]
    assert command("generate", *options, "--format", path.suffix[1:]).stdout == path.read_bytes()
