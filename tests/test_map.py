import concurrent.futures
import os
import signal
import threading
from concurrent.futures import CancelledError, ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import pytest

import middlelevels as ml
from middlelevels._runtime.parallel import run_tasks


def test_results_come_in_order(capsys):
    cycle = ml.Cycle(6, 3)
    for source, options in [(cycle, {}), (cycle, {"parts": 5000}), (cycle[5:900], {"parts": 7})]:
        assert [x for part in source.map(list, **options) for x in part] == list(source)
    assert cycle[3:3].map(len, progress=True) == [0]
    assert "part" in capsys.readouterr().err


def test_processes():
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        parts = ml.Cycle(5).map(list, executor=pool)
    assert [x for part in parts for x in part] == list(ml.Cycle(5))


def test_without_a_table_the_parts_are_the_blocks():
    cycle = ml.Cycle(40)
    assert cycle.map(lambda part: part.size) == [cycle.block_size] * 81


class Counting(ThreadPoolExecutor):
    submitted = 0

    def submit(self, *arguments):
        self.submitted += 1
        return super().submit(*arguments)


def test_few_tasks_are_in_flight_and_an_error_cancels_the_rest():
    with Counting(2) as pool, pytest.raises(ZeroDivisionError):
        ml.Cycle(8).map(lambda part: 1 / 0, parts=1000, executor=pool)
    assert pool.submitted <= 4


@pytest.mark.parametrize("kind", [ThreadPoolExecutor, ProcessPoolExecutor])
def test_no_part_begins_after_an_error(kind, tmp_path):
    # Making a folder fails where its file is, and a later part would leave its own behind.
    (tmp_path / "0").touch()
    options = {"mp_context": get_context("spawn")} if kind is ProcessPoolExecutor else {}
    with kind(1, **options) as pool, pytest.raises(FileExistsError):
        run_tasks(os.mkdir, [tmp_path / str(i) for i in range(9)], pool, print)
    assert os.listdir(tmp_path) == ["0"]


@pytest.mark.posix
def test_ctrl_c_stops_running_parts_too():
    begun, stopped = [], threading.Event()

    def endless(part):
        begun.append(part.offset)
        if part.offset == 0:
            os.kill(os.getpid(), signal.SIGINT)
        try:
            part.flips().skip(10**15)
        except CancelledError:
            stopped.set()

    with pytest.raises(KeyboardInterrupt):
        ml.Cycle(500).map(endless)
    assert stopped.wait(60)
    assert len(begun) < 1001


def test_the_first_error_is_raised_and_not_the_skipping_of_later_parts():
    def fail(part):
        if part.offset == 0:
            raise KeyError("mine")

    with ThreadPoolExecutor(8) as pool:
        for _ in range(50):
            with pytest.raises(KeyError, match="mine"):
                ml.Cycle(5).map(fail, parts=64, executor=pool)


def test_subinterpreters_are_refused():
    # Python has had them since 3.14.
    stand_in = type("InterpreterPoolExecutor", (ThreadPoolExecutor,), {})
    with getattr(concurrent.futures, stand_in.__name__, stand_in)(1) as pool:
        for work in (
            lambda: ml.Cycle(3).map(len, executor=pool),
            lambda: ml.certify(5, executor=pool),
            lambda: ml.Checkpoints.build(5, executor=pool),
        ):
            with pytest.raises(TypeError, match="subinterpreter; use a ProcessPoolExecutor"):
                work()


def test_bad_arguments():
    with pytest.raises(TypeError, match="func must be"):
        ml.Cycle(3).map(None)
    with pytest.raises(TypeError, match="Executor or a Dask client, not int"):
        ml.Cycle(3).map(len, executor=4)
    with pytest.raises(ValueError, match="parts must be at least 1"):
        ml.Cycle(3).map(len, parts=0)
