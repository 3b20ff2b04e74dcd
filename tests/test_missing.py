"""Tests of a missing package skip when that is asked for, and fail when it is not."""

import shutil
import subprocess
import sys

from support import ROOT

TESTS = """
import pickle
import pytest
import no_such_package as absent

@pytest.mark.parametrize("value", [absent.Series([1]), 1])
def test_parameter(value):
    assert value == 1

def test_body():
    assert absent.Series([1]) == 1

def test_compiled_code_still_gets_the_error():
    with pytest.raises(ModuleNotFoundError):
        pickle.loads(b"cno_such_package\\nSeries\\n.")
"""


def test_only_the_tests_that_use_it_skip_and_only_on_request(tmp_path, monkeypatch):
    monkeypatch.delenv("PYTEST_CURRENT_TEST")
    folder = tmp_path / "tests"
    folder.mkdir()
    for name in "conftest.py", "missing.py":
        shutil.copy(ROOT / "tests" / name, folder)
    (folder / "test_it.py").write_text(TESTS)

    def summary(*options):
        words = [sys.executable, "-m", "pytest", "-q", *options]
        return subprocess.run(words, cwd=folder, capture_output=True, text=True).stdout

    assert "1 error" in summary()
    assert "2 passed, 2 skipped" in summary("--skip-missing")
