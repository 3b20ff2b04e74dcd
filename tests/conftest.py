import os
import sys

import pytest
from hypothesis import settings

import middlelevels as ml

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

#: The markers of tests that need a kind of system, and whether this is one.
SYSTEMS = {"posix": os.name == "posix", "linux": sys.platform == "linux"}


def pytest_addoption(parser):
    parser.addoption("--skip-missing", action="store_true", help="skip tests of missing packages")


def pytest_configure(config):
    if config.getoption("--skip-missing"):
        config.pluginmanager.import_plugin("missing")


def pytest_runtest_setup(item):
    for system, is_here in SYSTEMS.items():
        if not is_here and item.get_closest_marker(system):
            pytest.skip(f"needs a {system} system")


@pytest.fixture(params=["auto", "portable"])
def backend(request):
    with ml.configure(backend=request.param):
        yield


@pytest.fixture(params=[0, 1 << 27], ids=["no replay", "replay"])
def replay(request):
    with ml.configure(replay_bytes=request.param):
        yield
