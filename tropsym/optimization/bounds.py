"""Where stored pickles look for two classes."""

from tropsym.algebra.bounds import Bounds, ByUnknown

__all__ = ["Bounds", "ByUnknown"]
