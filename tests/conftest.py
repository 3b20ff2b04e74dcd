import pytest
from hypothesis import settings

import middlelevels as ml

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(params=["auto", "portable"])
def backend(request):
    with ml.configure(backend=request.param):
        yield


@pytest.fixture(params=[0, 1 << 27], ids=["no replay", "replay"])
def replay(request):
    with ml.configure(replay_bytes=request.param):
        yield
