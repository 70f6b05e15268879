import os

# Before NumPy loads: tests run side by side, one to a core.
os.environ["OPENBLAS_NUM_THREADS"] = "1"

import pytest
from hypothesis import HealthCheck, settings

from tests.server import Server

settings.register_profile(
    "quick", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")


def pytest_make_parametrize_id(val, argname):
    """Archives hold the time of their making, and every test process must give a case the same name."""
    return argname if isinstance(val, bytes) else None


def pytest_collection_modifyitems(items):
    """The slow files go first, so that no core is left alone with one at the end."""
    items.sort(
        key=lambda item: (item.path.name != "test_packaging.py", item.path.parent.name not in ("browser", "service"))
    )


@pytest.fixture(scope="session", autouse=True)
def _private_cache(tmp_path_factory):
    """No test reads or fills the user's own result cache."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("STOKER_CACHE_DIR", str(tmp_path_factory.mktemp("cache")))
        patch.delenv("STOKER_BROKER_URL", raising=False)
        yield


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("server")) as running:
        yield running
