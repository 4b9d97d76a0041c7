"""Where stored pickles look for the class `Conjunction`."""

from tropsym.algebra.claims import Conjunction

__all__ = ["Conjunction"]
