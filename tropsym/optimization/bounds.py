"""Where stored pickles look for two classes."""

from tropsym.algebra.bounds import Bounds
from tropsym.algebra.points import ByUnknown

__all__ = ["Bounds", "ByUnknown"]
