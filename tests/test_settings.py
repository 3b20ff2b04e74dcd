"""The setting of threads, and settings that several threads change."""

import json
import os
import pickle
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pytest
from support import command

import middlelevels as ml


def threads_in_a_new_process(setup="", **environment):
    code = f"import os, middlelevels as ml; {setup or 'pass'}; print(ml.settings().threads)"
    env = {**os.environ, "MIDDLELEVELS_THREADS": "", **environment}
    return subprocess.run([sys.executable, "-c", code], env=env, capture_output=True, text=True)


def threads_of(_):
    return ml.settings().threads


def test_settings_are_still_a_pair():
    with ml.configure(replay_bytes=5, backend="portable", threads=3) as found:
        replay_bytes, backend = found
    assert (replay_bytes, backend, found.threads) == (5, "portable", 3)
    assert found == ml.Settings(5, "portable") == ml.Settings._make([5, "portable"])
    assert found._asdict() == {"replay_bytes": 5, "backend": "portable"}
    assert found._replace(replay_bytes=6).threads == pickle.loads(pickle.dumps(found)).threads == 3


@pytest.mark.skipif(not hasattr(os, "sched_setaffinity"), reason="needs affinities")
def test_the_default_is_the_cores_that_the_process_may_use():
    setup = "ml.settings(); os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])"
    assert threads_in_a_new_process(setup).stdout == "1\n"


def test_the_environment_sets_the_threads():
    assert threads_in_a_new_process(MIDDLELEVELS_THREADS="7").stdout == "7\n"
    for bad in "0", "-1", "many":
        errors = threads_in_a_new_process(MIDDLELEVELS_THREADS=bad).stderr
        assert "ValueError: MIDDLELEVELS_THREADS must be" in errors


def test_info_shows_the_threads(monkeypatch):
    monkeypatch.setenv("MIDDLELEVELS_THREADS", "7")
    assert json.loads(command("info", 3, "--json").stdout)["threads"] == 7


@pytest.mark.parametrize("bad", [0, -2, 1.5, True, "2"])
def test_a_bad_number_of_threads_changes_nothing(bad):
    before = repr(ml.settings())
    with pytest.raises((TypeError, ValueError), match="threads must be"):
        ml.configure(replay_bytes=1, threads=bad)
    assert repr(ml.settings()) == before


def test_a_worker_of_map_takes_one_thread_unless_more_are_asked_for(monkeypatch):
    monkeypatch.setattr("middlelevels._runtime.settings.usable_cores", lambda: 9)
    splits = ml.Splits(6)
    with ml.configure(threads="auto"), ProcessPoolExecutor(1) as far, ThreadPoolExecutor(1) as near:
        for executor in far, near, None:
            assert splits.map(threads_of, parts=2, executor=executor) == [1, 1]
        assert near.submit(threads_of, None).result() == ml.settings().threads == 9
        with ml.configure(threads=4):
            assert splits.map(threads_of, parts=2) == [4, 4]


def test_a_block_undoes_the_changes_of_its_own_thread_alone():
    with ml.configure(replay_bytes=1, backend="auto", threads=1) as before:
        with ml.configure(replay_bytes=2), ThreadPoolExecutor(1) as other:
            other.submit(ml.configure, threads=5).result()
            ml.configure(backend="portable")
        assert (ml.settings(), ml.settings().threads) == (before, 5)


def test_threads_that_configure_different_settings_lose_neither():
    def count_up(name):
        for value in range(1, 3000):
            ml.configure(**{name: value})
            assert getattr(ml.settings(), name) == value

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    try:
        with ml.configure(replay_bytes=0, threads=1), ThreadPoolExecutor(2) as pool:
            list(pool.map(count_up, ["replay_bytes", "threads"]))
    finally:
        sys.setswitchinterval(interval)
