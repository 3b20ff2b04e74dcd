"""Runs on a real cluster on loopback, whose workers are processes that get killed."""

import json
import logging
import threading
import time

import pytest
from distributed import Client, LocalCluster
from support import command

import middlelevels as ml
from middlelevels._runtime import parallel

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.fixture(scope="module")
def client():
    options = {"host": "127.0.0.1", "dashboard_address": None, "silence_logs": logging.CRITICAL}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster,
        Client(cluster) as c,
    ):
        yield c


@pytest.mark.posix
def test_map_survives_the_death_of_a_worker(client, tmp_path):
    marker = tmp_path / "killed"

    def total(part):
        import os
        import signal

        if part.offset > 10**8 and not marker.exists():
            marker.touch()
            os.kill(os.getpid(), signal.SIGKILL)
        from middlelevels._access import tables

        return sum(int(batch.sum()) for batch in part.flips().batches()), len(tables.KEPT)

    cycle = ml.Cycle(14, 3)
    totals, tables = zip(*cycle.map(total, parts=12, executor=client), strict=True)
    assert marker.exists()
    assert sum(totals) == cycle.size * 15
    assert not any(tables)


def test_splits_on_a_cluster(client):
    splits = ml.Splits("abcdefghijklmno")
    found = splits.map(lambda part: list(part.sums(range(15))), parts=4, executor=client)
    assert [score for scores in found for score in scores] == list(splits.sums(range(15)))


def test_a_clients_executor_is_as_large_as_the_cluster(client, monkeypatch):
    monkeypatch.setattr(parallel, "cores", lambda: 1)
    client.wait_for_workers(2)
    assert len(ml.Cycle(5).map(len, executor=client.get_executor())) == 2 * 16


def test_a_workers_error_reaches_the_caller(client):
    with pytest.raises(ZeroDivisionError):
        ml.Cycle(5).map(lambda part: 1 / 0, executor=client)


@pytest.mark.posix
def test_certify_survives_the_death_of_a_worker(client, tmp_path):
    import os
    import signal

    client.wait_for_workers(2)
    victim, journal, lines_at_death = min(client.run(os.getpid).values()), tmp_path / "journal", []

    def kill():
        while not (journal.exists() and journal.stat().st_size > 2000):
            time.sleep(0.005)
        os.kill(victim, signal.SIGKILL)
        lines_at_death.append(journal.read_text().count("\n"))

    threading.Thread(target=kill, daemon=True).start()
    done = command(
        "certify", 16, "--scheduler", client.scheduler.address, "--journal", journal, "--json"
    )
    printed = json.loads(done.stdout)
    assert (done.returncode, printed["certified"]) == (0, True)
    assert lines_at_death[0] < printed["pieces"]


def test_checkpoints_are_built_on_a_cluster(client):
    assert len(ml.Checkpoints.build(12, executor=client)) == len(ml.Checkpoints.build(12))
