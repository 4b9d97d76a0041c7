"""Python's collector of cycles reads the whole heap again and again while a large result is built.

That doubles the time of reading a large table, and makes that of a curve grow faster than the curve.
"""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    """For work of a limited size that keeps most of what it makes. Only cycles wait to be freed."""
    was_running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_running:
            gc.enable()
