"""``pytest --skip-missing``: skip just those tests that use a package which is not installed.

Without the option they fail, so that a broken installation cannot pass for a sound one.
"""

import builtins
import os
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
#: Tests in which another process imports the package, by a part of their names.
NEEDED_ELSEWHERE = {
    "test_the_prefix_example": "pysat",
    "test_the_tour_runs": "ipykernel",
    "cannot reach a Dask scheduler": "distributed",
}


class Missing:
    """Stands in for a package and all that comes from it, so that a file can be collected."""

    def __init__(self, package):
        self._package = package

    def __getattr__(self, name):
        # pytest looks for such names on everything in a test file.
        if name.startswith(("_", "pytest")):
            raise AttributeError(name)
        return self()

    def __call__(self, *_, **__):
        if "PYTEST_CURRENT_TEST" in os.environ:
            pytest.skip(f"{self._package} is not installed")
        return self


def importing(name, globals=None, locals=None, fromlist=(), level=0, real=builtins.__import__):
    """Only tests and examples get a stand-in. The package and other libraries get the error."""
    try:
        return real(name, globals, locals, fromlist, level)
    except ModuleNotFoundError as error:
        package = name.partition(".")[0]
        importer = Path((globals or {}).get("__file__") or "")
        ours = any(importer.is_relative_to(ROOT / folder) for folder in ("tests", "examples"))
        # Compiled code imports with its caller's globals, and a list gives it away.
        ours = ours and not isinstance(fromlist, list)
        if ours and error.name == package and package not in sys.stdlib_module_names:
            return Missing(package)
        raise


def pytest_configure(config):
    patch = pytest.MonkeyPatch()
    patch.setattr(builtins, "__import__", importing)
    config.add_cleanup(patch.undo)


def pytest_runtest_call(item):
    for argument in item.funcargs.values():
        if isinstance(argument, Missing):
            argument()
    for words, package in NEEDED_ELSEWHERE.items():
        if words in item.name and find_spec(package) is None:
            Missing(package)()
