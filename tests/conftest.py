import gc
import os

import pytest
from hypothesis import settings

pytest.register_assert_rewrite("tests.support")

# As the command line does. The tests run in parallel, so threads would only get in each other's way.
gc.set_threshold(200_000, 50, 100)
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")
