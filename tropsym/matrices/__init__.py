"""Matrices over a tropical semifield, with numeric or symbolic entries.

A matrix is built in three layers: `storage` keeps its entries, `operators` adds the algebra, and `matrix`
names the algorithms. Those work on the second layer, and hand the numeric work down to `tropsym.graphs`.
"""

from tropsym.matrices.matrix import GreatestSolution, TropicalMatrix
from tropsym.matrices.powers import CriticalGraph
from tropsym.matrices.spectrum import Eigenvectors
from tropsym.matrices.star import DivergenceError

__all__ = ["CriticalGraph", "DivergenceError", "Eigenvectors", "GreatestSolution", "TropicalMatrix"]
