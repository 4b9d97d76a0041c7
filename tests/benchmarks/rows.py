"""A row of the benchmark. Each subject's file has `rows(seeds)`, and the work that those rows time.

A piece of work goes from plain Python input to an answer that can be compared.
"""

from collections.abc import Callable
from dataclasses import dataclass


@dataclass
class Side:
    """`prepare` makes the arguments and `digest` a comparable answer; neither is timed.

    Runs are repeated until they have taken `patience` seconds.
    """

    work: Callable
    prepare: Callable
    digest: Callable = lambda answer: answer
    patience: float = 3.0


@dataclass
class Row:
    """`goal` bounds our time over that of the peer. A peer without a name only supplies the answer.

    Rows with the same `total` meet their goal together, by the sums of their times.
    """

    title: str
    ours: Side
    peer: Side
    peer_name: str | None = None
    goal: float | None = None
    compares: bool = True
    total: str | None = None
    megabytes: int | None = None
    tolerance: float = 1e-7


class TimedOut(Exception):
    """A peer reached its time limit, so its true time is longer. The answer lies from `low` to `high`."""

    def __init__(self, low, high):
        self.ends = low, high


def pair(title, ours, peer, prepare, *more, **options):
    return Row(title, Side(ours, prepare), Side(peer, prepare), *more, **options)
