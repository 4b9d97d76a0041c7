import os
import shutil

import pytest
from hypothesis import settings

from tropsym import MaxPlus, MaxTimes, MinPlus, MinTimes

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture(params=[MaxPlus, MinPlus, MaxTimes, MinTimes], ids=str)
def T(request):
    """Each of the four semifields."""
    return request.param


@pytest.fixture(scope="session")
def require_tool():
    """Find a program on the PATH. Without it a test skips, or fails where all tools must be present."""

    def find(*names):
        path = next(filter(None, map(shutil.which, names)), None)
        if path is None:
            stop = pytest.fail if os.environ.get("TROPSYM_REQUIRE_TOOLS") else pytest.skip
            stop(f"this test needs {names[0]}, which is not on the PATH")
        return path

    return find
