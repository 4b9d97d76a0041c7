"""Where pickles of version 0.1 look for `GreatestSolution`."""

from tropsym.matrices.matrix import GreatestSolution

__all__ = ["GreatestSolution"]
