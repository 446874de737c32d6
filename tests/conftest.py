import gc
import os

import pytest
from hypothesis import settings

from calcsheets.cli import ticker

pytest.register_assert_rewrite("tests.support")

# As the command line does. The tests run in parallel, so threads would only get in each other's way.
gc.set_threshold(200_000, 50, 100)
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

ticker.LOG_DELAY = 3600.0  # what a command prints must not depend on how busy the machine is

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_sessionfinish():
    from tests.support.office import running

    running.close()


def pytest_addoption(parser):
    parser.addoption("--slow", action="store_true", help="also run the tests marked slow, as CI does")


def pytest_collection_modifyitems(config, items):
    if config.getoption("--slow") or os.environ.get("CI"):
        return
    slow = [item for item in items if item.get_closest_marker("slow")]
    items[:] = [item for item in items if not item.get_closest_marker("slow")]
    config.hook.pytest_deselected(items=slow)
